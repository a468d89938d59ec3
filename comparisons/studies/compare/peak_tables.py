"""The peaks of a comparison in tables. A table that would say nothing is None."""

from collections.abc import Iterator, Sequence

from analytic.formulas.models import CALIBRATED
from bondline import Case, Profile
from bondline.beam.places import millimetres, place, place_caption, place_cells, place_header
from bondline.notes import as_note
from bondline.profile import STRESSES, EndPeaks, Stress
from comparisons.labels import formula_label
from comparisons.scoring.positions import AT_A_GAP, end_positions, notch_positions
from comparisons.scoring.scores import Score, peak_score
from comparisons.text import NOTHING, Cell, Marked, MPa_root_m, Table, listed, number, ratio, short
from fem import Solution, Solution3D

from . import wording
from .result import ComparisonOutcome

_PEAKS = {"peak_shear": "Shear", "peak_peel": "Peel", "tensile_peel": "Tensile peel"}


def _marked(score: Score, decimals: int = 3) -> Cell:
    """Return the ratio, with a word where it is over 5% from 1."""
    text = ratio(score.peak_ratio, decimals)
    if score.opposite_sign:
        return Marked(f"{text} sign", "bad")
    if score.underestimates:
        return Marked(f"{text} low", "bad")
    if score.overestimates:
        return Marked(f"{text} high", "caution")
    return text


def _on_marks(scores: Sequence[Score]) -> Iterator[str]:
    if any(score.underestimates or score.overestimates for score in scores):
        yield '"Low" and "high" are more than 5% off.'
    if any(score.opposite_sign for score in scores):
        yield '"Sign" marks a peak of the other sign; its ratio is of the magnitudes.'


def _to_3d(result: ComparisonOutcome, name: str, stress: Stress) -> Cell:
    return _marked(result.scores_3d[name][stress], 2) if result.fe3d else ""


def _fe_rows(result: ComparisonOutcome, fe: Solution) -> Iterator[list[Cell]]:
    peaks = {stress: getattr(fe.mid_adhesive.ends[result.end], f"peak_{stress}") for stress in STRESSES}
    row: list[Cell] = [Marked("FE", "strong")]
    for stress in STRESSES:
        row += [Marked(number(peaks[stress]), "strong"), "", _to_3d(result, "fe", stress)]
    yield row
    if not result.fe3d:
        return
    for name, line in (("FE 3D mean", result.fe3d.mean), ("FE 3D centre", result.fe3d.centre)):
        row = [Marked(name, "strong")]
        for stress in STRESSES:
            score = peak_score(getattr(line.ends[result.end], f"peak_{stress}"), peaks[stress], fe.stress_floor)
            row += [number(score.peak), ratio(score.peak_ratio, 2), ""]
        yield row


def _model_cell(result: ComparisonOutcome, name: str) -> Cell:
    if name in result.own:
        return Marked(name, "strong")
    if name == CALIBRATED:
        return f"{formula_label(name)} *"
    return formula_label(name)


def _model_rows(result: ComparisonOutcome) -> Iterator[list[Cell]]:
    decimals = 2 if result.fe3d else 3
    for name in sorted(result.end_scores or result.peaks, key=lambda name: name not in result.own):
        if name == CALIBRATED and not result.peaks[name].ends:
            continue
        row = [_model_cell(result, name)]
        for stress in STRESSES:
            score = result.end_scores[name][stress] if result.fe else Score()
            peak = result.end_peak(name, stress)
            if result.fe and peak is not None and abs(peak) <= result.fe.stress_floor:
                peak = 0.0
            row += [number(peak), _marked(score, decimals), _to_3d(result, name, stress)]
        yield row


def _peak_remarks(result: ComparisonOutcome) -> Iterator[str]:
    yield f"These are the peaks at {wording.scored_end(result)}."
    if result.fe3d:
        yield "They are in MPa. FE is in plane stress, and 3D is the mean across the plate's width."
    scores = [score for both in (*result.end_scores.values(), *result.scores_3d.values()) for score in both.values()]
    yield from _on_marks(scores)
    yield from wording.near_the_scored_end(result)
    if result.failed:
        yield f"No answer from {listed(map(formula_label, result.failed))}: see the warnings."
    for name, profile in result.models.items():
        # A reader who holds the paper beside this table would otherwise take the sign for a fault.
        on_sign = [note for note in profile.notes if as_note(note).code == "prestress-sign"]
        yield from (f"\n{formula_label(name)}: {note}" for note in on_sign)
    fitted = result.calibrated
    if fitted and fitted.ends:
        yield f"\n* {' '.join(fitted.notes)}"
    elif fitted:
        yield f"\n{formula_label(CALIBRATED)} is left out. {' '.join(fitted.notes)}"


def peak_table(result: ComparisonOutcome) -> Table:
    """Return the peaks at the plate's end: FE's, then the user's models', and then the others from the closest on."""
    rows = list(_model_rows(result))
    if result.fe:
        rows = [*_fe_rows(result, result.fe), *rows]
    unit = "" if result.fe3d else " MPa"  # the ratios to 3D leave no room for it
    header = ["Model", f"Shear{unit}", "/ FE", "/ 3D", f"Peel{unit}", "/ FE", "/ 3D"]
    return Table(header, rows, " ".join(_peak_remarks(result)), "lrllrll").without_empty_columns()


def notch_table(result: ComparisonOutcome) -> Table | None:
    """Return each notch's stress intensities, and FE's peaks beside it."""
    case, fe = result.case, result.fe
    if not (fe and case.beam.notches):
        return None
    rows = []
    for notch, x in zip(fe.notches, notch_positions(case), strict=True):
        intensities = [MPa_root_m(notch.unplated), MPa_root_m(notch.stress_intensity)]
        peaks = [number(notch.peak_shear), number(notch.peak_peel)]
        rows.append([short(notch.depth), *place_cells(case, x), *intensities, *peaks])
    header = ["Notch mm", *place_header(case), "K bare", "K plated", "Shear", "Peel"]
    remarks = [
        "Each notch is named by its depth. K is its stress intensity in MPa·√m.",
        "Shear and peel are FE's peaks beside it, in MPa.",
    ]
    if any(notch.stress_intensity < 0 or notch.unplated < 0 for notch in fe.notches):
        remarks.append("A negative K means that the notch is pressed shut.")
    return Table(header, rows, " ".join([*remarks, place_caption(case)]))


def own_at_notches_table(result: ComparisonOutcome) -> Table | None:
    """Return the peaks of the user's models beside each notch that lies under the plate."""
    rows: list[list[Cell]] = []
    scored: list[Score] = []
    for name, by_notch in result.notch_scores.items():
        for x, scores in zip(notch_positions(result.case), by_notch, strict=True):
            if any(score.peak is not None for score in scores.values()):
                cells = [cell for score in scores.values() for cell in (number(score.peak), _marked(score))]
                rows.append([name, *place_cells(result.case, x), *cells])
                scored += scores.values()
    if not rows:
        return None
    header = ["Your model", *place_header(result.case), "Shear MPa", "/ FE", "Peel MPa", "/ FE"]
    caption = " ".join(["These are the peaks beside each notch.", *_on_marks(scored)])
    return Table(header, rows, caption, "lrrrlrl").without_empty_columns()


def _places(case: Case, profile: Profile) -> list[tuple[str, float, EndPeaks]]:
    """Return the name, the x and the peaks of each plate end and of each edge of a gap."""
    places = []
    for end, x in zip(case.plate_ends, end_positions(case), strict=True):
        name = wording.end_name(case, end) if case.loads.pull else f"{end} end"
        places.append((name, x, profile.ends[end]))
    return places + [("gap edge", x, peaks) for x, peaks in profile.gap_edges.items()]


def places_differ(result: ComparisonOutcome) -> bool:
    """Return whether FE has other peaks than those of the scored plate end and the notches."""
    return not result.case.is_symmetric or bool(result.case.gaps or result.other_peaks)


def _place_remarks(result: ComparisonOutcome, fe: Solution) -> Iterator[str]:
    case = result.case
    others = [wording.other_peak(case, peak) for peak in result.other_peaks if peak.where != AT_A_GAP]
    if others:
        yield f"FE also finds {'; and '.join(others)}."
    if len(case.plate_ends) == 1:
        yield "The plate runs on into the fixed support. Stresses within half a depth of it are no peaks."
    tip = fe.mid_adhesive.tip_deflection
    if tip is not None and not case.loads.pull:
        yield f"The tip deflects by {number(tip)} mm."


def places_table(result: ComparisonOutcome, with_offsets: bool = False) -> Table | None:
    """Return FE's peaks at the plate ends and at the gaps. A report has room to say how far off each peak lies."""
    case, fe = result.case, result.fe
    if not fe:
        return None
    header = ["Place", *place_header(case)]
    for title in _PEAKS.values():
        header += [title, "mm off"] if with_offsets else [title]
    principal = dict(zip(end_positions(case), fe.principal.values(), strict=True))
    rows = []
    for name, x, peaks in _places(case, fe.mid_adhesive):
        row = [name, *place_cells(case, x)]
        for peak in _PEAKS:
            value, offset = getattr(peaks, peak), abs(getattr(peaks, f"{peak}_at") - x)
            row.append(number(value))
            if with_offsets:
                row.append(millimetres(offset) if abs(value) > fe.stress_floor else NOTHING)
        rows.append([*row, number(principal.get(x))])
    remarks = ["These are FE's peaks near each place, in MPa."]
    if with_offsets:
        remarks += [
            '"mm off" is the distance to the peak.',
            "The principal stress is the largest tension in any direction.",
            place_caption(case),
        ]
    remarks += _place_remarks(result, fe)
    return Table([*header, "Principal"], rows, " ".join(remarks))


def solid_table(result: ComparisonOutcome, solid: Solution3D) -> Table:
    case, rows = result.case, []
    for line, profile in (("mean across the width", solid.mean), ("centre line", solid.centre)):
        for name, x, peaks in _places(case, profile):
            rows.append([f"{name}, {line}", *place_cells(case, x), *(number(getattr(peaks, peak)) for peak in _PEAKS)])
    return Table(["Peaks in 3D (MPa)", *place_header(case), *_PEAKS.values()], rows, place_caption(case))


def share_table(result: ComparisonOutcome) -> Table | None:
    """Return what each kind of load adds to FE's two peaks, if several kinds add something."""
    fe = result.fe
    if not fe:
        return None
    if sum(max(abs(shear), abs(peel)) > fe.stress_floor for shear, peel in fe.load_shares.values()) < 2:
        return None
    middle, rows = fe.mid_adhesive, []
    for load, parts in fe.load_shares.items():
        row = [load.replace("_", " ")]
        for part, peak in zip(parts, (middle.peak_shear, middle.peak_peel), strict=True):
            if abs(part) <= fe.stress_floor:
                part = 0.0
            row += [number(part), f"{part / peak + 0.0:.1%}" if abs(peak) > fe.stress_floor else NOTHING]
        rows.append(row)
    caption = (
        f"Each kind of load adds this to FE's largest shear, at {place(result.case, middle.peak_shear_at)}, and to its"
        f" largest peel, at {place(result.case, middle.peak_peel_at)}."
    )
    return Table(["Load", "Shear MPa", "Share", "Peel MPa", "Share"], rows, caption)
