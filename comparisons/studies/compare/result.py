"""What `bondline compare` finds."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

import analytic
import fem
from analytic.formulas.cracked import FirstCrack
from analytic.formulas.models import CALIBRATED
from analytic.protocol import Model
from analytic.users.referee import Check
from bondline import Case, Note, Profile
from bondline.beam.case import End
from bondline.beam.first_yield import SectionStresses
from bondline.curve import Array
from bondline.profile import STRESSES, Stress
from comparisons.scoring.levels import Zero
from comparisons.scoring.matches import Match
from comparisons.scoring.positions import graded_sample, in_gap
from comparisons.scoring.scores import Score, along, peak_score
from comparisons.tables.overlay import Overlay

from .notches import scores_at_notches
from .other_peaks import OtherPeak, other_peaks

Scores = dict[str, Score]
_FEW_MODELS = 3
"""A table of values along the plate has room for this many built-in models."""


class Models(dict[str, Profile]):
    """The models that have a profile. `calibrated` has peaks alone, so it is found by name but never listed."""

    calibrated: analytic.Peaks | None = None

    def __missing__(self, name: str) -> Any:
        if name == CALIBRATED and self.calibrated:
            return self.calibrated
        raise KeyError(name)


@dataclass(frozen=True, eq=False)
class Cracked:
    """The cracked, transformed section under the case's loads: plate force (N) and strain at the result's x."""

    plate_force: Array
    plate_strain: Array
    midspan_plate_force: float | None
    midspan_plate_strain: float | None
    first_crack: FirstCrack | None
    tensile_strength: float
    """The concrete's (MPa)."""
    bar_stress: float
    """That of the bars which are nearest to their `yield_strength`, anywhere on the span (MPa)."""
    yield_strength: float


def _distance(scores: Scores) -> float:
    """How far a model's two peaks are from FE's. Rounding keeps models that coincide in their given order."""
    return round(sum(score.distance for score in scores.values()), 9)


@dataclass(frozen=True, eq=False)
class ComparisonOutcome:
    """The FE solution (None without FE), each model's profile, and how they differ."""

    case: Case
    x: Array
    """Where `to_dict` gives the stresses."""
    fe: fem.Solution | None
    models: dict[str, Profile]
    calibrated: analytic.Peaks | None
    overlays: tuple[Overlay, ...]
    warnings: tuple[Note, ...]
    fe3d: fem.Solution3D | None = None
    end: End = "left"
    """The plate end whose peaks are scored."""
    chosen: tuple[Model, ...] = ()
    """The models asked for, those that failed included."""
    matches: tuple[Match, ...] = ()
    """One for each overlay."""
    overlay_zero: Zero = "bonding"
    cracked: Cracked | None = None
    checks: dict[str, tuple[Check, ...]] = field(default_factory=dict)
    """The checks that a referee would make, on each of the user's models."""
    options: tuple[str, ...] = ()
    """The words that repeat the run on the command line."""
    first_crack: FirstCrack | None = None
    """Of any concrete beam, with or without bars."""
    notch: int | None = None
    """The number of the notch beside which FE's shear is largest. None if a plate end governs, or was asked for."""
    fibre_stresses: tuple[SectionStresses, ...] = ()
    """Of a metal or timber beam, where they are worst."""
    is_end_chosen: bool = False
    """Whether the user asked for `end`."""
    are_positions_chosen: bool = False
    """Whether the user asked for `x`."""

    @property
    def peaks(self) -> dict[str, Profile | analytic.Peaks]:
        """Every model that gave an answer, `calibrated` included."""
        found: dict[str, Profile | analytic.Peaks] = dict(self.models)
        if self.calibrated:
            found[CALIBRATED] = self.calibrated
        return found

    @property
    def own(self) -> list[str]:
        """The user's models that gave an answer."""
        return [model.name for model in self.chosen if model.is_users and model.name in self.models]

    @property
    def built_in(self) -> list[str]:
        """The built-in models that gave a profile."""
        return [name for name in self.models if name not in self.own]

    @property
    def has_few_models(self) -> bool:
        return len(self.built_in) <= _FEW_MODELS

    @property
    def failed(self) -> list[str]:
        return [model.name for model in self.chosen if model.name not in self.peaks]

    @cached_property
    def coinciding(self) -> list[list[str]]:
        """The models' names, grouped where their stresses are the same. The user's stand alone, and first."""
        groups: dict[bytes, list[str]] = {}
        for name in self.built_in:
            profile = self.models[name]
            stresses = profile.shear.coefficients.tobytes() + profile.peel.coefficients.tobytes()
            groups.setdefault(stresses, []).append(name)
        return [[name] for name in self.own] + list(groups.values())

    @property
    def cracks_above(self) -> float:
        """The factor on the case's loads above which the cracked section applies; infinite if it never does."""
        if self.cracked and self.first_crack:
            return self.first_crack.factor
        return np.inf

    def end_peak(self, name: str, stress: Stress) -> float | None:
        """Return a model's peak at the scored end, or None if it gives none."""
        peaks = self.peaks[name].ends.get(self.end)
        if peaks is None:
            return None
        peak = peaks.peak_shear if stress == "shear" else peaks.peak_peel
        if peak is None or not np.isfinite(peak):
            return None
        return peak

    @cached_property
    def end_scores(self) -> dict[str, Scores]:
        """Each model's score in shear and in peel at the plate's end, the closest to FE first. Empty without FE."""
        if not self.fe:
            return {}
        case, middle, floor = self.case, self.fe.mid_adhesive, self.fe.stress_floor
        x = graded_sample(case, 300)
        x = x[(x >= max(0, case.counted[0])) & (x <= min(case.plate_length, case.counted[1]))]
        found: dict[str, Scores] = {name: {} for name in self.peaks}
        for stress in STRESSES:
            peak = getattr(middle.ends[self.end], f"peak_{stress}")
            reference = getattr(middle, stress)(x)
            for name in self.peaks:
                score = peak_score(self.end_peak(name, stress), peak, floor)
                if name in self.models:
                    # A formula knows no gap, so only the bonded length counts.
                    values = np.where(in_gap(case, x), reference, getattr(self.models[name], stress)(x))
                    score = along(score, case, x, values, reference, peak, floor)
                found[name][stress] = score
        return dict(sorted(found.items(), key=lambda named: _distance(named[1])))

    @cached_property
    def notch_scores(self) -> dict[str, tuple[Scores, ...]]:
        """For each of the user's models, its scores beside each notch. No built-in model has a notch."""
        if not (self.fe and self.case.beam.notches):
            return {}
        return {name: scores_at_notches(self.fe, self.models[name]) for name in self.own}

    def is_scored_at_notch(self, name: str) -> bool:
        """Return whether a model's `scores` are those beside the governing notch."""
        return self.notch is not None and name in self.notch_scores

    @cached_property
    def scores(self) -> dict[str, Scores]:
        """The `end_scores`, except that the user's models are scored beside a notch that governs."""
        if self.notch is None:
            return self.end_scores
        at_notch = {name: scores[self.notch] for name, scores in self.notch_scores.items()}
        return self.end_scores | at_notch

    @cached_property
    def scores_3d(self) -> dict[str, Scores]:
        """The peaks of plane stress ("fe") and of each model, over those of the 3D mean across the width."""
        if not (self.fe and self.fe3d):
            return {}
        found: dict[str, Scores] = {}
        for stress in STRESSES:
            solid = getattr(self.fe3d.mean.ends[self.end], f"peak_{stress}")
            peaks = {"fe": getattr(self.fe.mid_adhesive.ends[self.end], f"peak_{stress}")}
            peaks |= {name: self.end_peak(name, stress) for name in self.peaks}
            for name, peak in peaks.items():
                found.setdefault(name, {})[stress] = peak_score(peak, solid, self.fe.stress_floor)
        return found

    @property
    def overlay_scores(self) -> tuple[Scores, ...]:
        return tuple(match.scores for match in self.matches)

    @cached_property
    def other_peaks(self) -> tuple[OtherPeak, ...]:
        """FE's peaks away from the bonded length near the plate ends and the notches."""
        if not self.fe:
            return ()
        return other_peaks(self.case, self.fe.mid_adhesive, self.fe.stress_floor)
