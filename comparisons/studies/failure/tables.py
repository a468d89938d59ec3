"""A failure study in tables. A `brief` table is for the terminal, and has only what bears on this case."""

from collections.abc import Iterator

from analytic.protocol import Capacity
from bondline import Case
from bondline.beam.places import place_caption, place_cells, place_header
from bondline.notes import codes
from comparisons.labels import formula_label
from comparisons.reporting.fibres import fibre_table
from comparisons.text import Cell, Marked, Table, capitalised, kN, kN_per_m, kNm, number, percent, ratio
from comparisons.variants.wording import variant_text
from fem.beam.failure import Event, Failure

from .measured import CurveMatch
from .moments import largest_moment, uniform_load
from .result import FailureOutcome
from .shear import governs
from .wording import MEAN_VALUES, is_reached, place_of, shown_models

_LOAD_HEADER = ("Load kN", "kN/m", "M kN·m")
"""The total, the uniform part and the largest moment. A table drops the columns in which it has no value."""


def _load_cells(case: Case, load: float | None) -> list[Cell]:
    return [kN(load), kN_per_m(uniform_load(case, load)), kNm(largest_moment(case, load))]


def _event_row(fe: Failure, event: Event, brief: bool) -> list[Cell]:
    name: Cell = event.name
    remark: Cell = ""
    if event.beyond_model:
        remark = Marked("beyond the model", "caution")
    elif event.name == fe.mode and event.factor == fe.factor:
        name, remark = Marked(event.name, "strong"), "" if brief else "governs"
    elif not event.factor:
        remark = "held loads"
    return [name, *_load_cells(fe.case, event.factor * fe.case.total_load), *place_cells(fe.case, event.x), remark]


def event_table(result: FailureOutcome, brief: bool = False) -> Table:
    """List what happens on the way to failure. The brief table ends at the verdict."""
    fe, case = result.solution, result.case
    rows = [_event_row(fe, event, brief) for event in fe.events if not (brief and event.beyond_model)]
    caption = place_caption(case)
    if not case.loads.pull:
        caption = f"M is the largest moment in the beam. {caption}"
    if case.is_symmetric:
        caption += " The beam is symmetric, so each event also has its mirror image."
    header = ["Event", *_LOAD_HEADER, *place_header(case), ""]
    return Table(header, rows, caption, "l" + "r" * (len(header) - 2) + "l").without_empty_columns()


def stress_table(result: FailureOutcome) -> Table | None:
    """Give the stress in the outer fibres of a metal or timber beam."""
    return fibre_table(result.case, result.fibre_stresses, "at the failure load", with_fe=True)


def _mark(found: Capacity) -> Cell:
    """Return the mark on a formula's load that cannot be taken as it stands. Its notes say why."""
    if found.load is None:
        return "no load"
    if found.outside:
        return Marked("outside", "caution")
    if not is_reached(found):
        return Marked("not reached", "caution")
    return ""


def model_table(result: FailureOutcome, brief: bool = False) -> Table | None:
    """List FE and the test, and then the formulas."""
    fe, case = result.fe, result.case
    # The formulas for an elastic beam all give the load at which the plate comes off.
    with_modes = fe is None or fe.has_cracks or not fe.debonds
    rows: list[list[Cell]] = []
    if fe:
        method = "FE and shear check" if governs(result.shear, fe) else "FE"
        rows.append([Marked(method, "strong"), *_load_cells(case, fe.load), "", fe.mode if with_modes else "", ""])
    if result.tested_load:
        tested = result.tested_load if case.total_load > 0 else -result.tested_load
        rows.append([Marked("Your test", "strong"), *_load_cells(case, tested), ratio(result.test_ratio, 2), "", ""])
    caption = MEAN_VALUES
    for name in shown_models(result, brief):
        found = result.models[name]
        mode = found.mode if with_modes else ""
        loads = [*_load_cells(case, found.load), ratio(result.ratio(name), 2)]
        rows.append([formula_label(name), *loads, mode, _mark(found)])
        if found.outside and found.load is not None:
            caption = f"{MEAN_VALUES} A formula marked as outside is used beyond what it was made for."
    if not rows:
        return None
    return Table(["Method", *_LOAD_HEADER, "/ FE", "Mode", ""], rows, caption, "lrrrrll").without_empty_columns()


def working_tables(result: FailureOutcome) -> Iterator[Table]:
    """Yield the working of each formula that has one, in the order of a hand calculation."""
    for name, found in result.models.items():
        if found.working:
            rows = [[capitalised(value.name), number(value.number), value.unit] for value in found.working]
            yield Table([formula_label(name), "Value", "Unit"], rows, align="lrl")


def situation_table(result: FailureOutcome) -> Table | None:
    """List the variants of `--vary`, each with the codes of its own warnings."""
    if not result.situations:
        return None
    rows: list[list[Cell]] = []
    for each in result.situations:
        variant = variant_text(each.values, result.typed_units)
        mode = each.mode or Marked("no result", "bad")
        warned = Marked(", ".join(dict.fromkeys(codes(each.warnings))), "caution") if each.warnings else ""
        rows.append([variant, kN(each.load), kNm(each.moment), number(each.factor), mode, warned])
    header = ["Situation", "Load kN", "M kN·m", "Factor", "Mode", "Warnings"]
    return Table(header, rows, "All that follows is for the first row.", "lrrrll").without_empty_columns()


def curve_table(match: CurveMatch) -> Table | None:
    """Set a measured curve beside FE's at a few loads."""
    if not match.points:
        return None
    rows = [
        [kN(point.load), number(point.measured, 3), number(point.fe, 3), ratio(point.measured / point.fe, 2)]
        for point in match.points
        if point.fe
    ]
    caption = (
        f"{match.curve.name}: the {match.word}{place_of(match)} when the load is first reached."
        f" Up to the last of these loads, the curves differ by {percent(match.error)} (root mean square)."
    )
    if match.offset:
        caption += f" A reading of {number(match.offset, 3)} mm is taken as zero."
    if match.quantity == "slip" and not match.fe.case.loads.pull:
        caption += " FE's slip is taken where its debond starts, which may be far from your gauge."
    return Table(["Load kN", f"Your {match.word} mm", "FE", "/ FE"], rows, caption, "rrrr")
