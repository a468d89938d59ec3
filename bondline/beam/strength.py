"""The tables that say how strong a case is, and the published laws that stand in for what they leave out."""

import math
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import PlainValidator

from bondline.errors import pick
from bondline.reading import units
from bondline.reading.schema import Size, Table, measured, positive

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
    law: Annotated[Literal["rotating-crack", "mazars"], PlainValidator(lambda law: pick(str(law), LAWS, "law"))] = (
        "rotating-crack"
    )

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


class Bond(Table):
    """How strong the bond is. What is absent comes from a published law.

    Attributes:
        shear_strength: In MPa.
        tensile_strength: In MPa.
        shear_toughness: In N/mm.
        tensile_toughness: In N/mm.
    """

    shear_strength: Strength | None = None
    tensile_strength: Strength | None = None
    shear_toughness: Toughness | None = None
    tensile_toughness: Toughness | None = None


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
