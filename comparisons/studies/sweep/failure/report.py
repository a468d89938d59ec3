"""The report of a sweep of the failure load. If the cases were tested, it leads with the verdict on each method."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from matplotlib.figure import Figure

from comparisons.drawing import style
from comparisons.reporting.page import Block, Bullets, Heading, Page, Paragraph, Picture
from comparisons.studies.sweep import presenting
from comparisons.studies.sweep.output import kind_of_note
from comparisons.studies.sweep.results import FinishedSweep
from comparisons.text import NOTHING, Table, listed, number
from comparisons.variants.wording import heading_of, name_of, value_text

from . import figures, wording
from .job import ASSUMPTIONS
from .verdict import FE, MEASURED, Verdict, label_of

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
_MOST_INPUTS, _MOST_NOTES = 6, 12


def _panels(plots: Sequence[Callable[..., object]], height: float, y_label: str = "") -> Figure:
    """Up to three panels in a row, over one legend. Each plot takes `ax=`. Lengths are in inches."""
    across = 2 if len(plots) in (1, 2, 4) else 3
    down, figure = math.ceil(len(plots) / across), Figure((style.WIDTH, 1))
    axes = [figure.add_subplot(down, across, place + 1) for place in range(len(plots))]
    for plot, ax in zip(plots, axes, strict=True):
        plot(ax=ax)
        ax.set_ylabel(y_label or ax.get_ylabel())
    labels = {label for ax in axes for label in ax.get_legend_handles_labels()[1]}
    below = 0.65 + 0.21 * math.ceil(len(labels) / 3)
    figure.set_figheight(total := below + down * (height + 0.65) - 0.45)
    figure.subplots_adjust(0.085, below / total, 0.975, 1 - 0.2 / total, 0.11 * across, 0.65 / height)
    return style.legend_below(figure, axes)


def _one_panel(plot: Callable[..., object]) -> Figure:
    """With its legend at the side."""
    figure = Figure((style.WIDTH, 3.9))
    plot(ax=(ax := figure.add_axes((0.095, 0.15, 0.55, 0.81))))
    style.legend(ax, [ax], loc="upper left", bbox_to_anchor=(1.03, 1), borderaxespad=0)
    return figure


def _main_inputs(sweep: FinishedSweep) -> list[str]:
    varying = [key for key in presenting.inputs(sweep) if len({row.get(key) for row in sweep.sample.rows}) > 1]
    return [key for key in dict.fromkeys([*_MAIN_INPUTS, *varying]) if key in varying and key != "title"][:_MOST_INPUTS]


def _ratio_pictures(sweep: FinishedSweep, methods: Sequence[str]) -> Iterator[Picture]:
    for method in methods if (keys := _main_inputs(sweep)) else ():
        figure = _panels(
            [partial(figures.sweep_test_ratios, sweep, key=key, method=method) for key in keys],
            1.8,
            "Measured / predicted",
        )
        caption = f"The measured load over that of {label_of(method)}, against the main inputs. Below 1 is unsafe."
        yield Picture(f"ratios-{figures.methods(sweep).index(method) + 1}", figure, caption)


def _load_pictures(sweep: FinishedSweep) -> Iterator[Picture]:
    methods, marked = figures.methods(sweep), "The marker of each point tells the mode of failure."
    if not presenting.has_curves(sweep):
        for count, method in enumerate(methods if (keys := _main_inputs(sweep)) else (), 1):
            figure = _panels([partial(figures.sweep_loads, sweep, key=key, method=method) for key in keys], 1.8)
            caption = f"The failure load by {label_of(method)} against each key, while all of them vary. {marked}"
            yield Picture(f"loads-{count}", figure, caption)
        return
    key, is_grid = presenting.chosen_key(sweep, None), len(presenting.inputs(sweep)) == 2
    if not is_grid or len(methods) == 1 or methods[0] in (FE, *sweep.sample.users):
        caption = f"The failure load{f' by {label_of(methods[0])}' * is_grid} against the {name_of(key)}. {marked}"
        yield Picture("loads", _one_panel(partial(figures.sweep_loads, sweep)), caption)
    parts = presenting.slices(sweep, key, presenting.valid_rows(sweep)) if is_grid and len(methods) > 1 else {}
    for count, (label, part) in enumerate(parts.items(), 1):
        figure = _one_panel(partial(figures.every_method, sweep, key, part))
        yield Picture(f"loads-{count}", figure, f"The failure load by each method, with the {label}. {marked}")


def _listing(sweep: FinishedSweep) -> Table:
    rows, methods = sweep.sample.rows, figures.methods(sweep)
    keys = presenting.inputs(sweep) if len(presenting.inputs(sweep)) <= 3 else []
    columns = {label: [row[label][:40] for row in rows] for label in sweep.labels[:2]}
    columns |= {heading_of(key): [value_text(key, row.get(key)) for row in rows] for key in keys}
    columns = columns or {"Case": [str(place) for place in range(1, len(rows) + 1)]}
    columns |= {"FE's mode": [row.get(f"{FE}.mode", NOTHING) for row in rows]} if FE in methods else {}
    loads = ({"Measured": MEASURED} if sweep.verdict else {}) | {label_of(each): f"{each}.load" for each in methods}
    align = "l" * len(columns) + "r" * len(loads)
    cells = [
        *columns.values(),
        *([number(load) for load in figures.kilonewtons(rows, name)] for name in loads.values()),
    ]
    caption = f"The failure load of each case in kN, by {listed(map(label_of, methods))}. {wording.MEAN_VALUES}"
    return Table([*columns, *loads], list(zip(*cells, strict=True)), caption, align)


def _section(heading: str, blocks: Iterable[Block]) -> list[Block]:
    """Nothing if there are no blocks."""
    return [Heading(heading), *found] if (found := list(blocks)) else []


def _leading(sweep: FinishedSweep) -> list[str]:
    """The methods whose figures stand in the body of the report: FE and the user's, or else the best."""
    methods, scores = figures.methods(sweep), sweep.verdict.scores if sweep.verdict else {}

    def scatter(method: str) -> float:
        return (scores[method].cov if scores else None) or math.inf

    return [each for each in methods if each in (FE, *sweep.sample.users)] or sorted(methods, key=scatter)[:1]


def _against_tests(sweep: FinishedSweep, verdict: Verdict) -> Iterator[Block]:
    tables, methods = list(wording.score_tables(verdict)), figures.methods(sweep)
    yield Paragraph(f"{wording.finding(sweep)} {wording.MEAN_VALUES}".strip(), lead=True)
    yield from tables[:1]
    if methods:
        figure = _panels([partial(figures.sweep_parity, sweep, method=method) for method in methods], 2.2)
        yield Picture("parity", figure, "The measured failure load against each method's prediction.")
    yield Bullets(sweep.warnings, warning=True)
    yield from _section(f"By {verdict.by}", tables[1:])
    yield from _section("Against the inputs", _ratio_pictures(sweep, _leading(sweep)))
    yield from _section("Tests with no load", [wording.omission_table(verdict)] if verdict.without_load else [])


def _body(sweep: FinishedSweep) -> Iterator[Block]:
    if sweep.verdict:
        yield from _against_tests(sweep, sweep.verdict)
    else:
        sentences = (presenting.solved(sweep), wording.finding(sweep), wording.MEAN_VALUES)
        yield Paragraph(" ".join(filter(None, sentences)), lead=True)
        yield Bullets([*sweep.warnings, *presenting.problems(sweep)], warning=True)
    if not figures.methods(sweep):
        return
    if presenting.has_curves(sweep) or not sweep.verdict:
        yield from _load_pictures(sweep)
    yield from _section("The cases", [_listing(sweep)] if sweep.count <= presenting.MOST_LISTED else [])


def _examples(notes: Iterator[str]) -> list[str]:
    """The first note of each kind."""
    kinds: dict[str, str] = {}
    for note in notes:
        kinds.setdefault(kind_of_note(note), note)
    return list(kinds.values())[:_MOST_NOTES]


def _appendix(sweep: FinishedSweep) -> Iterator[Block]:
    rows, others = sweep.sample.rows, [each for each in figures.methods(sweep) if each not in _leading(sweep)]
    yield from _section(
        "The other formulas against the inputs", _ratio_pictures(sweep, others) if sweep.verdict else ()
    )
    of_models = (
        f"{name}: {note}"
        for name in sweep.models
        for note in _examples(row[f"{name}.notes"] for row in rows if row.get(f"{name}.notes"))[:3]
    )
    if notes := list(of_models):
        yield from (
            Heading("Notes on the formulas"),
            Paragraph("These are examples from single cases."),
            Bullets(notes),
        )


@style.house_style()
def page(sweep: FinishedSweep) -> Page:
    assumptions = _examples(note for row in sweep.sample.rows for note in row.get(ASSUMPTIONS, ()))
    limits = [
        "A failure load is the total of the scaled loads: udl and points, or the pull. All other loads are held.",
        *["What FE assumes follows. Where a sentence has numbers, they are those of one case."] * bool(assumptions),
        *assumptions,
    ]
    kind = "Failure loads against tests" if sweep.verdict else "Sweep of the failure load"
    return presenting.framed(sweep, kind, _body(sweep), _appendix(sweep), limits)
