"""The beam in service and the pull test, against invariances, exact solutions and equilibrium."""

import numpy as np
import pytest
from support import GLASS, I_BEAM, cfrp

import fem
import meshes
from bondline.notes import codes
from fem.beam import recovery
from fem.beam.ladder import LADDER
from fem.beam.model import TunedSolver, build_model
from fem.core import elements
from fem.elastic.solver import solve_level
from fem.solid.solver import SolidRefinement
from fem.solid.solver import solve_level as solve_solid
from fem.solid.views import Across
from meshes.extrusion import extrude
from meshes.options import Resolution

X = np.array([0.3, 1, 3, 10, 50, 400, 1200])
NO_LOAD = {"loads.udl": 0}
BARS = {"beam.bars": [{"area": 1500, "height": 40}]}
EARLIER = {"loads.before_bonding": {"udl": 30, "points": [{"force": 4e4, "at": 1500}]}}
PULL = {"beam.span": 400, "plate.end_distance": [60, 0], "plate.width": 50, "loads": {"pull": {"force": 1e4}}}
ROUGH = SolidRefinement((3, 3, 3), Resolution(0.5, 6, 20, 3), 4, 8, 0)


def plane(*changes):
    return solve_level(cfrp(*changes), LADDER[0], 1)


def solid(*changes):
    return solve_solid(cfrp(*changes), ROUGH, 1)


def readings(solution):
    """Shear, peel, plate force, plate strain and deflection, as rows."""
    profile = solution.mean if isinstance(solution, fem.Solution3D) else solution.mid_adhesive
    return np.array([getattr(profile, k)(X) for k in ("shear", "peel", "plate_force", "plate_strain", "deflection")])


def assert_same(one, other, share=1e-6):
    assert np.all(np.abs(one - other) <= share * np.abs(other).max(axis=1, keepdims=True))


@pytest.mark.parametrize(
    ("solve", "changes"),
    [
        (plane, {}),
        (plane, BARS),
        (plane, BARS | {"beam.ends": ["fixed", "pinned"], "plate.face": "top"}),
        (plane, {"beam.bearings": {"length": 80, "overhang": 100}, "adhesive.material.creep": 2}),
        (solid, BARS),
    ],
)
def test_a_load_at_bonding_changes_nothing_in_the_bond_without_creep(solve, changes):
    assert_same(readings(solve(changes, EARLIER)), readings(solve(changes)))


def test_the_beam_keeps_the_stress_that_it_had_at_bonding():
    fields = plane(NO_LOAD, {"loads.before_bonding": {"udl": 30}}).fields
    stress, (x, y) = fields.point_data["stress"][:, 0], fields.points.T
    assert stress[(x == 1200) & (y == 300)] == pytest.approx(-30 * 3000**2 / 8 / (200 * 300**2 / 6), rel=5e-3)
    assert np.abs(stress[y < 0]).max() < 1e-6 and np.abs(fields.point_data["displacement"]).max() < 1e-8


@pytest.mark.parametrize("solve", [plane, solid])
def test_in_one_material_creep_makes_a_share_of_the_earlier_load_act_like_a_later_one(solve):
    crept = solve({"beam.material.creep": 3, "loads": {"before_bonding": {"udl": 40}}})
    assert_same(readings(crept), readings(solve({"beam.material.E": 7500, "loads.udl": 30})))


def test_with_bars_creep_follows_the_transformed_sections():
    """The plate's strain is that of the crept, plated section under the moment and the locked-in strain."""
    points = [{"force": 1e4, "at": at} for at in (4000, 26000)]
    case = cfrp(BARS, {"beam.span": 30000, "beam.material.creep": 2, "loads": {"before_bonding": {"points": points}}})

    def section(*layers, bar=(200e3 * 1500, 40)):
        """From strain at y = 0 and its slope, to force and moment."""
        EA, ES, EI = (sum(k * (b**n - a**n) / n for k, a, b in layers) + bar[0] * bar[1] ** (n - 1) for n in (1, 2, 3))
        return np.array([[EA, ES], [ES, EI]])

    young, crept = section((30e3 * 200, 0, 300)), section((10e3 * 200, 0, 300))
    plated = crept + section((2e3 * 200, -2, 0), (100e3 * 200, -6, -2), bar=(0, 1))
    actions = np.array([0, -4e7])
    since = np.linalg.solve(plated, actions - crept @ np.linalg.solve(young, actions))
    found = fem.solve(case, 0.01).mid_adhesive.midspan_plate_force
    assert found == pytest.approx(100e3 * 200 * 4 * (since @ [1, -4]), rel=1e-3)


@pytest.mark.parametrize("solve", [plane, solid])
def test_moisture_and_shrinkage_equal_the_matching_heat(solve):
    ply = {"plate.layup": "[0/90]", "plate.material": GLASS | {"beta1": 6e-3, "beta2": 25e-3}}
    swelling = {"beam.material.beta": 12e-3, "adhesive.material.beta": 0.05, "adhesive.material.alpha": 5e-5}
    heated, wet = (
        solve(ply, swelling, {"loads": load}) for load in ({"temperature_change": 20}, {"moisture_change": 0.02})
    )
    assert_same(readings(wet), readings(heated))
    shrunk = solve(NO_LOAD, {"beam.material.shrinkage": 24e-5})
    assert_same(
        readings(shrunk), readings(solve(NO_LOAD, {"plate.material.alpha": 0, "loads.temperature_change": -20}))
    )


@pytest.mark.parametrize("face", ["bottom", "top"])
@pytest.mark.parametrize("size", [2, 3])
def test_a_linear_profile_bends_a_bare_beam_without_stress(size, face):
    """Adhesive and plate are too soft to matter. The curvature is α·ΔT/h, and quadratic elements are exact."""
    soft = {"plate.material.E": 1e-2, "adhesive.material.E": 1e-2, "plate.face": face}
    case = cfrp(NO_LOAD, soft, {"loads.temperature_profile": {"height": [0, 300], "change": [5, 35]}})
    mesh = meshes.build(case, ROUGH.resolution)
    extrusion = extrude(case, mesh, 4, 8, True) if size == 3 else None
    field = TunedSolver(build_model(case, mesh, elements.of_order(2, size), extrusion=extrusion)).field
    x = field.space.positions(middle := np.full((size, 1), 0.5))[:, 0, 0]
    # In the solid, the end face is held level across its width, and so disturbs the stress near it.
    clear = x > (500 if size == 3 else -300)
    assert np.abs(field.stresses(middle)[clear]).max() < (2e-3 if size == 3 else 1e-4)  # of E·α·ΔT = 11 MPa
    side_view = Across.line(field, 0.0) if size == 3 else field
    assert recovery.deflection(case, side_view)(1200) == pytest.approx(-12e-6 * 30 / 300 * 3000**2 / 8, rel=2e-3)


def test_a_constant_profile_is_a_uniform_change():
    table = {"temperature": [0, 60], "E": [3000, 600], "G": [1100, 220], "alpha": 5e-5}
    changes = BARS | {"adhesive.material": table, "plate.material": GLASS, "plate.layup": "[0/90]"}
    profiled = plane(changes, {"loads.temperature_profile": {"height": [0, 300], "change": [25, 25]}})
    assert_same(readings(profiled), readings(plane(changes, {"loads.temperature_change": 25})))
    assert set(profiled.load_shares) == {"mechanical", "temperature_profile"}


@pytest.mark.parametrize("gaps", [[(310, 350)], [(400, 500), (1400, 1600), (2500, 2600)]])
def test_a_gap_carries_nothing_and_the_plate_spans_it(gaps):
    solution = fem.solve(cfrp({"adhesive.gaps": [{"start": start, "end": end} for start, end in gaps]}))
    middle, (start, end) = solution.mid_adhesive, np.subtract(gaps[0], 300)
    assert solution.converged and list(middle.gap_edges) == [at - 300 for gap in gaps for at in gap]
    assert middle.shear((start + end) / 2) == middle.peel((start + end) / 2) == 0
    assert middle.plate_force(start + 1) == pytest.approx(middle.plate_force(end - 1), rel=1e-5)
    x = np.array([start, end + 20, 1200, 2000])
    assert 200 * solution.adhesive_plate.shear.integral()(x) == pytest.approx(middle.plate_force(x), rel=2e-3)
    assert np.isnan(solution.beam_adhesive.peel([start, end])).all() and middle.peel([start, end]).all()


def test_a_gap_in_the_solid_follows_plane_stress_where_nothing_contracts():
    changes = {f"{part}.material.nu": 0 for part in ("beam", "adhesive", "plate")}
    changes["adhesive.gaps"] = [{"start": 320, "end": 340}]
    assert_same(readings(solid(changes)), readings(plane(changes)), 0.05)


@pytest.mark.parametrize("held", ["near", "far"])
@pytest.mark.parametrize("solve", [plane, solid])
def test_the_bond_of_a_pull_test_carries_the_pull(solve, held):
    solution = solve(PULL, {"loads.pull.held": held, "loads.factor": 2, "beam.section": I_BEAM})
    profile, share = (solution.mid_adhesive, 1e-4) if solve is plane else (solution.mean, 0.02)
    assert 50 * profile.shear.integral()(340) == pytest.approx(2e4, rel=share)
    assert profile.plate_force(360) == pytest.approx(2e4, rel=share)


def test_a_pull_test_with_a_soft_bond_follows_shear_lag():
    """Volkersen's joint on a block that is all but rigid: τ = P·λ·cosh(λx)/(b·sinh(λL))."""
    soft = {"adhesive.material": {"E": 26, "G": 10}, "adhesive.thickness": 0.5, "plate.thickness": 0.5}
    x, decay = np.array([50.0, 150, 300]), np.sqrt(10 / 0.5 / (100e3 * 0.5))
    exact = 1e4 * decay * np.cosh(decay * x) / (50 * np.sinh(decay * 340))
    assert plane(PULL, soft, {"beam.material.E": 2e6}).mid_adhesive.shear(x) == pytest.approx(exact, rel=0.01)


def test_a_load_over_a_bearing_goes_straight_into_it():
    """The beam runs on past the support line, so statics leaves the span without a moment."""
    points = [{"force": 1e5, "at": at, "over": 100} for at in (0, 3000)]
    over, beside = (
        plane({"beam.bearings": {"length": 100, "overhang": 150}, "loads": {"points": loads}}).mid_adhesive
        for loads in (points, [points[0] | {"at": 50}, points[1] | {"at": 2950}])
    )
    assert abs(over.midspan_plate_force) < 1e-4 * beside.midspan_plate_force


@pytest.mark.parametrize(("udl", "expected"), [(0.5, []), (200, ["plate-touches"]), (-50, ["plate-buckles"])])
def test_it_warns_where_the_plate_over_a_gap_would_touch_or_buckle(udl, expected):
    warnings = codes(plane({"adhesive.gaps": [{"start": 700, "end": 2300}], "loads.udl": udl}).warnings)
    assert [code for code in warnings if code.startswith("plate-")] == expected
