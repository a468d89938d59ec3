"""What an instrument would read on a specimen: deflection, slip, the stresses along the bond, and whole fields."""

from dataclasses import replace

import numpy as np

from bondline import PathStresses, Profile
from bondline.curve import Array, Curve
from fem.beam import recovery
from fem.beam.failure import LoadPath
from fem.beam.sampling import sample
from fem.beam.supports import X, Y
from fem.core.problem import Problem
from meshes.fields import FieldMesh
from meshes.mesh import TOP

from .joint import BondState
from .specimen import Specimen


def _unit_force(problem: Problem, cell: int, local: Array, direction: int) -> Array:
    """Return the forces on the modes of a unit force at a local point of a cell, as one load case."""
    forces = np.zeros_like(problem.forces[:, :1])
    forces[cell, 0, direction] = problem.space.element.shapes(local[:, None])[0, :, 0]
    return forces


def _force_in_the_beam(problem: Problem, x: float, y: float, direction: int) -> Array:
    """Return a unit force at a point of the beam, whose cells are rectangles."""
    point = np.array([x, y])
    lowest, highest = problem.space.mesh.corners[:, 0], problem.space.mesh.corners[:, 2]
    cell = int(np.abs(np.clip(point, lowest, highest) - point).sum(axis=1).argmin())
    local = (point - lowest[cell]) / (highest[cell] - lowest[cell])
    return _unit_force(problem, cell, local, direction)


def _deflection_probe(specimen: Specimen) -> Array:
    """Return a unit pull, or a unit load at mid-depth: at the free end if there is one, and else at mid-span."""
    case, problem = specimen.case, specimen.plane.problem
    if case.loads.pull:
        pull = np.einsum("l,cl...->c...", specimen.weights[1], problem.forces)
        return np.asarray(pull[:, None] / case.total_load)
    share = case.beam.ends.index("free") if "free" in case.beam.ends else 0.5
    x = share * case.beam.span - case.plate_start
    return -case.side * _force_in_the_beam(problem, x, case.beam.section.depth / 2, Y)


def _turning_probe(specimen: Specimen, x: float) -> Array:
    """Return a couple that reads how far the turning of the beam's section alone shifts the adhesive's two faces."""
    case, problem = specimen.case, specimen.plane.problem
    depth = case.beam.section.depth
    upper, lower = (_force_in_the_beam(problem, x, share * depth, X) for share in (0.75, 0.25))
    return (upper - lower) * case.adhesive.thickness / (depth / 2)


def _slip_probe(specimen: Specimen, node: int) -> Array:
    """Return two opposite unit forces along the span at a node: one on the beam's face, and one on the plate's."""
    case, plane = specimen.case, specimen.plane
    mesh = plane.problem.space.mesh
    own_cell = plane.cells[(plane.cells == node).any(axis=1)][0]
    inside = plane.x[own_cell].mean()  # It tells the two faces of a notch apart.
    x = float(np.clip(plane.x[node], 0, case.plate_length))
    probe = np.zeros_like(plane.problem.forces[:, :1])
    for name, sign in (("beam_adhesive", 1), ("adhesive_plate", -1)):
        cells, side = mesh.boundaries[name]
        left, right = mesh.corners[cells, :2, 0].T
        distance = np.abs(np.clip(inside, left, right) - inside)
        distance[(left + right < 0) | (left + right > 2 * case.plate_length)] = np.inf  # A fillet has no plate.
        nearest = distance.argmin()
        along = (x - left[nearest]) / (right[nearest] - left[nearest])
        probe += sign * _unit_force(plane.problem, cells[nearest], np.array([along, float(side == TOP)]), X)
    if not case.loads.pull:
        probe -= _turning_probe(specimen, inside)  # A gauge turns with the beam, so it does not see that.
    return probe


def load_path(specimen: Specimen, held_share: float, states: list[BondState], node: int, peak: int) -> LoadPath:
    """Return the path through some states. The slips are those at a node, and are positive at the step `peak`.

    By Betti's theorem, a jump moves a point by the force that a unit load on that point sends across the plane. So one
    solve serves all the states.
    """
    plane = specimen.plane
    probes = np.concatenate([_deflection_probe(specimen), _slip_probe(specimen, node)], axis=1)
    across = plane.forces(probes - plane.problem.internal_forces(plane.factor.response(probes)))
    by_load = specimen.weights @ np.einsum("clim,cpim->lp", plane.bonded.coefficients, probes)

    factors = np.array([state.factor for state in states])
    jumps = np.array([specimen.jump(state) for state in states])
    moved = held_share * by_load[0] + np.outer(factors, by_load[1]) + np.einsum("sni,pni->sp", jumps, across)
    deflection, total_slip = moved.T
    slip = jumps[:, node, 0]
    sign = np.copysign(1, slip[peak] or total_slip[peak])
    return LoadPath(factors, deflection, sign * slip + 0.0, sign * total_slip + 0.0)  # Adding 0 turns −0 into 0.


def _through_nodes(specimen: Specimen, values: Array, parity: int) -> Curve:
    """Return a curve that is straight from node to node, so that it never exceeds a strength, and zero over a gap.

    The curve of a half model is continued by its mirror image times `parity`.
    """
    plane, middle = specimen.plane, specimen.case.plate_length / 2
    breaks, pieces = plane.x.copy(), np.column_stack([values[:-1], values[1:]])
    last_nodes, next_nodes = plane.cells[:-1, -1], plane.cells[1:, 0]
    before_gap = last_nodes[last_nodes != next_nodes]
    pieces[before_gap] = 0
    breaks[before_gap] += recovery.OVERRUN
    if specimen.is_half and breaks[-1] < middle * (1 - 1e-9):  # A gap lies across mid-span.
        breaks, pieces = np.append(breaks, middle), np.vstack([pieces, [0, 0]])
        breaks[-2] += recovery.OVERRUN
    has_length = np.diff(breaks) > 0  # A notch is a gap without a length.
    curve = Curve.through(np.append(breaks[0], breaks[1:][has_length]), pieces[has_length])
    return curve.mirrored(parity) if specimen.is_half else curve


def profile(specimen: Specimen, loads: Array, state: BondState) -> Profile:
    """Return the bond's stresses, the plate's force and strain, and the deflection along the beam."""
    shear, peel = specimen.forces(loads, state).T / specimen.plane.areas
    middle = PathStresses(_through_nodes(specimen, -shear, -1), _through_nodes(specimen, peel, 1))
    return recovery.profile(specimen.case, specimen.field(loads, state), middle)


def damage(specimen: Specimen, state: BondState) -> tuple[Array, Array]:
    """Return x and the damage of the nodes along the whole bond."""
    x = specimen.plane.x
    if specimen.is_half:
        return np.append(x, specimen.case.plate_length - x[::-1]), np.append(state.damage, state.damage[::-1])
    return x, state.damage


def fields(specimen: Specimen, loads: Array, state: BondState, right_end_governs: bool) -> FieldMesh:
    """Return the fields over the whole beam.

    Samples are joined within a region. So that the bond can open, the cells under it pose as other regions.
    """
    field = specimen.field(loads, state)
    mesh = field.space.mesh
    assert mesh.merging
    fine = mesh.merging.fine
    is_under = specimen.plane.is_under[mesh.merging.parents]
    regions = np.where(is_under, fine.cell_regions + len(mesh.regions), fine.cell_regions)
    merging = mesh.merging._replace(fine=replace(fine, cell_regions=regions))
    parted = replace(mesh, regions=(*mesh.regions, *mesh.regions), merging=merging)
    body = replace(field.body, space=replace(field.space, mesh=parted))
    sampled = sample(specimen.case, replace(field, body=body), right_end_governs)
    return replace(sampled, regions=sampled.regions[: len(mesh.regions)])
