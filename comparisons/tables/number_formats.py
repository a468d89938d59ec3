"""A workbook's cell as its number format shows it, but with all its digits.

The text is then treated as that of a CSV file is. So a unit in the format is read or refused, and never dropped.
"""

import operator
import re
from functools import lru_cache
from typing import NamedTuple

from openpyxl.styles.numbers import is_date_format
from openpyxl.utils.datetime import from_excel

from bondline.reading.textfiles import as_typed

from .cells import Stored

_COMPARISONS = {"<": operator.lt, ">": operator.gt, "=": operator.eq}
_CONDITION = re.compile(r"\[([<>=]+)(-?[\d.]+)\]")
_SECTION = re.compile(r'(?:"[^"]*"|\\.|[^;])+')
_PIECE = re.compile(
    r"""
      "(?P<quoted>[^"]*)"
    | \\(?P<escaped>.)
    | \[\$(?P<currency>[^\]-]*)[^\]]*\]
    | \[[^\]]*\] | [_*].                                              # a colour, a condition or padding
    | (?P<digits> General | @ | \.?[0#?][0#?.,]*(?:E[+-]0+|/[?\d]+)? )
    | (?P<bare>.)
    """,
    re.VERBOSE | re.IGNORECASE,
)
_LAST_DATE = 2e6


class _Layout(NamedTuple):
    """The words around a number, and the factor by which it is shown."""

    before: str
    after: str
    scale: float


@lru_cache(maxsize=256)
def _layout(section: str) -> _Layout:
    """Read one section of a format. A % multiplies by 100, and each comma after the digits divides by 1,000."""
    before, after, digits, scale = "", "", "", 1.0
    for piece in _PIECE.finditer(section):
        words = piece["quoted"] or piece["escaped"] or piece["currency"] or piece["bare"] or ""
        if piece["bare"] == "%":
            scale *= 100
        if piece["digits"]:
            digits += piece["digits"]
        elif digits:
            after += words
        else:
            before += words
    thousands = sum(len(commas) for commas in re.findall(r"(?<=[0#?]),+(?![0#?,])", digits))
    before, after = as_typed(before), as_typed(after).strip()
    if not before.strip(" +-"):  # the number brings its own sign
        before = ""
    if not digits:  # such as the dash that stands for a zero
        return _Layout("", "", 1.0)
    if thousands and after in ("k", "K", "M", "m"):  # 40k stands for 40,000
        return _Layout(before, "", 1.0)
    return _Layout(before, after, scale / 1000.0**thousands)


@lru_cache(maxsize=256)
def _is_date(number_format: str) -> bool:
    return bool(is_date_format(re.sub(r'"[^"]*"', "", number_format)))


def _section_for(value: float, number_format: str) -> str:
    """Return the first section whose condition, such as [>=1000], holds."""
    sections: list[str] = _SECTION.findall(number_format) or ["General"]
    for section in sections:
        condition = _CONDITION.search(section)
        if not condition or any(_COMPARISONS[sign](value, float(condition[2])) for sign in condition[1]):
            return section
    return sections[-1]


def shown_number(value: float, number_format: str) -> str:
    """Return a number as a cell shows it, without rounding."""
    if _is_date(number_format) and 0 <= value < _LAST_DATE:
        return str(from_excel(value))
    before, after, scale = _layout(_section_for(value, number_format))
    digits = repr(value).removesuffix(".0") if scale == 1 else f"{value * scale:.15g}"
    if after == "%":
        return Stored(f"{before}{digits}%".strip())
    return Stored(f"{before}{digits} {after}".strip())


def shown_text(text: str, number_format: str) -> str:
    """Return a text as a cell shows it. Only a section with an @ applies to text."""
    if "@" not in number_format or not text:
        return text
    section = _SECTION.findall(number_format)[-1]
    if not any(piece["digits"] == "@" for piece in _PIECE.finditer(section)):
        return text
    before, after, _ = _layout(section)
    return f"{before}{text} {after}".strip()
