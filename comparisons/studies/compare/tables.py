"""The peaks as tables: FE's at both plate ends, and every model's at one."""

from collections.abc import Iterator, Sequence

from analytic.formulas.models import CALIBRATED
from bondline.profile import STRESSES, Stress
from comparisons.scoring.scores import Score, peak_score
from comparisons.scoring.wording import gauge_summary
from comparisons.text import NOTHING, Cell, Marked, Table, listed, number, percent, ratio
from fem import Solution

from .result import Result, Scores
from .wording import VERDICTS, cracking, headline, largest_in_3d, other_peak, position, refereed, scored_end


def ends_table(result: Result, fe: Solution, positions: bool = False) -> Table:
    rows = []
    for end, peaks in fe.mid_adhesive.ends.items():
        row: list[str] = [end]
        for name in ("peak_shear", "peak_peel", "tensile_peel"):
            value = getattr(peaks, name)
            at = position(result.case, getattr(peaks, f"{name}_at")) if abs(value) > fe.stress_floor else NOTHING
            row += [number(value), *[at] * positions]
        rows.append([*row, number(fe.principal[end])])
    header = [cell for name in ("Shear", "Peel", "Tensile peel") for cell in (f"{name} MPa", *["at x"] * positions)]
    remarks = [
        "Over the bonded length near each end, at mid-adhesive. Principal: the largest tension in any direction."
    ] * positions
    if result.other_peaks:
        remarks.append(f"Other peaks: {listed(other_peak(result.case, peak) for peak in result.other_peaks)}.")
    if len(rows) == 1:
        remarks.append(
            "The plate runs on into the fixed support; stresses within half a depth of it count for no peak."
        )
    if (tip := fe.mid_adhesive.tip_deflection) is not None:
        remarks.append(f"The tip deflects by {number(tip)} mm.")
    return Table(["FE, plate end", *header, "Principal MPa"], rows, " ".join(remarks))


def marked(score: Score, decimals: int) -> Cell:
    """The ratio, with a word where it is over 5% from 1."""
    word = "sign" if score.opposite_sign else "low" if score.underestimates else "high" if score.overestimates else ""
    text = ratio(score.peak_ratio, decimals)
    return Marked(f"{text} {word}", "caution" if word == "high" else "bad") if word else text


def _row(result: Result, name: Cell, shear: Sequence[Cell], peel: Sequence[Cell]) -> list[Cell]:
    """Each stress has its peak, its ratio to FE and its ratio to 3D, as far as those were solved."""
    count = 1 + bool(result.fe) + bool(result.fe3d)
    return [name, *(cell for cells in (shear, peel) for cell in [*cells, "", ""][:count])]


def _fe_rows(result: Result, fe: Solution) -> Iterator[list[Cell]]:
    solid, flat = result.fe3d, fe.mid_adhesive.ends[result.end]
    peaks = {stress: getattr(flat, f"peak_{stress}") for stress in STRESSES}
    cells = ([Marked(number(peaks[s]), "strong"), "", *_to_3d(result, "fe", s)] for s in STRESSES)
    yield _row(result, Marked("FE", "strong"), *cells)
    for name, line in {"FE 3D mean": solid.mean, "FE 3D centre": solid.centre}.items() if solid else ():
        scores = (peak_score(getattr(line.ends[result.end], f"peak_{s}"), peaks[s], fe.stress_floor) for s in STRESSES)
        yield _row(result, Marked(name, "strong"), *([number(s.peak), ratio(s.peak_ratio, 2)] for s in scores))


def _to_3d(result: Result, name: str, stress: Stress) -> list[Cell]:
    return [marked(result.scores_3d[name][stress], 2)] if result.fe3d else []


def _model_rows(result: Result) -> Iterator[list[Cell]]:
    own, decimals = result.own, 2 if result.fe3d else 3
    for name in sorted(result.scores or result.peaks, key=lambda name: name not in own):
        scores = result.scores.get(name, {})
        cells = (
            [number(result.end_peak(name, s)), marked(scores.get(s, Score()), decimals), *_to_3d(result, name, s)]
            for s in STRESSES
        )
        yield _row(result, Marked(name, "strong") if name in own else name + " *" * (name == CALIBRATED), *cells)


def _remarks(result: Result) -> Iterator[str]:
    solid = ", in MPa. FE is plane stress; 3D is the mean across the plate's width" if result.fe3d else ""
    yield f"Peaks at {scored_end(result)}{solid}."
    scores = [score for both in (*result.scores.values(), *result.scores_3d.values()) for score in both.values()]
    if any(score.underestimates or score.overestimates for score in scores):
        yield "Low, high: off by more than 5%."
    if any(score.opposite_sign for score in scores):
        yield "Sign: opposite to FE's; the ratio is of magnitudes."
    if result.failed:
        yield f"No answer from {listed(result.failed)}: see the warnings."
    if result.calibrated:
        yield f"* {' '.join(result.calibrated.notes)}"


def peak_table(result: Result) -> Table:
    """FE first, then the user's models, the others from the closest on, and the user's data."""
    rows = [*(_fe_rows(result, result.fe) if result.fe else ()), *_model_rows(result)]
    unit = "" if result.fe3d else " MPa"
    header = _row(result, "Model", *([f"{stress.capitalize()}{unit}", "/ FE", "/ 3D"] for stress in STRESSES))
    sides = "".join("r" if str(name).startswith(("Shear", "Peel")) else "l" for name in header)
    return Table(list(map(str, header)), rows, " ".join(_remarks(result)), sides)


def _score_cells(scores: Scores) -> Iterator[Cell]:
    for score in (scores.get(stress, Score()) for stress in STRESSES):
        beyond = "never" if score.agrees_beyond is None else number(score.agrees_beyond, 2)
        yield from (percent(score.error), NOTHING if score.error is None else beyond)


def score_table(result: Result) -> Table:
    named = [(name, scores) for name, scores in result.scores.items() if name != CALIBRATED]
    named += [(match.overlay.name, match.scores) for match in result.matches if match.scores.keys() & set(STRESSES)]
    header = [f"{stress.capitalize()}: {what}" for stress in STRESSES for what in ("error", "agrees beyond (mm)")]
    caption = (
        "Error: the root of ∫(model − FE)² dx over ∫FE² dx, over the bonded length. Agrees beyond: the distance from "
        "the plate end beyond which the difference stays within 5% of the FE peak. Data of your own are scored at "
        "their points only."
    )
    return Table(["Model", *header], [[name, *_score_cells(scores)] for name, scores in named], caption)


def check_table(result: Result, name: str) -> Table:
    rows: list[list[Cell]] = []
    for check in result.checks[name]:
        verdict = Marked(
            VERDICTS[check.passed], "good" if check.passed else "caution" if check.passed is None else "bad"
        )
        rows.append([check.question, verdict, check.finding])
    return Table([f"Checks on {name}", "Verdict", "Finding"], rows, align="lll")


def summary(result: Result) -> list[str | Table]:
    """What the console prints."""
    parts = [
        result.case.title,
        " ".join(headline(result)),
        *gauge_summary(result.matches, result.overlay_zero, result.first_crack_factor),
        result.fe and ends_table(result, result.fe),
        peak_table(result),
        result.fe3d and largest_in_3d(result, result.fe3d),
        "\n".join(refereed(result)),
        cracking(result),
    ]
    return [part for part in parts if part]
