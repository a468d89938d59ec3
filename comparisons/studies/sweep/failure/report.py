"""The report of a sweep of the failure load. If the cases were tested, it leads with the verdict on each method."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from matplotlib.figure import Figure

from comparisons.drawing import style
from comparisons.reporting.page import Block, Page, Paragraph, Picture
from comparisons.studies.sweep import axes, report
from comparisons.studies.sweep.results import FinishedSweep, inputs, valid_rows
from comparisons.studies.sweep.wording import MOST_LISTED
from comparisons.variants.wording import name_of

from . import figures, wording
from .verdict import ASSUMPTIONS, FE, Verdict, label_of
from .wording import methods

_MAIN_INPUTS = (
    "plate.thickness",
    "plate.material.E1",
    "plate.material.E",
    "beam.concrete.strength",
    "plate.end_distance",
    "plate.width",
    "beam.span",
    "adhesive.thickness",
    "adhesive.material.E",
)
"""Those that a failure load depends on most, in that order."""
_MOST_INPUTS = 6
_MOST_ASSUMPTIONS = 12
_MARKED = "The marker of each point tells the mode of failure."
_BETWEEN_PANELS = 0.65
"""In inches, for the labels of an x axis."""

Plot = Callable[..., object]
"""It draws on the axes that it is given as `ax=`."""


def _panels(plots: Sequence[Plot], height: float, y_label: str = "", legend_title: str = "") -> Figure:
    """Draw up to three panels in a row, each so many inches high, over one legend."""
    across = 2 if len(plots) in (1, 2, 4) else 3
    down = math.ceil(len(plots) / across)
    figure = Figure((style.WIDTH, 1))
    panels = [figure.add_subplot(down, across, place + 1) for place in range(len(plots))]
    for plot, ax in zip(plots, panels, strict=True):
        plot(ax=ax)
        ax.set_ylabel(y_label or ax.get_ylabel())
    labels = {label for ax in panels for label in ax.get_legend_handles_labels()[1]}
    legend_rows = math.ceil(len(labels) / 3)
    if legend_title:
        legend_rows += 1
    below, above = _BETWEEN_PANELS + 0.21 * legend_rows, 0.2
    total = below + down * height + (down - 1) * _BETWEEN_PANELS + above
    figure.set_figheight(total)
    figure.subplots_adjust(0.085, below / total, 0.975, 1 - above / total, 0.11 * across, _BETWEEN_PANELS / height)
    style.legend_below(figure, panels)
    if legend_title:
        for legend in figure.legends:
            legend.set_title(legend_title)
    return figure


def _one_panel(plot: Plot, legend_title: str = "") -> Figure:
    """Draw one panel, with its legend at the side."""
    figure = Figure((style.WIDTH, 3.9))
    ax = figure.add_axes((0.095, 0.15, 0.52, 0.81))
    plot(ax=ax)
    place = {"loc": "upper left", "bbox_to_anchor": (1.03, 1), "borderaxespad": 0}
    style.legend(ax, [ax], title=legend_title or None, alignment="left", **place)
    return figure


def _main_inputs(sweep: FinishedSweep) -> list[str]:
    varying = [key for key in inputs(sweep) if key != "title" and len({row.get(key) for row in sweep.sample.rows}) > 1]
    ranked = dict.fromkeys([*_MAIN_INPUTS, *varying])
    return [key for key in ranked if key in varying][:_MOST_INPUTS]


def _leading(sweep: FinishedSweep) -> list[str]:
    """Return the methods whose figures stand in the body of the report: FE and the user's, or else the best."""
    own = [method for method in methods(sweep) if method == FE or method in sweep.sample.users]
    if own:
        return own
    if not sweep.verdict:
        return figures.in_front(sweep)
    scores = sweep.verdict.scores
    return sorted(methods(sweep), key=lambda method: scores[method].cov or math.inf)[:1]


def _ratio_pictures(sweep: FinishedSweep, chosen: Sequence[str]) -> Iterator[Picture]:
    keys = _main_inputs(sweep)
    if not keys:
        return
    for method in chosen:
        plots = [partial(figures.sweep_test_ratios, sweep, key=key, method=method) for key in keys]
        figure = _panels(plots, 1.8, "Measured / predicted", f"Predicted by {label_of(method)}")
        caption = f"The measured load over that of {label_of(method)}, against the main inputs. Below 1 is unsafe."
        yield Picture(f"ratios-{methods(sweep).index(method) + 1}", figure, caption)


def _point_pictures(sweep: FinishedSweep, chosen: Sequence[str]) -> Iterator[Picture]:
    """Yield each method's loads against each key, for cases that lie on no curves."""
    keys = _main_inputs(sweep)
    if not keys:
        return
    for method in chosen:
        figure = _panels([partial(figures.sweep_loads, sweep, key=key, method=method) for key in keys], 1.8)
        caption = f"The failure load by {label_of(method)} against each key, while all of them vary. {_MARKED}"
        yield Picture(f"loads-{methods(sweep).index(method) + 1}", figure, caption)


def _curve_pictures(sweep: FinishedSweep) -> Iterator[Picture]:
    key, found = axes.chosen_key(sweep, None), methods(sweep)
    every_case = partial(figures.sweep_loads, sweep)
    if not axes.is_grid_of_two(sweep):
        yield Picture("loads", _one_panel(every_case), f"The failure load against the {name_of(key)}. {_MARKED}")
        return
    if len(found) == 1 or found[0] in (FE, *sweep.sample.users):
        caption = f"The failure load by {label_of(found[0])} against the {name_of(key)}. {_MARKED}"
        yield Picture("loads", _one_panel(every_case), caption)
    if len(found) > 1:
        for count, (label, part) in enumerate(axes.slices(sweep, key, valid_rows(sweep)).items(), 1):
            figure = _one_panel(partial(figures.every_method, sweep, key, part), f"With {label}")
            yield Picture(f"loads-{count}", figure, f"The failure load by each method, with the {label}. {_MARKED}")


def _against_tests(sweep: FinishedSweep, verdict: Verdict) -> Iterator[Block]:
    tables = wording.score_tables(verdict)
    yield from tables[:1]
    plots = [partial(figures.sweep_parity, sweep, method=method) for method in methods(sweep)]
    if plots:
        yield Picture("parity", _panels(plots, 2.2), "The measured failure load against each method's prediction.")
    yield report.warnings(sweep)
    if verdict.by:
        yield from report.section(f"By {wording.heading_of_groups(verdict.by)}", tables[1:])
    yield from report.section("Against the inputs", _ratio_pictures(sweep, _leading(sweep)))
    if verdict.without_load:
        yield from report.section("Tests with no load", [wording.omission_table(verdict)])


def _case_tables(sweep: FinishedSweep) -> Iterator[Block]:
    found = methods(sweep)
    if FE in found:
        yield wording.fe_table(sweep)
    yield from wording.formula_tables(sweep, [method for method in found if method != FE])


def _body(sweep: FinishedSweep) -> Iterator[Block]:
    yield Paragraph(wording.headline(sweep), lead=True)
    if sweep.verdict:
        yield from _against_tests(sweep, sweep.verdict)
    else:
        yield report.warnings(sweep)
    yield from report.of_scatter(sweep)
    if not methods(sweep):
        return
    if axes.has_curves(sweep):
        yield from _curve_pictures(sweep)
    elif not sweep.verdict:
        yield from _point_pictures(sweep, _leading(sweep))
    if sweep.count <= MOST_LISTED:
        yield from report.section("The cases", _case_tables(sweep))


def _appendix(sweep: FinishedSweep) -> Iterator[Block]:
    leading = _leading(sweep)
    others = [method for method in methods(sweep) if method not in leading]
    heading = "The other formulas against the inputs"
    if sweep.verdict:
        yield from report.section(heading, _ratio_pictures(sweep, others))
    elif not axes.has_curves(sweep):
        yield from report.section(heading, _point_pictures(sweep, others))


def _limits(sweep: FinishedSweep) -> list[str]:
    limits = ["A failure load is the total of the scaled loads: udl and points, or the pull. All other loads are held."]
    assumptions = wording.examples(text for row in sweep.sample.rows for text in row.get(ASSUMPTIONS, ()))
    if assumptions:
        limits.append("What FE assumes follows. Where a sentence has numbers, they are those of one case.")
    return limits + assumptions[:_MOST_ASSUMPTIONS]


@style.house_style()
def page(sweep: FinishedSweep) -> Page:
    kind = "Failure loads against tests" if sweep.verdict else "Sweep of the failure load"
    return report.framed(sweep, kind, _body(sweep), _appendix(sweep), _limits(sweep))
