"""What `bondline accuracy-map` finds."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from analytic.formulas.models import CALIBRATED
from analytic.protocol import Model
from bondline import Case, Note
from bondline.curve import Array
from bondline.profile import STRESSES, Stress

GROUP_NAMES = {
    "A": "Ea·b2 / E1·b1",
    "B": "Ea / E2",
    "C": "t2 / ta",
    "D": "h / ta",
    "E": "Ea / G2",
    "F": "a / h",
    "U": "1 + εa / ε",
}
GROUP_WORDS = {
    "A": "Adhesive's stiffness over the beam's",
    "B": "Adhesive's modulus over the plate's",
    "C": "Plate's thickness over the adhesive's",
    "D": "Depth over the adhesive's thickness",
    "E": "Adhesive's E over the plate's G",
    "F": "End distance over the beam's depth",
    "U": "Adhesive's own thermal strain",
}
Ratios = dict[Stress, Array]
_FEWEST_FOR_A_FIT = 16
_SAME_ERROR = 5e-4
"""Errors that agree to the precision of the shipped ratios share a place."""


def percentiles(values: Array) -> Array:
    """The 5th, 50th and 95th, of those that are numbers."""
    known = values[np.isfinite(values)]
    return np.percentile(known, [5, 50, 95]) if len(known) else np.full(3, np.nan)


@dataclass(frozen=True, eq=False)
class Cell:
    """One family under one kind of load. A ratio is negative if the signs differ, and NaN for no number."""

    family: str
    load: str
    cases: list[Case] = field(repr=False)
    ratios: dict[str, Ratios] = field(repr=False)
    """Over plane stress, by model and stress."""
    groups: dict[str, Array] = field(repr=False)
    """The logarithms of the dimensionless groups."""
    solid: Ratios = field(repr=False)
    """3D over plane stress, for the beams that were solved in 3D."""

    def in_3d(self, model: str) -> Ratios:
        """The model's peaks over those of the 3D solution."""
        return {stress: self.ratios[model][stress] / self.solid[stress] for stress in STRESSES}

    def drivers(self, model: str, stress: Stress) -> dict[str, float]:
        """By what factor the ratio changes as each group goes from its 5th to its 95th percentile, in a power law."""
        known = self.ratios[model][stress] > 0
        if known.sum() < _FEWEST_FOR_A_FIT:
            return {}
        X = np.column_stack([*self.groups.values(), np.ones(len(known))])[known]
        powers = np.linalg.lstsq(X, np.log(self.ratios[model][stress][known]))[0]
        factors = np.exp(powers * np.ptp(np.percentile(X, [5, 95], axis=0), axis=0))
        return dict(zip(self.groups, factors[:-1].tolist(), strict=True))

    def calibration(self) -> dict[str, float]:
        """How `calibrated` fares on the beams that it gives a number for, by the worse of its two peaks."""
        errors = np.abs(np.array(list(self.ratios[CALIBRATED].values())) - 1).max(axis=0)
        known = errors[np.isfinite(errors)]
        if not len(known):
            return {"in_range": 0.0, "within_5_percent": np.nan, "error_95": np.nan, "worst": np.nan}
        return {
            "in_range": len(known) / len(errors),
            "within_5_percent": float(np.mean(known <= 0.05)),
            "error_95": float(np.percentile(known, 95)),
            "worst": float(known.max()),
        }


class Standing(NamedTuple):
    """A model's place by its median error. `calibrated` has none, since it was fitted to FE."""

    model: str
    place: int | None
    error: float
    within_10_percent: float
    unsafe: float
    """The share of cases more than 5% below FE."""


class Miss(NamedTuple):
    """A case on which a model is far from FE."""

    family: str
    load: str
    case: Case
    ratios: tuple[float, float]


@dataclass(frozen=True, eq=False)
class FinishedMap:
    """The data of an `AccuracyMap`."""

    beams: int
    seed: int
    cells: tuple[Cell, ...] = field(repr=False)
    models: tuple[Model, ...] = field(repr=False)
    """The user's, then the built-in ones."""
    shipped: bool
    """Whether FE's peaks came with Bondline."""
    warnings: tuple[Note, ...]

    @property
    def users(self) -> list[str]:
        return [model.name for model in self.models if model.is_users]

    @property
    def distinct(self) -> list[str]:
        """The models, with the first alone of built-in ones that coincide."""
        return [model.name for model in self.models if model.name == self.coinciding(model.name)[0]]

    def coinciding(self, name: str) -> list[str]:
        """Return the built-in models that have this one's equations. A user's model stands alone."""
        if name in self.users:
            return [name]
        equations = {model.name: model.equations for model in self.models if not model.is_users}
        return [other for other in equations if equations[other] == equations[name]]

    @property
    def solved_in_3d(self) -> int:
        return sum(int(np.isfinite(cell.solid["shear"]).sum()) for cell in self.cells)

    def pooled(self, model: str, three_d: bool = False) -> Ratios:
        parts = [cell.in_3d(model) if three_d else cell.ratios[model] for cell in self.cells]
        return {stress: np.concatenate([part[stress] for part in parts]) for stress in STRESSES}

    def ranking(self, stress: Stress, user: str | None = None, three_d: bool = False) -> list[Standing]:
        """The built-in models, best first. With a user's model among them, on the cases that it answers."""
        names = [name for name in self.distinct if name == user or name not in self.users]
        answered = np.isfinite(self.pooled(user or names[0], three_d)[stress])
        found = []
        for name in names:
            ratios = self.pooled(name, three_d)[stress][answered]
            ratios = ratios[np.isfinite(ratios)]
            if len(ratios):
                errors = np.abs(ratios - 1)
                scores = np.median(errors), np.mean(errors <= 0.1), np.mean(ratios < 0.95)
                found.append(Standing(name, None, *map(float, scores)))
        rivals = [standing.error for standing in found if standing.model != CALIBRATED]
        ranked = []
        for standing in sorted(found, key=lambda standing: standing.error):
            better = sum(error < standing.error - _SAME_ERROR for error in rivals)
            ranked.append(standing if standing.model == CALIBRATED else standing._replace(place=1 + better))
        return ranked

    def worst(self, model: str, count: int = 5) -> list[Miss]:
        """The beams with the largest error in either peak, each under its worst load."""
        ratios = np.array(list(self.pooled(model).values())).T
        errors = np.nan_to_num(np.abs(ratios - 1), nan=-1).max(axis=1)
        places = [(cell, case) for cell in self.cells for case in cell.cases]
        found: dict[object, Miss] = {}
        for k in np.argsort(-errors, kind="stable"):
            if len(found) == count or errors[k] < 0:
                break
            cell, case = places[k]
            found.setdefault(case.beam, Miss(cell.family, cell.load, case, (float(ratios[k, 0]), float(ratios[k, 1]))))
        return list(found.values())
