"""The report of `bondline accuracy-map`."""

from collections.abc import Iterator, Sequence

import numpy as np

from bondline.profile import STRESSES
from comparisons.drawing import style
from comparisons.drawing.ratios import distributions
from comparisons.reporting.page import Block, Bullets, Heading, Page, Paragraph, Picture
from comparisons.reporting.sections import ELASTIC_LIMITS, versions

from . import wording
from .beams import TOLERANCE, TOLERANCE_3D
from .result import GROUP_NAMES, Cell, Ratios, Result

_EXAMPLES = ("smith-teng-2001", "tounsi-2009")
_MOST_DOTS = 400
_BARS = "Median, quartiles, 5th and 95th percentile; below 1 is an underestimate."


def _bars(result: Result, name: str, ratios: dict[str, Ratios], caption: str) -> Picture:
    return Picture(name, distributions(ratios, result.users), f"{caption} {_BARS}".lstrip())


def _scatter(result: Result, cell: Cell, models: Sequence[str], name: str) -> Picture:
    figure, axes = style.panels(2, legend_rows=1)
    for stress, ax in zip(STRESSES, axes, strict=True):
        effects = [each for model in models if (each := cell.drivers(model, stress))]
        group = max(GROUP_NAMES, key=lambda group: sum(abs(np.log(each[group])) for each in effects))
        for model, marker in zip(models, ".+", strict=False):
            look = style.own_look(result.users.index(model)) if model in result.users else style.model_look(model)
            x, y = np.exp(cell.groups[group][:_MOST_DOTS]), cell.ratios[model][stress][:_MOST_DOTS]
            ax.plot(x, y, marker, markersize=4, color=look["color"], label=model)
        ax.axhline(1, color="black", linewidth=0.9)
        if effects:
            style.logarithmic(style.labelled(ax, GROUP_NAMES[group], f"Peak {stress} / FE"), "x")
        else:
            ax.set_visible(False)
    caption = f"{cell.family.capitalize()} beams, {cell.load}: the ratio against the group that matters most."
    return Picture(name, style.legend_below(figure, axes), caption)


def _users_model(result: Result, model: str) -> Iterator[Block]:
    yield from (Heading(f"Your model: {model}"), wording.ranking_table(result, model))
    yield wording.by_cell_table(result, model)
    if fitted := [cell for cell in result.cells if cell.drivers(model, "shear")]:
        yield Heading(f"What drives the error of {model}", 3)
        yield _scatter(result, fitted[0], [model], f"your-model-{result.users.index(model) + 1}-drivers")
        yield wording.drivers_table(
            {f"{s}, {cell.family}, {cell.load}": cell.drivers(model, s) for s in STRESSES for cell in fitted}
        )
    yield from (Heading(f"The worst beams of {model}", 3), wording.worst_table(result, model))


def _in_3d(result: Result, users: Sequence[str]) -> Iterator[Block]:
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


def _cell(result: Result, cell: Cell) -> Iterator[Block]:
    yield from (Heading(f"{cell.family.capitalize()} beams: {cell.load}"), wording.ratio_table(result, cell))
    yield _bars(result, f"{cell.family}-{cell.load}", {model: cell.ratios[model] for model in result.distinct}, "")
    if cell.load == "load" and cell.drivers(_EXAMPLES[0], "shear"):
        yield wording.drivers_table({f"{m}, {s}": cell.drivers(m, s) for m in _EXAMPLES for s in STRESSES})
        yield _scatter(result, cell, _EXAMPLES, f"{cell.family}-drivers")


@style.house_style()
def page(result: Result) -> Page:
    users = [model for model in result.users if result.worst(model, 1)]
    pooled = {model: result.pooled(model) for model in result.distinct}
    order = sorted(pooled, key=lambda m: np.median(np.nan_to_num(np.abs(pooled[m]["shear"] - 1), nan=np.inf)))
    method = (
        f"{result.beams:,} concrete rectangles and as many steel I-beams (seed {result.seed}), each under four kinds of"
        f" load. FE is in plane stress, to a mesh error of {TOLERANCE:.1%}; its peaks"
        f" {'ship with Bondline' if result.shipped else 'were solved for this map'}. Peaks are compared at the plate"
        " end with FE's larger shear. Tables give the median, with the 5th to 95th percentile."
    )
    blocks: list[Block] = [
        Paragraph(wording.finding(result), lead=True),
        _bars(result, "ranking", {model: pooled[model] for model in order}, "Peaks over FE's, on all cases."),
        *[Bullets(result.warnings, warning=True)] * bool(result.warnings),
        Paragraph(method),
        *(block for model in users for block in _users_model(result, model)),
        *(() if users else (Heading("Ranking"), wording.ranking_table(result))),
        *(_in_3d(result, users) if result.solved_in_3d else ()),
        *(block for cell in result.cells for block in _cell(result, cell)),
        *(Heading("The calibrated model"), wording.calibration_table(result)),
    ]
    appendix = [Heading("Limits of the analysis"), Bullets(ELASTIC_LIMITS), versions()]
    return Page("Where each formula can be trusted", "Accuracy map", blocks, appendix)
