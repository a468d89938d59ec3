"""What the elastic analysis in plane stress covers, with either of its two solvers."""

from bondline.beam.coverage import Coverage
from meshes.coverage import GEOMETRY, LEFT_OUT, NOT_ELASTIC, STRAINS

PLANE_STRESS = Coverage("the elastic analysis", covers=GEOMETRY | STRAINS, unaffected_by=NOT_ELASTIC, ignores=LEFT_OUT)
