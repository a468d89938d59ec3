"""The cohesive analysis of a beam with a notch or a narrow damage zone, and of a beam without a plate."""

from functools import cache

import numpy as np
import pytest
from support import example

import fem
from bondline import Case
from bondline.notes import codes
from fem.cohesive.solver import solve_cohesive

GIRDER = Case.from_dict(
    {
        "beam": {
            "span": 1100,
            "section": {"shape": "I", "width": 75, "depth": 120, "flange_thickness": 8, "web_thickness": 5},
            "material": {"E": 205000, "nu": 0.3},
        },
        "adhesive": {"thickness": 1, "material": {"E": 1750, "nu": 0.35}},
        "plate": {
            "width": 75,
            "thickness": 1.4,
            "end_distance": 350,
            "material": {"E1": 165000, "E2": 10000, "G12": 5000, "nu12": 0.3},
        },
        "loads": {"points": [{"force": 1e4, "at": 450}, {"force": 1e4, "at": 650}]},
        "bond": {"shear_strength": 18, "tensile_strength": 22, "shear_toughness": 19.53, "tensile_toughness": 0.5},
    }
)
BRITTLE = {"bond.shear_toughness": 0.6, "bond.tensile_toughness": 0.2}
A_HAIR_OFF = {"plate.end_distance": [350, 350.01]}
BAR = {"beam.section": {"shape": "rectangle", "width": 20, "depth": 60}, "beam.strength": 300, "plate.width": 0}


def notched(depth, changes=None):
    return GIRDER.with_values({"beam.notches": [{"at": 550, "depth": depth}]} | (changes or {}))


@cache
def brittle_notch():
    return solve_cohesive(notched(15, BRITTLE))


@pytest.mark.parametrize(("damage", "toughness"), [(0.999, 19.53), (0.99, 1.5)])
def test_a_narrow_zone_gives_the_same_load_on_a_half_and_on_a_whole_model(damage, toughness):
    """The node at mid-span comes apart first, and in a half model it cannot slip."""
    zone = {"start": 549, "end": 551, "height": 15, "damage": damage}
    case = GIRDER.with_values({"beam.damage_zones": [zone], "bond.shear_toughness": toughness})
    half, whole = solve_cohesive(case), solve_cohesive(case.with_values(A_HAIR_OFF))
    assert half.factor == pytest.approx(whole.factor, rel=0.002)
    assert half.load > 250e3
    assert half.path.factor.min() == whole.path.factor.min() == 0
    assert "zone-like-notch" in codes(half.warnings)


def test_a_debond_spreads_from_a_notch_alike_on_a_half_and_on_a_whole_model():
    half, whole = brittle_notch(), solve_cohesive(notched(15, BRITTLE | A_HAIR_OFF))
    assert half.mode == whole.mode == "debonding from a notch"
    assert half.factor == pytest.approx(whole.factor, rel=0.01)
    assert half.stress_intensities == pytest.approx(whole.stress_intensities, rel=0.015)
    ((start, end),) = whole.debonded(whole.failure_step)
    assert start < 150 < 250 < end
    assert whole.profile(whole.failure_step).shear([199.0, 200.0, 201.0]) == pytest.approx(0, abs=1e-3)
    assert "fracture-not-checked" in codes(half.warnings)


def test_the_stress_intensity_at_failure_is_that_of_a_gap_as_long_as_the_debond():
    """The gap takes in the damaged length, since half of the softening zone's stress is gone."""
    found = brittle_notch()
    x, damage = found.damage(found.failure_step)
    half = np.trapezoid(damage, x) / 2
    loose = notched(15, {"adhesive.gaps": [{"start": 550 - half, "end": 550 + half}], "loads.factor": found.factor})
    assert found.stress_intensities[0] == pytest.approx(fem.solve(loose).notches[0].stress_intensity, rel=0.03)


def test_the_net_section_governs_and_until_first_damage_k_is_the_elastic_one():
    found = solve_cohesive(notched(15, {"beam.strength": 100}))
    assert found.mode == "beam reaches its strength"
    assert found.events[0].x == pytest.approx(200)
    assert found.unplated_factor < found.factor < found.first_damage
    elastic = fem.solve(found.case.with_values({"loads.factor": found.factor}))
    assert found.stress_intensities[0] == pytest.approx(elastic.notches[0].stress_intensity, rel=0.01)


@pytest.mark.parametrize("changes", [{}, BRITTLE], ids=["ductile", "brittle"])
def test_a_deeper_notch_never_gives_a_higher_load(changes):
    """From 80 mm on the beam is little more than a hinge, so the plate cannot shed its force."""
    loads = [solve_cohesive(notched(depth, changes), tolerance=0.05).load for depth in (2, 10, 80, 90)]
    assert (np.diff(loads) < 0).all()


@pytest.mark.parametrize(
    ("changes", "moment", "bending", "shear"),
    [
        ({"loads.points": [{"force": 1e3, "at": 550, "over": 1}]}, 1100 / 4, 1100**3 / 48, 1100 / 4),
        ({"loads.points": None, "loads.udl": 1, "beam.ends": ["fixed", "free"]}, 1100 / 2, 1100**3 / 8, 1100 / 2),
    ],
    ids=["simply supported", "cantilever"],
)
def test_a_control_beam_has_the_load_and_the_straight_curve_of_beam_theory(changes, moment, bending, shear):
    found = solve_cohesive(GIRDER.with_values(BAR | changes))
    assert found.load == pytest.approx(300 * 20 * 60**2 / 6 / moment, rel=0.002)
    assert (found.mode, found.unplated_factor, found.first_damage) == ("beam reaches its strength", found.factor, None)
    compliance = bending / (205000 * 20 * 60**3 / 12) + shear / (205000 / 2.6 * 20 * 60 * 5 / 6)
    assert found.path.deflection == pytest.approx([0, found.load * compliance], rel=0.003)
    assert found.fields(-1).point_data["displacement"][:, 1].min() == pytest.approx(
        -found.path.deflection[-1], rel=0.002
    )
    assert not found.warnings


def test_a_notched_control_beam_has_the_net_section_and_the_handbooks_k():
    """Pure bending with a/h = 1/3: K = σ·√(π·a)·(1.122 − 1.40·r + 7.33·r² − 13.08·r³ + 14.0·r⁴)."""
    found = solve_cohesive(notched(20, BAR))
    assert found.load == pytest.approx(300 * 20 * 40**2 / 6 / 225, rel=0.002)
    shape = np.polyval([14.0, -13.08, 7.33, -1.40, 1.122], 1 / 3)
    assert found.stress_intensities[0] == pytest.approx(300 * (40 / 60) ** 2 * np.sqrt(np.pi * 20) * shape, rel=0.01)
    assert codes(found.warnings) == ["fracture-not-checked"]


DEEP_IN_A_BAR = BRITTLE | {
    "beam.section": {"shape": "rectangle", "width": 20, "depth": 100},
    "plate.width": 20,
    "plate.end_distance": 100,
}


def test_a_gap_around_a_deep_notch_gives_no_higher_load():
    bonded = notched(45, DEEP_IN_A_BAR)
    loose = bonded.with_values({"adhesive.gaps": [{"start": 520, "end": 580}]})
    assert solve_cohesive(loose, tolerance=0.05).load < 1.03 * solve_cohesive(bonded, tolerance=0.05).load


def test_no_note_describes_a_debond_that_comes_after_the_beam_has_yielded():
    found = solve_cohesive(notched(45, DEEP_IN_A_BAR | {"beam.strength": 100}), tolerance=0.05)
    assert found.mode == "beam reaches its strength"
    assert not {"gradual-debond", "early-debond"} & set(codes(found.warnings))


def test_the_measured_slip_of_a_beam_leaves_out_the_turning_of_its_section():
    """Near its support this girder turns by so much that the two faces of the adhesive shift against their slip."""
    found = solve_cohesive(example("cracked-girder", {"beam.notches": [], "fatigue": None}), tolerance=0.05)
    assert (found.path.total_slip[1:] > 0).all()
    # Once the plate's end is off, the adhesive there has no stress, and so no slip of its own.
    assert found.path.total_slip[-1] == pytest.approx(found.path.slip[-1], rel=0.15)
