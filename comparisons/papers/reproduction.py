"""The papers' tables checked and their figures redrawn."""

import os
from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

from ..files.formats import stamped
from ..literature import REFERENCES
from ..progress import Progress, silent
from ..text import Table
from .catalogue import PAPERS, load_paper, paper_name
from .checks import FE_TOLERANCE, FORMULA_TOLERANCE, VERDICTS, CheckedTable, check_table
from .figures import Redrawn, redraw

RULE = (
    f"A formula's value is reproduced within {FORMULA_TOLERANCE:.1%} and an FE value within {FE_TOLERANCE:.0%}, or "
    "either within one unit of its last printed digit."
)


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
class Reproduction:
    """The results by paper."""

    papers: dict[str, PaperResult]

    def to_dict(self) -> dict[str, Any]:
        """What `bondline reproduce --json` prints."""
        tolerances = {"formula": FORMULA_TOLERANCE, "fe": FE_TOLERANCE}
        return stamped({"tolerances": tolerances, **asdict(self)})

    def save(self, folder: str | os.PathLike[str], figures: Iterable[str] = ()) -> None:
        """Write report.html and results.json; `figures` may name svg, pdf and png."""
        from ..reports import papers
        from ..reports.page import save

        save(papers.page(self), self.to_dict(), folder, "reproduce", figures)


def tally(result: Reproduction) -> Table:
    """How many printed values got each verdict."""
    rows = []
    for name, paper in result.papers.items():
        for table in paper.tables:
            counts = Counter(check.verdict for check in table.checks)
            rows.append(
                [
                    name.partition("-")[0].capitalize(),
                    table.title.partition(":")[0],
                    *(str(counts[verdict] or "") for verdict in VERDICTS),
                ]
            )
    header = ["Paper", "Printed in", "Reproduced", "With corrected inputs", "Not reproduced", "Quoted only"]
    return Table(header, rows, RULE, "llrrrr")


def reproduce(paper: str | None = None, *, figures: bool = True, progress: Progress = silent) -> Reproduction:
    """Recompute one paper, or all five. Without `figures`, only the tables."""
    papers = [load_paper(name) for name in (PAPERS if paper is None else [paper_name(paper)])]
    done, total = 0, sum(len(each.tables) + figures * len(each.figures) for each in papers)
    results = {}
    for each in papers:
        tables: list[CheckedTable] = []
        drawn: list[Redrawn] = []
        for table in each.tables:
            progress(done + len(tables), total)
            tables.append(check_table(each, table))
        done += len(tables)
        for figure in each.figures if figures else ():
            progress(done + len(drawn), total)
            drawn.append(redraw(each, figure))
        done += len(drawn)
        corrections = {name: correction.text for name, correction in each.corrections.items()}
        words = each.title, REFERENCES[each.name], tuple(each.remarks), tuple(each.assumed)
        results[each.name] = PaperResult(*words, corrections, tuple(tables), tuple(drawn))
    progress(total, total)
    return Reproduction(results)
