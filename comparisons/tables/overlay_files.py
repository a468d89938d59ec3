"""Reading a user's data from a table: an overlay for each load level, and the load curves of a test."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

import numpy as np

from bondline import InputError, Note
from bondline.arguments import explained
from bondline.notes import as_note, gathered

from .glitches import without_glitches
from .load_curves import load_curves
from .logs import MOST_LEVELS, by_load, picked, transposed
from .numeric import NoNumbersError, Table, numeric_tables, split_numbers
from .overlay import KINDS, QUANTITIES, LoadCurve, Overlay
from .profiles import overlays_of
from .request import Request, requested
from .roles import with_uses
from .rows import Grid, skipped
from .sources import TableLike, is_columns, read_table
from .vocabulary import DEFLECTIONS

Measurement = Overlay | LoadCurve


def _nothing_in(table: Table, request: Request) -> InputError:
    line, names = table.rows[0].line, ", ".join(f'"{column.name}"' for column in table.columns[:20] if column.name)
    example = "load=1,deflection=2" if request.curves else "x=1,shear=2"
    advice = [*table.doubts[:4], f"name the columns with --overlay-columns, such as {example} or x=1,strain=2"]
    if not names:
        return InputError(f"has no header over line {line}; add one such as x (mm), shear (MPa), or {advice[-1]}")
    lacking = "shear or peel, strain, plate force or deflection" if table.having("x") else "x, so it has no positions,"
    if request.curves and not table.having("x"):
        lacking = "x, nor a load with a deflection or a slip,"
    elif table.having("load", "plate_force") and table.having(*DEFLECTIONS, "slip", "stroke"):
        advice.insert(-1, "a curve of load against deflection or slip is for `bondline failure --overlay`")
    return InputError("; ".join([f"has no column for {lacking} among {names}, over line {line}", *advice]))


def _with_given_loads(overlays: list[Overlay], request: Request, doubts: list[Note]) -> list[Overlay]:
    if not len(request.loads) == len(overlays) >= len(request.scans):
        raise InputError("; ".join(["must give one load for each scan", *doubts]), "--overlay-loads")
    return [
        replace(overlay, name=f"{overlay.name}, {load / 1e3:g} kN".strip(", "), load=load)
        for overlay, load in zip(overlays, request.loads, strict=True)
    ]


def _levels(tables: list[Table], request: Request) -> tuple[list[Overlay], list[Note]]:
    """Return the overlays at the loads or scans that are picked, and doubts."""
    logs = [transposed(table, request) for table in tables if table.used_as("strain") and not table.used_as("x")]
    profiles = [each for table in tables if table.used_as("x") for each in by_load(table)]
    found, doubts = overlays_of(profiles + [table for table, _ in logs], request)
    doubts += [doubt for _, each in logs for doubt in each]
    if found and not logs and (request.loads or request.scans or len(found) > MOST_LEVELS):
        rows, more = picked(np.array([each.load for each in found], dtype=float), request)
        found = [found[row] for row in rows]
        doubts += more
    if request.loads and found and found[0].load is None:
        found = _with_given_loads(found, request, doubts)
    if len(found) > MOST_LEVELS and not request.whole:
        raise InputError(f"gives {len(found)} load levels; pick at most {MOST_LEVELS}")
    return found, doubts


def _curves(tables: list[Table], request: Request) -> list[LoadCurve]:
    """Return the load curves. Each has only as much of a name as tells it from the others."""
    curves = []
    for table in tables:
        if table.used_as("x"):
            continue
        for curve in load_curves(table, request):
            name = f"{curve.name}, line {table.rows[0].line}" if len(tables) > 1 else curve.name
            curves.append(replace(curve, name=name))
    return curves if len(curves) > 1 else [replace(curve, name="") for curve in curves]


def _doubts_on_tables(tables: list[Table]) -> list[Note]:
    doubts = []
    if sum(not table.used_as("x") and bool(table.used_as("deflection", "slip")) for table in tables) > 1:
        text = "text divides its rows into several curves, and each is compared from its own zero"
        doubts.append(Note("several-curves", text))
    for table in tables:
        if table.used_as(*KINDS):
            doubts += table.doubts
        else:
            doubts.append(Note("other-table", skipped(table.rows, "another table, without the columns that are read")))
    return doubts


def _options_applied(found: list[Measurement], request: Request) -> list[str]:
    """Return a sentence on each option that has changed the values."""
    sentences = []
    if request.origin and any(each.x is not None for each in found):
        sentences.append(f"x counts from {request.origin:g} mm of the file's")
    flipped = [name for name in sorted(request.flipped) if any(vars(each).get(name) is not None for each in found)]
    if flipped:
        sentences.append(f"reversed the sign of {', '.join(flipped)}")
    return sentences


def _measurements(tables: list[Table], doubts: list[Note], request: Request) -> list[Measurement]:
    """Return what the tables hold. The first item carries all doubts, and what is to be said of the whole file."""
    used = [table for table in tables if table.used_as(*KINDS)]
    if not used:
        raise _nothing_in(max(tables, key=lambda table: (bool(table.having(*QUANTITIES)), len(table.rows))), request)
    for role, wanted in request.named.items():
        if role != "x" and not any(table.used_as(role) for table in used):
            raise InputError(f'has no column "{wanted}" with values for {role}')
    overlays, on_levels = _levels(used, request)
    found: list[Measurement] = [*overlays, *_curves(used, request)]
    notes = gathered(doubts, on_levels, *(each.notes for each in found), _doubts_on_tables(tables))
    if not found:
        raise InputError("; ".join(["has no values in the columns that are read", *notes]))

    first = found[0]
    reading = [*first.reading, *_options_applied(found, request), *notes]
    unused = [
        column.name or str(column)
        for table in used
        for column in table.used_as(None)
        if column.role != "label" and table.numbers(column)
    ]
    if unused:
        reading.append(f"columns not used: {', '.join(dict.fromkeys(unused))}")
        if len(found) == len(first.reading) == 1 and first.load is None and not request.named:  # a lone guess
            notes += (Note("unused-column", f"{reading[-1]}; --overlay-columns can name one"),)
    return [replace(first, notes=notes, reading=tuple(reading)), *(replace(each, notes=()) for each in found[1:])]


def _read(path: Any, sheet: str | int | None, request: Request) -> list[Any]:
    stem: str = "table"
    prose: tuple[str, ...] = ()
    if is_columns(path):
        prose = ("loads in N",)  # in Python, a plain number is in Bondline's units
    else:
        stem = Path(path).stem

    def holds_data(grid: Grid) -> bool:
        try:
            tables = numeric_tables(grid)[0]
        except InputError as error:
            return not isinstance(error, NoNumbersError)
        try:
            return any(with_uses(table, request).used_as(*KINDS) for table in tables)
        except InputError:  # it is meant as data, and the error will say what is wrong
            return True

    def read(grid: Grid, source: str) -> list[Measurement]:
        tables, doubts = numeric_tables(grid)
        tables = [without_glitches(with_uses(replace(table, prose=table.prose + prose), request)) for table in tables]
        return [
            replace(
                each,
                name=", ".join(part for part in (stem, each.name) if part),
                notes=tuple(as_note(note).reworded(f"{source}: {note}.") for note in each.notes),
                reading=tuple(f"{source}: {text}." for text in each.reading),
            )
            for each in _measurements(tables, [*grid.notes, *doubts], request)
        ]

    return read_table(path, sheet, split_numbers, holds_data, read)


@explained
def read_overlays(
    path: TableLike,
    *,
    columns: Mapping[str, str] | None = None,
    origin: float | str = 0.0,
    flip: Iterable[str] = (),
    sheet: str | int | None = None,
    loads: str | Iterable[float | str] = (),
    scans: str | Iterable[int | str] = (),
) -> list[Overlay]:
    """Read values along the plate from a table.

    Args:
        path: A text table, an .xlsx workbook, a DataFrame, or a dictionary of columns.
        columns: A heading or a column number for x, shear, peel, strain, plate_force, deflection, slip or load.
            A unit in brackets may follow. If a quantity is named, no other is guessed. The load, the deflection and the
            slip may be sums and multiples, such as "Jack1+Jack2", "(Front+Back)/2" or "Plate-Block".
        origin: The table's x at the plate's left end, in mm.
        flip: The names among those of `columns` whose sign is reversed.
        sheet: A workbook's sheet, by its name or by the number of its tab, from 1.
        loads: The total loads to take from a log, in N. For a table without loads, the load of each scan.
        scans: The rows to take from a log, counted from 1, or "last".

    Returns:
        One overlay for each load level.
    """
    return _read(path, sheet, requested(columns, origin, flip, loads, scans, curves=False))


@explained
def read_overlay(
    path: TableLike,
    *,
    columns: Mapping[str, str] | None = None,
    origin: float | str = 0.0,
    flip: Iterable[str] = (),
    sheet: str | int | None = None,
) -> Overlay:
    """Read a table with one load level.

    Args:
        path: A text table, an .xlsx workbook, a DataFrame, or a dictionary of columns.
        columns: A heading or a column number for each quantity, as in `read_overlays`.
        origin: The table's x at the plate's left end, in mm.
        flip: The quantities whose sign is reversed.
        sheet: A workbook's sheet, by its name or by the number of its tab, from 1.
    """
    first, *others = read_overlays(path, columns=columns, origin=origin, flip=flip, sheet=sheet)
    if others:
        raise InputError(f"has {1 + len(others)} load levels; read it with read_overlays", source=first.name)
    return first


@explained
def read_measurements(
    path: TableLike,
    *,
    columns: Mapping[str, str] | None = None,
    origin: float | str = 0.0,
    flip: Iterable[str] = (),
    sheet: str | int | None = None,
    loads: str | Iterable[float | str] = (),
    scans: str | Iterable[int | str] = (),
) -> list[Measurement]:
    """Read the data of a test: an overlay for each load level, and then its load curves.

    Args:
        path: A text table, an .xlsx workbook, a DataFrame, or a dictionary of columns.
        columns: A heading or a column number for each quantity, as in `read_overlays`.
        origin: The table's x at the plate's left end, in mm.
        flip: The quantities whose sign is reversed.
        sheet: A workbook's sheet, by its name or by the number of its tab, from 1.
        loads: The total loads at which to take the gauges, in N. For a table without loads, the load of each scan.
        scans: The rows of a log at which to take the gauges, counted from 1, or "last".
    """
    return _read(path, sheet, requested(columns, origin, flip, loads, scans, curves=True))


def read_record(
    path: TableLike,
    *,
    columns: Mapping[str, str] | None = None,
    origin: float | str = 0.0,
    flip: Iterable[str] = (),
    sheet: str | int | None = None,
    loads: str | Iterable[float | str] = (),
    scans: str | Iterable[int | str] = (),
) -> list[Measurement]:
    """Read a test as `read_measurements` does, but take its gauges from all over a log, and not at a few loads."""
    request = requested(columns, origin, flip, loads, scans, curves=True)
    return _read(path, sheet, request._replace(whole=True))


def as_list(given: object) -> list[Any]:
    """The argument `overlays` as a list. One item may stand for a list of one."""
    return list(given) if isinstance(given, Iterable) and not (isinstance(given, str) or is_columns(given)) else [given]


def _with_tables_read(given: object, read: Callable[[Any], Sequence[Measurement]], curves: bool) -> list[Measurement]:
    found: list[Measurement] = []
    for each in as_list(given):
        if isinstance(each, str | os.PathLike) or is_columns(each):
            found += read(each)
        elif isinstance(each, Overlay) or (curves and isinstance(each, LoadCurve)):
            found.append(each)
        else:
            problem = "must be a list of tables or of Overlay; `failure` and `identify` also take LoadCurve"
            raise InputError(problem, "overlays", each)
    return found


def as_measurements(given: object) -> tuple[Measurement, ...]:
    """Return the argument `overlays` of `failure`, with its tables read."""
    return tuple(_with_tables_read(given, read_measurements, curves=True))


def as_record(given: object) -> tuple[Measurement, ...]:
    """Return the argument `overlays` of `identify`, with its tables read."""
    return tuple(_with_tables_read(given, read_record, curves=True))


def as_overlays(given: object) -> tuple[Overlay, ...]:
    """Return the argument `overlays` of `compare`, with its tables read."""
    return cast(tuple[Overlay, ...], tuple(_with_tables_read(given, read_overlays, curves=False)))
