"""A sweep from start to finish."""

import os
from collections.abc import Callable, Container, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from analytic.formulas.overload import CHECKED, past_first_crack
from analytic.users import transport
from analytic.users.choosing import Choice
from analytic.users.strength import StrengthChoice
from bondline import BondlineError, Case, InputError, limits
from bondline.arguments import explained
from bondline.beam.idle import failure_only, no_effect
from bondline.errors import pick
from comparisons import children
from comparisons.files import atomic
from comparisons.files.folder import Content, Folder
from comparisons.files.formats import figure_formats, json_text, table_formats
from comparisons.progress import Progress, silent
from comparisons.variants import plans
from fem.beam.ladder import checked_tolerance
from fem.elastic.solver import DEFAULT_TOLERANCE

from . import journal
from .cluster import run_on_cluster
from .failure.job import FailureJob
from .failure.verdict import FE, MEASURED, Verdict
from .job import Job, Task, Trials
from .local import run_locally
from .output import Output
from .results import CSV, FinishedSweep
from .stresses import earlier
from .stresses.job import StressJob
from .worker import Backlog, Finished

_Runner = Callable[[Backlog], Generator[Finished, None, None]]
_MOST_JOBS = 256
_BYTES_3D, _ASSUMED_MEMORY = limits.MATRIX_BYTES + 10**9, 8 * 10**9


@dataclass(frozen=True)
class Sweep(FinishedSweep):
    """A finished sweep, as `sweep` returns it.

    Attributes:
        folder: The folder that holds its results.
        case: The base case.
        keys: The varied keys.
        models: The names of the formulas.
        count: The number of cases.
        failed: The number of cases whose status is not ok.
        warnings: What should be known about the results.
        labels: The columns that were carried over from a table of rows.
        reading: What was read from that table.
        failure: Whether the sweep gives failure loads, and not stresses.
        verdict: If the cases have measured loads, how well each method predicts them. `verdict.scores["failure"]` is
            FE's score, with `tests`, `mean`, `cov` and `unsafe_share` of the measured load over the predicted one.
    """

    @explained
    def save(self, folder: str | os.PathLike[str], figures: Iterable[str] = (), tables: Iterable[str] = ()) -> None:
        """Write the report, results.csv and results.json, without solving anything again.

        Args:
            folder: The sweep's own folder, or another one, which then cannot resume the sweep.
            figures: Formats in which to save every figure too: "svg", "pdf" or "png".
            tables: Formats in which to save every table too: "csv" or "tex".
        """
        if Path(folder, journal.NAME).exists() and Path(folder).resolve() != self.folder.resolve():
            raise BondlineError(f"{folder} holds another sweep; choose another folder")
        with atomic.explained(self.folder / CSV):
            rows = (self.folder / CSV).read_bytes()
        files: dict[str, Content] = {
            CSV: rows,
            "results.json": json_text(self.to_dict()),
            **_report(self, figures, tables),
        }
        Folder(folder, "sweep").write(files)


def _report(results: FinishedSweep, figures: Iterable[str], tables: Iterable[str]) -> Mapping[str, Content]:
    from .failure import report as of_failure
    from .stresses import report as of_stresses

    return (of_failure if results.failure else of_stresses).page(results).files(figures, tables)


def _identity(job: Job, plan: plans.Plan, default_models: bool) -> dict[str, Any]:
    """What must be the same for a sweep to go on."""
    sources = {model.name: model.fingerprint for model in job.models if model.is_users}
    return {
        "case": job.case,
        "keys": list(plan.keys),
        "values": plan.fingerprint,
        "models": None if default_models else [model.name for model in job.models],
        **job.settings,
        **({"sources": sources} if sources else {}),
    }


def _default_jobs(three_d: bool) -> int:
    """One for each core, as far as the memory holds that many of the largest 3D solves."""
    room = (children.memory() or _ASSUMED_MEMORY) // _BYTES_3D if three_d else _MOST_JOBS
    return max(1, min(children.cores(), room))


def _runner(job: Job, jobs: int | None, scheduler: str | None, three_d: bool) -> _Runner:
    if jobs is not None and (scheduler or not 1 <= jobs <= _MOST_JOBS):
        raise InputError(f"must be from 1 to {_MOST_JOBS}, and applies only without a scheduler", "jobs", jobs)
    if scheduler:
        return partial(run_on_cluster, transport.packed(job), address=scheduler)
    return partial(run_locally, transport.packed(job), jobs=jobs or _default_jobs(three_d))


def _solve(job: Job, plan: plans.Plan, record: journal.Journal, run: _Runner, progress: Progress) -> None:
    """Bring every case into the journal. A case that another version solved counts as done if it may be kept."""
    objections = {index: job.objection(row, plan.values(index)) for index, row in record.rows(outdated=True)}
    kept, drawn = {index for index, objection in objections.items() if objection is None}, plan.drawn
    waiting = plan.count - len(record)
    done = plan.count - waiting + len(kept)

    def remaining() -> Iterator[Task]:
        for index in range(plan.count):
            if index not in record:
                yield Task(index, plan.values(index), index in drawn, record.get(index) if index in kept else None)

    progress(done, plan.count)
    if not waiting:
        return
    with closing(run(Backlog(remaining(), any(model.is_users for model in job.models)))) as batches:
        for batch in batches:
            for index, row in batch:
                row[journal.VARIANT] = plan.digest(index)
                if objections.get(index):
                    row[earlier.FATE] = objections[index]
            record.add(batch)
            for _ in {index for index, _ in batch} - kept:
                done += 1
                progress(done, plan.count)


def _has_tests(plan: plans.Plan) -> bool:
    return MEASURED in plan.keys


def _checked_by(by: str | None, plan: plans.Plan, failure: bool, with_fe: bool) -> str | None:
    if by is None:
        return None
    if not (failure and _has_tests(plan)):
        raise InputError(f"splits the verdict on tests, so it needs --failure and a column {MEASURED}", "by", by)
    columns = [*plan.labels, *plan.keys, *[f"{FE}.mode"] * with_fe]
    return by if by in columns else pick(by, columns, "column")


def _on_keys(plan: plans.Plan, trials: Sequence[Case], idle: Container[str], failure: bool) -> Iterator[str]:
    """Warnings on keys that have no effect: by a rule that can say why, or else as they are `idle` in the results."""
    for key in plan.keys:
        if key == "title" or (failure and key.startswith("test")):
            continue
        if warning := no_effect(trials, key, failure):
            yield warning
        elif key in idle:
            yield f"Varying {key} has no effect here: the cases that differ only in this key have the same results."
    if trials and not failure and (remark := failure_only(trials[0], CHECKED)):
        yield f"{remark} In a sweep, that is --failure."


def _on_cracking(trials: Sequence[Case]) -> Iterator[str]:
    """A warning for an elastic sweep, on the trial that has the most to warn of and then the largest load."""
    cracked = ([*past_first_crack(each)] for each in sorted(trials, key=lambda case: -abs(case.total_load)))
    if worst := max(cracked, key=len, default=None):
        yield f"The concrete is cracked in some or all cases. In one of them: {' '.join(worst)}"


def _without_repeats(on_keys: Sequence[str], others: Iterable[str]) -> tuple[str, ...]:
    """The cases' own notes need not say again that a varied key has no effect."""
    said = [f"such as: {text.split()[1]} has no effect" for text in on_keys]
    return *on_keys, *(text for text in others if not any(words in text for words in said))


@explained
def sweep(
    case: Case,
    vary: plans.Vary | None = None,
    *,
    out: str | os.PathLike[str],
    samples: int | None = None,
    seed: int = 0,
    rows: plans.Rows | None = None,
    models: Iterable[Choice | StrengthChoice] | Choice | StrengthChoice | None = None,
    with_fe: bool = True,
    tolerance: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    report: bool = True,
    figures: Iterable[str] = (),
    progress: Progress = silent,
    tables: Iterable[str] = (),
    sheet: str | int | None = None,
    three_d: bool = False,
    failure: bool = False,
    by: str | None = None,
    solver: str | None = None,
) -> Sweep:
    """Solve many variants of a case, in parallel, and keep each in a folder as it finishes.

    A sweep that was stopped goes on where it was. If values are added or removed, the cases that stay are kept.

    Args:
        case: The base case.
        vary: The values of each varied key, as a sequence or as text such as "2:8:4". Several keys make a grid. Plain
            numbers are in N, mm, MPa and °C; text with a unit and pint quantities are converted.
        out: The folder for the results.
        samples: Take a Sobol sample of this many cases from `vary`, and not its grid.
        seed: The seed of that sample.
        rows: The cases, one in each row, in place of `vary`: a CSV file or a workbook, a DataFrame, or a list of
            dictionaries of case keys.
        models: Names of built-in formulas, and your own functions. The default is all the built-in ones. Your
            function takes `(case, x)` and returns the shear and the peel in MPa. With `failure`, it takes the case
            alone and returns the failure load in N.
        with_fe: False gives the formulas alone.
        tolerance: The FE error allowed, as a share of the peaks (0.001) or of the failure load (0.01).
        jobs: The number of worker processes. The default is one for each core.
        scheduler: The address of a Dask scheduler, to run on its cluster.
        report: Whether to write report.html.
        figures: Formats in which to save every figure too: "svg", "pdf" or "png".
        progress: A function that is called with the number of finished cases and the number of all.
        tables: Formats in which to save every table too: "csv" or "tex".
        sheet: The sheet of the workbook in `rows`, by name or by its number from 1.
        three_d: Also solve each case in three dimensions, to 1% or a looser `tolerance`.
        failure: Find each case's failure load, and not its elastic stresses.
        by: The column, such as a label, by which to split the verdict against `test.failure_load`.
        solver: "scikit-fem" takes the plain solver for the stresses, which is much slower than the "tuned" one.

    Returns:
        The summary, from which `rows()` reads every case's results.
    """
    plan, figures, tables = plans.plan(vary, samples, seed, rows, sheet), figure_formats(figures), table_formats(tables)
    by, trials = _checked_by(by, plan, failure, with_fe), Trials.of(case, plan)
    job: Job
    if failure and (three_d or solver):
        raise InputError(
            f"{'--3d' if three_d else '--solver'} is for elastic stresses; leave it out, or leave out --failure"
        )
    if failure:
        job = FailureJob.of(case, trials, models, with_fe, tolerance, plan.kind == "rows")
    else:
        accuracy = checked_tolerance(DEFAULT_TOLERANCE if tolerance is None else tolerance) if with_fe else None
        job = StressJob.of(case, trials, models, accuracy, bool(three_d), solver)
    run, folder = _runner(job, jobs, scheduler, three_d), Folder(out, "sweep")
    settings = {"identity": _identity(job, plan, models is None), "models": [model.name for model in job.models]}
    folder.check((CSV, "results.json", "report.html"))
    with journal.opened(folder.path, settings, map(plan.digest, range(plan.count))) as record:
        folder.claim(journal.NAME)
        _solve(job, plan, record, run, progress)
        output = Output(plan, job, record)
        results = output.results(folder.path, case)
        on_keys = _on_keys(plan, trials.spread, {*output.idle_keys(results.sample.rows)}, failure)
        on_sweep = [*on_keys, *(() if failure else _on_cracking(trials.spread))]
        results = replace(results, failure=bool(failure), warnings=_without_repeats(on_sweep, results.warnings))
        if failure and _has_tests(plan):
            methods = [*[FE] * bool(with_fe), *results.models]
            verdict = Verdict.of(output.rows(), methods, by and output.heading_of(by), results.labels)
            results = replace(results, verdict=verdict, warnings=(*verdict.warnings, *results.warnings))
        files: dict[str, Content] = {CSV: output.csv, "results.json": json_text(results.to_dict())}
        folder.write({**files, **(_report(results, figures, tables) if report else {})})
        record.mark_current()
    return Sweep(**vars(results))
