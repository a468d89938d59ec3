"""The solid against exact solutions, its own symmetries, plane stress, and NGSolve."""

import json
import runpy
import tracemalloc

import numpy as np
import pytest
from support import ALL_LOADS, FILLET, GLASS, I_BEAM, ROOT, TAPER, ZONE, cfrp

import fem
from bondline import Case, InputError, SolveError, limits
from fem.beam import recovery
from fem.beam.ladder import Refinement
from fem.beam.ladder import model_at as plane_model
from fem.beam.loading import Load
from fem.beam.model import Field, build_model
from fem.core import elements
from fem.core.body import Body
from fem.core.factor import Factor
from fem.core.problem import Problem
from fem.core.space import VOIGT
from fem.solid.solver import SolidRefinement, model_at, solve_level
from fem.solid.views import Across
from meshes.options import Resolution

SOLIDS = json.loads((ROOT / "tests" / "references-3d.json").read_text())["cases"]
ROUGH = SolidRefinement((3, 3, 3), Resolution(0.5, 6, 20, 3), 4, 8, 0)
ROUGHEST = ROUGH._replace(orders=(2, 2, 2))
X = np.array([0.5, 2, 10, 50, 400])
BOX = {"beam.section": {"shape": "box", "width": 200, "depth": 300, "wall_thickness": 20}, "plate.width": 120}
GRADED = {"inner": {"E": 2e4, "nu": 0.3, "alpha": 12e-6}, "outer": {"E": 4e5, "nu": 0.2, "alpha": 12e-6}, "exponent": 2}
BEARINGS = {"beam.bearings": {"length": 80, "overhang": 100}}


def stresses(profile, x=X):
    return np.array([profile.shear(x), profile.peel(x)])


def outer_tractions(space, stress):
    """The forces of a uniform stress on the faces beyond which there is no cell. All cells are boxes."""
    size, (points, weights) = space.dimension, elements.gauss(space.element.order)
    across = [space.extrusion.z[space.extrusion.places[1]]] if space.extrusion else []
    low = np.column_stack([space.mesh.corners[space.sides, 0], *across])
    forces = np.zeros((len(low), 1, size, len(space.element.degrees)))
    for axis, side in np.ndindex(size, 2):
        beyond = low + space.sizes * np.where(np.arange(size) == axis, side * 1.002 - 0.001, 0.37)
        outer = ~((beyond[:, None] >= low) & (beyond[:, None] <= low + space.sizes)).all(axis=2).any(axis=1)
        face = [np.array([float(side)]) if each == axis else points for each in range(size)]
        shares = space.element.shapes(elements.grid(*face))[0] @ elements.grid(*[weights] * (size - 1)).prod(axis=0)
        areas = outer * (2 * side - 1) * space.sizes.prod(axis=1) / space.sizes[:, axis]
        forces[:, 0] += areas[:, None, None] * stress[VOIGT[size][axis], None] * shares
    return forces


@pytest.mark.parametrize("size", [2, 3])
def test_patch_with_merged_rows_and_mixed_orders(size):
    case = cfrp({"beam.section": I_BEAM, "plate.width": 120})
    model = model_at(case, ROUGH) if size == 3 else plane_model(case, Refinement(5, Resolution(), 0))
    space, stress = model.problem.space, np.array([3.0, -2, 1, 0.5, -0.7, 1.2])[: 3 * size - 3]
    assert all(len(tie.cells) for tie in space.ties[1:]) and len(model.problem.groups) > 3
    moduli = np.tile(1e4 * (np.eye(len(stress)) + 0.1), (len(space.sides), 1, 1))  # fully anisotropic
    body = Body(space, moduli, np.ones(len(moduli)))
    points = np.array([space.mesh.nearest(x, y) for x, y in ((-300, 0), (1200, 0), (-300, 300))])
    if size == 3:
        points = space.across(points, np.zeros(3, int))[:, 0]
    held = (points[:1], points[:2], points)[:size]
    problem = Problem(body, outer_tractions(space, stress), held, orders=model.problem.orders)
    field = Field(body, (Load("tractions"),), Factor(problem, space.element.order).solve()[0])
    assert np.abs(field.stresses(elements.grid(*[np.array([0.1, 0.8])] * size)) - stress[:, None]).max() < 1e-4


@pytest.mark.parametrize(
    "changes",
    [
        [BOX, BEARINGS, FILLET, {"beam.bars": [{"area": 500, "height": 10}]}],
        [{"beam.ends": ["fixed", "pinned"], "plate.face": "top", "plate.end_distance": [0, 50]}],
    ],
)
def test_free_expansion_causes_no_stress(changes):
    alike = {f"{part}.material.alpha": 12e-6 for part in ("beam", "adhesive", "plate")}
    fields = solve_level(cfrp(*changes, alike, {"loads": {"temperature_change": 50}}), ROUGHEST, 1).fields
    assert np.abs(fields.point_data["stress"]).max() < 1e-4
    assert np.ptp(fields.point_data["displacement"][:, 2]) == pytest.approx(200 * 6e-4)


@pytest.mark.parametrize("changes", [[ALL_LOADS, {"plate.width": 60, "plate.material": GRADED}], [BOX, BEARINGS]])
def test_the_shear_integrates_to_the_plate_force_and_that_is_plane_stresss(changes):
    case = cfrp(*changes, {"adhesive.material.E": 200})  # so soft that it carries none of the force itself
    solid, plane = solve_level(case, ROUGH._replace(orders=(4, 3, 3)), 1), fem.solve(case, 0.01).mid_adhesive
    x = np.array([100.0, 600, 1200])
    assert case.plate.width * solid.mean.shear.integral()(x) == pytest.approx(solid.mean.plate_force(x), rel=0.015)
    assert solid.mean.midspan_plate_force == pytest.approx(plane.midspan_plate_force, rel=0.02)
    assert solid.midspan_deflection == pytest.approx(plane.midspan_deflection, rel=0.02)


def test_a_quarter_is_the_whole():
    case = cfrp(ALL_LOADS, BEARINGS, {"plate.width": 100})
    quarter, whole = (solve_level(case, ROUGHEST, 1, whole=flag) for flag in (False, True))
    assert whole.dofs > 3.5 * quarter.dofs and whole.midspan_deflection == pytest.approx(quarter.midspan_deflection)
    for line in ("mean", "centre"):
        assert stresses(getattr(whole, line), 2400 - X) == pytest.approx(
            stresses(getattr(quarter, line), 2400 - X), abs=1e-4
        )
    assert np.array(whole.plan(X, [-45, 20])) == pytest.approx(np.array(quarter.plan(X, [-45, 20])), abs=1e-4)


def test_without_poissons_ratio_or_expansion_across_a_full_width_it_is_plane_stress():
    ply = GLASS | {"nu12": 0, "nu23": 0, "alpha2": 0}
    flat = {"beam.material": ply | {"alpha1": 12e-6}, "plate.material": ply, "adhesive.material.nu": 0}
    case = cfrp(ALL_LOADS, TAPER, FILLET, ZONE, flat, {"beam.damage_zones.0.start": 0, "beam.damage_zones.0.end": 3000})
    solid = model_at(case, ROUGHEST._replace(first=50))
    mesh, extrusion = solid.problem.space.mesh, solid.problem.space.extrusion
    fields = [
        model.field(Factor(model.problem, 2).solve()[0]).total()
        for model in (
            build_model(case, mesh, elements.of_order(2, 3), extrusion=extrusion),
            build_model(case, mesh, elements.of_order(2)),
        )
    ]
    seen = Across.line(fields[0], 0.0)
    found, plane = (stresses(recovery.path_stresses(case, each, "mid_adhesive")) for each in (seen, fields[1]))
    assert found == pytest.approx(plane, abs=1e-5)


def test_plies_at_an_angle_are_solved_whole_with_laminate_theorys_force():
    case = cfrp(ALL_LOADS, {"plate.material": GLASS, "plate.layup": [30], "plate.width": 20, "loads.udl": 0})
    solid = solve_level(case, ROUGH._replace(orders=(3, 2, 2)), 1)
    (one, other), (far, _) = solid.plan(3, [-8, 8])[0][0], solid.plan(2397, [8, -8])[0][0]
    assert abs(one / other - 1) > 0.05 and far == pytest.approx(-one, rel=1e-3)  # only a half turn maps it on itself
    assert solid.mean.midspan_plate_force == pytest.approx(
        fem.solve(case, 0.01).mid_adhesive.midspan_plate_force, rel=0.02
    )


@pytest.mark.parametrize(
    ("name", "tolerance"), [("strip-on-slab", 0.03), pytest.param("full-width-heated", 0.01, marks=pytest.mark.long)]
)
def test_against_ngsolve(name, tolerance):
    steps, expected = [], SOLIDS[name]["fe3d"]
    solid = fem.solve_3d(Case.from_dict(SOLIDS[name]["case"]), tolerance, progress=lambda *step: steps.append(step))
    assert solid.converged and steps == sorted(steps) and steps[-1][0] == steps[-1][1] and len(set(steps)) > 20
    assert solid.midspan_deflection == pytest.approx(expected["midspan_deflection"], rel=1e-3)
    for line, stress in ((line, stress) for line in ("mean", "centre") for stress in ("shear", "peel")):
        profile, want = getattr(solid, line), expected[line]
        found = [*getattr(profile, stress)(SOLIDS[name]["x"]), getattr(profile, f"peak_{stress}")]
        assert found == pytest.approx([*want[stress], want[f"peak_{stress}"]], abs=0.02 * want[f"peak_{stress}"])
        assert solid.largest[stress][0] >= 0.995 * found[-1]


def test_the_manuals_table_of_heated_stacks_is_what_its_script_gives():
    row = runpy.run_path(str(ROOT / "scripts" / "ply_rule.py"))["row"]("[0/90]")
    assert row in (ROOT / "docs" / "theory.md").read_text(encoding="utf-8")


def test_what_is_too_large_is_refused_before_the_memory_is_taken(monkeypatch):
    monkeypatch.setattr(limits, "MATRIX_BYTES", 300e6)
    tracemalloc.start()
    with pytest.raises(SolveError, match=r"3D: the matrices would take .* GB"):
        fem.solve_3d(cfrp({"beam.section": I_BEAM}))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100e6


def test_where_only_the_quick_mesh_fits_it_says_that_it_misses(monkeypatch):
    monkeypatch.setattr(fem.solid.solver, "LADDER", (ROUGHEST._replace(floor=0.5), ROUGH._replace(floor=0.005)))
    monkeypatch.setattr(limits, "UNKNOWNS", 3500)
    solid = fem.solve_3d(cfrp())
    assert not solid.converged and solid.warnings[0].code == "tolerance-missed"


def test_an_incompressible_adhesive_is_refused_by_name():
    with pytest.raises(InputError, match=r"adhesive\.material\.nu"):
        fem.solve_3d(cfrp({"adhesive.material.nu": 0.5}))
