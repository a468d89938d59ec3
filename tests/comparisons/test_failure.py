"""`bondline failure`. Each case is solved once."""

import csv
import json
import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from support import example

import comparisons
from analytic.formulas.strength.catalogue import FORMULAS
from bondline import SolveError, dump_case
from bondline.beam.bond import bond_law
from bondline.notes import codes
from comparisons import LoadCurve, Overlay, plots
from comparisons.labels import formula_label
from comparisons.studies.failure import summary, wording
from comparisons.studies.failure.moments import gain
from comparisons.studies.failure.prediction import beside, predict
from comparisons.studies.failure.series import read_collection
from comparisons.studies.view.opening import opened_bond
from fem.cohesive import solver as cohesive
from fem.cracking import solver as cracking
from meshes.fields import FieldMesh

GIRDER = example("steel-girder", {"loads.temperature_change": 5})
PULL = example("pull-test", {"plate.end_distance": [160, 40], "test.failure_load": 42e3})
BEAM = example("reinforced-beam", {"loads.before_bonding.udl": 15})
DEAD = 15 * 2000**2 / 8 / 350
"""The total of BEAM's two loads that has the moment of its load at bonding."""


@pytest.fixture(autouse=True, scope="module")
def solved_once():
    with pytest.MonkeyPatch.context() as patch:
        by_bond = cache(lambda case, tolerance, solve=cohesive.solve_cohesive: solve(case, None, tolerance))
        by_cracks = cache(cracking.solve_cracking)
        patch.setattr(cohesive, "solve_cohesive", lambda case, _, tolerance: by_bond(case, tolerance))
        patch.setattr(cracking, "solve_cracking", lambda case, *sizes, bare: by_cracks(case, *sizes[:2]))
        yield


@pytest.fixture
def run(cli, tmp_path):
    def command(name, case, *options):
        (tmp_path / "case.toml").write_text(dump_case(case))
        return cli(name, "case.toml", *options)

    return command


def test_the_json_of_a_girder(run, tmp_path):
    (tmp_path / "mine.py").write_text("def mine(case):\n    return 2 * case.total_load\n")
    data = run("failure", GIRDER, "--json", "--model", "mine.py").json
    assert (data["format"], data["analysis"], data["mode"]) == (1, "cohesive", "plate-end debonding")
    assert data["load"] == pytest.approx(1e5 * data["factor"]) == max(data["path"]["load"])
    assert list(data["path"]) == ["factor", "load", "deflection", "slip", "total_slip"]
    assert [data["events"][k]["factor"] for k in (0, -1)] == [data["first_damage"], data["factor"]]
    assert list(data["models"]) == ["mine", "principal-stress", "energy-balance", "shear-cohesive"]
    assert data["models"]["mine"]["ratio"] == pytest.approx(2 / data["factor"])
    assert data["models"]["principal-stress"]["ratio"] < 1 < data["models"]["energy-balance"]["ratio"]
    section = GIRDER.beam.section
    assert data["unplated"]["load"] == pytest.approx(
        355 * section.second_moment / section.centroid / (4000 / 4), rel=0.015
    )
    assert (data["test_ratio"], data["overlays"], data["warnings"]) == (None, [], [])
    assert 0 < data["estimated_error"] < 0.01
    assert predict(GIRDER).load == data["load"]
    assert sorted(path.name for path in tmp_path.glob("case*")) == ["case.toml"]


def test_the_console_and_the_files_of_a_girder(run, tmp_path):
    status, out, _ = run("failure", GIRDER)
    result, folder = comparisons.failure(GIRDER), tmp_path / "case-failure"
    assert status == 0 and max(map(len, out.splitlines())) <= 80
    words = " ".join(out.split())
    assert f"plate-end debonding at {result.load / 1e3:.1f} kN (moment {result.load / 1e3:.1f} kN·m)" in words
    assert words.index("fails by") < words.index("bond first damaged") < words.index("Energy balance")
    html = (folder / "report.html").read_text(encoding="utf-8")
    assert words.count("safety factors") == html.count("safety factors") == 1
    assert re.findall('<figure id="(.*?)"', html) == ["sketch", "load-path", "stages"]
    with (folder / "path.csv").open() as file:
        (governing,) = (row for row in csv.DictReader(file) if "plate-end debonding" in row["event"])
    assert float(governing["load (N)"]) == pytest.approx(result.load)

    (frame,) = (frame for frame in read_collection(folder / "fields.pvd") if frame.is_failure)
    left, right, bottom, top = opened_bond(FieldMesh.read(folder / frame.file))
    assert left < 0 < right < 100 and bottom < -5 < 0 < top


def test_a_run_leads_with_the_worst_situation_and_names_one_that_was_not_solved(monkeypatch):
    solve = cohesive.solve_cohesive

    def lost_when_cold(case, *others):
        if case.loads.temperature_change < 0:
            raise SolveError("the path was lost")
        return solve(case, *others)

    monkeypatch.setattr(cohesive, "solve_cohesive", lost_when_cold)
    result = comparisons.failure(GIRDER, vary={"loads.temperature_change": [-25, 5, 25]})
    worst, other, lost = result.situations
    assert [each.values["loads.temperature_change"] for each in result.situations] == [25, 5, -25]
    assert result.factor == worst.factor < other.factor == comparisons.failure(GIRDER).factor
    assert result.case.loads.temperature_change == 25 and lost.factor is None
    assert wording.verdict(result).startswith("In the worst of the 2 situations that were solved, with temperature")
    assert result.warnings[0].code == "unsolved-situation" and "the path was lost" in result.warnings[0]


def test_the_concrete_of_a_slab_gives_no_bond_law_to_the_steel_under_it():
    slab = {"width": 800, "thickness": 100, "material": {"E": 33e3, "nu": 0.2}}
    layers = {"beam.section": {"shape": "layers", "layers": [{"width": 150, "thickness": 200}, slab]}}
    case = GIRDER.with_values(layers | {"beam.concrete": {"strength": 30}, "bond.shear_toughness": None})
    assert predict(case.with_values({"beam.bars": [{"area": 500, "height": 270}]}), fe=False).analysis == "cohesive"
    assert "Xia and Teng" in bond_law(case).sources["shear_toughness"]
    assert "Lu" in bond_law(case.with_values({"plate.face": "top"})).sources["shear_toughness"]


def test_a_load_well_above_that_of_plane_sections_is_pointed_out():
    found = predict(BEAM, [name := "section-full-bond"])
    assert "above-plane-sections" not in codes(found.warnings)
    stronger = replace(found.fe, factor=(1.2 * (found.models[name].load + DEAD) - DEAD) / BEAM.total_load)
    note = beside(BEAM, stronger, [FORMULAS[name]]).warnings[-1]
    assert note.code == "above-plane-sections" and "20%" in note


def test_the_gain_is_that_of_the_moment_wherever_the_load_at_bonding_stands():
    """Both loads put 20 kNm on mid-span."""
    case = GIRDER.with_values({"loads.points": [{"force": 1e5, "at": 2000}]})
    for force, at in ((2e4, 2000), (4e5, 100)):
        loaded = case.with_values({"loads.before_bonding.points": [{"force": force, "at": at}]})
        assert gain(loaded, 2e5, 1e5) == pytest.approx(220 / 120 - 1)


def test_heat_that_softens_the_adhesive_makes_the_bond_no_tougher_and_is_warned_of():
    table = {"temperature": [-40, 20, 60], "E": [15000, 9000, 100], "G": [5500, 3333, 36]}
    cold = GIRDER.with_values({"adhesive.material": table, "bond.shear_toughness": None, "loads.temperature_change": 0})
    hot = cold.with_values({"loads.reference_temperature": 60})
    assert bond_law(hot) == bond_law(cold)
    said = ["hot-adhesive" in codes(predict(case, [], fe=False).warnings) for case in (cold, hot)]
    assert said == [False, True]


def test_a_block_that_is_pulled_apart_and_a_prestress_past_yield_are_warned_of():
    slim = PULL.with_values({"loads.pull.held": "far", "beam.section.width": 100, "beam.section.depth": 60})
    (note,) = predict(slim, fe=False).warnings
    assert note.code == "block-cracks" and "17.4 kN" in note
    jacked = GIRDER.with_values({"plate.yield_strength": 100, "plate.prestress": 52e3})
    assert "prestress-past-strength" in codes(predict(jacked, fe=False).warnings)


def test_a_situation_that_is_refused_costs_only_its_own_row():
    result = comparisons.failure(BEAM, vary={"loads.before_bonding.udl": [15, 50]}, models=[])
    assert [bool(each.error) for each in result.situations] == [False, True]
    assert result.warnings[0].code == "unsolved-situation" and "50" in result.warnings[0]


def test_the_figures_fit_a_column_of_a_journal_and_no_legend_hides_the_load_path():
    gauges = Overlay("gauges", [200, 600], strain=[6e-4, 2e-3], load=5e4)
    result = comparisons.failure(BEAM, overlays=[gauges, LoadCurve("machine", *own_curve())])
    for plot in (plots.gauges, plots.crack_pattern, plots.bond_stages, plots.load_path):
        FigureCanvasAgg(figure := Figure((3.5, 2.7), layout="constrained"))
        ax = plot(result, ax=figure.subplots())
        figure.canvas.draw()
        drawn = figure.get_tightbbox()
        assert ax.lines and drawn.x0 >= 0 and drawn.x1 <= 3.5 and drawn.y0 >= 0
    assert not ax.get_legend().get_window_extent().overlaps(ax.bbox)


def own_curve(start=0.0):
    """FE's load and deflection of BEAM up to its failure, from a share of the failure load."""
    fe = comparisons.failure(BEAM).fe
    factors, steps = fe.factor * np.linspace(start, 1, 200), slice(fe.failure_step + 1)
    moved = np.interp(factors, np.maximum.accumulate(fe.path.factor[steps]), fe.path.deflection[steps])
    return factors * BEAM.total_load, moved - fe.path.deflection[0]


def test_a_load_per_jack_a_model_in_kN_and_the_load_at_bonding_are_pointed_out():
    load, moved = own_curve()
    result = comparisons.failure(BEAM, models=[lambda case: 70], overlays=LoadCurve("test", load / 2, moved))
    assert '"load=2*NAME"' in " ".join(result.warnings) and "formula-unit" in codes(result.warnings)
    printed = " ".join(part for part in summary.for_the_terminal(result) if isinstance(part, str))
    assert "on top of the 30.00 kN" in printed
    assert [sentence in printed for sentence in result.fe.assumptions[:3]] == [True, False, False]
    assert f"the plate adds {(result.load + DEAD) / (result.unplated_load + DEAD) - 1:.0%}" in printed


def test_the_report_of_a_concrete_beam_leads_with_the_test(run, tmp_path):
    (tmp_path / "a&b.csv").write_text("Position (mm),Load (kN),Deflection (mm)\n0,0,0\n4,40,3\n18,120,16\n")
    status, out, err = run("failure", BEAM, "--overlay", "a&b.csv")
    data = json.loads((tmp_path / "case-failure" / "results.json").read_text())
    assert status == 0 and data["warnings"][data["warning_codes"].index("above-failure-load")] in err
    assert (data["analysis"], data["estimated_error"], data["overlays"][0]["deflection"]) == (
        "cracking",
        None,
        [0, 3, 16],
    )
    assert data["unplated"]["gain"] == pytest.approx((data["load"] + DEAD) / (data["unplated"]["load"] + DEAD) - 1)
    assert f"the plate adds {data['unplated']['gain']:.0%}" in " ".join(out.split())
    assert f"a damage of {data['equivalent_damage']:.2f}" in " ".join(out.split())
    html = (tmp_path / "case-failure" / "report.html").read_text(encoding="utf-8")
    assert re.findall('<figure id="(.*?)"', html) == ["load-path", "cracks", "stages", "sketch"]
    assert "a&amp;b" in html and "a&b" not in html
    series = read_collection(tmp_path / "case-failure" / "fields.pvd")
    widths = [FieldMesh.read(tmp_path / "case-failure" / series[k].file).cell_data["crack_width"].max() for k in (0, 8)]
    assert 0 < widths[0] < widths[1] < 1


def test_the_plots_draw_on_the_callers_axes():
    def axes():
        return Figure().subplots()

    beam, girder = comparisons.failure(BEAM), comparisons.failure(GIRDER)
    assert plots.load_path(beam, ax=axes()).lines[0].get_ydata().max() == pytest.approx(beam.load / 1e3)
    assert plots.bond_stages(girder, "shear", ax=axes()).lines[-1].get_ydata().max() == pytest.approx(20, rel=0.03)
    labels = [label.get_text() for label in plots.failure_loads(beam, ax=axes()).get_yticklabels()]
    assert labels == [formula_label(name) for name in beam.models]
    early, late = (plots.crack_pattern(beam, ax=axes(), step=step).collections[1].get_segments() for step in (0, -1))
    assert 0 < len(early) < len(late)
    assert "Only the cracking analysis" in plots.crack_pattern(girder, ax=axes()).texts[0].get_text()


def test_concrete_that_is_solved_as_elastic_and_an_assumed_bond_on_steel_are_warned_of():
    plain = predict(BEAM.with_values({"beam.bars": [], "loads.before_bonding": None}), fe=False)
    assert plain.analysis == "cohesive" and "concrete-cracked" in codes(plain.warnings)
    assumed = predict(GIRDER.with_values({"bond.shear_toughness": None}), fe=False)
    assert "assumed-toughness" in codes(assumed.warnings)


@pytest.mark.parametrize(
    ("command", "case", "options", "words"),
    [
        ("failure", GIRDER, ["--set", "loads.factor=0"], "no load to raise"),
        ("failure", PULL, ["--set", "loads.factor=-1"], "loads.factor = -1: must be positive in a pull test"),
        ("failure", GIRDER, ["--set", "adhesive.material.creep=2"], "adhesive.material.creep"),
        ("failure", GIRDER, ["--set", "bond={tensile_strength=20}"], "bond.tensile_toughness: is missing"),
        ("failure", GIRDER, ["--cell", "5"], "--cell: does not go with the cohesive"),
        ("failure", BEAM, ["--tolerance", "0.02"], "--tolerance: does not go with the cracking"),
        ("failure", GIRDER, ["--models", "aci-44"], "did you mean aci-440"),
        ("failure", GIRDER, ["--vary", "plate.thickness=1:4:30"], "use sweep --failure"),
    ],
)
def test_refusals_name_their_cause(run, command, case, options, words):
    status, _, err = run(command, case, *options)
    assert status == 2 and words in err


@pytest.mark.parametrize(
    ("slip", "shear", "warned"), [([0, 0.05, 0.0501], [0, 20, 0], True), ([0, 0.05, 0.3, 0.5], [0, 20, 20, 0], False)]
)
def test_a_first_peak_above_the_energy_limit_is_warned_of(slip, shear, warned):
    on_steel = {"beam.concrete": None, "beam.material": {"E": 205e3, "nu": 0.3}, "beam.section.depth": 30}
    soft = {"adhesive": {"thickness": 1, "material": {"E": 1100, "nu": 0.35}}, "bond": {"slip": slip, "shear": shear}}
    found = predict(PULL.with_values(on_steel | soft))
    assert ("first-peak" in codes(found.warnings)) == warned
