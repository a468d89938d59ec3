"""A failure study in sentences."""

from collections.abc import Iterator

from analytic.formulas.strength.shear import MEAN_OVER_CODE
from analytic.formulas.strength.shear import MODE as SHEAR
from analytic.protocol import Capacity
from bondline import Case, Note, tested
from bondline.beam.bond import GIVEN, LU
from bondline.beam.concrete import is_concrete
from bondline.beam.places import place_on_span
from bondline.notes import codes
from comparisons.labels import formula_label
from comparisons.scoring.wording import gauge_verdict
from comparisons.text import MPa_root_m, capitalised, kN, kN_per_m, kNm, listed, number, percent
from comparisons.variants.wording import variant_text
from fem.beam.failure import Failure

from .doubts import ignored_cracking
from .measured import CurveMatch
from .moments import largest_moment, uniform_load
from .result import FailureOutcome
from .shear import governs

MEAN_VALUES = "The loads are mean values without safety factors, unless noted."
_CLAUSES = ("plate yields", "beam reaches its strength")
"""The modes that are worded as what happens, not as a way to fail."""
_BOND_UNITS = {
    "shear_strength": "MPa",
    "shear_toughness": "N/mm",
    "tensile_strength": "MPa",
    "tensile_toughness": "N/mm",
}
_SAME_RATIO = 0.01
_NOT_REACHED = frozenset({"above-shear-limit", "above-full-bond", "past-strength"})
"""A formula's notes which say that the beam fails in another way first."""


def is_reached(found: Capacity) -> bool:
    """Return whether the beam gets as far as a formula's load."""
    return not _NOT_REACHED.intersection(codes(found.notes))


def load_words(case: Case, load: float) -> str:
    """Write a load with what it means for the beam, such as "454.8 kN (56.85 kN/m; 612.3 kN·m)"."""
    meanings = []
    if case.statics.udl:
        part = " of it uniform" if case.statics.points else ""
        meanings.append(f"{kN_per_m(uniform_load(case, load))} kN/m{part}")
    if not case.loads.pull:
        meanings.append(f"moment {kNm(largest_moment(case, load))} kN·m")
    if not meanings:
        return f"{kN(load)} kN"
    return f"{kN(load)} kN ({', '.join(meanings)})"


def _what_happens(fe: Failure) -> str:
    if fe.mode in _CLAUSES:
        return f"the {fe.mode}"
    subject = "joint" if fe.case.loads.pull else "beam"
    return f"the {subject} fails {'in' if fe.mode == SHEAR else 'by'} {fe.mode}"


def _verdict_of_the_formulas(result: FailureOutcome) -> str:
    loads = {name: found.load for name, found in result.models.items() if found.load is not None}
    if not result.case.is_control:
        loads.pop("section-unplated", None)
    if not loads:
        return "No formula gives a load for this case, so it needs FE."
    lowest = min(loads, key=lambda name: abs(loads[name]))
    if not is_reached(result.models[lowest]):
        return "The beam fails in another way before it reaches the load of any formula. FE gives that load."
    return (
        f"Without FE there is no best estimate. The lowest load is that of {formula_label(lowest)}:"
        f" {load_words(result.case, loads[lowest])}."
    )


def verdict(result: FailureOutcome) -> str:
    """Say in one sentence how and when the case fails."""
    fe = result.fe
    if fe is None:
        return _verdict_of_the_formulas(result)
    if fe.factor:
        when = f"at {load_words(fe.case, fe.load)}, which is {number(fe.factor, 3)} times the load in the case"
    else:
        when = "under the held loads alone, before any load is raised"
    sentence = f"{_what_happens(fe)} {when}."
    if ignored_cracking(fe.case, fe.load):
        sentence = f"if its concrete does not crack, {sentence}"
    if result.situations:
        solved = sum(not each.error for each in result.situations)
        among = f"{solved} situations"
        if solved < len(result.situations):
            among += " that were solved"
        worst = variant_text(result.situations[0].values, result.typed_units)
        sentence = f"in the worst of the {among}, with {worst}, {sentence}"
    return capitalised(sentence)


def about_the_test(result: FailureOutcome) -> Iterator[str]:
    """Yield what the user brought, against FE."""
    if result.test_ratio:
        yield f"The test failed at {kN(result.tested_load)} kN, {result.test_ratio:.2f} times FE's load."
    toughness = result.toughness
    if toughness:
        if toughness.value and result.solution.bond.curve:
            yield f"FE reproduces the test if the law is stretched to an area of {number(toughness.value, 3)} N/mm."
        elif toughness.value:
            yield f"FE reproduces the test with bond.shear_toughness = {number(toughness.value, 3)} N/mm."
        else:
            yield "No shear toughness reproduces the test."
        if toughness.remark:
            yield toughness.remark
    for match in result.curves:
        if match.peak_ratio and abs(match.peak_ratio - (result.test_ratio or 0)) > _SAME_RATIO:
            peak = f"{kN(match.curve.peak_load)} kN, {match.peak_ratio:.2f} times FE's load"
            yield f'Your curve "{match.curve.name}" rises to {peak}.'
    yield from gauge_verdict(result.gauges)


def _on_shear(result: FailureOutcome) -> Iterator[str]:
    limit, case = result.shear, result.case
    if limit is None:
        return
    by_the_code = f"{kN(limit.code_factor * case.total_load)} kN"
    if governs(limit, result.fe):
        yield f"The weakest section in shear is at {place_on_span(case, limit.at)}."
        yield f"It reaches the Model Code's own resistance at a load of {by_the_code}."
    else:
        yield (
            f"Shear does not govern: its check gives {kN(limit.factor * case.total_load)} kN, which is the Model"
            f" Code's {by_the_code} with a calibrated factor of {MEAN_OVER_CODE:g} on its resistance."
        )


def _on_the_bare_beam(result: FailureOutcome) -> Iterator[str]:
    case, bare = result.case, result.unplated_load
    if case.is_control or bare is None:
        return
    if result.gain is None:
        yield "The bare beam fails under the held loads alone."
        return
    repair = "repair" if case.beam.wraps or case.plate.anchors else "plate"
    effect = f"adds {result.gain:.0%} to the moment" if result.gain >= 0.005 else "adds nothing"
    verb = "fails in shear at" if result.bare_beam_fails_in_shear else "carries"
    yield f"The bare beam {verb} {load_words(case, bare)}, so the {repair} {effect}."


def _on_earlier_loads(fe: Failure) -> Iterator[str]:
    at_bonding = fe.case.statics_at_bonding.total
    if at_bonding:
        yield (
            f"Every load here comes on top of the {kN(at_bonding)} kN that the beam carries at bonding, and every"
            " moment includes them."
        )
    if fe.precracking_damage is not None:
        yield f"Precracking has cost the beam as much stiffness as a damage of {fe.precracking_damage:.2f}."
    if fe.equivalent_damage is not None:
        yield f"At bonding, the beam has lost as much stiffness as a damage of {fe.equivalent_damage:.2f}."


def _on_anchors_and_notches(fe: Failure) -> Iterator[str]:
    anchors = fe.case.plate.anchors
    if anchors and fe.anchor_force is not None:
        yield f"At failure an anchor carries {kN(fe.anchor_force, 3)} kN of its {kN(anchors.capacity, 3)} kN."
    if fe.stress_intensities:
        intensity, notch = max(zip(fe.stress_intensities, fe.case.beam.notches, strict=True), key=lambda pair: pair[0])
        yield (
            f"At failure the stress intensity K is {MPa_root_m(intensity, 3)} MPa·√m, in the notch at"
            f" {place_on_span(fe.case, notch.at)}."
        )


def _on_unchecked_stresses(fe: Failure) -> Iterator[str]:
    """The cohesive analysis gives these stresses. No key sets a limit on the stress of concrete."""
    case, plate = fe.case, fe.case.plate
    stresses, keys = [], []
    if fe.beam_stress and not case.beam.strength:
        stresses.append(f"{number(fe.beam_stress, 3)} MPa in the {'block' if case.loads.pull else 'beam'}")
        if not is_concrete(case):
            keys.append("beam.strength")
    if fe.plate_stress and not (plate.strength or plate.yield_strength):
        stresses.append(f"{number(fe.plate_stress, 3)} MPa in the plate")
        keys.append("plate.strength")
    if stresses:
        yield f"At failure the stress reaches {listed(stresses)}."
    if keys:
        yield f"To check it, give {listed(keys)}."


def findings(result: FailureOutcome) -> Iterator[str]:
    """Yield what an engineer asks next: about shear, the plate's gain, the anchors, and what was not checked."""
    fe = result.fe
    if fe is None:
        return
    yield from _on_shear(result)
    yield from _on_the_bare_beam(result)
    yield from _on_earlier_loads(fe)
    yield from _on_anchors_and_notches(fe)
    yield from _on_unchecked_stresses(fe)


def trust(fe: Failure) -> list[str]:
    """Say how far to trust the load, and then what it assumes."""
    first, *assumed = fe.assumptions
    sentences = [first]
    if fe.estimated_error is not None:
        sentences.append(f"The estimated error of FE's load is {percent(fe.estimated_error)}.")
    if not (fe.has_cracks or fe.case.is_control) and fe.bond.sources["shear_toughness"] == LU:
        pulls = tested.scatter(tested.PULLS_ON_CONCRETE)
        sentences.append(
            f"With the law of {LU}, {pulls.tests} pull tests carried {pulls.mean:.2f} times FE's load on average, with"
            f" a coefficient of variation of {pulls.cov:.2f}."
        )
    return sentences + assumed


def _stops_before_debonding(fe: Failure | None) -> bool:
    """Return whether an elastic beam or plate reaches its strength while the plate is still on."""
    return fe is not None and not (fe.has_cracks or fe.debonds or fe.case.is_control)


def shown_models(result: FailureOutcome, brief: bool) -> list[str]:
    """Return the names of the formulas to list.

    A brief list leaves out the built-in ones that do not apply, such as concrete's on a steel joint, and those whose
    load is beyond the model. It keeps what the user has asked for by name.
    """
    if not brief or "--models" in result.options:
        return list(result.models)
    names = []
    for model in result.chosen:
        has_load = result.models[model.name].load is not None
        is_beyond = _stops_before_debonding(result.fe) and (result.ratio(model.name) or 0) > 1
        if model.is_users or (has_load and not is_beyond):
            names.append(model.name)
    return names


def _is_said_elsewhere(result: FailureOutcome, note: Note) -> bool:
    if result.fe and note.code == "calibrated-shear":
        return True
    return any(note in warning for warning in result.warnings)


def model_notes(result: FailureOutcome, brief: bool = False) -> list[str]:
    """Give each note once, after the names of its formulas. A brief list only names the keys that they leave out."""
    shown = shown_models(result, brief)
    if not shown and result.fe is None:
        shown = list(result.models)  # Their notes say why none gives a load.
    labels: dict[Note, list[str]] = {}
    left_out: dict[str, None] = {}
    for name in shown:
        for note in result.models[name].notes:
            if brief and note.code == "left-out" and note.key:
                left_out[note.key] = None
            elif not _is_said_elsewhere(result, note):
                labels.setdefault(note, []).append(formula_label(name))
    notes = [f"{'; '.join(each)}: {note}" for note, each in labels.items()]
    if left_out:
        notes.append(f"Some formulas leave out {listed(left_out)}. The report says what follows from that.")
    if _stops_before_debonding(result.fe) and result.models:
        notes.append("The built-in formulas are for debonding, which does not govern here. The report lists them all.")
    return notes


def bond_sources(result: FailureOutcome) -> str:
    """Name the values of the bond that the case leaves to a published law."""
    fe = result.solution
    if fe.case.is_control:
        return ""
    by_source: dict[str, list[str]] = {}
    for key, unit in _BOND_UNITS.items():
        source = fe.bond.sources.get(key, GIVEN)
        if source != GIVEN and (fe.has_peel or key.startswith("shear")):
            value = f"{key.replace('_', ' ')} {number(getattr(fe.bond, key), 3)} {unit}"
            by_source.setdefault(source.replace("(", "").replace(")", ""), []).append(value)
    if not by_source:
        return ""
    phrases = [f"{listed(values)} ({source})" for source, values in by_source.items()]
    return f"The bond has {'; '.join(phrases)}."


def place_of(match: CurveMatch) -> str:
    """Say where FE is compared with a curve, if that is not the usual place."""
    if match.under_the_loads:
        return " under the loads"
    if match.curve.x is not None and match.quantity == "deflection":
        return f" at {place_on_span(match.fe.case, match.curve.x + match.fe.case.plate_start)}"
    return ""
