"""Reading overlays from a file: one for each load level."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from bondline import InputError, limits
from bondline.arguments import explained
from bondline.curve import Array
from bondline.errors import pick
from bondline.reading import units
from bondline.reading.numerals import split_number
from bondline.reading.textfiles import as_typed

from .layouts import MOST_LEVELS, rearranged
from .numeric import numeric_tables, split_numbers
from .overlay import QUANTITIES, LoadCurve, Overlay
from .roles import Pick, chosen
from .rows import Grid
from .scales import values_of
from .series import Series, all_series
from .sources import Source, TableLike, is_columns, read_table

_ROLES = ("x", *QUANTITIES)


def _on_one_axis(series: list[Series]) -> dict[str, Array]:
    """Curves that differ in x follow each other, each with gaps at the others' points."""
    axes = {each.x.tobytes(): each.x for each in series}
    found = {"x": np.concatenate(list(axes.values()))}
    for each in series:
        parts = [each.values if key == each.x.tobytes() else np.full(len(x), np.nan) for key, x in axes.items()]
        found[each.role] = np.concatenate(parts)
    return found


def _holds_curves(grid: Grid, named: Mapping[str, str]) -> bool:
    try:
        tables = rearranged(numeric_tables(grid).tables)
    except InputError as error:
        return not error.problem.startswith("has no rows")
    try:
        return any(x for table in tables for _, x, _ in chosen(table, named))
    except InputError:
        return True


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
    """Read a text table or an .xlsx workbook: one overlay, or one for each load that heads a column.

    `columns` maps x, shear, peel, strain, plate_force or deflection to a heading or a column number, which a unit in
    brackets may follow. `origin` is the file's x at the plate's left end. `flip` names those whose sign is reversed.
    `sheet` is a sheet's name, or its number from 1.
    """
    if loads or scans:
        raise InputError("loads and scans cannot be picked yet")
    named = {
        pick(role, _ROLES, "overlay column"): as_typed(str(name)).strip() for role, name in (columns or {}).items()
    }
    flipped = {pick(role, _ROLES, "overlay column") for role in ([flip] if isinstance(flip, str) else flip)}
    shift = units.named_quantity(origin, units.LENGTH, "overlay origin")

    def read(grid: Grid, source: Source) -> list[Overlay]:
        series, doubts, unused = all_series(numeric_tables(grid), named)
        for unit in {each.x_unit for each in series} - {"", "mm"}:
            if shift and not split_number(str(origin))[1]:
                problem = f'is ambiguous beside x in {unit}; give its unit, as in "{origin} {unit}"'
                raise InputError(problem, "origin", origin)
        levels = {each.load: each.level for each in series}
        if len(levels) > MOST_LEVELS:
            raise InputError(f"has {len(levels)} load levels; the limit is {MOST_LEVELS}")
        rest = [f"columns not used: {', '.join(unused)}"] if unused else []
        hints = [f"{text}; --overlay-columns can name one" for text in rest if len(series) < 2 and not named]
        notes = [f"{source.name}: {text}." for text in doubts + hints]
        moved = [f"x counts from {shift:g} mm of the file's"] * bool(shift)
        moved += [f"reversed the sign of {', '.join(sorted(flipped))}"] * bool(flipped)
        overlays: list[Overlay] = []
        for load, level in levels.items():
            own = [each for each in series if each.load == load]
            found = _on_one_axis(own)
            found["x"] = found["x"] - shift
            signed = {role: -values if role in flipped else values for role, values in found.items()}
            said = [f"read {each.reading}" for each in own] + ([] if overlays else moved + doubts + rest)
            overlays.append(
                Overlay(
                    ", ".join(filter(None, ["table" if is_columns(path) else Path(str(path)).stem, level])),
                    notes=() if overlays else (*source.notes, *notes),
                    load=load,
                    reading=tuple(f"{source.name}: {text}." for text in said),
                    **signed,
                )
            )
        return overlays

    return read_table(path, sheet, limits.OVERLAY_ROWS, split_numbers, lambda g: _holds_curves(g, named), read)


@explained
def read_overlay(
    path: str | os.PathLike[str],
    *,
    columns: Mapping[str, str] | None = None,
    origin: float | str = 0.0,
    flip: Iterable[str] = (),
    sheet: str | int | None = None,
) -> Overlay:
    """As `read_overlays`, for a file with one load level."""
    first, *others = read_overlays(path, columns=columns, origin=origin, flip=flip, sheet=sheet)
    if others:
        raise InputError(f"has {1 + len(others)} load levels; read it with read_overlays", source=str(path))
    return first


def read_measurements(path: TableLike, **options: Any) -> list[Overlay | LoadCurve]:
    """As `read_overlays`, and also a curve of load against deflection."""

    def read(grid: Grid, source: Source) -> list[Overlay | LoadCurve]:
        table = numeric_tables(grid).tables[0]
        picks = {column.role: Pick(k, column) for k, column in enumerate(table.columns)}
        if not {"load", "deflection"} <= picks.keys():
            return []
        load = values_of(table, "plate_force", picks["load"], [])[0]
        return [LoadCurve(Path(source.name).stem, load, values_of(table, "deflection", picks["deflection"], [])[0])]

    curves = read_table(path, options.get("sheet"), limits.OVERLAY_ROWS, split_numbers, lambda grid: True, read)
    return curves or [*read_overlays(path, **options)]


def listed(given: object) -> list[object]:
    """The argument `overlays` as a list. One item may stand for a list of one."""
    return list(given) if isinstance(given, Iterable) and not (isinstance(given, str) or is_columns(given)) else [given]


def _each(given: object, kinds: Any, read: Any) -> tuple[Any, ...]:
    found = []
    for each in listed(given):
        if not (isinstance(each, kinds | str | os.PathLike) or is_columns(each)):
            raise InputError("must be a list of files or of comparisons.Overlay", "overlays", each)
        found += [each] if isinstance(each, kinds) else read(each)
    return tuple(found)


def as_overlays(given: object) -> tuple[Overlay, ...]:
    return _each(given, Overlay, read_overlays)


def as_measurements(given: object) -> tuple[Overlay | LoadCurve, ...]:
    return _each(given, Overlay | LoadCurve, read_measurements)
