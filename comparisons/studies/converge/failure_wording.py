"""The refinement of a failure analysis in sentences and a table."""

from comparisons.text import NOTHING, Cell, Marked, Table, kN, listed, percent

from .failure_loads import Refinements

SETTINGS = {"tolerance": "Tolerance", "cell": "Cell size (mm)", "step": "Step (mm)"}


def _signed(change: float | None) -> str:
    return NOTHING if change is None else f"{change:+.1%}" if abs(change) >= 0.01 else f"{change:+.2%}"


def finding(study: Refinements) -> list[str]:
    default = study.default
    sentences = [
        f"With the default settings the failure load is {kN(default.load)} kN, and the mode is {default.mode}."
    ]
    for setting, runs in study.series.items():
        changes = sorted(c for run in runs if run.fe is not default and (c := study.change(run)) is not None)
        if changes:
            moved = " to ".join(dict.fromkeys(map(_signed, (changes[0], changes[-1]))))
            sentences.append(f"The other {'cell size' if setting == 'cell' else setting}s move it by {moved}.")
    if modes := {run.fe.mode for runs in study.series.values() for run in runs if run.fe} - {default.mode}:
        sentences.append(f"The mode is not certain: other settings give {listed(sorted(modes))}.")
    if default.analysis == "cracking":
        sentences.append(
            "The cell size is part of this model. A finer mesh does not give a better load, because the comparison"
            " with tests was made with the default."
        )
    return sentences


def table(study: Refinements, setting: str) -> Table:
    rows: list[list[Cell]] = []
    for run in study.series[setting]:
        fe, change = run.fe, "default" if run.fe is study.default else _signed(study.change(run))
        size = getattr(fe, "unknowns", None)
        error = [percent(fe.estimated_error if fe else None), f"{size:,}" if size else NOTHING]
        mode = fe.mode if fe else Marked("no result", "bad")
        rows.append([f"{run.value:.3g}", kN(fe.load if fe else None), change, *error, mode])
    header = [SETTINGS[setting], "Load kN", "Change", "Estimated error", "Unknowns", "Mode"]
    return Table(header, rows, align="rrrrrl").without_empty_columns()
