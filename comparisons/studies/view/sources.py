"""What the viewer is given: one set of fields, or the series of a failure analysis."""

import json
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import fem
from bondline import Case, InputError, Note
from bondline.beam.idle import failure_only
from bondline.notes import gathered
from bondline.reading import units
from comparisons.progress import Progress, silent
from comparisons.studies.failure.analyses import solve_failure
from comparisons.studies.failure.prediction import Prediction, beside
from comparisons.studies.failure.series import Frame, frames, read_collection
from comparisons.text import kN
from fem.beam.failure import Failure
from meshes.fields import FieldMesh

_ROUNDED_LOAD = 1.001
"""The failure load as it is printed may lie so far above the true one."""


class Source(NamedTuple):
    """`fields(k)` are those of frame k. A single set of fields has no `series`, and a VTU file has no `case`."""

    fields: Callable[[int], FieldMesh]
    series: Sequence[Frame] = ()
    case: Case | None = None
    warnings: tuple[Note, ...] = ()

    @property
    def words(self) -> list[str]:
        return [frame.words for frame in self.series] or [""]

    @property
    def leading(self) -> int:
        """The frame of the failure."""
        return next((k for k, frame in enumerate(self.series) if frame.is_failure), 0)

    def nearest(self, load: float | str | None) -> int:
        """The frame, up to the failure, whose load is nearest to this one."""
        if load is None:
            return self.leading
        if not self.series:
            raise InputError("chooses a load of a failure analysis, so it needs --failure", "--load")
        wanted = abs(units.named_quantity(load, units.FORCE, "--load"))
        most = abs(self.series[self.leading].load)
        if wanted > _ROUNDED_LOAD * most:
            raise InputError(f"is above the failure load of {kN(most)} kN", "--load", load)
        return min(range(self.leading + 1), key=lambda k: abs(abs(self.series[k].load) - wanted))


def _stored_beside(collection: Path) -> tuple[Case | None, tuple[Note, ...]]:
    """Return the case and the warnings in the folder of a fields.pvd. The fields can be shown without them."""
    try:
        stored = json.loads(collection.with_name("results.json").read_bytes())
        case, texts = Case.from_dict(stored["case"]), stored["warnings"]
        if "warning_codes" not in stored:  # Release 0.3 stored no codes.
            return case, gathered(texts)
        return case, tuple(map(Note, stored["warning_codes"], texts))
    except (OSError, ValueError, KeyError, TypeError, InputError):
        return None, ()


def _of_file(path: Path) -> Source:
    if path.suffix.lower() != ".pvd":
        fields = FieldMesh.read(path)
        return Source(lambda _: fields)
    series = read_collection(path)
    return Source(lambda k: FieldMesh.read(path.parent / series[k].file), series, *_stored_beside(path))


def _of_failure(fe: Failure, warnings: Sequence[str]) -> Source:
    series = frames(fe)
    return Source(lambda k: fe.fields(series[k].step), series, fe.case, gathered(warnings))


def _of_solution(solution: fem.Solution | fem.Solution3D) -> Source:
    warnings = gathered(solution.warnings, [failure_only(solution.case)])
    return Source(lambda _: solution.fields, (), solution.case, warnings)


def _solved(case: Case, three_d: bool, failure: bool, progress: Progress) -> Prediction | fem.Solution | fem.Solution3D:
    if failure:
        return beside(case, solve_failure(case, progress=progress, bare=False), ())
    if three_d:
        return fem.solve_3d(case, progress=progress)
    return fem.solve(case)


def loaded(given: object, three_d: bool, failure: bool, progress: Progress = silent) -> Source:
    """Solve a case, or read a file."""
    if three_d and failure:
        raise InputError("does not go with --failure, which is in plane stress", "--3d")
    if isinstance(given, Case):
        given = _solved(given, three_d, failure, progress)
    if isinstance(given, str | os.PathLike):
        source = _of_file(Path(given))
    elif isinstance(given, Failure):
        source = _of_failure(given, given.warnings)
    elif isinstance(given, Prediction):
        if given.fe is None:
            raise InputError("has no fields, because it was computed without FE", "source")
        source = _of_failure(given.fe, given.warnings)
    elif isinstance(given, fem.Solution | fem.Solution3D):
        source = _of_solution(given)
    else:
        raise InputError(f"must be a case, a solution or a VTU file's path, not a {type(given).__name__}", "source")
    if three_d and not source.fields(0).is_solid:
        raise InputError("needs a case to solve, and these are the results of plane stress", "--3d")
    if failure and not source.series:
        raise InputError("needs a case to solve, or the fields.pvd of `bondline failure`", "--failure")
    return source
