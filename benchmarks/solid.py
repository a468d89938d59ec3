"""`fem.solve_3d` against NGSolve at the same true error, and its time and memory on a sample of realistic beams.

Run: python benchmarks/solid.py    (needs the `benchmark` extra; takes a few minutes)
"""

import json
import sys
import tempfile
import time
from pathlib import Path

import ngsolve_solid
import numpy as np
from timing import BONDLINE, alternating, peak_megabytes, with_one_thread

import bondline
import fem
from bondline.curve import Array

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from realistic import draw

SAMPLE = 12
REFERENCES = Path(__file__).parents[1] / "tests" / "references-3d.json"
CASE = bondline.Case.from_dict(json.loads(REFERENCES.read_text())["cases"]["strip-on-beam"]["case"])
X = np.concatenate([[1e-6], np.geomspace(0.01, 1199, 200)])


def ours(tolerance: float = 0.01) -> tuple[Array, int]:
    solid = fem.solve_3d(CASE, tolerance)
    return np.array([curve(X) for line in (solid.mean, solid.centre) for curve in (line.shear, line.peel)]), solid.dofs


def against_ngsolve() -> None:
    exact, found = ours(0.004)[0], {}
    rivals = {"fem.solve_3d": ours, "NGSolve": lambda: ngsolve_solid.solve(X)}
    seconds = alternating([lambda name=name: found.update({name: rivals[name]()}) for name in rivals], 2)
    for (name, (stresses, dofs)), spent in zip(found.items(), seconds, strict=True):
        error = (np.abs(stresses - exact).max(axis=1) / np.abs(exact).max(axis=1)).max()
        print(f"{name}: {spent:.1f} s, {dofs:,} unknowns, error {error:.2%}")
    print(f"fem.solve_3d / NGSolve: {seconds[0] / seconds[1]:.2f}")


def sample(folder: Path) -> None:
    """`compare --3d --json` on each beam, in a process of its own."""
    costs = []
    for seed in range(SAMPLE):
        (file := folder / f"{seed}.toml").write_text(bondline.dump_case(draw(seed)), encoding="utf-8")
        start, megabytes = time.perf_counter(), peak_megabytes([*BONDLINE, "compare", str(file), "--3d", "--json"])
        costs.append((time.perf_counter() - start, megabytes / 1000))
    for name, (seconds, gigabytes) in (("median", np.median(costs, axis=0)), ("worst", np.max(costs, axis=0))):
        print(f"compare --3d on {SAMPLE} beams, {name}: {seconds:.1f} s, {gigabytes:.1f} GB")


if __name__ == "__main__":
    with_one_thread()
    against_ngsolve()
    if sys.platform == "linux":
        with tempfile.TemporaryDirectory() as scratch:
            sample(Path(scratch))
