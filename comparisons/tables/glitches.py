"""Readings that no specimen gave: a logger's codes, spikes, dropouts and jumps. Each is named by its line.

What is surely no reading is left out. What may be real, such as a jump that stays, is kept with a warning.
"""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bondline import Note
from bondline.curve import Array

from .cells import LEFT_OUT, is_gap, is_number, rough_number
from .headers import Column
from .numeric import Table
from .overlay import QUANTITIES
from .rows import Row, lines_of

_NINES = re.compile(r"[+-]?(?:9999+|[67]999)(?:[.,](?:0*|9+))?")
_OTHER_CODES = (999, 999.9, 999.99, 999.999, 99.99, 99.999, 8888, 32767, 32768, 65535, 2**31 - 1, 2**31)
_ERROR = re.compile(r"#(?!n/a)[a-z/0]+[!?]|[+-]?(?:inf|over\w*)|\*+", re.IGNORECASE)
_OUT_OF_LINE, _FAR_OUT_OF_LINE = 5, 100
"""A code exceeds all other values by the first factor. A round million may well be real, so it needs the second."""
_OVERFLOW = 1e20
"""Instruments write 9.9e37 and the like when they overflow."""

_SMALLEST_JUMP = 0.03
"""A step below this share of a channel's range is passed over: it changes no score by much."""
_DENSE_LOG = 30
"""From this many rows on, a step can be judged by its neighbours alone. A shorter table was probably typed."""
_STEPS_IN_A_JUMP, _STEPS_IN_A_TYPED_JUMP = 8, 4
"""A jump is so many times the usual step around it. Random noise reaches the first less than once in a million rows."""
_NEIGHBOURS = 10
_LONGEST_SPIKE = 3
_MOST_JUMPS = 2000
_NOTABLE_RISE = 0.1
"""A beam does jump forward when it cracks, but by less than this share of its range."""


class _Channel(NamedTuple):
    """A column's numbers in the file's own unit, with NaN for gaps."""

    column: Column
    values: Array


class _Fault(NamedTuple):
    """`rows` count from 0. They are left out, unless the fault is only a jump."""

    rows: list[int]
    note: Note
    is_left_out: bool = True


def _numbers(table: Table, column: Column) -> Array:
    cells = table.cells(column)
    if table.mark != ",":
        try:
            return np.array([cell or "nan" for cell in cells], dtype=float)  # nearly always, and quick
        except ValueError:
            pass
    return np.array([rough_number(cell, table.mark) if is_number(cell) else np.nan for cell in cells])


def _has_one_unit(table: Table, column: Column) -> bool:
    """Cells in different units cannot be compared as they stand."""
    return len({cell.lstrip("+-0123456789., eE") for cell in set(table.cells(column)) if not is_gap(cell)}) < 2


def _where(table: Table, rows: list[int]) -> str:
    return lines_of([table.rows[row] for row in rows])


def _codes(table: Table, channel: _Channel) -> list[_Fault]:
    """Find the words and numbers that a logger or a spreadsheet writes where it has no value."""
    column, sizes = channel.column, np.abs(channel.values)
    cells = table.cells(column)
    faults = []
    errors = [int(row) for row in np.flatnonzero(~np.isfinite(sizes)) if _ERROR.fullmatch(cells[row])]
    if errors:
        text = f'left out {_where(table, errors)} of {column}, where "{cells[errors[0]]}" stands for a value'
        faults.append(_Fault(errors, Note("error-cell", text)))

    nines = np.zeros(len(cells), dtype=bool)
    for row in np.flatnonzero(sizes > 6000):
        nines[row] = _NINES.fullmatch(cells[row]) is not None
    usual_codes = nines | np.isin(sizes, _OTHER_CODES)
    round_codes = np.isin(sizes, 10.0 ** np.arange(4, 20))
    overflows = np.isfinite(sizes) & (sizes >= _OVERFLOW)
    largest = np.max(sizes[np.isfinite(sizes) & ~(usual_codes | round_codes | overflows)], initial=0) or np.inf
    is_code = overflows | (usual_codes & (sizes > _OUT_OF_LINE * largest))
    is_code |= round_codes & (sizes > _FAR_OUT_OF_LINE * largest)

    codes, doubtful = np.flatnonzero(is_code).tolist(), np.flatnonzero(nines & ~is_code).tolist()
    if codes:
        text = f"left out {_where(table, codes)} of {column}: {cells[codes[0]]} is a logger's code for a gap"
        faults.append(_Fault(codes, Note("logger-code", text)))
    if doubtful:
        found = f"line {table.rows[doubtful[0]].line} has {cells[doubtful[0]]} in {column}"
        note = Note("logger-code", f"{found}; if that is a logger's code for a gap, empty the cell")
        faults.append(_Fault(doubtful, note, is_left_out=False))
    return faults


def _range(values: Array) -> float:
    """Return the range of a channel, without its few most extreme values."""
    known = values[np.isfinite(values)]
    return float(np.ptp(np.percentile(known, [5, 95]))) if len(known) else 0.0


def _median_size(steps: Array) -> float:
    """Return the usual size of some steps, without those at which the channel stood still."""
    moving = np.abs(steps[steps != 0])
    return float(np.median(moving)) if 4 * len(moving) >= len(steps) > 0 else 0.0


def _usual_step(steps: Array, at: int) -> float:
    """Return the size of the steps around one. Where a pause ends or starts, the livelier side counts."""
    before, after = steps[max(at - _NEIGHBOURS, 0) : at], steps[at + 1 : at + 1 + _NEIGHBOURS]
    if min(len(before), len(after)) < _NEIGHBOURS // 2:
        return _median_size(np.append(before, after))
    return max(_median_size(before), _median_size(after))


class _Trace:
    """A channel over its rows with a value, beside a `companion` that must move with it if the specimen does."""

    def __init__(self, table: Table, channel: _Channel, companion: Array, full_range: float) -> None:
        self.table, self.column, self.full_range = table, channel.column, full_range
        self.rows = np.flatnonzero(np.isfinite(channel.values) & np.isfinite(companion))
        self.values, self.companion = channel.values[self.rows], companion[self.rows]
        self.steps, self.companion_steps = np.diff(self.values), np.diff(self.companion)
        self.is_dense = len(self.rows) >= _DENSE_LOG

    def jumps(self) -> list[int]:
        """Return each step that is large both for the channel and for its neighbours."""
        times = _STEPS_IN_A_JUMP if self.is_dense else _STEPS_IN_A_TYPED_JUMP
        large = np.flatnonzero(np.abs(self.steps) > _SMALLEST_JUMP * self.full_range)[:_MOST_JUMPS]
        return [int(at) for at in large if abs(self.steps[at]) > times * _usual_step(self.steps, at)]

    def is_alone(self, at: int) -> bool:
        """Tell whether the companion takes no part in a jump. In a dense log it may lag or lead by a row."""
        lag = 1 if self.is_dense else 0
        step = np.abs(self.companion_steps[max(at - lag, 0) : at + lag + 1]).max()
        return bool(step <= _STEPS_IN_A_TYPED_JUMP * _usual_step(self.companion_steps, at))

    def is_stuck(self, first: int, last: int) -> bool:
        """Tell whether the values from one index to another hardly change, after the jump that led to them."""
        return bool(np.ptp(self.values[first : last + 1]) <= 0.01 * abs(self.steps[first - 1]))

    def is_excursion(self, away: int, back: int) -> bool:
        """Tell whether the channel leaves its course at one jump and takes it up again at another."""
        if self.steps[away] * self.steps[back] > 0:
            return False
        drift = (back - away) * _usual_step(self.steps, away)
        missed_by = abs(self.values[back + 1] - self.values[away])
        if missed_by > 0.5 * min(abs(self.steps[away]), abs(self.steps[back])) + drift:
            return False
        if not (self.is_alone(away) and self.is_alone(back)):
            # The specimen may have been unloaded, but not for a single row of a dense log, nor to exactly nothing.
            away_rows = slice(away + 1, back + 1)
            is_blank = not (self.values[away_rows].any() or self.companion[away_rows].any())
            return self.is_dense and (back - away == 1 or is_blank)
        if back - away <= _LONGEST_SPIKE or self.column.use in ("deflection", "slip"):
            return True
        # A gauge rises at a crack and falls when the plate debonds. So does a load, the other way round.
        return self.is_stuck(away + 1, back)

    def left_out(self, first: int, last: int) -> _Fault:
        rows = self.rows[first : last + 1].tolist()
        cell, where = self.table.rows[rows[0]].cells[self.column.place], _where(self.table, rows)
        if len(rows) <= _LONGEST_SPIKE:
            text = f"left out {where} of {self.column}: {cell} is a spike, far from the readings around it"
            return _Fault(rows, Note("spike", text))
        text = f"left out {where} of {self.column}: at {cell} the sensor drops out, and no longer follows the test"
        return _Fault(rows, Note("dropout", text))

    def lasting(self, at: int) -> _Fault | None:
        """Judge a jump from which the channel does not come back. A load may fall at any time, and is then no fault."""
        last, use = len(self.values) - 1, self.column.use
        grows = abs(self.values[at + 1]) > abs(self.values[at])
        if not self.is_alone(at):
            return None
        if self.is_dense and at == 0:
            return None if grows else self.left_out(0, 0)
        if use == "load":
            if not (self.is_dense and grows):
                return None
            if last - at <= _LONGEST_SPIKE:
                return self.left_out(at + 1, last)
        elif at >= np.abs(self.companion).argmax():  # past the highest load, anything may happen
            return None
        elif last - at > _LONGEST_SPIKE and self.is_stuck(at + 1, last):
            return self.left_out(at + 1, last)
        is_forward = self.steps[at] * np.median(self.steps) >= 0
        is_notable = self.is_dense and abs(self.steps[at]) > _NOTABLE_RISE * self.full_range
        if use == "strain" or (is_forward and not is_notable):
            return None
        before, after = (self.table.rows[row] for row in self.rows[at : at + 2])
        change = f"from {before.cells[self.column.place]} to {after.cells[self.column.place]}"
        text = f"{self.column} jumps {change} in line {after.line}; if its sensor slipped, all later values are off"
        return _Fault([], Note("sensor-jump", text), is_left_out=False)

    def frozen(self) -> _Fault | None:
        """Find a transducer that has run out of travel: it keeps its last value while the load still rises."""
        moving = np.flatnonzero(self.steps)
        if self.column.use not in ("deflection", "slip") or not len(moving):
            return None
        first, last, loads = int(moving[-1]) + 2, len(self.values) - 1, np.abs(self.companion)
        if last - first < _NEIGHBOURS or loads[first:].max() - loads[first - 1] < 0.05 * loads.max():
            return None
        return self.left_out(first, last)

    def faults(self) -> list[_Fault]:
        if len(self.rows) < 5 or not self.full_range:
            return []
        found: list[_Fault | None] = []
        jumps = self.jumps()
        while jumps:
            away = jumps.pop(0)
            back = next((at for at in jumps[:_NEIGHBOURS] if self.is_excursion(away, at)), None)
            if back is None:
                found.append(self.lasting(away))
            else:
                found.append(self.left_out(away + 1, back))
                jumps = [at for at in jumps if at > back]
        faults = [fault for fault in found if fault]
        frozen = self.frozen()
        if frozen and not any(frozen.rows[-1] in fault.rows for fault in faults):
            faults.append(frozen)
        return faults


def _breaks_in_time(table: Table, channels: list[_Channel]) -> list[tuple[Column, _Fault]]:
    """Judge each channel of a log beside the load, and the load beside the channel that has the most values."""
    loads = [each for each in channels if each.column.use == "load"]
    others = [each for each in channels if each.column.use != "load"]
    if not loads or not others:
        return []
    total = np.sum([each.values for each in loads], axis=0)
    fullest = max(others, key=lambda each: (each.column.use != "strain", np.isfinite(each.values).sum()))
    gauges = [_range(each.values) for each in others if each.column.use == "strain"]
    found = []
    for channel in channels:
        # A gauge that hardly moves is judged by the range of the others.
        full_range = max(gauges) if channel.column.use == "strain" else _range(channel.values)
        companion = _filled(fullest.values if channel.column.use == "load" else total)
        found += [(channel.column, fault) for fault in _Trace(table, channel, companion, full_range).faults()]
    return found


def _filled(values: Array) -> Array:
    known = np.flatnonzero(np.isfinite(values))
    return np.interp(np.arange(len(values)), known, values[known]) if len(known) else values


def _few(notes: list[Note]) -> list[Note]:
    """A bad cable gives hundreds of spikes, so only the first of each kind are named."""
    most, kept = 6, []
    for code in dict.fromkeys(note.code for note in notes):
        alike = [note for note in notes if note.code == code]
        kept += alike[:most]
        if len(alike) > most:
            kept[-1] = kept[-1].reworded(f"{kept[-1]}; there are {len(alike) - most:,} more like it")
    return kept


def without_glitches(table: Table) -> Table:
    """Return the table with empty cells for what is no reading, and with a note on each fault."""
    channels = [_Channel(column, _numbers(table, column)) for column in table.used_as("load", "slip", *QUANTITIES)]
    found = []
    for channel in channels:
        for fault in _codes(table, channel):
            found.append((channel.column, fault))
            if fault.is_left_out:
                channel.values[fault.rows] = np.nan
    if not table.used_as("x"):
        found += _breaks_in_time(table, [each for each in channels if _has_one_unit(table, each.column)])

    rows = list(table.rows)
    for column, fault in found:
        if not fault.is_left_out:
            continue
        for row in fault.rows:
            cells = list(rows[row].cells)
            cells[column.place] = LEFT_OUT
            rows[row] = Row(rows[row].line, cells, rows[row].text)
    return replace(table, rows=rows, doubts=(*table.doubts, *_few([fault.note for _, fault in found])))
