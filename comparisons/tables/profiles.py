"""Tables with a column of positions as overlays, with a sentence on how each quantity was read, and any doubts."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from bondline import InputError, limits
from bondline.curve import Array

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


def _doubts(table: Table, along: Column, column: Column, x: Array, request: Request) -> Iterator[str]:
    """`x` has the positions that have a value."""
    if along.role == "x" and along.rank > 1 and not request.origin:
        yield f"x counts from the plate's left end, so {along} may need --overlay-origin, or --overlay-flip x"
    if not (column.name or column.origin) and column.place == along.place + 3 and len(table.columns) % 2 == 0:
        cure = f"give --overlay-columns x={along.place + 1}+{column.place}"
        yield f"if column {column.place} is the x of {column}, as with two sets side by side, {cure}"
    if len(set(x)) == 1 < len(x):
        yield f"all its {len(x)} values of {column.use} lie at one position; --overlay-columns can give others"
    elif len(set(x)) <= len(x) / 1.3 and len(x) > 3:
        yield f"its {len(x)} values of {column.use} lie at only {len(set(x))} positions, as if from several curves"


def _quantity(table: Table, column: Column, request: Request) -> Overlay:
    """One column as an overlay, which is named after its scan and its load."""
    along, use, level = own_x(table, column), str(column.use), column.load
    if level and re.search(r"\d[ .,'’]\d{3}", level):  # the name shows how a mark that may group digits was understood
        level = as_cell(table, level)
    (x, x_unit), (values, unit) = values_of(table, along), values_of(table, column)
    for row in np.flatnonzero(np.isnan(x) & ~np.isnan(values)):
        raise InputError(f"line {table.rows[row].line} has a {use} but no x")
    if request.origin and not request.origin_has_unit and x_unit not in ("", "mm"):
        cure = f'give its unit, as in "{request.origin:g} {x_unit}"'
        raise InputError(f"is ambiguous beside x in {x_unit}; {cure}", "origin", request.origin)
    lost = _lost(table, x, values) if use == "strain" else []
    x[lost] = values[lost] = np.nan
    known = x[~np.isnan(values)]
    notes = skipped([table.rows[k] for k in lost], "zeros, as for a point that was lost")
    notes += [*doubts_on(table, along, x_unit), *doubts_on(table, column, unit)]
    notes += _doubts(table, along, column, known, request)
    load = request.sign("load") * in_heading(table, level, "load") if level else None
    if load and "load" in request.flipped:
        level = level[1:] if level.startswith("-") else f"-{level}"
    level, gaps = ", ".join(filter(None, (column.scan, level))), int(np.isfinite(x).sum()) - len(known)
    reading = f"read {len(known):,} point{'s' * (len(known) != 1)} of {use.replace('_', ' ')}"
    reading += f"{f' at {level}' * bool(level)} from {described(column, unit)}, with x from {described(along, x_unit)}"
    if along.origin:  # positions in headings are shown as they were understood
        shown = [f"{each:g}" for each in x]
        reading += f", that is x = {', '.join(shown if len(x) <= 12 else [*shown[:3], '...', shown[-1]])} mm"
    reading += f"; {gaps:,} more without a value" * bool(gaps)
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


def overlays_of(profiles: list[Table], request: Request) -> tuple[list[Overlay], list[str]]:
    """An overlay for each load level or scan, named after it, and sentences on what was left out."""
    levels: dict[tuple[float | None, str], dict[str, Overlay]] = {}
    notes, unloaded = list[str](), list[tuple[str, Overlay]]()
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
            notes.append(f"left out {error}")  # the stresses beside it are still good
            continue
        if one.load == 0:
            unloaded.append((str(column.use), one))
        elif np.isnan(getattr(one, str(column.use))).all():
            notes.append(f"left out {column}, which is empty")
        elif levels.setdefault((one.load, column.scan), {}).setdefault(str(column.use), one) is not one:
            second = f"a second table with {column.use} values starts at line {table.rows[0].line}"
            raise InputError(f"is ambiguous: {second}; name the one by its heading, or remove the other")
    for use, one in unloaded:
        largest = max((_largest(parts[use], use) for parts in levels.values() if use in parts), default=0)
        if _largest(one, use) > _ZEROED * largest:
            notes.append(f"the {use} is not zero without load, and that reading is not subtracted from the others")
    return [_joined(parts) for parts in levels.values()], notes
