"""The report of `bondline accuracy-map`."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from bondline.profile import STRESSES
from comparisons.drawing import style
from comparisons.drawing.ratios import distributions
from comparisons.labels import formula_label
from comparisons.reporting.page import Block, Bullets, Heading, Page, Paragraph, Picture
from comparisons.reporting.sections import ELASTIC_LIMITS, versions

from . import wording
from .beams import TOLERANCE, TOLERANCE_3D
from .result import GROUP_NAMES, GROUP_WORDS, Cell, FinishedMap, Ratios

_EXAMPLES = ("smith-teng-2001", "tounsi-2009")
_MOST_DOTS = 400
_BARS = "The dot is the median, the bar holds half of the cases, and the line 90% of them. Below 1 is an underestimate."
_DOTS: list[dict[str, Any]] = [
    {"marker": "o", "markersize": 2.2},
    {"marker": "^", "markersize": 4, "fillstyle": "none", "mew": 0.5},
]


def _bars(result: FinishedMap, name: str, ratios: dict[str, Ratios], caption: str) -> Picture:
    return Picture(name, distributions(ratios, result.users), f"{caption} {_BARS}")


def _scatter(result: FinishedMap, cell: Cell, models: Sequence[str], name: str) -> Picture:
    figure, axes = style.panels(2, legend_rows=1)
    for stress, ax in zip(STRESSES, axes, strict=True):
        effects = list(filter(None, (cell.drivers(model, stress) for model in models)))
        group = max(GROUP_NAMES, key=lambda group: sum(abs(np.log(each[group])) for each in effects))
        for model, dots in zip(models, _DOTS, strict=False):
            look = style.own_look(result.users.index(model)) if model in result.users else style.model_look(model)
            x, y = np.exp(cell.groups[group][:_MOST_DOTS]), cell.ratios[model][stress][:_MOST_DOTS]
            ax.plot(x, y, linestyle="none", color=look["color"], label=formula_label(model), **dots)
        ax.axhline(1, color="black", linewidth=0.9, label="FE")
        if effects:
            style.labelled(ax, f"{GROUP_WORDS[group]}, {GROUP_NAMES[group]}", f"Peak {stress} / FE")
            style.logarithmic(ax, "x")
        else:
            ax.set_visible(False)
    cases = f"{cell.family} beams; load: {wording.load_label(cell.load)}"
    caption = f"The ratio to FE against the dimensionless group that matters most ({cases})."
    return Picture(name, style.legend_below(figure, axes), caption)


def _users_model(result: FinishedMap, model: str) -> Iterator[Block]:
    yield from (Heading(f"Your model: {model}"), wording.ranking_table(result, model))
    yield wording.by_cell_table(result, model)
    yield from (Heading(f"The worst beams of {model}", 3), wording.worst_table(result, model))
    fitted = [cell for cell in result.cells if cell.drivers(model, "shear")]
    if fitted:
        yield Heading(f"What drives the error of {model}", 3)
        yield _scatter(result, fitted[0], [model], f"your-model-{result.users.index(model) + 1}-drivers")
        drivers = {
            f"{stress}, {cell.family}, {wording.load_label(cell.load)}": cell.drivers(model, stress)
            for stress in STRESSES
            for cell in fitted
        }
        yield wording.drivers_table(drivers)


def _in_3d(result: FinishedMap, users: Sequence[str]) -> Iterator[Block]:
    yield Heading("Against the beam in 3D")
    yield Paragraph(
        f"{result.solved_in_3d} of the cases were also solved in 3D, to a mesh error of {TOLERANCE_3D:.0%}. The"
        " calibrated model follows plane stress, so it is as far from 3D as plane stress is."
    )
    yield wording.solid_table(result)
    ratios = {model: result.pooled(model, three_d=True) for model in result.distinct}
    yield _bars(result, "three-d", ratios, "Each model's peaks over those of FE in 3D.")
    tables = [wording.ranking_table(result, user, three_d=True) for user in ([*users] if users else [None])]
    yield from (table for table in tables if table.rows)


def _family(result: FinishedMap, family: str) -> Iterator[Block]:
    """Every model's ratios under each kind of load; and under mechanical load, what drives them."""
    cells = [cell for cell in result.cells if cell.family == family]
    yield Heading(f"{family.capitalize()} beams, by kind of load")
    yield from (wording.ratio_table(result, cells, stress) for stress in STRESSES)
    loaded = next(cell for cell in cells if cell.load == "load")
    ratios = {model: loaded.ratios[model] for model in result.distinct}
    yield _bars(result, f"{family}-load", ratios, f"{family.capitalize()} beams under mechanical load.")
    if loaded.drivers(_EXAMPLES[0], "shear"):
        drivers = {
            f"{formula_label(model)}, {stress}": loaded.drivers(model, stress)
            for model in _EXAMPLES
            for stress in STRESSES
        }
        yield wording.drivers_table(drivers)
        yield _scatter(result, loaded, _EXAMPLES, f"{family}-drivers")


@style.house_style()
def page(result: FinishedMap) -> Page:
    users = wording.answering_users(result)
    pooled = {model: result.pooled(model) for model in result.distinct}
    order = sorted(pooled, key=lambda m: np.median(np.nan_to_num(np.abs(pooled[m]["shear"] - 1), nan=np.inf)))
    blocks: list[Block] = [
        Paragraph(wording.finding(result), lead=True),
        _bars(
            result, "ranking", {model: pooled[model] for model in order}, "Each model's peaks over FE's, on all cases."
        ),
        Bullets(result.warnings, warning=True),
    ]
    for model in users:
        blocks += _users_model(result, model)
    if not users:
        blocks += [Heading("Ranking"), wording.ranking_table(result)]
    method = (
        f"The sample has {result.beams:,} concrete rectangles and as many steel I-beams (seed {result.seed}). Each is"
        f" solved under four kinds of load, in plane stress, to a mesh error of {TOLERANCE:.1%}. FE's peaks"
        f" {'ship with Bondline' if result.shipped else 'were solved for this map'}. The peaks are compared at the"
        " plate end where FE's shear is larger."
    )
    appendix: list[Block] = [Heading("The method and its limits"), Paragraph(method), Bullets(ELASTIC_LIMITS)]
    appendix.append(versions())
    for family in dict.fromkeys(cell.family for cell in result.cells):
        appendix += _family(result, family)
    if result.solved_in_3d:
        appendix += _in_3d(result, users)
    appendix += [Heading("The calibrated model"), wording.calibration_table(result)]
    return Page("Where each formula can be trusted", "Accuracy map", blocks, appendix)
