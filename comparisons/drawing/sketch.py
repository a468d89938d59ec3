"""A dimensioned sketch of the beam with its loads, and of its section. Thin layers are drawn thicker than they are."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle

from bondline import Case
from bondline.arguments import explained
from bondline.beam.materials import Solid

from . import style
from .loads import EDGE, TEXT, draw_loads, draw_pull, draw_supports
from .style import PART_COLOURS

_LAYER, _BAR = 0.009, "#7a3b12"
_GAP: dict[str, Any] = {"color": "black", "linestyle": "", "markersize": 5, "zorder": 4}
_MATERIAL_COLOURS = (PART_COLOURS["beam"], "#b9c4b0", "#d9c2b6", "#b4b4c8", "#9aa3ab", "#cfe0dd")


def _materials(case: Case) -> dict[Solid, str]:
    """The colour of each of the section's materials."""
    used = dict.fromkeys(band.material or case.beam.material for band in case.beam.section.bands)
    return {material: _MATERIAL_COLOURS[k % len(_MATERIAL_COLOURS)] for k, material in enumerate(used)}


def band_colours(case: Case) -> list[str]:
    """From the soffit up."""
    colours = _materials(case)
    return [colours[band.material or case.beam.material] for band in case.beam.section.bands]


def _dimension(
    ax: Axes, start: float, end: float, level: float, text: str, at: float | None = None, side: str = "center"
) -> None:
    ax.plot([start, end], [level, level], color=style.GREY, linewidth=0.7, marker="|", markersize=7)
    place = ((start + end) / 2 if at is None else at, level)
    ax.annotate(text, place, (0, -5), textcoords="offset points", va="top", **TEXT).set(ha=side)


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
        ax.hlines(scale * bar.height, -overhang, 1 + overhang, color=_BAR, linewidth=1.3)


def _level(case: Case, depth: float, layers: float) -> float:
    """The height of what lies some layers' thicknesses off the bonded face."""
    return depth * (case.plate.face == "top") - case.side * _LAYER * layers


def _plate(ax: Axes, case: Case, depth: float, start: float, end: float, tip: float) -> None:
    """It is bonded up to `end`, and reaches to `tip`. Where it runs into a fixed end, it has no taper and no fillet."""
    plate, real = case.plate, np.array([side in case.plate_ends for side in ("left", "right")])
    taper = real * (min(max(plate.taper.length / case.beam.span, 0.03), (end - start) / 2) if plate.taper else 0.0)
    fillet = real * 0.018 * bool(case.fillet_length)
    left, right = 1 + 1.5 * np.where(real, plate.end_thickness / plate.thickness, 1)
    outlines = {
        "adhesive": ([start - fillet[0], start, end, end + fillet[1]], [0, left, right, 0]),
        "plate": ([start, start, start + taper[0], tip - taper[1], tip, tip], [1, left, 2.5, 2.5, right, 1]),
    }
    for part, (x, layers) in outlines.items():
        ax.fill(x, [_level(case, depth, each) for each in layers], facecolor=PART_COLOURS[part], **EDGE)
    for gap in case.adhesive.gaps:
        middle, half = (
            (gap.start + gap.end) / 2 / case.beam.span,
            max((gap.end - gap.start) / 2 / case.beam.span, 0.003),
        )
        ax.add_patch(
            Rectangle((middle - half, _level(case, depth, 0)), 2 * half, -case.side * _LAYER, color="black", lw=0)
        )
        ax.plot(middle, _level(case, depth, 3.8), marker="^" if case.side > 0 else "v", **_GAP)


def _dimensions(ax: Axes, case: Case, start: float, end: float) -> None:
    plate, beam = case.plate, case.beam
    details = [
        f"{'bonded' if case.loads.pull else 'plate'} {case.plate_length:.6g}" + " on top" * (plate.face == "top")
    ]
    details += [f"tapered to {plate.end_thickness:g} over {plate.taper.length:g}"] if plate.taper else []
    details += [f"then free over {case.loads.pull.free_length:g}"] if case.loads.pull else []
    details += [f"fillet{'s' * (len(case.plate_ends) - 1)} {case.fillet_length:g}"] if case.fillet_length else []
    room = 0.35 if len(details) > 1 else 0.25
    middle = float(np.clip((start + end) / 2, room, 1 - room))
    _dimension(ax, start, end, -0.062, ", ".join(details), at=middle)
    for low, high, distance, side in ((0, start, case.plate_start, "left"), (end, 1, plate.end_distances[1], "right")):
        if distance:
            narrow = high - low < 0.07 or len(details) > 1 or abs((low + high) / 2 - middle) < 0.16
            _dimension(ax, low, high, -0.062, f"{distance:.6g}", *((float(side == "right"), side) if narrow else ()))
    bearings = f", on bearings of {beam.bearings.length:g}, overhangs {beam.overhang:g}" if beam.bearings else ""
    _dimension(ax, 0, 1, -0.116, f"{'block' if case.loads.pull else 'span'} {beam.span:.6g}{bearings}")


def _key(ax: Axes, case: Case) -> float:
    """Name the section's materials, if they are several, its bars and the gaps. Returns the height that this takes."""
    materials, bars = list(_materials(case).items()), case.beam.bars
    entries: list[Patch | Line2D] = [
        Patch(facecolor=colour, label=f"E = {material.constants().E1 / 1000:.4g} GPa", **EDGE)
        for material, colour in (materials[: len(_MATERIAL_COLOURS)] if len(materials) > 1 else [])
    ]
    if bars:
        levels = ", ".join(f"{bar.area:.4g} mm² at {bar.height:.4g}" for bar in bars)
        label = f"bars: {levels}" if len(bars) < 3 else f"bars at {len(bars)} heights"
        entries.append(Line2D([], [], color=_BAR, linewidth=1.3, label=label))
    if gaps := sorted(case.adhesive.gaps, key=lambda gap: gap.start):
        places = ", ".join(f"{gap.start:.6g} to {gap.end:.6g}" for gap in gaps)
        entries.append(
            Line2D([], [], marker="^", label=f"no adhesive: {places}" if len(gaps) < 3 else f"{len(gaps)} gaps", **_GAP)
        )
    if entries:
        place: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.16), "bbox_transform": ax.transData}
        ax.legend(handles=entries, ncols=3, fontsize=TEXT["fontsize"], frameon=False, borderaxespad=0, **place)
    return 0.01 + 0.03 * ((len(entries) + 2) // 3) if entries else 0.0


@explained
def sketch(case: Case, ax: Axes | None = None) -> Axes:
    """Draw the side view of a case with its loads, and return the axes. Dimensions are in mm.

    Args:
        case: The beam or the pull test.
        ax: The axes to draw on; by default new ones.
    """
    ax, span = style.axes_or_new(ax), case.beam.span
    depth = float(np.clip(case.beam.section.depth / span, 0.05, 0.25 if case.loads.pull else 0.14))
    overhang = float(np.clip(case.beam.overhang / span, 0.008, 0.1)) if case.beam.bearings else 0.0
    start, end = case.plate_start / span, 1 - case.plate.end_distances[1] / span
    _beam(ax, case, depth, overhang)
    left = right = max(0.03, overhang + 0.01)
    if pull := case.loads.pull:
        tip = end + float(np.clip(pull.free_length / span, 0.03, 0.25))
        draw_pull(ax, case, pull, depth, (tip, _level(case, depth, 1.75)))
        left, right = 0.07, max(0.07, tip - 0.8)
    else:
        tip = end
        draw_supports(ax, case, depth)
    _plate(ax, case, depth, start, end, tip)
    _dimensions(ax, case, start, end)
    top = max(draw_loads(ax, case, depth), depth + 0.05)
    ax.set(xlim=(-left, 1 + right), ylim=(-0.165 - _key(ax, case), top), aspect="equal")
    ax.set_axis_off()
    return ax


def _bands(ax: Axes, case: Case, unit: float) -> None:
    """One outline, with lines inside it only where the material changes."""
    bands, colours = case.beam.section.bands, band_colours(case)
    for k, band in enumerate(bands):
        half, low, high = (band.width + band.gap) / unit / 2, band.bottom / unit, band.top / unit
        ax.fill([-half, half, half, -half], [low, low, high, high], color=colours[k], linewidth=0.3)
        if k and colours[k] != colours[k - 1]:
            shared = min(band.width, bands[k - 1].width) / unit / 2
            ax.hlines(low, -shared, shared, color=style.GREY, linewidth=0.5)
    for band in (band for band in bands if band.gap):
        corner, height = (-band.gap / unit / 2, band.bottom / unit), (band.top - band.bottom) / unit
        ax.add_patch(Rectangle(corner, band.gap / unit, height, facecolor="white", **EDGE))
    right = np.array([((band.width + band.gap) / 2, y) for band in bands for y in (band.bottom, band.top)]) / unit
    ax.fill(*np.concatenate([right, right[::-1] * [-1, 1]]).T, fill=False, **EDGE)
    for bar in case.beam.bars:
        band = next(band for band in bands if bar.height <= band.top)
        half = (band.gap / 2 + band.width / 4 if band.gap else 0.3 * band.width) / unit
        ax.plot([-half, half], [bar.height / unit] * 2, "o", color=_BAR, markersize=3)


@explained
def section(case: Case, ax: Axes | None = None) -> Axes:
    """Draw the cross-section of a case, and return the axes. Dimensions are in mm.

    Two dots stand for all the bars at a height.

    Args:
        case: The beam or the pull test.
        ax: The axes to draw on; by default new ones.
    """
    ax, shape, plate = style.axes_or_new(ax), case.beam.section, case.plate
    unit = max(shape.depth, 1.2 * shape.width)
    half, depth, on_top = shape.width / unit / 2, shape.depth / unit, plate.face == "top"
    _bands(ax, case, unit)
    for part, near, thickness in (("adhesive", 0, 0.035), ("plate", 0.035, 0.055)):
        corner = (-plate.width / unit / 2, depth + near if on_top else -near - thickness)
        ax.add_patch(Rectangle(corner, plate.width / unit, thickness, facecolor=PART_COLOURS[part], **EDGE))
    top = depth + 0.09 * on_top
    ax.plot([-half, half], [top + 0.07] * 2, color=style.GREY, linewidth=0.7, marker="|", markersize=7)
    ax.text(0, top + 0.12, f"{shape.width:g}", **TEXT)
    ax.plot([half + 0.09] * 2, [0, depth], color=style.GREY, linewidth=0.7, marker="_", markersize=7)
    ax.text(half + 0.19, depth / 2, f"{shape.depth:g}", rotation=90, va="center", **TEXT)
    walls = [f"{key.removesuffix('_thickness')} {value:g}" for key, value in shape if key.endswith("_thickness")]
    lines = [", ".join(walls), f"adhesive {case.adhesive.thickness:g}", f"plate {plate.width:g} × {plate.thickness:g}"]
    ax.text(0, top - depth - 0.16, "\n".join(filter(None, lines)), va="top", **TEXT)
    ax.set(xlim=(-0.75, 0.75), ylim=(top - depth - 0.62, top + 0.26), aspect="equal")
    ax.set_axis_off()
    return ax
