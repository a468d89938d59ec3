"""The columns of a table, from the lines over its numbers: names, with groups over them, units and comments under."""

import re
from dataclasses import dataclass
from itertools import pairwise

from .cells import FORCE_UNIT, is_gap, is_number, is_unit
from .headings import Heading, heading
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


def _labelled_numbers(cells: list[str], prefix: str, unit: str) -> list[str]:
    """Write the prefix before each number, and the unit after each that has none."""
    labelled = []
    for cell in cells:
        if _is_bare(cell):
            cell = f"{prefix}{cell} {unit}".strip()
        elif is_number(cell):
            cell = f"{prefix}{cell}"
        labelled.append(cell)
    return labelled


def _with_meanings(row: Row, over: Row) -> Row:
    """Numbers in a header are loads or positions, if a heading just over them or before them says so."""
    first = next((place for place, cell in enumerate(row.cells) if is_number(cell)), None)
    if first is None:
        return row
    for label in (_spread(over.cells, first + 1)[-1], *filter(None, row.cells[:first])):
        role, unit = heading(label).role, heading(label).unit
        if role == "load" and re.fullmatch(FORCE_UNIT, unit, re.IGNORECASE):
            return Row(row.line, _labelled_numbers(row.cells, "", unit))
        if role == "x" and lists_positions(Row(0, [label, *row.cells[first:]])) and label != over.cells[0]:
            others = ["" if cell == label else cell for cell in row.cells]
            return Row(row.line, _labelled_numbers(others, "x = ", unit))
    return row


def _without_markup(cell: str) -> str:
    if "\\" in cell:
        for markup, plain in _MARKUP.items():
            cell = re.sub(markup, plain, cell)
    return cell


def _uncommented(above: list[Row], count: int) -> list[Row]:
    """Take the comment signs off delimited lines. A header that is a comment may be set apart by spaces alone."""
    rows = [Row(line, [re.sub(r"^[#%]+\s*(?=\S)", "", cells[0]), *cells[1:]]) for line, cells, _ in above]
    if rows and len(rows[-1].cells) == 1 and above[-1].cells[0][0] in "#%":
        rows[-1] = rows[-1]._replace(cells=in_order(rows[-1].cells[0], count) or rows[-1].cells)
    return rows


def _header_rows(above: list[Row], data: list[Row], delimiter: str) -> list[Row]:
    """Return the lines that may head the columns, without comment signs and markup."""
    above = above[-_MOST_ROWS:]
    ends_in_units = bool(above) and all(map(is_unit, " ".join(above[-1].cells).lstrip("%").split()))
    if len(above) > 1 and all(row.cells[0].startswith("%") for row in above[-2:]) and not ends_in_units:
        above = above[-1:]  # COMSOL's other comments are settings
    rows = aligned_rows(above, data) if delimiter == " " else _uncommented(above, len(data[0].cells))
    rows = [Row(row.line, [_without_markup(cell) for cell in row.cells]) for row in rows]
    # Over a column of x, a row of positions is only a setting, such as the places of the loads.
    last_x = max((row.line for row in rows if heading(row.cells[0]).role == "x"), default=0)
    rows = [row for row in rows if not (lists_positions(row) and row.line < last_x)]
    return [_with_meanings(row, over) for over, row in pairwise([Row(0, [""]), *rows])]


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


def _first(texts: list[str]) -> str:
    return next((text for text in texts if text), "")


def _remark(cell: str) -> str:
    """Return a short word under a heading, which may be a unit that is not known."""
    is_short_word = re.fullmatch(r"[^\s\d@]\S{0,9}", cell)
    return cell if is_short_word and not is_gap(cell) and not heading(cell).role else ""


def _column(place: int, own: list[str], unit_cells: list[str], groups: list[str]) -> Column:
    """`own` has its cells from the row of names down; `groups`, what heads it with its neighbours, nearest first."""
    first, lower = heading(own[0]), [heading(cell) for cell in own[1:] if cell]
    marked = [heading(cell) for cell in own if cell.startswith("x = ")]  # a row of positions overrules a gauge's size
    at = _first([each.at for each in (*marked, first, *lower)])
    over = [each for each in map(heading, groups) if each.role != "load" and not (at and each.role == "x")]

    # Only a column with no name of its own, such as "40 kN" or "Y", takes its group's role and unit.
    inherited: list[Heading] = []
    names = list(own)
    if over and PLAIN_VALUE.fullmatch(first.name) and any(own):
        inherited = over
        names += groups
    naming = [first, *inherited]
    if not first.name:
        naming += lower
    role, rank = next(((each.role, each.rank) for each in naming if each.role), (None, 0))

    units = [first.unit]
    units += [cell.strip("()[]") for cell in unit_cells if not SHARE.match(cell)]
    units += [each.unit for each in inherited]
    units += [each.unit for each in lower if each.role == role and each.name]
    units += [each.unit for each in over if not each.name]
    if {"s", "sec", "min"} & set(units):
        role = "time"
    if role == "load" and SHARE.search(" ".join(own + groups[:1])):  # it is not the total
        role = None

    load = ""
    if role != "load":
        load = _first([first.load, *(each.load for each in lower + over if not each.name or each.role == role)])
    return Column(
        place,
        names=tuple(" ".join(name.split()) for name in names if name) or ("",),
        role=role,
        rank=rank,
        units=tuple(dict.fromkeys(unit for unit in units if unit)),
        load=load,
        at=at,
        remark=_remark(own[1]) if len(own) > 1 else "",
    )


def _groups_over(names: list[str], above: list[Row]) -> list[list[str]]:
    """Return up to two rows over the names that head groups of columns, nearest first, each spread over its group."""
    width = len(names)
    is_paired = names == ["X", "Y"] * (width // 2)  # WebPlotDigitizer, with each set's name over its pair
    groups: list[list[str]] = []
    for row in reversed(above[-2:]):
        is_title = any(each.name and (each.role not in _GROUPS or each.rank > 1) for each in map(heading, row.cells))
        names_the_pairs = is_paired and not groups
        if (is_title and not names_the_pairs) or _as_units(row, width):
            break
        groups.append(_spread(row.cells, width))
    return groups


def _may_be_unit(cell: str) -> bool:
    return cell == "-" or not (is_gap(cell) or heading(cell).load)


def header_of(above: list[Row], data: list[Row], delimiter: str) -> tuple[list[Column], int, list[Row]]:
    """Return the columns, if any; the line of their names; and the rows of numbers under it, such as gauge factors."""
    rows = _header_rows(above, data, delimiter)
    top = _names_row(rows)
    if top is None:
        return [], data[0].line, []
    own_rows = rows[top:] + [row for row in rows[:top] if _has_positions(row)]
    width = max(len(row.cells) for row in own_rows)
    names = [rows[top].cell(place) for place in range(width)]
    group_rows, names_spread = _groups_over(names, rows[:top]), _spread(names, width)
    unit_rows = [row for row in own_rows[1:] if any(map(is_unit, row.cells))]
    unit_rows += [Row(row.line, _as_units(row, width) or []) for row in rows[:top]]

    columns = []
    for place, name in enumerate(names):
        groups = [cells[place] for cells in group_rows]
        if not name:  # the heading to its left may be merged over it
            groups.insert(0, names_spread[place])
        units = [row.cell(place) for row in unit_rows if _may_be_unit(row.cell(place))]
        own = [row.cell(place) for row in own_rows]
        columns.append(_column(place, own, units, [group for group in groups if group]))
    unread = [row for row in rows[top + 1 :] if sum(map(is_number, row.cells)) > 1]
    return columns, rows[top].line, unread
