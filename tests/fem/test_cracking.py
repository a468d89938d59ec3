"""The cracking analysis against statics, beam theory, the elastic solver and its own invariances."""

from functools import cache

import numpy as np
import pytest
from concrete_beam import AREA, ARM, BEAM, DEPTH, EC, ES, FC, FY, SPAN, WIDTH, D
from pytest import approx
from support import example

import fem
from bondline import InputError
from bondline.notes import codes
from fem.cracking import equilibrium
from fem.cracking.solver import solve_cracking
from meshes.fields import FieldMesh

TEE = {"shape": "T", "width": 400, "depth": DEPTH, "flange_thickness": 40, "web_thickness": WIDTH}
CHANGES = {
    "plain": {},
    "off centre": {"loads.points": [{"force": 1e4, "at": 400}], "adhesive.gaps": [{"start": 700, "end": 800}]},
    "tee": {"beam.section": TEE, "loads.points": [], "loads.udl": 10, "beam.bearings": {"length": 40, "overhang": 60}},
    "cantilever": {
        "beam.span": 600,
        "beam.ends": ["fixed", "free"],
        "beam.bars.0.height": D,
        "plate.face": "top",
        "plate.end_distance": [0, 50],
        "loads.points": [{"force": 1e4, "at": 500}],
    },
    "preloaded": {"loads.before_bonding": {"points": [{"force": 12e3, "at": at} for at in (ARM, SPAN - ARM)]}},
    "prestressed": {"plate.prestress": 4e3},
    "heated": {"loads.temperature_change": 20, "loads.temperature_profile": {"height": [0, DEPTH], "change": [0, 15]}},
    "damp": {"loads.moisture_change": 0.01, "plate.material.beta": 0.02, "beam.material.shrinkage": 5e-5},
    "thin plate": {"plate.thickness": 0.2, "plate.strength": 900},
    "steel plate": {"plate.material.E": ES, "plate.thickness": 2, "plate.yield_strength": 250, "plate.strength": 400},
    "thick plate": {"plate.thickness": 6, "plate.end_distance": 150},
    "heavy bars": {"beam.bars.0.area": 600, "beam.bars.0.diameter": 20, "beam.stirrups.spacing": 30},
    "light bars": {"beam.bars.0.area": 10, "beam.bars.0.diameter": 3, "plate.thickness": 0.15},
    "mazars": {"beam.concrete.law": "mazars"},
}


@cache
def solved(name):
    return solve_cracking(BEAM.with_values(CHANGES[name]), bare=name in ("plain", "tee", "cantilever", "preloaded"))


def event(result, name):
    return next(each for each in result.events if each.name == name)


def ultimate_moment(width):
    """Of the bare section, by the parabola and rectangle of EN 1992-1-1 at the mean strength."""
    return AREA * FY * (D - 0.416 * AREA * FY / (0.81 * FC * width))


def cracked_section():
    """The depth of the neutral axis and the bending stiffness of the bare beam."""
    ratio = ES / EC * AREA / (WIDTH * D)
    axis = D * (np.sqrt(2 * ratio + ratio**2) - ratio)
    return axis, EC * WIDTH * axis**3 / 3 + ES * AREA * (D - axis) ** 2


def test_the_load_is_the_highest_of_a_path_that_runs_on_past_it():
    result = solved("plain")
    assert result.factor == result.path.factor.max() == result.path.factor[result.failure_step]
    assert result.path.factor[0] == 0 and result.path.factor[-1] < 0.95 * result.factor
    assert result.estimated_error is None and result.warnings == ()
    assert "best estimate" in result.assumptions[0] and f"{result.scatter[0].mean:.2f}" in result.assumptions[0]


def test_events_come_in_order_and_the_first_crack_is_that_of_beam_theory():
    result = solved("plain")
    assert [each.name for each in result.events] == ["first crack", "bond first damaged", "bars yield", result.mode]
    assert np.all(np.diff([each.factor for each in result.events]) > 0)
    assert result.first_damage == result.events[1].factor
    section, half_cell = BEAM.beam_section, result.cell / 2
    cracking_moment = BEAM.beam.concrete.ft * section.bending_stiffness / (EC * (section.lever - half_cell))
    assert result.events[0].factor * 10e3 * ARM == approx(cracking_moment, rel=0.1)


@pytest.mark.parametrize(("name", "width"), [("plain", WIDTH), ("tee", 400), ("cantilever", WIDTH)])
def test_a_bare_beam_reaches_its_ultimate_moment_and_the_plate_adds_to_it(name, width):
    result = solved(name)
    moment = np.abs(result.case.statics.moment(np.linspace(0, result.case.beam.span, 201))).max()
    assert 1 < result.unplated_factor * moment / ultimate_moment(width) < 1.1
    assert result.factor > 1.1 * result.unplated_factor


def test_a_bare_beam_follows_the_deflection_of_the_cracked_section():
    result = solved("plain")
    path, factor = result.unplated_path, 0.75 * result.unplated_factor
    rising = slice(np.argmax(path.factor > factor) + 1)
    expected = factor * 10e3 * ARM * (3 * SPAN**2 - 4 * ARM**2) / (24 * cracked_section()[1])
    assert np.interp(factor, path.factor[rising], path.deflection[rising]) == approx(expected, rel=0.1)


@pytest.mark.parametrize(
    ("name", "step"),
    [("off centre", 1), ("tee", 1), ("cantilever", 1), ("mazars", 1), ("prestressed", 0), ("heated", 0), ("damp", 0)],
)
def test_before_it_cracks_the_beam_is_the_elastic_one(name, step):
    result = solved(name)
    assert event(result, "first crack").step > step
    ours = result.profile(step)
    elastic = fem.solve(
        result.case.with_values({"loads.factor": result.path.factor[step]}), tolerance=0.05
    ).mid_adhesive
    x = np.array([0.3, 0.45]) * result.case.plate_length
    assert ours.plate_force(x) == approx(elastic.plate_force(x), rel=0.06)
    assert ours.plate_strain(x) == approx(elastic.plate_strain(x), rel=0.06)
    assert ours.deflection(x) == approx(elastic.deflection(x), rel=0.06)


@pytest.mark.parametrize("name", ["plain", "off centre", "cantilever"])
def test_the_bond_builds_up_the_force_of_the_plate(name):
    result = solved(name)
    profile = result.profile(result.failure_step)
    x = (profile.plate_force.breaks[1:] + profile.plate_force.breaks[:-1]) / 2
    built_up, force = result.case.plate.width * profile.shear.integral()(x), profile.plate_force(x)
    at_right_end = result.case.plate.width * profile.shear.integral()(result.case.plate_length)
    assert built_up - at_right_end == approx(force, abs=0.01 * force.max())


def test_a_control_beam_is_the_bare_beam_with_its_curve_events_and_fields():
    control, plain = solve_cracking(BEAM.with_values({"plate.width": 0})), solved("plain")
    assert control.factor == control.unplated_factor == plain.unplated_factor
    assert [each.name for each in control.events] == ["first crack", "bars yield", "concrete crushing"]
    profile = control.profile(control.failure_step)
    assert profile.midspan_deflection == approx(control.path.deflection[control.failure_step])
    assert profile.midspan_plate_force == 0 and control.fields(10).cell_data["region"].max() == 0


def test_a_gap_carries_no_shear():
    result = solved("off centre")
    profile, x = result.profile(result.failure_step), np.linspace(660, 740, 9)
    assert profile.shear(x) == approx(0) and profile.plate_force(x) == approx(profile.plate_force(700), rel=1e-3)


def test_a_mirrored_case_gives_the_mirrored_result():
    result = solved("off centre")
    image, length = solve_cracking(result.case.mirrored(), bare=False), result.case.plate_length
    assert image.factor == result.factor and image.events[-1].x == approx(length - result.events[-1].x)
    x = np.linspace(1, length - 2, 50)
    assert image.profile(30).shear(length - x) == approx(-result.profile(30).shear(x))


def test_results_repeat_exactly_and_progress_is_told_to_the_end():
    told = []
    again = solve_cracking(BEAM, progress=lambda *pair: told.append(pair), bare=False)
    assert np.array_equal(again.path[:3], solved("plain").path[:3]) and again.unplated_factor is None
    assert all(done < total for done, total in told[:-1]) and told[-1] == (len(told), len(told))


def test_half_the_step_gives_nearly_the_same_load():
    result = solved("plain")
    assert solve_cracking(BEAM, step=result.step / 2, bare=False).factor == approx(result.factor, rel=0.05)


def test_a_load_at_bonding_cracks_the_beam_and_leaves_the_plate_free_of_stress():
    result, plain = solved("preloaded"), solved("plain")
    assert event(result, "first crack").factor == 0 and result.path.deflection[0] == 0
    assert result.profile(0).plate_force(np.array([300, 550])) == approx(0, abs=1e-6)
    assert result.unplated_factor + 1.2 == approx(plain.unplated_factor, rel=0.02)
    damaged = BEAM.with_values({"beam.damage": result.equivalent_damage}).beam_section.bending_stiffness
    at_bonding = np.interp(1.2, *(each[:40] for each in plain.unplated_path[:2]))
    in_shear = 5 / 6 * (1 - result.equivalent_damage) * EC / 2.4 * WIDTH * DEPTH
    assert 12e3 * ARM * ((3 * SPAN**2 - 4 * ARM**2) / (24 * damaged) + 1 / in_shear) == approx(at_bonding, rel=0.06)
    assert plain.equivalent_damage is None


def test_prestress_delays_the_first_crack_and_too_much_tears_the_plate_off():
    assert solved("prestressed").events[0].factor > 1.2 * solved("plain").events[0].factor
    result = solve_cracking(BEAM.with_values({"plate.prestress": 60e3}), bare=False)
    assert (result.factor, result.mode) == (0, "plate-end debonding")
    assert result.warnings[0].code == "held-loads-fail"


def test_a_thin_plate_ruptures_at_its_strength():
    result = solved("thin plate")
    force, _ = result.profile(-1).plate_force.extreme(0, BEAM.plate_length)
    assert result.mode == "plate rupture" and force == approx(900 * 50 * 0.2, rel=0.1)


def test_a_steel_plate_yields_and_adds_its_plastic_moment():
    result = solved("steel plate")
    bars, plate = AREA * FY, 250 * 50 * 2
    moment = bars * D + plate * (DEPTH + 2) - (bars + plate) ** 2 * 0.416 / (0.81 * FC * WIDTH)
    assert event(result, "plate yields").factor < event(result, "bars yield").factor
    assert 1 < result.factor * 10e3 * ARM / moment < 1.12


def test_a_steel_plate_with_no_reserve_above_its_yield_does_not_break_there():
    result = solve_cracking(BEAM.with_values(CHANGES["steel plate"] | {"plate.strength": 252}), bare=False)
    assert result.mode != "plate rupture" and result.factor == approx(solved("steel plate").factor, rel=0.06)


def test_with_light_mild_bars_the_debond_is_named_and_the_bare_beam_keeps_its_sections_moment():
    case = example("reinforced-beam", {"beam.bars": [{"area": 226, "height": 30, "yield_strength": 250}]})
    result, pull = solve_cracking(case), 226 * 250
    assert result.mode == "intermediate-crack debonding"
    assert 1 < result.unplated_factor * 20e3 * 700 / (pull * (170 - pull * 0.416 / (0.81 * 38 * 200))) < 1.1


def test_bars_of_fibre_and_a_steel_plate_that_cannot_yield_are_warned_of():
    case = BEAM.with_values({"beam.bars.0.E": 45e3, "plate.strength": 400})
    assert {"outside-tests", "steel-without-yield"} <= set(codes(solve_cracking(case, cell=25, bare=False).warnings))


def test_light_bars_leave_a_beam_too_stiff_unless_it_has_shrunk():
    """At 12 kN, Eurocode 2's interpolation between the whole and the cracked section gives this slab 5.3 mm."""
    slab = {
        "plate.width": 0,
        "beam.span": 2000,
        "beam.section": {"shape": "rectangle", "width": 250, "depth": 120},
        "beam.material.E": 35e3,
        "beam.concrete.strength": 50,
        "beam.bars.0.height": 20,
        "beam.stirrups": None,
        "loads.points": [{"force": 6e3, "at": 700}, {"force": 6e3, "at": 1300}],
    }

    def deflection(result):
        rising = slice(np.argmax(result.path.factor > 1) + 1)
        return np.interp(1, result.path.factor[rising], result.path.deflection[rising]) - result.path.deflection[0]

    fresh = solve_cracking(BEAM.with_values(slab))
    shrunk = solve_cracking(BEAM.with_values(slab | {"beam.material.shrinkage": 4e-4}))
    assert codes(fresh.warnings) == ["too-stiff"] and deflection(fresh) < 0.75 * 5.3
    assert codes(shrunk.warnings) == [] and deflection(shrunk) == approx(5.3, rel=0.15)
    assert shrunk.factor == approx(fresh.factor, rel=0.03)


def test_a_triangle_given_as_points_is_the_usual_law_and_a_ductile_law_carries_more():
    plain = solved("plain")
    strength, toughness = plain.bond.shear_strength, plain.bond.shear_toughness
    triangle = {"slip": [0, 0.013 * strength, 2 * toughness / strength], "shear": [0, strength, 0]}
    same = solve_cracking(BEAM.with_values({"bond": triangle, "adhesive.thickness": 1}), bare=False)
    assert (same.factor, same.first_damage) == approx((plain.factor, plain.first_damage), rel=0.02)

    weak = {"slip": [0, 0.02, 0.1], "shear": [0, 1.5, 0]}
    ductile = {"slip": [0, 0.02, 0.5, 0.6], "shear": [0, 1.5, 1.5, 0]}
    brittle, tough = (solve_cracking(BEAM.with_values({"bond": law}), bare=False) for law in (weak, ductile))
    shear, _ = tough.profile(tough.failure_step).shear.extreme(0, BEAM.plate_length)
    assert tough.factor > 1.1 * brittle.factor and abs(shear) == approx(1.5)


def test_heavy_bars_do_not_yield_before_the_concrete_crushes():
    result = solved("heavy bars")
    assert result.mode == "concrete crushing" and "bars yield" not in [each.name for each in result.events]


def test_a_thick_plate_tears_the_cover_off_early_and_leaves_little_more_than_the_bare_beam():
    result, bare = solved("thick plate"), solved("plain").unplated_factor
    torn = event(result, "partial debonding")
    assert torn.factor < 0.85 * bare and torn.x < DEPTH and "partial-debonding" in codes(result.warnings)
    assert result.factor == approx(bare, rel=0.15)


def test_the_dip_at_the_first_crack_is_no_failure():
    result = solved("light bars")
    assert np.diff(result.path.factor[:20]).min() < 0
    assert result.factor > 1.5 * event(result, "first crack").factor


@pytest.mark.parametrize("name", ["plain", "cantilever"])
def test_fields_show_upright_cracks_on_the_stretched_face_and_survive_a_file(name, tmp_path):
    result = solved(name)
    result.fields(30).write(tmp_path / "step.vtu")
    fields = FieldMesh.read(tmp_path / "step.vtu")
    middles, widest = fields.points[fields.cells].mean(axis=1), fields.cell_data["crack_width"].argmax()
    assert result.case.upright(middles[widest, 1]) < DEPTH / 2
    assert fields.cell_data["crack_angle"][widest] == approx(90, abs=25)
    assert result.case.upright(middles[fields.cells_in("plate"), 1]) == approx(-1.6)
    assert -fields.point_data["displacement"][:, 1].min() == approx(result.path.deflection[30], rel=0.05)


def test_steps_that_did_not_converge_are_left_out_with_a_warning(monkeypatch):
    monkeypatch.setattr(equilibrium, "ITERATIONS", 12)
    result = solve_cracking(BEAM, bare=False)
    assert "unconverged-steps" in codes(result.warnings)
    assert np.diff(result.path.deflection).max() > 1.9 * result.step


def test_the_output_names_what_was_assumed_and_what_was_never_tested():
    absent = dict.fromkeys(["beam.bars.0.yield_strength", "beam.bars.0.diameter", "beam.stirrups", "plate.strength"])
    case = BEAM.with_values(absent | {"beam.concrete.strength": 15, "loads.udl": 1})
    found = set(codes(solve_cracking(case, cell=25, step=0.4, bare=False).warnings))
    assert {"assumed-yield-strength", "assumed-diameter", "no-stirrups", "no-plate-strength"} <= found
    assert {"untested-feature", "outside-tests", "other-cell"} <= found


@pytest.mark.parametrize(
    ("key", "value", "named"),
    [
        ("beam.damage", 0.2, None),
        ("adhesive.material.creep", 2, None),
        ("beam.damage_zones", [{"start": 0, "end": 100, "height": 50, "damage": 0.3}], None),
        ("beam.strength", 30, None),
        ("beam.notches", [{"at": 600, "depth": 10}], None),
        ("beam.material.creep", 2, None),
        ("beam.material", {"E1": 3e4, "E2": 1e4, "G12": 5e3, "nu12": 0.2}, None),
        ("beam.section", TEE | {"shape": "I"}, "beam.section.shape"),
        ("beam.section.depth", 700, "beam.span"),
        ("beam.ends", ["fixed", "pinned"], None),
        ("beam.bars", [], None),
        ("beam.bars.0.height", 100, "beam.bars"),
        ("adhesive.material.shrinkage", 1e-3, None),
        ("adhesive.material.E", 10, "bond.shear_toughness"),
        ("adhesive.fillet", {"length": 5}, None),
        ("plate.taper", {"length": 30, "end_thickness": 0.5}, None),
        ("plate.face", "top", None),
        ("plate.end_distance", 590, None),
        ("bond.tensile_strength", 3, None),
        ("bond.tensile_toughness", 0.1, None),
        ("loads.points", [], "loads"),
        ("loads.udl", -1, None),
        ("loads.precracking", {"udl": -1}, "loads.precracking.udl"),
        ("loads.precracking", {"udl": 100}, None),
        ("loads.before_bonding", {"udl": 100}, None),
    ],
)
def test_what_the_analysis_cannot_follow_is_refused_by_name(key, value, named):
    with pytest.raises(InputError) as refusal:
        solve_cracking(BEAM.with_values({key: value}))
    assert refusal.value.key == (named or key)
