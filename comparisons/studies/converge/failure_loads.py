"""How the failure load moves when its analysis is refined."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from analytic.formulas.strength.shear import shear_limit
from bondline import BondlineError, Case, InputError
from bondline.notes import Note, codes, gathered
from bondline.reading import units
from bondline.reading.lists import several
from comparisons.files.formats import stamped
from comparisons.progress import Progress
from comparisons.studies.failure.analyses import DEFAULT_TOLERANCE, Fineness, analysis_of, solve_failure
from comparisons.studies.failure.prediction import beside
from comparisons.studies.failure.shear import governs
from comparisons.text import short
from fem.beam.failure import Failure
from fem.beam.ladder import TOLERANCES

Values = Iterable[float | str] | None
_MOST_VALUES = 10
_USUAL_RUNS = 2
_USUAL_MULTIPLES = {"cell": (2 / 3, 1 / 2), "step": (2, 1 / 2)}
"""For the cracking analysis, the multiples of each setting's default that are tried."""
_SETTINGS_OF = {"cracking": ("cell", "step"), "cohesive": ("tolerance",)}
_OTHER_CELL = "other-cell"
"""The code of the note that a run's cells are not the default ones. Here that is the purpose of the run."""


class Setting(NamedTuple):
    """How a reader names a setting of a failure analysis."""

    words: str
    heading: str
    unit: str = ""

    def at(self, value: float) -> str:
        """Return one of its values with its unit."""
        return f"{short(value, 3)} {self.unit}".rstrip()


SETTINGS = {
    "tolerance": Setting("tolerance", "Tolerance"),
    "cell": Setting("cell size", "Cell mm", "mm"),
    "step": Setting("step", "Step mm", "mm"),
}


class Run(NamedTuple):
    """An analysis in which only this `setting` (tolerance, cell or step) is changed; or why it has no result."""

    setting: str
    value: float
    fe: Failure | None
    error: str | None = None
    is_by_shear_check: bool = False
    """Whether its load is that of the shear check, and not FE's own."""


def _outcome(fe: Failure | None) -> dict[str, Any]:
    if fe is None:
        return dict.fromkeys(("factor", "load", "mode", "estimated_error", "anchor_force"))
    return {
        "factor": fe.factor,
        "load": fe.load,
        "mode": fe.mode,
        "estimated_error": fe.estimated_error,
        "anchor_force": fe.anchor_force,
    }


@dataclass(frozen=True, eq=False)
class Refinements:
    """`series` has the runs of each setting, from the coarsest to the finest. Each includes the `default` one."""

    case: Case = field(repr=False)
    default: Failure = field(repr=False)
    series: dict[str, tuple[Run, ...]]
    warnings: tuple[Note, ...]

    @property
    def runs(self) -> list[Run]:
        """The runs of all the settings."""
        return [run for runs in self.series.values() for run in runs]

    def change(self, run: Run) -> float | None:
        """Return how far the run's load is from the default's, as a fraction of that."""
        if not (run.fe and self.default.factor):
            return None
        return run.fe.factor / self.default.factor - 1

    def to_dict(self) -> dict[str, Any]:
        """Return what `bondline converge --failure --json` prints."""
        series = {
            setting: [
                {"value": run.value, **_outcome(run.fe), "change": self.change(run), "error": run.error} for run in runs
            ]
            for setting, runs in self.series.items()
        }
        body = {"analysis": self.default.analysis, **_outcome(self.default), "series": series}
        return stamped({"case": self.case.to_dict(), **body, "warnings": self.warnings})


def _checked(setting: str, given: Values) -> list[float] | None:
    if given is None:
        return None
    kind, key = units.RATIO if setting == "tolerance" else units.LENGTH, f"--{setting}s"
    values = [units.named_quantity(value, kind, key) for value in several(given, key)]
    if len(values) > _MOST_VALUES or min(values, default=1) <= 0:
        raise InputError(f"must be at most {_MOST_VALUES} values above 0", key)
    return values


def _value_in(fe: Failure, setting: str, asked: float) -> float:
    """Return the value that an analysis really used. It fits its cells to the beam."""
    used = {"cell": fe.cell, "step": fe.step}.get(setting)
    return asked if used is None else used


def _finished(fe: Failure, setting: str, asked: float) -> Run:
    return Run(setting, _value_in(fe, setting, asked), fe, is_by_shear_check=governs(shear_limit(fe.case), fe))


def _run(case: Case, setting: str, value: float) -> Run:
    try:
        fe = solve_failure(case, Fineness(**{setting: value}), bare=False)
    except BondlineError as error:
        return Run(setting, value, None, str(error))
    return _finished(fe, setting, value)


def _tighter_tolerances(case: Case, default: Failure) -> Iterator[Run]:
    """Yield the usual runs of the cohesive analysis. Each tolerance is below the error before it, so it refines."""
    error = default.estimated_error
    for _ in range(_USUAL_RUNS):
        if not error or error >= DEFAULT_TOLERANCE:
            return
        run = _run(case, "tolerance", max(float(f"{0.9 * error:.2g}"), TOLERANCES[0]))
        yield run
        error = run.fe.estimated_error if run.fe else None
        if error and error > run.value:  # the finest mesh is reached
            return


def _other_runs(case: Case, default: Failure, setting: str, given: Sequence[float] | None) -> Iterator[Run]:
    """Yield the runs of one setting beside the default one."""
    usual = _value_in(default, setting, DEFAULT_TOLERANCE)
    if given is None and setting == "tolerance":
        yield from _tighter_tolerances(case, default)
        return
    if given is None:
        given = [usual * multiple for multiple in _USUAL_MULTIPLES[setting]]
    for value in given:
        if abs(value / usual - 1) > 1e-6:
            yield _run(case, setting, value)


def refine(case: Case, asked: dict[str, Values], progress: Progress) -> tuple[Failure, dict[str, tuple[Run, ...]]]:
    """Return the default analysis, and the runs of each setting. `asked` has values that replace the usual ones."""
    analysis = analysis_of(case)
    given = {setting: _checked(setting, values) for setting, values in asked.items()}
    total = 1
    for setting, values in given.items():
        if setting in _SETTINGS_OF[analysis]:
            total += _USUAL_RUNS if values is None else len(values)
        elif values is not None:
            raise InputError(f"does not go with the {analysis} analysis, which this case gets", f"--{setting}s")

    progress(0, total)
    default = solve_failure(case, bare=False)
    done, series = 1, {}
    progress(done, total)
    for setting in _SETTINGS_OF[analysis]:
        runs = [_finished(default, setting, DEFAULT_TOLERANCE)]
        for run in _other_runs(case, default, setting, given[setting]):
            runs.append(run)
            done += 1
            progress(done, total)
        series[setting] = tuple(sorted(runs, key=lambda run: -run.value))
    progress(total, total)
    return default, series


def doubts(default: Failure, series: dict[str, tuple[Run, ...]]) -> tuple[Note, ...]:
    """Return the notes of the default analysis, and then each other kind of note that another run has."""
    notes = list(beside(default.case, default, ()).warnings)
    said = {_OTHER_CELL, *codes(notes)}
    for setting, runs in series.items():
        for run in runs:
            prefix = f"With a {SETTINGS[setting].words} of {SETTINGS[setting].at(run.value)}:"
            if run.fe is None:
                notes.append(Note("run-failed", f"{prefix} {run.error}."))
                continue
            own = beside(run.fe.case, run.fe, ()).warnings
            notes += [note.reworded(f"{prefix} {note}") for note in own if note.code not in said]
    return gathered(notes)
