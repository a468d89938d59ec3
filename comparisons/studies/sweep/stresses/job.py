"""The elastic stresses of one case, by FE and by the formulas, as the cells of its row."""

from collections import Counter, deque
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Self

import fem
from analytic.formulas.models import CALIBRATED
from analytic.formulas.scope import simplifications
from analytic.protocol import Model, Peaks
from analytic.users.choosing import built_in, chosen_models
from bondline import Case, InputError, Note, Profile, SolveError, limits
from bondline.curve import Array
from bondline.notes import as_note, gathered
from comparisons.labels import formula_label
from comparisons.studies.compare.notes import elastic_notes
from comparisons.studies.sweep.job import Job, Options, Task, Trials
from comparisons.studies.sweep.results import FinishedSweep, Presentation
from comparisons.studies.sweep.rows import FATE, OK, PARTIAL, Row, note_cells
from comparisons.studies.sweep.scatter import Outcome
from comparisons.text import counted
from comparisons.variants.plans import Plan
from fem.beam.ladder import checked_tolerance
from fem.beam.notes import model_notes
from fem.elastic.coverage import PLANE_STRESS
from fem.elastic.solver import DEFAULT_TOLERANCE, checked_solver

from . import columns, curves, earlier, notches
from .curves import Curves
from .peaks import ROOT_METRE
from .superposition import Superposition, unit_loads
from .wording import headline, short_tables

if TYPE_CHECKING:
    from comparisons.reporting.page import Page

_TOLERANCE_3D = 0.01
_BYTES_3D = limits.MATRIX_BYTES + 10**9
"""The largest matrix, and all that goes with it."""
_OF_FE = ("fe", "fe3d.mean")
_MOST_FORMULAS_DRAWN = 3
"""The report draws the stresses of the built-in formulas only if no more were chosen."""


@dataclass
class _Findings:
    """What is found for one case, step by step."""

    cells: Row = field(default_factory=lambda: {"status": OK})
    profiles: dict[str, Profile] = field(default_factory=dict)
    """FE's, by their prefix in the columns."""
    curves: dict[str, Curves] = field(default_factory=dict)
    """FE's, if they were kept from another version."""
    of_solvers: list[Note] = field(default_factory=list)
    of_formulas: list[Note] = field(default_factory=list)


def _fitting_models(cases: Iterable[Case]) -> list[str]:
    """Return the names of the built-in models for these cases: a beam's, a pull test's, or both."""
    return list(dict.fromkeys(name for case in cases for name in built_in(case)))


def _refuse_misplaced(options: Options) -> None:
    for flag, value in {"--cell": options.cell, "--step": options.step}.items():
        if value is not None:
            raise InputError(f"{flag} is for the cracking analysis; leave it out, or add --failure")
    if options.by is not None:
        problem = "splits the verdict on tests, so it needs --failure and a column test.failure_load"
        raise InputError(problem, "by", options.by)
    if options.three_d and not options.with_fe:
        raise InputError("--3d is a check on FE; leave it out, or leave out --no-fe")
    if options.solver and not options.with_fe:
        raise InputError("--solver is for FE; leave it out, or leave out --no-fe")


def _page(sweep: FinishedSweep) -> "Page":
    """The report needs matplotlib, which no worker should have to load."""
    from .report import page

    return page(sweep)


@dataclass(frozen=True, eq=False)
class StressJob(Job):
    finds_failure = False
    main_result = "peak_shear"
    presentation = Presentation(headline, short_tables, _page)

    models: Sequence[Model]
    tolerance: float | None
    """It is None without FE."""
    three_d: bool = False
    solver: str | None = None
    unit_loads: Array | None = None
    """The units of a `Family`, if runs of cases differ only in the sizes of their loads."""
    _recent: deque[Superposition] = field(default_factory=lambda: deque(maxlen=2))

    @classmethod
    def of(cls, case: Case, plan: Plan, trials: Trials, options: Options) -> Self:
        _refuse_misplaced(options)
        if trials.spread and all(PLANE_STRESS.refused(trial) for trial in trials.spread):
            PLANE_STRESS.check(trials.spread[0])
        tolerance = None
        if options.with_fe:
            tolerance = checked_tolerance(DEFAULT_TOLERANCE if options.tolerance is None else options.tolerance)
        models = _fitting_models(trials.spread or [case]) if options.models is None else options.models
        solver = checked_solver(options.solver) if options.solver else None
        is_tuned = solver in (None, "tuned")  # no other solver takes unit loads
        return cls(
            case=case.to_dict(),
            models=chosen_models(models),
            bytes_per_worker=_BYTES_3D if options.three_d else 0,
            tolerance=tolerance,
            three_d=options.three_d,
            solver=solver,
            unit_loads=unit_loads(trials.first, trials.spread) if is_tuned else None,
        )

    @property
    def settings(self) -> dict[str, Any]:
        """What 0.1.0 lacked is left out while it is not used, so that its folders go on."""
        settings: dict[str, Any] = {"tolerance": self.tolerance}
        if self.three_d:
            settings["3d"] = True
        if self.solver not in (None, "tuned"):
            settings["solver"] = self.solver
        return settings

    def objection(self, row: Row, values: dict[str, Any]) -> str | None:
        try:
            return earlier.objection(row, self.varied(values))
        except InputError:
            return ""

    def solve(self, task: Task, case: Case) -> Row:
        found, summed = _Findings(), self._superposition(case)
        self._by_formulas(found, task, case, summed)
        if task.earlier and earlier.still_holds(task.earlier, found.cells):
            self._keep(found, task, case, summed)
        else:
            if self.tolerance:
                self._by_fe(found, case, summed)
            if self.three_d:
                self._in_3d(found, case)
            if task.earlier:
                found.cells[FATE] = earlier.DIFFERENT
        if task.curves:
            found.cells["curves"] = self._curves(found, task, case)
        notes = elastic_notes(
            case,
            found.profiles.get("fe"),
            found.of_solvers,
            with_formulas=bool(self.models),
            three_d=self.three_d and PARTIAL not in found.cells,
        )
        return found.cells | note_cells([*notes, *found.of_formulas])

    def _superposition(self, case: Case) -> Superposition | None:
        """Return the solved unit loads of which this case is a sum, if there are such."""
        for recent in list(self._recent):
            if recent.covers(case):
                return recent
        PLANE_STRESS.check(case)  # a case of a solved family needs no check
        if self.unit_loads is None:
            return None
        family = Superposition.family_of(case, self.unit_loads)
        if not family:
            return None
        new = Superposition(family, self.models, self.tolerance)
        self._recent.appendleft(new)
        return new

    def _by_formulas(self, found: _Findings, task: Task, case: Case, summed: Superposition | None) -> None:
        known = summed.of_formulas(case) if summed else {}  # by equations: models that coincide are solved once
        for model in self.models:
            if task.left_out(model):
                peaks = Peaks(None, None, task.left_out(model))
            else:
                if model.equations not in known:
                    known[model.equations] = _peaks(model, case)
                peaks = known[model.equations]
            found.cells |= columns.of_model(model.name, peaks)
            found.of_formulas += _notes_on(model, peaks)
            if model.is_users or model.name == CALIBRATED or peaks.peak_shear is None:
                found.cells[f"{model.name}.notes"] = " ".join(peaks.notes)
            if model.is_users and case.beam.notches and peaks.peak_shear is not None:
                with suppress(SolveError):  # its cells stay empty
                    found.cells |= notches.of_users_model(model.name, model.solve(case))

    def _by_fe(self, found: _Findings, case: Case, summed: Superposition | None) -> None:
        assert self.tolerance
        if summed:
            solution, profile, principal = summed.of_fe(case)
        else:
            solution = fem.solve(case, self.tolerance, solver=self.solver)
            profile, principal = solution.mid_adhesive, solution.principal
        found.profiles["fe"] = profile
        found.of_solvers += solution.warnings
        found.cells |= columns.of_fe(profile, principal, solution.estimated_error) | notches.of_fe(solution)
        if not solution.converged:
            found.cells["status"] = "FE did not reach the tolerance"

    def _in_3d(self, found: _Findings, case: Case) -> None:
        """What 3D refuses costs only its own cells."""
        assert self.tolerance
        try:
            solid = fem.solve_3d(case, max(self.tolerance, _TOLERANCE_3D))
        except (InputError, SolveError) as error:
            if found.cells["status"] == OK:
                found.cells |= {"status": f"3D: {str(error).removeprefix('3D: ')}", PARTIAL: True}
            return
        found.profiles["fe3d.mean"] = solid.mean
        found.of_solvers += solid.warnings
        found.cells |= columns.of_3d(solid)
        if not solid.converged:
            found.cells["status"] = "3D FE did not reach the tolerance"

    def _keep(self, found: _Findings, task: Task, case: Case, summed: Superposition | None) -> None:
        """Keep the numbers of another version, and find this version's notes on them.

        Plane stress is solved again only if a note or a figure needs more than is stored. The solid never is.
        """
        assert task.earlier
        kept = earlier.kept_cells(task.earlier, case)
        found.curves = {name: each for name, each in task.earlier.get("curves", {}).items() if name in _OF_FE}
        if self.tolerance:
            peaks_alone = earlier.stored_profile(kept, case)
            if peaks_alone and ("fe" in found.curves or not task.curves):
                found.profiles["fe"] = peaks_alone
                found.of_solvers += model_notes(case)
            else:
                again = _Findings()
                self._by_fe(again, case, summed)
                found.profiles, found.of_solvers = again.profiles, again.of_solvers
        if self.three_d:
            found.of_solvers += earlier.notes_of_the_solid(case)
        found.cells |= kept | {FATE: earlier.KEPT}

    def _curves(self, found: _Findings, task: Task, case: Case) -> dict[str, Curves]:
        """Return those of FE and the user's models, and of the built-in ones if only a few were chosen."""
        able = [model for model in self.models if model.has_profile]
        drawn = [model for model in able if model.is_users or len(able) <= _MOST_FORMULAS_DRAWN]
        if not drawn and not self.tolerance:
            drawn = able[:1]
        profiles = {name: profile for name, profile in found.profiles.items() if name not in found.curves}
        for model in drawn:
            if not task.left_out(model):
                with suppress(SolveError):  # its cells say why
                    profiles[model.name] = model.solve(case)
        notch = curves.worst_notch(profiles["fe"]) if "fe" in profiles else None
        return found.curves | {name: curves.kept(case, profile, notch) for name, profile in profiles.items()}

    def columns(self, filled: Container[str]) -> list[str]:
        return columns.in_order(self.models, bool(self.tolerance), self.three_d, filled)

    def outcomes(self, filled: Container[str]) -> list[Outcome]:
        def peaks_by(source: str, label: str, is_main: bool) -> list[Outcome]:
            both = [
                Outcome(f"{source}.peak_shear", "peak shear", label, "MPa", is_main=is_main),
                Outcome(f"{source}.peak_peel", "peak peel", label, "MPa", is_magnitude=False, is_main=is_main),
            ]
            return [outcome for outcome in both if outcome.column in filled]

        found = peaks_by("fe", "FE", is_main=True) + peaks_by("fe3d.mean", "3D FE", is_main=True)
        if notches.INTENSITY in filled:
            intensity = Outcome(notches.INTENSITY, "stress intensity K", "FE", "MPa·√m", ROOT_METRE, is_magnitude=False)
            found.append(intensity)
        for model in sorted(self.models, key=lambda model: not model.is_users):
            found += peaks_by(model.name, formula_label(model.name), is_main=model.is_users or not found)
        return found

    def is_result(self, column: str) -> bool:
        return column.endswith(("shear", "peel", "deflection", "plate_force", "stress_intensity", "unplated"))

    def doubts(self, row: Row) -> Iterator[tuple[Note, str]]:
        for model in self.models:
            if model.has_profile and row.get(f"{model.name}.peak_shear", 0) is None:
                yield Note("formula-failed", f"{formula_label(model.name)} gave no number"), row[f"{model.name}.notes"]

    def account(self, fates: Counter[str], begun: str, is_news: bool) -> Iterator[Note]:
        return earlier.account(fates, begun, is_news, with_fe=bool(self.tolerance))

    def model_scatter(self, rows: Sequence[Row]) -> Note:
        text = (
            "These statistics hold only the scatter of the inputs. The model's own scatter comes on top: it is elastic"
            " and has a perfect bond, and a real joint differs from it."
        )
        return Note("model-scatter", text)

    def notes_on_formulas(self, trials: Sequence[Case], rows: Sequence[Row]) -> list[str]:
        """A row has only the peaks of a built-in formula, so its notes come from the first and the last trial."""
        examples: dict[tuple[str, str], str] = {}
        for case in (*trials[:1], *trials[-1:]):
            of_every_formula = simplifications(case)
            for model in self.models:
                if model.is_users or not model.has_profile:
                    continue
                with suppress(InputError, SolveError):  # its row says why
                    for note in gathered(model.solve(case).notes):
                        if note not in of_every_formula:
                            examples.setdefault((model.name, note.code), f"{formula_label(model.name)}: {note}")
        notes = [text for _, text in sorted(examples.items())]
        outside = [row for row in rows if row.get(f"{CALIBRATED}.peak_shear", 0) is None]
        if outside:
            reason = outside[0][f"{CALIBRATED}.notes"]
            notes.append(f"{formula_label(CALIBRATED)} has no number in {counted(len(outside), 'case')}: {reason}")
        return notes


def _peaks(model: Model, case: Case) -> Peaks:
    """A model that fails costs only its own cells."""
    try:
        return model.peaks(case)
    except SolveError as error:
        return Peaks(None, None, (Note("formula-failed", str(error)),))


def _notes_on(model: Model, peaks: Peaks) -> list[Note]:
    """Return what `compare` says of a formula. That the calibrated model is outside its range is in its own column."""
    if not model.has_profile:
        return []
    if peaks.peak_shear is None:
        return [Note("formula-failed", f"{formula_label(model.name)} is left out: {' '.join(peaks.notes)}")]
    if model.is_users:
        return [as_note(note).reworded(f"{model.name}: {note}") for note in peaks.notes]
    return []
