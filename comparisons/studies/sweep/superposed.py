"""A case's peaks from solutions of its family's unit loads, at a fraction of the cost of its own."""

from collections.abc import Hashable, Sequence
from contextlib import suppress

import numpy as np

from analytic.formulas import calibration
from analytic.formulas.models import CALIBRATED
from analytic.protocol import Model, Peaks
from analytic.users.functions import UserModel
from bondline import Case, SolveError
from bondline.curve import Curve
from bondline.profile import EndPeaks
from fem import Solution
from fem.elastic.superposition import Family, LoadBasis

from . import columns
from .sums import Sums
from .tasks import Row


class Superposition:
    """FE, the papers' family and its variants are linear in the loads. A user's function need not be."""

    def __init__(self, family: Family, models: Sequence[Model], tolerance: float | None) -> None:
        self.family, self._basis = family, LoadBasis(family, tolerance) if tolerance else None
        self._equations: list[Hashable] = []
        self._levels: dict[int, Sums] = {}
        curves: list[list[Curve]] = [[] for _ in family.units]
        linear = {model.equations: model for model in models if model.has_profile and not isinstance(model, UserModel)}
        for equations, model in linear.items():
            with suppress(SolveError):  # each case then says why
                for each, profile in zip(curves, [model.solve(unit) for unit in family.units], strict=True):
                    each += [profile.shear, profile.peel]
                self._equations.append(equations)
        self._formulas = Sums(family.loaded, curves) if self._equations else None
        self._calibrated = calibration.superposed(family.units) if any(m.name == CALIBRATED for m in models) else None

    def of_models(self, case: Case) -> dict[Hashable, Peaks]:
        """By the models' `equations`."""
        weights, ends = self.family.weights(case), case.plate_ends
        fitted: dict[Hashable, Peaks] = {CALIBRATED: self._calibrated(case, weights)} if self._calibrated else {}
        if not self._formulas:
            return fitted
        values = self._formulas.values(weights)
        found = self._formulas.peaks(values, np.abs(values))[0].reshape(1 + len(ends), -1, 2).swapaxes(0, 1).tolist()
        return fitted | {
            equations: Peaks(shear, peel, (), {end: Peaks(s, p) for end, (s, p) in zip(ends, at_ends, strict=True)})
            for equations, ((shear, peel), *at_ends) in zip(self._equations, found, strict=True)
        }

    def of_fe(self, case: Case) -> tuple[Solution, Row]:
        """The solution, and the cells of its peaks."""
        assert self._basis
        solution = self._basis.solve(case)
        if solution.dofs not in self._levels:
            self._levels[solution.dofs] = Sums(case, self._basis.stresses(solution))
        sums = self._levels[solution.dofs]
        shear, peel, axial = sums.values(self.family.weights(case))
        major = (axial + peel) / 2 + np.sqrt((axial - peel) ** 2 / 4 + shear**2)
        found = sums.peaks(np.array([shear, peel, peel, major]), np.array([np.abs(shear), np.abs(peel), peel, major]))
        (anywhere, *values), (at, *places) = (each.tolist() for each in found)
        ends, row = {}, Row()
        for end, (tau, sigma, tension, principal), x in zip(case.plate_ends, values, places, strict=True):
            ends[end] = EndPeaks(tau, x[0], sigma, x[1], max(tension, 0.0), x[2])
            row[f"fe.{end}.principal"] = principal
        profile = solution.mid_adhesive
        vars(profile)["ends"] = ends  # fills its cache: its own search would cost more than all the rest of the case
        for k, name in enumerate(columns.PEAKS):
            row |= {f"fe.{name}": anywhere[k], f"fe.{name}_at": at[k]}
        return solution, row | columns.ends_of("fe", profile)
