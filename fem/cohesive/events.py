"""What happens on the way to the highest load: to the bond, and to the strengths of plate and beam."""

from functools import cache

import numpy as np

from bondline.curve import Curve
from fem.beam import recovery
from fem.beam.failure import Event

from .debond import Debond
from .path import State
from .specimen import Specimen
from .strength import Reached, StrengthCheck

FIRST_DAMAGE, DEBOND_STARTS = "bond first damaged", "debond starts"
AT_END, AT_GAP, WITHIN = "plate-end debonding", "debonding from a gap", "debonding within the bond"
PULLED_OFF = "debonding"


def origin(specimen: Specimen, state: State, tip: float) -> tuple[str, int]:
    """The kind of the debond whose tip is at x, and the node where it started."""
    case, x = specimen.case, specimen.plane.x
    if case.loads.pull:
        return PULLED_OFF, len(x) - 1
    sound_before = np.cumsum(state.damage == 0)  # it is the same all along one damaged stretch
    nodes = np.flatnonzero((sound_before == sound_before[x.searchsorted(tip)]) & (state.damage > 0) | (x == tip))
    ends = [0.0 if end == "left" else case.plate_length for end in case.plate_ends]
    for kind, places in ((AT_END, ends), (AT_GAP, np.ravel(case.gaps))):
        distances = np.abs(x[nodes, None] - places).min(axis=1, initial=np.inf)
        if distances.min() < specimen.lengths.transfer + case.fillet_length:
            return kind, int(nodes[distances.argmin()])
    return WITHIN, int(nodes[np.abs(state.jump[nodes, 0]).argmax()])


def strengths_reached(
    specimen: Specimen, check: StrengthCheck, held_share: float, states: list[State]
) -> list[Reached]:
    """For each strength that is reached within the states: how many steps along the path, the event, and its x."""
    factors = np.array([state.factor for state in states])

    @cache
    def plate_force(step: int) -> Curve:
        return recovery.plate_force(specimen.case, specimen.field(np.array([held_share, factors[step]]), states[step]))

    return check.reached(factors, plate_force)


def of_the_bond(debond: Debond, states: list[State], peak: int, kind: str, x: float) -> list[Event]:
    """First damage, a debond that starts well below the highest load, and that load."""
    bonded, start, highest = debond.specimen.bonded, debond.start, states[peak].factor
    first = next((step for step, state in enumerate(states[:peak]) if state.damage.any()), peak)
    events = [Event(FIRST_DAMAGE, min(bonded.first_damage, highest), first, bonded.first_damage_at)]
    if start.factor < 0.98 * highest:
        step = [state.factor for state in states].index(start.factor)
        at = float(debond.specimen.plane.x[start.damage.argmax()])
        events.append(Event(DEBOND_STARTS, max(start.factor, events[0].factor), step, at))
    return [*events, Event(kind, highest, peak, x)]
