"""A sweep survives crashes, interruptions and a full disk, and knows a journal that is not whole."""

import json
import os
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import pytest
from support import BONDLINE, cfrp, linux_only
from sweeping import notes, report, solved, table  # noqa: F401

import comparisons
from comparisons import children
from comparisons.files.folder import Folder
from comparisons.studies.sweep import journal

MANY = ["sweep", "beam.toml", "--vary", "plate.thickness=1:6:60", "--no-fe", "--jobs", "2", "--out", "out"]
MANY += ["--model", "slow.py", "--models", "kerboua"]
SLOW = """
import os, time

def slow(case, x):
    time.sleep(0 if os.path.exists("hurry") else 0.03)
    raise NotImplementedError("long words " * 25)
"""


@pytest.fixture
def slow_model(tmp_path):
    (tmp_path / "slow.py").write_text(SLOW)


def test_a_case_that_kills_its_worker_costs_its_row(tmp_path, monkeypatch, request):
    start = children.command("comparisons.studies.sweep.worker")
    trap = "import os, fem; real = fem.solve; "
    trap += "fem.solve = lambda c, t, **k: os._exit(9) if c.plate.thickness == 3 else real(c, t); "
    monkeypatch.setattr(children, "command", lambda _: [*start[:-1], trap + start[-1]])
    result = comparisons.sweep(cfrp(), {"plate.thickness": [2, 3, 4]}, out=tmp_path, jobs=1, report=False)
    assert [row["status"] for row in result.rows()] == ["ok", "crashed: the worker process ended with status 9", "ok"]
    monkeypatch.undo()
    request.getfixturevalue("solved")
    assert comparisons.sweep(cfrp(), {"plate.thickness": [2, 3, 4]}, out=tmp_path, report=False).failed == 0


def assert_resumes(cli):
    Path("hurry").touch()
    run = cli(*MANY)
    kept = int(run.err.split()[1].replace(",", ""))
    rows = table("out")
    assert run.status == 0 and 0 < kept < 60 and {row["status"] for row in rows} == {"ok"}
    shear = [float(row["kerboua.peak_shear"]) for row in rows]
    assert len(set(shear)) == 60 and shear == sorted(shear)


@linux_only
@pytest.mark.parametrize("number", [signal.SIGINT, getattr(signal, "SIGKILL", None)])
@pytest.mark.usefixtures("slow_model", "solved", "report")
def test_a_stopped_sweep_goes_on_and_a_running_one_is_not_shared(cli, tmp_path, number):
    file = tmp_path / "out" / "sweep.sqlite"
    # A shell's background job ignores Ctrl-C and hands that on, so the child gets a terminal's setting back.
    options = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL), "start_new_session": True}
    with subprocess.Popen([*BONDLINE, *MANY], stderr=subprocess.PIPE, text=True, **options) as process:
        while not file.exists() or file.stat().st_size < 20_000:
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(signal.SIGSTOP)
        second = cli(*MANY)
        os.killpg(process.pid, number)
        process.send_signal(signal.SIGCONT)
        assert "Traceback" not in process.stderr.read()
    assert second.status == 2 and "another sweep is writing" in second.err
    assert process.returncode == (130 if number == signal.SIGINT else -number)
    assert "holds the results of `bondline sweep`" in cli("compare", "beam.toml", "--out", "out").err
    assert_resumes(cli)


@linux_only
@pytest.mark.usefixtures("slow_model", "solved", "report")
def test_a_sweep_goes_on_after_a_full_disk(cli):
    limited = ["bash", "-c", 'ulimit -f 40; exec "$@"', "-", *BONDLINE, *MANY]
    done = subprocess.run(limited, capture_output=True, text=True)
    assert done.returncode == 2 and "Finished cases are kept" in done.stderr
    assert_resumes(cli)


@pytest.mark.usefixtures("solved", "report")
def test_foreign_and_later_journals_are_left_alone(cli, tmp_path):
    command = ("sweep", "beam.toml", "--vary", "loads.udl=1,2", "--no-fe", "--out", ".")
    (tmp_path / "sweep.sqlite").write_text("my notes " * 100)
    assert "not Bondline's" in cli(*command).err and (tmp_path / "sweep.sqlite").read_text().startswith("my notes")
    (tmp_path / "sweep.sqlite").unlink()
    assert cli(*command).status == 0 and json.loads((tmp_path / "results.json").read_text())["format"] == 1
    with closing(sqlite3.connect(tmp_path / "sweep.sqlite")) as database:
        database.execute("PRAGMA user_version = 2")
    assert "later format" in cli(*command).err


@pytest.mark.parametrize("length", [9, 50, 4096, 6000, -4096, -30])
def test_a_journal_that_is_cut_short_is_called_so(cli, tmp_path, length):
    command = ("sweep", "beam.toml", "--vary", "loads.udl=1:2:20", "--no-fe", "--out", "out")
    with journal.opened(tmp_path / "out", {"identity": {}}) as record:
        record.add([(index, {"status": "ok", "notes": "words " * 100}) for index in range(20)])
    file = tmp_path / "out" / "sweep.sqlite"
    file.write_bytes(rest := file.read_bytes()[:length])
    status, _, err = cli(*command)
    assert status == 2 and "damaged or cut short" in err and "room" not in err and file.read_bytes() == rest


@linux_only
@pytest.mark.usefixtures("solved")
def test_the_lock_is_held_until_the_results_are_written(tmp_path, monkeypatch):
    peek = f"import sqlite3; sqlite3.connect({str(tmp_path / 'sweep.sqlite')!r}, timeout=0).execute('BEGIN EXCLUSIVE')"
    real, seen = Folder.write, []

    def write(*arguments):
        real(*arguments)
        seen.append(subprocess.run([sys.executable, "-c", peek], capture_output=True, text=True).stderr)

    monkeypatch.setattr(Folder, "write", write)
    comparisons.sweep(cfrp(), {"loads.udl": [1]}, out=tmp_path, with_fe=False, report=False)
    assert "database is locked" in seen[0]


@pytest.mark.usefixtures("solved")
def test_a_sweep_of_0_2_solves_a_load_over_a_bearing_again_and_keeps_the_notes_of_the_rest(tmp_path):
    changes = {"beam.bearings": {"length": 60, "overhang": 100}, "plate.width": 50, "adhesive.material.E": 1e4}
    case = cfrp(changes, {"loads": {"points": [{"force": 5e4, "at": 900}]}})
    options = {"out": tmp_path, "models": [], "tolerance": 0.01, "report": False}
    before = list(comparisons.sweep(case, {"loads.points.0.at": [10, 900]}, **options).rows())
    with closing(sqlite3.connect(tmp_path / "sweep.sqlite")) as database, database:
        database.execute("UPDATE sweep SET settings = json_set(settings, '$.bondline', '0.2.0')")
        database.execute(
            """UPDATE cases SET results = json_set(results, '$.bondline', '0.2.0', '$."fe.peak_peel"', 9)"""
        )
    result = comparisons.sweep(case, {"loads.points.0.at": [10, 900]}, **options)
    over, clear = result.rows()
    assert over == before[0] and "1 of them" in notes(result, "earlier-cases-solved-again")[0]
    assert clear["fe.peak_peel"] == 9 and "width-effect" in clear["warning_codes"] == before[1]["warning_codes"]
