"""What a finished sweep holds. Its report and its plots are made from this alone."""

import csv
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from bondline import Case
from bondline.curve import Array
from comparisons.files.formats import stamped

from .failure.verdict import Verdict
from .job import Row

CSV = "results.csv"


def column(rows: Sequence[Row], name: str) -> Array:
    """One number from each row; NaN where it has none."""
    return np.array([row.get(name) for row in rows], dtype=float)


@dataclass(frozen=True)
class Sample:
    """The cases that the report draws, and what it must know to draw them."""

    rows: Sequence[Row] = ()
    """All of them, or a random choice from a long sweep."""
    is_grid: bool = False
    logarithmic: tuple[str, ...] = ()
    """The keys with a logarithmic range."""
    users: tuple[str, ...] = ()
    """The names of the user's own models."""
    references: tuple[str, ...] = ()


@dataclass(frozen=True)
class FinishedSweep:
    """The data of a `Sweep`, which describes them."""

    folder: Path
    case: Case
    keys: tuple[str, ...]
    models: tuple[str, ...]
    count: int
    failed: int
    warnings: tuple[str, ...]
    labels: tuple[str, ...] = ()
    reading: tuple[str, ...] = ()
    failure: bool = False
    verdict: Verdict | None = field(default=None, repr=False, hash=False)
    sample: Sample = field(default=Sample(), repr=False, compare=False)

    def rows(self) -> Iterator[Row]:
        """Read the folder's results.csv.

        Yields:
            One dictionary for each case, by the names of the columns. Numbers are in N, mm, MPa and °C, labels are
            text, and an empty cell is None.
        """
        with (self.folder / CSV).open(encoding="utf-8", newline="") as file:
            for row in csv.DictReader(file):
                yield {name: text or None if name in self.labels else _read(text) for name, text in row.items()}

    def to_dict(self) -> dict[str, Any]:
        """What `bondline sweep --json` prints, and results.json holds."""
        names = ("keys", "models", "warnings", "count", "failed", "labels", "reading", "failure")
        verdict = self.verdict.to_dict() if self.verdict else None
        return stamped(
            {"case": self.case.to_dict(), **{name: getattr(self, name) for name in names}, "verdict": verdict}
        )


def _read(text: str) -> Any:
    with suppress(ValueError):
        return float(text)
    return text or None
