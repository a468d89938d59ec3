"""A table with one case in each row, under a header of case keys."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from bondline import InputError, limits
from bondline.reading import units
from bondline.reading.keys import canonical, is_known, kind_of
from bondline.reading.numerals import DecimalMark
from bondline.reading.overrides import parse_value
from bondline.reading.textfiles import as_typed

from .cells import Stored, is_number, is_unit, mark_of, number_in
from .footers import cases_only
from .headings import name_and_unit
from .rows import DELIMITERS, Grid, Row, opening, padded, split
from .sources import Source, TableLike, read_table

_KEY = re.compile(r"(beam|adhesive|plate|loads)\.[\w.\[\]]+(\s*[(\[].*[)\]])?", re.IGNORECASE)
_TITLE_ROWS = 100


class CaseRows(NamedTuple):
    """`rows` map keys to values as a case file would hold them; an empty cell keeps the case's own, and is left out.

    `labels` has the cells of each column that is plainly no case key, one for each row. `notes` are doubts, which
    become warnings; `reading` says what was read.
    """

    rows: list[dict[str, Any]]
    keys: tuple[str, ...]
    labels: dict[str, list[str]]
    notes: tuple[str, ...]
    reading: tuple[str, ...]


def _plain(cell: str) -> str:
    return cell if isinstance(cell, Stored) else " ".join(as_typed(cell).split())


def _header_at(grid: Grid) -> int | None:
    rows = enumerate(grid.rows[:_TITLE_ROWS])
    return next((k for k, row in rows if any(_KEY.fullmatch(_plain(cell)) for cell in row.cells)), None)


def _split(lines: list[str]) -> Grid:
    """By the delimiter that sets the case keys of the header apart; a lone column has none."""
    for delimiter in (*DELIMITERS[:3], "，", "；", "\x1f", " "):
        grid = opening(lines, delimiter)
        top = _header_at(grid)
        if top is not None and (len(grid.rows[top].cells) > 1 or delimiter in lines[grid.rows[top].line - 1] + "\x1f "):
            return split(lines, delimiter)
    return Grid([])


def _is_key(name: str, cells: Iterator[str]) -> bool:
    """A misspelt key must be refused, and not be a label. "Beam" over specimens' names is one."""
    if re.fullmatch(r"\w{4,}(\.[\w\[\]]+)+|(beam|adhesive|plate|loads)\..+", name, re.IGNORECASE):
        return True
    known = is_known(name) and canonical(name)
    return bool(known and (known == "title" or kind_of(known) or any(cell.startswith("{") for cell in cells)))


def _item(key: str, item: Any) -> Any:
    try:
        return units.quantity(item, kind) if (kind := kind_of(key)) else item
    except InputError:  # it fails in its own row
        return item


def _value(key: str, unit: str, cell: str, mark: DecimalMark | None) -> Any:
    if key == "title":
        return str(cell)
    cell, kind = _plain(cell), kind_of(key)
    if kind and is_number(cell) and not (kind is units.ANGLE and "," in cell):
        number, rest = number_in(cell, mark)
        return f"{number!r} {rest or unit}"
    value = parse_value(cell)
    if unit and isinstance(value, list):
        return [_item(key, f"{item} {unit}" if isinstance(item, int | float) else item) for item in value]
    return f"{cell} {unit}" if unit and isinstance(value, str) and re.fullmatch(r"[\d /¼-¾⅐-⅞]+", cell) else value


def _headings(header: Row, rows: list[Row], delimiter: str) -> tuple[list[tuple[str, str]], list[Row]]:
    """Each column's name and unit, and the rows left when a row of units is taken off."""
    found = [
        (name, "") if unit.isdecimal() and _KEY.fullmatch(name) else (bare, unit)
        for name in map(_plain, header.cells)
        for bare, unit in [name_and_unit(name)]
    ]
    cells = [_plain(cell) for cell in rows[0].cells] if rows else []
    under_keys = [cell for (name, _), cell in zip(found, cells, strict=False) if cell and _KEY.fullmatch(name)]
    if not any(is_unit(cell) or cell == "-" for cell in under_keys) or any(map(is_number, under_keys)):
        return found, rows
    (row,) = padded([Row(rows[0].line, cells)], len(found), delimiter)
    for (name, unit), cell in zip(found, row.cells, strict=True):
        if unit and cell.strip("()[]-") not in ("", unit):
            raise InputError(f"is ambiguous: its unit is given as {unit} and as {cell}", name)
    return [(name, unit or cell.strip("()[]-")) for (name, unit), cell in zip(found, row.cells, strict=True)], rows[1:]


def _labels(header: Row, rows: list[Row], used: list[int]) -> dict[str, list[str]]:
    labels: dict[str, list[str]] = {}
    for k, heading in enumerate(header.cells):
        cells, name = [str(row.cells[k]) for row in rows], " ".join(heading.split())
        if k not in used and (name or any(cells)):
            labels[name if name and name not in labels else f"{name} (column {k + 1})".lstrip()] = cells
    return labels


def _read(grid: Grid, source: Source) -> CaseRows:
    if (top := _header_at(grid)) is None:
        raise InputError("has no header of case keys, such as: plate.thickness, adhesive.material.E (GPa)")
    header = grid.rows[top]
    headings, rows = _headings(header, grid.rows[top + 1 :], grid.delimiter)
    used = [k for k, (name, _) in enumerate(headings) if _is_key(name, ("".join(r.cells[k : k + 1]) for r in rows))]
    columns = [(k, canonical(headings[k][0]), headings[k][1]) for k in used]
    keys = tuple(key for _, key, _ in columns)
    for _, key, unit in columns:
        if keys.count(key) > 1:
            raise InputError("is varied twice", key)
        if unit and (kind := kind_of(key)):
            units.named_quantity(f"1 {unit}", kind, key)
    numeric = [k for k, key, _ in columns if kind_of(key) not in (None, units.ANGLE)]
    rows, left_out = cases_only(header, rows, numeric)
    rows = padded(rows, len(headings), grid.delimiter)
    mark = mark_of(((row.line, _plain(row.cells[k])) for row in rows for k in numeric), grid.delimiter)
    cases = []
    for line, cells, _ in rows:
        try:
            cases.append({key: _value(key, unit, cells[k], mark) for k, key, unit in columns if cells[k]})
        except InputError as error:
            raise InputError(f"a value {error.problem}", f"line {line}") from None
    labels = _labels(header, rows, used)
    own = {key: unit or (kind.unit if (kind := kind_of(key)) else "") for _, key, unit in columns}
    read = f"read {len(rows):,} row{'s' * (len(rows) != 1)} of " + ", ".join(
        f"{k} ({u})" if u else k for k, u in own.items()
    )
    read += f"; labels, which change no case: {', '.join(labels)}" if labels else ""
    notes = tuple(f"{source.name}: {text}." for text in left_out)
    return CaseRows(cases, keys, labels, source.notes + notes, (f"{source.name}: {read}.", *notes))


def read_case_rows(path: TableLike, sheet: str | int | None = None) -> CaseRows:
    """Read the rows of a sweep. `sheet` is the name of a workbook's sheet, or its number from 1."""
    return read_table(path, sheet, limits.SWEEP_CASES, _split, lambda grid: _header_at(grid) is not None, _read)
