"""How the beam is divided into cells, and how much memory a model of those cells takes.

The columns must be narrow enough for single cracks to form, since the plate comes off where a crack opens. The rows
must be thin only in the cover, which splits, and at the far face, which crushes. So a large beam gets many columns but
hardly more rows than a small one, and its time and memory grow only with its length.
"""

import math

import numpy as np
from scipy.optimize import brentq

from bondline import Case
from bondline.curve import Array
from meshes.grid import Axis

SMALL_BEAM_CELL, LARGE_BEAM_CELL = 15.0, 25.0
"""The largest cells (mm). Cracks lie 60 mm or more apart, and 100 mm in a large beam. Four cells fit between two."""
_CELLS_IN_DEPTH = 30
"""Between those two, the largest cell follows the depth."""
LARGE_BEAM_DEPTH = 500.0
"""In mm. A deeper beam is larger than any that the analysis was compared with, and takes long enough to need haste."""
SMALL_BEAM_WEB_ROWS, LARGE_BEAM_WEB_ROWS = 8, 6
"""The most rows that the web has at the default cell. More of them moved large beams by −8 to +2%."""
_FEWEST_WEB_ROWS = 4
CELLS_IN_BARE_DEPTH = 15
"""A beam without a plate has no bond to resolve, so its cells grow with its depth."""
_SHORTEST_OVERHANG = 20.0
"""In mm: half of the shortest bearing."""
_BYTES_FOR_ASSEMBLY = 4000
"""For each unknown, as measured: the sparse maps of `Structure`, and the arrays from which they are built."""
_STEPS_KEPT = 300
"""A path of this many steps is a long one."""


def cover(case: Case) -> float:
    """Return the distance from the bonded face to the centre of the nearest bars (mm)."""
    return min(case.upright(bar.height) for bar in case.beam.bars)


def is_large(case: Case) -> bool:
    """Return whether the beam is deeper than those of a laboratory."""
    return case.beam.section.depth > LARGE_BEAM_DEPTH


def default_cell(case: Case) -> float:
    """Return the usual size of the cells (mm). A whole number of them fills the cover.

    The plate grips behind the first row, and the cover splits in the last. So there are at least two rows, and a third
    between them unless the cells are small.
    """
    depth, bars = case.beam.section.depth, cover(case)
    largest = min(max(depth / _CELLS_IN_DEPTH, SMALL_BEAM_CELL), LARGE_BEAM_CELL)
    fewest_rows = 2 if bars <= 2 * SMALL_BEAM_CELL else 3
    cell = bars / max(fewest_rows, math.ceil(bars / largest))
    if case.is_control:
        return max(cell, depth / CELLS_IN_BARE_DEPTH)
    return cell


def largest_cell(case: Case) -> float:
    """Return the largest cell that a user may ask for (mm)."""
    return max(cover(case), 2 * default_cell(case))


def columns(case: Case, cell: float) -> Axis:
    """Divide the span, or its left half if the case is symmetric.

    A line lies at mid-span in any case, so that a beam that is nearly symmetric has the cells of one that is.
    """
    beam = case.beam
    marks = [case.plate_start, case.plate_start + case.plate_length]
    overhang = beam.overhang
    if "fixed" not in beam.ends:
        marks.append(beam.span / 2)
        if not beam.bearings:
            # The bars need some concrete past the support, to be anchored in.
            overhang = max(beam.section.depth / 2, _SHORTEST_OVERHANG)
    end = beam.span / 2 if case.is_symmetric else beam.span + overhang
    return Axis.divided([-overhang, end, *marks], lambda _: cell)


def _even_lines(start: float, end: float, size: float) -> Array:
    return np.linspace(start, end, max(1, round((end - start) / size)) + 1)


def _web_lines(start: float, end: float, thinnest: float, most_rows: int) -> Array:
    """Divide the web into rows of the `thinnest` size, or if those were too many, into rows that grow inward."""
    even = _even_lines(start, end, thinnest)
    if len(even) - 1 <= most_rows:
        return even
    from_edge = np.minimum(np.arange(most_rows), np.arange(most_rows)[::-1])

    def excess(growth: float) -> float:
        return thinnest * np.sum(growth**from_edge) - (end - start)

    heights = thinnest * brentq(excess, 1, (end - start) / thinnest) ** from_edge
    return np.concatenate([[start], start + np.cumsum(heights[:-1]), [end]])


def rows(case: Case, cell: float) -> Axis:
    """Divide the depth. Cells are square in the cover, in one row behind the bars, and as deep at the far face.

    The cracks in the web are steep, so the cells there are at least twice as tall.
    """
    depth, bars = case.beam.section.depth, cover(case)
    square = min(cell, bars / 2)
    web_start, web_end = bars + min(cell, bars), depth - bars
    if web_end - web_start < 2 * square / 3:
        # The bars of a thin slab leave no room for a web.
        inner = _even_lines(bars, depth, square)[1:]
    else:
        usual_rows = LARGE_BEAM_WEB_ROWS if is_large(case) else SMALL_BEAM_WEB_ROWS
        most_rows = max(_FEWEST_WEB_ROWS, round(usual_rows * default_cell(case) / cell))
        web = _web_lines(web_start, web_end, 2 * cell, most_rows)
        flange = case.layers[0].top
        if len(web) > 2 and web_start + cell < flange < web_end - cell:
            nearest = 1 + np.abs(web[1:-1] - flange).argmin()
            web[nearest] = flange
        inner = np.concatenate([web, _even_lines(web_end, depth, min(cell, bars))[1:]])
    lines = np.concatenate([_even_lines(0.0, bars, square), inner])
    return Axis(tuple(lines.tolist()), (1,) * (len(lines) - 1))


def model_bytes(case: Case, cell: float) -> int:
    """Estimate the most memory that the model of a case takes.

    Each unknown takes its share of the assembly, a row of the band in the matrix and in its factor, and a value for
    each step of the path.
    """
    per_line = 2 * rows(case, cell).count + 3 + len(case.beam.bars)
    unknowns = (columns(case, cell).count + 1) * per_line
    return unknowns * (_BYTES_FOR_ASSEMBLY + 8 * (2 * per_line + _STEPS_KEPT))
