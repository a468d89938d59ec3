"""The refinement of a failure analysis in sentences and a table."""

from bondline import Case
from comparisons.studies.failure.moments import largest_moment
from comparisons.text import NOTHING, Cell, Marked, Table, kN, kNm, listed, percent, short

from .failure_loads import SETTINGS, Refinements, Run


def _signed(change: float | None) -> str:
    if change is None:
        return NOTHING
    if abs(change) >= 0.01:
        return f"{change:+.1%}"
    return f"{round(change, 4) + 0.0:+.2%}"


def _load_in_words(case: Case, load: float) -> str:
    moment = largest_moment(case, load)
    if moment is None:
        return f"{kN(load)} kN"
    return f"{kN(load)} kN, with a largest moment of {kNm(moment)} kN·m"


def _how_far(study: Refinements, setting: str) -> str | None:
    others = [study.change(run) for run in study.series[setting] if run.fe is not study.default]
    changes = sorted(change for change in others if change is not None)
    if not changes:
        return None
    least, largest = _signed(changes[0]), _signed(changes[-1])
    moved = least if least == largest else f"{least} to {largest}"
    return f"The other {SETTINGS[setting].words}s move it by {moved}."


def finding(study: Refinements) -> list[str]:
    """Return the default load, and how far the other settings move it."""
    default, solved = study.default, [run.fe for run in study.runs if run.fe]
    load = _load_in_words(study.case, default.load)
    sentences: list[str | None] = [
        f'With the default settings the failure load is {load}. The mode is "{default.mode}".'
    ]
    if all(run.is_by_shear_check for run in study.runs if run.fe):
        sentences.append("That load comes from the shear check, which has no mesh. FE carries more in every run.")
    elif len(study.runs) == len(study.series):
        sentences.append("No other setting was left to try.")
    else:
        sentences += [_how_far(study, setting) for setting in study.series]
    other_modes = {fe.mode for fe in solved} - {default.mode}
    if other_modes:
        sentences.append(f"The mode is not certain: other settings give {listed(sorted(other_modes))}.")
    if default.cell is not None:
        sentences.append(
            "The cell size is part of this model. A finer mesh does not give a better load, because the comparison"
            " with tests was made with the default."
        )
    return [sentence for sentence in sentences if sentence]


def _row(study: Refinements, run: Run) -> list[Cell]:
    fe = run.fe
    if fe is None:
        return [short(run.value, 3), *(NOTHING for _ in range(6)), Marked("no result", "bad")]
    change = "default" if fe is study.default else _signed(study.change(run))
    own_peak = kN(fe.path.factor.max() * study.case.total_load) if run.is_by_shear_check else NOTHING
    unknowns = f"{fe.unknowns:,}" if fe.unknowns else NOTHING
    cells = [kN(fe.load), change, own_peak, kN(fe.anchor_force), percent(fe.estimated_error), unknowns]
    return [short(run.value, 3), *cells, fe.mode]


def table(study: Refinements, setting: str) -> Table:
    """Return the runs of one setting."""
    header = [
        SETTINGS[setting].heading,
        "Load kN",
        "Change",
        "FE's peak kN",
        "Anchor kN",
        "Estimated error",
        "Unknowns",
    ]
    rows = [_row(study, run) for run in study.series[setting]]
    return Table([*header, "Mode"], rows, align="rrrrrrrl").without_empty_columns()


def summary(study: Refinements) -> list[str | Table]:
    """Return what the terminal prints."""
    return [study.case.title, " ".join(finding(study)), *(table(study, setting) for setting in study.series)]
