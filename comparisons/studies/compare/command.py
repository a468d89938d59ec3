"""`bondline compare`."""

from contextlib import nullcontext
from dataclasses import replace
from typing import Annotated

from cyclopts import Parameter

from comparisons.console import options as o
from comparisons.console import terminal
from comparisons.console.overlays import NO_OVERLAYS, OverlayOptions
from comparisons.progress import silent
from comparisons.tables.overlay_files import read_overlays


def compare(
    case: o.CaseFile,
    /,
    *,
    settings: o.Settings = None,
    at: o.At = None,
    models: o.Models = None,
    model_files: o.ModelFiles = None,
    end: str = "governing",
    three_d: Annotated[bool, Parameter(name="--3d")] = False,
    no_fe: o.NoFe = False,
    tolerance: o.Tolerance = 1e-3,
    element: o.Element = None,
    size: o.Size = None,
    solver: o.Solver = None,
    data: OverlayOptions = NO_OVERLAYS,
    output_options: o.OutputOptions = o.DEFAULT_OUTPUT,
) -> None:
    """Compare the closed-form models with a converged FE solution.

    Parameters
    ----------
    end
        The plate end whose peaks are scored: left, right, or governing (the larger shear, be it beside a notch).
    three_d
        Also solve the beam in three dimensions, to see how far plane stress is from it. It is much slower.
    """
    from . import study
    from .summary import summary

    beam, overlays = o.read_case(case, settings), data.read(read_overlays)
    output = output_options.checked("compare", case.stem)
    with terminal.progress_bar("3D", timed=False) if three_d else nullcontext(silent) as progress:
        result = study.compare(
            beam,
            at=at,
            models=o.read_models(models, model_files, beam),
            with_fe=not no_fe,
            tolerance=tolerance,
            element=element,
            size=size,
            solver=solver,
            overlays=overlays,
            end=end,
            overlay_zero=data.overlay_zero,
            three_d=three_d,
            progress=progress,
        )
    result = replace(result, options=(*result.options, *data.words))
    output.publish(result, [] if output.as_json else summary(result))
