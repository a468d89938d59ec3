"""Cases that another version of Bondline solved: which may be kept, and what is said about it."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from analytic.formulas.models import CALIBRATED
from bondline import Case, InputError
from bondline.reading.overrides import overridden

from .columns import PEAKS
from .tasks import OK, Row

FATE = "fate"
"""The key under which a row records what became of the earlier one."""
KEPT, HEATED, DIFFERENT = "kept", "heated", "different"


def objection(row: Row, case: Mapping[str, Any], values: Mapping[str, Any]) -> str | None:
    """Why a case is solved again without a look at its numbers. Rows that name no version are 0.1.0's."""
    if row["status"] != OK:
        return ""  # this version may manage it, and no number is lost
    try:
        heated = overridden(case, values).get("loads", {}).get("temperature_change", 0) != 0
    except (InputError, AttributeError):
        heated = True
    return HEATED if heated and "bondline" not in row else None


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


def account(fates: Counter[str], begun: str, is_news: bool, with_fe: bool) -> Iterator[str]:
    """What was solved again is told once; what was kept, for as long as it is in the table."""
    opening = f"This sweep was begun with Bondline {begun}"
    if is_news and fates[HEATED]:
        yield (
            f"{opening}, whose supports restrained thermal expansion. Its cases with a temperature change were solved"
            f" again: {fates[HEATED]:,} of them."
        )
    if is_news and fates[DIFFERENT]:
        yield f"{opening}. Cases that are now modelled in another way were solved again: {fates[DIFFERENT]:,} of them."
    formulas = "Every formula's columns, calibrated included, are this version's."
    if fates[KEPT] and with_fe:
        yield (
            f"{opening}, and the FE results of {fates[KEPT]:,} of its cases were kept (see fe.solved_by); a newer FE"
            f" column is empty where they do not tell it. {formulas}"
        )
    elif fates[KEPT] and is_news:
        yield f"{opening}. {formulas}"
