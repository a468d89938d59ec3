"""A multifrontal Cholesky factor, by nested dissection of a grid of cells.

The grid is cut in two again and again. Each part eliminates the unknowns on its own cut in one dense front, and
hands what is left on its surface to the part that it was cut from.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from bondline.curve import Array
from bondline.errors import SolveError
from meshes.mesh import Indices

from .stiffness import ILL_CONDITIONED

_SMALLEST_CUT = 100
"""A part with no more modes than this is not cut, since one small dense front costs less than several."""
Batches = list[tuple[int, Indices]]
"""Some cells, as the numbers of their groups and their places in those."""


class Part(NamedTuple):
    """The modes that a part eliminates. One that is not cut further has its cells; the others have two halves."""

    modes: Indices
    cells: Batches | None


def dissect(grid: Indices, membership: Indices, low: Indices, high: Indices) -> list[Part]:
    """Return the parts, each after its halves.

    `grid` has the place of each cell, and `membership` its group and its place in that group. `low` and `high` are the
    corners of the box around the cells of each mode.
    """
    count, axes = int(grid.max()) + 1, grid.shape[1]
    # The places along all the axes are numbered in one row, so that one number names both a cut and its axis.
    places, low, high = (each + count * np.arange(axes) for each in (grid, low, high))

    def up_to(values: Indices) -> Indices:
        """Count, for every cut, the values that lie before it."""
        return np.bincount(values.ravel(), minlength=axes * count).reshape(axes, count).cumsum(axis=1).ravel()

    def cut(cells: Indices, modes: Indices) -> Iterator[Part]:
        if len(modes) <= _SMALLEST_CUT or len(cells) == 1:
            groups, members = membership[:, cells]
            yield Part(modes, [(group, members[groups == group]) for group in set(groups.tolist())])
            return
        # A good cut has even halves, and few modes on it. Those are the modes that start before it and end after it.
        before, lows, highs = up_to(places[cells]), low[modes], high[modes]
        balance = before * (len(cells) - before)
        last = int(np.argmax(balance / (up_to(lows) - up_to(highs) + 1)))
        axis = last // count
        early = places[cells, axis] <= last
        first, second = highs[:, axis] <= last, lows[:, axis] > last
        yield from cut(cells[early], modes[first])
        yield from cut(cells[~early], modes[second])
        own = ~first & ~second
        yield Part(modes[own][np.lexsort((lows[own] + highs[own]).T)], None)

    return list(cut(np.arange(len(grid)), np.arange(len(low))))


class Front(NamedTuple):
    """Eliminates the unknowns from `start` to `stop`, which couple to the later ones of `surface`."""

    start: int
    stop: int
    surface: Indices
    cells: Batches | None


def fronts(parts: list[Part], stops: Indices, unknowns_of: Callable[[Batches], list[Indices]]) -> list[Front]:
    """Plan the front of each part. `stops` has the number of unknowns up to the end of each part.

    `unknowns_of` gives the unknowns of some cells. In place of a held one it gives the count of all unknowns.
    """
    found: list[Front] = []
    waiting: list[Indices] = []
    for part, (start, stop) in zip(parts, pairwise([0, *stops.tolist()]), strict=True):
        touched = [waiting.pop(), waiting.pop()] if part.cells is None else unknowns_of(part.cells)
        # The surface is every unknown that the part touches, that a later part eliminates, and that is not held.
        is_touched = np.zeros(stops[-1] + 1, dtype=bool)
        is_touched[np.concatenate(touched, axis=None)] = True
        waiting.append(stop + np.flatnonzero(is_touched[stop:-1]))
        found.append(Front(start, stop, waiting[-1], part.cells))
    return found


def storage(plan: list[Front]) -> int:
    """Return the most numbers held at once: the factor, and the matrices that wait beside the largest front."""
    sizes = [(front.stop - front.start, len(front.surface)) for front in plan]
    return sum(own * (own + rest) for own, rest in sizes) + 2 * max((own + rest) ** 2 for own, rest in sizes)


def _extend(blocks: list[Array], places: Indices, update: Array) -> None:
    """Add the lower triangle of a half's matrix to the three blocks of a front: own, coupling and surface.

    `places` has the front's row for each row of `update`. They rise in long runs, and each run is added as a slice.
    """
    if not len(places):
        return
    own = len(blocks[0])
    split = int(places.searchsorted(own))
    early, late = places[:split], places[split:] - own
    breaks = ((places[1:] != places[:-1] + 1) | (places[1:] == own)).nonzero()[0] + 1
    for first, last in pairwise([0, *breaks.tolist(), len(places)]):
        rows, at = update[first:last], places[first]
        if first < split:
            blocks[0][at : at + last - first, early[:last]] += rows[:, :last]
        else:
            run = slice(at - own, at - own + last - first)
            blocks[1][run, early] += rows[:, :split]
            blocks[2][run, late[: last - split]] += rows[:, split:last]


def _assembled(batches: Iterator[tuple[Indices, Array]], local: Indices, own: int, size: int) -> list[Array]:
    """Add the matrices of cells into the three blocks of a front: own, coupling and surface.

    `local` has the front's row for each unknown. The held ones go to a spare last row, which is dropped.
    """
    rows = size + 1
    whole = np.zeros(rows**2)
    for unknowns, matrices in batches:
        places = local[unknowns]
        entries = places[:, :, None] * rows + places[:, None]
        np.add.at(whole, entries.ravel(), matrices.ravel())
    front = whole.reshape(rows, rows).T[:-1, :-1]
    return [block.copy("F") for block in (front[:own, :own], front[own:, :own], front[own:, own:])]


class Panel(NamedTuple):
    """The columns of the factor for some unknowns: their own triangle, and their rows for later ones."""

    own: slice
    later: Indices
    factor: Array
    coupling: Array


class Dissection:
    """The factor K = L·Lᵀ.

    `matrices_of` gives the matrices of some cells, in batches with their unknowns. `progress` hears the share done.
    """

    def __init__(
        self,
        plan: list[Front],
        matrices_of: Callable[[Batches], Iterator[tuple[Indices, Array]]],
        progress: Callable[[float], object],
    ) -> None:
        self.panels: list[Panel] = []
        work = np.cumsum([(1 + stop - start) * (stop - start + len(surface)) ** 2 for start, stop, surface, _ in plan])
        local = np.empty(plan[-1].stop + 1, dtype=np.intp)
        waiting: list[tuple[Indices, Array]] = []
        for (start, stop, surface, cells), done in zip(plan, work / work[-1], strict=True):
            own, size = stop - start, stop - start + len(surface)
            local[start:stop] = np.arange(own)
            local[surface] = np.arange(own, size)
            local[-1] = size
            if cells is None:
                shapes = (own, own), (size - own, own), (size - own, size - own)
                blocks = [np.zeros(shape, order="F") for shape in shapes]
                for _ in range(2):
                    unknowns, update = waiting.pop()
                    _extend(blocks, local[unknowns], update)
            else:
                blocks = _assembled(matrices_of(cells), local, own, size)
            factor, coupling, rest = blocks
            if own:
                if lapack.dpotrf(factor, lower=True, overwrite_a=True, clean=False)[1]:
                    raise SolveError(ILL_CONDITIONED)
                if len(surface):
                    blas.dtrsm(1.0, factor, coupling, side=1, lower=True, trans_a=True, overwrite_b=True)
                    blas.dsyrk(-1.0, coupling, 1.0, rest, lower=True, overwrite_c=True)
                self.panels.append(Panel(slice(start, stop), surface, factor, coupling))
            waiting.append((surface, rest))
            progress(done)

    def solve(self, forces: Array) -> Array:
        """Return K⁻¹·forces, of shape (unknown, load case). It goes forward through L, then back through Lᵀ."""
        x = forces.copy()
        # BLAS reads columns, so it sees our rows transposed, and divides from the right.
        for own, later, factor, coupling in self.panels:
            x[own] = solved = blas.dtrsm(1.0, factor, x[own].T, side=1, lower=True, trans_a=True).T
            x[later] -= coupling @ solved
        for own, later, factor, coupling in reversed(self.panels):
            x[own] = blas.dtrsm(1.0, factor, (x[own] - coupling.T @ x[later]).T, side=1, lower=True).T
        return x
