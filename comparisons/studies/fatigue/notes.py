"""What limits a fatigue life."""

import math
from collections.abc import Iterator

import numpy as np

from analytic.formulas.overload import CHECKED, past_strength
from bondline import Case
from bondline.beam.fatigue import Fatigue
from bondline.beam.idle import failure_only
from bondline.beam.places import place_on_span
from bondline.notes import Note, gathered
from comparisons.text import MPa_root_m, percent, short
from fem.beam.notes import model_notes
from meshes.levels import interfaces

from .crack import ELASTIC_STRAIN, WEAK_BOND, bond_strengths, with_notches
from .paris import growth_rate
from .result import Life, Lives, Passed
from .wording import cycles_text, loose_effect

# Metals grow at about the same rate at the same ΔK/E. At this ratio (√mm), which is 21 MPa·√m in steel, the rate is
# near 6e-5 mm in a cycle. A law that is over 15 times away from that has probably lost a unit.
_USUAL_RANGE = 1e-4 * math.sqrt(1e3)
_USUAL_RATES = 4e-6, 1e-3
# A threshold is about a tenth of that range. One below this share is more likely in MPa·√m.
_LEAST_THRESHOLD = 0.02
# Within this share of the threshold, a small change of the load decides whether the crack grows at all.
_NEAR_THRESHOLD = 0.1
# Beyond this growth in one cycle (mm) a metal tears, and Paris' law no longer holds.
_FASTEST = 0.01
_NAMES = {
    "bond": "The bond beside the notch",
    "other_bond": "The bond at a plate end, at a gap or at another notch",
    "plate": "The plate",
}


def _unlikely_law(case: Case, law: Fatigue) -> Iterator[Note]:
    usual = _USUAL_RANGE * case.layers[0].constants.E1
    rate = law.growth * (usual / law.at_range) ** law.exponent
    if not _USUAL_RATES[0] < rate < _USUAL_RATES[1]:
        text = (
            f"The law of fatigue gives {rate:.1e} mm in a cycle at {MPa_root_m(usual, 2)} MPa·√m, where a metal has"
            ' about 6e-05. Plain numbers are in mm and MPa·√mm: type units, as in "6.9e-12 m" and "1 MPa·√m".'
        )
        yield Note("unlikely-value", text, "fatigue.growth")
    if law.threshold and law.threshold < _LEAST_THRESHOLD * usual:
        text = f'fatigue.threshold = {law.threshold:g} MPa·√mm is very small: did you mean "{law.threshold:g} MPa·√m"?'
        yield Note("unlikely-value", text, "fatigue.threshold")


def _when(passed: Passed) -> str:
    if passed.cycles == 0:
        return "from the first cycle"
    return f"from a depth of {short(passed.depth, 3)} mm, after {cycles_text(passed.cycles)} cycles"


def _on_net_section(case: Case, passed: Passed, beam: str) -> Note:
    if passed.assumed:
        stress = ELASTIC_STRAIN * case.beam.material.constants().E1
        text = (
            f"The net section of the {beam} stands above {stress:.0f} MPa {_when(passed)}, so it may yield before the"
            " life ends. Give beam.strength to check that."
        )
        return Note("no-beam-strength", text, "beam.strength")
    text = f"The net section of the {beam} is past its strength {_when(passed)}. It yields before the life ends."
    return Note("net-section-yields", text, "beam.strength")


def _on_bond_or_plate(lives: Lives, passed: Passed) -> Note:
    opening = f"{_NAMES[passed.limit]} is past its strength {_when(passed)}."
    if passed.limit == "plate":
        key = "plate.yield_strength" if lives.case.plate.yield_strength else "plate.strength"
        return Note("past-strength", f"{opening} The life does not hold beyond that.", key)
    if passed.limit == "other_bond":
        return Note("past-bond-strength", f"{opening} `bondline failure` says if the plate comes off.", "bond")
    effect = f" {loose_effect(lives)}" if lives.loose else ""
    if passed.assumed:
        shear = max(lives.plated.peak_shear, WEAK_BOND)
        text = (
            f"The shear in the bond beside the notch is {shear:.0f} MPa or more {_when(passed)}, so the plate may come"
            f" loose there. Give bond.shear_strength or bond.tensile_strength to check that.{effect}"
        )
        return Note("no-bond-strength", text, "bond")
    text = f"{opening} The plate will come loose there, so the life with a sound bond is too long.{effect}"
    return Note("past-bond-strength", text, "bond")


def _on_strengths(lives: Lives) -> Iterator[Note]:
    case = lives.case
    for passed in lives.plated.passed:
        if passed.limit == "net_section":
            yield _on_net_section(case, passed, "beam" if case.is_control else "plated beam")
        else:
            yield _on_bond_or_plate(lives, passed)
    if case.is_control:
        return
    for passed in lives.unplated.passed:
        yield _on_net_section(case, passed, "beam without its plate")
    if not any(passed.limit == "net_section" and passed.cycles == 0 for passed in lives.plated.passed):
        others = [notch for number, notch in enumerate(case.beam.notches) if number != lives.plated.notch]
        elsewhere = past_strength(with_notches(case, others))
        yield from (note for note in elsewhere if note.key and note.key.startswith("beam"))


def _on_growth(law: Fatigue, life: Life, beam: str, tolerance: float) -> Iterator[Note]:
    if law.threshold:
        # A crack that stops on its way always passes through the threshold. There the lowest range beyond it counts.
        least = life.range[0] if life.stops_at == life.depth[0] else life.range.min()
        if abs(least / law.threshold - 1) < _NEAR_THRESHOLD:
            text = (
                f"{beam} the range of K is as low as {MPa_root_m(least, 3)} MPa·√m, which is close to the threshold."
                " A small change of the load or of the depth decides whether the crack grows."
            )
            yield Note("near-threshold", text, "fatigue.threshold")
    # The range has a spike on the face of a layer, which the crack passes at once. So only a longer stretch counts.
    rates, grown = growth_rate(law, life.grown_range), life.depth[: len(life.grown_range)]
    too_fast = float(np.diff(grown) @ (np.minimum(rates[:-1], rates[1:]) > _FASTEST))
    if too_fast > 0.1 * (life.depth[-1] - life.depth[0]):
        text = (
            f"{beam} the crack grows by more than {_FASTEST:g} mm in a cycle over {short(too_fast, 2)} mm of its way."
            " Paris' law does not hold there, and the beam may break before the final depth."
        )
        yield Note("fast-growth", text, "fatigue.final_depth")
    if life.estimated_error > tolerance:
        text = f"{beam} the life did not reach the tolerance of {tolerance:g}; its error is about"
        yield Note("tolerance-missed", f"{text} {percent(life.estimated_error)}.")


def _on_model(lives: Lives) -> Iterator[Note]:
    case = lives.case
    if len(case.beam.notches) > 1:
        where = place_on_span(case, case.beam.notches[lives.plated.notch].at)
        text = f"Each notch grows while the others keep their depths. The life is that of the one at {where}."
        yield Note("one-notch-at-a-time", text, "beam.notches")
    if case.adhesive_constants.creep or any(layer.constants.creep for layer in case.layers):
        text = "Creep lowers the moduli under the repeated loads too. Those act briefly, so leave out creep to see"
        yield Note("fatigue-with-creep", f"{text} its effect on the life.")
    life, key = lives.plated, f"beam.notches.{lives.plated.notch}"
    if life.slides:
        text = "The faces of the notch also slide. Its K includes that, but the real crack would turn as it grows."
        yield Note("notch-slides", text, key)
    for level in interfaces(case, case.beam.notches[life.notch].at):
        beyond = int(np.searchsorted(life.depth, level, side="right"))
        if not 0 < beyond < len(life.depth) or level > (life.stops_at or math.inf) * 1.05:
            continue
        if life.range[beyond] < life.range[beyond - 1]:
            text = (
                f"At a depth of {short(level)} mm the crack enters a wider or stiffer part. In plane stress that slows"
                " it sharply, as it must cross the whole width at once. A real crack may be faster there."
            )
            yield Note("crack-enters-stiffer-part", text, key)


def notes_on(lives: Lives, left_out: tuple[Note, ...], tolerance: float) -> tuple[Note, ...]:
    """Return the notes on the lives of one case, the gravest first."""
    case = lives.case
    assert case.fatigue
    on_growth = [*_on_growth(case.fatigue, lives.unplated, "Without the plate", tolerance)]
    if not case.is_control:
        on_growth += _on_growth(case.fatigue, lives.plated, "With the plate", tolerance)
    checked = [*CHECKED, "bond"] if bond_strengths(case) else CHECKED
    return gathered(
        _unlikely_law(case, case.fatigue),
        _on_strengths(lives),
        on_growth,
        _on_model(lives),
        model_notes(case),
        left_out,
        [failure_only(case, checked)],
    )
