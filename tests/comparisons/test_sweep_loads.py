"""Sweeps over the sizes of loads are sums of a few solved cases, and must give what single solves give."""

from dataclasses import replace

import numpy as np
import pytest
from support import FILLET, ZONE, cfrp
from sweeping import solved  # noqa: F401

import analytic
import comparisons
import fem
from analytic.users.choosing import BUILT_IN, chosen_models
from comparisons.studies.sweep.job import Options, Task, Trials
from comparisons.studies.sweep.stresses.job import StressJob
from comparisons.variants.plans import plan

POINTS = {"loads.points": [{"force": 3e4, "at": 800}, {"force": -1e4, "at": 2000}], "adhesive.material.alpha": 6e-5}
TABLE = {"adhesive.material": {"temperature": [0, 60], "E": [3000, 500], "G": [1100, 180], "alpha": 6e-5}}
PIER = {"beam.ends": ["fixed", "pinned"], "plate.face": "top", "plate.end_distance": [0, 2000]}
SIZES = {"loads.udl": 50, "loads.factor": 2, "loads.temperature_change": 40, "plate.prestress": 5e4}


def job_for(case, cases, models=()):
    return StressJob.of(case, cases, Trials.of(case, cases), Options(models, tolerance=0.01))


def assert_same_cells(found, expected):
    assert found.keys() == expected.keys() and found["status"] == "ok"
    for name in expected.keys() - {"fe.estimated_error"}:
        of_fe = name.startswith("fe.")
        close = {"abs": 0.05} if name.endswith("_at") else {"rel": 1e-3 if of_fe else 1e-6, "abs": 1e-4 * of_fe}
        value = expected[name]
        assert found[name] == (pytest.approx(value, **close) if isinstance(value, float) else value), name


def squared(case, x):
    return case.statics.udl**2 * np.exp(-x / 20), None


@pytest.mark.parametrize(
    ("changes", "sizes"),
    [
        (POINTS, SIZES | {"loads.points.1.force": 1e5}),
        (ZONE | FILLET, {"loads.factor": 3}),
        (TABLE | {"loads.temperature_change": 30, "plate.prestress": 2e4}, {"loads.udl": 80}),
        (PIER, SIZES),
        ({"loads.udl": 150, "adhesive.material.alpha": 6e-5}, {"loads.temperature_change": 10, "plate.prestress": 5e4}),
    ],
)
def test_every_cell_is_that_of_a_single_solve(changes, sizes):
    models = chosen_models([*BUILT_IN, squared, analytic.Variant(c1=0.1)])
    summed = job_for(cfrp(changes), plan({key: f"{-size}:{size}" for key, size in sizes.items()}, 16), models)
    alone = replace(summed, unit_loads=None, _recent=[])
    random = np.random.default_rng(5)
    assert summed.run(Task(0, dict.fromkeys(sizes, 0.0)))["status"] == "ok"
    for draw in random.uniform(-1, 1, (1 + (len(sizes) > 1), len(sizes))):
        task = Task(0, {key: size * share for (key, size), share in zip(sizes.items(), draw, strict=True)})
        assert_same_cells(summed.run(task), alone.run(task))
    assert len(summed._recent) == 1


@pytest.mark.parametrize(
    ("changes", "key", "values"),
    [
        ({"loads.before_bonding.udl": 30, "beam.material.creep": 2}, "loads.udl", "0:50:12"),
        ({"beam.material.creep": 2}, "loads.before_bonding.udl", "0:50:12"),
        ({"loads.before_bonding.udl": 30}, "loads.factor", "0:2:12"),
        ({"beam.material.creep": 2, "adhesive.material.creep": 1}, "loads.udl", "0:50:12"),
        ({"beam.material.shrinkage": 3e-4}, "loads.udl", "0:50:12"),
        ({"plate.material.beta": 0.02}, "loads.moisture_change", "0:2 %:12"),
        ({"loads.temperature_profile": {"height": [0, 300], "change": [5, 20]}}, "loads.temperature_change", "0:9:12"),
        ({"adhesive.gaps": [{"start": 320, "end": 400}]}, "loads.udl", "0:50:12"),
        ({"loads": {"pull": {"force": 1e4}}, "beam.span": 800}, "loads.pull.force", "1e3:2e4:12"),
    ],
)
def test_beams_in_service_and_pull_tests_are_superposed_rightly_or_not_at_all(changes, key, values):
    case, cases = cfrp(changes), plan({key: values})
    job, last = job_for(case, cases, None), Task(11, cases.values(11))
    assert job.run(Task(0, cases.values(0)))["status"] == "ok"
    row, case = job.run(last), case.with_values(last.values)
    if job._recent:
        assert_same_cells(row, replace(job, unit_loads=None, _recent=[]).run(last))
    else:
        assert row["fe.peak_peel"] == fem.solve(case, 0.01).mid_adhesive.peak_peel
    name = "shear-lag" if case.loads.pull else "hao-2012"
    assert row[f"{name}.peak_shear"] == pytest.approx(analytic.solve(case, name).peak_shear, rel=1e-5)


@pytest.mark.usefixtures("solved")
def test_loads_that_cancel_are_within_the_tolerance_of_what_is_left(tmp_path):
    unit = [fem.solve(cfrp(each)).mid_adhesive.peak_shear for each in ({}, {"loads.udl": 0, "plate.prestress": 1e4})]
    forces = -1e4 * unit[0] / unit[1] * np.linspace(0.9, 1.1, 13)
    result = comparisons.sweep(cfrp(), {"plate.prestress": forces}, out=tmp_path, models=[], jobs=1, report=False)
    row = min(result.rows(), key=lambda row: abs(row["fe.peak_shear"]))
    exact = fem.solve(cfrp({"plate.prestress": row["plate.prestress"]}), 2e-4).mid_adhesive
    assert result.failed == 0 and abs(row["fe.peak_shear"]) < 0.2 * unit[0] and row["fe.estimated_error"] <= 1e-3
    assert [row["fe.peak_shear"], row["fe.peak_peel"]] == pytest.approx([exact.peak_shear, exact.peak_peel], rel=1e-3)


def test_a_family_is_meshed_once(monkeypatch):
    built, real = [], fem.elastic.superposition.model_at
    monkeypatch.setattr(fem, "solve", None)
    monkeypatch.setattr(fem.elastic.superposition, "model_at", lambda *a, **k: built.append(a) or real(*a, **k))
    grid = plan({"plate.thickness": [2, 4], "loads.udl": "1:50:20"}, None, 0, None)
    job = job_for(cfrp(), grid)
    assert {job.run(Task(k, grid.values(k)))["status"] for k in range(40)} == {"ok"} and len(built) == 2


def test_what_is_no_mere_size_is_not_superposed():
    heat = plan({"loads.temperature_change": "0:30:20"}, None, 0, None)
    assert job_for(cfrp(), heat).unit_loads is not None and job_for(cfrp(TABLE), heat).unit_loads is None
    assert job_for(cfrp(), plan({"loads.udl": "1:50:20", "plate.thickness": [2, 4]})).unit_loads is None
