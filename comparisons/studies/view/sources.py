"""What the viewer is given: one set of fields, or the series of a failure analysis."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import fem
from bondline import Case, InputError
from bondline.reading import units
from comparisons.studies.failure.analyses import solve_failure
from comparisons.studies.failure.prediction import Prediction
from comparisons.studies.failure.series import Frame, frames, read_collection
from comparisons.text import number
from fem.beam.failure import Failure
from meshes.fields import FieldMesh


class Source(NamedTuple):
    """`fields(k)` are those of frame k. A single set of fields has no `series`."""

    fields: Callable[[int], FieldMesh]
    series: Sequence[Frame] = ()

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
        if wanted > 1.001 * (most := abs(self.series[self.leading].load)):
            raise InputError(f"is above the failure load of {number(most / 1e3)} kN", "--load", load)
        return min(range(self.leading + 1), key=lambda k: abs(abs(self.series[k].load) - wanted))


def _of_file(path: Path) -> Source:
    if path.suffix.lower() != ".pvd":
        fields = FieldMesh.read(path)
        return Source(lambda _: fields)
    series = read_collection(path)
    return Source(lambda k: FieldMesh.read(path.parent / series[k].file), series)


def _of_failure(fe: Failure) -> Source:
    series = frames(fe)
    return Source(lambda k: fe.fields(series[k].step), series)


def loaded(given: object, three_d: bool, failure: bool) -> Source:
    """Solve a case, or read a file."""
    if three_d and failure:
        raise InputError("does not go with --failure, which is in plane stress", "--3d")
    if isinstance(given, Case):
        given = solve_failure(given, bare=False) if failure else fem.solve_3d(given) if three_d else fem.solve(given)
    if isinstance(given, str | os.PathLike):
        source = _of_file(Path(given))
    elif isinstance(fe := given.fe if isinstance(given, Prediction) else given, Failure):
        source = _of_failure(fe)
    elif isinstance(given, fem.Solution | fem.Solution3D):
        fields = given.fields
        source = Source(lambda _: fields)
    else:
        raise InputError(f"must be a case, a solution or a VTU file's path, not a {type(given).__name__}", "source")
    if three_d and not source.fields(0).is_solid:
        raise InputError("needs a case to solve, and these are the results of plane stress", "--3d")
    if failure and not source.series:
        raise InputError("needs a case to solve, or the fields.pvd of `bondline failure`", "--failure")
    return source
