"""The calculation sheet: the verdict first, and then each check so that a calculator can follow it."""

from collections.abc import Iterable, Iterator
from itertools import groupby, zip_longest

import bondline
from analytic.formulas.design import working as w
from analytic.formulas.design.working import Step
from bondline.beam.statics import Statics
from comparisons.drawing.style import house_style
from comparisons.reporting.page import Block, Bullets, Heading, Page, Paragraph, Picture
from comparisons.reporting.sections import title_of
from comparisons.text import Cell, Marked, Table, capitalised

from . import figures, wording
from .result import CheckOutcome
from .units import Units

_BLANK = "\u00a0"
_RECALLED = "†"
_CAPTIONS = {
    "cut_off": "The plate must run ldf past the point where Mu falls to Mcr. Mu is the largest within ldf of its end."
}
_STYLE = """
main > .table:first-child td { border: 1px solid var(--soft); height: 1.5rem; vertical-align: middle; }
main > .table:first-child th { border: none; }
main > .table:first-child th:nth-child(even) { width: 36%; }
h3 + .table table { table-layout: fixed; }
h3 + .table th:nth-child(1) { width: 17.5%; }
h3 + .table th:nth-child(2) { width: 30%; }
h3 + .table th:nth-child(4) { width: 10.5%; }
h3 + .table .strong { font-weight: 400; }
@page { margin: 11mm 11mm 12mm 14mm; }
@media print {
  body { font-size: 8pt; line-height: 1.25; }
  h2 + p { break-after: auto; }
  p, ul { margin: 0.4rem 0; }
  h2 { margin: 0.7rem 0 0.2rem; font-size: 1rem; }
  h3 { margin: 0.55rem 0 0; font-size: 8pt; }
  h3 + .table { margin: 0.1rem 0; }
  h3 + .table .caption { margin: 0; }
  h3 + .table table, h3 + .table .caption { font-size: 6.5pt; line-height: 1.15; }
  h3 + .table th, h3 + .table td { padding: 0.05rem 0.25rem; }
}
"""
"""It draws the box for the job, lines up the columns of the working, and keeps the sheet to three printed pages."""


def _job_box() -> Table:
    rows = [[role, _BLANK, _BLANK, _BLANK] for role in ("Job", "Author", "Checker")]
    return Table([_BLANK, "Name", "Date", "Signature"], rows, align="llll")


def _loads(statics: Statics, units: Units) -> str:
    parts = [f"{units.text(point.force, w.FORCE)} at {units.distance(point.at)}" for point in statics.points]
    if statics.udl:
        parts.insert(0, units.text(statics.udl, w.LINE_LOAD))
    return "; ".join(parts) or "none"


def _beam(result: CheckOutcome) -> Iterator[str]:
    """Yield a sentence on each input that is no symbol of the calculation."""
    case, units = result.case, result.system
    assert case.design
    support = "A cantilever" if "free" in case.beam.ends else "A simply supported span"
    yield f"{support} of {units.distance(case.beam.span)}."
    if not case.is_control:
        extent = f"{units.distance(case.plate_start)} to {units.distance(case.plate_start + case.plate_length)}"
        anchored = ", with anchors" if case.plate.anchors else ""
        yield f"The plate is on the {case.plate.face} face, from {extent}{anchored}."
    if case.beam.wraps:
        extents = (f"from {units.distance(wrap.start)} to {units.distance(wrap.end)}" for wrap in case.beam.wraps)
        yield f"Wraps run {', and '.join(extents)}."
    yield f"Dead load at bonding: {_loads(case.statics_at_bonding, units)}."
    share = case.design.dead_share
    kind = f"{share:.0%} dead and the rest live" if share else "all live"
    yield f"Later load, {kind}: {_loads(case.statics, units)}. The beam's own weight is not added."


def _rows(steps: Iterable[Step], units: Units) -> Iterator[list[Cell]]:
    """Yield a row for each step. Given values that follow each other share rows, two in each."""
    for is_given, group in groupby(steps, key=lambda step: not step.formula and not step.source):
        if is_given:
            cells = [f"{step.name}: {step.symbol} = {units.text(*step.result)}" for step in group]
            for left, right in zip_longest(cells[::2], cells[1::2], fillvalue=""):
                yield ["Given", left, right, ""]
            continue
        for step in group:
            name = f"{step.name} {_RECALLED}" if step.recalled else step.name
            result = Marked(units.text(*step.result), "strong")
            if step.formula:
                yield [name, f"{step.symbol} = {units.formula(step)}", units.numbers(step), result]
            else:
                yield [name, step.symbol, step.source, result]


def _working(heading: str, steps: Iterable[Step], units: Units, caption: str = "") -> Table:
    return Table([heading, "Formula", "Numbers", "Result"], list(_rows(steps, units)), caption, "lllr")


def _checks(result: CheckOutcome) -> Iterator[Block]:
    """Yield each check. A line that still holds from an earlier one is not repeated."""
    units = result.system
    standing = {step.symbol: step for step in result.basis}
    for number, (name, check) in enumerate(result.checks.items(), 1):
        new = [step for step in check.working[:-1] if standing.get(step.symbol) != step]
        standing.update((step.symbol, step) for step in check.working)
        demand, capacity = (units.text(value, check.dimension) for value in (check.demand, check.capacity))
        sign, outcome = ("≤", "passes") if check.passed else (">", "FAILS")
        yield Heading(f"{number}. {capitalised(wording.TITLES[name])}: {demand} {sign} {capacity}, {outcome}", 3)
        yield _working(f"At {units.distance(check.at)}", [*new, check.working[-1]], units, _CAPTIONS.get(name, ""))


def page(result: CheckOutcome) -> Page:
    """Return the sheet."""
    units = result.system
    with house_style():
        caption = (
            "The sizes of the factored moment and shear force, and the design resistance, at each section checked."
        )
        picture = Picture("demand-and-resistance", figures.diagrams(result), caption)
    findings = [text for text in (wording.sizing(result), wording.margin(result)) if text]
    how_to_read = (
        f"Numbers are put in as {units.consistent_set}. A symbol keeps its last value until a later line gives a new"
        f" one. {_RECALLED} marks a rule that is recalled."
    )
    if result.units == "us":
        how_to_read += (
            " The constants are converted from the rules in SI, so they differ a little from the inch-pound ones."
        )
    blocks: list[Block] = [
        _job_box(),
        Paragraph(wording.verdict(result), lead=True),
        wording.utilisations(result),
        picture,
        *map(Paragraph, findings),
        Bullets(result.warnings, warning=True),
        Heading("What this sheet is"),
        Paragraph(f"{result.code.provenance} Computed by Bondline {bondline.__version__}."),
        Paragraph(f"Not checked: {'; '.join(result.not_checked)}."),
        Paragraph(how_to_read),
        Heading("The beam and its loads"),
        Paragraph(" ".join(_beam(result))),
        Heading("The section and its materials", 3),
        _working("", sorted(result.basis, key=lambda step: bool(step.formula)), units),
        *_checks(result),
    ]
    return Page(title_of(result.case), f"Design check by {result.code.title}", blocks, style=_STYLE)
