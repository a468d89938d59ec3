"""The cohesive analysis on 200 realistic cases, and on pull tests of growing length.

It shows how many cases get no answer, how far the error estimate holds, and how the time is spread.

Run: python benchmarks/debond_sample.py    (about six minutes)
"""

import json
import sys
import time
from pathlib import Path

import numpy as np
from timing import with_one_thread

from bondline import Case, SolveError
from fem.cohesive.solver import solve_cohesive

TESTS = Path(__file__).parents[1] / "tests"
sys.path.append(str(TESTS))
from debonding import draw_bonded  # noqa: E402

SEEDS = range(1000, 1200)
CHECKED = SEEDS[::17]
"""These are solved again more finely."""
TOLERANCE, FINE = 0.01, 0.001
LENGTHS = (300, 1000, 3000, 10_000, 30_000)


def by_length() -> None:
    """Time one pull test with ever more of it bonded."""
    reference = json.loads((TESTS / "references-failure.json").read_text())["cases"]["pull-long"]
    for length in LENGTHS:
        case = Case.from_dict(reference["case"]).with_values({"beam.span": length + 100})
        start = time.process_time()
        found = solve_cohesive(case)
        print(f"{length} mm bonded: {found.load / 1e3:.2f} kN in {time.process_time() - start:.2f} s", flush=True)


def sample() -> None:
    """Solve every seed, and some again more finely."""
    seconds, estimates, errors, reversed_loads = [], [], [], 0
    for seed in SEEDS:
        case, start = draw_bonded(seed), time.process_time()
        try:
            found = solve_cohesive(case, tolerance=TOLERANCE)
        except SolveError as error:
            print(f"{seed}: no answer: {error}", flush=True)
            continue
        seconds.append(time.process_time() - start)
        estimates.append(found.estimated_error)
        reversed_loads += bool(found.path.factor.min() < 0)
        line = f"{seed}: {found.mode} at {found.factor:.5g} ± {found.estimated_error:.2%} in {seconds[-1]:.2f} s"
        if seed in CHECKED and found.factor:
            error = abs(found.factor / solve_cohesive(case, tolerance=FINE).factor - 1)
            errors.append((error, error / found.estimated_error))
            line += f"; {error:.2%} from a finer solution"
        print(line, flush=True)

    median, most, worst = np.percentile(seconds, [50, 90, 100])
    largest_error, largest_share = np.max(errors, axis=0)
    print(f"no answer: {len(SEEDS) - len(seconds)} of {len(SEEDS)}; paths with a reversed load: {reversed_loads}")
    print(f"estimated error above {TOLERANCE:.0%}: {np.count_nonzero(np.array(estimates) > TOLERANCE)}")
    print(f"CPU seconds: median {median:.2f}, nine in ten below {most:.1f}, worst {worst:.1f}")
    print(f"worst / median: {worst / median:.0f}")
    print(f"true error of {len(errors)}: at most {largest_error:.2%}, and {largest_share:.2f} of the estimate")


if __name__ == "__main__":
    with_one_thread()
    by_length()
    sample()
