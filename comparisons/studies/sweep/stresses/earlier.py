"""Cases that another version of Bondline solved: which may be kept, and what is said about it."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Any

from analytic.formulas.models import CALIBRATED
from bondline import Case, Note, Profile
from bondline.notes import gathered
from bondline.profile import EndPeaks
from comparisons.studies.sweep.rows import OK, Row
from fem.beam.notes import model_notes
from fem.solid.solver import SOLID

from .columns import PEAKS
from .superposition import ProfileWithPeaks

_RENEWED = "The notes and every formula's columns, calibrated included, are this version's."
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
    if version == "0.2.0" and was_cut_off:
        return OVER_BEARING
    return None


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
    for name in PEAKS:
        if f"fe.{name}" not in old:
            continue
        at, value = old[f"fe.{name}_at"], old[f"fe.{name}"]
        for end in case.plate_ends:
            low, high = case.end_zone(end)
            if low <= at <= high:
                cells[f"fe.{end}.{name}"] = value
                if name == "peak_shear":
                    cells["fe.governing_end"] = end
            elif case.is_symmetric and low <= case.plate_length - at <= high:
                cells[f"fe.{end}.{name}"] = -value if name == "peak_shear" else value
    cells |= {name: old[name] for name in _formulas(old)}
    return cells | {name: value for name, value in old.items() if name.startswith(("fe.", "fe3d."))}


def stored_profile(kept: Row, case: Case) -> Profile | None:
    """Return a profile that has the kept peaks at the plate's ends, and no curves. That is enough for most notes.

    Return None if the case has something that is checked along the bond, or if the row lacks a peak.
    """
    strengths = (case.bond, case.beam.strength, case.plate.strength, case.plate.yield_strength)
    if case.loads.pull or case.gaps or any(strengths):
        return None
    if any(f"fe.{end}.{name}" not in kept for end in case.plate_ends for name in PEAKS):
        return None
    ends = {}
    for end in case.plate_ends:
        shear, peel = (kept[f"fe.{end}.{name}"] for name in PEAKS)
        ends[end] = EndPeaks(shear, math.nan, peel, math.nan, math.nan, math.nan)
    no_curve: Any = None
    return ProfileWithPeaks(no_curve, no_curve, no_curve, no_curve, case=case, ends=ends)


def notes_of_the_solid(case: Case) -> tuple[Note, ...]:
    """Return what a solution in 3D that has converged says of its case."""
    return gathered(model_notes(case, 3), SOLID.left_out(case))


def account(fates: Counter[str], begun: str, is_news: bool, with_fe: bool) -> Iterator[Note]:
    """What was solved again is told once. What was kept is told for as long as it is in the table."""
    opening = f"This sweep was begun with Bondline {begun}"
    for fate, words in _SOLVED_AGAIN.items():
        if is_news and fates[fate]:
            yield Note("earlier-cases-solved-again", f"{opening}{words}: {fates[fate]:,} of them.")
    if fates[KEPT] and with_fe:
        yield Note(
            "earlier-cases-kept",
            f"{opening}, and the FE results of {fates[KEPT]:,} of its cases were kept (see fe.solved_by); a newer FE"
            f" column is empty where they do not tell it. {_RENEWED}",
        )
    elif fates[KEPT] and is_news:
        yield Note("earlier-cases-kept", f"{opening}. {_RENEWED}")
