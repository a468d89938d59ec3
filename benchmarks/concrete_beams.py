"""Seeded concrete beams and slabs of real size, for the benchmarks of the cracking analysis."""

import math
from typing import Any

import numpy as np

from bondline import Case

KINDS = ("slab", "floor beam", "bridge beam")


def plated(
    span: float, section: dict[str, Any], bars: dict[str, float], stirrups: float, plate: dict[str, Any]
) -> Case:
    """Return a beam under a uniform load, with a carbon plate that is bonded while it carries its dead load.

    `stirrups` is their area at a spacing of 200 mm. The dead load takes 30% of the bars' yield moment.
    """
    yield_moment = 500 * bars["area"] * 0.9 * (section["depth"] - bars["height"])
    dead_load = round(0.3 * 8 * yield_moment / span**2, 1)
    beam = {
        "span": span,
        "section": section,
        "material": {"E": 33e3, "nu": 0.2},
        "concrete": {"strength": 38},
        "bars": [bars | {"yield_strength": 500}],
    }
    if stirrups:
        beam["stirrups"] = {"area": stirrups, "spacing": 200, "yield_strength": 500}
    return Case.from_dict(
        {
            "beam": beam,
            "adhesive": {"thickness": 1.5, "material": {"E": 11e3, "nu": 0.35}},
            "plate": plate | {"material": {"E1": 165e3, "E2": 10e3, "G12": 5e3, "nu12": 0.3}, "strength": 2800},
            "loads": {"udl": dead_load, "before_bonding": {"udl": dead_load}},
        }
    )


def tee(depth: float, web: float, flange: float, flange_thickness: float) -> dict[str, Any]:
    return {"shape": "T", "depth": depth, "web_thickness": web, "width": flange, "flange_thickness": flange_thickness}


def seeded(seed: int) -> Case:
    """Return one of the `KINDS` in turn. Every second beam has its plate off centre, so all of it is modelled."""
    random = np.random.default_rng(seed)

    def between(low: float, high: float) -> float:
        return round(random.uniform(low, high), -1)

    kind = KINDS[seed % len(KINDS)]
    if kind == "slab":
        span = between(4e3, 7e3)
        depth, web, cover, diameter = round(span / 26, -1), 1000, 30, 12
        section = {"shape": "rectangle", "width": web, "depth": depth}
        ratio, stirrups, plate_width, thickness = random.uniform(0.004, 0.008), 0, between(100, 300), 1.2
    elif kind == "floor beam":
        span = between(6e3, 12e3)
        depth, web, cover, diameter = round(span / 13, -1), between(250, 400), 50, 25
        section = tee(depth, web, 4 * web, 160)
        ratio, stirrups, plate_width, thickness = random.uniform(0.007, 0.012), 157, between(100, 240), 1.4
    else:
        span = between(14e3, 30e3)
        depth, web, cover, diameter = round(span / 15, -1), between(400, 600), 70, 32
        section = tee(depth, web, 4 * web, 220)
        ratio, stirrups, plate_width, thickness = random.uniform(0.006, 0.01), 226, between(200, 400), 2.8

    bars = {"area": math.ceil(ratio * web * (depth - cover)), "height": cover, "diameter": diameter}
    ends = [between(0.02 * span, 0.06 * span) for _ in range(1 + seed % 2)]
    plate = {"width": plate_width, "thickness": thickness, "end_distance": ends if len(ends) == 2 else ends[0]}
    return plated(span, section, bars, stirrups, plate)
