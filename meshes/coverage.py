"""What the mesh of a case holds. The elastic analyses stand on it, and start from this declaration."""

from bondline.beam.coverage import EXPOSURES, FLAT_PLATES, OF_OTHER_COMMANDS, SECTIONS, STRENGTHS, Coverage
from bondline.beam.features import Feature

GEOMETRY = (
    SECTIONS
    | FLAT_PLATES
    | {
        Feature.PULL_TEST,
        Feature.BARS,
        Feature.DAMAGE,
        Feature.DAMAGE_ZONES,
        Feature.NOTCHES,
        Feature.BEARINGS,
        Feature.CANTILEVER,
        Feature.REDUNDANT_SUPPORT,
        Feature.TAPER,
        Feature.FILLET,
        Feature.GAPS,
        Feature.POINT_LOADS,
    }
)
"""These give the mesh its lines, its regions and its boundaries."""

STRAINS = EXPOSURES | {
    Feature.ORTHOTROPIC_BEAM,
    Feature.PRESTRESS,
    Feature.LOAD_AT_BONDING,
    Feature.BEAM_CREEP,
    Feature.ADHESIVE_SHRINKAGE,
    Feature.ADHESIVE_CREEP,
}
"""These change the elastic stresses, and leave the shape of the beam as it is."""

NOT_ELASTIC = STRENGTHS | {Feature.TEST}

LEFT_OUT = {
    Feature.ANCHORS: "The plate's ends are held by the adhesive alone. `bondline failure` models the anchors.",
    Feature.WRAPS: "The plate is held by the adhesive alone. `bondline failure` models the wraps.",
    Feature.PRECRACKING: "The beam is taken to be uncracked. `bondline failure` models the earlier cracks.",
    **OF_OTHER_COMMANDS,
}

MESH = Coverage("the mesh", covers=GEOMETRY | STRAINS, unaffected_by=NOT_ELASTIC, ignores=LEFT_OUT)
