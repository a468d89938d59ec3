"""`bondline sweep`."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from analytic.formulas.strength.catalogue import FORMULAS
from analytic.users.choosing import Choice
from bondline import Case, InputError
from comparisons.console import options as o
from comparisons.console import terminal
from comparisons.files.formats import json_text


def _models(case: Case, names: str | None, files: list[str] | None, failure: bool) -> list[Choice] | None:
    """The user's models come first. Without --models, the built-in ones of this kind of sweep follow."""
    if failure and files and names is None:
        names = ",".join(FORMULAS)
    return o.read_models(names, files, case)


def sweep(
    case: o.CaseFile,
    /,
    *,
    settings: o.Settings = None,
    vary: list[str] | None = None,
    samples: int | None = None,
    seed: int = 0,
    rows: Path | None = None,
    sheet: str | None = None,
    models: o.Models = None,
    model_files: o.ModelFiles = None,
    no_fe: o.NoFe = False,
    three_d: Annotated[bool, Parameter(name="--3d")] = False,
    failure: bool = False,
    by: str | None = None,
    tolerance: float | None = None,
    cell: str | None = None,
    step: str | None = None,
    solver: o.Solver = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    output: o.OutputOptions = o.DEFAULT_OUTPUT,
) -> int:
    """Solve many variants of a case. If it is stopped, the same command goes on from where it was.

    Parameters
    ----------
    vary
        KEY=2,4,6, KEY=START:STOP:COUNT or KEY=START:STOP:COUNT:log. Repeat it for a grid.
        With --samples, also KEY=normal(MEAN,DEVIATION) or KEY=lognormal(MEAN,DEVIATION), in quotes.
    samples
        A Sobol sample of this many cases instead of a grid; ranges then need no count.
    seed
        The Sobol sample's seed.
    rows
        A CSV file or a workbook with case keys as its header and one case in each row.
    sheet
        The workbook's sheet, by name or number.
    three_d
        Also solve each case in three dimensions, which takes seconds.
    failure
        Find each case's failure load. With a test.failure_load column, also judge FE and the formulas against it.
    by
        Split that verdict by a column, such as a label with the observed mode.
    tolerance
        The FE error allowed, relative to the peaks (default: 0.001) or to the failure load (default: 0.01).
    cell
        With --failure, the cell size of the cracking analysis, in mm.
    step
        With --failure, the first steps of the cracking analysis, as a displacement of the loads in mm.
    jobs
        Worker processes (default: one per core, but no more than the memory holds).
    scheduler
        The address of a Dask scheduler to run on instead.
    """
    from comparisons.variants.plans import read_vary

    from . import study

    beam, varied = o.read_case(case, settings), read_vary(vary)
    if output.as_json and not output.out:
        raise InputError("a sweep keeps its results in a folder; give --out DIR")
    with terminal.progress_bar("cases") as progress:
        result = study.sweep(
            beam,
            varied,
            out=output.out or f"{case.stem}-sweep",
            samples=samples,
            seed=seed,
            rows=rows,
            sheet=sheet,
            models=_models(beam, models, model_files, failure),
            failure=failure,
            by=by,
            solver=solver,
            with_fe=not no_fe,
            tolerance=tolerance,
            cell=cell,
            step=step,
            three_d=three_d,
            jobs=jobs,
            scheduler=scheduler,
            figures=o.items(output.figures) or (),
            tables=o.items(output.tables) or (),
            progress=progress,
        )
    terminal.warn(result.warnings)
    if output.as_json:
        print(json_text(result.to_dict()), end="")
    else:
        presentation = result.sample.presentation
        terminal.show(" ".join(result.reading), presentation.headline(result), *presentation.short_tables(result))
        print(f"{result.count - result.failed:,} of {result.count:,} cases ok. Report and results.csv: {result.folder}")
    return int(result.failed == result.count)
