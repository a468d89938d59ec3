"""What a failure load of the cracking analysis rests on, and what is doubtful in one case."""

from collections.abc import Iterator

from bondline import Case, Isotropic, Note
from bondline.beam.concrete import SOFTEST_STEEL, USUAL_YIELD_STRENGTH

from . import tested
from .gauges import BAR_RUPTURE_STRAIN, CRUSHING_STRAIN, LIMITS
from .layout import cover, default_cell
from .loading import pad
from .outcome import Outcome
from .parts import STEEL_RESERVE, concrete_of, diameter

_STRONGEST_STEEL_PLATE = 800.0
_LAWS = {"rotating-crack": "a rotating crack with a Poisson's ratio of 0", "mazars": "Mazars' damage"}


def _listed(phrases: list[str], last: str = "and") -> str:
    return f" {last} ".join(filter(None, [", ".join(phrases[:-1]), phrases[-1]]))


def assumptions(case: Case, cell: float) -> Iterator[str]:
    """How far to trust the load comes first."""
    concrete = concrete_of(case)
    kinds = tested.scatter(concrete.law)
    means = [f"{kind.mean:.2f} times this analysis for {kind.kind} ({kind.beams} beams)" for kind in kinds]
    yield (
        f"This is a best estimate: tested loads were on average {_listed(means)}, with coefficients of variation of "
        f"{_listed([f'{kind.cov:.2f}' for kind in kinds])}."
    )
    yield (
        f"The cell size, {cell:.3g} mm, is part of the model, so no mesh error can be given. A small change of the "
        "input can move the cracks, and with them the load by several percent."
    )
    named = [f"{kind.same_mode} of the {kind.beams} beams with {kind.kind}" for kind in kinds]
    yield f"The mode is less sure than the load. The analysis named the mode that was seen for {_listed(named)}."
    yield (
        f"The concrete follows {_LAWS[concrete.law]}, with a tensile strength of {concrete.ft:.3g} MPa and a toughness "
        f"of {concrete.Gf:.3g} N/mm. It crushes at a mean strain of {CRUSHING_STRAIN:.2%} over one depth of the beam."
    )
    yield (
        f"The bars are ribbed, and anchored at the beam's ends. They harden to {STEEL_RESERVE} times their yield "
        f"strength, and break at a mean strain of {BAR_RUPTURE_STRAIN:.0%}."
    )
    if case.plate.yield_strength:
        yield "The plate hardens by 1% of its modulus after it yields, up to its strength. It breaks as the bars do."
    yield (
        "The plate has no anchors and no bending stiffness. The adhesive carries only shear, so its own expansion and "
        "swelling have no effect, and no peel stress is computed. Its modulus counts only if it is very soft."
    )
    if any(point.end - point.start < pad(case) for point in case.statics.points + case.statics_at_bonding.points):
        yield f"Each point load is spread over at least {pad(case):.3g} mm, so that it does not crush single cells."
    if not case.beam.bearings and "fixed" not in case.beam.ends:
        yield f"Each support presses on {pad(case):.3g} mm, and the beam runs on past it by half its depth."


def _missing(case: Case) -> Iterator[Note]:
    """What the case does not give."""
    beam, plate = case.beam, case.plate
    steels = {f"beam.bars.{number}": bar.yield_strength for number, bar in enumerate(beam.bars)}
    steels |= {"beam.stirrups": beam.stirrups.yield_strength} if beam.stirrups else {}
    if absent := [f"{key}.yield_strength" for key, given in steels.items() if not given]:
        yield Note("assumed-yield-strength", f"{USUAL_YIELD_STRENGTH:g} MPa is assumed for {_listed(absent)}.")
    for number, bar in enumerate(beam.bars):
        if not bar.diameter and case.upright(bar.height) < beam.section.depth / 2:
            yield Note(
                "assumed-diameter",
                f"{diameter(case, bar):.3g} mm is assumed for beam.bars.{number}.diameter, which weakens the cover.",
            )
    if not beam.stirrups:
        yield Note(
            "no-stirrups",
            "The case gives no beam.stirrups, so the beam has none. It may then fail early in its cover, or in shear, "
            "whatever mode is named. Shear failures have not been compared with tests.",
        )
    if case.is_control:
        return
    steel = isinstance(plate.material, Isotropic) and plate.material.constants().E1 > SOFTEST_STEEL
    if not plate.strength and not plate.yield_strength:
        key, verb = ("yield_strength", "yields") if steel else ("strength", "ruptures")
        yield Note(
            "no-plate-strength",
            f"The case gives no plate.{key}, so the plate never {verb}, and the load may be too high.",
        )
    elif steel and not plate.yield_strength and plate.strength and plate.strength < _STRONGEST_STEEL_PLATE:
        yield Note(
            "steel-without-yield",
            "The plate breaks at plate.strength without yielding. If it is of steel, give plate.yield_strength.",
        )


def _untested(case: Case, cell: float) -> Iterator[Note]:
    """How the case differs from every tested beam."""
    loads, concrete = case.loads, concrete_of(case)
    features = {
        "a T-section": case.beam.section.shape == "T",
        "a fixed end": "fixed" in case.beam.ends,
        "a uniform load": loads.udl,
        "a steel plate": case.plate.yield_strength,
        "prestress": case.plate.prestress,
        "gaps in the adhesive": case.gaps,
        "a load at bonding": loads.before_bonding,
        "a change of temperature": loads.temperature_change or loads.temperature_profile,
        "moisture or shrinkage": loads.moisture_change or case.beam.material.shrinkage,
    }
    if found := [name for name, given in features.items() if given]:
        yield Note(
            "untested-feature",
            f"None of the tested beams had {_listed(found, 'or')}, so the scatter may be larger here.",
        )
    if outside := tested.outside_range(case):
        yield Note("outside-tests", f"This beam is outside the range of the tested ones: {'; '.join(outside)}.")
    if (stirrups := case.beam.stirrups) and stirrups.spacing > case.beam.section.depth - cover(case):
        yield Note(
            "wide-stirrups",
            "The stirrups are farther apart than the effective depth, so a shear crack can pass between them. The "
            "analysis smears them along the beam, so its load may be far too high.",
        )
    if abs(cell / default_cell(case) - 1) > 0.05:
        yield Note(
            "other-cell",
            f"The scatter against tests holds for cells of {default_cell(case):.3g} mm, not for {cell:.3g} mm.",
        )
    if concrete.law == "mazars":
        yield Note(
            "mazars-law",
            "Mazars' law lets the cover split along the bars too early. The rotating crack agrees better with tests.",
        )


def _unconverged(outcome: Outcome, beam: str) -> Iterator[Note]:
    peak = outcome.steps[outcome.failure_step]
    before = [step for step in outcome.tried if step.progress < peak.progress]
    if count := sum(not step.converged for step in before):
        yield Note(
            "unconverged-steps",
            f"{count} of the {len(before)} steps before the peak of the {beam} did not converge, so it is less sure.",
        )
    if peak is outcome.steps[-1] and peak is not outcome.tried[-1]:
        yield Note(
            "unconverged-end",
            f"No step after the peak of the {beam} converged, so it may carry more than the load that is given.",
        )


def warnings(case: Case, cell: float, plated: Outcome, bare: Outcome | None) -> Iterator[Note]:
    if not plated.factor:
        yield Note(
            "held-loads-fail",
            f"The held loads and free strains alone cause {plated.mechanism.mode}, before any of the scaled loads.",
        )
    if case.is_control:
        bare = None
    yield from _unconverged(plated, "beam" if case.is_control else "plated beam")
    if plated.mechanism.mode in LIMITS and (left := plated.tried[-2:][0].factor) < 0.95 * plated.factor:
        yield Note(
            "early-peak",
            f"The load has a peak, and {plated.mechanism.mode} comes only later, at a load that is "
            f"{1 - left / plated.factor:.0%} lower. Cracks or a slip of the plate cause that peak.",
        )
    if bare:
        yield from _unconverged(bare, "bare beam")
    if bare and max(step.factor for step in bare.steps) > 1.1 * bare.factor > 0:
        yield Note(
            "brief-bare-peak",
            "The bare beam peaks higher while its cracks carry tension. Its load is what it keeps after that.",
        )
    if bare and bare.factor > 1.02 * plated.factor:
        yield Note(
            "below-bare-beam",
            "The plated beam fails below the load of the bare one, which it may still carry once the plate is lost.",
        )
    if "shear" in (plated.mechanism.mode, bare and bare.mechanism.mode):
        beam = "plated" if plated.mechanism.mode == "shear" else "bare"
        yield Note(
            "shear-in-fe", f"The {beam} beam fails in shear, for which this analysis has not been compared with tests."
        )
    yield from _missing(case)
    yield from _untested(case, cell)
