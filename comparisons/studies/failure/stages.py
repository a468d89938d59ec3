"""The states on the way to failure that are shown, and the state at any load below it."""

import math

import numpy as np

from bondline import InputError, Profile
from bondline.curve import Array
from comparisons.scoring.levels import combined
from fem.beam.failure import Failure

_SERIES = 16
"""The viewer's series of a cracking beam has this many steps up to its failure."""


def crossing(values: Array, level: float) -> tuple[int, float] | None:
    """Return the first step at which the values reach a level, and how far into that step they do, from 0 to 1."""
    reached = np.flatnonzero(values >= level)
    if not len(reached):
        return None
    step = int(reached[0])
    if step == 0:
        return 0, 1.0
    return step, float((level - values[step - 1]) / (values[step] - values[step - 1]))


def step_at(fe: Failure, factor: float) -> int:
    """Return the step nearest to where the load first reaches a factor, and no later than the failure."""
    step, share = crossing(fe.path.factor, factor) or (fe.failure_step, 1.0)
    nearest = step - 1 if share < 0.5 else step
    return min(nearest, fe.failure_step)


def profile_at(fe: Failure, factor: float) -> Profile | None:
    """Return the profile when the load first reaches a factor, between two steps. There is none past failure."""
    if not 0 <= factor <= fe.factor * (1 + 1e-9):
        return None
    step, share = crossing(fe.path.factor, factor) or (fe.failure_step, 1.0)
    if share == 1:
        return fe.profile(step)
    return combined([(1 - share, fe.profile(step - 1)), (share, fe.profile(step))])


def last_step(fe: Failure) -> int:
    """Return the number of the path's last step, which may lie past the failure."""
    return len(fe.path.factor) - 1


def checked_step(fe: Failure, step: int) -> int:
    """Return a step that the user has asked for. A negative one counts from the end."""
    count = len(fe.path.factor)
    if not -count <= step < count:
        raise InputError(f"must be a step of the path, 0 to {count - 1}", "step", step)
    return step % count


def stage_of(fe: Failure, step: int) -> str:
    """Say where a step lies on the way to failure. A verdict may fall between two steps."""
    if step < fe.failure_step:
        return "before failure"
    if step > fe.failure_step:
        return "past failure"
    is_exact = math.isclose(fe.path.factor[step], fe.factor, rel_tol=1e-4)
    return "at failure" if is_exact else "near failure"


def few_steps(fe: Failure) -> list[int]:
    """Return up to four steps for a figure. The last is the failure itself.

    An elastic beam only scales up until its bond is damaged, so its steps start there.
    """
    if fe.has_cracks or not fe.first_damage or fe.first_damage >= fe.factor:
        factors = [0.25 * fe.factor, 0.5 * fe.factor, 0.75 * fe.factor]
    else:
        factors = [fe.first_damage, (fe.first_damage + fe.factor) / 2]
    loaded = {step_at(fe, factor) for factor in factors} - {0}
    return sorted(loaded | {fe.failure_step})


def series_steps(fe: Failure) -> list[int]:
    """Return the steps for the viewer and for ParaView. An elastic beam gets few: its fine mesh makes large files."""
    if not fe.has_cracks:
        return sorted({*few_steps(fe), last_step(fe)})
    evenly = [step_at(fe, fe.factor * k / _SERIES) for k in range(_SERIES)]
    of_events = [event.step for event in fe.events]
    return sorted({*evenly, *of_events, fe.failure_step, last_step(fe)})
