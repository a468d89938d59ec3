"""A log's load against its deflection or its slip."""

import math
from dataclasses import replace

import numpy as np

from bondline import Note
from bondline.curve import Array

from .cells import LEFT_OUT
from .headers import Column
from .naming import rivals
from .numeric import Table
from .overlay import LoadCurve
from .request import Request
from .rows import lines_of
from .scales import as_written, described, doubts_on, in_heading, loads_of, values_of

_AT_THE_START = 0.05
"""A value below this share of its largest one counts as that of the unloaded specimen."""


def _sensors(table: Table, use: str, request: Request) -> list[list[Column]]:
    """Group the columns of a deflection or a slip into curves. A mean or a difference is one curve."""
    columns = table.used_as(use)
    factors = [column.times for column in columns]
    if len(columns) > 1 and (min(factors) < 0 < max(factors) or math.isclose(sum(factors), 1, rel_tol=0.02)):
        return [sorted(columns, key=lambda column: -column.times)]
    by_position: dict[str, list[Column]] = {}
    for column in columns:
        by_position.setdefault(column.at, []).append(column)
    for group in by_position.values():
        # "A+B" may be meant as two curves or as a mean, so a sum needs its factors.
        if len(group) > 1 and (use not in request.named or all(column.times == 1 for column in group)):
            raise rivals(use, group)
    return list(by_position.values())


def _sources(table: Table, columns: list[Column]) -> str:
    return " plus ".join(described(column, values_of(table, column)[1]) for column in columns)


def _gaps(table: Table, sensors: list[Column], loads: Array, values: Array) -> list[Note]:
    """Name the rows that have only one of the two values, unless another note has done so."""
    notes, use = [], sensors[0].use
    top = int(np.nanargmax(np.abs(loads)))
    if abs(loads[top]) > np.abs(loads[np.isfinite(loads + values)]).max():
        highest = as_written(loads[top], loads_of(table)[1])
        text = f"its highest load, {highest} in line {table.rows[top].line}, has no {use} and is not on the curve"
        notes.append(Note("peak-not-on-curve", f"{text}; give it as test.failure_load"))
    places = [column.place for column in (*sensors, *table.used_as("load"))]
    halves = [table.rows[row] for row in np.flatnonzero(np.isnan(loads) != np.isnan(values))]
    unexplained = [row for row in halves if all(row.cells[place] is not LEFT_OUT for place in places)]
    if unexplained and not (notes and unexplained == [table.rows[top]]):
        notes.append(Note("missing-reading", f"left out {lines_of(unexplained)}, for lack of a load or a {use}"))
    last = np.flatnonzero(np.isfinite(loads))[-1]
    if top == last and np.isfinite(values[last + 1 :]).any():
        text = f"the load is still rising at its last value, in line {table.rows[top].line}, so the peak may be missing"
        notes.append(Note("peak-not-on-curve", text))
    return notes


def _as_stroke(curve: LoadCurve, column: Column) -> LoadCurve:
    """The zero and the sign of a stroke are the machine's own."""
    cure = "name a true deflection or slip with --overlay-columns deflection=NAME or slip=NAME"
    notes = [Note("stroke", f"took {column} for the machine's stroke, which includes the give of the rig; {cure}")]
    values = curve.displacement
    starts_unloaded = abs(curve.load[0]) < _AT_THE_START * abs(curve.peak_load)
    if starts_unloaded and abs(values[0]) > _AT_THE_START * np.ptp(values):
        notes.append(Note("stroke", f"counted the stroke from its first value, {values[0]:g} mm"))
        values = values - values[0]
    if values @ curve.load < 0:
        values = -values
    return replace(curve, deflection=values, stroke=True, notes=(*curve.notes, *notes))


def _placed(curve: LoadCurve, table: Table, column: Column, request: Request) -> LoadCurve:
    """Return the curve with the position of its sensor, or with a note on the one that is assumed."""
    x, notes = None, []
    if column.at and column.role != "midspan":
        x = request.sign("x") * (in_heading(table, column.at, "x") - request.origin)
        if not request.origin:
            text = f"took {column} to be {x:g} mm from the plate's left end; see --overlay-origin"
            notes.append(Note("assumed-position", text))
    elif column.role == "transducer":
        text = f"took {column} for the deflection at mid-span, or at the tip of a cantilever"
        notes.append(Note("assumed-midspan", text))
    return replace(curve, x=x, notes=(*curve.notes, *notes))


def _signs(curve: LoadCurve, use: str) -> list[Note]:
    """A displacement is judged by the way it moves, since its sensor need not start at zero."""
    negative = []
    if curve.peak_load < 0:
        negative.append("load")
    moved = curve.displacement[np.abs(curve.load).argmax()] - curve.displacement[0]
    if moved < 0 and not curve.stroke:
        negative.append(use)
    return [Note("negative-values", f"the {name} is negative; --overlay-flip {name} reverses it") for name in negative]


def _load_curve(table: Table, sensors: list[Column], request: Request) -> LoadCurve:
    first, forces = sensors[0], table.used_as("load")
    use = str(first.use)
    loads = request.sign("load") * loads_of(table)[0]
    values = request.sign(use) * np.sum([values_of(table, column)[0] for column in sensors], axis=0)
    name = request.named[use] if len(sensors) > 1 else first.name or str(first)
    curve = LoadCurve(name, loads, slip=values) if use == "slip" else LoadCurve(name, loads, deflection=values)

    notes = [note for column in (*sensors, *forces) for note in doubts_on(column, values_of(table, column)[1])]
    curve = replace(curve, notes=(*notes, *_gaps(table, sensors, loads, values)))
    curve = _as_stroke(curve, first) if first.role == "stroke" else _placed(curve, table, first, request)

    points = f"{len(curve.load):,} points of {'stroke' if curve.stroke else use}"
    reading = f"read {points} from {_sources(table, sensors)}, with the load from {_sources(table, forces)}"
    return replace(curve, notes=(*curve.notes, *_signs(curve, use)), reading=(reading,))


def load_curves(table: Table, request: Request) -> list[LoadCurve]:
    """Return a log's load against each displacement that is read. Each curve is named after its column."""
    groups = [group for use in ("deflection", "slip") for group in _sensors(table, use, request)]
    groups.sort(key=lambda group: group[0].place)
    return [_load_curve(table, group, request) for group in groups]
