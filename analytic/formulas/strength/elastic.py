"""The load at which the end of a plate comes off a beam that stays elastic. N, mm, MPa."""

import math

import numpy as np
from numpy.polynomial import legendre

from analytic.formulas import uncoupled
from analytic.formulas.debond import energy_release_rate
from analytic.formulas.joint import Joint
from analytic.protocol import Capacity
from bondline import Case
from bondline.beam.bond import bond_law
from bondline.curve import Array

from .loading import first_root, with_factor
from .validity import not_applicable, within_limits

_FROM_END = np.concatenate([[0], np.geomspace(1e-3, 1, 60)])
_GAUSS, _WEIGHTS = legendre.leggauss(24)


def _tips(case: Case) -> list[tuple[float, int]]:
    """x of each plate end, and the direction in which the plate lies from it."""
    return [(0.0, 1) if end == "left" else (case.plate_length, -1) for end in case.plate_ends]


def _capacity(case: Case, factor: float) -> Capacity:
    if factor == math.inf:
        return not_applicable("The scaled loads put nothing on a plate end that this formula counts.")
    breaches = {
        "It leaves out the taper.": case.plate.taper,
        "It leaves out the fillet.": case.adhesive.fillet,
        "It leaves out the gaps in the adhesive.": case.gaps,
        "It leaves out the damage zones.": case.beam.damage_zones,
        "The plate is shorter than the beam is deep, so beam theory does not hold.": case.plate_length
        < case.beam.section.depth,
    }
    remarks = ["It takes the moments of the unplated beam."] * case.statics.is_redundant
    return within_limits(factor * case.total_load, "debonding", breaches, *remarks)


def by_principal_stress(case: Case) -> Capacity:
    """σ/2 + √(σ²/4 + τ²) reaches the bond's tensile strength f near a plate end, with Smith and Teng's (2001) τ and σ.

    That is τ² + f·σ = f², and both stresses are linear in the load factor.
    """
    strength = bond_law(case).tensile_strength
    assert strength
    x = np.concatenate([tip + inward * _FROM_END * case.plate_length / 2 for tip, inward in _tips(case)])
    held, loaded = (uncoupled.solve(Joint.of(with_factor(case, k)), equal_curvatures=True) for k in (0, 1))
    tau, sigma = held.shear(x), held.peel(x)
    more_tau, more_sigma = loaded.shear(x) - tau, loaded.peel(x) - sigma
    parabolas = more_tau**2, 2 * tau * more_tau + strength * more_sigma, tau**2 + strength * (sigma - strength)
    return _capacity(case, first_root(*parabolas))


def by_energy_balance(case: Case) -> Capacity:
    """Beam theory's energy release rate at a plate end, a parabola in the load factor, reaches the shear toughness."""
    back, held, forth = (
        np.array([energy_release_rate(with_factor(case, k), tip) for tip, _ in _tips(case)]) for k in (-1, 0, 1)
    )
    curvature = np.maximum((forth + back) / 2 - held, 0)
    return _capacity(case, first_root(curvature, (forth - back) / 2, held - bond_law(case).shear_toughness))


def by_shear_cohesive(case: Case) -> Capacity:
    """The rigid-softening bond of a pull test, in pure shear, at the end of a plate on a beam.

    Without a plate force, the strains of beam and plate would differ by m(x) = M·z/(EI1 + EI2) + ε0, where z is the
    lever between them. A force N takes c·N off that, with c = 1/EA1 + 1/EA2 + z²/(EI1 + EI2). The load is highest when
    the softening zone is π/2λ long, with λ² = c·b·τ²/2G. Then λ·∫ m(x)·sin λx dx over that zone is √(2·c·b·G). Under
    an even shear force, this is the energy balance with the moment taken at 1/λ from the plate's end.
    """
    j, law = Joint.of(case), bond_law(case)
    compliance = 1 / j.EA1 + 1 / j.EA2 + j.lever**2 / (j.EI1 + j.EI2)
    rate = law.shear_strength * math.sqrt(compliance * j.b / (2 * law.shear_toughness))
    if (zone := math.pi / (2 * rate)) * len(case.plate_ends) > j.length:
        return not_applicable(f"It needs a softening zone of {zone:.0f} mm at each end, and the plate is too short.")
    angles = (_GAUSS + 1) * math.pi / 4
    x = np.array([tip + inward * angles / rate for tip, inward in _tips(case)])

    def mean_mismatch(j: Joint) -> Array:
        mismatch = (j.moment(x) + j.free_moment) * j.lever / (j.EI1 + j.EI2) + j.mismatch_at(x)
        return mismatch @ (np.sin(angles) * _WEIGHTS * math.pi / 4)

    held = mean_mismatch(Joint.of(with_factor(case, 0)))
    more = mean_mismatch(j) - held
    return _capacity(case, first_root(more**2, 2 * held * more, held**2 - 2 * compliance * j.b * law.shear_toughness))
