"""Keys without an effect, omissions and slips. That a key is idle is checked against the results themselves."""

import numpy as np
import pytest
from support import GLASS, ZONE, cfrp

import analytic
from analytic.formulas.scope import simplifications
from bondline.beam.advice import case_warnings
from bondline.beam.idle import failure_only, no_effect
from bondline.notes import codes

STEEL = {"beam.material": {"E": 210e3, "nu": 0.3}}
BARS = {"beam.bars": [{"area": 400, "height": 40}]}
METAL = {"E": 7e4, "nu": 0.3}
NO_ALPHA = {"beam.material.alpha": 0, "plate.material.alpha": 0, "adhesive.material.alpha": 0}
LAYERS = {"shape": "layers", "layers": [{"width": 200, "thickness": 300, "material": METAL}]}
WET = {"loads.moisture_change": 0.01}


def stresses(case):
    profile = analytic.solve(case, "high-order")
    return np.array([profile.peak_shear, profile.peak_peel, profile.midspan_deflection])


@pytest.mark.parametrize(
    ("base", "key", "values", "warns"),
    [
        ({}, "plate.layup", (0, 45), True),
        ({}, "loads.reference_temperature", (20, 5), True),
        ({"loads": {"temperature_change": 10}}, "loads.factor", (1, 2), True),
        ({"loads.factor": 0, "plate.prestress": 1e4}, "loads.udl", (1, 2), False),
        (NO_ALPHA, "loads.temperature_change", (0, 20), True),
        ({}, "loads.moisture_change", (0, 0.01), True),
        ({}, "plate.material.beta", (0, 0.1), True),
        (BARS, "beam.bars.0.alpha", (0, 1e-5), False),
        (STEEL, "loads.before_bonding.udl", (0, 20), True),
        ({}, "loads.before_bonding.udl", (0, 20), False),  # it does bring the first crack nearer
        ({"beam.section": LAYERS}, "beam.material.creep", (0, 2), False),
        ({"plate.material": {"inner": METAL, "outer": METAL, "exponent": 1}}, "plate.material.exponent", (1, 3), True),
        ({"plate.taper": {"length": 50, "end_thickness": 4}}, "plate.taper.length", (50, 80), True),
        ({"beam.stirrups": {"area": 100, "spacing": 100}}, "beam.stirrups.area", (100, 200), False),
        (STEEL | BARS, "beam.bars.0.yield_strength", (400, 500), True),
        ({}, "bond.shear_strength", (5, 10), False),
    ],
)
def test_a_key_without_an_effect_is_named(base, key, values, warns):
    first, last = (cfrp(base, {key: value}) for value in values)
    assert stresses(first) == pytest.approx(stresses(last))
    assert no_effect([first, last], key.upper()).startswith(f"Varying {key} has no effect: ")
    named = [warning for warning in case_warnings(last) if "has no effect" in warning]
    assert any(warning.startswith(key.removesuffix(".udl")) for warning in named) == warns


@pytest.mark.parametrize(
    ("base", "key", "values"),
    [
        ({"plate.material": GLASS}, "plate.layup", (0, 45)),
        (WET, "plate.material.beta", (0, 0.1)),
        ({"plate.material.beta": 0.1}, "loads.moisture_change", (0, 0.01)),
        ({"beam.material.creep": 1}, "loads.before_bonding.udl", (0, 20)),
        ({}, "loads.temperature_change", (0, 10)),
        ({}, "loads.factor", (0, 1)),
    ],
)
def test_a_key_with_an_effect_is_not(base, key, values):
    first, last = (cfrp(base, {key: value}) for value in values)
    assert stresses(first) != pytest.approx(stresses(last))
    assert no_effect([first, last], key) is None and "no-effect" not in codes(case_warnings(last))


def test_elastic_commands_name_the_keys_of_a_failure_analysis():
    case = cfrp({"bond.shear_strength": 5, "plate.strength": 2000, "test.failure_load": 1e5})
    assert failure_only(case) == "Only `bondline failure` uses bond, plate.strength, test."
    assert case_warnings(case) == () and failure_only(cfrp()) is None
    assert (
        failure_only(cfrp({"beam.stirrups": {"area": 57, "spacing": 100}})) is None
    )  # without bars, nothing uses them
    assert no_effect([case], "bond.shear_strength", failure=True) is None


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"loads.temperature_profile": {"height": [0, 0.3], "change": [0, 9]}}, "did you mean metres"),
        ({"loads.temperature_profile": {"height": [0, 300], "change": [0, 9]}}, "adhesive.material lacks a thermal"),
        ({"loads.moisture_change": 0.5, "adhesive.material.beta": 0.2}, '"0.5 %"'),
        (WET | {"plate.material": GLASS | {"beta1": 0.01}}, "plate.material.beta2, adhesive.material.beta: the"),
        ({"beam.material.shrinkage": -3e-4}, "a contraction is positive"),
        ({"loads.before_bonding.points": [{"force": 20, "at": 900}]}, "loads.before_bonding.points.0.force"),
        ({"loads": {"pull": {"force": 20}}}, '"20 kN"'),
        ({"loads.before_bonding.points": [{"force": 2e4, "at": 0}]}, "loads.before_bonding.points.0 is spread"),
        (WET | {"adhesive.material.beta": 25}, "adhesive.material.beta = 25 is very large"),
        ({"loads.temperature_profile": {"height": [0, 300], "change": [293, 313]}}, "not a temperature in kelvin"),
        ({"beam.concrete": {"strength": 35, "tensile_strength": 35}}, "about a tenth of the strength"),
        (STEEL | {"beam.concrete.strength": 35}, "its modulus is 210 GPa"),
        ({"loads": {"pull": {"force": 2e4}, "factor": -1}}, "pushed and not pulled"),
        ({"bond.shear_toughness": 500}, '"500 J/m2"'),
        (ZONE | {"beam.damage": 0.5}, "damage is that of the whole beam"),
        ({"loads.points": [{"force": 1e5, "at": 0, "over": 80}]}, "acts at 20 mm and not at 0 mm"),
    ],
)
def test_likely_slips(changes, words):
    assert words in " ".join(case_warnings(cfrp(changes)))


def test_a_load_over_a_bearing_bends_nothing():
    points = [{"force": 1e5, "at": at, "over": 80} for at in (0, 3000)]
    case = cfrp({"beam.bearings": {"length": 80, "overhang": 150}, "loads": {"points": points}})
    assert [strip[:2] for strip in case.statics.strips] == [(-40, 40), (2960, 3040)] and case_warnings(case) == ()
    assert analytic.solve(case, "high-order").midspan_plate_force == pytest.approx(0, abs=1e-6)
    assert "spread" not in " ".join(simplifications(case))
