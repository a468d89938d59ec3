"""The failure load of one case, by FE and by each formula. A sweep needs no more than this."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from analytic.formulas.strength.catalogue import FORMULAS, names_for
from analytic.formulas.strength.shear import ShearLimit, shear_limit
from analytic.protocol import Capacity, StrengthModel
from analytic.users.strength import StrengthChoice, chosen_strength_models
from bondline import Case, Note
from bondline.beam.advice import case_warnings
from bondline.notes import gathered
from fem.beam.failure import Failure

from . import doubts
from .analyses import Analysis, analysis_of, check_loaded, solve_failure
from .moments import largest_moment
from .shear import shear_notes

Models = Iterable[StrengthChoice] | StrengthChoice | None


@dataclass(frozen=True, eq=False)
class Prediction:
    """A load is the total of the scaled loads, in N. Without FE, its own values are None."""

    case: Case = field(repr=False)
    fe: Failure | None = field(repr=False)
    models: Mapping[str, Capacity]
    warnings: tuple[Note, ...]
    shear: ShearLimit | None = field(default=None, repr=False, kw_only=True)
    """The shear check of a reinforced concrete beam."""

    @property
    def analysis(self) -> Analysis:
        return analysis_of(self.case)

    @property
    def factor(self) -> float | None:
        """The factor on the scaled loads at failure."""
        return self.fe.factor if self.fe else None

    @property
    def load(self) -> float | None:
        """The total of the scaled loads at failure (N)."""
        return self.fe.load if self.fe else None

    @property
    def moment(self) -> float | None:
        """The largest bending moment at failure (N·mm), with the load at bonding. A pull test has none."""
        return largest_moment(self.case, self.load)

    @property
    def mode(self) -> str | None:
        """The event that governs."""
        return self.fe.mode if self.fe else None

    @property
    def tested_load(self) -> float | None:
        """The case's `test.failure_load` (N)."""
        return self.case.test.failure_load if self.case.test else None

    @property
    def test_ratio(self) -> float | None:
        """`test.failure_load` over FE's load."""
        if not self.tested_load or not self.load:
            return None
        return self.tested_load / abs(self.load)

    def ratio(self, name: str) -> float | None:
        """Return the load of one of the `models` over FE's."""
        load = self.models[name].load
        if load is None or not self.load:
            return None
        return abs(load / self.load)


def models_for(case: Case, models: Models) -> tuple[StrengthModel, ...]:
    """Return the chosen formulas. None stands for the built-in formulas for this kind of case."""
    return chosen_strength_models(names_for(case) if models is None else models, FORMULAS)


def beside(case: Case, fe: Failure | None, chosen: Sequence[StrengthModel]) -> Prediction:
    """Put the formulas beside an FE solution, and gather every note on the case and on its loads."""
    if case.is_control:
        case = case.without_plate()
    found = {model.name: model.capacity(case) for model in chosen}
    shear = shear_limit(case)
    if fe:
        highest: float | None = fe.load
    else:
        highest = max((each.load for each in found.values() if each.load is not None), key=abs, default=None)
    warnings = gathered(
        case_warnings(case),
        shear_notes(case, shear, fe),
        fe.warnings if fe else (),
        doubts.of_the_bond(case),
        doubts.of_the_concrete(case, highest),
        doubts.above_the_energy_limit(fe),
        doubts.above_the_section(case, fe, found),
        doubts.of_users_formulas(chosen, found, fe),
    )
    return Prediction(case, fe, found, warnings, shear=shear)


def predict(case: Case, models: Models = None, *, fe: bool = True) -> Prediction:
    """Solve one case. FE raises its errors. A formula does not: it has no load then, and its notes say why."""
    check_loaded(case)
    chosen = models_for(case, models)
    solution = solve_failure(case, bare=False) if fe else None
    return beside(case, solution, chosen)
