"""A design check in words and tables, the same for the terminal, the notebook and the sheet."""

from collections.abc import Iterable

from analytic.formulas.design import working as w
from analytic.formulas.design.sizing import Sizing
from bondline import tested
from bondline.beam.places import span_origin
from comparisons.text import Cell, Marked, Table, capitalised, listed

from .result import CheckOutcome

TITLES = {
    "bending": "bending",
    "bare_beam": "bending without the plate",
    "shear": "shear",
    "bare_shear": "shear without the wraps",
    "bar_stress": "bars in service",
    "plate_stress": "plate in service",
    "concrete_stress": "concrete in service",
    "cut_off": "cut-off of the plate",
    "end_shear": "shear at the plate's end",
}
_REMEDIES = {
    "bare_beam": "No plate can help the bare beam: lower the load, or strengthen it in another way.",
    "shear": "A plate does not help in shear; U-wraps do (beam.wraps).",
    "cut_off": "The plate must run further towards the support.",
    "end_shear": "The plate's end needs a U-wrap (beam.wraps) or an anchor (plate.anchors).",
}


def _titles(names: Iterable[str]) -> str:
    return listed(TITLES[name] for name in names)


def utilisation(value: float) -> str:
    """Return a utilisation to two decimals. One that fails by a hair never reads as 1.00."""
    return f"{max(value, 1.01) if value > 1 else value:.2f}"


def verdict(result: CheckOutcome) -> str:
    """Return whether the beam passes, and which checks decide that."""
    failed = {name: check for name, check in result.checks.items() if not check.passed}
    if not failed:
        most = result.checks[result.governing].utilisation
        return (
            f"The beam passes {result.code.title} in all that is checked here. The highest utilisation is"
            f" {utilisation(most)}, for {TITLES[result.governing]}."
        )
    which = listed(f"{TITLES[name]} ({utilisation(check.utilisation)})" for name, check in failed.items())
    remedies = [_REMEDIES[name] for name in failed if name in _REMEDIES]
    return " ".join([f"The beam does not pass {result.code.title}. It fails in {which}.", *remedies])


def utilisations(result: CheckOutcome) -> Table:
    """Return the table of all the checks."""
    units = result.system
    rows: list[list[Cell]] = []
    for name, check in result.checks.items():
        used = utilisation(check.utilisation)
        rows.append(
            [
                capitalised(TITLES[name]),
                units.distance(check.at),
                units.text(check.demand, check.dimension),
                units.text(check.capacity, check.dimension),
                Marked(f"{used} ok", "good") if check.passed else Marked(f"{used} FAILS", "bad"),
            ]
        )
    caption = f"Sections are measured from {span_origin(result.case)}."
    if result.case.plate_start:
        caption += f" The plate starts at {units.distance(result.case.plate_start)}."
    return Table(["Check", "At", "Demand", "Capacity", "Utilisation"], rows, caption)


def _width(result: CheckOutcome, found: Sizing) -> str:
    if found.size_for_the_rest is None:
        return f"No width of this plate passes, because of {_titles(found.prevented_by)}."
    width = result.system.text(found.size_for_the_rest, w.LENGTH)
    if found.prevented_by:
        return f"No width passes, because of {_titles(found.prevented_by)}. The other checks need {width}."
    return f"The least width that passes is {width}, with this thickness and length."


def _length(result: CheckOutcome, found: Sizing) -> str:
    if found.size_for_the_rest is None or found.end_distances is None:
        return f"No length of this plate passes, because of {_titles(found.prevented_by)}."
    distance = result.system.distance
    start = found.end_distances[0]
    extent = (
        f"{distance(found.size_for_the_rest)}, from {distance(start)} to {distance(start + found.size_for_the_rest)}"
    )
    if found.prevented_by:
        return f"No length passes, because of {_titles(found.prevented_by)}. The other checks need {extent}."
    return f"The shortest plate of this width that passes is {extent}."


def sizing(result: CheckOutcome) -> str:
    """Return the least plate that passes, or why there is none. A control beam has no such text."""
    width, length = result.least_width, result.shortest_plate
    if not width or not length:
        return ""
    if width.size_for_the_rest == 0:
        if width.prevented_by:
            return f"The beam needs no plate in bending. Without one, it fails only in {_titles(width.prevented_by)}."
        return "The beam passes without a plate."
    return f"{_width(result, width)} {_length(result, length)}"


def margin(result: CheckOutcome) -> str:
    """Return the real margin, or else why it is worth asking for."""
    found = result.fe
    if not found:
        if result.case.is_control:
            return ""
        aci = tested.scatter(tested.COVER_SEPARATION, "aci-440")
        return (
            f"Without its factors, the code's strain limit overrated {aci.unsafe:.0%} of {aci.tests} tested beams whose"
            " cover came off. --fe adds the best estimate of the failure load, which includes that mode."
        )
    units = result.system
    enough = "too little for" if found.is_thin else "enough for"
    return (
        f"With mean strengths, the best estimate is a failure by {found.mode}, at a largest moment of"
        f" {units.text(found.moment, w.MOMENT)}. That is {found.over_factored_load:.2f} times the factored load, and"
        f" {found.over_design_resistance:.2f} times the design resistance. It is {enough} the scatter against tests,"
        f" which asks for {found.needed:.2f} times the factored load. It is no design value."
    )


def summary(result: CheckOutcome) -> list[str | Table]:
    """Return what the terminal shows."""
    limits = (
        "The standard's text was not opened, and some rules are recalled. Fire, fatigue, deflection and the substrate"
        " are not checked; the sheet lists more."
    )
    return [result.case.title, verdict(result), utilisations(result), sizing(result), margin(result), limits]
