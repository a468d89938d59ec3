"""What the tested beams say of this analysis: its scatter, and how a case differs from all of them."""

from typing import NamedTuple

from bondline import Case, tested

from .cells import cover
from .parts import concrete_of

_NEAR_ENOUGH = 0.05
"""A trait counts as tested if some beam comes within this share of it."""


class Scatter(NamedTuple):
    """The tested failure load over that of the analysis, for the beams that failed in one way."""

    kind: str
    beams: int
    mean: float
    cov: float
    """The coefficient of variation."""
    same_mode: int
    """For how many of the beams the analysis names that kind of failure."""


def scatter(case: Case) -> tuple[Scatter, ...]:
    """Return the scatter of the case's law of concrete, for each way in which plates came off."""
    method, debonds = tested.FE, tested.INTERMEDIATE_CRACK
    if concrete_of(case).law == "mazars":
        method, debonds = tested.FE_MAZARS, tested.EARLIER_DEBONDS
    found = []
    for kind, group in [(tested.COVER_SEPARATION, tested.COVER_SEPARATION), (tested.INTERMEDIATE_CRACK, debonds)]:
        stored = tested.scatter(group, method)
        found.append(Scatter(kind, stored.tests, stored.mean, stored.cov, stored.same_mode or 0))
    return tuple(found)


def traits(case: Case) -> dict[str, float]:
    """Return the numbers by which a beam is like the tested ones, or is not."""
    beam = case.beam
    depth, width = beam.section.depth, min(layer.width for layer in case.layers)
    in_tension = sum(bar.area for bar in beam.bars if case.upright(bar.height) < depth / 2)
    # A cantilever is half of a simple span.
    span = 2 * beam.span if "fixed" in beam.ends else beam.span
    found = {
        "the depth (mm)": depth,
        "the span over the depth": span / depth,
        "the concrete's strength (MPa)": concrete_of(case).strength,
        "the ratio of the tension bars (%)": 100 * in_tension / (width * (depth - cover(case))),
        "the bars' modulus (GPa)": min(bar.E for bar in beam.bars) / 1e3,
        "the distance from the bonded face to the bars (mm)": cover(case),
    }
    if not case.is_control:
        stiffness = case.plate_section.axial_stiffness / case.plate.width
        found["the plate's modulus times its thickness (kN/mm)"] = stiffness / 1e3
        found["the plate's width over the beam's"] = case.plate.width / case.bonded_width
    return found


def outside_range(case: Case) -> list[str]:
    """Return a phrase for each trait that no tested beam comes near."""
    phrases = []
    for name, value in traits(case).items():
        low, high = tested.beam_range(name)
        if not (1 - _NEAR_ENOUGH) * low <= value <= (1 + _NEAR_ENOUGH) * high:
            phrases.append(f"{name} is {float(f'{value:.3g}'):g}, where the tests have {low:.3g} to {high:.3g}")
    return phrases
