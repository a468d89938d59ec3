"""Where the path of a debond ends.

An elastic beam carries any load without its plate, so its path has no end of its own, and the load always rises again
at last. The path is followed until the plate is off, which is judged at the key section, where the plate works hardest.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bondline.beam.case import End
from bondline.curve import Array
from meshes.mesh import Indices

from .cells import cuts_under_the_plate
from .joint import BondState
from .law import magnitude
from .ripples import Steps
from .specimen import Specimen

_HALF = 0.5
"""A plate that has lost this share of its force, or of its bond, no longer does the work that it was put there for."""
_FIRST_LOSS = 0.1
"""Once its anchorage is used up, a plate can take no more force. It is off when that shows by this share."""
_SNAP = 0.9
"""A debond away from the plate's ends is a failure if the load falls to this share. The plate is only a tie then."""
_SETTLED = 1.002
"""A crack whose load has risen by less than this factor, over the length of its zone, runs steadily."""
_SAME_FORCE = 0.995
"""A force that is this share of another is as large, within the error of the mesh."""
_RESTART = 1.5
"""A crack that meets a gap has to start anew behind it, which can take this much more force than running does."""


@dataclass(frozen=True)
class Ending:
    """The tests for the end of one path. If `is_held`, its factor is that on the held loads."""

    specimen: Specimen
    is_held: bool

    def is_off(self, state: BondState) -> bool:
        """Tell whether a beam's plate is off.

        It is off when half of its bond has come apart, or when it has lost half of its force at the key section. A
        tenth of that force is enough once no anchorage is left between the key section and a plate end.

        A plate that bridges a deep notch cannot shed force, since the beam has too little left to take it. A deeper
        notch would then seem stronger. So a tenth of the toughness, lost beside the notch, counts in the same way.

        Over a notch the bonded plate's force has a spike, which a short and stable debond halves. The same beam with a
        gap there would then seem stronger. So half of the force does not count where the plate bridges a cut.
        """
        if self._is_pulling:
            return False
        specimen = self.specimen
        apart = specimen.plane.areas @ (state.damage >= 1) / specimen.plane.areas.sum()
        lost = self._lost_force(state)
        bridges_a_cut = len(self._nodes_at_cuts) > 0
        if apart >= _HALF or (lost >= _HALF and not bridges_a_cut):
            return True
        if max(lost, self._softening_at_cuts(state)) < _FIRST_LOSS:
            return False
        return min(self._anchorage(end, state) for end in self._ends) < specimen.lengths.take_up

    def is_decided(self, steps: Steps) -> bool:
        """Tell whether no higher load can follow these steps."""
        if self._is_pulling:
            return self._is_pulled_off(steps)
        state, lengths = steps.states[-1], self.specimen.lengths
        if state.damage.max() < 1:
            return False
        is_past = steps.is_past()
        means, damaged = steps.means()[is_past], steps.damaged[is_past]
        if not any(self._crack_length(end, state) for end in self._ends):
            lately = means[damaged >= damaged[-1] - lengths.sliding / 2]
            return bool(lately.max() < _SNAP * means.max())
        if means[-1] > _SETTLED * np.interp(damaged[-1] - lengths.opening, damaged, means):
            return False
        highest = 1.0 if self.is_held else means.max()
        return any(self._will_run(end, steps, means[-1], highest) for end in self._ends)

    @property
    def _is_pulling(self) -> bool:
        return bool(self.specimen.case.loads.pull) and not self.is_held

    @property
    def _ends(self) -> tuple[End, ...]:
        """The plate's ends that the mesh has."""
        return ("left",) if self.specimen.is_half else self.specimen.case.plate_ends

    def _from_end(self, end: End, x: Array) -> Array:
        """Return the distance of each x from a plate end. It also turns such distances back into x."""
        return x if end == "left" else self.specimen.case.plate_length - x

    def _distances(self, end: End) -> Array:
        """Return the distance of each node from a plate end."""
        return self._from_end(end, self.specimen.plane.x)

    def _key_distance(self, end: End) -> float:
        """Return the distance of the key section from a plate end. A node right on it lies beyond."""
        return float(self._from_end(end, np.array(self.specimen.bonded.key))) * (1 - 1e-9)

    def _loads(self, factor: float) -> tuple[float, float]:
        """Return the factors on the held loads and on the scaled loads."""
        return (factor, 0.0) if self.is_held else (1.0, factor)

    def _lost_force(self, state: BondState) -> float:
        """Return the share of its force that the plate has lost at the key section. The bond up to there passes it."""
        joint, end = self.specimen.joint, self._ends[0]
        areas = np.where(self._distances(end) < self._key_distance(end), self.specimen.plane.areas, 0.0)
        held, raised = self._loads(state.factor)
        undamaged = areas @ (held * joint.held[:, 0] + raised * joint.raised[:, 0])
        if not undamaged:
            return 0.0
        return float(1 - areas @ state.traction[:, 0] / undamaged)

    @cached_property
    def _nodes_at_cuts(self) -> Indices:
        """The nodes on both sides of each notch, and of each edge of a damage zone, that the plate bridges."""
        case, x = self.specimen.case, self.specimen.plane.x
        cuts = np.array(cuts_under_the_plate(case))
        if self.specimen.is_half:
            cuts = np.minimum(cuts, case.plate_length - cuts)
        after = x.searchsorted(cuts)
        return np.clip(np.append(after - 1, after), 0, len(x) - 1)

    def _softening_at_cuts(self, state: BondState) -> float:
        """Return the most damage that the bond beside a cut has gained since it reached its strength."""
        return float(state.damage[self._nodes_at_cuts].max(initial=0.0)) - self.specimen.interface.shape.damage_at_peak

    def _anchorage(self, end: End, state: BondState) -> float:
        """Return the length of bond between a plate end and the key section that has not yet reached its strength.

        The excess over the strength is interpolated between the nodes, so that the length changes smoothly.
        """
        specimen, shape = self.specimen, self.specimen.interface.shape
        beyond_peak = state.damage - shape.damage_at_peak
        excess = np.where(beyond_peak > 0, beyond_peak / specimen.joint.c, magnitude(state.traction) - 1)
        cells = specimen.plane.cells
        first, second = cells[:, :-1].ravel(), cells[:, 1:].ravel()
        low, high = np.minimum(excess[first], excess[second]), np.maximum(excess[first], excess[second])
        sound_share = np.clip(-low / np.maximum(high - low, 1e-12), 0, 1)
        distances = np.minimum(self._distances(end), self._key_distance(end))
        return float(sound_share @ np.abs(distances[second] - distances[first]))

    def _is_pulled_off(self, steps: Steps) -> bool:
        """Tell whether the load has halved, and what is left of the bond could never carry the highest load again."""
        specimen, state, highest = self.specimen, steps.states[-1], steps.factors.max()
        if state.factor >= highest / 2:
            return False
        interface = specimen.interface
        capacity = interface.strength[0] * specimen.plane.areas @ interface.shape.strength_left(state.damage)
        return bool(capacity < highest * abs(specimen.case.total_load))

    def _crack_length(self, end: End, state: BondState) -> float:
        """Return how far from a plate end the bond has come apart."""
        distances = self._distances(end)
        first_whole = distances[(distances >= 0) & (state.damage < 1)].min(initial=np.inf)
        return float(distances[distances < first_whole].max(initial=0.0))

    def _will_run(self, end: End, steps: Steps, factor: float, highest: float) -> bool:
        """Tell whether the crack from a plate end, which runs at `factor`, would take the plate off at `highest`.

        A crack that is longer than its own zone releases an energy that depends on the bonded plate's force at its tip
        alone. So it runs wherever that force is as large as it is now, and the rest of the way need not be followed.
        """
        specimen, state, lengths = self.specimen, steps.states[-1], self.specimen.lengths
        distances, key = self._distances(end), self._key_distance(end)
        crack = self._crack_length(end, state)
        gap_edges = self._from_end(end, np.ravel(specimen.case.gaps))

        is_ahead = (crack < distances) & (distances < min(key, crack + 2 * lengths.zone))
        zone = specimen.length(is_ahead & (state.damage > specimen.interface.shape.damage_at_peak))
        since_start = crack - gap_edges[gap_edges <= crack + 1e-9].max(initial=0.0)
        is_grown = since_start >= max(4 * lengths.opening, zone)
        is_leading = crack <= distances[steps.tips[-1]] + lengths.opening < key
        # Near its end the bonded plate has not yet taken up its force.
        clear = max(crack, lengths.taper + lengths.take_up)
        if not (is_grown and is_leading and clear < key):
            return False

        needed = self._bonded_force(end, factor, np.linspace(crack, clear, 20)).max()
        goal = key
        if not specimen.is_half:
            goal = min(key, max(clear, self._half_way(end)))
        on_the_way = self._bonded_force(end, highest, np.linspace(clear, goal, 400))
        at_gaps = self._bonded_force(end, highest, gap_edges[(crack < gap_edges) & (gap_edges < goal)])
        return bool((on_the_way >= _SAME_FORCE * needed).all() and (at_gaps >= _RESTART * needed).all())

    def _bonded_force(self, end: End, factor: float, distances: Array) -> Array:
        """Return the size of the bonded plate's force at some distances from a plate end."""
        bonded, x = self.specimen.bonded, self._from_end(end, distances)
        held, raised = self._loads(factor)
        return np.abs(held * bonded.held_force(x) + raised * bonded.raised_force(x))

    def _half_way(self, end: End) -> float:
        """Return the distance from a plate end at which a crack has passed half of the bond."""
        distances, areas = self._distances(end), self.specimen.plane.areas
        inward = np.argsort(distances)
        return float(np.interp(_HALF, np.cumsum(areas[inward]) / areas.sum(), distances[inward]))
