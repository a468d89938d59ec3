"""The sheets of an .xlsx workbook as the user sees them, but with all the digits of each number.

The XML is read here, since openpyxl cannot open strict OOXML and makes a cell for each place in a merged range.
"""

import io
import posixpath
import re
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils import coordinate_to_tuple, get_column_letter, range_boundaries

from bondline import InputError, Note, limits
from comparisons.text import counted

from .cells import UNCALCULATED
from .number_formats import shown_number, shown_text
from .rows import Grid, Row, skipped, tidied

_YES = ("1", "true")
_LAST_COLUMN = 2**14
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")


def _unescaped(text: str) -> str:
    """A workbook writes a control character by its code, such as _x000D_ for the return in a wrapped heading."""
    text = _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text)
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\0", "").strip()


def _string(item: Element) -> str:
    return _unescaped("".join(part.text or "" for part in (*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t"))))


@dataclass
class _Sheet:
    """The cells that hold something, by line and column from 1, and how the sheet shows them."""

    cells: dict[int, dict[int, str]] = field(default_factory=dict)
    hidden_lines: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[str] = field(default_factory=list)
    has_results_of_formulas: bool = False

    def fill_merged(self) -> None:
        """A cell that is merged downward counts in each of its rows."""
        lines = sorted(self.cells)
        for left, top, _, bottom in map(range_boundaries, self.merged):
            text = self.cells.get(top, {}).get(left, "")
            if text:
                for line in lines[bisect_right(lines, top) : bisect_right(lines, bottom)]:
                    self.cells[line][left] = text

    def visible(self) -> Grid:
        """Return the rows without what is hidden, and notes on that."""
        rows, unseen = [], set[int]()
        for line, cells in sorted(self.cells.items()):
            unseen |= self.hidden_columns & cells.keys()
            shown = {column: text for column, text in cells.items() if column not in self.hidden_columns}
            rows.append(Row(line, [shown.get(column, "") for column in range(1, max(shown, default=0) + 1)]))
        rows, notes = tidied(rows), []
        hidden = [row for row in rows if row.line in self.hidden_lines]
        if hidden:
            notes.append(Note("hidden-cells", skipped(hidden, counted(len(hidden), "hidden or filtered row"))))
        if unseen:
            letters = ", ".join(map(get_column_letter, sorted(unseen)))
            notes.append(Note("hidden-cells", f"left out the hidden columns {letters}"))
        return Grid([row for row in rows if row.line not in self.hidden_lines], "", tuple(notes))


@contextmanager
def _unless_damaged() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception:  # a damaged archive can raise nearly anything
        raise InputError("is not a text file, nor an .xlsx workbook that opens; save it as .xlsx or CSV") from None


class Workbook:
    """`sheets` maps each name to its part of the archive. `tabs` are the names that are not hidden, in order."""

    @_unless_damaged()
    def __init__(self, content: bytes) -> None:
        self._archive = ZipFile(io.BytesIO(content))
        most = 2 * limits.TABLE_FILE_BYTES
        if sum(part.file_size for part in self._archive.infolist()) > most:
            raise InputError(f"unpacks to more than {most / 1e6:g} MB, the limit; save it as CSV")
        parts = {
            key: posixpath.join("/xl", link.attrib["Target"]).lstrip("/")
            for link in self._xml("xl/_rels/workbook.xml.rels")
            for key in (link.get("Id"), posixpath.basename(link.attrib["Type"]))
        }
        book, styles = self._xml("xl/workbook.xml"), self._xml(parts.get("styles"))
        sheets = {each.attrib["name"]: each for each in book.iterfind("{*}sheets/{*}sheet")}
        self.sheets = {name: parts[v] for name, each in sheets.items() for k, v in each.items() if k.endswith("}id")}
        self.tabs = [name for name, each in sheets.items() if each.get("state", "visible") == "visible"]
        own = {int(each.attrib["numFmtId"]): each.get("formatCode") for each in styles.iterfind("{*}numFmts/*")}
        numbers = [int(each.get("numFmtId", 0)) for each in styles.iterfind("{*}cellXfs/*")] or [0]
        self._formats = [own.get(number) or BUILTIN_FORMATS.get(number, "General") for number in numbers]
        self._strings = [_string(item) for item in self._xml(parts.get("sharedStrings"))]
        # A program that cannot calculate asks the spreadsheet to, and stores 0 or nothing in the meantime.
        self._stale = any(each.get("fullCalcOnLoad") in _YES for each in book.iterfind("{*}calcPr"))

    def _xml(self, part: str | None) -> Element:
        return fromstring(self._archive.read(part)) if part else Element("")

    def _cell(self, cell: Element) -> str:
        inside = {each.tag.rpartition("}")[2]: each for each in cell}
        kind, value = cell.get("t", "n"), ""
        if "v" in inside:
            value = (inside["v"].text or "").strip()
        if kind == "n" and "f" in inside and (not value or (self._stale and value == "0")):
            return UNCALCULATED
        if not value and "is" not in inside:
            return ""
        if kind == "b":
            return str(value in _YES)
        style = int(cell.get("s", 0))
        number_format = self._formats[style] if style < len(self._formats) else "General"
        if not value:
            return shown_text(_string(inside["is"]), number_format)
        if kind == "n":
            return shown_number(float(value), number_format)
        return shown_text(self._strings[int(value)] if kind == "s" else _unescaped(value), number_format)

    def _read_row(self, row: Element, line: int, sheet: _Sheet) -> None:
        if row.get("hidden") in _YES:
            sheet.hidden_lines.add(line)
        column = 0
        for cell in row.iterfind("{*}c"):
            column = coordinate_to_tuple(cell.get("r"))[1] if cell.get("r") else column + 1
            text = self._cell(cell)
            if text:
                sheet.cells.setdefault(line, {})[column] = text
            if self._stale and text and text is not UNCALCULATED and cell.find("{*}f") is not None:
                sheet.has_results_of_formulas = True

    @_unless_damaged()
    def grid(self, name: str) -> Grid:
        """Return a sheet's cells, without its hidden rows and columns."""
        sheet, line = _Sheet(), 0
        for _, node in iterparse(self._archive.open(self.sheets[name])):
            tag = node.tag.rpartition("}")[2]
            if tag == "row":
                line = int(node.get("r", line + 1))
                self._read_row(node, line, sheet)
                node.clear()
            elif tag == "col" and node.get("hidden") in _YES:
                first, last = int(node.attrib["min"]), min(int(node.attrib["max"]), _LAST_COLUMN)
                sheet.hidden_columns.update(range(first, last + 1))
            elif tag == "mergeCell":
                sheet.merged.append(node.attrib["ref"])
        sheet.fill_merged()
        if sum(max(cells) for cells in sheet.cells.values()) > limits.TABLE_CELLS:
            raise InputError(f"spans more than {limits.TABLE_CELLS:,} cells, the limit; save it as CSV")
        grid = sheet.visible()
        if sheet.has_results_of_formulas:
            stale = Note("stale-formulas", "its formulas may be out of date; open it in a spreadsheet and save it")
            return grid._replace(notes=(*grid.notes, stale))
        return grid
