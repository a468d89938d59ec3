"""The equilibrium of a bond with its elastic body. It is a dense problem that knows no mesh.

The body gives the tractions t = held + f·raised − A·d at the nodes, for a load factor f and jumps d. The bond law must
give the same. With the demand z = d + c·t of `law`, that is

    z = z_held + f·z_raised − R·d(z),    where R = c·A − 1, z_held = c·held and z_raised = c·raised.

Only the jumps that are not zero take part, so a sound bond costs nothing. Nor need a crack cost anything. Where the law
is linear, d = S·z with a constant secant S, and that part is solved once. The equation then keeps its form, with
d(z) − S·z in the place of d(z), and with (1 + R·S)⁻¹ applied to R, z_held and z_raised. So the dense solve of each
iteration holds only the zone that is softening.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import blas, lapack

from bondline.curve import Array
from meshes.mesh import Indices

from .interface import TRIANGLE, Shape
from .law import Response


def runs(chosen: NDArray[np.bool_]) -> Indices:
    """Return the first and the last node of each run of chosen nodes, as rows."""
    edges = np.flatnonzero(np.diff(chosen, prepend=False, append=False))
    return edges.reshape(-1, 2) - np.array([0, 1])


class BondState(NamedTuple):
    """A point of the path, in the bond's own units."""

    factor: float
    jump: Array
    """Slip and opening, of shape (node, 2)."""
    traction: Array
    """Shear and peel, of shape (node, 2)."""
    damage: Array
    """The share of its toughness that each node has dissipated."""

    @classmethod
    def unloaded(cls, nodes: int) -> "BondState":
        return cls(0.0, np.zeros((nodes, 2)), np.zeros((nodes, 2)), np.zeros(nodes))

    def towards(self, other: "BondState", share: float) -> "BondState":
        """Return the state at a share of the way to another. It is in equilibrium too, since the body is linear."""
        return BondState(
            self.factor + share * (other.factor - self.factor),
            self.jump + share * (other.jump - self.jump),
            self.traction + share * (other.traction - self.traction),
            self.damage + share * (other.damage - self.damage),
        )


@dataclass(frozen=True, eq=False)
class Joint:
    """The stiffness of the body and its loads, condensed onto the slips and openings of the bond.

    Attributes:
        stiffness: Aᵀ. It has a row for each jump, with the tractions that the jump relieves. Slip and opening of a node
            lie side by side.
        held: The tractions of the undamaged bond under the held loads, of shape (node, 2).
        raised: What a unit of the load factor adds to those.
        shape: How the bond softens.
    """

    stiffness: Array
    held: Array
    raised: Array
    shape: Shape = TRIANGLE

    @cached_property
    def c(self) -> Array:
        """With c near a node's own compliance, the demand foretells the jump, which suits Newton's method.

        The reach λ + c·g must rise, so c is at most half the inverse of the shape's steepest fall.
        """
        own_stiffness = np.diag(self.stiffness).reshape(-1, 2).max(axis=1)
        return np.asarray(1 / np.maximum(own_stiffness, 2 * self.shape.steepest_fall))

    def with_springs(self, compliance: Array) -> "Joint":
        """Return the joint with an elastic spring in series at each jump. `compliance` has the shape (node, 2)."""
        stiffness, loads = self.stiffness.copy(), np.array([self.held.ravel(), self.raised.ravel()])
        _relax(stiffness, loads, compliance.ravel())
        return Joint(stiffness, loads[0].reshape(-1, 2), loads[1].reshape(-1, 2), self.shape)


def _relax(matrix: Array, loads: Array, diagonal: Array) -> None:
    """Multiply a matrix M and some rows of loads by (1 + D·M)⁻¹ from the right, in place, for a diagonal matrix D.

    By Woodbury's identity, the solve needs only the entries of D that are not zero.
    """
    chosen = np.flatnonzero(diagonal)
    rows = diagonal[chosen, None] * matrix[chosen]
    spread = np.linalg.solve(np.eye(len(chosen)) + rows[:, chosen], rows)
    loads -= loads[:, chosen] @ spread
    # This is matrix -= matrix[:, chosen] @ spread, without a second matrix of that size. BLAS reads columns.
    assert matrix.flags.c_contiguous
    blas.dgemm(-1.0, spread.T, matrix[:, chosen].T, 1.0, matrix.T, overwrite_c=True)


class ActivePart(NamedTuple):
    """Some jumps with their rows of Rᵀ, and the square block in which those rows meet their columns."""

    jumps: Indices
    rows: Array
    block: Array


class Equations:
    """The equation for the demand. Its vectors are flat, with slip and opening of each node side by side.

    Attributes:
        relief: Rᵀ, with a row for each jump.
        loads: Two rows: z_held and z_raised.
        secant: S, the part of d/z that is solved for already.
    """

    def __init__(self, joint: Joint) -> None:
        c = np.repeat(joint.c, 2)
        self.relief = np.multiply(joint.stiffness, c, order="C")
        self.relief[np.diag_indices_from(self.relief)] -= 1
        self.loads = c * np.array([joint.held.ravel(), joint.raised.ravel()])
        self.secant = np.zeros_like(c)
        self._last_part: ActivePart | None = None

    def condense(self, secant: Array) -> None:
        """Solve for another secant. That changes no solution of the equation."""
        _relax(self.relief, self.loads, secant - self.secant)
        self.secant = secant
        self._last_part = None

    def part(self, active: Indices) -> ActivePart:
        """Return the part of Rᵀ for some jumps. Most iterations have those of the last, so that part is kept."""
        if self._last_part is None or self._last_part.jumps.tobytes() != active.tobytes():
            rows = self.relief.take(active, axis=0)
            self._last_part = ActivePart(active, rows, rows.take(active, axis=1))
        return self._last_part


class Linearisation:
    """The equation at one guess of the factor and the demand."""

    def __init__(self, equations: Equations, factor: float, demand: Array, response: Response) -> None:
        self._raised = equations.loads[1]
        diagonal = response.diagonal.ravel() - equations.secant
        (self._active,) = diagonal.nonzero()
        self._diagonal = diagonal[self._active]
        self._coupling = response.coupling
        self._part = equations.part(self._active)

        z = demand.ravel()
        unsolved = (response.jump.ravel() - equations.secant * z)[self._active]
        self.residual = equations.loads[0] + factor * self._raised - unsolved @ self._part.rows - z
        """The demand that the body makes, less the guess."""

    @property
    def size(self) -> int:
        """The number of active jumps, which is the size of the dense solve."""
        return len(self._active)

    def solve(self) -> tuple[Array, Array] | None:
        """Return the change of demand that removes the residual, and that which a unit of the factor adds.

        With D = ∂d/∂z − S, both solve (1 + R·D)·Δz = side. The matrix is neither symmetric nor definite. Only the
        active jumps, where D is not zero, need a dense solve. None means that the matrix is singular.
        """
        changes = np.array([self.residual, self._raised])
        if len(self._active):
            coupling = self._coupling[self._active // 2]
            transposed = self._times_tangent(self._part.block, coupling)
            transposed.ravel()[:: len(transposed) + 1] += 1
            sides = changes.take(self._active, axis=1).T
            _, _, solved, info = lapack.dgesv(transposed.T, sides, overwrite_a=True, overwrite_b=True)
            if info != 0:
                return None
            changes -= self._times_tangent(solved, coupling).T @ self._part.rows
        return changes[0].reshape(-1, 2), changes[1].reshape(-1, 2)

    def _times_tangent(self, rows: Array, coupling: Array) -> Array:
        """Return D times a matrix with a row for each active jump. `coupling` has the entry beside D's diagonal.

        It couples the slip and the opening of one node, but only while that node opens and gains damage.
        """
        product = rows * self._diagonal[:, None]
        (coupled,) = coupling.nonzero()
        if len(coupled):
            partners = coupled.reshape(-1, 2)[:, ::-1].ravel()
            product[coupled] += rows.take(partners, axis=0) * coupling[coupled, None]
        return product
