"""The map in sentences and tables."""

from collections.abc import Sequence

import numpy as np

from analytic.formulas.models import CALIBRATED
from bondline.profile import STRESSES, Stress
from comparisons.text import NOTHING, Marked, Table, number, percent, spread
from comparisons.text import Cell as Text

from .data import worst_files
from .result import GROUP_NAMES, Cell, Result, Standing

_GROUPS = (
    "1 is the beam, 2 the plate and a the adhesive. In a / h, a is the end distance and h the depth. εa is the size of"
    " the adhesive's thermal strain against the beam, and ε that of the strain that drives the left plate end."
)


def _share(value: float) -> str:
    return f"{value:.1%}" if np.isfinite(value) else NOTHING


def _standing(result: Result, model: str, stress: Stress) -> str:
    ranked = [each for each in result.ranking(stress, model) if each.place]
    if not (own := next((each for each in ranked if each.model == model), None)):
        return f"It gives no {stress}."
    rival = next(each for each in ranked if each.model != model)
    return (
        f"In {stress}, {model} ranks {own.place} of {len(ranked)}: its median error is {percent(own.error)}, against"
        f" {percent(rival.error)} for {rival.model}, the best of the others."
    )


def finding(result: Result) -> str:
    total = sum(len(cell.cases) for cell in result.cells)
    sentences = []
    for model in result.users:
        if answered := int(np.isfinite(result.pooled(model)["shear"]).sum()):
            sentences.append(f"{model} was judged on {f'{answered:,} of ' * (answered < total)}{total:,} cases.")
            sentences += (_standing(result, model, stress) for stress in STRESSES)
        else:
            sentences.append(f"{model} gave no number on any of the {total:,} cases; the warnings say why.")
    if sentences:
        return " ".join(sentences)
    shear, peel = (next(each for each in result.ranking(stress) if each.place) for stress in STRESSES)
    return (
        f"Over {total:,} cases, {shear.model} comes closest to FE's peak shear, with a median error of"
        f" {percent(shear.error)}. In peel the closest is {peel.model}, with {percent(peel.error)}, and it is more than"
        f" 5% too low on {peel.unsafe:.0%} of them."
    )


def _label(result: Result, model: str) -> Text:
    if model in result.users:
        return Marked(f"{model} (yours)", "strong")
    same = {each.name: each.equations for each in result.models if not each.is_users}
    return " = ".join(name for name in same if same[name] == same[model]) + " *" * (model == CALIBRATED)


def ranking_table(result: Result, user: str | None = None, three_d: bool = False) -> Table:
    def cells(each: Standing | None) -> list[str]:
        return [str(each.place or NOTHING), _share(each.error), f"{each.unsafe:.0%}"] if each else [NOTHING] * 3

    shear, peel = ({each.model: each for each in result.ranking(stress, user, three_d)} for stress in STRESSES)
    rows = [[_label(result, model), *cells(shear[model]), *cells(peel.get(model))] for model in shear]
    caption = (
        f"Ranked by the median error of the peak against {'3D' if three_d else 'plane-stress'} FE"
        f"{f', on the cases that {user} answers' if user else ''}. Low is the share of cases more than 5% below FE."
        "\n* Fitted to plane-stress FE, so it is not ranked."
    )
    header = ["Model", "Shear rank", "Error", "Low", "Peel rank", "Error", "Low"]
    return Table(header, rows, caption).without_empty_columns()


def ratio_table(result: Result, cells: Sequence[Cell], stress: Stress) -> Table:
    """One stress of every model, with a column for each of one family's cells."""
    rows = [[_label(result, m), *(spread(cell.ratios[m][stress]) for cell in cells)] for m in result.distinct]
    caption = f"The peak {stress} over FE's on {cells[0].family} beams: the median, with the 5th to 95th percentile."
    return Table([f"{stress.capitalize()} / FE", *(cell.load.capitalize() for cell in cells)], rows, caption)


def by_cell_table(result: Result, model: str) -> Table:
    rows = [[cell.family, cell.load, *map(spread, cell.ratios[model].values())] for cell in result.cells]
    caption = f"{model} over FE: the median, with the 5th to 95th percentile."
    return Table(["Family", "Load", "Shear / FE", "Peel / FE"], rows, caption, "llrr").without_empty_columns()


def solid_table(result: Result) -> Table:
    rows = [
        [cell.family, cell.load, str(np.isfinite(cell.solid["shear"]).sum()), *map(spread, cell.solid.values())]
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


def worst_table(result: Result, model: str) -> Table:
    rows = [
        [name, miss.family, miss.load, *(number(ratio, 3) for ratio in miss.ratios)]
        for name, miss in worst_files(result, model).items()
    ]
    caption = f"The beams on which {model} is furthest from FE. A negative ratio has the wrong sign."
    header = ["Case file", "Family", "Load", "Shear / FE", "Peel / FE"]
    return Table(header, rows, caption, "lllrr").without_empty_columns()


def calibration_table(result: Result) -> Table:
    rows = [[cell.family, cell.load, *map(_share, cell.calibration().values())] for cell in result.cells]
    caption = "The calibrated model, by the worse of its two peaks, on the beams within its range."
    return Table(["Family", "Load", "In range", "Within 5%", "95th percentile", "Worst"], rows, caption, "llrrrr")


def summary(result: Result) -> list[str | Table]:
    """What the terminal shows."""
    answering = [model for model in result.users if result.worst(model, 1)]
    own = [t for m in answering for t in (ranking_table(result, m), by_cell_table(result, m), worst_table(result, m))]
    return [finding(result), *(own or [ranking_table(result), calibration_table(result)])]
