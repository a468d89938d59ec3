"""The global equations: a banded Cholesky factor of the shared unknowns, and iterative refinement."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import lapack

from bondline import SolveError, limits
from bondline.curve import Array
from meshes.mesh import LEFT, TOP, Indices

from .space import Space
from .stiffness import ILL_CONDITIONED, Condensed, condense

_SETTLED = 1e-6
_MOST_CORRECTIONS = 30


@dataclass(frozen=True, eq=False)
class Problem:
    """Plane stress on a space. Arrays run over cells first."""

    space: Space
    moduli: Array
    """(cell, 3, 3): stress per strain, times the width."""
    eigenstrains: Array
    """(cell, load case, 3)."""
    loads: Array
    """(cell, load case, component, mode)."""
    held: tuple[Indices, Indices]
    """Global numbers of the modes whose u, and whose v, is zero."""

    @cached_property
    def condensed(self) -> Condensed:
        return condense(self.space, self.moduli)

    def residual(self, field: Array) -> Array:
        """Loads less internal forces, by cell.

        Going through the strains keeps the digits that the matrix of a very flat cell loses.
        """
        strains = self.space.strains(field, self.space.element.quadrature[0])
        return self.loads - self.space.forces(self.moduli[:, None] @ (strains - self.eigenstrains[..., None]))

    @cached_property
    def initial_residual(self) -> Array:
        return self.residual(np.zeros_like(self.loads)) if self.eigenstrains.any() else self.loads

    @cached_property
    def sweep(self) -> Indices:
        """The shared modes in the order that gives the narrower band: column by column, or row by row."""
        space, corners = self.space, self.space.mesh.corners
        x, y = corners[:, 0, 0], corners[:, :, 1].mean(axis=1)
        # Each cell's column, and its row counted from the top, so that sloping rows stay together.
        column = np.unique(x, return_inverse=True)[1]
        row = np.empty_like(column)
        by_column = np.lexsort((-y, column))
        row[by_column] = np.arange(len(x)) - np.searchsorted(x[by_column], x[by_column])
        # A mode on a cell's left side or top belongs with the cell before.
        places = np.array([np.repeat(each[:, None], space.element.outer, axis=1) for each in (column, row)])
        places[0][:, space.side_modes(LEFT)] -= 1
        places[1][:, space.side_modes(TOP)] -= 1
        numbers, first = np.unique(space.numbers, return_index=True)
        keys = places.reshape(2, -1)[:, first]
        order = numbers[np.lexsort(keys[::-1] if row.max() <= column.max() else keys)]
        return np.asarray(order[order >= 0])


class Factor:
    """The factorised stiffness of a problem's modes up to one order."""

    def __init__(self, problem: Problem, order: int) -> None:
        self.problem = problem
        element, numbers = problem.space.element, problem.space.numbers
        self.modes = np.flatnonzero(element.degrees <= order)
        shared = self.modes[self.modes < element.outer]
        self.outer, inner = 2 * len(shared), 2 * (len(self.modes) - len(shared))

        free = np.zeros((numbers.max() + 2, 2), dtype=bool)  # the last row is that of number −1
        free[numbers[:, shared]] = True
        free[-1] = free[problem.held[0], 0] = free[problem.held[1], 1] = False
        self.size = int(free.sum())
        place = np.full(free.shape, self.size)  # unknowns that are held all go to one spare place
        swept = free[problem.sweep]
        place[problem.sweep] = np.where(swept, np.cumsum(swept).reshape(-1, 2) - 1, self.size)
        self.places = place[numbers[:, shared]].reshape(len(numbers), -1)
        self.unknowns = self.size + inner * len(numbers)

        lowest, highest = (self.places.min(axis=1), np.where(self.places < self.size, self.places, 0).max(axis=1))
        bands = int((highest - lowest).max()) + 1
        if 8 * bands * self.size > limits.MATRIX_BYTES:
            raise SolveError(f"the matrix would take more than {limits.MATRIX_BYTES / 1e9:g} GB, the limit")
        condensed, kept = problem.condensed, (2 * shared[:, None] + np.arange(2)).ravel()
        self.inverse = condensed.inverse[:, :inner, :inner]
        self.coupling = condensed.coupling[:, :inner]
        self.kept = kept
        self.band, failed = lapack.dpbtrf(self._assembled(bands), lower=True, overwrite_ab=True)
        if failed:
            raise SolveError(ILL_CONDITIONED)

    def _assembled(self, bands: int) -> Array:
        """The lower band of the condensed matrix, in LAPACK's storage. Chunks keep the work in the cache."""
        whole = self.problem.condensed.outer
        first, second = np.tril_indices(self.outer)
        picked = self.kept[first] * whole.shape[1] + self.kept[second]
        triangles = self.problem.space.mesh.triangles.any()
        band, step = np.zeros(bands * self.size + 1), max(1, 40_000 // len(picked))
        for start in range(0, len(whole), step):
            chunk = slice(start, start + step)
            matrices = whole[chunk] - self.coupling[chunk].mT @ self.coupling[chunk]
            values = matrices.reshape(len(matrices), -1).take(picked, axis=1)
            one, other = self.places[chunk].take(first, axis=1), self.places[chunk].take(second, axis=1)
            if triangles:  # a triangle's apex is two corners, so both their mutual terms are its own
                values[(one == other) & (first != second)] *= 2
            row, column = np.maximum(one, other), np.minimum(one, other)
            column *= bands - 1
            column += row
            column[row == self.size] = bands * self.size
            np.add.at(band, column.ravel(), values.ravel())
        return band[:-1].reshape(self.size, bands).T

    def _correction(self, residual: Array) -> Array:
        count, cases = residual.shape[:2]
        forces = residual[..., self.modes].transpose(0, 3, 2, 1).reshape(count, -1, cases)
        reduced = self.inverse @ forces[:, self.outer :]
        shared = forces[:, : self.outer] - (self.coupling.mT @ reduced)[:, self.kept]
        solved = np.zeros((self.size + 1, cases))
        for case in range(cases):
            total = np.bincount(self.places.ravel(), shared[..., case].ravel(), minlength=self.size + 1)
            solved[:-1, case] = lapack.dpbtrs(self.band, total[:-1], lower=True)[0]
        outer = np.zeros((count, self.coupling.shape[2], cases))
        outer[:, self.kept] = solved[self.places]
        inner = self.inverse.mT @ (reduced - self.coupling @ outer)
        both = np.concatenate([outer[:, self.kept], inner], axis=1)
        field = np.zeros_like(residual)
        field[..., self.modes] = both.reshape(count, -1, 2, cases).transpose(0, 3, 2, 1)
        return field

    def solve(self, refine: bool = True) -> tuple[Array, bool]:
        """The displacement field, and whether round-off made it need more than one correction."""
        field = self._correction(self.problem.initial_residual)
        if not refine:
            return field, False
        for step in range(_MOST_CORRECTIONS):
            change = self._correction(self.problem.residual(field))
            field += change
            if np.all(np.abs(change).max(axis=(0, 2, 3)) <= _SETTLED * np.abs(field).max(axis=(0, 2, 3))):
                return field, step > 0
        raise SolveError(ILL_CONDITIONED)
