"""Cases that another version of Bondline solved: which may be kept, and what is said about it."""

import math
from collections import Counter
from collections.abc import Iterator

from analytic.formulas.models import CALIBRATED
from bondline import Case
from comparisons.studies.sweep.job import OK, Row
from fem.beam.notes import model_notes

from .columns import PEAKS

FATE = "fate"
"""The key under which a row records what became of the earlier one."""
KEPT, HEATED, OVER_BEARING, DIFFERENT = "kept", "heated", "over a bearing", "different"
_SOLVED_AGAIN = {
    HEATED: ", whose supports restrained thermal expansion. Its cases with a temperature change were solved again",
    OVER_BEARING: ", which cut off a load at the support line. Its cases with a load over a bearing were solved again",
    DIFFERENT: ". Cases that are now modelled in another way were solved again",
}


def objection(row: Row, case: Case) -> str | None:
    """Why a case is solved again without a look at its numbers; None if it need not be."""
    if row["status"] != OK:
        return ""  # this version may manage it, and no number is lost
    version, span = row.get("bondline", "0.1.0"), case.beam.span
    if version == "0.1.0" and case.loads.temperature_change:
        return HEATED
    was_cut_off = any(load.extent(span) != load.extent(span, case.beam.overhang) for load in case.loads.points)
    return OVER_BEARING if version == "0.2.0" and was_cut_off else None


def _formulas(row: Row) -> list[str]:
    return [name for name in row if name.endswith(PEAKS) and not name.startswith(("fe.", "fe3d.", CALIBRATED))]


def still_holds(old: Row, new: Row) -> bool:
    """Whether the formulas give what they gave. If not, the case is now read or modelled in another way."""
    pairs = [(old[name] or 0, new.get(name) or 0) for name in _formulas(old)]
    largest = max((abs(before) for before, _ in pairs), default=0)
    return all(math.isclose(before, now, rel_tol=1e-5, abs_tol=1e-7 * largest) for before, now in pairs)


def kept_cells(old: Row, case: Case) -> Row:
    """FE's cells, with the peaks of those plate ends that they tell; and the formulas', to their last digit."""
    cells: Row = {"fe.solved_by": "0.1.0"}
    for name in PEAKS if "fe.peak_shear" in old else ():
        at, value = old[f"fe.{name}_at"], old[f"fe.{name}"]
        for end in case.plate_ends:
            low, high = case.end_zone(end)
            if low <= at <= high:
                cells[f"fe.{end}.{name}"] = value
                cells |= {"fe.governing_end": end} if name == "peak_shear" else {}
            elif case.is_symmetric and low <= case.plate_length - at <= high:
                cells[f"fe.{end}.{name}"] = -value if name == "peak_shear" else value
    cells |= {name: old[name] for name in _formulas(old)}
    return cells | {name: value for name, value in old.items() if name.startswith(("fe.", "fe3d."))}


def kept_notes(old: Row, case: Case) -> Iterator[str]:
    """What goes with kept FE results. The size in an earlier advice to check in 3D came from an earlier rule."""
    if "fe.peak_shear" in old:
        yield from model_notes(case)
    if any("Check with --3d" in note for note in old.get("notes", ())):
        yield "In the real, three-dimensional beam the peaks are likely to differ. Check with --3d."
    if "fe3d.estimated_error" in old:
        yield from old["notes"]


def account(fates: Counter[str], begun: str, is_news: bool, with_fe: bool) -> Iterator[str]:
    """What was solved again is told once; what was kept, for as long as it is in the table."""
    opening = f"This sweep was begun with Bondline {begun}"
    for fate, words in _SOLVED_AGAIN.items():
        if is_news and fates[fate]:
            yield f"{opening}{words}: {fates[fate]:,} of them."
    formulas = "Every formula's columns, calibrated included, are this version's."
    if fates[KEPT] and with_fe:
        yield (
            f"{opening}, and the FE results of {fates[KEPT]:,} of its cases were kept (see fe.solved_by); a newer FE"
            f" column is empty where they do not tell it. {formulas}"
        )
    elif fates[KEPT] and is_news:
        yield f"{opening}. {formulas}"
