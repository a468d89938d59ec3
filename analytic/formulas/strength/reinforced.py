"""The failure load of a reinforced concrete beam, by plane sections and by the codes. N, mm, MPa.

Moments are positive where they stretch the plate. Every section of the span is checked, with the plate or without it.
"""

import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from analytic.formulas.joint import Joint
from analytic.protocol import Capacity
from bondline import Case
from bondline.beam.concrete import SOFTEST_STEEL, USUAL_YIELD_STRENGTH, yield_strength
from bondline.curve import Array

from .loading import factors_to_fill, with_factor
from .section import PlaneSection, Strip, Tie
from .validity import not_applicable, within_limits

IC_DEBONDING, RUPTURE, CRUSHING = "intermediate-crack debonding", "plate rupture", "concrete crushing"
_STATIONS, _BONDING_LEVELS = 401, 9
_NOTABLE_RELIEF = 0.05


def aci_debonding_strain(fc: float, Et: float) -> float:
    """ACI 440.2R-17: the plate debonds at a strain since bonding of 0.41·√(fc/(E·t)). E·t is in N/mm."""
    return 0.41 * math.sqrt(fc / Et)


def cnr_debonding_stress(E: float, t: float, r: float, fc: float, ft: float, distributed: bool = False) -> float:
    """CNR-DT 200 R1/2013: the plate's characteristic stress (MPa) when it debonds at intermediate cracks.

    It is kq·√((E/t)·2·kb·0.10·√(fc·ft)). kq is 1.25 under a distributed load, and else 1. kb = √((2 − r)/(1 + r)), at
    least 1, where r is the plate's width over the concrete's, at least 0.25.
    """
    r = max(r, 0.25)
    kb = max(math.sqrt((2 - r) / (1 + r)), 1)
    return (1.25 if distributed else 1) * math.sqrt(E / t * 2 * kb * 0.10 * math.sqrt(fc * ft))


def smith_teng_shear(B: float, d: float, As: float, fc: float) -> float:
    """Smith and Teng (2002): the shear force (N) at the plate's end when it comes off.

    V = 1.5·max(1.4 − d/2000, 1.1)·B·d·(ρ·fc)^(1/3), with the beam's width B, its effective depth d, and ρ = As/(B·d).
    """
    return 1.5 * max(1.4 - d / 2000, 1.1) * B * d * (As / (B * d) * fc) ** (1 / 3)


class PlateLimit(NamedTuple):
    """The strain that the plate may gain after bonding, and what happens then."""

    strain: float
    mode: str


def bare_section(case: Case) -> PlaneSection:
    """The section without its plate, with y running inward from the bonded face."""
    assert case.beam.concrete
    strips = (Strip(layer.bottom, layer.top, layer.width) for layer in case.layers)
    bars = (Tie(case.upright(bar.height), bar.area, bar.E, yield_strength(bar)) for bar in case.beam.bars)
    return PlaneSection(case.beam.concrete.strength, tuple(strips), tuple(bars))


@lru_cache(maxsize=8)
def _ultimate(section: PlaneSection) -> float:
    return state.moment if (state := section.crushing()) else 0.0


def _plate_modulus(case: Case) -> float:
    return case.plate_section.axial_stiffness / (case.plate.width * case.plate.thickness)


def _rupture(case: Case, share: float = 1.0) -> PlateLimit:
    """At a share of the plate's strength. A plate that yields, or that has no strength, does not rupture."""
    plate = case.plate
    if not plate.strength or plate.yield_strength:
        return PlateLimit(math.inf, RUPTURE)
    prestress = plate.prestress / (plate.width * plate.thickness)
    return PlateLimit((share * plate.strength - prestress) / _plate_modulus(case), RUPTURE)


def plated_moment(case: Case, limit: PlateLimit, at_bonding: float = 0.0) -> tuple[float, str]:
    """The moment (N·mm) at which the plated section fails, and how. The bare one carried `at_bonding` (N·mm)."""
    bare, j, plate = bare_section(case), Joint.of(case), case.plate
    y = -j.ta - j.y2
    if at_bonding >= 0:
        lag = bare.under(at_bonding).strain(y) if at_bonding else 0.0
    else:
        lag = bare.turned_over().under(-at_bonding).strain(bare.depth - y)
    prestrain = j.mismatch + j.kappa1 * j.lever - lag
    tie = Tie(y, plate.width * plate.thickness, _plate_modulus(case), plate.yield_strength or math.inf, prestrain)
    section = replace(bare, ties=(*bare.ties, tie))
    strain = limit.strain + plate.prestress / j.EA2 - prestrain
    if strain <= 0:
        return 0.0, limit.mode
    if strain < math.inf and (state := section.stretched_to(y, strain)):
        return state.moment, limit.mode
    return _ultimate(section), CRUSHING


def _moments(case: Case, at: Array) -> tuple[Array, Array, Array]:
    """At positions from the span's left end: the moment at bonding, all that is held, and that of the scaled loads."""
    bonding, later = case.side * case.statics_at_bonding.moment(at), case.side * with_factor(case, 0).statics.moment(at)
    return bonding, bonding + later, case.side * case.statics.moment(at) - later


def _relief_by_spreading(case: Case, at: float) -> float:
    """The share by which the moment at a section would fall if each point load were spread over its length c.

    At the distance a < c/2 from a force F, the moment falls by F·(c/2 − a)²/2c.
    """
    spread = ((point.force, point.end - point.start, abs(at - point.at)) for point in case.statics.points)
    moment = float(case.statics.moment(at))
    return sum(F * max(c / 2 - a, 0) ** 2 / (2 * c) for F, c, a in spread) / moment if moment else 0.0


def _by_sections(case: Case, limit: PlateLimit | None, breaches: dict[str, object], *remarks: str) -> Capacity:
    """The load at which the first section of the span fails. Without a `limit`, there is no plate."""
    span, bare = case.beam.span, bare_section(case)
    ends = np.array([0, case.plate_length]) + case.plate_start
    marks = [point.at for statics in (case.statics, case.statics_at_bonding) for point in statics.points]
    at = np.concatenate([np.linspace(0, span, _STATIONS), marks, ends])
    bonding, held, scaled = _moments(case, at)
    sagging = _ultimate(bare)
    hogging = _ultimate(bare.turned_over()) if min(held.min(), bonding.min(), scaled.min()) < 0 else math.inf
    if bonding.max() >= sagging or -bonding.min() >= hogging:
        return not_applicable("The bare section cannot carry loads.before_bonding.")
    strength, modes = np.full(len(at), sagging), np.full(len(at), "flexure of the bare section", dtype=object)
    if limit:
        low, high = (
            ends[k] if end in case.plate_ends else (-1, 2 * span)[k] for k, end in enumerate(("left", "right"))
        )
        plated = (at > low) & (at < high)
        if not np.any(scaled[plated] > 1e-9 * np.abs(scaled).max()):
            return not_applicable("The scaled loads do not stretch the plate.")
        levels = np.unique(np.linspace(bonding[plated].min(), bonding[plated].max(), _BONDING_LEVELS))
        found, names = zip(*(plated_moment(case, limit, level) for level in levels), strict=True)
        strength[plated] = np.interp(bonding[plated], levels, found)
        modes[plated] = np.array(names)[np.abs(bonding[plated, None] - levels).argmin(axis=1)]
    factors = np.concatenate([factors_to_fill(strength - held, scaled), factors_to_fill(hogging + held, -scaled)])
    if factors[first := int(factors.argmin())] == math.inf:
        return not_applicable("The scaled loads do not bend the beam.")
    notes = {
        "It takes the elastic moments of the unplated beam, and stops at the first hinge.": case.statics.is_redundant,
        f"Bars without a yield_strength are taken to yield at {USUAL_YIELD_STRENGTH:g} MPa.": not all(
            bar.yield_strength for bar in case.beam.bars
        ),
    }
    mode = modes[first] if first < len(at) else "flexure of the bare section"
    relief = _relief_by_spreading(case, at[first % len(at)])
    breaches = {
        "It leaves out the gaps in the adhesive.": limit and case.gaps,
        f"It takes loads at points. Spread by `over`, their moment is {relief:.0%} lower.": relief > _NOTABLE_RELIEF,
        "The concrete is so weak that its parabola falls to zero before it crushes.": bare.softens_fully,
        "It is for bars of steel, which are usually stiffer.": any(bar.E < SOFTEST_STEEL for bar in case.beam.bars),
        **breaches,
    }
    return within_limits(factors[first] * case.total_load, mode, breaches, *remarks, *filter(notes.get, notes))


def by_unplated_section(case: Case) -> Capacity:
    return _by_sections(case, None, {})


def by_full_bond(case: Case) -> Capacity:
    """The plate never comes off."""
    return _by_sections(case, _rupture(case), {})


def _beyond_codes(case: Case) -> dict[str, object]:
    return {
        "It is for fibre composites, and this plate yields.": case.plate.yield_strength,
        "It does not cover a prestressed plate; its limit is put on the strain gained after bonding.": (
            case.plate.prestress
        ),
    }


def by_aci_440(case: Case) -> Capacity:
    """The plate's strain is also kept to 0.9 of that at rupture."""
    assert case.beam.concrete
    strain = aci_debonding_strain(case.beam.concrete.strength, _plate_modulus(case) * case.plate.thickness)
    return _by_sections(case, min(PlateLimit(strain, IC_DEBONDING), _rupture(case, 0.9)), _beyond_codes(case))


def by_cnr_dt_200(case: Case) -> Capacity:
    assert case.beam.concrete
    concrete, plate, E = case.beam.concrete, case.plate, _plate_modulus(case)
    distributed = not any(point.force for point in case.statics.points)
    ratio = plate.width / case.layers[0].width
    stress = cnr_debonding_stress(E, plate.thickness, ratio, concrete.strength, concrete.ft, distributed)
    limit = min(PlateLimit(stress / E, IC_DEBONDING), _rupture(case))
    return _by_sections(case, limit, _beyond_codes(case), "It is a characteristic value, not a mean one.")


def by_smith_teng_2002(case: Case) -> Capacity:
    """It is valid while the moment at the plate's end is below 0.67 of the plated section's ultimate moment."""
    bare = bare_section(case)
    if not (bars := [tie for tie in bare.ties if tie.y < bare.depth / 2]):
        return not_applicable("It needs bars on the side of the plate.")
    area = sum(bar.area for bar in bars)
    d = bare.depth - sum(bar.area * bar.y for bar in bars) / area
    limit = smith_teng_shear(min(strip.width for strip in bare.strips), d, area, bare.fc)
    # Both sides of each end count, as a point load may stand right over it.
    ends = [case.plate_start + (case.plate_length if end == "right" else 0) for end in case.plate_ends]
    at = np.clip(np.add.outer(ends, [-1e-6, 1e-6]).ravel(), 1e-6, case.beam.span - 1e-6)
    later = with_factor(case, 0).statics.shear_force(at)
    held, scaled = case.statics_at_bonding.shear_force(at) + later, case.statics.shear_force(at) - later
    if np.abs(scaled).max() <= 1e-9 * abs(case.total_load):
        return not_applicable("The scaled loads put no shear force on a plate end.")
    factors = np.minimum(factors_to_fill(limit - held, scaled), factors_to_fill(limit + held, -scaled))
    factor, (_, held_moment, scaled_moment) = factors.min(), _moments(case, at)
    moment = (held_moment + factor * scaled_moment)[factors <= factor * (1 + 1e-6)].max()
    share = moment / max(plated_moment(case, _rupture(case))[0], 1e-9)
    breaches = {
        f"The moment at the plate's end is {share:.2f} of the ultimate, and must be below 0.67.": share >= 0.67,
        "The plate's end is in compression.": share < -1e-6,
        "It leaves out the prestress.": case.plate.prestress,
    }
    return within_limits(factor * case.total_load, "plate-end debonding", breaches)
