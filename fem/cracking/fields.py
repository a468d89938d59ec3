"""The fields of one step over the whole beam, upright and as it was given."""

from typing import NamedTuple

import numpy as np

from bondline.curve import Array
from meshes.fields import FieldMesh
from meshes.mesh import Indices

from .concrete import Mazars, Principal, RotatingCrack
from .layout import Layout
from .path import Stage
from .structure import Response

_MIRRORED_TENSOR = np.array([1, 1, -1])


class _Region(NamedTuple):
    """A block of cells as it is modelled. Arrays have the shape (along x, along y, components)."""

    x: Array
    y: Array
    displacement: Array
    """At the points. The others are in the cells."""
    stress: Array
    strain: Array
    cracks: Array
    """Width, angle and damage."""


def _beam(stage: Stage, response: Response, displacement: Array) -> _Region:
    grid, law, strain = stage.layout.grid, stage.structure.parts["concrete"].law, response.strain["concrete"]
    assert isinstance(law, RotatingCrack | Mazars)
    e, damage = Principal.of(strain), law.damage(response.history["concrete"])
    width = np.maximum(e.major, 0) * damage * law.tension.band
    angle = np.degrees(np.arctan2(-e.sin, -e.cos)) / 2
    in_cells = response.stress["concrete"][:3], strain[:3], np.array([width, angle, damage])
    return _Region(grid.x, grid.y, displacement, *(each.T.reshape(*grid.shape, 3) for each in in_cells))


def _plate(layout: Layout, response: Response, moved: Array, displacement: Array) -> _Region:
    case, lines = layout.case, np.append(layout.plated, layout.plated[-1] + 1)
    y = -case.adhesive.thickness - np.array([case.plate.thickness, 0.0])
    along = np.column_stack([moved[layout.plate[lines]], displacement[lines, 0, 1]])
    stress, strain = (np.outer(each["plate"], [1, 0, 0])[:, None] for each in (response.stress, response.strain))
    return _Region(layout.grid.x[lines], y, np.stack([along, along], axis=1), stress, strain, np.zeros_like(stress))


def _at_points(in_cells: Array) -> Array:
    """The mean of the cells around each point."""
    padded = np.pad(in_cells, ((1, 1), (1, 1), (0, 0)), mode="edge")
    return (padded[1:, 1:] + padded[1:, :-1] + padded[:-1, 1:] + padded[:-1, :-1]).reshape(-1, 3) / 4


def _as_given(layout: Layout, region: _Region) -> _Region:
    """The region unfolded along the whole beam, and turned over if the plate is on top."""
    side = layout.case.side

    def turned(values: Array, in_x: Array | list[int], in_y: Array | list[int], on_lines: bool = False) -> Array:
        unfolded = layout.unfolded(values, np.array(in_x), on_lines=on_lines)
        return unfolded if side > 0 else unfolded[:, ::-1] * in_y

    return _Region(
        layout.positions(region.x, on_lines=True),
        layout.case.upright(region.y)[::side],
        turned(region.displacement, [-1, 1], [1, -1], on_lines=True),
        turned(region.stress, _MIRRORED_TENSOR, _MIRRORED_TENSOR),
        turned(region.strain, _MIRRORED_TENSOR, _MIRRORED_TENSOR),
        turned(region.cracks, [1, -1, 1], [1, -1, 1]),
    )


def _cells(region: _Region, first: int) -> Indices:
    numbers = first + np.arange(len(region.x) * len(region.y)).reshape(len(region.x), -1)
    return np.stack([numbers[:-1, :-1], numbers[1:, :-1], numbers[1:, 1:], numbers[:-1, 1:]], axis=2).reshape(-1, 4)


def sample(stage: Stage, response: Response, moved: Array, right_end_governs: bool) -> FieldMesh:
    """`moved` is the displacement since bonding. Strains are those that cause stress or cracks."""
    layout = stage.layout
    displacement = np.stack([moved[layout.u], moved[layout.v]], axis=2)
    beam = _as_given(layout, _beam(stage, response, displacement))
    regions, cells = [beam], [_cells(beam, 0)]
    if not layout.case.is_control:
        plate = _as_given(layout, _plate(layout, response, moved, displacement))
        regions.append(plate)
        cells.append(_cells(plate, len(beam.x) * len(beam.y)))

    points = np.vstack([np.stack(np.meshgrid(r.x, r.y, indexing="ij"), axis=2).reshape(-1, 2) for r in regions])
    stress = np.vstack([_at_points(region.stress) for region in regions])
    width, angle, damage = np.vstack([region.cracks.reshape(-1, 3) for region in regions]).T
    return FieldMesh(
        points,
        np.vstack(cells),
        {
            "displacement": np.pad(np.vstack([r.displacement.reshape(-1, 2) for r in regions]), ((0, 0), (0, 1))),
            "stress": stress,
            "strain": np.vstack([_at_points(region.strain) for region in regions]),
            "principal_stress": np.linalg.eigvalsh(stress[:, [[0, 2], [2, 1]]])[:, ::-1],
            "singular": np.zeros(len(points), dtype=np.uint8),
        },
        {
            "region": np.repeat(np.arange(len(cells)), [len(each) for each in cells]),
            "element": np.arange(len(width)),
            "crack_width": width,
            "crack_angle": angle % 180,
            "damage": damage,
        },
        ("beam", "plate")[: len(regions)],
        right_end_governs,
    )
