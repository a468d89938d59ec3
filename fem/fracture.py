"""The energy release rate of a crack along the beam-adhesive interface, by the domain form of the J-integral."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bondline import Case, InputError
from bondline.beam.case import ENDS
from bondline.beam.coverage import Coverage
from bondline.beam.features import Feature
from bondline.notes import Note
from meshes.coverage import GEOMETRY, LEFT_OUT, NOT_ELASTIC, STRAINS
from meshes.levels import bar_bands
from meshes.options import Crack

from .beam.estimate import noise_level
from .beam.j_integral import domain_integral, points_near
from .beam.ladder import LADDER, SAFETY, Refinement, climb, model_at
from .beam.loading import loads_of
from .beam.materials import creeping
from .beam.model import Field, TunedSolver
from .beam.supports import X, Y
from .core import elements

# The faces of any interface crack wrinkle through each other very near its tip, which does no harm.
_CONTACT_ZONE = 0.01
_NO_CREEP = "the energy that creep has spent is not released"
RELEASE_RATE = Coverage(
    "the energy release rate",
    covers=(GEOMETRY | STRAINS) - {Feature.PULL_TEST, Feature.NOTCHES, Feature.BEAM_CREEP, Feature.ADHESIVE_CREEP},
    unaffected_by=NOT_ELASTIC,
    ignores=LEFT_OUT,
    advice={
        Feature.PULL_TEST: "it has no crack at a plate end, and `bondline failure` gives its load",
        Feature.NOTCHES: "a debond starts at a notch before a plate end, and `bondline failure` follows it",
        Feature.BEAM_CREEP: _NO_CREEP,
        Feature.ADHESIVE_CREEP: _NO_CREEP,
    },
)


@dataclass(frozen=True)
class Release:
    """G (N/mm) under all the loads, and the factor on the mechanical ones that reaches a toughness."""

    rate: float
    estimated_error: float
    faces_overlap: bool
    """Under the loads as given, or at the load factor."""
    load_factor: float | None


def _clearance(case: Case, crack: Crack) -> float:
    """Return the distance from the tip to the nearest place where the geometry or the material changes along x."""
    tip, ta = crack.tip(case), case.adhesive.thickness
    room = min(ta, case.layers[0].top, crack.length, case.plate_length - crack.length, *(y for y, _ in bar_bands(case)))
    to_zones = [abs(at - case.plate_start - tip) for zone in case.beam.damage_zones for at in (zone.start, zone.end)]
    if min(to_zones, default=room) < room / 10:
        rule = "ends on the edge of a damage zone, where G has no limit; choose another"
        raise InputError(rule, "length", crack.length)
    to_gaps = [max(start - tip, tip - end) for start, end in case.gaps]
    if min(to_gaps, default=room) < room / 10:
        raise InputError("ends in a gap of the adhesive, or on its edge; choose another", "length", crack.length)
    return min([room, *to_zones, *to_gaps])


def _work_on_face(field: Field, near: NDArray[np.bool_]) -> float:
    """Return ∫ f·∂v/∂x·q dx of the pressures on the beam's bonded face, which is loaded if the plate is on top."""
    mesh, element, total = field.space.mesh, field.space.element, 0.0
    for pressure in field.loads[0].pressures:
        cells, side = mesh.boundaries[pressure.face]
        local, forces = pressure.quadrature(mesh, element.order + 1)
        at_corners = near[mesh.edges(pressure.face)]
        q = at_corners[:, :1] * (1 - local) + at_corners[:, 1:] * local
        v = field.coefficients[cells[:, None], 0, Y, element.side_modes(side), None]
        slope = (element.along_edge(local, 1) @ v)[..., 0] / field.space.sizes[cells, :1]
        total += np.sum(forces * slope * q)
    return float(total)


def j_integral(case: Case, field: Field, crack: Crack) -> float:
    """Return J per bonded area, for a field of one load case."""
    near = points_near(field.space.mesh, crack.tip(case), 0.0, _clearance(case, crack))
    total = float(domain_integral(field, near, X)[0, 0]) - _work_on_face(field, near)
    return total / case.plate.width * (-1 if crack.from_right else 1)


def _faces_overlap(case: Case, field: Field, crack: Crack) -> bool:
    space, along = field.space, np.linspace(0, 1, 7)
    faces = []
    for name, eta in (("crack_upper", 0.0), ("crack_lower", 1.0)):
        points, cells = elements.grid(along, np.array([eta])), space.mesh.boundaries[name].cells
        faces.append(space.values(field.coefficients, points, cells)[:, 0])
    slip, opening = (faces[0] - faces[1]).transpose(1, 0, 2)
    clear = np.abs(space.positions(points, cells)[:, 0] - crack.tip(case)) > _CONTACT_ZONE * crack.length
    return bool(np.any((opening < -0.01 * np.hypot(slip, opening))[clear]))


def _load_factor(rate: float, held: float, opposed: float, toughness: float) -> float | None:
    """Return the first f ≥ 0 at which G = a·f² + b·f + held reaches the toughness, or None if it never does.

    The analysis is linear, so G is that parabola. Its values at f = 1, 0 and −1 are `rate`, `held` and `opposed`.
    """
    a, b = (rate + opposed) / 2 - held, (rate - opposed) / 2
    room = toughness - held
    if room <= 0:
        return 0.0
    if a <= 1e-12 * abs(held):
        return None
    return 2 * room / (b + math.sqrt(b * b + 4 * a * room))


def _on_level(case: Case, crack: Crack, level: Refinement, toughness: float | None) -> Release:
    # Without creep, the load at bonding leaves the bond free of stress, so it releases nothing.
    loads = loads_of(case.with_values({"loads.before_bonding": None}) if case.loads.before_bonding else case)
    solver = TunedSolver(model_at(case, level, crack=crack, loads=loads))
    field = solver.field
    rate, held, opposed = (j_integral(case, field.under(factor), crack) for factor in (1, 0, -1))
    factor = None if toughness is None else _load_factor(rate, held, opposed, toughness)
    overlap = factor is not None and _faces_overlap(case, field.under(factor), crack)
    round_off = noise_level(case) ** 2 * case.adhesive.thickness / case.adhesive_constants.G12
    if abs(rate) <= round_off:
        return Release(0.0, 0.0, overlap, factor)
    error = SAFETY * abs(j_integral(case, solver.lower().total(), crack) / rate - 1)
    return Release(rate, max(error, level.floor), overlap or _faces_overlap(case, field.total(), crack), factor)


def check_elastic(case: Case) -> tuple[Note, ...]:
    """Refuse by name what has no energy release rate here, and return the notes on what is left out."""
    if creeping(case) and not case.beam.material.creep:
        raise InputError(f"has a layer with creep, and {_NO_CREEP}", "beam.section.layers")
    return RELEASE_RATE.check(case)


def check_crack(case: Case, crack: Crack) -> None:
    """Refuse a crack that the case cannot have, or whose G has no limit."""
    check_elastic(case)
    end = ENDS[crack.from_right]
    if end not in case.plate_ends:
        raise InputError("the plate runs through the fixed end there, and has no end to crack from", "end", end)
    shortest = min(case.adhesive.thickness, case.plate_length) / 100
    if not shortest <= crack.length <= case.plate_length - shortest:
        rule = f"must be between {shortest:g} and {case.plate_length - shortest:g} mm, to lie within the bond"
        raise InputError(rule, "length", crack.length)
    _clearance(case, crack)


def energy_release(case: Case, crack: Crack, tolerance: float, toughness: float | None = None) -> Release:
    """G of one crack, refined until its estimated relative error meets `tolerance` or the meshes run out."""
    return climb(lambda level, _: _on_level(case, crack, level, toughness), LADDER, tolerance)[0]
