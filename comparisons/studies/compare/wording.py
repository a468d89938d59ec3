"""A comparison in sentences."""

import math
from collections.abc import Iterator

from analytic.formulas.models import CALIBRATED
from bondline import Case
from bondline.beam.case import End
from bondline.beam.places import place, place_on_span
from bondline.profile import RIGHT_END_MARGIN, STRESSES, Stress
from comparisons.labels import formula_label, formulas_label
from comparisons.scoring.positions import notch_positions
from comparisons.scoring.scores import Score
from comparisons.scoring.wording import gauge_verdict
from comparisons.text import MPa_root_m, kN, listed, number, percent
from fem import Solution, Solution3D, SolvedNotch

from .other_peaks import OtherPeak
from .result import ComparisonOutcome, Cracked, Scores
from .user_data import measured_when_cracked

VERDICTS = {True: "passes", False: "fails", None: "not checked"}


def end_name(case: Case, end: End) -> str:
    if case.loads.pull:
        return "loaded end" if end == "right" else "unloaded end"
    return f"{end} plate end"


def scored_end(result: ComparisonOutcome) -> str:
    if result.case.is_symmetric and result.end == "left":
        return "each plate end"
    return f"the {end_name(result.case, result.end)}"


def notch_name(case: Case, notch: int) -> str:
    """Return the words for the notch of this number, with its place."""
    return f"the notch at {place_on_span(case, case.beam.notches[notch].at)}"


def other_peak(case: Case, peak: OtherPeak) -> str:
    return f"a {peak.stress} of {number(peak.value)} MPa {peak.where}, at {place(case, peak.at)}"


def mesh_error(solution: Solution | Solution3D) -> str:
    text = f"The mesh's estimated error is {percent(solution.estimated_error)}"
    if not solution.converged:
        text += f", which misses the tolerance of {percent(solution.tolerance)}"
    return f"{text}."


def _both_peaks(shear: float, peel: float) -> str:
    return (
        f"FE gives a peak shear of {number(shear)} MPa and a peak peel of {number(peel)} MPa in the middle of the"
        " adhesive."
    )


def _at_the_end(result: ComparisonOutcome, fe: Solution) -> Iterator[str]:
    peaks = fe.mid_adhesive.ends[result.end]
    yield f"At {scored_end(result)}, {_both_peaks(peaks.peak_shear, peaks.peak_peel)}"
    tensions = {end: each.tensile_peel for end, each in fe.mid_adhesive.ends.items()}
    end = max(tensions, key=tensions.__getitem__)
    if tensions[end] <= RIGHT_END_MARGIN * peaks.tensile_peel:
        end = result.end
    if tensions[end] > max(RIGHT_END_MARGIN * peaks.peak_peel, fe.stress_floor):
        yield f"The largest tensile peel is {number(tensions[end])} MPa, at the {end_name(result.case, end)}."


def _intensity(notch: SolvedNotch) -> str:
    with_plate, without = MPa_root_m(notch.stress_intensity, 3), MPa_root_m(notch.unplated, 3)
    return f"{with_plate} MPa·√m with the plate, and {without} without it"


def _stress_intensities(result: ComparisonOutcome, fe: Solution) -> Iterator[str]:
    """Yield a sentence on the notch with the largest K. The table has the others."""
    known = [k for k, notch in enumerate(fe.notches) if math.isfinite(notch.stress_intensity)]
    if not known:
        return
    worst = max(known, key=lambda k: fe.notches[k].stress_intensity)
    if result.notch in known and math.isclose(
        fe.notches[result.notch].stress_intensity, fe.notches[worst].stress_intensity, rel_tol=RIGHT_END_MARGIN - 1
    ):
        yield f"The stress intensity K there is {_intensity(fe.notches[result.notch])}."
    else:
        yield f"The stress intensity K of {notch_name(result.case, worst)} is {_intensity(fe.notches[worst])}."


def _larger_elsewhere(result: ComparisonOutcome, fe: Solution) -> Iterator[str]:
    """Yield a sentence on the largest stresses of all, unless they are those of the place that leads."""
    middle = fe.mid_adhesive

    def is_largest(stress: Stress, value: float) -> bool:
        peaks = [abs(getattr(each, f"peak_{stress}")) for each in (middle, *middle.notches) if each]
        return bool(abs(value) * RIGHT_END_MARGIN >= max(peaks))

    larger = [other_peak(result.case, peak) for peak in result.other_peaks if is_largest(peak.stress, peak.value)]
    if larger:
        yield f"The stress is larger elsewhere, where no formula is scored: FE finds {listed(larger)}."
    if result.notch is not None:
        peels = {end: peaks.peak_peel for end, peaks in middle.ends.items()}
        end = max(peels, key=lambda end: abs(peels[end]))
        if is_largest("peel", peels[end]):
            yield f"The peel is larger at the {end_name(result.case, end)}, with {number(peels[end])} MPa."
        return
    for k, notch in enumerate(fe.notches):
        peaks = {stress: getattr(notch, f"peak_{stress}") for stress in STRESSES}
        larger = [f"a {stress} of {number(peak)} MPa" for stress, peak in peaks.items() if is_largest(stress, peak)]
        if larger:
            yield f"The stress is larger beside {notch_name(result.case, k)}: FE finds {listed(larger)}."
            return


def _fe_peaks(result: ComparisonOutcome, fe: Solution) -> Iterator[str]:
    if max(abs(fe.mid_adhesive.peak_shear), abs(fe.mid_adhesive.peak_peel)) <= fe.stress_floor:
        yield "FE finds no stress in the adhesive."
        yield from _stress_intensities(result, fe)
        return
    if result.notch is None:
        yield from _at_the_end(result, fe)
    else:
        notch = fe.notches[result.notch]
        yield f"Beside {notch_name(result.case, result.notch)}, {_both_peaks(notch.peak_shear, notch.peak_peel)}"
    yield from _stress_intensities(result, fe)
    yield from _larger_elsewhere(result, fe)
    yield mesh_error(fe)


def _peaks_in_3d(result: ComparisonOutcome) -> Iterator[str]:
    scores = result.scores_3d.get("fe", {}).items()
    peaks = [f"a {stress} of {number(score.fe_peak)} MPa" for stress, score in scores if score.fe_peak is not None]
    if result.fe3d and peaks:
        yield f"In 3D, the mean across the width peaks at {listed(peaks)}. {mesh_error(result.fe3d)}"


def largest_in_3d(result: ComparisonOutcome, solid: Solution3D) -> str:
    sentences = []
    for stress, (value, x, z) in solid.largest.items():
        across = f"{abs(z):.4g} mm from the centre line"
        if abs(z) <= result.case.plate.width / 1000:
            across = "on the centre line"
        sentences.append(f"The largest {stress} in 3D is {number(value, 3)} MPa, at {place(result.case, x)}, {across}.")
    return " ".join([*sentences, "The mesh's estimate does not cover these two values."])


def _ratios_to_fe(scores: Scores) -> list[str]:
    ratios = []
    for stress, score in scores.items():
        if score.peak_ratio is not None:
            sign = " with the other sign" if score.opposite_sign else ""
            ratios.append(f"{score.peak_ratio:.2f} times FE's {stress}{sign}")
    return ratios


def _own_against_fe(result: ComparisonOutcome) -> Iterator[str]:
    for name in result.own:
        ratios = _ratios_to_fe(result.scores[name])
        where = " beside the notch" if result.is_scored_at_notch(name) else ""
        if ratios:
            yield f"Your model {name} gives {listed(ratios)}{where}."


def _range_of_peaks(result: ComparisonOutcome, names: list[str]) -> list[str]:
    """Return for each stress the least and the largest peak that these models give at the scored end."""
    ranges = []
    for stress in STRESSES:
        given = (result.end_peak(name, stress) for name in names)
        peaks = sorted((peak for peak in given if peak is not None), key=abs)
        if peaks:
            least, largest = number(peaks[0]), number(peaks[-1])
            values = least if least == largest else f"{least} to {largest}"
            ranges.append(f"a peak {stress} of {values} MPa")
    return ranges


def _own_without_fe(result: ComparisonOutcome, name: str) -> Iterator[str]:
    """Yield the peaks of a user's model, beside a notch if its shear is largest there."""
    profile, where, peaks = result.models[name], f"At {scored_end(result)}", _range_of_peaks(result, [name])
    notch = profile.governing_notch
    if notch is not None and not result.is_end_chosen:
        where = f"Beside {notch_name(result.case, notch)}"
        values = {stress: getattr(profile.notches[notch], f"peak_{stress}") for stress in STRESSES}
        peaks = [f"a peak {stress} of {number(value)} MPa" for stress, value in values.items() if math.isfinite(value)]
    if peaks:
        yield f"{where}, your model {name} gives {listed(peaks)}."


def _without_fe(result: ComparisonOutcome) -> Iterator[str]:
    for name in result.own:
        yield from _own_without_fe(result, name)
    peaks = _range_of_peaks(result, result.built_in)
    if peaks:
        subject = "the formulas give" if len(result.built_in) > 1 else f"{formula_label(result.built_in[0])} gives"
        yield f"At {scored_end(result)}, {subject} {listed(peaks)}."
    yield "FE was not run, so nothing is checked."
    if result.case.beam.notches:
        yield "Only FE gives the stress intensity of a notch, and the stresses beside it, which can be far larger."


def headline(result: ComparisonOutcome) -> list[str]:
    """Return how the user's data and models compare with FE, and then FE's peaks and their accuracy."""
    if not result.fe:
        return list(_without_fe(result))
    sentences = [*gauge_verdict(result.matches), *_own_against_fe(result)]
    if measured_when_cracked(result.matches, result.cracks_above):
        cracked = "Your data are past the concrete's first crack, so this FE cannot judge them; `bondline failure` can."
        sentences.insert(0, cracked)
    return [*sentences, *_fe_peaks(result, result.fe), *_peaks_in_3d(result)]


def _closest(scores: dict[str, Score], stress: Stress) -> str:
    best = min(scores.values(), key=lambda score: score.distance)
    names = formulas_label(name for name, score in scores.items() if score == best)
    return f"for {stress} is {names}, with {best.peak_ratio:.2f} times FE's"


def _misses(scores: dict[str, Score], stress: Stress) -> str:
    low = sum(score.underestimates for score in scores.values())
    high = sum(score.overestimates for score in scores.values())
    return f"the {stress} is too low in {low or 'none'} and too high in {high or 'none'}"


def _verdict_on_several(result: ComparisonOutcome, names: list[str]) -> list[str]:
    """Return the closest formulas, and how many miss. A peak of the other sign is neither close nor low."""
    comparable: dict[Stress, dict[str, Score]] = {}
    on_signs = []
    for stress in STRESSES:
        scores = {name: result.end_scores[name][stress] for name in names}
        scored = {name: score for name, score in scores.items() if score.peak_ratio is not None}
        same_sign = {name: score for name, score in scored.items() if not score.opposite_sign}
        if same_sign:
            comparable[stress] = same_sign
        if len(same_sign) < len(scored):
            which = f"{len(scored) - len(same_sign)} of {len(scored)} formulas" if same_sign else "every formula"
            on_signs.append(f"The peak {stress} is opposite in sign to FE's in {which}.")
    if not comparable:
        return on_signs
    closest = [f"The closest formula {_closest(scores, stress)}." for stress, scores in comparable.items()]
    if result.own or result.overlays:
        return closest + on_signs
    misses = "; ".join(_misses(scores, stress) for stress, scores in comparable.items())
    return [*closest, f"Of the {len(names)} formulas, with 5% allowed, {misses}.", *on_signs]


def verdict_on_formulas(result: ComparisonOutcome) -> list[str]:
    """Return how the formulas fare at the plate's end."""
    names = [name for name in result.end_scores if name != CALIBRATED]
    if len(names) > 1:
        return _verdict_on_several(result, names)
    if not (names and result.built_in):
        return []
    ratios = _ratios_to_fe(result.end_scores[names[0]])
    return [f"{formula_label(names[0])} gives {listed(ratios)}."] if ratios else []


def near_the_scored_end(result: ComparisonOutcome) -> Iterator[str]:
    """Yield what FE has near the scored end and the built-in formulas lack."""
    if not result.end_scores:
        return
    start, end = result.case.end_zone(result.end)
    if any(first < end and last > start for first, last in result.case.gaps):
        yield "FE has a gap near this end and the formulas have none, so the ratios include its effect."
    if any(start <= x <= end for x in notch_positions(result.case)):
        yield "FE has a notch near this end, so the ratios include its effect."


def at_the_plates_end(result: ComparisonOutcome, fe: Solution) -> str:
    """Return FE's peaks at the plate's end and how the formulas fare there, for a case whose notch governs."""
    return " ".join([*_at_the_end(result, fe), *verdict_on_formulas(result), *near_the_scored_end(result)])


def finding(result: ComparisonOutcome) -> list[str]:
    """Return the report's first paragraph."""
    if result.notch is not None:
        return headline(result)
    return headline(result) + verdict_on_formulas(result)


def refereed(result: ComparisonOutcome) -> Iterator[str]:
    """Yield a line for each of the user's models, with the finding of each check that it fails."""
    for name, checks in result.checks.items():
        verdicts = (f"{check.name.replace('_', ' ')} {VERDICTS[check.passed]}" for check in checks)
        failures = (check.finding for check in checks if check.passed is False)
        yield " ".join([f"Checks on {name}: {', '.join(verdicts)}.", *failures])


def _first_crack(result: ComparisonOutcome) -> Iterator[str]:
    """A crack that the case's own loads cause is among the warnings, so it is not said again here."""
    first = result.first_crack
    if not first or first.factor < 1:
        return
    whose = "its" if result.case.beam.concrete else "an assumed"
    yield (
        f"The concrete reaches {whose} tensile strength of {first.tensile_strength:.3g} MPa at a load of"
        f" {kN(first.load, 3)} kN, {number(first.factor, 2)} times the case's."
    )
    yield "Beyond that it cracks, and an elastic solution does not describe a test."


def _cracked_section(result: ComparisonOutcome, section: Cracked) -> Iterator[str]:
    if section.midspan_plate_force is not None and section.midspan_plate_strain is not None:
        uncracked = f" (uncracked FE: {kN(result.fe.mid_adhesive.midspan_plate_force)})" if result.fe else ""
        yield (
            f"In the cracked section, the plate at mid-span carries {kN(section.midspan_plate_force)} kN"
            f"{uncracked} at {number(section.midspan_plate_strain * 1e6)} microstrain."
        )
    stress = f"The largest stress in the cracked section's bars is {section.bar_stress:.0f} MPa"
    if abs(section.bar_stress) > section.yield_strength:
        yield f"{stress}. They yield at {section.yield_strength:g} MPa, so the real plate carries more than that."
    else:
        yield f"{stress}."


def cracking(result: ComparisonOutcome) -> str:
    """Return up to which load the elastic solution describes a concrete beam, and what the cracked section gives."""
    sentences = list(_first_crack(result))
    if result.cracked:
        sentences += _cracked_section(result, result.cracked)
    return " ".join(sentences)
