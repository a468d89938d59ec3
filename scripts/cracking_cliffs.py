"""Measure how far a hair's change of the input moves the load of the cracking analysis.

Usage: python scripts/cracking_cliffs.py [BEAMS]    (the default of 100 beams takes about eight minutes)

Each seeded beam is solved twice: as it is, and with one plate end 0.01 mm further in. That hair makes the beam
unsymmetric, so the second model is of the whole beam, and its two halves can fail one after the other.
"""

import math
import sys

import numpy as np

from bondline import Case
from fem.cracking.solver import solve_cracking

HAIR = 0.01
PLATES = (
    # The modulus and the strength (MPa), and the thinnest and the thickest plate (mm).
    (165e3, 2800, 1.0, 2.4),
    (230e3, 3500, 0.11, 0.6),
    (25e3, 450, 1.0, 4.0),
)


def laboratory_beam(seed: int) -> Case:
    """Return a beam of a laboratory's size, with a plate of carbon or glass, under one of three loadings."""
    random = np.random.default_rng(seed)
    depth, width = random.choice([150, 200, 250, 300]), random.choice([100, 150, 200])
    span = round(depth * random.uniform(5.5, 12), -1)
    cover, fc = random.choice([25, 30, 35, 40]), round(random.uniform(25, 55))
    area = round(random.uniform(0.005, 0.018) * width * (depth - cover))
    E, strength, thinnest, thickest = PLATES[random.integers(len(PLATES))]
    arm = round(span * random.uniform(0.3, 0.42))
    loadings = (
        {"udl": 10},
        {"points": [{"force": 2e4, "at": span / 2}]},
        {"points": [{"force": 1e4, "at": arm}, {"force": 1e4, "at": span - arm}]},
    )
    tension_bars = {"area": area, "height": cover, "yield_strength": 500, "diameter": math.sqrt(2 * area / math.pi)}
    return Case.from_dict(
        {
            "beam": {
                "span": float(span),
                "section": {"shape": "rectangle", "width": float(width), "depth": float(depth)},
                "material": {"E": round(22e3 * (fc / 10) ** 0.3), "nu": 0.2},
                "concrete": {"strength": fc},
                "bars": [
                    {key: float(value) for key, value in tension_bars.items()},
                    {"area": 57, "height": float(depth - cover), "yield_strength": 500},
                ],
                "stirrups": {"area": float(random.choice([57, 101])), "spacing": 100, "yield_strength": 500},
            },
            "adhesive": {"thickness": 1.5, "material": {"E": 11e3, "nu": 0.35}},
            "plate": {
                "width": round(width * random.uniform(0.3, 1)),
                "thickness": round(random.uniform(thinnest, thickest), 2),
                "end_distance": round(span * random.uniform(0.02, 0.15)),
                "material": {"E1": E, "E2": 10e3, "G12": 5e3, "nu12": 0.3},
                "strength": strength,
            },
            "loads": loadings[random.integers(len(loadings))],
        }
    )


def with_hair(case: Case) -> Case:
    """Return the case with its right plate end moved by a hair."""
    return case.with_values({"plate.end_distance": [case.plate_start, case.plate_start + HAIR]})


def main(beams: str = "100") -> None:
    changes = []
    for seed in range(int(beams)):
        case = laboratory_beam(seed)
        first, second = solve_cracking(case, bare=False), solve_cracking(with_hair(case), bare=False)
        changes.append(abs(second.load / first.load - 1))
        print(f"{seed}: {first.load:.0f} N by {first.mode}; {second.load:.0f} N by {second.mode}", flush=True)
    under_five = sum(change < 0.05 for change in changes)
    print(f"{under_five} of {len(changes)} loads move by under 5%.", end=" ")
    print(f"The median change is {np.median(changes):.1%}, and the largest {max(changes):.1%}.")


if __name__ == "__main__":
    main(*sys.argv[1:])
