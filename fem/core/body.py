"""What each cell is made of."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondline.curve import Array

from .space import ALL, Cells, Space

FreeStrain = Callable[[Array, Cells], Array]
"""The strain that the material would take without stress, such as by heat, as a field over the body.

It takes local points and cells, and gives an array of shape (cell, load case, component, point). Where the strain is
the same at every point of a cell, the last axis may have length 1.
"""


class Grading(NamedTuple):
    """The cells whose moduli change with y, and the function that gives those moduli from y."""

    cells: NDArray[np.bool_]
    moduli: Callable[[Array], Array]


@dataclass(frozen=True, eq=False)
class Body:
    """An elastic body: σ = C·(ε − ε_free)."""

    space: Space
    moduli: Array
    """C, of shape (cell, component, component). A graded cell has its mean here."""
    widths: Array
    """Of each cell, out of the plane. They are 1 in a solid."""
    grading: Grading | None = None

    @cached_property
    def uneven(self) -> NDArray[np.bool_]:
        """Whether each cell slopes or is graded. Such a cell is integrated by quadrature, and keeps its full order."""
        slopes = self.space.mesh.skew[self.space.sides]
        if self.grading:
            return slopes | self.grading.cells
        return slopes

    def stresses(self, strains: Array, points: Array, cells: Cells = ALL, free: FreeStrain | None = None) -> Array:
        """Return the stresses from strains at local points. Both have the shape (cell, load case, component, point)."""
        elastic = strains - free(points, cells) if free else strains
        stresses = self.moduli[cells, None] @ elastic
        if self.grading and self.grading.cells[cells].any():
            graded = self.grading.cells[cells]
            y = self.space.positions(points, cells)[graded, 1]
            stresses[graded] = np.einsum("cpij,cljp->clip", self.grading.moduli(y), elastic[graded])
        return stresses
