"""The energy release rate against crack length."""

import math
import os
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from analytic.formulas.cracked import past_cracking
from analytic.formulas.debond import energy_release_rate
from analytic.formulas.models import simplifications
from analytic.formulas.overload import CHECKED, past_strength
from bondline import Case, InputError
from bondline.arguments import explained
from bondline.beam.idle import failure_only
from bondline.beam.unit_mistakes import TOUGHEST
from bondline.reading import units
from bondline.reading.lists import several
from comparisons.ends import chosen_end
from comparisons.progress import Progress, silent
from comparisons.text import listed
from fem.beam.ladder import checked_tolerance
from fem.beam.notes import model_notes
from fem.elastic.solver import DEFAULT_TOLERANCE
from fem.fracture import Release, check_crack, check_elastic, energy_release
from meshes.options import Crack

from .result import Result

_USUAL_LENGTHS = (1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0)
_MOST_LENGTHS = 200


class Debond(Result):
    """The energy release rate of cracks of several lengths."""

    @explained
    def save(self, folder: str | os.PathLike[str], figures: Iterable[str] = (), tables: Iterable[str] = ()) -> None:
        """Write report.html and results.json; `figures` may name svg, pdf and png; `tables`, csv and tex."""
        from . import report

        report.page(self).save(folder, "debond", self.to_dict(), figures, tables=tables)


def _usual_lengths(case: Case) -> list[float]:
    """They reach past a taper, a fillet and the gaps near a plate end. A taper or a fillet shields a shorter crack."""
    sizes, half, ta = set(_USUAL_LENGTHS), case.plate_length / 2, case.adhesive.thickness
    if taper := case.plate.taper:
        sizes |= {share * taper.length for share in (0.5, 1, 1.5, 2)}
    sizes |= {size for times in (2, 5, 10) if (size := times * case.fillet_length) > _USUAL_LENGTHS[-1]}
    beyond_gaps = [min(end, case.plate_length - start) + 2 * ta for start, end in case.gaps]
    sizes |= {size for size in beyond_gaps if size < max(sizes) + case.beam.section.depth}
    fitting = {float(f"{size:.6g}") for size in sizes if ta / 10 <= size < half} or {half / 2}
    return sorted(fitting | ({half} if taper and max(fitting) < taper.length else set()))


def _cracks(case: Case, sizes: tuple[float, ...], ends: Sequence[str], chosen: bool) -> tuple[list[Crack], list[str]]:
    """Those that can be solved, and a warning for each other. A `chosen` length must be possible at one end."""
    cracks, warnings = [], []
    for size in sizes:
        refusals = {}
        for end in ends:
            try:
                check_crack(case, crack := Crack(size, end == "right"))
                cracks.append(crack)
            except InputError as error:
                refusals[end] = error
        if len(refusals) == len(ends) and (chosen or len(sizes) == 1):
            raise refusals[ends[0]]
        for end, refusal in refusals.items():
            why = refusal.problem.removesuffix("; choose another")
            warnings.append(f"The crack of {size:g} mm from the {end} end is left out: it {why}.")
    return cracks, warnings


def _one_end(case: Case, solved: list[tuple[Crack, Release]], toughness: float | None, tolerance: float) -> Debond:
    cracks, releases = zip(*solved, strict=True)
    rates, errors, overlaps, factors = zip(
        *((r.rate, r.estimated_error, r.faces_overlap, r.load_factor) for r in releases), strict=True
    )
    sizes, end = tuple(crack.length for crack in cracks), "right" if cracks[0].from_right else "left"
    warnings = tuple(
        f"At {listed(f'{size:g}' for size in np.compress(flags, sizes))} mm from the {end} end {problem}."
        for flags, problem in (
            (overlaps, "the crack faces would overlap. Contact is not modelled, so the result is not reliable"),
            (np.array(errors) > tolerance, f"the mesh's error in G did not reach the tolerance of {tolerance:g}"),
        )
        if any(flags)
    )
    ahead = [case.plate_length - stop if end == "right" else start for start, stop in case.gaps]
    if near := [gap for gap in ahead if min(sizes) < gap < max(sizes) + case.beam.section.depth / 4]:
        warnings += (
            f"G grows without limit as a crack from the {end} end nears the gap at {min(near):g} mm, and falls again"
            " beyond it. So the largest G depends on the lengths that were chosen.",
        )
    estimates = tuple(energy_release_rate(case, crack.tip(case)) for crack in cracks)
    return Debond(case, end, sizes, rates, errors, estimates, overlaps, toughness, factors, warnings, None, tolerance)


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
        case: The case. Creep and pull tests are refused.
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
    given = _usual_lengths(case) if lengths is None else several(lengths, "lengths")
    sizes = tuple(units.named_quantity(length, units.LENGTH, "length") for length in given)
    if not 1 <= len(sizes) <= _MOST_LENGTHS:
        raise InputError(f"give from 1 to {_MOST_LENGTHS} lengths", "lengths")
    limit = None if toughness is None else units.named_quantity(toughness, units.TOUGHNESS, "toughness")
    if limit is not None and limit <= 0:
        raise InputError("must be greater than 0", "toughness", toughness)
    tolerance, wanted = checked_tolerance(tolerance), chosen_end(case, end)
    ends = [wanted] if wanted else case.plate_ends[:1] if case.is_symmetric else case.plate_ends
    cracks, skipped = _cracks(case, sizes, ends, lengths is not None)
    by_end: dict[bool, list[tuple[Crack, Release]]] = {}
    for done, crack in enumerate(cracks):
        progress(done, len(cracks))
        by_end.setdefault(crack.from_right, []).append((crack, energy_release(case, crack, tolerance, limit)))
    progress(len(cracks), len(cracks))

    worse, *other = sorted(
        (_one_end(case, solved, limit, tolerance) for solved in by_end.values()),
        key=lambda each: (each.least_factor, -max(each.energy_release_rate)),
    )
    factor = worse.least_factor if worse.least_factor < math.inf else None
    limits = None if factor is None else past_cracking(case, factor), *past_strength(case, factor)
    warnings = [*filter(None, (*limits, failure_only(case, CHECKED))), *model_notes(case), *left_out]
    warnings += [*simplifications(case), *skipped]
    if limit and limit > TOUGHEST:
        warnings.append(f'toughness = {limit:g} N/mm is very large: did you mean "{limit:g} J/m2"?')
    warnings += [warning for each in (worse, *other) for warning in each.warnings]
    return replace(worse, warnings=tuple(dict.fromkeys(warnings)), other_end=next(iter(other), None))
