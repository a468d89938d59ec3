"""A specimen that lacks a part which others in its table have, such as top bars, a wrap or the plate.

A table of tests gives such a part a size of 0, or a dash.
"""

import re
from typing import Any

from .cells import is_gap, rough_number

_NONE = re.compile(r"[-—]+|none|no|without", re.IGNORECASE)
"""Not so "n/a", which may as well say that a size is not known."""
_SIZE_OF_A_PART = re.compile(
    r"""
      (?P<bars>     beam\.bars\.\d+         ) \.area
    | (?P<stirrups> beam\.stirrups          ) \.(?:area|spacing)
    | (?P<wrap>     beam\.wraps\.\d+        ) \.(?:thickness|coverage)
    | (?P<notch>    beam\.notches\.\d+      ) \.depth
    | (?P<anchors>  plate\.anchors          ) \.(?:capacity|length)
    | (?P<taper>    plate\.taper            ) \.length
    | (?P<fillet>   adhesive\.fillet        ) \.length
    """,
    re.VERBOSE,
)
_SIZE_OF_THE_PLATE = ("plate.width", "plate.thickness")
_OF_THE_PLATE = ("plate.", "adhesive.", "bond.")
_ZERO_WITHOUT = re.compile(r"plate\.prestress|beam\.damage|loads\.(?:.*udl|temperature_change|moisture_change)")


def _says_none(cell: str) -> bool:
    return _NONE.fullmatch(cell) is not None


def _is_nothing(cell: str) -> bool:
    return _says_none(cell) or rough_number(cell) == 0


def _last_first(part: str) -> list[int]:
    """Removing an item of a list moves those after it, so these go first."""
    return [-int(number) for number in re.findall(r"\d+", part)]


def without_absent_parts(values: dict[str, Any], cells: dict[str, str]) -> dict[str, Any]:
    """Return a row's values, followed by None for each part that it lacks. `cells` has the text of each value."""
    values = dict(values)
    absent: set[str] = set()
    sizes = []
    for key, cell in cells.items():
        size = _SIZE_OF_A_PART.fullmatch(key)
        if size and _is_nothing(cell):
            absent.add(size[str(size.lastgroup)])
            sizes.append(key)
        elif _ZERO_WITHOUT.fullmatch(key) and _says_none(cell):
            values[key] = 0.0
    for key, cell in cells.items():
        if key in sizes:
            values[key] = 0.0
        elif key.rpartition(".")[0] in absent and (_says_none(cell) or is_gap(cell)):
            del values[key]

    if any(_is_nothing(cells[key]) for key in _SIZE_OF_THE_PLATE if key in cells):  # a control beam
        idle = [
            key for key, cell in cells.items() if key.startswith(_OF_THE_PLATE) and (_is_nothing(cell) or is_gap(cell))
        ]
        values = {key: value for key, value in values.items() if key not in idle} | {"plate.width": 0.0}
    return values | dict.fromkeys(sorted(sorted(absent), key=_last_first))


def absent_in(values: dict[str, Any]) -> list[str]:
    """Return the parts that a row lacks, after `without_absent_parts`."""
    parts = [key for key, value in values.items() if value is None]
    if values.get("plate.width") == 0:
        parts.append("plate")
    return parts
