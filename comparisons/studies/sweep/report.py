"""The report of `bondline sweep`: curves for one or two varied keys, ratio maps and distributions for more."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice

import numpy as np

from analytic.protocol import Model
from bondline.profile import STRESSES
from comparisons.drawing import style
from comparisons.drawing.ratios import distributions
from comparisons.reporting.page import Block, Bullets, Heading, Page, Paragraph, Picture
from comparisons.reporting.sections import closing, the_beam, title_of
from comparisons.text import NOTHING, Table, listed, number, spread
from comparisons.variants.plans import Plan
from comparisons.variants.values import shown, value_in
from comparisons.variants.wording import heading_of, name_of, value_text

from . import figures, peaks
from .result import Sweep
from .tasks import OK, Row

_MOST_ROWS, _LISTED_ROWS = 3000, 30
_SOLID = "fe3d.mean"
_FE: figures.Looks = {
    "fe": ("FE", style.FE),
    _SOLID: ("3D FE, mean across the width", style.FE | {"color": style.GREY}),
}
_SAME_END = (
    "Median, with the 5th to 95th percentile, at the plate end with FE's larger shear. "
    "Below 1 is an underestimate, and below 0 has the other sign."
)


def _ratio_table(rows: list[Row], labels: Mapping[str, str], reference: str, name: str) -> Table:
    cells = [[label, *(spread(peaks.ratios(rows, m, s, reference)) for s in STRESSES)] for m, label in labels.items()]
    return Table([f"Peak / {name}", "Shear", "Peel"], cells, _SAME_END)


def _listing(sweep: Sweep, rows: list[Row], sources: Sequence[str]) -> Table:
    """FE's signed peaks, case by case."""
    labels, names = sweep.labels[:1], {"fe": "FE", _SOLID: "3D"}
    ends = ["End"] * (peaks.ends_differ(rows) or any(row.get("fe.governing_end") == "right" for row in rows))
    cells = [
        [
            *(row[label][:40] for label in labels),
            *(value_text(row.get(key)) for key in sweep.keys),
            *[row.get("fe.governing_end", NOTHING)] * len(ends),
            *(number(row.get(f"{each}.{row.get('fe.governing_end')}.peak_{s}")) for each in sources for s in STRESSES),
        ]
        for row in rows
    ]
    results = [f"{names[each]} {stress} (MPa)" for each in sources for stress in STRESSES]
    caption = "The peaks at the plate end with the larger shear." if ends else ""
    return Table([*labels, *map(heading_of, sweep.keys), *ends, *results], cells, caption)


def _finding(rows: list[Row], looks: figures.Looks, users: Sequence[str]) -> str:
    def span(stress: str) -> str:
        sizes = peaks.larger_end(rows, "fe", f"peak_{stress}")
        low, high = (number(float(size), 3) for size in (np.fmin.reduce(sizes), np.fmax.reduce(sizes)))
        return low if low == high else f"{low} to {high}"

    def judged(source: str, label: str, reference: str, name: str) -> str:
        found = {stress: spread(peaks.ratios(rows, source, stress, reference)) for stress in STRESSES}
        parts = [f"{ratio} of {name}'s peak {stress}" for stress, ratio in found.items() if ratio != NOTHING]
        return f" {label} gives {listed(parts)}." if parts else ""

    if "fe" not in looks:
        return ""
    if mine := [name for name in users if name in looks]:
        return judged(mine[0], mine[0], "fe", "FE")
    if _SOLID in looks:
        return judged("fe", "Plane stress", _SOLID, "3D")
    return f" In size, FE's peak shear at the plate end is {span('shear')} MPa, and its peak peel {span('peel')} MPa."


def _results(sweep: Sweep, plan: Plan, rows: list[Row], looks: figures.Looks, users: Sequence[str]) -> Iterator[Block]:
    models = {name: label for name, (label, _) in looks.items() if name not in _FE}
    pictures: list[Picture] = []
    if len(plan.keys) == 1:
        pictures += figures.stress_curves(plan.keys[0], [row for row in rows if "curves" in row], looks)
    if len(plan.keys) == 1 or (len(plan.keys) == 2 and plan.kind == "grid"):
        heading = "Stresses and peaks"
        pictures[1:1] = figures.peak_curves(plan, rows, looks)
    else:
        heading = "What drives the result"
        if "fe" in looks and models:
            ratios = {name: {stress: peaks.ratios(rows, name, stress) for stress in STRESSES} for name in models}
            caption = "Each model's peak over FE's at the same plate end: median, quartiles, 5th and 95th percentile."
            pictures += [Picture("ratios", distributions(ratios), caption)]
        pictures += figures.scatters(plan, rows, looks, next((m for m in (*users, *models) if m in models), None))
    yield from pictures[:1]
    if "fe" in looks and (models or _SOLID in looks):
        yield Heading("Against FE")
        yield from [_ratio_table(rows, models, "fe", "FE")] if models else ()
        if _SOLID in looks:
            yield _ratio_table(rows, {"fe": "FE in plane stress", **models}, _SOLID, "3D FE's mean across the width")
    if pictures[1:]:
        yield Heading(heading)
        yield from pictures[1:]
    if "fe" in looks and sweep.count <= _LISTED_ROWS and len(sweep.keys) <= 4:
        yield Heading("The cases")
        yield _listing(sweep, rows, [name for name in _FE if name in looks])


@style.house_style()
def page(sweep: Sweep, plan: Plan, models: Sequence[Model], every_row: Iterable[Row]) -> Page:
    """A long sweep is thinned, so that the report's size and memory have a bound."""
    share, draws = min(1.0, _MOST_ROWS / sweep.count), iter(np.random.default_rng(0).random, None)
    own = {key: shown(value_in(sweep.case, key)) for key in sweep.keys}  # for a table's empty cells
    rows = [own | row for row, draw in zip(every_row, draws, strict=False) if draw < share or "curves" in row]
    good, users = (
        [row for row in rows if row["status"] == OK or row["status"].startswith("3D: ")],
        [model.name for model in models if model.is_users],
    )
    looks = {name: look for name, look in _FE.items() if any(f"{name}.peak_shear" in row for row in good)}
    for name, label in peaks.distinct(sweep.models, users, good).items():
        looks[name] = label, style.own_look(users.index(name)) if name in users else style.model_look(name, bool(users))
    varied = f"the {listed(map(name_of, sweep.keys))}" if 0 < len(sweep.keys) <= 4 else f"{len(sweep.keys)} keys"
    lead = f"{sweep.count - sweep.failed:,} of {sweep.count:,} cases were solved, varying {varied}."
    about = f"This page draws on a random {len(rows):,} of the cases; " * (share < 1) + "results.csv holds every case."
    warnings = [*sweep.warnings, *islice(dict.fromkeys(row["status"] for row in rows if row["status"] != OK), 5)]
    if elsewhere := peaks.largest_lies_elsewhere(good):
        warnings += [
            f"In {elsewhere:,} of these cases FE's largest stress lies away from the plate ends, as at a damage zone or"
            " a fillet. This page leaves it out; see fe.peak_shear, fe.peak_peel and their positions in results.csv."
        ]
    command = "bondline sweep case.toml --rows FILE --out DIR, with the varied columns of results.csv as FILE"
    blocks = [
        Paragraph(lead + _finding(good, looks, users), lead=True),
        Bullets(warnings, warning=True),
        *(_results(sweep, plan, good, looks, users) if looks and sweep.keys else ()),
        Paragraph(" ".join([*sweep.reading, about])),
        *the_beam(sweep.case, "The base case"),
        *closing(sweep.case, command, [f"{model.name}: {model.citation}" for model in models]),
    ]
    return Page(title_of(sweep.case), "Parameter sweep", blocks)
