"""The transformed section of a beam with bars: cracked, and up to its first crack.

Sections stay plane and the plate does not slip. Concrete is any layer softer than `CONCRETE`; once cracked it carries
no tension. y runs inward from the bonded face, and a section's strain is e − κ·y.
"""

from dataclasses import dataclass

import numpy as np

from bondline import Case, SolveError
from bondline.curve import Array

CONCRETE = 60e3
TENSILE_STRENGTH = 3.0
"""A usual one for concrete (MPa)."""
_ITERATIONS = 200


def applies(case: Case) -> bool:
    return bool(case.beam.bars) and any(layer.constants.E1 < CONCRETE for layer in case.layers)


def _plate_force(case: Case, state: Array) -> Array:
    plate = case.plate_section
    strain = state[0] + state[1] * (case.adhesive.thickness + plate.lever)
    return plate.axial_stiffness * (strain - plate.expansion * case.loads.temperature_change) + case.plate.prestress


def _balanced(case: Case, moment: Array, plated: Array, cracked_by: Array | None = None) -> Array:
    """e and κ under each moment. Concrete is left out where the state `cracked_by` stretches it."""
    heat, plate = case.loads.temperature_change, case.plate_section
    fibres: list[tuple[Array | float, Array | float, float]] = [
        (bar.E * bar.area, case.upright(bar.height), bar.alpha * heat) for bar in case.beam.bars
    ]
    for layer in case.layers:
        low, high, free = np.asarray(layer.bottom), np.asarray(layer.top), layer.constants.alpha1 * heat
        if cracked_by is not None and layer.constants.E1 < CONCRETE:
            first, last = (cracked_by[0] - cracked_by[1] * y - free for y in (low, high))
            neutral = low + (high - low) * np.clip(first / np.where(first == last, 1, first - last), 0, 1)
            low, high = np.where(first > 0, neutral, low), np.where(last > 0, neutral, high)
        half = layer.constants.damaged(case.beam.damage).E1 * layer.width * (high - low) / 2
        fibres += [(half, (low + high) / 2 + side * (high - low) / 12**0.5, free) for side in (-1, 1)]
    free = plate.expansion * heat - case.plate.prestress / plate.axial_stiffness
    fibres.append((plated * plate.axial_stiffness, -case.adhesive.thickness - plate.lever, free))
    axial, first_moment, second_moment = (sum(k * y**n for k, y, _ in fibres) for n in range(3))
    force, turning = (sum(k * y**n * free for k, y, free in fibres) for n in range(2))
    bending = second_moment + plated * plate.bending_stiffness
    couple = case.side * moment - turning + plated * plate.bending_stiffness * plate.curl * heat
    state = [force * bending + first_moment * couple, axial * couple + first_moment * force]
    return np.array(state) / (axial * bending - first_moment**2)


def cracked(case: Case, x: Array) -> tuple[Array, Array]:
    """Plate force (N) and the strain of its outer face since bonding, at x along the plate, under all the loads."""
    x = np.asarray(x, dtype=float)
    moment, plated = case.statics.moment(x + case.plate_start), np.ones(x.shape)
    state, scale = _balanced(case, moment, plated), np.array([[1], [case.beam.section.depth]])
    for _ in range(_ITERATIONS):
        before, state = state, _balanced(case, moment, plated, state)
        if np.abs((state - before) * scale).max(initial=0) <= 1e-9 * np.abs(state * scale).max(initial=0) + 1e-15:
            strain = state[0] + state[1] * (case.adhesive.thickness + case.plate.thickness)
            on_plate = np.where((x >= 0) & (x <= case.plate_length), 1, np.nan)
            return _plate_force(case, state) * on_plate, strain * on_plate
    raise SolveError("the cracked section finds no equilibrium")


@dataclass(frozen=True)
class FirstCrack:
    """Where and when the concrete of the uncracked section reaches `TENSILE_STRENGTH`."""

    factor: float
    """On the case's mechanical load, with temperature and prestress held; 0 if they do it alone."""
    load: float
    """The total of that load (N)."""
    x: float
    height: float
    """Above the soffit."""


def first_crack(case: Case) -> FirstCrack | None:
    """None if the mechanical load stretches no concrete."""
    span, statics, start = case.beam.span, case.statics, case.plate_start
    marks = [start, start + case.plate_length, *(point.at for point in statics.points)]
    at = np.clip(
        np.concatenate([np.linspace(0, span, 2001), np.add.outer([-1e-9 * span, 0, 1e-9 * span], marks).ravel()]),
        0,
        span,
    )
    plated = (np.abs(at - start - case.plate_length / 2) <= case.plate_length / 2 + 1e-12 * span).astype(float)
    held = _balanced(case, case.with_values({"loads.factor": 0}).statics.moment(at), plated)
    added, found = _balanced(case, statics.moment(at), plated) - held, []
    for layer in (layer for layer in case.layers if layer.constants.E1 < CONCRETE):
        reached = TENSILE_STRENGTH / layer.constants.damaged(case.beam.damage).E1
        for y in (layer.bottom, layer.top):
            room = reached - (held[0] - held[1] * y - layer.constants.alpha1 * case.loads.temperature_change)
            rate = added[0] - added[1] * y
            factors = np.where(room <= 0, 0, np.divide(room, rate, np.full(len(at), np.inf), where=rate > 1e-15))
            # Of a stretch that cracks at once, name the middle.
            first = np.flatnonzero(factors <= factors.min() * (1 + 1e-9))
            found.append((float(factors.min()), float(np.sort(at[first])[len(first) // 2] - start), case.upright(y)))
    factor, x, height = min(found)
    return FirstCrack(factor, factor * statics.total, x, height) if np.isfinite(factor) else None
