"""Where the path of a debond ends.

An elastic beam carries any load without its plate, so its path has no end of its own, and the load always rises again
at last. The path is followed until the plate is off, which is judged at the key section, where the plate works hardest.
"""

from dataclasses import dataclass

import numpy as np

from bondline.beam.case import End
from bondline.curve import Array

from .path import State
from .ripples import Steps
from .specimen import Specimen

# A crack that meets a gap has to start anew behind it, which can take this much more force than running does.
_RESTART = 1.5
# A debond away from the plate's ends is a failure if the load falls to this share. The loose plate is only a tie then.
_SNAP = 0.9


@dataclass(frozen=True)
class Ending:
    """The tests for the end of one path. If `is_held`, its factor is that on the held loads."""

    specimen: Specimen
    is_held: bool

    def within(self, before: State, after: State) -> State | None:
        """The point of a step at which a beam's plate is off, if there is one."""
        if self._is_pulling or (late := self._excess(after)) < 0:
            return None
        early = self._excess(before)
        return before.towards(after, early / (early - late) if early < 0 else 1.0)

    def is_reached(self, steps: Steps) -> bool:
        """Whether no higher load can follow these steps."""
        if self._is_pulling:
            return self._is_pulled_off(steps)
        state = steps.states[-1]
        if not (state.damage >= 1).any():
            return False
        is_past = steps.is_past()
        means, damaged = steps.means()[is_past], steps.damaged[is_past]
        if not any(self._crack(end, state) for end in self._ends):
            lately = means[damaged >= damaged[-1] - self.specimen.lengths.sliding / 2]
            return bool(lately.max() < _SNAP * means.max())
        is_settled = means[-1] <= 1.002 * np.interp(damaged[-1] - self.specimen.lengths.opening, damaged, means)
        highest = 1.0 if self.is_held else means.max()
        return is_settled and any(self._will_run(end, state, steps.tips[-1], means[-1], highest) for end in self._ends)

    def _excess(self, state: State) -> float:
        """How far a beam's plate is past being off; negative before that.

        It is off when half of its bond has come apart, or when it has lost half of its force at the key section. A
        tenth of that force is enough once no anchorage is left between the key section and a plate end.
        """
        specimen, sound = self.specimen, state.damage == 0
        anchorage = min(specimen.length(sound & (self._depths(end) < self._key(end))) for end in self._ends)
        apart = specimen.length(state.damage >= 1) / specimen.length(np.ones_like(state.damage))
        return max(self._lost(state) - (0.1 if anchorage < 4 * specimen.lengths.transfer else 0.5), apart - 0.5)

    @property
    def _is_pulling(self) -> bool:
        return bool(self.specimen.case.loads.pull) and not self.is_held

    @property
    def _ends(self) -> tuple[End, ...]:
        return ("left",) if self.specimen.is_half else self.specimen.case.plate_ends

    def _inward(self, end: End, x: Array) -> Array:
        """The distance from a plate end of each x, and the other way round."""
        return x if end == "left" else self.specimen.case.plate_length - x

    def _depths(self, end: End) -> Array:
        return self._inward(end, self.specimen.plane.x)

    def _key(self, end: End) -> float:
        return float(self._inward(end, np.array(self.specimen.bonded.key))) * (1 - 1e-9)

    def _loads(self, factor: float) -> Array:
        return np.array([factor, 0.0] if self.is_held else [1.0, factor])

    def _lost(self, state: State) -> float:
        """The share of its force that the plate has lost at the key section. The bond up to there passes that force."""
        specimen, loads, end = self.specimen, self._loads(state.factor), self._ends[0]
        outer = self._depths(end) < self._key(end)
        whole = loads @ specimen.bonded_forces[:, outer, 0].sum(axis=1)
        return float(1 - specimen.forces(loads, state)[outer, 0].sum() / whole) if whole else 0.0

    def _is_pulled_off(self, steps: Steps) -> bool:
        """Whether the load has halved, and what is left of the bond could never carry the highest load again."""
        specimen, state, highest = self.specimen, steps.states[-1], steps.factors.max()
        capacity = specimen.plane.areas @ (1 - state.damage) * specimen.scales.strength[0]
        return bool(state.factor < highest / 2 and capacity < highest * abs(specimen.case.total_load))

    def _crack(self, end: End, state: State) -> float:
        """How far from a plate end the bond has come apart."""
        depths = self._depths(end)
        reach = depths[(depths >= 0) & (state.damage < 1)].min(initial=np.inf)
        return float(depths[depths < reach].max(initial=0.0))

    def _will_run(self, end: End, state: State, tip: float, factor: float, highest: float) -> bool:
        """Whether the crack from a plate end, which runs at `factor`, would take the plate off at `highest`.

        A crack that is longer than its own zone releases an energy that depends on the bonded plate's force at its tip
        alone. So it runs wherever that force is as large as it is now, and the rest of the way need not be followed.
        """
        specimen, depths, key, crack = self.specimen, self._depths(end), self._key(end), self._crack(end, state)
        case, lengths, bonded = specimen.case, specimen.lengths, specimen.bonded
        zone = specimen.length((state.damage > 0) & (crack < depths) & (depths < min(key, crack + 2 * lengths.sliding)))
        edges = self._inward(end, np.ravel(case.gaps))
        is_grown = crack - edges[edges <= crack + 1e-9].max(initial=0.0) >= max(4 * lengths.opening, zone)
        # Near its end the bonded plate has not yet taken up its force.
        clear = max(crack, (case.plate.taper.length if case.plate.taper else 0) + 4 * lengths.transfer)
        if not (is_grown and clear < key and crack <= self._inward(end, np.array(tip)) + lengths.opening < key):
            return False

        def force(factor: float, depths: Array) -> Array:
            x, (held, raised) = self._inward(end, depths), self._loads(factor)
            return np.abs(held * bonded.held_force(x) + raised * bonded.raised_force(x))

        needed = force(factor, np.linspace(crack, clear, 20)).max()
        # The plate is off when the crack reaches the key section, or when it has passed half of the bond.
        inward = np.argsort(depths)
        passed = np.cumsum(specimen.plane.areas[inward]) / specimen.plane.areas.sum()
        goal = key if specimen.is_half else min(key, max(clear, float(np.interp(0.5, passed, depths[inward]))))
        runs = force(highest, np.linspace(clear, goal, 400)) >= 0.995 * needed
        restarts = force(highest, edges[(crack < edges) & (edges < goal)]) >= _RESTART * needed
        return bool(runs.all() and restarts.all())
