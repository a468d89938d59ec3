"""The failure load of a pull test. N, mm, MPa.

Et is the plate's modulus times its thickness, b its width, L the bonded length, and r is b over the block's width.
"""

import math

from analytic.protocol import Capacity, Value
from bondline import Case
from bondline.beam.bond import bond_law
from bondline.notes import Note

from . import shear_lag
from .validity import not_applicable, within_limits

_NEEDS_CONCRETE = "It is for concrete, and the case has no beam.concrete."
_NEARLY_LONG = 0.99
"""A joint with a law as points counts as long if it carries this share of an endless one's load."""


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
    """Return Et, b, L and r."""
    b = case.plate.width
    return case.plate_section.axial_stiffness / b, b, case.plate_length, b / case.bonded_width


def _mismatch(case: Case) -> float:
    """Return the block's free strain less the plate's, prestress included."""
    return case.beam_free.strain - case.plate_free.strain


def by_rigid_softening(case: Case) -> Capacity:
    """Return the load of a bond in pure shear. A law as points is integrated along the joint.

    A held mismatch of strain shifts the load of a long joint: it relieves one end, and loads the other.
    """
    joint, law = shear_lag.Joint.of(case), bond_law(case)
    Et, b, L, _ = _plate(case)
    tau, G = law.shear_strength, law.shear_toughness
    rho = joint.plate_stiffness / joint.block_stiffness
    rate = softening_rate(Et, tau, G, rho)
    working = [
        Value("plate's stiffness E·t", Et, "N/mm"),
        Value("plate's axial stiffness over the block's", rho),
        Value("shear strength", tau, "MPa"),
        Value("shear toughness", G, "N/mm"),
        Value("load of a long joint", joint.long_joint_load(G) / 1e3, "kN"),
    ]
    if law.curve:
        load = shear_lag.peak_load(joint, law.curve)
        is_long = load >= _NEARLY_LONG * joint.long_joint_load(G)
    else:
        load = rigid_softening(Et, b, L, tau, G, rho, joint.held_far)
        is_long = rate * L >= math.pi / 2
        working.append(Value("effective length π/2λ", math.pi / (2 * rate), "mm"))
    mismatch = _mismatch(case)
    if not mismatch:
        return within_limits(load, "debonding", working)
    if not is_long:
        return not_applicable("With a temperature change or a prestress, it holds only for a long joint.")

    # An end comes off when the strains of plate and block differ there by this much.
    critical = math.sqrt(2 * G * (1 + rho) / Et)
    at_loaded_end, at_other_end = critical + mismatch, critical - mismatch
    if min(at_loaded_end, at_other_end) <= 0:
        load = 0.0
    elif joint.held_far:
        load = Et * b * min(at_loaded_end, at_other_end / rho)
    else:
        load = Et * b * at_loaded_end / (1 + rho)
    working += [Value("difference of strain at which an end comes off", critical), Value("held mismatch", mismatch)]
    breaches = []
    if rate * L < math.pi:
        breaches.append(Note("ends-may-meet", "It takes the joint as long, but its two ends may meet."))
    return within_limits(load, "debonding", working, breaches)


def _fitted_to_plain_tests(case: Case, load: float, effective_length: float, strength: Value) -> Capacity:
    Et, _, L, r = _plate(case)
    working = (
        Value("plate's stiffness E·t", Et, "N/mm"),
        Value("plate's width over the block's", r),
        strength,
        Value("effective length", effective_length, "mm"),
        Value("bonded length", L, "mm"),
    )
    breaches = []
    if _mismatch(case):
        breaches.append(Note("left-out", "It leaves out temperature, moisture and prestress."))
    return within_limits(load, "debonding", working, breaches)


def by_chen_teng(case: Case) -> Capacity:
    """Return the load of a pull test on concrete by Chen and Teng (2001)."""
    if not case.beam.concrete:
        return not_applicable(_NEEDS_CONCRETE, "beam.concrete")
    fc = case.beam.concrete.strength
    return _fitted_to_plain_tests(case, *chen_teng(*_plate(case), fc), Value("concrete's strength", fc, "MPa"))


def by_fib_14(case: Case) -> Capacity:
    """Return the load of a pull test on concrete by fib Bulletin 14."""
    if not case.beam.concrete:
        return not_applicable(_NEEDS_CONCRETE, "beam.concrete")
    ft = case.beam.concrete.ft
    return _fitted_to_plain_tests(case, *fib_14(*_plate(case), ft), Value("concrete's tensile strength", ft, "MPa"))
