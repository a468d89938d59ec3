"""A hand calculation as data: each step has its formula, the numbers that go into it, and its result. N and mm."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

SYMBOL = re.compile(r"\{([^}]+)\}")
"""A formula has its symbols in braces. One that starts with a digit is a constant whose size depends on the units."""


class Dimension(NamedTuple):
    """The powers of force and of length in a quantity's unit."""

    force: float
    length: float


RATIO = Dimension(0, 0)
LENGTH = Dimension(0, 1)
AREA = Dimension(0, 2)
SECOND_MOMENT = Dimension(0, 4)
CURVATURE = Dimension(0, -1)
FORCE = Dimension(1, 0)
MOMENT = Dimension(1, 1)
LINE_LOAD = Dimension(1, -1)
STRESS = Dimension(1, -2)
ROOT_OF_STRESS = Dimension(0.5, -1)


class Quantity(NamedTuple):
    """A number in N and mm."""

    value: float
    dimension: Dimension = RATIO


@dataclass(frozen=True)
class Step:
    """One line of a calculation.

    Attributes:
        name: What it is, in words.
        symbol: How later formulas call it.
        result: Its value.
        formula: Its formula, with each symbol in braces. It is empty if the value is given, or is found by iteration.
        inputs: The value of each of those symbols.
        source: Where a value without a formula comes from.
        recalled: Whether the rule was written from memory, and seen in no source.
    """

    name: str
    symbol: str
    result: Quantity
    formula: str = ""
    inputs: Mapping[str, Quantity] = field(default_factory=dict, hash=False)
    source: str = ""
    recalled: bool = False


class Working:
    """The steps of one calculation, as they are written down. It starts from the symbols that are `known`."""

    def __init__(self, known: Mapping[str, Quantity]) -> None:
        self.known = dict(known)
        self.steps: list[Step] = []

    def _add(self, step: Step) -> float:
        self.known[step.symbol] = step.result
        self.steps.append(step)
        return step.result.value

    def given(self, name: str, symbol: str, value: float, dimension: Dimension = RATIO, source: str = "") -> float:
        """Write down a value that has no formula, and return it."""
        return self._add(Step(name, symbol, Quantity(float(value), dimension), source=source))

    def step(
        self, name: str, equation: str, value: float, dimension: Dimension = RATIO, *, recalled: bool = False
    ) -> float:
        """Write down an equation such as "Ec = {4700}·√{fc}" with its value, and return that value."""
        symbol, formula = equation.split(" = ")
        inputs = {used: self.known[used] for used in SYMBOL.findall(formula)}
        return self._add(Step(name, symbol, Quantity(float(value), dimension), formula, inputs, recalled=recalled))
