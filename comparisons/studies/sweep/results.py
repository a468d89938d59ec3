"""What a finished sweep holds. Its report and its plots are made from this alone."""

import csv
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from bondline import Case, Note
from comparisons.files.formats import stamped
from comparisons.text import Table

from .failure.verdict import Verdict
from .rows import Row
from .scatter import Outcome, Scatter

if TYPE_CHECKING:
    from comparisons.reporting.page import Page

CSV = "results.csv"


class Presentation(NamedTuple):
    """How one kind of sweep shows its results."""

    headline: "Callable[[FinishedSweep], str]"
    short_tables: "Callable[[FinishedSweep], list[Table]]"
    """They are for the terminal and the notebook."""
    page: "Callable[[FinishedSweep], Page]"


@dataclass(frozen=True)
class Sample:
    """The cases that the report draws, and what it must know to draw them."""

    presentation: Presentation
    rows: Sequence[Row]
    """All of them, or a random choice from a long sweep."""
    outcomes: Sequence[Outcome]
    is_grid: bool
    logarithmic: tuple[str, ...]
    """The keys with a logarithmic range."""
    units: Mapping[str, str]
    """The unit in which each key was typed, or ""."""
    users: tuple[str, ...]
    """The names of the user's own models."""
    citations: Mapping[str, str]
    settings: Mapping[str, Any]
    """Those of the job."""
    on_formulas: Sequence[str]
    """Examples of what the formulas say of these cases."""


@dataclass(frozen=True)
class FinishedSweep:
    """The data of a `Sweep`, which describes them."""

    folder: Path
    case: Case
    keys: tuple[str, ...]
    models: tuple[str, ...]
    count: int
    failed: int
    warnings: tuple[Note, ...]
    labels: tuple[str, ...] = ()
    reading: tuple[str, ...] = ()
    failure: bool = False
    verdict: Verdict | None = field(default=None, repr=False, hash=False)
    # A sweep always has its sample. The default only lets it keep its released place among the arguments.
    sample: Sample = field(default=None, repr=False, compare=False)  # type: ignore[assignment]
    scatter: Scatter | None = field(default=None, repr=False, compare=False)

    def rows(self) -> Iterator[Row]:
        """Read the folder's results.csv.

        Yields:
            One dictionary for each case, by the names of the columns. Numbers are in N, mm, MPa and °C, labels are
            text, and an empty cell is None.
        """
        with (self.folder / CSV).open(encoding="utf-8", newline="") as file:
            for row in csv.DictReader(file):
                yield {name: _read(text, is_label=name in self.labels) for name, text in row.items()}

    def to_dict(self) -> dict[str, Any]:
        """Return what `bondline sweep --json` prints, and results.json holds."""
        return stamped(
            {
                "case": self.case.to_dict(),
                "keys": self.keys,
                "models": self.models,
                "warnings": self.warnings,
                "count": self.count,
                "failed": self.failed,
                "labels": self.labels,
                "reading": self.reading,
                "failure": self.failure,
                "verdict": self.verdict.to_dict() if self.verdict else None,
                "scatter": self.scatter.to_dict() if self.scatter else None,
            }
        )


def _read(text: str, is_label: bool) -> Any:
    if not is_label:
        with suppress(ValueError):
            return float(text)
    return text or None


def inputs(sweep: FinishedSweep) -> list[str]:
    """Return the varied keys that describe the case, and not what was measured on it."""
    return [key for key in sweep.keys if not key.startswith("test")]


def valid_rows(sweep: FinishedSweep) -> list[Row]:
    """Return the rows that have results. The others have a status and nothing else, and no place on an axis."""
    return [row for row in sweep.sample.rows if "notes" in row]
