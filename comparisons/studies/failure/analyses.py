"""Which of the two failure analyses a case gets, and how finely it is solved."""

from dataclasses import dataclass
from typing import Literal

from analytic.formulas.strength.catalogue import REINFORCED, kind_of
from bondline import Case, InputError
from bondline.reading import units
from comparisons.progress import Progress, silent
from fem.beam.failure import Failure

from .shear import check_precracking, limited_by_shear

Analysis = Literal["cohesive", "cracking"]
DEFAULT_TOLERANCE = 0.01


def analysis_of(case: Case) -> Analysis:
    """A beam with `beam.concrete` and bars cracks. In all other cases only the bond is not elastic."""
    return "cracking" if kind_of(case) == REINFORCED else "cohesive"


def check_loaded(case: Case) -> None:
    """Refuse a case that has no load to raise, or that pushes its plate."""
    if abs(case.total_load) <= 1e-9 * sum(abs(point.force) for point in case.statics.points):
        problem = "add up to zero, so there is no load to raise; give loads.udl, loads.points or loads.pull"
        raise InputError(problem, "loads")
    if case.loads.pull and case.loads.factor < 0:
        problem = "must be positive in a pull test; a plate that is pushed may buckle, which is not analysed"
        raise InputError(problem, "loads.factor", case.loads.factor)


@dataclass(frozen=True)
class Fineness:
    """`tolerance` is for the cohesive analysis, and `cell` and `step` (mm) for the cracking one. None: the default."""

    tolerance: float | None = None
    cell: float | str | None = None
    step: float | str | None = None

    def for_case(self, case: Case) -> "Fineness":
        """Return this without the options of the other analysis, for a study that has cases of both kinds."""
        if analysis_of(case) == "cohesive":
            return Fineness(tolerance=self.tolerance)
        return Fineness(cell=self.cell, step=self.step)

    def refuse(self, analysis: Analysis, *names: str) -> None:
        for name in names:
            if getattr(self, name) is not None:
                raise InputError(f"does not go with the {analysis} analysis, which this case gets", f"--{name}")


USUAL = Fineness()


def _length(given: float | str | None, name: str) -> float | None:
    if given is None:
        return None
    return units.named_quantity(given, units.LENGTH, name)


def solve_failure(case: Case, fineness: Fineness = USUAL, progress: Progress = silent, bare: bool = True) -> Failure:
    """Follow the case to its failure, which for reinforced concrete may be that of the shear check.

    Without `bare`, the cracking analysis leaves out the unplated beam.
    """
    check_loaded(case)
    if analysis_of(case) == "cohesive":
        from fem.cohesive.solver import solve_cohesive

        fineness.refuse("cohesive", "cell", "step")
        tolerance = DEFAULT_TOLERANCE if fineness.tolerance is None else fineness.tolerance
        return solve_cohesive(case, progress, tolerance)
    from fem.cracking.solver import solve_cracking

    fineness.refuse("cracking", "tolerance")
    check_precracking(case)
    cell, step = _length(fineness.cell, "cell"), _length(fineness.step, "step")
    return limited_by_shear(solve_cracking(case, cell, step, progress, bare=bare))
