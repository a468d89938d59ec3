"""A comparison in tables, and what the console prints. A table that would say nothing is None."""

from collections.abc import Iterator, Sequence

import numpy as np

from analytic.formulas.models import CALIBRATED
from bondline import Case, Profile
from bondline.profile import STRESSES, EndPeaks, Stress
from comparisons.scoring.positions import AT_A_GAP
from comparisons.scoring.scores import Score, peak_score
from comparisons.scoring.wording import gauge_summary
from comparisons.text import NOTHING, Cell, Marked, Table, listed, number, percent, ratio
from fem import Solution, Solution3D

from . import wording
from .result import Result

_MOST_POSITIONS = 12
_PEAKS = {"peak_shear": "Shear", "peak_peel": "Peel", "tensile_peel": "Tensile peel"}


def _marked(score: Score, decimals: int) -> Cell:
    """The ratio, with a word where it is over 5% from 1."""
    word = "sign" if score.opposite_sign else "low" if score.underestimates else "high" if score.overestimates else ""
    text = ratio(score.peak_ratio, decimals)
    return Marked(f"{text} {word}", "caution" if word == "high" else "bad") if word else text


def _row(result: Result, name: Cell, shear: Sequence[Cell], peel: Sequence[Cell]) -> list[Cell]:
    """Each stress has its peak, its ratio to FE and its ratio to 3D, as far as those were solved."""
    count = 1 + bool(result.fe) + bool(result.fe3d)
    return [name, *(cell for cells in (shear, peel) for cell in [*cells, "", ""][:count])]


def _to_3d(result: Result, name: str, stress: Stress) -> list[Cell]:
    return [_marked(result.scores_3d[name][stress], 2)] if result.fe3d else []


def _fe_rows(result: Result, fe: Solution) -> Iterator[list[Cell]]:
    solid, flat = result.fe3d, fe.mid_adhesive.ends[result.end]
    peaks = {stress: getattr(flat, f"peak_{stress}") for stress in STRESSES}
    cells = ([Marked(number(peaks[s]), "strong"), "", *_to_3d(result, "fe", s)] for s in STRESSES)
    yield _row(result, Marked("FE", "strong"), *cells)
    for name, line in {"FE 3D mean": solid.mean, "FE 3D centre": solid.centre}.items() if solid else ():
        scores = (peak_score(getattr(line.ends[result.end], f"peak_{s}"), peaks[s], fe.stress_floor) for s in STRESSES)
        yield _row(result, Marked(name, "strong"), *([number(s.peak), ratio(s.peak_ratio, 2)] for s in scores))


def _model_rows(result: Result) -> Iterator[list[Cell]]:
    own, decimals = result.own, 2 if result.fe3d else 3
    for name in sorted(result.scores or result.peaks, key=lambda name: name not in own):
        if name == CALIBRATED and not result.peaks[name].ends:
            continue
        scores = result.scores.get(name, {})
        cells = (
            [number(result.end_peak(name, s)), _marked(scores.get(s, Score()), decimals), *_to_3d(result, name, s)]
            for s in STRESSES
        )
        yield _row(result, Marked(name, "strong") if name in own else name + " *" * (name == CALIBRATED), *cells)


def _peak_remarks(result: Result) -> Iterator[str]:
    yield f"These are the peaks at {wording.scored_end(result)}{', in MPa' * bool(result.fe3d)}."
    if result.fe3d:
        yield "FE is in plane stress, and 3D is the mean across the plate's width."
    scores = [score for both in (*result.scores.values(), *result.scores_3d.values()) for score in both.values()]
    if any(score.underestimates or score.overestimates for score in scores):
        yield '"Low" and "high" are more than 5% off.'
    if any(score.opposite_sign for score in scores):
        yield '"Sign" marks a peak of the other sign; its ratio is of the magnitudes.'
    start, end = result.case.end_zone(result.end)
    if scores and any(first < end and last > start for first, last in result.case.gaps):
        yield "FE has a gap near this end and the formulas have none, so the ratios include its effect."
    if result.failed:
        yield f"No answer from {listed(result.failed)}: see the warnings."
    if fitted := result.calibrated:
        notes = " ".join(fitted.notes)
        yield f"\n* {notes}" if fitted.ends else f"{CALIBRATED} has no number: {notes.split('No number here: ')[-1]}"


def peak_table(result: Result) -> Table:
    """FE first, then the user's models, and then the others from the closest on."""
    rows = [*(_fe_rows(result, result.fe) if result.fe else ()), *_model_rows(result)]
    unit = "" if result.fe3d else " MPa"
    header = _row(result, "Model", *([f"{stress.capitalize()}{unit}", "/ FE", "/ 3D"] for stress in STRESSES))
    sides = "".join("r" if str(name).startswith(("Shear", "Peel")) else "l" for name in header)
    return Table(list(map(str, header)), rows, " ".join(_peak_remarks(result)), sides).without_empty_columns()


def _places(case: Case, profile: Profile) -> dict[str, EndPeaks]:
    """The peaks at each plate end and at each edge of a gap, by the name of the place."""
    ends = {wording.end_name(case, end).replace(" plate", ""): peaks for end, peaks in profile.ends.items()}
    return ends | {f"gap edge, x = {wording.position(case, x)}": peaks for x, peaks in profile.gap_edges.items()}


def places_differ(result: Result) -> bool:
    """Whether FE has other peaks than those of the scored plate end."""
    return not result.case.is_symmetric or bool(result.case.gaps or result.other_peaks)


def places_table(result: Result, positions: bool = False) -> Table | None:
    """FE's peaks at the plate ends and at the gaps, with their `positions` if there is room."""
    if not (fe := result.fe):
        return None
    case, principal, rows = result.case, iter(fe.principal.values()), []
    for place, peaks in _places(case, fe.mid_adhesive).items():
        row = [place]
        for name in _PEAKS:
            value, at = getattr(peaks, name), wording.position(case, getattr(peaks, f"{name}_at"))
            row += [number(value), *[at if abs(value) > fe.stress_floor else NOTHING] * positions]
        rows.append([*row, number(next(principal, None))])
    header = [cell for name in _PEAKS.values() for cell in (name, *["at x"] * positions)]
    remarks = ["The principal stress is the largest tension in any direction."] * positions
    if case.gaps and case.plate_start:
        remarks.append(f"x runs from the plate's left end, which is {case.plate_start:g} mm along the span.")
    if others := [wording.other_peak(case, peak) for peak in result.other_peaks if peak.where != AT_A_GAP]:
        remarks.append(f"FE also finds {listed(others)}.")
    if len(case.plate_ends) == 1:
        remarks.append("The plate runs on into the fixed support. Stresses within half a depth of it are no peaks.")
    if (tip := fe.mid_adhesive.tip_deflection) is not None and not case.loads.pull:
        remarks.append(f"The tip deflects by {number(tip)} mm.")
    return Table(["FE's peaks (MPa)", *header, "Principal"], rows, " ".join(remarks))


def solid_table(result: Result, solid: Solution3D) -> Table:
    rows = [
        [f"{place}, {line}", *(number(getattr(peaks, name)) for name in _PEAKS)]
        for line, profile in (("mean across the width", solid.mean), ("centre line", solid.centre))
        for place, peaks in _places(result.case, profile).items()
    ]
    return Table(["Peaks in 3D (MPa)", *_PEAKS.values()], rows)


def _profiles(result: Result) -> dict[str, Profile]:
    solved = {"FE": result.fe.mid_adhesive} if result.fe else {}
    return solved | {" = ".join(names): result.models[names[0]] for names in wording.coinciding(result)}


def _plate_cells(profile: Profile, x: float) -> list[str]:
    strain = float(profile.plate_strain(x)) if profile.plate_strain else np.nan
    return [number(float(profile.plate_force(x)) / 1000), number(strain * 1e6)]


def positions_table(result: Result) -> Table | None:
    """The values at a few positions that the user asked for: FE's, and those of the user's or of a few models."""
    if "--at" not in result.options or not 0 < len(result.x) <= _MOST_POSITIONS:
        return None
    profiles = _profiles(result.with_few_models).items()
    rows = [
        [f"{x:.6g}", name, number(float(profile.shear(x))), number(float(profile.peel(x))), *_plate_cells(profile, x)]
        for x in result.x
        for name, profile in profiles
    ]
    header = ["x mm", "Model", "Shear MPa", "Peel MPa", "Plate force kN", "Microstrain"]
    return Table(header, rows, align="llrrrr") if rows else None


def share_table(result: Result) -> Table | None:
    """What each kind of load adds to FE's two peaks, if several kinds add something."""
    if not (fe := result.fe) or sum(max(map(abs, parts)) > fe.stress_floor for parts in fe.load_shares.values()) < 2:
        return None
    middle, rows = fe.mid_adhesive, []
    for load, parts in fe.load_shares.items():
        row = [load.replace("_", " ")]
        for part, peak in zip(parts, (middle.peak_shear, middle.peak_peel), strict=True):
            part = part if abs(part) > fe.stress_floor else 0.0
            row += [number(part), f"{part / peak + 0.0:.1%}" if abs(peak) > fe.stress_floor else NOTHING]
        rows.append(row)
    shear_at, peel_at = (wording.position(result.case, x) for x in (middle.peak_shear_at, middle.peak_peel_at))
    caption = f"Each kind of load adds this to FE's largest shear (x = {shear_at} mm) and peel (x = {peel_at} mm)."
    return Table(["Load", "Shear MPa", "Share", "Peel MPa", "Share"], rows, caption)


def score_table(result: Result) -> Table | None:
    def cells(score: Score) -> tuple[str, str]:
        beyond = "never" if score.agrees_beyond is None else number(score.agrees_beyond, 2)
        return percent(score.error), NOTHING if score.error is None else beyond

    groups = {names[0]: " = ".join(names) for names in wording.coinciding(result)}
    named = {groups[name]: scores for name, scores in result.scores.items() if name in groups}
    rows = [[name, *cells(scores["shear"]), *cells(scores["peel"])] for name, scores in named.items()]
    header = [f"{stress.capitalize()}: {what}" for stress in STRESSES for what in ("error", "agrees beyond (mm)")]
    caption = (
        "The error is the root of ∫(model − FE)² dx over ∫FE² dx, along the bonded length. Beyond the given distance "
        "from a plate end, the difference stays within 5% of FE's peak."
    )
    return Table(["Model", *header], rows, caption).without_empty_columns() if rows else None


def midspan_table(result: Result) -> Table | None:
    case, section = result.case, result.cracked
    if case.loads.pull:
        return None
    tip = "free" in case.beam.ends
    rows = [
        [name, *_plate_cells(p, case.midspan), *map(number, [p.midspan_deflection, *[p.tip_deflection] * tip])]
        for name, p in _profiles(result).items()
    ]
    if section and section.midspan_plate_force is not None and section.midspan_plate_strain is not None:
        values = section.midspan_plate_force / 1000, section.midspan_plate_strain * 1e6, *[None] * (1 + tip)
        rows.append(["cracked section", *map(number, values)])
    header = ["At mid-span", "Plate force (kN)", "Plate strain (microstrain)", "Deflection (mm)"]
    return Table(header + ["Tip deflection (mm)"] * tip, rows)


def check_table(result: Result, name: str) -> Table:
    rows: list[list[Cell]] = []
    for check in result.checks[name]:
        verdict = wording.VERDICTS[check.passed]
        marked = Marked(verdict, "good" if check.passed else "caution" if check.passed is None else "bad")
        rows.append([check.question, marked, check.finding])
    return Table([f"Checks on {name}", "Verdict", "Finding"], rows, align="lll")


def summary(result: Result) -> list[str | Table]:
    """What the console prints. A user who brought only gauges gets the built-in formulas in one sentence."""
    only_gauges = result.matches and not any(match.given.keys() & set(STRESSES) for match in result.matches)
    asked = result.own or result.fe3d or not result.fe or result.with_few_models is result
    formulas = peak_table(result) if asked or not only_gauges else " ".join(wording.verdict_on_formulas(result))
    parts = [
        result.case.title,
        " ".join(wording.headline(result)),
        *gauge_summary(result.matches, result.overlay_zero, result.cracks_above),
        positions_table(result),
        formulas,
        "\n".join(wording.refereed(result)),
        places_table(result) if places_differ(result) else None,
        share_table(result),
        result.fe3d and wording.largest_in_3d(result, result.fe3d),
        wording.cracking(result),
    ]
    return [part for part in parts if part]
