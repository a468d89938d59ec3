"""The elastic solution at the load of each set of the user's data, and the warnings where it is not elastic there."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from analytic.formulas import cracked
from bondline import Case, InputError, Profile, SolveError
from bondline.beam.bond import bond_law
from bondline.notes import Note, as_note
from comparisons.scoring.levels import Zero, combined, is_tared, load_ratio, scaled
from comparisons.scoring.matches import Match, largest_of
from comparisons.tables.overlay import Overlay
from comparisons.text import kN, listed

_MEASURED = {"strain", "deflection"}
"""Stresses and forces may come from another elastic program, but these are taken to come from a test."""


class Analysis(NamedTuple):
    """What the data are compared with: FE, or without it a formula."""

    profile: Profile
    """At the case's own load."""
    solve: Callable[[Case], Profile]
    superposable: bool
    stress_floor: float | None
    """FE's. A formula has none, and scores nothing."""


def load_levels(case: Case, overlays: Sequence[Overlay], zero: Zero) -> list[tuple[float, bool]]:
    """Each overlay's load over the case's, and whether it is tared. Data that do not fit the case are refused."""
    for overlay in overlays:
        if case.loads.pull and overlay.deflection is not None:
            problem = "has deflections, but the case is a pull test; a load-slip curve goes to `bondline failure`"
            raise InputError(problem, source=overlay.name)
    return [(load_ratio(case, overlay), is_tared(case, overlay, zero)) for overlay in overlays]


def _references(case: Case, levels: Sequence[tuple[float, bool]], analysis: Analysis) -> Iterator[Profile]:
    """If the analysis may be superposed, the profile is linear in the load ratio r: held + r·(loaded − held)."""
    own = analysis.profile
    if all(level == (1, False) for level in levels):
        yield from [own] * len(levels)
        return
    held, top = analysis.solve(scaled(case, 0)), 1.0
    if analysis.superposable and largest_of(held.plate_force) > 0:
        # Interpolating between two solves does not magnify their errors, as extrapolating would.
        top = max((1.0, *(ratio for ratio, _ in levels)), key=abs)
    at_top = own if top == 1 else analysis.solve(scaled(case, top))
    for ratio, tared in levels:
        tare = 1.0 if tared else 0.0
        if (ratio, tared) == (1, False):
            yield own
        elif analysis.superposable:
            yield combined([(ratio / top, at_top), (1 - ratio / top - tare, held)])
        else:
            yield combined([(1.0, analysis.solve(scaled(case, ratio))), (-tare, held)])


def matched(
    case: Case, overlays: Sequence[Overlay], levels: Sequence[tuple[float, bool]], analysis: Analysis | None
) -> tuple[Match, ...]:
    """Each overlay beside the solution at its level."""
    references = _references(case, levels, analysis) if analysis else [None] * len(overlays)
    floor = analysis.stress_floor if analysis else None
    return tuple(
        Match(case, overlay, ratio, tared, reference, floor)
        for overlay, (ratio, tared), reference in zip(overlays, levels, references, strict=True)
    )


def _from_load(case: Case, matches: Sequence[Match]) -> str:
    return f"From {kN(min(match.ratio for match in matches) * case.total_load, 3)} kN on, your data"


def measured_when_cracked(matches: Sequence[Match], cracks_above: float) -> list[Match]:
    """The measurements, but not another program's stresses, at more than this multiple of the case's load."""
    return [match for match in matches if match.given.keys() & _MEASURED and match.ratio > cracks_above]


def _past_cracking(case: Case, past: Sequence[Match]) -> Iterator[Note]:
    lacking = [
        key
        for key, given in (("beam.bars", case.beam.bars), ("beam.concrete.strength", case.beam.concrete))
        if not given
    ]
    needs = f", once the case has {listed(lacking)}" if lacking else ""
    yield Note(
        "data-past-cracking",
        f"{_from_load(case, past)} are past the concrete's first crack, so uncracked FE cannot judge them. "
        f"`bondline failure --overlay` compares them with the cracked beam{needs}.",
    )
    highest = max(match.ratio for match in past)
    if highest <= 1:
        return
    try:
        yielding = cracked.past_yield(scaled(case, highest))
    except SolveError:  # the cracked section's own note says so
        return
    if yielding:
        yield as_note(yielding).reworded(f"At {kN(highest * case.total_load, 3)} kN: {yielding}")


def _past_bond_strength(case: Case, measured: Sequence[Match]) -> Iterator[Note]:
    try:
        strength = bond_law(case).shear_strength
    except InputError:  # the case gives no bond law
        return
    past = [match for match in measured if match.fe and abs(match.fe.peak_shear) > strength]
    if past:
        yield Note(
            "data-past-bond-strength",
            f"{_from_load(case, past)} are past the bond's shear strength of {strength:.3g} MPa, so elastic FE "
            "cannot judge them. `bondline failure --overlay` compares them with the damaged bond.",
        )


def beyond_elastic(case: Case, matches: Sequence[Match], cracks_above: float) -> Iterator[Note]:
    """Yield notes on measurements at loads that crack the concrete, yield the bars or damage a pull test's bond."""
    past_cracking = measured_when_cracked(matches, cracks_above)
    first = cracked.first_crack(case)
    if first and not cracked.applies(case):
        # Without bars there is no cracked section. Deflections may then be another program's, but gauges are a test's.
        past_cracking = [match for match in matches if "strain" in match.given and match.ratio > first.factor]
    if past_cracking:
        yield from _past_cracking(case, past_cracking)
    if case.loads.pull:
        yield from _past_bond_strength(case, [match for match in matches if match.given.keys() & _MEASURED])
