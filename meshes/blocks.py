"""The geometry as four-sided blocks with vertical sides, each of one material and one width."""

from collections.abc import Iterator
from dataclasses import dataclass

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
    """A level of the layer from `top` to `bottom`, when the layer is cut off at `floor`."""
    if floor <= bottom or y == top:
        return y
    if floor >= top:
        return top
    return floor if y == bottom else top + (y - top) * (floor - top) / (bottom - top)


def _under_soffit(case: Case, layout: Layout, column: Segment, row: Segment) -> tuple[list[float], Region] | None:
    """The levels of a block's corners and its region; None where the grid lies outside the model."""
    ta, width, middle = case.adhesive.thickness, case.plate.width, (column.start + column.end) / 2
    spew, y = layout.fillet_outline, (row.start + row.end) / 2
    free_length = case.loads.pull.free_length if case.loads.pull and y < -ta else 0.0
    in_gap = y > -ta and any(start < middle < end for start, end in case.gaps)
    if in_gap or not spew[0][0] < middle < spew[0][-1] + free_length:
        return None
    on_plate = 0 < middle < case.plate_length + free_length
    if y > -ta:
        top, bottom = (0.0, -ta / 2) if y > -ta / 2 else (-ta / 2, -ta)
        region = Region("adhesive", "adhesive", width)
    else:
        ply, top, bottom = next(run for run in layout.plies if y > run[2])
        region = Region("plate" if len(layout.plies) == 1 else f"ply_{ply + 1}", "plate", width, ply=ply)
    levels = []
    for x, level in zip(
        (column.start, column.end, column.end, column.start), (row.start, row.start, row.end, row.end), strict=True
    ):
        if on_plate:
            levels.append(_squeezed(level, top, bottom, float(np.interp(x, *layout.plate_outline))))
            continue
        floor, corner = float(np.interp(x, *spew)), float(spew[1].min())
        if y > -ta:
            levels.append(_squeezed(level, top, bottom, floor))
        else:  # beside the plate's end face, the plate's own rows fan out from one point
            at_face = max(_squeezed(level, top, bottom, corner), corner)
            levels.append(_squeezed(at_face, -ta, corner, floor))
    if levels[0] == levels[3] and levels[1] == levels[2]:
        return None
    return levels, region if on_plate else Region("fillet", "adhesive", width)


def blocks(case: Case, layout: Layout, crack: Crack | None) -> Iterator[Block]:
    """Every block of the model, column by column."""

    def cracked(x: float) -> bool:
        return crack is not None and bool(crack.is_open(case, x))

    for column in layout.columns:
        xs = (column.start, column.end, column.end, column.start)
        past_the_beam = (column.start + column.end) / 2 > case.beam.span + case.beam.overhang - case.plate_start
        for row in layout.rows:
            if row.start >= 0 and past_the_beam:  # there is only the pulled plate
                continue
            if row.start >= 0:
                region = _beam_region(case, layout, (column.start + column.end) / 2, (row.start + row.end) / 2)
                levels = [row.start, row.start, row.end, row.end]
            elif found := _under_soffit(case, layout, column, row):
                levels, region = found
            else:
                continue
            a, b, c, d = ((x, y, y == 0 and row.start < 0 and cracked(x)) for x, y in zip(xs, levels, strict=True))
            yield Block((a, b, c, d), column, row, region)
