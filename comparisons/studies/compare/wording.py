"""A comparison in sentences."""

from collections.abc import Iterator

from analytic.formulas.models import CALIBRATED
from bondline import Case
from bondline.beam.case import End
from bondline.beam.concrete import concrete_layers
from bondline.profile import RIGHT_END_MARGIN, STRESSES, Stress
from comparisons.scoring.scores import Score
from comparisons.scoring.wording import gauge_verdict
from comparisons.text import listed, number, percent
from fem import Solution, Solution3D

from .other_peaks import OtherPeak
from .result import Cracked, Result
from .user_data import measured_when_cracked

VERDICTS = {True: "passes", False: "fails", None: "not checked"}


def coinciding(result: Result) -> list[list[str]]:
    """The models' names, grouped where their stresses are the same. The user's stand alone, and first."""
    groups: dict[object, list[str]] = {name: [name] for name in result.own}
    for name, profile in result.models.items():
        if name not in groups:
            stresses = profile.shear.coefficients.tobytes() + profile.peel.coefficients.tobytes()
            groups.setdefault(stresses, []).append(name)
    return list(groups.values())


def position(case: Case, x: float) -> str:
    return f"{round(x, 2 if case.adhesive.thickness >= 0.2 else 4) + 0.0:.10g}"


def end_name(case: Case, end: End) -> str:
    if case.loads.pull:
        return "loaded end" if end == "right" else "unloaded end"
    return f"{end} plate end"


def scored_end(result: Result) -> str:
    both = result.case.is_symmetric and result.end == "left"
    return "each plate end" if both else f"the {end_name(result.case, result.end)}"


def other_peak(case: Case, peak: OtherPeak) -> str:
    return f"a {peak.stress} of {number(peak.value)} MPa {peak.where} (x = {position(case, peak.at)} mm)"


def mesh_error(solution: Solution | Solution3D) -> str:
    state = "" if solution.converged else f", which misses the tolerance of {percent(solution.tolerance)}"
    return f"The mesh's estimated error is {percent(solution.estimated_error)}{state}."


def _fe_peaks(result: Result, fe: Solution) -> Iterator[str]:
    case, middle = result.case, fe.mid_adhesive
    if max(abs(middle.peak_shear), abs(middle.peak_peel)) <= fe.stress_floor:
        yield "FE finds no stress in the adhesive."
        return
    peaks = middle.ends[result.end]
    yield (
        f"At {scored_end(result)}, FE gives a peak shear of {number(peaks.peak_shear)} MPa and a peak peel of "
        f"{number(peaks.peak_peel)} MPa in the middle of the adhesive."
    )
    tensions = {end: each.tensile_peel for end, each in middle.ends.items()}
    end = max(tensions, key=tensions.__getitem__)
    if tensions[end] <= RIGHT_END_MARGIN * peaks.tensile_peel:
        end = result.end
    if tensions[end] > max(RIGHT_END_MARGIN * peaks.peak_peel, fe.stress_floor):
        yield f"The largest tensile peel is {number(tensions[end])} MPa, at the {end_name(case, end)}."
    larger = [
        other_peak(case, peak)
        for peak in result.other_peaks
        if abs(peak.value) * RIGHT_END_MARGIN >= abs(getattr(middle, f"peak_{peak.stress}"))
    ]
    if larger:
        yield f"The stress is larger elsewhere, where no formula is scored: FE finds {listed(larger)}."
    yield mesh_error(fe)


def _peaks_in_3d(result: Result) -> Iterator[str]:
    scores = result.scores_3d.get("fe", {}).items()
    peaks = [f"a {stress} of {number(score.fe_peak)} MPa" for stress, score in scores if score.fe_peak is not None]
    if result.fe3d and peaks:
        yield f"In 3D, the mean across the width peaks at {listed(peaks)}. {mesh_error(result.fe3d)}"


def largest_in_3d(result: Result, solid: Solution3D) -> str:
    def place(x: float, z: float) -> str:
        central = abs(z) <= result.case.plate.width / 1000
        side = "on the centre line" if central else f"{abs(z):.4g} mm from the centre line"
        return f"x = {position(result.case, x)} mm, {side}"

    found = (
        f"The largest {stress} in 3D is {number(value, 3)} MPa, at {place(x, z)}."
        for stress, (value, x, z) in solid.largest.items()
    )
    return f"{' '.join(found)} The mesh's estimate does not cover these two values."


def _against_fe(result: Result, name: str) -> Iterator[str]:
    ratios = [
        f"{score.peak_ratio:.2f} times FE's {stress}{' with the other sign' * score.opposite_sign}"
        for stress, score in result.scores[name].items()
        if score.peak_ratio is not None
    ]
    if ratios:
        yield f"{'Your model' if name in result.own else 'The formula'} {name} gives {listed(ratios)}."


def _without_fe(result: Result) -> Iterator[str]:
    for name in result.own:
        both = (f"a {s} of {number(peak)} MPa" for s in STRESSES if (peak := result.end_peak(name, s)) is not None)
        yield f"Your model {name} gives {listed(both)}."
    spans = []
    for stress in STRESSES:
        if peaks := sorted((p for name in result.models if (p := result.end_peak(name, stress)) is not None), key=abs):
            spans.append(f"a peak {stress} of {' to '.join(dict.fromkeys(map(number, (peaks[0], peaks[-1]))))} MPa")
    if spans:
        subject = "formulas give" if len(result.models) > 1 else "formula gives"
        yield f"At {scored_end(result)}, the {subject} {listed(spans)}."
    yield "FE was not run, so nothing is checked."


def headline(result: Result) -> list[str]:
    """First how the user's data and models compare with FE, and then FE's peaks and their accuracy."""
    if not result.fe:
        return list(_without_fe(result))
    own = [sentence for name in result.own for sentence in _against_fe(result, name)]
    cracked = ["Your data are past the concrete's first crack, so this FE cannot judge them; `bondline failure` can."]
    cracked *= bool(measured_when_cracked(result.matches, result.cracks_above))
    return [*cracked, *gauge_verdict(result.matches), *own, *_fe_peaks(result, result.fe), *_peaks_in_3d(result)]


def _closest(scores: dict[str, Score], stress: Stress) -> str:
    best = min(scores.values(), key=lambda score: score.distance)
    names = " = ".join(name for name, score in scores.items() if score == best)
    return f"for {stress} is {names} ({best.peak_ratio:.2f} times FE)"


def _misses(scores: dict[str, Score], stress: Stress) -> str:
    low, high = sum(s.underestimates for s in scores.values()), sum(s.overestimates for s in scores.values())
    return f"the {stress} is too low in {low or 'none'} and too high in {high or 'none'}"


def verdict_on_formulas(result: Result) -> list[str]:
    """The closest formulas, and how many miss. A peak of the other sign is neither close nor low."""
    names = [name for name in result.scores if name != CALIBRATED]
    if len(names) < 2:
        return [sentence for name in names if name not in result.own for sentence in _against_fe(result, name)]
    scores, sentences, signs = {}, [], []
    for stress in STRESSES:
        found = {name: score for name in names if (score := result.scores[name][stress]).peak_ratio is not None}
        if alike := {name: score for name, score in found.items() if not score.opposite_sign}:
            scores[stress] = alike
        if others := len(found) - len(alike):
            which = f"{others} of {len(found)} formulas" if alike else "every formula"
            signs.append(f"The peak {stress} is opposite in sign to FE's in {which}.")
    if scores:
        closest = ", and ".join(_closest(found, stress) for stress, found in scores.items())
        sentences.append(f"The closest formula {closest}.")
    if scores and not (result.own or result.overlays):
        misses = "; ".join(_misses(found, stress) for stress, found in scores.items())
        sentences.append(f"Of the {len(names)} formulas, with 5% allowed, {misses}.")
    return sentences + signs


def finding(result: Result) -> list[str]:
    """The report's first paragraph."""
    return headline(result) + verdict_on_formulas(result)


def refereed(result: Result) -> Iterator[str]:
    """A line for each of the user's models, with the finding of each check that it fails."""
    for name, checks in result.checks.items():
        verdicts = (f"{check.name.replace('_', ' ')} {VERDICTS[check.passed]}" for check in checks)
        failures = (check.finding for check in checks if check.passed is False)
        yield " ".join([f"Checks on {name}: {', '.join(verdicts)}.", *failures])


def _first_crack(result: Result) -> Iterator[str]:
    if not (first := result.first_crack):
        return
    strength = f"{'its' if result.case.beam.concrete else 'an assumed'} tensile strength"
    if first.factor:
        when = f"at a load of {number(first.load / 1000, 3)} kN, {number(first.factor, 2)} times the case's"
    else:
        when = "under the load at bonding" if first.at_bonding else "before any mechanical load is added"
    yield f"The concrete reaches {strength} of {first.tensile_strength:.3g} MPa {when}."
    yield "Beyond that it cracks, and this elastic solution does not describe a test."
    if not result.case.beam.concrete and min(layer.constants.nu12 for layer in concrete_layers(result.case)) > 0.25:
        yield "If the beam is not concrete, give beam.strength."
    if not result.cracked and any("strain" in match.given and match.ratio > first.factor for match in result.matches):
        yield "Your gauges are past that load. Give the case its bars, and `bondline failure` follows the cracks."


def _cracked_section(result: Result, section: Cracked) -> Iterator[str]:
    if section.midspan_plate_force is not None and section.midspan_plate_strain is not None:
        uncracked = f" (uncracked FE: {number(result.fe.mid_adhesive.midspan_plate_force / 1000)})" if result.fe else ""
        yield (
            f"In the cracked section, the plate at mid-span carries {number(section.midspan_plate_force / 1000)} kN"
            f"{uncracked} at {number(section.midspan_plate_strain * 1e6)} microstrain."
        )
    stress = f"The largest stress in the cracked section's bars is {section.bar_stress:.0f} MPa"
    if abs(section.bar_stress) > section.yield_strength:
        yield f"{stress}. They yield at {section.yield_strength:g} MPa, so the real plate carries more than that."
    else:
        yield f"{stress}."


def cracking(result: Result) -> str:
    """Up to which load the elastic solution describes a concrete beam, and what the cracked section gives."""
    return " ".join([*_first_crack(result), *(_cracked_section(result, result.cracked) if result.cracked else ())])
