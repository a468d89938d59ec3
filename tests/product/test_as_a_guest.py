"""The library inside other people's programs, and the command in unfriendly surroundings."""

import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import metadata

import gmsh
import pytest
from support import BONDLINE, cfrp, linux_only

import analytic
import bondline
import comparisons
import fem
import meshes

GUEST = """
import asyncio, locale, pathlib, signal, sys, threading
import subprocess
import matplotlib, bondline, comparisons

def state():
    status = pathlib.Path("/proc/self/status").read_text().splitlines()
    handled = [int(line.split()[1], 16) & (2**31 - 1) for line in status if line.startswith(("SigIgn", "SigCgt"))]
    inherited = subprocess.check_output("env")  # os.environ does not see what C code sets
    settings = repr(matplotlib.rcParams), locale.setlocale(locale.LC_ALL)
    return handled, signal.getsignal(signal.SIGINT), inherited, settings

async def cell():  # as in Jupyter, a loop is running
    comparisons.compare(bondline.load_case("beam.toml")).save("a")

matplotlib.use("agg")
matplotlib.rcParams.update({"font.size": 33, "text.usetex": True})
before = state()
thread = threading.Thread(target=lambda: asyncio.run(cell()))
thread.start(), thread.join()
asyncio.run(cell())
assert state() == before and "matplotlib.pyplot" not in sys.modules
"""


def run(*command, **environment):
    return subprocess.run(command, capture_output=True, env=os.environ | environment, encoding="latin-1")


@linux_only
def test_it_prints_nothing_and_leaves_signals_environment_locale_and_matplotlib_alone(cli):
    done = run(sys.executable, "-c", GUEST)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


def test_threads_get_their_own_answers():
    cases = [cfrp({"plate.thickness": thickness}) for thickness in (1, 2, 3, 4)]
    with ThreadPoolExecutor(4) as pool:
        together = [solution.mid_adhesive.peak_peel for solution in pool.map(fem.solve, cases)]
    assert together == pytest.approx([fem.solve(case).mid_adhesive.peak_peel for case in cases])


def test_the_callers_gmsh_session_is_left_as_it_was():
    alone = fem.solve(cfrp()).mid_adhesive.peak_peel
    assert not gmsh.isInitialized()
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.model.add("mine")
        gmsh.model.occ.addDisk(0, 0, 0, 1, 1)
        gmsh.model.occ.synchronize()
        gmsh.option.setNumber("Mesh.ElementOrder", 2)
        gmsh.option.setNumber("Mesh.MeshSizeMax", 0.3)

        def state():
            return (
                gmsh.model.list(),
                gmsh.model.getCurrent(),
                gmsh.model.getEntities(),
                gmsh.option.getNumber("Mesh.ElementOrder"),
            )

        before = state()
        assert fem.solve(cfrp()).mid_adhesive.peak_peel == pytest.approx(alone)
        assert state() == before
    finally:
        gmsh.finalize()


@pytest.mark.parametrize("algorithm", [6, 9, 11])
@pytest.mark.parametrize("synchronised", [True, False])
def test_the_callers_mesh_and_ours_do_not_affect_each_other(algorithm, synchronised):
    def meshed(meanwhile):
        gmsh.initialize(["mine", "-v", "0"], readConfigFiles=False, interruptible=False)
        try:
            gmsh.option.setNumber("Mesh.Algorithm", algorithm)
            gmsh.model.occ.addBox(0, 0, 0, 1, 1, 1)
            if synchronised:
                gmsh.model.occ.synchronize()
            meanwhile()
            kept = [gmsh.option.getNumber(name) for name in ("General.BoundingBoxSize", "Mesh.Algorithm")]
            gmsh.option.setNumber("Mesh.Algorithm", 6)
            gmsh.model.mesh.generate(2)
            return [*kept, len(gmsh.model.mesh.getNodes()[0])]
        finally:
            gmsh.finalize()

    ours = []
    assert meshed(lambda: ours.append(meshes.build(cfrp()))) == pytest.approx(meshed(lambda: None))
    assert ours[0].points.tolist() == meshes.build(cfrp()).points.tolist()


def test_without_gmsh_the_formulas_write_their_report(cli, monkeypatch, tmp_path):
    real = metadata.Distribution.discover
    monkeypatch.setitem(sys.modules, "gmsh", None)
    monkeypatch.setattr(metadata.Distribution, "discover", lambda **k: iter(() if k["name"] == "gmsh" else real(**k)))
    assert cli("compare", "beam.toml", "--no-fe", "--models", "kerboua", "--out", "out").status == 0
    assert re.search(r"scikit-fem [\d.]+, numpy", (tmp_path / "out" / "report.html").read_text(encoding="utf-8"))
    assert "use --no-fe" in cli("compare", "beam.toml").err


@linux_only
def test_without_gmshs_libraries(cli, tmp_path):
    (tmp_path / "libGLU.so.1").write_text("not a library")
    hidden = {"LD_LIBRARY_PATH": str(tmp_path)}
    assert run(*BONDLINE, "--help", **hidden).returncode == 0
    assert run(*BONDLINE, "compare", "beam.toml", "--no-fe", **hidden).returncode == 0
    for command in (["compare"], ["sweep", "--vary", "loads.udl=1,2"]):
        done = run(*BONDLINE, *command, "beam.toml", **hidden)
        assert done.returncode == 2 and "libglu1-mesa" in done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize("encoding", ["ascii", "cp437"])
def test_a_terminal_that_is_not_utf8(cli, encoding):
    uncracked = ["compare", "beam.toml", "--no-fe", "--set", "title=Träger ≥ 梁", "--set", "loads.udl=5"]
    for command in (uncracked, ["compare", "--help"]):
        done = run(*BONDLINE, *command, PYTHONIOENCODING=encoding)
        assert (done.returncode, done.stderr) == (0, "") and "odel" in done.stdout


@linux_only
@pytest.mark.parametrize("options", [["--json"], [], ["--help"]])
def test_a_closed_pipe(cli, options):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [*BONDLINE, "compare", "beam.toml", "--no-fe", "--set", "loads.udl=5", *options],
        stdout=writer,
        stderr=subprocess.PIPE,
    )
    os.close(writer)
    assert done.stderr == b""


@linux_only
def test_a_folder_that_cannot_be_written(cli):
    status, _, err = cli("compare", "beam.toml", "--out", "/proc/results")  # closed to root too
    assert status == 2 and "cannot be written" in err


@pytest.mark.parametrize("package", [bondline, analytic, meshes, fem, comparisons])
def test_all_that_is_promised_exists_and_is_documented(package):
    for name in package.__all__:
        assert getattr(package, name).__doc__
