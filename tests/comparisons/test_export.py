"""Exported files, read by the programs that they are for."""

import gmsh
import meshio
import numpy as np
import pytest
import pyvista
from calculix import run_deck
from notched import bar
from support import ALL_LOADS, FILLET, GLASS, TAPER, cfrp, reference_case, tool

import comparisons
import fem

DECKS = {
    "mechanical": cfrp({"title": "two lines\n*STEP, é"}),
    "thermal, prestressed and orthotropic": cfrp(ALL_LOADS, {"plate.material": GLASS, "plate.layup": [20]}),
    "I-beam": reference_case("ipe300-cfrp"),
    "fillet and taper": cfrp(FILLET, TAPER, {"adhesive.material.nu": 0.5}),
    "off-centre load": reference_case("cfrp-off-centre-load"),
    "heated near the support": reference_case("heated-plate-near-support"),
    "composite section": reference_case("wider-composite"),
    "cantilever": reference_case("wider-cantilever"),
    "bars": reference_case("lab-bars"),
    "bearings": reference_case("lab-bearings"),
    "swollen, shrunk and crept": reference_case(
        "service-moisture", {"beam.material.shrinkage": 1e-4, "adhesive.material.creep": 1, "loads.udl": 20}
    ),
    "gaps": cfrp({"adhesive.gaps": [{"start": 320, "end": 360}, {"start": 2640, "end": 2680}]}),
    "pull": cfrp({"beam.span": 400, "plate.end_distance": [60, 20], "loads": {"pull": {"force": 1e4}}}),
}
QUICK = ("thermal, prestressed and orthotropic", "mechanical", "pull")


@pytest.mark.parametrize("name", [k if k in QUICK else pytest.param(k, marks=pytest.mark.long) for k in DECKS])
def test_calculix_agrees_within_one_percent(tmp_path, name):
    tool("ccx")
    comparisons.export(DECKS[name], tmp_path / "beam.inp")
    x, shear, peel = run_deck(tmp_path / "beam.inp")
    ours = fem.solve(DECKS[name]).mid_adhesive
    assert (np.diff(x) > 0).all()  # and run_deck has sorted the set by number, as Abaqus does
    counted = x < DECKS[name].counted[1] + 1e-9
    x, shear, peel = x[counted], DECKS[name].side * shear[counted], peel[counted]
    assert np.abs(shear - ours.shear(x)).max() < 0.01 * abs(ours.peak_shear)
    assert np.abs(peel - ours.peel(x)).max() < 0.01 * abs(ours.peak_peel)


@pytest.mark.long
def test_calculix_agrees_beside_a_notch(tmp_path):
    tool("ccx")
    case = bar({"beam.notches": [{"at": 500, "depth": 30}], "plate.prestress": 2e3})
    comparisons.export(case, tmp_path / "beam.inp")
    x, shear, peel = run_deck(tmp_path / "beam.inp")
    ours, on_faces = fem.solve(case).mid_adhesive, x == 350
    assert "NSET=NOTCH_TIP_1" in (tmp_path / "beam.inp").read_text()
    assert np.abs(shear - ours.shear(x))[~on_faces].max() < 0.01 * abs(ours.peak_shear)
    assert np.abs(peel - ours.peel(x))[~on_faces].max() < 0.01 * abs(ours.peak_peel)


def test_a_mesh_has_both_faces_of_a_notch(tmp_path):
    comparisons.export(bar({"beam.notches.0.at": 380}), tmp_path / "beam.msh", size=1)
    x, y, _ = meshio.read(tmp_path / "beam.msh", "gmsh").points.T
    levels, counts = np.unique(y[x == 230], return_counts=True)
    assert (counts == 1 + ((levels > -1.5) & (levels < 12))).all() and counts.max() == 2


def test_calculix_runs_four_node_elements_too(tmp_path):
    tool("ccx")
    comparisons.export(cfrp(), tmp_path / "beam.inp", element="CPS4", size=0.5)
    x, shear, _ = run_deck(tmp_path / "beam.inp")
    inner = (x > 3) & (x < 1200)  # at the plane of symmetry, CalculiX has only one side's elements to average
    assert shear[inner] == pytest.approx(
        fem.solve(cfrp(), element="Q4", size=0.5).mid_adhesive.shear(x[inner]), abs=0.03
    )


@pytest.mark.parametrize("element", ["Q4", "Q8"])
def test_gmsh_reads_the_mesh_with_its_names(tmp_path, element):
    comparisons.export(cfrp(FILLET), tmp_path / "beam.msh", element=element)
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.open(str(tmp_path / "beam.msh"))
        sizes = {}
        for dimension, tag in gmsh.model.getPhysicalGroups():
            tags = np.concatenate(gmsh.model.mesh.getElements(dimension, tag)[1])
            sizes[gmsh.model.getPhysicalName(dimension, tag)] = gmsh.model.mesh.getElementQualities(
                tags, "volume"
            ).sum()
    finally:
        gmsh.finalize()
    areas = {"beam": 450000, "adhesive": 2400, "plate": 4800, "fillet": 18}
    lengths = {"top": 1500, "left_support": 300, "symmetry": 306}
    assert sizes == pytest.approx(
        areas | lengths | {"beam_adhesive": 1206, "mid_adhesive": 1205, "adhesive_plate": 1204}
    )


def test_the_vtu_keeps_jumps_sharp_and_shows_the_high_order_solution(tmp_path):
    comparisons.export(cfrp(), tmp_path / "beam.vtu")
    grid, solution = pyvista.read(tmp_path / "beam.vtu"), fem.solve(cfrp())
    assert {"displacement", "stress", "strain", "principal_stress", "region"} <= set(grid.array_names)
    assert grid.bounds[:4] == (-300, 2700, -6, 300) and grid.n_points == solution.to_pyvista().n_points
    stress = grid.GetPointData().GetArray("stress")
    assert [stress.GetComponentName(k) for k in range(3)] == ["xx", "yy", "xy"] and "stress in MPa" in grid.field_data
    assert grid.warp_by_vector().points == pytest.approx(grid.points + grid["displacement"])
    x, y, _ = grid.points.T
    plate, adhesive = sorted(grid["stress"][(x == 1200) & (y == -2), 0], reverse=True)
    assert plate / adhesive == pytest.approx(50, rel=0.01)
    along = np.concatenate([np.geomspace(0.05, 200, 50), 2400 - np.geomspace(0.05, 200, 50)])
    line = np.flatnonzero(y == -1)[np.argsort(x[y == -1])]
    drawn = np.interp(along, x[line], -grid["stress"][line, 2])
    assert drawn == pytest.approx(solution.mid_adhesive.shear(along), abs=0.025)
    assert grid["principal_stress"].sum(axis=1) == pytest.approx(grid["stress"][:, :2].sum(axis=1))


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("wider-graded", "plate.material"),
        ("service-warm-top", "loads.temperature_profile"),
        ("service-creep", "loads.before_bonding"),
    ],
)
def test_a_deck_refuses_by_name_what_it_cannot_hold(tmp_path, name, key):
    with pytest.raises(ValueError, match=key):
        comparisons.export(reference_case(name), tmp_path / "beam.inp")


def test_a_deck_says_what_it_leaves_out(cli):
    settings = ("--set", "loads.before_bonding.udl=5", "--set", "plate.strength=2000")
    found = cli("export", "beam.toml", "--to", "a.inp", "--size", "2", "--json", *settings).json
    assert found["file"] == "a.inp"
    assert {"left-out", "failure-only"} <= set(found["warning_codes"])


@pytest.mark.parametrize("name", ["a.inp", "a.msh", "a.vtu"])
def test_only_an_unchanged_export_is_overwritten(cli, tmp_path, name):
    command = ("export", "beam.toml", "--to", name, "--element", "Q4", "--size", "2")
    assert cli(*command).status == cli(*command).status == 0
    edited = (tmp_path / name).read_bytes().replace(b"1", b"2", 1)
    (tmp_path / name).write_bytes(edited)
    assert cli(*command).status == 2 and (tmp_path / name).read_bytes() == edited
    assert {path.name for path in tmp_path.iterdir()} == {"beam.toml", name}
