"""Seeded odd beams give finite results in equilibrium, and none is refused. BONDLINE_ODD_BEAMS sets how many."""

import json
import os

import numpy as np
import pytest
from odd_beams import draw

import comparisons
from bondline import limits
from bondline.notes import codes

# Seed 113 has a taper of exactly half the plate, and 477 a plate half a million times as long as its adhesive is thick.
SEEDS = sorted({*range(int(os.environ.get("BONDLINE_ODD_BEAMS", "40"))), 113, 477})
TOLERANCE = 0.01


@pytest.mark.parametrize("seed", [seed if seed < 10 else pytest.param(seed, marks=pytest.mark.long) for seed in SEEDS])
def test_finite_and_in_equilibrium(seed, monkeypatch):
    monkeypatch.setattr(limits, "UNKNOWNS", 250_000)  # so that no case takes long
    case = draw(seed, wider=seed % 2 == 0)
    result = comparisons.compare(case, tolerance=TOLERANCE)
    data = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    for name, model in {**data["models"], "fe": data["fe"] | data["fe"]["mid_adhesive"]}.items():
        if name != "calibrated":
            assert None not in [
                model[key] for key in ("peak_shear", "peak_peel", "midspan_deflection", "midspan_plate_force")
            ]

    fe, middle = result.fe, result.fe.mid_adhesive
    assert fe.converged or "tolerance-missed" in codes(result.warnings)
    if len(case.plate_ends) < 2:  # the fixed end holds the plate too
        return
    # Nothing loads what hangs below the middle of the adhesive, so the forces on that cut add up to nothing.
    for curve, peak in ((middle.shear, middle.peak_shear), (middle.peel, middle.peak_peel)):
        x, values = curve.dense(20)
        gross = np.trapezoid(np.abs(values), x).sum()
        allowed = 2 * max(fe.estimated_error, TOLERANCE) * (gross + abs(peak) * case.adhesive.thickness)
        everywhere = fe.stress_floor + 1e-3 * TOLERANCE * abs(peak)  # on a very long plate, a tiny error adds up
        assert abs(curve.integral()(curve.breaks[-1])) <= allowed + everywhere * case.plate_length
