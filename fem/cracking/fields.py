"""The fields of one step over the whole beam, upright and as it was given."""

from typing import NamedTuple

import numpy as np

from bondline.curve import Array
from meshes.fields import FieldMesh
from meshes.mesh import Indices

from .concrete import ConcreteLaw, Principal
from .layout import Layout
from .path import Stage
from .structure import Response


class _Region(NamedTuple):
    """A block of cells. Its arrays of values have the shape (along x, along y, components)."""

    x: Array
    y: Array
    displacement: Array
    """It belongs to the points. The other values belong to the cells."""
    stress: Array
    strain: Array
    cracks: Array
    """The width, the angle and the damage."""

    @property
    def points(self) -> Array:
        """The x and y of each point, line after line."""
        return np.stack(np.meshgrid(self.x, self.y, indexing="ij"), axis=2).reshape(-1, 2)

    def cells(self, first_point: int) -> Indices:
        """Return the corners of each cell, anticlockwise."""
        numbers = first_point + np.arange(len(self.x) * len(self.y)).reshape(len(self.x), -1)
        corners = [numbers[:-1, :-1], numbers[1:, :-1], numbers[1:, 1:], numbers[:-1, 1:]]
        return np.stack(corners, axis=2).reshape(-1, 4)


def _beam(stage: Stage, response: Response, moved: Array) -> _Region:
    layout, law = stage.layout, stage.structure.parts["concrete"].law
    assert isinstance(law, ConcreteLaw)
    principal = Principal.of(response.strain["concrete"])
    damage = law.damage(response.history["concrete"])
    width = np.maximum(principal.major, 0) * damage * law.tension.band
    # A crack lies at a right angle to the major strain.
    angle = np.degrees(np.arctan2(-principal.sin, -principal.cos)) / 2

    def in_cells(components: Array) -> Array:
        return components[:3].T.reshape(*layout.grid.shape, 3)

    return _Region(
        layout.grid.x,
        layout.grid.y,
        displacement=np.stack([moved[layout.u], moved[layout.v]], axis=2),
        stress=in_cells(response.stress["concrete"]),
        strain=in_cells(response.strain["concrete"]),
        cracks=in_cells(np.array([width, angle, damage])),
    )


def _plate(layout: Layout, response: Response, moved: Array) -> _Region:
    """Return the plate as one row of cells, which follows the bonded face up and down."""
    case, lines = layout.case, layout.plated_lines
    y = -case.adhesive.thickness - np.array([case.plate.thickness, 0.0])
    on_each_face = np.column_stack([moved[layout.plate[lines]], moved[layout.v[lines, 0]]])
    stress = np.outer(response.stress["plate"], [1, 0, 0])[:, None]
    strain = np.outer(response.strain["plate"], [1, 0, 0])[:, None]
    displacement = np.stack([on_each_face, on_each_face], axis=1)
    return _Region(layout.grid.x[lines], y, displacement, stress, strain, np.zeros_like(stress))


def _at_points(in_cells: Array) -> Array:
    """Return the mean of the cells around each point."""
    padded = np.pad(in_cells, ((1, 1), (1, 1), (0, 0)), mode="edge")
    return (padded[1:, 1:] + padded[1:, :-1] + padded[:-1, 1:] + padded[:-1, :-1]).reshape(-1, 3) / 4


def _as_given(layout: Layout, region: _Region) -> _Region:
    """Unfold a region along the whole beam, and turn it over if the plate is on top.

    A mirror changes the sign of the displacement across it, of the shear, and of a crack's angle.
    """
    tensor_signs, crack_signs = np.array([1, 1, -1]), np.array([1, -1, 1])
    whole = _Region(
        layout.positions(region.x, on_lines=True),
        region.y,
        layout.unfolded(region.displacement, np.array([-1, 1]), on_lines=True),
        layout.unfolded(region.stress, tensor_signs),
        layout.unfolded(region.strain, tensor_signs),
        layout.unfolded(region.cracks, crack_signs),
    )
    if layout.case.plate.face == "bottom":
        return whole
    return _Region(
        whole.x,
        layout.case.upright(whole.y)[::-1],
        whole.displacement[:, ::-1] * [1, -1],
        whole.stress[:, ::-1] * tensor_signs,
        whole.strain[:, ::-1] * tensor_signs,
        whole.cracks[:, ::-1] * crack_signs,
    )


def sample(stage: Stage, response: Response, moved: Array, right_end_governs: bool) -> FieldMesh:
    """Return the fields. `moved` is the displacement since bonding. Strains are those that cause stress or cracks."""
    layout = stage.layout
    beam = _as_given(layout, _beam(stage, response, moved))
    regions, cells = {"beam": beam}, [beam.cells(0)]
    if not layout.case.is_control:
        regions["plate"] = _as_given(layout, _plate(layout, response, moved))
        cells.append(regions["plate"].cells(len(beam.points)))

    points = np.vstack([region.points for region in regions.values()])
    displacement = np.vstack([region.displacement.reshape(-1, 2) for region in regions.values()])
    stress = np.vstack([_at_points(region.stress) for region in regions.values()])
    strain = np.vstack([_at_points(region.strain) for region in regions.values()])
    width, angle, damage = np.vstack([region.cracks.reshape(-1, 3) for region in regions.values()]).T
    point_data = {
        "displacement": np.pad(displacement, ((0, 0), (0, 1))),
        "stress": stress,
        "strain": strain,
        "principal_stress": np.linalg.eigvalsh(stress[:, [[0, 2], [2, 1]]])[:, ::-1],
        "singular": np.zeros(len(points), dtype=np.uint8),
    }
    cell_data = {
        "region": np.repeat(np.arange(len(cells)), [len(each) for each in cells]),
        "element": np.arange(len(width)),
        "crack_width": width,
        "crack_angle": angle % 180,
        "damage": damage,
    }
    return FieldMesh(points, np.vstack(cells), point_data, cell_data, tuple(regions), right_end_governs)
