"""Starting the viewer in a child process, and explaining why it could not draw."""

import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import fem
from bondline import Case, InputError
from bondline.arguments import explained
from bondline.errors import SetupError, pick
from comparisons import children
from comparisons.drawing.fields import FIELDS, has_plate, notches_of
from comparisons.drawing.marks import NOTCH
from comparisons.files import atomic, sealed
from comparisons.studies.failure.prediction import Prediction
from fem.beam.failure import Failure
from meshes.fields import FieldMesh

from .opening import CRACKS, has_cracks, opened_bond
from .outlines import repairs_of
from .sizes import Size, checked_size
from .sources import Source, loaded

_WINDOW_KIND = "VTK_DEFAULT_OPENGL_WINDOW"
_NO_OPENGL = (
    "PyVista could not draw, most likely for lack of OpenGL. On Debian or Ubuntu, run: sudo apt-get install libosmesa6 "
    "libgl1-mesa-dri. The report of `bondline compare` has contours and needs no OpenGL."
)


def _render(request: dict[str, Any]) -> None:
    """A screenshot gets a second try in software, unless the user has chosen VTK's kind of window."""
    settings: list[dict[str, str]] = [{}]
    if request["screenshot"] and _WINDOW_KIND not in os.environ:
        settings.append({_WINDOW_KIND: "vtkOSOpenGLRenderWindow"})
    for extra in settings:
        command, text = children.command("comparisons.studies.view.scene"), json.dumps(request).encode()
        child = subprocess.run(command, input=text, capture_output=True, env=os.environ | extra, check=False)
        if child.returncode == 0:
            return
    output = child.stderr.decode(errors="replace")
    if "Traceback" in output:
        raise SetupError(f"{_NO_OPENGL} It said: {output.strip().splitlines()[-1]}")
    raise SetupError(_NO_OPENGL)


@dataclass(frozen=True)
class Request:
    """The options of `view`. `checked` refuses bad ones before a solve is spent on them."""

    screenshot: Path | None
    inline: bool
    field: str | None
    end: str
    edges: bool
    deformed: bool
    load: float | str | None
    size: Size

    @property
    def is_window(self) -> bool:
        return self.screenshot is None and not self.inline


def checked(
    screenshot: str | os.PathLike[str] | None,
    field: str | None,
    end: str,
    edges: bool,
    deformed: bool,
    load: float | str | None,
    size: str | int | tuple[int, int] | None,
    inline: bool = False,
) -> Request:
    """Return the options in their own spelling, or refuse them."""
    file = None if screenshot is None else Path(screenshot)
    if file:
        if file.suffix.lower() != ".png":
            raise InputError("must end in .png", "--screenshot", str(screenshot))
        sealed.check(file)
    if field is not None:
        field = pick(field, [*FIELDS, CRACKS], "field")
    end = pick(end, ("governing", "left", "right", NOTCH, "whole"), "end")
    request = Request(file, inline, field, end, edges, deformed, load, checked_size(size))
    if request.is_window and sys.platform == "linux" and not os.environ.get("DISPLAY"):
        raise SetupError("there is no display to open a window on; --screenshot FILE.png works without one")
    return request


def _first_choices(source: Source, leading: FieldMesh, request: Request) -> dict[str, Any]:
    """Return what the scene shows first. Refuse a field or a place that these fields do not have."""
    if request.field == CRACKS and not has_cracks(leading):
        raise InputError("only the cracking analysis of --failure has cracks", "--field", request.field)
    if request.end == NOTCH and not notches_of(leading):
        raise InputError("needs a beam with beam.notches", "--end", request.end)
    if request.end in ("left", "right") and not has_plate(leading):
        raise InputError("is an end of the plate, and a control beam has none", "--end", request.end)
    usual_field = CRACKS if has_cracks(leading) else "shear"
    return {
        "field": request.field or usual_field,
        "end": request.end,
        "edges": request.edges,
        "deformed": request.deformed or opened_bond(leading) is not None,
        "frame": source.nearest(request.load),
    }


def show(source: Source, request: Request) -> bytes | None:
    """Open the window. Or else make the picture, save it if a file was named, and return it as a PNG."""
    leading = source.fields(source.leading)
    choices = _first_choices(source, leading, request)
    with atomic.explained(Path(tempfile.gettempdir())), tempfile.TemporaryDirectory() as folder:
        frames = [(str(Path(folder, f"{k}.vtu")), words) for k, words in enumerate(source.words)]
        needed = range(len(frames)) if request.is_window else {choices["frame"], source.leading}
        for k in needed:
            fields = leading if k == source.leading else source.fields(k)
            fields.write(Path(frames[k][0]))
        picture = None if request.is_window else Path(folder, "view.png")
        scene = {"frames": frames, "leading": source.leading, "choices": choices, "size": request.size}
        scene["repairs"] = repairs_of(source.case, source.warnings) if source.case else []
        _render(scene | {"screenshot": picture and str(picture)})
        png = picture.read_bytes() if picture else None
    if png and request.screenshot:
        sealed.write(request.screenshot, png)
    return png


def _notebook() -> Any:
    """Return IPython's module for displays, if this is the kernel of a notebook. Bondline does not depend on it."""
    ipython = sys.modules.get("IPython")
    if ipython and hasattr(ipython.get_ipython(), "kernel"):
        return ipython.display
    return None


@explained
def view(
    source: Case | fem.Solution | fem.Solution3D | Prediction | Failure | str | os.PathLike[str],
    *,
    screenshot: str | os.PathLike[str] | None = None,
    field: str | None = None,
    end: str = "governing",
    edges: bool = False,
    deformed: bool = False,
    three_d: bool = False,
    failure: bool = False,
    load: float | str | None = None,
    size: str | int | tuple[int, int] | None = None,
    window: bool = False,
) -> None:
    """Open a PyVista window on the fields, or save a picture of them. A notebook shows the picture and the warnings.

    Args:
        source: A case, a solution, a failure study, or the path of a VTU file or a fields.pvd from Bondline.
        screenshot: A PNG file to save. It needs no display.
        field: shear, peel, axial, major, minor, deflection or cracks. The default is shear, or cracks where they are.
        end: The place to show: governing, left, right, notch or whole.
        edges: Whether to draw the mesh.
        deformed: Whether to draw the deformed shape. An opened bond is drawn so in any case.
        three_d: Whether to solve a case as a solid, which is shown opened at the plate end.
        failure: Whether to follow a case to its failure. The window then steps through the loads.
        load: Which of those loads to show first, in N; the nearest is taken. The default is the failure load.
        size: The width in pixels (1280), or the width and the height. Without a height, the picture fits the beam.
        window: Give True to open the window from a notebook too.
    """
    notebook = _notebook() if screenshot is None and not window else None
    request = checked(screenshot, field, end, edges, deformed, load, size, inline=notebook is not None)
    shown = loaded(source, three_d, failure)
    png = show(shown, request)
    if notebook:
        from comparisons.reporting.page import notebook_html

        notebook.display(notebook.Image(png))
        if shown.warnings:
            notebook.display(notebook.HTML(notebook_html("", [], shown.warnings)))
