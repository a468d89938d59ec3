"""From the journal to the summary of a sweep, its warnings and results.csv."""

import re
from collections import Counter, UserString
from collections.abc import Hashable, Iterator, Sequence
from pathlib import Path

import numpy as np

from bondline import Case, Note
from bondline.beam.idle import no_effect
from bondline.notes import gathered
from comparisons.files.formats import csv_line
from comparisons.files.spelling import in_ascii
from comparisons.variants.plans import Plan
from comparisons.variants.values import as_cell, value_in

from .job import Job
from .journal import Journal
from .results import FinishedSweep, Sample
from .rows import CODES, FATE, OK, Row, notes_of
from .scatter import Scatter

_MOST_DRAWN = 3000
"""A long sweep is thinned to so many rows, so that the report's size and memory have a bound."""
_SIGNED_NUMBER = re.compile(r"[+-][0-9.,]+")


class _NoteTally:
    """It counts the cases that have each kind of note, and keeps the first as an example.

    Notes are of one kind if they have the same code and key. Two such notes on one case are two kinds.
    """

    def __init__(self) -> None:
        self._counts = Counter[Hashable]()
        self._examples: dict[Hashable, Note] = {}
        self._varying: set[Hashable] = set()

    def add(self, notes: Sequence[Note]) -> None:
        seen = Counter[Hashable]()
        for note in notes:
            seen[note.code, note.key] += 1
            kind = (note.code, note.key, seen[note.code, note.key])
            self._counts[kind] += 1
            if self._examples.setdefault(kind, note) != note:
                self._varying.add(kind)

    def notes(self, total: int) -> Iterator[Note]:
        """Yield one note of each kind with its count, the most frequent first."""
        for kind, count in self._counts.most_common():
            example = self._examples[kind]
            cases = f"In {count:,} of {total:,} cases" if count < total else f"In all {total:,} cases"
            if kind in self._varying:
                yield example.reworded(f"{cases}. For example: {example}")
            elif count < total:
                yield example.reworded(f"{cases}: {example}")
            else:
                yield example


def _as_sentence(note: str) -> str:
    if note.endswith((".", "?")):
        return note
    return f"{note}."


class Output:
    """The finished cases of one sweep, read from its journal as often as they are needed."""

    def __init__(self, plan: Plan, job: Job, record: Journal) -> None:
        self._plan = plan
        self._job = job
        self._record = record
        self._users = tuple(model.name for model in job.models if model.is_users)
        self._failed = 0
        self._fates = Counter[str]()
        self._notes = _NoteTally()
        self._doubts = Counter[Note]()
        self._reasons: dict[Note, str] = {}
        filled: set[str] = set()
        for _, row in record.rows():
            self._count(row)
            filled.update(row)
        self._columns = job.columns(filled)
        self._outcomes = job.outcomes(filled)
        self._headings = {label: self._heading(label) for label in plan.labels}

    def _count(self, row: Row) -> None:
        if row["status"] != OK:
            self._failed += 1
        self._fates[row.get(FATE, "")] += 1
        self._notes.add(notes_of(row))
        for doubt, reason in self._job.doubts(row):
            self._doubts[doubt] += 1
            self._reasons.setdefault(doubt, reason)

    def _heading(self, label: str) -> str:
        """Return a label's heading in results.csv. One of the user's labels may be called status or notes, too."""
        ours = {*self._plan.keys, *self._columns}
        others = self._plan.labels.keys() - {label}
        heading = label
        while heading in ours or heading in others:
            heading += " (label)"
        return heading

    def rows(self) -> Iterator[Row]:
        """Yield each case's varied keys, results and labels."""
        for index, row in self._record.rows():
            given = {key: as_cell(value) for key, value in self._plan.values(index).items()}
            labels = {heading: self._plan.labels[label][index] for label, heading in self._headings.items()}
            yield given | row | labels

    def _drawn_rows(self, case: Case) -> list[Row]:
        share = _MOST_DRAWN / self._plan.count
        random = np.random.default_rng(0)
        # An empty cell of a table keeps the case's own value. A measured load, however, belongs to its row alone.
        own = {key: as_cell(value_in(case, key)) for key in self._plan.keys if not key.startswith("test")}
        return [own | row for row in self.rows() if random.random() < share or "curves" in row]

    def _have_same_results(self, first: Row, second: Row) -> bool:
        names = [name for name in self._columns if self._job.is_result(name)]
        ours, theirs = (np.array([row.get(name) for name in names], dtype=float) for row in (first, second))
        return bool(np.allclose(ours, theirs, rtol=1e-9, atol=0, equal_nan=True) and np.isfinite(ours).any())

    def _changes_nothing(self, key: str, rows: Sequence[Row]) -> bool:
        """Tell whether all the cases of a grid that differ only in this key have the same results."""
        if self._plan.kind != "grid":
            return False
        firsts: dict[Hashable, Row] = {}
        pairs = []
        for row in rows:
            if row["status"] == OK:
                first = firsts.setdefault(tuple(row[other] for other in self._plan.keys if other != key), row)
                if first[key] != row[key]:
                    pairs.append((first, row))
        return bool(pairs) and all(self._have_same_results(*pair) for pair in pairs)

    def _on_keys(self, trials: Sequence[Case], rows: Sequence[Row]) -> Iterator[Note]:
        """Yield a note on each key that has no effect: by a rule that can say why, or else as the results show."""
        for key in filter(self._job.is_input, self._plan.keys):
            by_rule = no_effect(trials, key, self._job.finds_failure)
            if by_rule:
                yield by_rule
            elif self._changes_nothing(key, rows):
                text = f"Varying {key} has no effect here: the cases that differ only in it have the same results."
                yield Note("no-effect", text, key)

    def _on_the_run(self, scatter: Scatter | None) -> Iterator[str]:
        record, total = self._record, self._plan.count
        yield from self._plan.notes
        yield from record.remarks
        yield from self._job.account(self._fates, record.begun, not record.is_current)
        for doubt, count in self._doubts.most_common():
            yield doubt.reworded(f"{doubt} in {count:,} of {total:,} cases. For example: {self._reasons[doubt]}")
        if self._failed and not (scatter and scatter.impossible == self._failed):
            text = f"{self._failed:,} of {total:,} cases are not ok; the status column of results.csv says why."
            yield Note("cases-not-ok", text)

    def _warnings(self, trials: Sequence[Case], rows: Sequence[Row], scatter: Scatter | None) -> tuple[Note, ...]:
        on_keys = list(self._on_keys(trials, rows))
        on_scatter = [*scatter.warnings(), self._job.model_scatter(rows)] if scatter else []
        # The cases' own notes need not say again that a varied key has no effect, or that a formula failed.
        said = {(note.code, note.key) for note in (*on_keys, *self._doubts)}
        on_cases = [note for note in self._notes.notes(self._plan.count) if (note.code, note.key) not in said]
        return gathered(on_keys, self._on_the_run(scatter), on_scatter, on_cases)

    def _scatter(self) -> Scatter | None:
        plan = self._plan
        if not plan.distributions:
            return None
        keys = [key for key in plan.keys if self._job.is_input(key)]
        return Scatter.of(self.rows(), keys, plan.distributions, self._outcomes)

    def results(self, folder: Path, case: Case, trials: Sequence[Case]) -> FinishedSweep:
        plan, job = self._plan, self._job
        models = [model for model in job.models if f"{model.name}.{job.main_result}" in self._columns]
        rows, scatter = self._drawn_rows(case), self._scatter()
        sample = Sample(
            presentation=job.presentation,
            rows=rows,
            outcomes=self._outcomes,
            is_grid=plan.kind == "grid",
            logarithmic=plan.logarithmic,
            units=plan.units,
            users=self._users,
            citations={model.name: model.citation for model in models},
            settings=job.settings,
            on_formulas=job.notes_on_formulas(trials, rows),
        )
        results = FinishedSweep(
            folder=folder,
            case=case,
            keys=plan.keys,
            models=tuple(model.name for model in models),
            count=plan.count,
            failed=self._failed,
            warnings=self._warnings(trials, rows, scatter),
            labels=tuple(self._headings.values()),
            reading=plan.reading,
            failure=job.finds_failure,
            sample=sample,
            scatter=scatter,
        )
        return job.judged(results, self.rows(), self._headings)

    def csv(self) -> Iterator[bytes]:
        """Yield results.csv, line by line."""
        keys, labels = self._plan.keys, list(self._headings.values())
        headings = [*keys, *self._columns, *labels]
        our_text = ["status", "notes", *(f"{model.name}.notes" for model in self._job.models if not model.is_users)]
        yield csv_line(headings).encode(errors="replace")
        for row in self.rows():
            users_text = [*map(row.get, keys), *self._users]
            row["notes"] = " ".join(map(_as_sentence, row.get("notes", ())))
            row[CODES] = " ".join(row.get(CODES, ()))
            for name in our_text:
                if name in row:
                    row[name] = in_ascii(row[name], users_text)
            for name in labels:
                if _SIGNED_NUMBER.fullmatch(row[name]):  # a measured value such as -3.2 is no formula to guard against
                    row[name] = UserString(row[name])
            yield csv_line(map(row.get, headings)).encode(errors="replace")
