"""A sweep from start to finish."""

import os
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from analytic.users import transport
from analytic.users.choosing import Choice
from analytic.users.strength import StrengthChoice
from bondline import BondlineError, Case, InputError
from bondline.arguments import explained
from comparisons import children
from comparisons.files import atomic
from comparisons.files.folder import Content, Folder
from comparisons.files.formats import figure_formats, json_text, table_formats
from comparisons.progress import Progress, silent
from comparisons.reporting.reported import Reported
from comparisons.text import Table
from comparisons.variants import plans

from . import journal
from .cluster import run_on_cluster
from .failure.job import FailureJob
from .job import Job, Options, Task, Trials
from .local import run_locally
from .output import Output
from .results import CSV, FinishedSweep
from .rows import FATE
from .stresses.job import StressJob
from .worker import Backlog, Finished

if TYPE_CHECKING:
    from comparisons.reporting.page import Page

_Runner = Callable[[Backlog], Generator[Finished, None, None]]
_MOST_JOBS = 256
_ASSUMED_MEMORY = 8 * 10**9
"""In bytes, where the system does not tell."""


@dataclass(frozen=True, repr=False)
class Sweep(Reported, FinishedSweep):
    """A finished sweep, as `sweep` returns it.

    Attributes:
        folder: The folder that holds its results.
        case: The base case.
        keys: The varied keys.
        models: The names of the formulas.
        count: The number of cases.
        failed: The number of cases whose status is not ok.
        warnings: What should be known about the results. Each kind of note on the cases stands here once.
        labels: The columns that were carried over from a table of rows.
        reading: What was read from that table.
        failure: Whether the sweep gives failure loads, and not stresses.
        verdict: If the cases have measured loads, how well each method predicts them. `verdict.scores["failure"]` is
            FE's score, with `tests`, `mean`, `cov` and `unsafe_share` of the measured load over the predicted one.
        scatter: If a key has a distribution, how the results scatter. `scatter.results["failure.load"]` has `mean`,
            `cov`, `fractile_5` and `fractile_95`, each with its `value` and its sampling `error`, and the `shares` of
            the keys in the variance. `scatter.impossible` counts the draws that make no case.
    """

    _command = "sweep"

    def _page(self) -> "Page":
        return self.sample.presentation.page(self)

    def _headline(self) -> str:
        return self.sample.presentation.headline(self)

    def _short_tables(self) -> list[Table]:
        return self.sample.presentation.short_tables(self)

    def _data_files(self) -> dict[str, Content]:
        with atomic.explained(self.folder / CSV):
            return {CSV: (self.folder / CSV).read_bytes()}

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
        super().save(folder, figures, tables)


def _journal_settings(job: Job, plan: plans.Plan, are_default_models: bool) -> dict[str, Any]:
    """Return what the journal keeps of the sweep. Its "identity" must be the same for the sweep to go on."""
    names = [model.name for model in job.models]
    identity = {
        "case": job.case,
        "keys": list(plan.keys),
        "values": plan.fingerprint,
        "models": None if are_default_models else names,
        **job.settings,
    }
    sources = {model.name: model.fingerprint for model in job.models if model.is_users}
    if sources:
        identity["sources"] = sources
    return {"identity": identity, "models": names}


def _default_jobs(bytes_per_worker: int) -> int:
    """Return one worker for each core, as far as the memory holds that many of the largest cases."""
    if not bytes_per_worker:
        return children.cores()
    room = (children.memory() or _ASSUMED_MEMORY) // bytes_per_worker
    return max(1, min(children.cores(), room))


def _runner(job: Job, jobs: int | None, scheduler: str | None) -> _Runner:
    if jobs is not None and (scheduler or not 1 <= jobs <= _MOST_JOBS):
        raise InputError(f"must be from 1 to {_MOST_JOBS}, and applies only without a scheduler", "jobs", jobs)
    if scheduler:
        return partial(run_on_cluster, transport.packed(job), address=scheduler)
    return partial(run_locally, transport.packed(job), jobs=jobs or _default_jobs(job.bytes_per_worker))


def _solve(job: Job, plan: plans.Plan, record: journal.Journal, run: _Runner, progress: Progress) -> None:
    """Bring every case into the journal. A case that another version solved counts as done if it may be kept."""
    objections = {index: job.objection(row, plan.values(index)) for index, row in record.outdated_rows()}
    kept = {index for index, objection in objections.items() if objection is None}
    drawn = plan.drawn

    def remaining() -> Iterator[Task]:
        for index in range(plan.count):
            if index not in record:
                earlier = record.get(index) if index in kept else None
                yield Task(index, plan.values(index), index in drawn, earlier)

    done = len(record) + len(kept)
    progress(done, plan.count)
    if len(record) == plan.count:
        return
    backlog = Backlog(remaining(), with_users_code=any(model.is_users for model in job.models))
    with closing(run(backlog)) as batches:
        for batch in batches:
            for index, row in batch:
                row[journal.VARIANT] = plan.digest(index)
                if objections.get(index):
                    row[FATE] = objections[index]
            record.add(batch)
            for index, _ in batch:
                if index not in kept:
                    done += 1
                    progress(done, plan.count)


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
    cell: float | str | None = None,
    step: float | str | None = None,
) -> Sweep:
    """Solve many variants of a case, in parallel, and keep each in a folder as it finishes.

    A sweep that was stopped goes on where it was. If values are added or removed, the cases that stay are kept.

    Args:
        case: The base case.
        vary: The values of each varied key, as a sequence or as text such as "2:8:4". Several keys make a grid. Plain
            numbers are in N, mm, MPa and °C; text with a unit and pint quantities are converted. With `samples`, a
            key may scatter as "normal(mean, deviation)" or "lognormal(mean, deviation)".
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
        jobs: The number of worker processes. The default is one for each core, as far as the memory holds them.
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
        cell: With `failure`, the cell size of the cracking analysis, in mm.
        step: With `failure`, the first steps of the cracking analysis, as a displacement of the loads in mm.

    Returns:
        The summary, from which `rows()` reads every case's results.
    """
    plan = plans.plan(vary, samples, seed, rows, sheet)
    figures, tables = figure_formats(figures), table_formats(tables)
    trials = Trials.of(case, plan)
    kind_of_job: type[Job] = FailureJob if failure else StressJob
    options = Options(models, bool(with_fe), tolerance, bool(three_d), solver, cell, step, by)
    job = kind_of_job.of(case, plan, trials, options)
    run = _runner(job, jobs, scheduler)
    folder = Folder(out, "sweep")
    folder.check((CSV, "results.json", "report.html"))

    settings = _journal_settings(job, plan, are_default_models=models is None)
    with journal.opened(folder.path, settings, map(plan.digest, range(plan.count))) as record:
        folder.claim(journal.NAME)
        _solve(job, plan, record, run, progress)
        output = Output(plan, job, record)
        result = Sweep(**vars(output.results(folder.path, case, trials.spread)))
        files: dict[str, Content] = {CSV: output.csv, "results.json": json_text(result.to_dict())}
        if report:
            files |= job.presentation.page(result).files(figures, tables)
        folder.write(files)
        record.mark_current()
    return result
