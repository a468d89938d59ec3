"""Tables as people save them: CSV, TSV or columns set apart by spaces, with titles, blank rows and any decimal mark."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from bondline import InputError, limits
from bondline.numerals import DecimalMark, decimal_mark
from bondline.textfiles import read_text

_DELIMITERS = ("\t", ";", ",", " ")
_NUMERIC = re.compile(r"[+\-−–]?\s*[.,]?\d[\d.,'’\s]*(?:[eE][+-]?\d+)?")
_BLANKS = frozenset({"", "-", "–", "—", "novalue", "nan", "na", "n/a", "#n/a"})
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]")
_ABAQUS_SUMMARY = re.compile(r"\s*(total|minimum|maximum|at x)\b", re.IGNORECASE)
_LONGEST_LINE = 100_000


class Line(NamedTuple):
    number: int
    text: str


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Table:
    """Rows as long as the header, and the decimal mark that their numbers show, if any."""

    header: list[str]
    rows: list[Row]
    mark: DecimalMark | None


def is_number(cell: str) -> bool:
    return _NUMERIC.fullmatch(cell) is not None


def is_blank(cell: str) -> bool:
    return cell.casefold() in _BLANKS


def name_and_unit(heading: str) -> tuple[str, str]:
    """The two parts of "x (mm)" or "x [mm]"."""
    match = _BRACKETED.fullmatch(heading[:200])
    return (match[1], match[2].strip()) if match else (heading, "")


def _lines(path: Path, most_rows: int) -> tuple[list[Line], tuple[str, ...]]:
    text, notes = read_text(path, limits.TABLE_FILE_BYTES)
    numbered = (Line(number, line) for number, line in enumerate(text.split("\n"), 1))
    lines = list(islice((line for line in numbered if line.text.strip(' \t;,"')), most_rows + 102))
    if len(lines) > most_rows + 100:
        raise InputError(f"has more than {most_rows:,} rows, the limit")
    if any(len(line.text) > _LONGEST_LINE for line in lines):
        raise InputError(f"has a line of more than {_LONGEST_LINE:,} characters, the limit")
    return lines, notes


def _split(text: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return text.split()
    cells = [cell.strip() for cell in next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _mark(rows: Iterable[Row], delimiter: str) -> DecimalMark | None:
    proofs: dict[DecimalMark | None, tuple[int, str]] = {}
    for line, cells in rows:
        for cell in cells:
            if ("," in cell or "." in cell) and is_number(cell) and ((mark := decimal_mark(cell)) or "," in cell):
                proofs.setdefault(mark, (line, cell))
    if "." in proofs and "," in proofs:
        (one, point), (other, comma) = proofs["."], proofs[","]
        raise InputError(
            f"is ambiguous: line {one} has a decimal point ({point}), line {other} a decimal comma ({comma})"
        )
    proven: list[DecimalMark] = [mark for mark in proofs if mark]
    # Spreadsheets write semicolons exactly where the comma is the decimal mark.
    return proven[0] if proven else "," if proofs and delimiter == ";" else None


def _table(header: list[str], rows: list[Row], delimiter: str) -> Table:
    for line, cells in rows:
        if len(cells) > len(header) or (delimiter == " " and len(cells) < len(header)):
            cause = "; with decimal commas, separate the columns by semicolons" if delimiter == "," else ""
            raise InputError(
                f"line {line} is ambiguous: it has {len(cells)} values under {len(header)} headings{cause}"
            )
        cells += [""] * (len(header) - len(cells))
    return Table(header, rows, _mark(rows, delimiter))


def _numbers_in(cells: list[str]) -> int:
    """How many numbers a row of data has; 0 if it is text."""
    count = sum(map(is_number, cells))
    return count if cells and 2 * count >= sum(not is_blank(cell) for cell in cells) else 0


def _delimiter(lines: list[Line]) -> str:
    """The one that makes numbers of the most lines. Stray tabs count as spaces."""

    def score(delimiter: str) -> int:
        rows = (_split(line.text, delimiter) for line in lines[:500])
        return sum(
            _numbers_in(cells) >= 2 and all(is_number(c) or not c[:1].isdigit() for c in cells) for cells in rows
        )

    best = max(_DELIMITERS, key=score)
    if not score(best):
        raise InputError("has no rows of two or more numbers")
    return best


def _headings(text: str, delimiter: str, count: int) -> list[str]:
    if delimiter != " ":
        return _split(text, delimiter)
    words = re.findall(r'"[^"]*"|\S+(?:\s[(\[][^)\]]*[)\]])?', text.lstrip("# "))
    wide = re.split(r"\s{2,}|\t", text.lstrip("# ").strip())
    return [word.strip('"') for word in (wide if len(wide) == count else words)]


def _header(above: list[Line], first: Row, delimiter: str) -> list[str]:
    """The line over the data; where that holds units alone, they join the line over it."""
    if not above:
        raise InputError(f"has no header over line {first.line}; add one such as: x (mm), shear (MPa), peel (MPa)")
    last = above[-1].text
    units = _split(last, delimiter)
    if len(above) > 1 and all(
        re.fullmatch(r"[(\[].*[)\]]|[cmµμ]?m|in|ft|[kmg]?pa|[kp]si|n/mm.*|", u, re.I) for u in units
    ):
        names = _headings(above[-2].text, delimiter, len(first.cells))
        if len(names) != len(units):
            raise InputError(
                f"line {above[-1].number} is ambiguous: it has {len(units)} units for {len(names)} headings"
            )
        return [f"{name} ({unit.strip('()[]')})" if unit else name for name, unit in zip(names, units, strict=True)]
    return _headings(last, delimiter, len(first.cells))


def _blocks(lines: list[Line], delimiter: str) -> Iterator[tuple[list[Line], list[Row]]]:
    """Each run of text lines with the rows of numbers under it."""
    above: list[Line] = []
    rows: list[Row] = []
    for line in lines:
        cells = _split(line.text, delimiter)
        if _ABAQUS_SUMMARY.match(line.text) and rows:
            continue
        if _numbers_in(cells) >= (1 if rows or (above and len(cells) > 1) else 2) and not cells[0][:1].isalpha():
            rows.append(Row(line.number, cells))
        elif rows and _numbers_in(cells):
            rows.append(Row(line.number, cells))  # a label in the first column
        elif (
            _numbers_in(cells) >= 2
            and above
            and len(cells) == len(_split(above[-1].text, delimiter))
            and delimiter != " "
        ):
            rows.append(Row(line.number, cells))
        elif re.search(r"\w", line.text):
            if rows:
                yield above, rows
                above, rows = [], []
            above.append(line)
    yield above, rows


def numeric_tables(path: Path, most_rows: int) -> tuple[list[Table], tuple[str, ...]]:
    """Every table of numbers in a file, and notes on what was assumed or skipped."""
    lines, notes = _lines(path, most_rows)
    delimiter, tables = _delimiter(lines), []
    for above, rows in _blocks(lines, delimiter):
        if rows:
            tables.append(_table(_header(above, rows[0], delimiter), rows, delimiter))
        elif above:
            notes += (f"{path}: the text from line {above[0].number} on is not data and was skipped",)
    return tables, notes


def keyed_table(path: Path, most_rows: int) -> tuple[Table, tuple[str, ...]]:
    """The table under the first line that holds case keys, such as plate.thickness."""
    lines, notes = _lines(path, most_rows)
    key = re.compile(r"(beam|adhesive|plate|loads)\.[\w.\[\]]+(\s*[(\[].*[)\]])?", re.IGNORECASE)
    for index, line in enumerate(lines[:100]):
        for delimiter in (*(each for each in _DELIMITERS[:3] if each in line.text), "\0", " "):
            header = _split(line.text, delimiter)
            if any(map(key.fullmatch, header)):
                return _table(
                    header, [Row(n, _split(text, delimiter)) for n, text in lines[index + 1 :]], delimiter
                ), notes
    raise InputError("has no header of case keys, such as: plate.thickness, adhesive.material.E (GPa)")
