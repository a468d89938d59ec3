"""Each paper as a declaration: its shear-lag coefficients, its curvature assumption, and what it derived."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from bondline import Case, Isotropic, Rectangle

Theory = Literal["equal curvatures", "different curvatures", "exact"]

POINTS, TEMPERATURE, PRESTRESS = "point loads", "temperature", "prestress"
DAMAGE, LAMINATE, FLANGED = "a damaged beam", "an orthotropic plate", "an I-section"
OTHER_SECTION, ORTHOTROPIC_BEAM = "a T or box section", "an orthotropic beam"
NARROW, OFF_CENTRE = "a plate narrower than the beam", "a plate that is not centred"


@dataclass(frozen=True)
class Model:
    """The adhesive's shear compliance is 1/K = ta/Ga + c1·t1/G1 + c2·t2/G2."""

    c1: float
    c2: float
    theory: Theory
    derived: frozenset[str] | None
    """What the paper covers besides a uniform load on a rectangle; None for a model that is from no paper."""
    uses_xi: bool = False
    """Whether c1 is multiplied by the section's shear-lag factor ξ."""


def _equal(c1: float, c2: float, *derived: str, uses_xi: bool = False) -> Model:
    return Model(c1, c2, "equal curvatures", frozenset({NARROW, *derived}), uses_xi)


MODELS = {
    "smith-teng-2001": _equal(0, 0, POINTS, FLANGED, OTHER_SECTION),
    "tounsi-2006": _equal(1 / 3, 1 / 3, POINTS),
    "kerboua": _equal(1 / 3, 1 / 3, TEMPERATURE),
    "tounsi-2009": _equal(1 / 4, 5 / 12, POINTS, FLANGED, uses_xi=True),
    "brahim-2025": _equal(1 / 4, 5 / 12, POINTS, FLANGED, PRESTRESS, uses_xi=True),
    "daouadji-2016": _equal(1 / 4, 0, POINTS, FLANGED, LAMINATE, uses_xi=True),
    "chergui-2019": _equal(0, 1 / 3, DAMAGE, LAMINATE, PRESTRESS),
    "hao-2010": Model(0, 0, "different curvatures", frozenset()),
    "hao-2012": Model(1 / 4, 5 / 12, "different curvatures", frozenset({TEMPERATURE, PRESTRESS})),
    "coupled-exact": Model(0, 0, "exact", None),
}


def _features(case: Case) -> Iterator[str]:
    beam, plate = case.beam, case.plate
    present = {
        POINTS: any(load.force for load in case.loads.points),
        TEMPERATURE: case.loads.temperature_change,
        PRESTRESS: plate.prestress,
        DAMAGE: beam.damage,
        LAMINATE: not isinstance(plate.material, Isotropic),
        FLANGED: beam.section.shape == "I",
        OTHER_SECTION: not isinstance(beam.section, Rectangle) and beam.section.shape != "I",
        ORTHOTROPIC_BEAM: not isinstance(beam.material, Isotropic),
        NARROW: plate.width < beam.section.layers[0].width,
        OFF_CENTRE: len(set(plate.end_distances)) > 1,
    }
    return (feature for feature, there in present.items() if there)


def beyond_paper(case: Case, model: Model) -> tuple[str, ...]:
    """A note on what the case has that the model's paper did not derive, if anything."""
    extra = [] if model.derived is None else [name for name in _features(case) if name not in model.derived]
    return (f"Used beyond its paper: {', '.join(extra)}.",) if extra else ()


def simplifications(case: Case) -> tuple[str, ...]:
    """What every formula leaves out of this case."""
    details = {"taper": case.plate.taper, "fillet": case.adhesive.fillet, "damage zones": case.beam.damage_zones}
    notes = []
    if ignored := [name for name, there in details.items() if there]:
        notes.append(f"No formula covers the {' or the '.join(ignored)}: the formulas get the plain beam.")
    if case.plate.laminate.coupled:
        notes.append("The stack is unsymmetric: the formulas neglect its coupling of stretching and bending.")
    if case.plate_length < case.beam.section.depth:
        notes.append("The plate is shorter than the beam is deep: the formulas' beam theory does not hold.")
    return tuple(notes)
