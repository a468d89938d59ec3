"""Linear elasticity on a space: a body, its loads, and what is held."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bondline.curve import Array
from meshes.mesh import Indices

from .body import Body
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
    """Several load cases at once. Fields and forces have the shape (cell, load case, component, mode)."""

    body: Body
    straining: Array
    """The heating and the prestress of each load case."""
    loads: Array
    held: tuple[Indices, ...]
    """For each component, the global numbers of the modes that keep their value in `lifted`."""
    lifted: Array | None = None
    """The field to start from; by default zero."""
    orders: Indices | None = None
    """By cell and direction; by default the element's."""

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
        """The global number of each free mode that cells share, and the lowest and highest place of those cells."""
        space = self.space
        numbers = space.numbers[:, space.element.degrees.min(axis=1) == 1]
        numbers = np.where(self.free(0)[numbers].any(axis=2), numbers, -1)
        order = np.argsort(numbers, axis=None)[np.count_nonzero(numbers < 0) :]
        ranked, places = numbers.ravel()[order], space.grid[order // numbers.shape[1]]
        firsts = np.flatnonzero(np.diff(ranked, prepend=-1))
        return ranked[firsts], np.minimum.reduceat(places, firsts), np.maximum.reduceat(places, firsts)

    @cached_property
    def parts(self) -> list[Part]:
        """The order in which the `shared` modes are eliminated."""
        return dissect(self.space.grid, self.homes, *self.shared[1:])

    @cached_property
    def homes(self) -> Indices:
        """Each cell's group, and its place in that."""
        homes = np.empty((2, len(self.space.grid)), dtype=np.intp)
        for number, (cells, _, _) in enumerate(self.groups):
            homes[0, cells], homes[1, cells] = number, np.arange(len(cells))
        return homes

    def free(self, drop: int) -> Array:
        """By global number and component, which are unknown. The last row is that of number −1.

        A shared mode exists only if all of its cells have it, which keeps the field continuous.
        """
        numbers, element = self.space.numbers, self.space.element
        free = np.ones((numbers.max() + 2, element.dimension), dtype=bool)
        for cells, orders, _ in self.groups:
            free[numbers[cells][:, ~has_modes(element, orders, drop)]] = False
        for component, held in enumerate(self.held):
            free[held, component] = False
        free[-1] = False
        return free

    def residual(self, field: Array) -> Array:
        """Loads less internal forces, by cell.

        Going through the strains keeps the digits that the matrix of a very flat cell loses.
        """
        points = self.space.element.quadrature[0]
        stresses = self.body.stresses(self.space.strains(field, points), self.straining, points)
        return self.loads - self.space.forces(stresses) * self.body.widths[:, None, None, None]

    @cached_property
    def start(self) -> Array:
        return np.zeros_like(self.loads) if self.lifted is None else self.lifted

    @cached_property
    def initial_residual(self) -> Array:
        return self.residual(self.start) if self.straining.any() or self.lifted is not None else self.loads
