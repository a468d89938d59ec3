"""The design check of one case: the code's checks, the least plate that passes, and the real margin."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from analytic.formulas.design.catalogue import CODES
from analytic.formulas.design.code import Check, combined, stations
from analytic.formulas.design.sizing import least_width, shortest_plate
from bondline import Case, InputError, SolveError
from bondline.arguments import explained
from bondline.beam.advice import case_warnings
from bondline.errors import pick
from bondline.notes import Note, gathered
from comparisons.progress import Progress, silent
from comparisons.reporting.reported import Reported
from comparisons.text import Table

from . import wording
from .margin import Margin, real_margin
from .result import CheckOutcome
from .units import SYSTEMS

if TYPE_CHECKING:
    from comparisons.reporting.page import Page

_LIGHT_CONCRETE = 18e-6
"""Hardly any structural concrete weighs less (N/mm³)."""


class DesignCheck(Reported, CheckOutcome):
    """Whether a beam and its repair pass a design code. Values are in N and mm.

    Attributes:
        passed: Whether every check passes.
        governing: The name of the check that is used the most.
        checks: By name, each check's `demand`, `capacity`, `utilisation`, its section `at` and its `working`.
        least_width: The least width of the plate that passes, as `size`, or the checks that it is `prevented_by`.
            It is None for a control beam.
        shortest_plate: The same for the plate's length, with its `end_distances`.
        fe: With `fe=True`, the best estimate of the failure `load`, its `mode`, and its ratios `over_factored_load`
            and `over_design_resistance`.
        not_checked: What the engineer must still check.
        warnings: What limits this result.
    """

    _command = "check"

    def _page(self) -> "Page":
        from . import report

        return report.page(self)

    def _headline(self) -> str:
        return wording.verdict(self)

    def _short_tables(self) -> list[Table]:
        return [wording.utilisations(self)]


def _above_their_means(case: Case) -> Iterator[Note]:
    design, beam = case.design, case.beam
    assert design
    means: dict[str, list[float | None]] = {
        "concrete_strength": [beam.concrete.strength] if beam.concrete else [],
        "yield_strength": [bar.yield_strength for bar in beam.bars],
        "plate_strength": [case.plate.strength],
        "wrap_strength": [wrap.strength for wrap in beam.wraps],
    }
    for key, values in means.items():
        specified = getattr(design, key)
        for mean in values:
            if specified and mean and specified > mean:
                text = f"design.{key} is {specified:g} MPa, above the mean strength of {mean:g} MPa in the case."
                yield Note("specified-above-mean", f"{text} The check uses the higher value.", f"design.{key}")
    specified = design.stirrup_strength or design.yield_strength
    if beam.stirrups and beam.stirrups.yield_strength and specified > beam.stirrups.yield_strength:
        text = (
            f"The stirrups are checked with {specified:g} MPa, above their mean strength of"
            f" {beam.stirrups.yield_strength:g} MPa. Give their own design.stirrup_strength."
        )
        yield Note("specified-above-mean", text, "design.stirrup_strength")


def _without_self_weight(case: Case) -> Iterator[Note]:
    if combined(case, 1, 0).total < _LIGHT_CONCRETE * case.beam.section.area * case.beam.span:
        text = (
            "The dead load is less than the beam's own weight, which is never added. Put it in loads.before_bonding,"
            " or in `udl` with design.dead_share."
        )
        yield Note("no-self-weight", text, "loads.before_bonding")


def _thin_margin(checks: Mapping[str, Check], margin: Margin) -> Iterator[Note]:
    if not margin.is_thin:
        return
    if all(check.passed for check in checks.values()):
        opening = "The code passes this beam, but its real margin is too small."
    else:
        opening = "The beam's real margin is too small."
    yield Note(
        "thin-margin",
        f"{opening} Its best estimate is {margin.over_factored_load:.2f} times the factored load, by {margin.mode}."
        f" The scatter against tests asks for {margin.needed:.2f}.",
    )


@explained
def check(case: Case, *, fe: bool = False, units: str = "si", progress: Progress = silent) -> DesignCheck:
    """Check a reinforced concrete beam and its repair by the code of the case's `design` table.

    A beam that fails a check is a result, and no error.

    Args:
        case: The beam, with its specified strengths in `design`. Its loads have no factors yet.
        fe: Whether to add the best estimate of the failure load, from the case's mean strengths.
        units: "si", or "us" for kips, inches and feet in the report and the notebook. Attributes are in N and mm.
        progress: Called with the steps that FE has done, and their expected total.

    Returns:
        The verdict, each check with its working, and the least plate that passes.

    Raises:
        InputError: If the code's rules do not cover the case. The message names the key.
    """
    units = pick(units, SYSTEMS, "system of units")
    if not case.design:
        problem = "is missing; it gives the code and the specified strengths. `bondline new design-check` shows one"
        raise InputError(problem, "design")
    code = CODES[case.design.code]
    left_out = code.coverage.check(case)
    beam = case.without_plate() if case.is_control else case
    if not combined(beam, case.design.dead_factor, case.design.live_factor).moment(stations(beam)).any():
        raise InputError("do not bend the beam; give loads.udl, loads.points or loads.before_bonding", "loads")
    admitted = code.admit(beam)
    checks = code.checks(beam, beam.plate_ends)

    margin, on_margin = None, []
    if fe:
        try:
            margin = real_margin(beam, checks, progress)
            on_margin = [*_thin_margin(checks, margin)]
        except SolveError as error:
            on_margin = [Note("no-best-estimate", f"FE found no failure load, so the real margin is unknown: {error}.")]

    on_checks = [note for each in checks.values() for note in each.notes]
    on_case = [*_above_their_means(beam), *_without_self_weight(beam), *case_warnings(beam)]
    return DesignCheck(
        case=beam,
        code=code,
        basis=code.basis(beam),
        checks=checks,
        least_width=None if case.is_control else least_width(code, case),
        shortest_plate=None if case.is_control else shortest_plate(code, case),
        fe=margin,
        units=units,
        warnings=gathered(on_margin, on_checks, admitted, left_out, on_case, margin.warnings if margin else ()),
    )
