"""A sweep from start to finish."""

import os
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from functools import partial
from typing import Any

from analytic.users.choosing import Choice, chosen_models
from bondline import Case, InputError, limits
from bondline.arguments import explained
from bondline.reading.overrides import overridden
from comparisons import children
from comparisons.files.folder import Folder
from comparisons.files.formats import figure_formats, table_formats
from comparisons.progress import Progress, silent
from comparisons.variants import plans
from fem.beam.ladder import checked_tolerance
from fem.elastic.solver import DEFAULT_TOLERANCE

from . import earlier, journal, output
from .cluster import run_on_cluster
from .families import size_keys
from .job import Job
from .local import run_locally
from .result import Sweep
from .tasks import Finished, Task, Tasks
from .worker import packed

_Runner = Callable[[Tasks], Generator[Finished, None, None]]
_MOST_JOBS = 256
_BYTES_3D, _ASSUMED_MEMORY = limits.MATRIX_BYTES + 10**9, 8 * 10**9


def _check_keys(case: dict[str, Any], plan: plans.Plan) -> None:
    """A key that this case cannot have would fail every row, so it is refused at once."""
    problems = []
    for index in range(0, plan.count, max(1, plan.count // 20)):
        try:
            Case.from_dict(overridden(case, plan.values(index)))
            return
        except InputError as error:
            problems += [error] if error.problem.startswith(("unknown key", "cannot be set", "is missing")) else []
    if problems:
        raise problems[0]


def _identity(job: Job, plan: plans.Plan, default_models: bool) -> dict[str, Any]:
    """What must be the same for a sweep to go on. What 0.1.0 lacked is left out while it is not used."""
    identity = {
        "case": job.case,
        "keys": list(plan.keys),
        "values": plan.fingerprint,
        "models": None if default_models else [model.name for model in job.models],
        "tolerance": job.tolerance,
    }
    later = {"sources": {model.name: model.fingerprint for model in job.models if model.is_users}, "3d": job.three_d}
    return identity | {name: value for name, value in later.items() if value}


def _default_jobs(three_d: bool) -> int:
    """One for each core, as far as the memory holds that many of the largest 3D solves."""
    room = (children.memory() or _ASSUMED_MEMORY) // _BYTES_3D if three_d else _MOST_JOBS
    return max(1, min(children.cores(), room))


def _solve(job: Job, plan: plans.Plan, record: journal.Journal, run: _Runner, progress: Progress) -> None:
    """Bring every case into the journal."""
    objections = {index: earlier.objection(row, job.case, plan.values(index)) for index, row in record.rows(True)}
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
    with closing(run(Tasks(remaining(), any(model.is_users for model in job.models)))) as batches:
        for batch in batches:
            record.add([(i, row | {earlier.FATE: objections[i]} if objections.get(i) else row) for i, row in batch])
            for _ in {index for index, _ in batch} - kept:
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
    models: Iterable[Choice] | Choice | None = None,
    with_fe: bool = True,
    tolerance: float = DEFAULT_TOLERANCE,
    jobs: int | None = None,
    scheduler: str | None = None,
    report: bool = True,
    figures: Iterable[str] = (),
    progress: Progress = silent,
    tables: Iterable[str] = (),
    sheet: str | int | None = None,
    three_d: bool = False,
) -> Sweep:
    """Solve a grid of `vary`, a Sobol sample of it, or `rows` (a table's file or dictionaries), into the folder `out`.

    `vary` maps case keys to sequences, or to text as on the command line. An unfinished sweep goes on where it was.
    `three_d` also solves each solid, to 1% or a looser `tolerance`.
    """
    plan, figures, tables = plans.plan(vary, samples, seed, rows, sheet), figure_formats(figures), table_formats(tables)
    accuracy = checked_tolerance(tolerance) if with_fe else None
    job = Job(case.to_dict(), chosen_models(models), accuracy, bool(three_d), size_keys(case, plan))
    if jobs is not None and (scheduler or not 1 <= jobs <= _MOST_JOBS):
        raise InputError(f"must be from 1 to {_MOST_JOBS}, and applies only without a scheduler", "jobs", jobs)
    if three_d and not with_fe:
        raise InputError("--3d is a check on FE; leave it out, or leave out --no-fe")
    _check_keys(job.case, plan)
    settings = {"identity": _identity(job, plan, models is None), "models": [model.name for model in job.models]}
    code, folder = packed(job), Folder(out, "sweep")
    workers = jobs or _default_jobs(three_d)
    run = partial(run_on_cluster, code, address=scheduler) if scheduler else partial(run_locally, code, jobs=workers)
    folder.check(output.FILES)
    with journal.opened(folder.path, settings) as record:
        folder.claim(journal.NAME)
        _solve(job, plan, record, run, progress)
        result = output.summary(folder.path, case, plan, job, record)
        files = output.files(result, plan, job, record)
        if report:
            from .report import page

            files |= page(result, plan, job.models, output.rows(plan, job, record)).files(figures, tables)
        folder.write(files)
        record.mark_current()
    return result
