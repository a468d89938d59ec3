"""Linear elasticity on a space: a body, its loads, and what is held."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondline.curve import Array
from meshes.mesh import Indices

from .body import Body, FreeStrain
from .dissection import Part, dissect
from .space import Space
from .stiffness import Condensed, Modes, condense, has_modes, modes_of


class Group(NamedTuple):
    """Cells of the same orders."""

    cells: Indices
    orders: tuple[int, ...]
    modes: Modes


@dataclass(frozen=True, eq=False)
class Problem:
    """∫ ε(v)ᵀC·(ε(u) − ε_free) = f(v) for every test field v, for several load cases at once.

    Fields and forces are arrays of shape (cell, load case, component, mode).
    """

    body: Body
    forces: Array
    held: tuple[Indices, ...]
    """For each component, the global numbers of the modes that are held."""
    free_strain: FreeStrain | None = None
    prescribed: Array | None = None
    """A field that has the values of the held modes; by default zero. The solution is this plus a continuous field."""
    orders: Indices | None = None
    """The order of each cell in each direction; by default the element's."""
    scales: Array | float = 0.0
    """For each load case whose forces and free strain may cancel, the displacement that either would cause alone."""

    @property
    def space(self) -> Space:
        return self.body.space

    @cached_property
    def groups(self) -> list[Group]:
        element = self.space.element
        orders = np.full_like(self.space.grid, element.order) if self.orders is None else self.orders
        codes = orders @ (element.order + 1) ** np.arange(element.dimension)
        members = [np.flatnonzero(codes == code) for code in np.unique(codes)]
        kinds = [tuple(orders[cells[0]].tolist()) for cells in members]
        return [Group(cells, kind, modes_of(element, kind)) for cells, kind in zip(members, kinds, strict=True)]

    @cached_property
    def condensed(self) -> list[Condensed]:
        return [condense(self.body, group.cells, group.orders) for group in self.groups]

    @cached_property
    def shared(self) -> tuple[Indices, Indices, Indices]:
        """The free modes that cells share: their global numbers, and the box around each one's cells.

        A box is given by its lowest and its highest place in `space.grid`, as two arrays of shape (mode, axis).
        """
        space = self.space
        numbers = space.numbers[:, space.element.degrees.min(axis=1) == 1]
        numbers = np.where(self.free(0)[numbers].any(axis=2), numbers, -1)
        # Sorting by number brings together the cells of each mode. The held modes, marked −1, come first and are cut.
        order = np.argsort(numbers, axis=None)[np.count_nonzero(numbers < 0) :]
        ranked, places = numbers.ravel()[order], space.grid[order // numbers.shape[1]]
        firsts = np.flatnonzero(np.diff(ranked, prepend=-1))
        return ranked[firsts], np.minimum.reduceat(places, firsts), np.maximum.reduceat(places, firsts)

    @cached_property
    def parts(self) -> list[Part]:
        """The order in which the `shared` modes are eliminated."""
        return dissect(self.space.grid, self.membership, *self.shared[1:])

    @cached_property
    def membership(self) -> Indices:
        """Two rows: the group of each cell, and the cell's place in that group."""
        membership = np.empty((2, len(self.space.grid)), dtype=np.intp)
        for number, (cells, _, _) in enumerate(self.groups):
            membership[0, cells], membership[1, cells] = number, np.arange(len(cells))
        return membership

    def free(self, drop: int) -> NDArray[np.bool_]:
        """Which modes are unknown, by global number and component, when every cell's order is lowered by `drop`.

        A shared mode exists only if all of its cells have it, which keeps the field continuous. A last row serves
        the number −1, which stands for no mode.
        """
        numbers, element = self.space.numbers, self.space.element
        free = np.ones((numbers.max() + 2, element.dimension), dtype=bool)
        for cells, orders, _ in self.groups:
            free[numbers[cells][:, ~has_modes(element, orders, drop)]] = False
        for component, held in enumerate(self.held):
            free[held, component] = False
        free[-1] = False
        return free

    def internal_forces(self, field: Array, free_strain: FreeStrain | None = None) -> Array:
        """∫ Bᵀσ over each cell. Going through the strains keeps digits that a very flat cell's matrix loses."""
        points = self.space.element.quadrature[0]
        stresses = self.body.stresses(self.space.strains(field, points), points, free=free_strain)
        return self.space.forces(stresses) * self.body.widths[:, None, None, None]

    def residual(self, field: Array) -> Array:
        """The forces that a field leaves out of balance."""
        return self.forces - self.internal_forces(field, self.free_strain)

    @cached_property
    def start(self) -> Array:
        """The field from which a solver starts."""
        return np.zeros_like(self.forces) if self.prescribed is None else self.prescribed

    @cached_property
    def initial_residual(self) -> Array:
        return self.residual(self.start) if self.free_strain or self.prescribed is not None else self.forces
