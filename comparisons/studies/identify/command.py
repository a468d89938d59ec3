"""`bondline identify`."""

from dataclasses import replace

from bondline import InputError
from comparisons.console import options as o
from comparisons.console.overlays import NO_OVERLAYS, OverlayOptions


def identify(
    case: o.CaseFile,
    /,
    *,
    settings: o.Settings = None,
    data: OverlayOptions = NO_OVERLAYS,
    no_fe: bool = False,
    output: o.OutputOptions = o.DEFAULT_OUTPUT,
) -> None:
    """The bond law from the record of a pull test: its load and slip, its gauges, or both.

    Parameters
    ----------
    no_fe
        Leave out the failure analysis that checks the law.
    """
    from comparisons.tables.overlay_files import read_record

    from . import study, wording

    joint = o.read_case(case, settings)
    if not data.overlay:
        raise InputError("is missing; give the record of the pull test, as in --overlay log.csv", "--overlay")
    destination = output.checked("identify", case.stem)
    result = study.identify(joint, data.read(read_record), with_fe=not no_fe)
    result = replace(result, options=(*data.words, *result.options))
    destination.publish(result, wording.summary(result))
