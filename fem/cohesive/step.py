"""One step along the path of a bond, by Newton's method with the load factor as an unknown."""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondline.curve import Array

from .joint import BondState, Equations, Linearisation, runs
from .law import NodalLaw, admissible_range, magnitude, opened

_BALANCED = 1e-5
"""The largest error of a traction in equilibrium, as a share of the strength."""
RUNAWAY_JUMPS = 200
"""A search that has made this many more jumps active than its first guess had is running away along the bond.

It would not come back, and its dense solves would cost more than many steps. So a shorter step is tried at once.
"""


class Way(Enum):
    """Which way the factor goes. Along a line, a step can end at a higher factor and at a lower one."""

    UP = auto()
    DOWN = auto()
    NEAREST = auto()


class Guess(NamedTuple):
    """A factor and a demand, which need not be in equilibrium."""

    factor: float
    demand: Array


class PathPoint(NamedTuple):
    """A state with the direction in which the path leaves it."""

    state: BondState
    rate: Array
    """∂z/∂f."""
    way: Way


def _touch_at_deepest(normal: Array, is_loose: NDArray[np.bool_]) -> None:
    """Where a loose length of plate has come to overlap the beam, close only its deepest node. This changes `normal`.

    A loose plate touches the beam at few points. If the whole overlap were closed, Newton's method would have to lift
    it off again at one node in each iteration.
    """
    overlaps = is_loose & (normal <= 0)
    if np.count_nonzero(overlaps) < 2:
        return
    for first, last in runs(overlaps):
        run = normal[first : last + 1]
        deepest = run.argmin()
        run *= -1
        run[deepest] *= -1


class Step:
    """The search for the state in which some node has gained `increment`, or the factor has reached `limit`."""

    def __init__(self, equations: Equations, law: NodalLaw, increment: float, limit: float) -> None:
        self._equations = equations
        self._law = law
        self._reach = law.reach_after(increment)
        self._limit = limit

    def along_line(self, start: Guess, rate: Array, way: Way) -> Guess:
        """Return the end of the step if the demand is linear in the factor."""
        fall, rise = admissible_range(start.demand, rate, self._reach)
        rise = min(rise, self._limit - start.factor)
        change = fall
        if way == Way.UP or (way == Way.NEAREST and abs(rise) < abs(fall)):
            change = rise
        return Guess(start.factor + change, start.demand + change * rate)

    def by_secants(self, guess: Guess, count: int) -> Guess:
        """Return a guess that finds its way round a sharp turn: again and again, the highest load with the secant."""
        for _ in range(count):
            response = self._law.respond(guess.demand).without_growth()
            solved = Linearisation(self._equations, *guess, response).solve()
            if solved is None:
                break
            correction, rate = solved
            guess = self.along_line(Guess(guess.factor, guess.demand + correction), rate, Way.UP)
        return guess

    def solve_equilibrium(self, guess: Guess, iterations: int, is_frozen: bool = False) -> PathPoint | None:
        """Apply Newton's method to a guess. Return None if it fails.

        If the damage `is_frozen`, the result is the highest load that adds none.
        """
        respond, way = self._law.respond, Way.NEAREST
        if is_frozen:
            respond, way = self._law.respond_frozen, Way.UP
        allowed = _BALANCED * np.repeat(self._law.envelope.c, 2)
        is_apart = self._law.damage >= 1
        rate, residuals, sizes = None, set(), []
        for _ in range(iterations):
            if not np.isfinite(guess.factor):
                return None
            response = respond(guess.demand)
            linearised = Linearisation(self._equations, *guess, response)
            errors = np.abs(linearised.residual) / allowed
            if rate is not None and errors.max() < 1:
                return self._point(guess, response.jump, rate, is_frozen)
            # At a sharp turn Newton's method goes round in a circle, and meets the same residual again.
            rounded = f"{errors.sum():.3e}"
            sizes.append(linearised.size)
            if not is_frozen and (rounded in residuals or sizes[-1] > sizes[0] + RUNAWAY_JUMPS):
                return None
            residuals.add(rounded)
            solved = linearised.solve()
            if solved is None:
                return None
            correction, rate = solved
            was_open = guess.demand[:, 1] > 0
            guess = self.along_line(Guess(guess.factor, guess.demand + correction), rate, way)
            _touch_at_deepest(guess.demand[:, 1], was_open & is_apart)
        return None

    def _point(self, solution: Guess, jump: Array, rate: Array, is_frozen: bool) -> PathPoint:
        """Return a solution with its direction, in which the nodes that have just gained damage go on doing so."""
        law, demand = self._law, solution.demand
        damage = law.damage if is_frozen else law.damage_under(demand, jump)
        state = BondState(solution.factor, jump, (demand - jump) / law.envelope.c[:, None], damage)
        growing = np.flatnonzero((damage > law.damage) & (damage < 1))
        outward = opened(demand[growing]) / magnitude(demand[growing])[:, None]
        growth = (damage - law.damage)[growing] @ (outward * rate[growing]).sum(axis=1)
        return PathPoint(state, rate, Way.UP if growth >= 0 else Way.DOWN)
