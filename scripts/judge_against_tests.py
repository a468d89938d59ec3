"""Judge FE and the formulas on tables of measured failure loads, and store the figures in bondline/tested.json.

Usage: python scripts/judge_against_tests.py TABLES RESULTS [--only TABLE ...] [--no-mazars]

TABLES is a folder with the CSV files and the case files that are named below. A row has case keys, among them
test.failure_load. The tables are not part of Bondline; docs/validation.md says where they come from.

RESULTS keeps FE's load for each row, so a run that was stopped goes on. Empty it when FE has changed. The formulas
are always computed anew. All tables take about 15 minutes. The script prints the rows of docs/validation.md.
"""

import argparse
import csv
import json
import statistics
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from bondline import Case, load_case, tested
from comparisons import examples
from comparisons.studies.failure.prediction import predict
from fem.cracking.experience import traits

STORED = Path(tested.__file__).with_name("tested.json")
CASE_FILES = {
    "beams": "beams.toml",
    "beams-later": "beams.toml",
    "shear": "shear.toml",
    "pulls-concrete": "pulls-concrete.toml",
    "pulls-steel": "pulls-steel.toml",
}
GROUPS = {
    # Each group takes the rows of some tables that have one label, and has the mode that was seen.
    tested.COVER_SEPARATION: (["beams"], "cover separation", "cover separation"),
    tested.INTERMEDIATE_CRACK: (["beams", "beams-later"], "intermediate crack", "intermediate-crack debonding"),
    tested.EARLIER_DEBONDS: (["beams"], "intermediate crack", "intermediate-crack debonding"),
    tested.LATER_DEBONDS: (["beams-later"], "intermediate crack", "intermediate-crack debonding"),
    tested.PLATE_RUPTURE: (["beams-later"], "plate rupture", "plate rupture"),
    tested.SHEAR: (["shear"], "", "shear"),
    tested.PULLS_ON_CONCRETE: (["pulls-concrete"], "", None),
    tested.BRITTLE_PULLS_ON_STEEL: (["pulls-steel"], "brittle", None),
    tested.DUCTILE_PULLS_ON_STEEL: (["pulls-steel"], "ductile", None),
}
PLATED_BEAMS = ("beams", "beams-later")
MAZARS = {"beam.concrete.law": "mazars"}


class Specimen(NamedTuple):
    """One row of a table, with the load (N) and the mode by each method."""

    label: str
    case: Case
    predicted: dict[str, tuple[float | None, str | None]]


def rows(folder: Path, table: str) -> Iterator[tuple[str, Case]]:
    """Yield the label and the case of each row."""
    base = load_case(folder / CASE_FILES[table])
    with (folder / f"{table}.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            values = {key: float(text) for key, text in row.items() if "." in key and text}
            yield row.get("observed") or row.get("adhesive kind") or "", base.with_values(values)


def by_fe(case: Case, kept: Path) -> tuple[float, str]:
    """Return the load and the mode of the verdict, from the file that keeps them if it exists."""
    if not kept.exists():
        found = predict(case, models=())
        kept.write_text(json.dumps([found.load, found.mode]), encoding="utf-8")
    load, mode = json.loads(kept.read_text(encoding="utf-8"))
    return load, mode


def specimens(folder: Path, results: Path, table: str, with_mazars: bool) -> list[Specimen]:
    found = []
    for number, (label, case) in enumerate(rows(folder, table)):
        predicted = {tested.FE: by_fe(case, results / f"{table}-{number}.json")}
        if with_mazars and table == "beams":
            predicted[tested.FE_MAZARS] = by_fe(case.with_values(MAZARS), results / f"{table}-{number}-mazars.json")
        for name, capacity in predict(case, fe=False).models.items():
            predicted[name] = capacity.load, capacity.mode
        found.append(Specimen(label, case, predicted))
    return found


def scatters(group: list[Specimen], seen: str | None) -> Iterator[tuple[str, tested.Scatter]]:
    """Yield the scatter of each method that gives loads for these tests."""
    for method in group[0].predicted:
        if any(method not in each.predicted for each in group):
            continue  # Mazars' law is judged only on the first table
        with_load = [each for each in group if each.predicted[method][0]]
        ratios = [each.case.test.failure_load / each.predicted[method][0] for each in with_load]
        if len(ratios) < 2:
            continue
        mean = statistics.mean(ratios)
        unsafe = sum(ratio < 1 for ratio in ratios) / len(ratios)
        same_mode = None
        if seen and method in (tested.FE, tested.FE_MAZARS):
            same_mode = sum(each.predicted[method][1] == seen for each in with_load)
        figures = round(mean, 3), round(statistics.stdev(ratios) / mean, 3), round(unsafe, 2)
        yield method, tested.Scatter(len(ratios), *figures, same_mode)


def beam_range(beams: list[Specimen]) -> dict[str, list[float]]:
    """Return the lowest and the highest value of each trait."""
    found = [traits(beam.case) for beam in beams]
    return {name: [round(end(each[name] for each in found), 3) for end in (min, max)] for name in found[0]}


def samples() -> Iterator[dict[str, Any]]:
    """Yield cases of our own with their loads, by which a test sees whether the figures are of today's methods."""
    folder = Path(examples.__file__).parent
    beam = load_case(folder / "reinforced-beam.toml")
    in_shear = beam.with_values({"plate.width": 0, "beam.stirrups": None, "beam.bars.0.area": 600})
    for case in (beam, beam.with_values(MAZARS), in_shear, load_case(folder / "pull-test.toml")):
        found = predict(case)
        loads = {tested.FE: found.load} | {name: capacity.load for name, capacity in found.models.items()}
        yield {"case": case.to_dict(), "loads": {name: round(load) for name, load in loads.items() if load}}


def main(folder: Path, results: Path, only: list[str], with_mazars: bool) -> None:
    results.mkdir(parents=True, exist_ok=True)
    tables = {table: specimens(folder, results, table, with_mazars) for table in only}
    stored = json.loads(STORED.read_text(encoding="utf-8"))
    for name, (sources, label, seen) in GROUPS.items():
        if set(sources) <= set(tables):
            group = [each for table in sources for each in tables[table] if each.label == label]
            for method, scatter in scatters(group, seen):
                stored["scatter"][name][method] = scatter._asdict()
                figures = f"{scatter.mean:.2f} | {scatter.cov:.2f} | {scatter.unsafe:.0%}"
                print(f"| {scatter.tests}, {name} | {method} | {figures} |")
    if set(PLATED_BEAMS) <= set(tables):
        stored["range"] = beam_range([beam for table in PLATED_BEAMS for beam in tables[table]])
    stored["samples"] = list(samples())
    STORED.write_text(json.dumps(stored, indent=1) + "\n", encoding="utf-8")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tables", type=Path)
    parser.add_argument("results", type=Path)
    parser.add_argument(
        "--only", nargs="+", choices=CASE_FILES, default=list(CASE_FILES), help="keep all other figures"
    )
    parser.add_argument("--no-mazars", action="store_true", help="keep the figures of Mazars' law")
    arguments = parser.parse_args()
    main(arguments.tables, arguments.results, arguments.only, not arguments.no_mazars)
