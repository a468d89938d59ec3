"""What a kind of sweep does: it takes a task and gives a row of results, and it says what those results mean."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self

from analytic.protocol import Model, StrengthModel
from bondline import Case, InputError, Note, SolveError
from bondline.errors import SetupError
from bondline.reading.overrides import overridden
from comparisons.variants.plans import Plan

from .results import FinishedSweep, Presentation
from .rows import AGAIN, CRASHED, IMPOSSIBLE, Row
from .scatter import Outcome

FIRST_TRIALS = 12
_SPREAD_TRIALS = 23
"""A prime number, so that the trials do not keep pace with a key of a grid."""
_NO_VALUE = InputError("").value
"""What an error holds in the place of a value, if it is about the key itself."""


@dataclass(frozen=True)
class Options:
    """The arguments of `sweep` that say how each case is solved. A job refuses those that are not for it."""

    models: Any = None
    with_fe: bool = True
    tolerance: float | None = None
    three_d: bool = False
    solver: str | None = None
    cell: float | str | None = None
    step: float | str | None = None
    by: str | None = None


def valid_cases(case: Case, plan: Plan, numbers: Iterable[int]) -> list[Case]:
    """Return the cases with these numbers, without the impossible ones.

    A key that this case cannot have would fail every row, whatever its value. That is refused at once.
    """
    base = case.to_dict()
    found, wrong_keys = [], []
    for number in numbers:
        try:
            found.append(Case.from_dict(overridden(base, plan.values(number))))
        except InputError as error:
            if error.value is _NO_VALUE:
                wrong_keys.append(error)
    if wrong_keys and not found:
        raise wrong_keys[0]
    return found


class Trials(NamedTuple):
    """A few of a sweep's cases, which are looked at before any is solved. Impossible ones are left out."""

    first: list[Case]
    spread: list[Case]
    """These come from all over the plan."""

    @classmethod
    def of(cls, case: Case, plan: Plan) -> "Trials":
        spread = valid_cases(case, plan, plan.spread(_SPREAD_TRIALS))
        try:
            first = valid_cases(case, plan, range(min(plan.count, FIRST_TRIALS)))
        except InputError:  # later cases are possible, so these cost only their rows
            first = []
        return cls(first, spread)


class Task(NamedTuple):
    """One case, as plain data."""

    number: int
    values: dict[str, Any]
    """The keys in which it differs from the sweep's base case."""
    curves: bool = False
    """Whether the report draws its stresses along the bond."""
    earlier: Row | None = None
    """What another version of Bondline found, if that may be kept."""
    crash: str = ""
    """How it ended a worker. It is then solved without the user's models, which may be the cause."""

    def left_out(self, model: Model | StrengthModel) -> tuple[Note, ...]:
        """Return why the model must not be run on this case, or nothing if it may."""
        if self.crash and model.is_users:
            return (Note("formula-failed", f"left out, since with your models {self.crash}"),)
        return ()


@dataclass(frozen=True, eq=False)
class Job(ABC):
    """What all the cases of a sweep share. Each worker gets a copy."""

    finds_failure: ClassVar[bool]
    main_result: ClassVar[str]
    """The result for which every model of the sweep has a column."""
    presentation: ClassVar[Presentation]

    case: dict[str, Any]
    """The base case, as plain data."""
    models: Sequence[Model | StrengthModel]
    bytes_per_worker: int
    """The memory that a worker needs for the largest case. It is 0 if that is too little to count."""

    # Before the cases are solved.

    @classmethod
    @abstractmethod
    def of(cls, case: Case, plan: Plan, trials: Trials, options: Options) -> Self:
        """Make the job. What would refuse every case is refused at once."""

    @property
    @abstractmethod
    def settings(self) -> dict[str, Any]:
        """All that decides the results, apart from the cases and the models."""

    @abstractmethod
    def objection(self, row: Row, values: dict[str, Any]) -> str | None:
        """Return why a row by another version is solved again, or None if `solve` may keep parts of it.

        The reason becomes the new row's fate. It is "" if it need not be told.
        """

    # In a worker.

    @abstractmethod
    def solve(self, task: Task, case: Case) -> Row:
        """Return the row. Its "status" comes first, and it has the `note_cells`."""

    @cached_property
    def _tables(self) -> dict[str, Any]:
        return {name: table for name, table in Case.from_dict(self.case) if name in self.case}

    def varied(self, values: dict[str, Any]) -> Case:
        """Return the base case with these values. For speed, only the tables that change are read again."""
        touched = {key.partition(".")[0] for key in values}
        unchanged = {name: table for name, table in self._tables.items() if name not in touched}
        changed = overridden({name: self.case[name] for name in touched & self.case.keys()}, values)
        return Case.from_dict(unchanged | changed)

    def run(self, task: Task) -> Row:
        """Return the results, or the reason for their absence. Only what would stop every case is raised."""
        case = None
        try:
            case = self.varied(task.values)
            row = self.solve(task, case)
        except SetupError:
            raise
        except (InputError, SolveError) as error:
            if case is None:
                return {"status": str(error), IMPOSSIBLE: True}
            return {"status": str(error)}
        except Exception as error:
            return {"status": f"{CRASHED}: {type(error).__name__}: {error}"}
        if task.crash:
            row[AGAIN] = True
        return row

    # After the cases are solved. Some columns exist only if they are among those that a case has `filled`.

    @abstractmethod
    def columns(self, filled: Container[str]) -> list[str]:
        """Return the columns of the results in results.csv."""

    @abstractmethod
    def outcomes(self, filled: Container[str]) -> list[Outcome]:
        """Return the results that a summary gives, with the most important first."""

    @abstractmethod
    def is_result(self, column: str) -> bool:
        """Tell whether a column holds a stress, a deflection or a load, and not a position, an error or a remark."""

    def is_input(self, key: str) -> bool:
        """Tell whether a user would expect this key to change the results."""
        return key != "title"

    @abstractmethod
    def doubts(self, row: Row) -> Iterable[tuple[Note, str]]:
        """Yield what the sweep counts and warns of in a row's models, such as "mine gave no number", and the reason."""

    @abstractmethod
    def account(self, fates: Counter[str], begun: str, is_news: bool) -> Iterable[Note]:
        """Yield what became of the rows of the version with which the sweep was `begun`."""

    @abstractmethod
    def model_scatter(self, rows: Sequence[Row]) -> Note:
        """Return the note that the model's own error comes on top of the scatter that the inputs cause."""

    @abstractmethod
    def notes_on_formulas(self, trials: Sequence[Case], rows: Sequence[Row]) -> list[str]:
        """Return examples of what the formulas say of these cases, each with its formula's label."""

    def judged(self, results: FinishedSweep, rows: Iterable[Row], headings: dict[str, str]) -> FinishedSweep:
        """Return the results with a verdict on the methods, if there is one. `headings` are those of the labels."""
        return results
