"""`fem.solve` against a hand-tuned NGSolve solve, and the command line against its imports.

Run: python benchmarks/speed.py    (needs the `benchmark` extra)
"""

import os

for _name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[_name] = "1"

import ngsolve_beam
import numpy as np
from timing import alternating

import fem
import bondline


def solvers() -> None:
    case = bondline.load_case("/work/shared/cases/cfrp-udl.toml")
    x = np.geomspace(0.01, 1200, 200)
    ours, theirs = alternating(
        [lambda: fem.solve(case).mid_adhesive.shear(x), lambda: ngsolve_beam.solve(x)], 40
    )
    print(ours, theirs, ours / theirs, ngsolve_beam.solve(x)[1])


solvers()
