"""The energy release rate against crack length."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from analytic.formulas.cracked import past_cracking
from analytic.formulas.debond import energy_release_rate
from analytic.formulas.overload import CHECKED, past_strength
from analytic.formulas.scope import simplifications
from bondline import Case, InputError
from bondline.arguments import explained
from bondline.beam.idle import failure_only
from bondline.beam.places import place
from bondline.beam.unit_mistakes import TOUGHEST
from bondline.notes import Note, gathered
from bondline.reading import units
from bondline.reading.lists import several
from comparisons.ends import chosen_end
from comparisons.progress import Progress, silent
from comparisons.reporting.reported import Reported
from comparisons.text import Table, listed
from fem.beam.ladder import checked_tolerance
from fem.beam.notes import model_notes
from fem.elastic.solver import DEFAULT_TOLERANCE
from fem.fracture import Release, check_elastic, energy_release
from meshes.options import Crack

from . import wording
from .lengths import possible_cracks, usual_lengths
from .result import ReleaseRates

if TYPE_CHECKING:
    from comparisons.reporting.page import Page

_MOST_LENGTHS = 200


class Debond(Reported, ReleaseRates):
    """The energy release rate of cracks of several lengths."""

    _command = "debond"

    def _page(self) -> "Page":
        from . import report

        return report.page(self)

    def _headline(self) -> str:
        return " ".join(wording.finding(self))

    def _short_tables(self) -> list[Table]:
        return [wording.table(self)]


def _notes_on_end(case: Case, end: str, solved: Sequence[tuple[Crack, Release]], tolerance: float) -> Iterator[Note]:
    overlapping = [f"{crack.length:g}" for crack, release in solved if release.faces_overlap]
    if overlapping:
        text = f"At {listed(overlapping)} mm from the {end} end the crack faces would overlap."
        yield Note("faces-overlap", f"{text} Contact is not modelled, so the result is not reliable.")
    coarse = [f"{crack.length:g}" for crack, release in solved if release.estimated_error > tolerance]
    if coarse:
        text = f"At {listed(coarse)} mm from the {end} end the mesh's error in G did not reach the tolerance"
        yield Note("tolerance-missed", f"{text} of {tolerance:g}.")

    sizes = [crack.length for crack, _ in solved]
    to_gaps = [case.plate_length - stop if end == "right" else start for start, stop in case.gaps]
    ahead = [length for length in to_gaps if min(sizes) < length < max(sizes) + case.beam.section.depth / 4]
    if ahead:
        edge = place(case, Crack(min(ahead), end == "right").tip(case))
        text = (
            f"G grows without limit as a crack from the {end} end nears the gap at {edge}, and falls again beyond it."
            " So the largest G depends on the lengths that were chosen."
        )
        yield Note("crack-nears-gap", text, "adhesive.gaps")


def _one_end(case: Case, cracks: Sequence[Crack], releases: Sequence[Release], tolerance: float) -> Debond:
    end = "right" if cracks[0].from_right else "left"
    return Debond(
        case=case,
        end=end,
        length=tuple(crack.length for crack in cracks),
        energy_release_rate=tuple(release.rate for release in releases),
        estimated_error=tuple(release.estimated_error for release in releases),
        beam_theory=tuple(energy_release_rate(case, crack.tip(case)) for crack in cracks),
        faces_overlap=tuple(release.faces_overlap for release in releases),
        toughness=None,
        load_factor=tuple(release.load_factor for release in releases),
        warnings=tuple(_notes_on_end(case, end, list(zip(cracks, releases, strict=True)), tolerance)),
        tolerance=tolerance,
    )


def _notes_on_case(case: Case, factor: float, toughness: float | None) -> tuple[Note, ...]:
    """Return the notes on the case, and on its strengths at the load factor that reaches the toughness."""
    notes: list[str | None] = []
    if factor < math.inf:
        notes += [past_cracking(case, factor), *past_strength(case, factor)]
    notes += [failure_only(case, CHECKED), *model_notes(case), *simplifications(case)]
    if toughness and toughness > TOUGHEST:
        text = f'toughness = {toughness:g} N/mm is very large: did you mean "{toughness:g} J/m2"?'
        notes.append(Note("unlikely-value", text))
    return gathered(notes)


@explained
def debond(
    case: Case,
    lengths: Iterable[float | str] | None = None,
    *,
    end: str = "governing",
    toughness: float | str | None = None,
    tolerance: float = DEFAULT_TOLERANCE,
    progress: Progress = silent,
) -> Debond:
    """The energy release rate G of cracks along the beam-adhesive interface, from a plate end.

    Args:
        case: The case. Creep, notches and pull tests are refused.
        lengths: The crack lengths (mm). The default is 1 to 100 mm, and more to reach past a taper, a fillet or a gap.
        end: "left", "right" or "governing". The governing end reaches the toughness at the lower load, or without a
            toughness releases more.
        toughness: If given (N/mm), the result also has the factor on the mechanical load that reaches it.
        tolerance: The relative error that the mesh may leave in G.
        progress: Called with the number of cracks that are solved and their total.

    Returns:
        G (N/mm) for each length, by FE and by beam theory. It has `to_dict()` and `save(folder)`.
    """
    left_out = check_elastic(case)
    given = usual_lengths(case) if lengths is None else several(lengths, "lengths")
    sizes = tuple(units.named_quantity(length, units.LENGTH, "length") for length in given)
    if not 1 <= len(sizes) <= _MOST_LENGTHS:
        raise InputError(f"give from 1 to {_MOST_LENGTHS} lengths", "lengths")
    limit = None if toughness is None else units.named_quantity(toughness, units.TOUGHNESS, "toughness")
    if limit is not None and limit <= 0:
        raise InputError("must be greater than 0", "toughness", toughness)
    tolerance, wanted = checked_tolerance(tolerance), chosen_end(case, end)
    ends = (wanted,) if wanted else case.plate_ends
    if case.is_symmetric:
        ends = ends[:1]
    cracks, skipped = possible_cracks(case, sizes, ends, chosen=lengths is not None)

    releases = {}
    for done, crack in enumerate(cracks):
        progress(done, len(cracks))
        releases[crack] = energy_release(case, crack, tolerance, limit)
    progress(len(cracks), len(cracks))

    by_end = []
    for from_right in (False, True):
        own = [crack for crack in cracks if crack.from_right == from_right]
        if own:
            by_end.append(replace(_one_end(case, own, [releases[crack] for crack in own], tolerance), toughness=limit))
    by_end.sort(key=lambda each: (each.least_factor, -max(each.energy_release_rate)))
    worse, *others = by_end
    on_case = _notes_on_case(case, worse.least_factor, limit)
    warnings = gathered(on_case, left_out, skipped, *(each.warnings for each in by_end))
    return replace(worse, warnings=warnings, other_end=others[0] if others else None)
