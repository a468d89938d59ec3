"""A convergence study in sentences and tables."""

from collections.abc import Iterator
from typing import Literal

from bondline import Case
from bondline.beam.places import millimetres, place_on_span, span_origin
from comparisons.labels import quantity_label
from comparisons.text import NOTHING, Cell, Marked, MPa_root_m, Table, capitalised, listed, number, percent, short

from .quantities import CORNERS, Quantity
from .result import ConvergenceOutcome

_DIGITS = 5
_LEAST_INDEX = 1e-4
"""A grid convergence index below this is finer than the adaptive solution that checks it."""
_TONES: dict[str, Literal["good", "caution", "bad"]] = {
    "converging": "good",
    "oscillating": "caution",
    "diverging": "bad",
    "too coarse": "bad",
}
_CORNER_LABELS = {
    "beam_adhesive": "between beam and adhesive",
    "adhesive_plate": "between adhesive and plate",
    "fillet_plate": "between fillet and plate",
}


def label(case: Case, quantity: Quantity) -> str:
    """Return a quantity in a reader's words. A notch is named by its place on the span."""
    if quantity.kind == "point":
        return f"{quantity.stress} at x = {short(quantity.x, 7)}"
    if quantity.notch is None:
        return quantity_label(quantity.name)
    what = "K" if quantity.kind == "intensity" else quantity.stress
    if len(case.beam.notches) == 1:
        return f"{what} at the notch"
    return f"{what}, notch at {millimetres(case.beam.notches[quantity.notch].at)}"


def shown(quantity: Quantity, value: float | None) -> str:
    """Return a value in the unit that people read."""
    if quantity.kind == "intensity":
        return MPa_root_m(value, _DIGITS)
    return number(value, _DIGITS)


def _verdict(study: ConvergenceOutcome, quantity: Quantity, subject: str) -> str:
    series = study.quantities[quantity.name]
    unit = "MPa·√m" if quantity.kind == "intensity" else "MPa"
    if series.extrapolated is not None:
        index = "" if series.gci is None else f" (GCI {_index(series.gci)})"
        return f"{capitalised(subject)} converges to {shown(quantity, series.extrapolated)} {unit}{index}."
    if series.verdict == "oscillating":
        state = f"{capitalised(subject)} oscillates"
    else:
        state = f"The meshes are too coarse for {subject}"
    finest, adaptive = shown(quantity, series.values[-1]), shown(quantity, study.reference_values[quantity.name])
    return f"{state}: the finest mesh gives {finest} {unit}, and the adaptive solution {adaptive}."


def finding(study: ConvergenceOutcome) -> list[str]:
    """Return the verdicts on the peaks and on K. If a notch governs they are its own, and no corner is named."""
    case, sentences = study.case, []
    for quantity in study.leading:
        if quantity.kind == "intensity":
            assert quantity.notch is not None
            place = place_on_span(case, case.beam.notches[quantity.notch].at)
            subject = f"the stress intensity K of the notch at {place}"
        elif quantity.notch is None:
            subject = f"the peak {quantity.stress}"
        else:
            subject = f"the peak {quantity.stress} beside the notch"
        sentences.append(_verdict(study, quantity, subject))
    corner = study.quantities["corner_peel"]
    if study.notch is None and corner.verdict == "diverging":
        values = listed(number(value, 3) for value in corner.values)
        sentences.append(f"The peel at the beam's corner has no limit: {values} MPa describe only the meshes.")
    return sentences


def _on_units_and_places(study: ConvergenceOutcome) -> Iterator[str]:
    case = study.case
    yield "Stresses are in MPa, and deflections in mm."
    if case.beam.notches:
        yield "The stress intensity K is in MPa·√m."
    if len(case.beam.notches) > 1:
        yield f"A notch's place runs from {span_origin(case)}."
    if any(quantity.kind == "point" for quantity in study.followed):
        yield f"x runs from the plate's left end, which is {millimetres(case.plate_start)} mm from {span_origin(case)}."


def _index(gci: float | None) -> str:
    if gci is not None and gci < _LEAST_INDEX:
        return f"<{percent(_LEAST_INDEX, 1)}"
    return percent(gci)


def verdict_table(study: ConvergenceOutcome) -> Table:
    rows: list[list[Cell]] = []
    for quantity in study.distinct:
        series = study.quantities[quantity.name]
        rows.append(
            [
                label(study.case, quantity),
                Marked(series.verdict, _TONES[series.verdict]),
                shown(quantity, series.values[-1]),
                number(series.order, 2),
                shown(quantity, series.extrapolated),
                _index(series.gci),
                shown(quantity, study.reference_values.get(quantity.name)),
            ]
        )
    caption = " ".join([*_on_units_and_places(study), "GCI is the grid convergence index of the finest value."])
    header = ["Quantity", "Verdict", "Finest", "Order", "Limit", "GCI", "Adaptive"]
    return Table(header, rows, caption, "llrrrrr").without_empty_columns()


def _values(study: ConvergenceOutcome, quantity: Quantity) -> list[str]:
    """Return a quantity on each level, and then in the adaptive solution."""
    values = (*study.quantities[quantity.name].values, study.reference_values.get(quantity.name))
    return [shown(quantity, value) for value in values]


def value_table(study: ConvergenceOutcome) -> Table:
    """Return every quantity on every level."""
    rows = [[label(study.case, quantity), *_values(study, quantity)] for quantity in study.distinct]
    header = ["Quantity", *(level.label for level in study.levels), "adaptive"]
    return Table(header, rows, " ".join(_on_units_and_places(study)))


def level_table(study: ConvergenceOutcome) -> Table:
    """Return the size and the error of each mesh, with the quantities that lead."""
    columns = {}
    for quantity in study.leading:
        title = "K MPa·√m" if quantity.kind == "intensity" else f"Peak {quantity.stress}"
        columns[title] = _values(study, quantity)
    if not study.case.beam.notches:
        (corner,) = (quantity for quantity in study.followed if quantity.name == "corner_peel")
        columns["Corner peel"] = _values(study, corner)
    solutions = [*((level.label, level.solution) for level in study.levels), ("adaptive", study.reference)]
    rows = [
        [name, f"{solution.dofs:,}", *(values[k] for values in columns.values()), percent(solution.estimated_error)]
        for k, (name, solution) in enumerate(solutions)
    ]
    caption = "Stresses are in MPa. The mesh error is the largest along mid-adhesive, relative to the peaks."
    if study.case.beam.notches:
        caption += " It is that of K if that is larger."
    return Table(["Mesh", "Unknowns", *columns, "Mesh error"], rows, caption)


def corner_table(study: ConvergenceOutcome) -> Table:
    growths = {path: study.quantities[name].growth for name, path in CORNERS.items()}
    rows = []
    for path, exponent in study.singular_exponents.items():
        in_theory = "not singular" if exponent is None else f"{exponent:.4f}"
        on_meshes = NOTHING if growths.get(path) is None else f"{growths[path]:.3f}"
        rows.append([_CORNER_LABELS[path], in_theory, on_meshes])
    caption = "At a distance r from a singular corner, the stress grows as r^-s."
    return Table(["Corner at the plate's end", "Exponent s", "Growth on the meshes"], rows, caption)


def summary(study: ConvergenceOutcome) -> list[str | Table]:
    """Return what the terminal prints."""
    parts: list[str | Table] = [study.case.title, " ".join(finding(study)), level_table(study), verdict_table(study)]
    if study.notch is None:
        parts.append(corner_table(study))
    return parts
