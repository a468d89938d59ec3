"""Judge FE and the formulas on tables of measured failure loads, and print the tables of docs/validation.md.

Run: python scripts/judge_against_tests.py TABLES RESULTS [--jobs N] [--no-fe]

TABLES is a folder in which each NAME.csv holds the rows for the case file NAME.toml, with a column test.failure_load.
The tables are not part of Bondline; docs/validation.md says where they come from. RESULTS gets a sweep's folder
and report for each table, so a run that was stopped goes on.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path

import bondline
import comparisons
from comparisons.console.terminal import progress_bar
from comparisons.studies.sweep.failure.verdict import FE, Verdict, label_of
from comparisons.tables.case_rows import read_case_rows
from comparisons.text import NOTHING, ratio

GROUPS = ("observed", "adhesive kind")
"""A table that has one of these labels is judged by it."""


def lines(name: str, verdict: Verdict) -> Iterator[str]:
    """One row of Markdown for each group of tests and each method."""
    for group, scores in (verdict.groups or {"all": verdict.scores}).items():
        for method, score in scores.items():
            if not verdict.scores[method].tests and method != FE:
                continue  # the formula is for another material
            figures = (
                ratio(score.mean, 2),
                ratio(score.cov, 2),
                NOTHING if score.unsafe_share is None else f"{score.unsafe_share:.0%}",
            )
            cells = (f"{name}, {group}", label_of(method), score.tests, *figures, score.without_load)
            yield f"| {' | '.join(map(str, cells))} |"


def main(tables: Path, results: Path, jobs: int | None, with_fe: bool) -> None:
    if not (files := sorted(tables.glob("*.csv"))):
        raise SystemExit(f"{tables} holds no table NAME.csv")
    print("| Tests | Method | Number | Mean | CoV | Unsafe | No load |\n|---|---|---|---|---|---|---|")
    for rows in files:
        case, labels = bondline.load_case(rows.with_suffix(".toml")), read_case_rows(rows).labels
        by, out = next((label for label in GROUPS if label in labels), None), results / rows.stem
        with progress_bar(rows.stem) as progress:
            sweep = comparisons.sweep(
                case, rows=rows, out=out, failure=True, by=by, with_fe=with_fe, jobs=jobs, progress=progress
            )
        if not sweep.verdict:
            raise SystemExit(f"{rows} has no column test.failure_load")
        print(*lines(rows.stem, sweep.verdict), sep="\n", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tables", type=Path)
    parser.add_argument("results", type=Path)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--no-fe", dest="with_fe", action="store_false")
    main(**vars(parser.parse_args()))
