"""What the user asks of a table of measurements."""

import re
from typing import Any, NamedTuple

from bondline import InputError
from bondline.errors import pick
from bondline.reading import units
from bondline.reading.lists import several
from bondline.reading.textfiles import as_typed

from .overlay import KINDS


class Request(NamedTuple):
    """The arguments of `read_overlays`, in N and mm. Scan 0 is the last.

    `curves` also takes load curves. `whole` takes gauges from all over a log, and keeps their readings without load.
    """

    named: dict[str, str]
    origin: float
    origin_has_unit: bool
    flipped: set[str]
    loads: list[float]
    scans: list[int]
    curves: bool
    whole: bool = False

    def sign(self, role: str) -> int:
        return -1 if role in self.flipped else 1


def requested(columns: Any, origin: Any, flip: Any, loads: Any, scans: Any, curves: bool) -> Request:
    numbers = str(scans).replace(",", " ").split() if isinstance(scans, str | int) else list(map(str, scans))
    if not all(re.fullmatch(r"[1-9]\d*|last", scan) for scan in numbers):
        raise InputError("must be numbers from 1, or last, such as 12,40,last", "--overlay-scans", scans)
    return Request(
        {pick(role, KINDS, "overlay column"): as_typed(str(name)).strip() for role, name in (columns or {}).items()},
        units.named_quantity(origin, units.LENGTH, "overlay origin"),
        not re.search(r"[\d.]\s*$", str(origin)),
        {pick(role, KINDS, "overlay column") for role in ([flip] if isinstance(flip, str) else flip)},
        [units.named_quantity(load, units.FORCE, "--overlay-loads") for load in several(loads, "--overlay-loads")],
        [int(scan.replace("last", "0")) for scan in numbers],
        curves,
    )
