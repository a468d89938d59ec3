"""The rows of a table of cases that are no cases: totals, means, footnotes and repeated headers."""

import math
import re
import statistics
from collections.abc import Callable

from bondline import Note
from bondline.reading.textfiles import as_typed

from .cells import is_gap, is_number, rough_number
from .rows import Row, lines_of, skipped

Statistic = Callable[[list[float]], float]
_MOST_REPEATS = 12
"""The mean of a group of specimens is looked for among so many rows above it."""
_LONGEST_NAME = 40
_TOTAL = re.compile(
    r"""
      ((sub|grand|column)[ -]?)?
      ( totals? | totale | totaal | sum | summe | somme | suma | gesamt | σ | 合計 | 合计 | 总计 | count
      | st(andar)?d\.?[ ]?(dev\w*\.?)? | stdev | s\.?d\.? | std\.? | c\.?o\.?v\.? | cv )
      ( [ ]?\(.*\) | [ ]?% | [ ]of[ ].* )?
    | .*[ ]total
    """,
    re.VERBOSE,
)
# A case may be called "max" too, so these rows are told by their values.
_STATISTICS: dict[str, Statistic] = {
    r"mean|average|avg\.?|mittelwert|moyenne": statistics.fmean,
    r"median": statistics.median,
    r"min(imum|\.)?": min,
    r"max(imum|\.)?": max,
}
_PROSE = re.compile(r"^[#*`]|^\W+$|:|(\s+\S+){3}")


def _number(row: Row, place: int) -> float:
    return rough_number(row.cell(place))


def _rounding(cell: str) -> float:
    """Return half of the last digit that a cell shows."""
    decimals = re.search(r"[.,](\d+)", cell)
    return 0.5 * 10.0 ** -len(decimals[1]) if decimals else 0.5


def _equals(statistic: Statistic, row: Row, above: list[Row], numeric: list[int]) -> bool:
    """Tell whether each number of a row is this statistic of those above, to the digits that it shows."""
    most_values = 0
    for place in numeric:
        own = _number(row, place)
        if math.isnan(own):
            continue
        values = [value for value in (_number(each, place) for each in above) if not math.isnan(value)]
        allowed = 1e-9 * abs(own)
        if statistic is statistics.fmean:
            allowed += _rounding(row.cells[place])
        if not values or abs(own - statistic(values)) > allowed:
            return False
        most_values = max(most_values, len(values))
    return most_values > 1


def _is_summary(row: Row, above: list[Row], numeric: list[int], are_tests: bool) -> bool:
    """The mean of a group is that of the last few rows. No specimen of a test is called just "mean"."""
    place = next((k for k, cell in enumerate(row.cells) if cell and not is_number(cell)), None)
    if place is None or not above:
        return False
    name = as_typed(row.cells[place]).casefold().strip(" :*")
    if len(name) > _LONGEST_NAME:
        return False
    if _TOTAL.fullmatch(name):
        return place in numeric or not any(row.cells[:place]) or _equals(sum, row, above, numeric)
    groups = [above]
    if are_tests:
        groups += [above[-count:] for count in range(2, min(len(above), _MOST_REPEATS + 1))]
    for pattern, statistic in _STATISTICS.items():
        is_alone = re.fullmatch(pattern, name)
        if is_alone and (place in numeric or are_tests):
            return True
        if is_alone or (are_tests and re.search(rf"\b(?:{pattern})(?!\w)", name)):
            return any(_equals(statistic, row, group, numeric) for group in groups)
    return False


def _is_remark(row: Row, numeric: list[int]) -> bool:
    if row.cells[0].startswith("#") and not is_gap(row.cells[0]) and 0 in numeric:
        return True
    has_number = any(not math.isnan(_number(row, place)) for place in numeric)
    if has_number or any(cell.startswith(("[", "{")) for cell in row.cells):
        return False
    is_one_text = bool(row.text) or sum(bool(cell) for cell in row.cells) == 1
    return is_one_text and _PROSE.search(" ".join(row.cells).strip()) is not None


def cases_only(header: Row, rows: list[Row], numeric: list[int]) -> tuple[list[Row], list[Note]]:
    """Return the rows that are cases, and notes on the others. `numeric` are the columns of quantities."""
    cases, summaries, remarks = list[Row](), list[Row](), list[Row]()
    are_tests = any(cell.casefold().startswith("test.") for cell in header.cells)
    for row in rows:
        if row.cells == header.cells or _is_remark(row, numeric):
            remarks.append(row)
        elif _is_summary(row, cases, numeric, are_tests):
            summaries.append(row)
        else:
            cases.append(row)
    notes = []
    if summaries:
        notes.append(Note("summary-row", skipped(summaries, "a summary, not a case")))
    if remarks:
        notes.append(Note("text-row", skipped(remarks, "text, not a case")))
    if len(cases) > 3:
        *above, last = cases
        if _equals(sum, last, above, numeric) and any(abs(_number(last, place)) > 0 for place in numeric):
            notes.append(
                Note("possible-total", f"line {last.line} is the sum of the rows above, but was solved as a case")
            )
    return cases, notes


def _is_side_note(beyond: list[str], delimiter: str) -> bool:
    """Tell a note from values that a stray delimiter, such as a decimal comma, has pushed out of their columns."""
    if not delimiter or not beyond[0]:
        return True
    return delimiter in ("\t", ";") and not is_number(beyond[0])


def without_side_notes(rows: list[Row], width: int, delimiter: str) -> tuple[list[Row], list[Note]]:
    """Cut off what stands to the right of the last heading."""
    kept, cut, first = [], [], ""
    for row in rows:
        beyond = row.cells[width:]
        if not beyond or not _is_side_note(beyond, delimiter):
            kept.append(row)
            continue
        cut.append(row)
        first = first or " ".join(" ".join(beyond).split())[:30]
        if any(row.cells[:width]):
            kept.append(row._replace(cells=row.cells[:width]))
    if not cut:
        return kept, []
    return kept, [Note("side-note", f'left out what stands beside the table in {lines_of(cut)} ("{first}")')]
