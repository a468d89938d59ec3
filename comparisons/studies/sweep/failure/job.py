"""The failure load of one case, by FE and by the formulas, as the cells of its row. Nothing here is superposed."""

from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Self

from analytic.formulas.strength.catalogue import FORMULAS, names_for
from analytic.protocol import Capacity, StrengthModel
from analytic.users.strength import chosen_strength_models
from bondline import Case, InputError, Note, SolveError
from bondline.errors import pick
from bondline.notes import codes, gathered
from bondline.reading import units
from comparisons.studies.failure.analyses import Fineness, analysis_of, check_loaded, solve_failure
from comparisons.studies.failure.moments import largest_moment, uniform_load
from comparisons.studies.failure.prediction import beside
from comparisons.studies.sweep.job import Job, Options, Task, Trials, valid_cases
from comparisons.studies.sweep.results import FinishedSweep, Presentation
from comparisons.studies.sweep.rows import CODES, OK, PARTIAL, Row, note_cells
from comparisons.studies.sweep.scatter import Outcome
from comparisons.variants.plans import Plan
from fem.beam.failure import Failure
from fem.beam.ladder import checked_tolerance
from fem.cracking.solver import memory_needed

from .verdict import ASSUMPTIONS, FE, MEASURED, Verdict, label_of
from .wording import examples, headline, short_tables

if TYPE_CHECKING:
    from comparisons.reporting.page import Page

_SOLVED_AGAIN = "solved again"

# Programs may read columns by position, so those of 0.3 stand first.
_FIRST_OF_FE = ("factor", "load", "mode", "test_ratio", "first_damage", "estimated_error", "analysis")
_FIRST_OF_A_MODEL = ("mode", "test_ratio", "notes")
_FIRST_FORMULAS = {
    *("principal-stress", "energy-balance", "shear-cohesive", "chen-teng-2001", "fib-14"),
    *("section-unplated", "section-full-bond", "aci-440", "cnr-dt-200", "smith-teng-2002"),
}
_OF_FE_IF_FILLED = ("moment", "udl", "unplated_load", "anchor_force", "stress_intensity")

_IN_THE_PLACE_OF_FE = ("aci-440", "shear-cohesive", "mc2010-shear")
"""Without FE a summary leads with one of these, and not with a mere bound such as the section without its plate."""
_MOST_NOTES_ON_A_FORMULA = 3
_MOST_SIZED = 1009
"""So many cases are looked at for their size, which takes a moment beside their solution. It is a prime number."""
_BYTES_OF_PYTHON = 2 * 10**8
"""What a worker takes before it solves anything."""


def _length(given: float | str | None, name: str) -> float | None:
    if given is None:
        return None
    length = units.named_quantity(given, units.LENGTH, name)
    if length <= 0:
        raise InputError("must be greater than 0", name, length)
    return length


def _fineness(options: Options, cases: Sequence[Case]) -> Fineness:
    """Return the options in mm, so that "1 cm" and 10 are one sweep. Refuse one that is for none of the cases."""
    if not options.with_fe:
        if options.cell is not None or options.step is not None:
            raise InputError("--cell and --step are for FE; leave them out, or leave out --no-fe")
        return Fineness()
    tolerance = None if options.tolerance is None else checked_tolerance(options.tolerance)
    fineness = Fineness(tolerance, _length(options.cell, "cell"), _length(options.step, "step"))
    for name, value in vars(fineness).items():
        is_used = any(vars(fineness.for_case(case))[name] is not None for case in cases)
        if cases and value is not None and not is_used:
            fineness.refuse(analysis_of(cases[0]), name)
    return fineness


def _bytes_per_worker(cases: Sequence[Case], fineness: Fineness) -> int:
    """Only the cracking analysis needs enough memory to count."""
    cracking = [case for case in cases if analysis_of(case) == "cracking"]
    if not cracking:
        return 0
    largest = 0
    for case in cracking:
        with suppress(InputError):  # it is refused in its own row
            largest = max(largest, memory_needed(case, fineness.cell))
    return _BYTES_OF_PYTHON + largest


def _checked_by(options: Options, plan: Plan) -> str | None:
    if options.by is None:
        return None
    if MEASURED not in plan.keys:
        raise InputError(f"splits the verdict on tests, so it needs a column {MEASURED}", "by", options.by)
    columns = [*plan.labels, *plan.keys]
    if options.with_fe:
        columns.append(f"{FE}.mode")
    if options.by in columns:
        return options.by
    return pick(options.by, columns, "column")


def _test_ratio(measured: float | None, load: float | None) -> float | None:
    if measured and load:
        return measured / abs(load)
    return None


def _under(method: str, always: Row, if_known: Row) -> Row:
    cells = always | {name: value for name, value in if_known.items() if value is not None}
    return {f"{method}.{name}": value for name, value in cells.items()}


def _of_fe(fe: Failure, measured: float | None) -> Row:
    always = {
        "factor": fe.factor,
        "load": fe.load,
        "mode": fe.mode,
        "test_ratio": _test_ratio(measured, fe.load),
        "first_damage": fe.first_damage,
        "estimated_error": fe.estimated_error,
        "analysis": fe.analysis,
    }
    unplated_load = None if fe.unplated_factor is None else fe.unplated_factor * fe.case.total_load
    if_known = {
        "moment": largest_moment(fe.case, fe.load),
        "udl": uniform_load(fe.case, fe.load),
        "unplated_load": unplated_load,
        "anchor_force": fe.anchor_force,
        "stress_intensity": max(fe.stress_intensities, default=None),
    }
    return _under(FE, always, if_known) | {ASSUMPTIONS: fe.assumptions}


def _of_model(name: str, capacity: Capacity, case: Case, measured: float | None) -> Row:
    always = {
        "load": capacity.load,
        "mode": capacity.mode,
        "test_ratio": _test_ratio(measured, capacity.load),
        "notes": " ".join(capacity.notes),
        "outside": capacity.outside,
        "above_shear": "above-shear-limit" in codes(capacity.notes),
    }
    return _under(name, always, {"moment": largest_moment(case, capacity.load)})


def _page(sweep: FinishedSweep) -> "Page":
    """The report needs matplotlib, which no worker should have to load."""
    from .report import page

    return page(sweep)


@dataclass(frozen=True, eq=False)
class FailureJob(Job):
    finds_failure = True
    main_result = "load"
    presentation = Presentation(headline, short_tables, _page)

    models: Sequence[StrengthModel]
    with_fe: bool
    fineness: Fineness
    are_specimens: bool
    """Whether the cases are the rows of a table. Those never get the measured load of the base case."""
    by: str | None
    """The column that splits the verdict."""

    @classmethod
    def of(cls, case: Case, plan: Plan, trials: Trials, options: Options) -> Self:
        for flag, value in {"--3d": options.three_d, "--solver": options.solver}.items():
            if value:
                raise InputError(f"{flag} is for elastic stresses; leave it out, or leave out --failure")
        by = _checked_by(options, plan)
        cases = valid_cases(case, plan, plan.spread(_MOST_SIZED)) if options.with_fe else []
        fineness = _fineness(options, cases)
        return cls(
            case=case.to_dict(),
            models=chosen_strength_models(options.models, FORMULAS),
            bytes_per_worker=_bytes_per_worker(cases, fineness),
            with_fe=options.with_fe,
            fineness=fineness,
            are_specimens=plan.kind == "rows",
            by=by,
        )

    @property
    def settings(self) -> dict[str, Any]:
        return {"failure": True, "use of FE": self.with_fe, **vars(self.fineness)}

    def objection(self, row: Row, values: dict[str, Any]) -> str | None:
        """Each release has corrected failure loads, and a row does not tell whether its own is among them."""
        return _SOLVED_AGAIN

    def _models_for(self, case: Case) -> Sequence[StrengthModel]:
        """If all the built-in formulas were chosen, a case gets those for its kind. A named one always answers."""
        if not FORMULAS.keys() <= {model.name for model in self.models}:
            return self.models
        fitting = names_for(case)
        return [model for model in self.models if model.name not in FORMULAS or model.name in fitting]

    def _measured(self, task: Task, case: Case) -> float | None:
        if not case.test or (self.are_specimens and MEASURED not in task.values):
            return None
        return case.test.failure_load

    def solve(self, task: Task, case: Case) -> Row:
        check_loaded(case)
        row: Row = {"status": OK}
        fe = None
        if self.with_fe:
            try:
                # The bare beam is solved too, or the note that a plate does harm would be lost.
                fe = solve_failure(case, self.fineness.for_case(case))
            except (InputError, SolveError) as error:  # what FE refuses or cannot follow costs only its own cells
                row = {"status": str(error), PARTIAL: True}
        models, measured = self._models_for(case), self._measured(task, case)
        prediction = beside(case, fe, [model for model in models if not task.left_out(model)])
        if prediction.fe:
            row |= _of_fe(prediction.fe, measured)
        for model in models:
            capacity = prediction.models.get(model.name) or Capacity(None, notes=task.left_out(model))
            row |= _of_model(model.name, capacity, case, measured)
        return row | note_cells(prediction.warnings)

    def _names(self, filled: Container[str]) -> list[str]:
        return [model.name for model in self.models if model.is_users or f"{model.name}.load" in filled]

    def columns(self, filled: Container[str]) -> list[str]:
        names = self._names(filled)
        later = [name for name in names if name in FORMULAS and name not in _FIRST_FORMULAS]
        first = [name for name in names if name not in later]
        if_filled = [*(f"{FE}.{cell}" for cell in _OF_FE_IF_FILLED), *(f"{name}.moment" for name in names)]
        return [
            "status",
            *(f"{FE}.{cell}" for cell in _FIRST_OF_FE),
            *(f"{name}.load" for name in first),
            "notes",
            *(f"{name}.{cell}" for name in first for cell in _FIRST_OF_A_MODEL),
            CODES,
            *(f"{name}.{cell}" for name in later for cell in ("load", *_FIRST_OF_A_MODEL)),
            *(column for column in if_filled if column in filled),
        ]

    def outcomes(self, filled: Container[str]) -> list[Outcome]:
        def load_by(method: str, is_main: bool) -> Outcome:
            label = label_of(method)
            return Outcome(f"{method}.load", "failure load", label, "kN", 1e3, is_main=is_main, is_resistance=True)

        found = [load_by(FE, is_main=True)] if self.with_fe else []
        if f"{FE}.moment" in filled:
            found.append(Outcome(f"{FE}.moment", "moment at failure", "FE", "kN·m", 1e6, is_resistance=True))
        if f"{FE}.anchor_force" in filled:
            found.append(Outcome(f"{FE}.anchor_force", "anchor's force", "FE", "kN", 1e3))
        users = [model.name for model in self.models if model.is_users]
        built_in = [name for name in self._names(filled) if name not in users]
        built_in.sort(key=lambda name: name not in _IN_THE_PLACE_OF_FE)
        found += [load_by(name, is_main=True) for name in users]
        are_alone = not found
        return found + [load_by(name, is_main=are_alone) for name in built_in]

    def is_result(self, column: str) -> bool:
        return column.endswith(".load")

    def is_input(self, key: str) -> bool:
        return super().is_input(key) and not key.startswith("test")

    def _labels_with(self, row: Row, flag: str) -> str:
        """Return the formulas that have a load and this flag in a row, as text."""
        names = [model.name for model in self.models if row.get(f"{model.name}.load") is not None]
        return "; ".join(label_of(name) for name in names if row[f"{name}.{flag}"])

    def doubts(self, row: Row) -> Iterator[tuple[Note, str]]:
        above_shear, outside = self._labels_with(row, "above_shear"), self._labels_with(row, "outside")
        if above_shear:
            doubt = Note("above-shear-limit", "A formula for bending gives more than the beam carries in shear")
            yield doubt, f"{above_shear}."
        if outside:
            doubt = Note("formula-outside-range", "A formula is outside its range")
            yield doubt, f"{outside}. The report and each formula's notes in results.csv say why."
        for model in self.models:
            name, label = model.name, label_of(model.name)
            if f"{name}.load" not in row:
                continue
            if row[f"{name}.load"] is None:
                yield Note("formula-failed", f"{label} gave no number"), row[f"{name}.notes"]
            elif model.is_users and self._looks_like_kilonewtons(row, name):
                reason = f"{row[f'{name}.load']:.4g} N. It must return N, not kN."
                yield Note("formula-unit", f"{label} gives under 1% of the other loads"), reason

    @staticmethod
    def _looks_like_kilonewtons(row: Row, name: str) -> bool:
        largest = max(abs(row.get(f"{other}.load") or 0) for other in (FE, *FORMULAS))
        return bool(0 < row[f"{name}.load"] < 0.01 * largest or (row[f"{name}.test_ratio"] or 0) > 100)

    def account(self, fates: Counter[str], begun: str, is_news: bool) -> Iterator[Note]:
        if is_news and fates[_SOLVED_AGAIN]:
            yield Note(
                "earlier-cases-solved-again",
                f"This sweep was begun with Bondline {begun}. Failure loads have been corrected since, so its cases"
                f" were solved again: {fates[_SOLVED_AGAIN]:,} of them.",
            )

    def model_scatter(self, rows: Sequence[Row]) -> Note:
        text = (
            "These statistics hold only the scatter of the inputs. The model's own scatter against tests comes on top,"
            " so the 5% fractile is no characteristic value."
        )
        trust = next((row[ASSUMPTIONS][0] for row in rows if row.get(ASSUMPTIONS)), "")
        return Note("model-scatter", f"{text} {trust}".strip())

    def notes_on_formulas(self, trials: Sequence[Case], rows: Sequence[Row]) -> list[str]:
        notes = []
        for model in self.models:
            found = examples(row[f"{model.name}.notes"] for row in rows if row.get(f"{model.name}.notes"))
            notes += [f"{label_of(model.name)}: {note}" for note in found[:_MOST_NOTES_ON_A_FORMULA]]
        return notes

    def judged(self, results: FinishedSweep, rows: Iterable[Row], headings: dict[str, str]) -> FinishedSweep:
        if MEASURED not in results.keys:
            return results
        methods = [FE, *results.models] if self.with_fe else list(results.models)
        by = self.by and headings.get(self.by, self.by)
        verdict = Verdict.of(rows, methods, by, results.labels)
        return replace(results, verdict=verdict, warnings=gathered(verdict.warnings, results.warnings))
