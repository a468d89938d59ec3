"""The commands that solve many cases."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from bondline import InputError
from bondline.overrides import split_assignment

from ..files.formats import json_text
from . import options as o
from . import terminal


def sweep(
    case: o.CaseFile,
    /,
    *,
    settings: o.Settings = None,
    vary: list[str] | None = None,
    samples: int | None = None,
    seed: int = 0,
    rows: Path | None = None,
    models: o.Models = None,
    no_fe: o.NoFe = False,
    tolerance: o.Tolerance = 1e-3,
    jobs: int | None = None,
    scheduler: str | None = None,
    as_json: Annotated[bool, Parameter(name="--json", help="Print a JSON summary alone; needs --out.")] = False,
    out: o.Out = None,
    figures: o.Figures = None,
) -> int:
    """Solve many variants of a case. If it is stopped, the same command goes on from where it was.

    Parameters
    ----------
    vary
        KEY=2,4,6, KEY=START:STOP:COUNT or KEY=START:STOP:COUNT:log. Repeat it for a grid.
    samples
        A Sobol sample of this many cases instead of a grid; ranges then need no count.
    seed
        The Sobol sample's seed.
    rows
        A CSV file with case keys as its header and one case in each row.
    jobs
        Worker processes (default: one per core).
    scheduler
        The address of a Dask scheduler to run on instead.
    """
    from ..sweeps import plans, run

    beam, pairs = o.read_case(case, settings), [split_assignment(text, "--vary") for text in vary or ()]
    plans.unique_keys(key for key, _ in pairs)
    if as_json and not out:
        raise InputError("a sweep keeps its results in a folder; give --out DIR")
    with terminal.progress_bar("cases") as progress:
        result = run.sweep(
            beam,
            dict(pairs),
            out=out or f"{case.stem}-sweep",
            samples=samples,
            seed=seed,
            rows=rows,
            models=o.items(models),
            with_fe=not no_fe,
            tolerance=tolerance,
            jobs=jobs,
            scheduler=scheduler,
            figures=o.items(figures) or (),
            progress=progress,
        )
    terminal.warn(result.warnings)
    if as_json:
        print(json_text(result.to_dict()), end="")
    else:
        print(f"{result.count - result.failed:,} of {result.count:,} cases ok. Report and results.csv: {result.folder}")
    return int(result.failed == result.count)


def reproduce(
    paper: str | None = None, /, *, as_json: o.Json = False, out: o.Out = None, figures: o.Figures = None
) -> None:
    """Recompute the tables and redraw the figures of the five papers.

    Parameters
    ----------
    paper
        hao-2012, daouadji-2016, chergui-2019, brahim-2025 or kerboua (default: all).
    """
    from ..papers import reproduction

    output = o.Output("reproduce", "", as_json, out, figures)
    with terminal.progress_bar("tables and figures") as progress:
        result = reproduction.reproduce(paper, progress=progress)
    output.deliver(result, (), [reproduction.tally(result)])


def accuracy_map(
    *,
    beams: int = 1024,
    seed: int = 0,
    jobs: int | None = None,
    as_json: o.Json = False,
    out: Path = Path("accuracy-map"),
    figures: o.Figures = None,
) -> None:
    """Every model against FE over a sample of realistic beams. It takes minutes, and goes on if it was stopped.

    Parameters
    ----------
    beams
        Beams in each of the two families; each is solved under four kinds of load.
    seed
        The sample's seed.
    jobs
        Worker processes (default: one per core).
    out
        The folder for the report and the solved cases.
    """
    from ..accuracy import study

    output = o.Output("accuracy-map", "", as_json, out, figures)
    with terminal.progress_bar("cases") as progress:
        result = study.accuracy_map(out, beams, seed, jobs, progress)
    output.deliver(result, (), [*map(study.ratio_table, result.cells), study.calibration_table(result)])
