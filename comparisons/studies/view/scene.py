"""The PyVista window and its keys. It runs in a child process, since rendering without OpenGL kills the process."""

import json
import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, cast

import numpy as np
import pyvista

from bondline.curve import Array
from comparisons.drawing.fields import BOND, FIELDS, PLATE, colour_range, notches_of
from comparisons.drawing.marks import NOTCH
from comparisons.text import short
from meshes.fields import FieldMesh

from . import sizes
from .opening import CRACKS, OPENED, has_cracks
from .outlines import LOOKS, Repair, key_words, outlines
from .ruler import Ruler
from .sights import sight

_QUIET = {"render": False, "reset_camera": False, "lighting": False}
_DEFORMATION, _OPENING = 0.03, 0.06
"""The largest displacement is drawn as this share of the view's length. An opened bond gets the larger one."""
_NAME_HEIGHT = 0.022
"""The height of a part's name, as a share of the view's length."""


@dataclass(frozen=True)
class Choices:
    """What the keys change. `end` is the place in view, and `frame` counts the loads of a failure analysis."""

    field: str
    end: str
    edges: bool
    deformed: bool
    frame: int = 0


class _Colouring(NamedTuple):
    label: str
    options: dict[str, Any]
    """The values, the colour map and its range, for `add_mesh`."""
    remark: str


def _rounded_up(limit: float) -> float:
    """Two digits give the colour bar short labels."""
    unit = 10.0 ** (math.floor(math.log10(limit)) - 1)
    return unit * math.ceil(limit / unit)


@cache
def _read(file: str) -> FieldMesh:
    return FieldMesh.read(Path(file))


class Scene:
    """Redraws the plotter whenever a choice changes.

    `frames` holds a file and the words for each load. The view, the colour range and the magnification are those of the
    `leading` frame, so that they stay the same from load to load.
    """

    def __init__(
        self, frames: Sequence[tuple[str, str]], leading: int, repairs: Sequence[Repair], plotter: Any, choices: Choices
    ) -> None:
        self.frames, self.repairs, self.plotter, self.choices = frames, repairs, plotter, choices
        self.leading = _read(frames[leading][0])
        self.has_notches = bool(notches_of(self.leading))
        self.sight = sight(self.leading, choices.end)
        self.zoom = plotter.window_size[0] / sizes.USUAL_WIDTH
        """Type and lines grow with the picture."""
        plotter.subplot(1, 0)
        plotter.renderer.SetInteractive(False)
        strip = plotter.renderer
        plotter.subplot(0, 0)
        plotter.enable_parallel_projection()
        self.ruler = Ruler(plotter.renderer, strip, self.zoom)
        self.overlays: list[Any] = []
        self._draw()
        self._aim()

    @property
    def fields(self) -> FieldMesh:
        return _read(self.frames[self.choices.frame][0])

    def _relative(self, fields: FieldMesh) -> Array:
        """Return the displacement less that of the view's middle. An opened bond also loses the turn of the beam."""
        moves, inside = fields.point_data["displacement"], self.sight.inside
        if self.sight.words == OPENED:
            x, y = fields.points.T
            turn = np.polyfit(x[inside], moves[inside, 1], 1)[0]
            moves = moves - turn * np.column_stack([-y, x, np.zeros_like(x)])
        return moves - (moves[inside].max(axis=0) + moves[inside].min(axis=0)) / 2

    def _moves(self) -> tuple[Array, str]:
        """Return how far each point is drawn from its place, and the words for that."""
        if not self.choices.deformed or not self.sight.inside.any():
            return np.zeros_like(self.fields.point_data["displacement"]), ""
        largest = np.abs(self._relative(self.leading)[self.sight.inside]).max() or np.inf
        share = _OPENING if self.sight.words == OPENED else _DEFORMATION
        factor = float(f"{share * self.sight.length / largest:.1g}")
        return factor * self._relative(self.fields), f", deformed x {short(factor)}"

    def _colouring(self) -> _Colouring:
        leading, field = self.leading, self.choices.field
        if field == CRACKS:
            widths = leading.cell_data["crack_width"]
            most = float(np.percentile(widths[widths >= widths.max() / 100], 95)) or 1.0
            options = {
                "scalars": self.fields.cell_data["crack_width"],
                "cmap": "YlOrRd",
                "clim": (0, _rounded_up(most)),
            }
            return _Colouring("Crack width (mm)", options, "Any wider crack has the darkest colour.")

        def points_in_parts(*parts: str) -> Any:
            return np.isin(np.arange(len(leading.points)), leading.cells[leading.cells_in(*parts)])

        ranged, remark = self.sight.inside, "The colour range ignores the singular corners."
        # The stress in a thin web, or at a notch's tip, would swamp the adhesive's. So would a plate's the concrete's.
        in_bond = ranged & points_in_parts(*BOND)
        is_swamped = leading.is_solid or (self.has_notches and self.sight.words != OPENED)
        if field in ("shear", "peel") and is_swamped and in_bond.any():
            ranged, remark = in_bond, "The colour range is the adhesive's, without its singular edges."
        elif has_cracks(leading):
            ranged, remark = ranged & ~points_in_parts(*PLATE), "The colour range is the concrete's."
        shown = FIELDS[field]
        most = _rounded_up(colour_range(leading, shown.of(leading), ranged)[1])
        limits = -most, most
        return _Colouring(shown.label, {"scalars": shown.of(self.fields), "cmap": "RdBu_r", "clim": limits}, remark)

    def _name_parts(self, points: Array, moves: Array) -> None:
        """Write each part's name on it. A name that would cover the one before it is left out."""
        last = np.full(3, np.inf)
        for name, place in self.sight.names.items():
            if np.linalg.norm(place - last) <= _NAME_HEIGHT * self.sight.length:
                continue
            last = place
            moved = place + moves[np.linalg.norm(points - place, axis=1).argmin()]
            label: Any = pyvista.Label(f" {name} ", moved, size=round(15 * self.zoom))
            label.prop.color, label.prop.background_color, label.prop.background_opacity = "black", "white", 0.85
            label.prop.justification_horizontal = label.prop.justification_vertical = "center"
            self.plotter.add_actor(label, reset_camera=False, render=False)
            self.overlays.append(label)

    def _draw_outlines(self, points: Array, moves: Array) -> str:
        """Draw the notches, anchors and wraps, and return the words that explain them."""
        lines = outlines(self.leading, self.sight, self.repairs)
        if self.choices.deformed:  # A line would hide how a notch opens.
            lines = [(kind, line) for kind, line in lines if kind != NOTCH]
        in_front = 1e-3 * self.sight.length
        for kind, line in lines:
            places = np.column_stack([line, np.full(len(line), in_front)])
            places += [moves[np.linalg.norm(points - place, axis=1).argmin()] for place in places]
            _, colour, width = LOOKS[kind]
            look = {"color": colour, "line_width": width * self.zoom}
            self.overlays.append(self.plotter.add_mesh(pyvista.lines_from_points(places), **look, **_QUIET))
        return key_words([kind for kind, _ in lines], self.repairs)

    def _help(self) -> str:
        places = "Left, Right, g, c" if self.has_notches else "Left, Right, g"
        words = f"n: next field   {places}: place   a: whole beam   m: mesh   d: deformed   q: quit"
        return f"{words}   Up, Down: load" if len(self.frames) > 1 else words

    def _draw_strip(self, lines: list[str], label: str, mapper: Any) -> None:
        """Write the caption and draw the colour bar. They have a strip of their own, so they never cover the beam."""
        plotter, zoom = self.plotter, self.zoom
        plotter.subplot(1, 0)
        for title in list(plotter.scalar_bars.keys()):
            plotter.remove_scalar_bar(title, render=False)
        # VTK sets a bar's own title right on its labels.
        bar = {"position_x": 0.69, "position_y": 0.1, "width": 0.28, "height": 0.48, "fmt": "%.4g", "color": "black"}
        plotter.add_scalar_bar(" ", mapper=mapper, title_font_size=1, label_font_size=round(14 * zoom), **bar)
        words = {"font_size": 8 * zoom, "color": "black", "render": False}
        heading = plotter.add_text(label, name="bar", position=(0.83, 0.68), viewport=True, **words)
        heading.prop.justification_horizontal = "center"
        plotter.add_text("\n".join(filter(None, lines)), name="caption", position=(12 * zoom, 10 * zoom), **words)
        plotter.subplot(0, 0)

    def _draw(self) -> None:
        plotter, surface, choices = self.plotter, self.sight.surface, self.choices
        points = np.pad(self.fields.points, ((0, 0), (0, 3 - self.fields.points.shape[1])))
        colouring = self._colouring()
        moves, magnified = self._moves()
        faces = pyvista.PolyData.from_regular_faces(points + moves, cast(Any, surface.cells))
        actor = plotter.add_mesh(faces, name="field", show_scalar_bar=False, **colouring.options, **_QUIET)
        actor.mapper.SetResolveCoincidentTopologyToPolygonOffset()  # Lines stay in front of their faces.
        edges = surface.outlines("element" if choices.edges else "region")
        # An edge shorter than a pixel is not drawn, so its ends are drawn as points too.
        ends = np.pad(np.unique(edges)[:, None], ((0, 0), (1, 0)), constant_values=1)
        lines = pyvista.PolyData(points + moves, verts=ends, lines=np.pad(edges, ((0, 0), (1, 0)), constant_values=2))
        thin = max(self.zoom, 1)
        plotter.add_mesh(lines, name="edges", color="#222222", line_width=thin, point_size=thin, **_QUIET)
        plotter.remove_actor(self.overlays, render=False)
        self.overlays = []
        self._name_parts(points, moves)
        key = self._draw_outlines(points, moves)

        load, place = self.frames[choices.frame][1], self.sight.words + magnified
        caption = [load, f"{colouring.label}, {place}", colouring.remark, key]
        if not plotter.off_screen:
            caption.append(self._help())
        self._draw_strip(caption, colouring.label, actor.mapper)
        title = [f"Bondline: {choices.field}", place, "mesh" if choices.edges else "", load]
        self.title = ", ".join(filter(None, title))

    def _aim(self) -> None:
        corners, (wide, high) = self.sight.corners, self.sight.extent
        middle, distance = corners.mean(axis=0), 2 * np.ptp(corners, axis=0).max()
        width, height = self.plotter.window_size
        _, bottom, _, top = self.plotter.renderer.GetViewport()
        self.plotter.camera_position = [middle + distance * self.sight.toward_eye, middle, (0, 1, 0)]
        self.plotter.camera.parallel_scale = sizes.MARGIN * max(high, wide * (top - bottom) * height / width) / 2
        self.plotter.reset_camera_clipping_range()

    def change(self, **changes: Any) -> None:
        self.choices = replace(self.choices, **changes)
        if "end" in changes:
            self.sight = sight(self.leading, self.choices.end)
        self._draw()
        if "end" in changes:
            self._aim()
        self.plotter.render_window.SetWindowName(self.title)
        self.plotter.render()

    def bind_keys(self) -> None:
        names = [*FIELDS, CRACKS] if has_cracks(self.leading) else list(FIELDS)
        actions = {
            "n": lambda: self.change(field=names[(names.index(self.choices.field) + 1) % len(names)]),
            "m": lambda: self.change(edges=not self.choices.edges),
            "d": lambda: self.change(deformed=not self.choices.deformed),
            "Left": lambda: self.change(end="left"),
            "Right": lambda: self.change(end="right"),
            "a": lambda: self.change(end="whole"),
            "g": lambda: self.change(end="governing"),
            "Up": lambda: self.change(frame=min(self.choices.frame + 1, len(self.frames) - 1)),
            "Down": lambda: self.change(frame=max(self.choices.frame - 1, 0)),
        }
        if self.has_notches:
            actions["c"] = lambda: self.change(end=NOTCH)
        for key, action in actions.items():
            self.plotter.clear_events_for_key(key)  # PyVista zooms with Up and Down.
            self.plotter.add_key_event(key, action)
        if not self.fields.is_solid:
            self.plotter.enable_2d_style()


def main() -> None:
    request = json.loads(sys.stdin.read())
    frames, leading, screenshot = request["frames"], request["leading"], request["screenshot"]
    choices, (width, height) = Choices(**request["choices"]), request["size"]
    if height is None:
        # A window keeps the usual shape, because its keys lead to other places.
        extent = sight(_read(frames[leading][0]), choices.end).extent if screenshot else (1, 1)
        height = sizes.fitted_height(width, extent)
    strip = sizes.strip_height(width)
    layout: dict[str, Any] = {"shape": (2, 1), "row_weights": [height - strip, strip], "border": False}
    plotter: Any = pyvista.Plotter(off_screen=bool(screenshot), window_size=[width, height], **layout)
    plotter.set_background("white")
    scene = Scene(frames, leading, [Repair(*each) for each in request["repairs"]], plotter, choices)
    if screenshot:
        plotter.screenshot(screenshot)
    else:
        scene.bind_keys()
        plotter.show(title=scene.title)
