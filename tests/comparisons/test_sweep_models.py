"""A user's own model in a sweep."""

import pytest
from sweeping import solved, table  # noqa: F401

MINE = """
import os
import numpy as np

def mine(case, x):
    t = case.plate.thickness
    print("thinking")
    if t == 2:
        raise KeyError("c7")
    if t == 3:
        raise NotImplementedError("only thin plates")
    if t == 4 and not os.path.exists("mended"):
        os._exit(7)
    return t * np.exp(-x / 20), -np.exp(-x / 2)
"""
COMMAND = ("sweep", "beam.toml", "--model", "mine.py", "--models", "kerboua", "--tolerance", "0.01", "--out", "out")


def test_a_failing_model_costs_only_its_own_cells(cli, tmp_path, request):
    (tmp_path / "mine.py").write_text(MINE)
    run = cli(*COMMAND, "--vary", "plate.thickness=1:5:5", "--jobs", "1", "--json")
    rows = table("out")
    assert run.json["failed"] == 0 and all(row["fe.peak_shear"] and row["kerboua.peak_peel"] for row in rows)
    assert [row["mine.peak_shear"] for row in rows] == ["1", "", "", "", "5"]
    assert [float(rows[4][f"mine.right.peak_{stress}"]) for stress in ("shear", "peel")] == pytest.approx([-5, -1])
    assert "mine.py, line 9: KeyError" in rows[1]["mine.notes"] and "only thin plates" in rows[2]["mine.notes"]
    assert "ended with status 7" in rows[3]["mine.notes"] and "mine gave no number in 3 of 5 cases" in run.err
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert "mine gives" in page and "FE (solid) and mine (dashed)" in page
    (tmp_path / "mended").touch()
    again = request.getfixturevalue("solved")
    assert cli(*COMMAND, "--vary", "plate.thickness=1:5:5").status == 0
    assert again == [{"plate.thickness": 4}] and table("out")[3]["mine.peak_shear"] == "4"


@pytest.mark.usefixtures("solved")
def test_a_changed_source_is_refused_and_no_code_is_stored(cli, tmp_path):
    (tmp_path / "mine.py").write_text(MINE)
    command = (*COMMAND, "--vary", "plate.thickness=1,5", "--no-fe", "--jobs", "1")
    assert cli(*command).status == 0 and "cases: 2 of 2" in cli(*command).err.splitlines()[0]
    before, stored = table("out"), (tmp_path / "out" / "sweep.sqlite").read_bytes()
    assert b"thinking" not in stored and b"mine.py" not in stored and b"gASV" not in stored  # how a pickle opens
    (tmp_path / "mine.py").write_text(MINE.replace("x / 20", "x / 21"))
    status, _, err = cli(*command)
    assert status == 2 and "the source of the model mine has changed" in err and table("out") == before
    assert (
        "different sweep (other models)" in cli(*(word for word in command if word not in ("--model", "mine.py"))).err
    )
