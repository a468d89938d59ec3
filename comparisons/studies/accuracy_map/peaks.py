"""The peaks of one cell's beams, by FE and by the models. All are at the plate end that governs in FE."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from analytic.formulas.models import ALL_MODELS, CALIBRATED
from analytic.protocol import Model, Peaks
from analytic.users.choosing import BUILT_IN
from bondline import Case, Note, SolveError
from bondline.curve import Array
from bondline.profile import STRESSES
from comparisons.progress import Progress
from comparisons.studies.sweep.rows import OK, Row
from comparisons.studies.sweep.study import sweep

from .beams import TOLERANCE, TOLERANCE_3D

# The sweeps keep the columns that they had in 0.1.0, so that its folders go on.
_COLUMNS = ALL_MODELS[: ALL_MODELS.index(CALIBRATED) + 1]
_OTHERS = [model for name, model in BUILT_IN.items() if name not in _COLUMNS]
_ON_EARLIER_CASES = ("earlier-cases-kept", "earlier-cases-solved-again")


@dataclass(frozen=True, eq=False)
class Solved:
    """Arrays run by (beam, stress), and are NaN where there is no number."""

    fe: Array
    right: Array
    """By beam: whether the right end governs."""
    ratios: dict[str, Array]
    """Each built-in model's peaks over FE's."""
    solid: Array
    """3D over 2D, for the mean across the plate's width."""
    warnings: tuple[Note, ...] = ()


@dataclass
class Faults:
    """How often a model gave no number or had a note, and the first reason for each."""

    counts: Counter[Note] = field(default_factory=Counter)
    reasons: dict[Note, str] = field(default_factory=dict)

    def add(self, kind: Note, reason: str) -> None:
        """The text of `kind` is the verb of the warning."""
        self.counts[kind] += 1
        self.reasons.setdefault(kind, reason)

    def notes(self, name: str, total: int) -> Iterator[Note]:
        for kind, count in self.counts.items():
            yield kind.reworded(f"{name} {kind} {count:,} of the {total:,} cases, such as: {self.reasons[kind]}")


def model_peaks(model: Model, cases: Sequence[Case], right: Array, faults: Faults, tick: Callable[[], object]) -> Array:
    found = np.full((len(cases), 2), np.nan)
    for k, case in enumerate(cases):
        try:
            peaks = model.peaks(case)
        except SolveError as error:
            faults.add(Note("formula-failed", "failed on"), str(error))
        else:
            at = peaks.ends.get("right" if right[k] else "left", Peaks(None, None))
            found[k] = np.array([at.peak_shear, at.peak_peel], dtype=float)
            if peaks.notes and peaks.peak_shear is None:
                faults.add(Note("formula-outside-range", "does not cover"), peaks.notes[0])
            elif peaks.notes:
                faults.add(Note("user-note", "has a note on"), peaks.notes[0])
        tick()
    return found


def ratios(models: Collection[Model], cases: Sequence[Case], right: Array, fe: Array) -> dict[str, Array]:
    """Models that coincide are solved once."""
    distinct = {model.equations: model for model in models}
    found = {key: model_peaks(model, cases, right, Faults(), lambda: None) / fe for key, model in distinct.items()}
    return {model.name: found[model.equations] for model in models}


def _rows(cases: Sequence[Case], folder: Path, **options: Any) -> tuple[list[Row], tuple[Note, ...]]:
    rows = [{part: getattr(case, part) for part in ("beam", "adhesive", "plate", "loads")} for case in cases]
    result = sweep(cases[0], rows=rows, out=folder, report=False, **options)
    on_the_folder = [note for note in result.warnings if note.code in _ON_EARLIER_CASES]
    return list(result.rows()), tuple(note.reworded(f"{folder.name}: {note}") for note in on_the_folder)


def _at(rows: Sequence[Row], prefix: str, right: Array) -> Array:
    def cells(row: Row, end: str) -> list[float | None]:
        return [row.get(f"{prefix}.{end}.peak_{stress}") if row["status"] == OK else None for stress in STRESSES]

    return np.array([cells(row, "right" if r else "left") for row, r in zip(rows, right, strict=True)], dtype=float)


def solved(cases: list[Case], folder: Path, jobs: int | None, progress: Progress) -> Solved:
    """In 2D, by a sweep, so that a stopped run goes on."""
    rows, warnings = _rows(cases, folder, models=_COLUMNS, tolerance=TOLERANCE, jobs=jobs, progress=progress)
    right = np.array([row["fe.governing_end"] == "right" for row in rows])
    fe = _at(rows, "fe", right)
    found = {name: _at(rows, name, right) / fe for name in _COLUMNS} | ratios(_OTHERS, cases, right, fe)
    return Solved(fe, right, found, np.full(fe.shape, np.nan), warnings)


def with_3d(
    plane: Solved, cases: list[Case], chosen: list[int], folder: Path, jobs: int | None, progress: Progress
) -> Solved:
    """Also solve the chosen beams in 3D."""
    options = {"models": [], "tolerance": TOLERANCE_3D, "three_d": True, "jobs": jobs, "progress": progress}
    rows, _ = _rows([cases[k] for k in chosen], folder, **options)
    solid = np.full(plane.fe.shape, np.nan)
    solid[chosen] = _at(rows, "fe3d.mean", plane.right[chosen]) / plane.fe[chosen]
    return replace(plane, solid=solid)
