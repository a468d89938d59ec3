"""FE against exact solutions, equilibrium and symmetry."""

import numpy as np
import odd_beams
import pytest
from realistic import draw
from support import ALL_LOADS, FILLET, GLASS, TAPER, ZONE, cfrp, reference_case

import analytic
import bondline
import fem
from bondline.notes import codes
from fem.beam.estimate import Readings, difference
from fem.beam.ladder import LADDER, mesh_for
from fem.core import elements
from fem.elastic.solver import field_on, solve_level
from fem.elastic.superposition import Family, LoadBasis

X = np.array([0.3, 1, 3, 10, 50, 400, 1200])
NO_LOAD = {"loads.udl": 0}


def stresses(profile, x=X):
    return np.array([profile.shear(x), profile.peel(x)])


def composite_plate_force(case, moment):
    """By the transformed section, adhesive included."""
    ta, plate = case.adhesive.thickness, case.plate
    layers = [(case.beam_constants.E1 * part.width, part.bottom, part.top) for part in case.beam.section.layers]
    layers += [
        (case.adhesive_constants.E1 * plate.width, -ta, 0),
        (plate.material.E * plate.width, -ta - plate.thickness, -ta),
    ]
    EA, ES, EI = (sum(k * (top**n - bottom**n) / n for k, bottom, top in layers) for n in (1, 2, 3))
    return moment / (EI - ES**2 / EA) * (ES / EA + ta + plate.thickness / 2) * layers[-1][0] * plate.thickness


def middle(*changes, tolerance=1e-3):
    return fem.solve(cfrp(*changes), tolerance).mid_adhesive


@pytest.mark.parametrize(
    "plate",
    [
        {"plate.material.alpha": 1e-5},
        {"plate.material": GLASS | {"alpha1": 1e-5}},
        {"plate.material": GLASS | {"alpha1": 5e-6, "alpha2": 25e-6}, "plate.layup": [30]},
    ],
)
def test_free_thermal_expansion_causes_no_stress(plate):
    """All parts expand alike along the span."""
    beam = {"beam.material": GLASS | {"alpha1": 1e-5, "alpha2": 4e-5}, "adhesive.material.alpha": 1e-5}
    solution = fem.solve(cfrp(NO_LOAD, beam, plate, {"loads.temperature_change": 50}))
    data = solution.fields.point_data
    assert solution.converged and np.abs(data["stress"]).max() < 1e-5
    assert np.ptp(data["displacement"][:, 0]) == pytest.approx(3000 * 50e-5)


def test_timoshenkos_bimetal_strip():
    """Timoshenko (1925). The adhesive is made of the plate's metal, so there are two layers."""
    metal = {"E": 100e3, "nu": 0.3, "alpha": 19e-6}
    case = bondline.Case(
        beam={
            "span": 400,
            "section": bondline.Rectangle(width=10, depth=3),
            "material": {"E": 200e3, "nu": 0.3, "alpha": 0},
        },
        adhesive={"thickness": 1, "material": metal},
        plate={"width": 10, "thickness": 1, "end_distance": 20, "material": metal},
        loads={"temperature_change": 100},
    )
    m, n = 3 / 2, 2
    exact = 6 * 19e-4 * (1 + m) ** 2 / (5 * (3 * (1 + m) ** 2 + (1 + m * n) * (m**2 + 1 / (m * n))))
    left, centre, right = fem.solve(case, 1e-2).mid_adhesive.deflection([130, 180, 230])
    assert (2 * centre - left - right) / 50**2 == pytest.approx(exact, rel=1e-5)


@pytest.mark.parametrize("changes", [[ALL_LOADS], [TAPER], [FILLET], [ZONE]])
def test_interface_shear_integrates_to_the_plate_force(changes):
    solution = fem.solve(cfrp(*changes))
    x = np.array([20.0, 100, 600, 1200])
    if FILLET in changes:  # the fillet also pulls on the plate's end face
        built, force = (
            np.diff(solution.adhesive_plate.shear.integral()(x)),
            np.diff(solution.mid_adhesive.plate_force(x)),
        )
    else:
        built, force = solution.adhesive_plate.shear.integral()(x), solution.mid_adhesive.plate_force(x)
    assert 200 * built == pytest.approx(force, rel=3e-3)


def test_the_free_edge_has_no_shear_and_singular_corners_have_no_value():
    solution = fem.solve(cfrp())
    assert abs(solution.mid_adhesive.shear(0)) < 1e-3 * solution.mid_adhesive.peak_shear
    assert np.isnan(
        [solution.beam_adhesive.peel(0), solution.adhesive_plate.shear(2400), solution.mid_adhesive.peel(-1)]
    ).all()


def test_paths_continue_into_a_fillet():
    solution = fem.solve(cfrp(FILLET))
    assert np.isfinite(
        [solution.beam_adhesive.peel(-5.9), solution.beam_adhesive.peel(0), solution.mid_adhesive.peel(-5)]
    ).all()
    assert np.isnan(
        [solution.beam_adhesive.peel(-6), solution.adhesive_plate.peel(0), solution.mid_adhesive.peel(-5.1)]
    ).all()


@pytest.mark.parametrize(
    "solve", [lambda case: fem.solve(case).mid_adhesive, lambda case: analytic.solve(case, "hao-2012")]
)
def test_mirror_symmetry(solve):
    one, other = (
        solve(cfrp({"plate.end_distance": ends, "loads.points": [{"force": 8e4, "at": at}]}))
        for ends, at in (([200, 500], 900), ([500, 200], 2100))
    )
    assert stresses(one) == pytest.approx(stresses(other, 2300 - X) * [[-1], [1]], abs=2e-3)
    assert one.peak_shear == pytest.approx(-other.peak_shear, rel=1e-3)
    assert one.midspan_deflection == pytest.approx(other.midspan_deflection, rel=1e-5)


def test_half_model_equals_full_model():
    half, full = (solve_level(cfrp(ALL_LOADS), LADDER[0], 1e-3, half=flag) for flag in (True, False))
    assert full.dofs > 1.9 * half.dofs
    assert stresses(half.mid_adhesive, 2400 - X) == pytest.approx(stresses(full.mid_adhesive, 2400 - X), abs=1e-4)
    assert half.mid_adhesive.midspan_deflection == pytest.approx(full.mid_adhesive.midspan_deflection, rel=1e-6)


def test_superposition_and_load_shares():
    parts = {
        "mechanical": middle(),
        "thermal": middle(NO_LOAD, {"loads.temperature_change": 15}),
        "prestress": middle(NO_LOAD, {"plate.prestress": 60e3}),
    }
    together = fem.solve(cfrp(ALL_LOADS))
    assert stresses(together.mid_adhesive) == pytest.approx(sum(map(stresses, parts.values())), abs=1e-7)
    for name, (shear, _) in together.load_shares.items():
        assert shear > 0 and shear == pytest.approx(parts[name].shear(together.mid_adhesive.peak_shear_at))


def test_the_same_answer_in_metres_and_pascals():
    case = cfrp(ALL_LOADS)
    in_si = {"beam.span": 3, "beam.section.width": 0.2, "beam.section.depth": 0.3, "adhesive.thickness": 0.002}
    in_si |= {"plate.width": 0.2, "plate.thickness": 0.004, "plate.end_distance": 0.3, "loads.udl": 50e3}
    in_si |= {"beam.material.E": 30e9, "adhesive.material.E": 2e9, "plate.material.E": 100e9}
    for solve in (lambda case: fem.solve(case).mid_adhesive, lambda case: analytic.solve(case, "coupled-exact")):
        mm, si = solve(case), solve(case.with_values(in_si))
        assert stresses(si, X / 1000) / 1e6 == pytest.approx(stresses(mm), abs=1e-6)
        assert si.midspan_deflection * 1000 == pytest.approx(mm.midspan_deflection)


@pytest.mark.parametrize("layup", ["[45/-45]s", "[0/90]s"])
def test_a_stack_has_the_axial_stiffness_of_laminate_theory(layup):
    case = reference_case("gfrp-udl", {"plate.layup": layup})
    force = analytic.solve(case, "hao-2010").midspan_plate_force
    assert fem.solve(case).mid_adhesive.midspan_plate_force == pytest.approx(force, rel=0.02)


def test_splitting_a_plate_into_identical_plies_changes_nothing():
    whole, split = (reference_case("gfrp-udl", {"plate.layup": [30] * count}) for count in (1, 200))
    for solve in (lambda case: fem.solve(case).mid_adhesive, lambda case: analytic.solve(case, "chergui-2019")):
        assert stresses(solve(split)) == pytest.approx(stresses(solve(whole)), abs=1e-8)
    # ±30° plies of an isotropic material are meshed one by one, and are identical all the same.
    assert stresses(middle({"plate.layup": "[±30]3"})) == pytest.approx(stresses(middle()), abs=2e-3)


def test_unsymmetric_stacks_and_inexact_bending_are_reported():
    case = reference_case("gfrp-udl", {"plate.layup": "[0/90]"})
    assert "laminate-curls" in codes(fem.solve(case.with_values({"loads.temperature_change": 9})).warnings)
    assert "unsymmetric-stack" in codes(analytic.solve(case, "chergui-2019").notes)
    assert "laminate-stiffness" in codes(fem.solve(case.with_values({"plate.layup": "[±30]s"}), 0.01).warnings)


@pytest.mark.parametrize(
    "section",
    [
        {"shape": "T", "width": 600, "depth": 300, "flange_thickness": 60, "web_thickness": 200},
        {"shape": "box", "width": 200, "depth": 300, "wall_thickness": 30},
    ],
)
def test_other_sections_and_an_orthotropic_beam_follow_composite_beam_theory(section):
    timber = {"E1": 12000, "E2": 400, "G12": 750, "nu12": 0.35}
    points = [{"force": 1e4, "at": at} for at in (4000, 26000)]
    case = cfrp({"beam.span": 30000, "beam.section": section, "beam.material": timber, "loads": {"points": points}})
    exact = composite_plate_force(case, 4e7)
    assert fem.solve(case).mid_adhesive.midspan_plate_force == pytest.approx(exact, rel=1e-3)


def test_a_zone_over_the_whole_beam_is_uniform_damage_and_the_worst_zone_governs():
    zones = [
        {"start": 0, "end": 3000, "height": 300, "damage": 0.4},
        {"start": 900, "end": 2100, "height": 50, "damage": 0.1},
    ]
    assert stresses(middle({"beam.damage_zones": zones})) == pytest.approx(
        stresses(middle({"beam.damage": 0.4})), abs=3e-3
    )


def test_a_load_on_a_support_goes_mostly_into_it_but_keeps_its_force():
    """Spread over the 25 mm that lie on the span, it bends a slender beam like a force at 12.5 mm."""
    on, near = (
        middle({"loads": {"points": [load]}})
        for load in ({"force": 1e5, "at": 0}, {"force": 1e5, "at": 12.5, "over": 25})
    )
    assert on.midspan_plate_force == pytest.approx(near.midspan_plate_force, rel=1e-9)
    assert on.midspan_plate_force == pytest.approx(middle().midspan_plate_force * 6.25e5 / 5.625e7, rel=0.01)


@pytest.mark.parametrize(
    "changes",
    [
        {"plate.thickness": 0.15, "adhesive.thickness": 0.5, "adhesive.material.nu": 0.5},
        {"plate.thickness": 12, "beam.span": 30000, "beam.section.depth": 1500, "plate.end_distance": 2000},
        {"beam.span": 500, "beam.section.depth": 60, "plate.end_distance": 30},
    ],
)
def test_the_mesh_serves_thin_and_thick_plates_on_short_and_long_spans(changes):
    case = cfrp(changes)
    solution = fem.solve(case)
    assert solution.converged and solution.dofs < 100_000
    # By the theory of partial interaction, slip in the bond takes q/λ² off the moment that the plate feels.
    depth, ta, tp = case.beam.section.depth, case.adhesive.thickness, case.plate.thickness
    compliance = 1 / (1e5 * tp) + 1 / (3e4 * depth) + (depth / 2 + ta + tp / 2) ** 2 / (3e4 * depth**3 / 12)
    slip = ta / (case.adhesive_constants.G12 * compliance)
    force = composite_plate_force(case, 50 * (case.beam.span**2 / 8 - slip))
    assert solution.mid_adhesive.midspan_plate_force == pytest.approx(force, rel=0.01)


@pytest.mark.long
def test_twenty_damage_zones_of_different_heights_are_solved():
    zones = [{"start": 150 + 140 * k, "end": 230 + 140 * k, "height": 30 + 12 * k, "damage": 0.3} for k in range(20)]
    middle = (solution := fem.solve(cfrp({"beam.damage_zones": zones}), 0.01)).mid_adhesive
    x = np.array([100.0, 1200, 2300])
    assert solution.converged and 200 * middle.shear.integral()(x) == pytest.approx(middle.plate_force(x), rel=0.015)


@pytest.mark.parametrize(("changes", "tolerance"), [({"plate.end_distance": 0}, 1e-3), ({}, 1e-5)])
def test_the_lower_orders_of_thin_cells_hide_no_error(changes, tolerance):
    """Against order 9 in every cell of a mesh with no row merged."""
    case, element = cfrp(changes), elements.of_order(9)
    solution = fem.solve(case, tolerance)
    exact = Readings.of(case, field_on(case, mesh_for(case, LADDER[3].resolution, element), element)[0])
    assert solution.converged and difference(case, exact[:1], [solution.mid_adhesive]) <= solution.estimated_error


@pytest.mark.parametrize("seed", [539, 617])
def test_the_estimate_covers_an_interface_path_beside_a_corner(seed):
    """On these beams the interface's error is nearly twice its difference from the next lower order."""
    case = draw(seed, wider=True)
    fine = fem.solve(case, 3e-5)
    for usual in (fem.solve(case), LoadBasis(Family(case), 1e-3).solve(case)):
        exact, ours = ([getattr(each, path) for path in Readings._fields] for each in (fine, usual))
        assert fine.converged and difference(case, exact, ours) <= usual.estimated_error <= 1e-3


def test_the_estimate_sees_that_it_converges_slowly(monkeypatch):
    """Beside the fixed end of this cantilever, whose adhesive is 11 times as stiff as its beam, no level halves it."""
    monkeypatch.setattr(bondline.limits, "UNKNOWNS", 70_000)
    solution = fem.solve(odd_beams.draw(172, wider=True))
    assert solution.estimated_error > 2.5e-3 and "tolerance-missed" in codes(solution.warnings)


def test_it_says_when_it_cannot_reach_the_tolerance(monkeypatch):
    monkeypatch.setattr(bondline.limits, "UNKNOWNS", 25_000)
    solution = fem.solve(cfrp(), 1e-5)
    assert not solution.converged and solution.warnings[0].code == "tolerance-missed"


def test_a_fixed_mesh_reports_its_real_error():
    solution = fem.solve(cfrp(), element="cps4", size=0.5)
    assert (solution.element, solution.converged) == ("Q4", False)
    assert solution.estimated_error >= abs(solution.mid_adhesive.peak_peel / 1.66217 - 1)
