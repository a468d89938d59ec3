"""A dimensioned sketch of the beam with its loads, and of its section. Thin layers are drawn thicker than they are.

In the side view the span runs from 0 to 1, and all sizes below are shares of it.
"""

import math
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle
from matplotlib.transforms import Affine2D

from bondline import Case
from bondline.arguments import explained
from bondline.beam.materials import Solid
from comparisons.text import short

from . import style
from .loads import EDGE, TEXT, draw_loads, draw_pull, draw_supports
from .marks import COLOURS, NOTCH
from .repairs import draw_repairs, draw_wrap_section, repair_entries
from .style import PART_COLOURS

_LAYER = 0.009
"""The adhesive's thickness as it is drawn."""
_OUTER_FACE = 2.5
"""The plate's outer face lies so many of those layers off the beam."""
_PLATE_DIMENSION, _SPAN_DIMENSION = -0.062, -0.116
"""The heights of the two dimension lines."""
_KEY_LETTERS = 92
"""So many letters fit across the sketch."""
_SAMPLE_LETTERS = 8
"""The room that an entry of the key needs for its sample, in letters."""
_BAR_COLOUR = "#7a3b12"
_GAP: dict[str, Any] = {"color": "black", "linestyle": "", "markersize": 5, "zorder": 4}
_MATERIAL_COLOURS = (PART_COLOURS["beam"], "#b9c4b0", "#d9c2b6", "#b4b4c8", "#9aa3ab", "#cfe0dd")


def _materials(case: Case) -> dict[Solid, str]:
    """Return the colour of each of the section's materials."""
    used = dict.fromkeys(band.material or case.beam.material for band in case.beam.section.bands)
    return {material: _MATERIAL_COLOURS[k % len(_MATERIAL_COLOURS)] for k, material in enumerate(used)}


def band_colours(case: Case) -> list[str]:
    """Return the colour of each band of the section, from the soffit up."""
    colours = _materials(case)
    return [colours[band.material or case.beam.material] for band in case.beam.section.bands]


def _dimension(
    ax: Axes, start: float, end: float, level: float, text: str, at: float | None = None, side: str = "center"
) -> None:
    """Draw a dimension line. Its text stands under its middle, or under `at`."""
    ax.plot([start, end], [level, level], color=style.GREY, linewidth=0.7, marker="|", markersize=7)
    if at is None:
        at = (start + end) / 2
    ax.annotate(text, (at, level), (0, -5), textcoords="offset points", va="top", **TEXT).set(ha=side)


def _beam(ax: Axes, case: Case, depth: float, overhang: float) -> None:
    beam, scale = case.beam, depth / case.beam.section.depth
    for band, colour in zip(beam.section.bands, band_colours(case), strict=True):
        size = 1 + 2 * overhang, scale * (band.top - band.bottom)
        ax.add_patch(Rectangle((-overhang, scale * band.bottom), *size, facecolor=colour, ec=style.GREY, lw=0.5))
    ax.add_patch(Rectangle((-overhang, 0), 1 + 2 * overhang, depth, fill=False, **EDGE))
    for zone in beam.damage_zones:
        size = (zone.end - zone.start) / beam.span, scale * zone.height
        ax.add_patch(Rectangle((zone.start / beam.span, 0), *size, fill=False, hatch="xxxx", ec=style.GREY, lw=0.5))
    for bar in beam.bars:
        ax.hlines(scale * bar.height, -overhang, 1 + overhang, color=_BAR_COLOUR, linewidth=1.3)


def _level(case: Case, depth: float, layers: float) -> float:
    """Return the height of what lies some layers' thicknesses off the bonded face."""
    if case.plate.face == "top":
        return depth + _LAYER * layers
    return -_LAYER * layers


def _plate(ax: Axes, case: Case, depth: float, start: float, end: float, tip: float) -> None:
    """Draw the plate, which is bonded up to `end` and reaches to `tip`, and its adhesive."""
    plate = case.plate
    # Where the plate runs into a fixed end, it has no taper and no fillet.
    is_an_end = np.array([side in case.plate_ends for side in ("left", "right")])
    taper = fillet = np.zeros(2)
    if plate.taper:
        taper = np.where(is_an_end, min(max(plate.taper.length / case.beam.span, 0.03), (end - start) / 2), 0.0)
    if case.fillet_length:
        fillet = np.where(is_an_end, 2 * _LAYER, 0.0)
    left, right = 1 + (_OUTER_FACE - 1) * np.where(is_an_end, plate.end_thickness / plate.thickness, 1)
    outlines = {
        "adhesive": ([start - fillet[0], start, end, end + fillet[1]], [0, left, right, 0]),
        "plate": (
            [start, start, start + taper[0], tip - taper[1], tip, tip],
            [1, left, _OUTER_FACE, _OUTER_FACE, right, 1],
        ),
    }
    for part, (x, layers) in outlines.items():
        ax.fill(x, [_level(case, depth, each) for each in layers], facecolor=PART_COLOURS[part], **EDGE)


def _gaps(ax: Axes, case: Case, depth: float) -> None:
    """Draw each gap in the adhesive in black. A pointer shows even a short one."""
    pointer = "v" if case.plate.face == "top" else "^"
    for gap in case.adhesive.gaps:
        middle = (gap.start + gap.end) / 2 / case.beam.span
        length = max((gap.end - gap.start) / case.beam.span, 0.006)
        corner = middle - length / 2, _level(case, depth, 0)
        ax.add_patch(Rectangle(corner, length, -case.side * _LAYER, color="black", linewidth=0))
        ax.plot(middle, _level(case, depth, 3.8), marker=pointer, **_GAP)


def _repairs(ax: Axes, case: Case, depth: float) -> None:
    """Draw the notches, anchors and wraps. A pointer shows even a shallow notch."""
    scale = depth / case.beam.section.depth
    to_sketch = Affine2D().translate(case.plate_start, 0).scale(1 / case.beam.span, scale)
    layers = 0.5 if case.is_control else _OUTER_FACE
    draw_repairs(ax, case, layers * _LAYER / scale, to_sketch + ax.transData)
    pointer: dict[str, Any] = _GAP | {"marker": "v" if case.plate.face == "top" else "^", "color": COLOURS[NOTCH]}
    for notch in case.beam.notches:
        ax.plot(notch.at / case.beam.span, _level(case, depth, layers + 1.3), **pointer)


def _plate_words(case: Case) -> list[str]:
    plate, pull = case.plate, case.loads.pull
    name = "bonded" if pull else "plate"
    words = [f"{name} {short(case.plate_length, 6)}"]
    if plate.face == "top":
        words[0] += " on top"
    if plate.taper:
        words.append(f"tapered to {plate.end_thickness:g} over {plate.taper.length:g}")
    if pull:
        words.append(f"then free over {pull.free_length:g}")
    if case.fillet_length:
        name = "fillet" if len(case.plate_ends) == 1 else "fillets"
        words.append(f"{name} {case.fillet_length:g}")
    return words


def _plate_dimensions(ax: Axes, case: Case, start: float, end: float) -> None:
    """Give the plate's length and its two end distances. Where the texts would meet, those two move outward."""
    words = _plate_words(case)
    is_long = len(words) > 1
    room = 0.35 if is_long else 0.25
    middle = float(np.clip((start + end) / 2, room, 1 - room))
    _dimension(ax, start, end, _PLATE_DIMENSION, ", ".join(words), at=middle)
    left, right = case.plate.end_distances
    for low, high, distance, outermost, side in ((0, start, left, 0, "left"), (end, 1, right, 1, "right")):
        if not distance:
            continue
        is_crowded = is_long or high - low < 0.07 or abs((low + high) / 2 - middle) < 0.16
        if is_crowded:
            _dimension(ax, low, high, _PLATE_DIMENSION, short(distance, 6), outermost, side)
        else:
            _dimension(ax, low, high, _PLATE_DIMENSION, short(distance, 6))


def _span_dimension(ax: Axes, case: Case, level: float) -> None:
    beam = case.beam
    name = "block" if case.loads.pull else "span"
    text = f"{name} {short(beam.span, 6)}"
    if beam.damage:
        text += f", damage {short(beam.damage)}"
    if beam.bearings:
        text += f", on bearings of {beam.bearings.length:g}, overhangs {beam.overhang:g}"
    _dimension(ax, 0, 1, level, text)


def _key_entries(case: Case) -> list[Artist]:
    """Name the section's materials if they are several, and the bars, gaps, notches, anchors and wraps."""
    entries: list[Artist] = []
    materials = list(_materials(case).items())
    if len(materials) > 1:
        for material, colour in materials[: len(_MATERIAL_COLOURS)]:
            entries.append(Patch(facecolor=colour, label=f"E = {short(material.constants().E1 / 1000)} GPa", **EDGE))
    bars = case.beam.bars
    if bars:
        levels = ", ".join(f"{short(bar.area)} mm² at {short(bar.height)}" for bar in bars)
        label = f"bars: {levels}" if len(bars) < 3 else f"bars at {len(bars)} heights"
        entries.append(Line2D([], [], color=_BAR_COLOUR, linewidth=1.3, label=label))
    gaps = sorted(case.adhesive.gaps, key=lambda gap: gap.start)
    if gaps and not case.is_control:
        places = ", ".join(f"{short(gap.start, 6)} to {short(gap.end, 6)}" for gap in gaps)
        label = f"no adhesive: {places}" if len(gaps) < 3 else f"{len(gaps)} gaps"
        entries.append(Line2D([], [], marker="^", label=label, **_GAP))
    return entries + repair_entries(case, dimensions=True)


def _key(ax: Axes, case: Case, top: float) -> float:
    """Draw the key under the height `top`, and return the height that it takes."""
    entries = _key_entries(case)
    if not entries:
        return 0.0
    letters = np.array([_SAMPLE_LETTERS + len(str(entry.get_label())) for entry in entries])
    columns = min(3, len(entries))
    while columns > 1 and sum(column.max() for column in np.array_split(letters, columns)) > _KEY_LETTERS:
        columns -= 1
    place: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, top), "bbox_transform": ax.transData}
    ax.legend(handles=entries, ncols=columns, fontsize=TEXT["fontsize"], frameon=False, borderaxespad=0, **place)
    return 0.01 + 0.03 * math.ceil(len(entries) / columns)


@explained
def sketch(case: Case, ax: Axes | None = None) -> Axes:
    """Draw the side view of a case with its loads, and return the axes. Dimensions are in mm.

    Args:
        case: The beam or the pull test.
        ax: The axes to draw on; by default new ones.
    """
    if case.is_control:
        case = case.without_plate()
    ax, span, pull = style.axes_or_new(ax), case.beam.span, case.loads.pull
    depth = float(np.clip(case.beam.section.depth / span, 0.05, 0.25 if pull else 0.14))
    overhang = float(np.clip(case.beam.overhang / span, 0.008, 0.1)) if case.beam.bearings else 0.0
    start, end = case.plate_start / span, 1 - case.plate.end_distances[1] / span
    _beam(ax, case, depth, overhang)
    if pull:
        tip = end + float(np.clip(pull.free_length / span, 0.03, 0.25))
        draw_pull(ax, case, pull, depth, (tip, _level(case, depth, (1 + _OUTER_FACE) / 2)))
        left_margin, right_margin = 0.07, max(0.07, tip - 0.8)
    else:
        tip = end
        draw_supports(ax, case, depth)
        left_margin = right_margin = max(0.03, overhang + 0.01)
    if case.is_control:
        lowest = _PLATE_DIMENSION
    else:
        lowest = _SPAN_DIMENSION
        _plate(ax, case, depth, start, end, tip)
        _gaps(ax, case, depth)
        _plate_dimensions(ax, case, start, end)
    _repairs(ax, case, depth)
    _span_dimension(ax, case, lowest)
    top = max(draw_loads(ax, case, depth), depth + 0.05)
    bottom = lowest - 0.049 - _key(ax, case, lowest - 0.044)
    ax.set(xlim=(-left_margin, 1 + right_margin), ylim=(bottom, top), aspect="equal")
    ax.set_axis_off()
    return ax


def _bands(ax: Axes, case: Case, unit: float) -> None:
    """Draw the section with one outline, and with lines inside it only where the material changes."""
    bands, colours = case.beam.section.bands, band_colours(case)
    for k, band in enumerate(bands):
        half, low, high = (band.width + band.gap) / unit / 2, band.bottom / unit, band.top / unit
        ax.fill([-half, half, half, -half], [low, low, high, high], color=colours[k], linewidth=0.3)
        if k and colours[k] != colours[k - 1]:
            shared = min(band.width, bands[k - 1].width) / unit / 2
            ax.hlines(low, -shared, shared, color=style.GREY, linewidth=0.5)
    for band in bands:
        if band.gap:
            corner, height = (-band.gap / unit / 2, band.bottom / unit), (band.top - band.bottom) / unit
            ax.add_patch(Rectangle(corner, band.gap / unit, height, facecolor="white", **EDGE))
    right = np.array([((band.width + band.gap) / 2, y) for band in bands for y in (band.bottom, band.top)]) / unit
    left = right[::-1] * [-1, 1]
    ax.fill(*np.concatenate([right, left]).T, fill=False, **EDGE)
    for bar in case.beam.bars:
        band = next(band for band in bands if bar.height <= band.top)
        aside = band.gap / 2 + band.width / 4 if band.gap else 0.3 * band.width
        ax.plot([-aside / unit, aside / unit], [bar.height / unit] * 2, "o", color=_BAR_COLOUR, markersize=3)


def _plate_section(ax: Axes, case: Case, unit: float) -> float:
    """Draw the adhesive and the plate across the section, and return their thickness as drawn."""
    if case.is_control:
        return 0.0
    width, face, reached = case.plate.width / unit, case.upright(0.0) / unit, 0.0
    for part, thickness in (("adhesive", 0.035), ("plate", 0.055)):
        corner = -width / 2, face - case.side * reached
        ax.add_patch(Rectangle(corner, width, -case.side * thickness, facecolor=PART_COLOURS[part], **EDGE))
        reached += thickness
    return reached


def _section_words(case: Case) -> str:
    sizes = case.beam.section
    walls = [f"{key.removesuffix('_thickness')} {value:g}" for key, value in sizes if key.endswith("_thickness")]
    lines = [", ".join(walls)] if walls else []
    if case.is_control:
        lines.append("no plate")
    else:
        lines += [f"adhesive {case.adhesive.thickness:g}", f"plate {case.plate.width:g} × {case.plate.thickness:g}"]
    return "\n".join(lines)


@explained
def section(case: Case, ax: Axes | None = None) -> Axes:
    """Draw the cross-section of a case, and return the axes. Dimensions are in mm.

    Two dots stand for all the bars at a height.

    Args:
        case: The beam or the pull test.
        ax: The axes to draw on; by default new ones.
    """
    if case.is_control:
        case = case.without_plate()
    ax, shape = style.axes_or_new(ax), case.beam.section
    unit = max(shape.depth, 1.2 * shape.width)
    half, depth = shape.width / unit / 2, shape.depth / unit
    _bands(ax, case, unit)
    layers = _plate_section(ax, case, unit)
    draw_wrap_section(ax, case, unit, layers)
    top = depth + layers if case.plate.face == "top" else depth
    ax.plot([-half, half], [top + 0.07] * 2, color=style.GREY, linewidth=0.7, marker="|", markersize=7)
    ax.text(0, top + 0.12, f"{shape.width:g}", **TEXT)
    ax.plot([half + 0.09] * 2, [0, depth], color=style.GREY, linewidth=0.7, marker="_", markersize=7)
    ax.text(half + 0.19, depth / 2, f"{shape.depth:g}", rotation=90, va="center", **TEXT)
    ax.text(0, top - depth - 0.16, _section_words(case), va="top", **TEXT)
    ax.set(xlim=(-0.75, 0.75), ylim=(top - depth - 0.62, top + 0.26), aspect="equal")
    ax.set_axis_off()
    return ax
