"""The report of `bondline reproduce`."""

import math
import re
from collections.abc import Iterator
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes

from comparisons.drawing import style
from comparisons.drawing.style import X_LABEL
from comparisons.reporting.page import Block, Bullets, Heading, Page, Paragraph, Picture
from comparisons.reporting.sections import versions
from comparisons.text import NOTHING, Cell, Marked, Table, capitalised, listed, number, percent
from comparisons.variants.wording import heading_of

from .checks import CORRECTED, FORMULA_TOLERANCE, NOT_REPRODUCED, QUOTED, REPRODUCED, Check, CheckedTable
from .figures import Curves, Redrawn
from .result import PaperResult, PaperResults
from .wording import author, finding, printed_in, readable, tally

_TONES: dict[str, Literal["good", "caution", "bad"]] = {REPRODUCED: "good", CORRECTED: "caution", NOT_REPRODUCED: "bad"}
_COLOURS = {REPRODUCED: "#117733", CORRECTED: "#b36b00", NOT_REPRODUCED: "#a3261d"}
_AXES = {"plate_force": ("Plate force (kN)", 1e-3), "deflection": ("Deflection, downward (mm)", 1.0)}
_LOGARITHMIC_FROM = 100
"""An axis whose last value is so many times its first is logarithmic."""


def _row(check: Check) -> list[Cell]:
    words = check.verdict
    if check.corrections:
        verdict = REPRODUCED if check.verdict == CORRECTED else check.verdict
        words = f"{verdict} with {', '.join(check.corrections)}"
    return [
        readable(check.label),
        check.quantity,
        check.printed_text,
        number(check.ours, 5),
        NOTHING if check.difference is None else f"{check.difference:+.2%}",
        number(check.uncorrected, 5) if check.corrections else "",
        words if check.verdict == QUOTED else Marked(words, _TONES[check.verdict]),
    ]


def _table(table: CheckedTable) -> Iterator[Block]:
    yield Heading(table.title, 3)
    sentences = [table.remark] if table.remark else []
    if table.without:
        effects = listed(f"{percent(worst)} without {name}" for name, worst in table.without.items())
        sentences.append(f"Of the peaks that need corrections, the largest difference is {effects}.")
    if sentences:
        yield Paragraph(" ".join(sentences))
    header = ["Entry", "", "Printed", "Ours", "Difference", "Ours, inputs as printed", "Verdict, with corrected inputs"]
    yield Table(header, [_row(check) for check in table.checks], align="llrrrrl").without_empty_columns()


def _by_beam(figure: Redrawn) -> list[list[Curves]]:
    """Group the lines that are formulas for one beam. They share their FE curve."""
    beams: dict[bytes, list[Curves]] = {}
    for line in figure.lines:
        beams.setdefault(np.concatenate(list(line.fe.values())).tobytes(), []).append(line)
    return list(beams.values())


def _draw(ax: Axes, figure: Redrawn, quantity: str) -> None:
    """On one beam, each formula has its own look. On several, each beam has a colour, and FE is the solid line."""
    stress = f"peak {quantity}" if figure.key else quantity
    label, scale = _AXES.get(quantity, (f"{capitalised(stress)} (MPa)", 1.0))
    beams = _by_beam(figure)
    fe_look: dict[str, Any]
    looks: list[dict[str, Any]]
    for number_of_beam, lines in enumerate(beams):
        if len(beams) == 1:
            fe_look = style.FE | {"label": "FE"}
            looks = [style.model_look(line.model) | {"label": readable(line.label)} for line in lines]
        else:
            family = style.family_look(number_of_beam)
            fe_look = family | {"linestyle": "-", "linewidth": 1.7, "label": f"FE, {lines[0].label.partition(',')[0]}"}
            looks = [
                family
                | {"linestyle": (0, style.DASHES[k]), "mfc": "white", "label": f"Formula, {readable(line.label)}"}
                for k, line in enumerate(lines)
            ]
        if figure.key:
            fe_look, looks = style.at_points(fe_look), [style.at_points(look) for look in looks]
        ax.plot(lines[0].x, scale * lines[0].fe[quantity], **fe_look)
        for line, look in zip(lines, looks, strict=True):
            ax.plot(line.x, scale * line.formula[quantity], **look)
    style.labelled(ax, heading_of(figure.key) if figure.key else X_LABEL, label)
    x = figure.lines[0].x
    if figure.key and 0 < _LOGARITHMIC_FROM * x[0] < x[-1]:
        style.logarithmic(ax, "x")
    ax.yaxis.set_inverted(quantity == "deflection")


def _picture(paper: str, redrawn: Redrawn) -> Picture:
    """The legend has a column for each beam."""
    quantities, beams = list(redrawn.lines[0].formula), len(_by_beam(redrawn))
    columns = 3 if beams == 1 else beams
    rows = math.ceil((len(redrawn.lines) + beams) / columns)
    figure, axes = style.panels(len(quantities), rows, height=2.3)
    for ax, quantity in zip(axes, quantities, strict=True):
        _draw(ax, redrawn, quantity)
    style.legend(figure, axes, loc="lower center", ncols=columns, borderaxespad=0.1, columnspacing=1)
    caption = f"The paper's {redrawn.name}: {redrawn.title}."
    if redrawn.assumed:
        caption += f" Assumed: {'; '.join(redrawn.assumed)}."
    name = re.sub(r"[., ]+", "-", redrawn.name.lower())
    return Picture(f"{paper}-{name}", figure, caption)


def _paper(paper: PaperResult, pictures: list[Picture]) -> Iterator[Block]:
    yield Heading(paper.title)
    yield Paragraph(paper.citation)
    yield from map(Paragraph, paper.remarks)
    yield Bullets(
        [
            *(f"Assumed: {text}" for text in paper.assumed),
            *(f"Correction {k}: {v}" for k, v in paper.corrections.items()),
        ]
    )
    yield from pictures


def _agreement(result: PaperResults) -> Picture:
    """Every value that was recomputed, at a glance."""
    tables = [(name, table) for name, paper in result.papers.items() for table in paper.tables]
    tables = [(name, table) for name, table in tables if any(check.difference is not None for check in table.checks)]
    figure, (ax,) = style.panels(1, 1, height=0.5 + 0.27 * len(tables))
    box = ax.get_position()
    ax.set_position((0.24, box.y0, box.x1 - 0.24, box.height))
    ax.axvspan(-100 * FORMULA_TOLERANCE, 100 * FORMULA_TOLERANCE, color="#e3f1e8", linewidth=0)
    for (verdict, colour), marker in zip(_COLOURS.items(), "oDx", strict=True):
        found = [
            (100 * check.difference, row + (0.16 if check.quantity == "peel" else -0.16))
            for row, (_, table) in enumerate(tables)
            for check in table.checks
            if check.verdict == verdict and check.difference is not None
        ]
        if found:
            ax.plot(*zip(*found, strict=True), marker, color=colour, markersize=4.5, fillstyle="none", label=verdict)
    style.labelled(ax, "Our value less the printed one (%; the scale is logarithmic beyond 1%)", "")
    ax.set_xscale("symlog", linthresh=1)
    reach = max(110, *map(abs, 1.3 * ax.dataLim.intervalx))
    ticks = [-100, -30, -10, -3, -1, 0, 1, 3, 10, 30, 100]
    ax.set_xticks(ticks, [f"{tick:+}".replace("-", "−") if tick else "0" for tick in ticks])
    ax.set_yticks(range(len(tables)), [f"{author(name)}, {printed_in(table)}" for name, table in tables])
    ax.set(xlim=(-reach, reach), ylim=(len(tables) - 0.4, -0.6))
    ax.minorticks_off()
    caption = "Each printed value against ours, with shear above peel in each row. The band is a formula's tolerance; "
    caption += "an FE value, or one with few digits, has a wider one."
    return Picture("agreement", style.legend_below(figure, [ax]), caption)


@style.house_style()
def page(result: PaperResults) -> Page:
    blocks: list[Block] = [
        Paragraph(finding(result), lead=True),
        _agreement(result),
        tally(result),
        Paragraph(
            "Stresses are in MPa. Figures are redrawn from the stated inputs, not traced: dashed curves are formulas, "
            "and solid ones are converged 2D plane-stress FE at the middle of the adhesive. Inputs that a paper omits "
            "are listed as assumed, and those inferred from its own tables as corrections. Every value follows at the "
            "end."
        ),
    ]
    for name, paper in result.papers.items():
        blocks += _paper(paper, [_picture(name, figure) for figure in paper.figures])
    for paper in result.papers.values():
        blocks.append(Heading(f"Every value: {paper.title}"))
        for table in paper.tables:
            blocks += _table(table)
    return Page("Published results, recomputed", "The papers", [*blocks, Heading("Repeating this run"), versions()])
