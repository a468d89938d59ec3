"""The load cases of a beam: what presses on it, and what strains it freely."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bondline import Case, Graded
from bondline.beam.materials import Exposure
from bondline.beam.statics import Statics
from bondline.curve import Array
from fem.core.elements import gauss
from fem.core.space import Cells, Space
from meshes.extrusion import web
from meshes.mesh import BOTTOM, TOP, Mesh

from . import materials


class Pressure(NamedTuple):
    """A force per length on a boundary of the mesh, from `start` to `end` along it.

    It acts along y on a horizontal boundary, and along x on a vertical one.
    """

    face: str
    start: float
    end: float
    intensity: float

    def direction(self, mesh: Mesh) -> int:
        return int(mesh.boundaries[self.face].side in (TOP, BOTTOM))

    def quadrature(self, mesh: Mesh, count: int) -> tuple[Array, Array]:
        """Local Gauss points on the loaded part of each edge, and the force at each: shape (edge, point)."""
        first, last = mesh.points[mesh.edges(self.face), 1 - self.direction(mesh)].T[..., None]
        points, weights = gauss(count)
        low, high = np.clip(self.start, first, last), np.clip(self.end, first, last)
        return (low - first + (high - low) * points) / (last - first), self.intensity * (high - low) * weights


class Load(NamedTuple):
    """One load case."""

    name: str
    pressures: tuple[Pressure, ...] = ()
    exposure: Exposure = Exposure()
    prestress: float = 0.0
    profiled: bool = False
    """Whether the exposure is multiplied, at each level, by the case's temperature profile."""
    at_bonding: bool = False
    """Whether the bare beam already carried the pressures when the plate was bonded."""

    @property
    def has_free_strain(self) -> bool:
        return any(self.exposure) or bool(self.prestress) or self.at_bonding

    def spread(self, case: Case, y: Array) -> Array:
        """The factor on the exposure at each y."""
        return case.profile_heating(y) if self.profiled else np.ones_like(y)


def _pressures(case: Case, statics: Statics) -> tuple[Pressure, ...]:
    """The loads on the top face, and the bearings' reactions on the soffit."""
    bearings = case.beam.bearings
    faces = {"top": statics.strips, "soffit": statics.bearing_strips(bearings.length) if bearings else []}
    return tuple(
        Pressure(face, start - case.plate_start, end - case.plate_start, -case.side * intensity)
        for face, strips in faces.items()
        for start, end, intensity in strips
        if intensity
    )


def _pull(case: Case) -> tuple[Pressure, ...]:
    ta, tp = case.adhesive.thickness, case.plate.thickness
    return (Pressure("pulled_end", -ta - tp, -ta, case.total_load / tp),) if case.total_load else ()


def loads_of(case: Case) -> tuple[Load, ...]:
    """The kinds of load that the case has. They are solved together, and add up to the whole.

    The one named "mechanical" is what `loads.factor` scales.
    """
    loads = case.loads
    solids = (case.adhesive_constants, *(layer.constants for layer in case.layers))
    earlier = _pressures(case, case.statics_at_bonding) if loads.before_bonding else ()
    kinds = (
        Load("mechanical", _pull(case) if loads.pull else _pressures(case, case.statics)),
        Load("thermal", exposure=Exposure(heating=loads.temperature_change)),
        Load("prestress", prestress=case.plate.prestress),
        Load("temperature_profile", exposure=Exposure(heating=float(bool(loads.temperature_profile))), profiled=True),
        Load("moisture", exposure=Exposure(moisture=loads.moisture_change)),
        Load("shrinkage", exposure=Exposure(ageing=float(any(solid.shrinkage for solid in solids)))),
        Load("before_bonding", earlier, at_bonding=bool(earlier)),
    )
    return tuple(load for load in kinds if load.pressures or load.has_free_strain) or kinds[:1]


def _across(case: Case, space: Space, face: str) -> Array:
    """The share of a force that each function across each slice takes. It is spread over the web, or a pulled plate."""
    assert space.extrusion
    z = space.extrusion.z
    points, weights = gauss(space.element.order)
    inner, outer = (0.0, case.plate.width / 2) if face == "pulled_end" else web(case)
    loaded = space.extrusion.between(inner, outer)
    shares = np.zeros(len(z) - 1)
    shares[loaded] = np.diff(z)[loaded] / (2 * (outer - inner))
    return np.outer(shares, weights @ space.element.along_edge(points))


def forces(case: Case, space: Space, loads: Sequence[Load]) -> Array:
    """The forces of the pressures, of shape (cell, load case, component, mode)."""
    mesh, element = space.mesh, space.element
    found = np.zeros((len(space.sides), len(loads), space.dimension, len(element.degrees)))
    for number, load in enumerate(loads):
        for pressure in load.pressures:
            cells, side = mesh.boundaries[pressure.face]
            local, weights = pressure.quadrature(mesh, element.order)
            on_modes = np.zeros((len(mesh.cells), len(element.modes)))
            on_modes[cells[:, None], element.side_modes(side)] = (weights[:, None] @ element.along_edge(local))[:, 0]
            if space.extrusion:
                sides, slices = space.extrusion.places
                on_modes = on_modes[sides, :, None] * _across(case, space, pressure.face)[slices, None]
            found[:, number, pressure.direction(mesh)] += on_modes.reshape(len(found), -1)
    return found


@dataclass(frozen=True, eq=False)
class FreeStrains:
    """The free strain of some load cases, as a field over the body.

    Heat, moisture, shrinkage and prestress strain the materials. The load at bonding is a free strain too. Strains
    count from bonding, when the beam already had a strain ε₀, so its stress is C·(ε + ε₀) and its free strain is −ε₀.
    """

    case: Case
    space: Space
    loads: tuple[Load, ...]
    bars: bool
    bare: Array | None = None
    """The displacements of the bare beam at bonding."""

    @cached_property
    def _by_cell(self) -> Array:
        """The materials' own, of shape (cell, load case, component, 1)."""
        case, space = self.case, self.space
        table = [
            [materials.free_strain(case, region, space.dimension, load.exposure, load.prestress) for load in self.loads]
            for region in materials.regions_of(space, self.bars)
        ]
        return np.array(table)[space.mesh.cell_regions[space.sides], ..., None]

    def __call__(self, points: Array, cells: Cells) -> Array:
        case, space = self.case, self.space
        graded = isinstance(case.plate.material, Graded)
        if not graded and not any(load.profiled or load.at_bonding for load in self.loads):
            return self._by_cell[cells]
        strains = self._by_cell[cells].repeat(points.shape[1], axis=3)
        y = space.positions(points, cells)[:, 1]
        parts = np.array([region.part for region in space.mesh.regions])[space.mesh.cell_regions[space.sides[cells]]]
        in_beam, in_plate = parts == "beam", parts == "plate"
        for number, load in enumerate(self.loads):
            if graded:
                own = materials.graded_free_strain(case, space.dimension, y[in_plate], load.exposure, load.prestress)
                strains[in_plate, number] = own.mT
            strains[:, number] *= load.spread(case, y)[:, None]
            if load.at_bonding and self.bare is not None:
                strains[in_beam, number] = -space.strains(self.bare, points, cells)[in_beam, 0]
        return strains
