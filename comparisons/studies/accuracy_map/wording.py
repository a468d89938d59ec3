"""The map in sentences and tables."""

from collections.abc import Sequence

import numpy as np

from analytic.formulas.models import CALIBRATED
from bondline.profile import STRESSES, Stress
from comparisons.labels import formula_label, formulas_label
from comparisons.text import NOTHING, Marked, Table, number, percent, spread
from comparisons.text import Cell as Text

from .data import worst_files
from .result import GROUP_NAMES, Cell, FinishedMap, Standing

_GROUPS = (
    "1 is the beam, 2 the plate and a the adhesive. In a / h, a is the end distance and h the depth. εa is the size of"
    " the adhesive's thermal strain against the beam, and ε that of the strain that drives the left plate end."
)
_LOADS = {"load": "mechanical", "combined": "all together"}


def load_label(load: str) -> str:
    """Return a reader's words for a cell's kind of load."""
    return _LOADS.get(load, load)


def _share(value: float) -> str:
    return f"{value:.1%}" if np.isfinite(value) else NOTHING


def _standing(result: FinishedMap, model: str, stress: Stress) -> str:
    ranked = [each for each in result.ranking(stress, model) if each.place]
    own = next((each for each in ranked if each.model == model), None)
    if not own:
        return f"It gives no {stress}."
    rival = next(each for each in ranked if each.model != model)
    return (
        f"In {stress}, {model} ranks {own.place} of {len(ranked)}: its median error is {percent(own.error)}, against"
        f" {percent(rival.error)} for {formula_label(rival.model)}, the best of the others."
    )


def finding(result: FinishedMap) -> str:
    total = sum(len(cell.cases) for cell in result.cells)
    sentences = []
    for model in result.users:
        answered = int(np.isfinite(result.pooled(model)["shear"]).sum())
        if answered:
            cases = f"{answered:,} of {total:,}" if answered < total else f"{total:,}"
            sentences.append(f"{model} was judged on {cases} cases.")
            sentences += (_standing(result, model, stress) for stress in STRESSES)
        else:
            sentences.append(f"{model} gave no number on any of the {total:,} cases; the warnings say why.")
    if sentences:
        return " ".join(sentences)
    shear, peel = (next(each for each in result.ranking(stress) if each.place) for stress in STRESSES)
    return (
        f"Over {total:,} cases, {formula_label(shear.model)} comes closest to FE's peak shear, with a median error of"
        f" {percent(shear.error)}. In peel the closest is {formula_label(peel.model)}, with {percent(peel.error)}, and"
        f" it is more than 5% too low on {peel.unsafe:.0%} of them."
    )


def _label(result: FinishedMap, model: str) -> Text:
    if model in result.users:
        return Marked(f"{model} (yours)", "strong")
    label = formulas_label(result.coinciding(model))
    if model == CALIBRATED:
        return f"{label} *"
    return label


def ranking_table(result: FinishedMap, user: str | None = None, three_d: bool = False) -> Table:
    def cells(each: Standing | None) -> list[str]:
        if not each:
            return [NOTHING, NOTHING, NOTHING]
        return [str(each.place or NOTHING), _share(each.error), f"{each.unsafe:.0%}"]

    shear, peel = ({each.model: each for each in result.ranking(stress, user, three_d)} for stress in STRESSES)
    rows = [[_label(result, model), *cells(shear[model]), *cells(peel.get(model))] for model in shear]
    basis = "3D FE" if three_d else "plane-stress FE"
    if user:
        basis += f", on the cases that {user} answers"
    caption = (
        f"Ranked by the median error of the peak against {basis}. Low is the share of cases more than 5% below FE."
        "\n* Fitted to plane-stress FE, so it is not ranked."
    )
    header = ["Formula", "Shear rank", "Error", "Low", "Peel rank", "Error", "Low"]
    return Table(header, rows, caption).without_empty_columns()


def ratio_table(result: FinishedMap, cells: Sequence[Cell], stress: Stress) -> Table:
    """One stress of every model, with a column for each of one family's cells."""
    rows = [[_label(result, m), *(spread(cell.ratios[m][stress]) for cell in cells)] for m in result.distinct]
    caption = f"The peak {stress} over FE's on {cells[0].family} beams: the median, with the 5th to 95th percentile."
    return Table(
        [f"{stress.capitalize()} / FE", *(load_label(cell.load).capitalize() for cell in cells)], rows, caption
    )


def by_cell_table(result: FinishedMap, model: str) -> Table:
    rows = [[cell.family, load_label(cell.load), *map(spread, cell.ratios[model].values())] for cell in result.cells]
    caption = f"{model} over FE: the median, with the 5th to 95th percentile."
    return Table(["Family", "Load", "Shear / FE", "Peel / FE"], rows, caption, "llrr").without_empty_columns()


def solid_table(result: FinishedMap) -> Table:
    rows = [
        [
            cell.family,
            load_label(cell.load),
            str(np.isfinite(cell.solid["shear"]).sum()),
            *map(spread, cell.solid.values()),
        ]
        for cell in result.cells
    ]
    caption = "The peak of the mean across the plate's width in 3D, over that of plane stress."
    return Table(["Family", "Load", "Beams", "Shear", "Peel"], rows, caption, "llrrr")


def drivers_table(rows: dict[str, dict[str, float]]) -> Table:
    def cells(factors: dict[str, float]) -> list[Text]:
        sizes = {name: abs(np.log(factor)) for name, factor in factors.items()}
        strongest = max(sizes.values())
        return [
            Marked(f"{v:.2f}", "strong") if sizes[n] == strongest > 0.05 else f"{v:.2f}" for n, v in factors.items()
        ]

    caption = (
        "Each number is the factor by which the ratio to FE changes as a group goes from its 5th to its 95th"
        f" percentile, in a fitted power law. The strongest is bold. {_GROUPS}"
    )
    return Table(["", *GROUP_NAMES.values()], [[name, *cells(each)] for name, each in rows.items() if each], caption)


def worst_table(result: FinishedMap, model: str) -> Table:
    rows = [
        [name, miss.family, load_label(miss.load), *(number(ratio, 3) for ratio in miss.ratios)]
        for name, miss in worst_files(result, model).items()
    ]
    caption = f"The beams on which {model} is furthest from FE. A negative ratio has the wrong sign."
    header = ["Case file", "Family", "Load", "Shear / FE", "Peel / FE"]
    return Table(header, rows, caption, "lllrr").without_empty_columns()


def calibration_table(result: FinishedMap) -> Table:
    rows = [[cell.family, load_label(cell.load), *map(_share, cell.calibration().values())] for cell in result.cells]
    caption = "The calibrated model, by the worse of its two peaks, on the beams within its range."
    return Table(["Family", "Load", "In range", "Within 5%", "95th percentile", "Worst"], rows, caption, "llrrrr")


def answering_users(result: FinishedMap) -> list[str]:
    """Return the user's models that give a number on some case."""
    return [model for model in result.users if result.worst(model, 1)]


def rankings(result: FinishedMap) -> list[Table]:
    """Return a ranking for each of the user's models, or else that of the built-in ones."""
    return [ranking_table(result, model) for model in answering_users(result)] or [ranking_table(result)]


def summary(result: FinishedMap) -> list[str | Table]:
    """Return what the terminal shows."""
    tables = []
    for model in answering_users(result):
        tables += [ranking_table(result, model), by_cell_table(result, model), worst_table(result, model)]
    return [finding(result), *(tables or [ranking_table(result), calibration_table(result)])]
