"""What the cohesive analysis describes. It refuses every other feature of a case by name."""

import numpy as np

from bondline import Case, InputError, Note
from bondline.beam.coverage import EXPOSURES, FLAT_PLATES, OF_OTHER_COMMANDS, SECTIONS, STRENGTHS, Coverage
from bondline.beam.features import Feature

_NEEDS_CRACKING = "only the cracking analysis does, which needs beam.concrete and beam.bars"
_NO_CREEP = "has no place in a failure analysis, whose load rises within minutes; leave it out"
_NO_MOMENT = 1e-9
"""A moment below this share of the loads times the span is round-off."""

COVERAGE = Coverage(
    "the cohesive analysis",
    covers={
        *SECTIONS,
        *FLAT_PLATES,
        *EXPOSURES,
        *(STRENGTHS - {Feature.STIRRUPS}),
        Feature.CONTROL_BEAM,
        Feature.PULL_TEST,
        Feature.ORTHOTROPIC_BEAM,
        Feature.BARS,
        Feature.DAMAGE,
        Feature.DAMAGE_ZONES,
        Feature.NOTCHES,
        Feature.BEARINGS,
        Feature.CANTILEVER,
        Feature.REDUNDANT_SUPPORT,
        Feature.PRESTRESS,
        Feature.TAPER,
        Feature.FILLET,
        Feature.GAPS,
        Feature.POINT_LOADS,
        Feature.LOAD_AT_BONDING,
        Feature.ADHESIVE_SHRINKAGE,
    },
    unaffected_by={Feature.STIRRUPS, Feature.TEST},
    ignores=OF_OTHER_COMMANDS,
    advice={
        Feature.ANCHORS: _NEEDS_CRACKING,
        Feature.WRAPS: _NEEDS_CRACKING,
        Feature.PRECRACKING: _NEEDS_CRACKING,
    },
)


def _check_loads(case: Case) -> None:
    has_load = bool(case.total_load) if case.loads.pull else bool(case.statics.strips)
    if not has_load:
        raise InputError("there is no load to raise; give udl, points or pull, and a factor that is not 0", "loads")
    if case.loads.pull:
        return
    moment = case.statics.moment_of_loads(case.plate_start + np.linspace(0, case.plate_length, 1001))
    forces = sum(abs(intensity) * (end - start) for start, end, intensity in case.statics.strips)
    if np.abs(moment).max() <= _NO_MOMENT * forces * case.beam.span:
        if case.is_control:
            raise InputError("do not bend the beam, so no multiple of them breaks it", "loads")
        raise InputError("do not bend the beam where the plate is, so no multiple of them takes it off", "loads")


def check_scope(case: Case) -> tuple[Note, ...]:
    """Refuse the first key that the cohesive analysis cannot follow, or else return the notes on the ignored ones."""
    for key, material in case.materials.items():  # The coverage refuses creep too, but cannot name the layer.
        creep = getattr(material, "creep", None)
        if creep:
            raise InputError(_NO_CREEP, f"{key}.creep", creep)
    left_out = COVERAGE.check(case)
    _check_loads(case)
    return left_out
