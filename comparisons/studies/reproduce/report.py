"""The report of `bondline reproduce`."""

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np
from matplotlib.axes import Axes

from comparisons.drawing import style
from comparisons.drawing.style import X_LABEL
from comparisons.reporting.page import Block, Bullets, Heading, Page, Paragraph, Picture
from comparisons.reporting.sections import versions
from comparisons.text import NOTHING, Cell, Marked, Table, listed, number, percent, unit_of

from .checks import CORRECTED, FORMULA_TOLERANCE, NOT_REPRODUCED, QUOTED, REPRODUCED, Check, CheckedTable
from .figures import Redrawn
from .result import PaperResult, Result
from .wording import author, finding, printed_in, tally

_TONES: dict[str, Literal["good", "caution", "bad"]] = {REPRODUCED: "good", CORRECTED: "caution", NOT_REPRODUCED: "bad"}
_COLOURS = {REPRODUCED: "#117733", CORRECTED: "#b36b00", NOT_REPRODUCED: "#a3261d"}
_AXES = {"plate_force": ("Plate force (kN)", 1e-3), "deflection": ("Deflection, downward (mm)", 1.0)}


def _row(check: Check) -> list[Cell]:
    words = check.verdict
    if check.corrections:
        words = f"{REPRODUCED if check.verdict == CORRECTED else check.verdict} with {', '.join(check.corrections)}"
    return [
        check.label,
        check.quantity,
        check.printed_text,
        number(check.ours, 5),
        NOTHING if check.difference is None else f"{check.difference:+.2%}",
        number(check.uncorrected, 5) if check.corrections else "",
        words if check.verdict == QUOTED else Marked(words, _TONES[check.verdict]),
    ]


def _table(table: CheckedTable) -> Iterator[Block]:
    yield Heading(table.title, 3)
    effects = [f"{percent(worst)} without {name}" for name, worst in table.without.items()]
    sensitivity = f"Of the peaks that need corrections, the largest difference is {listed(effects)}." if effects else ""
    if table.remark or effects:
        yield Paragraph(f"{table.remark} {sensitivity}".strip())
    header = ["Entry", "", "Printed", "Ours", "Difference", "Ours, inputs as printed", "Verdict, with corrected inputs"]
    yield Table(header, [_row(check) for check in table.checks], align="llrrrrl")


def _draw(ax: Axes, figure: Redrawn, quantity: str) -> None:
    label, scale = _AXES.get(quantity, (f"{'Peak ' if figure.key else ''}{quantity} (MPa)", 1.0))
    one_beam = all(np.array_equal(line.fe[quantity], figure.lines[0].fe[quantity]) for line in figure.lines)
    for k, line in enumerate(figure.lines):
        look = style.model_look(line.model) if one_beam else style.look(k)
        ax.plot(line.x, line.formula[quantity] * scale, label=line.label, **look)
        if (
            not any(np.array_equal(line.fe[quantity], other.fe[quantity]) for other in figure.lines[:k])
            and not one_beam
        ):
            beside = {"color": look["color"], "linewidth": 0.8, "marker": style.MARKERS[k], "markersize": 3.5}
            every = 1 if figure.key else 12
            ax.plot(
                line.x,
                line.fe[quantity] * scale,
                label=f"FE, {line.label.partition(',')[0]}",
                markevery=every,
                **beside,
            )
    if one_beam:
        first = figure.lines[0]
        ax.plot(
            first.x, first.fe[quantity] * scale, label="FE", marker="o" if figure.key else "", markersize=4, **style.FE
        )
    unit = unit_of(figure.key or "")
    style.labelled(
        ax, f"{figure.key}{f' ({unit})' * bool(unit)}" if figure.key else X_LABEL, label[0].upper() + label[1:]
    )
    if figure.key and 0 < 100 * figure.lines[0].x[0] < figure.lines[0].x[-1]:
        style.logarithmic(ax, "x")
    ax.yaxis.set_inverted(quantity == "deflection")


def _picture(paper: str, redrawn: Redrawn) -> Picture:
    quantities, count = list(redrawn.lines[0].formula), len(redrawn.lines)
    columns = count if count <= 4 and max(len(line.label) for line in redrawn.lines) < 20 else 3
    figure, axes = style.panels(len(quantities), 2 * math.ceil(count / columns), height=2.3)
    for ax, quantity in zip(axes, quantities, strict=True):
        _draw(ax, redrawn, quantity)
    assumed = f" Assumed: {'; '.join(redrawn.assumed)}." if redrawn.assumed else ""
    name = f"{paper}-{redrawn.name.lower().replace('. ', '-').replace(', ', '-').replace(' ', '-')}"
    return Picture(
        name, style.legend_below(figure, axes, columns), f"The paper's {redrawn.name}: {redrawn.title}.{assumed}"
    )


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


def _agreement(result: Result) -> Picture:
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
def page(result: Result) -> Page:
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
        blocks += [Heading(f"Every value: {paper.title}"), *(b for table in paper.tables for b in _table(table))]
    return Page("Published results, recomputed", "The papers", [*blocks, Heading("Repeating this run"), versions()])
