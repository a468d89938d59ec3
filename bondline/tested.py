"""How each method compares with tested beams and joints. Every figure that the output quotes is stored here.

scripts/judge_against_tests.py computes tested.json. docs/validation.md names the tests and their sources.
"""

import json
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

COVER_SEPARATION = "cover separation"
INTERMEDIATE_CRACK = "intermediate-crack debonding"
"""All beams that debonded at a crack: the next two groups together."""
EARLIER_DEBONDS = "earlier debonds"
"""These beams, and the cover separations, were known when the cracking analysis was designed."""
LATER_DEBONDS = "later debonds"
"""These played no part in its design."""
PLATE_RUPTURE = "plate rupture"
SHEAR = "shear"
PULLS_ON_CONCRETE = "pulls on concrete"
BRITTLE_PULLS_ON_STEEL = "pulls on steel, brittle adhesive"
DUCTILE_PULLS_ON_STEEL = "pulls on steel, ductile adhesive"

FE = "fe"
"""The verdict of `bondline failure`. Any other method but the next is the name of a formula."""
FE_MAZARS = "fe-mazars"


class Scatter(NamedTuple):
    """The tested failure load over the predicted one, for one group of tests and one method."""

    tests: int
    """For how many tests of the group the method gives a load."""
    mean: float
    cov: float
    """The coefficient of variation."""
    unsafe: float
    """The share of the tests that failed below the prediction."""
    same_mode: int | None = None
    """For how many of the beams FE names the mode that was seen."""


@cache
def _stored() -> Any:
    return json.loads(files(__package__).joinpath("tested.json").read_text(encoding="utf-8"))


def scatter(group: str, method: str = FE) -> Scatter:
    """Return the scatter of one method on one group of tests."""
    return Scatter(**_stored()["scatter"][group][method])


def beam_range(trait: str) -> tuple[float, float]:
    """Return the lowest and the highest value that a trait, such as "the depth (mm)", has in the tested beams."""
    low, high = _stored()["range"][trait]
    return low, high
