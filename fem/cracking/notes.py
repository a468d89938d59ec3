"""What a failure load of the cracking analysis rests on, and what is doubtful in one case."""

from collections.abc import Iterator

from bondline import Case, Isotropic, Note, tested
from bondline.beam.concrete import SOFTEST_STEEL, USUAL_YIELD_STRENGTH
from bondline.beam.features import Feature

from . import experience
from .cells import default_cell, is_large
from .loading import moments, pad
from .outcome import Outcome
from .parts import STEEL_RESERVE, concrete_of, diameter
from .repairs import wrap_strain
from .rules import LIMITS, loss_of_plate
from .thresholds import BAR_RUPTURE_STRAIN, PARTIAL_DEBONDING, crushing_strain

LARGE_BEAM_SPREAD = 0.1
"""How far finer cells move the load of a large beam. Narrower ones moved it by up to 7% in
benchmarks/cracking_cells.py, and more rows in the web lowered a cover separation by 8%."""
_LIGHTLY_REINFORCED = 5
"""A beam that fails below this many times its cracking moment is over 25% too stiff at half of its strength."""
_STRONGEST_STEEL_PLATE = 800.0
"""In MPa. A plate with the modulus of steel and a higher strength is taken to be of fibres."""
_NOISE = 0.05
"""Loads that differ by a smaller share may differ only by where the cracks happen to lie."""
_LAWS = {"rotating-crack": "a rotating crack with a Poisson's ratio of 0", "mazars": "Mazars' damage"}
_UNTESTED = (
    Feature.T_SECTION,
    Feature.CANTILEVER,
    Feature.YIELDING_PLATE,
    Feature.PRESTRESS,
    Feature.GAPS,
    Feature.LOAD_AT_BONDING,
    Feature.PRECRACKING,
    Feature.MEASURED_BOND,
    Feature.TEMPERATURE,
    Feature.TEMPERATURE_PROFILE,
    Feature.MOISTURE,
    Feature.BEAM_SHRINKAGE,
)


def _listed(phrases: list[str], last: str = "and") -> str:
    if len(phrases) == 1:
        return phrases[0]
    return f"{', '.join(phrases[:-1])} {last} {phrases[-1]}"


def _repairs(case: Case) -> list[Feature]:
    return [feature for feature in (Feature.ANCHORS, Feature.WRAPS) if feature.is_in(case)]


def _against_tests(case: Case) -> Iterator[str]:
    """Yield the one sentence on trust, and then the figures behind it."""
    if case.is_control:
        yield (
            "This is a best estimate: in bending, the analysis gives a beam without a plate up to 10% more than its"
            " section's ultimate moment, and it was not held against such tests."
        )
        return
    cover, crack = experience.scatter(case)
    figures = (
        f"tested beams carried {cover.mean:.2f} times it at cover separation and {crack.mean:.2f} times at a crack,"
        f" with coefficients of variation of {cover.cov:.2f} and {crack.cov:.2f}"
    )
    repairs = [feature.words for feature in _repairs(case)]
    if repairs:
        yield f"This is a best estimate that is not validated with {_listed(repairs, 'or')}; without them, {figures}."
    else:
        yield f"This is a best estimate: {figures}."
    yield (
        f"The mode is less sure than the load. The analysis named the mode that was seen for {cover.same_mode} of the"
        f" {cover.beams} cover separations, and for {crack.same_mode} of the {crack.beams} debonds at a crack."
    )
    ours, aci = tested.scatter(tested.LATER_DEBONDS), tested.scatter(tested.LATER_DEBONDS, "aci-440")
    if aci.cov < ours.cov and concrete_of(case).law != "mazars":
        yield (
            f"On the {ours.tests} debonds that played no part in the design of this analysis, ACI 440.2R scatters less"
            f" than it does: its coefficient of variation is {aci.cov:.2f}, against {ours.cov:.2f}."
        )


def _of_the_repair(case: Case) -> Iterator[str]:
    if not case.is_control:
        yield (
            "The plate has no bending stiffness. The adhesive carries only shear, so its own expansion and swelling"
            " have no effect, and no peel stress is computed. Its modulus counts only if it is very soft."
        )
    if case.plate.yield_strength:
        yield "The plate hardens by 1% of its modulus after it yields, up to its strength. It breaks as the bars do."
    if case.plate.anchors:
        yield (
            "An anchor keeps its capacity however far it slips, and does not weaken the plate. Its bolts and the"
            " concrete around them are not checked."
        )
    for number, wrap in enumerate(case.beam.wraps):
        yield f"beam.wraps.{number} carries no more past ACI 440.2R's effective strain, {wrap_strain(case, wrap):.2%}."


def assumptions(case: Case, cell: float) -> Iterator[str]:
    """Yield what the load rests on. The first sentence says how far to trust it."""
    concrete = concrete_of(case)
    yield from _against_tests(case)
    yield (
        f"The cell size, {cell:.3g} mm, is part of the model, so no mesh error can be given. A small change of the"
        " input can move the cracks, and with them the load by several percent."
    )
    yield (
        f"The concrete follows {_LAWS[concrete.law]}, with a tensile strength of {concrete.ft:.3g} MPa and a toughness"
        f" of {concrete.Gf:.3g} N/mm. It crushes at a mean strain of {crushing_strain(concrete.strength):.2%} over one"
        " depth of the beam."
    )
    yield (
        f"The bars are ribbed, and anchored at the beam's ends. They harden to {STEEL_RESERVE} times their yield"
        f" strength, and break at a mean strain of {BAR_RUPTURE_STRAIN:.0%}."
    )
    yield from _of_the_repair(case)
    points = case.statics.points + case.statics_at_bonding.points + case.statics_of_precracking.points
    if any(point.end - point.start < pad(case) for point in points):
        yield f"Each point load is spread over at least {pad(case):.3g} mm, so that it does not crush single cells."
    if not case.beam.bearings and "fixed" not in case.beam.ends:
        yield f"Each support presses on {pad(case):.3g} mm, and the beam runs on past it by half its depth."


def _missing_in_beam(case: Case) -> Iterator[Note]:
    beam = case.beam
    steels = {f"beam.bars.{number}.yield_strength": bar.yield_strength for number, bar in enumerate(beam.bars)}
    if beam.stirrups:
        steels["beam.stirrups.yield_strength"] = beam.stirrups.yield_strength
    absent = [key for key, given in steels.items() if not given]
    if absent:
        text = f"{USUAL_YIELD_STRENGTH:g} MPa is assumed for {_listed(absent)}."
        yield Note("assumed-yield-strength", text, absent[0])
    if case.is_control:
        return
    for number, bar in enumerate(beam.bars):
        if not bar.diameter and case.upright(bar.height) < beam.section.depth / 2:
            key = f"beam.bars.{number}.diameter"
            text = f"{diameter(case, bar):.3g} mm is assumed for {key}, which weakens the cover."
            yield Note("assumed-diameter", text, key)
    if not beam.stirrups:
        text = "The case gives no beam.stirrups, so the beam has none. Its cover may then split off early."
        yield Note("no-stirrups", text, "beam.stirrups")


def _missing_in_plate(case: Case) -> Iterator[Note]:
    plate = case.plate
    if case.is_control or plate.yield_strength:
        return
    looks_like_steel = isinstance(plate.material, Isotropic) and plate.material.constants().E1 > SOFTEST_STEEL
    if not plate.strength:
        key, verb = ("plate.yield_strength", "yields") if looks_like_steel else ("plate.strength", "ruptures")
        text = f"The case gives no {key}, so the plate never {verb}, and the load may be too high."
        yield Note("no-plate-strength", text, key)
    elif looks_like_steel and plate.strength < _STRONGEST_STEEL_PLATE:
        text = "The plate breaks at plate.strength without yielding. If it is of steel, give plate.yield_strength."
        yield Note("steel-without-yield", text, "plate.yield_strength")


def _on_the_bond(case: Case) -> Iterator[Note]:
    curve = case.bond.curve if case.bond else None
    if not curve:
        return
    of_law, of_adhesive = curve.shear[1] / curve.slip[1], case.adhesive_constants.G12 / case.adhesive.thickness
    if of_law > (1 + _NOISE) * of_adhesive:
        yield Note(
            "law-stiffer-than-adhesive",
            f"The bond law starts at {of_law:.3g} MPa/mm, which is stiffer than the adhesive alone: G/t ="
            f" {of_adhesive:.3g} MPa/mm. FE takes the law as it is. Check that bond.slip has the adhesive's shear.",
            "bond.slip",
        )


def _on_the_repairs(case: Case) -> Iterator[Note]:
    for feature in _repairs(case):
        text = f"No tested beam with known {feature.words} was at hand, so what they add is not validated."
        yield Note("not-validated", text, feature.key)
    if case.beam.wraps and not case.is_control:
        text = "A wrap holds the cover on. For want of data it adds nothing to the plate's bond, which it may improve."
        yield Note("wrap-adds-no-bond", text, "beam.wraps")
    for number, wrap in enumerate(case.beam.wraps):
        if not wrap_strain(case, wrap):
            text = (
                f"beam.wraps.{number} carries nothing. It must reach past the bars by more than its bond length,"
                f" {wrap.bond_length:.3g} mm."
            )
            yield Note("wrap-too-low", text, f"beam.wraps.{number}.height")


def _unlike_the_tests(case: Case) -> Iterator[Note]:
    if case.is_control:
        return
    untested = [feature.words for feature in _UNTESTED if feature.is_in(case)]
    if case.loads.udl:
        untested.append("a uniform load")
    if untested:
        text = f"None of the tested beams had {_listed(untested, 'or')}, so the scatter may be larger here."
        yield Note("untested-feature", text)
    outside = experience.outside_range(case)
    if outside:
        yield Note("outside-tests", f"This beam is outside the range of the tested ones: {'; '.join(outside)}.")


def _on_the_model(case: Case, cell: float) -> Iterator[Note]:
    if concrete_of(case).law == "mazars":
        text = "Mazars' law lets the cover split along the bars too early. The rotating crack agrees better with tests."
        yield Note("mazars-law", text, "beam.concrete.law")
    if case.is_control:
        return
    usual = default_cell(case)
    if abs(cell / usual - 1) > _NOISE:
        yield Note("other-cell", f"The scatter against tests holds for cells of {usual:.3g} mm, not for {cell:.3g} mm.")
    if is_large(case):
        yield Note(
            "large-beam",
            f"The load of a beam of this size depends on the cells. Finer ones can move it by up to about"
            f" {LARGE_BEAM_SPREAD:.0%}, either way. `converge --failure` shows it for this one.",
        )


def _too_stiff(case: Case, outcome: Outcome) -> Iterator[Note]:
    """Cracks between light bars stay narrow, and their faces still carry much of the tension."""
    section = case.beam_section
    cracking_moment = concrete_of(case).ft * section.bending_stiffness / (case.beam_constants.E1 * section.lever)
    failure_moment = moments(case.statics_at_bonding.plus(case.statics, outcome.factor)).max()
    was_cracked = outcome.steps[0].readings["first crack"].share >= 1
    has_shrunk = bool(case.beam.material.shrinkage)
    if outcome.factor and failure_moment < _LIGHTLY_REINFORCED * cracking_moment and not (was_cracked or has_shrunk):
        yield Note(
            "too-stiff",
            f"The beam fails at only {failure_moment / cracking_moment:.1f} times its cracking moment. Soon after it"
            " cracks, a real beam of this kind may deflect twice as much as FE's, whose cracks still carry"
            " tension. Shrinkage uses that tension up: give beam.material.shrinkage for a better curve.",
            "beam.material.shrinkage",
        )


def _unconverged(outcome: Outcome, beam: str) -> Iterator[Note]:
    peak = outcome.steps[outcome.failure_step]
    before = [step for step in outcome.tried if step.progress < peak.progress]
    count = sum(not step.converged for step in before)
    if count:
        text = f"{count} of the {len(before)} steps before the peak of the {beam} did not converge, so it is less sure."
        yield Note("unconverged-steps", text)
    if peak is outcome.steps[-1] and peak is not outcome.tried[-1]:
        text = f"No step after the peak of the {beam} converged, so it may carry more than the load that is given."
        yield Note("unconverged-end", text)


def _on_the_path(outcome: Outcome, beam: str) -> Iterator[Note]:
    mode = outcome.mechanism.mode
    yield from _unconverged(outcome, beam)
    if mode == "shear":
        text = f"In FE the {beam} fails at a diagonal crack. FE's own load for such a crack is not reliable."
        yield Note("shear-in-fe", text)
    highest = max(step.factor for step in outcome.steps)
    if not outcome.steps[0].plate and highest > (1 + 2 * _NOISE) * outcome.factor > 0:
        text = "The bare beam peaks higher while its cracks carry tension. Its load is what it keeps after that."
        yield Note("brief-bare-peak", text)


def _as_a_tie(case: Case, outcome: Outcome) -> Iterator[Note]:
    """An anchor may carry little at the peak, and be needed only when the plate has come off."""
    anchors = case.plate.anchors
    forces = [step.plate.anchor_force for step in outcome.steps[outcome.failure_step :] if step.plate]
    if anchors and outcome.factor and max(forces) - forces[0] > 2 * _NOISE * anchors.capacity:
        yield Note(
            "anchor-after-peak",
            f"An anchor carries {forces[0] / 1e3:.3g} kN at the failure load, but up to {max(forces) / 1e3:.3g} kN"
            " after it, when it holds the plate as a tie. Size it for the larger force.",
            "plate.anchors.capacity",
        )


def _on_a_partial_loss(outcome: Outcome) -> Iterator[Note]:
    layout = outcome.stage.layout
    event = next((event for event in outcome.events if event.name == PARTIAL_DEBONDING), None)
    if not event or event.factor > (1 - _NOISE) * outcome.factor:
        return
    before, after = outcome.steps[max(event.step - 1, 0)].plate, outcome.steps[event.step].plate
    assert before and after
    when = "under the held loads"
    if event.factor:
        when = f"at {event.factor * layout.case.total_load / 1e3:,.1f} kN"
    then = "In FE the beam then goes on to carry more, but a test would often end there."
    if layout.case.plate.anchors:
        then = "The higher failure load rests on the anchors."
    how = loss_of_plate(layout, before, after).mode
    yield Note("partial-debonding", f"Part of the plate comes off {when}, by {how}. {then}")


def _on_the_verdict(outcome: Outcome, bare: Outcome | None) -> Iterator[Note]:
    mode = outcome.mechanism.mode
    if not outcome.factor:
        text = f"The held loads and free strains alone cause {mode}, before any of the scaled loads."
        yield Note("held-loads-fail", text)
        return
    before_the_end = outcome.tried[-2].factor
    if mode in LIMITS and 0 < before_the_end < (1 - _NOISE) * outcome.factor:
        yield Note(
            "early-peak",
            f"The load has a peak, and {mode} comes only later, at a load that is"
            f" {1 - before_the_end / outcome.factor:.0%} lower. Cracks or a slip of the plate cause that peak.",
        )
    yield from _on_a_partial_loss(outcome)
    if bare and bare.factor > 1.02 * outcome.factor:
        text = "The plated beam fails below the load of the bare one, which it may still carry once the plate is lost."
        yield Note("below-bare-beam", text)


def warnings(case: Case, outcome: Outcome, bare: Outcome | None) -> Iterator[Note]:
    """Yield what limits the result of this case. `bare` is the beam before its repair, if that was solved too."""
    yield from _on_the_verdict(outcome, bare)
    yield from _on_the_path(outcome, "beam" if case.is_control else "plated beam")
    if bare:
        yield from _on_the_path(bare, "bare beam")
    yield from _missing_in_beam(case)
    yield from _missing_in_plate(case)
    yield from _on_the_bond(case)
    yield from _on_the_repairs(case)
    yield from _as_a_tie(case, outcome)
    yield from _too_stiff(case, outcome)
    yield from _unlike_the_tests(case)
    yield from _on_the_model(case, outcome.stage.layout.cell)
