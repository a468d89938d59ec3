"""The cracking analysis of the plated beam beside a rival program, in CPU time, on a table of tested beams.

Run: python benchmarks/cracking.py FOLDER RIVAL.py [EVERY]    (all of 70 beams take about six minutes)

FOLDER holds beams.toml and beams.csv. The rival has `from_row(row)`, and `solve(beam)`, whose result has the load "P".
With EVERY, only each so many rows are taken.
"""

import csv
import runpy
import statistics
import sys
import time
from pathlib import Path

from timing import with_one_thread

from bondline import load_case
from fem.cracking.solver import solve_cracking


def main(folder: str, rival_path: str, every: str = "1") -> None:
    rival, base = runpy.run_path(rival_path), load_case(Path(folder) / "beams.toml")
    with (Path(folder) / "beams.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))[:: int(every)]
    solve_cracking(base, bare=False)  # loads the libraries
    ours, theirs = [], []
    for row in rows:
        case = base.with_values({key: float(text) for key, text in row.items() if "." in key and text})
        start = time.process_time()
        load = solve_cracking(case, bare=False).load
        between = time.process_time()
        rivals_load = rival["solve"](rival["from_row"](row))["P"]
        ours.append(between - start)
        theirs.append(time.process_time() - between)
        print(f"{row['specimen']}: {load:.0f} N in {ours[-1]:.1f} s; rival {rivals_load:.0f} N in {theirs[-1]:.1f} s")
    ratios = [mine / other for mine, other in zip(ours, theirs, strict=True)]
    print(f"Our time over the rival's: {sum(ours) / sum(theirs):.2f} in all;", end=" ")
    print(f"by beam, the median is {statistics.median(ratios):.2f} and the worst {max(ratios):.2f}.")


if __name__ == "__main__":
    with_one_thread()
    main(*sys.argv[1:])
