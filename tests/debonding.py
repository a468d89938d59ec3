"""Seeded beams and pull tests with a bond law, such as people build and test."""

import numpy as np
from realistic import draw

from bondline import Case


def _bond(between, concrete):
    """On concrete the bond is as strong as the concrete. Adhesives range from brittle to ductile."""
    tensile = between(2, 4.5) if concrete else between(12, 35)
    toughness = between(0.3, 1.2) if concrete else between(0.4, 7)
    return {
        "tensile_strength": tensile,
        "shear_strength": tensile * (between(1.3, 2) if concrete else between(0.7, 1.1)),
        "shear_toughness": toughness,
        "tensile_toughness": toughness * between(0.08, 0.6),
    }


def _pull_test(between, rng):
    concrete, is_sheet = rng.random() < 0.5, rng.random() < 0.4
    bonded, width = between(40, 450), between(25, 100)
    block = {"width": width * between(1, 4), "depth": between(100, 200) if concrete else between(3, 25)}
    ends = [between(5, 100), 0 if rng.random() < 0.3 else between(5, 60)]
    return Case.from_dict(
        {
            "beam": {
                "span": bonded + sum(ends),
                "section": {"shape": "rectangle", **block},
                "material": {"E": between(22e3, 40e3), "nu": 0.2} if concrete else {"E": 205e3, "nu": 0.3},
            },
            "adhesive": {"thickness": between(0.5, 3), "material": {"E": between(1500, 12e3), "nu": 0.35}},
            "plate": {
                "width": width,
                "thickness": between(0.1, 0.5) if is_sheet else between(1, 3),
                "end_distance": ends,
                "material": {"E1": between(70e3, 300e3), "E2": 1e4, "G12": 4500, "nu12": 0.3},
            },
            "loads": {"pull": {"force": 1e4, "held": "near" if rng.random() < 0.5 else "far"}},
            "bond": _bond(between, concrete),
        }
    )


def _strong_and_brittle(case, between):
    """A bond whose softening zone is very short. Some are so strong that the adhesive stores their toughness."""
    bond, stronger, less_tough = case.bond, between(1.5, 3), between(0.15, 0.6)
    return {
        "bond.shear_strength": stronger * bond.shear_strength,
        "bond.tensile_strength": stronger * bond.tensile_strength,
        "bond.shear_toughness": less_tough * bond.shear_toughness,
        "bond.tensile_toughness": less_tough * bond.tensile_toughness,
    }


def _as_points(case, between, rng):
    """A law with a plateau, with hardening or with a long tail, of about the same strength and toughness."""
    strength, toughness = case.bond.shear_strength, case.bond.shear_toughness
    shapes = ([0, 0.5, 0.9], [1, 1, 0]), ([0, 0.6, 1.0], [0.6, 1, 0]), ([0, 0.3, 2.3], [1, 0.3, 0])
    jumps, shares = shapes[rng.integers(3)]
    compliance = between(0.7, 4) * case.adhesive.thickness / case.adhesive_constants.G12
    slips = np.array(jumps) * 2 * toughness / strength + compliance * strength * shares[0]
    points = {"bond.slip": [0, *slips.tolist()], "bond.shear": [0, *(strength * share for share in shares)]}
    return points | {"bond.shear_strength": None, "bond.shear_toughness": None}


def _narrow_zone(case, between, rng):
    """A crack that is faked by a zone. Half of them lie at mid-span, so that a symmetric beam stays so."""
    middle = case.beam.span / 2 if rng.random() < 0.5 else case.plate_start + case.plate_length * between(0.2, 0.8)
    half, height = between(0.5, 5), case.beam.section.depth * between(0.08, 0.4)
    zone = {"start": middle - half, "end": middle + half, "height": height, "damage": 1 - between(0.001, 0.1)}
    return {"beam.damage_zones": [zone]}


def draw_bonded(seed):
    """A usual case. One in ten each has a strong and brittle bond, a law as points, or else a narrow damage zone."""
    case, rng = _usual(seed), np.random.default_rng([seed, 31])

    def between(low, high):
        return float(f"{low * (high / low) ** rng.random():.4g}")

    kind = rng.integers(10)
    if kind == 0:
        return case.with_values(_strong_and_brittle(case, between))
    if kind == 1:
        return case.with_values(_as_points(case, between, rng))
    if kind == 2 and not case.loads.pull:
        return case.with_values(_narrow_zone(case, between, rng))
    return case


def _usual(seed):
    """Every fifth case is a pull test. The others are realistic beams, half of them with every kind of support.

    Some have a gap in the adhesive, a temperature profile, moisture or a load at bonding.
    """
    rng = np.random.default_rng([seed, 24])

    def between(low, high):
        return float(f"{low * (high / low) ** rng.random():.4g}")

    if seed % 5 == 4:
        return _pull_test(between, rng)
    case = draw(seed, wider=seed % 2 == 1)
    changes = {"bond": _bond(between, concrete=case.beam_constants.E1 < 50e3)}
    if rng.random() < 0.2:
        start = case.plate_start + case.plate_length * between(0.01, 0.6)
        changes["adhesive.gaps"] = [{"start": start, "end": start + case.plate_length * between(0.005, 0.1)}]
    if rng.random() < 0.1:
        changes["loads.temperature_profile"] = {"height": [0, case.beam.section.depth], "change": [0, 15]}
    if rng.random() < 0.1:
        changes |= {"loads.moisture_change": 0.01, "adhesive.material.beta": 0.3}
    if rng.random() < 0.1:
        changes["loads.before_bonding"] = {"udl": case.total_load / case.beam.span / 2}
    return case.with_values(changes)
