"""Element stiffness matrices, and the elimination of their interior unknowns.

Cells of the same orders are worked on together. A cell's unknowns run mode by mode, and by component within each.
"""

import math
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import blas, lapack

from bondline.curve import Array
from bondline.errors import SolveError
from meshes.mesh import Indices

from .body import Body
from .elements import Element
from .space import PAIRS, VOIGT, Space

ILL_CONDITIONED = "the stiffnesses of this case are too far apart for double precision; check its moduli and sizes"
_CHUNK_BYTES = 4_000_000
"""Matrices are formed this many bytes at a time, so that the temporary arrays stay small."""


class Modes(NamedTuple):
    """A cell's shared and interior modes. Those that it has one order lower come first, so one factor serves both."""

    outer: Indices
    inner: Indices
    lower: tuple[int, int]
    """How many of the outer and of the inner ones the lower order has."""

    def within(self, drop: int) -> tuple[Indices, Indices]:
        """Return the outer and the inner modes at the full order, or with `drop` = 1 at the lower one."""
        if not drop:
            return self.outer, self.inner
        outer_count, inner_count = self.lower
        return self.outer[:outer_count], self.inner[:inner_count]


@cache
def has_modes(element: Element, orders: tuple[int, ...], drop: int) -> NDArray[np.bool_]:
    """Mark the modes that a cell has, at its orders or `drop` lower. A linear direction stays so."""
    return np.asarray((element.degrees <= np.maximum(np.subtract(orders, drop), 1)).all(axis=1))


@cache
def modes_of(element: Element, orders: tuple[int, ...]) -> Modes:
    """Return the modes of a cell that has these orders, one for each direction."""
    interior = element.degrees.min(axis=1) > 1
    lower = has_modes(element, orders, 1)
    highest = has_modes(element, orders, 0) & ~lower
    lower_outer, lower_inner = np.flatnonzero(lower & ~interior), np.flatnonzero(lower & interior)
    outer = np.concatenate([lower_outer, np.flatnonzero(highest & ~interior)])
    inner = np.concatenate([lower_inner, np.flatnonzero(highest & interior)])
    return Modes(outer, inner, (len(lower_outer), len(lower_inner)))


def _blocks_of(modes: Modes) -> list[tuple[Indices, Indices]]:
    """Return the rows and the columns of the three blocks of a cell's matrix: Koo, Kii and Kio."""
    return [(modes.outer, modes.outer), (modes.inner, modes.inner), (modes.inner, modes.outer)]


@lru_cache(maxsize=64)
def _products(element: Element, orders: tuple[int, ...]) -> list[Array]:
    """Return each block's products of gradients, in a row for two directions and a column for two modes."""
    whole, blocks = element.gradient_products, _blocks_of(modes_of(element, orders))
    return [whole[:, :, rows[:, None], columns].reshape(element.dimension**2, -1) for rows, columns in blocks]


def _of_boxes(body: Body, cells: Indices, orders: tuple[int, ...], blocks: list[Array], place: Indices) -> None:
    """Write the stiffness of rectangles or boxes into `blocks`, at `place`.

    Between component i of mode m and component j of mode n it is Σ C[i,a,j,b]·V/(h[a]·h[b])·∫ ∂a(m)·∂b(n), summed over
    the directions a and b. V is the cell's volume and h its size. The integral is over the unit cell, so all share it.
    """
    h, size = body.space.sizes[cells], body.space.dimension
    C = body.moduli[cells][:, VOIGT[size][:, :, None, None], VOIGT[size]]
    scale = (h.prod(axis=1) * body.widths[cells])[:, None, None] / (h[:, :, None] * h[:, None])
    weights = np.einsum("ciajb,cab->ijcab", C, scale).reshape(size, size, len(cells), -1)
    for block, products in zip(blocks, _products(body.space.element, orders), strict=True):
        shape = len(cells), block.shape[1] // size, block.shape[2] // size
        for i, j in np.ndindex(size, size):
            block[place, i::size, j::size] = (weights[i, j] @ products).reshape(shape)


def _by_quadrature(body: Body, cells: Indices, modes: Modes, blocks: list[Array], place: Indices) -> None:
    """Write the stiffness ∫ BᵀC·B of sloping or graded cells into `blocks`, at `place`."""
    space, size = body.space, body.space.dimension
    points, weights = space.element.quadrature
    local = space.element.shapes(points)[1:, np.concatenate([modes.outer, modes.inner])]
    by = space.chained([table[None, None] for table in local], points, cells)
    B = np.zeros((len(cells), local.shape[1] * size, len(PAIRS[size]), len(weights)))
    for component, (a, b) in enumerate(PAIRS[size]):
        B[:, a::size, component], B[:, b::size, component] = by[b][:, 0], by[a][:, 0]
    volumes = weights * math.prod(space.metric(points, cells)[0]) * body.widths[cells, None]
    stress = body.stresses(B, points, cells) * volumes[:, None, None]
    flat = len(cells), B.shape[1], -1
    matrices = B.reshape(flat) @ stress.reshape(flat).mT
    split = size * len(modes.outer)
    outer, inner, coupling = blocks
    outer[place] = matrices[:, :split, :split]
    inner[place] = matrices[:, split:, split:]
    coupling[place] = matrices[:, split:, :split]


@cache
def _unknowns_on(element: Element, orders: tuple[int, ...], modes: tuple[tuple[int, ...], ...]) -> Indices:
    """Return where rows of modes lie among a cell's shared unknowns, if it has them. Each component gets its rows."""
    outer = modes_of(element, orders).outer
    place = np.full(len(element.degrees), -1)
    place[outer] = np.arange(len(outer))
    rows = place[np.array(modes)][:, : orders[1] + 1]
    return np.concatenate([rows[rows[:, 0] >= 0] * element.dimension + k for k in range(element.dimension)])


def _tie(space: Space, cells: Indices, orders: tuple[int, ...], outer: Array, coupling: Array) -> None:
    """Where a cell's side is only a part of an edge, turn its matrix to that edge's modes: K becomes RᵀK·R."""
    for tie in space.ties:
        tied = np.bincount(tie.cells, minlength=len(space.sides))
        members = np.flatnonzero(tied[cells])
        if not len(members):
            continue
        unknowns = _unknowns_on(space.element, orders, tuple(map(tuple, tie.modes.tolist())))
        rows = members[:, None, None], unknowns
        count = orders[1] + 1
        R = tie.restrictions[tie.cells.searchsorted(cells[members]), :count, :count]
        for block in (outer.mT, outer, coupling.mT):
            block[rows] = R.mT[:, None] @ block[rows]


@dataclass(frozen=True, eq=False)
class Condensed:
    """The matrices of some cells, with their interiors eliminated. Kii = L·Lᵀ is the interior block of a cell."""

    outer: Array
    """Koo less Kioᵀ·Kii⁻¹·Kio."""
    inverse: Array
    """L⁻¹."""
    coupling: Array
    """L⁻¹·Kio."""


def condense(body: Body, cells: Indices, orders: tuple[int, ...]) -> Condensed:
    """Form the matrices of cells of the same orders, and factorise each interior in place."""
    space, modes = body.space, modes_of(body.space.element, orders)
    size = space.dimension
    blocks = [np.empty((len(cells), size * len(rows), size * len(columns))) for rows, columns in _blocks_of(modes)]
    uneven = body.uneven[cells]
    unknowns = size * (len(modes.outer) + len(modes.inner))
    step = max(1, _CHUNK_BYTES // (8 * unknowns**2))
    for start in range(0, len(cells), step):
        chunk = np.arange(start, min(start + step, len(cells)))
        boxes, others = chunk[~uneven[chunk]], chunk[uneven[chunk]]
        if len(boxes):
            _of_boxes(body, cells[boxes], orders, blocks, boxes)
        if len(others):
            _by_quadrature(body, cells[others], modes, blocks, others)
    outer, inner, coupling = blocks
    _tie(space, cells, orders, outer, coupling)
    if inner.size:
        _eliminate_interiors(outer, inner, coupling)
    return Condensed(outer, inner, coupling)


def _eliminate_interiors(outer: Array, inner: Array, coupling: Array) -> None:
    """In place, turn each cell's Koo, Kii and Kio into the three arrays of `Condensed`."""
    for rest, block, side in zip(outer, inner, coupling, strict=True):
        # LAPACK reads columns, so its upper triangle of the transpose is our lower one.
        if lapack.dpotrf(block.T, overwrite_a=True)[1]:
            raise SolveError(ILL_CONDITIONED)
        lapack.dtrtri(block.T, overwrite_c=True)
        blas.dtrmm(1.0, block.T, side.T, side=1, overwrite_b=True)
        blas.dgemm(-1.0, side.T, side.T, 1.0, rest.T, trans_b=True, overwrite_c=True)
