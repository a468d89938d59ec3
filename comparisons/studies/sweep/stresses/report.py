"""The report of a sweep of the stresses: curves for one or two varied keys, and the formulas' ratios for more."""

import math
from collections.abc import Callable, Iterator
from functools import partial

from matplotlib.figure import Figure

from bondline.beam.case import ENDS
from bondline.profile import STRESSES
from comparisons.drawing import style
from comparisons.drawing.ratios import distributions
from comparisons.reporting.page import Block, Page, Paragraph, Picture
from comparisons.reporting.sections import ELASTIC_LIMITS
from comparisons.studies.sweep import axes, report
from comparisons.studies.sweep.results import FinishedSweep, inputs
from comparisons.studies.sweep.wording import MOST_LISTED
from comparisons.text import counted
from comparisons.variants.wording import name_of, title_of

from . import curve_figures, figures, peaks, wording
from .peaks import END, FE, NOTCH, NOTCHES, SOLID, good_rows, has_results, source_label

_MOST_KEYS_DRAWN = 10
_LINE_OF_TEXT = 0.2
"""In inches."""
_WHERE = {
    END: "Each is taken at the plate end where it is larger. A negative peel is a compression.",
    NOTCH: "Each is the largest beside a notch. The shear is a magnitude, and a negative peel is a compression.",
}


def _shear_and_peel(plot: Callable[..., object], columns: int = 3, title: str = "", height: float = 2.7) -> Figure:
    """Call `plot(stress, ax=)` for each stress, over one legend with this title."""
    figure = style.side_by_side([partial(plot, stress) for stress in STRESSES], columns, height)
    if title and figure.legends:
        figure.legends[0].set_title(title)
        before = figure.get_figheight()
        after = before + _LINE_OF_TEXT
        figure.set_figheight(after)
        for ax in figure.axes:
            left, bottom, width, share = ax.get_position().bounds
            ax.set_position((left, (bottom * before + _LINE_OF_TEXT) / after, width, share * before / after))
    return figure


def _stress_pictures(sweep: FinishedSweep, place: str) -> Iterator[Picture]:
    """Yield the stresses along the bond for each value of one key, as the papers draw them."""
    rows = curve_figures.rows_with_curves(sweep)
    if not rows:
        return
    key = sweep.keys[0]
    first, *others = curve_figures.sources_with_curves(sweep)
    if place == NOTCH:
        others, ends = [name for name in others if name in sweep.sample.users], [NOTCH]
    else:
        ends = curve_figures.differing_ends(sweep) or ["left"]
    widest = 6 if axes.are_numbers(key, rows) else 3
    columns = math.ceil(len(rows) / math.ceil(len(rows) / widest))

    for count, second in enumerate(others or [None], 1):
        lines = source_label(first)
        if second:
            lines += f" (solid) and {source_label(second)} (dashed)"
        for end in ends:
            name = "stresses"
            if count > 1:
                name += f"-{count}"
            if len(ends) > 1 or end == NOTCH:
                name += f"-{end}"
            caption = f"Stresses by {lines}, for each {name_of(key)} in the legend."
            if end == "right" and not sweep.case.loads.pull:
                caption += " The shear is reversed, as seen from behind."
            plot = partial(curve_figures.sweep_stresses, sweep, end=end, model=second)
            # A second source adds two entries to the legend.
            yield Picture(name, _shear_and_peel(plot, columns + 2 if second else columns, title_of(key)), caption)


def _each_end(sweep: FinishedSweep) -> Iterator[Picture]:
    """Yield a picture where one curve would hide the other end, or the tension beside a compressive peak."""
    rows = good_rows(sweep)
    if peaks.ends_differ(rows):
        ends, caption = list(ENDS), "FE's peaks at each plate end."
    else:
        ends, caption = [rows[0].get("fe.governing_end", "left")], "FE's peaks at the plate end."
    is_pressed = any((peaks.peak(rows, f"fe.{end}", "peel") < 0).any() for end in ends)
    if is_pressed:
        caption += " Where the peak peel is a compression, a dashed line gives the largest tension."
    if len(ends) > 1 or is_pressed:
        yield Picture("ends", _shear_and_peel(partial(figures.each_end, sweep, ends)), caption)


def _peak_pictures(sweep: FinishedSweep, place: str) -> Iterator[Picture]:
    rows, key = good_rows(sweep), axes.chosen_key(sweep, None)
    name = "notch-peaks" if place == NOTCH else "peaks"
    every_case = partial(figures.sweep_peaks, sweep, place=place)
    if not axes.is_grid_of_two(sweep):
        yield Picture(name, _shear_and_peel(every_case), f"Peak stresses against the {name_of(key)}. {_WHERE[place]}")
        if place == END and has_results(rows, FE):
            yield from _each_end(sweep)
        return
    if has_results(rows, FE):
        caption = f"FE's peak stresses against the {name_of(key)}. {_WHERE[place]}"
        yield Picture(f"fe-{name}", _shear_and_peel(every_case, columns=2), caption)
    if figures.looks_at(sweep, place).keys() - {FE, NOTCHES}:
        for count, (label, part) in enumerate(axes.slices(sweep, key, rows).items(), 1):
            figure = _shear_and_peel(partial(figures.every_source, sweep, key, part, place), title=f"With {label}")
            yield Picture(f"{name}-{count}", figure, f"Peak stresses with the {label}. {_WHERE[place]}")


def _dot_pictures(sweep: FinishedSweep, place: str) -> Iterator[Picture]:
    """Yield one formula's ratio to FE against each key. Where there is only one of the two, yield its peaks."""
    rows, formula = good_rows(sweep), peaks.main_formula(sweep)
    with_fe = has_results(rows, FE)
    plot: Callable[..., object] = partial(figures.sweep_peaks, sweep, place=place)
    subject = f"The peaks of {source_label(FE if with_fe or not formula else formula)}"
    # A sample from distributions asks how the stresses scatter, and not how good the formulas are.
    if with_fe and formula and place == END and not sweep.scatter:
        plot, subject = partial(figures.sweep_ratios, sweep), f"The peaks of {source_label(formula)} over FE's"
        formulas = peaks.formulas(sweep)
        ratios = {name: {stress: peaks.ratios(rows, name, stress) for stress in STRESSES} for name in formulas}
        caption = "Each formula's peak over FE's at the same plate end: median, quartiles, 5th and 95th percentile."
        yield Picture("ratios", distributions(ratios, sweep.sample.users), caption)
    name = "notch-map" if place == NOTCH else "map"
    for count, key in enumerate(inputs(sweep)[:_MOST_KEYS_DRAWN], 1):
        figure = _shear_and_peel(partial(plot, key=key), height=2.3)
        yield Picture(f"{name}-{count}", figure, f"{subject} against the {name_of(key)}. The other keys vary too.")


def _pictures_at(sweep: FinishedSweep, place: str) -> list[Picture]:
    """Return the pictures of the plate's ends or of the notch, with the one that tells most in the first place."""
    if not figures.looks_at(sweep, place):
        return []
    if not axes.has_curves(sweep):
        return list(_dot_pictures(sweep, place))
    along_the_bond = list(_stress_pictures(sweep, place))
    return [*along_the_bond[:1], *_peak_pictures(sweep, place), *along_the_bond[1:]]


def _intensity_picture(sweep: FinishedSweep) -> Picture:
    keys = [axes.chosen_key(sweep, None)] if axes.has_curves(sweep) else inputs(sweep)[:2]
    figure = style.side_by_side([partial(figures.sweep_stress_intensity, sweep, key=key) for key in keys])
    if len(keys) == 1:
        left, bottom, width, height = figure.axes[0].get_position().bounds
        figure.axes[0].set_position((left + 0.2 * width, bottom, 0.55 * width, height))
    caption = "The stress intensity at the notch, with and without the plate. It is negative where the notch closes."
    return Picture("stress-intensity", figure, caption)


def _against_fe(sweep: FinishedSweep) -> Iterator[Block]:
    rows, formulas = good_rows(sweep), peaks.formulas(sweep)
    if figures.looks_at(sweep, NOTCH).keys() - {NOTCHES}:
        yield wording.notch_ratio_table(sweep)
    if formulas and has_results(rows, FE):
        yield wording.ratio_table(rows, formulas, FE, "FE")
    if has_results(rows, SOLID):
        yield wording.ratio_table(rows, {FE: "FE in plane stress", **formulas}, SOLID, "3D FE's mean across the width")


def _case_tables(sweep: FinishedSweep) -> Iterator[Block]:
    if wording.has_notches(sweep):
        yield wording.notch_table(sweep)
    yield wording.end_table(sweep)


def _results(sweep: FinishedSweep) -> Iterator[Block]:
    place = peaks.governing_place(good_rows(sweep))
    pictures = _pictures_at(sweep, place)
    if wording.has_notches(sweep):
        pictures.insert(0 if place == NOTCH else len(pictures), _intensity_picture(sweep))
    leading = 0 if sweep.scatter else 1
    yield from pictures[:leading]
    heading = "Stresses and peaks" if axes.has_curves(sweep) else "What drives the result"
    if place == NOTCH:
        yield from report.section("Beside the notch", pictures[leading:])
        yield from report.section("Against FE", _against_fe(sweep))
    else:
        yield from report.section("Against FE", _against_fe(sweep))
        yield from report.section(heading, pictures[leading:])
    if sweep.count <= MOST_LISTED:
        yield from report.section("The cases", _case_tables(sweep))


def _body(sweep: FinishedSweep) -> Iterator[Block]:
    yield Paragraph(wording.headline(sweep), lead=True)
    yield report.warnings(sweep)
    elsewhere = peaks.largest_lies_elsewhere(good_rows(sweep))
    if elsewhere:
        yield Paragraph(
            f"In {counted(elsewhere, 'case')}, FE's largest stress lies away from the plate ends, as at a damage zone"
            " or a fillet. The curves and tables of the plate's end leave it out; see fe.peak_shear, fe.peak_peel and"
            " their positions in results.csv."
        )
    yield from report.of_scatter(sweep)
    if inputs(sweep) and figures.looks_at(sweep, END):
        yield from _results(sweep)


def _appendix(sweep: FinishedSweep) -> list[Block]:
    """Return the pictures of the place that does not govern."""
    if not inputs(sweep):
        return []
    if peaks.governing_place(good_rows(sweep)) == NOTCH:
        return report.section("At the plate's end", _pictures_at(sweep, END))
    return report.section("Beside the notch", _pictures_at(sweep, NOTCH))


@style.house_style()
def page(sweep: FinishedSweep) -> Page:
    return report.framed(sweep, "Parameter sweep", _body(sweep), _appendix(sweep), ELASTIC_LIMITS)
