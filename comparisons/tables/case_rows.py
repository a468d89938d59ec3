"""A table with one case in each row, under a header of case keys."""

import re
from itertools import pairwise
from typing import Any, NamedTuple

from bondline import InputError, Note
from bondline.reading import units
from bondline.reading.keys import canonical, is_known, kind_of
from bondline.reading.numerals import DecimalMark
from bondline.reading.overrides import parse_value
from bondline.reading.textfiles import as_typed
from comparisons.text import counted

from .absent_parts import absent_in, without_absent_parts
from .cells import UNCALCULATED, Stored, is_number, is_unit, mark_of, number_in
from .headings import name_and_unit
from .other_rows import cases_only, without_side_notes
from .rows import Grid, Row, lines_of, opening, padded, skipped, split
from .sources import TableLike, read_table

_TABLES = "beam|adhesive|plate|loads|bond|test|fatigue|design"
_KEY = re.compile(rf"(?:{_TABLES})\.[\w.\[\]]+(?:\s*[(\[].*[)\]])?", re.IGNORECASE)
_MEANT_AS_A_KEY = re.compile(rf"\w{{4,}}(?:\.[\w\[\]]+)+|(?:beam|adhesive|plate|loads)\..+|(?:{_TABLES})\.\S.*", re.I)
_MOST_TITLE_ROWS = 100
_LONE_COLUMN = "\x1f"
"""No file has this delimiter, so it leaves each line whole."""
_MEASURED_LOAD = "test.failure_load"


class CaseRows(NamedTuple):
    """`rows` map keys to values as a case file would hold them; an empty cell keeps the case's own, and is left out.

    `labels` has the cells of each column that is plainly no case key, one for each row. `notes` are doubts, which
    become warnings; `reading` says what was read.
    """

    rows: list[dict[str, Any]]
    keys: tuple[str, ...]
    labels: dict[str, list[str]]
    notes: tuple[Note, ...]
    reading: tuple[str, ...]


class _Heading(NamedTuple):
    name: str
    unit: str


class _KeyColumn(NamedTuple):
    place: int
    key: str
    unit: str

    def __str__(self) -> str:
        kind = kind_of(self.key)
        unit = self.unit or (kind.unit if kind else "")
        return f"{self.key} ({unit})" if unit else self.key


def _plain(cell: str) -> str:
    return cell if isinstance(cell, Stored) else " ".join(as_typed(cell).split())


def _header_at(grid: Grid) -> int | None:
    """Find the first row with a case key. A title may name a file such as beam.toml, so known keys go first."""
    first_unknown = None
    for index, row in enumerate(grid.rows[:_MOST_TITLE_ROWS]):
        keys = [name_and_unit(cell)[0] for cell in map(_plain, row.cells) if _KEY.fullmatch(cell)]
        if any(is_known(key.rpartition(".")[2]) for key in keys):
            return index
        if keys and first_unknown is None:
            first_unknown = index
    return first_unknown


def _split(lines: list[str]) -> Grid:
    """Split by the delimiter that sets the case keys of the header apart."""
    for delimiter in ("\t", ";", ",", "，", "；", _LONE_COLUMN, " "):
        grid = opening(lines, delimiter)
        top = _header_at(grid)
        if top is None:
            continue
        header = grid.rows[top]
        if len(header.cells) > 1 or delimiter in lines[header.line - 1] or delimiter in (_LONE_COLUMN, " "):
            return split(lines, delimiter)
    return Grid([])


def _heading(cell: str) -> _Heading:
    name, unit = name_and_unit(cell)
    if unit.isdecimal() and _KEY.fullmatch(cell):  # the 0 of plate.layup[0] is no unit
        return _Heading(cell, "")
    return _Heading(name, unit)


def _opens_units(cell: str) -> bool:
    return cell.casefold() in ("", "-", "unit", "units") or is_unit(cell)


def _holds_units(row: Row, headings: list[_Heading]) -> bool:
    """Dashes alone fill a row of units only if it has no name: a named specimen may lack a part."""
    cells = [_plain(cell) for cell in row.cells]
    at_keys = [cell for heading, cell in zip(headings, cells, strict=False) if cell and _KEY.fullmatch(heading.name)]
    if any(map(is_number, at_keys)):
        return False
    has_unit = any(is_unit(cell) or re.fullmatch("1?/°?[KCF]", cell) for cell in at_keys)
    return has_unit or ("-" in at_keys and _opens_units(cells[0]))


def _with_units(headings: list[_Heading], row: Row, delimiter: str) -> list[_Heading]:
    (row,) = padded([Row(row.line, [_plain(cell).strip("()[]-") for cell in row.cells])], len(headings), delimiter)
    for (name, unit), cell in zip(headings, row.cells, strict=True):
        if unit and cell not in ("", unit):
            raise InputError(f"is ambiguous: its unit is given as {unit} and as {cell}", name)
    return [_Heading(name, unit or cell) for (name, unit), cell in zip(headings, row.cells, strict=True)]


def _headings(grid: Grid, top: int, rows: list[Row]) -> tuple[list[_Heading], list[Row]]:
    """Return the headings, and the `rows` under them. A row of units may stand just under or over the header."""
    headings = [_heading(_plain(cell)) for cell in grid.rows[top].cells]
    if rows and _holds_units(rows[0], headings):
        return _with_units(headings, rows[0], grid.delimiter), rows[1:]
    if top and _opens_units(grid.rows[top - 1].cells[0]) and _holds_units(grid.rows[top - 1], headings):
        return _with_units(headings, grid.rows[top - 1], grid.delimiter), rows
    return headings, rows


def _is_key(name: str, cells: list[str]) -> bool:
    """A misspelt key must be refused, and not be a label. A bare word, such as "Beam" or "strength", is a label."""
    if _MEANT_AS_A_KEY.fullmatch(name):
        return True
    return is_known(name) and (canonical(name) == "title" or any(cell.startswith("{") for cell in cells))


def _key_columns(headings: list[_Heading], rows: list[Row]) -> list[_KeyColumn]:
    columns = [
        _KeyColumn(place, canonical(name), unit)
        for place, (name, unit) in enumerate(headings)
        if _is_key(name, [row.cell(place) for row in rows])
    ]
    keys = [column.key for column in columns]
    for _, key, unit in columns:
        if keys.count(key) > 1:
            raise InputError("is varied twice", key)
        kind = kind_of(key)
        if unit and kind:
            units.named_quantity(f"1 {unit}", kind, key)  # refuses a unit of another dimension
    return columns


def _item(key: str, item: Any, unit: str) -> Any:
    """Convert one item of a list. One that cannot be read is left to fail in its own row."""
    if isinstance(item, int | float):
        item = f"{item} {unit}"
    kind = kind_of(key)
    try:
        return units.quantity(item, kind) if kind else item
    except InputError:
        return item


def _value(column: _KeyColumn, cell: str, mark: DecimalMark | None) -> Any:
    _, key, unit = column
    if key == "title" and cell is not UNCALCULATED:
        return str(cell)
    cell, kind = _plain(cell), kind_of(key)
    is_layup = kind is units.ANGLE and "," in cell  # "0,90" is two plies
    if cell is UNCALCULATED or (kind and is_number(cell) and not is_layup):
        number, own_unit = number_in(cell, mark)
        return f"{number!r} {own_unit or unit}"
    value = parse_value(cell)
    if unit and isinstance(value, list):
        return [_item(key, item, unit) for item in value]
    if unit and isinstance(value, str) and re.fullmatch(r"[\d /¼-¾⅐-⅞]+", cell):  # a fraction
        return f"{cell} {unit}"
    return value


def _case(row: Row, columns: list[_KeyColumn], mark: DecimalMark | None) -> dict[str, Any]:
    filled = [column for column in columns if row.cells[column.place]]
    try:
        values = {column.key: _value(column, row.cells[column.place], mark) for column in filled}
    except InputError as error:
        raise InputError(f"a value {error.problem}", f"line {row.line}") from None
    return without_absent_parts(values, {column.key: _plain(row.cells[column.place]) for column in filled})


def _clear_unmeasured(rows: list[Row], place: int) -> list[Note]:
    """Empty the measured loads that are words, such as "n/a"."""
    words = [row for row in rows if re.fullmatch(r"\D+|#.*", row.cells[place]) and row.cells[place] is not UNCALCULATED]
    if not words:
        return []
    note = Note("no-measured-load", f'took "{words[0].cells[place]}" as no measured load, in {lines_of(words)}')
    for row in words:
        row.cells[place] = ""
    return [note]


def _nameless_repeats(rows: list[Row], places: list[int]) -> list[Note]:
    """A table of tests often leaves out what a repeat shares with the row above."""
    repeats = [
        row
        for above, row in pairwise(rows)
        if not row.cells[0] and any(above.cells[place] and not row.cells[place] for place in places)
    ]
    if not repeats:
        return []
    text = f"the empty cells of {lines_of(repeats)} keep the base case's values, not those of the row above"
    return [Note("empty-cells", text)]


def _labels(header: Row, rows: list[Row], used: list[int]) -> dict[str, list[str]]:
    labels: dict[str, list[str]] = {}
    for place, heading in enumerate(header.cells):
        cells, name = [str(row.cells[place]) for row in rows], " ".join(heading.split())
        if place in used or not (name or any(cells)):
            continue
        if not name or name in labels:
            name = f"{name} (column {place + 1})".lstrip()
        labels[name] = cells
    return labels


def _is_like_key(name: str) -> bool:
    """Tell whether a label's heading names a quantity of the case, as "thickness" and "Plate width" do."""
    first, *rest = re.split("[ _]", name)
    candidates = [name.replace(" ", "_")]
    if is_known(first) and rest:
        candidates += ["_".join(rest), rest[-1]]
    return any(is_known(each) and kind_of(canonical(each)) for each in candidates)


def _unused(titles: list[Row], label_names: list[str]) -> list[Note]:
    """Return notes on what looks as if it changed the cases, and does not."""
    notes = []
    with_units = [row for row in titles if re.search(r"\bunits?\W*[:=]", row.cells[0], re.IGNORECASE)]
    if with_units:
        why = "units in a title are not used; give them in the headings"
        notes.append(Note("units-in-title", skipped(with_units, why)))
    like_keys = [name for name in label_names if _is_like_key(name)]
    if like_keys:
        cure = "a key is written in full, such as plate.width or test.failure_load"
        notes.append(Note("label-like-key", f"{', '.join(like_keys)}: only a label, which changes no case; {cure}"))
    return notes


def _rows_without(rows: list[Row], cases: list[dict[str, Any]]) -> dict[str, list[Row]]:
    lacking: dict[str, list[Row]] = {}
    for row, values in zip(rows, cases, strict=True):
        for part in absent_in(values):
            lacking.setdefault(part, []).append(row)
    return lacking


def _read(grid: Grid, source: str) -> CaseRows:
    top = _header_at(grid)
    if top is None:
        raise InputError("has no header of case keys, such as: plate.thickness, adhesive.material.E (GPa)")
    header = grid.rows[top]
    rows, side_notes = without_side_notes(grid.rows[top + 1 :], len(header.cells), grid.delimiter)
    headings, rows = _headings(grid, top, rows)
    columns = _key_columns(headings, rows)
    used = [column.place for column in columns]
    numeric = [column.place for column in columns if kind_of(column.key) not in (None, units.ANGLE)]

    rows, notes = cases_only(header, rows, numeric)
    rows = padded(rows, len(headings), grid.delimiter)
    for column in columns:
        if column.key == _MEASURED_LOAD:
            notes += _clear_unmeasured(rows, column.place)
            notes += _nameless_repeats(rows, [place for place in used if place != column.place])
    mark = mark_of(((row.line, _plain(row.cells[place])) for row in rows for place in numeric), grid.delimiter)
    cases = [_case(row, columns, mark) for row in rows]

    labels = _labels(header, rows, used)
    notes += _unused(grid.rows[:top], [name for place, (name, _) in enumerate(headings) if place not in used])
    reading = f"read {counted(len(rows), 'row')} of {', '.join(map(str, columns))}"
    if labels:
        reading += f"; labels, which change no case: {', '.join(labels)}"
    for part, lacking in _rows_without(rows, cases).items():
        reading += f"; no {part} in {lines_of(lacking)}"
    named = tuple(note.reworded(f"{source}: {note}.") for note in (*grid.notes, *notes, *side_notes))
    return CaseRows(cases, tuple(column.key for column in columns), labels, named, (f"{source}: {reading}.", *named))


def read_case_rows(path: TableLike, sheet: str | int | None = None) -> CaseRows:
    """Read the rows of a sweep. `sheet` is the name of a workbook's sheet, or its number from 1."""
    return read_table(path, sheet, _split, lambda grid: _header_at(grid) is not None, _read)
