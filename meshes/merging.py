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

# A merged cell is at most this share of its length tall, or of its distance from anything sharp.
_TALLEST = 0.7


def _heights(lines: Array, kept: Sequence[float]) -> Array:
    """Return for each line the height of the row that forms when it goes, if the thinnest rows always merge first.

    All columns follow this one order, so the lines of a coarser column are always among those of a finer one.
    """
    heights, remaining = np.full(len(lines), np.inf), list(range(len(lines)))
    levels, fixed = lines.tolist(), set(kept)
    while True:
        triples = zip(remaining, remaining[1:], remaining[2:], strict=False)
        choices = [(levels[above] - levels[below], line) for below, line, above in triples if levels[line] not in fixed]
        if not choices:
            return heights
        height, line = min(choices)
        heights[line] = height
        remaining.remove(line)


def _ties(fine: Mesh, cells: Indices, gone: Indices) -> Ties:
    """Return the tied sides. `gone` has the points that are no longer a corner on one side of their vertical line."""
    vertical = [SIDE_CORNERS[LEFT], SIDE_CORNERS[RIGHT]]
    hanging = np.zeros(len(fine.points), dtype=bool)
    hanging[gone] = True

    # Each point has a neighbour below and one above it on its vertical line, or else stands for that neighbour itself.
    edges = fine.cells[:, vertical].reshape(-1, 2)
    lower, upper = edges[edges[:, 0] != edges[:, 1]].T
    below, above = np.arange(len(hanging)), np.arange(len(hanging))
    below[upper], above[lower] = lower, upper

    # A side is tied if it starts at a hanging point, or passes one.
    sides = cells[:, vertical]
    low, high = sides[..., 0], sides[..., 1]
    tied, which = np.nonzero(hanging[low] | (hanging[above[low]] & (low != high)))
    own = sides[tied, which]

    # Its edge runs on, down and up, to the first points that do not hang.
    ends = own
    while hanging[ends].any():
        outward = np.column_stack([below[ends[:, 0]], above[ends[:, 1]]])
        ends = np.where(hanging[ends], outward, ends)
    y = fine.points[ends, 1]
    shares = (fine.points[own, 1] - y[:, :1]) / np.diff(y)
    return Ties(tied, np.array([LEFT, RIGHT])[which], ends, shares)


def merged(fine: Mesh, kept: Sequence[float], tallest: Array, sharp: Array) -> Mesh:
    """Merge rectangles of one region. The levels `kept` stay lines.

    A merged cell is at most `tallest`, by region, times its length, or times its distance from the beam's faces and
    from the `sharp` points.
    """
    # The cells run column by column, from the bottom up. Each is paired with the next.
    order = np.lexsort((-fine.grid[:, 1], fine.grid[:, 0]))
    lower, upper = order[:-1], order[1:]
    corners = fine.corners[lower]
    left, right, y = corners[:, 0, 0], corners[:, 1, 0], corners[:, 3, 1]

    lines = np.unique(fine.corners[~fine.skew, :, 1])
    heights = _heights(lines, kept)[np.minimum(lines.searchsorted(y), len(lines) - 1)]
    clear = np.minimum(y, lines[-1] - y)
    for at, level in sharp:
        clear = np.minimum(clear, np.hypot(at - np.clip(at, left, right), y - level))

    touch = fine.cells[lower, 3] == fine.cells[upper, 0]
    alike = (fine.cell_regions[lower] == fine.cell_regions[upper]) & ~fine.skew[lower] & ~fine.skew[upper]
    thin = heights <= tallest[fine.cell_regions[lower]] * np.maximum(right - left, clear)
    joined = touch & alike & thin

    # A merged cell has the bottom of the first cell of its run, and the top of the last.
    first, last = order[np.append(True, ~joined)], order[np.append(~joined, True)]
    cells = np.hstack([fine.cells[first, :2], fine.cells[last, 2:]])
    parents = np.empty_like(order)
    parents[order] = np.cumsum(np.append(0, ~joined))
    boundaries = {}
    for name, (along, side) in fine.boundaries.items():
        is_new = np.diff(parents[along], prepend=-1) != 0
        boundaries[name] = Boundary(parents[along][is_new], side)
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
