"""The elastic body, condensed onto the jumps of the plane at mid-adhesive.

A jump needs no second set of unknowns. The cells under the plane see each of its modes moved by the jump, and the
body answers as it would to the forces that this causes. So every field is the bonded solution plus a response of the
bonded body, and a plate that has come loose never floats.

The jumps and the forces across the plane belong to the Gauss-Lobatto points of each cell. A jump is the beam's
displacement less the plate's, and a force is the one on the plate.
"""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray
from scipy import sparse
from scipy.linalg import blas

from bondline import Case
from bondline.curve import Array
from fem.beam.model import Field, Model
from fem.core.dissection import Panel
from fem.core.factor import Factor
from meshes.mesh import BOTTOM, Indices

_OFF_THE_PLANE = -1
"""The node of a mode that does not lie on the plane."""


@cache
def lobatto(order: int) -> tuple[Array, Array]:
    """Return the order + 1 Gauss-Lobatto points on [0, 1], and their weights."""
    polynomial = legendre.Legendre.basis(order)
    points = np.concatenate([[-1], np.sort(polynomial.deriv().roots().real), [1]])
    return (points + 1) / 2, 1 / (order * (order + 1) * polynomial(points) ** 2)


class Plane:
    """The nodes of the bond, from left to right, and how the body ties their forces (N) to their jumps (mm)."""

    x: Array
    """Of shape (node,). Two nodes have the same x where a notch parts the adhesive."""
    areas: Array
    """The bonded area that each node stands for (mm²)."""
    cells: Indices
    """The nodes of each cell along the plane, of shape (cell, order + 1)."""
    cell_lengths: Array
    """The length of a cell that each node is in."""
    is_free: NDArray[np.bool_]
    """Of shape (node, 2). Where the plane meets a face held along the span, it neither slips nor carries shear."""
    is_under: NDArray[np.bool_]
    """Whether each cell of the mesh lies under the plane, on the plate's side."""
    stiffness: Array
    """The forces fall by this matrix times the jumps. Slip and opening of each node lie side by side."""
    bonded: Field
    """The solution without any jump."""

    def __init__(self, case: Case, model: Model) -> None:
        self.problem = model.problem
        self.factor = Factor(self.problem, self.problem.space.element.order)
        coefficients, _ = self.factor.solve()
        self.bonded = model.field(coefficients)
        self._lay_nodes(case)
        self.stiffness = self._condensed()

    def _lay_nodes(self, case: Case) -> None:
        space = self.problem.space
        mesh, element = space.mesh, space.element
        above = mesh.boundaries["mid_adhesive"].cells
        points, weights = lobatto(element.order)

        # Each mode of the plane has the place of a node: the corners come first and last, and the edge's in between.
        in_order = [0, *range(2, element.order + 1), 1]
        modes = space.numbers[above[:, None], element.side_modes(BOTTOM)[in_order]]
        is_new = np.ones(modes.shape, dtype=bool)
        is_new[1:, 0] = modes[1:, 0] != modes[:-1, -1]  # Neighbours share a corner, unless a gap or a notch parts them.
        self.cells = np.cumsum(is_new).reshape(modes.shape) - 1
        self.is_free = np.column_stack([~np.isin(modes[is_new], held) for held in self.problem.held])

        left, right = mesh.corners[above, :2, 0].T[..., None]
        self.x = (left * (1 - points) + right * points)[is_new]
        self.areas = np.zeros_like(self.x)
        np.add.at(self.areas, self.cells, case.plate.width * (right - left) * weights)
        self.cell_lengths = np.broadcast_to(right - left, is_new.shape)[is_new]

        # This matrix turns the values at the nodes into the coefficients of the modes.
        to_modes = np.zeros((len(self.x), len(self.x)))
        to_modes[self.cells[:, :, None], self.cells[:, None]] = np.linalg.inv(element.along_edge(points)[:, in_order])
        self._to_modes = sparse.csr_array(np.where(np.abs(to_modes) > 1e-12, to_modes, 0))

        # The cells under the plane are moved by the jump. `_nodes` has the node of each of their modes.
        node_of_mode = np.full(space.numbers.max() + 2, _OFF_THE_PLANE)
        node_of_mode[modes] = self.cells
        self.is_under = mesh.corners[:, :, 1].max(axis=1) <= -case.adhesive.thickness / 2
        self._nodes = np.where(self.is_under[:, None], node_of_mode[space.numbers], _OFF_THE_PLANE)

    def _condensed(self) -> Array:
        """Return Kjj − Kujᵀ·Kuu⁻¹·Kuj, where u are the body's unknowns and j the jumps."""
        jumps, unknowns = 2 * len(self.x), self.factor.size
        # The held unknowns go to one spare row, and the modes off the plane to two spare columns.
        Kuj, Kjj = sparse.csc_array((unknowns + 1, jumps + 2)), sparse.csc_array((jumps + 2, jumps + 2))
        for group, condensed, rows in zip(self.problem.groups, self.problem.condensed, self.factor.places, strict=True):
            nodes = self._nodes[group.cells][:, group.modes.outer]
            touches = (nodes != _OFF_THE_PLANE).any(axis=1)
            nodes = np.where(nodes == _OFF_THE_PLANE, len(self.x), nodes)[touches]
            columns = (2 * nodes[:, :, None] + [0, 1]).reshape(len(nodes), -1)
            Kuj += _assembled(condensed.outer[touches], rows[touches], columns, Kuj.shape)
            Kjj += _assembled(condensed.outer[touches], columns, columns, Kjj.shape)

        to_modes = sparse.kron(self._to_modes, np.eye(2), format="csc")
        stiffness = (to_modes.T @ Kjj[:jumps, :jumps] @ to_modes).toarray()
        stiffness -= _relieved(self.factor.shared.panels, sparse.csr_array(Kuj[:unknowns, :jumps] @ to_modes))
        fixed = np.flatnonzero(~self.is_free)
        stiffness[fixed] = 0
        stiffness[:, fixed] = 0
        return np.asarray(stiffness)

    def forces(self, residual: Array) -> Array:
        """Return the forces across the plane that balance a residual of the cells: shape (load case, node, 2)."""
        residual = residual.copy()
        self.problem.space.apply_ties(residual, to_forces=True)
        cells, modes = np.nonzero(self._nodes != _OFF_THE_PLANE)
        on_modes = np.zeros((len(self.x), *residual.shape[1:3]))
        np.add.at(on_modes, self._nodes[cells, modes], -residual[cells, :, :, modes])
        on_nodes = (self._to_modes.T @ on_modes.reshape(len(self.x), -1)).reshape(on_modes.shape)
        return np.asarray(on_nodes.swapaxes(0, 1) * self.is_free)

    def field(self, factors: Array, jump: Array) -> Field:
        """Return the field under the load cases times `factors`, with a jump of shape (node, 2)."""
        by_mode = np.vstack([-self._to_modes @ jump, [0, 0]])  # The last row serves the modes off the plane.
        moved = by_mode[self._nodes].mT[:, None].copy()
        self.problem.space.apply_ties(moved, to_forces=False)
        moved -= self.factor.response(self.problem.internal_forces(moved))
        bonded = self.bonded.combined(factors)
        return replace(bonded, coefficients=bonded.coefficients + moved)


def _assembled(matrices: Array, rows: Indices, columns: Indices, shape: tuple[int, ...]) -> sparse.csc_array:
    rows, columns = np.broadcast_arrays(rows[:, :, None], columns[:, None])
    return sparse.csc_array((matrices.ravel(), (rows.ravel(), columns.ravel())), shape=shape)


class _Block(NamedTuple):
    """Some rows of a matrix, which are zero but in a run of columns."""

    rows: Indices
    first_column: int
    values: Array

    @property
    def end_column(self) -> int:
        return self.first_column + int(self.values.shape[1])


def _rows_of(B: sparse.csr_array, rows: slice) -> _Block | None:
    """Return some rows of a sparse matrix, or None if they are zero."""
    pointers = B.indptr[rows.start : rows.stop + 1]
    entries = slice(pointers[0], pointers[-1])
    columns = B.indices[entries]
    if not len(columns):
        return None
    values = np.zeros((rows.stop - rows.start, np.ptp(columns) + 1))
    values[np.repeat(np.arange(len(values)), np.diff(pointers)), columns - columns.min()] = B.data[entries]
    return _Block(np.arange(rows.start, rows.stop), int(columns.min()), values)


def _relieved(panels: list[Panel], B: sparse.csr_array) -> Array:
    """Return Bᵀ·K⁻¹·B = YᵀY, where L·Y = B for the Cholesky factor L of K.

    Each panel of L gives its own rows of Y. They are zero but in the columns of the jumps within the panel's part of
    the body, which lie side by side. So the work and the memory are a small share of those of a solve for all of B.
    """
    total = np.zeros((B.shape[1], B.shape[1]))
    waiting: list[_Block] = []  # What the panels so far have left for later rows.
    for own, later, triangle, coupling in panels:
        blocks = [block for block in waiting if block.rows[0] < own.stop]
        waiting = [block for block in waiting if block.rows[0] >= own.stop]
        direct = _rows_of(B, own)
        if direct:
            blocks.append(direct)
        if not blocks:
            continue

        rows = np.concatenate([np.arange(own.start, own.stop), later])
        first = min(block.first_column for block in blocks)
        end = max(block.end_column for block in blocks)
        front = np.zeros((len(rows), end - first))
        for block in blocks:
            front[rows.searchsorted(block.rows), block.first_column - first : block.end_column - first] += block.values

        Y = blas.dtrsm(1.0, triangle, front[: len(triangle)], lower=True)
        total[first:end, first:end] += Y.T @ Y
        if len(later):
            waiting.append(_Block(later, first, front[len(triangle) :] - coupling @ Y))
    return total
