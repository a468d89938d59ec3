"""Sweeps of the failure load, and the verdict against measured loads."""

import json

import numpy as np
import pytest
from matplotlib.figure import Figure
from support import ROOT, example
from sweeping import notes, report, solved, table  # noqa: F401

import comparisons
from analytic.protocol import Capacity, StrengthModel
from bondline import BondlineError, Case, InputError
from comparisons import children, plots
from comparisons.labels import formula_label
from comparisons.studies.failure.analyses import Fineness
from comparisons.studies.sweep import study
from comparisons.studies.sweep.failure import job
from fem.beam.failure import Failure
from fem.cracking.solver import memory_needed

pytestmark = pytest.mark.usefixtures("solved")
EXAMPLES = ROOT / "comparisons" / "examples"
# The formula gives 10 kN for each mm, so the ratios are 0.8, 1.2 and 1.6 for A, and 0.9 for B.
TESTS = """specimen,series,plate.thickness,test.failure_load (kN)
A1,A,1,8
A2,A,2,24
A3,a,0.5,8
B1,B,2.5,22.5
B2,B,3,40
B3,B,-1,40
B4,B,1.5,
"""
MINE = """
def mine(case):
    if case.plate.thickness == 3:
        raise NotImplementedError("only thin plates")
    return 1e4 * case.plate.thickness
"""


def test_each_row_is_that_of_a_single_analysis_and_the_plot_marks_its_mode(tmp_path, report):  # noqa: F811
    case = example("pull-test", {"test.failure_load": 2e4})
    result = comparisons.sweep(case, {"plate.strength": [100, 3000]}, out=tmp_path, failure=True, tolerance=0.03)
    weak, strong = result.rows()
    single = comparisons.failure(case.with_values({"plate.strength": 3000}), tolerance=0.03).to_dict()
    for name in ("factor", "load", "mode", "test_ratio"):
        assert strong[f"failure.{name}"] == pytest.approx(single[name])
    assert {name: strong[f"{name}.load"] for name in result.models} == pytest.approx(
        {name: model["load"] for name, model in single["models"].items()}
    )
    assert weak["failure.mode"] == "plate rupture" != strong["failure.mode"] and result.verdict is None
    ax = report.figures["loads"].axes[0]
    legend = {line.get_label(): line.get_marker() for line in ax.lines}
    for row in (weak, strong):
        point = [[row["plate.strength"], row["failure.load"] / 1e3]]
        markers = [line.get_marker() for line in ax.lines if line.get_xydata() == pytest.approx(np.array(point))]
        assert markers == [legend[row["failure.mode"]]]
    assert (
        legend["plate rupture"] != legend[strong["failure.mode"]]
        and {"FE", *map(formula_label, result.models)} <= legend.keys()
    )


def test_the_verdict_is_that_worked_by_hand_and_no_test_is_lost(cli, tmp_path):
    (tmp_path / "tests.csv").write_text(TESTS)
    (tmp_path / "mine.py").write_text(MINE)
    command = ("sweep", EXAMPLES / "pull-test.toml", "--set", "test.failure_load=1", "--rows", "tests.csv", "--failure")
    run = cli(*command, "--no-fe", "--model", "mine.py", "--models", "shear-cohesive", "--by", "series", "--out", "out")
    verdict = json.loads((tmp_path / "out" / "results.json").read_text())["verdict"]
    by_hand = {"tests": 4, "mean": 1.125, "cov": 0.31947, "unsafe_share": 0.5, "without_load": 2, "outside": 0}
    assert verdict["scores"]["mine"] == pytest.approx(by_hand, rel=1e-4) and verdict["unmeasured"] == 1
    assert verdict["groups"]["A"]["mine"]["cov"] == pytest.approx(1 / 3)
    assert verdict["groups"]["B"]["mine"]["cov"] is None
    assert [(each["row"], each["name"], each["methods"]) for each in verdict["without_load"]] == [
        (5, "B2 B", ["mine"]),
        (6, "B3 B", ["mine", "shear-cohesive"]),
    ]
    rows, page = table("out"), (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert [row["mine.load"] for row in rows] == ["10000", "20000", "5000", "25000", "", "", "15000"]
    assert rows[6]["mine.test_ratio"] == "" == rows[0]["failure.load"]
    assert page.index("with a CoV of 0.32") < page.index('id="parity"') < page.index('id="ratios-1"')
    assert "only thin plates" in page.partition("Tests with no load")[2] and "greater than 0" in page
    assert "CoV of 0.32" in " ".join(run.out.split())
    stored = json.loads((tmp_path / "out" / "results.json").read_text(encoding="utf-8"))
    assert {"cases-without-test", "tests-without-load"} <= set(stored["warning_codes"])
    assert all(warning in run.err for warning in stored["warnings"])


def test_the_plots_show_the_measured_load_over_the_predicted_one(tmp_path):
    rows = {"plate.thickness": [1, 2, 3], "test.failure_load": [8e3, 24e3, "n/a"]}
    options = {"models": lambda case: 1e4 * case.plate.thickness, "with_fe": False, "report": False}
    result = comparisons.sweep(example("pull-test"), rows=rows, out=tmp_path, failure=True, **options)
    parity = plots.sweep_parity(result, Figure().subplots()).lines[0].get_xydata()
    ratios = plots.sweep_test_ratios(result, Figure().subplots()).lines[0].get_xydata()
    np.testing.assert_allclose([parity, ratios], [[[10, 8], [20, 24], [30, np.nan]], [[1, 0.8], [2, 1.2], [3, np.nan]]])
    assert (result.verdict.scores["mine"].without_load, result.verdict.unmeasured) == (0, 1)
    assert list(result.rows())[2]["mine.load"] == 3e4
    assert any(note.code == "no-measured-load" and '"n/a"' in note for note in result.warnings)


@pytest.mark.parametrize(
    ("rows", "ratios"),
    [
        ({"plate.width": [30, None], "Pu (kN)": [20, 30]}, [None, None]),
        ({"plate.width": [30, 40], "test.failure_load": [5e3, None]}, [0.5, None]),
    ],
)
def test_the_measured_load_of_the_base_case_is_not_lent_to_other_specimens(tmp_path, rows, ratios):
    case = example("pull-test", {"test.failure_load": 2e4})
    options = {"models": lambda case: 1e4, "with_fe": False, "report": False}
    result = comparisons.sweep(case, rows=rows, out=tmp_path, failure=True, **options)
    assert [row["mine.test_ratio"] for row in result.rows()] == ratios


def test_fe_is_set_against_the_measured_load_of_its_row_and_a_word_is_none(tmp_path):
    rows = [{"test.failure_load": 2e4}, {"test.failure_load": "n/a"}]
    result = comparisons.sweep(
        example("pull-test"), rows=rows, out=tmp_path, failure=True, tolerance=0.03, report=False
    )
    first, _ = result.rows()
    assert first["failure.test_ratio"] == pytest.approx(2e4 / first["failure.load"])
    assert (result.verdict.scores["failure"].without_load, result.verdict.unmeasured) == (0, 1)


def test_what_fe_refuses_costs_only_its_own_cells(tmp_path):
    rows = [{"beam.material.creep": 1, "test.failure_load": 2e5}]
    options = {"models": [lambda case: 1e5, "aci-440"], "report": False}
    result = comparisons.sweep(example("steel-girder"), rows=rows, out=tmp_path, failure=True, **options)
    ((row,), (by_fe, by_aci)) = result.rows(), result.verdict.without_load
    assert "creep" in row["status"] and row["failure.load"] is None and row["mine.test_ratio"] == 2
    assert by_fe.methods == ("failure",) and "creep" in by_fe.reason and "reinforced concrete" in by_aci.reason
    assert notes(result, "formula-failed")[0].startswith(formula_label("aci-440"))


def test_a_failure_load_is_not_scaled_with_the_load_that_is_given(tmp_path):
    options = {"with_fe": False, "report": False, "failure": True}
    result = comparisons.sweep(example("steel-girder"), {"loads.factor": "1:3:12"}, out=tmp_path, **options)
    loads = [row["energy-balance.load"] for row in result.rows()]
    assert loads == pytest.approx([loads[0]] * 12) and notes(result, "no-effect")[0].key == "loads.factor"


@pytest.mark.parametrize("first", [True, False])
def test_a_folder_holds_stresses_or_failure_loads(tmp_path, first):
    def run(failure):
        options = {"out": tmp_path, "with_fe": False, "report": False}
        return comparisons.sweep(example("pull-test"), {"plate.thickness": [1]}, failure=failure, **options)

    before = list(run(first).rows())
    with pytest.raises(BondlineError, match=f"made {'with' if first else 'without'} --failure"):
        run(not first)
    assert list(run(first).rows()) == before


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("pull-test", {"three_d": True}, "--3d is for elastic"),
        ("pull-test", {"solver": "scikit-fem"}, "--solver is for elastic"),
        ("pull-test", {"by": "serie"}, "did you mean series"),
        ("pull-test", {"by": "series", "failure": False}, "needs --failure"),
        ("pull-test", {"models": "hao-2012"}, "hao-2012"),
        ("pull-test", {"tolerance": 7}, "tolerance"),
        ("reinforced-beam", {"tolerance": 0.01}, "cracking analysis"),
        ("pull-test", {"cell": 20}, "cohesive analysis"),
        ("reinforced-beam", {"cell": "2 kN"}, "must be a length"),
        ("reinforced-beam", {"step": 0}, "greater than 0"),
        ("reinforced-beam", {"cell": 20, "with_fe": False}, "--no-fe"),
        ("reinforced-beam", {"cell": 20, "failure": False}, "add --failure"),
    ],
)
def test_bad_failure_sweeps_are_refused_at_once(tmp_path, name, options, words):
    rows = {"series": ["A"], "test.failure_load": [1e4]}
    with pytest.raises(InputError, match=words):
        comparisons.sweep(example(name), rows=rows, out=tmp_path / "out", **{"failure": True} | options)
    assert not (tmp_path / "out").exists()


def test_a_load_in_kilonewtons_and_a_misnamed_column_of_tests_are_pointed_out(cli, tmp_path):
    (tmp_path / "tests.csv").write_text("plate.thickness,Pu (kN)\n1,30\n2,40\n")
    (tmp_path / "mine.py").write_text("def mine(case):\n    return 30 * case.plate.thickness\n")
    run = cli("sweep", EXAMPLES / "pull-test.toml", "--rows", "tests.csv", "--failure", "--no-fe", "--model", "mine.py")
    said = " ".join(run.out.split())
    assert "0.0300 to 0.0600 kN by mine" in said and "column of measured loads test.failure_load" in said
    assert "mine gives under 1% of the other loads in 2 of 2 cases" in run.err


def test_a_table_of_control_beams_is_judged_in_shear(tmp_path, report):  # noqa: F811
    tables = example("reinforced-beam", {"beam.stirrups": None, "beam.bars.0.area": 1200}).to_dict()
    plate = {name: tables.pop(name) for name in ("plate", "adhesive")}
    control = Case.from_dict(tables)
    rows = [{"test.failure_load": 9e4}, {"test.failure_load": 1e5, **plate}]
    result = comparisons.sweep(control, rows=rows, out=tmp_path, failure=True, with_fe=False)
    bare, plated = result.rows()
    assert result.failed == 0 and bare["aci-440.load"] is None and plated["aci-440.load"] > plated["mc2010-shear.load"]
    assert bare["mc2010-shear.load"] == pytest.approx(
        comparisons.failure(control, fe=False).models["mc2010-shear"].load
    )
    assert result.verdict.scores["mc2010-shear"].tests == 2 and notes(result, "above-shear-limit")
    assert "shear" in [text.get_text() for text in report.figures["parity"].legends[0].texts]
    assert any(cell.endswith("†") for table in report.tables for cell in table.rows[-1])


class MadeUp(Failure):
    analysis = "made up"
    profile = fields = None

    @property
    def anchor_force(self):
        return 4e4 if self.case.plate.anchors else None


@pytest.fixture
def asked(monkeypatch):
    """FE gives one made-up result at once. This lists the fineness that each case asks for."""
    found = []

    def solve(case, fineness):
        found.append(fineness)
        return MadeUp(case, 2.0, "plate rupture", None, (), None, 0, None, None, None, (), ())

    monkeypatch.setattr(job, "solve_failure", solve)
    return found


def test_cell_and_step_reach_the_cracking_analysis_alone_and_identify_the_sweep(tmp_path, asked):
    def run(**options):
        rows = [{"plate.width": 50}, {"beam.concrete": None}]
        options |= {"failure": True, "models": [], "report": False, "tolerance": 0.03}
        return comparisons.sweep(example("reinforced-beam"), rows=rows, out=tmp_path, **options)

    run(cell="2.5 cm", step=0.5)
    run(cell=25, step="0.5 mm")
    assert asked == [Fineness(None, 25, 0.5), Fineness(0.03)]
    with pytest.raises(BondlineError, match="other cell"):
        run(step=0.5)


def test_the_moment_the_uniform_load_and_the_anchors_force_stand_beside_the_load(tmp_path, report, asked):  # noqa: F811
    case = example("reinforced-beam", {"loads": {"udl": 10, "before_bonding": {"udl": 4}}})
    rows = [{"plate.anchors": {"length": 200, "capacity": 5e4}}, {"plate.anchors": None}]
    anchored, free = comparisons.sweep(case, rows=rows, out=tmp_path, failure=True, models="aci-440").rows()
    span = case.beam.span
    assert anchored["failure.udl"] == 20 and anchored["failure.moment"] == pytest.approx((20 + 4) * span**2 / 8)
    assert anchored["aci-440.moment"] == pytest.approx((anchored["aci-440.load"] / span + 4) * span**2 / 8)
    assert (anchored["failure.anchor_force"], free["failure.anchor_force"]) == (4e4, None)
    shown = dict(zip(report.tables[0].header, report.tables[0].rows[0], strict=True))
    assert float(shown["Moment (kN·m)"]) == pytest.approx(anchored["failure.moment"] / 1e6, rel=1e-3)
    assert (shown["Anchor's force (kN)"], shown["Uniform load (kN/m)"]) == ("40.00", "20.00")


class Picky(StrengthModel):
    name = citation = "picky"

    def capacity(self, case):
        return Capacity(1e5, outside=case.plate.end_distance > 550)


def test_few_formulas_stand_in_front_and_a_point_outside_a_range_has_a_ring(tmp_path):
    vary = {"plate.end_distance": "50, 60 cm"}
    options = {"failure": True, "with_fe": False, "report": False}
    result = comparisons.sweep(example("reinforced-beam"), vary, out=tmp_path, **options)
    ax = plots.sweep_loads(result, Figure().subplots())
    legend = [text.get_text() for text in ax.get_legend().texts]
    assert len(set(legend) & set(map(formula_label, result.models))) == 3 and "other formulas" in legend
    assert ax.get_xlabel() == "Plate end distance (cm)"

    result = comparisons.sweep(example("reinforced-beam"), vary, out=tmp_path / "b", models=Picky(), **options)
    rings = [line for line in plots.sweep_loads(result, Figure().subplots()).lines if "outside" in line.get_label()]
    assert [line.get_xydata().tolist() for line in rings] == [[[60, 100]]] and notes(result, "formula-outside-range")


def test_the_workers_fit_the_largest_beam_of_a_table_into_the_memory(tmp_path, monkeypatch):
    class Started(Exception):
        pass

    def jobs_for(rows, **options):
        with pytest.raises(Started) as started:
            comparisons.sweep(example("reinforced-beam"), rows=rows, out=tmp_path / str(len(rows)), **options)
        return started.value.args[0]

    def start(job, backlog, jobs):
        raise Started(jobs)

    large = {"beam.span": 12_000, "beam.section.depth": 900}
    memory = 3.5 * (memory_needed(example("reinforced-beam", large)) + 2e8)
    monkeypatch.setattr(study, "run_locally", start)
    monkeypatch.setattr(children, "cores", lambda: 64)
    monkeypatch.setattr(children, "memory", lambda: int(memory))
    small = [{"beam.span": 2300}] * 49
    assert jobs_for([small[0], large, *small], failure=True) == 3 < jobs_for(small, failure=True)
    assert jobs_for([large], failure=True, with_fe=False) == 64
