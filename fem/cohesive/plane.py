"""The elastic body, condensed onto the jumps of the plane at mid-adhesive.

A jump needs no second set of unknowns. The cells under the plane see each of its modes moved by the jump, and the
body answers as it would to the forces that this causes. So every field is the bonded solution plus a response of the
bonded body, and a plate that has come loose never floats.

The jumps and the forces across the plane belong to the Gauss-Lobatto points of each cell. A jump is the beam's
displacement less the plate's, and a force is the one on the plate.
"""

from dataclasses import replace

import numpy as np
from numpy.polynomial import legendre
from scipy import sparse
from scipy.linalg import blas

from bondline import Case
from bondline.curve import Array
from fem.beam.model import Field, Model
from fem.core.dissection import Panel
from fem.core.factor import Factor
from meshes.mesh import BOTTOM, Indices


def lobatto(order: int) -> tuple[Array, Array]:
    """The order + 1 Gauss-Lobatto points on [0, 1], and their weights."""
    polynomial = legendre.Legendre.basis(order)
    points = np.concatenate([[-1], np.sort(polynomial.deriv().roots().real), [1]])
    return (points + 1) / 2, 1 / (order * (order + 1) * polynomial(points) ** 2)


class Plane:
    """The nodes of the bond, from left to right, and how the body ties their forces (N) to their jumps (mm)."""

    x: Array
    """(node,)."""
    areas: Array
    """The bonded area that each node stands for (mm²)."""
    cells: Indices
    """The nodes of each cell along the plane, of shape (cell, order + 1)."""
    cell_lengths: Array
    """The length of a cell that each node is in."""
    stiffness: Array
    """The forces fall by this matrix times the jumps. Slip and opening of each node lie side by side."""
    bonded: Field
    """The solution without any jump."""

    def __init__(self, case: Case, model: Model) -> None:
        self.problem, space = model.problem, model.problem.space
        self.factor = Factor(self.problem, space.element.order)
        self.bonded = model.field(self.factor.solve()[0])
        self._lay_nodes(case)
        self.stiffness = self._condensed()

    def _lay_nodes(self, case: Case) -> None:
        space = self.problem.space
        mesh, element = space.mesh, space.element
        above, (points, weights) = mesh.boundaries["mid_adhesive"].cells, lobatto(element.order)
        # A mode of the plane has the place of a node: the corners come first and last, and the edge's between them.
        in_order = [0, *range(2, element.order + 1), 1]
        numbers = space.numbers[above[:, None], element.side_modes(BOTTOM)[in_order]]
        is_new = np.ones(numbers.shape, dtype=bool)
        is_new[1:, 0] = numbers[1:, 0] != numbers[:-1, -1]
        self.cells = np.cumsum(is_new).reshape(numbers.shape) - 1
        left, right = mesh.corners[above, :2, 0].T[..., None]
        self.x = (left * (1 - points) + right * points)[is_new]
        self.areas = np.zeros_like(self.x)
        np.add.at(self.areas, self.cells, case.plate.width * (right - left) * weights)
        self.cell_lengths = np.broadcast_to(right - left, is_new.shape)[is_new]

        to_modes = np.zeros((len(self.x), len(self.x)))
        to_modes[self.cells[:, :, None], self.cells[:, None]] = np.linalg.inv(element.along_edge(points)[:, in_order])
        self._to_modes = sparse.csr_array(np.where(np.abs(to_modes) > 1e-12, to_modes, 0))
        places = np.full(space.numbers.max() + 2, -1)
        places[numbers] = self.cells
        self.is_under = mesh.corners[:, :, 1].max(axis=1) <= -case.adhesive.thickness / 2
        self._places = np.where(self.is_under[:, None], places[space.numbers], -1)
        # Where the plane meets a face that is held along the span, it neither slips nor carries shear.
        self._is_free = np.column_stack([~np.isin(numbers[is_new], held) for held in self.problem.held])

    def _condensed(self) -> Array:
        """Kjj − Kujᵀ·Kuu⁻¹·Kuj, where u are the body's unknowns and j the jumps."""
        size, spare = 2 * len(self.x), self.factor.size
        on_body, on_plane = sparse.csc_array((spare + 1, size + 2)), sparse.csc_array((size + 2, size + 2))
        for group, condensed, unknowns in zip(
            self.problem.groups, self.problem.condensed, self.factor.places, strict=True
        ):
            places = self._places[group.cells][:, group.modes.outer]
            touching = (places >= 0).any(axis=1)
            jumps = (2 * places[touching, :, None] + [0, 1]).reshape(np.count_nonzero(touching), -1) % (size + 2)
            on_body += _assembled(condensed.outer[touching], unknowns[touching], jumps, on_body.shape)
            on_plane += _assembled(condensed.outer[touching], jumps, jumps, on_plane.shape)
        to_modes = sparse.kron(self._to_modes, np.eye(2), format="csc")
        stiffness = (to_modes.T @ on_plane[:size, :size] @ to_modes).toarray()
        stiffness -= _relieved(self.factor.shared.panels, sparse.csr_array(on_body[:spare, :size] @ to_modes))
        return np.asarray((stiffness + stiffness.T) / 2 * np.outer(self._is_free, self._is_free))

    def forces(self, residual: Array) -> Array:
        """The forces across the plane that balance a residual of the cells: shape (load case, node, 2)."""
        self.problem.space.apply_ties(residual := residual.copy(), to_forces=True)
        cells, modes = np.nonzero(self._places >= 0)
        on_modes = np.zeros((len(self.x), *residual.shape[1:3]))
        np.add.at(on_modes, self._places[cells, modes], -residual[cells, :, :, modes])
        on_nodes = (self._to_modes.T @ on_modes.reshape(len(self.x), -1)).reshape(on_modes.shape)
        return np.asarray(on_nodes.swapaxes(0, 1) * self._is_free)

    def field(self, factors: Array, jump: Array) -> Field:
        """The field under the load cases times `factors`, with a jump of shape (node, 2)."""
        moved = np.vstack([-self._to_modes @ jump, [0, 0]])[self._places].mT[:, None].copy()
        self.problem.space.apply_ties(moved, to_forces=False)
        moved -= self.factor.response(self.problem.internal_forces(moved))
        bonded = self.bonded.combined(factors)
        return replace(bonded, coefficients=bonded.coefficients + moved)


def _assembled(matrices: Array, rows: Indices, columns: Indices, shape: tuple[int, ...]) -> sparse.csc_array:
    rows, columns = np.broadcast_arrays(rows[:, :, None], columns[:, None])
    return sparse.csc_array((matrices.ravel(), (rows.ravel(), columns.ravel())), shape=shape)


def _relieved(panels: list[Panel], B: sparse.csr_array) -> Array:
    """Bᵀ·K⁻¹·B = YᵀY, where L·Y = B for the Cholesky factor L of K.

    Each panel of L gives its own rows of Y. They are zero but in the columns of the jumps within the panel's part of
    the body, which lie side by side. So the work and the memory are a small share of those of a solve for all of B.
    """
    total = np.zeros((B.shape[1], B.shape[1]))
    waiting: list[tuple[Indices, int, Array]] = []  # what is left for later rows, from a first column on
    for own, later, triangle, coupling in panels:
        rows, direct = np.concatenate([np.arange(own.start, own.stop), later]), B[own]
        parts = [part for part in waiting if part[0][0] < own.stop]
        waiting = [part for part in waiting if part[0][0] >= own.stop]
        if direct.nnz:
            first = direct.indices.min()
            parts.append((rows[: len(triangle)], first, direct[:, first : direct.indices.max() + 1].toarray()))
        if not parts:
            continue
        low, high = min(first for _, first, _ in parts), max(first + block.shape[1] for _, first, block in parts)
        front = np.zeros((len(rows), high - low))
        for unknowns, first, block in parts:
            front[rows.searchsorted(unknowns), first - low : first - low + block.shape[1]] += block
        Y = blas.dtrsm(1.0, triangle, front[: len(triangle)], lower=True)
        total[low:high, low:high] += Y.T @ Y
        if len(later):
            waiting.append((later, low, front[len(triangle) :] - coupling @ Y))
    return total
