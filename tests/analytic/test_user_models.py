import functools
import json
import math
import re
import subprocess
import sys

import numpy as np
import pint
import pytest
from support import ALL_LOADS, ROOT, cfrp

import analytic
from analytic.protocol import OutsideRange
from analytic.users.choosing import BUILT_IN, chosen_models
from analytic.users.transport import packed, unpacked
from bondline import InputError
from bondline.errors import SetupError
from comparisons.console.options import read_models

LOPSIDED = {"plate.end_distance": [200, 450], "loads.points": [{"force": 60e3, "at": 1900}]}


def model_of(function):
    return chosen_models(function)[0]


def decaying(case, x):
    return np.exp(-x / 30), None


def test_a_function_that_copies_a_built_in_model_gives_its_whole_profile():
    def copy(case, x):
        assert x.ndim == 1 and x.min() >= 0 and x.max() <= case.plate_length / 2
        profile = analytic.solve(case, "coupled-exact")
        return profile.shear(x), profile.peel(x)

    case = cfrp(LOPSIDED, ALL_LOADS)
    found, wanted = model_of(copy).solve(case), analytic.solve(case, "coupled-exact")
    x = np.linspace(0, case.plate_length, 997)
    for name in ("shear", "peel", "plate_force", "deflection"):
        values = getattr(wanted, name)(x)
        assert getattr(found, name)(x) == pytest.approx(values, abs=1e-6 * np.abs(values).max())
    peaks = model_of(copy).peaks(case)
    assert (peaks.peak_shear, peaks.peak_peel) == pytest.approx((wanted.peak_shear, wanted.peak_peel))


def test_plate_force_is_the_integral_of_the_shear_and_peel_may_be_absent():
    profile = model_of(decaying).solve(cfrp())
    assert profile.plate_force(60.0) == pytest.approx(cfrp().plate.width * 30 * (1 - math.exp(-2)))
    assert math.isnan(profile.peak_peel) and model_of(decaying).peaks(cfrp()).peak_peel is None


def test_a_hump_and_a_jump_are_found_without_overshoot():
    model = model_of(lambda case, x: (x * np.exp(-x / 7), np.where(x < 33.3, 1.0, -0.5)))
    for found in (model.solve(cfrp()), model.peaks(cfrp())):
        assert (found.peak_shear, found.peak_peel) == pytest.approx((7 / math.e, 1), rel=1e-6)


@pytest.mark.parametrize(
    ("body", "line", "words"),
    [
        ("return 1 / 0", 4, "ZeroDivisionError"),
        ("return np.sqrt(-1 - x), None", 4, "shear is NaN at x = 0"),
        ("return x, np.cosh(x)", 4, "overflow"),
        ("return x, x * np.nan", 2, "peel is NaN"),
        ("return x[1:], None", 2, "shape"),
        ("return x * 1j, None", 2, "complex"),
        ("return x", 2, r"the pair \(shear, peel\)"),
        ("return None, x", 2, "shear is None"),
        ("return np.linalg.inv(x), x", 4, "LinAlgError"),
        ("raise SystemExit(3)", 4, "sys.exit"),
    ],
)
def test_a_fault_is_told_with_the_users_file_and_line(tmp_path, body, line, words):
    (tmp_path / "mine.py").write_text(f"import numpy as np\ndef mine(case, x):\n    pass\n    {body}\n")
    model = analytic.load_model(tmp_path / "mine.py")
    for method in (model.solve, model.peaks):
        with pytest.raises(analytic.ModelError, match=rf"mine\.py, line {line}: .*{words}"):
            method(cfrp())


def test_round_off_and_a_harmless_overflow_get_notes():
    noisy = model_of(lambda case, x: (np.cosh(x / 33) - np.sinh(x * (1 / 33)), None))
    assert noisy.solve(cfrp()).notes[0].code == "formula-noise"
    assert model_of(lambda case, x: (1 / np.cosh(x), None)).solve(cfrp()).notes[0].code == "formula-overflow"


def test_a_case_outside_the_range_has_no_peaks():
    def narrow(case, x):
        raise NotImplementedError("steel only")

    with pytest.raises(OutsideRange, match="outside its range: steel only"):
        model_of(narrow).solve(cfrp())
    assert model_of(narrow).peaks(cfrp()).peak_shear is None


def test_names_are_distinct():
    given = [decaying, "Hao-2012", decaying, "hao-2012", lambda c, x: 0, lambda c, x: 1, functools.partial(decaying)]
    chosen = chosen_models(given)
    assert [model.name for model in chosen] == ["decaying", "hao-2012", "mine", "mine-2", "decaying-2"]
    assert chosen_models(chosen) == chosen
    for bad in (analytic.Variant("FE"), analytic.Variant("calibrated"), 3, "mine.py"):
        with pytest.raises(InputError):
            chosen_models([bad])


def test_a_variant_with_a_papers_coefficients_is_that_paper():
    variant = analytic.Variant("v", c1=1 / 4, c2=5 / 12, curvatures="different")
    assert variant.solve(cfrp()).peak_peel == analytic.solve(cfrp(), "hao-2012").peak_peel
    assert variant.fingerprint != analytic.Variant("v", c1=1 / 4, c2=5 / 12).fingerprint
    for bad in ({"c1": -1}, {"c2": math.nan}, {"curvatures": "same"}, {"name": 0.25}):
        with pytest.raises(InputError):
            analytic.Variant(**bad)


CELL = """
import re
import subprocess
import sys

import numpy as np
SCALE, TABLE, UNUSED = 2.0, np.array([1.0, 5.0]), 7
class Law:
    def rate(self): return 0.03
def helper(x): return np.exp(-Law().rate() * x)
def make(k):
    def mine(case, x, power=1): return k * SCALE * TABLE[0] * helper(x) ** power, None
    return mine
mine = make(1.5)
"""


def in_a_notebook(text):
    space = {"__name__": "__main__"}
    exec(compile(text, "<cell>", "exec"), space)
    return model_of(space["mine"])


def test_the_fingerprint_follows_what_a_notebooks_function_can_reach():
    first = in_a_notebook(CELL).fingerprint
    assert in_a_notebook("\n\n" + CELL.replace(", 7", ", 8")).fingerprint == first
    for old, new in [("2.0", "2.1"), ("5.0", "6.0"), ("0.03", "0.04"), ("exp", "cos"), ("1.5", "1"), ("=1)", "=2)")]:
        assert in_a_notebook(CELL.replace(old, new)).fingerprint != first, old


def write_model(folder, value):
    folder.mkdir(exist_ok=True)
    (folder / "helpers.py").write_text(f"def size(): return {value}\n")
    (folder / "my-model.py").write_text(
        "import helpers\nprint('loading')\ndef my_model(case, x):\n    print('called')\n"
        "    return helpers.size() + 0 * x, None\n"
    )
    return str(folder / "my-model.py")


def test_each_file_has_its_own_helpers_and_prints_beside_the_results(tmp_path, capsys):
    files = [write_model(tmp_path / "a", 1), write_model(tmp_path / "b:c", 2) + ":my_model"]
    first, second, *others = chosen_models(read_models(None, files))
    assert [(m.name, m.peaks(cfrp()).peak_shear) for m in (first, second)] == [("my_model", 1), ("my_model-2", 2)]
    assert others == list(BUILT_IN.values()) and capsys.readouterr().out == ""
    assert analytic.load_model(files[0]).fingerprint == first.fingerprint
    assert analytic.load_model(write_model(tmp_path / "a", 3)).fingerprint != first.fingerprint


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("def other(case, x): pass", "no function mine.*other"),
        ("\ndef mine(:", "line 2: SyntaxError"),
        ("\nimport absent", "line 2: ModuleNotFoundError"),
        ("import sys\nsys.exit()", "line 2: it called sys.exit"),
    ],
)
def test_a_file_that_holds_no_model_is_refused(tmp_path, text, words):
    (tmp_path / "mine.py").write_text(text)
    with pytest.raises(InputError, match=words):
        analytic.load_model(tmp_path / "mine.py")


def test_models_reach_a_process_that_cannot_see_their_files(tmp_path):
    from_file = analytic.load_model(write_model(tmp_path / "a", 4))
    text = packed(chosen_models([from_file, in_a_notebook(CELL), decaying, "hao-2012", analytic.Variant()]))
    (tmp_path / "a").rename(tmp_path / "gone")
    script = (
        "import sys, bondline, analytic.users.transport as t; case = bondline.load_case(sys.argv[1]);"
        "print(*(m.peaks(case).peak_shear for m in t.unpacked(input())))"
    )
    command = [sys.executable, "-c", script, ROOT / "comparisons/examples/cfrp-udl.toml"]
    out = subprocess.run(command, input=text, text=True, capture_output=True, check=True, cwd=ROOT).stdout
    built_in = [analytic.solve(cfrp(), name).peak_shear for name in ("hao-2012", "smith-teng-2001")]
    assert [float(word) for word in out.split()] == pytest.approx([4, 3, 1, *built_in])


def test_stresses_with_units_are_converted():
    units = pint.get_application_registry()
    (in_kpa, wrong) = chosen_models([lambda case, x, u=u: (2500 * np.exp(-x) * u, None) for u in (units.kPa, units.mm)])
    assert in_kpa.peaks(cfrp()).peak_shear == pytest.approx(2.5)
    with pytest.raises(analytic.ModelError, match="its shear must be a stress"):
        wrong.peaks(cfrp())


def test_code_from_another_python_is_refused_unread():
    versions, _ = json.loads(packed(None))
    with pytest.raises(SetupError, match=r"the sweep has .* on Python 4\."):
        unpacked(json.dumps([versions.replace("Python 3", "Python 4"), "no pickle"]))


@pytest.mark.parametrize("first_line", ["import fem", "from helpers import size"])
def test_a_helper_with_the_name_of_one_of_our_packages_is_refused(tmp_path, first_line):
    (tmp_path / "fem.py").write_text("def size(): return 1\n")
    (tmp_path / "helpers.py").write_text("from fem import size\n")
    (tmp_path / "mine.py").write_text(f"{first_line}\ndef mine(case, x): return x, None\n")
    with pytest.raises(InputError, match=r"fem\.py.*rename"):
        analytic.load_model(tmp_path / "mine.py")


def test_a_namesake_that_the_model_does_not_import_does_no_harm(tmp_path):
    (tmp_path / "fem.py").write_text("raise SystemExit\n")
    (tmp_path / "analytic.py").write_text("from analytic import Joint\ndef mine(case, x): return x, None\n")
    assert analytic.load_model(f"{tmp_path / 'analytic.py'}:mine").name == "mine"


def test_a_script_beside_a_namesake_gets_a_clear_error(tmp_path):
    (tmp_path / "fem.py").write_text("")
    (tmp_path / "script.py").write_text("from comparisons import compare\n")
    done = subprocess.run([sys.executable, tmp_path / "script.py"], capture_output=True, text=True)
    assert re.search(r"fem\.py.*rename", done.stderr.splitlines()[-1])
