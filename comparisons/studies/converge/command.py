"""`bondline converge`."""

from bondline import InputError
from comparisons.console import options as o
from comparisons.console import terminal


def _refuse(options: dict[str, object], problem: str) -> None:
    for name, value in options.items():
        if value is not None:
            raise InputError(problem, f"--{name}")


def _whole_numbers(orders: str | None) -> list[int] | None:
    items = o.items(orders)
    if items is None:
        return None
    if not all(item.isdecimal() and len(item) < 9 for item in items):
        raise InputError("must be whole numbers, such as 2,4,6", "--orders", orders)
    return [int(item) for item in items]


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
    output_options: o.OutputOptions = o.DEFAULT_OUTPUT,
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

    beam, output = o.read_case(case, settings), output_options.checked("converge", case.stem)
    if failure:
        _refuse({"by": by, "element": element, "size": size, "levels": levels}, "does not go with --failure")
        _refuse({"sizes": sizes, "orders": orders, "at": at, "solver": solver}, "does not go with --failure")
        with terminal.progress_bar("analyses") as progress:
            loads = study.converge_failure(beam, cells=cells, steps=steps, tolerances=tolerances, progress=progress)
        output.publish(loads, failure_wording.summary(loads))
        return
    _refuse({"cells": cells, "steps": steps, "tolerances": tolerances}, "needs --failure")
    with terminal.progress_bar("meshes") as progress:
        result = study.converge(
            beam,
            by=by,
            element=element,
            size=size,
            levels=levels,
            sizes=sizes,
            orders=_whole_numbers(orders),
            at=at or (),
            solver=solver,
            progress=progress,
        )
    output.publish(result, wording.summary(result))
