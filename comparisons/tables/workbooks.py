"""The sheets of an .xlsx workbook as the user sees them, but with all the digits of each number.

The XML is read here, since openpyxl cannot open strict OOXML and makes a cell for each place in a merged range.
"""

import io
import operator
import posixpath
import re
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils import coordinate_to_tuple, get_column_letter, range_boundaries
from openpyxl.utils.datetime import from_excel

from bondline import InputError, limits

from .cells import UNCALCULATED, Stored, is_unit
from .rows import Grid, Row, skipped, tidied

_YES = ("1", "true")
_SIGNS = {"<": operator.lt, ">": operator.gt, "=": operator.eq}
_LITERAL = r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].'


@lru_cache(maxsize=256)
def _scale_and_unit(section: str) -> tuple[float, str]:
    """In a number format, % multiplies by 100, and each comma after the digits divides by 1,000."""
    words, code = "".join(map("".join, re.findall(_LITERAL, section))).strip(), re.sub(_LITERAL, "", section)
    if "%" in code:
        return 100, "%"
    if words in ("k", "K", "M") or (words == "m" and code.rstrip().endswith(",")):  # 40k stands for 40,000
        return 1, ""
    thousands = sum(map(len, re.findall(r"(?<=[0#?]),+(?![0#?,])", code)))
    return 1000.0**-thousands, f" {words}" if is_unit(words) else ""


def _shown(value: float, number_format: str) -> str:
    if number_format != "General" and is_date_format(number_format) and 0 <= value < 2e6:
        return str(from_excel(value))
    for section in number_format.split(";"):  # the first whose condition, such as [>=1000], holds
        condition = re.search(r"\[([<>=]+)(-?[\d.]+)\]", section)
        if not condition or any(_SIGNS[sign](value, float(condition[2])) for sign in condition[1]):
            break
    scale, unit = _scale_and_unit(section)
    return Stored((repr(value).removesuffix(".0") if scale == 1 else f"{value * scale:.15g}") + unit)


def _string(item: Element) -> str:
    return "".join(part.text or "" for part in (*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t"))).strip()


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
        if sum(part.file_size for part in self._archive.infolist()) > (most := 2 * limits.TABLE_FILE_BYTES):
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
        kind, value = cell.get("t", "n"), (inside["v"].text or "").strip() if "v" in inside else ""
        if "f" in inside and (value == "0" * self._stale or not value) and kind == "n":
            return UNCALCULATED
        if not value:
            return _string(inside["is"]) if "is" in inside else ""
        if kind == "n":
            return _shown(float(value), self._formats[int(cell.get("s", 0))])
        return self._strings[int(value)] if kind == "s" else str(value in _YES) if kind == "b" else value

    @_unless_damaged()
    def grid(self, name: str) -> Grid:
        """Hidden rows and columns are left out. A cell that is merged downward counts in each of its rows."""
        rows: dict[int, dict[int, str]] = {}
        hidden_rows, hidden_columns, merged, line, stale = set[int](), set[int](), list[str](), 0, False
        for _, node in iterparse(self._archive.open(self.sheets[name])):
            tag, hidden = node.tag.rpartition("}")[2], node.get("hidden") in _YES
            if tag == "row":
                line, column = int(node.get("r", line + 1)), 0
                hidden_rows.update([line] * hidden)
                for cell in node.iterfind("{*}c"):
                    column = coordinate_to_tuple(cell.get("r"))[1] if cell.get("r") else column + 1
                    if text := self._cell(cell):
                        rows.setdefault(line, {})[column] = text
                        stale |= self._stale and text is not UNCALCULATED and cell.find("{*}f") is not None
                node.clear()
            elif tag == "col" and hidden:
                hidden_columns.update(range(int(node.attrib["min"]), min(int(node.attrib["max"]), 2**14) + 1))
            elif tag == "mergeCell":
                merged.append(node.attrib["ref"])
        lines = sorted(rows)
        for left, top, _, bottom in map(range_boundaries, merged):
            if text := rows.get(top, {}).get(left, ""):
                for line in lines[bisect_right(lines, top) : bisect_right(lines, bottom)]:
                    rows[line][left] = text
        if sum(map(max, rows.values())) > limits.TABLE_CELLS:
            raise InputError(f"spans more than {limits.TABLE_CELLS:,} cells, the limit; save it as CSV")
        unseen = sorted({k for row in rows.values() for k in hidden_columns & row.keys() if row.pop(k)})
        found = tidied(Row(n, [rows[n].get(k + 1, "") for k in range(max(rows[n], default=0))]) for n in lines)
        left_out = [row for row in found if row.line in hidden_rows]
        notes = skipped(left_out, f"{len(left_out):,} hidden or filtered row{'s' * (len(left_out) > 1)}")
        notes += [f"left out the hidden columns {', '.join(map(get_column_letter, unseen))}"] * bool(unseen)
        notes += ["its formulas may be out of date; open it in a spreadsheet and save it"] * stale
        return Grid([row for row in found if row.line not in hidden_rows], "", tuple(notes))
