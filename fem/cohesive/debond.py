"""One debond on one mesh: the held loads go on, and then the scaled loads rise until the plate is off.

An elastic beam carries any load without its plate, so its path has no natural end. The plate counts as off once it has
lost its anchorage and a tenth of its force at the key section, where it works hardest. A pull test ends when what is
left of the bond can no longer carry the highest load so far.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from bondline import SolveError
from bondline.curve import Array

from .path import Joint, State, Stepping, follow
from .ripples import evened, mean_factors
from .specimen import Specimen

_LOST = 0.1
_MOST_STEPS = 5000
# A crack that meets a gap has to start anew behind it, which can take this much more force than running does.
_RESTART = 1.5


class Course(NamedTuple):
    """The path under one rising load, without the ripples of the mesh."""

    states: list[State]
    tips: Array
    """x of the node that gains the most damage, at each state."""
    ripples: Array
    """How far the load rippled about each state, as a share of it."""
    comes_off: bool

    @property
    def peak(self) -> int:
        return int(np.argmax([state.factor for state in self.states]))


class _Record:
    """The steps so far under one rising load, and whether they show the plate to be off."""

    def __init__(self, specimen: Specimen, start: State, is_held: bool) -> None:
        self.specimen, self.is_held = specimen, is_held
        self.states, self.leaders, self.damaged, self.periods = [start], [0], [specimen.length(start.damage)], [0.0]

    def loads(self, factor: float) -> Array:
        return np.array([factor, 0.0] if self.is_held else [1.0, factor])

    def add(self, state: State) -> None:
        specimen = self.specimen
        leader = int(np.argmax((state.damage - self.states[-1].damage) * state.damage))
        is_running = specimen.length(state.damage >= 1) > specimen.lengths.opening / 2
        self.states.append(state)
        self.leaders.append(leader)
        self.damaged.append(specimen.length(state.damage))
        self.periods.append(specimen.plane.cell_lengths[leader] * is_running)

    @property
    def factors(self) -> Array:
        return np.array([state.factor for state in self.states])

    @property
    def means(self) -> Array:
        return mean_factors(self.factors, np.array(self.damaged), np.array(self.periods))

    def is_off(self) -> bool:
        if self.specimen.case.loads.pull and not self.is_held:
            return self._is_pulled_off()
        if (lost := self._lost(self.states[-1])) > _LOST and self._is_unanchored():
            before = self._lost(self.states[-2])
            if before < _LOST:
                self.states[-1] = self.states[-2].towards(self.states[-1], (_LOST - before) / (lost - before))
            return True
        return any(map(self._will_run, self.specimen.case.plate_ends))

    def _is_pulled_off(self) -> bool:
        specimen, state, highest = self.specimen, self.states[-1], self.factors.max()
        capacity = specimen.plane.areas @ (1 - state.damage) * specimen.scales.strength[0]
        return bool(state.factor < highest / 2 and capacity < highest * specimen.case.total_load)

    def _lost(self, state: State) -> float:
        """The share of its force that the plate has lost at the key section."""
        specimen, loads = self.specimen, self.loads(state.factor)
        x, key = specimen.plane.x, specimen.bonded.key
        outer = x < key * (1 - 1e-9) if "left" in specimen.case.plate_ends else x > key
        whole = loads @ specimen.bonded_forces[:, outer, 0].sum(axis=1)
        return float(abs(specimen.forces(loads, state)[outer, 0].sum() / whole - 1)) if whole else 0.0

    def _is_unanchored(self) -> bool:
        """Whether little sound bond is left between the key section and a plate end."""
        specimen, sound = self.specimen, self.states[-1].damage == 0
        x, key = specimen.plane.x, specimen.bonded.key
        sides = (
            x < key if end == "left" else x > key
            for end in specimen.case.plate_ends
            if not (end == "right" and specimen.is_half)
        )
        return any(specimen.length(sound & side) < 4 * specimen.lengths.transfer for side in sides)

    def _will_run(self, end: str) -> bool:
        """Whether a crack from this plate end is sure to reach the key section without a higher load.

        A crack that is longer than its own zone runs wherever the bonded plate's force is as large as at its tip.
        """
        specimen, damage = self.specimen, self.states[-1].damage
        case, lengths, bonded = specimen.case, specimen.lengths, specimen.bonded

        def inward(x: Array) -> Array:
            return x if end == "left" else case.plate_length - x

        depth, key = inward(specimen.plane.x), float(inward(np.array(bonded.key)))
        tip = depth[(depth >= 0) & (damage < 1)].min(initial=key)
        is_cracked, is_soft = (depth > 0) & (depth < tip), (depth < key) & (damage > 0) & (damage < 1)
        if not 0 <= depth[self.leaders[-1]] < key or specimen.length(is_cracked) < max(
            4 * lengths.opening, specimen.length(is_soft)
        ):
            return False
        means, damaged = self.means, np.array(self.damaged)
        means, damaged = means[np.isfinite(means)], damaged[np.isfinite(means)]
        clear = max(tip, (case.plate.taper.length if case.plate.taper else 0) + 4 * lengths.transfer)
        if clear >= key or means[-1] > 1.002 * np.interp(damaged[-1] - lengths.opening, damaged, means):
            return False

        def force(factor: float, depths: Array) -> Array:
            x, (held, raised) = inward(depths), self.loads(factor)
            return np.abs(held * bonded.held_force(x) + raised * bonded.raised_force(x))

        highest = 1.0 if self.is_held else means.max()
        needed = force(means[-1], np.linspace(tip, clear, 20)).max()
        edges = inward(np.ravel(case.gaps))
        return bool(
            force(highest, np.linspace(clear, key, 400)).min() >= 0.995 * needed
            and np.all(force(highest, edges[(tip < edges) & (edges < key)]) >= _RESTART * needed)
        )

    def course(self, comes_off: bool) -> Course:
        means = self.means if comes_off else self.factors
        states, steps = evened(self.states, means)
        off_mean, damaged = np.nan_to_num(np.abs(self.factors - means)), np.array(self.damaged)
        ripples = [
            off_mean[np.abs(damaged - damaged[step]) <= self.periods[step]].max() / (abs(means[step]) or 1)
            for step in steps
        ]
        return Course(states, self.specimen.plane.x[self.leaders][steps], np.array(ripples), comes_off)


def _course(
    specimen: Specimen, start: State, is_held: bool, stepping: Stepping, tell: Callable[[float], object]
) -> Course:
    joint, record = specimen.joint, _Record(specimen, start, is_held)
    if is_held:
        joint = Joint(joint.stiffness, np.zeros_like(joint.held), joint.held)
    for _, state in zip(range(_MOST_STEPS), follow(joint, start, stepping, 1.0 if is_held else np.inf), strict=False):
        record.add(state)
        tell(0.0 if is_held else state.factor)
        if record.is_off():
            return record.course(comes_off=True)
        if is_held and state.factor > 1 - 1e-9:
            return record.course(comes_off=False)
    last = record.states[-1]
    load = f"{last.factor:.0%} of the held loads" if is_held else f"a load factor of {last.factor:.4g}"
    raise SolveError(
        f"the path of the debond could not be followed beyond {load}, where {specimen.length(last.damage >= 1):.3g} mm "
        f"of the bond had come off. The highest factor until then, {record.factors.max():.4g}, is no failure load"
    )


def debond(specimen: Specimen, stepping: Stepping, tell: Callable[[float], object]) -> tuple[Course, Course | None]:
    """The course under the held loads, and that under the scaled loads if the plate stays on until then.

    The factor of the first is the share of the held loads. `tell` hears the load factor of each step.
    """
    held = _course(specimen, State.unloaded(len(specimen.plane.x)), True, stepping, tell)
    if held.comes_off:
        return held, None
    return held, _course(specimen, held.states[-1]._replace(factor=0.0), False, stepping, tell)
