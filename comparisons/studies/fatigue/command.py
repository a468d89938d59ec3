"""`bondline fatigue`."""

from typing import Annotated

from cyclopts import Parameter

from comparisons.console import options as o
from comparisons.console import terminal
from comparisons.progress import silent


def fatigue(
    case: o.CaseFile,
    /,
    *,
    settings: o.Settings = None,
    vary: o.Vary = None,
    loose: str = "60",
    tolerance: Annotated[float, Parameter(help="The relative error allowed in a life.")] = 0.01,
    output: o.OutputOptions = o.DEFAULT_OUTPUT,
) -> None:
    """The cycles that grow a notch to its final depth by Paris' law, with and without the plate.

    Parameters
    ----------
    loose
        A third life has the plate loose over this length around each notch, in mm. With 0 it is left out.
    """
    from comparisons.variants.plans import read_vary

    from . import study, wording

    beam, destination = o.read_case(case, settings), output.checked("fatigue", case.stem)
    with terminal.progress_bar("cases") as progress:
        shown = progress if vary else silent
        result = study.fatigue(beam, vary=read_vary(vary), loose=loose, tolerance=tolerance, progress=shown)
    tables = wording.life_table(result), wording.variant_table(result) or ""
    destination.publish(result, [beam.title, wording.headline(result), *tables, wording.TRUST])
