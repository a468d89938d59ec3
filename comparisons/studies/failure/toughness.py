"""The shear toughness with which FE reproduces the failure load of a pull test."""

import math
from typing import Any, NamedTuple

from analytic.formulas.strength.pulls import rigid_softening
from analytic.formulas.strength.shear_lag import Joint, peak_load
from bondline import Case, SolveError
from bondline.beam.strength import ShearCurve
from comparisons.text import kN, number
from fem.beam.failure import Failure

from .analyses import Fineness, solve_failure

_AGREEMENT, _MOST_SOLVES = 0.001, 8
_NEAR_LIMIT = 0.95
"""A strength counts as reached within a test's scatter."""
_REACH = 100
"""The search keeps within this factor of the case's own toughness."""
_WIDEST_LOGARITHM = 12.0
_WITHOUT_LIMITS = dict.fromkeys(
    ["plate.strength", "plate.yield_strength", "beam.strength", "beam.compressive_strength"]
)


class Toughness(NamedTuple):
    """`value` is in N/mm. It is None if no toughness reproduces the test; `remark` then says why."""

    value: float | None
    remark: str = ""


def _bonded_length(fe: Failure) -> float:
    return fe.case.plate_length - sum(end - start for start, end in fe.case.gaps)


class _Stretched:
    """The case's bond law with its slips stretched by exp(`log`), which changes the toughness and not the strength.

    A law as points keeps its first piece, which is the adhesive's own shear.
    """

    def __init__(self, fe: Failure, log: float) -> None:
        self.fe, self.points = fe, fe.bond.curve
        self.toughness = fe.bond.shear_toughness * math.exp(log)
        if self.points:
            first = self.points.slip[1]
            later = [first + (slip - first) * math.exp(log) for slip in self.points.slip[2:]]
            self.points = ShearCurve((0.0, first, *later), self.points.shear)
            self.toughness = self.points.toughness

    @property
    def keys(self) -> dict[str, Any]:
        """The values of the case that give this law."""
        if self.points:
            return {"bond.slip": list(self.points.slip)}
        return {"bond.shear_toughness": self.toughness}

    @property
    def load_by_shear_lag(self) -> float:
        joint = Joint.of(self.fe.case)._replace(length=_bonded_length(self.fe))
        if self.points:
            return peak_load(joint, self.points)
        Et, rho = joint.plate_stiffness / joint.width, joint.plate_stiffness / joint.block_stiffness
        tau = self.fe.bond.shear_strength
        return rigid_softening(Et, joint.width, joint.length, tau, self.toughness, rho, joint.held_far)


def _by_shear_lag(fe: Failure, load: float) -> float:
    """Return the logarithm of the stretch with which the one-dimensional theory gives this load."""
    from scipy.optimize import brentq

    def excess(log: float) -> float:
        return _Stretched(fe, log).load_by_shear_lag - load

    if excess(-_WIDEST_LOGARITHM) > 0:
        return -_WIDEST_LOGARITHM
    if excess(_WIDEST_LOGARITHM) < 0:
        return _WIDEST_LOGARITHM
    return float(brentq(excess, -_WIDEST_LOGARITHM, _WIDEST_LOGARITHM))


def _out_of_reach(fe: Failure, tested: float) -> str | None:
    """A toughness only moves the load between that of first damage and the shear strength over the whole bond."""
    strength, area = fe.bond.shear_strength, fe.case.plate.width * _bonded_length(fe)
    if tested >= 0.995 * strength * area:
        needed = "a highest bond.shear" if fe.bond.curve else "a bond.shear_strength"
        return (
            f"The joint is so short that the shear strength, {number(strength, 3)} MPa, limits it to"
            f" {kN(strength * area)} kN. The test needs {needed} above"
            f" {number(tested / area, 3)} MPa, and only a longer joint gives the toughness."
        )
    undamaged = (fe.first_damage or 0) * fe.case.total_load
    if tested <= undamaged:
        return f"The bond is not damaged below {kN(undamaged)} kN, so its strength must be lower than the case's."
    return None


def _remark(fe: Failure, tested: float, law: _Stretched) -> str:
    """Say how far the value can be trusted. On a long joint, 10% more load needs 21% more toughness."""
    sentences = []
    if law.points:
        slips = ", ".join(f"{slip:.4g}" for slip in law.points.slip)
        sentences.append(f"The law is given as points, so set bond.slip = [{slips}] instead, which has that area.")
    higher, lower = (_Stretched(fe, _by_shear_lag(fe, load)).toughness for load in (tested, tested / 1.1))
    if higher / lower >= 1.3:
        sentences.append(
            "The joint is short, so this value depends on the shear strength, and 10% of the load changes it by a"
            f" factor of {number(higher / lower, 2)}. Test a longer joint."
        )
    return " ".join(sentences)


def _other_limit(given: Case, found: Failure) -> str | None:
    """Return the key of a strength that the joint reaches when it carries the tested load."""
    limits = {
        "plate.yield_strength": (found.plate_stress, given.plate.yield_strength),
        "plate.strength": (found.plate_stress, given.plate.strength),
        "beam.strength": (found.beam_stress, given.beam.strength),
    }
    for key, (stress, limit) in limits.items():
        if limit and stress and stress >= _NEAR_LIMIT * limit:
            return key
    return None


def toughness_from_test(fe: Failure, tested: float, fineness: Fineness) -> Toughness:
    """Solve the pull test again until it carries the `tested` load (N), with all else of the bond unchanged.

    FE's load, turned into a stretch of the law by the one-dimensional theory, is nearly proportional to the true
    stretch. So the secant method on the two logarithms needs only one or two solves.
    """
    reason = _out_of_reach(fe, tested)
    if reason:
        return Toughness(None, reason)
    case, target, reach = fe.case.with_values(_WITHOUT_LIMITS), _by_shear_lag(fe, tested), math.log(_REACH)
    log, slope, law = 0.0, 1.0, _Stretched(fe, 0)
    tried: list[tuple[float, float]] = []
    try:
        found = fe if case == fe.case else solve_failure(case, fineness)
        for _ in range(_MOST_SOLVES):
            if abs(found.load / tested - 1) < _AGREEMENT:
                key = _other_limit(fe.case, found)
                if key:
                    return Toughness(None, f"At that load {key} is reached, so the test does not measure the bond.")
                return Toughness(law.toughness, _remark(fe, tested, law))
            apparent = _by_shear_lag(fe, found.load)
            if tried:
                last_log, last_apparent = tried[-1]
                slope = min(max((apparent - last_apparent) / (log - last_log), 0.1), 10)
            tried.append((log, apparent))
            following = min(max(log + (target - apparent) / slope, -reach), reach)
            if following == log:
                break
            log, law = following, _Stretched(fe, following)
            found = solve_failure(case.with_values(law.keys), fineness)
    except SolveError as error:
        return Toughness(None, f"The search stopped at {number(law.toughness, 3)} N/mm: {error}.")
    remark = f"With {number(law.toughness, 3)} N/mm, FE still gives {kN(found.load)} kN."
    if log == reach:
        remark += " The strengths of the bond limit a joint as short as this."
    return Toughness(None, remark)
