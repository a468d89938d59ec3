"""`fem.solve` on 40 realistic beams against release 0.2.0, and its true error on 40 others.

Run: python benchmarks/sample.py    (needs git and the repository's history)
"""

import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import numpy as np
from timing import with_one_thread

import fem
from fem.beam.estimate import Readings, difference

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "tests"))
from realistic import draw  # noqa: E402

RELEASE, COUNT, ROUNDS = "fc80bf5", 40, 3
TIMER = """
import json, sys, time, bondline, fem
for line in sys.stdin:
    case, start = bondline.Case.from_dict(json.loads(line)), time.process_time()
    fem.solve(case)
    print(time.process_time() - start, flush=True)
"""


def timer(source: Path) -> subprocess.Popen[str]:
    command, environment = [sys.executable, "-P", "-c", TIMER], os.environ | {"PYTHONPATH": str(source)}
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=environment)


def speed(released: Path) -> None:
    """The two versions take turns at each beam."""
    seconds = np.zeros((ROUNDS, COUNT, 2))
    with timer(ROOT) as now, timer(released) as then:
        for turn, seed, which in np.ndindex(seconds.shape):
            process = (now, then)[which]
            print(json.dumps(draw(seed).to_dict()), file=process.stdin, flush=True)
            seconds[turn, seed, which] = float(process.stdout.readline())
    each = np.median(seconds, axis=0)
    for name, times in zip(("now", "0.2.0"), each.T, strict=True):
        median, worst = np.percentile(times * 1000, [50, 100])
        print(f"{name}: total {times.sum():.2f} s, median {median:.0f} ms, worst {worst:.0f} ms")
    print(f"total time / that of 0.2.0: {each[:, 0].sum() / each[:, 1].sum():.2f}")


def accuracy() -> None:
    """On beams with every key, at mid-adhesive and on all three paths, as the tolerance is defined."""
    found = []
    for seed in range(500, 500 + COUNT):
        case = draw(seed, wider=True)
        usual, fine = fem.solve(case), fem.solve(case, 1e-5)
        if not fine.converged:
            print(f"seed {seed} misses 1e-5 and is left out; peak peel {usual.mid_adhesive.peak_peel:.1g} MPa")
            continue
        exact, ours = ([getattr(each, path) for path in Readings._fields] for each in (fine, usual))
        errors = [difference(case, exact[:paths], ours[:paths]) for paths in (1, 3)]
        found.append([(error / usual.tolerance, error / usual.estimated_error) for error in errors])
    for name, (share, over) in zip(("mid-adhesive", "all paths"), np.transpose(found, (1, 2, 0)), strict=True):
        print(f"{name}: true error / tolerance: at most {share.max():.2f}")
        print(f"  / estimate: median {np.median(over):.2f}, at most {over.max():.2f}, above 1 on {sum(over > 1)}")


if __name__ == "__main__":
    with_one_thread()
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        speed(Path(folder))
    accuracy()
