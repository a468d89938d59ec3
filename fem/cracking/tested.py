"""How the analysis compares with tested beams, and which beams those are. scripts/cracking_scatter.py stores both."""

import json
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from bondline import Case

from .layout import cover
from .parts import concrete_of


class Scatter(NamedTuple):
    """The tested failure load over that of the analysis, for the beams that failed in one way."""

    kind: str
    beams: int
    mean: float
    cov: float
    """The coefficient of variation."""
    same_mode: int
    """For how many of the beams the analysis names that kind of failure."""


@cache
def _stored() -> Any:
    return json.loads(files(__package__).joinpath("tested.json").read_text(encoding="utf-8"))


def scatter(law: str) -> tuple[Scatter, ...]:
    return tuple(Scatter(**each) for each in _stored()["scatter"][law])


def traits(case: Case) -> dict[str, float]:
    """The numbers by which a beam is like the tested ones, or is not."""
    depth, width = case.beam.section.depth, min(layer.width for layer in case.layers)
    in_tension = sum(bar.area for bar in case.beam.bars if case.upright(bar.height) < depth / 2)
    found = {
        "the depth (mm)": depth,
        "the span over the depth": case.beam.span * (2 if "fixed" in case.beam.ends else 1) / depth,
        "the concrete's strength (MPa)": concrete_of(case).strength,
        "the ratio of the tension bars (%)": 100 * in_tension / (width * (depth - cover(case))),
        "the bars' modulus (GPa)": min(bar.E for bar in case.beam.bars) / 1e3,
        "the distance from the bonded face to the bars (mm)": cover(case),
    }
    if case.is_control:
        return found
    return found | {
        "the plate's modulus times its thickness (kN/mm)": case.plate_section.axial_stiffness / case.plate.width / 1e3,
        "the plate's width over the beam's": case.plate.width / case.layers[0].width,
    }


def outside_range(case: Case) -> list[str]:
    """A phrase for each trait that no tested beam comes within 5% of."""
    return [
        f"{name} is {value:.3g}, where the tests have {low:.3g} to {high:.3g}"
        for name, value in traits(case).items()
        for low, high in [_stored()["range"][name]]
        if not 0.95 * low <= value <= 1.05 * high
    ]
