"""What every kind of sweep does with one case: it takes a task and gives a row of results."""

from abc import ABC, abstractmethod
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np

from analytic.protocol import Model, StrengthModel
from bondline import Case, InputError, SolveError
from bondline.errors import SetupError
from bondline.reading.overrides import overridden
from comparisons.variants.plans import Plan

Row = dict[str, Any]
"""One case's results, by the names of the columns in results.csv."""
OK = "ok"
CRASHED = "crashed"
"""Opens the status of a case on which the machine or the program failed. The next run tries it again."""
AGAIN = "again"
"""The key that marks a row whose user's models were left out after a crash. The next run tries it again, too."""
FIRST_TRIALS, _SPREAD_TRIALS = 12, 23


class Trials(NamedTuple):
    """A few of a sweep's cases, which are looked at before any is solved. Invalid ones are left out."""

    first: list[Case]
    spread: list[Case]
    """From all over the plan."""

    @classmethod
    def of(cls, case: Case, plan: Plan) -> "Trials":
        """A key that this case cannot have would fail every row, so it is refused at once."""
        base, problems = case.to_dict(), list[InputError]()

        def valid(numbers: Iterable[int]) -> list[Case]:
            found = []
            for number in numbers:
                try:
                    found.append(Case.from_dict(overridden(base, plan.values(number))))
                except InputError as error:
                    if error.problem.startswith(("unknown key", "cannot be set", "is missing")):
                        problems.append(error)
            return found

        spread = valid(np.unique(np.linspace(0, plan.count - 1, _SPREAD_TRIALS).round().astype(int)).tolist())
        if problems and not spread:
            raise problems[0]
        return cls(valid(range(min(plan.count, FIRST_TRIALS))), spread)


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

    def left_out(self, model: Model | StrengthModel) -> str:
        """Why the model must not be run on this case; empty if it may."""
        return f"left out, since with your models {self.crash}" if self.crash and model.is_users else ""


@dataclass(frozen=True, eq=False)
class Job(ABC):
    """What all the cases of a sweep share. Each worker gets a copy."""

    headline: ClassVar[str]
    """The result for which every model of the sweep has a column."""

    case: dict[str, Any]
    """The base case, as plain data."""
    models: Sequence[Model | StrengthModel]

    @property
    @abstractmethod
    def settings(self) -> dict[str, Any]:
        """All that decides the results, apart from the cases and the models."""

    @abstractmethod
    def columns(self, filled: Container[str]) -> list[str]:
        """The results' columns in results.csv. Some are there only if they are among those that a case has `filled`."""

    @abstractmethod
    def is_result(self, column: str) -> bool:
        """Whether a column holds a stress, a deflection or a load, as opposed to a position, an error or a remark."""

    @abstractmethod
    def doubts(self, row: Row) -> dict[str, str]:
        """What the sweep should count and warn of in a row's models, such as "mine gave no number", with the reason."""

    @abstractmethod
    def solve(self, task: Task) -> Row:
        """The row, with its "status", and its "notes" as a list of sentences."""

    def objection(self, row: Row, values: dict[str, Any]) -> str | None:
        """None if `solve` may keep parts of a row by another version. Otherwise the reason, which may be empty."""
        return ""

    @cached_property
    def _base(self) -> Case:
        return Case.from_dict(self.case)

    def varied(self, values: dict[str, Any]) -> Case:
        """The base case with these values. For speed, only the tables that change are read again."""
        touched = {key.partition(".")[0] for key in values}
        unchanged = {name: part for name, part in self._base if name not in touched}
        changed = overridden({name: self.case[name] for name in touched & self.case.keys()}, values)
        return Case.from_dict(unchanged | changed)

    def run(self, task: Task) -> Row:
        """The results, or the reason for their absence. Only what would stop every case is raised."""
        try:
            row = self.solve(task)
        except SetupError:
            raise
        except (InputError, SolveError) as error:
            return {"status": str(error)}
        except Exception as error:
            return {"status": f"{CRASHED}: {type(error).__name__}: {error}"}
        row["notes"] = [note if note.endswith((".", "?")) else f"{note}." for note in dict.fromkeys(row["notes"])]
        return row | {AGAIN: True} if task.crash else row
