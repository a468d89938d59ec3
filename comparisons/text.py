"""Numbers and tables in words, the same for the terminal and the reports."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from bondline.curve import Array
from bondline.reading.keys import kind_of

NOTHING = "-"


class Marked(NamedTuple):
    """A cell that should catch the eye. Its text carries the meaning, so colour is never needed."""

    text: str
    tone: Literal["good", "caution", "bad", "strong"]


Cell = str | Marked


@dataclass(frozen=True)
class Table:
    """`align` has an l or r for each column; the default is the first left and the others right."""

    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    caption: str = ""
    align: str = ""

    @property
    def sides(self) -> str:
        return self.align or "l" + "r" * (len(self.header) - 1)

    def without_empty_columns(self) -> "Table":
        """The table less the columns in which no row has a value."""
        columns = range(len(self.header))
        kept = [k for k in columns if any(row[k] not in ("", NOTHING) for row in self.rows)] or columns
        rows = [[row[k] for k in kept] for row in self.rows]
        return Table([self.header[k] for k in kept], rows, self.caption, "".join(self.sides[k] for k in kept))


def number(value: float | None, digits: int = 4) -> str:
    """So many significant digits, with no exponent in the everyday range."""
    if value is None or not math.isfinite(value):
        return NOTHING
    if value == 0:
        return "0"
    power = math.floor(math.log10(abs(float(f"{value:.{digits - 1}e}"))))
    return f"{value:.{max(0, digits - 1 - power)}f}" if -5 <= power < 7 else f"{value:.{digits - 1}e}"


def ratio(value: float | None, decimals: int = 3) -> str:
    return NOTHING if value is None else f"{value:.{decimals}f}" if abs(value) < 100 else f"{value:.0e}"


def percent(fraction: float | None, digits: int = 2) -> str:
    return NOTHING if fraction is None else number(100 * fraction, digits) + "%"


def spread(values: Array) -> str:
    """The median, with the 5th and 95th percentile."""
    known = values[np.isfinite(values)]
    return "{:.2f} ({:.2f} to {:.2f})".format(*np.percentile(known, [50, 5, 95])) if len(known) else NOTHING


def listed(names: Iterable[str]) -> str:
    """a, b and c."""
    *others, last = names
    return f"{', '.join(others)} and {last}" if others else last


def command_words(options: Mapping[str, object]) -> list[str]:
    """Each value after its flag, to repeat a run. None and False are left out, and a list repeats the flag."""
    words = []
    for flag, value in options.items():
        for item in value if isinstance(value, list) else [value]:
            if item is True:
                words.append(flag)
            elif item is not None and item is not False:
                words += [flag, f"{item:.12g}" if isinstance(item, float) else str(item)]
    return words


def unit_of(key: str) -> str:
    kind = kind_of(key)
    return {"1/K": "/°C", "K": "°C", "mm2": "mm²"}.get(kind.unit, kind.unit) if kind else ""
