"""How sweeps scale with workers and with cases, and a solve with the span.

Run: python benchmarks/scaling.py
"""

import sys
import tempfile
import time
from itertools import count
from pathlib import Path

import numpy as np
from timing import BONDLINE, alternating, peak_megabytes, with_one_thread

import bondline
import comparisons
import fem

CASE = Path(comparisons.__file__).parent / "examples" / "cfrp-udl.toml"
THICKNESSES = np.linspace(2, 6, 150).tolist()


def seconds_per_case(folder: Path, jobs: int) -> float:
    """From the first finished case to the last, so without the start-up and the report."""
    stamps: list[float] = []
    vary = {"plate.thickness": THICKNESSES}
    case = bondline.load_case(CASE)
    comparisons.sweep(case, vary, out=folder, jobs=jobs, progress=lambda *_: stamps.append(time.perf_counter()))
    return (stamps[-1] - stamps[jobs]) / (len(THICKNESSES) - jobs)


def throughput(folder: Path) -> None:
    cases, names = [bondline.load_case(CASE, {"plate.thickness": t}) for t in THICKNESSES], count()
    rounds = []
    for _ in range(3):
        start = time.perf_counter()
        for case in cases:
            fem.solve(case)
        bare = (time.perf_counter() - start) / len(cases)
        one, two = (seconds_per_case(folder / str(next(names)), jobs) for jobs in (1, 2))
        rounds.append((one / bare, one / two))
    cost, gain = np.median(rounds, axis=0)
    print(f"cost per case / bare fem.solve: {cost:.2f}\ntwo workers / one: {gain:.2f}")


def memory(folder: Path) -> None:
    sweep = [*BONDLINE, "sweep", str(CASE), "--vary"]
    few, many = (
        peak_megabytes([*sweep, f"plate.thickness=2:6:{n}", "--out", str(folder / f"n{n}")]) for n in (100, 1000)
    )
    print(f"memory of 1,000 cases / 100 cases: {many / few:.2f} ({many:.0f} MB)")


def span() -> None:
    cases = [bondline.load_case(CASE, {"beam.span": length}) for length in (3000, 30000)]
    short, long = alternating([lambda case=case: fem.solve(case) for case in cases], 20)
    commands = ([*BONDLINE, "compare", str(CASE), "--json", "--set", f"beam.span={case.beam.span}"] for case in cases)
    small, large = map(peak_megabytes, commands)
    print(f"ten times the span: {long / short:.2f} times the time, {large / small:.2f} times the memory")


if __name__ == "__main__":
    with_one_thread()
    with tempfile.TemporaryDirectory() as scratch:
        throughput(Path(scratch))
        if sys.platform == "linux":
            memory(Path(scratch))
            span()
