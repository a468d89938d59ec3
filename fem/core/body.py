"""What each cell is made of."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondline.curve import Array

from .space import ALL, Cells, Space


class Law(NamedTuple):
    """Stress = moduli @ (strain − eigenstrain). Both arrays may have more axes in front."""

    moduli: Array
    eigenstrains: Array
    """Per degree of heating, and per newton of prestress."""


class Grading(NamedTuple):
    """The cells whose law changes with y, and that law."""

    cells: NDArray[np.bool_]
    law: Callable[[Array], Law]


@dataclass(frozen=True, eq=False)
class Body:
    """Each cell's law, and in plane stress its width."""

    space: Space
    law: Law
    widths: Array
    grading: Grading | None = None

    def graded(self, points: Array, cells: Cells = ALL) -> tuple[NDArray[np.bool_], Law] | None:
        """Which of the cells are graded, and their laws by cell and local point."""
        if not self.grading or not (among := self.grading.cells[cells]).any():
            return None
        return among, self.grading.law(self.space.positions(points, cells)[among, 1])

    def stresses(self, strains: Array, straining: Array, points: Array, cells: Cells = ALL) -> Array:
        """From strains at local points. `straining` has the heating and the prestress of each load case."""
        moduli, eigenstrains = (part[cells] for part in self.law)
        elastic = strains - (straining @ eigenstrains)[..., None] if straining.any() else strains
        stresses = moduli[:, None] @ elastic
        if graded := self.graded(points, cells):
            among, law = graded
            elastic = strains[among] - np.moveaxis(straining @ law.eigenstrains, 1, -1)
            stresses[among] = np.einsum("cpij,cljp->clip", law.moduli, elastic)
        return stresses
