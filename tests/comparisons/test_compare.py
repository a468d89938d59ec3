"""`bondline compare` and `bondline new`: the table, the JSON and the files."""

import csv
import json

import numpy as np
import pytest
from support import REFERENCES, cfrp, reference_case

import analytic
import bondline
import comparisons


def test_json_has_the_contracted_shape_and_writes_nothing(cli, tmp_path):
    run = cli("compare", "beam.toml", "--json", "--at", "-1,0,1,2400,2401")
    data, expected = run.json, REFERENCES["cfrp-udl"]["fe"]
    assert (data["format"], data["x"], list(data["models"])) == (
        1,
        [-1, 0, 1, 2400, 2401],
        [*analytic.MODELS, "calibrated"],
    )
    assert [value is None for value in data["fe"]["mid_adhesive"]["peel"]] == [True, False, False, False, True]
    assert [value is None for value in data["fe"]["beam_adhesive"]["peel"]] == [True, True, False, True, True]
    for key in ("peak_shear", "peak_peel", "peak_shear_at", "peak_peel_at"):
        assert data["fe"]["mid_adhesive"][key] == pytest.approx(expected["mid_adhesive"][key], abs=0.02)
    assert data["fe"]["estimated_error"] <= 1e-3 and data["fe"]["dofs"] > 1000
    assert data["warning_codes"] == ["off-the-plate", "concrete-cracked"]
    assert run.err.splitlines() == [f"warning: {text}" for text in data["warnings"]]
    assert bondline.Case.from_dict(data["case"]) == cfrp()
    assert [path.name for path in tmp_path.iterdir()] == ["beam.toml"]


def test_the_table_and_the_files(cli, tmp_path):
    status, out, err = cli("compare", "beam.toml", "--figures", "svg,PDF,png")
    rows = {
        line.split("  ")[0]: line.partition("  ")[2] for line in out.splitlines() if line[:1].isalpha() and "  " in line
    }
    assert (status, err.count("warning:")) == (0, 1) and max(map(len, out.splitlines())) <= 80
    assert list(rows)[:3] == ["Model", "FE", "Calibrated to FE *"] and "beam-compare" in out
    assert rows["Smith and Teng (2001)"].split() == ["2.740", "1.107", "high", "1.484", "0.893", "low"]
    assert not {"high", "low"} & set(rows["Calibrated to FE *"].split())
    folder = tmp_path / "beam-compare"
    data = json.loads((folder / "results.json").read_text())
    table = list(csv.DictReader((folder / "profiles.csv").read_text().splitlines()))
    assert [float(row["hao-2012.peel"]) for row in table] == pytest.approx(data["models"]["hao-2012"]["peel"])
    assert (table[0]["x"], table[-1]["x"], table[0]["fe.beam_adhesive.peel"]) == ("0", "2400", "")
    assert (folder / "figures" / "near-end.pdf").read_bytes().startswith(b"%PDF")
    assert (folder / "figures" / "contours.png").read_bytes().startswith(b"\x89PNG")

    assert cli("compare", "beam.toml", "--no-fe", "--models", "Kerboua").status == 0
    left = {path.name for path in folder.rglob("*") if path.is_file() and not path.name.startswith(".")}
    assert left == {"report.html", "results.json", "profiles.csv"}  # nothing stale


def test_a_users_file_is_never_overwritten_or_removed(cli, tmp_path):
    command = ("compare", "beam.toml", "--no-fe", "--out", ".")
    (tmp_path / "profiles.csv").write_text("mine")
    status, _, err = cli(*command)
    assert status == 2 and "profiles.csv exists" in err
    assert {path.name for path in tmp_path.iterdir()} == {"beam.toml", "profiles.csv"}
    (tmp_path / "profiles.csv").unlink()
    assert cli(*command).status == 0
    (tmp_path / "report.html").write_text("edited")
    assert cli(*command).status == 2 and (tmp_path / "report.html").read_text() == "edited"
    assert "holds the results of `bondline compare`" in cli("debond", "beam.toml", "--out", ".").err


def test_a_write_that_fails_leaves_the_old_results_and_can_be_repeated(cli, tmp_path, monkeypatch):
    command = ("compare", "beam.toml", "--no-fe", "--out", "out")
    cli(*command)
    before, calls = (tmp_path / "out" / "results.json").read_bytes(), iter([None, None])

    def full_disk(_):
        if next(calls, True):
            raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr("os.fsync", full_disk)
        assert "No space left" in cli(*command, "--set", "loads.udl=1").err
    assert (tmp_path / "out" / "results.json").read_bytes() == before and len(list((tmp_path / "out").iterdir())) == 4
    assert cli(*command).status == 0


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--models", "smith"], "did you mean smith-teng-2001"),
        (["--tolerance", "0"], "between 1e-06 and 0.1"),
        (["--tolerance", "fine"], "--tolerance"),
        (["--at", "1,x"], "at"),
        (["--at", "2,5 mm"], "ambiguous"),
        (["--size", "0.0002"], "limit on unknowns"),
        (["--out", "beam.toml"], "not a folder"),
        (["--figures", "jpg"], "unknown figure format"),
        (["--overlay-flip", "peel"], "needs --overlay"),
        (["--end", "middle"], "unknown end"),
        (["--overlay-zero", "noon"], "allowed: bonding, unloaded"),
        (["--3d", "--no-fe"], "--3d is a check on FE"),
        (["--nofe"], "--nofe"),
    ],
)
def test_bad_options(cli, tmp_path, options, words):
    status, out, err = cli("compare", "beam.toml", *options)
    assert (status, out, len(list(tmp_path.iterdir()))) == (2, "", 1) and words in err


def test_scores_follow_their_definitions():
    result = comparisons.compare(cfrp(), models=["tounsi-2009"])
    fe, model, score = result.fe.mid_adhesive, result.models["tounsi-2009"], result.scores["tounsi-2009"]["shear"]
    x = np.linspace(0, 1200, 240_001)
    gap = model.shear(x) - fe.shear(x)
    assert score.underestimates and score.peak_ratio == pytest.approx(1.6172 / 2.4763, rel=1e-3)
    assert score.error == pytest.approx(np.linalg.norm(gap) / np.linalg.norm(fe.shear(x)), rel=0.01)
    assert score.agrees_beyond == pytest.approx(x[np.abs(gap) > 0.05 * fe.peak_shear].max(), rel=0.04)


def test_the_right_end_governs_with_its_sign():
    expected = REFERENCES["cfrp-right-end-governs"]["fe"]["mid_adhesive"]
    middle = comparisons.compare(reference_case("cfrp-right-end-governs"), at=[], models=[]).fe.mid_adhesive
    assert middle.peak_shear < 0 and middle.peak_shear_at == pytest.approx(expected["peak_shear_at"], abs=0.05)


def test_no_load_gives_zeros_and_no_ratios(cli):
    status, out, _ = cli("compare", "beam.toml", "--set", "loads.udl=0")
    assert status == 0 and "no stress" in out and " low" not in out


def test_new_writes_cases_that_run_and_never_overwrites(cli, tmp_path):
    for arguments, name in (([], "case.toml"), (["my beam.toml"], "my beam.toml"), (["GFRP-udl"], "gfrp-udl.toml")):
        assert cli("new", *arguments).status == 0 and cli("new", *arguments).status == 2
        assert cli("compare", name, "--json", "--no-fe").json["warning_codes"] == ["concrete-cracked"]
    assert bondline.load_case(tmp_path / "gfrp-udl.toml", {"title": ""}) == reference_case("gfrp-udl", {"title": ""})
    assert "did you mean cfrp-udl" in cli("new", "cfrp-ud").err
