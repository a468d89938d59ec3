"""Solving one case of a sweep. Local workers and a Dask cluster both run this."""

from collections import deque
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import fem
from analytic.formulas.models import simplifications
from analytic.protocol import Model, Peaks
from bondline import Case, InputError, Profile, SolveError
from bondline.beam.advice import case_warnings
from bondline.errors import SetupError
from bondline.reading.overrides import overridden
from fem.elastic import width_effect

from . import columns, curves, earlier
from .families import family_of
from .superposed import Superposition
from .tasks import CRASHED, OK, Row, Task

_TOLERANCE_3D = 0.01


@dataclass(frozen=True, eq=False)
class Job:
    """What all the cases share. Without FE, `tolerance` is None."""

    case: dict[str, Any]
    models: tuple[Model, ...]
    tolerance: float | None
    three_d: bool = False
    sizes: tuple[str, ...] = ()
    """The varied keys, if any, that are sizes of loads and worth superposing."""
    _recent: deque[Superposition] = field(default_factory=lambda: deque(maxlen=2))

    @property
    def columns(self) -> list[str]:
        return columns.columns(self.models, bool(self.tolerance), self.three_d)

    @cached_property
    def _base(self) -> Case:
        return Case.from_dict(self.case)

    def _varied(self, values: dict[str, Any]) -> Case:
        """Only the tables that change are read again."""
        touched = {key.partition(".")[0] for key in values}
        others = {name: part for name, part in self._base if name not in touched}
        return Case.from_dict(
            others | overridden({name: self.case[name] for name in touched & self.case.keys()}, values)
        )

    def _of_models(self, case: Case, summed: Superposition | None, crash: str, notes: list[str]) -> Row:
        row: Row = {}
        known = summed.of_models(case) if summed else {}  # models that coincide are solved once
        for model in self.models:
            try:
                if crash and model.is_users:
                    raise SolveError(f"left out, since with your models {crash}")
                peaks = known[model.equations] = known.get(model.equations) or model.peaks(case)
            except SolveError as error:
                peaks = Peaks(None, None, (str(error),))
            row |= columns.of_model(model.name, peaks)
            if columns.has_notes(model):
                row[f"{model.name}.notes"] = " ".join(peaks.notes)
            elif peaks.peak_shear is None:
                notes += (f"{model.name}: {note}" for note in peaks.notes)
        return row

    def _of_fe(self, case: Case, summed: Superposition | None, notes: list[str], profiles: dict[str, Profile]) -> Row:
        if not self.tolerance:
            return {}
        if summed:
            solution, row = summed.of_fe(case)
        else:
            row = columns.fe_peaks(solution := fem.solve(case, self.tolerance))
        profiles["fe"] = solution.mid_adhesive
        notes += solution.warnings
        if not self.three_d and (advice := width_effect.advice(solution.mid_adhesive)):
            notes.append(advice)
        row |= columns.fe_others(solution)
        return row if solution.converged else row | {"status": "FE did not reach the tolerance"}

    def _of_3d(self, case: Case, notes: list[str], profiles: dict[str, Profile]) -> Row:
        """What 3D refuses costs only its own cells."""
        assert self.tolerance
        try:
            solid = fem.solve_3d(case, max(self.tolerance, _TOLERANCE_3D))
        except (InputError, SolveError) as error:
            return {"status": f"3D: {str(error).removeprefix('3D: ')}"}
        profiles["fe3d.mean"] = solid.mean
        notes += solid.warnings
        return columns.of_3d(solid) | ({} if solid.converged else {"status": "3D FE did not reach the tolerance"})

    def _superposition(self, case: Case) -> Superposition | None:
        if not self.sizes:
            return None
        if not (found := next((each for each in list(self._recent) if each.family.fits(case)), None)):
            self._recent.appendleft(found := Superposition(family_of(case, self.sizes), self.models, self.tolerance))
        return found

    def _curves(self, case: Case, crash: str, profiles: dict[str, Profile]) -> dict[str, curves.Curves]:
        if self.tolerance and not profiles:
            profiles = {"fe": fem.solve(case, self.tolerance).mid_adhesive}
        for model in curves.drawn_models(self.models, bool(self.tolerance)):
            with suppress(SolveError):  # its cells say why
                profiles = profiles | ({} if crash and model.is_users else {model.name: model.solve(case)})
        return {name: curves.sampled(case, profile) for name, profile in profiles.items()}

    def _solved(self, task: Task) -> Row:
        case = self._varied(task.values)
        notes = [*case_warnings(case), *(simplifications(case) if self.models else ())]
        profiles: dict[str, Profile] = {}
        summed = self._superposition(case)
        row = {"status": OK} | self._of_models(case, summed, task.crash, notes)
        if task.earlier and earlier.still_holds(task.earlier, row):
            row |= earlier.kept_cells(task.earlier, case) | {earlier.FATE: earlier.KEPT}
        else:
            row |= self._of_fe(case, summed, notes, profiles) | (
                {earlier.FATE: earlier.DIFFERENT} if task.earlier else {}
            )
            row |= self._of_3d(case, notes, profiles) if self.three_d else {}
        if task.curves:
            row["curves"] = self._curves(case, task.crash, profiles)
        return row | {"notes": [note if note.endswith((".", "?")) else f"{note}." for note in dict.fromkeys(notes)]}

    def run(self, task: Task) -> Row:
        """The results, or the reason for their absence. Only what would stop every case is raised."""
        try:
            return self._solved(task)
        except SetupError:
            raise
        except (InputError, SolveError) as error:
            return {"status": str(error)}
        except Exception as error:
            return {"status": f"{CRASHED}: {type(error).__name__}: {error}"}
