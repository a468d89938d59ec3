"""Where the stress is singular, and how strongly: stress ~ r^−s, from the wedge eigenproblem.

With displacements r^λ·g(θ), equilibrium in weak form is a quadratic eigenproblem in λ = 1 − s. Discretising θ
finds every root, complex ones too, for any number of anisotropic wedges.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy.linalg import eigvals

from bondline import Case, Graded
from bondline.curve import Array, unit_nodes
from meshes.mesh import Region

from . import materials
from .recovery import singular_points

# A wedge is cut into sectors no wider than this, and g(θ) is a polynomial of this order in each.
_ORDER, _WIDEST = 10, math.pi / 4
# Rigid motions have λ = 0 and λ = 1. A root within this distance of either is one of them.
_RIGID = 1e-3
_QUARTER = math.pi / 2

Face = Literal["free", "pinned", "sliding", "fixed", "bonded"]
_U, _V = -2, -1
"""The displacements of the last face are the last two unknowns."""
_HELD: dict[Face, list[int]] = {"free": [], "bonded": [], "pinned": [_V], "sliding": [_U], "fixed": [_U, _V]}


class Wedge(NamedTuple):
    """A sector between two angles from the x axis, with its 3×3 stiffness times its width."""

    start: float
    end: float
    moduli: Array


def _sector_matrices(start: float, end: float, moduli: Array) -> Array:
    """Return ∫ BᵢᵀC·Bⱼ dθ, where the strain is r^(λ−1)·(λ·B₀ + B₁)·g. Its shape is (2, 2, unknown, unknown)."""
    gauss, weights = legendre.leggauss(_ORDER + 6)
    theta = start + (end - start) * (gauss + 1) / 2
    cos, sin = np.cos(theta), np.sin(theta)

    # Each shape function is 1 at its own node, and 0 at the others.
    nodes = 2 * unit_nodes(_ORDER + 1) - 1
    series = np.linalg.inv(legendre.legvander(nodes, _ORDER))
    value = legendre.legval(gauss, series)
    slope = legendre.legval(gauss, legendre.legder(series)) * 2 / (end - start)

    # The unknowns alternate between u and v. The strains are εxx = ∂u/∂x, εyy = ∂v/∂y and γxy = ∂u/∂y + ∂v/∂x.
    by_x = cos * value, -sin * slope
    by_y = sin * value, cos * slope
    count = 2 * len(nodes)
    B = np.zeros((2, count, 3, len(theta)))
    B[:, 0::2, 0] = B[:, 1::2, 2] = by_x
    B[:, 1::2, 1] = B[:, 0::2, 2] = by_y
    stress = moduli @ B * weights * (end - start) / 2
    return B.reshape(2, 1, count, -1) @ stress.reshape(1, 2, count, -1).mT


def _assembled(wedges: Sequence[Wedge], last_face: Face) -> Array:
    """Add up the matrices of all sectors, and leave out the unknowns that the last face holds."""
    sectors = []
    for start, end, moduli in wedges:
        count = math.ceil((end - start) / _WIDEST - 1e-9)
        edges = np.linspace(start, end, count + 1)
        sectors += [_sector_matrices(first, last, moduli) for first, last in pairwise(edges)]
    size = 2 * _ORDER * len(sectors)
    if last_face != "bonded":  # a bonded face has the unknowns of the first
        size += 2
    total = np.zeros((2, 2, size, size))
    for number, matrices in enumerate(sectors):
        places = (2 * _ORDER * number + np.arange(2 * _ORDER + 2)) % size
        total[:, :, places[:, None], places] += matrices
    held = _HELD[last_face]
    return np.delete(np.delete(total, held, axis=2), held, axis=3)


def exponent(wedges: Sequence[Wedge], last_face: Face = "free") -> float | None:
    """Return the largest s of adjoining wedges, or None if they are not singular.

    The first face is free, unless the last is `bonded` to it.
    A `pinned` face cannot move along y, a `sliding` one cannot move along x, and a `fixed` one cannot move at all.
    """
    total = _assembled(wedges, last_face)
    scale = np.diag(total[0, 0]) ** -0.5
    (P, Q), (_, R) = total * scale * scale[:, None]
    # The problem λ²·P + λ·(Q − Qᵀ) − R = 0 is linear in the pair (g, λ·g).
    upper = np.eye(len(P), 2 * len(P), len(P))
    lower = np.linalg.solve(P, np.hstack([R, Q.T - Q]))
    roots = eigvals(np.vstack([upper, lower])).real
    singular = roots[(roots > _RIGID) & (roots < 1 - _RIGID)]
    if not len(singular):
        return None
    return float(1 - singular.min())


def corners(case: Case) -> list[tuple[float, float]]:
    """Return (x, y) of every point at the adhesive, at a damage zone or at a notch where the stress may be singular."""
    ta = case.adhesive.thickness
    points = [(x, 0.0) for x in singular_points(case, "beam_adhesive")]
    for zone in case.beam.damage_zones:
        if zone.height < case.beam.section.depth:
            points += [(at - case.plate_start, case.upright(zone.height)) for at in (zone.start, zone.end)]
    points += [(x, -ta) for x in singular_points(case, "adhesive_plate")]
    points += [(notch.at - case.plate_start, notch.depth) for notch in case.beam.notches]
    if case.fillet_length:  # a fillet meets the plate's outer corner
        points += [(x, -ta - case.plate.end_thickness) for x in (0.0, case.plate_length)]
    return points


def _moduli(case: Case, region: Region) -> Array:
    """Return the stiffness of a region times its width."""
    return materials.moduli(case, region) * region.width


def _beam_moduli(case: Case, distance: float, right_end: bool) -> Array:
    """Return those of the beam's bonded face, at a distance from one end of the span."""
    at = case.beam.span - distance if right_end else distance
    damage = case.beam.damage_at(at, case.upright(0.0))
    return _moduli(case, Region("", "beam", case.layers[0].width, damage=damage))


def _plate_moduli(case: Case, share: float) -> Array:
    """Return those of the plate, at a share of its thickness from the adhesive."""
    plate = case.plate
    if isinstance(plate.material, Graded):
        y = np.array(-case.adhesive.thickness - share * plate.thickness)
        return materials.graded_moduli(case, 2, y) * plate.width
    ply = max(0, math.ceil(len(plate.layup) * share - 1e-6) - 1)
    return _moduli(case, Region("", "plate", plate.width, ply=ply))


def _free_face_angle(case: Case) -> float:
    """Return the angle between the beam and the adhesive's free face. It is a right angle without a fillet."""
    return math.atan2(case.adhesive.thickness + case.plate.end_thickness, case.fillet_length)


def _at_the_beam(case: Case, adhesive: Array, right_end: bool) -> float | None:
    """Return s where the adhesive's free face meets the beam."""
    toe = case.plate.end_distances[right_end] - case.fillet_length
    hair = 1e-9 * case.beam.span  # the damage may differ on the two sides of the toe
    wedges = [
        Wedge(-_free_face_angle(case), 0, adhesive),
        Wedge(0, _QUARTER, _beam_moduli(case, toe + hair, right_end)),
    ]
    if toe + case.beam.overhang > hair:
        beyond_the_toe = Wedge(_QUARTER, math.pi, _beam_moduli(case, toe - hair, right_end))
        return exponent([*wedges, beyond_the_toe])
    # The adhesive reaches the beam's end face, so it matters how that face is held.
    if case.loads.pull:
        is_held = (case.loads.pull.held == "near") == right_end
        return exponent(wedges, "sliding" if is_held else "free")
    return exponent(wedges, case.beam.ends[right_end])


def singular_exponents(case: Case, right_end: bool = False) -> dict[str, float | None]:
    """Return s at the corners of a plate end. A fillet moves the first to its toe, buries the second, and adds one."""
    plate = case.plate
    adhesive = _moduli(case, Region("", "adhesive", plate.width))
    innermost = _plate_moduli(case, 0)
    found = {"beam_adhesive": _at_the_beam(case, adhesive, right_end)}
    if not case.fillet_length:
        face = -math.pi if right_end and case.loads.pull else -_QUARTER  # a pulled plate runs on past the adhesive
        found["adhesive_plate"] = exponent([Wedge(face, 0, innermost), Wedge(0, _QUARTER, adhesive)])
        return found

    found["adhesive_plate"] = exponent([Wedge(-_QUARTER, 0, innermost), Wedge(0, 3 * _QUARTER, adhesive)], "bonded")
    bevel = 0.0
    if plate.taper:
        bevel = math.atan2(plate.thickness - plate.end_thickness, plate.taper.length)
    outermost = _plate_moduli(case, plate.end_thickness / plate.thickness)
    fillet = Wedge(_QUARTER, math.pi - _free_face_angle(case), adhesive)
    found["fillet_plate"] = exponent([Wedge(-bevel, _QUARTER, outermost), fillet])
    return found
