"""The global equations: a Cholesky factor of the unknowns that cells share, and iterative refinement."""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from bondline import limits
from bondline.curve import Array
from bondline.errors import SolveError
from meshes.mesh import Indices

from . import dissection
from .problem import Problem
from .stiffness import ILL_CONDITIONED

_SETTLED = 1e-6
_MOST_CORRECTIONS = 30


def _within_limits(unknowns: int, numbers: int) -> None:
    if unknowns > limits.UNKNOWNS:
        raise SolveError(f"the model would have {unknowns:,} unknowns; the limit on unknowns is {limits.UNKNOWNS:,}")
    if 8 * numbers > limits.MATRIX_BYTES:
        size = f"{8 * numbers / 1e9:.1f} GB; the limit is {limits.MATRIX_BYTES / 1e9:g} GB"
        raise SolveError(f"the matrices would take {size}")


class Factor:
    """The factorised stiffness of a problem, at the element's `order` or with every cell one order lower.

    What is too large is refused before any matrix is formed. `tick` hears the share of a long factorisation done.
    """

    def __init__(self, problem: Problem, order: int, tick: Callable[[float], object] = lambda _: None) -> None:
        self.problem, space = problem, problem.space
        self.modes = [group.modes.within(space.element.order - order) for group in problem.groups]
        self.free = problem.free(space.element.order - order)
        numbers = problem.shared[0][np.concatenate([part.modes for part in problem.parts])]
        inner = sum(len(group.cells) * len(inner) for group, (_, inner) in zip(problem.groups, self.modes, strict=True))
        self.unknowns = int(np.count_nonzero(self.free[numbers])) + space.dimension * inner
        counts = [(len(group.cells), len(group.modes.outer), len(group.modes.inner)) for group in problem.groups]
        in_cells = space.dimension**2 * sum(count * (o * o + o * i + i * i) for count, o, i in counts)
        _within_limits(self.unknowns, in_cells)
        self._number(numbers)
        stops = np.cumsum([np.count_nonzero(self.free[problem.shared[0][part.modes]]) for part in problem.parts])
        plan = dissection.fronts(problem.parts, stops, lambda cells: [self.places[g][k] for g, k in cells])
        _within_limits(self.unknowns, in_cells + dissection.storage(plan))
        self.shared = dissection.Dissection(plan, self._matrices, tick)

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
        counts = ([len(each) * self.free.shape[1] for each in modes] for modes in self.modes)
        return [
            (whole.outer[:, :o, :o], whole.inverse[:, :i, :i], whole.coupling[:, :i, :o])
            for whole, (o, i) in zip(self.problem.condensed, counts, strict=True)
        ]

    def _matrices(self, cells: dissection.Batches) -> Iterator[tuple[Indices, Array]]:
        """The cells' unknowns, and their matrices with the interior eliminated, group by group."""
        for group, members in cells:
            whole, (outer, inverse, _) = self.problem.condensed[group], self._condensed[group]
            lacking = whole.coupling[members, inverse.shape[1] :, : outer.shape[1]]  # interior modes of the top order
            yield self.places[group][members], outer[members] + lacking.mT @ lacking if lacking.size else outer[members]

    @cached_property
    def _slots(self) -> list[list[Indices]]:
        """Where each group's shared and interior unknowns lie in the flattened field of one load case."""
        size, count = self.free.shape[1], len(self.problem.space.element.degrees)
        return [
            [
                ((cells[:, None, None] * size + np.arange(size)) * count + each[:, None]).reshape(len(cells), -1)
                for each in modes
            ]
            for (cells, _, _), modes in zip(self.problem.groups, self.modes, strict=True)
        ]

    def _correction(self, residual: Array) -> Array:
        self.problem.space.apply_ties(residual := residual.copy(), to_forces=True)
        cases, groups = residual.shape[1], list(zip(self._condensed, self._slots, self.places, strict=True))
        forces = np.moveaxis(residual, 1, -1).reshape(-1, cases)
        total, reduced = np.zeros((self.size + 1, cases)), []
        for (_, inverse, coupling), (outer, inner), places in groups:
            reduced.append(inverse @ forces.take(inner, axis=0))
            left = forces.take(outer, axis=0) - coupling.mT @ reduced[-1]
            np.add.at(total.ravel(), (places[..., None] * cases + np.arange(cases)).ravel(), left.ravel())
        total[:-1], total[-1] = self.shared.solve(total[:-1]), 0
        field = np.zeros_like(forces)
        for ((_, inverse, coupling), (outer, inner), places), interior in zip(groups, reduced, strict=True):
            field[outer] = shared = total.take(places, axis=0)
            field[inner] = inverse.mT @ (interior - coupling @ shared)
        field = np.ascontiguousarray(np.moveaxis(field.reshape(len(residual), -1, residual.shape[3], cases), -1, 1))
        self.problem.space.apply_ties(field, to_forces=False)
        return field

    def solve(self, refine: bool = True) -> tuple[Array, bool]:
        """The displacement field, and whether round-off made it need more than one correction."""
        field = self.problem.start + self._correction(self.problem.initial_residual)
        if not refine:
            return field, False
        for step in range(_MOST_CORRECTIONS):
            change = self._correction(self.problem.residual(field))
            field += change
            if np.all(np.abs(change).max(axis=(0, 2, 3)) <= _SETTLED * np.abs(field).max(axis=(0, 2, 3))):
                return field, step > 0
        raise SolveError(ILL_CONDITIONED)
