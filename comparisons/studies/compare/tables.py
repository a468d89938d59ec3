"""The tables of a comparison other than those of its peaks. A table that would say nothing is None."""

from typing import Literal

import numpy as np

from bondline import Profile
from bondline.beam.places import span_origin
from bondline.profile import STRESSES
from comparisons.labels import formulas_label
from comparisons.reporting.fibres import fibre_table
from comparisons.scoring.scores import Score
from comparisons.text import NOTHING, Cell, Marked, Table, kN, number, percent, short

from . import wording
from .result import ComparisonOutcome

_MOST_POSITIONS = 12
_CHECK_TONES: dict[bool | None, Literal["good", "caution", "bad"]] = {True: "good", False: "bad", None: "caution"}


def _few_profiles(result: ComparisonOutcome) -> dict[str, Profile]:
    """Return by their labels FE, the user's models and a few built-in ones. Of many, the first stands for all."""
    groups = result.coinciding
    if not result.has_few_models:
        groups = groups[: len(result.own) + 1]
    profiles = {formulas_label(names): result.models[names[0]] for names in groups}
    if result.fe:
        return {"FE": result.fe.mid_adhesive} | profiles
    return profiles


def _plate_cells(profile: Profile, x: float) -> list[str]:
    strain = float(profile.plate_strain(x)) if profile.plate_strain else np.nan
    return [kN(float(profile.plate_force(x))), number(strain * 1e6)]


def positions_table(result: ComparisonOutcome) -> Table | None:
    """Return the values at the positions that the user asked for, if they are few."""
    case, profiles = result.case, _few_profiles(result)
    if not (result.are_positions_chosen and profiles and 0 < len(result.x) <= _MOST_POSITIONS):
        return None
    rows = []
    for x in result.x:
        for name, profile in profiles.items():
            stresses = [number(float(profile.shear(x))), number(float(profile.peel(x)))]
            rows.append([short(x, 7), short(x + case.plate_start, 7), name, *stresses, *_plate_cells(profile, x)])
    header = ["x mm", "At mm", "Model", "Shear MPa", "Peel MPa", "Force kN", "Strain µε"]
    caption = (
        f'x runs from the plate\'s left end, and "At" from {span_origin(case)}. The force and the strain are those of'
        " the plate."
    )
    return Table(header, rows, caption, align="rrlrrrr")


def _score_cells(score: Score) -> list[str]:
    if score.error is None:
        return [NOTHING, NOTHING]
    if score.agrees_beyond is None:
        return [percent(score.error), "never"]
    return [percent(score.error), number(score.agrees_beyond, 2)]


def score_table(result: ComparisonOutcome) -> Table | None:
    """Return each model's error along the whole plate."""
    labels = {names[0]: formulas_label(names) for names in result.coinciding}
    rows = [
        [labels[name], *_score_cells(scores["shear"]), *_score_cells(scores["peel"])]
        for name, scores in result.end_scores.items()
        if name in labels
    ]
    if not rows:
        return None
    header = [f"{stress.capitalize()}: {what}" for stress in STRESSES for what in ("error", "agrees beyond (mm)")]
    caption = (
        "The error is the root of ∫(model − FE)² dx over ∫FE² dx, along the bonded length. Beyond the given distance "
        "from a plate end, the difference stays within 5% of FE's peak."
    )
    return Table(["Model", *header], rows, caption).without_empty_columns()


def midspan_table(result: ComparisonOutcome) -> Table | None:
    case, section = result.case, result.cracked
    if case.loads.pull:
        return None
    rows = [
        [name, *_plate_cells(profile, case.midspan), number(profile.midspan_deflection), number(profile.tip_deflection)]
        for name, profile in _few_profiles(result).items()
    ]
    if section and section.midspan_plate_force is not None and section.midspan_plate_strain is not None:
        force, strain = kN(section.midspan_plate_force), number(section.midspan_plate_strain * 1e6)
        rows.append(["cracked section", force, strain, NOTHING, NOTHING])
    header = ["At mid-span", "Plate force (kN)", "Plate strain (µε)", "Deflection (mm)", "Tip deflection (mm)"]
    return Table(header, rows).without_empty_columns()


def fibres_table(result: ComparisonOutcome) -> Table | None:
    """Return the stresses in the top and the bottom fibre of a metal or timber beam."""
    return fibre_table(result.case, result.fibre_stresses, with_fe=result.fe is not None)


def check_table(result: ComparisonOutcome, name: str) -> Table:
    rows: list[list[Cell]] = [
        [check.question, Marked(wording.VERDICTS[check.passed], _CHECK_TONES[check.passed]), check.finding]
        for check in result.checks[name]
    ]
    return Table([f"Checks on {name}", "Verdict", "Finding"], rows, align="lll")
