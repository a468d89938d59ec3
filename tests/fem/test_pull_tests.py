"""Pull tests in the cohesive analysis: laws as points, the measured slip, long joints and brittle bonds."""

from functools import cache

import numpy as np
import pytest

from bondline import Case
from bondline.notes import codes
from fem.cohesive import plateaus, refinement
from fem.cohesive.solver import solve_cohesive

PLY = {"E1": 165000, "E2": 10000, "G12": 5000, "nu12": 0.3}
DUCTILE = {"slip": [0, 0.03, 0.8, 1.4], "shear": [0, 18, 18, 0]}
LONG_TAIL = {"slip": [0, 0.04, 0.12, 0.5], "shear": [0, 5, 2, 0]}
HARDENING = {"slip": [0, 0.02, 0.1, 0.3, 0.4], "shear": [0, 8, 14, 16, 0]}
BRITTLE = {"shear_strength": 42, "shear_toughness": 0.3}
STEEL = {"section": {"shape": "rectangle", "width": 100, "depth": 30}, "material": {"E": 205000, "nu": 0.3}}
CONCRETE = {"section": {"shape": "rectangle", "width": 150, "depth": 150}, "material": {"E": 30000, "nu": 0.2}}
PLATE_STIFFNESS = 165000 * 1.4
GLUE_COMPLIANCE = 1 / (1750 / 2.7)


def joint(length, bond, block=STEEL, glue=1750, **changes):
    data = {
        "beam": {"span": length + 100, **block},
        "adhesive": {"thickness": 1, "material": {"E": glue, "nu": 0.35}},
        "plate": {"width": 50, "thickness": 1.4, "end_distance": 50, "material": PLY},
        "loads": {"pull": {"force": 10000, "held": "near", "free_length": 30}},
        "bond": bond,
    }
    return Case.from_dict(data).with_values(changes)


@cache
def ductile(length):
    return solve_cohesive(joint(length, DUCTILE))


@pytest.mark.parametrize(("length", "load"), [(60, 54000), (150, 134012), (400, 148800)])
def test_a_trapezoid_gives_the_loads_of_shear_lag(length, load):
    """The references are from a separate program for shear lag in one dimension."""
    assert ductile(length).load == pytest.approx(load, rel=0.005)
    assert not ductile(length).warnings


def test_a_long_tail_that_starts_softer_than_its_adhesive_gives_the_load_of_shear_lag():
    found = solve_cohesive(joint(150, LONG_TAIL, CONCRETE, glue=5000))
    assert found.load == pytest.approx(23649, rel=0.005)
    # At first damage the law's first piece is used up. Shear lag, with 125 MPa/mm, then has P = b·τ·√(E·t/k).
    assert found.first_damage * 1e4 == pytest.approx(50 * 5 * np.sqrt(PLATE_STIFFNESS / 125), rel=0.06)


@pytest.mark.parametrize("law", [DUCTILE, HARDENING, LONG_TAIL], ids=["plateau", "hardening", "tail"])
def test_the_measured_slip_of_a_long_joint_gives_back_the_area_under_its_law(law):
    """By the J-integral, P²·(1 + ρ)/(2·b²·E·t) is the area up to the slip at the loaded end, whatever the law."""
    found = solve_cohesive(joint(600, law))
    rising = slice(0, np.flatnonzero(found.path.factor > 0.99 * found.factor)[0])
    loads, slips = 1e4 * found.path.factor[rising], found.path.total_slip[rising]
    released = loads**2 * (1 + 50 * PLATE_STIFFNESS / (205000 * 3000)) / (2 * 50**2 * PLATE_STIFFNESS)
    along = np.linspace(0, slips, 2001)
    areas = np.trapezoid(np.interp(along, law["slip"], law["shear"]), along, axis=0)
    assert len(slips) > 8
    assert released == pytest.approx(areas, abs=0.015 * found.bond.shear_toughness)


def test_the_measured_slip_has_the_shear_of_the_adhesive_and_is_that_of_the_fields():
    found = ductile(150)
    assert found.path.total_slip[1] == pytest.approx(0.03, rel=0.15)
    assert found.path.slip[1] < 0.1 * found.path.total_slip[1]

    fields, step = found.fields(found.failure_step), found.failure_step
    on_beam, on_plate = (fields.point_data["displacement"][(fields.points == [150, y]).all(axis=1)] for y in (0, -1))
    assert found.path.total_slip[step] == pytest.approx(on_plate[0, 0] - on_beam[0, 0])


def test_a_law_that_rises_in_a_curve_is_first_damaged_when_it_has_dissipated_two_percent():
    """This law leaves its first piece at 0.8 MPa, and has dissipated 2% of its 1.03 N/mm at a slip of 0.026 mm."""
    law = {"slip": [0, 0.002, 0.02, 0.1, 0.11], "shear": [0, 0.801, 8, 14, 0]}
    found = solve_cohesive(joint(300, law, glue=5000))
    rising = slice(0, found.events[0].step + 1)
    slip = np.interp(found.first_damage, found.path.factor[rising], found.path.total_slip[rising])
    assert 0.026 < slip < 0.032  # The adhesive's free edge gives a little more than its t/G.


def test_the_ripples_of_a_sudden_drop_leave_a_level_plateau_across_the_leaps():
    found = solve_cohesive(joint(1200, {"slip": [0, 0.03, 0.5, 0.5001], "shear": [0, 18, 18, 0]}), tolerance=0.05)
    lengths = np.array(damaged_lengths(found))
    steady = 1e4 * found.path.factor[(lengths > 130) & (lengths < 1000)]
    assert steady == pytest.approx(50 * np.sqrt(2 * 8.731 * PLATE_STIFFNESS / 1.0188), rel=0.012)


def test_a_triangle_as_points_is_the_triangle():
    given = solve_cohesive(joint(120, {"shear_strength": 18, "shear_toughness": 1.8}))
    found = solve_cohesive(joint(120, {"slip": [0, 18 * GLUE_COMPLIANCE, 0.2], "shear": [0, 18, 0]}))
    assert found.factor == pytest.approx(given.factor, rel=1e-6)
    assert found.first_damage == pytest.approx(given.first_damage, rel=0.02)
    assert not found.warnings


def test_the_same_law_on_a_stiffer_adhesive_gives_the_same_curve():
    """The adhesive's shear is in the law, so it must not count a second time."""
    found, stiffer = solve_cohesive(joint(150, LONG_TAIL, glue=500)), solve_cohesive(joint(150, LONG_TAIL, glue=2000))
    peak = stiffer.failure_step
    slips = np.array([0.02, 0.05, 0.1, 0.2])
    own = np.interp(slips, found.path.total_slip[: found.failure_step], found.path.factor[: found.failure_step])
    assert own == pytest.approx(np.interp(slips, stiffer.path.total_slip[:peak], stiffer.path.factor[:peak]), rel=0.02)


def test_a_law_that_starts_stiffer_than_its_adhesive_keeps_its_toughness_and_gets_a_note():
    found = solve_cohesive(joint(400, {"slip": [0, 0.001, 0.8, 1.4], "shear": [0, 18, 18, 0]}))
    assert codes(found.warnings) == ["law-stiffer-than-adhesive"]
    assert found.load == pytest.approx(ductile(400).load * np.sqrt(19.791 / 19.53), rel=0.002)


def test_an_adhesive_that_stores_more_than_the_toughness_is_warned_of():
    found = solve_cohesive(joint(120, {"shear_strength": 25, "shear_toughness": 0.3}))
    assert found.load > 1.2 * 50 * np.sqrt(2 * 0.3 * PLATE_STIFFNESS)
    assert codes(found.warnings) == ["stored-energy"]


def test_a_strong_and_brittle_bond_is_only_ever_pulled():
    found = solve_cohesive(joint(240, BRITTLE, CONCRETE, glue=11000))
    assert (found.path.factor[1:] > 0).all()
    assert (found.path.total_slip[1:] > 0).all()


def damaged_lengths(failure):
    return [np.trapezoid(damage, x) for x, damage in map(failure.damage, range(len(failure.path.factor)))]


@pytest.mark.parametrize(
    "changes",
    [
        {"plate.prestress": 5000},
        {"loads.pull.held": "far", "beam.section.depth": 0.5},
        {"adhesive.gaps": [{"start": 590, "end": 610}]},
    ],
    ids=["prestressed", "from the far end", "with a gap"],
)
def test_a_leap_over_the_plateau_gives_the_load_of_the_whole_walk(monkeypatch, changes):
    case = joint(600, {"shear_strength": 20, "shear_toughness": 0.6}, glue=5000, **changes)
    fast = solve_cohesive(case)
    monkeypatch.setattr(plateaus, "SHORTEST_STEADY_PART", np.inf)
    plain = solve_cohesive(case)
    assert np.diff(damaged_lengths(fast)).max() > 100 > 2 * np.diff(damaged_lengths(plain)).max()
    assert fast.factor == pytest.approx(plain.factor, rel=0.003)


def test_a_joint_ten_times_as_long_needs_hardly_more_steps_and_nodes():
    bond = {"shear_strength": 20, "shear_toughness": 0.6}
    short, long = solve_cohesive(joint(600, bond, glue=5000)), solve_cohesive(joint(6000, bond, glue=5000))
    assert long.load == pytest.approx(short.load, rel=0.002)
    assert len(long.path.factor) < 1.3 * len(short.path.factor)
    assert len(long.damage(0)[0]) < 1.6 * len(short.damage(0)[0])
    assert long.debonded(-1)[0][0] < 100


def test_long_steps_under_a_small_load_change_neither_the_load_nor_the_curve(monkeypatch):
    case, steps = joint(250, {"shear_strength": 6, "shear_toughness": 0.8}, CONCRETE), []
    fast = solve_cohesive(case, lambda done, _: steps.append(done))
    fast_steps = steps[-1]
    levels = [each._replace(stepping=each.stepping._replace(while_rising=5.0)) for each in refinement.PULL_LEVELS]
    monkeypatch.setattr(refinement, "PULL_LEVELS", levels)
    monkeypatch.setattr(refinement, "_SMALL_LOAD", 0.0)
    plain = solve_cohesive(case, lambda done, _: steps.append(done))
    assert fast_steps < 0.85 * steps[-1]
    assert fast.factor == pytest.approx(plain.factor, rel=0.001)
    rising = slice(0, fast.failure_step + 1)
    drawn = np.interp(
        plain.path.total_slip[: plain.failure_step], fast.path.total_slip[rising], fast.path.factor[rising]
    )
    assert drawn == pytest.approx(plain.path.factor[: plain.failure_step], abs=0.01 * plain.factor)


def test_a_long_joint_whose_law_drops_at_once_runs_at_the_energy_limit():
    found = solve_cohesive(joint(1200, {"slip": [0, 0.05, 0.0501], "shear": [0, 20, 0]}))
    limit = 50 * np.sqrt(
        2 * found.bond.shear_toughness * PLATE_STIFFNESS / (1 + 50 * PLATE_STIFFNESS / (205000 * 3000))
    )
    assert 1e4 * np.median(found.path.factor) == pytest.approx(limit, rel=0.01)
    assert limit < found.load < 1.2 * limit
