"""A result has one list of notes. The terminal, report, JSON, notebook, `--vary` row and sweep row all show it."""

import html
import json
import re

import pytest
from support import cfrp, example
from sweeping import solved  # noqa: F401

import comparisons
from bondline import dump_case
from bondline.notes import codes
from comparisons.files.spelling import in_ascii

SOFTENING = {"temperature": [-20, 20, 45, 55], "E": [11000, 10000, 7000, 1000], "G": [4074, 3704, 2593, 370]}
HOT_JOINT = example(
    "pull-test",
    {
        "adhesive.material": SOFTENING,
        "plate.end_distance": [320, 40],
        "loads.temperature_change": 32,
        "bond": {"shear_strength": 18, "shear_toughness": 2},
    },
)
CRACKED_BEAM = cfrp({"loads.temperature_change": 10, "plate.anchors": {"length": 100, "capacity": 5e4}})
RUNS = {
    "failure": (HOT_JOINT, {"hot-adhesive", "bond-stronger-than-concrete"}),
    "compare": (CRACKED_BEAM, {"concrete-cracked", "taken-as-zero", "left-out"}),
}


def text_of(page):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", page)).split())


@pytest.mark.parametrize("command", RUNS)
def test_every_output_shows_the_notes_of_the_result(command, cli, tmp_path, solved):  # noqa: F811
    case, expected = RUNS[command]
    result = getattr(comparisons, command)(case)
    notes = list(result.warnings)
    assert expected <= set(codes(notes))

    (tmp_path / "case.toml").write_text(dump_case(case), encoding="utf-8")
    run = cli(command, "case.toml", "--out", "out")
    assert re.findall(r"^warning: (.*)", run.err, re.MULTILINE) == notes
    data = json.loads((tmp_path / "out" / "results.json").read_text(encoding="utf-8"))
    assert (data["warnings"], data["warning_codes"]) == (notes, codes(notes))
    for page in ((tmp_path / "out" / "report.html").read_text(encoding="utf-8"), result._repr_html_()):
        assert [note for note in notes if note not in text_of(page)] == []

    heat = {"loads.temperature_change": [case.loads.temperature_change, 0]}
    sweep = comparisons.sweep(case, heat, failure=command == "failure", out="sweep", report=False)
    row = next(sweep.rows())
    assert row["warning_codes"].split() == codes(notes)
    assert [note for note in notes if in_ascii(note, []) not in row["notes"]] == []


def test_each_situation_keeps_the_notes_that_it_gets_alone(cli, tmp_path):
    """The narrow plate is the worst, and the wide one must not lose its notes."""
    alone = comparisons.failure(HOT_JOINT).warnings
    (tmp_path / "case.toml").write_text(dump_case(HOT_JOINT), encoding="utf-8")
    run = cli(
        "failure", "case.toml", "--vary", "loads.temperature_change=0,32", "--vary", "plate.width=80,40", "--json"
    )
    data = run.json
    (hot,) = (row for row in data["situations"] if list(row["values"].values()) == [32, 80])
    assert hot is not data["situations"][0]
    assert (hot["warnings"], hot["warning_codes"]) == (list(alone), codes(alone))
    assert set(codes(alone)) <= set(data["warning_codes"])
    assert all(note in run.err for note in alone)
