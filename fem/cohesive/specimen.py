"""A case on one mesh with its bond, and all that can be read from a state of that bond."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from bondline import Case, PathStresses, Profile
from bondline.curve import Array, Curve
from fem.beam import recovery
from fem.beam.model import Field
from fem.beam.sampling import sample
from meshes.fields import FieldMesh

from .bonded import Bonded, held_and_raised
from .cells import Lengths
from .law import Scales
from .path import Joint, State
from .plane import Plane


@dataclass(frozen=True, eq=False)
class Specimen:
    """In every reading, `loads` are two factors: one on the held loads, and one on the scaled loads."""

    case: Case
    bonded: Bonded
    plane: Plane

    @property
    def scales(self) -> Scales:
        return self.bonded.scales

    @property
    def lengths(self) -> Lengths:
        return self.bonded.lengths

    @property
    def is_half(self) -> bool:
        return self.plane.problem.space.mesh.half

    @cached_property
    def _weights(self) -> Array:
        return held_and_raised(self.plane.bonded.loads)

    @cached_property
    def bonded_forces(self) -> Array:
        """The forces (N) across the undamaged plane under each of the two loads: shape (2, node, 2)."""
        residual = self.plane.problem.residual(self.plane.bonded.coefficients)
        return np.tensordot(self._weights, self.plane.forces(residual), 1)

    @cached_property
    def joint(self) -> Joint:
        """The bond's problem in its own units. It feels no traction beside a fixed end that the plate runs through."""
        plane, (low, high), slack = self.plane, self.case.counted, 1e-9 * self.case.plate_length
        counts = (low - slack <= plane.x) & (plane.x <= high + slack)
        per_newton = counts[:, None] / np.outer(plane.areas, self.scales.strength)
        influences = np.tile(self.scales.separation, len(plane.x))[:, None] * plane.stiffness * per_newton.ravel()
        return Joint(influences, *(per_newton * self.bonded_forces))

    def length(self, shares: Array | NDArray[np.bool_]) -> float:
        """The length of bond (mm) that a share of each node makes up."""
        return float(self.plane.areas @ shares) / self.case.plate.width

    def jump(self, state: State) -> Array:
        """Slip and opening (mm), of shape (node, 2)."""
        return state.jump * self.scales.separation

    def forces(self, loads: Array, state: State) -> Array:
        """The forces (N) across the plane, of shape (node, 2)."""
        relief = self.plane.stiffness @ self.jump(state).ravel()
        return np.asarray(np.tensordot(loads, self.bonded_forces, 1) - relief.reshape(-1, 2))

    def field(self, loads: Array, state: State) -> Field:
        return self.plane.field(loads @ self._weights, self.jump(state))

    def deflections(self, loads: Array, states: list[State]) -> Array:
        """The deflection (mm) of each state, with a row of `loads` for each.

        By Betti's theorem, a jump moves a point by the force that a unit load on that point sends across the plane.
        """
        plane, probe = self.plane, self._probe()
        across = plane.forces(probe - plane.problem.internal_forces(plane.factor.response(probe)))[0]
        bonded = self._weights @ (probe * plane.bonded.coefficients).sum(axis=(0, 2, 3))
        return np.asarray(loads @ bonded + [np.vdot(across, self.jump(state)) for state in states])

    def _probe(self) -> Array:
        """A unit pull, or a unit load at mid-depth: at the free end if there is one, and else at mid-span."""
        case, problem = self.case, self.plane.problem
        if case.loads.pull:
            return np.einsum("l,cl...->c...", self._weights[1], problem.forces)[:, None] / case.total_load
        at = case.beam.ends.index("free") if "free" in case.beam.ends else 0.5
        point = np.array([at * case.beam.span - case.plate_start, case.beam.section.depth / 2])
        lowest, highest = problem.space.mesh.corners[:, 0], problem.space.mesh.corners[:, 2]
        cell = np.abs(np.clip(point, lowest, highest) - point).sum(axis=1).argmin()
        local = (point - lowest[cell]) / (highest[cell] - lowest[cell])
        probe = np.zeros_like(problem.forces[:, :1])
        probe[cell, 0, 1] = -case.side * problem.space.element.shapes(local[:, None])[0, :, 0]
        return probe

    def _curve(self, values: Array, parity: int) -> Curve:
        """Straight from node to node, so that it never exceeds a strength, and zero over a gap."""
        plane, middle = self.plane, self.case.plate_length / 2
        breaks, pieces = plane.x.copy(), np.column_stack([values[:-1], values[1:]])
        before_gap = plane.cells[:-1, -1][plane.cells[:-1, -1] != plane.cells[1:, 0]]
        pieces[before_gap] = 0
        breaks[before_gap] += recovery.OVERRUN
        if self.is_half and breaks[-1] < middle * (1 - 1e-9):  # a gap lies across mid-span
            breaks, pieces = np.append(breaks, middle), np.vstack([pieces, [0, 0]])
            breaks[-2] += recovery.OVERRUN
        curve = Curve.through(breaks, pieces)
        return curve.mirrored(parity) if self.is_half else curve

    def profile(self, loads: Array, state: State) -> Profile:
        shear, peel = self.forces(loads, state).T / self.plane.areas
        middle = PathStresses(self._curve(-shear, -1), self._curve(peel, 1))
        return recovery.profile(self.case, self.field(loads, state), middle)

    def damage(self, state: State) -> tuple[Array, Array]:
        """x and λ of the nodes along the whole bond."""
        x, damage = self.plane.x, state.damage
        if self.is_half:
            return np.append(x, self.case.plate_length - x[::-1]), np.append(damage, damage[::-1])
        return x, damage

    def fields(self, loads: Array, state: State, right_end_governs: bool) -> FieldMesh:
        """Samples are joined within a region. So that the bond can open, the cells under it pose as other regions."""
        field = self.field(loads, state)
        mesh = field.space.mesh
        assert mesh.merging
        fine = mesh.merging.fine
        regions = fine.cell_regions + len(mesh.regions) * self.plane.is_under[mesh.merging.parents]
        mesh = replace(mesh, merging=mesh.merging._replace(fine=replace(fine, cell_regions=regions)))
        body = replace(field.body, space=replace(field.space, mesh=mesh))
        return sample(self.case, replace(field, body=body), right_end_governs)
