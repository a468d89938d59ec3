"""The beams that `calibrated` was fitted to. Outside these bounds it gives no number."""

from collections.abc import Iterator, Mapping

from bondline import Case, Graded, ISection, Isotropic

from .models import in_service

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


def _other_kinds(case: Case) -> Iterator[str]:
    plate, loads, depth = case.plate, case.statics, case.beam.section.depth
    forces = [loads.udl, *(load.force for load in loads.points)]
    room = case.plate_start + depth
    present = {
        "a pull test": case.loads.pull,
        **dict.fromkeys(in_service(case), True),
        "the adhesive's shrinkage": case.adhesive.material.shrinkage,
        "gaps in the adhesive": case.adhesive.gaps,
        "bars": case.beam.bars,
        "bearings": case.beam.bearings,
        "a fixed end": "fixed" in case.beam.ends,
        "a plate on the top face": plate.face == "top",
        "a graded plate": isinstance(plate.material, Graded),
        "an orthotropic beam": not isinstance(case.beam.material, Isotropic),
        "a taper, a fillet or damage zones": plate.taper or case.adhesive.fillet or case.beam.damage_zones,
        "plies at an angle": not isinstance(plate.material, Isotropic) and any(angle % 180 for angle in plate.layup),
        "a plate that is not centred": len(set(plate.end_distances)) > 1,
        "a point load, or its spread, less than one depth inside the plate": any(
            load.force and min(load.at, case.beam.span - load.at) - max(0, (load.end - load.start) / 2 - 25) < room
            for load in loads.points
        ),
        "loads both upward and downward": min(forces) < 0 < max(forces),
    }
    return (f"it does not cover {kind}" for kind, there in present.items() if there)


def _outside_bounds(measures: Mapping[str, float], bounds: Bounds) -> str | None:
    for name, (low, high) in bounds.items():
        if not low - 1e-9 * abs(low) <= measures[name] <= high * (1 + 1e-9):
            return f"{name} is {measures[name]:.6g}, and the fit covers {low:g} to {high:g}"
    return None


def outside(case: Case) -> str | None:
    """Why the beam is outside the fitted range, if it is."""
    if (family := family_of(case)) is None:
        return "it covers concrete rectangles and steel I-sections only"
    plate = ISOTROPIC_PLATE if isinstance(case.plate.material, Isotropic) else PLY
    return next(_other_kinds(case), None) or _outside_bounds(_measures(case), FAMILIES[family] | plate)
