"""From the journal to results.csv, results.json and the report."""

import re
from collections import Counter, UserString
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from analytic.formulas.models import CALIBRATED
from bondline import Case
from comparisons.files.folder import Content
from comparisons.files.formats import csv_line, json_text
from comparisons.files.spelling import in_ascii
from comparisons.variants.plans import Plan
from comparisons.variants.values import shown

from . import earlier
from .job import Job
from .journal import Journal
from .result import Sweep
from .tasks import OK, Row

FILES = ("results.csv", "results.json", "report.html")
_MOST_NOTES = 5
_OUR_WORDS = ("status", "notes", f"{CALIBRATED}.notes")


def _labels(plan: Plan, job: Job) -> dict[str, str]:
    """Each label's heading in results.csv, by its own. One of the user's may be called status or notes, too."""
    taken, headings = {*plan.keys, *job.columns}, {}
    for label in plan.labels:
        heading = label
        while heading in taken or (heading != label and heading in plan.labels):
            heading += " (label)"
        headings[label] = heading
    return headings


def _warnings(plan: Plan, job: Job, record: Journal) -> tuple[int, tuple[str, ...]]:
    """The number of cases that are not ok, and what should be said about the sweep."""
    failed, fates, counts, samples = 0, Counter[str](), Counter[str](), dict[str, str]()
    users = [model.name for model in job.models if model.is_users]
    for _, row in record.rows():
        failed += row["status"] != OK
        fates[row.get(earlier.FATE, "")] += 1
        # Notes that differ only in their numbers are of one kind, and so is all advice to check in 3D.
        kinds = {"3D" if "--3d" in note else re.sub(r"[-+.\d]+", "", note): note for note in row.get("notes", ())}
        kinds |= {name: row[f"{name}.notes"] for name in users if row.get(f"{name}.peak_shear", 0) is None}
        counts.update(kinds.keys())
        samples = kinds | samples
    share = {kind: f"{count:,} of {plan.count:,} cases" for kind, count in counts.most_common()}
    notes = [f"Notes on {share[kind]}, such as: {samples[kind]}" for kind in share if kind not in users]
    notes = [note + " The notes column of results.csv has each case's." * ("--3d" in note) for note in notes]
    warnings = [
        *plan.notes,
        *earlier.account(fates, record.begun, not record.is_current, bool(job.tolerance)),
        *(f"{name} gave no number in {share[name]}, such as: {samples[name]}" for name in users if name in share),
        *[f"{failed:,} of {plan.count:,} cases are not ok; the status column of results.csv says why."] * (failed > 0),
        *notes[:_MOST_NOTES],
        *["The notes column of results.csv has more."] * (len(notes) > _MOST_NOTES),
    ]
    return failed, tuple(warnings)


def summary(folder: Path, case: Case, plan: Plan, job: Job, record: Journal) -> Sweep:
    names, labels = tuple(model.name for model in job.models), tuple(_labels(plan, job).values())
    return Sweep(folder, case, plan.keys, names, plan.count, *_warnings(plan, job, record), labels, plan.reading)


def rows(plan: Plan, job: Job, record: Journal) -> Iterator[Row]:
    """The varied keys, the results and the labels."""
    labels = _labels(plan, job)
    for index, row in record.rows():
        given = {key: shown(value) for key, value in plan.values(index).items()}
        yield given | row | {heading: plan.labels[label][index] for label, heading in labels.items()}


def files(result: Sweep, plan: Plan, job: Job, record: Journal) -> dict[str, Content]:
    """results.csv, row by row, and results.json."""
    headings = [*plan.keys, *job.columns, *result.labels]

    def cells(row: Row) -> Iterator[object]:
        users_text = [*map(row.get, plan.keys), *result.models]
        row["notes"] = " ".join(row.get("notes", ()))
        row |= {name: in_ascii(row[name], users_text) for name in _OUR_WORDS if name in row}
        # A measured value such as -3.2 is no formula, and needs no guard.
        row |= {name: UserString(row[name]) for name in result.labels if re.fullmatch(r"[+-][0-9.,]+", row[name])}
        return map(row.get, headings)

    def lines() -> Iterator[bytes]:
        for line in chain([iter(headings)], map(cells, rows(plan, job, record))):
            yield csv_line(line).encode(errors="replace")

    return {"results.csv": lines, "results.json": json_text(result.to_dict())}
