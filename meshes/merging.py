"""Merging thin rows where the columns have grown long.

The thin rows that a plate end needs would run through the whole beam. In each column, those that are thin beside its
length become one cell. A neighbour that keeps them has sides that are parts of that cell's, and is tied to it.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bondline import Case, Graded
from bondline.curve import Array

from .levels import profile_kinks
from .mesh import LEFT, RIGHT, SIDE_CORNERS, Boundary, Indices, Merging, Mesh, Ties

_TALLEST = 0.7


def _heights(lines: Array, kept: Sequence[float]) -> Array:
    """For each line, the height of the row that forms when it goes, if the thinnest rows always merge first."""
    heights, left = np.full(len(lines), np.inf), list(range(len(lines)))
    levels, fixed = lines.tolist(), set(kept)
    while spans := [
        (levels[c] - levels[a], b) for a, b, c in zip(left, left[1:], left[2:], strict=False) if levels[b] not in fixed
    ]:
        height, line = min(spans)
        heights[line] = height
        left.remove(line)
    return heights


def _ties(fine: Mesh, cells: Indices, gone: Indices) -> Ties:
    """`gone` has the points that are no longer a corner on one side of their vertical line, or on both."""
    hanging = np.zeros(len(fine.points), dtype=bool)
    hanging[gone] = True
    edges = fine.cells[:, [SIDE_CORNERS[LEFT], SIDE_CORNERS[RIGHT]]].reshape(-1, 2)
    edges = edges[edges[:, 0] != edges[:, 1]]
    steps = np.tile(np.arange(len(hanging)), (2, 1))
    steps[0, edges[:, 1]], steps[1, edges[:, 0]] = edges.T
    sides = cells[:, [SIDE_CORNERS[LEFT], SIDE_CORNERS[RIGHT]]]
    low, high = sides[..., 0], sides[..., 1]
    tied, which = np.nonzero(hanging[low] | (hanging[steps[1, low]] & (low != high)))
    ends = own = sides[tied, which]
    while (moving := hanging[ends]).any():
        ends = np.where(moving, steps[[0, 1], ends], ends)
    y = fine.points[ends, 1]
    return Ties(tied, np.array([LEFT, RIGHT])[which], ends, (fine.points[own, 1] - y[:, :1]) / np.diff(y))


def merged(fine: Mesh, kept: Sequence[float], tallest: Array, sharp: Array) -> Mesh:
    """Merge rectangles of one region. The levels `kept` stay lines.

    A merged cell is at most `tallest`, by region, times its length, or times its distance from the beam's faces and
    from the `sharp` points.
    """
    order = np.lexsort((-fine.grid[:, 1], fine.grid[:, 0]))
    lower, upper = order[:-1], order[1:]
    lines, corners = np.unique(fine.corners[~fine.skew, :, 1]), fine.corners[lower]
    heights = _heights(lines, kept)[np.minimum(lines.searchsorted(corners[:, 3, 1]), len(lines) - 1)]
    joined = (fine.cells[lower, 3] == fine.cells[upper, 0]) & (fine.cell_regions[lower] == fine.cell_regions[upper])
    joined &= ~fine.skew[lower] & ~fine.skew[upper]
    left, right, y = corners[:, 0, 0], corners[:, 1, 0], corners[:, 3, 1]
    clear = np.minimum(y, lines[-1] - y)
    for at, level in sharp:
        clear = np.minimum(clear, np.hypot(at - np.clip(at, left, right), y - level))
    joined &= heights <= tallest[fine.cell_regions[lower]] * np.maximum(right - left, clear)
    first, last = order[np.append(True, ~joined)], order[np.append(~joined, True)]
    parents = np.empty_like(order)
    parents[order] = np.cumsum(np.append(0, ~joined))
    cells = np.hstack([fine.cells[first, :2], fine.cells[last, 2:]])
    boundaries = {
        name: Boundary(parents[each][np.diff(parents[each], prepend=-1) != 0], side)
        for name, (each, side) in fine.boundaries.items()
    }
    merging = Merging(fine, parents, _ties(fine, cells, fine.cells[lower[joined], 2:]))
    return replace(fine, cells=cells, cell_regions=fine.cell_regions[first], boundaries=boundaries, merging=merging)


def thinned(case: Case, fine: Mesh) -> Mesh:
    """Merge the rows of a case's mesh. The paths, a profile's kinks, the tips and the level held on bearings stay."""
    solids = {"adhesive": case.adhesive_constants, "plate": case.plate.material.constants()}
    laws = [solids.get(region.part) or case.layers[region.layer].constants for region in fine.regions]
    # Stiff fibres make a ply act as if it were that much thicker, and a grading needs its own rows.
    tallest = _TALLEST / np.sqrt([max(law.E1 / (3 * law.G12), 1) for law in laws])
    if isinstance(case.plate.material, Graded):
        tallest[[region.part == "plate" for region in fine.regions]] = 0
    ta = case.adhesive.thickness
    kept = [-ta, -ta / 2, 0.0, *(layer.top for layer in case.layers), *profile_kinks(case)]
    kept += [slit.depth for slit in fine.notches]
    if case.beam.bearings:
        kept.append(fine.points[fine.nearest(-case.plate_start, case.beam.section.depth / 2), 1])
    zones = case.beam.damage_zones
    sharp = [(at - case.plate_start, case.upright(zone.height)) for zone in zones for at in (zone.start, zone.end)]
    return merged(fine, kept, tallest, np.array([*sharp, *fine.notches]))
