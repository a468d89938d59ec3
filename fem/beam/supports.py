"""What the supports hold. A held end face still follows its free strain."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bondline import Case
from bondline.curve import Array, unit_nodes
from fem.core.space import Space
from meshes import Mesh
from meshes.extrusion import web
from meshes.levels import profile_kinks
from meshes.mesh import LEFT, RIGHT, Indices

from .loading import Load

X, Y, Z = range(3)
_HELD = {
    "left_support": Y,
    "right_support": Y,
    "base": Y,
    "left_fixed": X,
    "right_fixed": X,
    "symmetry": X,
    "held_face": X,
}
"""The direction that is held on each of these boundaries, if the mesh has it."""


class Hold(NamedTuple):
    """One direction, held on a named boundary or at one point of the mesh."""

    direction: int
    place: str | int


def holds(case: Case, mesh: Mesh) -> list[Hold]:
    """A point is held only against rigid motion, and takes no force: on bearings, the pressures carry the loads."""
    found = [Hold(direction, name) for name, direction in _HELD.items() if name in mesh.boundaries]
    support_lines = [-case.plate_start]
    if not mesh.half:
        support_lines.append(case.beam.span - case.plate_start)
    level = case.beam.section.depth / 2 if case.beam.bearings else 0.0  # neither line is ever merged away
    points = [mesh.nearest(x, level) for x in support_lines]
    if case.beam.bearings:
        found += [Hold(Y, point) for point in points]
    if not any(hold.direction == X for hold in found):
        found.append(Hold(X, points[0]))
    return found


def free_rise(case: Case, load: Load, y: Array) -> Array:
    """Return ∫ ε_yy dy of the free strain, which is how far each level of a held end face moves.

    The integral starts at mid-depth, or at the base on which the block of a pull test slides.
    """
    tops, depth = [layer.top for layer in case.layers], case.beam.section.depth
    levels = np.unique([0.0, *tops, *profile_kinks(case)])
    low, high = levels[:-1], levels[1:]
    swelling = np.array([layer.constants.free_strain(load.exposure)[1] for layer in case.layers])
    swelling = swelling[np.searchsorted(tops[:-1], (low + high) / 2)]

    def up_to(y: Array) -> Array:
        """Between two levels the strain is linear, so its value in the middle gives the integral exactly."""
        top = np.clip(y[..., None], low, high)
        return ((top - low) * load.spread(case, (low + top) / 2)) @ swelling

    return up_to(y) - up_to(np.array(depth if case.loads.pull else depth / 2))


def _held_sideways(case: Case) -> list[tuple[float, float]]:
    """Return (x, y) of the points that keep a solid of full width from moving sideways as a rigid body."""
    supports = -case.plate_start, case.beam.span - case.plate_start
    (_, firmer), (_, other) = sorted(zip(case.beam.ends, supports, strict=True))  # "fixed" sorts first
    places = [(firmer, 0.0)]  # against sliding
    if not ("fixed" in case.beam.ends or case.loads.pull):  # against turning in plan, which a held face prevents
        places.append((other, 0.0))
    if case.beam.bearings:  # against rolling
        places.append((firmer, case.beam.section.depth))
    return places


def _in_solid(case: Case, space: Space, found: list[Hold]) -> tuple[Indices, ...]:
    """End faces are held vertically across the web. Every other hold on a face goes across its whole width."""
    assert space.extrusion
    mesh = space.mesh
    slices = space.extrusion.between(*web(case))
    every = np.arange(len(space.extrusion.z) - 1)
    central = slices[space.extrusion.z[slices] >= 0][:1]

    def at_point(point: int) -> Indices:
        return space.across(np.array([point]), central)[:, 0]

    numbers: tuple[list[Indices], ...] = ([], [], [])
    for direction, place in found:
        if isinstance(place, int):
            numbers[direction].append(at_point(place))
        else:
            on_face = space.on_boundary(mesh.boundaries[place])[:, None]
            numbers[direction].append(space.across(on_face, slices if place.endswith("support") else every).ravel())
    if space.extrusion.half:
        numbers[Z].append(space.across(space.side_numbers.ravel(), every[:1])[:, 0])
    else:
        numbers[Z].extend(at_point(mesh.nearest(*place)) for place in _held_sideways(case))
    return tuple(each[each <= space.numbers.max()] for each in map(np.concatenate, numbers))


def held_modes(case: Case, space: Space) -> tuple[Indices, ...]:
    """Return, for each component, the global numbers of the modes that are held."""
    mesh, found = space.mesh, holds(case, space.mesh)
    if space.extrusion:
        return _in_solid(case, space, found)
    numbers: tuple[list[Indices], ...] = ([], [])
    for direction, at in found:  # scikit-fem numbers the corner modes as the points
        numbers[direction].append(space.on_boundary(mesh.boundaries[at]) if isinstance(at, str) else np.array([at]))
    return tuple(map(np.concatenate, numbers))


def prescribed(case: Case, space: Space, loads: Sequence[Load]) -> Array | None:
    """For each load case, the field in which every level moves by its `free_rise`. It has the held modes' values."""
    if not any(any(load.exposure) for load in loads):
        return None
    element = space.element
    bottom, top = space.mesh.corners[space.sides][:, [0, 3], 1].T[..., None]
    y = bottom + (top - bottom) * unit_nodes(element.order + 1)
    rise = np.stack([element.side.through_nodes(free_rise(case, load, y)) for load in loads], axis=1)
    # The rise is the same on both sides of a cell. In a solid, the two linear functions across the width carry it.
    across = len(element.degrees) // len(element.modes)
    field = np.zeros((len(y), len(loads), space.dimension, len(element.modes), across))
    for side in (LEFT, RIGHT):
        field[:, :, Y][:, :, element.side_modes(side), :2] = rise[..., None]
    return field.reshape(*field.shape[:3], -1)
