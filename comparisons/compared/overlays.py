"""A user's own stresses: measured points, or another program's results."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from bondline import Case, InputError, limits, units
from bondline.curve import Array
from bondline.errors import pick
from bondline.numerals import split_number

from ..files.tables import Table, is_blank, name_and_unit, numeric_tables

_KINDS = {"x": units.LENGTH, "shear": units.STRESS, "peel": units.STRESS}
_NAMES = {
    "x": r"x|(?:true )?distance(?: from (?:the )?(?:plate )?end)?|position",
    "shear": r"shear|(?:tau|τ)(?:[ _]?xy)?|(?:s[:.,] ?)?s(?:12|xy)",
    "peel": r"peel(?:ing)?|normal|(?:sigma|σ)(?:[ _]?(?:yy?|n))?|(?:s[:.,] ?)?s(?:22|yy)",
}
_HEADING = r"(?:(?:interfacial|interface|adhesive|measured)[ _])?(?:{})(?:[ _]stress)?(?:(?: in |[ _,/]+)(?P<unit>.+))?"
# ABAQUS names a curve after its variable, with the step or the path around it.
_ABAQUS = {"shear": r"(?<![a-z\d])s12(?![a-z\d])", "peel": r"(?<![a-z\d])s22(?![a-z\d])"}


@dataclass(frozen=True, eq=False)
class Overlay:
    """Stresses (MPa) at positions x (mm from the plate's left end). NaN is a gap; None, a stress not given."""

    name: str
    x: Array
    shear: Array | None = None
    peel: Array | None = None
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for key in _KINDS:
            if (values := getattr(self, key)) is not None:
                object.__setattr__(self, key, np.array(values, dtype=float, ndmin=1))
                if getattr(self, key).shape != (self.x.size,):
                    raise InputError(
                        f"must be a list as long as x, which has {self.x.size} values", key, source=self.name
                    )

    def peak(self, stress: str, case: Case) -> float | None:
        """The value of largest magnitude among the points on the bondline."""
        values = getattr(self, stress)
        known = [] if values is None else values[case.on_bondline(self.x) & np.isfinite(values)]
        return float(max(known, key=abs)) if len(known) else None


def _recognised(heading: str, role: str) -> str | None:
    """The unit ("" for none) if the heading names this role."""
    name, unit = name_and_unit(heading.lstrip("# "))
    match = re.fullmatch(_HEADING.format(_NAMES[role]), name, re.IGNORECASE)
    if match and not match["unit"]:
        return unit
    if match and not unit:
        try:
            units.conversion(match["unit"][: limits.QUANTITY_CHARACTERS], _KINDS[role])
        except InputError:
            pass
        else:
            return match["unit"]
    return unit if role in _ABAQUS and re.search(_ABAQUS[role], name, re.IGNORECASE) else None


def _column(table: Table, role: str, wanted: str | None) -> tuple[int, str] | None:
    """The index and unit of the one column that has this role."""
    found = []
    for index, heading in enumerate(table.header):
        unit = _recognised(heading, role)
        name, bracketed = name_and_unit(heading)
        if wanted is None and unit is not None:
            found.append((index, unit))
        elif wanted is not None and wanted.strip().casefold() in (heading.casefold(), name.casefold(), str(index + 1)):
            found.append((index, unit or bracketed or _trailing_unit(name, role)))
    if len(found) > 1:
        rivals = " and ".join(f'"{table.header[index]}"' for index, _ in found)
        raise InputError(f"is ambiguous: {rivals} could each be {role}; name one with --overlay-columns {role}=NAME")
    return found[0] if found else None


def _trailing_unit(name: str, role: str) -> str:
    endings = "[cmµμ]?m|in|ft" if role == "x" else "[kmg]?pa|[kp]si|n/mm[2²]"
    match = re.search(f"[ _,/]({endings})$", name, re.IGNORECASE)
    return match[1] if match else ""


def _values(table: Table, role: str, index: int, unit: str) -> Array:
    try:
        scale = units.conversion(unit[: limits.QUANTITY_CHARACTERS], _KINDS[role])[1]
    except InputError as error:
        raise InputError(error.problem, "column", table.header[index]) from None
    values = np.full(len(table.rows), np.nan)
    for number, (line, cells) in enumerate(table.rows):
        try:
            if role == "x" or not is_blank(cells[index]):
                values[number], rest = split_number(cells[index][: limits.QUANTITY_CHARACTERS], table.mark)
                if rest or not abs(values[number]) <= limits.LARGEST:
                    raise InputError("must be a plain finite number; units belong in the header")
        except InputError as error:
            raise InputError(error.problem, f"line {line}, {table.header[index]}", cells[index]) from None
    return values if scale == 1 else np.array([float(f"{value * scale:.14g}") for value in values])


def _stresses(tables: list[Table], named: Mapping[str, str]) -> tuple[dict[str, Array], list[str], str]:
    """x and the stresses, the headings left unused, and x's unit. ABAQUS may give each stress its own table."""
    found: dict[str, Array] = {}
    unused = []
    for table in tables:
        columns = {role: column for role in _KINDS if (column := _column(table, role, named.get(role)))}
        headings = ", ".join(f'"{heading}"' for heading in table.header)
        if "x" not in columns or len(columns) < 2:
            missing = "x" if "x" not in columns else "shear or peel"
            rule = f"has no column for {missing} among {headings}, over line {table.rows[0].line}"
            raise InputError(f"{rule}; name the columns with --overlay-columns x=NAME,shear=NAME,peel=NAME")
        if len({index for index, _ in columns.values()}) < len(columns):
            raise InputError(f"is ambiguous: one column of {headings} would serve twice; use --overlay-columns")
        for role, column in columns.items():
            values = _values(table, role, *column)
            if role in found and (role != "x" or not np.array_equal(values, found["x"])):
                raise InputError(
                    f"is ambiguous: a second table with other {role} values starts at line {table.rows[0].line}"
                )
            found[role] = values
        used = [index for index, _ in columns.values()]
        unused += [heading for index, heading in enumerate(table.header) if heading and index not in used]
    for role in named.keys() - found.keys():
        raise InputError(f'has no column "{named[role]}" for {role}')
    return found, unused, columns["x"][1]


def read_overlay(
    path: str | os.PathLike[str],
    *,
    columns: Mapping[str, str] | None = None,
    origin: float | str = 0.0,
    flip: Iterable[str] = (),
) -> Overlay:
    """Read x and shear and/or peel from a CSV, TSV or ABAQUS XY report.

    `columns` maps x, shear or peel to a heading or a column number. `origin` is the file's x at the plate's left
    end. `flip` names those of x, shear and peel whose sign is reversed.
    """
    named = {pick(role, _KINDS, "overlay column"): str(name) for role, name in (columns or {}).items()}
    flipped = {pick(role, _KINDS, "overlay column") for role in ([flip] if isinstance(flip, str) else flip)}
    shift = units.named_quantity(origin, units.LENGTH, "overlay origin")
    try:
        tables, notes = numeric_tables(Path(path), limits.OVERLAY_ROWS)
        found, unused, unit = _stresses(tables, named)
        if shift and units.conversion(unit, units.LENGTH)[1] != 1 and not split_number(str(origin))[1]:
            raise InputError(
                f'is ambiguous beside x in {unit}; give its unit, as in "{origin} {unit}"', "origin", origin
            )
    except InputError as error:
        raise error.within(str(path)) from None
    if unused and len(found) < len(_KINDS) and not named:
        notes += (f"{path}: columns not used: {', '.join(unused)}; --overlay-columns can name one",)
    found["x"] = found["x"] - shift
    signed = {role: -values if role in flipped else values for role, values in found.items()}
    return Overlay(Path(path).stem, signed["x"], signed.get("shear"), signed.get("peel"), notes)
