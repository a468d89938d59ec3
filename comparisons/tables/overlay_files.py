"""Reading a user's data from a table: an overlay for each load level, and the load curves of a test."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

import numpy as np

from bondline import InputError
from bondline.arguments import explained

from .logs import MOST_LEVELS, by_load, load_curves, picked, turned
from .numeric import Table, numeric_tables, split_numbers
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


def _levels(tables: list[Table], request: Request) -> tuple[list[Overlay], list[str]]:
    """The overlays at the loads or scans that are picked, and doubts."""
    logs = [turned(table, request) for table in tables if table.used_as("strain") and not table.used_as("x")]
    profiles = [each for table in tables if table.used_as("x") for each in by_load(table)]
    found, doubts = overlays_of(profiles + [table for table, _ in logs], request)
    doubts += [doubt for _, each in logs for doubt in each]
    if found and not logs and (request.loads or request.scans or len(found) > MOST_LEVELS):
        rows, more = picked(np.array([each.load for each in found], dtype=float), request)
        found, doubts = [found[k] for k in rows], doubts + more
    if request.loads and found and found[0].load is None:
        if not len(request.loads) == len(found) >= len(request.scans):
            raise InputError("; ".join(["must give one load for each scan", *doubts]), "--overlay-loads")
        pairs = zip(found, request.loads, strict=True)
        found = [replace(each, name=f"{each.name}, {load / 1e3:g} kN".strip(", "), load=load) for each, load in pairs]
    if len(found) > MOST_LEVELS:
        raise InputError(f"gives {len(found)} load levels; pick at most {MOST_LEVELS}")
    return found, doubts


def _measurements(tables: list[Table], doubts: list[str], request: Request) -> list[Measurement]:
    """What the tables hold. The first of them carries all doubts, and what is to be said of the whole file."""
    if not (used := [table for table in tables if table.used_as(*KINDS)]):
        raise _nothing_in(max(tables, key=lambda table: (bool(table.having(*QUANTITIES)), len(table.rows))), request)
    for role in request.named.keys() - {column.use for table in used for column in table.columns} - {"x"}:
        raise InputError(f'has no column "{request.named[role]}" with values for {role}')
    overlays, more = _levels(used, request)
    curves = [
        replace(curve, name=f"{curve.name}, line {table.rows[0].line}" if len(used) > 1 else curve.name)
        for table in used
        for curve in (() if table.used_as("x") else load_curves(table, request))
    ]
    found: list[Measurement] = [*overlays, *(replace(curve, name=curve.name * (len(curves) > 1)) for curve in curves)]
    doubts = doubts + more + [note for each in found for note in each.notes]
    if sum(not table.used_as("x") and bool(table.used_as("deflection", "slip")) for table in used) > 1:
        doubts.append("text divides its rows into several curves, and each is compared from its own zero")
    for table in tables:
        other = skipped(table.rows, "another table, without the columns that are read")
        doubts += table.doubts if table.used_as(*KINDS) else other
    if not found:
        raise InputError("; ".join(["has no values in the columns that are read", *doubts]))
    unused = [c.name or str(c) for t in used for c in t.used_as(None) if c.role != "label" and t.numbers(c)]
    doubts, rest = list(dict.fromkeys(doubts)), [f"columns not used: {', '.join(dict.fromkeys(unused))}"] * bool(unused)
    alone = len(found) == len(found[0].reading) == 1 and found[0].load is None and not request.named
    notes = (*doubts, *(f"{text}; --overlay-columns can name one" for text in rest if alone))
    placed = any(each.x is not None for each in found)
    flipped = request.flipped & {name for each in found for name in KINDS if getattr(each, name, None) is not None}
    moved = [f"x counts from {request.origin:g} mm of the file's"] * bool(request.origin and placed)
    moved += [f"reversed the sign of {', '.join(sorted(flipped))}"] * bool(flipped)
    first = replace(found[0], notes=notes, reading=(*found[0].reading, *moved, *doubts, *rest))
    return [first, *(replace(each, notes=()) for each in found[1:])]


def _read(path: Any, sheet: str | int | None, request: Request) -> list[Any]:
    # In Python, a plain number is in Bondline's units.
    stem, prose = ("table", ("loads in N",)) if is_columns(path) else (Path(path).stem, ())

    def holds_data(grid: Grid) -> bool:
        try:
            return any(with_uses(table, request).used_as(*KINDS) for table in numeric_tables(grid)[0])
        except InputError as error:
            return not error.problem.startswith("has no rows")

    def read(grid: Grid, source: str) -> list[Measurement]:
        tables, doubts = numeric_tables(grid)
        tables = [with_uses(replace(table, prose=table.prose + prose), request) for table in tables]
        return [
            replace(
                each,
                name=", ".join(filter(None, [stem, each.name])),
                notes=tuple(f"{source}: {text}." for text in each.notes),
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
            A unit in brackets may follow. If a quantity is named, no other is guessed. The load may be a sum or a
            multiple, such as "Jack1+Jack2" or "2*Jack".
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


def listed(given: object) -> list[Any]:
    """The argument `overlays` as a list. One item may stand for a list of one."""
    return list(given) if isinstance(given, Iterable) and not (isinstance(given, str) or is_columns(given)) else [given]


def as_measurements(given: object, curves: bool = True) -> tuple[Measurement, ...]:
    """The argument `overlays`, with its tables read."""
    found: list[Measurement] = []
    for each in listed(given):
        if isinstance(each, str | os.PathLike) or is_columns(each):
            found += read_measurements(each) if curves else read_overlays(each)
        elif isinstance(each, Measurement if curves else Overlay):
            found.append(each)
        else:
            raise InputError("must be a list of tables or of Overlay; `failure` also takes LoadCurve", "overlays", each)
    return tuple(found)


def as_overlays(given: object) -> tuple[Overlay, ...]:
    return cast(tuple[Overlay, ...], as_measurements(given, curves=False))
