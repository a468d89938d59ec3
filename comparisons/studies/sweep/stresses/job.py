"""The elastic stresses of one case, by FE and by the formulas, as the cells of its row."""

from collections import deque
from collections.abc import Container, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

import fem
from analytic.formulas.models import CALIBRATED, simplifications
from analytic.formulas.overload import past_strength
from analytic.protocol import Model, Peaks
from analytic.users.choosing import built_in, chosen_models
from bondline import Case, InputError, Profile, SolveError
from bondline.beam.advice import case_warnings
from bondline.curve import Array
from comparisons.studies.sweep.job import OK, Job, Row, Task, Trials
from fem.elastic import width_effect
from fem.elastic.solver import checked_solver

from . import columns, earlier
from .superposition import Superposition, unit_loads

_TOLERANCE_3D = 0.01
_GRADED = np.linspace(0, 1, 101) ** 2.5
"""Where the stresses near a plate end are kept for the report, as shares of the end's zone."""
_BESIDE_AN_EDGE = np.linspace(-1.5, 1.5, 31) ** 3
"""And around the edge of a gap, in adhesive thicknesses."""


def fitting_models(cases: Iterable[Case]) -> list[str]:
    """The names of the built-in models for these cases."""
    return list(dict.fromkeys(name for case in cases for name in built_in(case)))


def _near_ends(case: Case, profile: Profile) -> dict[str, list[list[float]]]:
    """By plate end: the distances from it, the shear and the peel. A beam's right end is seen from behind."""
    curves = {}
    for end in case.plate_ends:
        low, high = case.end_zone(end)
        edges = np.array([edge if end == "left" else high - edge for gap in case.gaps for edge in gap])
        beside_edges = np.add.outer(edges[edges < high - low], case.adhesive.thickness * _BESIDE_AN_EDGE).ravel()
        along = [np.linspace(-case.fillet_length, 0, 25), (high - low) * _GRADED, beside_edges.clip(0, high - low)]
        distance = np.unique(np.concatenate(along))
        x, sign = (distance, 1) if end == "left" else (high - distance, 1 if case.loads.pull else -1)
        rows = (distance, sign * profile.shear(x), profile.peel(x))
        curves[str(end)] = [[float(f"{value:.5g}") for value in row] for row in rows]
    return curves


@dataclass(frozen=True, eq=False)
class StressJob(Job):
    headline = "peak_shear"

    models: Sequence[Model]
    tolerance: float | None
    """None without FE."""
    three_d: bool = False
    solver: str | None = None
    unit_loads: Array | None = None
    """The units of a `Family`, if runs of cases differ only in the sizes of their loads."""
    _recent: deque[Superposition] = field(default_factory=lambda: deque(maxlen=2))

    @classmethod
    def of(
        cls, case: Case, trials: Trials, models: Any, tolerance: float | None, three_d: bool, solver: str | None
    ) -> Self:
        """The default models are those that fit the cases: a beam's, a pull test's, or both."""
        if not tolerance and (three_d or solver):
            raise InputError(
                f"{'--3d is a check on' if three_d else '--solver is for'} FE; leave it out, or leave out --no-fe"
            )
        chosen = chosen_models(fitting_models(trials.spread or [case]) if models is None else models)
        solver = checked_solver(solver) if solver else None
        # Unit loads are solved by the tuned solver alone.
        units = unit_loads(trials.first, trials.spread) if solver in (None, "tuned") else None
        return cls(case.to_dict(), chosen, tolerance, three_d, solver, units)

    @property
    def settings(self) -> dict[str, Any]:
        """What 0.1.0 lacked is left out while it is not used, so that its folders go on."""
        later = {"3d": self.three_d, "solver": self.solver != "tuned" and self.solver}
        return {"tolerance": self.tolerance} | {name: value for name, value in later.items() if value}

    def columns(self, filled: Container[str]) -> list[str]:
        return columns.in_order(self.models, bool(self.tolerance), self.three_d, filled)

    def is_result(self, column: str) -> bool:
        return column.endswith(("shear", "peel", "deflection", "plate_force"))

    def doubts(self, row: Row) -> dict[str, str]:
        silent = (each.name for each in self.models if each.is_users and row.get(f"{each.name}.peak_shear", 0) is None)
        return {f"{name} gave no number": row[f"{name}.notes"] for name in silent}

    def objection(self, row: Row, values: dict[str, Any]) -> str | None:
        try:
            return earlier.objection(row, self.varied(values))
        except InputError:
            return ""

    def solve(self, task: Task) -> Row:
        case = self.varied(task.values)
        notes = [*case_warnings(case), *past_strength(case), *(simplifications(case) if self.models else ())]
        profiles: dict[str, Profile] = {}
        summed = self._superposition(case)
        row = {"status": OK} | self._by_formulas(task, case, summed, notes)
        if task.earlier and earlier.still_holds(task.earlier, row):
            row |= earlier.kept_cells(task.earlier, case) | {earlier.FATE: earlier.KEPT}
            notes += earlier.kept_notes(task.earlier, case)
        else:
            row |= self._by_fe(case, summed, notes, profiles) if self.tolerance else {}
            row |= self._in_3d(case, notes, profiles) if self.three_d else {}
            row |= {earlier.FATE: earlier.DIFFERENT} if task.earlier else {}
        if task.curves:
            row["curves"] = self._curves(task, case, profiles)
        return row | {"notes": notes}

    def _superposition(self, case: Case) -> Superposition | None:
        """The solved unit loads of which this case is a sum, if there are such."""
        for recent in list(self._recent):
            if recent.covers(case):
                return recent
        if self.unit_loads is None or not (family := Superposition.family_of(case, self.unit_loads)):
            return None
        self._recent.appendleft(new := Superposition(family, self.models, self.tolerance))
        return new

    def _by_formulas(self, task: Task, case: Case, summed: Superposition | None, notes: list[str]) -> Row:
        row: Row = {}
        known = summed.of_formulas(case) if summed else {}  # by equations: models that coincide are solved once
        for model in self.models:
            try:
                if reason := task.left_out(model):
                    raise SolveError(reason)
                peaks = known[model.equations] = known.get(model.equations) or model.peaks(case)
            except SolveError as error:
                peaks = Peaks(None, None, (str(error),))
            row |= columns.of_model(model.name, peaks)
            if model.is_users or model.name == CALIBRATED:
                row[f"{model.name}.notes"] = " ".join(peaks.notes)
            elif peaks.peak_shear is None:
                notes += (f"{model.name}: {note}" for note in peaks.notes)
        return row

    def _by_fe(self, case: Case, summed: Superposition | None, notes: list[str], profiles: dict[str, Profile]) -> Row:
        assert self.tolerance
        if summed:
            solution, profile, principal = summed.of_fe(case)
        else:
            solution = fem.solve(case, self.tolerance, solver=self.solver)
            profile, principal = solution.mid_adhesive, solution.principal
        profiles["fe"] = profile
        notes += solution.warnings
        if not self.three_d and (advice := width_effect.advice(profile)):
            notes.append(advice)
        row = columns.of_fe(profile, principal, solution.estimated_error)
        return row if solution.converged else row | {"status": "FE did not reach the tolerance"}

    def _in_3d(self, case: Case, notes: list[str], profiles: dict[str, Profile]) -> Row:
        """What 3D refuses costs only its own cells."""
        assert self.tolerance
        try:
            solid = fem.solve_3d(case, max(self.tolerance, _TOLERANCE_3D))
        except (InputError, SolveError) as error:
            return {"status": f"3D: {str(error).removeprefix('3D: ')}"}
        profiles["fe3d.mean"] = solid.mean
        notes += solid.warnings
        return columns.of_3d(solid) | ({} if solid.converged else {"status": "3D FE did not reach the tolerance"})

    def _curves(self, task: Task, case: Case, profiles: dict[str, Profile]) -> dict[str, Any]:
        """Of FE and the user's models, and of the built-in ones if only a few were chosen. There is one at least."""
        if self.tolerance and not profiles:  # FE's cells were kept from another version
            profiles = {"fe": fem.solve(case, self.tolerance).mid_adhesive}
        able = [model for model in self.models if model.has_profile]
        drawn = [model for model in able if model.is_users or len(able) <= 3]
        for model in drawn if drawn or self.tolerance else able[:1]:
            if not task.left_out(model):
                with suppress(SolveError):  # its cells say why
                    profiles = profiles | {model.name: model.solve(case)}
        return {name: _near_ends(case, profile) for name, profile in profiles.items()}
