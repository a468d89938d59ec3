"""`bondline check`: its JSON, its refusals and notes, its sheet, and the real margin."""

import json
import math
import re
import subprocess
import sys
from types import SimpleNamespace

import pytest
from support import example, tool

import comparisons
from bondline import InputError, dump_case
from bondline.notes import codes
from comparisons.cli.app import run
from comparisons.studies.check.units import SYSTEMS

BEAM = example("design-check")
SHEET = {"thickness": 1.02, "E": 37000, "strength": 750}
WRAPS = {"beam.wraps": [{"start": 100, "end": 700, **SHEET}, {"start": 6620, "end": 7220, **SHEET}]}
T_BEAM = {
    "beam.section": {"shape": "T", "width": 500, "depth": 609.6, "flange_thickness": 60, "web_thickness": 304.8},
    "beam.bars": [{"area": 2500, "height": 60}, {"area": 1500, "height": 110}, {"area": 400, "height": 570}],
    "beam.wraps": [{"start": 0, "end": 2500, **SHEET}, {"start": 4820, "end": 7320, **SHEET}],
    "loads.points": [{"force": 3e4, "at": 2000}],
    "design.wrap_strength": 621,
}
CANTILEVER = {"beam.span": 2000, "beam.ends": ["fixed", "free"], "beam.bars.0.height": 546.1, "plate.face": "top"}
VARIANTS = [
    {},
    T_BEAM,
    CANTILEVER | {"plate.end_distance": [0, 300]},
    CANTILEVER | {"plate.face": "bottom"},
    {"design.concrete_strength": 14},
    {"plate.width": 0},
]


def checked(changes, **options):
    return comparisons.check(BEAM.with_values(changes), **options)


def test_a_failed_check_is_a_result_and_needs_no_fe_library(tmp_path):
    (tmp_path / "beam.toml").write_text(dump_case(BEAM))
    program = (
        "import sys; from comparisons.cli.app import run; status = run(['check', sys.argv[1], '--json']);"
        "slow = {'fem', 'meshes', 'skfem', 'gmsh', 'scipy', 'matplotlib'} & set(sys.modules);"
        "sys.exit(status or ' '.join(slow) or 0)"
    )
    done = subprocess.run([sys.executable, "-c", program, tmp_path / "beam.toml"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    found = json.loads(done.stdout)
    assert (found["passed"], found["governing"], found["warning_codes"]) == (False, "end_shear", [])
    assert list(found["checks"]) == [
        *("bending", "bare_beam", "shear", "bar_stress", "plate_stress", "concrete_stress", "cut_off", "end_shear")
    ]
    bending = found["checks"]["bending"]
    assert (bending["x"], bending["at"], bending["unit"]) == (3500, 3660, "N·mm")
    assert bending["utilisation"] == bending["demand"] / bending["capacity"]
    assert bending["working"][-1]["value"] == bending["capacity"]
    assert {"fire", "fatigue"} <= set(found["not_checked"])


def calculator(text):
    """Evaluate the numbers of a line as they are printed."""
    text = re.sub(r"(?<=\d),(?=\d{3})", "", text).replace("−", "-").replace("×", "*").replace("^", "**")
    plain = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: f"**({power[0].translate(plain)})", text)
    text = re.sub(r"√([\d.]+)", r"√(\1)", text).replace("√", "sqrt")
    return eval(text, {"sqrt": math.sqrt})


@pytest.mark.parametrize("changes", VARIANTS)
def test_a_calculator_gives_each_result_from_the_printed_numbers(changes):
    result = checked(changes)
    steps = [step for check in result.checks.values() for step in check.working if step.formula]
    assert len(steps) > 20
    for units in SYSTEMS.values():
        for step in (*steps, *(step for step in result.basis if step.formula)):
            found, (value, dimension) = calculator(units.numbers(step)), step.result
            printed = value * units.scale(dimension)
            in_consistent_units = printed * units.results[dimension].size
            assert found in (pytest.approx(printed, rel=5e-3), pytest.approx(in_consistent_units, rel=5e-3)), step


def test_us_units_are_kips_inches_and_feet(tmp_path, capsys):
    (tmp_path / "beam.toml").write_text(dump_case(BEAM))
    assert run(["check", str(tmp_path / "beam.toml"), "--units", "us", "--out", str(tmp_path / "sheet")]) == 0
    sheet = (tmp_path / "sheet" / "report.html").read_text(encoding="utf-8")
    for text in (capsys.readouterr().out, sheet):
        assert all(words in text for words in ("294.4 kip·ft", "41.72 kips", "12.01 ft"))
        assert not re.search(r"\d (mm|kN|MPa)", text)
    assert "†" in sheet


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"design": None}, "design"),
        ({"plate.prestress": 5e4}, "plate.prestress"),
        ({"plate.yield_strength": 275}, "plate.yield_strength"),
        ({"beam.ends": ["fixed", "pinned"]}, "beam.ends"),
        ({"beam.bars": None}, "beam.bars"),
        ({"beam.bars.0.E": 45e3}, "beam.bars.0.E"),
        ({"beam.span": 1200}, "beam.span"),
        ({"beam.notches": [{"at": 3000, "depth": 30}]}, "beam.notches"),
        ({"adhesive.gaps": [{"start": 1000, "end": 1200}]}, "adhesive.gaps"),
        ({"loads": {}}, "loads"),
        (WRAPS | {"design.plate_strength": 2800}, "design.wrap_strength"),
        ({"beam.bars.0.area": 1}, "beam.bars"),
    ],
)
def test_what_the_rules_do_not_cover_is_refused_by_name(changes, key):
    with pytest.raises(InputError) as refusal:
        checked(changes)
    assert refusal.value.key == key


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"loads.before_bonding": None}, "no-self-weight"),
        ({"design.dead_share": 1}, "dead-load-governs"),
        ({"design.concrete_strength": 15}, "weak-concrete"),
        ({"design.concrete_strength": 50}, "specified-above-mean"),
        ({"design.yield_strength": 460}, "beyond-code"),
        ({"beam.stirrups.spacing": 300}, "wide-stirrups"),
        ({"loads.temperature_change": 20}, "left-out"),
        ({"plate.face": "top"}, "plate-not-stretched"),
        (CANTILEVER | {"plate.end_distance": [0, 300]}, "plate-through-support"),
        (WRAPS, "end-hold-not-sized"),
        ({"design.live_factor": 1}, "low-load-factor"),
        ({"design.concrete_strength": 5000}, "unlikely-value"),
        ({"design.yield_strength": 60}, "unlikely-value"),
        ({"design.wrap_strength": 600}, "no-effect"),
    ],
)
def test_a_limit_that_changes_the_answer_gets_a_note(changes, code):
    assert code in codes(checked(changes).warnings)


def test_no_mean_strength_changes_a_check():
    means = {"beam.concrete": None, "beam.bars.0.yield_strength": None, "plate.strength": None, "beam.material.E": 4e4}
    assert checked(means | {"beam.stirrups.yield_strength": 600}).checks == checked({}).checks
    with pytest.raises(InputError) as refusal:
        checked(means, fe=True)
    assert refusal.value.key == "beam.concrete"


@pytest.mark.parametrize(("ratio", "is_thin"), [(1.15, True), (1.6, False)])
def test_a_pass_with_a_thin_margin_gets_a_warning(monkeypatch, ratio, is_thin):
    load = (ratio * (1.2 * 14.6 + 1.6 * 26.3) - 14.6) * 7320
    solved = SimpleNamespace(load=load, mode="cover separation", warnings=())
    monkeypatch.setattr("comparisons.studies.failure.study.failure", lambda case, progress: solved)
    result = checked(WRAPS, fe=True)
    assert result.passed
    assert result.fe.over_factored_load == pytest.approx(ratio)
    assert result.fe.over_design_resistance == pytest.approx(ratio * 399.2 / 442.8, rel=1e-3)
    assert ("thin-margin" in codes(result.warnings)) == is_thin


def test_the_best_estimate_is_that_of_the_failure_analysis():
    design = {"code": "aci-440", "concrete_strength": 30, "yield_strength": 500}
    control = example("reinforced-beam", {"plate": None, "adhesive": None, "beam.stirrups": None, "design": design})
    result = comparisons.check(control, fe=True)
    assert result.fe.load == comparisons.failure(control).load
    assert result.fe.over_factored_load == pytest.approx(result.fe.load / (1.6 * control.total_load))
    assert 1.1 < result.fe.over_design_resistance < 2.2
    assert result.to_dict()["fe"]["mode"] == result.fe.mode


def test_the_longest_sheet_prints_on_three_pages(tmp_path):
    checked(T_BEAM).save(tmp_path)
    options = ["--headless", "--no-sandbox", "--disable-background-networking", f"--user-data-dir={tmp_path / 'user'}"]
    printing = [tool("chromium"), *options, f"--print-to-pdf={tmp_path / 'sheet.pdf'}", tmp_path / "report.html"]
    subprocess.run(printing, check=True, capture_output=True)
    assert len(re.findall(rb"/Type\s*/Page\b", (tmp_path / "sheet.pdf").read_bytes())) in (2, 3)


def test_stirrups_count_without_a_mean_strength_of_the_concrete_and_no_note_denies_it():
    result = checked({"beam.concrete": None})
    assert result.checks["shear"].capacity == pytest.approx(245.0e3, rel=1e-3)
    assert "beam.stirrups" not in [note.key for note in result.warnings]
