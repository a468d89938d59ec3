"""The stress intensity at the tip of a notch, K = √(E·G), where G comes from the J-integral.

K takes opening and sliding together. It is negative where the faces of the notch would overlap.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from bondline import Case
from bondline.beam.concrete import concrete_layers
from bondline.beam.places import place_on_span
from bondline.curve import Array
from bondline.notes import Note
from meshes.levels import interfaces
from meshes.notches import Tip, tips
from meshes.options import Resolution

from .estimate import typical_strain
from .j_integral import domain_integral, points_near
from .ladder import LADDER, Refinement, climb, model_at
from .loading import loads_of
from .model import Field, TunedSolver
from .supports import Y

# K converges as the energy does, which is twice as fast as a stress. So a solve for K alone starts on a coarser mesh.
_LEVELS = (Refinement(4, Resolution(0.15, 3.5, 3.5), 1e-3), *LADDER)
# The error of the cells at the tip falls only as 1/order². So about twice the last order's gain is still left.
_LEFT_AT_THE_TIP = 2.0
# Where the loads cancel each other, an error counts relative to this share of the sum of their own K.
_CANCELLED = 0.25
# Below this share of the K that the loads could cause, a K has no relative error.
_NOISE = 1e-3
# Nearer to a change of section than this share of the thinner layer, the change itself raises or lowers K.
_NEAR_INTERFACE = 0.1
# With this much sliding for each unit of opening, K is 5% above that of the opening alone.
_MUCH_SLIDING = 0.32


class _Form(NamedTuple):
    """What one notch does under each load case."""

    squares: Array
    jumps: Array


@dataclass(frozen=True, eq=False)
class Intensities:
    """K of every notch under any sum of some load cases. Its square is a quadratic form in their factors.

    Attributes:
        loads: The name of each load case.
        squares: K² is fᵀ·squares·f. The shape is (notch, load case, load case). It is NaN for a tip on an interface.
        jumps: The opening and the sliding of the faces beside the tip (mm), of shape (notch, 2, load case).
        noise: For each notch, the K (MPa·√mm) that is too small to have a relative error.
        estimated_error: The mesh's, relative to K, if it was estimated.
    """

    loads: tuple[str, ...]
    squares: Array
    jumps: Array
    noise: Array
    estimated_error: float = math.nan

    @classmethod
    def of(cls, case: Case, field: Field) -> Self:
        """Read them from a field in plane stress."""
        count = len(field.loads)
        forms = [_form(case, field, tip) for tip in tips(case)]
        squares = np.reshape([form.squares for form in forms], (-1, count, count))
        jumps = np.reshape([form.jumps for form in forms], (-1, 2, count))
        return cls(tuple(load.name for load in field.loads), squares, jumps, _noise(case))

    def mixed(self, case: Case, weights: Array) -> Self:
        """Return those of a case on the same mesh. Each of its loads is a sum of these, with its row of `weights`."""
        loads = tuple(load.name for load in loads_of(case))
        return type(self)(loads, weights @ self.squares @ weights.T, self.jumps @ weights.T, _noise(case))

    def _factors(self, factor: float) -> Array:
        return np.array([factor if name == "mechanical" else 1.0 for name in self.loads])

    def under(self, factor: float = 1.0) -> Array:
        """Return K (MPa·√mm) of each notch, with the mechanical load times a factor and all other loads held."""
        factors = self._factors(factor)
        size = np.sqrt(np.maximum(self.squares @ factors @ factors, 0.0))
        return np.where(self.jumps[:, 0] @ factors < 0, -size, size)

    def _is_noise(self, factor: float) -> NDArray[np.bool_]:
        return np.asarray(np.abs(self.under(factor)) <= self.noise)

    def closes(self, factor: float = 1.0) -> NDArray[np.bool_]:
        """Return which notches have faces that overlap."""
        return np.asarray((self.jumps[:, 0] @ self._factors(factor) < 0) & ~self._is_noise(factor))

    def slides(self, factor: float = 1.0) -> NDArray[np.bool_]:
        """Return which notches slide so much that it shows in their K."""
        opening, sliding = (self.jumps @ self._factors(factor)).T
        return np.asarray((np.abs(sliding) > _MUCH_SLIDING * np.abs(opening)) & ~self._is_noise(factor))

    def difference(self, other: "Intensities") -> float:
        """Return the largest relative difference in the size of K, under the loads as they are."""
        if not len(self.squares):
            return 0.0
        own, others = np.abs(self.under()), np.abs(other.under())
        apart = np.sqrt(np.abs(np.diagonal(self.squares, axis1=1, axis2=2))).sum(axis=1)
        scale = np.max([own, _CANCELLED * apart, self.noise], axis=0) + np.finfo(float).tiny
        return float(np.nan_to_num(np.abs(own - others) / scale).max())

    def error_from(self, lower: "Intensities") -> float:
        """Return the relative error, from the solution of the next lower order on the same mesh."""
        return _LEFT_AT_THE_TIP * self.difference(lower)


def _noise(case: Case) -> Array:
    if not case.beam.notches:
        return np.zeros(0)
    stress = typical_strain(case) * case.layers[0].constants.E1
    return _NOISE * stress * np.sqrt([np.pi * notch.depth for notch in case.beam.notches])


def _modulus(case: Case, field: Field, cell: int) -> float:
    """Return the E that turns G into K² in a cell.

    For an orthotropic material it is the effective modulus for a crack that opens along x. Damage in metal or
    timber is lost section, so what is left there has the K of the whole section over 1 − damage.
    """
    mesh = field.space.mesh
    a = np.linalg.inv(field.body.moduli[cell])
    compliance = math.sqrt(a[0, 0] * a[1, 1] / 2 * (math.sqrt(a[0, 0] / a[1, 1]) + (a[0, 1] + a[2, 2] / 2) / a[1, 1]))
    region = mesh.regions[mesh.cell_regions[cell]]
    if region.damage and case.layers[region.layer] not in concrete_layers(case):
        compliance *= (1 - region.damage) ** 2
    return 1 / compliance


def _form(case: Case, field: Field, tip: Tip) -> _Form:
    """A half model has the left one of two notches that mirror each other, and the left face of one at mid-span."""
    mesh = field.space.mesh
    is_image = mesh.half and tip.x > case.plate_length / 2
    point = mesh.nearest(case.plate_length - tip.x if is_image else tip.x, tip.depth)
    # These cells have the tip as their upper right and their upper left corner. At mid-span there is no second.
    left, right = np.flatnonzero(mesh.cells[:, 2] == point), np.flatnonzero(mesh.cells[:, 3] == point)

    displacements = field.since_unloaded
    left_face = displacements[left[0], :, :, 1]
    right_face = displacements[right[0], :, :, 0] if len(right) else left_face * [-1, 1]
    jumps = (right_face - left_face).T
    if tip.on_interface:
        return _Form(np.full((len(field.loads), len(field.loads)), np.nan), jumps)

    cells = [*left, *right]
    # With one cell, the mesh has only the left half of the domain.
    x, y = mesh.points[point]
    release = domain_integral(field, points_near(mesh, x, y, tip.room), Y) * 2 / len(cells)
    compliance = np.mean([1 / _modulus(case, field, cell) for cell in cells])
    return _Form(release / field.body.widths[cells[0]] / compliance, jumps)


def stress_intensities(case: Case, field: Field) -> Array:
    """Return K (MPa·√mm) of each notch of the case, under the sum of a field's load cases."""
    return Intensities.of(case, field).under()


class SolvedForK(NamedTuple):
    """A solution whose mesh was chosen for K alone. Its peak shear in the bond is within about 1%."""

    intensities: Intensities
    field: Field

    @property
    def estimated_error(self) -> float:
        return self.intensities.estimated_error


def solve_notches(case: Case, tolerance: float) -> SolvedForK:
    """Solve a case, which may be a control beam. The mesh is refined until K meets the tolerance."""

    def attempt(level: Refinement, _: SolvedForK | None) -> SolvedForK:
        solver = TunedSolver(model_at(case, level))
        found = Intensities.of(case, solver.field)
        error = found.error_from(Intensities.of(case, solver.lower()))
        return SolvedForK(replace(found, estimated_error=max(error, level.floor)), solver.field)

    return climb(attempt, [level for level in _LEVELS if level.floor < tolerance] or _LEVELS[-1:], tolerance)[0]


def solve_intensities(case: Case, tolerance: float) -> Intensities:
    """Return K of a case's notches to a tolerance."""
    return solve_notches(case, tolerance).intensities


def unplated(case: Case, tolerance: float = 1e-3) -> Intensities:
    """Return the intensities of the same beam without its plate, under the same loads."""
    return _of_bare_beam(case.without_plate(), tolerance)


@lru_cache(maxsize=256)
def _of_bare_beam(bare: Case, tolerance: float) -> Intensities:
    """Cases that differ only in their plate share the bare beam, so it is solved once."""
    return solve_intensities(bare, tolerance)


def intensity_notes(case: Case, intensities: Intensities, factor: float = 1.0) -> Iterator[Note]:
    """Yield what limits the meaning of each notch's K, with the mechanical load times a factor."""
    closes, slides = intensities.closes(factor), intensities.slides(factor)
    for index, (notch, tip) in enumerate(zip(case.beam.notches, tips(case), strict=True)):
        name, key = f"the notch at {place_on_span(case, notch.at)}", f"beam.notches.{index}"
        if tip.on_interface:
            text = (
                f"The tip of {name} lies just where the width or the material changes. K has no finite value there,"
                " so none is given. Give the depth that the crack has reached on one side of that change."
            )
            yield Note("notch-on-interface", text, key)
        elif _is_near_interface(case, notch.at, notch.depth):
            text = (
                f"The tip of {name} lies near a change of width or material. In plane stress K changes steeply there,"
                " and a real section's fillet softens that. Try a depth on each side."
            )
            yield Note("notch-near-interface", text, key)
        if closes[index]:
            text = (
                f"The loads close {name}, so its K is negative. FE lets the faces overlap. In the real beam they bear"
                " on each other, and the bond beside them has less stress than FE gives."
            )
            yield Note("notch-closes", text, key)
        if slides[index]:
            text = f"The faces of {name} also slide. Its K includes that, and the crack would turn as it grows."
            yield Note("notch-slides", text, key)


def _is_near_interface(case: Case, at: float, depth: float) -> bool:
    levels = np.array([0.0, *interfaces(case, at), case.beam.section.depth])
    thicknesses = np.diff(levels)
    reach = _NEAR_INTERFACE * np.minimum(thicknesses[:-1], thicknesses[1:])
    return bool((np.abs(levels[1:-1] - depth) < reach).any())
