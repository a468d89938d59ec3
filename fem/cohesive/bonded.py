"""What the undamaged solution says about a debond: when it starts, and where the plate works hardest."""

from dataclasses import dataclass

import numpy as np

from bondline import Case
from bondline.curve import Array, Curve
from fem.beam import recovery
from fem.beam.ladder import LADDER, model_at
from fem.beam.loading import Load
from fem.beam.model import Field, TunedSolver
from meshes.options import Resolution

from .cells import Lengths
from .interface import Interface
from .law import admissible_range, magnitude

_COMPRESSION = 0.25
"""A plate is there to take tension, so its compression counts for this much when its hardest work is sought."""
_NEARLY_HARDEST = 0.99
"""Sections with this share of the largest force are alike, so that round-off does not choose among them."""
_POINTS_IN_A_CELL = 32
_FOR_A_PULL_TEST = LADDER[0]._replace(resolution=Resolution(0.5, 5.0, 12.0))
"""A block does not bend, so it needs fewer cells than an elastic solve starts with."""


def held_and_raised(loads: tuple[Load, ...]) -> Array:
    """Return two rows of weights on the load cases: for those that are held, and for the one that the factor scales."""
    raised = np.array([float(load.name == "mechanical") for load in loads])
    return np.array([1 - raised, raised])


@dataclass(frozen=True, eq=False)
class Bonded:
    """The bond's law and lengths, and readings of the solution in which the plane at mid-adhesive is rigid.

    Attributes:
        interface: The law of that plane.
        lengths: Those over which things change along the bond.
        first_damage: The factor at which the plane is first damaged; 0 if the held loads damage it.
        first_damage_at: x of that place.
        held_force: The plate's force (N) under the held loads.
        raised_force: What a unit of the factor adds to that.
        key: x of the key section, where the scaled loads give the plate its largest force clear of its ends.
    """

    interface: Interface
    lengths: Lengths
    first_damage: float
    first_damage_at: float
    held_force: Curve
    raised_force: Curve
    key: float


def _tractions(case: Case, field: Field) -> tuple[Array, Array]:
    """Return x of many points along the bond, and the shear and peel (MPa) at each."""
    path = recovery.path_stresses(case, field, "mid_adhesive")
    x, shear = path.shear.dense(_POINTS_IN_A_CELL)
    _, peel = path.peel.dense(_POINTS_IN_A_CELL)
    low, high = case.counted
    counts = (low <= x) & (x <= high)
    return x[counts], np.column_stack([shear[counts], peel[counts]])


def first_damage(x: Array, held: Array, raised: Array, onset: float) -> tuple[float, float]:
    """Return the least f at which |(held + f·raised)⁺| reaches the onset of damage, and x of that place.

    The tractions are in units of the strengths.
    """
    factor = 0.0
    if magnitude(held).max() < onset:
        _, factor = admissible_range(held, raised, np.full(len(x), onset))
    return factor, float(x[magnitude(held + factor * raised).argmax()])


def _key_section(case: Case, lengths: Lengths, force: Curve) -> float:
    """Return the section nearest to the plate's middle, of those where it works hardest."""
    middle = case.plate_length / 2
    anchorage = lengths.taper + lengths.sliding + lengths.take_up
    low, high = case.counted
    if "left" in case.plate_ends:
        low = anchorage
    if "right" in case.plate_ends:
        high = case.plate_length - anchorage
    if case.loads.pull or low >= high:
        return middle
    if case.is_symmetric:
        high = middle
    notches = [notch.at - case.plate_start for notch in case.beam.notches]
    x = np.append(np.linspace(low, high, 1001), np.clip(notches, low, high))
    work = np.maximum(force(x), -_COMPRESSION * force(x))
    near = x[work >= _NEARLY_HARDEST * work.max()]
    return float(near[np.abs(near - middle).argmin()])


def solve_bonded(case: Case, interface: Interface) -> Bonded:
    """Solve on a mesh whose highest stresses at mid-adhesive are good to about 0.1%."""
    level = _FOR_A_PULL_TEST if case.loads.pull else LADDER[0]
    field = TunedSolver(model_at(case, level)).field
    held_field, raised_field = (field.combined(weights) for weights in held_and_raised(field.loads))
    x, held = _tractions(case, held_field)
    _, raised = _tractions(case, raised_field)
    factor, at = first_damage(x, held / interface.strength, raised / interface.strength, interface.shape.traction[0])
    held_force = recovery.plate_force(case, held_field)
    raised_force = recovery.plate_force(case, raised_field)
    lengths = Lengths.of(case, interface)
    return Bonded(interface, lengths, factor, at, held_force, raised_force, _key_section(case, lengths, raised_force))
