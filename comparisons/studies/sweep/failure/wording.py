"""A sweep of the failure load in words and tables, the same for the terminal and the report."""

from collections import Counter
from collections.abc import Iterator, Mapping

import numpy as np

from comparisons.studies.sweep.results import FinishedSweep, column
from comparisons.text import NOTHING, Table, listed, number, ratio

from .verdict import FE, MEASURED, Score, Verdict, label_of

MEAN_VALUES = "The loads are mean values with no safety factors, and none is a design resistance."
_MOST_OMISSIONS = 100


def _share(fraction: float | None) -> str:
    return NOTHING if fraction is None else f"{fraction:.0%}"


def _tests(count: int) -> str:
    return f"{count:,} test{'s' * (count != 1)}"


def _range_of_loads(sweep: FinishedSweep) -> str:
    """FE's, with its modes. Without FE, each formula's."""
    rows, spans = sweep.sample.rows, {}
    for method in (FE, *sweep.models):
        if np.isfinite(loads := column(rows, f"{method}.load") / 1e3).any():
            limits = (number(float(load), 3) for load in (np.nanmin(loads), np.nanmax(loads)))
            spans[method] = " to ".join(dict.fromkeys(limits))
    if FE in spans:
        modes = Counter(row[f"{FE}.mode"] for row in rows if f"{FE}.mode" in row)
        counted = listed(f'"{mode}" in {count:,}' for mode, count in modes.most_common())
        text = f"FE's failure load is {spans[FE]} kN. The mode is {counted} of {modes.total():,} cases."
    else:
        text = f"The failure load is {listed(f'{span} kN by {name}' for name, span in spans.items())}." if spans else ""
    return text + f" For a verdict against tests, name the column of measured loads {MEASURED}." * bool(sweep.labels)


def finding(sweep: FinishedSweep) -> str:
    """How the user's first formula, or else FE, fares on the tests; without tests, the range of the loads."""
    if not (verdict := sweep.verdict):
        return _range_of_loads(sweep)
    scores = {method: score for method, score in verdict.scores.items() if score.tests}
    sentences = [
        f"On {_tests(score.tests)}, the measured load is on average {ratio(score.mean, 2)} times the load by"
        f" {label_of(method)}{f', with a CoV of {ratio(score.cov, 2)}' * (score.cov is not None)};"
        f" {_share(score.unsafe_share)} failed below the prediction."
        for method in (*sweep.sample.users[:1], FE)
        if (score := scores.get(method))
    ]
    # Scatters can be compared only on the same tests.
    most = max((score.tests for score in scores.values()), default=0)
    scatter = {method: score.cov for method, score in scores.items() if score.tests == most and score.cov is not None}
    if len(scatter) > 1:
        best = min(scatter, key=scatter.__getitem__)
        sentences += [
            f"Of the methods that give a load for {_tests(most)}, {label_of(best)} scatters least, with a CoV of"
            f" {ratio(scatter[best], 2)}."
        ]
    return " ".join(sentences)


def _score_table(groups: Mapping[str, Mapping[str, Score]], by: str, subject: str) -> Table:
    """The last two columns are there only if they hold something."""
    entries = [(group, method, score) for group, scores in groups.items() for method, score in scores.items()]
    columns = {
        "Method": [label_of(method) for _, method, _ in entries],
        "Tests": [f"{score.tests:,}" for *_, score in entries],
        "Mean": [ratio(score.mean, 2) for *_, score in entries],
        "CoV": [ratio(score.cov, 2) for *_, score in entries],
        "Unsafe": [_share(score.unsafe_share) for *_, score in entries],
    }
    caption = f"Measured over predicted failure load, {subject}. Unsafe is the share of the tests with a ratio below 1."
    if any(score.without_load for *_, score in entries):
        columns["No load"] = [f"{score.without_load:,}" for *_, score in entries]
        caption += " The tests with no load are not in the other columns."
    if any(score.outside for *_, score in entries):
        columns["Outside"] = [f"{score.outside:,}" for *_, score in entries]
        caption += " Outside counts the tests that lie outside a method's range; they are included."
    first = [[group if method == entries[0][1] else "" for group, method, _ in entries]] * bool(by)
    rows = [list(row) for row in zip(*first, *columns.values(), strict=True)]
    return Table([*[by] * bool(by), *columns], rows, caption, "l" * (1 + bool(by)) + "r" * (len(columns) - 1))


def score_tables(verdict: Verdict) -> Iterator[Table]:
    if verdict.scores:
        yield _score_table({"": verdict.scores}, "", "on all the tests")
    if verdict.scores and verdict.by:
        yield _score_table(verdict.groups, verdict.by, f"by {verdict.by}")


def omission_table(verdict: Verdict) -> Table:
    """One row for each reason. A method that gives no load at all needs no list of tests."""
    tests: dict[tuple[str, str], list[str]] = {}
    for each in verdict.without_load:
        methods = ", ".join(map(label_of, each.methods))
        tests.setdefault((methods, each.reason), []).append(f"{each.row} {each.name[:50]}".strip())
    total = max(score.tests + score.without_load for score in verdict.scores.values())
    rows = [
        ["all" if len(names) == total > 1 else "; ".join(names[:_MOST_OMISSIONS]), *cause]
        for cause, names in list(tests.items())[:_MOST_OMISSIONS]
    ]
    caption = "The tests for which a method gives no load, by their row in results.csv, counted from 1."
    is_cut = len(tests) > _MOST_OMISSIONS or any(_MOST_OMISSIONS < len(names) < total for names in tests.values())
    return Table(["Tests", "Method", "Reason"], rows, caption + " The file results.json lists more." * is_cut, "lll")


def summary(sweep: FinishedSweep) -> Iterator[str | Table]:
    """For the terminal."""
    yield f"{finding(sweep)} {MEAN_VALUES}".strip()
    yield from score_tables(sweep.verdict) if sweep.verdict else ()
