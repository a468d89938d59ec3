"""What the report reads from the rows of a sweep: peaks at the plate ends, and their ratios.

A source is the prefix of some columns, such as "fe", "fe.notches" or a model's name. The sign of the shear tells only
at which end it acts, so it is read as a magnitude. The peel keeps its sign, since only tension peels a plate off.
"""

from collections.abc import Sequence

import numpy as np

from bondline import InputError
from bondline.beam.case import ENDS
from bondline.curve import Array
from bondline.profile import STRESSES
from comparisons.labels import formula_label, formulas_label
from comparisons.studies.sweep.results import FinishedSweep
from comparisons.studies.sweep.rows import Row, column, is_usable

FE, GAPS, NOTCHES, SOLID = "fe", "fe.gaps", "fe.notches", "fe3d.mean"
END, NOTCH = "end", "notch"
"""The places at which peaks are shown."""
ROOT_METRE = 1e3**0.5
"""In √mm."""
_ROUND_OFF = 1e-7
"""In MPa, and as a share of the largest peak of the sweep."""


def good_rows(sweep: FinishedSweep) -> list[Row]:
    if sweep.failure:
        raise InputError("holds failure loads and no stresses; draw it with plots.sweep_loads", "sweep")
    return [row for row in sweep.sample.rows if is_usable(row)]


def has_results(rows: Sequence[Row], source: str) -> bool:
    return any(row.get(f"{source}.peak_shear") is not None for row in rows)


def source_label(source: str) -> str:
    return {FE: "FE", SOLID: "3D FE"}.get(source) or formula_label(source)


def at_notch(source: str) -> str:
    """Return the source that has this one's peaks beside the notches."""
    return f"{source}.notches"


def governing_place(rows: Sequence[Row]) -> str:
    """A notch governs if, in any case, FE has more shear beside it than at the plate's ends."""
    if any(row.get("fe.governing_notch") is not None for row in rows):
        return NOTCH
    return END


def peak(rows: Sequence[Row], place: str, stress: str) -> Array:
    """At a place such as "fe" or "fe.left"."""
    values = column(rows, f"{place}.peak_{stress}")
    return np.abs(values) if stress == "shear" else values


def larger_end(rows: Sequence[Row], source: str, stress: str) -> Array:
    """At the plate end where the peak is larger in size. A source that has no ends gives its one peak."""
    left, right = (peak(rows, f"{source}.{end}", stress) for end in ENDS)
    larger = np.where(np.isnan(left) | (np.abs(right) > np.abs(left)), right, left)
    return np.where(np.isnan(larger), peak(rows, source, stress), larger)


def at_governing_end(rows: Sequence[Row], source: str, stress: str) -> Array:
    """Signed, at the plate end where FE's shear is larger. Without FE, at the one where the source's own is."""

    def end_of(row: Row) -> str:
        own = max(ENDS, key=lambda end: abs(row.get(f"{source}.{end}.peak_shear") or 0))
        return row.get("fe.governing_end", own)

    has_ends = any(f"{source}.{end}.peak_{stress}" in row for row in rows for end in ENDS)
    places = (f"{source}.{end_of(row)}" if has_ends else source for row in rows)
    return np.array([row.get(f"{place}.peak_{stress}") for row, place in zip(rows, places, strict=True)], dtype=float)


def ratios(rows: Sequence[Row], source: str, stress: str, reference: str = "fe") -> Array:
    """At the plate end where FE's shear is larger. Negative where the signs differ; NaN without a stress."""
    ours, theirs = (at_governing_end(rows, each, stress) for each in (source, reference))
    return _over(ours, theirs)


def ratios_at_notch(rows: Sequence[Row], source: str, stress: str) -> Array:
    """A user's peak over FE's, beside the notches. The shear has both signs there, so only its size counts."""
    return _over(peak(rows, at_notch(source), stress), peak(rows, NOTCHES, stress))


def _over(ours: Array, theirs: Array) -> Array:
    is_stressed = np.abs(theirs) > _ROUND_OFF * np.nanmax(np.abs(theirs), initial=1)
    return ours / np.where(is_stressed, theirs, np.nan)


def ends_differ(rows: Sequence[Row]) -> bool:
    """Tell whether FE's peaks at the two plate ends differ by more than 1% in any case."""
    left, right = (np.array([peak(rows, f"fe.{end}", stress) for stress in STRESSES]) for end in ENDS)
    return bool((np.abs(left - right) > 0.01 * np.fmax(np.abs(left), np.abs(right))).any())


def largest_lies_elsewhere(rows: Sequence[Row]) -> int:
    """In how many rows FE's largest stress is neither at a plate end nor beside a gap or a notch."""
    is_elsewhere = np.zeros(len(rows), dtype=bool)
    for stress in STRESSES:
        shown = np.fmax.reduce([np.abs(larger_end(rows, source, stress)) for source in (FE, GAPS, NOTCHES)])
        is_elsewhere |= np.abs(peak(rows, "fe", stress)) > 1.01 * shown + 1e-9
    return int(is_elsewhere.sum())


def formulas(sweep: FinishedSweep) -> dict[str, str]:
    """Return the first name of each group of formulas with the same peaks, and its label. A user's stands alone."""
    rows = good_rows(sweep)
    groups: dict[object, list[str]] = {}
    for name in sweep.models:
        peaks = np.array([column(rows, f"{name}.peak_{stress}") for stress in STRESSES])
        if np.isfinite(peaks).any():
            groups.setdefault(name if name in sweep.sample.users else peaks.tobytes(), []).append(name)
    return {names[0]: formulas_label(names) for names in groups.values()}


def main_formula(sweep: FinishedSweep) -> str | None:
    """Return the user's first formula that has results, or else the first built-in one."""
    found = formulas(sweep)
    return next((name for name in (*sweep.sample.users, *found) if name in found), None)
