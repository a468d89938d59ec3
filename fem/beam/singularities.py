"""Where the stress is singular, and how strongly: stress ~ r^−s, from the wedge eigenproblem.

With displacements r^λ·g(θ), equilibrium in weak form is a quadratic eigenproblem in λ = 1 − s. Discretising θ
finds every root, complex ones too, for any number of anisotropic wedges.
"""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy.linalg import eigvals

from bondline import Case, Graded
from bondline.curve import Array, unit_nodes
from meshes.mesh import Region

from . import materials
from .recovery import singular_points

_ORDER, _WIDEST = 10, math.pi / 4
# Rigid motions have λ = 0 and λ = 1.
_RIGID = 1e-3
_QUARTER = math.pi / 2


class Wedge(NamedTuple):
    """A sector between two angles from the x axis, with its 3×3 stiffness times its width."""

    start: float
    end: float
    moduli: Array


def _sector_matrices(start: float, end: float, moduli: Array) -> Array:
    """∫ BᵢᵀC·Bⱼ dθ, where the strain is r^(λ−1)·(λ·B₀ + B₁)·g: shape (2, 2, unknown, unknown)."""
    gauss, weights = legendre.leggauss(_ORDER + 6)
    series = np.linalg.inv(legendre.legvander(2 * unit_nodes(_ORDER + 1) - 1, _ORDER))
    value, slope = (legendre.legval(gauss, series), legendre.legval(gauss, legendre.legder(series)) * 2 / (end - start))
    theta = start + (end - start) * (gauss + 1) / 2
    cos, sin = np.cos(theta), np.sin(theta)
    B = np.zeros((2, 2 * len(value), 3, len(theta)))
    B[:, 0::2, 0] = B[:, 1::2, 2] = cos * value, -sin * slope
    B[:, 1::2, 1] = B[:, 0::2, 2] = sin * value, cos * slope
    stress = moduli @ B * weights * (end - start) / 2
    return B.reshape(2, 1, len(B[0]), -1) @ stress.reshape(1, 2, len(B[0]), -1).mT


Face = Literal["free", "pinned", "sliding", "fixed", "bonded"]


def exponent(wedges: Sequence[Wedge], last_face: Face = "free") -> float | None:
    """The largest s of adjoining wedges; None if they are not singular.

    The first face is free, unless the last is `bonded` to it.
    A `pinned` face cannot move along y, a `sliding` one cannot move along x, and a `fixed` one cannot move at all.
    """
    sectors = []
    for start, end, moduli in wedges:
        edges = np.linspace(start, end, math.ceil((end - start) / _WIDEST - 1e-9) + 1)
        sectors += [_sector_matrices(edges[k], edges[k + 1], moduli) for k in range(len(edges) - 1)]
    size = 2 * _ORDER * len(sectors) + (0 if last_face == "bonded" else 2)
    total = np.zeros((2, 2, size, size))
    for number, matrices in enumerate(sectors):
        places = (2 * _ORDER * number + np.arange(2 * _ORDER + 2)) % size
        total[:, :, places[:, None], places] += matrices
    held = {"pinned": [-1], "sliding": [-2], "fixed": [-2, -1]}.get(last_face, [])  # the last two unknowns are its u, v
    total = np.delete(np.delete(total, held, axis=2), held, axis=3)
    scale = np.diag(total[0, 0]) ** -0.5
    (P, Q), (_, R) = total * scale * scale[:, None]
    # λ²·P + λ·(Q − Qᵀ) − R = 0
    lower = np.linalg.solve(P, np.hstack([R, Q.T - Q]))
    roots = eigvals(np.vstack([np.eye(len(P), 2 * len(P), len(P)), lower])).real
    singular = roots[(roots > _RIGID) & (roots < 1 - _RIGID)]
    return float(1 - singular.min()) if len(singular) else None


def corners(case: Case) -> list[tuple[float, float]]:
    """(x, y) of every point at the adhesive, at a damage zone or at a notch where the stress may be singular."""
    ta, plate = case.adhesive.thickness, case.plate
    points = [(x, 0.0) for x in singular_points(case, "beam_adhesive")]
    inner = (zone for zone in case.beam.damage_zones if zone.height < case.beam.section.depth)
    points += [(at - case.plate_start, case.upright(zone.height)) for zone in inner for at in (zone.start, zone.end)]
    outer_corner = [-ta - plate.end_thickness] if case.fillet_length else []
    points += [(x, -ta) for x in singular_points(case, "adhesive_plate")]
    points += [(notch.at - case.plate_start, notch.depth) for notch in case.beam.notches]
    return points + [(x, y) for x in (0.0, case.plate_length) for y in outer_corner]


def singular_exponents(case: Case, right_end: bool = False) -> dict[str, float | None]:
    """s at the corners of one plate end. A fillet moves the first to its toe, buries the second, and adds one."""
    plate, beam, fillet = case.plate, case.beam, case.fillet_length

    def moduli(region: Region) -> Array:
        return materials.moduli(case, region) * region.width

    def beam_at(distance: float) -> Array:
        at = beam.span - distance if right_end else distance
        return moduli(Region("", "beam", case.layers[0].width, damage=beam.damage_at(at, case.upright(0.0))))

    def ply(share: float) -> Array:
        if isinstance(plate.material, Graded):
            y = np.array(-case.adhesive.thickness - share * plate.thickness)
            return materials.graded_moduli(case, 2, y) * plate.width
        number = max(0, math.ceil(len(plate.layup) * share - 1e-6) - 1)
        return moduli(Region("", "plate", plate.width, ply=number))

    glue = moduli(Region("", "adhesive", plate.width))
    toe, step = plate.end_distances[right_end] - fillet, 1e-9 * beam.span
    slope = math.atan2(case.adhesive.thickness + plate.end_thickness, fillet)
    under_beam = [Wedge(-slope, 0, glue), Wedge(0, _QUARTER, beam_at(toe + step))]
    if toe + beam.overhang > step:
        found = {"beam_adhesive": exponent([*under_beam, Wedge(_QUARTER, math.pi, beam_at(toe - step))])}
    elif case.loads.pull:
        held = (case.loads.pull.held == "near") == right_end
        found = {"beam_adhesive": exponent(under_beam, "sliding" if held else "free")}
    else:
        found = {"beam_adhesive": exponent(under_beam, beam.ends[right_end])}
    if not fillet:
        face = -math.pi if right_end and case.loads.pull else -_QUARTER  # a pulled plate runs on past the adhesive
        return found | {"adhesive_plate": exponent([Wedge(face, 0, ply(0)), Wedge(0, _QUARTER, glue)])}
    bevel = math.atan2(plate.thickness - plate.end_thickness, plate.taper.length) if plate.taper else 0.0
    outermost = ply(plate.end_thickness / plate.thickness)
    return found | {
        "adhesive_plate": exponent([Wedge(-_QUARTER, 0, ply(0)), Wedge(0, 3 * _QUARTER, glue)], "bonded"),
        "fillet_plate": exponent([Wedge(-bevel, _QUARTER, outermost), Wedge(_QUARTER, math.pi - slope, glue)]),
    }
