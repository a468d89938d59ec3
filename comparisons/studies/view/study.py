"""Starting the viewer in a child process, and explaining why it could not draw."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import fem
from bondline import Case, InputError
from bondline.arguments import explained
from bondline.errors import SetupError, pick
from comparisons import children
from comparisons.drawing.fields import FIELDS
from comparisons.files import atomic, sealed
from comparisons.studies.failure.prediction import Prediction

from .opening import CRACKS, has_cracks, opened_bond
from .sources import loaded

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
    raise SetupError(_NO_OPENGL + (f" It said: {output.strip().splitlines()[-1]}" if "Traceback" in output else ""))


def checked(screenshot: str | os.PathLike[str] | None, field: str | None, end: str) -> tuple[str | None, str]:
    """Refuse bad options before a solve is spent on them. Returns the field and the end in their own spelling."""
    if screenshot is not None:
        if Path(screenshot).suffix.lower() != ".png":
            raise InputError("must end in .png", "--screenshot", str(screenshot))
        sealed.check(Path(screenshot))
    field = None if field is None else pick(field, [*FIELDS, CRACKS], "field")
    end = pick(end, ("governing", "left", "right", "whole"), "end")
    if screenshot is None and sys.platform == "linux" and not os.environ.get("DISPLAY"):
        raise SetupError("there is no display to open a window on; --screenshot FILE.png works without one")
    return field, end


@explained
def view(
    source: Case | fem.Solution | fem.Solution3D | Prediction | str | os.PathLike[str],
    *,
    screenshot: str | os.PathLike[str] | None = None,
    field: str | None = None,
    end: str = "governing",
    edges: bool = False,
    deformed: bool = False,
    three_d: bool = False,
    failure: bool = False,
    load: float | str | None = None,
) -> None:
    """Open a PyVista window on the fields, or save a picture of them without one.

    Args:
        source: A case, a solution, a failure study, or the path of a VTU file or a fields.pvd from Bondline.
        screenshot: A PNG file to save. It needs no display.
        field: shear, peel, axial, major, minor, deflection or cracks. The default is shear, or cracks where they are.
        end: The place to show: governing, left, right or whole.
        edges: Whether to draw the mesh.
        deformed: Whether to draw the deformed shape. An opened bond is drawn so in any case.
        three_d: Whether to solve a case as a solid, which is shown opened at the plate end.
        failure: Whether to follow a case to its failure. The window then steps through the loads.
        load: Which of those loads to show first, in N; the nearest is taken. The default is the failure load.
    """
    field, end = checked(screenshot, field, end)
    shown = loaded(source, three_d, failure)
    first, leading = shown.nearest(load), shown.fields(shown.leading)
    if field == CRACKS and not has_cracks(leading):
        raise InputError("only the cracking analysis of --failure has cracks", "--field", field)
    state = {
        "field": field or (CRACKS if has_cracks(leading) else "shear"),
        "end": end,
        "edges": edges,
        "deformed": deformed or opened_bond(leading) is not None,
        "frame": first,
    }
    with atomic.explained(Path(tempfile.gettempdir())), tempfile.TemporaryDirectory() as folder:
        frames = [(str(Path(folder, f"{k}.vtu")), words) for k, words in enumerate(shown.words)]
        for k in range(len(frames)) if screenshot is None else {first, shown.leading}:
            (leading if k == shown.leading else shown.fields(k)).write(Path(frames[k][0]))
        picture = None if screenshot is None else str(Path(folder, "view.png"))
        _render({"frames": frames, "leading": shown.leading, "screenshot": picture, "state": state})
        if screenshot is not None:
            sealed.write(Path(screenshot), Path(folder, "view.png").read_bytes())
