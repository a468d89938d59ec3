"""The states on the way to failure that are shown, and the state at any load below it."""

import numpy as np

from bondline import Profile
from bondline.curve import Array
from comparisons.scoring.levels import combined
from fem.beam.failure import Failure

_SERIES = 16


def crossing(values: Array, level: float) -> tuple[int, float] | None:
    """The first step at which the values reach a level, and how far into that step they do, from 0 to 1."""
    if not len(reached := np.flatnonzero(values >= level)):
        return None
    if (step := int(reached[0])) == 0:
        return 0, 1.0
    return step, float((level - values[step - 1]) / (values[step] - values[step - 1]))


def step_at(fe: Failure, factor: float) -> int:
    """The step nearest to where the load first reaches a factor, and no later than the failure."""
    step, share = crossing(fe.path.factor, factor) or (fe.failure_step, 1.0)
    return min(step - (share < 0.5), fe.failure_step)


def profile_at(fe: Failure, factor: float) -> Profile | None:
    """The profile when the load first reaches a factor, interpolated between two steps. There is none past failure."""
    if not 0 <= factor <= fe.factor * (1 + 1e-9):
        return None
    step, share = crossing(fe.path.factor, factor) or (fe.failure_step, 1.0)
    return fe.profile(step) if share == 1 else combined([(1 - share, fe.profile(step - 1)), (share, fe.profile(step))])


def last_step(fe: Failure) -> int:
    return len(fe.path.factor) - 1


def few_steps(fe: Failure) -> list[int]:
    """For figures: up to four steps on the way to failure, the last being the failure itself."""
    if fe.analysis == "cracking" or not fe.first_damage or fe.first_damage >= fe.factor:
        factors = fe.factor * np.array([0.25, 0.5, 0.75])
    else:
        factors = np.array([fe.first_damage, (fe.first_damage + fe.factor) / 2])
    return sorted({step for factor in factors if (step := step_at(fe, factor))} | {fe.failure_step})


def series_steps(fe: Failure) -> list[int]:
    """For the viewer and for ParaView. The cohesive analysis gets few, as its fine mesh makes large files."""
    if fe.analysis == "cohesive":
        return sorted({*few_steps(fe), last_step(fe)})
    shares = (step_at(fe, fe.factor * k / _SERIES) for k in range(_SERIES))
    return sorted({*shares, *(event.step for event in fe.events), fe.failure_step, last_step(fe)})
