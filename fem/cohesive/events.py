"""What happens on the way to the highest load: to the bond, and to the strengths of plate and beam."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import cache

import numpy as np

from bondline.curve import Array, Curve
from fem.beam import recovery
from fem.beam.failure import Event

from .debond import Debond
from .path import State
from .specimen import Specimen
from .strength import BeamSections, PlateSections, reached

FIRST_DAMAGE, DEBOND_STARTS = "bond first damaged", "debond starts"
PLATE_YIELDS, PLATE_RUPTURE, BEAM_FAILS = "plate yields", "plate rupture", "beam reaches its strength"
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


def _limits(specimen: Specimen, beam: BeamSections) -> Iterator[tuple[str, float, BeamSections | PlateSections]]:
    case, plate = specimen.case, PlateSections(specimen.case)
    for name, strength, sections in (
        (PLATE_YIELDS, case.plate.yield_strength, plate),
        (PLATE_RUPTURE, case.plate.strength, plate),
        (BEAM_FAILS, case.beam.strength, beam),
    ):
        if strength:
            yield name, strength, sections


def _crossing(stresses: Callable[[int], Array], steps: list[int], strength: float) -> tuple[float, int] | None:
    """How far along the path a strength is reached, counted in steps, and at which section.

    The load may first relieve the stress of the held loads. Once it adds to that stress it goes on doing so. So it is
    enough to look at the start, and then among the `steps` that bring a higher load than any before.
    """

    def largest(step: int) -> float:
        return float(np.abs(stresses(step)).max())

    if largest(0) >= strength:
        step = 0
    elif largest(steps[-1]) >= strength:
        step = steps[bisect_left(steps, strength, key=largest)]
    else:
        return None
    before = max(step - 1, 0)
    share, section = reached(stresses(before), stresses(step), strength)
    return before + share, section


def strengths_reached(
    specimen: Specimen, beam: BeamSections, held_share: float, states: list[State]
) -> list[tuple[float, str, float]]:
    """For each strength that is reached within the states: how many steps along the path, the event, and its x."""
    factors = np.array([state.factor for state in states])
    records = np.flatnonzero(factors == np.maximum.accumulate(factors)).tolist()

    @cache
    def plate_force(step: int) -> Curve:
        return recovery.plate_force(specimen.case, specimen.field(np.array([held_share, factors[step]]), states[step]))

    found = []
    for name, strength, sections in _limits(specimen, beam):

        def stresses(step: int, sections: BeamSections | PlateSections = sections) -> Array:
            return sections.stresses(factors[step], plate_force(step))

        if crossing := _crossing(stresses, records, strength):
            found.append((crossing[0], name, float(sections.x[crossing[1]])))
    return sorted(found)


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
