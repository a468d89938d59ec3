"""`bondline view`."""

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
    size: str | None = None,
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
        governing, left, right, notch or whole.
    edges
        Show the mesh.
    deformed
        Show the deformed shape.
    failure
        Follow the case to its failure, and show the opened bond or the cracks. Up and Down step through the loads.
    load
        With --failure, the load to show, such as "60 kN" (default: the failure load).
    size
        The width in pixels, such as 2400, or the width and the height, such as 1600x500.
    """
    from . import sources, study

    request = study.checked(screenshot, field, end, edges, deformed, load, size)
    is_case = source.suffix.lower() not in (".vtu", ".pvd")
    if settings and not is_case:
        raise InputError("changes a case file, not a VTU file", "--set")
    given = o.read_case(source, settings) if is_case else source
    with terminal.progress_bar("3D" if three_d else "steps", timed=False) as progress:
        shown = sources.loaded(given, three_d, failure, progress)
    terminal.warn(shown.warnings)
    study.show(shown, request)
    if screenshot:
        print(f"Wrote {screenshot}")
