"""Sweeps of a beam with notches."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from support import cfrp
from sweeping import report, solved  # noqa: F401

import comparisons
import fem
from comparisons import plots
from comparisons.studies.sweep.job import Options, Trials
from comparisons.studies.sweep.stresses.job import StressJob
from comparisons.variants.plans import plan

pytestmark = pytest.mark.usefixtures("solved")
ONE = {"beam.material.E": 2e5, "beam.notches": [{"at": 1500, "depth": 60}]}


def mine(case, x):
    return 3 * np.exp(-np.abs(x + case.plate_start - 1500) / 20), None


def test_a_notch_that_governs_has_the_columns_the_headline_and_the_plots(tmp_path, report):  # noqa: F811
    vary = {"beam.notches.0.depth": "3, 6 cm"}
    result = comparisons.sweep(cfrp(ONE), vary, out=tmp_path, models=[mine, "hao-2012"], tolerance=0.01)
    shallow, deep = result.rows()
    (notch,) = fem.solve(cfrp(ONE), 0.01).notches
    for name in ("stress_intensity", "unplated", "peak_shear", "peak_peel"):
        assert deep[f"fe.notches.{name}"] == pytest.approx(getattr(notch, name))
    assert deep["fe.governing_notch"] == 0 and abs(deep["mine.notches.peak_shear"]) == pytest.approx(3, rel=0.01)

    shear = [abs(row["fe.notches.peak_shear"]) for row in (shallow, deep)]
    drawn = {line.get_label(): line.get_xydata() for line in plots.sweep_peaks(result, ax=Figure().subplots()).lines}
    assert drawn.keys() == {"FE", "mine"} and drawn["FE"] == pytest.approx(np.transpose([[3, 6], shear]))
    at_the_end = plots.sweep_peaks(result, ax=Figure().subplots(), place="end").lines[0].get_ydata()
    assert at_the_end[1] == pytest.approx(deep["fe.left.peak_shear"]) and at_the_end[1] < shear[1]
    distance, along = plots.sweep_stresses(result, ax=Figure().subplots()).lines[1].get_data()
    assert np.abs(along).max() == pytest.approx(shear[1], rel=0.02) and abs(distance[np.abs(along).argmax()]) < 5

    assert list(report.figures) == ["stress-intensity", "stresses-notch", "notch-peaks"]
    plated, bare, _ = (line.get_ydata()[1] for line in report.figures["stress-intensity"].axes[0].lines)
    assert [plated, bare] == pytest.approx(np.array([notch.stress_intensity, notch.unplated]) / np.sqrt(1000))
    assert f"{shear[1]:.3g} MPa" in report.page.blocks[0].text


def test_each_of_several_notches_has_its_columns_and_one_beyond_the_plate_has_no_stresses(tmp_path):
    case = cfrp(ONE, {"beam.notches": [{"at": 150, "depth": 100}, {"at": 1500, "depth": 2}]})
    result = comparisons.sweep(case, {"loads.udl": [50]}, out=tmp_path, models=[], tolerance=0.03, report=False)
    (row,) = result.rows()
    assert row["fe.notches.0.peak_shear"] is None and row["fe.notches.peak_shear"] == row["fe.notches.1.peak_shear"]
    assert row["fe.notches.stress_intensity"] == row["fe.notches.0.stress_intensity"]
    assert row["fe.notches.0.stress_intensity"] == pytest.approx(row["fe.notches.0.unplated"], rel=0.03)
    assert row["fe.governing_notch"] is None
    assert "notch" not in plots.sweep_peaks(result, ax=Figure().subplots()).get_ylabel()


def test_a_notched_beam_is_not_superposed():
    loads = plan({"loads.udl": "1:50:20"})
    for changes, is_superposed in (({}, True), (ONE, False)):
        case = cfrp(changes)
        job = StressJob.of(case, loads, Trials.of(case, loads), Options(models=[]))
        assert bool(job._superposition(case)) == is_superposed
