"""The geometry as four-sided blocks with vertical sides, each of one material and one width."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bondline import Case

from .grading import Segment
from .layout import Layout
from .mesh import Region
from .options import Crack

Corner = tuple[float, float, bool]
"""x, y, and whether the point is on a crack's lower face, apart from the beam's point at the same place."""


@dataclass(frozen=True)
class Block:
    """Corners run anticlockwise from the lower left. Where a side has shrunk to a point, it is a triangle."""

    corners: tuple[Corner, Corner, Corner, Corner]
    column: Segment
    row: Segment
    region: Region


def _beam_region(case: Case, layout: Layout, x: float, y: float) -> Region:
    number, layer = next((number, layer) for number, layer in enumerate(layout.layers) if y < layer.top)
    damage = case.beam.damage_at(x + case.plate_start, case.upright(y))
    bars = tuple(index for index, (low, high) in enumerate(layout.bars) if low < y < high)
    name = layer.name + "".join(f"_bar_{index + 1}" for index in bars)
    if damage != case.beam.damage:
        name += f"_zone_{1 + [zone.damage for zone in case.beam.damage_zones].index(damage)}"
    return Region(name, "beam", layer.width, damage=damage, layer=number, bars=bars)


def _squeezed(y: float, top: float, bottom: float, floor: float) -> float:
    """Return where a level of the layer from `top` to `bottom` lies when the layer is cut off at `floor`."""
    if floor <= bottom or y == top:
        return y
    if floor >= top:
        return top
    if y == bottom:
        return floor
    return top + (y - top) * (floor - top) / (bottom - top)


class _Shape(NamedTuple):
    """The levels of a block's corners, anticlockwise from the lower left, and its region."""

    levels: list[float]
    region: Region


def _layer_of_bond(case: Case, layout: Layout, y: float) -> tuple[Region, float, float]:
    """Return the region at a level under the beam, and the top and the bottom of its layer.

    The two halves of the adhesive are layers of their own, so that its middle stays a line.
    """
    ta, width = case.adhesive.thickness, case.plate.width
    if y > -ta / 2:
        return Region("adhesive", "adhesive", width), 0.0, -ta / 2
    if y > -ta:
        return Region("adhesive", "adhesive", width), -ta / 2, -ta
    ply, top, bottom = next(run for run in layout.plies if y > run[2])
    name = "plate" if len(layout.plies) == 1 else f"ply_{ply + 1}"
    return Region(name, "plate", width, ply=ply), top, bottom


def _under_beam(case: Case, layout: Layout, column: Segment, row: Segment) -> _Shape | None:
    """Return a block of adhesive, plate or fillet. It is None where the grid lies outside the model."""
    ta = case.adhesive.thickness
    x, y = (column.start + column.end) / 2, (row.start + row.end) / 2
    in_adhesive = y > -ta
    fillet_x, fillet_y = layout.fillet_outline
    free_length = case.loads.pull.free_length if case.loads.pull and not in_adhesive else 0.0
    if in_adhesive and any(start < x < end for start, end in case.gaps):
        return None
    if not fillet_x[0] < x < fillet_x[-1] + free_length:
        return None
    region, top, bottom = _layer_of_bond(case, layout, y)
    on_plate = 0 < x < case.plate_length + free_length

    def level_at(at: float, level: float) -> float:
        """Move a corner of the grid up to the outline, where a taper or a fillet cuts it off."""
        if on_plate:
            return _squeezed(level, top, bottom, float(np.interp(at, *layout.plate_outline)))
        floor = float(np.interp(at, fillet_x, fillet_y))
        if in_adhesive:
            return _squeezed(level, top, bottom, floor)
        # Beside the plate's end face, the plate's own rows fan out from one point.
        plate_corner = float(fillet_y.min())
        on_end_face = max(_squeezed(level, top, bottom, plate_corner), plate_corner)
        return _squeezed(on_end_face, -ta, plate_corner, floor)

    corners = (column.start, row.start), (column.end, row.start), (column.end, row.end), (column.start, row.end)
    levels = [level_at(*corner) for corner in corners]
    if levels[0] == levels[3] and levels[1] == levels[2]:
        return None
    return _Shape(levels, region if on_plate else Region("fillet", "adhesive", case.plate.width))


def _in_beam(case: Case, layout: Layout, column: Segment, row: Segment) -> _Shape | None:
    """Return a block of the beam. It is None past the beam's end, where there is only a pulled plate."""
    x, y = (column.start + column.end) / 2, (row.start + row.end) / 2
    if x > case.beam.span + case.beam.overhang - case.plate_start:
        return None
    return _Shape([row.start, row.start, row.end, row.end], _beam_region(case, layout, x, y))


def blocks(case: Case, layout: Layout, crack: Crack | None) -> Iterator[Block]:
    """Yield every block of the model, column by column."""

    def corner(x: float, y: float, row: Segment) -> Corner:
        on_lower_face = crack is not None and y == 0 and row.start < 0 and bool(crack.is_open(case, x))
        return x, y, on_lower_face

    for column in layout.columns:
        xs = column.start, column.end, column.end, column.start
        for row in layout.rows:
            shape_of = _in_beam if row.start >= 0 else _under_beam
            shape = shape_of(case, layout, column, row)
            if shape:
                a, b, c, d = (corner(x, y, row) for x, y in zip(xs, shape.levels, strict=True))
                yield Block((a, b, c, d), column, row, shape.region)
