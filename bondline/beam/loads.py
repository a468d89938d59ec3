"""The loads of a case."""

from itertools import pairwise
from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import BeforeValidator, model_validator

from bondline import limits
from bondline.curve import Array
from bondline.errors import InputError
from bondline.reading import units
from bondline.reading.schema import (
    Distance,
    Force,
    Ratio,
    Size,
    Table,
    Temperature,
    as_list,
    measured,
    one_of,
    positive,
)


class PointLoad(Table):
    """A concentrated load.

    Attributes:
        force: Downward (N).
        at: From the span's left end (mm).
        over: The length that FE spreads it over (mm).
    """

    force: Force
    at: Distance
    over: Size = 50.0

    def extent(self, span: float, overhang: float = 0.0) -> tuple[float, float]:
        """Where the spread load starts and ends. It stops at the beam's ends, which lie `overhang` past the span."""
        return max(self.at - self.over / 2, 0.0 - overhang), min(self.at + self.over / 2, span + overhang)


LineLoad = Annotated[float, measured(units.LINE_LOAD)]
PointLoads = Annotated[
    tuple[PointLoad, ...], BeforeValidator(lambda value: as_list(value, limits.POINT_LOADS, "loads"))
]
TemperatureChange = Annotated[float, measured(units.TEMPERATURE_CHANGE)]
_Column = BeforeValidator(lambda value: as_list(value, limits.PROFILE_POINTS, "values"))


class BeforeBonding(Table):
    """The loads that the bare beam carries when the plate is bonded, and that stay. No factor scales them.

    Attributes:
        udl: A uniform load over the span, downward (N/mm).
        points: Concentrated loads.
    """

    udl: LineLoad = 0.0
    points: PointLoads = ()


class Precracking(Table):
    """The loads that the bare beam carried once, and that were taken off before bonding. No factor scales them.

    Attributes:
        udl: A uniform load over the span, downward (N/mm).
        points: Concentrated loads.
    """

    udl: LineLoad = 0.0
    points: PointLoads = ()


class TemperatureProfile(Table):
    """A temperature change through the depth: linear between the heights, and constant beyond them.

    Attributes:
        height: Rising heights above the soffit (mm).
        change: The temperature change at each (°C).
    """

    height: Annotated[tuple[Distance, ...], _Column]
    change: Annotated[tuple[TemperatureChange, ...], _Column]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(self.height) < 2 or any(low >= high for low, high in pairwise(self.height)):
            raise InputError("must be two or more rising heights, from the soffit up", "height", self.height)
        if len(self.change) != len(self.height):
            raise InputError(f"must have {len(self.height)} values, one per height", "change", self.change)
        return self

    def at(self, height: ArrayLike) -> Array:
        """The change (°C) at heights above the soffit (mm)."""
        return np.asarray(np.interp(units.quantities(height, units.LENGTH, "height"), self.height, self.change))


class Pull(Table):
    """A pull test. The beam is the block, and its face opposite the plate slides on a rigid base.

    Attributes:
        force: On the plate's right end (N).
        held: "near" holds the block's right end face, and "far" its left one.
        free_length: The plate runs on by this length past its bond (mm).
    """

    force: Annotated[float, positive(units.FORCE)]
    held: Annotated[Literal["near", "far"], one_of("end", "near", "far")] = "near"
    free_length: Size = 30.0


class Loads(Table):
    """What acts on the beam. All but `before_bonding` and `precracking` comes after bonding.

    Attributes:
        udl: A uniform load over the span, downward (N/mm).
        points: Concentrated loads.
        temperature_change: Uniform (°C).
        reference_temperature: At bonding (°C). Only an adhesive's table uses it.
        factor: Multiplies `udl` and `points`, or the pull.
        before_bonding: What the bare beam carries when the plate is bonded.
        temperature_profile: Added to `temperature_change`.
        moisture_change: Uniform, as a fraction.
        pull: Makes the case a pull test.
        precracking: What the bare beam carried once, before it was repaired.
    """

    unwritten_defaults = ("factor", "moisture_change")

    udl: LineLoad = 0.0
    points: PointLoads = ()
    temperature_change: TemperatureChange = 0.0
    reference_temperature: Temperature = 20.0
    factor: Ratio = 1.0
    before_bonding: BeforeBonding | None = None
    temperature_profile: TemperatureProfile | None = None
    moisture_change: Annotated[
        float, measured(units.RATIO, lambda share: abs(share) < 1, 'a fraction between -1 and 1, such as "1 %"')
    ] = 0.0
    pull: Pull | None = None
    precracking: Precracking | None = None

    @property
    def points_by_table(self) -> dict[str, tuple[PointLoad, ...]]:
        """The point loads of every stage, by the dotted key of their table."""
        return {
            "loads": self.points,
            "loads.before_bonding": self.before_bonding.points if self.before_bonding else (),
            "loads.precracking": self.precracking.points if self.precracking else (),
        }

    @property
    def all_points(self) -> tuple[PointLoad, ...]:
        """The point loads after bonding, then those before it."""
        return self.points + (self.before_bonding.points if self.before_bonding else ())

    @property
    def temperature(self) -> float:
        """The temperature in service, °C, without the profile."""
        return self.reference_temperature + self.temperature_change
