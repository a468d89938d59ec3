"""Warnings about a user's data that are probably in another frame, unit or sign than Bondline's."""

from collections.abc import Iterator, Sequence

import numpy as np

from bondline import Profile
from bondline.curve import Array
from bondline.profile import STRESSES

from .matches import Match, curve_of, largest_of
from .positions import measurable, within
from .scores import opposed

_UNIT_SLIP = 50
_UNITS = {"shear": "MPa", "peel": "MPa", "plate_force": "N", "deflection": "mm"}


def _likeness(match: Match, reference: Profile, x: Array) -> float:
    """How alike the shapes are if the data lie at x, from 0 to 1, whatever their unit and sign."""
    cosines = []
    for name, values in match.given.items():
        if curve := curve_of(reference, name):
            ours, theirs = np.nan_to_num([curve(x) * np.isfinite(values), values])
            cosines.append(abs(ours @ theirs) / (np.linalg.norm(ours) * np.linalg.norm(theirs) or 1))
    return float(np.mean(cosines or [0]))


def _frame_hint(match: Match, reference: Profile) -> str | None:
    x, start = match.overlay.x, match.case.plate_start
    others = {
        'x looks like metres; put the unit in the header, as in "x (m)"': x * 1000,
        f"x seems to run from the support; see --overlay-origin {start:g}": x - start,
    }
    if match.case.loads.pull:
        length = match.case.plate_length
        others[f"x seems to run from the loaded end; see --overlay-origin {length:g} --overlay-flip x"] = length - x
    # A cracked beam's strain has another shape than the elastic one, so only metres can be told from it.
    elif not match.given.keys() & set(STRESSES):
        return next(iter(others)) if len(x) > 2 and 0 < np.abs(x).max() <= match.case.beam.span / 1000 else None
    hint = max(others, key=lambda words: _likeness(match, reference, others[words]))
    given, better = (1 - _likeness(match, reference, at) for at in (x, others[hint]))
    return hint if given > 0.05 and better < given / 3 else None


def _off_the_plate(match: Match) -> Iterator[str]:
    case, x = match.case, match.overlay.x
    outside = [np.isfinite(values) & ~within(x, measurable(case, name)) for name, values in match.given.items()]
    if off := np.any(outside, axis=0).sum():
        place = "beam" if set(match.given) == {"deflection"} else "plate"
        yield f"{off} of {len(x)} points are off the {place}, unscored; see --overlay-origin"


def _wrong_units_or_signs(match: Match, reference: Profile) -> Iterator[str]:
    if hint := _frame_hint(match, reference):
        yield hint
    for name, values in match.given.items():
        if (curve := curve_of(reference, name)) is None:
            continue
        computed, words = curve(match.overlay.x), name.replace("_", " ")
        theirs, ours = np.abs(values[np.isfinite(values + computed)]).max(initial=0), largest_of(curve)
        advice = f"a column without a unit is in {_UNITS[name]}" if name in _UNITS else "check its unit and the load"
        if ours <= match.floor(name):
            continue
        if theirs > _UNIT_SLIP * ours:
            yield f"the {words} is {theirs / ours:.3g} times the computed peak; {advice}"
        elif name not in STRESSES and not hint and 0 < theirs < np.nanmax(np.abs(computed), initial=0) / _UNIT_SLIP:
            yield f"the {words} is under 2% of the computed one; {advice}"
        if theirs and not hint and opposed(values, computed):
            cure = f"--overlay-flip {name} turns it"
            if (match.overlay.load or 0) * match.case.total_load < 0:
                cure = "its load has the other sign than the case's; --overlay-flip load turns it"
            yield f"the sign of the {words} looks reversed; {cure}"


def overlay_warnings(matches: Sequence[Match]) -> Iterator[str]:
    """The doubts about each set of data. What several load levels share is said once."""
    names: dict[str, list[str]] = {}
    for match in matches:
        yield from match.overlay.notes
        slips = _wrong_units_or_signs(match, match.reference) if match.reference else ()
        for problem in (*_off_the_plate(match), *slips):
            names.setdefault(problem, []).append(match.overlay.name)
    for problem, (first, *others) in names.items():
        yield f"{first}{f' and {len(others)} more' * bool(others)}: {problem}."
