"""From the journal to the summary of a sweep, its warnings and results.csv."""

import re
from collections import Counter, UserString
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path

import numpy as np

from bondline import Case
from comparisons.files.formats import csv_line
from comparisons.files.spelling import in_ascii
from comparisons.variants.plans import Plan
from comparisons.variants.values import as_cell, value_in

from .job import OK, Job, Row
from .journal import Journal
from .results import FinishedSweep, Sample
from .stresses import earlier

_MOST_NOTES, _MOST_DRAWN = 5, 3000


def kind_of_note(note: str) -> str:
    """Notes that differ only in their numbers are of one kind, and so is all advice to check in 3D."""
    return "3D" if "--3d" in note else re.sub(r"[-+.\d]+", "", note)


class _Tally:
    """Counts how many cases have each kind of remark, and keeps the first example of each."""

    def __init__(self, total: int) -> None:
        self._total, self._counts, self._examples = total, Counter[str](), dict[str, str]()

    def add(self, remarks: dict[str, str]) -> None:
        self._counts.update(remarks.keys())
        for kind, text in remarks.items():
            self._examples.setdefault(kind, text)

    def __iter__(self) -> Iterator[tuple[str, str]]:
        """Each kind with its count and example in words, the most frequent first."""
        for kind, count in self._counts.most_common():
            yield kind, f"{count:,} of {self._total:,} cases, such as: {self._examples[kind]}"


class Output:
    """The finished cases of one sweep, read from its journal as often as they are needed."""

    def __init__(self, plan: Plan, job: Job, record: Journal) -> None:
        self._plan, self._job, self._record = plan, job, record
        self._users = tuple(model.name for model in job.models if model.is_users)
        self._failed, self._fates, filled = 0, Counter[str](), set[str]()
        self._notes, self._doubts = _Tally(plan.count), _Tally(plan.count)
        for _, row in record.rows():
            self._failed += row["status"] != OK
            self._fates[row.get(earlier.FATE, "")] += 1
            self._notes.add({kind_of_note(note): note for note in row.get("notes", ())})
            self._doubts.add(job.doubts(row))
            filled.update(row)
        self._columns = job.columns(filled)
        self._headings = {label: self._heading(label) for label in plan.labels}

    def _heading(self, label: str) -> str:
        """In results.csv. One of the user's labels may be called status or notes, too."""
        heading, plan = label, self._plan
        while heading in (*plan.keys, *self._columns) or (heading != label and heading in plan.labels):
            heading += " (label)"
        return heading

    def heading_of(self, name: str) -> str:
        """The heading of a label; any other column keeps its name."""
        return self._headings.get(name, name)

    def rows(self) -> Iterator[Row]:
        """Each case's varied keys, results and labels."""
        for index, row in self._record.rows():
            given = {key: as_cell(value) for key, value in self._plan.values(index).items()}
            labels = {heading: self._plan.labels[label][index] for label, heading in self._headings.items()}
            yield given | row | labels

    def _warnings(self) -> Iterator[str]:
        record, total = self._record, self._plan.count
        yield from (*self._plan.notes, *record.remarks)
        yield from earlier.account(self._fates, record.begun, not record.is_current, "fe.solved_by" in self._columns)
        yield from (f"{doubt} in {cases}" for doubt, cases in self._doubts)
        if self._failed:
            yield f"{self._failed:,} of {total:,} cases are not ok; the status column of results.csv says why."
        notes = list(self._notes)
        for kind, cases in notes[:_MOST_NOTES]:
            yield f"Notes on {cases}" + " The notes column of results.csv has each case's." * (kind == "3D")
        if len(notes) > _MOST_NOTES:
            yield "The notes column of results.csv has more."

    def _drawn_rows(self, case: Case) -> list[Row]:
        """A long sweep is thinned, so that the report's size and memory have a bound."""
        share, random = _MOST_DRAWN / self._plan.count, np.random.default_rng(0)
        # An empty cell of a table keeps the case's own value. A measured load, however, belongs to its row alone.
        own = {key: as_cell(value_in(case, key)) for key in self._plan.keys if not key.startswith("test")}
        return [own | row for row in self.rows() if random.random() < share or "curves" in row]

    def idle_keys(self, rows: Sequence[Row]) -> Iterator[str]:
        """The keys of a grid that change no result: cases that differ only in such a key have the same numbers."""

        def same(first: Row, second: Row) -> bool:
            names = list(filter(self._job.is_result, self._columns))
            ours, theirs = (np.array([row.get(name) for name in names], dtype=float) for row in (first, second))
            return bool(np.allclose(ours, theirs, rtol=1e-9, atol=0, equal_nan=True) and np.isfinite(ours).any())

        keys = self._plan.keys
        for key in keys if self._plan.kind == "grid" else ():
            firsts: dict[tuple[object, ...], Row] = {}
            solved = (row for row in rows if row["status"] == OK)
            pairs = [(firsts.setdefault(tuple(row[each] for each in keys if each != key), row), row) for row in solved]
            pairs = [(first, row) for first, row in pairs if first[key] != row[key]]
            if pairs and all(same(*pair) for pair in pairs):
                yield key

    def results(self, folder: Path, case: Case) -> FinishedSweep:
        plan = self._plan
        models = [model for model in self._job.models if f"{model.name}.{self._job.headline}" in self._columns]
        references = tuple(f"{model.name}: {model.citation}" for model in models)
        return FinishedSweep(
            folder,
            case,
            plan.keys,
            tuple(model.name for model in models),
            plan.count,
            self._failed,
            tuple(self._warnings()),
            tuple(self._headings.values()),
            plan.reading,
            sample=Sample(self._drawn_rows(case), plan.kind == "grid", plan.logarithmic, self._users, references),
        )

    def csv(self) -> Iterator[bytes]:
        """results.csv, line by line."""
        keys, labels = self._plan.keys, list(self._headings.values())
        headings = [*keys, *self._columns, *labels]
        built_in_notes = [f"{model.name}.notes" for model in self._job.models if not model.is_users]

        def cells(row: Row) -> Iterator[object]:
            users_text = [*map(row.get, keys), *self._users]
            row["notes"] = " ".join(row.get("notes", ()))
            row |= {
                name: in_ascii(row[name], users_text) for name in ("status", "notes", *built_in_notes) if name in row
            }
            # A measured value such as -3.2 is no formula, and needs no guard.
            row |= {name: UserString(row[name]) for name in labels if re.fullmatch(r"[+-][0-9.,]+", row[name])}
            return map(row.get, headings)

        for line in chain([iter(headings)], map(cells, self.rows())):
            yield csv_line(line).encode(errors="replace")
