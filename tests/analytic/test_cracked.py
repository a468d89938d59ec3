"""The transformed section, against the textbook's formulas and against a minimum of energy over thin fibres."""

import numpy as np
import pytest
from scipy.optimize import minimize
from support import cfrp

from analytic.formulas.cracked import applies, bar_stress, cracked, first_crack, past_cracking, past_yield
from bondline.beam.concrete import concrete_layers
from bondline.casefile import parse_case
from comparisons.examples import example_text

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


def lab_beam(**values):
    return parse_case(example_text("lab-beam"), "lab-beam", values)


def test_the_load_at_bonding_is_held_and_lowers_the_cracking_load():
    whole, bare = (np.array([60e3, 4000, plate]) for plate in (800 * 100 / 30, 0))

    def modulus(areas, heights=(150, 40, -4)):
        centroid = areas @ heights / areas.sum()
        return (200 * 300**3 / 12 + areas @ (heights - centroid) ** 2) / centroid

    case = cfrp(BARS, {"loads.before_bonding": {"udl": 4}, "beam.concrete": {"strength": 30, "tensile_strength": 2.5}})
    expected = 8 * (2.5 - 4 * 3000**2 / 8 / modulus(bare)) * modulus(whole) / 3000
    assert first_crack(case).load == pytest.approx(expected, rel=1e-4) and first_crack(case).tensile_strength == 2.5
    heavy = case.with_values({"loads.before_bonding.udl": 10})
    assert (first_crack(heavy).factor, first_crack(heavy).at_bonding, first_crack(heavy).x) == (0, True, 1200)
    assert "loads.before_bonding alone" in past_cracking(heavy, 0.1)


def test_a_beam_that_was_cracked_at_bonding_strains_its_plate_only_by_what_comes_later():
    x, dead = np.array([300, 1200]), {"loads.before_bonding": {"udl": 20}}
    assert cracked(cfrp(BARS, dead, {"loads.udl": 0}), x)[0] == pytest.approx(0, abs=1e-2)
    assert cracked(cfrp(BARS, dead), x)[1] == pytest.approx(cracked(cfrp(BARS), x)[1], rel=0.02)
    assert bar_stress(cfrp(BARS, dead)).stress > bar_stress(cfrp(BARS, {"loads.udl": 70})).stress
    assert cracked(cfrp(BARS, dead, {"loads.udl": 0, "beam.material.creep": 2}), x)[0].min() > 100


def test_shrinkage_against_bars_cracks_the_concrete_sooner():
    shrunk = cfrp(BARS, {"beam.material.shrinkage": 2e-4})
    cooled = cfrp(BARS, {"beam.bars.0.alpha": 0, "plate.material.alpha": 0, "loads.temperature_change": -2e-4 / 12e-6})
    assert first_crack(shrunk).load == pytest.approx(first_crack(cooled).load)
    assert first_crack(shrunk).load < 0.8 * first_crack(cfrp(BARS)).load
    assert bar_stress(shrunk) == pytest.approx(bar_stress(cooled))


def test_a_load_past_cracking_or_yield_gets_a_warning():
    assert past_cracking(lab_beam(), 0.7) is None and past_cracking(cfrp({"beam.material": STEEL}), 100) is None
    assert all(load in past_cracking(lab_beam(), 37.9) for load in ("14.5 kN", "758 kN"))
    assert past_cracking(cfrp(), 1).code == "concrete-cracked"  # it has no bars
    loaded = lab_beam(**{"loads.factor": 8})
    assert bar_stress(loaded) == pytest.approx((689, 500, 1000, 35), abs=1)
    assert past_yield(loaded).code == "bars-yield"
    assert past_yield(loaded.with_values({"beam.bars.0.yield_strength": 700})) is None and past_yield(cfrp()) is None


TIMBER = {"E1": 11e3, "E2": 400, "G12": 650, "nu12": 0.35}


@pytest.mark.parametrize(
    ("changes", "names"),
    [
        ({}, ["beam"]),
        ({"beam.material.creep": 3, "beam.damage": 0.7}, ["beam"]),
        (BARS | {"beam.material.nu": 0.3}, ["beam"]),
        ({"beam.material": {"E": 23e3, "nu": 0.3}}, []),
        (BARS | {"beam.material": TIMBER}, []),
        (BARS | {"beam.material": {"E": 11e3, "nu": 0.2}}, []),
        (BARS | {"beam.strength": 40}, []),
        ({"beam.material": {"E": 11e3, "nu": 0.3}, "beam.concrete": {"strength": 15}}, ["beam"]),
        ({"beam.material.E": 65e3, "beam.concrete": {"strength": 200}}, ["beam"]),
        ({"beam.section": COMPOSITE, "beam.strength": 355}, ["layer_2"]),
    ],
)
def test_what_counts_as_concrete(changes, names):
    case = cfrp(changes)
    assert [layer.name for layer in concrete_layers(case)] == names
    assert (first_crack(case) is not None, applies(case)) == (bool(names), bool(names and case.beam.bars))
