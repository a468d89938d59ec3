"""The time and the memory of the cracking analysis on seeded slabs, floor beams and bridge beams of real size.

Run: python benchmarks/cracking_sample.py [BEAMS]    (the default of 9 takes about two minutes; not on Windows)

Each beam is solved with its bare beam, in a process of its own. The time is CPU time.
"""

import resource
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from concrete_beams import KINDS, seeded
from timing import with_one_thread

from fem.cracking.solver import memory_needed, solve_cracking


def measure(seed: int) -> tuple[float, float]:
    """Print one beam's result. Return its seconds, and the most megabytes that its process held."""
    case = seeded(seed)
    start = time.process_time()
    result = solve_cracking(case)
    seconds = time.process_time() - start
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3
    print(
        f"{KINDS[seed % len(KINDS)]} of {case.beam.span / 1e3:.1f} m, {result.cells:,} cells:"
        f" {result.load / 1e3:.0f} kN by {result.mode}, {result.factor / result.unplated_factor:.2f} times the bare"
        f" beam's; {seconds:.1f} s and {megabytes:.0f} MB, where the model's estimate is"
        f" {memory_needed(case) / 1e6:.0f} MB",
        flush=True,
    )
    return seconds, megabytes


def main(beams: str = "9") -> None:
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        seconds, megabytes = zip(*pool.map(measure, range(int(beams))), strict=True)
    print(f"The median is {statistics.median(seconds):.1f} s and {statistics.median(megabytes):.0f} MB.", end=" ")
    print(f"The worst is {max(seconds):.1f} s and {max(megabytes):.0f} MB.")


if __name__ == "__main__":
    with_one_thread()
    main(*sys.argv[1:])
