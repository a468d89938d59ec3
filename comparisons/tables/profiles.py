"""Tables with a column of positions as overlays, with a sentence on how each quantity was read, and any doubts."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from bondline import InputError, Note, limits
from bondline.curve import Array
from comparisons.text import counted

from .cells import is_number
from .headers import Column
from .numeric import Table
from .overlay import QUANTITIES, Overlay
from .request import Request
from .roles import own_x
from .rows import skipped
from .scales import as_cell, described, doubts_on, in_heading, values_of

_ZEROED = 0.02
"""A reading without load counts as zero below this share of the largest one."""


def _lost(table: Table, x: Array, values: Array) -> list[int]:
    """Image correlation writes zeros for a point that it lost: in most other columns too, or out of order in x."""

    def zeros(row: int) -> int:
        cells = (table.rows[row].cells[column.place] for column in table.used_as(None))
        return sum(is_number(cell) and not cell.strip("+-0.,eE") for cell in cells)

    usual = zeros(int(np.argmax(np.nan_to_num(np.abs(values))))) if len(values) else 0
    astray = [k for k in np.flatnonzero(x[1:-1] == 0) + 1 if x[k - 1] * x[k + 1] > 0]
    return [k for k in np.flatnonzero(values == 0).tolist() if k in astray or zeros(k) >= usual + 3]


def _doubts(table: Table, along: Column, column: Column, x: Array, request: Request) -> Iterator[Note]:
    """`x` has the positions that have a value."""
    if along.role == "x" and along.rank > 1 and not request.origin:
        text = f"x counts from the plate's left end, so {along} may need --overlay-origin, or --overlay-flip x"
        yield Note("other-origin", text)
    if not (column.name or column.origin) and column.place == along.place + 3 and len(table.columns) % 2 == 0:
        cure = f"give --overlay-columns x={along.place + 1}+{column.place}"
        text = f"if column {column.place} is the x of {column}, as with two sets side by side, {cure}"
        yield Note("unused-column", text)
    places = len(set(x))
    if places == 1 < len(x):
        text = f"all its {len(x)} values of {column.use} lie at one position; --overlay-columns can give others"
        yield Note("repeated-positions", text)
    elif places <= len(x) / 1.3 and len(x) > 3:
        text = f"its {len(x)} values of {column.use} lie at only {places} positions, as if from several curves"
        yield Note("repeated-positions", text)


def _level(table: Table, column: Column, request: Request) -> tuple[str, float | None]:
    """Return the name of a column's scan and load, and that load in N."""
    written = column.load
    if not written:
        return column.scan, None
    if re.search(r"\d[ .,'’]\d{3}", written):  # the name shows how a mark that may group digits was understood
        written = as_cell(table, written)
    load = request.sign("load") * in_heading(table, written, "load")
    if load and "load" in request.flipped:
        written = written[1:] if written.startswith("-") else f"-{written}"
    return ", ".join(part for part in (column.scan, written) if part), load


def _positions_shown(x: Array) -> str:
    shown = [f"{each:g}" for each in x]
    if len(shown) > 12:
        shown = [*shown[:3], "...", shown[-1]]
    return ", ".join(shown)


def _quantity(table: Table, column: Column, request: Request) -> Overlay:
    """Read one column as an overlay, which is named after its scan and its load."""
    along, use = own_x(table, column), str(column.use)
    level, load = _level(table, column, request)
    x, x_unit = values_of(table, along)
    values, unit = values_of(table, column)
    unplaced = np.flatnonzero(np.isnan(x) & ~np.isnan(values))
    if len(unplaced):
        raise InputError(f"line {table.rows[unplaced[0]].line} has a {use} but no x")
    if request.origin and not request.origin_has_unit and x_unit not in ("", "mm"):
        cure = f'give its unit, as in "{request.origin:g} {x_unit}"'
        raise InputError(f"is ambiguous beside x in {x_unit}; {cure}", "origin", request.origin)

    notes = []
    lost = _lost(table, x, values) if use == "strain" and not column.origin else []
    if lost:
        x[lost] = values[lost] = np.nan
        notes.append(Note("lost-point", skipped([table.rows[k] for k in lost], "zeros, as for a point that was lost")))
    known = x[~np.isnan(values)]
    notes += [*doubts_on(along, x_unit), *doubts_on(column, unit), *_doubts(table, along, column, known, request)]

    reading = f"read {counted(len(known), 'point')} of {use.replace('_', ' ')}"
    if level:
        reading += f" at {level}"
    reading += f" from {described(column, unit)}, with x from {described(along, x_unit)}"
    if along.origin:  # positions in headings are shown as they were understood
        reading += f", that is x = {_positions_shown(x)} mm"
    gaps = int(np.isfinite(x).sum()) - len(known)
    if gaps:
        reading += f"; {gaps:,} more without a value"
    signed: dict[str, Any] = {"x": request.sign("x") * (x - request.origin), use: request.sign(use) * values}
    return Overlay(level, notes=tuple(notes), load=load, reading=(reading,), **signed)


def _joined(parts: dict[str, Overlay]) -> Overlay:
    """The quantities of one level. Those that differ in x follow each other, each with gaps at the others' points."""
    axes = {part.x.tobytes(): part.x for part in parts.values()}
    fields: dict[str, Any] = {"x": np.concatenate(list(axes.values())), "notes": (), "reading": ()}
    for use, part in parts.items():
        pieces = [getattr(part, use) if key == part.x.tobytes() else np.full(len(x), np.nan) for key, x in axes.items()]
        fields |= {use: np.concatenate(pieces), "notes": fields["notes"] + part.notes}
        fields["reading"] += part.reading
    return replace(part, **fields)


def _largest(overlay: Overlay, use: str) -> float:
    return float(np.nanmax(np.abs(getattr(overlay, use)), initial=0))


def overlays_of(profiles: list[Table], request: Request) -> tuple[list[Overlay], list[Note]]:
    """An overlay for each load level or scan, named after it, and sentences on what was left out."""
    levels: dict[tuple[float | None, str], dict[str, Overlay]] = {}
    notes, unloaded = list[Note](), list[tuple[str, Overlay]]()
    columns = [(table, column) for table in profiles for use in QUANTITIES for column in table.used_as(use)]
    # Over stresses alone, a single load in a heading is a remark: they are compared with the case as it stands.
    remark = len({column.load for _, column in columns} - {""}) < 2
    remark &= not any(table.used_as("load", *QUANTITIES[2:]) for table in profiles)
    for table, column in columns:
        if len(table.rows) > limits.OVERLAY_ROWS:
            raise InputError(f"has more than {limits.OVERLAY_ROWS:,} rows of positions, the limit")
        try:
            one = _quantity(table, replace(column, load="") if remark else column, request)
        except InputError as error:
            if column.use in (*request.named, "shear", "peel") or not table.used_as("shear", "peel"):
                raise
            notes.append(Note("unused-column", f"left out {error}"))  # the stresses beside it are still good
            continue
        if one.load == 0 and not request.whole:
            unloaded.append((str(column.use), one))
        elif np.isnan(getattr(one, str(column.use))).all():
            notes.append(Note("empty-column", f"left out {column}, which is empty"))
        elif levels.setdefault((one.load, column.scan), {}).setdefault(str(column.use), one) is not one:
            second = f"a second table with {column.use} values starts at line {table.rows[0].line}"
            raise InputError(f"is ambiguous: {second}; name the one by its heading, or remove the other")
    for use, one in unloaded:
        largest = max((_largest(parts[use], use) for parts in levels.values() if use in parts), default=0)
        if _largest(one, use) > _ZEROED * largest:
            text = f"the {use} is not zero without load, and that reading is not subtracted from the others"
            notes.append(Note("not-zeroed", text))
    return [_joined(parts) for parts in levels.values()], notes
