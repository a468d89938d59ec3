"""Tables with a load or a moment in each row: the choice of rows, and their gauges as profiles."""

import re
from dataclasses import replace

import numpy as np

from bondline import InputError, Note
from bondline.curve import Array

from .cells import is_date, is_gap, is_number
from .headers import Column
from .headings import Heading, heading
from .numeric import Table
from .overlay import QUANTITIES
from .request import Request
from .rows import Row
from .scales import as_cell, as_written, in_heading, loads_of, unit_of

MOST_LEVELS, _DEFAULT_LEVELS = 24, 5
_MOST_SCANS, _MOST_READINGS = 300, 30_000
"""Of a whole record: its rows, and its rows times its gauges."""
_NEAR = 0.05
"""A reading stands for a wanted load within this share of it."""
_UNLOADED = 0.01
"""A load below this share of the largest one counts as none."""
_ELSEWHERE = re.compile(
    r"from (?:\w+ ){0,2}(?:support|bearing|mid|cent(?:re|er)|right|load(?:ed|(?:ing)? point))", re.IGNORECASE
)


def _first_at(loads: Array, wanted: float) -> int:
    """Return the row nearest to where the load first gets to this size, so never one of the unloading."""
    known = np.flatnonzero(~np.isnan(loads))
    sizes = np.abs(loads[known])
    after = int(np.argmax(sizes >= min(abs(wanted), sizes.max())))
    nearest = min((max(after - 1, 0), after), key=lambda k: abs(sizes[k] - abs(wanted)))
    return int(known[nearest])


def _by_number(count: int, request: Request, unread: tuple[str, ...]) -> list[int]:
    """Return the scans that the user picked, or all of them if each is given a load."""
    if request.scans:
        return list(dict.fromkeys((scan - 1) % count for scan in request.scans))
    if count > 1 and len(request.loads) != count:
        problem = f"has {count:,} scans, and no column that is read as the load"
        cure = f'pick some and give their loads, as in --overlay-scans 1,{count} --overlay-loads "10 kN,20 kN"'
        raise InputError("; ".join([problem, *unread[:3], cure]))
    return list(range(count))


def _at_loads(loads: Array, wanted: list[float]) -> list[int]:
    rows = [_first_at(loads, load) for load in wanted]
    for load, nearest in zip(wanted, loads[rows], strict=True):
        if abs(abs(nearest) - abs(load)) > _NEAR * abs(load):
            problem = f"has no reading within 5% of {load / 1e3:g} kN; the nearest is at {nearest / 1e3:g} kN"
            raise InputError(problem, "--overlay-loads")
    return sorted(set(rows))


def _by_default(loads: Array) -> tuple[list[int], list[Note]]:
    """Take each load of a short table once, and a few levels of a long one."""
    known, peak = np.flatnonzero(~np.isnan(loads)), int(np.nanargmax(np.abs(loads)))
    if len(known) > MOST_LEVELS:
        rows = sorted({_first_at(loads, loads[peak] * (k + 1) / _DEFAULT_LEVELS) for k in range(_DEFAULT_LEVELS)})
        took = f"took {len(rows)} of its {len(loads):,} load levels, evenly up to the peak"
        cure = 'pick others with --overlay-loads, such as "10 kN,20 kN", or with --overlay-scans'
        return rows, [Note("some-levels", f"{took}; {cure}")]
    first_of_each = np.unique(loads[known], return_index=True)[1]
    rows, notes = sorted(known[first_of_each].tolist()), []
    if len(rows) < len(loads):
        text = f"left out {len(loads) - len(rows)} of its readings, which repeat a load or have none"
        notes.append(Note("repeated-load", text))
    if 0 < peak < rows[-1]:
        notes.append(Note("after-the-peak", "some of its levels come after the peak load; see --overlay-loads"))
    return rows, notes


def _throughout(loads: Array, gauges: int) -> list[int]:
    """Take rows from all over a record, with more of them where the load changes."""
    known = np.flatnonzero(~np.isnan(loads))
    most = max(MOST_LEVELS, min(_MOST_SCANS, _MOST_READINGS // gauges))
    if len(known) <= most:
        return [int(row) for row in known]
    evenly = known[np.linspace(0, len(known) - 1, most // 2).astype(int)].tolist()
    rising = [_first_at(loads, load) for load in np.linspace(0, np.nanmax(np.abs(loads)), most // 2)]
    return sorted({*evenly, *rising})


def picked(
    loads: Array, request: Request, unread: tuple[str, ...] = (), gauges: int = 1
) -> tuple[list[int], list[Note]]:
    """Return the rows to read, from 0, and doubts. `loads` has each row's load in N, or NaN; `unread` may say why."""
    has_loads = not np.isnan(loads).all()
    if max(request.scans, default=0) > len(loads):
        raise InputError(f"has only {len(loads):,} scans", "--overlay-scans", max(request.scans))
    if request.scans and request.loads and has_loads:
        raise InputError("has loads of its own; give either --overlay-scans or --overlay-loads")
    if request.scans or not has_loads:
        return _by_number(len(loads), request, unread), []
    if request.loads:
        return _at_loads(loads, request.loads), []
    if request.whole:
        return _throughout(loads, gauges), []
    return _by_default(loads)


def by_load(table: Table) -> list[Table]:
    """Divide a profile with a column of loads into a profile for each. A load may stand in its first row alone."""
    if not table.used_as("load"):
        return [table]
    column = table.used_as("load")[0]
    loads, unit = loads_of(table)
    if np.isnan(loads).all():
        raise InputError("is empty", str(column))
    last_written = np.maximum.accumulate(np.where(np.isnan(loads), 0, np.arange(len(loads))))
    loads = loads[last_written]
    positions = set(table.cells(table.used_as("x")[0]))
    if table.is_steady(column) and len(positions) == len(loads):
        loads[:] = np.nanmedian(loads)  # the load was held, and wavered
    groups: dict[str, list[Row]] = {}
    for load, row in zip(loads, table.rows, strict=True):
        groups.setdefault(as_written(load, unit), []).append(row)
    return [
        replace(table, columns=[replace(each, load=load) for each in table.columns], rows=rows)
        for load, rows in groups.items()
    ]


def _label(cells: list[str]) -> Heading:
    """Return what the words that open a row say of it, such as "strain" or "40 kN"."""
    found = [heading(cell) for cell in cells if not (is_number(cell) or is_date(cell) or is_gap(cell))]
    named = next((each for each in found if each.role in QUANTITIES or each.load), heading(""))
    load = next((each.load for each in found if each.load), "")
    return named._replace(role=named.role if named.role in QUANTITIES else "strain", load=load)


def _labels_and_loads(table: Table) -> tuple[list[Heading], Array, str]:
    """Return what each row holds, its load in N, and the unit in which to show that load."""
    if table.used_as("load"):
        return [_label([])] * len(table.rows), *loads_of(table)
    first_gauge = table.used_as("strain")[0].place
    labels = [_label(row.cells[:first_gauge]) for row in table.rows]
    loads = [in_heading(table, label.load, "load") if label.load else np.nan for label in labels]
    return labels, np.array(loads), "kN"


def _positions_column(table: Table) -> Column:
    gauges = table.used_as("strain")
    names = ", ".join(gauge.name for gauge in gauges[:8])
    if len(gauges) > 8:
        names += ", ..."
    rank = 2 if _ELSEWHERE.search(table.header) else 0  # as for a column "x from the support"
    return Column(0, role="x", rank=rank, use="x", origin=f'the headings "{names}"')


def transposed(table: Table, request: Request) -> tuple[Table, list[Note]]:
    """Return a log's gauges as a profile, with a column for each row that is picked; and doubts."""
    gauges = table.used_as("strain")
    labels, loads, load_unit = _labels_and_loads(table)
    own_units = [unit_of(replace(table, prose=()), gauge)[0] for gauge in gauges]
    stated_units = set(own_units) - {""}
    shared_unit = stated_units.pop() if len(stated_units) == 1 else ""

    columns, picked_rows, doubts = [_positions_column(table)], [], []
    for role in dict.fromkeys(label.role for label in labels):
        scans = [row for row, label in enumerate(labels) if label.role == role]
        chosen, notes = picked(loads[scans], request, table.doubts, len(gauges))
        doubts += notes
        if 0 not in chosen and abs(loads[scans[0]]) < _UNLOADED * np.abs(loads[scans][chosen]).max():
            loads[scans[0]] = 0  # this reading shows whether the gauges were zeroed
            chosen = [0, *chosen]
        for number in chosen:
            row = scans[number]
            needs_number = request.scans or request.whole or (len(scans) > 1 and np.isnan(loads[row]))
            column = Column(
                len(columns),
                use=role,
                units=tuple(unit for unit in (shared_unit, labels[row].unit) if unit),
                load=as_written(loads[row], load_unit),
                origin=f"line {table.rows[row].line}",
                scan=f"scan {number + 1}" if needs_number else "",
            )
            columns.append(column)
            picked_rows.append(table.rows[row])

    rows = []
    for gauge, unit in zip(gauges, own_units, strict=True):
        cells = [row.cells[gauge.place] for row in picked_rows]
        if unit and not shared_unit:  # where the gauges differ in their units, each cell carries its own
            cells = [f"{cell} {unit}" if is_number(cell) else cell for cell in cells]
        rows.append(Row(table.rows[0].line, [as_cell(table, gauge.at), *cells]))
    return replace(table, columns=columns, rows=rows), doubts
