"""The units of a calculation sheet, and a formula with its numbers put in.

The numbers in a formula are in one consistent set: N, mm and MPa, or lb, in and psi. So a calculator gives the result.
A constant that has a unit is converted with them.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from analytic.formulas.design import working as w
from analytic.formulas.design.working import Dimension, Quantity, Step

_POUND, _INCH = 4.4482216152605, 25.4
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def figure(value: float, digits: int = 4) -> str:
    """Return a number to so many significant digits. One that is very large or small gets a power of ten."""
    if value == 0:
        return "0"
    value = float(f"{value:.{digits}g}")
    power = math.floor(math.log10(abs(value)))
    if not -5 < power < 8:
        power -= power % 3
        return f"{figure(value / 10**power, digits)}×10{str(power).translate(_SUPERSCRIPTS)}"
    text = f"{value:,.{max(digits - 1 - power, 0)}f}"
    if "." in text:
        text = text.rstrip("0").rstrip(".")
    return text.replace("-", "−")


class Unit(NamedTuple):
    """A unit in which a result is read. It is `size` times that of the consistent set, which `times` spells."""

    name: str
    size: float = 1.0
    times: str = ""


@dataclass(frozen=True)
class Units:
    """A system of units. `force` and `length` are those of its consistent set, in N and mm."""

    consistent_set: str
    force: float
    length: float
    results: Mapping[Dimension, Unit]
    along_span: Unit

    def unit(self, dimension: Dimension) -> str:
        return self.results[dimension].name

    def _consistent(self, quantity: Quantity) -> float:
        return quantity.value / (self.force**quantity.dimension.force * self.length**quantity.dimension.length)

    def scale(self, dimension: Dimension) -> float:
        """Return what one N and mm of a dimension is in the unit of a result."""
        return self._consistent(Quantity(1.0, dimension)) / self.results[dimension].size

    def text(self, value: float, dimension: Dimension) -> str:
        """Return a value in N and mm as a number with its unit."""
        return f"{figure(value * self.scale(dimension))} {self.unit(dimension)}".rstrip()

    @property
    def span_scale(self) -> float:
        return 1 / (self.length * self.along_span.size)

    def distance(self, value: float) -> str:
        """Return a distance along the span, with its unit."""
        return f"{figure(round(value, 1) * self.span_scale)} {self.along_span.name}"

    def _filled(self, step: Step, with_numbers: bool) -> str:
        # A sum of forces or of moments reads best in the unit of its result.
        is_sum = all(each.dimension in (w.RATIO, step.result.dimension) for each in step.inputs.values())

        def replacement(match: re.Match[str]) -> str:
            symbol, quantity = match[1], step.inputs[match[1]]
            if symbol[0].isdigit():
                return figure(self._consistent(quantity))
            if not with_numbers:
                return symbol
            text = figure(quantity.value * self.scale(quantity.dimension))
            if not is_sum:
                text += self.results[quantity.dimension].times
            binds_tightly = step.formula[: match.start()].endswith(("/", "√"))
            if quantity.value < 0 or (binds_tightly and "×" in text):
                return f"({text})"
            return text

        return w.SYMBOL.sub(replacement, step.formula).removeprefix("1·")

    def formula(self, step: Step) -> str:
        """Return a step's formula in symbols."""
        return self._filled(step, with_numbers=False)

    def numbers(self, step: Step) -> str:
        """Return a step's formula with its numbers put in."""
        return self._filled(step, with_numbers=True).replace("·", "×")


_METRIC = {
    w.RATIO: Unit(""),
    w.LENGTH: Unit("mm"),
    w.AREA: Unit("mm²"),
    w.SECOND_MOMENT: Unit("mm⁴"),
    w.CURVATURE: Unit("/mm"),
    w.STRESS: Unit("MPa"),
    w.FORCE: Unit("N"),
    w.MOMENT: Unit("N·mm"),
    w.LINE_LOAD: Unit("N/mm"),
}
_METRIC_RESULTS = {w.FORCE: Unit("kN", 1e3, "×10³"), w.MOMENT: Unit("kN·m", 1e6, "×10⁶"), w.LINE_LOAD: Unit("kN/m")}
_CUSTOMARY = {
    w.RATIO: Unit(""),
    w.LENGTH: Unit("in"),
    w.AREA: Unit("in²"),
    w.SECOND_MOMENT: Unit("in⁴"),
    w.CURVATURE: Unit("/in"),
    w.STRESS: Unit("psi"),
    w.FORCE: Unit("kips", 1e3, "×10³"),
    w.MOMENT: Unit("kip·ft", 12e3, "×12,000"),
    w.LINE_LOAD: Unit("kips/ft", 1e3 / 12),
}
BASE = Units("N, mm and MPa", 1.0, 1.0, _METRIC, Unit("mm"))
"""The units of the JSON."""
SYSTEMS = {
    "si": Units("N, mm and MPa", 1.0, 1.0, _METRIC | _METRIC_RESULTS, Unit("mm")),
    "us": Units("lb, in and psi", _POUND, _INCH, _CUSTOMARY, Unit("ft", 12)),
}
