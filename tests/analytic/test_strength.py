"""The formulas for the failure load, against published values, hand calculations and direct integration."""

import math

import numpy as np
import pytest

import analytic
from analytic.formulas.debond import energy_release_rate
from analytic.formulas.strength import pulls, reinforced
from analytic.formulas.strength.catalogue import FORMULAS, names_for
from analytic.formulas.strength.section import PlaneSection, Strip, Tie
from bondline import Case
from bondline.beam.strength import lu

CFRP = {"E1": 165e3, "E2": 10e3, "G12": 5e3, "nu12": 0.3, "alpha1": 0, "alpha2": 3e-5}
PULL = Case.from_dict(
    {
        "beam": {
            "span": 700,
            "section": {"shape": "rectangle", "width": 150, "depth": 1e5},
            "material": {"E": 30e3, "nu": 0.2, "alpha": 1e-5},
            "concrete": {"strength": 35, "tensile_strength": 3},
        },
        "adhesive": {"thickness": 1, "material": {"E": 4000, "nu": 0.35}},
        "plate": {"width": 50, "thickness": 1.2, "end_distance": 50, "material": CFRP},
        "loads": {"pull": {"force": 1e4}},
    }
)
GIRDER = Case.from_dict(
    {
        "beam": {
            "span": 4000,
            "section": {"shape": "I", "width": 160, "depth": 330, "flange_thickness": 11.5, "web_thickness": 7.5},
            "material": {"E": 210e3, "nu": 0.3, "alpha": 1.2e-5},
        },
        "adhesive": {"thickness": 1, "material": {"E": 8000, "nu": 0.35}},
        "plate": {"width": 120, "thickness": 4, "end_distance": [900, 1200], "material": CFRP},
        "loads": {"points": [{"force": 1e5, "at": 2000}], "temperature_change": 15},
        "bond": {"shear_strength": 20, "tensile_strength": 24, "shear_toughness": 0.9, "tensile_toughness": 0.2},
    }
)
# The worked example of ACI 440.2R-17, with 98 kN·m at bonding. Its figures are those of the package frppy 0.1.0.
SPAN = 7320
ACI = Case.from_dict(
    {
        "beam": {
            "span": SPAN,
            "section": {"shape": "rectangle", "width": 304.8, "depth": 609.6},
            "material": {"E": 27600, "nu": 0.2},
            "concrete": {"strength": 34.5},
            "bars": [{"area": 1935, "height": 63.5, "yield_strength": 414}],
        },
        "adhesive": {"thickness": 0.01, "material": {"E": 3000, "nu": 0.35}},
        "plate": {"width": 304.8, "thickness": 2.04, "end_distance": 150, "material": {"E": 37e3, "nu": 0.3}},
        "loads": {"udl": 10, "before_bonding": {"udl": 8 * 98e6 / SPAN**2}},
    }
)


def load(name, case, changes=None):
    return FORMULAS[name].capacity(case.with_values(changes or {})).load


@pytest.mark.parametrize(("name", "kN"), [("shear-cohesive", 25.285), ("chen-teng-2001", 25.835), ("fib-14", 31.820)])
def test_a_long_joint_on_a_rigid_block_carries_the_published_load(name, kN):
    assert load(name, PULL) == pytest.approx(1e3 * kN, rel=3e-5)


@pytest.mark.parametrize(
    ("formula", "strength", "Le", "half"), [(pulls.chen_teng, 35, 182.9, 0.5**0.5), (pulls.fib_14, 3, 181.7, 0.75)]
)
def test_a_joint_of_half_the_effective_length_carries_less(formula, strength, Le, half):
    long, length = formula(198e3, 50, 1e3, 1 / 3, strength)
    assert length == pytest.approx(Le, abs=0.05)
    assert formula(198e3, 50, length / 2, 1 / 3, strength)[0] == pytest.approx(half * long)
    assert lu(1 / 3, 3)[::2] == pytest.approx((4.95108, 0.645781), rel=1e-5)


def by_shooting(L, rho, far, Et=198e3, b=50, tau=6, G=0.7):
    """The highest force on a joint with a very stiff bilinear bond, integrated from the plate's free end."""
    final, EA, first = 2 * G / tau, Et * b, 2 * G / tau / 2000
    start = np.concatenate([np.geomspace(1e-100, first, 1500), np.linspace(first, final, 300)])
    force, steps = np.zeros_like(start), 500
    for _ in range(25 if far else 1):  # held far, the block carries what the plate does not
        slip, plate, h = start.copy(), np.zeros_like(start), L / steps
        for _ in range(steps):
            slip += h / 2 * (plate * (1 + rho) - far * force * rho) / EA
            plate += h * b * tau * np.clip(np.minimum(slip / first, (final - slip) / (final - first)), -1, 1).clip(0)
            slip += h / 2 * (plate * (1 + rho) - far * force * rho) / EA
        force = (force + plate) / 2 if far else plate
    return force.max()


@pytest.mark.parametrize(("L", "rho", "far"), [(60, 0.3, False), (200, 0.3, False), (40, 0.4, True)])
def test_the_closed_form_is_the_highest_load_of_the_differential_equation(L, rho, far):
    assert pulls.rigid_softening(198e3, 50, L, 6, 0.7, rho, far) == pytest.approx(by_shooting(L, rho, far), rel=5e-3)


def test_a_joint_held_far_does_not_know_which_adherend_is_the_plate():
    for L in (50, 120, 500):
        thin, thick = (pulls.rigid_softening(Et, 50, L, 6, 0.7, rho, True) for Et, rho in ((1e5, 0.25), (4e5, 4)))
        assert thin == pytest.approx(thick)


def test_heat_relieves_the_loaded_end_of_a_long_joint_by_the_force_of_the_mismatch():
    gain = load("shear-cohesive", PULL, {"loads.temperature_change": 20}) - load("shear-cohesive", PULL)
    assert gain == pytest.approx(165e3 * 60 * 20e-5, rel=1e-4)
    assert FORMULAS["fib-14"].capacity(PULL.with_values({"loads.temperature_change": 20})).outside


def test_the_elastic_criteria_are_met_at_their_loads_with_the_heat_held():
    def at(name):
        return GIRDER.with_values({"loads.factor": load(name, GIRDER) / GIRDER.total_load})

    profile = analytic.solve(at("principal-stress"), "smith-teng-2001")
    x = np.linspace(0, GIRDER.plate_length, 2001)
    assert np.max(profile.peel(x) / 2 + np.hypot(profile.peel(x) / 2, profile.shear(x))) == pytest.approx(24, rel=1e-4)
    assert energy_release_rate(at("energy-balance"), GIRDER.plate_length) == pytest.approx(0.9)
    for name in names_for(GIRDER):
        assert load(name, GIRDER.mirrored()) == pytest.approx(load(name, GIRDER))
        assert load(name, GIRDER, {"loads.temperature_change": 400}) == 0


def test_the_cohesive_closed_form_takes_the_moment_one_softening_length_inside_the_plate():
    j = analytic.Joint.of(case := GIRDER.with_values({"loads.temperature_change": 0}))
    c = 1 / j.EA1 + 1 / j.EA2 + j.lever**2 / (j.EI1 + j.EI2)
    arm = 1200 + math.sqrt(2 * 0.9 / (c * 120)) / 20
    moment = math.sqrt(2 * c * 120 * 0.9) * (j.EI1 + j.EI2) / j.lever
    assert load("shear-cohesive", case) == pytest.approx(2 * moment / arm)
    assert load("shear-cohesive", case, {"bond.shear_strength": 1}) is None


def test_the_worked_example_of_aci_440():
    bare = reinforced.bare_section(ACI)
    lag, strain = bare.under(98e6).strain(0), reinforced.aci_debonding_strain(34.5, 37e3 * 2.04)
    assert (lag, strain) == pytest.approx((0.00061, 0.00877), abs=7e-6)
    plate = Tie(0, 304.8 * 2.04, 37e3, prestrain=-lag)
    state = PlaneSection(34.5, bare.strips, (*bare.ties, plate)).stretched_to(0, strain + lag)
    assert 609.6 - state.e / state.kappa == pytest.approx(131.8, rel=2e-3)
    assert state.moment == pytest.approx(396.3e6 + 112.6e6, rel=1e-3)
    found = FORMULAS["aci-440"].capacity(ACI)
    assert found.load * SPAN / 8 + 98e6 == pytest.approx(396.3e6 + 112.6e6, rel=2e-3)
    assert (found.mode, found.outside) == ("intermediate-crack debonding", False)


@pytest.mark.parametrize("strips", [[(0, 609.6, 304.8)], [(0, 450, 120), (450, 609.6, 304.8)]])
def test_a_bare_section_agrees_with_the_rectangular_stress_block(strips):
    force = 1935 * 414
    section = PlaneSection(34.5, tuple(Strip(*strip) for strip in strips), (Tie(63.5, 1935, 2e5, 414),))
    assert section.crushing().moment == pytest.approx(force * (546.1 - force / (1.7 * 34.5 * 304.8)), rel=0.01)


@pytest.mark.parametrize(
    ("found", "by_hand"),
    [
        (reinforced.cnr_debonding_stress(165e3, 1.2, 1 / 3, 35, 3), 561.3),
        (reinforced.cnr_debonding_stress(165e3, 1.2, 0.1, 35, 3, distributed=True), 721.8),
        (reinforced.cnr_debonding_stress(165e3, 1.2, 1, 35, 3), 530.8),
        (reinforced.smith_teng_shear(200, 200, 400, 27), 50_413),
        (reinforced.smith_teng_shear(200, 800, 1600, 27), 170_631),
    ],
)
def test_the_codes_equations(found, by_hand):
    assert found == pytest.approx(by_hand, rel=2e-4)


@pytest.mark.parametrize("name", names_for(ACI))
def test_a_cantilever_with_its_plate_on_top_is_half_a_beam_turned_over(name):
    beam = {"loads": {"points": [{"force": 1e4, "at": SPAN / 2}]}}
    half = {
        "beam.span": SPAN / 2,
        "beam.ends": ["free", "fixed"],
        "beam.bars.0.height": 546.1,
        "plate.face": "top",
        "plate.end_distance": [150, 0],
        "loads": {"points": [{"force": 1e4, "at": 0}]},
    }
    assert load(name, ACI, half) == pytest.approx(load(name, ACI, beam) / 2)


def test_a_steel_plate_yields_and_a_short_plate_leaves_the_bare_section_to_fail():
    steel = {"plate.material.E": 2e5, "plate.yield_strength": 275, "loads.before_bonding": None}
    forces = np.array([1935 * 414, 304.8 * 2.04 * 275])
    moment = forces @ (np.array([546.1, 610.6]) - forces.sum() / (1.7 * 34.5 * 304.8))
    assert load("section-full-bond", ACI, steel) * SPAN / 8 == pytest.approx(moment, rel=0.01)
    assert FORMULAS["aci-440"].capacity(ACI.with_values(steel)).outside
    short = ACI.with_values({"plate.end_distance": 3000, "loads.before_bonding": None})
    assert load("aci-440", short) == pytest.approx(load("section-unplated", short) * 3660**2 / (3000 * 4320))
    assert "must be below 0.67" in FORMULAS["smith-teng-2002"].capacity(short).notes[0]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        # M = P·(L/4 − c/8) in the place of P·L/4.
        ({"loads": {"points": [{"force": 1e4, "at": SPAN / 2, "over": 0.4 * SPAN}]}}, "moment is 20% lower"),
        ({"beam.concrete.strength": 12}, "parabola falls to zero"),
        ({"beam.bars.0.E": 45e3}, "bars of steel"),
    ],
)
def test_plane_sections_say_where_they_do_not_hold(changes, words):
    found = reinforced.by_unplated_section(ACI.with_values(changes))
    assert found.outside and words in found.notes[0]
    assert not reinforced.by_unplated_section(ACI).outside


def test_prestress_uses_up_strength_and_a_load_at_bonding_stays():
    weak = ACI.with_values({"plate.strength": 250, "plate.material.alpha": 1e-5, "beam.bars.0.alpha": 0})
    stressed = load("section-full-bond", weak, {"plate.prestress": 37e3 * 304.8 * 2.04 * 1e-3})
    assert stressed == pytest.approx(load("section-full-bond", weak, {"loads.temperature_change": -100}))
    assert stressed < load("section-full-bond", weak)
    assert load("aci-440", ACI, {"plate.prestress": 5e4}) > 1.03 * load("aci-440", ACI)
    for name, rel in (("section-unplated", 1e-9), ("smith-teng-2002", 1e-6)):
        without = load(name, ACI, {"loads.before_bonding": None})
        assert load(name, ACI) + 8 * 98e6 / SPAN == pytest.approx(without, rel=rel)


@pytest.mark.parametrize(
    ("name", "case", "changes", "reason"),
    [
        ("aci-440", GIRDER, {}, "for reinforced concrete beams"),
        ("fib-14", PULL, {"beam.concrete": None}, "beam.concrete"),
        ("energy-balance", GIRDER, {"bond": None}, "bond.shear_strength"),
        ("aci-440", ACI, {"loads.udl": -10}, "do not stretch the plate"),
        ("cnr-dt-200", ACI, {"loads.before_bonding.udl": 100}, "cannot carry"),
    ],
)
def test_a_formula_gives_no_number_where_it_does_not_apply(name, case, changes, reason):
    found = FORMULAS[name].capacity(case.with_values(changes))
    assert found.load is None
    assert reason in found.notes[0]
