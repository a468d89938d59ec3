"""The cohesive analysis against references, closed forms, the elastic solver, energy and invariances."""

import json
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from debonding import draw_bonded
from support import example

import fem
from bondline import Case, InputError, SolveError
from bondline.notes import codes
from fem.cohesive import debond, refinement
from fem.cohesive.solver import solve_cohesive

REFERENCES = json.loads((Path(__file__).parents[1] / "references-failure.json").read_text())["cases"]
STRONG = {"plate.strength": 2000, "beam.strength": 355}
ROUGH = 0.05
"""A tolerance that the first two meshes always meet."""


def case_of(name, changes=None):
    return Case.from_dict(REFERENCES[name]["case"]).with_values(changes or {})


@cache
def solved(name):
    return solve_cohesive(case_of(name))


def names(failure):
    return [event.name for event in failure.events]


@pytest.mark.parametrize("name", REFERENCES)
def test_the_references_are_met(name):
    found, wanted = solved(name), REFERENCES[name]
    assert found.factor == pytest.approx(wanted["factor"], rel=found.estimated_error)
    assert found.first_damage == pytest.approx(wanted["first_damage"], rel=0.003)
    assert found.estimated_error < 0.01
    assert found.path.factor[0] == 0
    assert found.path.factor.max() == found.path.factor[found.failure_step] == found.factor > found.path.factor[-1]
    assert not found.warnings


@pytest.mark.parametrize("name", ["girder-heated", "pull-steel"])
def test_until_first_damage_the_solution_is_the_elastic_one(name):
    found = solved(name)
    elastic, bond = fem.solve(case_of(name, {"loads.factor": found.first_damage})).mid_adhesive, found.bond
    x = np.linspace(0, found.case.plate_length, 40001)
    used = np.hypot(elastic.shear(x) / bond.shear_strength, np.maximum(elastic.peel(x), 0) / bond.tensile_strength)
    assert used.max() == pytest.approx(1, rel=1e-3)

    ours = found.profile(step := found.events[0].step)
    assert found.path.factor[step] == pytest.approx(found.first_damage, rel=0.01)
    for curve in ("shear", "plate_force"):
        wanted = getattr(elastic, curve)(x[1000:-1000])
        assert getattr(ours, curve)(x[1000:-1000]) == pytest.approx(wanted, abs=0.03 * np.abs(wanted).max())


def stored_energy(failure, step):
    """½∫σ:ε dV from the stresses in the cells, and the ½·force·jump that the damaged bond would give back."""
    specimen, loads, state = failure._specimen, np.array([1, failure.path.factor[step]]), failure._states[step]
    field = specimen.field(loads, state)
    points, weights = field.space.element.quadrature
    density = (field.stresses(points) * field.strains(points)).sum(axis=(1, 2))
    in_cells = density @ weights @ (field.space.sizes.prod(axis=1) * field.body.widths)
    return (in_cells + np.vdot(specimen.forces(loads, state), specimen.jump(state))) / 2 * (1 + specimen.is_half)


def test_the_work_of_a_pull_is_stored_or_dissipated_through_its_snap_back():
    """The joint is pressed shut, so every point of it has dissipated λ times the shear toughness.

    The work is summed over the steps, which must be short where the path turns.
    """
    found = solve_cohesive(case_of("pull-long"), tolerance=0.001)
    load, moved, (x, damage) = found.path.factor * found.case.total_load, found.path.deflection, found.damage(-1)
    dissipated = np.trapezoid(damage, x) * found.case.plate.width * found.bond.shear_toughness
    assert moved[-1] < 0.8 * moved.max()
    assert dissipated > 2 * stored_energy(found, -1)
    assert np.trapezoid(load, moved) == pytest.approx(stored_energy(found, -1) + dissipated, rel=0.005)


def test_the_work_on_a_girder_is_stored_or_dissipated_in_mixed_mode():
    """With equal toughnesses the mix does not matter."""
    found = solve_cohesive(case_of("girder-tough", {"bond.tensile_toughness": 1.2}))
    specimen, factors, (x, damage) = found._specimen, found.path.factor, found.damage(-1)
    forces = specimen.plane.problem.forces
    fields = (specimen.field(np.array([1, f]), state) for f, state in zip(factors, found._states, strict=True))
    moved = [2 * np.vdot(forces, field.coefficients) for field in fields]
    dissipated = np.trapezoid(damage, x) * 150 * 1.2
    assert np.trapezoid(factors, moved) - stored_energy(found, -1) == pytest.approx(dissipated, rel=0.01)
    assert found.path.deflection[-1] == pytest.approx(found.profile(-1).midspan_deflection)


def test_a_long_joint_reaches_the_closed_form():
    """P = b·√(2·G·E·t), with the half of the adhesive that comes off with the plate."""
    found = solve_cohesive(case_of("pull-long", {"beam.material.E": 2e6, "adhesive.material.E": 500}), tolerance=ROUGH)
    assert found.load == pytest.approx(50 * np.sqrt(2 * 0.7 * 165000 * 1.2), rel=0.003)


def test_a_mirrored_case_gives_the_same_load_at_its_other_end():
    changes = {"plate.end_distance": [1150, 1100], "adhesive.fillet.length": 4, "loads.temperature_change": 10}
    case = case_of("girder-tough", changes | {"plate.taper": {"length": 40, "end_thickness": 1}})
    found, image = solve_cohesive(case), solve_cohesive(case.mirrored())
    assert image.factor == pytest.approx(found.factor, rel=1e-4)
    assert (found.events[-1].x, image.events[-1].x) == pytest.approx((0, case.plate_length), abs=4)
    assert (found.fields(0).right_end_governs, image.fields(0).right_end_governs) == (False, True)


def test_one_end_alone_debonds_at_the_load_of_both():
    found = solve_cohesive(case_of("girder-brittle", {"plate.end_distance": [1100, 1099.9]}))
    assert found.factor == pytest.approx(solved("girder-brittle").factor, rel=1e-3)
    x, damage = found.damage(-1)
    assert damage[x < 400].max() == 1 > damage[x > 400].max()


def test_a_plate_on_top_under_an_upward_load_is_the_same_beam_upside_down():
    """The loads are far from the plate, so that it does not matter on which face they press."""
    case = case_of("girder-tough", {"loads.points": [{"force": 1e5, "at": at} for at in (300, 2700)]})
    upright, found = solve_cohesive(case), solve_cohesive(case.with_values({"plate.face": "top", "loads.factor": -1}))
    assert found.factor == pytest.approx(upright.factor, rel=0.003)
    assert found.path.deflection[1] == pytest.approx(-upright.path.deflection[1], rel=0.01)
    assert found.beam_stress == pytest.approx(upright.beam_stress, rel=0.003)


def test_a_debond_that_stops_at_a_gap_starts_again_behind_it_as_at_a_plate_end():
    gaps = [{"start": 1104, "end": 1200}, {"start": 1800, "end": 1896}]
    found = solve_cohesive(case_of("girder-brittle", {"adhesive.gaps": gaps}), tolerance=ROUGH)
    shorter = solve_cohesive(case_of("girder-brittle", {"plate.end_distance": 1200}))
    assert names(found) == ["bond first damaged", "debond starts", "plate-end debonding"]
    assert found.events[1].factor < found.factor / 2
    assert found.factor == pytest.approx(shorter.factor, rel=0.04)  # the loose plate stiffens its new end a little
    assert "early-debond" in codes(found.warnings)
    assert found.profile(found.failure_step).shear(50) == 0


def test_a_gap_far_from_the_debond_changes_neither_the_load_nor_its_accuracy():
    found = solve_cohesive(girder := example("steel-girder"))
    with_gap = solve_cohesive(girder.with_values({"adhesive.gaps": [{"start": 1900, "end": 2100}]}))
    assert with_gap.factor == pytest.approx(found.factor, rel=0.003) and with_gap.estimated_error < 0.01


def test_the_stresses_obey_the_law_and_the_fields_show_the_open_bond():
    found = solved("girder-brittle")
    profile, (x, damage) = found.profile(-1), found.damage(-1)
    used = np.hypot(profile.shear(x) / 25, np.maximum(profile.peel(x), 0) / 28)
    assert (used <= 1 - damage + 1e-3).all()
    assert used.max() > 0.9
    assert profile.shear.integral()(400.0) * 150 == pytest.approx(profile.midspan_plate_force, rel=0.05)

    fields = found.fields(-1)
    at_end = (fields.points == [0, -0.75]).all(axis=1)
    slip, opening, _ = np.abs(np.diff(fields.point_data["displacement"][at_end], axis=0)[0])
    assert slip == pytest.approx(found.path.slip[-1])
    assert opening > 2 * 0.1 / 28


def test_held_loads_that_take_the_plate_off_give_a_factor_of_zero():
    found = solve_cohesive(case_of("girder-brittle", {"plate.prestress": 150e3}))
    assert (found.factor, found.first_damage, found.mode) == (0, 0, "plate-end debonding")
    assert found.path.factor.tolist() == [0]
    assert codes(found.warnings) == ["held-loads-fail"]
    # A plate end comes off at much the same force in the plate, whatever the cause of that force.
    bent = solved("girder-brittle")
    at_end = bent.profile(bent.failure_step).plate_force(100.0) * 1100 / 1200
    assert found.profile(0).midspan_plate_force == pytest.approx(at_end, rel=0.1)


def test_the_beam_reaches_its_strength_as_the_composite_section_does_with_its_load_at_bonding():
    found = solve_cohesive(case_of("girder-tough", STRONG | {"loads.before_bonding.udl": 20}))
    beam, plate = found.case.beam_section, found.case.plate_section
    modulus = beam.bending_stiffness / 210000 / 150
    left = 355 - 20 * 3000**2 / 8 / modulus
    shift = 153 * plate.axial_stiffness / (beam.axial_stiffness + plate.axial_stiffness)
    composite = beam.bending_stiffness + beam.axial_stiffness * shift * 153
    assert found.unplated_factor == pytest.approx(left * modulus / 75e6)
    assert found.factor == pytest.approx(left * composite / 210000 / (150 + shift) / 75e6, rel=0.005)
    assert found.beam_stress == pytest.approx(355)
    assert names(found) == ["bond first damaged", "beam reaches its strength", "plate-end debonding"]
    assert [event.beyond_model for event in found.events] == [False, False, True]
    assert found.events[-1].factor == pytest.approx(solved("girder-tough").factor, rel=1e-3)
    assert (found.mode, found.path.factor[found.failure_step]) == ("beam reaches its strength", found.factor)


def test_a_strength_that_the_held_loads_exceed_gives_a_factor_of_zero():
    found = solve_cohesive(case_of("pull-short", {"plate.prestress": 6000, "plate.strength": 50}))
    assert (found.factor, found.mode, found.failure_step) == (0, "plate rupture", 0)
    assert "held-loads-fail" in codes(found.warnings)


def test_a_strength_that_the_held_loads_exceed_counts_even_if_the_raised_load_relieves_it():
    found = solve_cohesive(case_of("girder-tough", STRONG | {"loads.before_bonding.udl": 200, "loads.factor": -1}))
    assert (found.factor, found.mode) == (0, "beam reaches its strength")


def test_a_pull_may_reverse_a_slip_that_prestress_has_caused():
    """Only the force above the prestress drives a long crack, so the prestress adds to the load."""
    found = solve_cohesive(case_of("pull-long", {"plate.prestress": 6000}), tolerance=ROUGH)
    assert found.damage(0)[1][-1] > 0
    assert found.load == pytest.approx(solved("pull-long").load + 6000, rel=0.01)


def test_stiffer_outer_lamellas_are_checked_but_a_slab_is_not_and_that_is_said():
    outer, core = {"width": 150, "thickness": 50, "material": {"E": 13e3, "nu": 0.3}}, {"width": 150, "thickness": 200}
    timber = {"beam.material": {"E": 11e3, "nu": 0.3}, "beam.strength": 36}
    glulam = case_of("girder-tough", timber | {"beam.section": {"shape": "layers", "layers": [outer, core, outer]}})
    found, EI = solve_cohesive(glulam, tolerance=ROUGH), 150 / 12 * (13e3 * (300**3 - 200**3) + 11e3 * 200**3)
    assert found.unplated_factor == pytest.approx(36 * EI / (13e3 * 150) / 75e6)
    assert "unchecked-layers" not in codes(found.warnings)
    with_slab = solve_cohesive(glulam.with_values({"beam.section.layers.2.material.E": 33e3}), tolerance=ROUGH)
    assert "unchecked-layers" in codes(with_slab.warnings)


def test_a_strength_that_is_reached_in_compression_says_so():
    layers = [{"width": 300, "thickness": 30}, {"width": 20, "thickness": 270}]
    case = case_of("girder-tough", {"beam.section": {"shape": "layers", "layers": layers}, "beam.strength": 100})
    assert "fails-in-compression" in codes(solve_cohesive(case, None, ROUGH).warnings)


@pytest.mark.parametrize(("length", "least"), [(1800, 0.97), (300, 0.85)])
def test_a_plate_through_a_fixed_end_yields_as_the_composite_section_does(length, least):
    """A plate of one depth has no undisturbed part, so FE's local peak at the support counts. That is safe."""
    steel = {"plate.material": {"E": 210e3, "nu": 0.3}, "plate.yield_strength": 100, "plate.face": "top"}
    tip_load = {"beam.ends": ["fixed", "free"], "loads.points": [{"force": 1e4, "at": 2900}]}
    case = case_of("girder-tough", steel | tip_load | {"plate.end_distance": [0, 3000 - length]})
    found = solve_cohesive(case.with_values({"bond.shear_toughness": 5, "bond.tensile_toughness": 5}), None, ROUGH)
    beam, plate = found.case.beam_section, found.case.plate_section
    shift = 153 * plate.axial_stiffness / (beam.axial_stiffness + plate.axial_stiffness)
    composite = beam.bending_stiffness + beam.axial_stiffness * shift * 153
    assert (found.mode, found.events[names(found).index(found.mode)].x) == ("plate yields", 0)
    assert least < found.load / (100 * composite / 210e3 / (153 - shift) / 2900) < 1.03


def test_a_plate_that_would_buckle_over_a_gap_is_warned_of():
    case = case_of("girder-tough", {"adhesive.gaps": [{"start": 1350, "end": 1650}], "loads.factor": -1})
    assert "plate-buckles" in codes(solve_cohesive(case, tolerance=0.1).warnings)


def test_a_propped_beam_has_the_moment_of_its_fixed_end():
    changes = {"beam.ends": ["fixed", "pinned"], "loads.points": None, "loads.udl": 100, "plate.thickness": 1}
    found = solve_cohesive(case_of("girder-tough", STRONG | changes | {"plate.end_distance": [1500, 900]}), None, ROUGH)
    modulus = found.case.beam_section.bending_stiffness / 210000 / 150
    assert found.unplated_factor == pytest.approx(355 * modulus / (100 * 3000**2 / 8), rel=1e-4)
    assert found.unplated_factor < found.factor < 1.01 * found.unplated_factor


def test_a_plate_yields_and_ruptures_at_its_force():
    found = solve_cohesive(case_of("pull-short", {"plate.yield_strength": 200, "plate.strength": 300}))
    assert names(found) == ["bond first damaged", "plate yields", "plate rupture", "debonding"]
    assert [event.factor for event in found.events[1:3]] == pytest.approx([1.2, 1.8], rel=0.005)
    assert (found.mode, found.events[2].beyond_model) == ("plate yields", True)


def test_prestress_counts_towards_rupture():
    found = solve_cohesive(case_of("girder-tough", {"plate.prestress": 45e3, "plate.strength": 200}))
    elastic = fem.solve(found.case.with_values({"loads.factor": found.factor})).mid_adhesive
    assert found.mode == "plate rupture"
    assert elastic.midspan_plate_force / 450 == pytest.approx(200, rel=0.003)


def test_a_short_plate_has_no_peak_and_says_so():
    found = solve_cohesive(case_of("girder-tough", {"plate.end_distance": 1440}))
    whole = fem.solve(found.case.with_values({"loads.factor": found.factor})).mid_adhesive
    assert found.profile(-1).midspan_plate_force == pytest.approx(0.9 * whole.midspan_plate_force, rel=0.01)
    assert codes(found.warnings) == ["gradual-debond"]


def test_a_short_joint_that_opens_without_a_tensile_pair_is_warned_of():
    changes = {"bond.tensile_strength": None, "bond.tensile_toughness": None, "plate.end_distance": [190, 0]}
    found = solve_cohesive(case_of("pull-steel", changes))
    assert found.load < 22 * 50 * 10
    assert codes(found.warnings) == ["joint-opens"]


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"beam.material.creep": 2}, "beam.material.creep"),
        ({"adhesive.material.creep": 1}, "adhesive.material.creep"),
        ({"loads.factor": 0}, "loads"),
        ({"plate.anchors": {"length": 100, "capacity": 5e4}}, "plate.anchors"),
        ({"loads.precracking.udl": 10}, "loads.precracking"),
        ({"plate.width": 0}, "beam.strength"),
        ({"beam.ends": ["fixed", "free"], "loads.points": [{"force": 1e4, "at": 500}]}, "loads"),
        ({"bond.tensile_toughness": None}, "bond.tensile_toughness"),
    ],
)
def test_what_does_not_work_is_refused_by_name(changes, key):
    with pytest.raises(InputError) as refusal:
        solve_cohesive(case_of("girder-tough", changes))
    assert refusal.value.key == key


def test_a_path_that_is_lost_gives_no_load(monkeypatch):
    monkeypatch.setattr(debond, "MOST_STEPS", 5)
    with pytest.raises(SolveError, match=r"could not be followed beyond a load factor of [\d.]+,.*is no failure load"):
        solve_cohesive(case_of("pull-short"))


def test_a_path_that_is_lost_after_a_strength_is_reached_keeps_that_verdict(monkeypatch):
    case = case_of("girder-tough", {"beam.strength": 200})
    whole = solve_cohesive(case)
    monkeypatch.setattr(debond, "MOST_STEPS", 14)
    found = solve_cohesive(case)
    assert (found.mode, found.factor) == (whole.mode, pytest.approx(whole.factor, rel=1e-3))
    assert names(found) == ["bond first damaged", "beam reaches its strength"]
    assert codes(found.warnings) == ["lost-path"]


def test_the_tables_of_other_commands_are_left_out_with_a_note():
    law = {"growth": 1e-5, "at_range": 300, "exponent": 3, "final_depth": 8}
    found = solve_cohesive(case_of("girder-tough", {"beam.notches": [{"at": 1500, "depth": 2}], "fatigue": law}))
    assert [note.key for note in found.warnings if note.code == "left-out"] == ["fatigue"]


def test_the_debonded_lengths_are_those_without_stress():
    found = solved("girder-brittle")
    (start, tip), image = found.debonded(-1)
    assert (start, image) == (0, pytest.approx((800 - tip, 800)))
    assert found.profile(-1).shear(np.linspace(0, tip, 9)) == pytest.approx(0, abs=1e-3)
    assert abs(found.profile(-1).shear(tip + 5)) > 5
    assert found.debonded(0) == []


def test_a_tolerance_that_is_missed_is_warned_of_and_progress_ends_complete(monkeypatch):
    monkeypatch.setattr(refinement, "PULL_LEVELS", refinement.PULL_LEVELS[:2])
    heard = []
    found = solve_cohesive(case_of("pull-short"), lambda *steps: heard.append(steps), tolerance=1e-4)
    assert codes(found.warnings) == ["tolerance-missed"]
    assert [done for done, _ in heard] == list(range(1, heard[-1][1] + 1))


@pytest.mark.long
@pytest.mark.parametrize(
    "seed", [1, 5, 8, 9, 11, 12, 13, 19, 25, 35, 36, 48, 75, 1125, 1018, 1027, 1033, 1104, 1122, 1135, 1187]
)
def test_realistic_cases_get_an_answer_and_keep_the_sign_of_their_load(seed):
    """The last seven have narrow zones, brittle bonds and laws as points."""
    found = solve_cohesive(draw_bonded(seed))
    assert found.estimated_error <= 0.01
    assert found.first_damage <= found.factor == found.path.factor.max()
    assert found.path.factor.min() == 0


def test_a_tip_that_has_hardly_left_a_gap_gets_little_room_on_the_next_mesh():
    case = draw_bonded(1127)
    ((start, end),) = case.gaps
    assert refinement._with_room(case, end + 10, end + 100) == pytest.approx((end - 20, end + 130))
    third = (end - start + 210) / 3
    assert refinement._with_room(case, start - 10, end + 200) == pytest.approx((start - 30, end + 200 + third))
