"""The failure load of one case, by FE and by each formula. A sweep needs no more than this."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from analytic.formulas.strength.catalogue import FORMULAS, REINFORCED, kind_of, names_for
from analytic.protocol import Capacity, StrengthModel
from analytic.users.strength import StrengthChoice, chosen_strength_models
from bondline import Case, InputError, SolveError
from bondline.beam.advice import case_warnings
from fem.beam.failure import Failure

Analysis = Literal["cohesive", "cracking"]
Models = Iterable[StrengthChoice] | StrengthChoice | None


def analysis_of(case: Case) -> Analysis:
    """A beam with `beam.concrete` and bars cracks. In all other cases only the bond is not elastic."""
    return "cracking" if kind_of(case) == REINFORCED else "cohesive"


@dataclass(frozen=True, eq=False)
class Prediction:
    """A load is the total of the scaled loads, in N. Without FE, its own values are None."""

    case: Case = field(repr=False)
    fe: Failure | None = field(repr=False)
    models: Mapping[str, Capacity]
    warnings: tuple[str, ...]

    @property
    def analysis(self) -> Analysis:
        return analysis_of(self.case)

    @property
    def factor(self) -> float | None:
        return self.fe and self.fe.factor

    @property
    def load(self) -> float | None:
        return self.fe and self.fe.load

    @property
    def mode(self) -> str | None:
        return self.fe and self.fe.mode

    @property
    def test_ratio(self) -> float | None:
        """`test.failure_load` over FE's load."""
        tested = self.case.test and self.case.test.failure_load
        return tested / abs(self.load) if tested and self.load else None


def models_for(case: Case, models: Models) -> tuple[StrengthModel, ...]:
    """None stands for the built-in formulas for this kind of case."""
    return chosen_strength_models(names_for(case) if models is None else models, FORMULAS)


def check_loaded(case: Case) -> None:
    """Refuse a case that has no load to raise."""
    if not (case.total_load or case.statics.udl or any(point.force for point in case.statics.points)):
        raise InputError("has no load to raise; give loads.udl, loads.points or loads.pull", "loads")


def predict(case: Case, models: Models = None, *, fe: bool = True) -> Prediction:
    """FE raises its errors. A formula does not: it has no load then, and its notes say why."""
    check_loaded(case)
    chosen = models_for(case, models)
    if fe:
        raise SolveError("the failure analyses are not there yet")
    return Prediction(case, None, {model.name: model.capacity(case) for model in chosen}, case_warnings(case))
