"""What one cell of a table holds: a number, a gap, a date, a unit or words."""

import math
import re
from collections.abc import Iterable

from bondline import InputError, limits
from bondline.reading.numerals import DecimalMark, decimal_mark, split_fraction, split_number

FORCE_UNIT = r"(?:[kM]|da)?N|kips?|lbf?s?|kgf|tf"
MICROSTRAIN = r"micro-?strains?|[µμu] ?(?:[εɛe?]|strains?)|[µμu]m/m|[µμu]in/in|ppm"
_OTHER_UNIT = (
    rf"{MICROSTRAIN}|mm/mm?|m/m|in/in|%|‰|[cdkmnµμu]?m|inch(?:es)?|in\.?|ft|feet|yd|mils?|"
    r"[cm]?m\^?[2²]|(?:milli|centi)?met(?:er|re)s?|(?:kilo|mega|giga)?pascals?|[kmg]?pa|[kp]sf|"
    r"[kmp]si|bar|(?:[km]?n|kgf?|lbf?|kips?|j)/[cm]?(?:m|in|ft)(?:\^?[2²])?|(?:°|deg ?)[cf]?|m?v(?:/v)?"
)
UNIT = rf"{_OTHER_UNIT}|{FORCE_UNIT}"
# Patterns that list the units stay text until they are used: compiling them would slow every command's start.
_UNIT = rf"(?i){UNIT}|[(\[](?:[^\d±]\D*\d?|1)[)\]]|[x×]? ?(?:10\^?|1?e)(?:-0?6|⁻⁶)"
_DIGITS = r"[+-]? *[.,]?\d+(?:[.,'’]\d+| \d{3}(?!\d))*\.?(?:[ed][+-]?\d+)?"
_FRACTION = r"(?:\d+[ -])?\d\d?/(?:2|4|8|16|32|64)"  # of an inch
_NUMBER, _FORCE = rf"(?i)(?:{_DIGITS}|{_FRACTION})(?: ?(?:{_OTHER_UNIT}))?", rf"(?i){_DIGITS} ?(?:{FORCE_UNIT})"
ORDINARY = r"[+-]?\d+(?:[.,]\d+)?(?:[eE][+-]?\d+)?"
_ORDINARY = re.compile(ORDINARY)
_TIME = r"\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[AP]M|Z|[+-]\d\d:?\d\d)?"
DATE = (
    rf"(?:\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.](?:\d\d?|[A-Z][a-z]{{2}})[-/.]\d\d(?:\d\d)?)(?:[ T]+{_TIME})?|{_TIME}"
)
_DATE = re.compile(DATE)
_GAP = re.compile(
    r"[-—]*|novalue|[+-]?(?:nan|inf|over(?:flow|load|range)?)|null|none|#?n/?a|#[a-z/0]+[!?]|\*+", re.IGNORECASE
)


class Stored(str):
    """A number that a workbook or an array holds as one. Its decimal mark is not in doubt."""


UNCALCULATED = Stored("=?")
LEFT_OUT = Stored("")
"""A gap in the place of a faulty reading, which has its own note."""


def is_date(cell: str) -> bool:
    return _DATE.fullmatch(cell) is not None


def is_number(cell: str) -> bool:
    """It may have a unit. A force does not count, since it may head a column of strains."""
    if _ORDINARY.fullmatch(cell):  # nearly all are, and this is quick
        return True
    return cell is UNCALCULATED or (re.fullmatch(_NUMBER, cell) is not None and not is_date(cell))


def is_force(cell: str) -> bool:
    return re.fullmatch(_FORCE, cell) is not None


def is_gap(cell: str) -> bool:
    """Empty, or what a program writes where it has no value."""
    return _GAP.fullmatch(cell) is not None


def is_unit(cell: str) -> bool:
    return re.fullmatch(_UNIT, cell) is not None


def is_microstrain(unit: str) -> bool:
    return re.fullmatch(MICROSTRAIN, unit, re.IGNORECASE) is not None


def number_in(cell: str, mark: DecimalMark | None) -> tuple[float, str]:
    """The number, and the unit after it."""
    if cell is UNCALCULATED:
        raise InputError("is a formula that was never calculated; open the workbook in a spreadsheet and save it")
    if ("." if mark == "," else ",") not in cell and _ORDINARY.fullmatch(cell):
        return float(cell.replace(",", ".")), ""
    text = re.sub(r"(?<=[\d.])[dD](?=[+-]?\d)", "e", cell[: limits.QUANTITY_CHARACTERS])  # Fortran's exponent
    fraction = split_fraction(text) if re.match(rf"{_FRACTION}\b", text) else None
    return fraction or split_number(text, "." if isinstance(cell, Stored) else mark)


def rough_number(cell: str, mark: DecimalMark | None = None) -> float:
    """The number, to judge a table's shape by; NaN if there is none."""
    try:
        return number_in(cell, mark)[0]
    except InputError:
        return math.nan


def mark_of(cells: Iterable[tuple[int, str]], delimiter: str) -> DecimalMark | None:
    """The decimal mark that these cells show, if any. Each comes with its line."""
    proofs: dict[str, tuple[int, str]] = {}
    for line, cell in cells:
        # A lone mark that is proved already can show nothing new.
        is_news = cell.count(".") > int("." in proofs) or cell.count(",") > int("," in proofs)
        if is_news and not isinstance(cell, Stored) and (is_number(cell) or is_force(cell)):
            unproved = "comma" if "," in cell else "point"
            proofs.setdefault(decimal_mark(cell) or unproved, (line, cell))
    if "." in proofs and "," in proofs:
        (one, point), (other, comma) = proofs["."], proofs[","]
        problem = f"line {one} has a decimal point ({point}), line {other} a decimal comma ({comma})"
        raise InputError(f"is ambiguous: {problem}")
    if "." in proofs:
        return "."
    # Spreadsheets write semicolons exactly where the comma is the decimal mark.
    if "," in proofs or (delimiter == ";" and "comma" in proofs):
        return ","
    if delimiter == ";" and "point" in proofs:
        line, cell = proofs["point"]
        cure = f"write {re.sub('(?<=[.][0-9]{3})', '0', cell)} or {cell.replace('.', '')}"
        raise InputError(f"line {line} is ambiguous: the point in {cell} may be decimal or group thousands; {cure}")
    return None
