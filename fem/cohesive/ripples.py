"""Taking the ripples of the mesh out of a path.

As a crack runs from node to node, the load rises and falls about its true value, by more the longer the cells are.
The highest ripple is no peak. The energy balance holds over each cell, so the mean over a cell is far more accurate.
Means are taken over the damaged area ∫λ dA, which grows all along the path.
"""

import numpy as np

from bondline.curve import Array

from .path import State

_OFFSETS = np.linspace(-1, 1, 65)
_WEIGHTS = (1 - np.abs(_OFFSETS)) / (1 - np.abs(_OFFSETS)).sum()
_CLOSE = 1e-3


def mean_factors(factors: Array, damaged: Array, periods: Array) -> Array:
    """The factor of each step, or its mean where it ripples; NaN where the path ends too soon to tell.

    `damaged` is the damaged area of each step. `periods` has the area of the cell that a crack is passing, or 0.
    """
    dips = damaged[1:-1][(factors[1:-1] < factors[:-2]) & (factors[1:-1] < factors[2:])]
    rippling = dips.searchsorted(damaged - periods) < dips.searchsorted(damaged + periods)
    means = np.interp(damaged[:, None] + periods[:, None] * _OFFSETS, damaged, factors) @ _WEIGHTS
    return np.where(rippling, np.where(damaged + periods > damaged[-1], np.nan, means), factors)


def evened(states: list[State], means: Array) -> tuple[list[State], list[int]]:
    """The states that lie on the mean, and for each the number of the step that it is or follows."""
    excess = np.array([state.factor for state in states]) - means
    kept = []
    for step, (state, now, then) in enumerate(zip(states, excess, np.append(excess[1:], np.nan), strict=True)):
        if abs(now) <= _CLOSE * abs(state.factor):
            kept.append((state, step))
        elif now * then < 0 and abs(then) > _CLOSE * abs(states[step + 1].factor):
            kept.append((state.towards(states[step + 1], now / (now - then)), step))
    return [state for state, _ in kept], [step for _, step in kept]
