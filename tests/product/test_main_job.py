"""One quick pass through every library. CI also runs this file on their lowest declared versions."""

import csv
import json

import pytest
from support import REFERENCES


def test_compare_with_units_a_workbook_and_its_report(cli, tmp_path):
    from openpyxl import Workbook

    book = Workbook()
    for row in (["x (cm)", "shear (kPa)"], [1, 1900], [2, 1500], [4, 1000]):
        book.active.append(row)
    book.save(tmp_path / "data.xlsx")
    units = ("--set", "beam.span=9.84252 ft", "--set", "loads.udl=0.05 MN/m", "--set", "plate.thickness=0.4 cm")
    run = cli("compare", "beam.toml", *units, "--overlay", "data.xlsx", "--figures", "pdf", "--out", "out")
    assert run.status == 0 and "Smith and Teng (2001)" in run.out, run.err
    found = json.loads((tmp_path / "out" / "results.json").read_text())
    assert found["fe"]["mid_adhesive"]["peak_peel"] == pytest.approx(
        REFERENCES["cfrp-udl"]["fe"]["mid_adhesive"]["peak_peel"], rel=2e-3
    )
    assert found["overlays"][0]["shear"] == pytest.approx([1.9, 1.5, 1.0])
    assert (tmp_path / "out" / "report.html").read_text(encoding="utf-8").count("<svg") > 3
    assert "did you mean thickness" in cli("compare", "beam.toml", "--set", "plate.thicknes=2").err
    assert "--tolerance" in cli("compare", "--help").out


def test_a_sample_with_a_users_model_locally_and_on_dask(cli, tmp_path):
    from distributed import LocalCluster

    assert cli("new", "model", "mine.py").status == 0
    command = ("sweep", "beam.toml", "--vary", "plate.thickness=2:6", "--samples", "2", "--model", "mine.py")
    command += ("--models", "kerboua", "--tolerance", "0.01")
    assert cli(*command, "--jobs", "1", "--out", "a").status == 0
    local = {"protocol": "tcp://", "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=2, processes=False, **local) as cluster:
        assert cli(*command, "--scheduler", cluster.scheduler_address, "--out", "b").status == 0
    here, there = (list(csv.DictReader((tmp_path / each / "results.csv").read_text().splitlines())) for each in "ab")
    for name in ("fe.peak_peel", "mine.peak_shear"):
        assert [float(row[name]) for row in here] == pytest.approx([float(row[name]) for row in there])


def test_exports_open_in_their_libraries(cli):
    import meshio
    import pyvista

    for name in ("beam.inp", "beam.msh", "beam.vtu"):
        assert cli("export", "beam.toml", "--to", name).status == 0
    assert len(meshio.read("beam.msh", "gmsh").points) > 100 and "stress" in pyvista.read("beam.vtu").point_data
