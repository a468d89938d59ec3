"""The global equations: a Cholesky factor of the unknowns that cells share, and iterative refinement."""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np
from scipy import sparse

from bondline import limits
from bondline.curve import Array
from bondline.errors import SolveError
from meshes.mesh import Indices

from . import dissection
from .problem import Problem
from .stiffness import ILL_CONDITIONED

_SETTLED = 1e-6
"""Refinement ends once a correction is below this share of the field, which is far below any mesh's error."""
_MOST_CORRECTIONS = 30
"""If so many corrections do not settle, round-off has spoilt the factor."""


def check_size(unknowns: int, numbers: int) -> None:
    """Refuse a model with too many unknowns, or whose matrices would hold too many numbers."""
    if unknowns > limits.UNKNOWNS:
        raise SolveError(f"the model would have {unknowns:,} unknowns; the limit on unknowns is {limits.UNKNOWNS:,}")
    if 8 * numbers > limits.MATRIX_BYTES:
        size = f"{8 * numbers / 1e9:.1f} GB; the limit is {limits.MATRIX_BYTES / 1e9:g} GB"
        raise SolveError(f"the matrices would take {size}")


class Factor:
    """The factorised stiffness of a problem, at the element's `order` or with every cell one order lower.

    What is too large is refused before any matrix is formed. `progress` hears the share of the work done.
    """

    def __init__(self, problem: Problem, order: int, progress: Callable[[float], object] = lambda _: None) -> None:
        self.problem = problem
        dimension = problem.space.dimension
        drop = problem.space.element.order - order
        self.modes = [group.modes.within(drop) for group in problem.groups]
        self.free = problem.free(drop)

        # The shared modes are eliminated part after part, and are numbered in that order.
        of_parts = [problem.shared[0][part.modes] for part in problem.parts]
        stops = np.cumsum([np.count_nonzero(self.free[modes]) for modes in of_parts])
        self.unknowns = int(stops[-1])
        in_cells = 0
        for group, (_, inner) in zip(problem.groups, self.modes, strict=True):
            self.unknowns += len(group.cells) * dimension * len(inner)
            o, i = dimension * len(group.modes.outer), dimension * len(group.modes.inner)
            in_cells += len(group.cells) * (o * o + o * i + i * i)  # the numbers in Koo, Kio and Kii
        check_size(self.unknowns, in_cells)

        self._number(np.concatenate(of_parts))
        plan = dissection.fronts(problem.parts, stops, self._unknowns_of)
        check_size(self.unknowns, in_cells + dissection.storage(plan))
        self.shared = dissection.Dissection(plan, self._matrices, progress)

    def _unknowns_of(self, cells: dissection.Batches) -> list[Indices]:
        return [self.places[group][members] for group, members in cells]

    def _number(self, modes: Indices) -> None:
        """Number the unknowns in the order of these modes. Those that are held all go to one spare place."""
        free = self.free[modes]
        self.size = int(np.count_nonzero(free))
        place = np.full(self.free.shape, self.size)
        place[modes] = np.where(free, np.cumsum(free).reshape(free.shape) - 1, self.size)
        self.places = [
            place[self.problem.space.numbers[cells[:, None], outer]].reshape(len(cells), -1)
            for (cells, _, _), (outer, _) in zip(self.problem.groups, self.modes, strict=True)
        ]

    @cached_property
    def _condensed(self) -> list[tuple[Array, Array, Array]]:
        """The parts of each group's matrices that belong to this order."""
        dimension = self.problem.space.dimension
        parts = []
        for whole, (outer, inner) in zip(self.problem.condensed, self.modes, strict=True):
            o, i = dimension * len(outer), dimension * len(inner)
            parts.append((whole.outer[:, :o, :o], whole.inverse[:, :i, :i], whole.coupling[:, :i, :o]))
        return parts

    def _matrices(self, cells: dissection.Batches) -> Iterator[tuple[Indices, Array]]:
        """Yield the cells' unknowns, and their matrices with the interior eliminated, group by group."""
        for group, members in cells:
            outer, inverse, _ = self._condensed[group]
            matrices = outer[members]
            # The lower order lacks the highest interior modes, so what their elimination took off is put back.
            lacking = self.problem.condensed[group].coupling[members, inverse.shape[1] :, : outer.shape[1]]
            if lacking.size:
                matrices = matrices + lacking.mT @ lacking
            yield self.places[group][members], matrices

    @cached_property
    def _assembly(self) -> sparse.csc_array:
        """The matrix that adds the forces on every cell's shared unknowns, group after group, into global ones."""
        places = np.concatenate(self.places, axis=None)
        columns = np.arange(len(places) + 1)
        return sparse.csc_array((np.ones(len(places)), places, columns), (self.size + 1, len(places)))

    def response(self, forces: Array) -> Array:
        """Return the field that forces cause while the held modes stay at zero. All load cases are solved as one block.

        Both have the shape (cell, load case, component, mode). In each cell, i stands for the interior unknowns and o
        for the shared ones; Kii = L·Lᵀ, and W = L⁻¹·Kio is the coupling.
        """
        space, cases = self.problem.space, forces.shape[1]
        forces = forces.copy()
        space.apply_ties(forces, to_forces=True)
        field = np.zeros_like(forces)
        # A cell's unknowns run mode by mode, and by component within each. These views have their axes in that order.
        f, u = forces.transpose(0, 3, 2, 1), field.transpose(0, 3, 2, 1)
        groups = list(zip(self.problem.groups, self.modes, self._condensed, self.places, strict=True))

        # Eliminate the interiors: with g = L⁻¹·fi, the shared unknowns carry fo − Wᵀg.
        reduced, carried = [], []
        for (cells, _, _), (outer, inner), (_, inverse, W), _ in groups:
            fo, fi = (f[cells[:, None], modes].reshape(len(cells), -1, cases) for modes in (outer, inner))
            reduced.append(inverse @ fi)
            carried.append((fo - W.mT @ reduced[-1]).reshape(-1, cases))

        # Solve for the shared unknowns. The last place stands for the held ones.
        shared = self._assembly @ np.concatenate(carried)
        shared[:-1], shared[-1] = self.shared.solve(shared[:-1]), 0

        # Recover the interiors: ui = L⁻ᵀ·(g − W·uo).
        for ((cells, _, _), (outer, inner), (_, inverse, W), places), g in zip(groups, reduced, strict=True):
            uo = shared.take(places, axis=0)
            for modes, values in ((outer, uo), (inner, inverse.mT @ (g - W @ uo))):
                u[cells[:, None], modes] = values.reshape(len(cells), len(modes), space.dimension, cases)
        space.apply_ties(field, to_forces=False)
        return field

    def solve(self, refine: bool = True) -> tuple[Array, bool]:
        """Return the displacement field, and whether round-off made it need more than one correction."""
        field = self.problem.start + self.response(self.problem.initial_residual)
        if not refine:
            return field, False
        return settled(field, lambda field: self.response(self.problem.residual(field)), self.problem.scales)


def settled(field: Array, correction: Callable[[Array], Array], scales: Array | float) -> tuple[Array, bool]:
    """Correct a field until the corrections are negligible. Return it, and whether that took more than one."""
    for step in range(_MOST_CORRECTIONS):
        change = correction(field)
        field = field + change
        sizes = np.maximum(np.abs(field).max(axis=(0, 2, 3)), scales)
        if np.all(np.abs(change).max(axis=(0, 2, 3)) <= _SETTLED * sizes):
            return field, step > 0
    raise SolveError(ILL_CONDITIONED)
