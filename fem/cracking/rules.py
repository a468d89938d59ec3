"""When a path ends, which of its steps is the failure, and what the mode is called. Each rule stands with its reason.

The failure load is the highest load on the path. So a rule that ends the path too early makes a cliff: a beam that
just meets it loses all that its neighbour goes on to carry. Hence a path ends only when the beam has really failed:
it has reached a limit, or has lost its whole plate, or has collapsed. To lose a part of the plate is only an event.
"""

from typing import NamedTuple

import numpy as np

from .damage import PlateCondition
from .layout import Layout
from .path import WELL_YIELDED, Step
from .thresholds import NOTABLE_DEBOND

LIMITS = ("plate rupture", "concrete crushing", "bar rupture")
"""These events end a path at once, because the laws do not describe what follows."""

PLATE_FORCE_LEFT = 0.1
"""A plate is lost when its mean force is below this share of the most that it has had. A debond that runs through
leaves nearly nothing, and one that stops leaves 0.15 or more. So few beams lie near this value."""
ALL_LOOSE, FORCE_LEFT_BY_INTERLOCK = 0.95, 0.2
"""A plate that is loose along this share of its length is lost with up to this share of its force left. Only the
interlock of the split cover holds that force, and it would fade in the next steps."""
PLATE_LOOSE = 0.25
"""In any case, this share of it must have come off. Its force also passes through zero if it starts in compression."""

COLLAPSED = 0.6
"""A beam has collapsed when it carries less than this share of its peak. Beams have recovered from 0.69 of it."""
PATIENCE = 1.15
"""It gets this many times the displacement of its peak to recover, which also shows whether the plate is coming off."""
EARLIEST_COLLAPSE = 0.5
"""No beam has collapsed before this progress, since its bars are then still far from their yield."""
EARLY_PEAK = 0.25
"""A peak before this progress may be that of the first crack, after which the bars need long to take the load over."""
PATIENCE_AFTER_EARLY_PEAK = 5.0
"""By this progress they have done so, if they can."""

CLEAR_FALL = 0.9
"""The mode is what breaks between the peak and the first step below this share of it. New cracks cause smaller dips."""
PLATE_LETS_GO = 0.5
"""A plate that keeps less than this share of its force in that fall has let go. Crushing alone unloads it less."""
SAME_FAILURE = 0.8
"""A limit names the mode if the beam still had this share of its peak just before it. Later it is only an effect."""


class Mechanism(NamedTuple):
    """How a beam fails."""

    mode: str
    x: float
    """Where it starts, in the model."""


# When the path ends.


def reached_limit(step: Step) -> str | None:
    """Return the one of the `LIMITS` that a step has passed furthest, if any."""
    shares = {name: step.readings[name].share for name in LIMITS if name in step.readings}
    furthest = max(shares, key=lambda name: shares[name])
    return furthest if shares[furthest] >= 1 else None


def has_lost_plate(steps: list[Step]) -> bool:
    """Return whether the whole plate has come off.

    That is the failure of the repair, even if the bare beam could go on to carry more. A plate that its anchors still
    hold keeps its force, so it is not lost.
    """
    plates = [step.plate for step in steps if step.plate]
    if not plates or plates[-1].loose.mean() < PLATE_LOOSE:
        return False
    force_left = FORCE_LEFT_BY_INTERLOCK if plates[-1].loose.mean() >= ALL_LOOSE else PLATE_FORCE_LEFT
    return plates[-1].mean_force < force_left * max(plate.mean_force for plate in plates)


def has_collapsed(steps: list[Step]) -> bool:
    """Return whether the beam carries far less than its peak, although it has had time to recover."""
    last = steps[-1]
    peak = max((step for step in steps if step.converged), key=lambda step: step.factor)
    if peak.progress <= EARLY_PEAK:
        patience = PATIENCE_AFTER_EARLY_PEAK
    else:
        patience = max(EARLIEST_COLLAPSE, PATIENCE * peak.progress)
    return last.progress > patience and last.factor < COLLAPSED * peak.factor


def has_failed(steps: list[Step]) -> bool:
    """Return whether the beam has failed in any of the three ways."""
    return bool(reached_limit(steps[-1])) or has_lost_plate(steps) or has_collapsed(steps)


def path_ends(steps: list[Step]) -> bool:
    """Return whether to stop. A step that did not converge proves nothing, so one more is tried."""
    return has_failed(steps) and (steps[-1].converged or has_failed(steps[:-1]))


# Which step is the failure.


def crossing(steps: list[Step], name: str) -> tuple[float, int] | None:
    """Return the factor at which a reading first reaches 1, between two steps, and the number of the second."""
    for number, step in enumerate(steps):
        if step.readings[name].share >= 1:
            before = steps[max(number - 1, 0)]
            shares = [before.readings[name].share, step.readings[name].share]
            return float(np.interp(1, shares, [before.factor, step.factor])), number
    return None


def strength(steps: list[Step], limit: str | None) -> tuple[float, int]:
    """Return the highest factor of the converged steps up to the limit that ended the path, and the step's number.

    A bare beam with light bars has a brief peak as they yield, while its narrow cracks still carry tension. If it
    yields on to a limit, its strength is what it keeps after that peak.
    """
    factors = [step.factor for step in steps]
    at_limit = crossing(steps, limit) if limit else None
    if at_limit:
        factor, number = at_limit
        factors = [*factors[:number], factor]
    first = 0
    is_bare = steps[0].plate is None
    if is_bare and limit and steps[len(factors) - 1].progress > WELL_YIELDED:
        first = sum(step.progress <= WELL_YIELDED for step in steps) - 1
    peak = first + int(np.argmax(factors[first:]))
    return max(factors[peak], 0.0), peak


# What the mode is called.


def loss_of_plate(layout: Layout, before: PlateCondition, after: PlateCondition) -> Mechanism:
    """Name the way in which the plate has come off between two steps.

    It is a cover separation if the cover has split at a plate end. Otherwise it starts where the slip was largest,
    and that counts as the plate's end within one depth of the beam.
    """
    x, depth = layout.column_x[layout.plated], layout.case.beam.section.depth
    end = max(layout.plate_ends, key=lambda end: after.loose[np.abs(x - end) < 2 * depth].sum())
    near_end = np.abs(x - end) < max(depth / 2, 2 * layout.cell)
    if after.split[near_end].mean() > 0.5:
        return Mechanism("cover separation", end)

    to_ends = np.abs(np.subtract.outer(x, layout.plate_ends))
    # A crack at the very end lets the last spring slip, which says little.
    candidates = after.loose & (to_ends.min(axis=1) > layout.cell)
    worst = np.argmax(np.where(candidates, before.slip, 0.0))
    if to_ends[worst].min() >= depth:
        return Mechanism("intermediate-crack debonding", float(x[worst]))

    # An anchored end may have slipped long before. If the cover now splits further in, that is what limits the load.
    newly_loose = after.loose & ~before.loose
    if before.slid[worst] and newly_loose.any() and after.split[newly_loose].mean() > 0.5:
        outermost = to_ends[newly_loose].min(axis=1).argmin()
        return Mechanism("cover separation", float(x[newly_loose][outermost]))
    return Mechanism("plate-end debonding", layout.plate_ends[to_ends[worst].argmin()])


def _comes_off(layout: Layout, before: PlateCondition, after: PlateCondition) -> bool:
    """Return whether a notable length of the plate has come off between two steps, or a loose plate has let go."""
    lengths = np.diff(layout.grid.x)[layout.plated]
    newly_loose = lengths[after.loose & ~before.loose].sum()
    if newly_loose >= NOTABLE_DEBOND * layout.case.beam.section.depth:
        return True
    return bool(after.loose.any()) and after.mean_force < PLATE_LETS_GO * before.mean_force


def mechanism(layout: Layout, steps: list[Step], peak: Step) -> Mechanism:
    """Name the mode by what limits the load: by what breaks as it falls from the peak, and not by earlier damage."""
    last = steps[-1]
    later = [step for step in steps if step.progress > peak.progress]
    fallen = next((step for step in later if step.factor < CLEAR_FALL * peak.factor), last)
    if peak.plate and fallen.plate and _comes_off(layout, peak.plate, fallen.plate):
        return loss_of_plate(layout, peak.plate, fallen.plate)
    if last.plate and has_lost_plate(steps):
        # The plate has come off so early that the load did not fall with it.
        tightest = max((step.plate for step in steps if step.plate), key=lambda plate: plate.mean_force)
        return loss_of_plate(layout, tightest, last.plate)

    limit = reached_limit(last)
    has_fallen = len(later) > 1 and later[-2].factor < SAME_FAILURE * peak.factor
    if limit and not has_fallen:
        return Mechanism(limit, last.readings[limit].x)
    return Mechanism("shear" if last.web_crack.is_diagonal else "bending", last.web_crack.x)
