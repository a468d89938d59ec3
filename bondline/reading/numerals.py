"""Numbers as people type them: decimal commas, digit groups, powers of ten."""

import re
import unicodedata
from typing import Literal

from bondline.errors import InputError

from .textfiles import as_typed

DecimalMark = Literal[".", ","]
_OTHER_MARK: dict[DecimalMark, DecimalMark] = {".": ",", ",": "."}

_NUMBER = re.compile(
    r"(?P<sign>[+-]?)\s*(?P<digits>[1-9]\d{0,2}(?:[ '’]\d{3})+(?!\d)(?:[.,]\d+)?|\d+(?:[.,]\d+)*\.?|[.,]\d+)"
    r"(?:[eE](?P<power>[+-]?\d+)|\s*[xX×*·⋅]\s*10(?:\^|\*\*|(?=-))(?P<times>[+-]?\d+))?",
    re.ASCII,
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")


def _plain(text: str) -> str:
    """Return the text as typed on a plain keyboard, with 10⁻⁶ as 10^-6."""
    if text.isascii():
        return text.strip()
    return re.sub(
        "(?<=10)[⁻⁺]?[⁰¹²³⁴-⁹]+", lambda power: "^" + power[0].translate(_SUPERSCRIPTS), as_typed(text)
    ).strip()


def _grouped(digits: str, mark: str) -> bool:
    return re.fullmatch(rf"[1-9]\d{{0,2}}(?:{re.escape(mark)}\d{{3}})+", digits) is not None


def decimal_mark(text: str) -> DecimalMark | None:
    """Return the decimal mark that a number proves. "12" proves none, nor do "1,234" and "1.234"."""
    match = _NUMBER.match(_plain(text))
    if not match:
        return None
    marks = re.findall("[.,]", match["digits"])
    if not marks:
        return None
    last: DecimalMark = "." if marks[-1] == "." else ","
    if marks.count(last) > 1:  # a mark that repeats separates groups of digits
        return _OTHER_MARK[last]
    has_power = match["power"] or match["times"]
    if _grouped(match["digits"], last) and not has_power:
        return None
    return last


def split_number(text: str, mark: DecimalMark | None = None) -> tuple[float, str]:
    """Return the number that opens `text`, and the rest of the text.

    Without a known decimal `mark`, a lone point is decimal, and a comma that could be either is refused.
    """
    text = _plain(text)
    match = _NUMBER.match(text)
    if not match:
        raise InputError("must start with a number")
    digits = re.sub("[ '’]", "", match["digits"])
    mark = mark or decimal_mark(text)
    if mark is None and "," in digits:
        whole, decimal = digits.replace(",", ""), digits.replace(",", ".")
        raise InputError(f"is ambiguous: the comma may mean {whole} or {decimal}; write one of those")
    mark = mark or "."
    group = _OTHER_MARK[mark]
    whole, _, fraction = digits.partition(mark)
    if (group in whole and not _grouped(whole, group)) or (fraction and not fraction.isdigit()):
        raise InputError("is not a number: check its points and commas")
    power = match["power"] or match["times"] or "0"
    return float(f"{match['sign']}{whole.replace(group, '')}.{fraction}e{power}"), text[match.end() :].strip()


def split_fraction(text: str) -> tuple[float, str] | None:
    """As `split_number`, for text that opens with a fraction such as 1/16, 1 1/2 or 1½."""
    text = re.sub("[¼-¾⅐-⅞]", lambda sign: " " + unicodedata.normalize("NFKC", sign[0]), _plain(text)).replace("⁄", "/")
    match = re.fullmatch(r"\s*(?:(\d+)[ -]+)?(\d+)/([1-9]\d*)\s*(\D.*|)", text, re.ASCII)
    if not match:
        return None
    whole, numerator, denominator, rest = match.groups()
    return int(whole or 0) + int(numerator) / int(denominator), rest
