"""Each printed value beside ours, with a verdict that follows from a stated tolerance."""

from dataclasses import dataclass

from bondline.profile import STRESSES

from .catalogue import Entry, Paper, PrintedTable
from .solving import FE, case_of, profile

FORMULA_TOLERANCE, FE_TOLERANCE = 0.005, 0.05
REPRODUCED, CORRECTED, NOT_REPRODUCED, QUOTED = VERDICTS = (
    "reproduced",
    "reproduced with corrected inputs",
    "not reproduced",
    "quoted only",
)


@dataclass(frozen=True)
class Check:
    """`ours` has the `corrections` applied; `uncorrected` is ours from the printed inputs."""

    label: str
    quantity: str
    model: str | None
    printed: float
    printed_text: str
    verdict: str
    ours: float | None = None
    difference: float | None = None
    """Ours over the printed value, less 1."""
    uncorrected: float | None = None
    corrections: tuple[str, ...] = ()


@dataclass(frozen=True)
class CheckedTable:
    title: str
    remark: str
    checks: tuple[Check, ...]
    without: dict[str, float]
    """For each correction, the largest difference among the values that need it, if it alone is left out."""


def _ours(paper: Paper, table: PrintedTable, entry: Entry, model: str, names: list[str]) -> list[float]:
    corrections = [paper.corrections[name] for name in names]
    case = case_of(paper, table.set, entry.set, *(correction.set for correction in corrections))
    at = next((correction.at for correction in corrections if correction.at is not None), entry.at)
    result = profile(case, model)
    if entry.reduction_from:
        return [100 * (1 - result.peak_shear / profile(case, entry.reduction_from).peak_shear)]
    return [result.peak_shear, result.peak_peel] if at is None else [float(result.shear(at)), float(result.peel(at))]


def agrees(ours: float, printed: str, model: str) -> bool:
    """Within the tolerance, or within one unit of the last printed digit."""
    tolerance = FE_TOLERANCE if model == FE else FORMULA_TOLERANCE
    return abs(ours - float(printed)) <= max(tolerance * abs(float(printed)), 10.0 ** -len(printed.partition(".")[2]))


def _verdict(ours: float, printed: str, model: str, is_corrected: bool) -> str:
    if not agrees(ours, printed, model):
        return NOT_REPRODUCED
    return CORRECTED if is_corrected else REPRODUCED


def _checks(paper: Paper, table: PrintedTable, entry: Entry) -> list[Check]:
    quantities = ("reduction (%)",) if entry.reduction_from else STRESSES
    model = entry.model
    if model is None:
        return [
            Check(entry.label, name, None, float(text), text, QUOTED)
            for name, text in zip(quantities, entry.printed, strict=True)
        ]
    uncorrected = _ours(paper, table, entry, model, [])
    # Shear and peel come from one set of inputs, so one of them alone cannot vouch for the printed set.
    as_printed = all(agrees(value, text, model) for value, text in zip(uncorrected, entry.printed, strict=True))
    applied = [] if as_printed else entry.corrections
    values = _ours(paper, table, entry, model, applied)
    checks = []
    for name, text, before, ours in zip(quantities, entry.printed, uncorrected, values, strict=True):
        verdict, difference = _verdict(ours, text, model, bool(applied)), ours / float(text) - 1
        checks.append(
            Check(entry.label, name, model, float(text), text, verdict, ours, difference, before, tuple(applied))
        )
    return checks


def check_table(paper: Paper, table: PrintedTable) -> CheckedTable:
    entries = table.entries + table.grid.entries() if table.grid else table.entries
    checks: list[Check] = []
    without: dict[str, float] = {}
    for entry in entries:
        found = _checks(paper, table, entry)
        checks += found
        is_formulas_peak = entry.model != FE and entry.at is None
        if entry.model and is_formulas_peak and all(check.verdict == CORRECTED for check in found):
            for name in entry.corrections:
                others = [other for other in entry.corrections if other != name]
                values = _ours(paper, table, entry, entry.model, others)
                worst = max(abs(value / check.printed - 1) for value, check in zip(values, found, strict=True))
                without[name] = max(without.get(name, 0.0), worst)
    return CheckedTable(table.title, table.remark, tuple(checks), without)
