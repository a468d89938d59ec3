"""What happens on the way to the highest load: to the bond, and to the strengths of plate and beam."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from bondline.curve import Curve
from fem.beam import recovery
from fem.beam.failure import FIRST_DAMAGE, Event

from .debond import Debond, Outcome
from .joint import BondState
from .specimen import Specimen
from .strength import Reached, StrengthCheck

DEBOND_STARTS = "debond starts"
AT_END = "plate-end debonding"
AT_NOTCH = "debonding from a notch"
AT_GAP = "debonding from a gap"
WITHIN = "debonding within the bond"
PULLED_OFF = "debonding"

_EARLY_START = 0.98
"""A debond that starts below this share of the highest load is an event of its own."""


@dataclass(frozen=True, eq=False)
class History:
    """The path of a debond with its events.

    Attributes:
        states: The steps. Each strength that is reached has one of its own.
        held_share: The share of the held loads that acts.
        peak: The step of the highest load.
        origin: The node at which the debond started.
        events: In the order of their loads.
        verdict: The first strength that is reached, or else the debond.
    """

    states: list[BondState]
    held_share: float
    peak: int
    origin: int
    events: tuple[Event, ...]
    verdict: Event


def _origin(debond: Debond) -> tuple[str, int]:
    """Return the kind of the debond that limits the load, and the node where it started."""
    specimen, case, x = debond.specimen, debond.specimen.case, debond.specimen.plane.x
    if case.loads.pull:
        return PULLED_OFF, len(x) - 1
    state, tip = debond.peak.state, debond.peak.tip
    # A law that hardens can be slightly damaged all along the bond, which tells nothing.
    is_sound = state.damage <= min(specimen.interface.shape.damage_at_peak, state.damage[tip] / 2)
    is_sound[tip] = False
    sound_before = np.cumsum(is_sound)  # It is the same all along one damaged stretch.
    stretch = np.flatnonzero((sound_before == sound_before[tip]) & ~is_sound)

    notches = [notch.at - case.plate_start for notch in case.beam.notches]
    starts = {
        AT_END: [0.0 if end == "left" else case.plate_length for end in case.plate_ends],
        AT_NOTCH: notches + [edge for gap in case.gaps for edge in gap if any(gap[0] < at < gap[1] for at in notches)],
        AT_GAP: [edge for gap in case.gaps for edge in gap],
    }
    # A stretch can reach from a notch to a plate end. It started where it has come furthest apart.
    kind, origin = WITHIN, None
    sizes = np.hypot(state.jump[:, 0], state.jump[:, 1])
    for name, places in starts.items():
        for place in places:
            node = int(stretch[np.abs(x[stretch] - place).argmin()])
            is_reached = abs(x[node] - place) < specimen.lengths.transfer + case.fillet_length
            if is_reached and (origin is None or (name == AT_NOTCH and sizes[node] > sizes[origin])):
                kind, origin = name, node
    if origin is None:
        origin = int(stretch[np.abs(state.jump[stretch, 0]).argmax()])
    return kind, origin


def _strengths_reached(
    specimen: Specimen, check: StrengthCheck, held_share: float, states: list[BondState]
) -> list[Reached]:
    factors = np.array([state.factor for state in states])

    @cache
    def plate_force(step: int) -> Curve:
        field = specimen.field(np.array([held_share, factors[step]]), states[step])
        return recovery.plate_force(specimen.case, field)

    return check.reached(factors, plate_force)


def _state_at(states: list[BondState], steps: float) -> BondState:
    """Return the state at a place that is counted in steps."""
    return states[math.floor(steps)].towards(states[math.ceil(steps)], steps % 1)


def factor_at_strength(debond: Debond) -> float | None:
    """Return the factor at which the scaled loads first bring the beam or the plate to its strength, if they do."""
    if debond.is_held:
        return None
    states = debond.states[: debond.peak_step + 1]
    reached = _strengths_reached(debond.specimen, StrengthCheck(debond.specimen.case), 1.0, states)
    return _state_at(states, reached[0].steps).factor if reached else None


def _first_damage(specimen: Specimen, states: list[BondState]) -> Event:
    """Return the event of first damage on a path that ends at its highest load."""
    threshold = specimen.interface.shape.first_damage
    worst = [float(state.damage.max()) for state in states]
    step = next((step for step, damage in enumerate(worst) if damage > threshold), len(states) - 1)
    if threshold:
        before = max(step - 1, 0)
        factor = float(np.interp(threshold, [worst[before], worst[step]], [states[before].factor, states[step].factor]))
        x = float(specimen.plane.x[states[step].damage.argmax()])
    else:
        factor, x = specimen.first_damage  # Until then the problem is linear, which gives the factor more exactly.
    return Event(FIRST_DAMAGE, min(factor, states[-1].factor), step, x)


def _before_the_peak(debond: Debond, states: list[BondState], peak: int) -> list[Event]:
    """Return first damage, and the start of a debond if that is well below the highest load."""
    specimen, highest = debond.specimen, states[peak].factor
    first_damage = _first_damage(specimen, states[: peak + 1])
    start = debond.start
    if start.factor >= _EARLY_START * highest:
        return [first_damage]
    step = [state.factor for state in states].index(start.factor)
    x = float(specimen.plane.x[start.damage.argmax()])
    return [first_damage, Event(DEBOND_STARTS, max(start.factor, first_damage.factor), step, x)]


def history_of(debond: Debond, check: StrengthCheck) -> History:
    """Find the events of a debond, and its verdict."""
    states, peak, held_share = debond.states, debond.peak_step, 1.0
    if debond.is_held:
        states, peak, held_share = [debond.peak.state._replace(factor=0.0)], 0, debond.factor

    reached = _strengths_reached(debond.specimen, check, held_share, states[: peak + 1])
    places = sorted({*range(len(states)), *(each.steps for each in reached)})
    states = [_state_at(states, steps) for steps in places]
    peak = places.index(peak)

    limits = []
    for steps, name, x in reached:
        step = places.index(steps)
        limits.append(Event(name, states[step].factor, step, x))
    kind, origin = _origin(debond)
    if debond.outcome != Outcome.LOST:
        limits.append(Event(kind, states[peak].factor, peak, float(debond.specimen.plane.x[origin])))

    verdict = limits[0]
    in_order = sorted([*_before_the_peak(debond, states, peak), *limits], key=lambda event: event.factor)
    last = in_order.index(verdict)
    events = tuple(event._replace(beyond_model=number > last) for number, event in enumerate(in_order))
    return History(states, held_share, peak, origin, events, verdict)
