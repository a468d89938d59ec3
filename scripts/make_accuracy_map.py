"""Solve the default accuracy map, and rewrite the file of its peaks that ships with Bondline.

Run: python scripts/make_accuracy_map.py FOLDER    (the folder keeps FE's results, so a second run is quick)

Run it whenever FE, a built-in model or the sample changes: tests/comparisons/test_accuracy_map.py says when.
"""

import sys
from dataclasses import replace
from pathlib import Path

from analytic.users.choosing import BUILT_IN
from comparisons.progress import silent
from comparisons.studies.accuracy_map import peaks, stored
from comparisons.studies.accuracy_map.beams import BEAMS, CELLS, SEED, fingerprint, in_3d, sample


def main(folder: Path) -> None:
    cells, marks = [], []
    for family, load in CELLS:
        cases = sample(family, load, BEAMS, SEED)
        solved = peaks.solved(cases, folder / f"{family}-{load}", None, silent)
        solved = peaks.with_3d(solved, cases, in_3d(load, cases), folder / f"{family}-{load}-3d", None, silent)
        # The folder's own columns may be those of a model that has changed since.
        cells.append(replace(solved, ratios=peaks.ratios(BUILT_IN.values(), cases, solved.right, solved.fe)))
        marks.append(fingerprint(cases))
        print(family, load, flush=True)
    Path(stored.__file__).with_name(stored.NAME).write_bytes(stored.packed(cells, marks))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
