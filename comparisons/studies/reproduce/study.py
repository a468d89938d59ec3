"""The papers' tables checked and their figures redrawn."""

from typing import TYPE_CHECKING

from analytic.formulas.models import CITATIONS
from bondline.arguments import explained
from comparisons.progress import Progress, silent
from comparisons.reporting.reported import Reported
from comparisons.text import Table

from . import wording
from .catalogue import PAPERS, load_paper, paper_name
from .checks import CheckedTable, check_table
from .figures import Redrawn, redraw
from .result import PaperResult, PaperResults

if TYPE_CHECKING:
    from comparisons.reporting.page import Page


class Reproduction(Reported, PaperResults):
    """The papers' tables, checked, and their figures, redrawn."""

    _command = "reproduce"
    warnings = ()

    def _page(self) -> "Page":
        from . import report

        return report.page(self)

    def _headline(self) -> str:
        return wording.finding(self)

    def _short_tables(self) -> list[Table]:
        return [wording.tally(self)]


@explained
def reproduce(paper: str | None = None, *, figures: bool = True, progress: Progress = silent) -> Reproduction:
    """Recompute the tables and the figures of the published papers.

    Args:
        paper: "hao-2012", "daouadji-2016", "chergui-2019", "brahim-2025" or "kerboua". By default, all five.
        figures: Give False to recompute only the tables.
        progress: A function of the steps done and their total.
    """
    papers = [load_paper(name) for name in (PAPERS if paper is None else [paper_name(paper)])]
    done, total = 0, sum(len(each.tables) for each in papers)
    if figures:
        total += sum(len(each.figures) for each in papers)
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
        words = each.title, CITATIONS[each.name], tuple(each.remarks), tuple(each.assumed)
        results[each.name] = PaperResult(*words, corrections, tuple(tables), tuple(drawn))
    progress(total, total)
    return Reproduction(results)
