"""`bondline check`."""

from comparisons.console import options as o
from comparisons.console import terminal


def check(
    case: o.CaseFile,
    /,
    *,
    settings: o.Settings = None,
    fe: bool = False,
    units: str = "si",
    output: o.OutputOptions = o.DEFAULT_OUTPUT,
) -> None:
    """Check a reinforced concrete beam and its repair by ACI 440.2R-17, and write the calculation sheet.

    Parameters
    ----------
    fe
        Add the best estimate of the failure load, with mean strengths, and the margin that it leaves.
    units
        si, or us for kips, inches and feet. The JSON is always in N and mm.
    """
    from . import study, wording

    beam = o.read_case(case, settings)
    destination = output.checked("check", case.stem)
    if fe:
        with terminal.progress_bar("steps", timed=False) as progress:
            result = study.check(beam, fe=True, units=units, progress=progress)
    else:
        result = study.check(beam, units=units)
    destination.publish(result, wording.summary(result))
