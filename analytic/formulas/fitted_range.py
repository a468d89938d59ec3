"""The beams that `calibrated` was fitted to. Outside these bounds it gives no number."""

from collections.abc import Mapping

from bondline import Case, ISection, Isotropic
from bondline.beam.coverage import COMMAND_TABLES, STRENGTHS, Coverage
from bondline.beam.features import Feature

COVERAGE = Coverage(
    "the calibrated model",
    covers={Feature.I_SECTION, Feature.DAMAGE, Feature.NARROW_PLATE, Feature.LAMINATE, Feature.PRESTRESS}
    | {Feature.POINT_LOADS, Feature.TEMPERATURE, Feature.ADHESIVE_TABLE},
    unaffected_by=STRENGTHS | COMMAND_TABLES | {Feature.LOAD_AT_BONDING},
)
_USUAL_SPREAD = 50.0
"""The point loads of the fit were spread over this length (mm)."""

Bounds = dict[str, tuple[float, float]]

_SHARED: Bounds = {
    "depth (mm)": (150, 900),
    "span / depth": (7, 22),
    "end distance / span": (0.035, 0.2),
    "plate width / beam width": (0.4, 1),
    "adhesive thickness (mm)": (0.8, 4.5),
    "adhesive E (MPa)": (900, 13_000),
    "adhesive nu": (0.29, 0.4),
    "plate thickness (mm)": (0.9, 6.5),
    "plate E (MPa)": (35_000, 230_000),
}
FAMILIES: dict[str, Bounds] = {
    "concrete": _SHARED | {"beam E (MPa)": (18_000, 45_000), "beam nu": (0.15, 0.25)},
    "steel": _SHARED
    | {
        "beam E (MPa)": (190_000, 215_000),
        "beam nu": (0.27, 0.33),
        "flange thickness / depth": (0.018, 0.08),
        "web thickness / flange width": (0.02, 0.12),
    },
}
PLY: Bounds = {"plate E2 (MPa)": (6_000, 16_000), "plate G12 (MPa)": (3_000, 8_000), "plate nu": (0.2, 0.36)}
ISOTROPIC_PLATE: Bounds = {"plate nu": PLY["plate nu"]}


def family_of(case: Case) -> str | None:
    return {"rectangle": "concrete", "I": "steel"}.get(case.beam.section.shape)


def _measures(case: Case) -> dict[str, float]:
    section, plate, span = case.beam.section, case.plate, case.beam.span
    beam, glue, ply = case.beam_constants, case.adhesive_constants, plate.material.constants()
    found = {
        "depth (mm)": section.depth,
        "span / depth": span / section.depth,
        "end distance / span": case.plate_start / span,
        "plate width / beam width": plate.width / section.width,
        "adhesive thickness (mm)": case.adhesive.thickness,
        "adhesive E (MPa)": glue.E1,
        "adhesive nu": glue.nu12,
        "plate thickness (mm)": plate.thickness,
        "plate E (MPa)": ply.E1,
        "plate E2 (MPa)": ply.E2,
        "plate G12 (MPa)": ply.G12,
        "plate nu": ply.nu12,
        "beam E (MPa)": beam.E1,
        "beam nu": beam.nu12,
    }
    if isinstance(section, ISection):
        found["flange thickness / depth"] = section.flange_thickness / section.depth
        found["web thickness / flange width"] = section.web_thickness / section.width
    return found


def _other_loads(case: Case) -> str | None:
    """Return how the loads differ from those of the fit, if they do."""
    loads, span = case.statics, case.beam.span
    for load in loads.points:
        extra_spread = max(load.end - load.start - _USUAL_SPREAD, 0.0) / 2
        if load.force and min(load.at, span - load.at) - extra_spread < case.plate_start + case.beam.section.depth:
            return "it does not cover a point load, or its spread, less than one depth inside the plate"
    forces = [loads.udl, *(load.force for load in loads.points)]
    if min(forces) < 0 < max(forces):
        return "it does not cover loads both upward and downward"
    return None


def _outside_bounds(measures: Mapping[str, float], bounds: Bounds) -> str | None:
    for name, (low, high) in bounds.items():
        if not low - 1e-9 * abs(low) <= measures[name] <= high * (1 + 1e-9):
            return f"{name} is {measures[name]:.6g}, and the fit covers {low:g} to {high:g}"
    return None


def outside(case: Case) -> str | None:
    """Return why the beam is outside the fitted range, if it is."""
    family = family_of(case)
    if family is None:
        return "it covers concrete rectangles and steel I-sections only"
    for feature in COVERAGE.refused(case):
        return f"it does not cover {feature.words}"
    plate = ISOTROPIC_PLATE if isinstance(case.plate.material, Isotropic) else PLY
    return _other_loads(case) or _outside_bounds(_measures(case), FAMILIES[family] | plate)
