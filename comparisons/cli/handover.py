"""The commands that hand a case to the user or to another program."""

from pathlib import Path

from bondline import InputError
from bondline.advice import case_warnings

from ..examples import TEMPLATE, example_text
from ..files import atomic
from . import options as o
from . import terminal


def new(name: str = TEMPLATE, file: Path | None = None, /) -> None:
    """Write a commented case file, or a packaged example. It never overwrites.

    Parameters
    ----------
    name
        A file such as beam.toml, or an example: cfrp-combined, cfrp-udl, gfrp-udl, ipe300-cfrp or
        steel-plate-four-point.
    file
        The file for the example (default: its name with .toml; case.toml for the template).
    """
    if file is None and (Path(name).suffix or Path(name).name != name):
        name, file = TEMPLATE, Path(name)
    try:
        text = example_text(name)
    except InputError as error:
        raise InputError(f"{error}. A new file's name ends in .toml") from None
    file = file or Path("case.toml" if name == TEMPLATE else f"{name.lower()}.toml")
    atomic.write_new(file, text.encode())
    print(f'Wrote {file}. Edit it, then run: bondline compare "{file}"')


def view(
    source: Path,
    /,
    *,
    settings: o.Settings = None,
    screenshot: Path | None = None,
    field: str = "shear",
    end: str = "governing",
    edges: bool = False,
    deformed: bool = False,
) -> None:
    """Inspect the fields in a PyVista window.

    Parameters
    ----------
    source
        A case file, or a VTU file from Bondline.
    screenshot
        Save this PNG file instead; needs no display.
    field
        shear, peel, axial, major, minor or deflection.
    end
        governing, left, right or whole.
    edges
        Show the mesh.
    deformed
        Show the deformed shape.
    """
    import fem

    from ..viewer import launch

    shown: Path | fem.Solution = source
    if source.suffix.lower() != ".vtu":
        shown = solution = fem.solve(o.read_case(source, settings))
        terminal.warn((*case_warnings(solution.case), *solution.warnings))
    elif settings:
        raise InputError("changes a case file, not a VTU file", "--set")
    launch.view(shown, screenshot=screenshot, field=field, end=end, edges=edges, deformed=deformed)
    if screenshot:
        print(f"Wrote {screenshot}")


def export(
    case: o.CaseFile, /, *, to: Path, settings: o.Settings = None, element: o.Element = None, size: o.Size = None
) -> None:
    """Write the case for another program.

    Parameters
    ----------
    to
        An Abaqus or CalculiX deck (.inp), a Gmsh mesh (.msh), or the solved fields (.vtu).
    """
    from ..exports import writing

    beam = o.read_case(case, settings)
    terminal.warn(writing.export(beam, to, element=element, size=size))
    print(f"Wrote {to}")
