"""For the tests of sweeps. Starting a worker takes a second, which only the tests of processes need to spend."""

import csv
import json
from pathlib import Path

import pytest

from comparisons.reporting.page import Page, Picture
from comparisons.studies.sweep import study, worker
from comparisons.text import Table


def table(folder):
    return list(csv.DictReader(Path(folder, "results.csv").read_text(encoding="utf-8").splitlines()))


@pytest.fixture
def solved(monkeypatch):
    """Workers run in this process, on the same text as ever. Gives the values of each case that they solve."""
    values = []

    def run(job, backlog, jobs):
        while batch := backlog.take_batch():
            finished = backlog.answered(batch, worker.answer(job, json.dumps(batch)))
            values.extend(task.values for task in batch[: len(finished)])
            yield finished

    monkeypatch.setattr(study, "run_locally", run)
    return values


class Report:
    """The last report's blocks, before they are rendered."""

    page: Page

    @property
    def figures(self):
        return {block.name: block.figure for block in self.page.blocks if isinstance(block, Picture)}

    @property
    def tables(self):
        return [block for block in self.page.blocks if isinstance(block, Table)]


@pytest.fixture
def report(monkeypatch):
    last = Report()
    monkeypatch.setattr(Page, "files", lambda page, *_: setattr(last, "page", page) or {})
    return last


def notes(result, code):
    """Those of a sweep's warnings that have this code."""
    return [note for note in result.warnings if note.code == code]
