"""`bondline failure`."""

from dataclasses import replace

from comparisons.console import options as o
from comparisons.console import terminal
from comparisons.console.overlays import NO_OVERLAYS, OverlayOptions


def failure(
    case: o.CaseFile,
    /,
    *,
    settings: o.Settings = None,
    vary: list[str] | None = None,
    models: o.Models = None,
    model_files: o.ModelFiles = None,
    no_fe: o.NoFe = False,
    tolerance: float | None = None,
    cell: str | None = None,
    step: str | None = None,
    data: OverlayOptions = NO_OVERLAYS,
    output: o.OutputOptions = o.DEFAULT_OUTPUT,
) -> None:
    """The load at which a beam or a pull test fails, by FE and by the published formulas.

    Parameters
    ----------
    vary
        KEY=VALUES, such as loads.temperature_change=-25,25: solve each situation, and report the worst. Repeatable.
    tolerance
        The error allowed in the load of the cohesive analysis (default: 0.01).
    cell
        The cell size of the cracking analysis, in mm. Its agreement with tests holds only for the default.
    step
        The first steps of the cracking analysis, as a displacement of the loads in mm.
    """
    from analytic import load_model
    from analytic.formulas.strength.catalogue import names_for
    from analytic.users.strength import StrengthChoice
    from comparisons.tables.overlay_files import read_measurements
    from comparisons.variants.plans import read_vary

    from . import study, summary

    beam, overlays = o.read_case(case, settings), data.read(read_measurements)
    destination = output.checked("failure", case.stem)
    chosen: list[StrengthChoice] | None = None
    if model_files or models is not None:
        names = names_for(beam) if models is None else o.items(models)
        chosen = [*map(load_model, model_files or ()), *(names or ())]
    with terminal.progress_bar("situations" if vary else "steps", timed=bool(vary)) as progress:
        result = study.failure(
            beam,
            models=chosen,
            fe=not no_fe,
            vary=read_vary(vary),
            overlays=overlays,
            overlay_zero=data.overlay_zero,
            tolerance=tolerance,
            cell=cell,
            step=step,
            progress=progress,
        )
    result = replace(result, options=(*result.options, *data.words))
    destination.publish(result, [] if output.as_json else summary.for_the_terminal(result))
