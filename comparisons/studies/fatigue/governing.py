"""Which of several notches ends the life, found without growing them all in one large mesh."""

import math
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from bondline import Case
from bondline.beam.fatigue import Fatigue
from bondline.beam.parts import Notch
from meshes.levels import interfaces

from .crack import GrowingCrack, with_notches
from .paris import Growth, growth_rate, intensity_range

# A notch is not grown if its guessed life is this many times the shortest that has been found.
_FAR_LONGER = 10.0
# The guess is much better once a notch in like surroundings has been grown, and has shown how wrong it is.
_CLEARLY_LONGER = 1.15
# A shallow notch disturbs the beam over this many times its depth. No notch does so beyond twice the beam's depth.
_REACH = 30.0


class Grown(NamedTuple):
    """A notch, by its index in the case, with the model in which it grew."""

    number: int
    crack: GrowingCrack
    growth: Growth


def _guessed_life(law: Fatigue, notch: Notch, first_range: float) -> float:
    """Return the life of a notch whose range of K grows as √depth from its first value."""
    if math.isnan(first_range):
        return 0.0
    depth = np.geomspace(notch.depth, law.final_depth, 50)
    rates = growth_rate(law, first_range * np.sqrt(depth / depth[0]))
    if rates[0] == 0:
        return math.inf
    return float(np.trapezoid(1 / rates, depth))


def unbonded_around(case: Case, notch: Notch) -> tuple[float, float]:
    """Return from where to where on the span the gap runs in which a notch lies, or else its own place twice."""
    gaps = ((gap.start, gap.end) for gap in case.adhesive.gaps if gap.start <= notch.at <= gap.end)
    return next(gaps, (notch.at, notch.at))


def _disturbs(case: Case, other: Notch, notch: Notch) -> bool:
    """Return whether another notch is near enough to change K of this one. A loose plate carries that across a gap."""
    reach = 2 * case.beam.section.depth
    if other.depth < min(interfaces(case, other.at), default=math.inf) / 2:
        reach = min(reach, _REACH * other.depth)
    (start, end), (other_start, other_end) = unbonded_around(case, notch), unbonded_around(case, other)
    return max(other_start - end, start - other_end) < reach


def _smallest_model(whole: GrowingCrack, first_range: float, tolerance: float) -> GrowingCrack:
    """Return the crack without the notches that are far from it, unless that changes its first range of K."""
    case, law, notch = whole.case, whole.law, whole.notch
    near = [other for other in case.beam.notches if other == notch or _disturbs(case, other, notch)]
    if len(near) == len(case.beam.notches) or math.isnan(first_range):
        return whole
    # The gaps around the far notches go with them.
    far_gaps = {unbonded_around(case, other) for other in case.beam.notches if other not in near}
    gaps = tuple(gap for gap in case.adhesive.gaps if (gap.start, gap.end) not in far_gaps)
    smaller = with_notches(case, near).model_copy(update={"adhesive": case.adhesive.model_copy(update={"gaps": gaps})})
    alone = GrowingCrack(smaller, law, near.index(notch), tolerance)
    full, lowest, mesh_error = alone.cycle_at(notch.depth)
    allowed = mesh_error + tolerance / (4 * law.exponent)
    if abs(intensity_range(full, lowest) - first_range) > allowed * first_range:
        return whole
    return alone


def _surroundings(case: Case, notch: Notch) -> Hashable:
    """Return a value that is the same for notches whose K changes alike as they grow."""
    depth, first, last = case.beam.section.depth, case.plate_start, case.plate_start + case.plate_length
    start, end = unbonded_around(case, notch)
    changes = [0.0, first, last, case.beam.span]
    changes += [at for zone in case.beam.damage_zones for at in (zone.start, zone.end)]
    changes += [at for gap in case.adhesive.gaps for at in (gap.start, gap.end) if at not in (start, end)]
    is_near_change = any(start - depth / 2 < at < end + depth / 2 for at in changes)
    is_disturbed = any(_disturbs(case, other, notch) for other in case.beam.notches if other != notch)
    # A prestress closes some cracks sooner than others, and a redundant support relieves some.
    if is_near_change or is_disturbed or case.plate.prestress or case.statics.is_redundant:
        return notch
    return first < notch.at < last, round(end - start), case.beam.damage_at(notch.at, case.upright(0.0))


def first_to_arrive(case: Case, law: Fatigue, tolerance: float) -> Grown:
    """Return the notch that first reaches the final depth. Each grows while the others keep their depths."""
    notches = case.beam.notches
    cracks = {number: GrowingCrack(case, law, number, tolerance) for number in range(len(notches))}
    if len(notches) == 1:
        return Grown(0, cracks[0], cracks[0].grow())
    if case.is_symmetric:
        cracks = {k: crack for k, crack in cracks.items() if crack.notch.at <= case.beam.span / 2 * (1 + 1e-9)}
    one = next(iter(cracks.values()))
    found = one.at(one.notch.depth).intensities
    ranges = intensity_range(found.under(1.0), found.under(law.lowest_factor)).tolist()
    guesses = {number: _guessed_life(law, notches[number], ranges[number]) for number in cracks}

    best: Grown | None = None
    life_per_guess: dict[Hashable, float] = {}
    for number in sorted(cracks, key=lambda number: (guesses[number], -ranges[number])):
        guess, kind = guesses[number], _surroundings(case, notches[number])
        if best and guess >= _FAR_LONGER * best.growth.life:
            continue
        if best and guess * life_per_guess.get(kind, 0.0) > _CLEARLY_LONGER * best.growth.life:
            continue
        crack = _smallest_model(cracks[number], ranges[number], tolerance)
        grown = Grown(number, crack, crack.grow())
        if guess > 0 and math.isfinite(grown.growth.life):
            life_per_guess[kind] = min(grown.growth.life / guess, life_per_guess.get(kind, math.inf))
        if not best or grown.growth.life < best.growth.life:
            best = grown
    assert best
    return best
