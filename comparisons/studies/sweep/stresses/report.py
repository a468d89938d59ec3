"""The report of a sweep of the stresses: curves for one or two varied keys, and the formulas' ratios for more."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from bondline.beam.case import ENDS
from bondline.profile import STRESSES
from comparisons.drawing import style
from comparisons.drawing.ratios import distributions
from comparisons.reporting.page import Block, Bullets, Heading, Page, Paragraph, Picture
from comparisons.reporting.sections import ELASTIC_LIMITS
from comparisons.studies.sweep import presenting
from comparisons.studies.sweep.job import Row
from comparisons.studies.sweep.results import FinishedSweep
from comparisons.text import NOTHING, Table, listed, number, spread
from comparisons.variants.wording import heading_of, name_of, value_text

from . import figures, peaks
from .figures import GAPS, OF_FE, SOLID

_MOST_KEYS = 10
_LARGER_END = "Each is taken at the plate end where it is larger. A negative peel is a compression."
_SAME_END = (
    "Each formula's peak stress over that of {}, at the plate end with FE's larger shear: the median of the cases, with"
    " the 5th to 95th percentile. Below 1 is an underestimate, and below 0 has the other sign."
)


def _shear_and_peel(plot: Callable[..., object], columns: int = 3) -> Figure:
    """`plot(stress, ax=)` for each stress, over one legend."""
    return style.side_by_side([partial(plot, stress) for stress in STRESSES], columns)


def _stress_curves(sweep: FinishedSweep) -> Iterator[Picture]:
    """The stresses near the plate end for each value of one key, as the papers draw them."""
    if not (rows := figures.rows_with_curves(sweep)):
        return
    (first, *others), ends, key = figures.sources_with_curves(sweep), figures.differing_ends(sweep), sweep.keys[0]
    labels = {name: label for name, (label, _) in OF_FE.items()}
    columns = math.ceil(len(rows) / math.ceil(len(rows) / (6 if presenting.are_numbers(key, rows) else 3)))
    for count, second in enumerate(others or [""], 1):
        lines = labels.get(first, first) + f" (solid) and {labels.get(second, second)} (dashed)" * bool(second)
        for end in ends or ["left"]:
            name = "-".join(["stresses", *[str(count)] * (count > 1), *[end] * (len(ends) > 1)])
            figure = _shear_and_peel(partial(figures.sweep_stresses, sweep, end=end, model=second), columns)
            for legend in figure.legends:
                legend.set_title(name_of(key)[0].upper() + name_of(key)[1:])
            is_reversed = end == "right" and not sweep.case.loads.pull
            caption = f"Stresses by {lines}, for each {name_of(key)} in the legend."
            yield Picture(name, figure, caption + " The shear is reversed, as seen from behind." * is_reversed)


def _each_end(sweep: FinishedSweep, rows: Sequence[Row]) -> Iterator[Picture]:
    """Where one curve would hide the other end, or the tension beside a compressive peak."""
    ends = ENDS if peaks.ends_differ(rows) else [rows[0].get("fe.governing_end", "left")]
    is_pressed = any((peaks.peak(rows, f"fe.{end}", "peel") < 0).any() for end in ends)
    if len(ends) > 1 or is_pressed:
        caption = f"FE's peaks at {'each' if len(ends) > 1 else 'the'} plate end."
        caption += " Where the peak peel is a compression, a dashed line gives the largest tension." * is_pressed
        yield Picture("ends", _shear_and_peel(partial(figures.each_end, sweep, ends)), caption)


def _peak_curves(sweep: FinishedSweep, rows: Sequence[Row], looks: figures.Looks) -> Iterator[Picture]:
    key, plot = presenting.chosen_key(sweep, None), partial(figures.sweep_peaks, sweep)
    if len(presenting.inputs(sweep)) == 1:
        yield Picture("peaks", _shear_and_peel(plot), f"Peak stresses against the {name_of(key)}. {_LARGER_END}")
        yield from _each_end(sweep, rows) if "fe" in looks else ()
        return
    if "fe" in looks:
        yield Picture(
            "fe-peaks", _shear_and_peel(plot), f"FE's peak stresses against the {name_of(key)}. {_LARGER_END}"
        )
    parts = presenting.slices(sweep, key, rows) if looks.keys() - {"fe"} else {}
    for count, (label, part) in enumerate(parts.items(), 1):
        figure = _shear_and_peel(partial(figures.every_source, sweep, key, part))
        yield Picture(f"peaks-{count}", figure, f"Peak stresses with the {label}. {_LARGER_END}")


def _scatters(sweep: FinishedSweep, rows: Sequence[Row], formulas: Sequence[str], with_fe: bool) -> Iterator[Picture]:
    """One formula's ratio to FE against each key; or the peaks, where there is only one of the two."""
    plot, subject = figures.sweep_peaks, f"The peaks of {'FE' if with_fe else figures.main_formula(sweep)}"
    if with_fe and formulas:
        plot, subject = figures.sweep_ratios, f"The peaks of {figures.main_formula(sweep)} over FE's"
        ratios = {name: {stress: peaks.ratios(rows, name, stress) for stress in STRESSES} for name in formulas}
        caption = "Each formula's peak over FE's at the same plate end: median, quartiles, 5th and 95th percentile."
        yield Picture("ratios", distributions(ratios, sweep.sample.users), caption)
    for count, key in enumerate(presenting.inputs(sweep)[:_MOST_KEYS], 1):
        figure, axes = style.panels(2, height=2.1)
        for stress, ax in zip(STRESSES, axes, strict=True):
            if legend := plot(sweep, stress, ax, key=key).get_legend():
                legend.remove()
        yield Picture(f"map-{count}", figure, f"{subject} against the {name_of(key)}. The other keys vary too.")


def _ratio_table(rows: Sequence[Row], labels: Mapping[str, str], reference: str, name: str) -> Table:
    cells = [[label, *(spread(peaks.ratios(rows, m, s, reference)) for s in STRESSES)] for m, label in labels.items()]
    return Table([f"Peak / {name}", "Shear", "Peel"], cells, _SAME_END.format(name))


def _listing(sweep: FinishedSweep, rows: Sequence[Row], looks: figures.Looks) -> Table:
    """The signed peaks, case by case: FE's, the user's formulas', and the built-in ones' if only a few were chosen."""
    formulas = [name for name in looks if name not in OF_FE]
    formulas = [name for name in formulas if name in sweep.sample.users or len(formulas) <= 2] or formulas[
        : "fe" not in looks
    ]
    names = {name: short for name, short in (("fe", "FE"), (GAPS, "FE at gaps"), (SOLID, "3D")) if name in looks}
    names |= {name: name for name in formulas}
    values = {
        f"{short} {stress} (MPa)": found
        for source, short in names.items()
        for stress in STRESSES
        if np.isfinite(found := peaks.at_governing_end(rows, source, stress)).any()
    }
    labels, keys = sweep.labels[:1], presenting.inputs(sweep)
    ends = ["End"] * (peaks.ends_differ(rows) or any(row.get("fe.governing_end") == "right" for row in rows))
    cells = [
        [
            *(row[label][:40] for label in labels),
            *(value_text(key, row.get(key)) for key in keys),
            *[row.get("fe.governing_end", NOTHING)] * len(ends),
            *(number(float(each[place])) for each in values.values()),
        ]
        for place, row in enumerate(rows)
    ]
    caption = (
        f"Peak shear and peel stresses in the adhesive against the {listed(map(name_of, keys))}, by"
        f" {listed(names.values())}, at the plate end with the larger shear. Tensile peel is positive."
    )
    return Table([*labels, *map(heading_of, keys), *ends, *values], cells, caption)


def _finding(sweep: FinishedSweep, rows: Sequence[Row], looks: figures.Looks) -> str:
    def span(source: str, stress: str) -> str:
        found = peaks.larger_end(rows, source, stress)
        low, high = (number(float(value), 3) for value in (np.fmin.reduce(found), np.fmax.reduce(found)))
        return low if low == high else f"{low} to {high}"

    def ranges(source: str, place: str) -> str:
        is_pressed = (peaks.larger_end(rows, source, "peel") < 0).any()
        text = f" {place}, FE's peak shear is {span(source, 'shear')} MPa and its peak peel {span(source, 'peel')} MPa"
        return text + " (negative is compression)" * bool(is_pressed) + "."

    def judged(source: str, label: str, reference: str, name: str) -> str:
        found = {stress: spread(peaks.ratios(rows, source, stress, reference)) for stress in STRESSES}
        parts = [f"{ratio} of {name}'s peak {stress}" for stress, ratio in found.items() if ratio != NOTHING]
        return f" {label} gives {listed(parts)}." if parts else ""

    if "fe" not in looks:
        return ""
    if mine := [name for name in sweep.sample.users if name in looks]:
        return judged(mine[0], mine[0], "fe", "FE")
    if SOLID in looks:
        return judged("fe", "Plane stress", SOLID, "3D")
    return ranges("fe", "At the plate end") + (ranges(GAPS, "Beside the gaps") if GAPS in looks else "")


def _results(sweep: FinishedSweep, rows: Sequence[Row], looks: figures.Looks) -> Iterator[Block]:
    formulas = {name: label for name, (label, _) in looks.items() if name not in OF_FE}
    if presenting.has_curves(sweep):
        heading, pictures = "Stresses and peaks", list(_stress_curves(sweep))
        pictures[1:1] = _peak_curves(sweep, rows, looks)
    else:
        heading, pictures = "What drives the result", list(_scatters(sweep, rows, list(formulas), "fe" in looks))
    yield from pictures[:1]
    if "fe" in looks and (formulas or SOLID in looks):
        yield Heading("Against FE")
        if formulas:
            yield _ratio_table(rows, formulas, "fe", "FE")
        if SOLID in looks:
            yield _ratio_table(rows, {"fe": "FE in plane stress", **formulas}, SOLID, "3D FE's mean across the width")
    if pictures[1:]:
        yield Heading(heading)
        yield from pictures[1:]
    if sweep.count <= presenting.MOST_LISTED and len(sweep.keys) <= 4:
        yield from (Heading("The cases"), _listing(sweep, rows, looks))


@style.house_style()
def page(sweep: FinishedSweep) -> Page:
    rows, looks = figures.good_rows(sweep), figures.sources(sweep)
    warnings = [*sweep.warnings, *presenting.problems(sweep)]
    if elsewhere := peaks.largest_lies_elsewhere(rows):
        warnings += [
            f"In {elsewhere:,} of these cases FE's largest stress lies away from the plate ends, as at a damage zone or"
            " a fillet. This page leaves it out; see fe.peak_shear, fe.peak_peel and their positions in results.csv."
        ]
    blocks: list[Block] = [
        Paragraph(presenting.solved(sweep) + _finding(sweep, rows, looks), lead=True),
        Bullets(warnings, warning=True),
        *(_results(sweep, rows, looks) if looks and presenting.inputs(sweep) else ()),
    ]
    return presenting.framed(sweep, "Parameter sweep", blocks, (), ELASTIC_LIMITS)
