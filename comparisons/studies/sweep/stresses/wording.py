"""A sweep of the stresses in words and tables, the same for the terminal, the notebook and the report."""

from collections.abc import Mapping, Sequence

import numpy as np

from bondline.curve import Array
from bondline.profile import STRESSES, Stress
from comparisons.studies.sweep import wording as shared
from comparisons.studies.sweep.results import FinishedSweep, inputs
from comparisons.studies.sweep.rows import Row, column
from comparisons.text import NOTHING, MPa_root_m, Table, listed, number, spread
from comparisons.variants.wording import name_of

from . import peaks
from .peaks import FE, GAPS, NOTCH, NOTCHES, SOLID, good_rows, has_results, source_label

_MOST_FORMULAS_LISTED = 2
_MEDIAN = (
    "the median of the cases, with the 5th to 95th percentile. Below 1 is an underestimate, and below 0 has the other"
    " sign."
)


def _ranges(rows: Sequence[Row], source: str, opening: str) -> str:
    shear, peel = (peaks.larger_end(rows, source, stress) for stress in STRESSES)
    text = f"{opening} peak shear is {shared.span_text(shear)} MPa"
    if np.isfinite(peel).any():
        text += f" and its peak peel {shared.span_text(peel)} MPa"
    if (peel < 0).any():
        text += " (negative is compression)"
    return f"{text}."


def _judged(label: str, ratios: Mapping[Stress, Array], reference: str, where: str = "") -> str | None:
    known = {stress: values for stress, values in ratios.items() if np.isfinite(values).any()}
    if not known:
        return None
    parts = listed(f"{spread(values)} of {reference}'s peak {stress}" for stress, values in known.items())
    return f"{label} gives {parts}{where}."


def _intensities(rows: Sequence[Row]) -> str | None:
    plated, bare = (column(rows, f"{NOTCHES}.{name}") / peaks.ROOT_METRE for name in ("stress_intensity", "unplated"))
    if not np.isfinite(plated).any():
        return None
    return f"K is {shared.span_text(plated)} MPa·√m, and {shared.span_text(bare)} without the plate."


def _users_with_results(sweep: FinishedSweep) -> list[str]:
    return [name for name in peaks.formulas(sweep) if name in sweep.sample.users]


def _at_the_notch(sweep: FinishedSweep) -> str:
    rows, of_user = good_rows(sweep), None
    for name in _users_with_results(sweep)[:1]:
        ratios = {stress: peaks.ratios_at_notch(rows, name, stress) for stress in STRESSES}
        of_user = _judged(name, ratios, "FE", " there")
    return shared.sentences(_ranges(rows, NOTCHES, "Beside the notch, FE's"), of_user)


def _at_the_ends(sweep: FinishedSweep) -> str | None:
    rows, users = good_rows(sweep), _users_with_results(sweep)
    if not has_results(rows, FE):
        formula = peaks.main_formula(sweep)
        return _ranges(rows, formula, f"By {source_label(formula)}, the") if formula else None
    if users:
        return _judged(users[0], {stress: peaks.ratios(rows, users[0], stress) for stress in STRESSES}, "FE")
    if has_results(rows, SOLID):
        return _judged("Plane stress", {stress: peaks.ratios(rows, FE, stress, SOLID) for stress in STRESSES}, "3D")
    beside_gaps = _ranges(rows, GAPS, "Beside the gaps, FE's") if has_results(rows, GAPS) else None
    return shared.sentences(_ranges(rows, FE, "At the plate end, FE's"), beside_gaps)


def headline(sweep: FinishedSweep) -> str:
    if sweep.scatter:
        return shared.scatter_finding(sweep.scatter)
    rows = good_rows(sweep)
    finding = _at_the_notch(sweep) if peaks.governing_place(rows) == NOTCH else _at_the_ends(sweep)
    return shared.sentences(shared.extent(sweep), finding, _intensities(rows))


def ratio_table(rows: Sequence[Row], labels: Mapping[str, str], reference: str, name: str) -> Table:
    """Return the peaks of the sources with these labels over those of the reference, which has this name."""
    cells = [
        [label, *(spread(peaks.ratios(rows, source, stress, reference)) for stress in STRESSES)]
        for source, label in labels.items()
    ]
    caption = f"Each formula's peak stress over that of {name}, at the plate end with FE's larger shear: {_MEDIAN}"
    return Table([f"Peak / {name}", "Shear", "Peel"], cells, caption)


def notch_ratio_table(sweep: FinishedSweep) -> Table:
    rows = good_rows(sweep)
    cells = [
        [name, *(spread(peaks.ratios_at_notch(rows, name, stress)) for stress in STRESSES)]
        for name in _users_with_results(sweep)
    ]
    caption = f"Your formula's peak stress over that of FE, beside the notch: {_MEDIAN}"
    return Table(["Peak / FE", "Shear", "Peel"], cells, caption)


def _numbers(values: Array) -> list[str]:
    """A stress of 1e-15 MPa is round-off, and is written as 0."""
    return [number(round(float(value), 9)) for value in values]


def _listed_sources(sweep: FinishedSweep, with_built_in: bool) -> dict[str, str]:
    """Return FE's and the user's sources with their labels, and the built-in formulas if only a few were chosen."""
    rows, formulas = good_rows(sweep), peaks.formulas(sweep)
    of_fe = {FE: "FE", GAPS: "FE at gaps", SOLID: "3D"}
    sources = {source: label for source, label in of_fe.items() if has_results(rows, source)}
    for name in formulas:
        if name in sweep.sample.users or (with_built_in and len(formulas) <= _MOST_FORMULAS_LISTED):
            sources[name] = source_label(name)
    return sources or {name: source_label(name) for name in list(formulas)[:1]}


def end_table(sweep: FinishedSweep, with_built_in: bool = True) -> Table:
    """Return the signed peaks at the plate's end, case by case."""
    rows, sources = good_rows(sweep), _listed_sources(sweep, with_built_in)
    words = shared.naming_columns(sweep, rows)
    if peaks.ends_differ(rows) or any(row.get("fe.governing_end") == "right" for row in rows):
        words["End"] = [row.get("fe.governing_end", NOTHING) for row in rows]
    numbers = {
        f"{label} {stress} (MPa)": _numbers(peaks.at_governing_end(rows, source, stress))
        for source, label in sources.items()
        for stress in STRESSES
    }
    caption = "Peak shear and peel stresses in the adhesive"
    if inputs(sweep):
        caption += f" against the {listed(map(name_of, inputs(sweep)))}"
    caption += f", by {listed(sources.values())}, at the plate end with the larger shear. Tensile peel is positive."
    return shared.table_of(words, numbers, caption)


def notch_table(sweep: FinishedSweep) -> Table:
    """Return K and the peaks beside the notch, case by case."""
    rows = good_rows(sweep)
    numbers = {
        "K (MPa·√m)": [MPa_root_m(row.get(f"{NOTCHES}.stress_intensity")) for row in rows],
        "K without the plate": [MPa_root_m(row.get(f"{NOTCHES}.unplated")) for row in rows],
    }
    for source in (FE, *_users_with_results(sweep)):
        for stress in STRESSES:
            values = peaks.peak(rows, peaks.at_notch(source), stress)
            numbers[f"{source_label(source)} {stress} (MPa)"] = _numbers(values)
    caption = (
        "The stress intensity K by FE, and the peak stresses in the adhesive beside the notch. Of several notches, each"
        " number is the largest. The shear is a magnitude, and tensile peel is positive."
    )
    return shared.table_of(shared.naming_columns(sweep, rows), numbers, caption)


def has_notches(sweep: FinishedSweep) -> bool:
    return any(f"{NOTCHES}.stress_intensity" in row for row in good_rows(sweep))


def short_tables(sweep: FinishedSweep) -> list[Table]:
    rows = good_rows(sweep)
    if not shared.is_short(sweep):
        return shared.overview(sweep)
    tables = [notch_table(sweep)] if has_notches(sweep) else []
    if peaks.governing_place(rows) != NOTCH and _listed_sources(sweep, with_built_in=False):
        tables.append(end_table(sweep, with_built_in=False))
    return tables
