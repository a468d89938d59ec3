"""How far a user's formula is from FE beside each notch."""

from dataclasses import replace

import fem
from bondline import Profile
from bondline.profile import STRESSES, Stress, notch_zones
from comparisons.scoring.positions import graded_sample, in_gap, within
from comparisons.scoring.scores import Score, along, peak_score


def _score(fe: fem.Solution, model: Profile, number: int, zone: tuple[float, float], stress: Stress) -> Score:
    """Score the side of the notch on which FE peaks. The shear has the other sign on the other side."""
    case, notch = fe.case, fe.notches[number]
    peak, peak_at = getattr(notch, f"peak_{stress}"), getattr(notch, f"peak_{stress}_at")
    at_notch = notch.at - case.plate_start
    if stress == "shear":
        # A formula may jump at the notch, so the side stops a hair short of it.
        hair = 1e-4 * case.adhesive.thickness
        zone = (zone[0], at_notch - hair) if peak_at < at_notch else (at_notch + hair, zone[1])
    curve = getattr(model, stress)
    score = peak_score(curve.extreme(*zone)[0], peak, fe.stress_floor)

    x = graded_sample(case, 300)
    x = x[within(x, zone) & ~in_gap(case, x)]
    score = along(score, case, x, curve(x), getattr(fe.mid_adhesive, stress)(x), peak, fe.stress_floor)
    return replace(score, agrees_beyond=None)  # that distance runs from a plate end


def scores_at_notches(fe: fem.Solution, model: Profile) -> tuple[dict[str, Score], ...]:
    """Return the model's scores in shear and in peel for each notch. They are empty at a notch beyond the plate."""
    found: list[dict[str, Score]] = []
    for number, zone in enumerate(notch_zones(fe.case)):
        found.append({stress: _score(fe, model, number, zone, stress) if zone else Score() for stress in STRESSES})
    return tuple(found)
