"""Tables with a load or a moment in each row: the choice of rows, their gauges as profiles, and their load curves."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from bondline import InputError
from bondline.curve import Array
from bondline.reading import units

from .cells import Stored, is_date, is_gap, is_number
from .headers import Column
from .headings import Heading, heading
from .numeric import Table
from .overlay import QUANTITIES, LoadCurve
from .request import Request
from .roles import rivals
from .rows import Row
from .scales import as_cell, described, doubts_on, in_heading, loads_of, unit_of, values_of

MOST_LEVELS, _DEFAULT_LEVELS = 24, 5
_ELSEWHERE = re.compile(
    r"from (?:\w+ ){0,2}(?:support|bearing|mid|cent(?:re|er)|right|load(?:ed|(?:ing)? point))", re.I
)


def _first_at(loads: Array, wanted: float) -> int:
    """The row nearest to where the load first gets to this size, so never one of the unloading."""
    sizes, known = np.abs(loads), np.flatnonzero(~np.isnan(loads))
    after = int(np.argmax(sizes[known] >= min(abs(wanted), np.nanmax(sizes))))
    return int(min(known[max(after - 1, 0) : after + 1], key=lambda row: abs(sizes[row] - abs(wanted))))


def picked(loads: Array, request: Request, unread: tuple[str, ...] = ()) -> tuple[list[int], list[str]]:
    """The rows to read, from 0, and doubts. `loads` has each row's load in N, or NaN, and `unread` may say why."""
    count, known = len(loads), np.flatnonzero(~np.isnan(loads))
    if max(request.scans, default=0) > count:
        raise InputError(f"has only {count:,} scans", "--overlay-scans", max(request.scans))
    if request.scans and request.loads and known.size:
        raise InputError("has loads of its own; give either --overlay-scans or --overlay-loads")
    if request.scans or not known.size:
        if count > 1 and not request.scans and len(request.loads) != count:
            cure = f'pick some and give their loads, as in --overlay-scans 1,{count} --overlay-loads "10 kN,20 kN"'
            raise InputError(
                "; ".join([f"has {count:,} scans, and no column that is read as the load", *unread[:3], cure])
            )
        return list(dict.fromkeys((scan - 1) % count for scan in request.scans)) or list(range(count)), []
    peak = int(np.nanargmax(np.abs(loads)))
    for wanted in request.loads:
        if abs(abs(nearest := loads[_first_at(loads, wanted)]) - abs(wanted)) > 0.05 * abs(wanted):
            problem = f"has no reading within 5% of {wanted / 1e3:g} kN; the nearest is at {nearest / 1e3:g} kN"
            raise InputError(problem, "--overlay-loads")
    if request.loads:
        return sorted({_first_at(loads, wanted) for wanted in request.loads}), []
    if len(known) > MOST_LEVELS:
        rows = sorted({_first_at(loads, loads[peak] * (k + 1) / _DEFAULT_LEVELS) for k in range(_DEFAULT_LEVELS)})
        cure = 'pick others with --overlay-loads, such as "10 kN,20 kN", or with --overlay-scans'
        return rows, [f"took {len(rows)} of its {count:,} load levels, evenly up to the peak; {cure}"]
    rows = sorted(map(int, known[np.unique(loads[known], return_index=True)[1]]))
    doubts = [f"left out {count - len(rows)} of its readings, which repeat a load or have none"] * (len(rows) < count)
    if 0 < peak < rows[-1]:
        doubts.append("some of its levels come after the peak load; see --overlay-loads")
    return rows, doubts


def _as_written(load: float, unit: str) -> str:
    unit = unit.split()[0]
    return "" if np.isnan(load) else Stored(f"{load / units.conversion(unit, units.FORCE)[1]:.12g} {unit}")


def by_load(table: Table) -> list[Table]:
    """A profile with a column of loads, as a profile for each load. A load may be written in its first row alone."""
    if not table.used_as("load"):
        return [table]
    (loads, unit), column = loads_of(table), table.used_as("load")[0]
    if np.isnan(loads).all():
        raise InputError("is empty", str(column))
    loads = loads[np.maximum.accumulate(np.arange(len(loads)) * ~np.isnan(loads))]
    if table.is_steady(column) and len(set(table.cells(table.used_as("x")[0]))) == len(loads):
        loads[:] = np.nanmedian(loads)  # the load was held, and wavered
    groups: dict[str, list[Row]] = {}
    for load, row in zip(loads, table.rows, strict=True):
        groups.setdefault(_as_written(load, unit), []).append(row)
    return [replace(table, columns=[replace(c, load=at) for c in table.columns], rows=groups[at]) for at in groups]


def _label(cells: list[str]) -> Heading:
    """What the words that open a row say of it, such as "strain" or "40 kN"."""
    found = [heading(cell) for cell in cells if not (is_number(cell) or is_date(cell) or is_gap(cell))]
    named = next((each for each in found if each.role in QUANTITIES or each.load), heading(""))
    load = next((each.load for each in found if each.load), "")
    return named._replace(role=named.role if named.role in QUANTITIES else "strain", load=load)


def turned(table: Table, request: Request) -> tuple[Table, list[str]]:
    """A log's gauges as a profile, with a column for each row that is picked; and doubts."""
    gauges = table.used_as("strain")
    if table.used_as("load"):
        labels, (loads, unit) = [_label([])] * len(table.rows), loads_of(table)
    else:
        labels, unit = [_label(row.cells[: gauges[0].place]) for row in table.rows], "kN"
        loads = np.array([in_heading(table, label.load, "load") if label.load else np.nan for label in labels])
    own_units = [unit_of(replace(table, prose=()), gauge)[0] for gauge in gauges]
    shared = tuple(set(own_units) - {""}) if len(set(own_units) - {""}) == 1 else ()
    names = ", ".join(gauge.name for gauge in gauges[:8]) + ", ..." * (len(gauges) > 8)
    rank = 2 * bool(_ELSEWHERE.search(table.header))  # as for a column "x from the support"
    columns, sources, doubts = [Column(0, role="x", rank=rank, use="x", origin=f'the headings "{names}"')], [], []
    for role in dict.fromkeys(label.role for label in labels):
        scans = [k for k, label in enumerate(labels) if label.role == role]
        chosen, more = picked(loads[scans], request, table.doubts)
        doubts += more
        # A first reading without load shows whether the gauges were zeroed.
        unloaded = 0 not in chosen and abs(loads[scans[0]]) < 0.01 * np.abs(loads[scans][chosen]).max()
        loads[scans[0]] *= not unloaded
        for number in [0] * bool(unloaded) + chosen:
            k = scans[number]
            scan = f"scan {number + 1}" if request.scans or (len(scans) > 1 and np.isnan(loads[k])) else ""
            stated, load = tuple(filter(None, (*shared, labels[k].unit))), _as_written(loads[k], unit)
            where = f"line {table.rows[k].line}"
            columns.append(Column(len(columns), use=role, units=stated, load=load, origin=where, scan=scan))
            sources.append(table.rows[k].cells)
    rows = []
    for gauge, own in zip(gauges, own_units, strict=True):
        cells = [source[gauge.place] for source in sources]
        if own and not shared:  # where the gauges differ in their units, each cell carries its own
            cells = [f"{cell} {own}" if is_number(cell) else cell for cell in cells]
        rows.append(Row(table.rows[0].line, [as_cell(table, gauge.at), *cells]))
    return replace(table, columns=columns, rows=rows), doubts


def _load_curve(table: Table, column: Column, request: Request) -> LoadCurve:
    forces, use, x = table.used_as("load"), str(column.use), None
    (loads, load_unit), (values, unit) = loads_of(table), values_of(table, column)
    moved: dict[str, Any] = {use: request.sign(use) * values}
    curve = LoadCurve(column.name or str(column), request.sign("load") * loads, **moved)
    notes = [
        *doubts_on(table, column, unit),
        *(each for force in forces for each in doubts_on(table, force, load_unit)),
    ]
    if abs(loads[top := np.nanargmax(np.abs(loads))]) > abs(curve.peak_load):
        highest = f"its highest load, {_as_written(loads[top], load_unit)} in line {table.rows[top].line},"
        notes.append(f"{highest} has no {use} and is not on the curve; give it as test.failure_load")
    loads, values = curve.load, curve.displacement
    if column.role == "stroke":  # whose zero and sign are the machine's own
        cure = "name a true deflection or slip with --overlay-columns deflection=NAME or slip=NAME"
        notes.append(f"took {column} for the machine's stroke, which includes the give of the rig; {cure}")
        if abs(loads[0]) < 0.05 * abs(curve.peak_load) and abs(values[0]) > 0.05 * np.ptp(values):
            notes.append(f"counted the stroke from its first value, {values[0]:g} mm")
            values = values - values[0]
        values = values * (np.sign(values @ loads) or 1)
    elif column.at and column.role != "midspan":
        x = request.sign("x") * (in_heading(table, column.at, "x") - request.origin)
        if not request.origin:
            notes.append(f"took {column} to be {x:g} mm from the plate's left end; see --overlay-origin")
    elif column.role == "transducer":
        notes.append(f"took {column} for the deflection at mid-span, or at the tip of a cantilever")
    for name, each in (("load", loads), (use, values)):
        if -each.min() > each.max() and (name == "load" or column.role != "stroke"):
            notes.append(f"the {name} is negative; --overlay-flip {name} reverses it")
    reading = (
        f"read {len(loads):,} points of {'stroke' if column.role == 'stroke' else use} from {described(column, unit)}"
    )
    reading += f", with the load from {' plus '.join(described(each, values_of(table, each)[1]) for each in forces)}"
    moved = {use: values, "stroke": column.role == "stroke"}
    return replace(curve, x=x, notes=tuple(notes), reading=(reading,), **moved)


def load_curves(table: Table, request: Request) -> Iterator[LoadCurve]:
    """A log's load against each displacement that is read. Each curve is named after its column."""
    for column in table.used_as("deflection", "slip"):
        if len(same := [each for each in table.used_as(column.use) if each.at == column.at]) > 1:
            raise rivals(str(column.use), same)
        yield _load_curve(table, column, request)
