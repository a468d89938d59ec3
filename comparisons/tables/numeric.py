"""Finding the tables of numbers in a file, among titles, page banners and summary rows."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from bondline import InputError, Note
from bondline.reading.numerals import DecimalMark, decimal_mark
from bondline.reading.textfiles import as_typed

from .cells import ORDINARY, is_date, is_force, is_gap, is_number, mark_of, rough_number
from .headers import Column, header_of, lists_positions
from .headings import heading
from .rows import DELIMITERS, SAMPLE, Grid, Row, opening, padded, skipped, split

_SUMMARY = re.compile(
    r"\W*((sub|grand )?totals?|sum|mean|average|avg|median|std|stdev|min(imum)?|max(imum)?|at (x|node|element))\b", re.I
)
_WHAT_OF = re.compile(r"\b(?:(?:part|region|frame|step):|load step=|for material\b)", re.IGNORECASE)
_ALL_NUMBERS = re.compile(rf"(?:(?:{ORDINARY}) )+{ORDINARY}")
# No beam is a thousand metres long, or is tested at ten thousand kilonewtons.
_NEVER_THOUSANDS = re.compile(r"\d\.\d+ ?(?:m|in|ft)\b|\d\d\.\d+ k(?:N|ip)")
_COMMA_TWICE = re.compile(r"-?\d+(,\d+)?(e[+-]?\d+)?(, -?\d+(,\d+)?(e[+-]?\d+)?)+")


class NoNumbersError(InputError):
    """The text or the sheet holds no table of numbers at all."""


@dataclass(frozen=True)
class Table:
    """Rows with a cell for each column; the decimal mark that their numbers show, if any; and the text around them."""

    columns: list[Column]
    rows: list[Row]
    mark: DecimalMark | None
    prose: tuple[str, ...] = ()
    doubts: tuple[Note, ...] = ()
    header: str = ""
    delimiter: str = ""

    @cached_property
    def heading_mark(self) -> DecimalMark | None:
        """The decimal mark that the loads and positions in the headings show, or else that of the cells."""
        texts = [text for column in self.columns for text in (column.at, column.load) if text]
        marks: set[DecimalMark | None] = {
            "." if _NEVER_THOUSANDS.search(text) else decimal_mark(text) for text in texts
        } - {None}
        return marks.pop() if len(marks) == 1 else self.mark

    def having(self, *roles: str | None) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def used_as(self, *uses: str | None) -> list[Column]:
        return [column for column in self.columns if column.use in uses]

    def with_columns(self, changed: Iterable[Column]) -> "Table":
        by_place = {column.place: column for column in changed}
        return replace(self, columns=[by_place.get(column.place, column) for column in self.columns])

    def cells(self, column: Column) -> list[str]:
        return [row.cells[column.place] for row in self.rows]

    def numbers(self, column: Column) -> list[float]:
        """A sample of the numbers from all over a column, whatever their unit."""
        cells = self.cells(column)
        cells = cells[:SAMPLE] + cells[SAMPLE :: 1 + len(cells) // SAMPLE]
        return [rough_number(cell, self.mark or ".") for cell in cells if is_number(cell) or is_force(cell)]

    def is_steady(self, column: Column) -> bool:
        values = self.numbers(column) or [0]
        return max(values) - min(values) <= 0.02 * abs(values[0])

    def is_in_steps(self, column: Column) -> bool:
        """Whether a column keeps each value for two rows or more, as a load does beside positions."""
        return self.is_steady(column) or 2 * len(set(self.cells(column)) - {""}) <= len(self.rows)


def _numbers(row: Row) -> int:
    """None count in a comment, or in a line of settings such as "TIME= 1.0". Forces count only beside others."""
    comment = re.match("[#%!]", row.cells[0]) and not is_gap(row.cells[0])
    if comment or (row.text and any(cell[-1:] in ("=", ":") for cell in row.cells)):
        return 0
    count = sum(map(is_number, row.cells if row.text else row.cells[:200])) or sum(map(is_number, row.cells[200:]))
    if count == 1:
        count += sum(map(is_force, row.cells))
    return count


def _is_labelled(row: Row) -> bool:
    first = next((cell for cell in row.cells if not is_gap(cell)), "")
    return not (is_number(first) or is_date(first) or is_force(first))


def split_numbers(lines: list[str]) -> Grid:
    """Split by the delimiter that makes numbers of the most lines. Stray tabs count as spaces."""
    lines = [as_typed(line) for line in lines]
    numeric = [line.strip() for line in lines if re.match(r"\s*-?\d", line)]
    if all(map(_COMMA_TWICE.fullmatch, numeric)) and any(re.search(r"\d,\d", line) for line in numeric):
        lines = [line.replace(", ", ";") for line in lines]  # WebPlotDigitizer, where the comma is also decimal

    def score(delimiter: str) -> tuple[int, bool, int]:
        def is_clean(cell: str) -> bool:
            """Spaces also divide titles and headings, so with them a word does not pass."""
            is_word = delimiter != " " and not cell[:1].isdigit()
            return is_word or is_number(cell) or is_date(cell) or is_gap(cell) or is_force(cell)

        rows = [row.cells for row in opening(lines, delimiter, 500).rows if _numbers(row) > 1]
        first = 1 if delimiter == " " else 0  # a row may open with its name
        clean = sum(all(map(is_clean, row[first:])) for row in rows)
        return clean, clean > 0 and delimiter != " ", len(rows)

    return split(lines, max(DELIMITERS, key=score))


def _starts(row: Row, above: list[Row], following: list[Row], labelled: bool) -> bool:
    """Whether a row opens a table. A title such as "Test 3 2024" must not, nor a row of gauge factors."""
    if lists_positions(row):
        return False
    if above and lists_positions(above[-1]) and is_date(row.cells[0]):
        return True  # even a scan without any value
    if not _is_labelled(row):
        words = sum(not (is_number(cell) or is_date(cell) or is_gap(cell)) for cell in row.cells)
        if _numbers(row) > 1:
            return not row.text or 2 * words < len(row.cells)
        return _numbers(row) == 1 and bool(above) and len(row.cells) > 1 and not words
    headed = any(len(each.cells) >= len(row.cells) for each in above[-3:])
    if re.fullmatch(r"[A-Za-z]+[ _-]?\d+", row.cells[0]) and headed and _numbers(row) > 1:  # a gauge's name
        named = any(heading(cell).role for each in above[-3:] for cell in each.cells[:50])
        labelled |= named and all(re.search(r"\d", each.cells[0]) for each in following)
    return labelled and headed and _numbers(row) > 1 and all(_continues(each, row) for each in following)


def _continues(row: Row, first: Row) -> bool:
    if is_date(row.cells[0]) and is_date(first.cells[0]) and len(row.cells) == len(first.cells):
        return True  # even a scan without any value
    is_page_number = re.fullmatch(r"\d+/\d+", " ".join(row.cells))
    is_form_feed = row.text and row.cells == ["1"]  # as Fortran marks it
    numbers = _numbers(row)
    if not numbers or lists_positions(row) or is_page_number or is_form_feed:
        return False
    if row.text and len(row.cells) != len(first.cells):  # a row that lacks a value is refused later
        return 2 * numbers > len(row.cells) and _is_labelled(row) == _is_labelled(first)
    return not _is_labelled(row) or _is_labelled(first) or bool(re.search(r"\d", row.cells[0]))


def _blocks(rows: list[Row], summaries: list[Row]) -> Iterator[tuple[list[Row], list[Row]]]:
    """Each run of text with the rows of numbers under it."""
    kinds = [_is_labelled(row) for row in rows[:SAMPLE] if _numbers(row) > 1 and not _SUMMARY.match(row.cells[0])]
    labelled = 2 * sum(kinds) > len(kinds) and kinds[-1]
    above: list[Row] = []
    data: list[Row] = []
    for index, row in enumerate(rows):
        words = " ".join(row.cells)
        # ANSYS follows "MAXIMUM VALUES" with a row of nodes and one of values.
        listed = summaries and summaries[-1] is rows[index - 1] and re.match(r"(NODE|ELEM|VALUE) [-\d]", words)
        if data and len(row.cells) == len(data[0].cells) and _ALL_NUMBERS.fullmatch(words):  # nearly all, and quick
            data.append(row)
        elif data and (listed or (_SUMMARY.match(words) and (_numbers(row) or row.text))):
            summaries.append(row)
        elif data and _continues(row, data[0]):
            data.append(row)
        elif not data and _starts(row, above, rows[index + 1 : index + 2], labelled):
            data = [row]
        elif re.search(r"[^\W_]|\s%", words):
            if data:
                yield above, data
                above, data = [], []
            above.append(row)
    yield above, data


def _goes_on(table: Table, data: list[Row]) -> bool:
    """Whether rows are a table's next page: with new nodes, a load that does not start anew, or numbers that run on."""
    leading = (*table.having("time"), *(each for each in table.having("load") if not table.is_in_steps(each)))
    k = next((c.place for c in (*leading, *table.columns) if is_number(table.rows[0].cells[c.place])), 0)
    ends = table.rows[:100] + table.rows[100:][-100:]
    old = [rough_number(row.cell(k), table.mark) for row in ends]
    new = [rough_number(row.cell(k), table.mark) for row in data]
    if table.columns[k].role == "label":
        return not set(old[:-1]) & set(new)
    if table.columns[k].role == "load" and table.columns[k] in leading:
        return abs(new[0]) > 0.5 * abs(old[-1]) and new != old
    sign = 1 if old[-1] >= old[0] else -1
    return all(sign * value >= sign * old[-1] for value in new) and set(new) != set(old)


def _table(columns: list[Column], data: list[Row], delimiter: str) -> Table:
    columns = columns or [Column(k) for k in range(max(len(row.cells) for row in data))]
    if delimiter != " ":
        for _, cells, _ in data:
            # A note beside the table starts with a word or an empty cell. A number may have slipped out of its column.
            if len(cells) > len(columns) and not re.match(r"[-+.]?\d", cells[len(columns)]):
                del cells[len(columns) :]
    rows = padded(data, len(columns), delimiter)
    mark = mark_of(((row.line, cell) for row in rows for cell in row.cells), delimiter)
    return Table(columns, rows, mark, delimiter=delimiter)


def _with_positions(table: Table, others: list[Table]) -> Table:
    """ABAQUS and ANSYS can list coordinates and stresses apart, each by node or element."""
    if table.having("x") or not table.having("label"):
        return table
    own = table.having("label")[0]
    for other in others:
        if not (other.having("label") and other.having("x")):
            continue
        label, x = other.having("label")[0], other.having("x")[0]
        position_of = dict(zip(other.cells(label), other.cells(x), strict=True))
        if label.name[:4].lower() == own.name[:4].lower() and len(position_of) == len(other.rows):
            rows = [row._replace(cells=[*row.cells, position_of.get(row.cells[own.place], "")]) for row in table.rows]
            return Table([*table.columns, replace(x, place=len(table.columns))], rows, table.mark or other.mark)
    return table


def _lower_headings(rows: list[Row]) -> None:
    """A heading may span a row of positions or loads. The headings to its left are moved down into that row."""
    for over, row in pairwise(rows[:SAMPLE]):
        k = len(over.cells) - 1
        spans = (
            0 < k < len(row.cells) - 1
            and not any(row.cells[:k])
            and all(is_number(cell) or is_force(cell) for cell in row.cells[k:])
        )
        if spans and heading(over.cells[k]).role in ("x", "load"):
            row.cells[:k], over.cells[:k] = over.cells[:k], row.cells[:k]


def _words(row: Row) -> str:
    return row.text or ", ".join(cell for cell in row.cells if cell)


def _typed_rows(grid: Grid) -> list[Row]:
    """Copy the rows, since they are changed in place. A text's characters were made plain before it was split."""
    if grid.delimiter:
        return [row._replace(cells=list(row.cells)) for row in grid.rows]
    return [row._replace(cells=[as_typed(cell) for cell in row.cells]) for row in grid.rows]


def _has_no_heading(columns: list[Column], data: list[Row], last: Table) -> bool:
    return not any(column.role for column in columns) and len(data[0].cells) <= len(last.columns)


def numeric_tables(grid: Grid) -> tuple[list[Table], list[Note]]:
    """Return every table of numbers, with its pages joined, and notes on the rows that were left out."""
    rows = _typed_rows(grid)
    _lower_headings(rows)
    tables: list[Table] = []
    prose: dict[str, None] = {}
    summaries, strays, settings = list[Row](), list[Row](), list[Row]()
    for above, data in _blocks(rows, summaries):
        if not data:
            prose |= dict.fromkeys(map(_words, above))
            strays += above
            break
        columns, top, unread = header_of(above, data, grid.delimiter)
        titles = [_words(row) for row in above if row.line < top]
        same_results = all(line in prose for line in titles if _WHAT_OF.search(line))
        prose |= dict.fromkeys(titles)
        if tables:
            last = tables[-1]
            unheaded = _has_no_heading(columns, data, last)
            if same_results and (columns == last.columns or unheaded) and _goes_on(last, data):
                page = _table(last.columns, data, grid.delimiter)
                tables[-1] = replace(last, rows=last.rows + page.rows, mark=last.mark or page.mark)
                if columns != last.columns:
                    strays += above
                continue
            if unheaded and not columns:
                columns = last.columns
        header = " ".join(cell for row in above[-10:] for cell in row.cells[:50])
        tables.append(replace(_table(columns, data, grid.delimiter), header=header))
        settings += unread
    if not tables:
        raise NoNumbersError("has no rows of two or more numbers")

    notes = []
    if summaries:
        notes.append(Note("summary-row", skipped(summaries, "summary")))
    if strays:
        notes.append(Note("text-row", skipped(strays, "text among the numbers")))
    if settings:
        notes.append(Note("header-row", skipped(settings, "taken as part of the header")))
    return [replace(_with_positions(table, tables), prose=tuple(prose)) for table in tables], notes
