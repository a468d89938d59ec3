"""A case on one mesh with its bond, and the measures of a state of that bond."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from bondline import Case
from bondline.curve import Array
from fem.beam.model import Field

from .bonded import Bonded, first_damage, held_and_raised
from .cells import Lengths
from .interface import Interface
from .joint import BondState, Joint
from .plane import Plane


@dataclass(frozen=True, eq=False)
class Specimen:
    """Wherever `loads` are asked for, they are two factors: one on the held loads, and one on the scaled loads."""

    case: Case
    bonded: Bonded
    plane: Plane

    @property
    def interface(self) -> Interface:
        return self.bonded.interface

    @property
    def lengths(self) -> Lengths:
        return self.bonded.lengths

    @property
    def is_half(self) -> bool:
        """Whether the mesh is the left half of a symmetric beam."""
        return self.plane.problem.space.mesh.half

    @cached_property
    def weights(self) -> Array:
        """The weights on the load cases that make up the held loads and the scaled loads."""
        return held_and_raised(self.plane.bonded.loads)

    @cached_property
    def _bonded_forces(self) -> Array:
        """The forces (N) across the rigid plane under the held and under the scaled loads: shape (2, node, 2)."""
        residual = self.plane.problem.residual(self.plane.bonded.coefficients)
        return np.tensordot(self.weights, self.plane.forces(residual), 1)

    @cached_property
    def joint(self) -> Joint:
        """The bond's problem in its own units. It feels no traction beside a fixed end that the plate runs through."""
        plane, interface = self.plane, self.interface
        low, high = self.case.counted
        slack = 1e-9 * self.case.plate_length
        counts = (low - slack <= plane.x) & (plane.x <= high + slack)
        per_newton = counts[:, None] / np.outer(plane.areas, interface.strength)
        stiffness = np.tile(interface.separation, len(plane.x))[:, None] * plane.stiffness
        stiffness *= per_newton.ravel()
        # A slip that is held, as at the middle of a half model, has no stiffness. Once its node had come apart, nothing
        # would fix it and the equations would be singular. Any spring keeps it at zero, since no load acts on it.
        fixed = np.flatnonzero(~plane.is_free)
        stiffness[fixed, fixed] = 1.0
        held, raised = per_newton * self._bonded_forces
        joint = Joint(stiffness, held, raised, interface.shape)
        if interface.spring:
            return joint.with_springs(np.tile(self._springs, (len(plane.x), 1)))
        return joint

    @property
    def _springs(self) -> Array:
        """The elastic slip and opening of the plane for a unit of traction, in the bond's own units."""
        interface = self.interface
        return np.array([interface.spring * interface.strength[0] / interface.separation[0], 0.0])

    @property
    def first_damage(self) -> tuple[float, float]:
        """The factor at which the bond is first damaged, and x of that place.

        The bonded solution has the finer mesh, but it holds only if the plane has no springs.
        """
        if self.interface.spring:
            return first_damage(self.plane.x, self.joint.held, self.joint.raised, self.interface.shape.traction[0])
        return self.bonded.first_damage, self.bonded.first_damage_at

    def length(self, shares: Array | NDArray[np.bool_]) -> float:
        """Return the length of bond (mm) that a share of each node of the mesh makes up."""
        return float(self.plane.areas @ shares) / self.case.plate.width

    def length_apart(self, state: BondState) -> float:
        """Return the length (mm) over which the bond of the whole beam has come apart."""
        on_mesh = self.length(state.damage >= 1)
        return 2 * on_mesh if self.is_half else on_mesh

    def jump(self, state: BondState) -> Array:
        """Return the slip and the opening of the plane (mm), of shape (node, 2)."""
        return (state.jump + self._springs * state.traction) * self.interface.separation

    def forces(self, loads: Array, state: BondState) -> Array:
        """Return the forces (N) across the plane, of shape (node, 2)."""
        relief = self.plane.stiffness @ self.jump(state).ravel()
        return np.asarray(np.tensordot(loads, self._bonded_forces, 1) - relief.reshape(-1, 2))

    def field(self, loads: Array, state: BondState) -> Field:
        """Return the displacements of the whole body."""
        return self.plane.field(loads @ self.weights, self.jump(state))
