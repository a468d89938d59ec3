"""What `bondline reproduce` finds."""

from dataclasses import asdict, dataclass
from typing import Any

from comparisons.files.formats import stamped

from .checks import FE_TOLERANCE, FORMULA_TOLERANCE, CheckedTable
from .figures import Redrawn


@dataclass(frozen=True, eq=False)
class PaperResult:
    """`corrections` says in words what each name in a check's corrections changes."""

    title: str
    citation: str
    remarks: tuple[str, ...]
    assumed: tuple[str, ...]
    corrections: dict[str, str]
    tables: tuple[CheckedTable, ...]
    figures: tuple[Redrawn, ...]


@dataclass(frozen=True, eq=False)
class PaperResults:
    """The results by paper."""

    papers: dict[str, PaperResult]

    def to_dict(self) -> dict[str, Any]:
        """What `bondline reproduce --json` prints."""
        tolerances = {"formula": FORMULA_TOLERANCE, "fe": FE_TOLERANCE}
        return stamped({"tolerances": tolerances, **asdict(self)})
