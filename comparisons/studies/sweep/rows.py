"""One case's results as plain data, which passes through workers and into the journal as JSON."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from bondline import Note
from bondline.curve import Array
from bondline.notes import gathered

Row = dict[str, Any]
"""One case's results, by the names of the columns in results.csv. The keys below mark it, and are no columns."""

OK = "ok"
CRASHED = "crashed"
"""It opens the status of a case on which the machine or the program failed. The next run tries that case again."""
AGAIN = "again"
"""It marks a row whose user's models were left out after a crash. The next run tries that case again, too."""
IMPOSSIBLE = "impossible"
"""It marks a row whose values make no case, such as a negative thickness."""
PARTIAL = "partial"
"""It marks a row that is not ok because some results are missing. Those that it has are good."""
FATE = "fate"
"""Under this key a row records what became of the row that an earlier version had stored."""

CODES = "warning_codes"
_KEYS = "warning_keys"


def note_cells(notes: Iterable[str | None]) -> Row:
    """Return the cells in which a row keeps its notes. JSON would drop their codes, so those stand beside them."""
    found = gathered(notes)
    return {
        "notes": [str(note) for note in found],
        CODES: [note.code for note in found],
        _KEYS: [note.key for note in found],
    }


def notes_of(row: Row) -> list[Note]:
    """Return the notes that `note_cells` has put into a row."""
    if CODES not in row:
        return []
    return [Note(*parts) for parts in zip(row[CODES], row["notes"], row[_KEYS], strict=True)]


def is_usable(row: Row) -> bool:
    """Tell whether the numbers in a row are results. Those of a solution that missed its tolerance are none."""
    return row["status"] == OK or PARTIAL in row


def column(rows: Sequence[Row], name: str) -> Array:
    """Return one number from each row, and NaN where it has none."""
    return np.array([row.get(name) for row in rows], dtype=float)
