"""Raising the scaled loads of a case while the others are held."""

import math

import numpy as np

from bondline import Case
from bondline.curve import Array


def with_factor(case: Case, factor: float) -> Case:
    """The case with its scaled loads multiplied by a factor. It skips the checks of `with_values`, for speed."""
    return case.model_copy(update={"loads": case.loads.model_copy(update={"factor": factor * case.loads.factor})})


def factors_to_fill(room: Array, rate: Array) -> Array:
    """The factor at which each `rate` has used up its `room`: 0 if there is none, infinite if it never does."""
    growing = rate > 1e-9 * np.abs(rate).max()
    return np.where(room <= 0, 0, np.divide(room, rate, np.full(len(rate), np.inf), where=growing))


def first_root(a: Array, b: Array, c: Array) -> tuple[float, int]:
    """Return the least f ≥ 0 at which one of the parabolas a·f² + b·f + c reaches zero, and which one. All a are ≥ 0.

    f is infinite if none does.
    """
    if np.any(c >= 0):
        return 0.0, int(c.argmax())
    inverse_roots = (b + np.sqrt(b**2 - 4 * a * c)) / (-2 * c)
    first = int(inverse_roots.argmax())
    if inverse_roots[first] <= 1e-12:
        return math.inf, first
    return 1 / float(inverse_roots[first]), first
