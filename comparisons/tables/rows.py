"""Text split into rows of cells: CSV, TSV, or columns set apart by spaces."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from bondline import InputError, Note

from .cells import DATE, UNIT, is_unit

DELIMITERS = ("\t", ";", ",", " ")
SAMPLE = 1000
_TOKEN = re.compile(rf'"[^"]*"|(?:{DATE})(?!\S)|\S+')
# Fortran leaves no space before a minus sign, nor room for the E of a three-digit exponent.
_TOUCHING = re.compile(r"(?<=[\d.])(?=[+-]\d*\.)|(?<=[eE][+-]\d\d)(?=\d\.\d)")
_FORTRAN = re.compile(r"[-+\d.eEdD]+")
_SPECIAL = re.compile(r'[":]|[\d.][+-]|[eE][+-]\d{3}\.')
_END = "\0"
_PHRASE = re.compile(r"\S+(?: \S+)*")
_PAIRS = r"(?:node|element) (?:label|id|number)|int pt|part instance|@loc \d|date time|arc length"
_WORD = rf'(?i)"[^"]*"|(?:{_PAIRS}|\d[\d.,]* (?:{UNIT})(?!\S)|\S+)(?:\s[(\[][^)\]]*[)\]])?'
# COMSOL leaves a single space after a long heading, which ends in its unit or in "@ load=50, t=1 s".
_PARAMETER = rf"[\w.]+=[^\s,]+(?: (?:{UNIT}|s|K|Hz)(?![^\s,]))?"
_HEADING_END = rf"(?i)@ (?:\d+: )?(?>{_PARAMETER}(?:, {_PARAMETER})*)|[)\]](?= [^\s@(\[])"


class Row(NamedTuple):
    """`text` is kept where spaces set the columns apart, since a heading's place then tells its column."""

    line: int
    cells: list[str]
    text: str = ""

    def cell(self, place: int) -> str:
        """Return a cell, which is empty beyond the row's end."""
        return self.cells[place] if place < len(self.cells) else ""


class Grid(NamedTuple):
    """The rows that are not empty. Only text has a delimiter. `notes` say what was assumed or left out to get them."""

    rows: list[Row]
    delimiter: str = ""
    notes: tuple[Note, ...] = ()


def _spans(text: str) -> list[tuple[int, int]]:
    """Where the cells of a line without delimiters start and end."""
    found: list[tuple[int, int]] = []
    for token in _TOKEN.finditer(text):
        cuts = [cut.start() for cut in _TOUCHING.finditer(token[0])] if _FORTRAN.fullmatch(token[0]) else []
        edges = [token.start() + cut for cut in (0, *cuts, len(token[0]))]
        found += pairwise(edges)
    return found


def _spaced(lines: Iterable[str]) -> Iterator[Row]:
    for number, line in enumerate(lines, 1):
        if not _SPECIAL.search(line):
            yield Row(number, line.split(), line)
            continue
        cells = (line[start:end].strip('"') for start, end in _spans(line))
        yield Row(number, [re.sub(r"^(-?\d?\.\d+)(?=-\d{3}$)", r"\1e", cell) for cell in cells], line)


def _delimited(lines: Sequence[str], delimiter: str) -> Iterator[Row]:
    """A quoted cell may run over several lines."""
    reader = csv.reader((f"{line}\n" for line in (*lines, _END)), delimiter=delimiter, skipinitialspace=True)
    number = 1
    unclosed = "line {} opens a quotation mark that is not closed"
    try:
        for cells in reader:
            if cells == [_END]:
                return
            if any(_END in cell or (cell.startswith("\n") and delimiter in cell) for cell in cells):
                raise InputError(unclosed.format(number))
            yield Row(number, [cell.strip() for cell in cells])
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(unclosed.format(number)) from None


def tidied(rows: Iterable[Row]) -> list[Row]:
    """Without empty rows, nor empty cells at the end of a row."""
    found = []
    for row in rows:
        while row.cells and not row.cells[-1]:
            row.cells.pop()
        if row.cells:
            found.append(row)
    return found


def split(lines: Sequence[str], delimiter: str) -> Grid:
    return Grid(tidied(_spaced(lines) if delimiter == " " else _delimited(lines, delimiter)), delimiter)


def opening(lines: Sequence[str], delimiter: str, most_characters: int | None = None) -> Grid:
    """The first rows, to judge a delimiter by. Under the wrong one, quotation marks may not pair."""
    sample = [line[:most_characters] for line in lines[:SAMPLE]]
    try:
        return split(sample, delimiter)
    except InputError:
        return split([line.replace('"', "") for line in sample], delimiter)


def padded(rows: list[Row], width: int, delimiter: str) -> list[Row]:
    """Makes the rows as long as the header. Without delimiters, nothing tells which value a short row lacks."""
    for line, cells, _ in rows:
        if len(cells) > width or (delimiter == " " and len(cells) < width):
            cause = "; with decimal commas, separate the columns by semicolons" if delimiter == "," else ""
            raise InputError(f"line {line} is ambiguous: it has {len(cells)} values under {width} headings{cause}")
        cells += [""] * (width - len(cells))
    return rows


def lines_of(rows: Sequence[Row]) -> str:
    """Name the lines of some rows, as in "line 7", "lines 7, 9" or "lines 20 to 45"."""
    lines = [row.line for row in rows]
    if len(lines) == 1:
        return f"line {lines[0]}"
    if len(lines) > 3 and lines == list(range(lines[0], lines[-1] + 1)):
        return f"lines {lines[0]} to {lines[-1]}"
    named = f"lines {', '.join(map(str, lines[:8]))}"
    return f"{named} and {len(lines) - 8} more" if len(lines) > 8 else named


def skipped(rows: Sequence[Row], why: str) -> str:
    """Return a sentence on rows that were left out."""
    start = " ".join(" ".join(rows[0].cells).split())
    if len(start) > 30:
        start = f"{start[:30]}..."
    return f'skipped {lines_of(rows)} ("{start}"): {why}'


def in_order(text: str, count: int) -> list[str] | None:
    """The headings of a line without delimiters, if some way of reading it finds one for each column."""
    listed = re.search(r"\((.*,.*)\)", text)  # as CalculiX lists them
    ways = (
        _PHRASE.findall(text),
        _PHRASE.findall(re.sub(_HEADING_END, r"\g<0> ", text)),
        re.findall(_WORD, text),
        text.split(),
        listed[1].split(",") if listed else [],
    )
    return next(([each.strip('" ') for each in way] for way in ways if len(way) == count), None)


def _by_place(text: str, columns: list[tuple[int, int]]) -> list[str] | None:
    """The headings of a line that leaves some out, if each stands over one column alone."""
    cells = [""] * len(columns)
    for piece in _PHRASE.finditer(text):
        under = [k for k, (start, end) in enumerate(columns) if piece.start() < end and start < piece.end()]
        if len(under) != 1 or cells[under[0]]:
            return None
        cells[under[0]] = piece[0]
    return cells


def _unwrapped(above: list[Row], count: int) -> list[Row]:
    """ABAQUS wraps long names over several lines, which then stand right of the first heading."""
    columns = list(_PHRASE.finditer(above[-1].text))
    if len(columns) != count or columns[0][0] != "X":
        return above
    headings, top = [column[0] for column in columns], len(above) - 1
    while top and above[top - 1].line == above[top].line - 1:
        pieces = list(_PHRASE.finditer(above[top - 1].text))
        if pieces[0].start() < columns[0].end():
            break
        for piece in pieces:
            nearest = min(range(count), key=lambda k: abs(sum(columns[k].span()) - sum(piece.span())))
            headings[nearest] = f"{piece[0]} {headings[nearest]}"
        top -= 1
    if top == len(above) - 1:
        return above
    return [*above[:top], Row(above[-1].line, headings, "  ".join(headings))]


def aligned_rows(above: list[Row], data: list[Row]) -> list[Row]:
    """Those lines over the data that divide into its columns, so divided."""
    if not above:
        return []
    count = len(data[0].cells)
    places = [spans for spans in (_spans(row.text) for row in data[:50]) if len(spans) == count]
    columns = [(min(start for start, _ in each), max(end for _, end in each)) for each in zip(*places, strict=True)]
    found: list[Row] = []
    for row in _unwrapped(above, count):
        text = re.sub(r"^\s*(?:[#!]+|%(?!\s+%))", lambda mark: " " * len(mark[0]), row.text)
        if re.match(r"\s*(?!units?:)[\w ]+:\s", text, re.IGNORECASE):  # a setting, such as "Length unit: mm"
            continue
        cells = in_order(text, count)
        if found and not cells:
            cells = _by_place(text, columns)
        if cells:
            found.append(Row(row.line, cells))
        elif found and all(map(is_unit, text.split())):
            raise InputError(f"line {row.line} is ambiguous: give every column a unit, or none")
    return found
