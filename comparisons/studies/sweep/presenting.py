"""What the figures and reports of every kind of sweep share: a varied key as an axis, and the frame of the page."""

import math
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from bondline import InputError
from bondline.curve import Array
from bondline.errors import pick
from bondline.reading.keys import canonical, kind_of
from comparisons.drawing import style
from comparisons.reporting.page import Block, Bullets, Heading, Page, Paragraph
from comparisons.reporting.sections import closing, the_beam, title_of
from comparisons.text import listed
from comparisons.variants.wording import heading_of, name_of, quantity_text, value_text

from .job import OK, Row
from .results import FinishedSweep, column

MOST_LISTED = 30
"""The report of a sweep with no more cases than this lists them."""
_MOST_CURVES, _MOST_MARKED = 8, 15


def inputs(sweep: FinishedSweep) -> list[str]:
    """The varied keys that describe the case, and not what was measured on it."""
    return [key for key in sweep.keys if not key.startswith("test")]


def valid_rows(sweep: FinishedSweep) -> list[Row]:
    """Those whose values make a case. The others have a status and nothing else, and no place on an axis."""
    return [row for row in sweep.sample.rows if "notes" in row]


def has_curves(sweep: FinishedSweep) -> bool:
    """Whether the results lie on curves: over one key, or over a grid of two."""
    return len(inputs(sweep)) == 1 or (len(inputs(sweep)) == 2 and sweep.sample.is_grid)


def are_numbers(key: str, rows: Sequence[Row]) -> bool:
    return bool(kind_of(key)) and all(isinstance(row.get(key), float | None) for row in rows)


def chosen_key(sweep: FinishedSweep, key: str | None) -> str:
    """The key for the x axis. By default it is the numeric one with the most values."""
    rows = valid_rows(sweep)
    if not sweep.keys:
        raise InputError("this sweep varies no key")
    if key is not None:
        return pick(canonical(key), sweep.keys, "varied key")
    keys = inputs(sweep) or sweep.keys
    return max(reversed(keys), key=lambda each: (are_numbers(each, rows), len({row.get(each) for row in rows})))


def slices(sweep: FinishedSweep, key: str, rows: Sequence[Row]) -> dict[str, list[Row]]:
    """The rows of a grid of two keys, by the value in words of the key that is not on the axis. At most a few."""
    other = next((each for each in inputs(sweep) if each != key), key)
    groups: dict[object, list[Row]] = {}
    for row in rows:
        groups.setdefault(row.get(other), []).append(row)
    shown = list(groups.items())[:: math.ceil(len(groups) / _MOST_CURVES) or 1]
    return {f"{name_of(other)[:24]} {quantity_text(other, value)}": part for value, part in shown}


def _looks_logarithmic(rising: Array) -> bool:
    return bool(20 * rising[0] < rising[-1] and np.median(rising) < 0.2 * rising[-1])


class KeyAxis:
    """The x axis of some axes, which shows the values of one varied key. Text takes evenly spaced places."""

    def __init__(self, ax: Axes, sweep: FinishedSweep, key: str) -> None:
        self.ax, self.key, self._is_logarithmic = ax, key, key in sweep.sample.logarithmic
        rows = valid_rows(sweep)
        texts = () if are_numbers(key, rows) else dict.fromkeys(value_text(key, row.get(key)) for row in rows)
        self._places = {text: float(place) for place, text in enumerate(texts)}
        self._all = self.x(rows)

    def x(self, rows: Sequence[Row]) -> Array:
        if self._places:
            return np.array([self._places[value_text(self.key, row.get(self.key))] for row in rows])
        return column(rows, self.key)

    def line(self, rows: Sequence[Row], y: Array, label: str, look: dict[str, Any]) -> None:
        """A curve through one value for each row. If there are few, each is marked."""
        if np.isfinite(y).any():
            order = np.argsort(x := self.x(rows))
            self.ax.plot(x[order], y[order], label=label, **(style.at_points(look) if len(x) <= _MOST_MARKED else look))

    def finish(self, y_label: str) -> Axes:
        """A logarithmic range gets a logarithmic axis, and so does a list that looks like one."""
        ax, known = self.ax, np.unique(self._all[np.isfinite(self._all)])
        style.labelled(ax, heading_of(self.key), y_label)
        if self._places:
            ticks = list(self._places.items())[:: math.ceil(len(self._places) / 5)]
            ax.set_xticks([place for _, place in ticks], [text[: 64 // len(ticks) - 3] for text, _ in ticks])
            ax.margins(x=0.15)
        elif len(known) and self._is_logarithmic and known[-1] < 0:
            ax.set_xscale("symlog", linthresh=-known[-1] / 10)
        elif len(known) and known[0] > 0 and (self._is_logarithmic or _looks_logarithmic(known)):
            style.logarithmic(ax, "x")
        return ax


def solved(sweep: FinishedSweep) -> str:
    keys = inputs(sweep)
    varied = f"the {listed(map(name_of, keys))}" if 0 < len(keys) <= 4 else f"{len(keys) or 'no'} keys"
    return f"{sweep.count - sweep.failed:,} of {sweep.count:,} cases were solved, varying {varied}."


def problems(sweep: FinishedSweep) -> list[str]:
    """The first few reasons for which cases are not ok."""
    return list(islice(dict.fromkeys(row["status"] for row in sweep.sample.rows if row["status"] != OK), 5))


def framed(
    sweep: FinishedSweep, kind: str, blocks: Iterable[Block], appendix: Iterable[Block], limits: Sequence[str]
) -> Page:
    """The page, with the base case, the limits and the references after the given appendix."""
    drawn = len(sweep.sample.rows)
    about = f"The figures show a random {drawn:,} of the cases. " * (drawn < sweep.count)
    options = " --failure" * sweep.failure
    command = f"bondline sweep case.toml{options} --rows FILE --out DIR, with the varied columns of results.csv as FILE"
    return Page(
        title_of(sweep.case),
        kind,
        [*blocks, Paragraph(f"{about}The file results.csv holds every case.")],
        [
            *appendix,
            *((Heading("What was read"), Bullets(sweep.reading)) if sweep.reading else ()),
            *the_beam(sweep.case, "The base case"),
            *closing(sweep.case, command, sweep.sample.references, limits),
        ],
    )
