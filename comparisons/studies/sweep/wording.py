"""The sentences and tables that every kind of sweep shares."""

from collections.abc import Mapping, Sequence

import numpy as np

from bondline.curve import Array
from comparisons.text import NOTHING, Table, capitalised, counted, listed, number, short
from comparisons.variants.wording import heading_of, name_of, quantity_text, title_of, value_text

from .results import FinishedSweep, inputs
from .rows import OK, Row
from .scatter import Estimate, Outcome, Scatter, Spread

MOST_LISTED = 30
"""The report of a sweep with no more cases than this lists them."""
_MOST_IN_SHORT = 12
"""And so do the terminal and the notebook."""
_MOST_NAMED_KEYS = 4
_MOST_PROBLEMS = 5
_LONGEST_LABEL = 40


def sentences(*texts: str | None) -> str:
    """Join those of the sentences that are there."""
    return " ".join(text for text in texts if text)


def unit_of(sweep: FinishedSweep, key: str) -> str:
    """Return the unit in which a key was typed, or ""."""
    return sweep.sample.units.get(key, "")


def extent(sweep: FinishedSweep) -> str:
    """Say how many cases the sweep has, and what varies between them."""
    keys = inputs(sweep)
    text = f"The sweep has {counted(sweep.count, 'case')}"
    if len(keys) > _MOST_NAMED_KEYS:
        text += f", and varies {len(keys)} keys"
    elif keys:
        text += f", and varies the {listed(map(name_of, keys))}"
    if len(sweep.sample.rows) < sweep.count:
        text += f". What follows is from a random {len(sweep.sample.rows):,} of the cases"
    return f"{text}."


def problems(sweep: FinishedSweep) -> list[str]:
    """Return the first few reasons for which cases are not ok."""
    reasons = dict.fromkeys(row["status"] for row in sweep.sample.rows if row["status"] != OK)
    return list(reasons)[:_MOST_PROBLEMS]


def span_text(values: Array) -> str:
    """Return "2.10 to 3.45", or one number if the values are alike."""
    low, high = number(float(np.fmin.reduce(values)), 3), number(float(np.fmax.reduce(values)), 3)
    if low == high:
        return low
    return f"{low} to {high}"


def naming_columns(sweep: FinishedSweep, rows: Sequence[Row]) -> dict[str, list[str]]:
    """Return the first columns of a table of cases, by their headings: the labels, and the keys if they are few."""
    columns = {label: [row[label][:_LONGEST_LABEL] for row in rows] for label in sweep.labels[:2]}
    keys = inputs(sweep)
    if len(keys) <= _MOST_NAMED_KEYS:
        for key in keys:
            unit = unit_of(sweep, key)
            columns[heading_of(key, unit)] = [value_text(key, row.get(key), unit) for row in rows]
    if not columns:
        places = {id(row): place for place, row in enumerate(sweep.sample.rows, 1)}
        columns["Case"] = [str(places[id(row)]) for row in rows]
    return columns


def table_of(words: Mapping[str, Sequence[str]], numbers: Mapping[str, Sequence[str]], caption: str) -> Table:
    """Make a table from its columns. The words stand on the left. A column without any value is left out."""
    rows = list(zip(*words.values(), *numbers.values(), strict=True))
    align = "l" * len(words) + "r" * len(numbers)
    return Table([*words, *numbers], rows, caption, align).without_empty_columns()


def is_short(sweep: FinishedSweep) -> bool:
    """Tell whether the terminal and the notebook list the cases."""
    return sweep.count <= _MOST_IN_SHORT and not sweep.scatter


def _heading(outcome: Outcome) -> str:
    return f"{capitalised(outcome.label)} ({outcome.unit})"


def overview(sweep: FinishedSweep) -> list[Table]:
    """Return the table that stands for the cases of a long sweep, if any has a result."""
    if sweep.scatter:
        return [scatter_table(sweep.scatter.main)] if sweep.scatter.main else []
    rows = []
    for outcome in sweep.sample.outcomes:
        values = np.array([outcome.value_in(row) for row in sweep.sample.rows]) / outcome.scale
        if outcome.is_main and np.isfinite(values).any():
            rows.append([_heading(outcome), *(number(value) for value in np.nanpercentile(values, [0, 50, 100]))])
    if not rows:
        return []
    caption = ""
    if len(sweep.sample.rows) < sweep.count:
        caption = f"These are of a random {len(sweep.sample.rows):,} of the cases."
    return [Table(["Result", "Lowest", "Median", "Highest"], rows, caption)]


# The scatter of a sample from distributions.


def _with_error(estimate: Estimate, scale: float = 1.0) -> str:
    """Return "101.3 ± 1.2". Both have the decimals that the error needs, but the value has at most four digits."""
    value, error = estimate.value / scale, estimate.error / scale
    if not np.isfinite(value):
        return NOTHING
    decimals = len(number(value).partition(".")[2].partition("e")[0])
    if error > 0:
        decimals = min(decimals, max(0, 1 - int(np.floor(np.log10(error)))))
    return f"{value:.{decimals}f} ± {error:.{decimals}f}"


def governing_fractile(spread: Spread) -> tuple[str, Estimate]:
    """Return the name and the value of the fractile on the dangerous side: of a low strength, or a large stress."""
    if spread.outcome.is_resistance or spread.mean.value < 0:
        return "5% fractile", spread.fractile_5
    return "95% fractile", spread.fractile_95


def scatter_finding(scatter: Scatter) -> str:
    """Return the statistics of the first result, and the input that matters most."""
    if not scatter.main:
        return "Too few draws have a result for any statistics."
    spread = scatter.main[0]
    outcome = spread.outcome
    name, fractile = governing_fractile(spread)
    text = (
        f"Over {counted(spread.draws, 'draw')}, the {outcome.label} has a mean of"
        f" {_with_error(spread.mean, outcome.scale)} {outcome.unit}, a CoV of {_with_error(spread.cov)} and a {name} of"
        f" {_with_error(fractile, outcome.scale)} {outcome.unit}."
    )
    if len(spread.shares) > 1:
        key, share = next(iter(spread.shares.items()))
        text += f" The {name_of(key)} matters most, with {share:.0%} of the variance."
    return text


def scatter_table(spreads: Sequence[Spread]) -> Table:
    rows = [
        [
            _heading(spread.outcome),
            _with_error(spread.mean, spread.outcome.scale),
            _with_error(spread.cov),
            _with_error(spread.fractile_5, spread.outcome.scale),
            _with_error(spread.fractile_95, spread.outcome.scale),
        ]
        for spread in spreads
    ]
    caption = (
        "The scatter that the inputs cause. After ± stands the sampling error: one standard error, as for independent"
        " draws. That of this Sobol sample is usually smaller."
    )
    return Table(["Result", "Mean", "CoV", "5% fractile", "95% fractile"], rows, caption)


def distribution_table(sweep: FinishedSweep, scatter: Scatter) -> Table:
    """Return what was drawn. A key with a range or a list is drawn evenly from it."""
    rows = []
    for key in inputs(sweep):
        distribution = scatter.distributions.get(key)
        if distribution:
            unit = unit_of(sweep, key)
            mean = quantity_text(key, distribution.mean, unit)
            deviation = quantity_text(key, distribution.deviation, unit, is_difference=True)
            cov = short(distribution.deviation / abs(distribution.mean), 3) if distribution.mean else NOTHING
            rows.append([title_of(key), distribution.name, mean, deviation, cov])
        else:
            rows.append([title_of(key), "even, over its values", NOTHING, NOTHING, NOTHING])
    caption = "The inputs that were drawn. They are independent of each other."
    return Table(["Input", "Distribution", "Mean", "Standard deviation", "CoV"], rows, caption, "llrrr")
