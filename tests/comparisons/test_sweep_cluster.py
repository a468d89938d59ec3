"""Sweeps on Dask, with real scheduler and worker processes on this machine."""

import json
import logging
import os
import subprocess
import sys
import time
from contextlib import ExitStack

import numpy as np
import pytest
from support import ROOT, cfrp, linux_only
from sweeping import solved  # noqa: F401

import comparisons
from bondline import BondlineError
from comparisons.studies.sweep import cluster

pytestmark = linux_only
NO_BONDLINE, OLD_BONDLINE = "raise ModuleNotFoundError('No module named bondline')", "__version__ = '0.0.9'"
OTHER_PYTHON = "import distributed.versions as v; v.get_system_info = lambda: {'python': '3.99.0.final.0'}"
QUIET = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster:
    """The scheduler has no Bondline."""

    def __init__(self, folder, stack):
        self.folder, self.stack, self.file = folder, stack, folder / "scheduler.json"
        self.scheduler = self.start("scheduler", "--port", "0", instead=NO_BONDLINE)
        self.wait_for(lambda: self.file.exists() and self.file.read_text().rstrip().endswith("}"))
        self.address = json.loads(self.file.read_text())["address"]

    def wait_for(self, condition):
        end = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < end
            time.sleep(0.05)

    def start(self, *words, instead=None):
        place = self.folder / os.urandom(4).hex()
        place.mkdir()
        for name in ("bondline", "comparisons", "analytic") if instead else ():
            (place / f"{name}.py").write_text(instead)
        command = [sys.executable, "-m", "dask", *words, "--scheduler-file", self.file, *QUIET]
        with (place / "log").open("w") as log:
            environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(place), str(ROOT)])}
            process = self.stack.enter_context(subprocess.Popen(command, cwd=place, env=environment, stderr=log))
        self.stack.callback(process.kill)
        self.wait_for(lambda: any(text in (place / "log").read_text() for text in ("Registered to", "Scheduler at")))
        return process

    def worker(self, *words, instead=None):
        return self.start("worker", "--no-nanny", "--nthreads", "1", *words, instead=instead)


@pytest.fixture
def dask(tmp_path, monkeypatch):
    monkeypatch.setenv("DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES", "0")  # the first death blames a worker's tasks
    monkeypatch.setattr(cluster, "PATIENCE_SECONDS", 0.3)
    with ExitStack() as stack:
        yield Cluster(tmp_path, stack)


def test_a_cluster_without_fit_workers_is_refused_before_any_case(dask, cli, tmp_path, monkeypatch):
    command = ("sweep", "beam.toml", "--vary", "loads.udl=1,2", "--no-fe", "--scheduler", dask.address, "--out", "out")
    assert "has no workers" in cli(*command).err
    for words, instead, problem in (
        ((), NO_BONDLINE, "cannot load Bondline"),
        ((), OLD_BONDLINE, "has Bondline 0.0.9"),
        (("--preload", OTHER_PYTHON), None, "runs Python 3.99"),
    ):
        worker = dask.worker(*words, instead=instead)
        status, _, err = cli(*command)
        assert status == 2 and problem in err and "worker tcp://127.0.0.1" in err
        worker.kill(), worker.wait()
    monkeypatch.setattr("distributed.versions.get_system_info", lambda: {"python": "3.99.0.final.0"})
    assert f"scheduler runs Python 3.{sys.version_info.minor}, and this sweep runs 3.99" in cli(*command).err
    assert not (tmp_path / "out" / "results.csv").exists()


@pytest.mark.usefixtures("solved")
def test_a_sweep_outlives_its_workers_and_its_scheduler(dask, tmp_path, caplog, monkeypatch):
    scale = 1.5

    def mine(case, x):  # in no file that a worker could import
        return scale * case.plate.thickness * np.exp(-x / 20), None

    def sweep(out, kills=(), **options):
        first, waiting = [], list(kills)

        def progress(done, _):
            first.append(done)
            if waiting and done >= first[0] + 2:
                waiting.pop().kill()

        options |= {"models": [mine, "kerboua"], "tolerance": 0.01, "report": False, "progress": progress}
        return comparisons.sweep(cfrp(), {"plate.thickness": "4:6:24"}, out=tmp_path / out, **options), first[0]

    with pytest.raises(BondlineError, match=r"no worker is left .* Finished cases are kept"):
        sweep("a", [dask.worker()], scheduler=dask.address)
    doomed, _ = dask.worker(), dask.worker()
    result, kept = sweep("a", [doomed], scheduler=dask.address)
    assert kept >= 2 and doomed.wait() and result.failed == 0
    assert [row["mine.peak_shear"] for row in result.rows()] == pytest.approx(scale * np.linspace(4, 6, 24))
    assert list(result.rows()) == [pytest.approx(row) for row in sweep("b")[0].rows()]
    monkeypatch.setattr(logging.getLogger("distributed"), "propagate", True)
    with pytest.raises(BondlineError, match=r"scheduler at \S+ stopped answering"):
        sweep("c", [dask.scheduler], scheduler=dask.address)
    assert not [record for record in caplog.records if record.exc_info]


def test_only_the_case_that_kills_a_worker_is_blamed(dask, tmp_path, monkeypatch):
    def mine(case):
        time.sleep(0.2)  # so that another case is running beside the culprit, and more are waiting
        return os._exit(7) if case.plate.thickness == 2 else 1e3 * case.plate.thickness

    monkeypatch.setattr(cluster, "PATIENCE_SECONDS", 120)
    dask.start("worker", "--nthreads", "2")  # its nanny restarts it
    options = {"models": [mine], "with_fe": False, "failure": True, "report": False, "scheduler": dask.address}
    rows = list(comparisons.sweep(cfrp(), {"plate.thickness": "1:6:6"}, out=tmp_path / "out", **options).rows())
    assert [row["mine.load"] for row in rows] == [1000, None, 3000, 4000, 5000, 6000]
    assert "killed several workers" in rows[1]["mine.notes"]
