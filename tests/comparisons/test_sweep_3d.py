"""Sweeps with the 3D solution, and the advice to ask for it."""

import pytest
from support import cfrp
from sweeping import notes, solved, table  # noqa: F401

import comparisons
from bondline import limits
from comparisons import children
from comparisons.studies.sweep import study

pytestmark = pytest.mark.usefixtures("solved")
HEATED = {"loads.temperature_change": 40, "adhesive.material.alpha": 6e-5}


def test_the_solid_has_its_columns_its_place_in_the_report_and_its_own_folder(cli, tmp_path):
    command = ("sweep", "beam.toml", "--vary", "plate.thickness=5", "--models", "kerboua", "--tolerance", "0.05")
    assert cli(*command, "--3d", "--out", "out").status == 0
    (row,) = table("out")
    cells = {name: float(text) for name, text in row.items() if name.endswith(("shear", "peel", "deflection")) and text}
    ratio = cells["fe.peak_shear"] / cells["fe3d.mean.peak_shear"]
    assert (
        1.0 < 1 / ratio < 1.06 and "width-effect" not in row["warning_codes"]
    )  # NGSolve: 1.01 to 1.05 for a plate of full width
    assert cells["fe3d.midspan_deflection"] == pytest.approx(cells["fe.midspan_deflection"], rel=0.01)
    assert cells["fe3d.largest_peel"] >= cells["fe3d.centre.left.peak_peel"] > 0.9 * cells["fe.peak_peel"]
    assert f"Plane stress gives {ratio:.2f}" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert "different sweep (other 3d)" in cli(*command, "--out", "out").err
    assert "--no-fe" in cli(*command, "--3d", "--no-fe").err


@pytest.mark.parametrize("count", [2, 12])
def test_a_plain_row_says_when_to_ask_for_3d(tmp_path, count):
    options = {"models": [], "tolerance": 0.01, "jobs": 1, "report": False}
    result = comparisons.sweep(cfrp(HEATED), {"loads.udl": f"5:10:{count}"}, out=tmp_path, **options)
    assert all("width-effect" in row["warning_codes"] for row in result.rows()) and notes(result, "width-effect")


@pytest.mark.parametrize(("solids", "jobs"), [(0.5, 1), (2.9, 2), (100, 16), (0, 1)])
def test_no_more_solids_at_once_than_the_memory_holds(monkeypatch, solids, jobs):
    monkeypatch.setattr(children, "cores", lambda: 16)
    monkeypatch.setattr(children, "memory", lambda: int(solids * limits.MATRIX_BYTES) or None)
    assert (study._default_jobs(limits.MATRIX_BYTES + 10**9), study._default_jobs(0)) == (jobs, 16)
