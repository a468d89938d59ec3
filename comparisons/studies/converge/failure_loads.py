"""How the failure load moves when its analysis is refined."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from bondline import BondlineError, Case, InputError
from bondline.reading import units
from bondline.reading.lists import several
from comparisons.files.formats import stamped
from comparisons.progress import Progress
from comparisons.studies.failure.analyses import DEFAULT_TOLERANCE, Fineness, analysis_of, solve_failure
from comparisons.studies.failure.prediction import beside
from fem.beam.failure import Failure
from fem.beam.ladder import TOLERANCES

_MOST_VALUES, _USUAL_RUNS = 10, 2
_USUAL = {"cell": (2 / 3, 1 / 2), "step": (2, 1 / 2)}
"""For the cracking analysis, the multiples of each setting's default that are tried."""
Values = Iterable[float | str] | None


class Run(NamedTuple):
    """An analysis in which only this `setting` (tolerance, cell or step) is changed; or why it has no result."""

    setting: str
    value: float
    fe: Failure | None
    error: str | None = None


@dataclass(frozen=True, eq=False)
class Refinements:
    """`series` has the runs of each setting, from the coarsest to the finest. Each includes the `default` one."""

    case: Case = field(repr=False)
    default: Failure = field(repr=False)
    series: dict[str, tuple[Run, ...]]
    warnings: tuple[str, ...]

    def change(self, run: Run) -> float | None:
        """How far the run's load is from the default's, as a fraction of that."""
        return run.fe.factor / self.default.factor - 1 if run.fe and self.default.factor else None

    def to_dict(self) -> dict[str, Any]:
        """What `bondline converge --failure --json` prints."""

        def outcome(fe: Failure | None) -> dict[str, Any]:
            return {name: getattr(fe, name, None) for name in ("factor", "load", "mode", "estimated_error")}

        series = {
            setting: [{"value": r.value, **outcome(r.fe), "change": self.change(r), "error": r.error} for r in runs]
            for setting, runs in self.series.items()
        }
        body = {"analysis": self.default.analysis, **outcome(self.default), "series": series}
        return stamped({"case": self.case.to_dict(), **body, "warnings": self.warnings})


def _checked(setting: str, given: Values) -> list[float] | None:
    if given is None:
        return None
    kind, key = units.RATIO if setting == "tolerance" else units.LENGTH, f"--{setting}s"
    values = [units.named_quantity(value, kind, key) for value in several(given, key)]
    if len(values) > _MOST_VALUES or min(values, default=1) <= 0:
        raise InputError(f"must be at most {_MOST_VALUES} values above 0", key)
    return values


def _run(case: Case, setting: str, value: float) -> Run:
    try:
        fe = solve_failure(case, Fineness(**{setting: value}), bare=False)
    except BondlineError as error:
        return Run(setting, value, None, str(error))
    return Run(setting, getattr(fe, setting, value), fe)


def _others(default: Failure, setting: str, given: Sequence[float] | None) -> Iterator[Run]:
    """The runs beside the default one. Each usual tolerance is below the error before it, so it refines the mesh."""
    if given is not None or setting != "tolerance":
        usual = getattr(default, setting, DEFAULT_TOLERANCE)
        values = [usual * k for k in _USUAL[setting]] if given is None else given
        yield from (_run(default.case, setting, value) for value in values if abs(value / usual - 1) > 1e-6)
        return
    error = default.estimated_error
    for _ in range(_USUAL_RUNS):
        if error and error < DEFAULT_TOLERANCE:
            yield (run := _run(default.case, setting, max(float(f"{0.9 * error:.2g}"), TOLERANCES[0])))
            error = run.fe.estimated_error if run.fe else None
            if error and error > run.value:  # the finest mesh is reached
                return


def refine(case: Case, asked: dict[str, Values], progress: Progress) -> tuple[Failure, dict[str, tuple[Run, ...]]]:
    """The default analysis, and the runs of each setting. `asked` has the values that replace the usual ones."""
    analysis, given = analysis_of(case), {setting: _checked(setting, values) for setting, values in asked.items()}
    settings: Sequence[str] = ("cell", "step") if analysis == "cracking" else ("tolerance",)
    for setting in (setting for setting in given if given[setting] is not None and setting not in settings):
        raise InputError(f"does not go with the {analysis} analysis, which this case gets", f"--{setting}s")
    total = 1 + sum(_USUAL_RUNS if (values := given[setting]) is None else len(values) for setting in settings)
    progress(0, total)
    default, series = solve_failure(case, bare=False), {}
    progress(done := 1, total)
    for setting in settings:
        runs = [Run(setting, getattr(default, setting, DEFAULT_TOLERANCE), default)]
        for run in _others(default, setting, given[setting]):
            runs.append(run)
            progress(done := done + 1, total)
        series[setting] = tuple(sorted(runs, key=lambda run: -run.value))
    progress(total, total)
    return default, series


def doubts(default: Failure, series: dict[str, tuple[Run, ...]]) -> tuple[str, ...]:
    """The default analysis's warnings, then what is peculiar to another, except that its cells are not the default."""
    found = list(beside(default.case, default, ()).warnings)
    for run in (run for runs in series.values() for run in runs):
        own = [text for text in run.fe.warnings if text not in default.warnings] if run.fe else [f"{run.error}."]
        found += [f"With a {run.setting} of {run.value:.3g}: {text}" for text in own if "holds for cells" not in text]
    return tuple(found)
