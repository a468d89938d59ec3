"""Sweeps over the sizes of loads are sums of a few solved cases, and must give what single solves give."""

import numpy as np
import pytest
from support import FILLET, ZONE, cfrp

import analytic
import comparisons
import fem
from analytic.users.choosing import BUILT_IN, chosen_models
from comparisons.studies.sweep.families import size_keys
from comparisons.studies.sweep.job import Job
from comparisons.studies.sweep.tasks import Task
from comparisons.variants.plans import plan

POINTS = {"loads.points": [{"force": 3e4, "at": 800}, {"force": -1e4, "at": 2000}], "adhesive.material.alpha": 6e-5}
TABLE = {"adhesive.material": {"temperature": [0, 60], "E": [3000, 500], "G": [1100, 180], "alpha": 6e-5}}
PIER = {"beam.ends": ["fixed", "pinned"], "plate.face": "top", "plate.end_distance": [0, 2000]}
SIZES = {"loads.udl": 50, "loads.factor": 2, "loads.temperature_change": 40, "plate.prestress": 5e4}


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
    alone, summed = (Job(cfrp(changes).to_dict(), models, 0.01, sizes=keys) for keys in ((), tuple(sizes)))
    random = np.random.default_rng(5)
    assert summed.run(Task(0, dict.fromkeys(sizes, 0.0)))["status"] == "ok"
    for draw in random.uniform(-1, 1, (1 + (len(sizes) > 1), len(sizes))):
        task = Task(0, {key: size * share for (key, size), share in zip(sizes.items(), draw, strict=True)})
        found, expected = summed.run(task), alone.run(task)
        assert found.keys() == expected.keys() and found["status"] == "ok"
        for name in expected.keys() - {"fe.estimated_error"}:
            of_fe = name.startswith("fe.")
            close = {"abs": 0.05} if name.endswith("_at") else {"rel": 1e-3 if of_fe else 1e-6, "abs": 1e-4 * of_fe}
            value = expected[name]
            assert found[name] == (pytest.approx(value, **close) if isinstance(value, float) else value), name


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
    job = Job(cfrp().to_dict(), (), 0.01, sizes=size_keys(cfrp(), grid))
    assert {job.run(Task(k, grid.values(k)))["status"] for k in range(40)} == {"ok"} and len(built) == 2


def test_what_is_no_mere_size_is_not_superposed():
    heat = plan({"loads.temperature_change": "0:30:20"}, None, 0, None)
    assert size_keys(cfrp(), heat) and not size_keys(cfrp(TABLE), heat)
    assert not size_keys(cfrp(), plan({"loads.udl": "1:50:20", "plate.thickness": [2, 4]}, None, 0, None))
