"""The cohesive analysis on 200 realistic cases: how many get no answer, and how far its error estimate holds.

Run: python benchmarks/debond_sample.py    (about fifteen minutes)
"""

import sys
import time
from pathlib import Path

import numpy as np
from timing import with_one_thread

from bondline import SolveError
from fem.cohesive.solver import solve_cohesive

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from debonding import draw_bonded

SEEDS = range(1000, 1200)
CHECKED = SEEDS[::9]
TOLERANCE, FINE = 0.01, 0.001


def main() -> None:
    seconds, estimates, errors = [], [], []
    for seed in SEEDS:
        case, start = draw_bonded(seed), time.process_time()
        try:
            found = solve_cohesive(case, tolerance=TOLERANCE)
        except SolveError as error:
            print(f"{seed}: no answer: {error}", flush=True)
            continue
        seconds.append(time.process_time() - start)
        estimates.append(found.estimated_error)
        line = f"{seed}: {found.mode} at {found.factor:.4g} ± {found.estimated_error:.2%} in {seconds[-1]:.1f} s"
        if seed in CHECKED and found.factor:
            error = abs(found.factor / solve_cohesive(case, tolerance=FINE).factor - 1)
            errors.append((error, error / found.estimated_error))
            line += f"; {error:.2%} from a finer solution"
        print(line, flush=True)

    print(f"no answer: {len(SEEDS) - len(seconds)} of {len(SEEDS)}")
    print(f"estimated error above {TOLERANCE:.0%}: {np.count_nonzero(np.array(estimates) > TOLERANCE)}")
    print(
        "CPU seconds: median {:.1f}, nine in ten below {:.1f}, worst {:.0f}".format(
            *np.percentile(seconds, [50, 90, 100])
        )
    )
    print("true error of {}: at most {:.2%}, and {:.2f} of the estimate".format(len(errors), *np.max(errors, axis=0)))


if __name__ == "__main__":
    with_one_thread()
    main()
