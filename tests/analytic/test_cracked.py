"""The transformed section, against the textbook's formulas and against a minimum of energy over thin fibres."""

import numpy as np
import pytest
from scipy.optimize import minimize
from support import cfrp

from analytic.formulas.cracked import applies, cracked, first_crack

BARS = {"beam.bars": [{"area": 600, "height": 40}]}
STEEL = {"E": 210e3, "nu": 0.3, "alpha": 12e-6}
COMPOSITE = {
    "shape": "layers",
    "layers": [{"width": 200, "thickness": 20, "material": STEEL}, {"width": 300, "thickness": 280}],
}
OVER_A_PIER = {"beam.ends": ["free", "fixed"], "plate.face": "top", "beam.bars": [{"area": 600, "height": 260}]}


def test_the_textbooks_cracked_section():
    steel, plate, depths = 600 * 200 / 30, 800 * 100 / 30, np.array([260, 304])
    areas = np.array([steel, plate])
    neutral = np.roots([200 / 2, areas.sum(), -areas @ depths]).max()
    curvature = 50 * 3000**2 / 8 / 30e3 / (200 * neutral**3 / 3 + areas @ (depths - neutral) ** 2)
    force, strain = cracked(cfrp(BARS), np.array([1200, -1]))
    assert (force[0], strain[0]) == pytest.approx(
        (8e7 * curvature * (304 - neutral), curvature * (306 - neutral)), 1e-4
    )
    assert np.isnan(force[1]) and not applies(cfrp()) and not applies(cfrp(BARS, {"beam.material": STEEL}))


@pytest.mark.parametrize(
    "changes",
    [
        {"loads.temperature_change": -40, "plate.prestress": 8e4},
        {"loads.udl": -20, "loads.temperature_change": 30},
        {"beam.section": COMPOSITE, "loads.temperature_change": 30},
        OVER_A_PIER | {"plate.prestress": 5e4},
    ],
)
def test_against_thin_fibres(changes):
    case, y = cfrp(BARS, changes), np.arange(0.05, 300, 0.1)
    heat, top, composite = case.loads.temperature_change, case.plate.face == "top", "beam.section" in changes
    steel = composite & (y < 20)
    stiffness = 0.1 * np.where(steel, 200 * 210e3, (300 if composite else 200) * 30e3)
    plate_y, moment = (304 if top else -4) + np.array([-1, 1]) * 2 / 3**0.5, case.statics.moment(1500)

    def strain(state, y):
        return 1e-3 * (state[0] - state[1] * (y - 150) / 150)

    def plate(state):
        return 4e7 * (strain(state, plate_y) - 2e-6 * heat) + case.plate.prestress / 2

    def energy(state):
        beam, bar = (strain(state, at) - 12e-6 * heat for at in (y, case.beam.bars[0].height))
        stored = stiffness @ np.where(steel, beam, np.minimum(beam, 0)) ** 2 + 1.2e8 * bar**2
        return (stored + (plate(state) ** 2).sum() / 4e7) / 2 - moment * state[1] * 1e-3 / 150

    state = minimize(energy, [0, 0], method="Nelder-Mead", options={"xatol": 1e-8, "fatol": 1e-12}).x
    expected = plate(state).sum(), strain(state, 306 if top else -6)
    assert np.ravel(cracked(case, np.array([1200]))) == pytest.approx(expected, rel=1e-4)


def test_the_first_crack():
    areas, heights = np.array([60e3, 4000, 800 * 100 / 30]), np.array([150, 40, -4])
    centroid = areas @ heights / areas.sum()
    moment = 3 * (200 * 300**3 / 12 + areas @ (heights - centroid) ** 2) / centroid
    first = first_crack(cfrp(BARS))
    assert (first.load, first.x, first.height) == pytest.approx((8 * moment / 3000, 1200, 0), rel=1e-4)
    assert first_crack(cfrp(BARS, {"loads.factor": 2})).load == pytest.approx(first.load)
    assert first_crack(cfrp(BARS, {"plate.prestress": 5e4})).load > 1.3 * first.load
    assert first_crack(cfrp(OVER_A_PIER)).height == 300 and first_crack(cfrp(BARS, {"loads.udl": 0})) is None
