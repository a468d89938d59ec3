"""The load and the positions that are written inside a heading, as in "Strain at 40 kN" or "SG1 (20 mm)".

The scanner stops at each numeral, takes the whole number that starts there, and looks at the unit after it. A number is
taken with its groups of digits, its fraction or its sum, so that later it is either read whole or refused.
"""

import re
from typing import NamedTuple

from .cells import FORCE_UNIT

_NUMERAL = re.compile(r"\d+(?:[.,]\d+)*|(?<![\w.])\.\d+|[¼-¾⅐-⅞]")
_FRACTION = re.compile(r"(?:\d+ ?)?[¼-¾⅐-⅞]")
_TERM = re.compile(
    r"""
    (?: [1-9]\d{0,2} (?:[ '’]\d{3}(?!\d))+ | \d+ | (?=\.\d) )  # the whole part, perhaps in groups of three
    (?: [.,]\d+ )*                                             # decimals, or more groups
    (?: [eE][+-]?\d+ )?
    """,
    re.VERBOSE,
)
_BETWEEN_TERMS = re.compile(r" ?[-+±/x×*] ?| to | (?=\d+/)")
_FEET = re.compile(r"\d+ ?(?:ft|['′])[ -]*(?=[\d¼-¾⅐-⅞])")

# A force's unit that goes on, as in "kN/m" or "kN m", is that of something else.
_FORCE_UNIT = re.compile(rf"[ _]?\[?({FORCE_UNIT})\]?(?![a-z/·*.:]| m\b)", re.IGNORECASE)
# The word "in" is no inch before another word, as in "SG 1 in microstrain".
_LENGTH = r"""(?:[cm]?m|[CM]M|meters?|metres?|inch(?:es)?|in(?! (?!from)[^(\[])|ft|feet|["″])(?![^\W_]|/)"""
_LENGTH_UNIT = re.compile(rf" ?{_LENGTH}")
_LENGTH_UNIT_IN_BRACKETS = re.compile(rf" ?[(\[] ?{_LENGTH}[)\]](?= ?[(\[])")  # before those of the column's own unit
_DIAL_DIVISION = re.compile(r"(?:0[.,]1|0[.,]0+[125]|1/10+) ?(?:mm|in)")

_PREPOSITION = re.compile(r"(?:(?<![a-z])(?:at|for|under)[ _]|@ ?)$", re.IGNORECASE)
_NAME_OF_A_LOAD = re.compile(r"(?<![a-z])(?:total load|load|p|f)[ _]*[=:]? ?$", re.IGNORECASE)
_AT = re.compile(r"(?:\bat|@) ?$")
_NAME_OF_AN_AXIS = re.compile(r"(?:\b(x)|[yz]) ?= ?$", re.IGNORECASE)
_END_OF_A_NAME = re.compile(r"(?:[^\W\d][ #]|[^\W\d][ .][ #]|\w[-_])$")


class Amount(NamedTuple):
    """A load or a position as it is written, and the heading without it."""

    text: str
    rest: str


class _Position(NamedTuple):
    text: str
    before: str
    after: str
    is_named_x: bool


def _end_of_number(text: str, start: int) -> int:
    """Return where the number ends that starts here, such as "1 200", "7 1/2", "7½" or "50-100"."""
    fraction = _FRACTION.match(text, start)
    if fraction:
        return fraction.end()
    end = start
    term = _TERM.match(text, start)
    while term:
        end = term.end()
        joint = _BETWEEN_TERMS.match(text, end)
        term = _TERM.match(text, joint.end()) if joint else None
    return end


def _is_channel(before: str, numeral: str, after: str) -> bool:
    """Tell whether digits number an instrument, as the 1 does in "SG 1 200 mm", with the real number after them."""
    if not numeral.isdecimal() or not _END_OF_A_NAME.search(before) or _PREPOSITION.search(before):
        return False
    is_group_of_digits = re.match(r" 0\d\d| \d{3} ?(?:N|lb)", after)  # as in "strain 12 500 N"
    is_fraction_of_an_inch = re.match(r"/\d+ ?in", after)
    another_follows = re.match(r"(?: |/| ?[-+] ?)[\d¼-¾⅐-⅞]", after)
    return bool(another_follows) and not is_group_of_digits and not is_fraction_of_an_inch


def _may_start_a_load(before: str, numeral: str, after: str) -> bool:
    if re.search(r"(?:[.,]|\d-)$", before) or (numeral.isdecimal() and after.startswith("-")):
        return False  # a range, such as "10-20 kN", is no load level
    if numeral == "2" and re.search(r"[a-zA-Z]/$", before):
        return False  # the 2 of F/2
    if numeral.isdecimal() and re.search(r"[a-zA-Z]$", before) and re.match(r"[-+/ ]+\d", after):
        return False  # the 12 of "S12 100 kN"
    return not _is_channel(before, numeral, after)


def _has_minus(before: str) -> bool:
    """Tell a minus sign from a hyphen, which follows a letter or a digit."""
    return before.endswith("-") and not before[-2:-1].isalnum()


def load_in(heading: str) -> Amount | None:
    """Find the first force in a heading. The words that bring it in, such as "at P =", go with it."""
    for numeral in _NUMERAL.finditer(heading):
        before, after = heading[: numeral.start()], heading[numeral.end() :]
        if not _may_start_a_load(before, numeral[0], after):
            continue
        unit = _FORCE_UNIT.match(heading, _end_of_number(heading, numeral.start()))
        if not unit:
            continue
        if _has_minus(before):
            before = before[:-1]
        number = heading[len(before) : unit.start()]
        before = _PREPOSITION.sub("", _NAME_OF_A_LOAD.sub("", before))
        written = heading[len(before) : unit.end()]
        return Amount(f"{number} {unit[1]}", heading.replace(written, " "))
    return None


def _position_at(heading: str, start: int) -> _Position | None:
    """Read a position whose number starts here. It needs a unit of length, unless it follows "x ="."""
    feet = _FEET.match(heading, start)
    end = _end_of_number(heading, feet.end() if feet else start)
    unit = _LENGTH_UNIT.match(heading, end)
    if feet and not unit:  # there are no inches after the feet
        end = _end_of_number(heading, start)
        unit = _LENGTH_UNIT.match(heading, end)
    if _has_minus(heading[:start]) and not heading[:start].endswith(("_-", "--")):
        start -= 1
    axis = _NAME_OF_AN_AXIS.search(heading[:start])
    if axis and axis[1]:
        unit = unit or _LENGTH_UNIT_IN_BRACKETS.match(heading, end)
        if unit:
            end = unit.end()
        elif heading[end : end + 1].isalnum() or heading.startswith("_", end):
            return None
        return _Position(heading[start:end], heading[: axis.start()], heading[end:], is_named_x=True)
    if axis or not unit or _DIAL_DIVISION.match(heading, start):
        return None
    return _Position(heading[start : unit.end()], heading[:start], heading[unit.end() :], is_named_x=False)


def _positions(heading: str) -> list[_Position]:
    found: list[_Position] = []
    scanned = 0
    for numeral in _NUMERAL.finditer(heading):
        before, after = heading[: numeral.start()], heading[numeral.end() :]
        is_part_of_a_word = before[-1:].isalnum() or before.endswith((".", ",", "^"))
        if numeral.start() < scanned or is_part_of_a_word or _is_channel(before, numeral[0], after):
            continue
        position = _position_at(heading, numeral.start())
        if position:
            found.append(position)
            scanned = len(heading) - len(position.after)
        else:
            scanned = _end_of_number(heading, numeral.start())
    return found


def position_in(heading: str) -> Amount | None:
    """Find the position in a heading.

    Of several lengths, that after "x =" or "at" counts. If none stands out, they are joined by "or", and refused later.
    """
    lengths = _positions(heading)
    named = [length for length in lengths if length.is_named_x]
    after_at = [length for length in lengths if _AT.search(length.before)]
    chosen = named or after_at or lengths
    if not chosen:
        return None
    rest = f"{_AT.sub('', chosen[0].before)} {chosen[0].after}"
    return Amount(" or ".join(length.text for length in chosen), rest)
