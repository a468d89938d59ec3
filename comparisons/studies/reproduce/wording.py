"""The verdicts, counted."""

import re
from collections import Counter

from comparisons.labels import formula_label
from comparisons.text import Table, counted, listed

from .checks import (
    CORRECTED,
    FE_TOLERANCE,
    FORMULA_TOLERANCE,
    NOT_REPRODUCED,
    QUOTED,
    REPRODUCED,
    VERDICTS,
    CheckedTable,
)
from .result import PaperResults

RULE = (
    f"A formula's value is reproduced within {FORMULA_TOLERANCE:.1%} and an FE value within {FE_TOLERANCE:.0%}, or "
    "either within one unit of its last printed digit."
)


def author(paper: str) -> str:
    return paper.partition("-")[0].capitalize()


def readable(label: str) -> str:
    """Put a label of the data into a reader's words. The JSON keeps the label as it is."""
    label = re.sub(r"[a-z]+(-[a-z0-9]+)*", lambda word: formula_label(word[0]), label)
    for short, words in ((", none", ", no shear lag"), ("φ = ", "damage "), ("_", " ")):
        label = label.replace(short, words)
    return label


def printed_in(table: CheckedTable) -> str:
    return table.title.partition(":")[0]


def finding(result: PaperResults) -> str:
    tables = (table for paper in result.papers.values() for table in paper.tables)
    counts = Counter(check.verdict for table in tables for check in table.checks)

    def are(verdict: str) -> str:
        return f"{counts[verdict]} {'is' if counts[verdict] == 1 else 'are'}"

    total = counts.total() - counts[QUOTED]
    words = {REPRODUCED: "reproduced from the printed inputs", CORRECTED: CORRECTED, NOT_REPRODUCED: NOT_REPRODUCED}
    found = listed(f"{are(verdict)} {text}" for verdict, text in words.items() if counts[verdict])
    quoted = f" Another {are(QUOTED)} quoted only." if counts[QUOTED] else ""
    return f"Of {counted(total, 'printed value')} that can be recomputed, {found}.{quoted}"


def tally(result: PaperResults) -> Table:
    """How many printed values got each verdict."""
    rows = []
    for name, paper in result.papers.items():
        for table in paper.tables:
            counts = Counter(check.verdict for check in table.checks)
            rows.append([author(name), printed_in(table), *(str(counts[verdict] or "") for verdict in VERDICTS)])
    header = ["Paper", "Printed in", "Reproduced", "With corrected inputs", "Not reproduced", "Quoted only"]
    return Table(header, rows, RULE, "llrrrr")
