"""The energy release rate against crack length."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from analytic.formulas.debond import energy_release_rate
from analytic.formulas.models import simplifications
from bondline import Case, InputError
from bondline.arguments import explained
from bondline.reading import units
from bondline.reading.lists import several
from comparisons.ends import chosen_end
from comparisons.progress import Progress, silent
from comparisons.text import listed
from fem.beam.ladder import checked_tolerance
from fem.beam.notes import model_notes
from fem.elastic.solver import DEFAULT_TOLERANCE
from fem.fracture import Release, check_crack, energy_release
from meshes.options import Crack

from .result import Result

_USUAL_LENGTHS = (1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0)
_MOST_LENGTHS = 200
_TOUGHEST = 20


class Debond(Result):
    """The energy release rate of cracks of several lengths."""

    @explained
    def save(self, folder: str | os.PathLike[str], figures: Iterable[str] = (), tables: Iterable[str] = ()) -> None:
        """Write report.html and results.json; `figures` may name svg, pdf and png; `tables`, csv and tex."""
        from . import report

        report.page(self).save(folder, "debond", self.to_dict(), figures, tables=tables)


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
        warnings += [f"A crack from the {end} end is left out: {error}." for end, error in refusals.items()]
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
    """G of a crack of each length (mm) along the beam-adhesive interface, from the governing, left or right `end`.

    The governing end is the one that reaches the `toughness` at the lower load, or else releases more.
    """
    usual = [size for size in _USUAL_LENGTHS if size < case.plate_length / 2] or [case.plate_length / 4]
    given = usual if lengths is None else several(lengths, "lengths")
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
    warnings = [*model_notes(case), *simplifications(case), *skipped]
    if limit and limit > _TOUGHEST:
        warnings.append(f'toughness = {limit:g} N/mm is very large: did you mean "{limit:g} J/m2"?')
    warnings += [warning for each in (worse, *other) for warning in each.warnings]
    return replace(worse, warnings=tuple(dict.fromkeys(warnings)), other_end=next(iter(other), None))
