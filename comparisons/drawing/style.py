"""One look for every figure, legible in black and white at a journal's column width.

Colour never carries a meaning alone. FE is the only heavy solid line. A formula is a thin dashed line with small filled
markers, a user's formula is a heavy dashed line with large ones, and a user's data are open markers. A "look" is a
dictionary of keywords for `Axes.plot`. A report's figure is `WIDTH` wide, so each of its two panels fills one column.
"""

import colorsys
import math
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator
from matplotlib.transforms import ScaledTranslation

from analytic.formulas.models import MODELS, SHEAR_LAG
from analytic.formulas.strength.catalogue import FORMULAS
from bondline import Case
from bondline.beam.places import span_origin
from bondline.curve import Array
from comparisons.text import short

# Paul Tol's "muted" scheme.
PALETTE = ("#332288", "#CC6677", "#117733", "#999933", "#882255", "#44AA99", "#AA4499", "#5FA8D3", "#8C510A")
DASHES = (
    (5, 2),
    (1.2, 1.4),
    (7, 1.6, 1.2, 1.6),
    (3, 1.4),
    (9, 2.5),
    (5, 1.4, 1.2, 1.4, 1.2, 1.4),
    (2, 3),
    (9, 2, 4, 2),
    (2.4, 1, 1, 1),
)
MARKERS = "osD^vPX*<>"
FE: dict[str, Any] = {"color": "black", "linewidth": 2.0, "zorder": 3}
FE_3D: dict[str, Any] = {"color": "#7d8794", "linewidth": 3.2, "linestyle": (0, (3, 1)), "zorder": 2.7}
CRACKED: dict[str, Any] = {"linestyle": (0, (1, 2)), "linewidth": 1.6}
GAP: dict[str, Any] = {"facecolor": "#ececec", "edgecolor": "white", "hatch": "//", "linewidth": 0, "zorder": 0.4}
# Brighter than the built-in models' colours.
_OWN = ("#E8000B", "#0055FF", "#FF8C00", "#00A550")
_DATA = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#7B3F00", "#6A3D9A")
GREY = "#5b6570"
WIDTH = 9.0
"""Of a report's figure, in inches. Over two columns of 90 mm, its text is 7.5 points high."""
X_LABEL = "x from the plate's left end (mm)"
OTHER_FORMULAS = "other formulas"
OUTSIDE_RANGE = "outside the formula's range"
PART_COLOURS = {"beam": "#e6e8ea", "adhesive": "#f3dc9b", "plate": "#9db8d2"}

# Models that always coincide share a look.
_DISTINCT = list(dict.fromkeys(model.equations for model in MODELS.values()))
_LOOKS = {name: _DISTINCT.index(model.equations) for name, model in MODELS.items()} | {SHEAR_LAG: 0}
# A formula for the failure load never shares a figure with one for the stresses, so it may share its look.
_LOOKS |= {name: number for number, name in enumerate(FORMULAS)}
_SETTINGS: dict[Any, Any] = {
    "font.size": 9.5,
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-4, 7),
    "grid.color": "#e3e6e9",
    "legend.frameon": False,
    "legend.fontsize": 9,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "bondline",
    "pdf.fonttype": 42,
}
_LOG_TICKS = ((200, (1.0,)), (20, (1.0, 3.0)), (4, (1.0, 2.0, 5.0)), (0, (1.0, 1.5, 2.0, 3.0, 5.0, 7.0)))
_MARKER_SPACING = 0.22
"""Between the markers of a curve, as a share of the axes' diagonal."""
_ROWS_PER_INCH = 3
"""The most rows of a legend that the height of its axes can spare."""
_LOCK = threading.RLock()


def look(number: int) -> dict[str, Any]:
    """A colour and a dash, for a caller that chooses the markers."""
    return {"color": PALETTE[number % len(PALETTE)], "linestyle": (0, DASHES[number % len(DASHES)]), "linewidth": 1.5}


def family_look(number: int) -> dict[str, Any]:
    """One of a family of curves. Its markers start at a place of their own, so that they show where curves coincide."""
    start = _MARKER_SPACING * (0.618034 * (number + 1) % 1)
    marker = {"marker": MARKERS[number % len(MARKERS)], "markersize": 4, "markevery": (start, _MARKER_SPACING)}
    return look(number) | marker | {"linewidth": 1.2}


def model_look(name: str, faint: bool = False) -> dict[str, Any]:
    """A built-in formula looks the same in every figure. It is `faint` beside a user's formula."""
    plain = {"color": GREY, "linestyle": "-", "linewidth": 0.9, "marker": "+", "markevery": _MARKER_SPACING}
    found = family_look(_LOOKS[name]) if name in _LOOKS else plain
    return found | ({"linewidth": 0.9, "markersize": 3.2, "alpha": 0.75} if faint else {})


def own_look(number: int) -> dict[str, Any]:
    """A user's formula: over the others, and wider than FE, so that it shows where the two agree."""
    dashes = (0, ((3.5, 1.2), (1, 0.8), (3.5, 0.8, 1, 0.8))[number % 3])
    marker = {"marker": "Ds^o"[number % 4], "markersize": 7, "markeredgecolor": "white", "markeredgewidth": 0.7}
    line = {"color": _OWN[number % len(_OWN)], "linestyle": dashes, "linewidth": 2.6, "zorder": 2.8}
    return family_look(number) | marker | line


def at_points(line: dict[str, Any]) -> dict[str, Any]:
    """The look with a marker on every point, for a curve through a few computed values."""
    return {"marker": "o", "markersize": 4} | line | {"markevery": None}


def data_look(number: int) -> dict[str, Any]:
    """A user's data: open markers under FE. Past the palette, hues step by the golden ratio and never repeat."""
    colour = _DATA[number] if number < len(_DATA) else colorsys.hsv_to_rgb(0.618034 * number % 1, 0.8, 0.7)
    marker = {"marker": MARKERS[number % len(MARKERS)], "markerfacecolor": "none", "markeredgewidth": 1.2}
    return {"color": colour, "markersize": 6.5, "zorder": 2.9, **marker}


@contextmanager
def house_style() -> Iterator[None]:
    """The reports' settings in place of the caller's, which return afterwards."""
    defaults: dict[Any, Any] = {
        key: matplotlib.rcParamsDefault[key] for key in matplotlib.rcParamsDefault if key != "backend"
    }
    with _LOCK, matplotlib.rc_context(defaults | _SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the browser draws the text, in its own fonts
        yield


def axes_or_new(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(layout="constrained")[1]


def _legend_height(rows: int) -> float:
    """In inches, with the space above it."""
    return 0.21 * rows + 0.1 if rows else 0.0


def panels(
    count: int = 2, legend_rows: int = 0, height: float = 2.7, titled: bool = False
) -> tuple[Figure, list[Axes]]:
    """Axes side by side, over room for a legend. Fixed margins (inches) spare the layout engine's extra drawing."""
    below = 0.55 + _legend_height(legend_rows)
    above = 0.34 if titled else 0.2
    total = height + below + above
    figure = Figure((WIDTH, total))
    margins = {"left": 0.85 / WIDTH, "right": 1 - 0.25 / WIDTH, "bottom": below / total, "top": 1 - above / total}
    return figure, list(figure.subplots(1, count, squeeze=False, gridspec_kw=margins | {"wspace": 0.13 * count})[0])


def few_ticks(ax: Axes) -> None:
    """Positions at the far end of a plate are long numbers, which would run into each other."""
    if ax.get_xscale() == "linear":
        ax.xaxis.set_major_locator(MaxNLocator(6 if ax.get_position().width > 0.3 else 4, steps=[1, 2, 5, 10]))


def labelled(ax: Axes, x: str, y: str) -> Axes:
    ax.set_xlabel(x, parse_math=False)
    ax.set_ylabel(y, parse_math=False)
    ax.grid(True, color=_SETTINGS["grid.color"])
    few_ticks(ax)
    ax.set_axisbelow(True)
    return ax


def span_axis(ax: Axes, case: Case) -> None:
    """A second x axis, on top, with the positions of the case file. The axes' own x is that from the plate's end."""
    start = case.plate_start
    if start == 0 or ax.get_xscale() != "linear":
        return
    top = ax.secondary_xaxis("top", functions=(lambda x: np.add(x, start), lambda at: np.subtract(at, start)))
    top.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    top.set_xlabel(f"From {span_origin(case)} (mm)", color=GREY, fontsize="small")
    top.tick_params(colors=GREY, labelsize="small")


def legend_entry(ax: Axes, label: str, line: dict[str, Any]) -> None:
    """An entry of the legend that explains a look, and has no curve of its own."""
    entry: dict[str, Any] = line | {"label": label, "markevery": None}
    ax.plot([], [], **entry)


def lacking(ax: Axes, reason: str) -> Axes:
    """Axes that say why they are empty. A program may draw every plot of any comparison."""
    ax.text(0.5, 0.5, reason, ha="center", transform=ax.transAxes, color=GREY)
    ax.set_axis_off()
    return ax


def logarithmic(ax: Axes, which: str) -> None:
    """Log scales for "x", "y" or "xy", labelled in plain numbers. Call it after plotting."""
    for name in which:
        getattr(ax, f"set_{name}scale")("log")
        axis, (low, high) = getattr(ax, f"{name}axis"), getattr(ax, f"get_{name}lim")()
        steps = next(steps for ratio, steps in _LOG_TICKS if high >= ratio * low)
        axis.set_major_locator(LogLocator(subs=steps))
        axis.set_minor_locator(NullLocator())
        axis.set_major_formatter(FuncFormatter(lambda value, _: short(value, 6)))


def _round_distances(reach: float) -> list[float]:
    """Return the distances from an end that may get a tick. The powers of ten come first, from the largest down."""
    powers = range(math.ceil(math.log10(reach)), -2, -1)
    return [0, *(k * 10.0**n for k in (1, 3) for n in powers if k * 10.0**n < reach)]


def stretched(ax: Axes, window: tuple[float, float], ends: Sequence[float], scale: float) -> None:
    """An x axis that is logarithmic in the distance from each of the `ends`, beyond `scale`, and even far from them."""
    if not ends:
        return
    low, high = window

    def forward(x: Array) -> Array:
        return 3 * len(ends) * (x - low) / (high - low) + sum(np.arcsinh((x - end) / scale) for end in ends)

    steps = np.geomspace(scale / 100, 10 * (high - low), 500)
    grid = np.unique(np.add.outer(ends, np.concatenate([-steps, [0], steps])))
    places = forward(grid)

    def backward(place: Array) -> Array:
        return np.interp(place, places, grid)

    ax.set_xscale("function", functions=(forward, backward))
    first, last = forward(np.array(window))
    margin, least_gap = (last - first) / 40, (last - first) / 9
    ax.set_xlim(backward(np.array([first - margin, last + margin])).tolist())
    wanted = [*ends, sum(ends) / 2] if len(ends) == 2 else list(ends)
    for distance in _round_distances((high - low) / len(ends)):
        wanted += [end + side * distance for end in ends for side in (1, -1)]
    ticks: list[float] = []
    for x in wanted:
        if low <= x <= high and np.all(np.abs(forward(np.array(ticks)) - forward(np.array(x))) > least_gap):
            ticks.append(x)
    ax.set_xticks(sorted(ticks), [short(x, 6) for x in sorted(ticks)])


def legend(place: Axes | Figure, axes: Sequence[Axes], **options: Any) -> None:
    """One legend for the curves of some axes. Labels are plain text, whatever they hold."""
    entries: dict[str, Any] = {}
    for ax in axes:
        for line in ax.lines:
            if not np.isfinite(line.get_xydata()).all(axis=1).any():
                line.set_markevery(None)  # matplotlib fails to space markers along a line without points
        for handle, label in zip(*ax.get_legend_handles_labels(), strict=True):
            entries.setdefault(label, handle)
    for label in (OTHER_FORMULAS, OUTSIDE_RANGE):
        if label in entries:
            entries[label] = entries.pop(label)  # these two close the legend
    if entries:
        for text in place.legend(list(entries.values()), list(entries), handlelength=3.8, **options).get_texts():
            text.set_parse_math(False)


def legend_inside(ax: Axes) -> None:
    """A legend on the axes. On small ones a long legend takes smaller type, so that it leaves room for the curves.

    One that would still hide them goes under the axes, if the figure has a layout engine to make room there.
    """
    rows, inches = len(set(ax.get_legend_handles_labels()[1])), ax.bbox.height / ax.figure.dpi
    figure = ax.figure.figure
    if rows > _ROWS_PER_INCH * inches and figure.get_layout_engine():
        under = ax.transAxes + ScaledTranslation(-0.2, -0.42, figure.dpi_scale_trans)
        spacing = {"labelspacing": 0.2, "columnspacing": 0.8, "handletextpad": 0.4, "borderpad": 0, "frameon": False}
        legend(
            ax,
            [ax],
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            bbox_transform=under,
            ncols=2,
            fontsize=6.5,
            **spacing,
        )
    else:
        legend(ax, [ax], fontsize=min(8.5, max(6.0, 36 * inches / max(rows, 1))), labelspacing=0.25)


def legend_below(figure: Figure, axes: Sequence[Axes], columns: int = 3) -> Figure:
    for ax in axes:
        own = ax.get_legend()
        if own:
            own.remove()
    legend(figure, axes, loc="lower center", ncols=columns, borderaxespad=0.1)
    return figure


def _legend_width(labels: Sequence[str], columns: int) -> float:
    """An estimate in inches. A column is as wide as its longest label, with the sample of the line and a space."""
    parts = np.array_split(np.array([len(label) for label in labels]), columns)
    return sum(0.8 + 0.07 * float(part.max()) for part in parts if len(part))


def side_by_side(plots: Sequence[Callable[..., object]], columns: int = 3, height: float = 2.7) -> Figure:
    """A panel for each plot, which takes `ax=`, over one legend of at most so many `columns`."""
    figure, axes = panels(len(plots), height=height)
    for plot, ax in zip(plots, axes, strict=True):
        plot(ax=ax)
    labels = list(dict.fromkeys(label for ax in axes for label in ax.get_legend_handles_labels()[1]))
    while columns > 1 and _legend_width(labels, columns) > WIDTH:
        columns -= 1
    rows = math.ceil(len(labels) / columns)
    if rows:
        columns = math.ceil(len(labels) / rows)  # This fills the rows evenly.
    before, extra = figure.get_figheight(), _legend_height(rows)
    figure.set_figheight(before + extra)
    for ax in axes:
        left, bottom, width, share = ax.get_position().bounds
        ax.set_position((left, (bottom * before + extra) / (before + extra), width, share * before / (before + extra)))
    return legend_below(figure, axes, columns)
