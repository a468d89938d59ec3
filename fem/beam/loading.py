"""Load cases, and their forces on the modes."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bondline import Case
from bondline.curve import Array
from fem.core.elements import gauss
from fem.core.space import Space
from meshes.extrusion import web


class Pressure(NamedTuple):
    """A force per length in the mesh's direction y, on one of its boundaries, from x to x."""

    face: str
    start: float
    end: float
    intensity: float


class Load(NamedTuple):
    """One load case."""

    name: str
    pressures: tuple[Pressure, ...] = ()
    heating: float = 0.0
    prestress: float = 0.0


def pressures(case: Case) -> tuple[Pressure, ...]:
    """The loads on the top face, and the bearings' reactions on the soffit."""
    statics, bearings = case.statics, case.beam.bearings
    faces = {"top": statics.strips, "soffit": statics.bearing_strips(bearings.length) if bearings else []}
    return tuple(
        Pressure(face, start - case.plate_start, end - case.plate_start, -case.side * intensity)
        for face, strips in faces.items()
        for start, end, intensity in strips
        if intensity
    )


def loads_of(case: Case) -> tuple[Load, ...]:
    """Those of the three kinds that the case has. They are solved together, and add up to the whole."""
    kinds = (
        Load("mechanical", pressures(case)),
        Load("thermal", heating=case.loads.temperature_change),
        Load("prestress", prestress=case.plate.prestress),
    )
    return tuple(load for load in kinds if any(load[1:])) or kinds[:1]


def summed(loads: Sequence[Load], factors: Array) -> Load:
    scaled = (
        p._replace(intensity=p.intensity * f) for load, f in zip(loads, factors, strict=True) for p in load.pressures
    )
    return Load("all", tuple(scaled), *(factors @ straining(loads)).tolist())


def straining(loads: Sequence[Load]) -> Array:
    return np.array([(load.heating, load.prestress) for load in loads])


def pressed(left: Array, right: Array, pressure: Pressure, count: int) -> tuple[Array, Array]:
    """Local Gauss points and forces in each edge from `left` to `right`, wherever the pressure starts or ends."""
    (points, weights), (low, high) = gauss(count), (np.clip(x, left, right)[:, None] for x in pressure[1:3])
    local = (low - left[:, None] + (high - low) * points) / (right - left)[:, None]
    return local, pressure.intensity * (high - low) * weights


def _across(case: Case, space: Space) -> Iterator[tuple[int, Array]]:
    """Each slice of the web, with the share of a force that each function across it takes."""
    assert space.extrusion
    (inner, outer), (points, weights) = web(case), gauss(space.element.order)
    for number in space.extrusion.between(inner, outer).tolist():
        share = np.diff(space.extrusion.z)[number] / (2 * (outer - inner))
        yield number, share * weights @ space.element.along_edge(points)


def forces(case: Case, space: Space, loads: Sequence[Load]) -> Array:
    """By cell, load case, component and mode. In 3D they are spread across the web."""
    mesh, element = space.mesh, space.element
    flat = np.zeros((len(mesh.cells), len(loads), space.dimension, len(element.modes)))
    for number, load in enumerate(loads):
        for pressure in load.pressures:
            cells, side = mesh.boundaries[pressure.face]
            local, weights = pressed(mesh.corners[cells, 0, 0], mesh.corners[cells, 1, 0], pressure, element.order)
            flat[cells[:, None], number, 1, element.side_modes(side)] += (weights[:, None] @ element.along_edge(local))[
                :, 0
            ]
    if not space.extrusion:
        return flat
    shares = np.zeros((len(space.extrusion.z) - 1, element.order + 1))
    for number, share in _across(case, space):
        shares[number] = share
    sides, slices = space.extrusion.places
    return (flat[sides, ..., None] * shares[slices, None, None, None]).reshape(len(sides), *flat.shape[1:3], -1)
