"""The commands. Each imports what it runs, so that none waits for another's libraries."""

from pathlib import Path
from typing import Annotated

from cyclopts import App, Parameter

import bondline
from bondline import InputError
from bondline.advice import case_warnings
from bondline.overrides import split_assignment

from ..examples import TEMPLATE, example_text
from ..files import atomic
from ..files.formats import json_text
from . import options as o
from . import terminal

app = App(
    name="bondline",
    help="Interface stresses in plated beams: converged finite elements beside the closed-form models.",
    version=bondline.__version__,
    default_parameter=Parameter(negative=(), json_list=False),
    suppress_keyboard_interrupt=False,
)


@app.command(sort_key=0)
def new(name: str = TEMPLATE, file: Path | None = None, /) -> None:
    """Write a commented case file, or a packaged example. It never overwrites.

    Parameters
    ----------
    name
        A file such as beam.toml, or an example: cfrp-combined, cfrp-udl, gfrp-udl, ipe300-cfrp or
        steel-plate-four-point.
    file
        The file for the example (default: its name with .toml; case.toml for the template).
    """
    if file is None and (Path(name).suffix or Path(name).name != name):
        name, file = TEMPLATE, Path(name)
    try:
        text = example_text(name)
    except InputError as error:
        raise InputError(f"{error}. A new file's name ends in .toml") from None
    file = file or Path("case.toml" if name == TEMPLATE else f"{name.lower()}.toml")
    atomic.write_new(file, text.encode())
    print(f'Wrote {file}. Edit it, then run: bondline compare "{file}"')


@app.command(sort_key=1)
def compare(
    case: o.CaseFile,
    /,
    *,
    settings: o.Settings = None,
    at: o.At = None,
    models: o.Models = None,
    no_fe: o.NoFe = False,
    tolerance: o.Tolerance = 1e-3,
    element: o.Element = None,
    size: o.Size = None,
    overlay: list[Path] | None = None,
    overlay_columns: list[str] | None = None,
    overlay_origin: list[str] | None = None,
    overlay_flip: list[str] | None = None,
    as_json: o.Json = False,
    out: o.Out = None,
    figures: o.Figures = None,
) -> None:
    """Compare the closed-form models with a converged FE solution.

    Parameters
    ----------
    overlay
        Your own stresses to draw and score: CSV, TSV or an ABAQUS XY report. Repeatable.
    overlay_columns
        Their columns, such as x=Distance,shear=S12,peel=3.
    overlay_origin
        Their x at the plate's left end.
    overlay_flip
        Reverse the sign of x, shear and/or peel, such as shear,peel.
    """
    from ..compared import comparison, summary

    beam = o.read_case(case, settings)
    overlays = o.read_overlays(overlay or [], overlay_columns or [], overlay_origin or [], overlay_flip or [])
    output = o.Output("compare", case.stem, as_json, out, figures)
    result = comparison.compare(
        beam,
        at=at,
        models=o.items(models),
        with_fe=not no_fe,
        tolerance=tolerance,
        element=element,
        size=size,
        overlays=overlays,
    )
    output.deliver(result, result.warnings, [beam.title, summary.finding(result)[0], summary.peak_table(result)])


@app.command(sort_key=2)
def converge(
    case: o.CaseFile,
    /,
    *,
    settings: o.Settings = None,
    by: str | None = None,
    element: o.Element = None,
    size: o.Size = None,
    levels: int | None = None,
    sizes: str | None = None,
    orders: str | None = None,
    at: o.At = None,
    as_json: o.Json = False,
    out: o.Out = None,
    figures: o.Figures = None,
) -> None:
    """Refine a family of meshes, and say what converges and what does not.

    Parameters
    ----------
    by
        size (the default: halve the elements, from --size on) or order (raise it on one mesh).
    levels
        How many meshes, 3 or more.
    sizes
        The element sizes at the plate ends, such as 1,0.5,0.25.
    orders
        The orders, such as 2,4,6,8.
    """
    from ..convergence import study, summary

    beam, output = o.read_case(case, settings), o.Output("converge", case.stem, as_json, out, figures)
    if not all(item.isdecimal() and len(item) < 9 for item in o.items(orders) or ()):
        raise InputError("must be whole numbers, such as 2,4,6", "--orders", orders)
    with terminal.progress_bar("meshes") as progress:
        result = study.converge(
            beam,
            by=by,
            element=element,
            size=size,
            levels=levels,
            sizes=sizes,
            orders=None if orders is None else map(int, o.items(orders) or ()),
            at=at or (),
            progress=progress,
        )
    tables = (table(result) for table in (summary.level_table, summary.verdict_table, summary.corner_table))
    output.deliver(result, result.warnings, [beam.title, " ".join(summary.finding(result)), *tables])


@app.command(sort_key=3)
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


@app.command(sort_key=4)
def debond(
    case: o.CaseFile,
    /,
    *,
    settings: o.Settings = None,
    lengths: str | None = None,
    end: str = "governing",
    toughness: str | None = None,
    tolerance: Annotated[float, Parameter(help="The relative error allowed in the energy release rate.")] = 1e-3,
    as_json: o.Json = False,
    out: o.Out = None,
    figures: o.Figures = None,
) -> None:
    """The energy release rate of a crack between beam and adhesive, from the governing plate end.

    Parameters
    ----------
    lengths
        Crack lengths in mm, such as 1,10,50.
    end
        The plate end to crack: governing (with the larger shear), left or right.
    toughness
        In N/mm, or with a unit: also find the factor on the mechanical load that reaches it.
    """
    from .. import debonding

    beam, output = o.read_case(case, settings), o.Output("debond", case.stem, as_json, out, figures)
    with terminal.progress_bar("cracks") as progress:
        result = debonding.debond(beam, lengths, end=end, toughness=toughness, tolerance=tolerance, progress=progress)
    output.deliver(result, result.warnings, [beam.title, debonding.table(result), " ".join(debonding.finding(result))])


@app.command(sort_key=5)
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


@app.command(sort_key=6)
def view(
    source: Path,
    /,
    *,
    settings: o.Settings = None,
    screenshot: Path | None = None,
    field: str = "shear",
    end: str = "governing",
    edges: bool = False,
    deformed: bool = False,
) -> None:
    """Inspect the fields in a PyVista window.

    Parameters
    ----------
    source
        A case file, or a VTU file from Bondline.
    screenshot
        Save this PNG file instead; needs no display.
    field
        shear, peel, axial, major, minor or deflection.
    end
        governing, left, right or whole.
    edges
        Show the mesh.
    deformed
        Show the deformed shape.
    """
    import fem

    from ..viewer import launch

    shown: Path | fem.Solution = source
    if source.suffix.lower() != ".vtu":
        shown = solution = fem.solve(o.read_case(source, settings))
        terminal.warn((*case_warnings(solution.case), *solution.warnings))
    elif settings:
        raise InputError("changes a case file, not a VTU file", "--set")
    launch.view(shown, screenshot=screenshot, field=field, end=end, edges=edges, deformed=deformed)
    if screenshot:
        print(f"Wrote {screenshot}")


@app.command(sort_key=7)
def export(
    case: o.CaseFile, /, *, to: Path, settings: o.Settings = None, element: o.Element = None, size: o.Size = None
) -> None:
    """Write the case for another program.

    Parameters
    ----------
    to
        An Abaqus or CalculiX deck (.inp), a Gmsh mesh (.msh), or the solved fields (.vtu).
    """
    from ..exports import writing

    beam = o.read_case(case, settings)
    terminal.warn(writing.export(beam, to, element=element, size=size))
    print(f"Wrote {to}")


@app.command(sort_key=8, name="accuracy-map")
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
