"""Sweeps: their cases and their results."""

import numpy as np
import pint
import pytest
from support import cfrp, reference_case
from sweeping import notes, solved, table  # noqa: F401

import analytic
import comparisons
import fem
from bondline import BondlineError, Case, InputError
from bondline.reading.overrides import overridden
from comparisons.variants.plans import plan

pytestmark = pytest.mark.usefixtures("solved")
UNITS = pint.get_application_registry()
QUICK = {"models": ["kerboua"], "with_fe": False, "report": False}


def cases(vary=None, samples=None, seed=0, rows=None):
    found = plan(vary, samples, seed, rows)
    return [list(found.values(index).values()) for index in range(found.count)]


@pytest.mark.parametrize(
    ("key", "text", "values"),
    [
        ("plate.thickness", "2,4,6", [2, 4, 6]),
        ("plate.thickness", "2,5 mm; 1 cm", [2.5, 10]),
        ("plate.thickness", "0.1:0.3:3", [0.1, 0.2, 0.3]),
        ("Adhesive.Material.e", "1 GPa:100 GPa:3:log", [1e3, 1e4, 1e5]),
        ("adhesive.material.E", "1,2,4 GPa", [1e3, 2e3, 4e3]),
        ("loads.temperature_change", "-18 °F:18 °F:3", [-10, 0, 10]),
        ("plate.layup", "0:90°:3", [0, 45, 90]),
        ("plate.layup", "[0,90],[±45]s,30", [[0, 90], "[±45]s", 30]),
    ],
)
def test_values(key, text, values):
    assert cases({key: text}) == [[value] for value in values]


def test_grids_and_sobol_samples():
    assert cases({"plate.thickness": [1, 2], "loads.udl": range(2)}) == [[1, 0], [1, 1], [2, 0], [2, 1]]
    vary = {"plate.thickness": "0:8", "loads.udl": "1:256:log"}
    sample = cases(vary, 8, seed=3)
    assert sample == cases(vary, 8, seed=3) != cases(vary, 8, seed=4)
    assert sorted(int(thickness) for thickness, _ in sample) == list(range(8))  # one in each stratum
    assert sorted(int(load).bit_length() for _, load in sample) == list(range(1, 9))


def test_rows_as_a_spreadsheet_saves_them(tmp_path):
    text = (
        "Études;;\r\n\r\nPlate.Thickness;adhesive.material.E [GPa];plate.layup\r\n2,5;3;[0/90]s\r\n;;\r\n1 in;0,5;\r\n"
    )
    (tmp_path / "rows.csv").write_bytes(text.encode("utf-16"))
    assert cases(rows=tmp_path / "rows.csv") == [[2.5, 3000, "[0/90]s"], [25.4, 500]]
    (tmp_path / "us.csv").write_text('Remarks,plate.end_distance,loads.udl,title\n,(in),kN/m\nfirst,"[12,18]",2,7\n')
    assert cases(rows=tmp_path / "us.csv") == [[[304.8, 457.2], 2, "7"]]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--vary", "plate.thicknes=1,2"], "did you mean thickness"),
        (["--vary", "plate.span=1,2"], "unknown key"),
        (["--vary", "plate.thickness=1,2 kN,3"], "must be a length"),
        (["--vary", "plate.thickness=1:2"], "needs a count"),
        (["--vary", "plate.thickness=0:2:3:log"], "logarithmic"),
        (["--vary", "plate.thickness=1,2", "--vary", "plate.thickness=3"], "twice"),
        (["--vary", "plate.thickness=1:2:1001", "--vary", "loads.udl=1:2:1000"], "1,001,000 cases"),
        (["--vary", "plate.thickness=1:2:99999999999999"], "the limit"),
        (["--vary", "plate.thickness=1:2", "--samples", "1000001"], "the limit"),
        (["--vary", "beam.material.E=30,000,35,000"], "write 30000"),
        ([], "nothing is varied"),
    ],
)
def test_bad_sweeps_are_refused_at_once(cli, tmp_path, options, words):
    status, _, err = cli("sweep", "beam.toml", "--out", "out", *options)
    assert status == 2 and words in err and not (tmp_path / "out").exists()


def test_results_are_those_of_single_solves_and_a_bad_case_costs_its_row(cli, tmp_path):
    command = ("sweep", "beam.toml", "--vary", "plate.thickness=2,-1,6", "--vary", "title==1+1,b", "--out", "out")
    assert cli(*command).status == 0
    rows = table("out")
    assert list(rows[0])[:6] == [
        "plate.thickness",
        "title",
        "status",
        "fe.peak_shear",
        "fe.peak_peel",
        "fe.estimated_error",
    ]
    assert [(row["plate.thickness"], row["status"] == "ok") for row in rows[::2]] == [
        ("2", True),
        ("-1", False),
        ("6", True),
    ]
    assert "greater than 0" in rows[2]["status"] and rows[2]["fe.peak_shear"] == "" and rows[0]["title"] == "'=1+1"
    case = cfrp({"plate.thickness": 6})
    expected = {"fe": fem.solve(case).mid_adhesive, "calibrated": analytic.calibrated(case)}
    for name, profile in (expected | {model: analytic.solve(case, model) for model in analytic.MODELS}).items():
        assert [float(rows[4][f"{name}.peak_{stress}"]) for stress in ("shear", "peel")] == pytest.approx(
            [profile.peak_shear, profile.peak_peel]
        )
    assert "<svg" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert "different sweep" in cli(*command, "--set", "loads.udl=1").err and table("out") == rows


def test_a_sample_over_fibre_angle_from_python(tmp_path):
    vary = {
        "plate.layup": "0:90",
        "plate.thickness": "1:6",
        "plate.taper": [None, {"length": 20, "end_thickness": 0.5}],
    }
    result = comparisons.sweep(
        reference_case("gfrp-udl"), vary, samples=4, out=tmp_path, models=["hao-2012"], tolerance=0.01
    )
    assert (result.count, result.failed) == (4, 0) and all(row["fe.peak_peel"] > 0 for row in result.rows())
    assert [note.key for note in notes(result, "left-out")] == ["plate.taper"]
    assert 'id="ratios"' in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_scheduler_takes_no_jobs(tmp_path):
    with pytest.raises(InputError, match="without a scheduler"):
        comparisons.sweep(cfrp(), {"loads.udl": [1]}, out=tmp_path, jobs=2, scheduler="unused")


def test_each_end_has_its_columns_after_those_of_the_first_release(tmp_path):
    case = cfrp({"plate.end_distance": [100, 500], "loads.temperature_change": -30, "adhesive.material.alpha": 6e-5})
    result = comparisons.sweep(case, {"plate.thickness": [3]}, out=tmp_path, report=False)
    (row,), case = result.rows(), case.with_values({"plate.thickness": 3})
    solution, names = fem.solve(case), list(row)
    assert names[names.index("notes") - 3 : names.index("notes")] == [
        f"calibrated.{name}" for name in ("peak_shear", "peak_peel", "notes")
    ]
    assert not any(".left." in name or "high-order" in name for name in names[: names.index("notes")])
    for end in ("left", "right"):
        peaks, formula = solution.mid_adhesive.ends[end], analytic.solve(case, "hao-2012").ends[end]
        assert [row[f"fe.{end}.{name}"] for name in ("peak_shear", "peak_peel", "tensile_peel", "principal")] == (
            pytest.approx([peaks.peak_shear, peaks.peak_peel, peaks.tensile_peel, solution.principal[end]])
        )
        assert row[f"hao-2012.{end}.peak_peel"] == pytest.approx(formula.peak_peel, rel=1e-4)
    assert row["fe.governing_end"] == solution.mid_adhesive.governing_end and row["fe.tip_deflection"] is None


def test_labels_are_carried_and_only_our_own_words_become_ascii(cli, tmp_path):
    text = "Specimen,status,gauge,loads.temperature_change,plate.layup\nTräger 20 °C,=A1,-3.2,90,\n007,ok,4,0,[±é]s\n"
    (tmp_path / "rows.csv").write_text(text, encoding="utf-8")
    table_of_moduli = "adhesive.material={temperature=[0,60],E=[3000,900],G=[1100,330]}"
    run = cli("sweep", "beam.toml", "--rows", "rows.csv", "--no-fe", "--set", table_of_moduli, "--out", "out")
    assert run.status == 1 and "2 rows" in run.out
    first, second = table("out")
    assert list(first)[-3:] == ["Specimen", "status (label)", "gauge"]
    assert list(first.values())[-3:] == ["Träger 20 °C", "'=A1", "-3.2"] and second["Specimen"] == "007"
    assert "gives 110 degC" in first["status"] and "[±é]s" in second["status"]
    assert second["status"].replace("[±é]s", "").replace("é", "").isascii()
    assert (tmp_path / "out" / "results.csv").read_bytes().startswith(b"loads.")
    assert "--rows" in cli("sweep", "beam.toml", "--vary", "loads.udl=1,2", "--sheet", "2").err


@pytest.mark.parametrize(
    ("vary", "last"),
    [
        (["loads.factor=1,2"], {"loads.factor": 2}),
        (["beam.ends=[pinned,pinned],[free,fixed]"], {"beam.ends": ["free", "fixed"]}),
        (['beam.ends=["pinned","pinned"],["fixed","free"]', "plate.face=top"], {"beam.ends": ["fixed", "free"]}),
        (["beam.ends.1=pinned,fixed"], {"beam.ends": ["pinned", "fixed"]}),
        (["beam.bars.0.area=2,4,6 cm2", "beam.bars.0.height=40"], {"beam.bars": [{"area": 600, "height": 40}]}),
        (
            ["beam.bearings.length=50,80", "beam.bearings.overhang=0.1 m"],
            {"beam.bearings": {"length": 80, "overhang": 100}},
        ),
    ],
)
def test_keys_that_the_case_leaves_out_can_be_varied(vary, last):
    found = plan(dict(text.split("=") for text in vary), None, 0, None)
    case = Case.from_dict(overridden(cfrp().to_dict(), found.values(found.count - 1)))
    assert case == cfrp(last, {"plate.face": "top"} if "plate.face=top" in vary else {})


def test_a_cantilever_gives_its_tips_deflection(tmp_path):
    case = cfrp({"plate.face": "top", "plate.end_distance": [0, 600], "loads.udl": 5})
    result = comparisons.sweep(case, {"beam.ends": [["fixed", "free"], ["fixed", "pinned"]]}, out=tmp_path, jobs=1)
    free, propped = result.rows()
    unplated = 5 * 3000**4 / (8 * case.beam_section.bending_stiffness)
    assert 0.8 * unplated < free["fe.tip_deflection"] < unplated and propped["fe.tip_deflection"] is None
    assert free["fe.left.peak_shear"] is None and free["fe.governing_end"] == "right"


@pytest.mark.parametrize(
    ("key", "given", "values"),
    [
        ("plate.thickness", np.array([0.2, 0.4]) * UNITS.cm, [2, 4]),
        ("adhesive.material.E", [2 * UNITS.GPa, "3 GPa", 4000], [2000, 3000, 4000]),
        ("loads.temperature_change", UNITS.Quantity(np.array([18.0]), "degF"), [10]),
        ("plate.end_distance", [np.array([0.1, 0.2]) * UNITS.m], [[100, 200]]),
        ("plate.taper", [{"length": 2 * UNITS.cm, "end_thickness": 1}], [{"length": 20, "end_thickness": 1}]),
        ("plate.thickness", np.ma.array([2.0, 4.0]), [2, 4]),
    ],
)
def test_quantities_with_units_are_converted(key, given, values):
    assert cases({key: given}) == [[pytest.approx(value)] for value in values]
    assert cases(rows=[{key: value} for value in given]) == [[pytest.approx(value)] for value in values]


@pytest.mark.parametrize(
    ("key", "given", "words"),
    [
        ("plate.thickness", [2 * UNITS.kN], "must be a length"),
        ("plate.thickness", 2 * UNITS.mm, "several values"),
        ("plate.face", [2 * UNITS.mm], "no value with a unit"),
        ("plate.thickness", np.ma.array([2.0, 4.0], mask=[False, True]), "masked"),
    ],
)
def test_a_unit_or_a_mask_is_never_dropped(key, given, words):
    with pytest.raises(InputError, match=words):
        cases({key: given})


def test_a_dictionary_of_columns_is_a_table(tmp_path):
    result = comparisons.sweep(
        cfrp(), rows={"name": ["A", "B"], "plate.thickness (cm)": [0.2, 0.4]}, out=tmp_path, **QUICK
    )
    assert [(row["name"], row["plate.thickness"]) for row in result.rows()] == [("A", 2), ("B", 4)]


def test_a_key_with_no_effect_is_named(tmp_path):
    vary = {
        "plate.layup": [0, 45],
        "adhesive.material.alpha": [0, 5e-5],
        "plate.thickness": [2, 4],
        "title": ["a", "b"],
    }
    idle = notes(comparisons.sweep(cfrp(), vary, out=tmp_path / "a", **QUICK), "no-effect")
    assert [note.key for note in idle] == ["plate.layup", "adhesive.material.alpha"] and "isotropic" in idle[0]
    sample = comparisons.sweep(
        cfrp(), {"plate.layup": "0:90", "loads.udl": "1:9"}, samples=4, out=tmp_path / "b", **QUICK
    )
    assert [note.key for note in notes(sample, "no-effect")] == ["plate.layup"]
    strong = comparisons.sweep(cfrp(), {"plate.strength": [900, 2000]}, out=tmp_path / "c", **QUICK)
    assert [note.key for note in notes(strong, "no-effect")] == ["plate.strength"]


def test_other_values_keep_the_cases_that_the_folder_has(tmp_path, solved):  # noqa: F811
    def run(*thicknesses):
        solved.clear()
        result = comparisons.sweep(cfrp(), {"plate.thickness": thicknesses}, out=tmp_path, **QUICK)
        wanted = [analytic.solve(cfrp({"plate.thickness": each}), "kerboua").peak_shear for each in thicknesses]
        assert [row["kerboua.peak_shear"] for row in result.rows()] == pytest.approx(wanted)
        return [values["plate.thickness"] for values in solved], notes(result, "cases-set-aside")

    assert run(2, 6) == ([2, 6], [])
    assert run(6, 4, 2, 2) == ([4], [])
    new, (warning,) = run(4, 5)
    assert new == [5] and "2 of them" in warning
    with pytest.raises(BondlineError, match=r"different sweep \(other values\)"):
        run(7, 8)
    assert run(2, 4, 5, 6) == ([], [])


def test_a_sweep_is_saved_without_being_solved_again(tmp_path, solved):  # noqa: F811
    result, other = (comparisons.sweep(cfrp(), {"loads.udl": [1, 2]}, out=tmp_path / each, **QUICK) for each in "ab")
    solved.clear()
    result.save(tmp_path / "paper", figures=["svg"], tables="tex")
    assert not solved and table(tmp_path / "paper") == table(result.folder)
    assert {"peaks.svg", "01-the-cases.tex", "report.html"} <= {path.name for path in (tmp_path / "paper").rglob("*")}
    with pytest.raises(BondlineError, match="holds another sweep"):
        result.save(other.folder)


def test_the_edges_of_gaps_have_columns_after_those_of_0_2(tmp_path):
    case, options = cfrp({"adhesive.gaps": [{"start": 330, "end": 400}]}), {"models": [], "tolerance": 0.01}
    (row,) = comparisons.sweep(case, {"adhesive.gaps.0.end": [500]}, out=tmp_path, report=False, **options).rows()
    edges = fem.solve(case.with_values({"adhesive.gaps.0.end": 500}), 0.01).mid_adhesive.gap_edges
    assert list(row)[-4:] == ["fe.gaps.peak_shear", "fe.gaps.peak_peel", "fe.gaps.tensile_peel", "warning_codes"]
    assert row["fe.gaps.peak_shear"] == pytest.approx(max(peaks.peak_shear for peaks in edges.values()))


def test_the_plain_solver_is_passed_on_and_never_superposed(cli, monkeypatch):
    asked, solution = [], fem.solve(cfrp(), 0.01)
    monkeypatch.setattr(fem, "solve", lambda case, tolerance, solver: asked.append(solver) or solution)
    options = {"out": "out", "models": [], "report": False}
    comparisons.sweep(cfrp(), {"loads.udl": "1:9:12"}, solver="scikit-fem", **options)
    assert asked == ["scikit-fem"] * 12
    with pytest.raises(BondlineError, match="other solver"):
        comparisons.sweep(cfrp(), {"loads.udl": "1:9:12"}, **options)
    assert "--no-fe" in cli("sweep", "beam.toml", "--vary", "loads.udl=1", "--solver", "scikit-fem", "--no-fe").err
