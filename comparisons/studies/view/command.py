"""`bondline view`."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from bondline import InputError
from comparisons.console import options as o
from comparisons.console import terminal


def view(
    source: Path,
    /,
    *,
    settings: o.Settings = None,
    screenshot: Path | None = None,
    field: str | None = None,
    end: str = "governing",
    edges: bool = False,
    deformed: bool = False,
    three_d: Annotated[bool, Parameter(name="--3d", help="Solve the solid, and show it opened.")] = False,
    failure: bool = False,
    load: Annotated[str | None, Parameter(allow_leading_hyphen=True)] = None,
) -> None:
    """Inspect the fields in a PyVista window.

    Parameters
    ----------
    source
        A case file, or a VTU file or a fields.pvd from Bondline.
    screenshot
        Save this PNG file instead; needs no display.
    field
        shear (the default), peel, axial, major, minor, deflection, or the cracks of a concrete beam.
    end
        governing, left, right or whole.
    edges
        Show the mesh.
    deformed
        Show the deformed shape.
    failure
        Follow the case to its failure, and show the opened bond or the cracks. Up and Down step through the loads.
    load
        With --failure, the load to show, such as "60 kN" (default: the failure load).
    """
    import fem
    from bondline.beam.idle import failure_only
    from comparisons.studies.failure.analyses import solve_failure
    from comparisons.studies.failure.prediction import Prediction, beside

    from . import study

    study.checked(screenshot, field, end)
    shown: Path | fem.Solution | fem.Solution3D | Prediction = source
    if source.suffix.lower() in (".vtu", ".pvd"):
        if settings:
            raise InputError("changes a case file, not a VTU file", "--set")
    elif failure and not three_d:
        case = o.read_case(source, settings)
        with terminal.progress_bar("steps", timed=False) as progress:
            shown = beside(case, solve_failure(case, progress=progress, bare=False), ())
        terminal.warn(shown.warnings)
    elif not failure:
        case = o.read_case(source, settings)
        with terminal.progress_bar("3D", timed=False) if three_d else nullcontext() as progress:
            shown = fem.solve_3d(case, progress=progress) if three_d else fem.solve(case)
        terminal.warn([*shown.warnings, *filter(None, [failure_only(case)])])
    options = {"edges": edges, "deformed": deformed, "three_d": three_d, "failure": failure}
    study.view(shown, screenshot=screenshot, field=field, end=end, load=load, **options)
    if screenshot:
        print(f"Wrote {screenshot}")
