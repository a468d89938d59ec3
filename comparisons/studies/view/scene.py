"""The PyVista window and its keys. It runs in a child process, since rendering without OpenGL kills the process."""

import itertools
import json
import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any, cast

import numpy as np
import pyvista

from bondline.curve import Array
from comparisons.drawing.fields import BOND, FIELDS, PLATE, colour_range
from meshes.fields import FieldMesh

from .opening import CRACKS, OPENED, has_cracks
from .ruler import Ruler
from .sights import sight

_SIZE, _PICTURE = (1280, 800), 0.87
_HELP = "n: next field   Left, Right, g: place   a: whole beam   m: mesh   d: deformed   q: quit"


@dataclass(frozen=True)
class State:
    """`end` is left, right, whole, or governing. `frame` counts the loads of a failure analysis."""

    field: str
    end: str
    edges: bool
    deformed: bool
    frame: int = 0


class Scene:
    """Redraws the plotter whenever its state changes.

    `frames` holds a file and the words for each load. The view, the colour range and the magnification are those of the
    `leading` frame, so that they stay the same from load to load.
    """

    def __init__(self, frames: Sequence[tuple[str, str]], leading: int, plotter: Any, state: State) -> None:
        self.frames, self.plotter, self.state = frames, plotter, state
        self._read = cache(lambda frame: FieldMesh.read(Path(frames[frame][0])))
        self.leading = self._read(leading)
        self.sight = sight(self.leading, state.end)
        plotter.subplot(1, 0)
        plotter.renderer.SetInteractive(False)
        strip = plotter.renderer
        plotter.subplot(0, 0)
        plotter.enable_parallel_projection()
        self.ruler = Ruler(plotter.renderer, strip)
        self.labels: list[Any] = []
        self._draw()
        self._aim()

    @property
    def fields(self) -> FieldMesh:
        return self._read(self.state.frame)

    def _relative(self, fields: FieldMesh) -> Array:
        """The displacement less that of the view's middle. An opened bond also loses the turn of the beam around it."""
        moves, inside = fields.point_data["displacement"], self.sight.inside
        if self.sight.words == OPENED:
            turn = np.polyfit(fields.points[inside, 0], moves[inside, 1], 1)[0]
            moves = moves - turn * np.pad(fields.points[:, ::-1] * [-1, 1], ((0, 0), (0, 1)))
        return moves - (moves[inside].max(axis=0) + moves[inside].min(axis=0)) / 2

    def _moved(self) -> tuple[Array, str]:
        """How far each point is drawn from its place, and the words for that."""
        if not self.state.deformed or not self.sight.inside.any():
            return 0 * self.fields.point_data["displacement"], ""
        largest = np.abs(self._relative(self.leading)[self.sight.inside]).max() or np.inf
        share = 0.06 if self.sight.words == OPENED else 0.03
        factor = float(f"{share * np.ptp(self.sight.corners[:, 0]) / largest:.1g}")
        return factor * self._relative(self.fields), f", deformed x {factor:g}"

    def _colours(self) -> tuple[str, dict[str, Any], str]:
        """The field's label, its values with their colours, and a sentence on the colour range."""
        if self.state.field == CRACKS:
            widths = self.leading.cell_data["crack_width"]
            most = float(np.percentile(widths[widths >= widths.max() / 100], 95)) or 1.0
            colours = {"scalars": self.fields.cell_data["crack_width"], "cmap": "YlOrRd", "clim": (0, most)}
            return "Crack width (mm)", colours, "Any wider crack has the darkest colour."
        shown, leading, ranged = FIELDS[self.state.field], self.leading, self.sight.inside
        words = "The colour range ignores the singular corners."
        if leading.is_solid and self.state.field in ("shear", "peel"):  # a thin web's would swamp the adhesive's
            ranged = ranged & np.isin(np.arange(len(ranged)), leading.cells[leading.cells_in(*BOND)])
            words = "The colour range is the adhesive's, without its singular edges."
        elif has_cracks(leading):  # and so would the plate's stress swamp the concrete's
            ranged = ranged & ~np.isin(np.arange(len(ranged)), leading.cells[leading.cells_in(*PLATE)])
            words = "The colour range is the concrete's."
        limits = colour_range(leading, shown.of(leading), ranged)
        return shown.label, {"scalars": shown.of(self.fields), "cmap": "RdBu_r", "clim": limits}, words

    def _name_parts(self, points: Any, moves: Any) -> None:
        """A name that would cover the one before it is left out."""
        self.plotter.remove_actor(self.labels, render=False)
        self.labels, taken = [], [np.full(3, np.inf)]
        for name, place in self.sight.names.items():
            if np.linalg.norm(place - taken[-1]) > 0.022 * np.ptp(self.sight.corners[:, 0]):
                taken.append(place)
                moved = place + moves[np.linalg.norm(points - place, axis=1).argmin()]
                label: Any = pyvista.Label(f" {name} ", moved, size=15)
                label.prop.color, label.prop.background_color, label.prop.background_opacity = "black", "white", 0.85
                label.prop.justification_horizontal = label.prop.justification_vertical = "center"
                self.plotter.add_actor(label, reset_camera=False, render=False)
                self.labels.append(label)

    def _draw(self) -> None:
        plotter, surface = self.plotter, self.sight.surface
        points = np.pad(self.fields.points, ((0, 0), (0, 3 - self.fields.points.shape[1])))
        (label, colours, range_words), (moves, scale) = self._colours(), self._moved()
        faces = pyvista.PolyData.from_regular_faces(points + moves, cast(Any, surface.cells))
        quiet = {"render": False, "reset_camera": False, "lighting": False}
        actor = plotter.add_mesh(faces, name="field", show_scalar_bar=False, **colours, **quiet)
        actor.mapper.SetResolveCoincidentTopologyToPolygonOffset()  # lines stay in front of their faces
        edges = surface.outlines("element" if self.state.edges else "region")
        lines = pyvista.PolyData(points + moves, lines=np.pad(edges, ((0, 0), (1, 0)), constant_values=2))
        plotter.add_mesh(lines, name="edges", color="#222222", line_width=1, **quiet)
        self._name_parts(points, moves)

        load = self.frames[self.state.frame][1]
        text = f"{load}\n" * bool(load) + f"{label}, {self.sight.words}{scale}\n{range_words}"
        keys = "" if plotter.off_screen else f"\n{_HELP}" + "   Up, Down: load" * (len(self.frames) > 1)
        plotter.subplot(1, 0)
        for title in list(plotter.scalar_bars.keys()):
            plotter.remove_scalar_bar(title, render=False)
        # VTK sets a bar's own title right on its labels.
        bar = {"position_x": 0.69, "position_y": 0.1, "width": 0.28, "height": 0.48, "fmt": "%.3g", "color": "black"}
        plotter.add_scalar_bar(" ", mapper=actor.mapper, title_font_size=1, label_font_size=14, **bar)
        words = {"font_size": 8, "color": "black", "render": False}
        heading = plotter.add_text(label, name="bar", position=(0.83, 0.68), viewport=True, **words)
        heading.prop.justification_horizontal = "center"
        plotter.add_text(text + keys, name="caption", position=(12, 12), **words)
        plotter.subplot(0, 0)
        self.title = f"Bondline: {self.state.field}, {self.sight.words}{scale}{', mesh' * self.state.edges}"
        self.title += f", {load}" * bool(load)

    def _aim(self) -> None:
        box, eye = np.array(list(itertools.product(*self.sight.corners.T))), self.sight.toward_eye
        across = np.cross([0, 1, 0], eye) / np.hypot(eye[0], eye[2])
        wide, high = np.ptp(box @ across), np.ptp(box @ np.cross(eye, across))
        (width, height), middle = self.plotter.window_size, box.mean(axis=0)
        self.plotter.camera_position = [middle + 2 * np.ptp(box, axis=0).max() * eye, middle, (0, 1, 0)]
        self.plotter.camera.parallel_scale = 0.55 * max(high, wide * _PICTURE * height / width)
        self.plotter.reset_camera_clipping_range()

    def change(self, **changes: Any) -> None:
        self.state = replace(self.state, **changes)
        if "end" in changes:
            self.sight = sight(self.leading, self.state.end)
        self._draw()
        if "end" in changes:
            self._aim()
        self.plotter.render_window.SetWindowName(self.title)
        self.plotter.render()

    def bind_keys(self) -> None:
        names = [*FIELDS, *[CRACKS] * has_cracks(self.leading)]
        actions = {
            "n": lambda: self.change(field=names[(names.index(self.state.field) + 1) % len(names)]),
            "m": lambda: self.change(edges=not self.state.edges),
            "d": lambda: self.change(deformed=not self.state.deformed),
            "Left": lambda: self.change(end="left"),
            "Right": lambda: self.change(end="right"),
            "a": lambda: self.change(end="whole"),
            "g": lambda: self.change(end="governing"),
            "Up": lambda: self.change(frame=min(self.state.frame + 1, len(self.frames) - 1)),
            "Down": lambda: self.change(frame=max(self.state.frame - 1, 0)),
        }
        for key, action in actions.items():
            self.plotter.clear_events_for_key(key)  # PyVista zooms with Up and Down
            self.plotter.add_key_event(key, action)
        if not self.fields.is_solid:
            self.plotter.enable_2d_style()


def main() -> None:
    request = json.loads(sys.stdin.read())
    screenshot = request["screenshot"]
    # The caption and the colour bar have a strip of their own, so that they never cover the picture.
    strips: dict[str, Any] = {"shape": (2, 1), "row_weights": [_PICTURE, 1 - _PICTURE], "border": False}
    plotter: Any = pyvista.Plotter(off_screen=bool(screenshot), window_size=list(_SIZE), **strips)
    plotter.set_background("white")
    scene = Scene(request["frames"], request["leading"], plotter, State(**request["state"]))
    if screenshot:
        plotter.screenshot(screenshot)
    else:
        scene.bind_keys()
        plotter.show(title=scene.title)
