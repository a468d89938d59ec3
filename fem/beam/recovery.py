"""Reading stresses, plate force and deflection along the beam from a field of one load case."""

from typing import Protocol

import numpy as np

from bondline import Case, PathStresses, Profile
from bondline.curve import Array, Curve, unit_nodes
from fem.core.elements import gauss, grid
from fem.core.space import Space
from meshes.mesh import TOP, Indices, Mesh

PATHS = ("beam_adhesive", "mid_adhesive", "adhesive_plate")
# A triangle's gradient has no value at its apex, only a limit.
INSET = 1e-6
# The adhesive's curve runs this far (mm) into a gap, so that the very edge has the adhesive's value and not zero.
OVERRUN = 1e-9


class SideView(Protocol):
    """A field of one load case on the cells of the side view: plane stress, or a solid seen across its width."""

    @property
    def space(self) -> Space: ...

    def displacements(self, points: Array, cells: Indices) -> Array: ...

    def strains(self, points: Array, cells: Indices) -> Array: ...

    def stresses(self, points: Array, cells: Indices) -> Array: ...


def _parted(case: Case) -> list[float]:
    """Return x of each notch that parts the adhesive."""
    low, high = case.bondline
    places = (notch.at - case.plate_start for notch in case.beam.notches)
    return [x for x in places if low < x < high and not any(start <= x <= end for start, end in case.gaps)]


def _changes_on_face(case: Case) -> list[float]:
    """Return x where beams of two stiffnesses meet the adhesive, or where a load on the bonded face ends."""
    beam, face = case.beam, case.upright(0.0)
    step = 1e-9 * beam.span
    edges = {at for zone in beam.damage_zones for at in (zone.start, zone.end)}
    changes = {at for at in edges if beam.damage_at(at - step, face) != beam.damage_at(at + step, face)}
    if case.plate.face == "top":
        changes |= {at for strip in case.statics.strips for at in (strip.start, strip.end)}
    low, high = case.bondline
    return sorted(at - case.plate_start for at in changes if low < at - case.plate_start < high)


def singular_points(case: Case, path: str) -> tuple[float, ...]:
    """Return x of the points on a path where the stress has no finite value, or jumps."""
    if path == "mid_adhesive":
        return ()
    free_faces = [*(x for gap in case.gaps for x in gap), *_parted(case)]
    if path == "adhesive_plate":
        return 0.0, case.plate_length, *free_faces
    return *case.bondline, *free_faces, *_changes_on_face(case)


def singular_radius(case: Case) -> float:
    """Within this distance of a singular point, stress depends on the mesh and no tolerance holds."""
    return case.adhesive.thickness / 4


def _along(field: SideView) -> Array:
    nodes = unit_nodes(field.space.element.order + 1)
    return np.clip(nodes, INSET, 1 - INSET) if field.space.mesh.triangles.any() else nodes


def _curve(field: SideView, cells: Indices, values: Array, parity: int, singular: tuple[float, ...] = ()) -> Curve:
    """Return the curve through values of shape (cell, point), averaged where neighbours meet, and zero over a gap.

    It jumps at a notch. A half model's curve is continued by its mirror image times `parity`.
    """
    values, mesh = values.copy(), field.space.mesh
    left, right = mesh.corners[cells, :2, 0].T
    end = mesh.points[:, 0].max() if mesh.half else right[-1]

    meet = np.flatnonzero((right[:-1] == left[1:]) & ~np.isin(left[1:], [slit.x for slit in mesh.notches]))
    mean = (values[meet, -1] + values[meet + 1, 0]) / 2
    values[meet, -1], values[meet + 1, 0] = mean, mean

    # Each gap gets a piece of zeros, which is a little shorter than the gap itself.
    breaks = np.append(left, end)
    before_gap = np.flatnonzero(right < breaks[1:])
    if len(before_gap):
        breaks[before_gap[before_gap < len(cells) - 1] + 1] -= OVERRUN
        breaks = np.insert(breaks, before_gap + 1, right[before_gap] + OVERRUN)
        values = np.insert(values, before_gap + 1, 0, axis=0)

    if mesh.half and parity < 0:
        values[-1, -1] = 0
    curve = Curve.through(breaks, values, singular)
    return curve.mirrored(parity) if mesh.half else curve


def _on_path(field: SideView, path: str) -> tuple[Indices, Array]:
    """Return the cells along a path, and the stresses on the adhesive's side of it."""
    mesh, along = field.space.mesh, _along(field)
    cells, side = mesh.boundaries[path]
    stresses = field.stresses(grid(along, np.array([float(side == TOP)])), cells)[:, 0]
    if path == "mid_adhesive":  # the same material lies below, so average the two sides
        below = np.full(len(mesh.points), -1)
        candidates = np.flatnonzero(mesh.corners[:, 3, 1] == mesh.corners[:, 2, 1])
        below[mesh.cells[candidates, 2]] = candidates
        under = below[mesh.cells[cells, 1]]
        others = field.stresses(grid(along, np.ones(1)), under)[:, 0]
        stresses = np.where(mesh.triangles[under, None, None], stresses, (stresses + others) / 2)
    return cells, stresses


def path_stresses(case: Case, field: SideView, path: str, masked: bool = True) -> PathStresses:
    """Return the stresses on the adhesive's side of a path. If `masked`, they are NaN at its singular points."""
    cells, stresses = _on_path(field, path)
    singular = singular_points(case, path) if masked else ()
    shear = _curve(field, cells, -stresses[:, 2], -1, singular)
    peel = _curve(field, cells, stresses[:, 1], 1, singular)
    return PathStresses(shear, peel)


def axial_stress(field: SideView) -> Curve:
    """Return the stress along the span, at mid-adhesive."""
    cells, stresses = _on_path(field, "mid_adhesive")
    return _curve(field, cells, stresses[:, 0], 1)


def _plate_columns(mesh: Mesh) -> tuple[Indices, Indices]:
    """The plate's cells, column by column from the outer face inward, and where each column starts among them."""
    cells = mesh.cells_of("plate")
    cells = cells[np.lexsort((-mesh.grid[cells, 1], mesh.grid[cells, 0]))]
    return cells, np.flatnonzero(np.diff(mesh.grid[cells, 0], prepend=-1))


def plate_force(case: Case, field: SideView) -> Curve:
    """Integrate the axial stress over the plate's own section."""
    mesh, along = field.space.mesh, _along(field)
    cells, firsts = _plate_columns(mesh)
    points, weights = gauss(field.space.element.order + 1)
    means = field.stresses(grid(along, points), cells)[:, 0, 0].reshape(len(cells), len(along), -1) @ weights
    y = mesh.corners[cells, :, 1].T[..., None]
    heights = (y[3] - y[0]) * (1 - along) + (y[2] - y[1]) * along
    forces = case.plate.width * means * heights
    return _curve(field, cells[firsts], np.add.reduceat(forces, firsts), 1)


def plate_strain(field: SideView) -> Curve:
    """Return the strain along the span, on the plate's outer face."""
    cells, firsts = _plate_columns(field.space.mesh)
    outermost = cells[firsts]
    strains = field.strains(grid(_along(field), np.zeros(1)), outermost)
    return _curve(field, outermost, strains[:, 0, 0], 1)


def deflection(case: Case, field: SideView) -> Curve:
    """Return the downward displacement at the beam's mid-depth."""
    corners, level = field.space.mesh.corners, case.beam.section.depth / 2
    cells = np.flatnonzero((corners[:, 0, 1] <= level) & (level < corners[:, 3, 1]))
    cells = cells[np.argsort(corners[cells, 0, 0])]
    bottom, top = corners[cells][:, [0, 3], 1].T
    element = field.space.element
    # Interpolating between fixed points spares evaluating the element at levels that no other case has.
    nodes = unit_nodes(element.order + 1)
    values = field.displacements(grid(nodes, nodes), cells)[:, 0, 1].reshape(len(cells), len(nodes), -1)
    at_level = values @ element.interpolation((level - bottom) / (top - bottom))[..., None]
    return _curve(field, cells, -case.side * at_level[..., 0], 1)


def profile(case: Case, field: SideView, middle: PathStresses) -> Profile:
    """Return all that is finite: the mid-adhesive stresses, the plate's force and strain, and the deflection."""
    along = plate_force(case, field), deflection(case, field)
    return Profile(middle.shear, middle.peel, *along, plate_strain=plate_strain(field), case=case)
