"""`bondline compare` on reinforced concrete, on a beam in service and on a pull test."""

import json
import re

import numpy as np
import pint
import pytest
from matplotlib.figure import Figure
from support import cfrp, reference_case

import comparisons
from bondline import InputError, dump_case
from bondline.notes import codes
from comparisons import Overlay, plots
from comparisons.studies.compare.peak_tables import places_table, share_table
from comparisons.studies.compare.summary import summary
from comparisons.studies.compare.wording import cracking

SMITH = "smith-teng-2001"
PULL = {
    "beam.span": 350,
    "beam.section": {"shape": "rectangle", "width": 150, "depth": 150},
    "plate": {"width": 50, "thickness": 1.2, "end_distance": 50, "material": {"E": 165000, "nu": 0.3}},
    "loads": {"pull": {"force": 10e3}},
}


def test_bars_above_their_yield_strength_are_no_bound(cli):
    cli("new", "lab-beam")
    command = ("compare", "lab-beam.toml", "--no-fe", "--set", "loads.factor=8")
    run = cli(*command, "--json")
    assert (run.json["cracked"]["bar_stress"], run.json["cracked"]["yield_strength"]) == (
        pytest.approx(689, abs=1),
        500,
    )
    assert "689 MPa" in run.err and "yield strength of 500 MPa" in run.err
    out = " ".join(cli(*command).out.split())
    assert "bars is 689 MPa. They yield at 500 MPa" in out and "bound" not in out
    assert "yield" not in cli(*command, "--set", "beam.bars.0.yield_strength=700", "--json").err


def test_only_concrete_cracks_and_at_its_own_strength():
    def solved(changes):
        return comparisons.compare(cfrp({"plate.thickness": 1e-3}, changes), models=[], with_fe=False)

    plain = solved({"beam.concrete": {"strength": 30, "tensile_strength": 2}})
    assert plain.first_crack.load == pytest.approx(2 * 200 * 300**2 / 6 * 8 / 3000, rel=1e-3)  # ft·W = P·L/8
    assert codes(plain.warnings) == ["concrete-cracked"] and "16.0 kN" in plain.warnings[0] and plain.cracked is None
    uncracked = solved({"beam.concrete": {"strength": 30, "tensile_strength": 2}, "loads.udl": 5})
    assert uncracked.warnings == () and "16.0 kN" in cracking(uncracked)
    assert solved({"loads.before_bonding": {"udl": 25}}).first_crack.at_bonding
    timber = {"E1": 11000, "E2": 400, "G12": 700, "nu12": 0.4}
    assert solved({"beam.material": timber, "beam.bars": [{"area": 200, "height": 30}]}).first_crack is None


def test_every_edge_of_a_gap_is_listed_and_the_gap_counts_for_no_score():
    case = reference_case("service-gap")
    result = comparisons.compare(case, models=[SMITH], tolerance=0.01)
    fe, model, edges = result.fe.mid_adhesive, result.models[SMITH], result.to_dict()["fe"]["gap_edges"]
    assert [edge["x"] for edge in edges] == [8, 48]
    beside = fe.peel(np.linspace(4, 7.9999, 4000)), fe.shear(np.linspace(48.0001, 80, 4000))
    assert (edges[0]["peak_peel"], edges[1]["peak_shear"]) == pytest.approx(
        (beside[0].min(), beside[1].max()), rel=1e-3
    )
    x = np.arange(0.005, case.plate_length, 0.01)
    x = x[(x < 8) | (x > 48)]
    error = np.linalg.norm(model.shear(x) - fe.shear(x)) / np.linalg.norm(fe.shear(x))
    assert result.scores[SMITH]["shear"].error == pytest.approx(error, rel=0.01)
    assert [row[:3] for row in places_table(result).rows[2:]] == [["gap edge", "408", "8"], ["gap edge", "448", "48"]]
    assert "a gap near this end" in str(summary(result))
    (band,) = plots.stress(result, "shear", Figure().subplots()).patches
    assert (band.get_x(), band.get_width()) == (8, 40)


def test_the_shares_include_the_loads_in_service_and_add_up():
    result = comparisons.compare(reference_case("service-creep"), models=[], tolerance=0.01)
    (table,) = (part for part in summary(result) if getattr(part, "header", [""])[0] == "Load")
    assert {row[0] for row in table.rows} == {"mechanical", "shrinkage", "before bonding"}
    assert sum(float(row[2].rstrip("%")) for row in table.rows) == pytest.approx(100, abs=0.2)


def test_a_pull_test_with_gauges_has_no_word_of_a_beam(cli, tmp_path):
    (tmp_path / "pull.toml").write_text(dump_case(cfrp(PULL, {"bond": {"shear_strength": 6, "shear_toughness": 1}})))
    # On the free length, the plate carries the pull alone: 20 kN over E·A is 2020 microstrain.
    (tmp_path / "g.csv").write_text("x,20 kN (microstrain)\n200,500\n265,2020.2\n")
    status, out, err = cli("compare", "pull.toml", "--overlay", "g.csv", "--tolerance", "0.01")
    data = json.loads((tmp_path / "pull-compare" / "results.json").read_text())
    assert status == 0 and list(data["models"]) == ["shear-lag"] and "At the loaded end" in " ".join(out.split())
    assert data["overlays"][0]["scores"]["strain"]["peak_ratio"] == pytest.approx(1, rel=1e-3)
    assert "data-past-bond-strength" in data["warning_codes"]
    assert not {"failure-only", "off-the-plate"} & set(data["warning_codes"])
    assert data["fe"]["midspan_deflection"] is data["first_crack"] is None
    page = (tmp_path / "pull-compare" / "report.html").read_text("utf-8")
    assert not re.search("mid-span|deflection|cracked|first crack", out + err + page, re.IGNORECASE)


def test_a_pull_test_takes_no_deflection_and_notices_x_from_the_loaded_end():
    with pytest.raises(InputError, match="pull test"):
        comparisons.compare(cfrp(PULL), overlays=[Overlay("g", [1], deflection=[1])])
    x = np.array([10.0, 30, 60, 120])
    gauges = Overlay("g", x, strain=1e-3 * np.exp(-x / 60))
    (warning,) = comparisons.compare(cfrp(PULL), with_fe=False, overlays=[gauges]).warnings
    assert "--overlay-origin 250 --overlay-flip x" in warning


def test_the_plain_solver_gives_the_same_peaks_and_the_positions_asked_for_are_printed(cli):
    command = ("compare", "beam.toml", "--element", "Q8", "--size", "2", "--at", "10", "--models", SMITH, "--solver")
    plain, tuned = (cli(*command, solver, "--json").json["fe"]["mid_adhesive"] for solver in ("scikit-fem", "tuned"))
    assert plain["peak_peel"] == pytest.approx(tuned["peak_peel"], rel=1e-6) and plain != tuned
    assert re.search(rf"^ *10 +310 +FE +{tuned['shear'][0]:.3f} ", cli(*command, "tuned").out, re.MULTILINE)
    assert "needs FE" in cli("compare", "beam.toml", "--solver", "tuned", "--no-fe").err


def test_quantities_are_converted_or_refused():
    u = pint.get_application_registry()
    assert comparisons.compare(cfrp(), at=[2, 5] * u.cm, with_fe=False, models=[]).x.tolist() == [20, 50]
    result = comparisons.compare(cfrp(), models=[], element="Q4", size=0.4 * u.cm, tolerance=5 * u.percent)
    assert (result.fe.size, result.fe.tolerance) == pytest.approx((4, 0.05))
    for call in (
        lambda: comparisons.compare(cfrp(), at=[2] * u.kN),
        lambda: comparisons.compare(cfrp(), at=np.ma.array([1.0, 2], mask=[0, 1])),
        lambda: comparisons.accuracy_map(beams=8 * u.m),
        lambda: plots.mesh(result, Figure().subplots(), zoom=2 * u.m),
    ):
        with pytest.raises(InputError):
            call()


def test_a_load_at_bonding_that_adds_nothing_makes_no_table_of_shares():
    dead = {"loads.before_bonding.udl": 5, "adhesive.gaps": [{"start": 400, "end": 450}]}
    result = comparisons.compare(cfrp(dead), models=[], tolerance=0.1)
    assert share_table(result) is None


def test_stiff_timber_with_rods_is_told_how_to_say_that_it_is_no_concrete():
    hardwood = {"beam.material": {"E": 16e3, "nu": 0.35}, "beam.bars": [{"area": 400, "height": 40}]}
    note = comparisons.compare(cfrp(hardwood), with_fe=False).warnings[0]
    assert note.code == "concrete-cracked" and "beam.strength" in note
    timber = comparisons.compare(cfrp(hardwood, {"beam.strength": 50}), with_fe=False)
    assert "concrete-cracked" not in codes(timber.warnings) and timber.fibre_stresses
