"""The folders of earlier releases go on: failure loads are solved again, and stresses keep their numbers."""

import json
import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path

import pytest
from support import ROOT, cfrp, example
from sweeping import notes, report, solved, table  # noqa: F401

import bondline
import comparisons
import fem

pytestmark = pytest.mark.usefixtures("solved", "report")
FORMULAS_OF_0_3 = (
    "principal-stress energy-balance shear-cohesive chen-teng-2001 fib-14 section-unplated section-full-bond aci-440"
    " cnr-dt-200 smith-teng-2002"
)


def unpack(release, folder):
    with zipfile.ZipFile(ROOT / "tests" / "promises" / f"{release}.zip") as archive:
        archive.extractall(folder)


def change(folder, *statements):
    with closing(sqlite3.connect(Path(folder, "sweep.sqlite"))) as database, database:
        for statement in statements:
            database.execute(statement)


def make_it_of_0_3(folder):
    change(
        folder,
        "UPDATE sweep SET settings = json_set(settings, '$.bondline', '0.3.0')",
        "UPDATE cases SET results = json_set(results, '$.bondline', '0.3.0', '$.notes', json('[\"Old words.\"]'))",
        "UPDATE cases SET results = json_remove(results, '$.warning_codes', '$.warning_keys')",
    )


@pytest.mark.parametrize(
    ("name", "words", "load"),
    [
        ("pulls", "pull-test.toml --rows pulls.csv", "failure.load"),
        ("formulas", "reinforced-beam.toml --vary beam.stirrups.spacing=100,400 --no-fe", "aci-440.load"),
    ],
)
def test_failure_loads_of_0_3_are_solved_again_once_and_keep_their_columns(cli, tmp_path, solved, name, words, load):  # noqa: F811
    unpack("0.3.0", tmp_path)
    before = table(name)
    change(name, f"""UPDATE cases SET results = json_set(results, '$."{load}"', 1.0)""")
    command = ("sweep", *words.split(), "--failure", "--out", name, "--json")
    assert "earlier-cases-solved-again" in cli(*command).json["warning_codes"] and len(solved) == len(before)
    after = table(name)
    assert list(after[0])[: len(before[0])] == list(before[0])
    assert [float(row[load]) for row in after] == pytest.approx([float(row[load]) for row in before], rel=0.02)
    assert "earlier-cases-solved-again" not in cli(*command).json["warning_codes"] and len(solved) == len(before)


def test_a_sweep_of_0_3_with_a_users_formula_gains_the_new_built_in_ones(cli, tmp_path):
    (tmp_path / "mine.py").write_text("def mine(case):\n    return 1e5\n")
    (tmp_path / "rc.toml").write_text(bondline.dump_case(example("reinforced-beam")))
    command = (
        "sweep",
        "rc.toml",
        "--vary",
        "plate.width=50",
        "--failure",
        "--no-fe",
        "--model",
        "mine.py",
        "--out",
        "a",
    )
    assert cli(*command, "--models", FORMULAS_OF_0_3.replace(" ", ",")).status == 0
    assert "other models" in cli(*command).err
    make_it_of_0_3("a")
    assert cli(*command).status == 0 and float(table("a")[0]["mc2010-shear.load"]) > 0


@pytest.mark.parametrize("release", ["0.2.0", "0.3.0"])
def test_stored_stresses_keep_their_numbers_and_gain_the_notes_of_a_new_sweep(tmp_path, release):
    unpack(release, tmp_path)
    before, case = table(tmp_path / "loads"), bondline.load_case(tmp_path / "beam.toml")
    options = {"vary": {"loads.udl": "10:65:12"}, "models": ["kerboua"], "tolerance": 0.01}
    comparisons.sweep(case, out=tmp_path / "new", **options)
    result = comparisons.sweep(case, out=tmp_path / "loads", **options)
    assert notes(result, "earlier-cases-kept") and notes(result, "concrete-cracked")
    for old, kept, new in zip(before, table(tmp_path / "loads"), table(tmp_path / "new"), strict=True):
        assert {name: kept[name] for name in old if name != "notes"} == {n: old[n] for n in old if n != "notes"}
        assert (kept["notes"], kept["warning_codes"]) == (new["notes"], new["warning_codes"])
    assert json.loads((tmp_path / "loads" / "results.json").read_text())["failed"] == 0


CORRODED = {
    "beam.material.E": 2e5,
    "beam.strength": 25,
    "beam.damage_zones": [{"start": 1400, "end": 1600, "height": 100, "damage": 0.8}],
}


@pytest.mark.parametrize(
    ("changes", "code", "solves"),
    [({"plate.width": 50, "adhesive.material.E": 1e4}, "width-effect", 0), (CORRODED, "past-strength", 1)],
)
def test_a_kept_case_is_solved_only_if_a_note_needs_it(tmp_path, monkeypatch, report, changes, code, solves):  # noqa: F811
    options = {"vary": {"loads.udl": [50]}, "models": [], "tolerance": 0.01, "out": tmp_path}
    (new,) = comparisons.sweep(cfrp(changes), **options).rows()
    make_it_of_0_3(tmp_path)
    change(tmp_path, """UPDATE cases SET results = json_set(results, '$."fe.midspan_deflection"', 9)""")
    calls, solve = [], fem.solve
    monkeypatch.setattr(fem, "solve", lambda *given, **named: calls.append(given) or solve(*given, **named))
    (kept,) = comparisons.sweep(cfrp(changes), **options).rows()
    assert "stresses" in report.figures
    assert kept == new | {"fe.midspan_deflection": 9} and code in kept["warning_codes"] and len(calls) == solves
