"""Each paper as a declaration: its shear-lag coefficients, its curvature assumption, and what it derived."""

from collections.abc import Iterator, Set
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from bondline import Case, Graded, Isotropic
from bondline.beam.statics import Point

Theory = Literal["equal curvatures", "different curvatures", "exact", "high order"]
EQUAL: Theory = "equal curvatures"
DIFFERENT: Theory = "different curvatures"

POINTS, TEMPERATURE, PRESTRESS = "point loads", "temperature", "prestress"
DAMAGE, LAMINATE, FLANGED = "a damaged beam", "an orthotropic plate", "an I-section"
OTHER_SECTION, ORTHOTROPIC_BEAM = "a T or box section", "an orthotropic beam"
NARROW, OFF_CENTRE = "a plate narrower than the beam", "a plate that is not centred"


@dataclass(frozen=True)
class Paper:
    """The adhesive's shear compliance is 1/K = ta/Ga + c1·t1/G1 + c2·t2/G2."""

    c1: float
    c2: float
    theory: Theory
    derived: Set[str] | None
    """What the paper covers besides a uniform load on a rectangle; None for a model that is from no paper."""
    citation: str
    uses_xi: bool = False
    """Whether c1 is multiplied by the section's shear-lag factor ξ."""

    @property
    def equations(self) -> tuple[object, ...]:
        """The same for models that always coincide."""
        return self.c1, self.c2, self.theory, self.uses_xi


MODELS = {
    "smith-teng-2001": Paper(
        c1=0,
        c2=0,
        theory=EQUAL,
        derived={POINTS, NARROW, FLANGED, OTHER_SECTION},
        citation="Smith, S.T. and Teng, J.G. (2001). Interfacial stresses in plated beams. Engineering Structures"
        " 23(7), 857-871.",
    ),
    "tounsi-2006": Paper(
        c1=1 / 3,
        c2=1 / 3,
        theory=EQUAL,
        derived={POINTS, NARROW},
        citation="Tounsi, A. (2006). Improved theoretical solution for interfacial stresses in concrete beams "
        "strengthened with FRP plate. International Journal of Solids and Structures 43, 4154-4174.",
    ),
    "kerboua": Paper(
        c1=1 / 3,
        c2=1 / 3,
        theory=EQUAL,
        derived={NARROW, TEMPERATURE},
        citation="Kerboua, B., Adda Bedia, E.A. and Kotbi, M. (undated). Impact des propriétés mécaniques, "
        "géométriques et thermiques des matériaux sur les contraintes d'interface, des structures "
        "renforcées par composites.",
    ),
    "tounsi-2009": Paper(
        c1=1 / 4,
        c2=5 / 12,
        theory=EQUAL,
        derived={POINTS, NARROW, FLANGED},
        uses_xi=True,
        citation="Tounsi, A., Hassaine Daouadji, T., Benyoucef, S. and Adda Bedia, E.A. (2009). Interfacial "
        "stresses in FRP-plated RC beams: effect of adherend shear deformations. International Journal "
        "of Adhesion and Adhesives 29, 343-351.",
    ),
    "brahim-2025": Paper(
        c1=1 / 4,
        c2=5 / 12,
        theory=EQUAL,
        derived={POINTS, NARROW, FLANGED, PRESTRESS},
        uses_xi=True,
        citation="Brahim, A., Guenaneche, B., Youb, O., Bennaceur, S.M. and Amara, K. (2025). Investigating "
        "interfacial stresses and bending behavior in beams strengthened with bonded prestressed FRP "
        "plates.",
    ),
    "daouadji-2016": Paper(
        c1=1 / 4,
        c2=0,
        theory=EQUAL,
        derived={POINTS, NARROW, FLANGED, LAMINATE},
        uses_xi=True,
        citation="Hassaine Daouadji, T., Hadji, L., Ait Amar Meziane, M. and Bekki, H. (2016). Elastic analysis "
        "effect of adhesive layer characteristics in steel beam strengthened with a fiber-reinforced "
        "polymer plates.",
    ),
    "chergui-2019": Paper(
        c1=0,
        c2=1 / 3,
        theory=EQUAL,
        derived={NARROW, DAMAGE, LAMINATE, PRESTRESS},
        citation="Chergui, S., Hassaine Daouadji, T., Hamrat, M., Boulekbache, B., Bougara, A., Abbes, B. and "
        "Amziane, S. (2019). Interfacial stresses in damaged RC beams strengthened by externally bonded "
        "prestressed GFRP laminate plate: analytical and numerical study.",
    ),
    "hao-2010": Paper(
        c1=0,
        c2=0,
        theory=DIFFERENT,
        derived=set(),
        citation="Hao, S.W., Li, Y.Y., Sun, J., Liu, Q., Wang, B. and Yang, H.Z. (2010). A coupling solution for "
        "interfacial stresses in a plated beam. Journal of Strain Analysis for Engineering Design 45(7),"
        " 513-521.",
    ),
    "hao-2012": Paper(
        c1=1 / 4,
        c2=5 / 12,
        theory=DIFFERENT,
        derived={TEMPERATURE, PRESTRESS},
        citation="Hao, S.-W., Liu, Y. and Liu, X.-D. (2012). Improved interfacial stress analysis of a plated beam.",
    ),
    "coupled-exact": Paper(
        c1=0,
        c2=0,
        theory="exact",
        derived=None,
        citation="Eq. 49 of Hao, Liu and Liu (2012), solved exactly for the finite plate, without shear lag.",
    ),
    "high-order": Paper(
        c1=0,
        c2=0,
        theory="high order",
        derived=None,
        citation="Least complementary energy with an elastic adhesive layer, whose ends are free of shear; solved"
        " exactly for the finite plate.",
    ),
}
CALIBRATED = "calibrated"
SHEAR_LAG = "shear-lag"
CITATIONS = {name: model.citation for name, model in MODELS.items()} | {
    CALIBRATED: "The high-order model's peaks with a correction fitted to Bondline's own FE solutions.",
    SHEAR_LAG: "The elastic shear-lag solution of a lap joint, known as Volkersen's, with free strains.",
}
ALL_MODELS = tuple(sorted([*MODELS, CALIBRATED], key=lambda name: name == "high-order"))
"""Those for a beam, in the order of columns in results, where a new model comes last."""


def in_service(case: Case) -> list[str]:
    """What acts on the case in service, and no paper has. A load at bonding acts only through creep."""
    solids = [layer.constants for layer in case.layers]
    present = {
        "a temperature profile": (profile := case.loads.temperature_profile) and any(profile.change),
        "moisture": case.loads.moisture_change,
        "shrinkage": any(solid.shrinkage for solid in solids),
        "creep": any(solid.creep for solid in solids) or case.adhesive.material.creep,
    }
    return [name for name, there in present.items() if there]


def _features(case: Case) -> Iterator[str]:
    beam, plate = case.beam, case.plate
    present = {
        POINTS: any(load.force for load in case.statics.points),
        TEMPERATURE: case.loads.temperature_change,
        **dict.fromkeys(in_service(case), True),
        PRESTRESS: plate.prestress,
        DAMAGE: beam.damage,
        LAMINATE: not isinstance(plate.material, Isotropic | Graded),
        FLANGED: beam.section.shape == "I",
        OTHER_SECTION: beam.section.shape in ("T", "box"),
        ORTHOTROPIC_BEAM: not isinstance(beam.material, Isotropic),
        NARROW: plate.width < case.layers[0].width,
        OFF_CENTRE: len(set(plate.end_distances)) > 1,
        "bars": beam.bars,
        "a layered section": beam.section.shape == "layers",
        "a cantilever" if "free" in beam.ends else "a fixed end": "fixed" in beam.ends,
        "a plate on the top face": plate.face == "top",
        "a graded plate": isinstance(plate.material, Graded),
    }
    return (feature for feature, there in present.items() if there)


def beyond_paper(case: Case, model: Paper) -> tuple[str, ...]:
    """A note on what the case has that the model's paper did not derive, if anything."""
    extra = [] if model.derived is None else [name for name in _features(case) if name not in model.derived]
    return (f"Used beyond its paper: {', '.join(extra)}.",) if extra else ()


def _spread_matters(case: Case) -> bool:
    """Whether a load's spread reaches across a plate end, or changes the moment there or under a load by over 3%."""
    statics, ends = case.statics, case.plate_start + np.array([0, case.plate_length])
    if not (loads := [load for load in statics.points if load.force]):
        return False
    if any(load.start < end < load.end for load in loads for end in ends):
        return True
    shares = (np.arange(8) + 0.5) / 8
    parts = (Point(start + k * (end - start), force / 8, start, end) for _, force, start, end in loads for k in shares)
    at = np.clip([*ends, *(load.at for load in loads)], *ends)
    sharp, spread = statics.moment(at), replace(statics, points=tuple(parts)).moment(at)
    size = np.abs(spread)
    round_off = 1e-9 * statics.span * max(abs(load.force) for load in loads)  # loads over bearings give no moment
    return bool((np.abs(sharp - spread) > 0.03 * np.maximum(size, 0.1 * size.max()) + round_off).any())


def _parts_left_out(case: Case) -> dict[str, object]:
    """Notes, each with whether it applies."""
    details = {"taper": case.plate.taper, "fillet": case.adhesive.fillet, "damage zones": case.beam.damage_zones}
    ignored, glue = " or the ".join(name for name, there in details.items() if there), case.adhesive.material
    strains = {"swelling": glue.beta and case.loads.moisture_change, "shrinkage": glue.shrinkage}
    own = " or ".join(name for name, there in strains.items() if there)
    return {
        f"No formula covers the {ignored}: the formulas get the plain beam.": ignored,
        "The formulas ignore adhesive.gaps: their bond is whole.": case.adhesive.gaps,
        f"No formula has the adhesive's own {own}, which can govern the stresses at a plate end.": own,
    }


def _beam_theory_misses(case: Case) -> dict[str, object]:
    """Notes, each with whether it applies."""
    return {
        "The formulas ignore the bearings and the overhang: their beam ends at the support lines.": case.beam.bearings,
        "With a redundant support, the formulas take the moments of the unplated beam; FE lets the plate"
        " redistribute them.": case.statics.is_redundant,
        "A point load is spread over a length that matters here: the formulas ignore `over`, and take the load at"
        " one point.": _spread_matters(case),
        "The stack is unsymmetric: the formulas take it as a narrow strip that bends about its own centroid and"
        " curls with temperature.": case.plate.laminate.coupled and not isinstance(case.plate.material, Graded),
        "The plate is shorter than the beam is deep: the formulas' beam theory does not hold.": case.plate_length
        < case.beam.section.depth,
    }


def simplifications(case: Case) -> tuple[str, ...]:
    """What every formula leaves out of this case."""
    notes = _parts_left_out(case) | ({} if case.loads.pull else _beam_theory_misses(case))
    return tuple(note for note, applies in notes.items() if applies)
