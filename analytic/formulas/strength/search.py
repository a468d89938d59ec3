"""The root and the peak of a function of one number.

SciPy has both, but importing its optimisers takes as long as all the rest of `bondline check`.
"""

import math
from collections.abc import Callable

from bondline import SolveError

_ROOT_TOLERANCE = 1e-11
_MOST_STEPS = 200
_GOLDEN = (math.sqrt(5) - 1) / 2
_GOLDEN_STEPS = 16
"""They shorten the interval 2,000 times. At a smooth peak the value is then right to about seven digits."""


def root(function: Callable[[float], float], low: float, high: float) -> float:
    """Return where a function crosses zero between two ends at which its signs differ, by Ridders' method."""
    at_low, at_high = function(low), function(high)
    if at_low == 0:
        return low
    if at_high == 0:
        return high
    last = math.inf
    for _ in range(_MOST_STEPS):
        middle = (low + high) / 2
        at_middle = function(middle)
        shift = at_middle / math.sqrt(at_middle**2 - at_low * at_high)
        guess = middle + (middle - low) * math.copysign(1, at_low) * shift
        at_guess = function(guess)
        if at_guess == 0 or abs(guess - last) <= _ROOT_TOLERANCE * abs(guess):
            return guess
        last = guess
        for place, value in ((middle, at_middle), (guess, at_guess)):
            if not low < place < high:
                continue
            if value * at_low > 0:
                low, at_low = place, value
            else:
                high, at_high = place, value
    raise SolveError("the search for an equilibrium did not converge")


def peak(function: Callable[[float], float], low: float, high: float) -> float:
    """Return where a function with one peak between two ends is highest, by golden sections."""
    left, right = high - _GOLDEN * (high - low), low + _GOLDEN * (high - low)
    at_left, at_right = function(left), function(right)
    for _ in range(_GOLDEN_STEPS):
        if at_left > at_right:
            high, right, at_right = right, left, at_left
            left = high - _GOLDEN * (high - low)
            at_left = function(left)
        else:
            low, left, at_left = left, right, at_right
            right = low + _GOLDEN * (high - low)
            at_right = function(right)
    return left if at_left > at_right else right
