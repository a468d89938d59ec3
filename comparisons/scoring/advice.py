"""Warnings about a user's data that are probably in another frame, unit or sign than Bondline's."""

from collections.abc import Iterator, Sequence

import numpy as np

from bondline import Note, Profile
from bondline.beam.places import span_origin
from bondline.curve import Array
from bondline.notes import as_note
from bondline.profile import STRESSES
from comparisons.text import short

from .matches import OF_THE_PLATE, Match, curve_of, largest_of
from .positions import measurable, within
from .scores import opposed

_WRONG_UNIT = 50
"""Data that differ from the solution by this factor are taken to be in another unit."""
_UNITS = {"shear": "MPa", "peel": "MPa", "plate_force": "N", "deflection": "mm"}


def _unlikeness(match: Match, reference: Profile, x: Array) -> float:
    """Return how much the shapes differ if the data lie at x, from 0 to 1, whatever their unit and sign."""
    cosines = []
    for name, values in match.given.items():
        curve = curve_of(reference, name)
        if curve:
            ours, theirs = np.nan_to_num([np.where(np.isfinite(values), curve(x), 0), values])
            cosines.append(abs(ours @ theirs) / (np.linalg.norm(ours) * np.linalg.norm(theirs) or 1))
    return 1 - float(np.mean(cosines or [0]))


def _other_frame(match: Match, reference: Profile) -> Note | None:
    """Return a note if the data fit the solution far better with x in another unit, or from another origin."""
    case, x = match.case, match.overlay.x
    in_metres = Note("x-in-metres", 'x looks like metres; put the unit in the header, as in "x (m)"')
    if not case.loads.pull and not match.given.keys() & set(STRESSES):
        # A cracked beam's strain has another shape than the elastic one, so only metres can be told from it.
        return in_metres if len(x) > 2 and 0 < np.abs(x).max() <= case.beam.span / 1000 else None
    text = f"x seems to run from {span_origin(case)}; see --overlay-origin {case.plate_start:g}"
    frames = [(in_metres, x * 1000), (Note("other-origin", text), x - case.plate_start)]
    if case.loads.pull:
        text = f"x seems to run from the loaded end; see --overlay-origin {case.plate_length:g} --overlay-flip x"
        frames.append((Note("other-origin", text), case.plate_length - x))
    note, moved = min(frames, key=lambda frame: _unlikeness(match, reference, frame[1]))
    as_given = _unlikeness(match, reference, x)
    return note if as_given > 0.05 and _unlikeness(match, reference, moved) < as_given / 3 else None


def _off_the_plate(match: Match) -> Iterator[Note]:
    case, x = match.case, match.overlay.x
    if case.is_control and any(getattr(match.overlay, name) is not None for name in OF_THE_PLATE):
        yield Note("no-plate", "the beam has no plate, so only its deflection is scored")
    outside = [np.isfinite(values) & ~within(x, measurable(case, name)) for name, values in match.given.items()]
    count = np.any(outside, axis=0).sum()
    if count:
        part = "beam" if set(match.given) == {"deflection"} else "plate"
        yield Note("off-the-plate", f"{count} of {len(x)} points are off the {part}, unscored; see --overlay-origin")


def _reversed(match: Match, name: str) -> Note:
    looks = f"the sign of the {name.replace('_', ' ')} looks reversed"
    if (match.overlay.load or 0) * match.case.total_load < 0:
        cure = "its load has the other sign than the case's; --overlay-flip load turns it"
        return Note("reversed-load", f"{looks}; {cure}")
    return Note("reversed-sign", f"{looks}; --overlay-flip {name} turns it")


def _wrong_units_or_signs(match: Match, reference: Profile) -> Iterator[Note]:
    other_frame = _other_frame(match, reference)
    if other_frame:
        yield other_frame
    for name, values in match.given.items():
        curve = curve_of(reference, name)
        if curve is None or largest_of(curve) <= match.floor(name):
            continue
        computed, words = curve(match.overlay.x), name.replace("_", " ")
        theirs = np.abs(values[np.isfinite(values + computed)]).max(initial=0)
        cure = f"a column without a unit is in {_UNITS[name]}" if name in _UNITS else "check its unit and the load"
        if theirs > _WRONG_UNIT * largest_of(curve):
            times = short(theirs / largest_of(curve), 3)
            yield Note("check-unit", f"the {words} is {times} times the computed peak; {cure}")
        if other_frame or not theirs:
            continue
        if name not in STRESSES and theirs < np.nanmax(np.abs(computed), initial=0) / _WRONG_UNIT:
            yield Note("check-unit", f"the {words} is under 2% of the computed one; {cure}")
        if opposed(values, computed):
            yield _reversed(match, name)


def overlay_warnings(matches: Sequence[Match]) -> Iterator[Note]:
    """Yield the doubts about each set of data. What several load levels share is said once."""
    sets_with: dict[Note, list[str]] = {}
    for match in matches:
        yield from map(as_note, match.overlay.notes)
        notes = list(_off_the_plate(match))
        if match.reference:
            notes += _wrong_units_or_signs(match, match.reference)
        for note in notes:
            sets_with.setdefault(note, []).append(match.overlay.name)
    for note, (first, *others) in sets_with.items():
        names = f"{first} and {len(others)} more" if others else first
        yield note.reworded(f"{names}: {note}.")
