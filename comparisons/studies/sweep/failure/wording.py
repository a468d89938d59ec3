"""A sweep of the failure load in words and tables, the same for the terminal, the notebook and the report."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

from bondline import InputError
from comparisons.studies.sweep import wording as shared
from comparisons.studies.sweep.results import FinishedSweep, valid_rows
from comparisons.studies.sweep.rows import Row, column
from comparisons.text import NOTHING, MPa_root_m, Table, counted, kN, kN_per_m, kNm, listed, ratio

from .verdict import FE, MEASURED, Score, Verdict, label_of

MEAN_VALUES = "The loads are mean values with no safety factors, and none is a design resistance."
_MOST_OMISSIONS = 100
_MOST_FORMULAS_IN_SHORT = 4
"""More do not fit into a sentence, or side by side into a terminal."""
_MARKS = {
    "outside": ("*", "The case lies outside the formula's range."),
    "above_shear": ("†", "The beam fails in shear before it reaches this."),
}
_MOMENT = "A moment is the largest in the beam, with that of the load at bonding."


def methods(sweep: FinishedSweep) -> list[str]:
    """Return those that give a load in some case: FE, the user's formulas, and then the built-in ones."""
    if not sweep.failure:
        raise InputError("holds stresses and no failure loads; run it with failure=True", "sweep")
    rows = valid_rows(sweep)
    names = dict.fromkeys([FE, *sweep.sample.users, *sweep.models])
    return [name for name in names if any(row.get(f"{name}.load") is not None for row in rows)]


def examples(texts: Iterable[str]) -> list[str]:
    """Return the first of each kind of text. Texts that differ only in their numbers are of one kind."""
    kinds: dict[str, str] = {}
    for text in texts:
        kinds.setdefault(re.sub(r"[-+.,\d]+", "", text), text)
    return list(kinds.values())


def _share(fraction: float | None) -> str:
    if fraction is None:
        return NOTHING
    return f"{fraction:.0%}"


def _range_of_loads(rows: Sequence[Row], method: str) -> str:
    return f"{shared.span_text(column(rows, f'{method}.load') / 1e3)} kN"


def _modes_of_fe(sweep: FinishedSweep) -> str | None:
    modes = Counter(row[f"{FE}.mode"] for row in sweep.sample.rows if f"{FE}.mode" in row)
    if not modes:
        return None
    counts = listed(f'"{mode}" in {count:,}' for mode, count in modes.most_common())
    return f"The mode by FE is {counts} of {counted(modes.total(), 'case')}."


def _loads(sweep: FinishedSweep) -> str | None:
    """Return the range of FE's loads and moments. Without FE, return that of the formulas' loads."""
    rows, found = sweep.sample.rows, methods(sweep)
    if not found:
        return None
    if FE not in found and len(found) > _MOST_FORMULAS_IN_SHORT:
        loads = np.concatenate([column(rows, f"{method}.load") for method in found])
        return f"The {len(found)} formulas give failure loads of {shared.span_text(loads / 1e3)} kN."
    if FE not in found:
        ranges = "; ".join(f"{_range_of_loads(rows, method)} by {label_of(method)}" for method in found)
        return f"The failure load is {ranges}."
    text = f"FE's failure load is {_range_of_loads(rows, FE)}"
    moments = column(rows, f"{FE}.moment") / 1e6
    if np.isfinite(moments).any():
        text += f", with a moment of {shared.span_text(moments)} kN·m"
    return f"{text}."


def _how_it_fares(method: str, score: Score) -> str:
    text = (
        f"On {counted(score.tests, 'test')}, the measured load is on average {ratio(score.mean, 2)} times the load by"
        f" {label_of(method)}"
    )
    if score.cov is not None:
        text += f", with a CoV of {ratio(score.cov, 2)}"
    return f"{text}; {_share(score.unsafe_share)} failed below the prediction."


def _least_scatter(scores: Mapping[str, Score]) -> str | None:
    """Scatters can be compared only on the same tests, so only the methods with the most tests take part."""
    most = max((score.tests for score in scores.values()), default=0)
    covs = {method: score.cov for method, score in scores.items() if score.tests == most and score.cov is not None}
    if len(covs) < 2:
        return None
    best = min(covs, key=covs.__getitem__)
    return (
        f"Of the methods that give a load for {counted(most, 'test')}, {label_of(best)} scatters least, with a CoV of"
        f" {ratio(covs[best], 2)}."
    )


def _against_tests(sweep: FinishedSweep, verdict: Verdict) -> str:
    """Return how the user's first formula and FE fare on the tests. Without both, the best formula stands in."""
    scores = {method: score for method, score in verdict.scores.items() if score.tests}
    named = [method for method in (*sweep.sample.users[:1], FE) if method in scores]
    if scores and not named:
        best = min(scores, key=lambda method: (-scores[method].tests, scores[method].cov or 0))
        others = "No other formula for as many tests scatters less." if len(scores) > 1 else None
        return shared.sentences(_how_it_fares(best, scores[best]), others)
    return shared.sentences(*(_how_it_fares(method, scores[method]) for method in named), _least_scatter(scores))


def headline(sweep: FinishedSweep) -> str:
    if sweep.verdict:
        return shared.sentences(_against_tests(sweep, sweep.verdict), _modes_of_fe(sweep), MEAN_VALUES)
    if sweep.scatter:
        return shared.sentences(shared.scatter_finding(sweep.scatter), _modes_of_fe(sweep), "No safety factor is used.")
    hint = f"For a verdict against tests, name the column of measured loads {MEASURED}." if sweep.labels else None
    return shared.sentences(shared.extent(sweep), _loads(sweep), _modes_of_fe(sweep), MEAN_VALUES, hint)


def heading_of_groups(by: str) -> str:
    """Return a reader's name for the column that splits the tests. It must differ from the heading "Method"."""
    return {f"{FE}.mode": "FE's mode", "Method": "Method (label)"}.get(by, by)


def _score_table(groups: Mapping[str, Mapping[str, Score]], by: str | None) -> Table:
    """The last two columns are there only if they hold something."""
    group_cells, method_cells, scores = [], [], []
    for group, of_group in groups.items():
        for place, (method, score) in enumerate(of_group.items()):
            group_cells.append("" if place else group)
            method_cells.append(label_of(method))
            scores.append(score)
    words = {"Method": method_cells}
    subject = "on all the tests"
    if by:
        words = {heading_of_groups(by): group_cells} | words
        subject = f"by {heading_of_groups(by)}"
    numbers = {
        "Tests": [f"{score.tests:,}" for score in scores],
        "Mean": [ratio(score.mean, 2) for score in scores],
        "CoV": [ratio(score.cov, 2) for score in scores],
        "Unsafe": [_share(score.unsafe_share) for score in scores],
    }
    caption = f"Measured over predicted failure load, {subject}. Unsafe is the share of the tests with a ratio below 1."
    if any(score.without_load for score in scores):
        numbers["No load"] = [f"{score.without_load:,}" for score in scores]
        caption += " The tests with no load are not in the other columns."
    if any(score.outside for score in scores):
        numbers["Outside"] = [f"{score.outside:,}" for score in scores]
        caption += " Outside counts the tests that lie outside a method's range; they are included."
    return shared.table_of(words, numbers, caption)


def score_tables(verdict: Verdict) -> list[Table]:
    """Return the scores on all the tests, and then those of each group."""
    if not verdict.scores:
        return []
    tables = [_score_table({"": verdict.scores}, None)]
    if verdict.by:
        tables.append(_score_table(verdict.groups, verdict.by))
    return tables


def omission_table(verdict: Verdict) -> Table:
    """Return a row for each reason. A method that gives no load at all needs no list of tests."""
    tests: dict[tuple[str, str], list[str]] = {}
    for omission in verdict.without_load:
        labels = "; ".join(map(label_of, omission.methods))
        tests.setdefault((labels, omission.reason), []).append(f"{omission.row} {omission.name[:50]}".strip())
    total = max(score.tests + score.without_load for score in verdict.scores.values())
    rows, is_cut = [], len(tests) > _MOST_OMISSIONS
    for (labels, reason), names in list(tests.items())[:_MOST_OMISSIONS]:
        if len(names) == total > 1:
            rows.append(["all", labels, reason])
        else:
            rows.append(["; ".join(names[:_MOST_OMISSIONS]), labels, reason])
            is_cut |= len(names) > _MOST_OMISSIONS
    caption = "The tests for which a method gives no load, by their row in results.csv, counted from 1."
    if is_cut:
        caption += " The file results.json lists more."
    return Table(["Tests", "Method", "Reason"], rows, caption, "lll")


def _cells(rows: Sequence[Row], name: str, written: Callable[[float | None], str]) -> list[str]:
    """A measured load that could not be read is text, and is left out."""
    values = (row.get(name) for row in rows)
    return [written(value) if isinstance(value, float | int) else NOTHING for value in values]


def fe_table(sweep: FinishedSweep) -> Table:
    """Return FE's result for each case."""
    rows = sweep.sample.rows
    words = shared.naming_columns(sweep, rows) | {"Mode": [row.get(f"{FE}.mode", NOTHING) for row in rows]}
    numbers = {
        "Load (kN)": _cells(rows, f"{FE}.load", kN),
        "Uniform load (kN/m)": _cells(rows, f"{FE}.udl", kN_per_m),
        "Moment (kN·m)": _cells(rows, f"{FE}.moment", kNm),
        "Bare beam (kN)": _cells(rows, f"{FE}.unplated_load", kN),
        "Anchor's force (kN)": _cells(rows, f"{FE}.anchor_force", kN),
        "K (MPa·√m)": _cells(rows, f"{FE}.stress_intensity", MPa_root_m),
        "Measured (kN)": _cells(rows, MEASURED, kN),
    }
    caption = "The failure of each case, by FE."
    if any(f"{FE}.moment" in row for row in rows):
        caption += f" {_MOMENT}"
    return shared.table_of(words, numbers, caption)


def formula_tables(sweep: FinishedSweep, formulas: Sequence[str]) -> list[Table]:
    """Return the formulas' load for each case, and then their moment if the cases are beams."""
    rows, tables = sweep.sample.rows, []
    kinds = (
        ("load", kN, "The failure load of each case in kN, by each formula."),
        ("moment", kNm, f"The moment at failure in kN·m, by each formula. {_MOMENT}"),
    )
    for cell, written, caption in kinds:
        if not any(row.get(f"{name}.{cell}") is not None for name in formulas for row in rows):
            continue
        numbers, used = {}, set()
        for name in formulas:
            cells = numbers[label_of(name)] = _cells(rows, f"{name}.{cell}", written)
            for place, row in enumerate(rows):
                for flag, (mark, _) in _MARKS.items():
                    if row.get(f"{name}.{flag}") and cells[place] != NOTHING:
                        cells[place] += mark
                        used.add(flag)
        if cell == "load":
            numbers["Measured"] = _cells(rows, MEASURED, kN)
        for flag, (mark, meaning) in _MARKS.items():
            if flag in used:
                caption += f" {mark} {meaning}"
        tables.append(shared.table_of(shared.naming_columns(sweep, rows), numbers, caption))
    return tables


def short_tables(sweep: FinishedSweep) -> list[Table]:
    found = methods(sweep)
    if sweep.verdict:
        return score_tables(sweep.verdict)
    if shared.is_short(sweep) and FE in found:
        return [fe_table(sweep)]
    if shared.is_short(sweep) and len(found) <= _MOST_FORMULAS_IN_SHORT:
        return formula_tables(sweep, found)
    return shared.overview(sweep)
