"""Classical laminate theory for a stack of equal plies that turn about the vertical axis."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bondline.curve import Array

from .materials import Constants


@dataclass(frozen=True)
class Laminate:
    """Stiffness per unit width, along the span, in N, mm and MPa."""

    axial_stiffness: float
    """About the stack's own centroid, from the inverse of the whole ABD matrix; 1/A′11 if the stack is symmetric."""
    bending_stiffness: float
    """1/D′11, likewise."""
    centroid: float
    """From the adhesive to where an axial force bends nothing."""
    shear_modulus: float
    """Through the thickness: the plies' shear compliances in series."""
    expansion: float
    """Along the span, of the stack held flat."""
    restraint: float
    """How much stiffer the stack is along the span when it can neither contract nor shear in its plane."""
    coupled: bool
    """Whether stretching bends the stack (B ≠ 0)."""
    ply_moduli: tuple[float, ...]
    """Axial stress over axial strain in each ply, under an axial force alone, the stack held flat."""
    ply_expansions: tuple[float, ...]
    """With `ply_moduli`, these give each ply the axial stress that heat causes in the stack held flat."""
    thermal_moment: float
    """The moment of those stresses per degree, positive where the outer face would grow longer."""
    layered_bending_stiffness: float
    """What `ply_moduli` give as a layered beam, which is what a 2D model has."""


class FreeStack(NamedTuple):
    """What a free strain of its plies does to a stack that is held flat, per unit width."""

    strain: float
    """The stack's strain along the span."""
    plies: tuple[float, ...]
    """With `ply_moduli`, these free strains along the span give each ply its axial stress."""
    moment: float
    """The moment of those stresses, positive where the outer face would grow longer."""


def through_thickness(ply: Constants, angle: float) -> tuple[float, float]:
    """Return the compliances of a turned ply in the side view: vertical strain per axial stress, and 1/G."""
    c2 = float(np.cos(np.radians(angle)) ** 2)
    s2 = 1 - c2
    return -(c2 * ply.nu12 / ply.E1 + s2 * ply.nu23 / ply.E2), c2 / ply.G12 + s2 / ply.G23


def _turned(ply: Constants, angles: tuple[float, ...]) -> tuple[Array, Array, Array]:
    """Return each ply's stiffness Q̄ in the beam's axes, and its stress there per strain in its own axes.

    The third array has ∫ zⁿ dz over each ply for n = 0, 1, 2. A unit thickness keeps A and D of one size.
    """
    c, s = np.cos(np.radians(angles)), np.sin(np.radians(angles))
    rows = [[c * c, s * s, c * s], [s * s, c * c, -c * s], [-2 * c * s, 2 * c * s, c * c - s * s]]
    to_ply = np.moveaxis(np.array(rows), 2, 0)  # turns strains
    poisson = -ply.nu12 / ply.E1
    Q = np.linalg.inv([[1 / ply.E1, poisson, 0], [poisson, 1 / ply.E2, 0], [0, 0, 1 / ply.G12]])
    z = np.linspace(-0.5, 0.5, len(angles) + 1)
    weights = np.array([np.diff(z**n) / n for n in (1, 2, 3)])
    from_ply = to_ply.mT @ Q
    return from_ply @ to_ply, from_ply, weights


def _ply_moduli(Qbar: Array, A: Array) -> Array:
    strain = np.linalg.solve(A, [1.0, 0, 0])
    return Qbar[:, 0] @ strain / strain[0]


@lru_cache(maxsize=64)
def free_stack(ply: Constants, angles: tuple[float, ...], thickness: float, along: float, across: float) -> FreeStack:
    """Return what the stack does when each ply has a free strain `along` its fibres and one `across` them."""
    Qbar, from_ply, weights = _turned(ply, angles)
    A = np.tensordot(weights[0], Qbar, 1)
    restrained = from_ply @ [along, across, 0]
    free = np.linalg.solve(A, weights[0] @ restrained)
    locked = Qbar[:, 0] @ free - restrained[:, 0]  # each ply's axial stress
    plies = free[0] - locked / _ply_moduli(Qbar, A)
    moment = -(thickness**2) * weights[1] @ locked
    return FreeStack(float(free[0]), tuple(plies.tolist()), float(moment))


@lru_cache(maxsize=64)
def laminate(ply: Constants, angles: tuple[float, ...], thickness: float) -> Laminate:
    """Return the stiffnesses of a stack whose plies are of one material."""
    Qbar, _, weights = _turned(ply, angles)
    A, B, D = np.tensordot(weights, Qbar, 1)
    inverse = np.linalg.inv(np.block([[A, B], [B, D]]))

    moduli = _ply_moduli(Qbar, A)
    heated = free_stack(ply, angles, thickness, ply.alpha1, ply.alpha2)
    a, b, d = weights @ moduli
    offset = -inverse[0, 3] / inverse[3, 3]
    return Laminate(
        axial_stiffness=float(thickness / (inverse[0, 0] + offset * inverse[0, 3])),
        bending_stiffness=float(thickness**3 / inverse[3, 3]),
        centroid=float(thickness * (0.5 + offset)),
        shear_modulus=len(angles) / sum(through_thickness(ply, angle)[1] for angle in angles),
        expansion=heated.strain,
        restraint=float(A[0, 0] * np.linalg.inv(A)[0, 0]),
        coupled=bool(np.abs(B).max() > 1e-9 * A.max()),
        ply_moduli=tuple(moduli.tolist()),
        ply_expansions=heated.plies,
        thermal_moment=heated.moment,
        layered_bending_stiffness=float(thickness**3 * (d - b * b / a)),
    )
