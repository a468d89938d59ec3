"""The papers' tables checked and their figures redrawn."""

import os
from collections.abc import Iterable

from analytic.formulas.models import CITATIONS
from bondline.arguments import explained
from comparisons.progress import Progress, silent

from .catalogue import PAPERS, load_paper, paper_name
from .checks import CheckedTable, check_table
from .figures import Redrawn, redraw
from .result import PaperResult, Result


class Reproduction(Result):
    """The papers' tables, checked, and their figures, redrawn."""

    @explained
    def save(self, folder: str | os.PathLike[str], figures: Iterable[str] = (), tables: Iterable[str] = ()) -> None:
        """Write report.html and results.json; `figures` may name svg, pdf and png; `tables`, csv and tex."""
        from . import report

        report.page(self).save(folder, "reproduce", self.to_dict(), figures, tables=tables)


@explained
def reproduce(paper: str | None = None, *, figures: bool = True, progress: Progress = silent) -> Reproduction:
    """Recompute the tables and the figures of the published papers.

    Args:
        paper: "hao-2012", "daouadji-2016", "chergui-2019", "brahim-2025" or "kerboua". By default, all five.
        figures: Give False to recompute only the tables.
        progress: A function of the steps done and their total.
    """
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
        words = each.title, CITATIONS[each.name], tuple(each.remarks), tuple(each.assumed)
        results[each.name] = PaperResult(*words, corrections, tuple(tables), tuple(drawn))
    progress(total, total)
    return Reproduction(results)
