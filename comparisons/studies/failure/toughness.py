"""The shear toughness with which FE reproduces the failure load of a pull test."""

import math
from typing import NamedTuple

from analytic.formulas.strength.pulls import rigid_softening
from bondline import Case, SolveError
from comparisons.text import number
from fem.beam.failure import Failure
from fem.cohesive.result import CohesiveFailure

from .analyses import Fineness, solve_failure

_AGREEMENT, _MOST_SOLVES = 0.001, 8
_NEAR_LIMIT = 0.95
_REACH = 100
"""The search keeps within this factor of the case's own toughness."""
_WITHOUT_LIMITS = {"plate.strength": None, "plate.yield_strength": None, "beam.strength": None}


class Toughness(NamedTuple):
    """`value` is in N/mm. It is None if no toughness reproduces the test; `remark` then says why."""

    value: float | None
    remark: str = ""


def _bonded_length(fe: Failure) -> float:
    return fe.case.plate_length - sum(end - start for start, end in fe.case.gaps)


def _by_closed_form(fe: Failure, load: float) -> float:
    """The logarithm of the toughness with which the closed form gives this load."""
    from scipy.optimize import brentq

    case, b = fe.case, fe.case.plate.width
    assert case.loads.pull
    stiffness, far = case.plate_section.axial_stiffness, case.loads.pull.held == "far"
    rho, length = stiffness / case.beam_section.axial_stiffness, _bonded_length(fe)

    def excess(log: float) -> float:
        return rigid_softening(stiffness / b, b, length, fe.bond.shear_strength, math.exp(log), rho, far) - load

    return -20.0 if excess(-20) > 0 else 20.0 if excess(20) < 0 else brentq(excess, -20, 20)


def _out_of_reach(fe: Failure, tested: float) -> str | None:
    """A toughness only moves the load between that of first damage and the shear strength over the whole bond."""
    strength, area = fe.bond.shear_strength, fe.case.plate.width * _bonded_length(fe)
    if tested >= 0.995 * strength * area:
        return (
            f"The joint is so short that the shear strength, {number(strength, 3)} MPa, limits it to"
            f" {number(strength * area / 1e3)} kN. The test needs a bond.shear_strength above"
            f" {number(tested / area, 3)} MPa, and only a longer joint gives the toughness."
        )
    if fe.first_damage and tested <= (first := fe.first_damage * fe.case.total_load):
        return f"The bond is not damaged below {number(first / 1e3)} kN, so its strength must be lower than the case's."
    return None


def _reliability(fe: Failure, tested: float) -> str:
    """On a long joint, 10% more load needs 21% more toughness."""
    spread = math.exp(_by_closed_form(fe, tested) - _by_closed_form(fe, tested / 1.1))
    if spread < 1.3:
        return ""
    return (
        f"The joint is short, so this value depends on the shear strength, and 10% of the load changes it by a factor"
        f" of {number(spread, 2)}. Test a longer joint."
    )


def _other_limit(given: Case, found: Failure) -> str | None:
    """The key of a strength that the joint reaches when it carries the tested load, give or take a test's scatter."""
    assert isinstance(found, CohesiveFailure)
    limits = {
        "plate.yield_strength": (found.plate_stress, given.plate.yield_strength),
        "plate.strength": (found.plate_stress, given.plate.strength),
        "beam.strength": (found.beam_stress, given.beam.strength),
    }
    reached = (key for key, (stress, limit) in limits.items() if limit and stress and stress >= _NEAR_LIMIT * limit)
    return next(reached, None)


def toughness_from_test(fe: Failure, tested: float, fineness: Fineness) -> Toughness:
    """Solve the pull test again until it carries the `tested` load (N), with all else of the bond unchanged.

    FE's load, turned into a toughness by the closed form, is nearly proportional to the true toughness. So the secant
    method on the two logarithms needs only one or two solves.
    """
    if reason := _out_of_reach(fe, tested):
        return Toughness(None, reason)
    case, target = fe.case.with_values(_WITHOUT_LIMITS), _by_closed_form(fe, tested)
    x, slope, before = math.log(fe.bond.shear_toughness), 1.0, None
    lowest, highest = x - math.log(_REACH), x + math.log(_REACH)
    try:
        found = fe if case == fe.case else solve_failure(case, fineness)
        for _ in range(_MOST_SOLVES):
            y = _by_closed_form(fe, found.load)
            if abs(found.load / tested - 1) < _AGREEMENT:
                if key := _other_limit(fe.case, found):
                    return Toughness(None, f"At that load {key} is reached, so the test does not measure the bond.")
                return Toughness(math.exp(x), _reliability(fe, tested))
            if before:
                slope = min(max((y - before[1]) / (x - before[0]), 0.1), 10)
            before, x = (x, y), min(max(x + (target - y) / slope, lowest), highest)
            if x == before[0]:
                break
            found = solve_failure(case.with_values({"bond.shear_toughness": math.exp(x)}), fineness)
    except SolveError as error:
        return Toughness(None, f"The search stopped at {number(math.exp(x), 3)} N/mm: {error}.")
    advice = " The strengths of the bond limit a joint as short as this." * bool(x == highest)
    return Toughness(None, f"With {number(math.exp(x), 3)} N/mm, FE still gives {number(found.load / 1e3)} kN.{advice}")
