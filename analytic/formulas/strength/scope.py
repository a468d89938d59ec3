"""What each formula for the failure load makes of the features of a case."""

from dataclasses import replace

from bondline.beam.coverage import COMMAND_TABLES, EXPOSURES, FLAT_PLATES, SECTIONS, STRENGTHS, Coverage
from bondline.beam.features import Feature

_SPANS = frozenset({Feature.CANTILEVER, Feature.REDUNDANT_SUPPORT, Feature.POINT_LOADS, Feature.LOAD_AT_BONDING})
_ADHESIVE_AGEING = frozenset({Feature.ADHESIVE_SHRINKAGE, Feature.ADHESIVE_CREEP})
_BEAMS = frozenset({Feature.ORTHOTROPIC_BEAM, Feature.BARS, Feature.DAMAGE, Feature.BEAM_CREEP})

STILL_VALID = frozenset({Feature.WRAPS, Feature.ANCHORS, Feature.PRECRACKING, Feature.DAMAGE})
"""A formula for the sections of a concrete beam leaves these out, and still holds."""

ELASTIC_BEAM = Coverage(
    "it",
    covers=SECTIONS | FLAT_PLATES | EXPOSURES | STRENGTHS | _SPANS | _BEAMS | _ADHESIVE_AGEING | {Feature.PRESTRESS},
    unaffected_by=COMMAND_TABLES | {Feature.BEARINGS},
    ignores={
        Feature.TAPER: "",
        Feature.FILLET: "",
        Feature.GAPS: "",
        Feature.DAMAGE_ZONES: "",
        Feature.NOTCHES: "The plate may come off at a notch first.",
        Feature.ANCHORS: "",
        Feature.WRAPS: "",
        Feature.PRECRACKING: "",
    },
)

PULL_TEST = Coverage(
    "it",
    covers=SECTIONS | FLAT_PLATES | EXPOSURES | STRENGTHS | _BEAMS | {Feature.PULL_TEST, Feature.PRESTRESS},
    unaffected_by=COMMAND_TABLES | _ADHESIVE_AGEING | {Feature.DAMAGE_ZONES},
    ignores={Feature.GAPS: ""},
)

_ONE_CONCRETE = (SECTIONS - {Feature.MIXED_LAYERS}) | _SPANS | {Feature.BARS, Feature.CONCRETE}
_PLATE = FLAT_PLATES | {Feature.PRESTRESS}
_NO_BEARING_ON_STRENGTH = (
    COMMAND_TABLES
    | STRENGTHS
    | _ADHESIVE_AGEING
    | {Feature.BEARINGS, Feature.FILLET, Feature.BEAM_CREEP, Feature.ORTHOTROPIC_BEAM}
)
_CRACKED_ALREADY = {
    Feature.DAMAGE: "The concrete keeps its full strength.",
    Feature.DAMAGE_ZONES: "The concrete keeps its full strength.",
    Feature.NOTCHES: "A notch that cuts a bar is not seen.",
    Feature.PRECRACKING: "Its sections are cracked anyway, and their bars have no set.",
}
_OF_CONCRETE = {Feature.MIXED_LAYERS: "it needs a section of one concrete"}

BARE_SECTION = Coverage(
    "it",
    covers=_ONE_CONCRETE | EXPOSURES | {Feature.CONTROL_BEAM},
    unaffected_by=_NO_BEARING_ON_STRENGTH | _PLATE | {Feature.TAPER, Feature.GAPS, Feature.ANCHORS},
    ignores=_CRACKED_ALREADY | {Feature.WRAPS: "A wrap adds no strength in bending."},
    advice=_OF_CONCRETE,
)

FULL_BOND = Coverage(
    "it",
    covers=_ONE_CONCRETE | EXPOSURES | _PLATE | {Feature.PLATE_STRENGTH, Feature.YIELDING_PLATE},
    unaffected_by=_NO_BEARING_ON_STRENGTH,
    ignores=_CRACKED_ALREADY
    | {
        Feature.TAPER: "",
        Feature.GAPS: "",
        Feature.ANCHORS: "Its plate never comes off, so anchors add nothing.",
        Feature.WRAPS: "Its plate never comes off, so a wrap adds nothing.",
    },
    advice=_OF_CONCRETE,
)

DEBONDING_STRAIN = replace(
    FULL_BOND,
    ignores={
        **FULL_BOND.ignores,
        Feature.ANCHORS: "Its load is that at which the plate debonds, and an anchored plate may carry more.",
        Feature.WRAPS: "A wrap does not raise its debonding strain.",
    },
)

PLATE_END_SHEAR = Coverage(
    "it",
    covers=_ONE_CONCRETE | FLAT_PLATES,
    unaffected_by=_NO_BEARING_ON_STRENGTH | EXPOSURES | {Feature.GAPS},
    ignores=_CRACKED_ALREADY
    | {
        Feature.PRESTRESS: "",
        Feature.TAPER: "",
        Feature.ANCHORS: "It is for a free plate end, and an anchored one carries more.",
        Feature.WRAPS: "It is for a free plate end, and a wrapped one carries more.",
    },
    advice=_OF_CONCRETE,
)

SHEAR = Coverage(
    "it",
    covers=_ONE_CONCRETE | _PLATE | {Feature.CONTROL_BEAM, Feature.STIRRUPS, Feature.WRAPS, Feature.BEARINGS},
    unaffected_by=_NO_BEARING_ON_STRENGTH | EXPOSURES | {Feature.TAPER, Feature.GAPS},
    ignores=_CRACKED_ALREADY | {Feature.ANCHORS: "They add no strength in shear."},
    advice=_OF_CONCRETE,
)

USERS_FORMULA = Coverage(
    "your formula",
    covers=(SECTIONS | _PLATE | EXPOSURES | _SPANS | _BEAMS | _ADHESIVE_AGEING)
    | (STRENGTHS - {Feature.MEASURED_BOND, Feature.COMPRESSIVE_STRENGTH})
    | {Feature.PULL_TEST, Feature.BEARINGS, Feature.TAPER, Feature.FILLET, Feature.GAPS, Feature.DAMAGE_ZONES},
    unaffected_by=COMMAND_TABLES,
)
"""What a user's function is trusted to know. It is asked again without each other feature, to see if it reads that."""
