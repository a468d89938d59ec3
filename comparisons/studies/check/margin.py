"""The margin that a design really has: the best estimate of its failure load, against its factored load."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from analytic.formulas.design.code import Check
from analytic.formulas.strength import shear
from bondline import Case, InputError, tested
from bondline.notes import Note
from comparisons.progress import Progress
from comparisons.studies.failure.moments import largest_moment

_FIVE_PERCENT = 1.645
"""One test in twenty lies this many standard deviations below the mean."""


@dataclass(frozen=True)
class Margin:
    """The best estimate of the failure load, with mean strengths. The ratios are those of the largest moment.

    Attributes:
        load: The total of the scaled loads at failure (N). The load at bonding is held, without a factor.
        moment: The largest moment then, with the load at bonding (N·mm).
        mode: How the beam fails.
        over_factored_load: That moment over the largest factored one.
        over_design_resistance: That moment over the one at which the code's bending or shear is used up.
        needed: The ratio to the factored load that the scatter against tests asks for, at its 5% fractile.
        warnings: The notes of the failure analysis.
    """

    load: float
    moment: float
    mode: str
    over_factored_load: float
    over_design_resistance: float
    needed: float
    warnings: tuple[Note, ...] = field(repr=False)

    @property
    def is_thin(self) -> bool:
        """Whether the best estimate is too near the factored load for its scatter."""
        return self.over_factored_load < self.needed


def needed_margin(mode: str) -> float:
    """Return the best estimate over the load that 19 of 20 tested beams would carry. A safe bias gets no credit.

    FE often names another mode than the test showed, so the wider scatter of the two kinds of debonding counts.
    """
    if mode == shear.MODE:
        groups = [tested.scatter(tested.SHEAR, "mc2010-shear")]
    else:
        groups = [tested.scatter(tested.COVER_SEPARATION), tested.scatter(tested.INTERMEDIATE_CRACK)]
    return max(1 / (min(group.mean, 1.0) * (1 - _FIVE_PERCENT * group.cov)) for group in groups)


def real_margin(case: Case, checks: Mapping[str, Check], progress: Progress) -> Margin:
    """Solve the failure load of a case with its mean strengths, and hold it against the checks."""
    from comparisons.studies.failure.study import failure

    if not case.beam.concrete:
        problem = "is missing; the best estimate needs the mean strength, and a specified one never stands in for it"
        raise InputError(problem, "beam.concrete")
    solved = failure(case.model_copy(update={"design": None}), progress=progress)
    moment, diagram = largest_moment(case, solved.load), checks["bending"].diagram
    assert solved.load is not None and solved.mode and moment is not None and diagram
    over_factored = moment / float(diagram.demand.max())
    used = max(checks["bending"].utilisation, checks["shear"].utilisation)
    return Margin(
        load=solved.load,
        moment=moment,
        mode=solved.mode,
        over_factored_load=over_factored,
        over_design_resistance=over_factored * used,
        needed=needed_margin(solved.mode),
        warnings=solved.warnings,
    )
