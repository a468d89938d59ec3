"""The tables that say how strong a case is, and the published laws that stand in for what they leave out."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import BeforeValidator, model_validator

from bondline import limits
from bondline.errors import InputError
from bondline.reading import units
from bondline.reading.schema import Distance, Size, Table, as_list, measured, one_of, positive

Strength = Annotated[float, positive(units.STRESS)]
Toughness = Annotated[float, positive(units.TOUGHNESS)]
LAWS = ("rotating-crack", "mazars")


class Concrete(Table):
    """Says that the beam is concrete.

    Attributes:
        strength: The mean cylinder strength (MPa).
        tensile_strength: In MPa. The default is that of the fib Model Code 2010.
        toughness: The fracture energy (N/mm). The default is that of the same code.
        law: "rotating-crack" or "mazars", for the cracking analysis.
    """

    unwritten_defaults = ("law",)

    strength: Annotated[float, measured(units.STRESS, lambda fc: 8 < fc <= 250, "above 8 and at most 250 MPa")]
    tensile_strength: Strength | None = None
    toughness: Toughness | None = None
    law: Annotated[Literal["rotating-crack", "mazars"], one_of("law", *LAWS)] = "rotating-crack"

    @property
    def ft(self) -> float:
        """The tensile strength (MPa): as given, or else by the fib Model Code 2010."""
        fc = self.strength
        return self.tensile_strength or (0.3 * (fc - 8) ** (2 / 3) if fc <= 58 else 2.12 * math.log(1 + fc / 10))

    @property
    def Gf(self) -> float:
        """The toughness (N/mm): as given, or else by the fib Model Code 2010."""
        return self.toughness or 0.073 * self.strength**0.18


class Stirrups(Table):
    """Vertical links along the whole beam.

    Attributes:
        area: Of all the legs of one link (mm²).
        spacing: Along the span (mm).
        yield_strength: In MPa; 500 is assumed without it.
    """

    area: Annotated[float, positive(units.AREA)]
    spacing: Size
    yield_strength: Strength | None = None


class ShearCurve(NamedTuple):
    """A bond law as points: the shear (MPa) against the whole slip between plate and substrate (mm).

    That slip includes the adhesive's own shear, as a laboratory measures it.
    """

    slip: tuple[float, ...]
    shear: tuple[float, ...]

    @property
    def strength(self) -> float:
        """The highest shear (MPa)."""
        return max(self.shear)

    @property
    def toughness(self) -> float:
        """The area under the points (N/mm)."""
        pieces = zip(pairwise(self.slip), pairwise(self.shear), strict=True)
        return sum((end - start) * (first + second) / 2 for (start, end), (first, second) in pieces)


_Points = BeforeValidator(lambda value: as_list(value, limits.BOND_POINTS, "points"))
_Shear = Annotated[float, measured(units.STRESS, lambda shear: shear >= 0, "0 or more")]


class Bond(Table):
    """How strong the bond is. What is absent comes from a published law.

    Attributes:
        shear_strength: In MPa.
        tensile_strength: In MPa.
        shear_toughness: In N/mm.
        tensile_toughness: In N/mm.
        slip: The rising slips of a measured law (mm), from 0. They include the adhesive's own shear.
        shear: The shear at each slip (MPa), from 0 to 0. The points replace the shear strength and toughness.
    """

    shear_strength: Strength | None = None
    tensile_strength: Strength | None = None
    shear_toughness: Toughness | None = None
    tensile_toughness: Toughness | None = None
    slip: Annotated[tuple[Distance, ...], _Points] | None = None
    shear: Annotated[tuple[_Shear, ...], _Points] | None = None

    @model_validator(mode="after")
    def _check_points(self) -> Self:
        slip, shear = self.slip, self.shear
        if slip is None and shear is None:
            return self
        if slip is None or shear is None:
            absent = "slip" if slip is None else "shear"
            raise InputError("is missing; a law as points needs both slip and shear", absent)
        for key in ("shear_strength", "shear_toughness"):
            if getattr(self, key) is not None:
                raise InputError("does not go with bond.slip and bond.shear, whose points replace it; remove it", key)
        if len(slip) < 3:
            raise InputError("must have at least three points: the start, a peak and the end", "slip", slip)
        if len(shear) != len(slip):
            raise InputError(f"must have {len(slip)} values, one for each slip", "shear", shear)
        if slip[0] != 0 or shear[0] != 0:
            key = "slip" if slip[0] else "shear"
            raise InputError("must start at 0: the law's first point is (0, 0)", key, getattr(self, key))
        for before, after in pairwise(slip):
            if not limits.exceeds(after, before):
                raise InputError(f"must rise from point to point, but {after:g} follows {before:g}", "slip", slip)
        if shear[-1] != 0:
            raise InputError("must end at zero, where the bond has come apart; add that point", "shear", shear)
        if not all(shear[1:-1]):
            raise InputError("must be above zero between its first and its last point", "shear", shear)
        return self

    @property
    def curve(self) -> ShearCurve | None:
        """The law's points, if it is given so."""
        if self.slip and self.shear:
            return ShearCurve(self.slip, self.shear)
        return None


class Test(Table):
    """What a test measured.

    Attributes:
        failure_load: The total of the loads that `loads.factor` scales, at failure (N).
    """

    __test__ = False  # pytest must not take this class for tests, where a user's test file imports it

    failure_load: Annotated[float, positive(units.FORCE)] | None = None


@dataclass(frozen=True)
class BondLaw:
    """The four numbers of `Bond`, none absent. Only a pull test, which does not open, may lack a tensile one."""

    shear_strength: float
    tensile_strength: float | None
    shear_toughness: float
    tensile_toughness: float | None
    sources: dict[str, str]
    """For each key, "given" or the name of the law that it comes from."""
    curve: ShearCurve | None = None
    """The measured points. The shear strength is then their peak, and the shear toughness their area."""


def lu(width_ratio: float, ft: float) -> tuple[float, float, float]:
    """Lu, Teng, Ye and Jiang (2005), on concrete: the shear strength (MPa), its slip (mm) and the toughness (N/mm).

    With r the plate's width over the concrete's, β = √((2.25 − r)/(1.25 + r)). The three are 1.5·β·ft, 0.0195·β·ft and
    0.308·β²·√ft.
    """
    beta = math.sqrt((2.25 - width_ratio) / (1.25 + width_ratio))
    return 1.5 * beta * ft, 0.0195 * beta * ft, 0.308 * beta**2 * math.sqrt(ft)


def xia_teng(fa: float, Ga: float, ta: float) -> tuple[float, float]:
    """Xia and Teng (2005), for a brittle adhesive on steel: the shear strength (MPa) and toughness (N/mm).

    They are 0.8·fa and 31·(fa/Ga)^0.56·ta^0.27, with the adhesive's tensile strength, shear modulus and thickness.
    """
    return 0.8 * fa, 31 * (fa / Ga) ** 0.56 * ta**0.27
