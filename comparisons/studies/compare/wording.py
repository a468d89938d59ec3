"""A comparison in a few sentences."""

from collections.abc import Iterator

from analytic.formulas.cracked import TENSILE_STRENGTH
from analytic.formulas.models import CALIBRATED
from bondline import Case
from bondline.profile import RIGHT_END_MARGIN, STRESSES, Stress
from comparisons.scoring.scores import Score
from comparisons.scoring.wording import gauge_verdict
from comparisons.text import listed, number, percent
from fem import Solution, Solution3D

from .other_peaks import OtherPeak
from .result import Result

VERDICTS = {True: "passes", False: "fails", None: "not checked"}


def coinciding(result: Result) -> list[list[str]]:
    """The models' names, grouped where the stresses are the same. The user's stand alone, and first."""
    groups: dict[object, list[str]] = {name: [name] for name in result.own}
    for name, profile in result.models.items():
        if name not in groups:
            groups.setdefault(profile.shear.coefficients.tobytes() + profile.peel.coefficients.tobytes(), []).append(
                name
            )
    return list(groups.values())


def position(case: Case, x: float) -> str:
    return f"{round(x, 2 if case.adhesive.thickness >= 0.2 else 4) + 0.0:.10g}"


def scored_end(result: Result) -> str:
    return "each plate end" if result.case.is_symmetric and result.end == "left" else f"the {result.end} plate end"


def other_peak(case: Case, peak: OtherPeak) -> str:
    return f"a {peak.stress} of {number(peak.value)} MPa {peak.where} (x = {position(case, peak.at)} mm)"


def mesh_error(solution: Solution | Solution3D) -> str:
    state = "" if solution.converged else f", which misses the tolerance of {percent(solution.tolerance)}"
    return f"the mesh's estimated error is {percent(solution.estimated_error)}{state}"


def _fe(result: Result, fe: Solution) -> Iterator[str]:
    middle = fe.mid_adhesive
    if max(abs(middle.peak_shear), abs(middle.peak_peel)) <= fe.stress_floor:
        yield "FE finds no stress in the adhesive."
        return
    peaks = middle.ends[result.end]
    yield (
        f"At {scored_end(result)}, FE gives a peak shear of {number(peaks.peak_shear)} MPa and a peak peel of "
        f"{number(peaks.peak_peel)} MPa at mid-adhesive; {mesh_error(fe)}."
    )
    end = max(middle.ends, key=lambda end: middle.ends[end].tensile_peel * RIGHT_END_MARGIN ** (end == result.end))
    if (tension := middle.ends[end].tensile_peel) > max(RIGHT_END_MARGIN * peaks.peak_peel, fe.stress_floor):
        place = "there" if end == result.end else f"at the {end} end"
        yield f"The largest tensile peel is {number(tension)} MPa, {place}."
    larger = [
        other_peak(result.case, peak)
        for peak in result.other_peaks
        if abs(peak.value) * RIGHT_END_MARGIN >= abs(getattr(middle, f"peak_{peak.stress}"))
    ]
    if larger:
        yield f"Larger still, and not scored: {listed(larger)}."


def _solid(result: Result) -> Iterator[str]:
    peaks = [
        f"a {stress} of {number(score.fe_peak)} MPa"
        for stress, score in result.scores_3d.get("fe", {}).items()
        if score.fe_peak is not None
    ]
    if result.fe3d and peaks:
        yield f"In 3D, the mean across the width peaks at {listed(peaks)}; {mesh_error(result.fe3d)}."


def largest_in_3d(result: Result, solid: Solution3D) -> str:
    found = (
        f"a {stress} of {number(value, 3)} MPa at x = {position(result.case, x)} mm, "
        + (f"{abs(z):.4g} mm from the centre line" if abs(z) > result.case.plate.width / 1000 else "on the centre line")
        for stress, (value, x, z) in solid.largest.items()
    )
    return f"Largest anywhere in 3D (not covered by the mesh's estimate): {'; '.join(found)}."


def _own(result: Result) -> Iterator[str]:
    for name in result.own:
        ratios = [
            f"{score.peak_ratio:.2f} times FE's {stress}{' with the other sign' * score.opposite_sign}"
            for stress, score in result.scores[name].items()
            if score.peak_ratio is not None
        ]
        if ratios:
            yield f"Your model {name} gives {listed(ratios)}."


def headline(result: Result) -> list[str]:
    """FE's peaks and their accuracy, and how the user's models and gauges compare."""
    if result.fe:
        return [*gauge_verdict(result.matches), *_own(result), *_fe(result, result.fe), *_solid(result)]
    spans, own = [], []
    for stress in STRESSES:
        peaks = sorted((p for name in result.models if (p := result.end_peak(name, stress)) is not None), key=abs)
        spans += (
            [f"a peak {stress} of {' to '.join(dict.fromkeys(map(number, (peaks[0], peaks[-1]))))} MPa"]
            if peaks
            else []
        )
    for name in result.own:
        both = (f"a {s} of {number(peak)} MPa" for s in STRESSES if (peak := result.end_peak(name, s)) is not None)
        own.append(f"Your model {name} gives {listed(both)}.")
    opening = [f"At {scored_end(result)}, the formulas give {listed(spans)}."] if spans else []
    return [*opening, *own, "FE was not run, so nothing is checked."]


def _formula_scores(result: Result, stress: Stress) -> dict[str, Score]:
    scores = {name: both[stress] for name, both in result.scores.items() if name != CALIBRATED}
    return {name: score for name, score in scores.items() if score.peak_ratio is not None}


def _closest(scores: dict[str, Score], stress: Stress) -> str:
    best = min(scores.values(), key=lambda score: score.distance)
    names = " = ".join(name for name, score in scores.items() if score == best)
    return f"for {stress} is {names} ({best.peak_ratio:.2f} times FE)"


def _misses(scores: dict[str, Score], stress: Stress) -> str:
    counts = {
        "under": sum(s.underestimates for s in scores.values()),
        "over": sum(s.overestimates for s in scores.values()),
    }
    under, over = (f"{count or 'none'} {way}estimate{'s' * (count < 2)}" for way, count in counts.items())
    return f"{under} the {stress} by more than 5% and {over} it"


def finding(result: Result) -> list[str]:
    """The headline, the closest formulas, and how many miss. A peak of the other sign is neither close nor low."""
    scores, signs = {}, []
    for stress in STRESSES:
        if len(found := _formula_scores(result, stress)) <= bool(result.own):
            continue
        alike = {name: score for name, score in found.items() if not score.opposite_sign}
        if alike:
            scores[stress] = alike
        if others := len(found) - len(alike):
            which = f"{others} of {len(found)} formulas" if alike else "every formula"
            signs.append(f"The peak {stress} is opposite in sign to FE's in {which}.")
    sentences = headline(result)
    if scores:
        closest = ", and ".join(_closest(found, stress) for stress, found in scores.items())
        sentences.append(f"The closest formula {closest}.")
    if scores and not (result.own or result.overlays) and len(result.models) > 1:
        misses = "; ".join(_misses(found, stress) for stress, found in scores.items())
        sentences.append(f"Of {len(result.models)} formulas, {misses}.")
    return sentences + signs


def refereed(result: Result) -> Iterator[str]:
    """A line for each of the user's models, with the finding of each check that it fails."""
    for name, checks in result.checks.items():
        verdicts = (f"{check.name.replace('_', ' ')} {VERDICTS[check.passed]}" for check in checks)
        failures = (check.finding for check in checks if check.passed is False)
        yield " ".join([f"Checks on {name}: {', '.join(verdicts)}.", *failures])


def cracking(result: Result) -> str:
    """Up to which load the elastic solution describes a test, and what the cracked section gives."""
    if not (bound := result.cracked):
        return ""
    sentences, beam = [], result.case.beam
    if first := bound.first_crack:
        face = {0: "The soffit", beam.section.depth: "The top face"}.get(first.height, "The concrete")
        load = f"a total load of {number(first.load / 1000, 3)} kN ({number(first.factor, 2)} of the case's)"
        sentences.append(
            f"{face} reaches a usual tensile strength of {TENSILE_STRENGTH:g} MPa "
            f"{f'at {load}' if first.factor else 'by temperature and prestress alone'}; "
            "beyond that, the elastic solution no longer describes a test."
        )
    if bound.midspan_plate_force is not None and bound.midspan_plate_strain is not None:
        elastic = f" (FE: {number(result.fe.mid_adhesive.midspan_plate_force / 1000)})" if result.fe else ""
        sentences.append(
            f"Fully cracked, the plate at mid-span carries {number(bound.midspan_plate_force / 1000)} kN{elastic} "
            f"at a strain of {number(bound.midspan_plate_strain * 1e6)} microstrain."
        )
    return " ".join(sentences)
