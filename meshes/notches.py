"""Notches in the mesh: where their tips lie, how much even material is around each, and the cut along their faces."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondline import Case, InputError

from .levels import bar_bands, interfaces
from .mesh import Indices, Slit

# Two places count as one if they are closer than this share of the beam's depth. No crack is measured more finely.
_SAME_PLACE = 1e-4


class Tip(NamedTuple):
    """The tip of a notch.

    Attributes:
        x: From the plate's left end (mm).
        depth: From the bonded face (mm).
        room: The half side of the largest square around it in which nothing changes along the notch (mm).
        on_interface: Whether it lies where the width or the material changes. There K has no finite value.
    """

    x: float
    depth: float
    room: float
    on_interface: bool


def _tip(case: Case, index: int) -> Tip:
    beam, notch = case.beam, case.beam.notches[index]
    same_place = _SAME_PLACE * beam.section.depth
    key = f"beam.notches.{index}"

    to_end = beam.overhang + min(notch.at, beam.span - notch.at)
    if to_end < same_place:
        raise InputError("lies on the beam's end face; it must be inside the beam", f"{key}.at", notch.at)
    cover = min((low for low, _ in bar_bands(case)), default=math.inf)
    if notch.depth > cover - same_place:
        rule = f"reaches the bars, and FE has no model of bars across a crack; it must be below {cover:.4g}"
        raise InputError(rule, f"{key}.depth", notch.depth)

    depth, on_interface = notch.depth, False
    for level in interfaces(case, notch.at):
        if abs(level - notch.depth) < same_place:
            depth, on_interface = level, True
    distances = [depth, beam.section.depth - depth, cover - depth, to_end]
    # A damage zone ends along the span, so its top may be near the tip without crossing the notch's own section.
    sections = [notch.at, *(at for zone in beam.damage_zones for at in (zone.start, zone.end))]
    for at in sections:
        for level in interfaces(case, at):
            distance = max(abs(at - notch.at), abs(level - depth))
            if distance >= same_place:
                distances.append(distance)
            else:
                on_interface = True
    for number, other in enumerate(beam.notches):
        if number == index:
            continue
        if abs(other.at - notch.at) < same_place:
            raise InputError(f"is too near notch {number} to be meshed apart; give one notch", f"{key}.at", notch.at)
        distances.append(max(abs(other.at - notch.at), abs(other.depth - depth)))
    return Tip(notch.at - case.plate_start, depth, min(distances), on_interface)


def tips(case: Case) -> tuple[Tip, ...]:
    """Return the tip of each notch, in the order of the case. A notch that cannot be meshed is refused."""
    return tuple(_tip(case, index) for index in range(len(case.beam.notches)))


def cut(
    points: NDArray[np.float64], cells: Indices, in_plate: NDArray[np.bool_], slit: Slit
) -> tuple[NDArray[np.float64], Indices]:
    """Part a mesh along a slit, by giving the cells on its right their own copies of its points.

    The tip stays one point, and so do the points at which the plate runs on from the left to the right.
    """
    on_right = points[cells, 0].mean(axis=1) > slit.x

    def on_both_sides(chosen: NDArray[np.bool_]) -> Indices:
        return np.intersect1d(cells[chosen & on_right], cells[chosen & ~on_right])

    shared = np.setdiff1d(on_both_sides(np.ones_like(in_plate)), on_both_sides(in_plate))
    doubled = shared[points[shared, 1] < slit.depth]
    renumbered = np.arange(len(points))
    renumbered[doubled] = len(points) + np.arange(len(doubled))
    return np.vstack([points, points[doubled]]), np.where(on_right[:, None], renumbered[cells], cells)
