"""`bondline converge --failure`."""

import numpy as np
import pytest
from support import example

import comparisons
from bondline import dump_case
from bondline.notes import codes
from comparisons.studies.converge.failure_wording import table
from comparisons.studies.failure.shear import MODE

BEAM = example("reinforced-beam")


@pytest.fixture
def converge(cli, tmp_path):
    def run(case, *options):
        (tmp_path / "case.toml").write_text(dump_case(case))
        return cli("converge", "case.toml", *options)

    return run


def test_each_usual_tolerance_refines_the_cohesive_analysis():
    study = comparisons.converge_failure(example("pull-test", {"plate.end_distance": [340, 40]}))
    runs = study.series["tolerance"]
    assert len(runs) >= 2 and np.all(np.diff([run.fe.unknowns for run in runs]) > 0)
    assert abs(study.change(runs[-1])) < study.default.estimated_error


def test_the_cracking_analysis_is_repeated_with_other_cells_and_steps(converge, tmp_path):
    data = converge(BEAM, "--failure", "--cells", "30,500", "--steps", "0.5", "--json", "--out", "out").json
    (refused, coarse, default), (long, _) = data["series"]["cell"], data["series"]["step"]
    assert (coarse["value"], default["value"], long["value"]) == (30, 15, 0.5)
    assert default["load"] == data["load"]
    assert coarse["change"] == pytest.approx(coarse["load"] / data["load"] - 1) and 0 < abs(long["change"]) < 0.1
    assert refused["load"] is None and "run-failed" in data["warning_codes"]
    assert "other-cell" not in data["warning_codes"]
    assert "--failure --cells 500,30 --steps 0.5" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")


def test_a_control_beam_that_fails_in_shear_keeps_its_load_and_shows_what_fe_carries(tmp_path):
    case = BEAM.with_values({"plate.width": 0, "beam.stirrups": None, "beam.bars.0.area": 900})
    study = comparisons.converge_failure(case, cells=[25], steps=[])
    assert [(run.fe.mode, study.change(run)) for run in study.series["cell"]] == [(MODE, 0), (MODE, 0)]
    assert "FE's peak kN" in table(study, "cell").header and "run-failed" not in codes(study.warnings)
    study.save(tmp_path)
    assert "shear check" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_each_run_gives_the_force_in_the_anchors():
    case = BEAM.with_values({"plate.anchors": {"length": 200, "capacity": 50e3}})
    study = comparisons.converge_failure(case, cells=[30], steps=[])
    forces = [run["anchor_force"] for run in study.to_dict()["series"]["cell"]]
    assert len(forces) == 2 and all(0 < force <= 1.001 * 50e3 for force in forces)
    assert "Anchor kN" in table(study, "cell").header


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--failure", "--levels", "3"], "--levels: does not go with --failure"),
        (["--cells", "3"], "--cells: needs --failure"),
        (["--failure", "--steps", "1"], "--steps: does not go with the cohesive"),
    ],
)
def test_refusals_name_their_cause(converge, options, words):
    status, _, err = converge(example("steel-girder"), *options)
    assert status == 2 and words in err
