"""The table that says how a notch grows under repeated loads."""

import re
from typing import Annotated

from pydantic import PlainValidator

from bondline.errors import InputError
from bondline.reading import units
from bondline.reading.schema import Size, Table, measured, positive

_PER_CYCLE = re.compile(r"\s*(/|per\s)\s*cycles?\s*$", re.IGNORECASE)


def _growth(value: object) -> float:
    """Read a length, which may be typed per cycle. Paris' constant is far smaller than any other length of a case."""
    if isinstance(value, str):
        value = _PER_CYCLE.sub("", value)
    growth = units.quantity(value, units.LENGTH)
    if not 0 < growth < 1:
        raise InputError('must be above 0 and below 1 mm in one cycle, such as "6.9e-12 m"')
    return growth


class Fatigue(Table):
    """Paris' law, da/dN = growth·(ΔK / at_range)^exponent, and the cycle of the loads.

    Attributes:
        growth: How far the crack grows (mm) in a cycle whose range of K is `at_range`.
        at_range: A range of the stress intensity K (MPa·√mm), or text such as "1 MPa·√m".
        exponent: The growth rises with this power of the range.
        threshold: A smaller range (MPa·√mm) makes no crack grow.
        lowest_factor: The scaled loads cycle between this factor and 1 times their size.
        final_depth: The life ends when the crack is this deep (mm).
    """

    growth: Annotated[float, PlainValidator(_growth)]
    at_range: Annotated[float, positive(units.INTENSITY)]
    exponent: Annotated[float, measured(units.RATIO, lambda power: 0 < power <= 20, "above 0 and at most 20")]
    threshold: Annotated[float, measured(units.INTENSITY, lambda size: size >= 0, "0 or more")] | None = None
    lowest_factor: Annotated[float, measured(units.RATIO, lambda factor: factor < 1, "below 1")] = 0.0
    final_depth: Size
