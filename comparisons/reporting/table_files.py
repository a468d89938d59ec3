"""A report's table as a file of its own: CSV for a spreadsheet, LaTeX for a paper. Users' text stays text in both."""

import re
from collections import UserString

from comparisons.files.formats import csv_line
from comparisons.files.spelling import in_ascii
from comparisons.text import NOTHING, Cell, Marked, Table

from .latex import escaped

_NUMBER = re.compile(r"[+-]?[\d.]+(e[+-]?\d+)?%?", re.ASCII)
# Our own signs are spelled out in CSV. A word with an accent, or in another script, is a user's, and stays.
_WRITTEN = re.compile(r"\w*(?:[^\W\d\0-¿Ά-ώ⁰-₟]|[Ά-ώ]{3})\w*")
_LINE_CHARACTERS, _SMALL_LINE_CHARACTERS, _PAGE_ROWS = 68, 82, 35


def _text(cell: Cell) -> str:
    return cell.text if isinstance(cell, Marked) else cell


def as_csv(table: Table) -> str:
    """The header and the rows. A negative number needs no guard against spreadsheets, and gets none."""

    def content(cell: Cell) -> object:
        text = in_ascii(_text(cell), _WRITTEN.findall(_text(cell)))
        if text == NOTHING:
            return ""
        return UserString(text) if _NUMBER.fullmatch(text) else text

    return "".join(csv_line(map(content, row)) for row in (table.header, *table.rows))


def _shares(table: Table) -> list[float] | None:
    """Each column's share of the line, where the table would be too wide without wrapping."""
    columns = [[_text(cell) for cell in column] for column in zip(table.header, *table.rows, strict=True)]
    if sum(max(map(len, column)) + 2 for column in columns) <= _LINE_CHARACTERS:
        return None
    # Each column first gets room for its longest word; what is left goes to those that must wrap.
    least = [2.5 + max(len(word) for cell in column for word in [*cell.split(), ""]) for column in columns]
    wanted = [max(2.5 + max(map(len, column)) - own, 0.01) for column, own in zip(columns, least, strict=True)]
    spare = max(_SMALL_LINE_CHARACTERS - sum(least), 0)
    widths = [own + spare * more / sum(wanted) for own, more in zip(least, wanted, strict=True)]
    return [0.999 * width / sum(widths) for width in widths]


def as_latex(table: Table, label: str) -> str:
    r"""A table to \input. It needs no package, unless it is longer than a page."""
    shares = _shares(table)

    def line(cells: list[Cell]) -> str:
        texts = [escaped(_text(cell)) for cell in cells]
        if shares:
            ragged = (r"\raggedright" if side == "l" else r"\raggedleft" for side in table.sides)
            texts = [rf"{how} {text}" for how, text in zip(ragged, texts, strict=True)]
        return " & ".join(texts) + r" \tabularnewline"

    spec = "".join(rf"p{{\dimexpr{s:.3f}\linewidth-2\tabcolsep}}" for s in shares) if shares else table.sides
    caption = rf"\caption{{{escaped(table.caption)}}}\label{{tab:{label}}}"
    head, rows = [r"\hline", line(list(table.header)), r"\hline"], [line(list(row)) for row in table.rows]
    size = r"\footnotesize\setlength{\tabcolsep}{3pt}" if shares else r"\small"
    if len(rows) > _PAGE_ROWS:
        opening = [r"% Needs \usepackage{longtable}", "{" + size, rf"\begin{{longtable}}{{{spec}}}", caption + r"\\"]
        lines = [*opening, *head, r"\endfirsthead", *head, r"\endhead", *rows, r"\hline", r"\end{longtable}}"]
    else:
        opening = [
            r"\begin{table}[htbp]",
            r"\centering" + size,
            caption + r"\smallskip",
            rf"\begin{{tabular}}{{{spec}}}",
        ]
        lines = [*opening, *head, *rows, r"\hline", r"\end{tabular}", r"\end{table}"]
    return "\n".join(lines) + "\n"
