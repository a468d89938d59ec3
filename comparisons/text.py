"""Numbers and tables in words, the same for the terminal and the reports."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from bondline.curve import Array
from bondline.reading.keys import kind_of

NOTHING = "-"
_EVERYDAY_POWERS = range(-5, 9)
"""The powers of ten of the numbers that are written without an exponent."""


class Marked(NamedTuple):
    """A cell that should catch the eye. Its text carries the meaning, so colour is never needed."""

    text: str
    tone: Literal["good", "caution", "bad", "strong"]


Cell = str | Marked


@dataclass(frozen=True)
class Table:
    """`align` has an l or r for each column; the default is the first left and the others right."""

    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    caption: str = ""
    align: str = ""

    @property
    def sides(self) -> str:
        return self.align or "l" + "r" * (len(self.header) - 1)

    def without_empty_columns(self) -> "Table":
        """The table less the columns in which no row has a value."""
        columns = range(len(self.header))
        kept = [k for k in columns if any(row[k] not in ("", NOTHING) for row in self.rows)] or columns
        rows = [[row[k] for k in kept] for row in self.rows]
        return Table([self.header[k] for k in kept], rows, self.caption, "".join(self.sides[k] for k in kept))


def number(value: float | None, digits: int = 4) -> str:
    """So many significant digits, with no exponent in the everyday range."""
    if value is None or not math.isfinite(value):
        return NOTHING
    if value == 0:
        return "0"
    with_exponent = f"{value:.{digits - 1}e}"
    power = math.floor(math.log10(abs(float(with_exponent))))
    if power not in _EVERYDAY_POWERS:
        return with_exponent
    decimals = max(0, digits - 1 - power)
    return f"{value:.{decimals}f}"


def short(value: float | None, digits: int = 4) -> str:
    """Like `number`, without zeros at the end. It takes the place of the format "g", which writes 100 as 1e+02."""
    mantissa, e, exponent = number(value, digits).partition("e")
    if "." in mantissa:
        mantissa = mantissa.rstrip("0").rstrip(".")
    return mantissa + e + exponent


def ratio(value: float | None, decimals: int = 3) -> str:
    """A ratio near 1. One that is far from it has no use for decimals."""
    if value is None or not math.isfinite(value):
        return NOTHING
    if abs(value) >= 100:
        return number(value, 3)
    return f"{value:.{decimals}f}"


def percent(fraction: float | None, digits: int = 2) -> str:
    if fraction is None or not math.isfinite(fraction):
        return NOTHING
    return number(100 * fraction, digits) + "%"


def _in_units_of(size: float, value: float | None, digits: int) -> str:
    return NOTHING if value is None else number(value / size, digits)


def kN(force: float | None, digits: int = 4) -> str:
    """A force in N, as its number of kN."""
    return _in_units_of(1e3, force, digits)


def kNm(moment: float | None, digits: int = 4) -> str:
    """A moment in N·mm, as its number of kN·m."""
    return _in_units_of(1e6, moment, digits)


def kN_per_m(line_load: float | None, digits: int = 4) -> str:
    """A uniform load in N/mm, as its number of kN/m, which is the same."""
    return _in_units_of(1, line_load, digits)


def MPa_root_m(stress_intensity: float | None, digits: int = 4) -> str:
    """A stress intensity in MPa·√mm, as its number of MPa·√m."""
    return _in_units_of(math.sqrt(1e3), stress_intensity, digits)


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """Such as "1 case" and "1,200 cases"."""
    if count == 1:
        return f"1 {noun}"
    return f"{count:,} {plural or noun + 's'}"


def capitalised(text: str) -> str:
    """The text with a capital first letter. Unlike `str.capitalize`, it leaves "FE" and "MPa" as they are."""
    return text[:1].upper() + text[1:]


def spread(values: Array) -> str:
    """The median, with the 5th and 95th percentile."""
    known = values[np.isfinite(values)]
    return "{:.2f} ({:.2f} to {:.2f})".format(*np.percentile(known, [50, 5, 95])) if len(known) else NOTHING


def listed(names: Iterable[str]) -> str:
    """a, b and c."""
    *others, last = names
    return f"{', '.join(others)} and {last}" if others else last


def command_words(options: Mapping[str, object]) -> list[str]:
    """Each value after its flag, to repeat a run. None and False are left out, and a list repeats the flag."""
    words = []
    for flag, value in options.items():
        for item in value if isinstance(value, list) else [value]:
            if item is True:
                words.append(flag)
            elif item is not None and item is not False:
                words += [flag, f"{item:.12g}" if isinstance(item, float) else str(item)]
    return words


def unit_of(key: str) -> str:
    kind = kind_of(key)
    return {"1/K": "/°C", "K": "°C", "mm2": "mm²"}.get(kind.unit, kind.unit) if kind else ""
