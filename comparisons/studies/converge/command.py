"""`bondline converge`."""

from bondline import InputError
from comparisons.console import options as o
from comparisons.console import terminal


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
    solver: o.Solver = None,
    failure: bool = False,
    cells: str | None = None,
    steps: str | None = None,
    tolerances: str | None = None,
    as_json: o.Json = False,
    out: o.Out = None,
    figures: o.Figures = None,
    tables: o.Tables = None,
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
    failure
        Refine the failure analysis instead, and say how far the failure load moves.
    cells
        With --failure, the cell sizes of the cracking analysis in mm, such as 12,8.
    steps
        With --failure, the steps of the cracking analysis in mm.
    tolerances
        With --failure, the tolerances of the cohesive analysis, such as 0.02,0.005.
    """
    from . import failure_wording, study, wording

    beam, output = o.read_case(case, settings), o.Output("converge", case.stem, as_json, out, figures, tables)
    elastic = {"by": by, "element": element, "size": size, "levels": levels, "sizes": sizes, "orders": orders, "at": at}
    elastic |= {"solver": solver}
    for name, value in (elastic if failure else {"cells": cells, "steps": steps, "tolerances": tolerances}).items():
        if value is not None:
            raise InputError(f"{'does not go with' if failure else 'needs'} --failure", f"--{name}")
    if failure:
        with terminal.progress_bar("analyses") as progress:
            loads = study.converge_failure(beam, cells=cells, steps=steps, tolerances=tolerances, progress=progress)
        runs = (failure_wording.table(loads, setting) for setting in loads.series)
        output.deliver(loads, loads.warnings, [beam.title, " ".join(failure_wording.finding(loads)), *runs])
        return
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
            solver=solver,
            progress=progress,
        )
    shown = (table(result) for table in (wording.level_table, wording.verdict_table, wording.corner_table))
    output.deliver(result, result.warnings, [beam.title, " ".join(wording.finding(result)), *shown])
