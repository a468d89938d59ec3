"""The formulas for the failure load, against published values, hand calculations and direct integration."""

import math

import numpy as np
import pytest

import analytic
from analytic.formulas.debond import energy_release_rate
from analytic.formulas.strength import pulls, reinforced
from analytic.formulas.strength.catalogue import FORMULAS, names_for
from analytic.formulas.strength.section import PlaneSection, Strip, Tie, bare_section
from bondline import Case
from bondline.beam.strength import lu
from bondline.notes import codes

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
    bare = bare_section(ACI)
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
    at_the_end = FORMULAS["smith-teng-2002"].capacity(short)
    assert at_the_end.outside
    assert {"plate-end-moment", "above-bare-section", "above-full-bond"} <= set(codes(at_the_end.notes))


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"loads": {"points": [{"force": 1e4, "at": SPAN / 2, "over": 0.4 * SPAN}]}}, "spread-load"),
        ({"beam.bars.0.E": 45e3}, "soft-bars"),
    ],
)
def test_plane_sections_say_where_they_do_not_hold(changes, code):
    found = reinforced.by_unplated_section(ACI.with_values(changes))
    assert found.outside and codes(found.notes) == [code]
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
    ("name", "case", "changes", "key"),
    [
        ("aci-440", GIRDER, {}, None),
        ("fib-14", PULL, {"beam.concrete": None}, "beam.concrete"),
        ("energy-balance", GIRDER, {"bond": None}, "bond.shear_strength"),
        ("energy-balance", GIRDER, {"plate.width": 0}, "plate"),
        ("aci-440", ACI, {"loads.udl": -10}, None),
        ("aci-440", ACI, {"plate.width": 0}, "plate"),
        ("cnr-dt-200", ACI, {"loads.before_bonding.udl": 100}, "loads.before_bonding"),
    ],
)
def test_a_formula_gives_no_number_where_it_does_not_apply(name, case, changes, key):
    found = FORMULAS[name].capacity(case.with_values(changes))
    assert found.load is None
    assert [(note.code, note.key) for note in found.notes] == [("not-applicable", key)]


def test_a_control_beam_has_the_formulas_that_need_no_plate():
    control = ACI.with_values({"plate": None, "adhesive": None})
    assert names_for(control) == ("section-unplated", "mc2010-shear")
    assert load("section-unplated", control) == pytest.approx(load("section-unplated", ACI))


@pytest.mark.parametrize("fc", [9, 13, 17, 22, 28, 40, 90])
def test_no_debonding_strain_gives_more_than_full_bond(fc):
    for thickness in (0.3, 1, 2, 6):
        case = ACI.with_values({"beam.concrete.strength": fc, "plate.thickness": thickness})
        for name in ("aci-440", "cnr-dt-200", "cnr-dt-200-mean"):
            assert load(name, case) <= load("section-full-bond", case) * (1 + 1e-6)


def test_a_section_of_weak_concrete_keeps_its_highest_moment():
    """The parabola's lever is longest at a shortening of (3 − √3)·ε0, where its force acts 0.5387·F/(fc·b) deep."""
    force = 700 * 414
    weak = ACI.with_values({"beam.concrete.strength": 11, "beam.bars.0.area": 700, "loads.before_bonding": None})
    highest = force * (546.1 - 0.5387 * force / (11 * 304.8))
    assert load("section-unplated", weak) * SPAN / 8 == pytest.approx(highest, rel=1e-5)


def working(name, case):
    return {value.name: value.number for value in FORMULAS[name].capacity(case).working}


def test_the_working_of_aci_440_is_that_of_the_worked_example():
    found = working("aci-440", ACI)
    assert found["strain at bonding"] == pytest.approx(0.00061, abs=7e-6)
    assert found["debonding strain"] == found["strain in the plate"] == pytest.approx(0.00877, abs=7e-6)
    assert found["depth of the neutral axis"] == pytest.approx(131.8, rel=3e-3)
    assert found["moment at failure"] == pytest.approx(396.3 + 112.6, rel=2e-3)
    assert sum(number for name, number in found.items() if name.startswith("force")) == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("case", [PULL, GIRDER, ACI])
def test_every_formula_shows_its_working(case):
    for name in names_for(case):
        numbers = working(name, case)
        assert len(numbers) >= 4
        assert np.isfinite(list(numbers.values())).all()


def test_cnr_takes_its_mean_coefficient_and_lets_the_bars_yield():
    fractile, mean = (working(name, ACI)["debonding strain"] for name in ("cnr-dt-200", "cnr-dt-200-mean"))
    assert mean / fractile == pytest.approx(math.sqrt(0.32 / 0.10))
    stiff = working("cnr-dt-200", ACI.with_values({"plate.material.E": 3e5, "plate.thickness": 8}))
    assert stiff["debonding strain"] + stiff["strain at bonding"] == pytest.approx(414 / 2e5)


def test_the_section_formulas_say_what_they_make_of_a_repair():
    repaired = ACI.with_values(
        {
            "plate.anchors": {"length": 200, "capacity": 1e5},
            "beam.wraps": [{"start": 0, "end": 900, "thickness": 0.3, "E": 2.3e5, "strength": 3500}],
            "loads.precracking": {"udl": 20},
        }
    )
    found = FORMULAS["aci-440"].capacity(repaired)
    assert (found.load, found.outside) == (load("aci-440", ACI), False)
    left_out = {note.key for note in found.notes if note.code == "left-out"}
    assert left_out == {"plate.anchors", "beam.wraps", "loads.precracking"}
    assert FORMULAS["smith-teng-2002"].capacity(repaired).outside


def as_points(slip, shear):
    return {"bond.shear_strength": None, "bond.shear_toughness": None, "bond.slip": slip, "bond.shear": shear}


def test_a_triangle_as_points_gives_the_closed_forms():
    assert load("shear-cohesive", GIRDER, as_points([0, 0.01, 0.09], [0, 20, 0])) == pytest.approx(
        load("shear-cohesive", GIRDER)
    )
    short = PULL.with_values({"plate.end_distance": 300, "bond": {"shear_strength": 6, "shear_toughness": 0.6}})
    assert load("shear-cohesive", short, as_points([0, 1e-5, 0.2], [0, 6, 0])) == pytest.approx(
        load("shear-cohesive", short), rel=1e-3
    )


def test_a_plateau_at_the_end_of_a_plate_on_a_beam_agrees_with_the_differential_equation():
    slips, shears = [0, 0.02, 0.3, 0.4], [0, 8, 8, 0]
    case = GIRDER.with_values({"loads.temperature_change": 0, "plate.end_distance": 300, **as_points(slips, shears)})
    j = analytic.Joint.of(case)
    c = 1 / j.EA1 + 1 / j.EA2 + j.lever**2 / (j.EI1 + j.EI2)

    def holds(total):
        """From some slip at the plate's end, s′ = c·N − m(x) must come to rest before the slip is used up."""
        slip, force, h = np.linspace(0.01, 0.4, 400), np.zeros(400), 0.1
        rested = np.zeros(400, bool)
        for x in np.arange(0, 600, h):
            force += h * j.b * np.interp(slip, slips, shears)
            slope = c * force - total / 2 * (300 + x + h / 2) * j.lever / (j.EI1 + j.EI2)
            rested |= (slope >= 0) & (slip > 0)
            slip += h * slope
        return rested.any()

    found = load("shear-cohesive", case)
    assert holds(0.995 * found)
    assert not holds(1.005 * found)


def test_a_debonding_load_above_the_strength_of_the_lost_or_net_section_is_marked():
    def is_marked(changes):
        return "past-strength" in codes(FORMULAS["energy-balance"].capacity(GIRDER.with_values(changes)).notes)

    shape = GIRDER.beam.section
    bare_stress = load("energy-balance", GIRDER) * 1000 * 165 / shape.second_moment
    strong = {"beam.strength": 1.05 * bare_stress}
    assert not is_marked(strong)
    assert is_marked(strong | {"beam.damage_zones": [{"start": 1900, "end": 2100, "height": 60, "damage": 0.6}]})
    assert is_marked(strong | {"beam.notches": [{"at": 2000, "depth": 30}]})
    assert is_marked(strong | {"beam.compressive_strength": 0.5 * bare_stress})
