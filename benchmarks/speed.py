"""`fem.solve` against NGSolve and CalculiX, and the command line against its own imports.

Run: python benchmarks/speed.py    (needs the `benchmark` extra; CalculiX is used if `ccx` is installed)
"""

import shutil
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import ngsolve_beam
import numpy as np
from timing import BONDLINE, alternating, peak_megabytes, with_one_thread

import bondline
import comparisons
import fem
from bondline.curve import Array
from fem.beam.ladder import LADDER, model_at
from fem.core.factor import Factor
from fem.elastic.solver import SOLVERS

sys.path.append(str(Path(__file__).parents[1] / "tests"))

CASE = Path(comparisons.__file__).parent / "examples" / "cfrp-udl.toml"


def solvers(folder: Path) -> None:
    case, x = bondline.load_case(CASE), np.concatenate([[1e-9], np.geomspace(0.01, 1199, 400)])
    exact = fem.solve(case, 1e-5).mid_adhesive

    def error(x: Array, shear: Array, peel: Array) -> float:
        return max(
            np.abs(shear - exact.shear(x)).max() / exact.peak_shear,
            np.abs(peel - exact.peel(x)).max() / exact.peak_peel,
        )

    def ours() -> tuple[Array, int]:
        solution = fem.solve(case)
        return np.array([solution.mid_adhesive.shear(x), solution.mid_adhesive.peel(x)]), solution.dofs

    rivals = {"fem.solve": ours, "NGSolve": lambda: ngsolve_beam.solve(x)}
    seconds = alternating(list(rivals.values()), 60)
    for (name, rival), spent in zip(rivals.items(), seconds, strict=True):
        stresses, dofs = rival()
        print(f"{name}: {spent * 1000:.0f} ms, {dofs:,} unknowns, error {error(x, *stresses):.3%}")
    print(f"fem.solve / NGSolve: {seconds[0] / seconds[1]:.2f}")
    if shutil.which("ccx"):
        from calculix import run_deck

        comparisons.export(case, folder / "beam.inp")
        start = time.perf_counter()
        found = run_deck(folder / "beam.inp")
        spent = time.perf_counter() - start
        print(f"CalculiX: {spent:.1f} s ({spent / seconds[0]:.0f} times fem.solve), error {error(*found):.3%}")


def plain_and_block() -> None:
    """The plain solver over the tuned one, and many right-hand sides as one block over one at a time."""
    case = bondline.load_case(CASE)
    for name, options in {"to the tolerance": {}, "on a fixed Q8 mesh": {"element": "Q8"}}.items():
        tuned, plain = alternating([partial(fem.solve, case, solver=solver, **options) for solver in SOLVERS], 5)
        print(f"scikit-fem / tuned, {name}: {plain / tuned:.1f}")
    factor = Factor(model_at(case, LADDER[1]).problem, LADDER[1].order)
    forces = np.random.default_rng(0).random((factor.size, 739))
    columns = np.split(forces, forces.shape[1], axis=1)
    block, singly = alternating([lambda: factor.shared.solve(forces), lambda: [*map(factor.shared.solve, columns)]], 3)
    print(f"739 right-hand sides as a block / one at a time: {block / singly:.2f}")


def command_line(folder: Path) -> None:
    commands = [
        [sys.executable, "-c", "import scipy.sparse.linalg, skfem, gmsh"],
        [*BONDLINE, "compare", str(CASE), "--json"],
        [*BONDLINE, "compare", str(CASE), "--out", str(folder / "report")],
    ]
    runs = [lambda command=command: subprocess.run(command, check=True, capture_output=True) for command in commands]
    imports, as_json, report = alternating(runs, 11)
    print(f"compare --json / imports: {as_json / imports:.2f} ({as_json:.2f} s, {peak_megabytes(commands[1]):.0f} MB)")
    print(f"compare with report / --json: {report / as_json:.2f} ({report:.2f} s)")


if __name__ == "__main__":
    with_one_thread()
    with tempfile.TemporaryDirectory() as scratch:
        solvers(Path(scratch))
        plain_and_block()
        command_line(Path(scratch))
