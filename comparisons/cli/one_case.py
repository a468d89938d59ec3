"""The commands that solve one case."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from bondline import InputError

from . import options as o
from . import terminal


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
    from ..debonding import study, summary

    beam, output = o.read_case(case, settings), o.Output("debond", case.stem, as_json, out, figures)
    with terminal.progress_bar("cracks") as progress:
        result = study.debond(beam, lengths, end=end, toughness=toughness, tolerance=tolerance, progress=progress)
    output.deliver(result, result.warnings, [beam.title, summary.table(result), " ".join(summary.finding(result))])
