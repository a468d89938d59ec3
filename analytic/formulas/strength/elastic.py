"""The load at which the end of a plate comes off a beam that stays elastic. N, mm, MPa."""

import math
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from numpy.polynomial import legendre

from analytic.formulas import uncoupled
from analytic.formulas.debond import energy_release_rate
from analytic.formulas.joint import Joint
from analytic.protocol import Capacity, Value
from bondline import Case
from bondline.beam.bond import bond_law
from bondline.beam.places import span_origin
from bondline.beam.strength import ShearCurve
from bondline.curve import Array
from bondline.notes import Note

from .loading import first_root, with_factor
from .search import root
from .validity import kilonewton_metres, not_applicable, within_limits

_FROM_END = np.concatenate([[0], np.geomspace(1e-3, 1, 60)])
_GAUSS, _WEIGHTS = legendre.leggauss(24)
_NOTHING_ON_AN_END = "The scaled loads put nothing on a plate end that this formula counts."


def _tips(case: Case) -> list[tuple[float, int]]:
    """Return x of each plate end, and the direction in which the plate lies from it."""
    tips = {"left": (0.0, 1), "right": (case.plate_length, -1)}
    return [tips[end] for end in case.plate_ends]


def _capacity(case: Case, factor: float, x: float, working: Iterable[Value]) -> Capacity:
    """Return the load at a factor that the place x governs."""
    at = float(x) + case.plate_start
    moment = case.statics_at_bonding.moment(at) + with_factor(case, factor).statics.moment(at)
    place = [
        Value(f"place, from {span_origin(case)}", at, "mm"),
        kilonewton_metres("moment there, with the load at bonding", abs(float(moment))),
    ]
    breaches, remarks = [], []
    if case.plate_length < case.beam.section.depth:
        text = "The plate is shorter than the beam is deep, so beam theory does not hold."
        breaches.append(Note("short-plate", text, "plate.end_distance"))
    if case.statics.is_redundant:
        remarks.append(Note("unplated-moments", "It takes the moments of the unplated beam.", "beam.ends"))
    return within_limits(factor * case.total_load, "debonding", [*place, *working], breaches, remarks)


def by_principal_stress(case: Case) -> Capacity:
    """σ/2 + √(σ²/4 + τ²) reaches the bond's tensile strength f near a plate end, with Smith and Teng's (2001) τ and σ.

    That is τ² + f·σ = f², and both stresses are linear in the load factor.
    """
    strength = bond_law(case).tensile_strength
    assert strength
    x = np.concatenate([tip + inward * _FROM_END * case.plate_length / 2 for tip, inward in _tips(case)])
    held = uncoupled.solve(Joint.of(with_factor(case, 0)), equal_curvatures=True)
    loaded = uncoupled.solve(Joint.of(case), equal_curvatures=True)
    tau, sigma = held.shear(x), held.peel(x)
    more_tau, more_sigma = loaded.shear(x) - tau, loaded.peel(x) - sigma
    factor, first = first_root(
        more_tau**2, 2 * tau * more_tau + strength * more_sigma, tau**2 + strength * (sigma - strength)
    )
    if factor == math.inf:
        return not_applicable(_NOTHING_ON_AN_END)
    working = (
        Value("shear stress", float(abs(tau + factor * more_tau)[first]), "MPa"),
        Value("peel stress", float((sigma + factor * more_sigma)[first]), "MPa"),
        Value("tensile strength of the bond", strength, "MPa"),
    )
    return _capacity(case, factor, x[first], working)


def by_energy_balance(case: Case) -> Capacity:
    """Beam theory's energy release rate at a plate end, a parabola in the load factor, reaches the shear toughness."""
    tips = [tip for tip, _ in _tips(case)]

    def released(factor: float) -> Array:
        return np.array([energy_release_rate(with_factor(case, factor), tip) for tip in tips])

    back, held, forth = released(-1), released(0), released(1)
    toughness = bond_law(case).shear_toughness
    curvature = np.maximum((forth + back) / 2 - held, 0)
    factor, first = first_root(curvature, (forth - back) / 2, held - toughness)
    if factor == math.inf:
        return not_applicable(_NOTHING_ON_AN_END)
    working = (
        Value("energy release rate under the held loads", float(held[first]), "N/mm"),
        Value("energy release rate under the case's loads", float(forth[first]), "N/mm"),
        Value("shear toughness", toughness, "N/mm"),
    )
    return _capacity(case, factor, tips[first], working)


def _root_of_area_above(law: ShearCurve, level: float) -> float:
    """Return the square root of the law's area above a shear stress.

    Below zero and above the peak it runs on as it would for a triangle, for which it is √G·(1 − level/τ).
    """
    if level >= law.strength:
        return math.sqrt(law.toughness) * (1 - level / law.strength)
    if level <= 0:
        return math.sqrt(law.toughness - level * law.slip[-1] * (1 - level / (2 * law.strength)))
    area = 0.0
    for (start, end), shears in zip(pairwise(law.slip), pairwise(law.shear), strict=True):
        low, high = min(shears) - level, max(shears) - level
        if low >= 0:
            area += (end - start) * (low + high) / 2
        elif high > 0:
            area += (end - start) * high**2 / (2 * (high - low))
    return math.sqrt(area)


def _factor_with_points(law: ShearCurve, cb: float, at_end: Array, slope: Array) -> float:
    """Return the factor at which one plate end comes off, for a law of any shape.

    `at_end` and `slope` are the mismatch m and its slope m′. Each has its held part, and then its scaled one. The slope
    needs the steady shear τ0 = m′/(c·b), so only the law's area above τ0 is left for the end: m² = 2·c·b·∫(τ − τ0) ds.
    """

    def excess(factor: float) -> float:
        mismatch, steady = at_end[0] + factor * at_end[1], (slope[0] + factor * slope[1]) / cb
        return max(sign * mismatch - math.sqrt(2 * cb) * _root_of_area_above(law, sign * steady) for sign in (1, -1))

    if excess(0.0) >= 0:
        return 0.0
    low = 0.0
    for high in np.geomspace(1e-6, 1e12, 61).tolist():
        if excess(high) >= 0:
            return root(excess, low, high)
        low = high
    return math.inf


def by_shear_cohesive(case: Case) -> Capacity:
    """The rigid-softening bond of a pull test, in pure shear, at the end of a plate on a beam.

    Without a plate force, the strains of beam and plate would differ by m(x) = M·z/(EI1 + EI2) + ε0, where z is the
    lever between them. A force N takes c·N off that, with c = 1/EA1 + 1/EA2 + z²/(EI1 + EI2). The load is highest when
    the softening zone is π/2λ long, with λ² = c·b·τ²/2G. Then λ·∫ m(x)·sin λx dx over that zone is √(2·c·b·G). Under
    an even shear force, this is the energy balance with the moment taken at 1/λ from the plate's end.
    """
    loaded, unloaded, law = Joint.of(case), Joint.of(with_factor(case, 0)), bond_law(case)
    bending = loaded.EI1 + loaded.EI2
    cb = loaded.b * (1 / loaded.EA1 + 1 / loaded.EA2 + loaded.lever**2 / bending)
    rate = law.shear_strength * math.sqrt(cb / (2 * law.shear_toughness))
    zone = math.pi / (2 * rate)
    if zone * len(case.plate_ends) > loaded.length:
        return not_applicable(f"It needs a softening zone of {zone:.0f} mm at each end, and the plate is too short.")

    def mismatch(x: Array) -> Array:
        """Return the held part of m(x), and then the scaled one."""
        held, both = ((j.moment(x) + j.free_moment) * j.lever / bending + j.mismatch_at(x) for j in (unloaded, loaded))
        return np.array([held, both - held])

    angles = (_GAUSS + 1) * math.pi / 4
    tips = np.array([tip for tip, _ in _tips(case)])
    zones = np.array([tip + inward * angles / rate for tip, inward in _tips(case)])
    mean = mismatch(zones) @ (np.sin(angles) * _WEIGHTS * math.pi / 4)
    held, more = mean
    if law.curve:
        at_ends = mismatch(tips)
        slopes = (mean - at_ends) * rate
        factors = [_factor_with_points(law.curve, cb, at_ends[:, end], slopes[:, end]) for end in range(len(tips))]
        factor, first = min(factors), int(np.argmin(factors))
    else:
        factor, first = first_root(more**2, 2 * held * more, held**2 - 2 * cb * law.shear_toughness)
    if factor == math.inf:
        return not_applicable(_NOTHING_ON_AN_END)
    working = (
        Value("shear strength", law.shear_strength, "MPa"),
        Value("shear toughness", law.shear_toughness, "N/mm"),
        Value("length of the softening zone", zone, "mm"),
        Value("mean mismatch of strain there, held", float(held[first])),
        Value("mean mismatch of strain there, at failure", float(held[first] + factor * more[first])),
    )
    return _capacity(case, factor, tips[first], working)
