"""What a heading says: which quantity, in what unit, at what load or position.

A heading such as "Strain at 40 kN (µε)" is taken apart in steps. The load and the position go first (`amounts`), then
a program's remarks, and then the unit. What is left is the name, which `vocabulary` looks up.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from .amounts import load_in, position_in
from .cells import UNIT, is_microstrain, is_unit
from .vocabulary import Meaning, meaning_of

_LONGEST = 200
"""Characters beyond these are not read, since a cell may hold a whole paragraph."""
_BRACKETS = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]")
_EMPTY_BRACKETS = re.compile(r"[(\[][\s,]*[)\]]")
_REMARKS = re.compile(
    r"""\s* (?:
        \( (?: [^():] | \([^():]*\) )* : [^()]* \)  # a channel's source, as in "Load(8800 (0,1):Load)"
      | \( [xyz]\d* \)                              # the axis of a column in Origin, as in "B(Y)"
      | @\s* loc[ ]\d                               # ABAQUS's location
      | @\s* (?:\d+:[ ])? [\w.]+ = .*               # COMSOL's parameters, as in "@ t=1 s"
    )""",
    re.IGNORECASE | re.VERBOSE,
)
_ORIGINS_X = re.compile(r"\(X\d*\)$")
_NUMBERED_CHANNEL = re.compile(r"\w\(\d+\)$")  # a logger's "Strain(1)"
_UNIT_AT_THE_END = rf"(?i)(.+?)(?: in |[ _,/]+)({UNIT})"
# Only a unit that cannot be anything else is taken from the middle of a name, as in "S12_kPa_path1".
_UNIT_WITHIN = re.compile(r"(?<![^\W_])(?<![\d/] )(?<!/)([cmµμu]m|ft|[kmg]?pa|[kp]si)(?![^\W_]|/)", re.IGNORECASE)


class Heading(NamedTuple):
    """The parts of a heading. `load` and the position `at` are as written, such as "40 kN"."""

    name: str
    unit: str
    role: str | None
    rank: int
    load: str = ""
    at: str = ""


def name_and_unit(text: str) -> tuple[str, str]:
    """Split "x (mm)" or "x [mm]" into its two parts."""
    match = re.fullmatch(rf"(.*?){_BRACKETS.pattern}", text[:_LONGEST])
    if not match:
        return text, ""
    return match[1], match[2].strip()


def _split_off_unit(text: str) -> tuple[str, str]:
    """Return the name and the unit, wherever that stands: alone, in brackets, at the end, or within the name."""
    if is_unit(text):
        return "", text.strip("()[]")
    name, unit = text, ""
    if not _NUMBERED_CHANNEL.search(text):
        name, unit = name_and_unit(text)
    if is_unit(unit):
        return name, unit
    for brackets in reversed(list(_BRACKETS.finditer(text))):
        if is_unit(brackets[1]):
            return text.replace(brackets[0], ""), brackets[1]
    if unit:  # it is not known, and will be refused if the column is read
        return name, unit
    at_the_end = re.fullmatch(_UNIT_AT_THE_END, text)
    if at_the_end:
        return at_the_end[1], at_the_end[2]
    within = _UNIT_WITHIN.search(text)
    return name, within[1] if within else ""


def _quantity(text: str) -> Heading:
    """Read a heading from which any load or position has been taken out."""
    rest = _REMARKS.sub("", _EMPTY_BRACKETS.sub("", text))
    name, unit = _split_off_unit(" ".join(rest.split()).strip(" _,:@"))
    name = name.strip(" _,:@-")
    if not name and is_microstrain(unit):
        return Heading(name, unit, "strain", 0)
    meaning = meaning_of(name)
    if meaning.role is None and _ORIGINS_X.search(text):
        meaning = Meaning("x", 1)
    return Heading(name, unit, meaning.role, meaning.rank)


def _placed_quantity(text: str) -> Heading:
    """Read a heading from which any load has been taken out."""
    position = position_in(text)
    if not position:
        return _quantity(text)
    placed = _quantity(position.rest)
    is_numbered_transducer = placed.role == "transducer" and re.search(r"\w \d mm$", text)  # as in "LVDT 1 mm"
    if is_numbered_transducer or placed.role in ("x", "shear", "peel"):  # these stand at no one position
        return _quantity(text)
    return placed._replace(at=position.text)


@lru_cache(maxsize=4096)
def heading(text: str) -> Heading:
    """Take a heading apart."""
    text = " ".join(text[:_LONGEST].split())
    load = load_in(text)
    if not load:
        return _placed_quantity(text)
    found = _placed_quantity(load.rest)
    if found.role == "load":  # in "Load cell 500 kN", the force is the cell's capacity
        return found
    return found._replace(load=load.text)
