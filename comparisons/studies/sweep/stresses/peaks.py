"""What the report reads from the rows of a sweep: peaks at the plate ends, and their ratios.

A source is "fe", "fe.gaps", "fe3d.mean" or a model's name. The sign of the shear tells only at which end it acts, so
the shear is read as a magnitude. The peel keeps its sign, since only tension peels a plate off.
"""

from collections.abc import Container, Iterable, Sequence

import numpy as np

from bondline.beam.case import ENDS
from bondline.curve import Array
from bondline.profile import STRESSES
from comparisons.studies.sweep.job import Row
from comparisons.studies.sweep.results import column

_ROUND_OFF = 1e-7
"""In MPa, and as a share of the largest peak of the sweep."""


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
    return ours / np.where(np.abs(theirs) > _ROUND_OFF * np.nanmax(np.abs(theirs), initial=1), theirs, np.nan)


def ends_differ(rows: Sequence[Row]) -> bool:
    left, right = (np.array([peak(rows, f"fe.{end}", stress) for stress in STRESSES]) for end in ENDS)
    return bool((np.abs(left - right) > 0.01 * np.fmax(np.abs(left), np.abs(right))).any())


def largest_lies_elsewhere(rows: Sequence[Row]) -> int:
    """In how many rows FE's largest stress is neither at a plate end nor beside a gap."""
    is_elsewhere = np.zeros(len(rows), dtype=bool)
    for stress in STRESSES:
        shown = np.fmax(np.abs(larger_end(rows, "fe", stress)), np.abs(peak(rows, "fe.gaps", stress)))
        is_elsewhere |= np.abs(peak(rows, "fe", stress)) > 1.01 * shown + 1e-9
    return int(is_elsewhere.sum())


def distinct(models: Iterable[str], users: Container[str], rows: Sequence[Row]) -> dict[str, str]:
    """The first name of each group of models with the same peaks, and the group's label. A user's stands alone."""
    groups: dict[object, list[str]] = {}
    for name in models:
        peaks = np.array([column(rows, f"{name}.peak_{stress}") for stress in STRESSES])
        if np.isfinite(peaks).any():
            groups.setdefault(name if name in users else peaks.tobytes(), []).append(name)
    return {names[0]: " = ".join(names) for names in groups.values()}
