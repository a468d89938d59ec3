"""A column's numbers in Bondline's units, from whatever the file says of its own."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import numpy as np

from bondline import InputError, Note, limits
from bondline.curve import Array
from bondline.reading import units
from bondline.reading.numerals import decimal_mark, split_fraction, split_number

from .cells import MICROSTRAIN, UNIT, Stored, is_gap, is_unit, number_in
from .headers import Column
from .headings import heading
from .numeric import Table
from .overlay import KINDS, STRAIN
from .rows import Row

AT_CURE = "give the positions, as in --overlay-columns strain=2@50+3@1200"
# What a title may call each role.
_WORDS = {"x": "x|x-axis|lengths?|distances?|positions?|coordinates?|dimensions?", "load": "loads?|forces?"}
_WORDS |= {stress: f"{stress}|stress(?:es)?|pressure" for stress in ("shear", "peel")}
_WORDS |= {"strain": "strains?|readings?|gau?ges?|values", "plate_force": "forces?"}
_PLAIN = re.compile(r"[-1ε]|strain|unitless|dimensionless", re.IGNORECASE)
_MICRO = re.compile(rf"{MICROSTRAIN}|[µμu](?:s|st)?|[x×*]? ?(?:10\^?|1?e)(?:[+-]?0?6|⁻?⁶)", re.IGNORECASE)
SOLVER_STRAIN = re.compile(r"(?<![a-z])(?:[ln]?e11|ep(?:el|to)x|exx)(?![a-z\d])", re.IGNORECASE)
# As a percentage, a peak under the first would be too small to measure. No plate reaches the second.
_SURELY_PLAIN, _BEYOND_RUPTURE = 0.005, 0.1


def _scale(unit: str, kind: units.Kind) -> float:
    if kind is STRAIN and (_PLAIN.fullmatch(unit) or _MICRO.fullmatch(unit)):
        return 1.0 if _PLAIN.fullmatch(unit) else 1e-6
    return units.conversion(unit[: limits.QUANTITY_CHARACTERS], kind)[1]


def _listed_as_units(line: str) -> list[str]:
    """Return the words after "Units" in a line such as "Units: m, Pa" or "units in kip-in"."""
    listed = re.search(r"\bunits?\b(.*)", re.sub(r"(?<=[a-z]) in (?=\S)", " ", line, flags=re.I), re.IGNORECASE)
    if not listed:
        return []
    return re.findall(r"[^\s,;:=()\[\]\"]+", re.sub(r"(?<=\w)-(?=[a-zA-Z]+\b)", " ", listed[1]))


@lru_cache(maxsize=32)
def _in_prose(prose: tuple[str, ...], role: str) -> list[str]:
    """Return the units that the lines around a table give: "Length unit: in", "Units: m, Pa" or "stresses in ksi"."""
    kind, words = KINDS[role], _WORDS.get(role, f"{role}s?|displacements?")
    setting = re.compile(rf"\b(?:{words})[ _]units?\s*[:=,][\s,]*([^\s,;]+)\s*$", re.IGNORECASE)
    in_a_sentence = re.compile(
        rf"\b(?:{words})(?:(?: \w+)? in |\s*=\s*|(?:[ ,][a-z ,-]{{0,30}})?[(\[])({UNIT})(?![\w/]|\W*\d)", re.IGNORECASE
    )
    candidates, found = [], []
    for line in (line[:300] for line in prose[:500]):
        found += setting.findall(line)
        candidates += _listed_as_units(line) + in_a_sentence.findall(line)
        if kind is STRAIN:
            candidates += re.findall(rf"(?<!\w)(?:{MICROSTRAIN})(?!\w)", line, re.IGNORECASE)
    for unit in (each.rstrip(".") for each in candidates):
        with suppress(InputError):  # the unit of another quantity
            if re.fullmatch(UNIT, unit, re.IGNORECASE) and _scale(unit, kind):
                found.append(unit)
    return found


def unit_of(table: Table, column: Column) -> tuple[str, float]:
    """Return the column's unit, "" if there is none, and its scale. A unit that does not suit its use is an error."""
    use = str(column.use)
    plain = use == "strain" and column.units == ("-",)  # elsewhere a dash only fills the row of units
    stated = [unit for unit in column.units if unit != "-" or plain] or _in_prose(table.prose, use)
    if any(map(is_unit, stated)):  # then "Shear (FE)" has a remark in its brackets
        stated = [unit for unit in stated if is_unit(unit) or f"({unit})" not in column.name]
    try:
        scales = {unit: _scale(unit, KINDS[use]) for unit in stated}
    except InputError as error:
        factor = "FACTOR*" if use in ("load", "deflection", "slip") else ""
        cure = f'--overlay-columns "{use}={factor}{column.place + 1} (UNIT)" replaces the unit'
        raise InputError(f"{error.problem}; {cure}", str(column)) from None
    if len({f"{scale:.9g}" for scale in scales.values()}) > 1:
        raise InputError(f"is ambiguous: its unit is given as {' and as '.join(scales)}", str(column))
    return next(iter(scales.items()), ("", 1.0))


def _check_scale(values: Array, unit: str, column: Column) -> None:
    largest = float(np.nanmax(np.abs(values), initial=0))
    if column.use == "load" and not unit:
        raise InputError('has no unit; put it in the header, or give --overlay-columns "load=(kN)"', str(column))
    if column.use == "strain" and not unit and largest > _SURELY_PLAIN and not SOLVER_STRAIN.search(column.name):
        cure = 'put (µε), (%) or (-) in the header, or give --overlay-columns "strain=(microstrain)"'
        problem = f"the scale of its strains is unclear, as it has no unit and reaches {largest:g}"
        raise InputError(f"{problem}; {cure}", str(column))
    if column.use == "strain" and largest > _BEYOND_RUPTURE:
        raise InputError(f"reaches a strain of {100 * largest:g}%, which no plate bears; check its unit", str(column))


def values_of(table: Table, column: Column) -> tuple[Array, str]:
    """The values, with NaN for gaps, and the file's unit ("" if it gives none). A cell may have its own."""
    (unit, scale), kind = unit_of(table, column), KINDS[str(column.use)]
    values, own_units = np.full(len(table.rows), np.nan), set()
    for number, (line, cells, _) in enumerate(table.rows):
        cell = cells[column.place]
        if is_gap(cell):
            continue
        try:
            value, own = number_in(cell, table.mark)
            if not abs(value) <= limits.LARGEST:
                raise InputError("must be a finite number")
            factor = column.times * (_scale(own, kind) if own else scale)
        except InputError as error:
            raise InputError(error.problem, f"line {line}, {column}", cell) from None
        values[number] = value if factor == 1 else float(f"{value * factor:.14g}")
        own_units.add(own or unit)
    if "" in own_units and len(own_units) > 1:
        raise InputError("is ambiguous: some of its cells have a unit and others none", str(column))
    unit = " and ".join(sorted(own_units)) or unit
    _check_scale(values, unit, column)
    return values, unit


def loads_of(table: Table) -> tuple[Array, str]:
    """The total load of each row, which is the sum of the columns that are read as loads, and the first one's unit."""
    parts = [values_of(table, column) for column in table.used_as("load")]
    return np.sum([values for values, _ in parts], axis=0), parts[0][1]


def as_written(load: float, unit: str) -> str:
    """Return a load in N as a cell in the file's own unit. It is empty for NaN."""
    if np.isnan(load):
        return ""
    unit = unit.split()[0]
    return Stored(f"{load / units.conversion(unit, units.FORCE)[1]:.12g} {unit}")


def as_cell(table: Table, text: str) -> Stored:
    """A load or position of a heading as a plain number and its unit. It is read as a cell is, or refused."""
    if isinstance(text, Stored):
        return text
    feet = re.match(r"(\d+) ?(?:ft|['′](?!\d{3}))[ -]*(?=.*(?:in|[\"″]))", text)
    rest = re.sub(r"[()\[\]]", "", text[feet.end() if feet else 0 :])
    mark = decimal_mark(rest) or table.heading_mark
    try:
        number, unit = split_fraction(rest) or split_number(rest, mark)
        if re.search(r"\d", unit) or ("/" in rest and unit in ("", "mm")):
            raise InputError("is not one number with its unit")
        in_doubt = not mark and table.delimiter == ";"
        in_doubt |= unit in ("mm", "N") and (mark, table.mark) in ((None, None), (".", ","))
        if in_doubt and "." in rest and not decimal_mark(rest):
            raise InputError("is ambiguous: its point may be decimal or group thousands")
    except InputError as error:
        cure = "write the total load plainly" if heading(text).load else AT_CURE
        raise InputError(f'"{text}" in a heading {error.problem}; {cure}') from None
    return Stored(f"{number + (12 * int(feet[1]) if feet else 0):.14g} {unit}".strip())


def in_heading(table: Table, text: str, use: str) -> float:
    """A load or position that a heading gives, in N or mm."""
    alone = replace(table, rows=[Row(table.rows[0].line, [as_cell(table, text)])])
    return float(values_of(alone, Column(0, use=use, origin=f"the {use} in a heading"))[0][0])


def described(column: Column, unit: str) -> str:
    """Name the column and its unit, for the sentence on what was read."""
    name = str(column) if column.times == 1 else f"{column.times:g} times {column}"
    if not unit:
        return f"{name} (no unit: taken as {KINDS[str(column.use)].unit or 'plain strain'})"
    if _PLAIN.fullmatch(unit):
        return f"{name} as plain strain"
    return f"{name} in {'inches' if unit == 'in' else unit}"


def doubts_on(column: Column, unit: str) -> list[Note]:
    """Return a note if a word under the heading of a column without a unit may have been meant as one."""
    if column.remark and not unit:
        return [Note("unknown-unit", f'took "{column.remark}" under {column} for a comment, not a unit')]
    return []
