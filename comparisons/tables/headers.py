"""The columns of a table, from the lines over its numbers: names, with groups over them, units and comments under."""

import re
from dataclasses import dataclass

from .cells import FORCE_UNIT, is_gap, is_number, is_unit
from .headings import heading
from .overlay import QUANTITIES
from .rows import Row, aligned_rows, in_order

_MOST_ROWS = 60
_GROUPS = ("x", *QUANTITIES, "load", "label")
PLAIN_VALUE = re.compile(r"y?|values?|readings?", re.IGNORECASE)
SHARE = re.compile(r"\b(?:per|each|one) (?:jack|actuator|ram|(?:load(?:ing)? )?point)|\b[pf] ?/ ?2\b", re.IGNORECASE)
# Origin's markup for Greek letters, superscripts and subscripts.
_MARKUP = {rf"\\g\({letter}\)": greek for letter, greek in zip("mets", "µετσ", strict=True)}
_MARKUP |= {r"\\\+\((.*?)\)": r"^\1", r"\\[-ib]\((.*?)\)": r"\1"}


@dataclass(frozen=True)
class Column:
    """`place` counts from 0. `names` are its own heading, then all else that a user may call it by.

    `role` is what its heading says, and `use` what it is read as, if it is read. `units` has each that is stated.
    `remark` is a short word right under the heading, which was not known as a unit. A column that was a row of a log
    has its `origin` in words, and the `scan` that tells it from others. `times` is a factor that the user gave.
    """

    place: int
    names: tuple[str, ...] = ("",)
    role: str | None = None
    rank: int = 0
    units: tuple[str, ...] = ()
    load: str = ""
    at: str = ""
    remark: str = ""
    use: str | None = None
    origin: str = ""
    scan: str = ""
    times: float = 1.0

    @property
    def name(self) -> str:
        return self.names[0]

    def __str__(self) -> str:
        return self.origin or f"column {self.place + 1}" + (f' "{self.name}"' if self.name else "")


def lists_positions(row: Row) -> bool:
    """Whether a row is a name for x, then the position of each column, as an optical fibre has them."""
    label, *cells = [cell for cell in row.cells if cell] or [""]
    if len(cells) < 2 or not re.fullmatch(r"x|\D{2,}", label, re.IGNORECASE) or heading(label).role != "x":
        return False
    return all(map(is_number, cells)) and len(set(cells)) > 1


def _is_bare(cell: str) -> bool:
    return is_number(cell) and cell[-1].isdigit()


def _spread(cells: list[str], width: int) -> list[str]:
    """A heading holds for the empty cells to its right, as a merged cell does."""
    spread = [""]
    for cell in (cells + [""] * width)[:width]:
        spread.append(cell or spread[-1])
    return spread[1:]


def _with_meanings(row: Row, over: Row) -> Row:
    """Numbers in a header are loads or positions, if a heading just over them or before them says so."""
    if not (first := [k for k, cell in enumerate(row.cells) if is_number(cell)][:1]):
        return row
    cells = row.cells
    for label in (_spread(over.cells, first[0] + 1)[-1], *filter(None, cells[: first[0]])):
        role, unit = heading(label).role, heading(label).unit
        if role == "load" and re.fullmatch(FORCE_UNIT, unit, re.IGNORECASE):
            prefix = ""
        elif role == "x" and lists_positions(Row(0, [label, *cells[first[0] :]])) and label != over.cells[0]:
            prefix, cells = "x = ", ["" if cell == label else cell for cell in cells]
        else:
            continue
        return Row(row.line, [f"{prefix}{c} {unit * _is_bare(c)}".strip() if is_number(c) else c for c in cells])
    return row


def _header_rows(above: list[Row], data: list[Row], delimiter: str) -> list[Row]:
    """The lines that may head the columns, without comment signs and markup."""
    above = above[-_MOST_ROWS:]
    units = bool(above) and all(map(is_unit, " ".join(above[-1].cells).lstrip("%").split()))
    if len(above) > 1 and all(row.cells[0].startswith("%") for row in above[-2:]) and not units:
        above = above[-1:]  # COMSOL's other comments are settings
    if delimiter == " ":
        rows = aligned_rows(above, data)
    else:
        rows = [Row(line, [re.sub(r"^[#%]+\s*(?=\S)", "", cells[0]), *cells[1:]]) for line, cells, _ in above]
        if rows and len(rows[-1].cells) == 1 and above[-1].cells[0][0] in "#%":  # a header set apart by spaces alone
            rows[-1] = rows[-1]._replace(cells=in_order(rows[-1].cells[0], len(data[0].cells)) or rows[-1].cells)
    for markup, plain in _MARKUP.items():
        rows = [Row(line, [re.sub(markup, plain, c) if "\\" in c else c for c in cells]) for line, cells, _ in rows]
    # Over a column of x, a row of positions is only a setting, such as the places of the loads.
    last_x = max((row.line for row in rows if heading(row.cells[0]).role == "x"), default=0)
    rows = [row for row in rows if not (lists_positions(row) and row.line < last_x)]
    return list(map(_with_meanings, rows, [Row(0, [""]), *rows]))


def _has_positions(row: Row) -> bool:
    return sum(bool(found.at and not found.name) for found in map(heading, row.cells[:50])) > 1


def _names_row(rows: list[Row]) -> int | None:
    """That with the most known names; failing those, that over a row of units, or the fullest, or the last."""

    def merit(index: int) -> tuple[int, bool, int, int]:
        cells = rows[index].cells[:50]
        known = sum(bool(found.name and found.role not in (None, "time")) for found in map(heading, cells))
        below = [cell for row in rows[index + 1 : index + 2] for cell in row.cells[:50]]
        over_units = any(map(is_unit, below)) and not any(map(_is_bare, below))
        return known, over_units, sum(not (is_gap(cell) or is_number(cell)) for cell in cells), index

    candidates = [k for k, row in enumerate(rows) if sum(map(bool, row.cells)) > 1 and not _as_units(row, 0)]
    if any(map(_has_positions, rows)):  # then settings and tares are no headings, whatever they are called
        candidates = [k for k in candidates if len(rows[k].cells) > 2 and not _is_bare(rows[k].cells[-1])]
    return max(candidates, key=merit, default=None)


def _as_units(row: Row, width: int) -> list[str] | None:
    """A row over the names that gives the columns' units: it says so in its first cell, or is mostly units."""
    label, *cells = row.cells
    if re.fullmatch(r"[\w ]*units?[\w ]*", label, re.IGNORECASE):
        stated = any(is_unit(cell) or cell.casefold() == "strain" for cell in cells)
        return ["", *cells] if stated and sum(map(bool, cells)) > 1 else None
    mostly = 2 * sum(map(is_unit, row.cells)) >= sum(map(bool, row.cells)) > 1 and not any(map(is_number, row.cells))
    return row.cells if mostly and len(row.cells) == width and len(label) < 6 else None


def _column(place: int, own: list[str], unit_cells: list[str], groups: list[str]) -> Column:
    """`own` has its cells from the row of names down; `groups`, what heads it with its neighbours, nearest first."""
    first, lower = heading(own[0]), [heading(cell) for cell in own[1:] if cell]
    marked = [heading(cell) for cell in own if cell.startswith("x = ")]  # a row of positions overrules a gauge's size
    at = next((each.at for each in (*marked, first, *lower) if each.at), "")
    over = [found for found in map(heading, groups) if found.role != "load" and not (at and found.role == "x")]
    # Only a column with no name of its own, such as "40 kN" or "Y", takes its group's role and unit.
    inherited = over if PLAIN_VALUE.fullmatch(first.name) and any(own) else []
    named = [first, *inherited, *(each for each in lower if not first.name)]
    role, rank = next(((each.role, each.rank) for each in named if each.role), (None, 0))
    units = [first.unit, *(cell.strip("()[]") for cell in unit_cells if not SHARE.match(cell))]
    units += [each.unit for each in inherited] + [each.unit for each in lower if each.role == role and each.name]
    units = list(dict.fromkeys(filter(None, units + [each.unit for each in over if not each.name])))
    role = "time" if {"s", "sec", "min"} & set(units) else role
    role = None if role == "load" and SHARE.search(" ".join(own + groups[:1])) else role
    loads = [first.load, *(each.load for each in lower + over if not each.name or each.role == role)]
    names = [" ".join(name.split()) for name in (*own, *(groups if inherited else ())) if name] or [""]
    load, below = next(filter(None, loads), ""), "".join(own[1:2])
    remark = below if re.fullmatch(r"[^\s\d@]\S{0,9}", below) and not (is_gap(below) or heading(below).role) else ""
    return Column(place, tuple(names), role, rank, tuple(units), load * (role != "load"), at, remark)


def header_of(above: list[Row], data: list[Row], delimiter: str) -> tuple[list[Column], int, list[Row]]:
    """The columns, if any; the line of their names; and the rows of numbers under those, such as gauge factors."""
    rows = _header_rows(above, data, delimiter)
    if (top := _names_row(rows)) is None:
        return [], data[0].line, []
    own = rows[top:] + [row for row in rows[:top] if _has_positions(row)]
    width = max(len(row.cells) for row in own)
    names, *lower = ((row.cells + [""] * width)[:width] for row in own)
    paired = names == ["X", "Y"] * (width // 2)  # WebPlotDigitizer, with each set's name over its pair
    groups = [_spread(names, width)]
    for row in reversed(rows[max(0, top - 2) : top]):
        is_title = any(each.name and (each.role not in _GROUPS or each.rank > 1) for each in map(heading, row.cells))
        if (is_title and not (paired and len(groups) == 1)) or _as_units(row, width):
            break
        groups.append(_spread(row.cells, width))
    unit_rows = [cells for cells in lower if any(map(is_unit, cells))]
    unit_rows += [cells + [""] * width for row in rows[:top] if (cells := _as_units(row, width))]
    columns = [
        _column(
            k,
            [names[k], *(cells[k] for cells in lower)],
            [cells[k] for cells in unit_rows if cells[k] == "-" or not (is_gap(cells[k]) or heading(cells[k]).load)],
            [cells[k] for cells in groups[bool(names[k]) :] if cells[k]],
        )
        for k in range(width)
    ]
    return columns, rows[top].line, [row for row in rows[top + 1 :] if sum(map(is_number, row.cells)) > 1]
