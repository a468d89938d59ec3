"""A table with one case in each row, under a header of case keys."""

import math
import re
import statistics
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from bondline import InputError
from bondline.reading import units
from bondline.reading.keys import canonical, is_known, kind_of
from bondline.reading.numerals import DecimalMark
from bondline.reading.overrides import parse_value
from bondline.reading.textfiles import as_typed

from .cells import UNCALCULATED, Stored, is_gap, is_number, is_unit, mark_of, number_in, rough_number
from .headings import name_and_unit
from .rows import DELIMITERS, Grid, Row, lines_of, opening, padded, skipped, split
from .sources import TableLike, read_table

_KEY = re.compile(r"(beam|adhesive|plate|loads|bond|test)\.[\w.\[\]]+(\s*[(\[].*[)\]])?", re.IGNORECASE)
_TITLE_ROWS, _MOST_REPEATS = 100, 12
_TOTAL = re.compile(
    r"((sub|grand|column)[ -]?)?(totals?|totale|totaal|sum|summe|somme|suma|gesamt|σ|合計|合计|总计|count|"
    r"st(andar)?d\.? ?(dev\w*\.?)?|stdev|s\.?d\.?|std\.?|c\.?o\.?v\.?|cv)( ?\(.*\)| ?%| of .*)?|.* total"
)
# A case may be called "max" too, so these rows are told by their values.
_STATISTICS: dict[str, Callable[[list[float]], float]] = {
    r"mean|average|avg\.?|mittelwert|moyenne": statistics.fmean,
    r"median": statistics.median,
    r"min(imum|\.)?": min,
    r"max(imum|\.)?": max,
}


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
    """The first row with a case key. A title may name a file such as beam.toml, so known keys go first."""
    rows = enumerate(grid.rows[:_TITLE_ROWS])
    keys = [(k, name_and_unit(cell)[0]) for k, row in rows for cell in map(_plain, row.cells) if _KEY.fullmatch(cell)]
    return min(keys, key=lambda key: not is_known(key[1].rpartition(".")[2]), default=(None,))[0]


def _split(lines: list[str]) -> Grid:
    """By the delimiter that sets the case keys of the header apart; a lone column has none."""
    for delimiter in (*DELIMITERS[:3], "，", "；", "\x1f", " "):
        grid = opening(lines, delimiter)
        top = _header_at(grid)
        if top is not None and (len(grid.rows[top].cells) > 1 or delimiter in lines[grid.rows[top].line - 1] + "\x1f "):
            return split(lines, delimiter)
    return Grid([])


def _is_key(name: str, cells: Iterator[str]) -> bool:
    """A misspelt key must be refused, and not be a label. A bare word, such as "Beam" or "strength", is one."""
    if re.fullmatch(r"\w{4,}(\.[\w\[\]]+)+|(beam|adhesive|plate|loads)\..+", name, re.IGNORECASE):
        return True
    return is_known(name) and (canonical(name) == "title" or any(cell.startswith("{") for cell in cells))


_HOW_TO_WRITE = "a key is written in full, such as plate.width or test.failure_load"


def _is_like_key(name: str) -> bool:
    """Whether a label's heading names a quantity of the case, as "thickness" and "Plate width" do."""
    first, *rest = re.split("[ _]", name)
    ends = [name.replace(" ", "_"), *(["_".join(rest), *rest[-1:]] if is_known(first) else [])]
    return any(is_known(end) and kind_of(canonical(end)) for end in ends)


def _item(key: str, item: Any) -> Any:
    try:
        return units.quantity(item, kind) if (kind := kind_of(key)) else item
    except InputError:  # it fails in its own row
        return item


def _value(key: str, unit: str, cell: str, mark: DecimalMark | None) -> Any:
    if key == "title" and cell is not UNCALCULATED:
        return str(cell)
    cell, kind = _plain(cell), kind_of(key)
    if cell is UNCALCULATED or (kind and is_number(cell) and not (kind is units.ANGLE and "," in cell)):
        number, rest = number_in(cell, mark)
        return f"{number!r} {rest or unit}"
    value = parse_value(cell)
    if unit and isinstance(value, list):
        return [_item(key, f"{item} {unit}" if isinstance(item, int | float) else item) for item in value]
    return f"{cell} {unit}" if unit and isinstance(value, str) and re.fullmatch(r"[\d /¼-¾⅐-⅞]+", cell) else value


def _opens_units(cell: str) -> bool:
    return cell.casefold() in ("", "-", "unit", "units") or is_unit(cell)


def _headings(grid: Grid, top: int) -> tuple[list[tuple[str, str]], list[Row]]:
    """Each column's name and unit, and the rows under the header. A row of units may stand just under or over it."""
    found = [
        (name, "") if unit.isdecimal() and _KEY.fullmatch(name) else (bare, unit)
        for name in map(_plain, grid.rows[top].cells)
        for bare, unit in [name_and_unit(name)]
    ]
    rows, over = grid.rows[top + 1 :], [row for row in grid.rows[:top][-1:] if _opens_units(row.cells[0])]
    for row in rows[:1] + over:
        cells = [_plain(cell) for cell in row.cells]
        at_keys = [cell for (name, _), cell in zip(found, cells, strict=False) if cell and _KEY.fullmatch(name)]
        if any(is_unit(cell) or re.fullmatch("-|1?/°?[KCF]", cell) for cell in at_keys) and not any(
            map(is_number, at_keys)
        ):
            (units_row,) = padded([Row(row.line, [cell.strip("()[]-") for cell in cells])], len(found), grid.delimiter)
            for (name, unit), cell in zip(found, units_row.cells, strict=True):
                if unit and cell not in ("", unit):
                    raise InputError(f"is ambiguous: its unit is given as {unit} and as {cell}", name)
            stated = [(name, unit or cell) for (name, unit), cell in zip(found, units_row.cells, strict=True)]
            return stated, rows if row in over else rows[1:]
    return found, rows


def _number(row: Row, k: int) -> float:
    return rough_number("".join(row.cells[k : k + 1]))


def _equals(statistic: Callable[[list[float]], float], row: Row, above: list[Row], numeric: list[int]) -> bool:
    """Whether each number of a row is this statistic of those above, to the digits that it shows. Gaps are passed."""
    agree, most = [], 0
    for k in (k for k in numeric if not math.isnan(_number(row, k))):
        values, own = [value for each in above if not math.isnan(value := _number(each, k))], _number(row, k)
        decimals = re.search(r"[.,](\d+)", row.cells[k])
        rounding = 0.5 * 10.0 ** -len(decimals[1] if decimals else "") if statistic is statistics.fmean else 0
        agree.append(bool(values) and abs(own - statistic(values)) <= rounding + 1e-9 * abs(own))
        most = max(most, len(values))
    return most > 1 and all(agree)


def _is_summary(row: Row, above: list[Row], numeric: list[int], are_tests: bool) -> bool:
    """The mean of a group is that of the last few rows. No specimen of a test is called just "mean"."""
    k, word = next(((k, cell) for k, cell in enumerate(row.cells) if cell and not is_number(cell)), (0, ""))
    word = as_typed(word).casefold().strip(" :*")
    if len(word) > 40 or not above:
        return False
    if _TOTAL.fullmatch(word):
        return k == 0 or k in numeric or not any(row.cells[:k]) or _equals(sum, row, above, numeric)
    groups = [above, *(above[-count:] for count in range(2, min(len(above), _MOST_REPEATS + 1)) if are_tests)]
    for name, statistic in _STATISTICS.items():
        if (alone := re.fullmatch(name, word)) or (are_tests and re.search(rf"\b(?:{name})(?!\w)", word)):
            return bool(alone and (k in numeric or are_tests)) or any(
                _equals(statistic, row, g, numeric) for g in groups
            )
    return False


def _is_remark(row: Row, numeric: list[int]) -> bool:
    if row.cells[0].startswith("#") and not is_gap(row.cells[0]) and 0 in numeric:
        return True
    if any(not math.isnan(_number(row, k)) for k in numeric) or any(re.match(r"[\[{]", cell) for cell in row.cells):
        return False
    words = " ".join(row.cells).strip()
    return bool(re.search(r"^[#*`]|^\W+$|:|(\s+\S+){3}", words)) and (bool(row.text) or sum(map(bool, row.cells)) == 1)


def _cases_only(header: Row, rows: list[Row], numeric: list[int]) -> tuple[list[Row], list[str]]:
    """The rows that are cases, and sentences on the others. `numeric` are the columns of quantities."""
    cases, summaries, remarks = list[Row](), list[Row](), list[Row]()
    are_tests = any(cell.casefold().startswith("test.") for cell in header.cells)
    for row in rows:
        if row.cells == header.cells or _is_remark(row, numeric):
            remarks.append(row)
        else:
            (summaries if _is_summary(row, cases, numeric, are_tests) else cases).append(row)
    notes = skipped(summaries, "a summary, not a case") + skipped(remarks, "text, not a case")
    if (
        len(cases) > 3
        and _equals(sum, cases[-1], cases[:-1], numeric)
        and any(abs(_number(cases[-1], k)) > 0 for k in numeric)
    ):
        notes.append(f"line {cases[-1].line} is the sum of the rows above, but was solved as a case")
    return cases, notes


def _of_tests(rows: list[Row], places: dict[str, int]) -> Iterator[str]:
    """Empties the measured loads that are words, such as "n/a". Gives sentences on them, and on nameless repeats."""
    if (k := places.pop("test.failure_load", None)) is None:
        return
    if words := [row for row in rows if re.fullmatch(r"\D+|#.*", row.cells[k]) and row.cells[k] is not UNCALCULATED]:
        yield f'took "{words[0].cells[k]}" as no measured load, in {lines_of(words)}'
    for row in words:
        row.cells[k] = ""
    pairs = ((over.cells, row) for over, row in pairwise(rows) if not row.cells[0])
    if repeats := [row for over, row in pairs if any(over[at] and not row.cells[at] for at in places.values())]:
        yield f"the empty cells of {lines_of(repeats)} keep the base case's values, not those of the row above"


def _labels(header: Row, rows: list[Row], used: list[int]) -> dict[str, list[str]]:
    labels: dict[str, list[str]] = {}
    for k, heading in enumerate(header.cells):
        cells, name = [str(row.cells[k]) for row in rows], " ".join(heading.split())
        if k not in used and (name or any(cells)):
            labels[name if name and name not in labels else f"{name} (column {k + 1})".lstrip()] = cells
    return labels


def _read(grid: Grid, source: str) -> CaseRows:
    if (top := _header_at(grid)) is None:
        raise InputError("has no header of case keys, such as: plate.thickness, adhesive.material.E (GPa)")
    header = grid.rows[top]
    headings, rows = _headings(grid, top)
    used = [k for k, (name, _) in enumerate(headings) if _is_key(name, ("".join(r.cells[k : k + 1]) for r in rows))]
    columns = [(k, canonical(headings[k][0]), headings[k][1]) for k in used]
    keys = tuple(key for _, key, _ in columns)
    for _, key, unit in columns:
        if keys.count(key) > 1:
            raise InputError("is varied twice", key)
        if unit and (kind := kind_of(key)):
            units.named_quantity(f"1 {unit}", kind, key)
    numeric = [k for k, key, _ in columns if kind_of(key) not in (None, units.ANGLE)]
    rows, left_out = _cases_only(header, rows, numeric)
    rows = padded(rows, len(headings), grid.delimiter)
    left_out += _of_tests(rows, {key: k for k, key, _ in columns})
    mark = mark_of(((row.line, _plain(row.cells[k])) for row in rows for k in numeric), grid.delimiter)
    cases = []
    for line, cells, _ in rows:
        try:
            cases.append({key: _value(key, unit, cells[k], mark) for k, key, unit in columns if cells[k]})
        except InputError as error:
            raise InputError(f"a value {error.problem}", f"line {line}") from None
    labels = _labels(header, rows, used)
    titles = [row for row in grid.rows[:top] if re.search(r"\bunits?\W*[:=]", row.cells[0], re.IGNORECASE)]
    left_out += skipped(titles, "units in a title are not used; give them in the headings")
    if alike := [name for k, (name, _) in enumerate(headings) if k not in used and _is_like_key(name)]:
        left_out.append(f"{', '.join(alike)}: only a label, which changes no case; {_HOW_TO_WRITE}")
    own = {key: unit or (kind.unit if (kind := kind_of(key)) else "") for _, key, unit in columns}
    read = f"read {len(rows):,} row{'s' * (len(rows) != 1)} of " + ", ".join(
        f"{k} ({u})" if u else k for k, u in own.items()
    )
    read += f"; labels, which change no case: {', '.join(labels)}" if labels else ""
    notes = tuple(f"{source}: {text}." for text in (*grid.notes, *left_out))
    return CaseRows(cases, keys, labels, notes, (f"{source}: {read}.", *notes))


def read_case_rows(path: TableLike, sheet: str | int | None = None) -> CaseRows:
    """Read the rows of a sweep. `sheet` is the name of a workbook's sheet, or its number from 1."""
    return read_table(path, sheet, _split, lambda grid: _header_at(grid) is not None, _read)
