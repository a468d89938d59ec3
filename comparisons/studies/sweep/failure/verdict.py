"""How well each method predicts measured failure loads."""

import statistics
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from bondline import Note
from comparisons.labels import formula_label
from comparisons.studies.sweep.rows import OK, Row

FE = "failure"
"""The name of FE among the methods, as in the columns of results.csv."""
MEASURED = "test.failure_load"
ASSUMPTIONS = "assumptions"
"""The key under which a row keeps what FE's load rests on."""


class Score(NamedTuple):
    """Of the measured load over the predicted one, on the tests for which a method gives a load."""

    tests: int
    mean: float | None
    cov: float | None
    """The coefficient of variation: the sample's standard deviation over its mean."""
    unsafe_share: float | None
    """The share of the tests that failed below the prediction."""
    without_load: int
    """The tests for which the method gives no load. They are not among `tests`."""
    outside: int
    """Those of `tests` that lie outside what the method was made for."""

    @classmethod
    def of(cls, predictions: Sequence[tuple[float | None, bool]]) -> "Score":
        """From each test's ratio, and whether the test lies outside the method's range."""
        ratios = [ratio for ratio, _ in predictions if ratio is not None]
        mean = statistics.fmean(ratios) if ratios else None
        return cls(
            len(ratios),
            mean,
            statistics.stdev(ratios) / mean if mean and len(ratios) > 1 else None,
            statistics.fmean(ratio < 1 for ratio in ratios) if ratios else None,
            len(predictions) - len(ratios),
            sum(outside for ratio, outside in predictions if ratio is not None),
        )


class Omission(NamedTuple):
    """A test for which some methods give no load, for one reason."""

    row: int
    """Counted from 1, as the cases stand in results.csv."""
    name: str
    """Its first labels."""
    methods: tuple[str, ...]
    reason: str


def label_of(method: str) -> str:
    """Return a reader's name for FE or a formula."""
    if method == FE:
        return "FE"
    return formula_label(method)


def group_of(row: Row, by: str) -> str:
    value = row.get(by)
    return f"{value:.6g}" if isinstance(value, float) else str(value or "none")


def _why_no_load(row: Row, method: str) -> str:
    if row.get(f"{method}.load") == 0:
        return "The held loads alone cause the failure, so the load is 0."
    if row.get(f"{method}.notes"):
        return row[f"{method}.notes"]
    if row["status"] != OK:
        return row["status"]
    return "It is for another kind of case."


@dataclass(frozen=True)
class Verdict:
    """Scores are by method: "failure" for FE, or a formula's name."""

    scores: Mapping[str, Score]
    by: str | None
    """The column that splits the tests into `groups`. Labels that differ only in their letter case are one group."""
    groups: Mapping[str, Mapping[str, Score]]
    without_load: Sequence[Omission]
    unmeasured: int
    """The cases that have no measured load, and so are no tests."""

    @classmethod
    def of(cls, rows: Iterable[Row], methods: Sequence[str], by: str | None, labels: Sequence[str]) -> "Verdict":
        """Judge every row of a sweep."""
        groups: dict[str, dict[str, list[tuple[float | None, bool]]]] = defaultdict(lambda: defaultdict(list))
        spellings: dict[str, str] = {}
        omissions: list[Omission] = []
        unmeasured = 0
        for number, row in enumerate(rows, 1):
            if not isinstance(row.get(MEASURED), float | int):
                unmeasured += 1
                continue
            text = group_of(row, by) if by else ""
            group = groups[spellings.setdefault(text.casefold(), text)]
            reasons = defaultdict(list)
            for method in methods:
                ratio = row.get(f"{method}.test_ratio")
                group[method].append((ratio, bool(row.get(f"{method}.outside"))))
                if ratio is None:
                    reasons[_why_no_load(row, method)].append(method)
            name = " ".join(row[label] for label in labels[:2])
            omissions += (Omission(number, name, tuple(names), reason) for reason, names in reasons.items())
        scores = {}
        for method in methods:
            scores[method] = Score.of([prediction for group in groups.values() for prediction in group[method]])
        split = {}
        if by:
            split = {name: {method: Score.of(group[method]) for method in methods} for name, group in groups.items()}
        return cls(scores, by, split, omissions, unmeasured)

    @property
    def warnings(self) -> Iterator[Note]:
        """The notes on the cases that the verdict could not use."""
        counts = [
            f"{label_of(name)} in {each.without_load:,}" for name, each in self.scores.items() if each.without_load
        ]
        if counts:
            yield Note("tests-without-load", f"Some tests get no load, and the report lists them: {'; '.join(counts)}.")
        if self.unmeasured:
            text = f"Cases with no measured load are not in the verdict: {self.unmeasured:,} of them."
            yield Note("cases-without-test", text)

    def to_dict(self) -> dict[str, Any]:
        def plain(scores: Mapping[str, Score]) -> dict[str, Any]:
            return {method: score._asdict() for method, score in scores.items()}

        return {
            "scores": plain(self.scores),
            "by": self.by,
            "groups": {name: plain(scores) for name, scores in self.groups.items()},
            "without_load": [omission._asdict() for omission in self.without_load],
            "unmeasured": self.unmeasured,
        }
