"""What the undamaged solution says about a debond: when it starts, and where the plate works hardest."""

from dataclasses import dataclass

import numpy as np

from bondline import Case
from bondline.curve import Array, Curve
from fem.beam import recovery
from fem.beam.ladder import LADDER, model_at
from fem.beam.loading import Load
from fem.beam.model import TunedSolver

from .cells import Lengths
from .law import Law, Scales, opened

# A plate is there to take tension, so its compression counts for this much when its hardest work is sought.
_COMPRESSION = 0.25


def held_and_raised(loads: tuple[Load, ...]) -> Array:
    """Two rows of weights on the load cases: for those that are held, and for the one that the factor scales."""
    raised = np.array([float(load.name == "mechanical") for load in loads])
    return np.array([1 - raised, raised])


@dataclass(frozen=True, eq=False)
class Bonded:
    """The bond's own units and lengths, and readings of the solution in which nothing has come apart."""

    scales: Scales
    lengths: Lengths
    first_damage: float
    """The factor at which the bond first reaches its strength; 0 if it does so under the held loads."""
    first_damage_at: float
    held_force: Curve
    """The plate's force (N) under the held loads."""
    raised_force: Curve
    """What a unit of the factor adds to that."""
    key: float
    """x of the key section: where the scaled loads give the plate its largest force, clear of its ends."""


def _first_damage(x: Array, held: Array, raised: Array) -> tuple[float, float]:
    """The least f at which |(held + f·raised)⁺| = 1, and its x. The tractions are in units of the strengths."""
    factor = 0.0
    if np.hypot(*opened(held).T).max() < 1:
        factor = Law(np.ones(len(x)), np.zeros(len(x))).bounds(held, raised, 0.0)[1]
    return factor, float(x[np.hypot(*opened(held + factor * raised).T).argmax()])


def _key_section(case: Case, lengths: Lengths, force: Curve) -> float:
    """Of the sections within 1% of the largest force, the one nearest to the plate's middle."""
    middle = case.plate_length / 2
    room = (case.plate.taper.length if case.plate.taper else 0.0) + lengths.sliding + 4 * lengths.transfer
    low = room if "left" in case.plate_ends else case.counted[0]
    high = case.plate_length - room if "right" in case.plate_ends else case.counted[1]
    if case.loads.pull or low >= high:
        return middle
    x = np.linspace(low, middle if case.is_symmetric else high, 1001)
    work = np.maximum(force(x), -_COMPRESSION * force(x))
    near = x[work >= 0.99 * work.max()]
    return float(near[np.abs(near - middle).argmin()])


def solve_bonded(case: Case, scales: Scales) -> Bonded:
    """On the mesh that an elastic solve starts with, whose stresses at mid-adhesive are good to about 0.1%."""
    field = TunedSolver(model_at(case, LADDER[0])).field
    parts = [field.combined(weights) for weights in held_and_raised(field.loads)]
    paths = [recovery.path_stresses(case, part, "mid_adhesive") for part in parts]
    x = paths[0].shear.dense(32)[0]
    counts = (case.counted[0] <= x) & (x <= case.counted[1])
    held, raised = (
        np.column_stack([path.shear.dense(32)[1][counts], path.peel.dense(32)[1][counts]]) / scales.strength
        for path in paths
    )
    held_force, raised_force = (recovery.plate_force(case, part) for part in parts)
    lengths = Lengths.of(case, scales)
    key = _key_section(case, lengths, raised_force)
    return Bonded(scales, lengths, *_first_damage(x[counts], held, raised), held_force, raised_force, key)
