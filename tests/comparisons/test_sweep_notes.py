"""Every row of a sweep has the notes that the single command gives, and every view of the sweep shows them."""

import html
import json

import pytest
from support import cfrp, example
from sweeping import notes, solved  # noqa: F401

import comparisons
from bondline import Note
from bondline.notes import codes
from comparisons.files.spelling import in_ascii
from comparisons.studies.sweep.output import _NoteTally

CONCRETE = {"beam.concrete.strength": 35, "plate.width": 60, "adhesive.material.E": 1e4}
CHECKED = {"plate.strength": 30, "bond": {"shear_strength": 2, "shear_toughness": 0.5}}


def assert_has_the_notes(row, single):
    assert (row["warning_codes"] or "").split() == codes(single)
    assert all(in_ascii(note) in row["notes"] for note in single)


@pytest.mark.usefixtures("solved")
@pytest.mark.parametrize(("changes", "count"), [(CONCRETE, 2), (CONCRETE, 12), (CHECKED, 12)])
def test_a_row_of_stresses_has_the_notes_of_compare_also_if_it_is_superposed(tmp_path, changes, count):
    options = {"models": ["hao-2012"], "tolerance": 0.01}
    result = comparisons.sweep(cfrp(changes), {"loads.udl": f"1:60:{count}"}, out=tmp_path, report=False, **options)
    first, *_, last = result.rows()
    for row in (first, last):
        single = comparisons.compare(cfrp(changes, {"loads.udl": row["loads.udl"]}), **options)
        assert_has_the_notes(row, single.warnings)
    assert "concrete-cracked" in last["warning_codes"] and "concrete-cracked" not in (first["warning_codes"] or "")
    assert set(codes(result.warnings)) == set(last["warning_codes"].split())


@pytest.mark.usefixtures("solved")
def test_a_row_of_failure_loads_has_the_notes_of_failure(tmp_path):
    case = example("pull-test", {"beam.material.alpha": 1e-5, "loads.pull.held": "far"})
    options = {"tolerance": 0.03, "models": ["shear-cohesive", lambda case: 20.0]}
    result = comparisons.sweep(case, {"plate.thickness": [2]}, out=tmp_path, failure=True, report=False, **options)
    single = comparisons.failure(case.with_values({"plate.thickness": 2}), **options)
    assert "formula-unit" in codes(single.warnings)
    assert_has_the_notes(next(result.rows()), single.warnings)
    assert sorted(codes(result.warnings)) == sorted(codes(single.warnings))


@pytest.mark.usefixtures("solved")
def test_a_row_says_if_its_plate_does_harm(tmp_path):
    case, options = example("reinforced-beam", {"plate.end_distance": 600}), {"cell": 25, "models": []}
    result = comparisons.sweep(case, {"plate.thickness": [2.4]}, out=tmp_path, failure=True, report=False, **options)
    (row,), single = result.rows(), comparisons.failure(case.with_values({"plate.thickness": 2.4}), **options)
    assert_has_the_notes(row, single.warnings)
    assert [row["failure.load"], row["failure.unplated_load"]] == pytest.approx([single.load, single.unplated_load])
    assert notes(result, "below-bare-beam")


def test_the_codes_pass_through_a_worker_and_the_journal_into_every_view(cli, tmp_path):
    command = ("sweep", "beam.toml", "--vary", "loads.udl=1,50", "--set", "plate.layup=30", "--no-fe", "--out", "out")
    first, resumed = cli(*command, "--json", "--jobs", "1"), cli(*command, "--json")
    assert {"concrete-cracked", "no-effect"} <= set(first.json["warning_codes"])
    assert first.json == resumed.json == json.loads((tmp_path / "out" / "results.json").read_text())
    result = comparisons.sweep(cfrp({"plate.layup": 30}), {"loads.udl": "1,50"}, out="out", with_fe=False)
    assert (list(result.warnings), codes(result.warnings)) == (first.json["warnings"], first.json["warning_codes"])
    page = html.unescape((tmp_path / "out" / "report.html").read_text(encoding="utf-8"))
    notebook = html.unescape(result._repr_html_())
    for note in result.warnings:
        assert note in first.err and note in page and note in notebook
    assert notes(result, "no-effect")[0].key == "plate.layup" and "1 of 2 cases" in notes(result, "concrete-cracked")[0]
    assert "<table" in notebook and len(repr(result)) < 250


def test_notes_are_counted_by_their_code_and_key_and_none_is_lost():
    tally = _NoteTally()
    tally.add([Note("a", "It is 1."), Note("b", "Always.", "x"), Note("b", "Again.", "x"), Note("b", "Once.", "y")])
    tally.add([Note("a", "Other words."), Note("b", "Always.", "x")])
    assert [(note.code, note.key, note) for note in tally.notes(2)] == [
        ("a", None, "In all 2 cases. For example: It is 1."),
        ("b", "x", "Always."),
        ("b", "x", "In 1 of 2 cases: Again."),
        ("b", "y", "In 1 of 2 cases: Once."),
    ]
