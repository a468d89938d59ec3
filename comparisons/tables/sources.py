"""A user's file as a grid of cells, whether it is text or one sheet of a workbook."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple, Protocol, TypeVar, runtime_checkable

from bondline import InputError, limits
from bondline.errors import pick
from bondline.reading.textfiles import decoded, read_bytes

from .cells import Stored
from .rows import Grid, Row, tidied
from .workbooks import Workbook

T = TypeVar("T")
_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LONGEST_LINE, _MOST_TITLE_ROWS = 100_000, 100


@runtime_checkable
class Frame(Protocol):
    """A pandas DataFrame, or anything else with named columns."""

    columns: Any

    def __getitem__(self, name: Any, /) -> Any: ...


TableLike = str | os.PathLike[str] | Mapping[str, Any] | Frame


def is_columns(table: object) -> bool:
    """Whether a table is held in memory, as a DataFrame or a dictionary of columns."""
    return isinstance(table, Mapping | Frame)


class Source(NamedTuple):
    """`name` is the file's, with the sheet's; `notes` say what had to be assumed to open it."""

    name: str
    notes: tuple[str, ...] = ()


def _limited(count: int, most_rows: int) -> None:
    if count > most_rows + _MOST_TITLE_ROWS:
        raise InputError(f"has more than {most_rows:,} rows, the limit")


def _lines(text: str, most_rows: int) -> list[str]:
    lines = text.split("\n")
    _limited(sum(bool(line.strip(' \t;,"')) for line in lines), most_rows)
    if any(len(line) > _LONGEST_LINE for line in lines):
        raise InputError(f"has a line of more than {_LONGEST_LINE:,} characters, the limit")
    return lines


def _candidates(book: Workbook, sheet: str | int | None) -> list[str]:
    if sheet is None:
        return book.visible or book.names
    numbered = {str(number): name for number, name in enumerate(book.names, 1)}
    if str(sheet) in numbered and (isinstance(sheet, int) or sheet not in book.names):
        return [numbered[str(sheet)]]
    return [pick(str(sheet), book.names, "sheet")]


def read_table(
    table: Any,
    sheet: str | int | None,
    most_rows: int,
    split: Callable[[list[str]], Grid],
    holds_data: Callable[[Grid], bool],
    read: Callable[[Grid, Source], T],
) -> T:
    """What `read` makes of the file, with errors that name it.

    `split` divides a text's lines into cells. Unless `sheet` names one, just one sheet may be such as `holds_data`.
    """
    if is_columns(table):
        columns = [[str(k), *(Stored(v) if v == v else "" for v in table[k])] for k in table]
        return read(Grid(tidied(Row(k, list(c)) for k, c in enumerate(zip(*columns, strict=True)))), Source("table"))
    path = Path(table)
    place = str(path)
    try:
        raw = read_bytes(path, limits.TABLE_FILE_BYTES)
        if raw.startswith(_OLD_OFFICE):
            raise InputError("is an old .xls workbook, or has a password; save it as .xlsx or CSV")
        if not raw.startswith(_ZIP):
            if sheet is not None:
                raise InputError("is no workbook, so it has no sheet to choose")
            text, notes = decoded(raw, path)
            return read(split(_lines(text, most_rows)), Source(path.name, notes))
        book = Workbook(raw)
        grids = {name: book.grid(name) for name in _candidates(book, sheet)}
        names = list(grids) if len(grids) == 1 else [name for name, grid in grids.items() if holds_data(grid)]
        if len(names) != 1:
            sheets = ", ".join(f'"{name}"' for name in names or grids)
            problem = "is ambiguous: there are tables on" if names else "has no table that can be read on any of"
            raise InputError(f"{problem} the sheets {sheets}; choose the sheet")
        place = f'{path}, sheet "{names[0]}"'
        _limited(len(grids[names[0]].rows), most_rows)
        return read(grids[names[0]], Source(f'{path.name}, sheet "{names[0]}"'))
    except InputError as error:
        raise error.within(place) from None
