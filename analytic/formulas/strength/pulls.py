"""The failure load of a pull test. N, mm, MPa.

Et is the plate's modulus times its thickness, b its width, L the bonded length, and r is b over the block's width.
"""

import math

from analytic.protocol import Capacity
from bondline import Case
from bondline.beam.bond import bond_law

from .validity import not_applicable, within_limits

_GAPS = "It leaves out the gaps in the adhesive."
_NEEDS_CONCRETE = "It is for concrete, and the case has no beam.concrete."


def softening_rate(Et: float, tau: float, G: float, rho: float) -> float:
    """λ (1/mm) of a rigid-softening bond: λ² = τ²·(1 + ρ)/(2·G·E·t). It carries its most on a length of π/2λ."""
    return tau * math.sqrt((1 + rho) / (2 * G * Et))


def rigid_softening(Et: float, b: float, L: float, tau: float, G: float, rho: float = 0.0, far: bool = False) -> float:
    """The highest force (N) on a joint in pure shear, whose bond is rigid up to τ and then softens linearly.

    G is the shear toughness (N/mm), and ρ the plate's axial stiffness over the block's. With the block held at the
    loaded end, P = b·√(2·G·E·t/(1 + ρ))·sin(min(λL, π/2)).

    A block held at its `far` end is stretched, so the bond softens from both ends. With k = min(ρ, 1/ρ), a long joint
    carries b·√(2·G·E·t·(1 + ρ))/max(ρ, 1). If the two zones meet first, that is multiplied by
    sin λL/√(1 + k² + 2k·cos λL).
    """
    angle = softening_rate(Et, tau, G, rho) * L
    if not far:
        return b * math.sqrt(2 * G * Et / (1 + rho)) * math.sin(min(angle, math.pi / 2))
    long, k = b * math.sqrt(2 * G * Et * (1 + rho)) / max(rho, 1), rho / max(rho, 1) ** 2
    if angle >= math.pi / 2 + math.asin(k):
        return long
    return long * math.sin(angle) / math.sqrt(1 + k**2 + 2 * k * math.cos(angle))


def chen_teng(Et: float, b: float, L: float, r: float, fc: float) -> tuple[float, float]:
    """Chen and Teng (2001): the force (N) and the effective length Le (mm), from the cylinder strength fc.

    P = 0.427·√((2 − r)/(1 + r))·√fc·b·Le·βL, with Le = √(E·t/√fc). βL is sin(π·L/2Le) below Le, and else 1.
    """
    Le = math.sqrt(Et / math.sqrt(fc))
    return 0.427 * math.sqrt((2 - r) / (1 + r) * fc) * b * Le * math.sin(math.pi / 2 * min(L / Le, 1)), Le


def fib_14(Et: float, b: float, L: float, r: float, ft: float) -> tuple[float, float]:
    """fib Bulletin 14: the force (N) and the effective length Le (mm), from the concrete's tensile strength ft.

    P = 0.64·kb·b·√(E·t·ft), with kb = 1.06·√((2 − r)/(1 + b/400)), at least 1, and r at least 0.33. Below
    Le = √(E·t/2ft), P is multiplied by (L/Le)·(2 − L/Le).
    """
    kb = max(1.06 * math.sqrt((2 - max(r, 0.33)) / (1 + b / 400)), 1)
    Le = math.sqrt(Et / (2 * ft))
    share = min(L / Le, 1)
    return 0.64 * kb * b * math.sqrt(Et * ft) * share * (2 - share), Le


def _plate(case: Case) -> tuple[float, float, float, float]:
    """Et, b, L and r."""
    b = case.plate.width
    return case.plate_section.axial_stiffness / b, b, case.plate_length, b / case.layers[0].width


def _mismatch(case: Case) -> float:
    """The block's free strain less the plate's, prestress included."""
    return case.beam_free.strain - case.plate_free.strain


def by_rigid_softening(case: Case) -> Capacity:
    """A held mismatch of strain shifts the load of a long joint: it relieves one end, and loads the other."""
    assert case.loads.pull
    (Et, b, L, _), law, far = _plate(case), bond_law(case), case.loads.pull.held == "far"
    tau, G, rho = law.shear_strength, law.shear_toughness, Et * b / case.beam_section.axial_stiffness
    if not (mismatch := _mismatch(case)):
        return within_limits(rigid_softening(Et, b, L, tau, G, rho, far), "debonding", {_GAPS: case.gaps})
    if (rate := softening_rate(Et, tau, G, rho)) * L < math.pi / 2:
        return not_applicable("With a temperature change or a prestress, it holds only for a long joint.")
    # An end comes off when the strains of plate and block differ there by λ times the final slip.
    loaded, other = rate * 2 * G / tau + mismatch, rate * 2 * G / tau - mismatch
    load = Et * b * (min(loaded, other / rho) if far else loaded / (1 + rho))
    breaches = {_GAPS: case.gaps, "It takes the joint as long, but its two ends may meet.": rate * L < math.pi}
    return within_limits(load if min(loaded, other) > 0 else 0.0, "debonding", breaches)


def _fitted_to_plain_tests(case: Case, load: float) -> Capacity:
    breaches = {_GAPS: case.gaps, "It leaves out temperature, moisture and prestress.": _mismatch(case)}
    return within_limits(load, "debonding", breaches)


def by_chen_teng(case: Case) -> Capacity:
    if not (concrete := case.beam.concrete):
        return not_applicable(_NEEDS_CONCRETE)
    return _fitted_to_plain_tests(case, chen_teng(*_plate(case), concrete.strength)[0])


def by_fib_14(case: Case) -> Capacity:
    if not (concrete := case.beam.concrete):
        return not_applicable(_NEEDS_CONCRETE)
    return _fitted_to_plain_tests(case, fib_14(*_plate(case), concrete.ft)[0])
