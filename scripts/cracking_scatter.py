"""Compare the cracking analysis with tested beams, and store its scatter and their range in fem/cracking/tested.json.

Usage: python scripts/cracking_scatter.py FOLDER [LAW ...]

FOLDER holds beams.toml and beams.csv, whose rows are cases with the columns `observed` and `test.failure_load`. The
tables are not part of the project; docs/validation.md names their sources. Each law takes a few minutes.
"""

import csv
import json
import statistics
import sys
from pathlib import Path

from bondline import Case, load_case
from bondline.beam.strength import LAWS
from comparisons import examples
from fem.cracking import tested
from fem.cracking.solver import solve_cracking

STORED = Path(tested.__file__).with_name("tested.json")
MODES = {"cover separation": "cover separation", "intermediate crack": "intermediate-crack debonding"}
"""The analysis's word for each that the table has."""


def tested_beams(folder: Path) -> list[tuple[str, Case]]:
    """How each beam was seen to fail, and its case."""
    base = load_case(folder / "beams.toml")
    with (folder / "beams.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    values = [{key: float(text) for key, text in row.items() if "." in key and text} for row in rows]
    return [(row["observed"], base.with_values(each)) for row, each in zip(rows, values, strict=True)]


def scatter(beams: list[Case], observed: str, law: str) -> tested.Scatter:
    ratios, modes = [], []
    for case in beams:
        found = solve_cracking(case.with_values({"beam.concrete.law": law}), bare=False)
        assert case.test and case.test.failure_load
        ratios.append(case.test.failure_load / found.load)
        modes.append(found.mode)
        print(f"{observed}: FE {found.load:.0f} N by {found.mode}, test over FE {ratios[-1]:.2f}", flush=True)
    mean, mode = statistics.mean(ratios), MODES[observed]
    return tested.Scatter(
        mode, len(beams), round(mean, 3), round(statistics.stdev(ratios) / mean, 3), modes.count(mode)
    )


def sample(law: str) -> dict[str, object]:
    """One beam of our own with its load, by which a test sees whether the stored scatter is of today's analysis."""
    case = load_case(Path(examples.__file__).with_name("reinforced-beam.toml")).with_values({"beam.concrete.law": law})
    return {"case": case.to_dict(), "load": round(solve_cracking(case, bare=False).load)}


def main(folder: str, *laws: str) -> None:
    beams, stored = tested_beams(Path(folder)), json.loads(STORED.read_text(encoding="utf-8"))
    traits = [tested.traits(case) for _, case in beams]
    stored["range"] = {name: [round(end(each[name] for each in traits), 3) for end in (min, max)] for name in traits[0]}
    STORED.write_text(json.dumps(stored, indent=2) + "\n", encoding="utf-8")  # the analysis reads the range
    for law in laws or LAWS:
        groups = {observed: [case for seen, case in beams if seen == observed] for observed in MODES}
        stored["scatter"][law] = [scatter(group, observed, law)._asdict() for observed, group in groups.items()]
        stored.setdefault("sample", {})[law] = sample(law)
        STORED.write_text(json.dumps(stored, indent=2) + "\n", encoding="utf-8")
    print(json.dumps(stored["scatter"], indent=2))


if __name__ == "__main__":
    main(*sys.argv[1:])
