"""The failure load of one case, by FE and by the formulas, as the cells of its row. Nothing here is superposed."""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from typing import Any, Self

from analytic.formulas.strength.catalogue import FORMULAS, names_for
from analytic.protocol import Capacity, StrengthModel
from analytic.users.strength import chosen_strength_models
from bondline import Case, InputError, SolveError
from comparisons.studies.failure.analyses import Fineness, analysis_of, check_loaded, solve_failure
from comparisons.studies.failure.prediction import beside
from comparisons.studies.sweep.job import OK, Job, Row, Task, Trials
from fem.beam.failure import Failure
from fem.beam.ladder import checked_tolerance

from .verdict import FE, MEASURED

ASSUMPTIONS = "assumptions"
"""The key under which a row keeps what FE's load rests on."""
_OF_FE = ("factor", "load", "mode", "test_ratio", "first_damage", "estimated_error", "analysis")
_OF_A_MODEL = ("mode", "test_ratio", "notes")


def _test_ratio(measured: float | None, load: float | None) -> float | None:
    return measured / abs(load) if measured and load else None


def _of_fe(fe: Failure, measured: float | None) -> Row:
    cells = {name: _test_ratio(measured, fe.load) if name == "test_ratio" else getattr(fe, name) for name in _OF_FE}
    return {f"{FE}.{name}": value for name, value in cells.items()} | {ASSUMPTIONS: fe.assumptions}


def _of_model(name: str, capacity: Capacity, measured: float | None) -> Row:
    return {
        f"{name}.load": capacity.load,
        f"{name}.mode": capacity.mode,
        f"{name}.test_ratio": _test_ratio(measured, capacity.load),
        f"{name}.notes": " ".join(capacity.notes),
        f"{name}.outside": capacity.outside,
    }


@dataclass(frozen=True, eq=False)
class FailureJob(Job):
    headline = "load"

    models: Sequence[StrengthModel]
    with_fe: bool
    tolerance: float | None
    are_specimens: bool
    """Whether the cases are the rows of a table. Those never get the measured load of the base case."""

    @classmethod
    def of(cls, case: Case, trials: Trials, models: Any, with_fe: bool, tolerance: float | None, rows: bool) -> Self:
        """What would refuse every case is refused at once."""
        tolerance = checked_tolerance(tolerance) if with_fe and tolerance is not None else None
        if {analysis_of(each) for each in trials.spread} == {"cracking"}:
            Fineness(tolerance).refuse("cracking", "tolerance")
        return cls(case.to_dict(), chosen_strength_models(models, FORMULAS), bool(with_fe), tolerance, rows)

    @property
    def settings(self) -> dict[str, Any]:
        return {"failure": True, "use of FE": self.with_fe, "tolerance": self.tolerance}

    def columns(self, filled: Container[str]) -> list[str]:
        names = [model.name for model in self.models if model.is_users or f"{model.name}.load" in filled]
        return [
            "status",
            *(f"{FE}.{name}" for name in _OF_FE),
            *(f"{name}.load" for name in names),
            "notes",
            *(f"{name}.{cell}" for name in names for cell in _OF_A_MODEL),
        ]

    def is_result(self, column: str) -> bool:
        return column.endswith(".load")

    def doubts(self, row: Row) -> dict[str, str]:
        found = {}
        for name in (model.name for model in self.models if f"{model.name}.load" in row):
            if row[f"{name}.load"] is None:
                found[f"{name} gave no number"] = row[f"{name}.notes"]
            elif row[f"{name}.outside"]:
                found[f"{name} is outside its range"] = row[f"{name}.notes"]
        largest = max((abs(row.get(f"{name}.load") or 0) for name in (FE, *FORMULAS)), default=0)
        for name in (model.name for model in self.models if model.is_users):
            load = row.get(f"{name}.load")
            if load and (load < 0.01 * largest or (row[f"{name}.test_ratio"] or 0) > 100):
                found[f"{name} gives under 1% of the other loads"] = f"{load:.4g} N. It must return N, not kN."
        return found

    def _models_for(self, case: Case) -> Sequence[StrengthModel]:
        """If all the built-in formulas were chosen, a case gets those for its kind. A named one always answers."""
        if not FORMULAS.keys() <= {model.name for model in self.models}:
            return self.models
        return [model for model in self.models if model.name not in FORMULAS or model.name in names_for(case)]

    def solve(self, task: Task) -> Row:
        case = self.varied(task.values)
        is_measured = MEASURED in task.values or not self.are_specimens
        measured = case.test.failure_load if case.test and is_measured else None
        check_loaded(case)
        models, row, fe = self._models_for(case), Row(status=OK), None
        if self.with_fe:
            try:
                fe = solve_failure(
                    case, Fineness(self.tolerance if analysis_of(case) == "cohesive" else None), bare=False
                )
                row |= _of_fe(fe, measured)
            except (InputError, SolveError) as error:  # what FE refuses or cannot follow costs only its own cells
                row["status"] = str(error)
        prediction = beside(case, fe, [model for model in models if not task.left_out(model)])
        for model in models:
            capacity = prediction.models.get(model.name) or Capacity(None, notes=(task.left_out(model),))
            row |= _of_model(model.name, capacity, measured)
        return row | {"notes": prediction.warnings}
