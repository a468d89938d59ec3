"""What the supports hold. A held end face still expands freely."""

from typing import NamedTuple

import numpy as np

from bondline import Case
from bondline.curve import Array
from fem.core.space import Space
from meshes import Mesh
from meshes.extrusion import web
from meshes.mesh import Indices

X, Y, Z = range(3)


class Hold(NamedTuple):
    """One direction, held on a named boundary or at one point of the mesh."""

    direction: int
    place: str | int


def holds(case: Case, mesh: Mesh) -> list[Hold]:
    """A point is held only against rigid motion, and takes no force: on bearings, the pressures carry the loads."""
    named = {"left_support": Y, "right_support": Y, "left_fixed": X, "right_fixed": X, "symmetry": X}
    found = [Hold(direction, name) for name, direction in named.items() if name in mesh.boundaries]
    lines = [-case.plate_start, case.beam.span - case.plate_start][: 1 if mesh.half else 2]
    level = case.beam.section.depth / 2 if case.beam.bearings else 0.0  # neither line is ever merged away
    points = [mesh.nearest(x, level) for x in lines]
    if case.beam.bearings:
        found += [Hold(Y, point) for point in points]
    return found if any(hold.direction == X for hold in found) else [*found, Hold(X, points[0])]


def free_rise(case: Case, y: Array) -> Array:
    """∫α dy from mid-depth: how far a degree moves each level of a held end face."""
    levels = [0.0, *(layer.top for layer in case.layers)]
    rises = np.cumsum([0.0, *(layer.constants.alpha2 * (layer.top - layer.bottom) for layer in case.layers)])
    return np.interp(y, levels, rises) - np.interp(levels[-1] / 2, levels, rises)


def held_points(mesh: Mesh, hold: Hold) -> Indices:
    return np.unique(mesh.edges(hold.place)) if isinstance(hold.place, str) else np.array([hold.place])


def _in_solid(case: Case, space: Space, found: list[Hold]) -> tuple[Indices, ...]:
    """End faces are held vertically across the web, and along the span across their whole width."""
    assert space.extrusion
    mesh, slices, every = space.mesh, space.extrusion.between(*web(case)), np.arange(len(space.extrusion.z) - 1)

    central = slices[space.extrusion.z[slices] >= 0][:1]

    def at_point(point: int) -> Indices:
        return space.across(np.array([point]), central)[:, 0]

    numbers: tuple[list[Indices], ...] = ([], [], [])
    for direction, place in found:
        if isinstance(place, int):
            numbers[direction].append(at_point(place))
        else:
            on_face = space.on_boundary(mesh.boundaries[place])[:, None]
            numbers[direction].append(space.across(on_face, slices if direction == Y else every).ravel())
    if space.extrusion.half:
        numbers[Z].append(space.across(space.side_numbers.ravel(), every[:1])[:, 0])
    else:
        # Against sliding sideways; against turning in plan, unless an end is fixed; on bearings, against rolling.
        ends = sorted(zip(case.beam.ends, (-case.plate_start, case.beam.span - case.plate_start), strict=True))
        places = [(x, 0.0) for _, x in ends[: 1 if "fixed" in case.beam.ends else 2]]
        places += [(ends[0][1], case.beam.section.depth)] if case.beam.bearings else []
        numbers[Z].extend(at_point(mesh.nearest(*place)) for place in places)
    return tuple(each[each <= space.numbers.max()] for each in map(np.concatenate, numbers))


def supported(case: Case, space: Space, heating: Array) -> tuple[tuple[Indices, ...], Array | None]:
    """The held modes of each component, and for each load case a field that has their values."""
    mesh, found = space.mesh, holds(case, space.mesh)
    if space.extrusion:
        held = _in_solid(case, space, found)
    else:  # scikit-fem numbers the corner modes as the points
        each = [space.on_boundary(mesh.boundaries[at]) if isinstance(at, str) else np.array([at]) for _, at in found]
        held = tuple(
            np.concatenate([n for n, hold in zip(each, found, strict=True) if hold.direction == k]) for k in (X, Y)
        )
    if not heating.any():
        return held, None
    # The rise is linear within each cell, so the corner modes alone carry it.
    element = space.element
    lifted = np.zeros((len(space.sides), len(heating), space.dimension, len(element.degrees)))
    corners = np.flatnonzero(element.degrees.max(axis=1) == 1)
    rise = np.repeat(free_rise(case, mesh.corners[space.sides, :, 1]), len(corners) // 4, axis=1)
    lifted[:, :, Y][..., corners] = heating[:, None] * rise[:, None]
    return held, lifted
