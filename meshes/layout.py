"""Where the mesh lines of a case lie. x runs from the plate's left end, y from the bonded face into the beam."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from bondline import Case, SolveError
from bondline.beam.adherends import Stratum
from bondline.curve import Array

from .grading import Segment, Station, divide
from .levels import bar_bands
from .mesh import Slit
from .notches import tips
from .options import Crack, Resolution
from .stations import stations

_MOST_SLENDER = 1e7


@dataclass(frozen=True)
class Layout:
    """A grid of segments, and the outline that clips it below the soffit."""

    columns: list[Segment]
    rows: list[Segment]
    layers: tuple[Stratum, ...]
    bars: list[tuple[float, float]]
    """From y to y, the thin band that carries the stiffness of each bar."""
    plies: list[tuple[int, float, float]]
    """(index of the first ply, top y, bottom y) of each run of plies at one angle."""
    plate_outline: tuple[Array, Array]
    """x and y of the plate's outer face."""
    fillet_outline: tuple[Array, Array]
    """x and y of the fillets' free faces; between the fillets, the level of the plate's outer corners."""
    notches: tuple[Slit, ...]


def _ply_runs(case: Case) -> list[tuple[int, float, float]]:
    plate, ta = case.plate, case.adhesive.thickness
    levels = -ta - plate.thickness * np.linspace(0, 1, len(plate.layup) + 1)
    runs = [[index for index, _ in run] for _, run in groupby(enumerate(plate.layup), key=lambda ply: ply[1])]
    return [(run[0], float(levels[run[0]]), float(levels[run[-1] + 1])) for run in runs]


def _slopes(case: Case, levels: list[float]) -> tuple[list[tuple[float, float]], list[tuple[float, float]]]:
    """(distance into the plate, y) where the taper and the fillet start, end, and cross a layer's boundary."""
    ta, taper = case.adhesive.thickness, case.plate.taper
    outer = corner = levels[-1]
    tapered = [(0.0, outer)]
    if taper and taper.end_thickness < case.plate.thickness * (1 - 1e-6):
        corner = -ta - taper.end_thickness
        corner = next((y for y in levels if abs(y - corner) < 1e-6 * taper.end_thickness), corner)
        crossings = [corner, *(y for y in levels if y < corner)]
        tapered = [(taper.length * (y - corner) / (outer - corner), y) for y in crossings]
    spew = [(-case.fillet_length * (1 - y / corner), y) for y in (0.0, -ta / 2, -ta)] if case.fillet_length else []
    return tapered, [*spew, (0.0, corner)]


def _outline(case: Case, half: list[tuple[float, float]], columns: list[Segment]) -> tuple[Array, Array]:
    """An outline for each end that the plate has, its corners moved onto the mesh lines that stand for them."""
    lines = np.array([columns[0].start, *(segment.end for segment in columns)])
    left, right = (half if end in case.plate_ends else [(0.0, half[-1][1])] for end in ("left", "right"))
    x, y = np.array(left + [(case.plate_length - distance, y) for distance, y in reversed(right)]).T
    x = np.where(x <= lines[-1], lines[np.abs(x[:, None] - lines).argmin(axis=1)], x)
    if np.any((np.diff(x) <= 0) & (np.diff(y) != 0)):
        raise SolveError("the taper or fillet is too short to mesh; lengthen it or leave it out")
    return x, y


def _line_near(position: float, segments: list[Segment]) -> float:
    """Return the end of a segment that stands for a required station."""
    return min((segment.end for segment in segments), key=lambda end: abs(end - position))


def lay_out(case: Case, resolution: Resolution, half: bool, crack: Crack | None) -> Layout:
    """The grid for a case, or for its left half."""
    ta, depth = case.adhesive.thickness, case.beam.section.depth
    thinnest = min(ta, case.plate.thickness, case.plate_length, *(p.top - p.bottom for p in case.layers))
    thinnest = min([thinnest, *(high - low for low, high in bar_bands(case))])
    if max(case.beam.span, depth, ta, case.plate.thickness) > _MOST_SLENDER * thinnest:
        raise SolveError(f"the largest dimension is over {_MOST_SLENDER:g} times the smallest; check the units")
    plies = _ply_runs(case)
    tapered, spew = _slopes(case, [bottom for _, _, bottom in plies])
    along, wished_along, across, wished_across = stations(
        case, resolution, crack, [d for d, _ in tapered], [d for d, _ in spew], [y for _, _, y in plies]
    )
    largest = resolution.longest * max(case.beam.span, depth)
    nearest = 1e-4 * min(thinnest / len(plies), crack.length if crack else math.inf, *(tip.room for tip in tips(case)))
    middle = case.plate_length / 2
    if half:  # a station at mid-span keeps its size, even if round-off has put it just beyond
        along = [Station(middle), *(station for station in along if station.at <= middle + nearest)]

    def growth(low: float, high: float) -> Callable[[float], float]:
        if case.is_control:
            return lambda _: resolution.outer_growth
        return lambda at: resolution.growth if low <= at <= high else resolution.outer_growth

    axes = [
        divide(along, wished_along, growth(*case.bondline), largest, nearest),
        divide(across, wished_across, growth(-ta, 0), largest, nearest),
    ]
    if resolution.columns:
        axes[0] = resolution.columns(axes[0])
    columns, rows = (
        [part for segment in axis for part in segment.subdivided(resolution.subdivision or 1).bounded()]
        for axis in axes
    )
    plate_outline, fillet_outline = (_outline(case, line, columns) for line in (tapered, spew))
    slits = tuple(
        Slit(_line_near(tip.x, columns), _line_near(tip.depth, rows))
        for tip in tips(case)
        if not half or tip.x <= middle + nearest
    )
    return Layout(columns, rows, case.layers, bar_bands(case), plies, plate_outline, fillet_outline, slits)
