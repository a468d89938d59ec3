"""A user's table as a grid of cells, whether it is text, one sheet of a workbook, or columns in memory."""

import json
import numbers
import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, Protocol, TypeVar, runtime_checkable

from bondline import InputError, limits
from bondline.errors import pick
from bondline.reading.textfiles import decoded, read_bytes

from .cells import Stored
from .rows import Grid, Row, tidied

T = TypeVar("T")
_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


@runtime_checkable
class DataFrame(Protocol):
    """A table of pandas, or of any library whose tables have named columns."""

    columns: Any

    def __getitem__(self, name: Any, /) -> Any: ...


TableLike = str | os.PathLike[str] | Mapping[str, Any] | DataFrame


def is_columns(table: object) -> bool:
    """Whether a table is held in memory, as a DataFrame or a dictionary of columns."""
    return isinstance(table, Mapping | DataFrame)


def _cell(value: Any) -> str:
    """A value as a table would hold it. What is missing or masked is empty, and a pint quantity shows its unit."""
    if hasattr(value, "magnitude"):
        number = _cell(value.magnitude)
        return Stored(f"{number} {value.units:~P}".strip()) if number else ""
    if value is None or str(value) in ("nan", "--", "<NA>", "NaT"):
        return ""
    if isinstance(value, Mapping | list | tuple):
        return json.dumps(value, separators=(", ", " = "), default=_cell)  # which is TOML
    return Stored(value) if isinstance(value, numbers.Real) else str(value).strip()


def _column_name(name: Any, place: int) -> str:
    """pandas numbers the columns that have no name, and has a tuple for a header of several rows."""
    if isinstance(name, tuple):
        return " ".join(map(str, name)).strip()
    return "" if name == place else str(name).strip()


def _is_single(values: Any) -> bool:
    return isinstance(values, str) or not isinstance(values, Iterable) or getattr(values, "ndim", 1) == 0


def _in_memory(table: Any) -> Grid:
    """A single value in the place of a column holds for every row."""
    if any(getattr(getattr(table, "index", None), "names", ())):
        table = table.reset_index()
    given = list(table.items()) if hasattr(table, "items") else [(name, table[name]) for name in table.columns]
    lists = {place: list(map(_cell, values)) for place, (_, values) in enumerate(given) if not _is_single(values)}
    lengths = {len(cells) for cells in lists.values()} or {1}
    if len(lengths) > 1:
        raise InputError(f"has columns of {min(lengths)} and of {max(lengths)} values; they must be equally long")
    columns = []
    for place, (name, values) in enumerate(given):
        cells = lists[place] if place in lists else [_cell(values)] * max(lengths)
        columns.append([_column_name(name, place), *cells])
    return Grid(tidied(Row(line, list(cells)) for line, cells in enumerate(zip(*columns, strict=True), 1)))


def _sheet(content: bytes, sheet: str | int | None, holds_data: Callable[[Grid], bool]) -> tuple[str, Grid]:
    """Return the name and the cells of the sheet that is chosen, or else of the only one with data."""
    from .workbooks import Workbook  # which imports openpyxl

    book = Workbook(content)
    by_number = {str(number): name for number, name in enumerate(book.tabs, 1)}
    if sheet is None:
        names = book.tabs or list(book.sheets)
    elif str(sheet) in by_number and (isinstance(sheet, int) or sheet not in book.sheets):
        names = [by_number[str(sheet)]]
    else:
        names = [pick(str(sheet), book.sheets, "sheet")]
    grids = {name: book.grid(name) for name in names if "chartsheet" not in book.sheets[name]}
    if not grids:
        raise InputError(f'its sheet "{names[0]}" is a chart; choose among the tabs {", ".join(book.tabs)}')
    names = [name for name, grid in grids.items() if len(grids) == 1 or holds_data(grid)]
    if len(names) != 1:
        sheets = ", ".join(f'"{name}"' for name in names or grids)
        problem = "is ambiguous: there are tables on" if names else "has no table that can be read on any of"
        raise InputError(f"{problem} the sheets {sheets}; choose the sheet")
    return names[0], grids[names[0]]


def _text(content: bytes, path: Path, split: Callable[[list[str]], Grid]) -> Grid:
    text, remarks = decoded(content, path)
    lines = text.split("\n")
    if len(lines) > limits.TABLE_LINES or max(map(len, lines)) > limits.LINE_CHARACTERS:
        most = f"{limits.TABLE_LINES:,} rows, or a line of more than {limits.LINE_CHARACTERS:,} characters"
        raise InputError(f"has more than {most}, the limit")
    notes = tuple(remark.reworded(remark.removeprefix(f"{path} ")) for remark in remarks)
    return split(lines)._replace(notes=notes)


def read_table(
    table: Any,
    sheet: str | int | None,
    split: Callable[[list[str]], Grid],
    holds_data: Callable[[Grid], bool],
    read: Callable[[Grid, str], T],
) -> T:
    """What `read` makes of the table's cells and of its name, with errors that name it.

    `split` divides a text's lines into cells. Unless `sheet` names one, just one sheet may be such as `holds_data`.
    """
    path, on_sheet = Path("table" if is_columns(table) else table), ""
    try:
        content = b"" if is_columns(table) else read_bytes(path, limits.TABLE_FILE_BYTES)
        if content.startswith(_OLD_OFFICE):
            raise InputError("is an old .xls workbook, or has a password; save it as .xlsx or CSV")
        if content.startswith(_ZIP):
            name, grid = _sheet(content, sheet, holds_data)
            on_sheet = f', sheet "{name}"'
        elif sheet is not None:
            raise InputError("is no workbook, so it has no sheet to choose")
        elif is_columns(table):
            grid = _in_memory(table)
        else:
            grid = _text(content, path, split)
        return read(grid, path.name + on_sheet)
    except InputError as error:
        raise error.within(f"{path}{on_sheet}") from None
