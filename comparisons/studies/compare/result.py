"""What `bondline compare` finds."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

import analytic
import fem
from analytic.formulas.cracked import FirstCrack
from analytic.formulas.models import CALIBRATED
from analytic.protocol import Model
from analytic.users.referee import Check
from bondline import Case, Profile
from bondline.beam.case import End
from bondline.curve import Array
from bondline.profile import STRESSES, Stress
from comparisons.scoring.levels import Zero
from comparisons.scoring.matches import Match
from comparisons.scoring.positions import graded_sample, in_gap
from comparisons.scoring.scores import Score, along, peak_score
from comparisons.tables.overlay import Overlay

from .other_peaks import OtherPeak, other_peaks

Scores = dict[str, Score]
_FEW_MODELS = 3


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


@dataclass(frozen=True, eq=False)
class Result:
    """The FE solution (None without FE), each model's profile, and how they differ."""

    case: Case = field(repr=False)
    x: Array = field(repr=False)
    """Where `to_dict` gives the stresses."""
    fe: fem.Solution | None
    models: dict[str, Profile] = field(repr=False)
    calibrated: analytic.Peaks | None
    overlays: tuple[Overlay, ...] = field(repr=False)
    warnings: tuple[str, ...]
    fe3d: fem.Solution3D | None = None
    end: End = "left"
    """The plate end whose peaks are scored."""
    chosen: tuple[Model, ...] = field(default=(), repr=False)
    """The models asked for, those that failed included."""
    matches: tuple[Match, ...] = field(default=(), repr=False)
    """One for each overlay."""
    overlay_zero: Zero = field(default="bonding", repr=False)
    cracked: Cracked | None = field(default=None, repr=False)
    checks: dict[str, tuple[Check, ...]] = field(default_factory=dict, repr=False)
    """The checks that a referee would make, on each of the user's models."""
    options: tuple[str, ...] = field(default=(), repr=False)
    """The words that repeat the run on the command line."""
    first_crack: FirstCrack | None = field(default=None, repr=False)
    """Of any concrete beam, with or without bars."""

    @property
    def peaks(self) -> dict[str, Profile | analytic.Peaks]:
        """Every model that gave an answer, `calibrated` included."""
        return {**self.models, **({CALIBRATED: self.calibrated} if self.calibrated else {})}

    @property
    def own(self) -> list[str]:
        """The user's models that gave an answer."""
        return [model.name for model in self.chosen if model.is_users and model.name in self.models]

    @property
    def failed(self) -> list[str]:
        return [model.name for model in self.chosen if model.name not in self.peaks]

    @property
    def cracks_above(self) -> float:
        """The factor on the case's loads above which the cracked section applies; infinite if it never does."""
        return self.first_crack.factor if self.cracked and self.first_crack else np.inf

    @property
    def with_few_models(self) -> "Result":
        """Itself if it has few models; else with the user's and one other, for quantities in which they all agree."""
        others = [name for name in self.models if name not in self.own]
        if len(others) <= _FEW_MODELS:
            return self
        return replace(self, models={name: self.models[name] for name in (*self.own, others[0])})

    def end_peak(self, name: str, stress: Stress) -> float | None:
        """A model's peak at the scored end."""
        peak = getattr(self.peaks[name].ends.get(self.end), f"peak_{stress}", None)
        return peak if peak is not None and np.isfinite(peak) else None

    @cached_property
    def scores(self) -> dict[str, Scores]:
        """Each model's score in shear and in peel, the closest to FE's two peaks first. Empty without FE."""
        if not (fe := self.fe):
            return {}
        case, floor, found = self.case, fe.stress_floor, dict[str, Scores]()
        x = graded_sample(case, 300)
        x = x[(x >= max(0, case.counted[0])) & (x <= min(case.plate_length, case.counted[1]))]
        for stress in STRESSES:
            peak = getattr(fe.mid_adhesive.ends[self.end], f"peak_{stress}")
            reference = getattr(fe.mid_adhesive, stress)(x)
            for name in self.peaks:
                score = peak_score(self.end_peak(name, stress), peak, floor)
                if name in self.models:
                    # A formula knows no gap, so only the bonded length counts.
                    values = np.where(in_gap(case, x), reference, getattr(self.models[name], stress)(x))
                    score = along(score, case, x, values, reference, peak, floor)
                found.setdefault(name, {})[stress] = score
        return dict(sorted(found.items(), key=lambda item: round(sum(s.distance for s in item[1].values()), 9)))

    @cached_property
    def scores_3d(self) -> dict[str, Scores]:
        """The peaks of plane stress ("fe") and of each model, over those of the 3D mean across the width."""
        if not (self.fe and self.fe3d):
            return {}
        found: dict[str, Scores] = {}
        for stress in STRESSES:
            flat, solid = (getattr(p.ends[self.end], f"peak_{stress}") for p in (self.fe.mid_adhesive, self.fe3d.mean))
            for name, peak in ({"fe": flat} | {name: self.end_peak(name, stress) for name in self.peaks}).items():
                found.setdefault(name, {})[stress] = peak_score(peak, solid, self.fe.stress_floor)
        return found

    @property
    def overlay_scores(self) -> tuple[Scores, ...]:
        return tuple(match.scores for match in self.matches)

    @cached_property
    def other_peaks(self) -> tuple[OtherPeak, ...]:
        """FE's peaks away from the bonded length near the plate ends."""
        return other_peaks(self.case, self.fe.mid_adhesive, self.fe.stress_floor) if self.fe else ()
