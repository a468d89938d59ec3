"""Following the equilibrium path of a bond through peaks and snap-back.

Neither the load nor any one displacement rises all along the path, but damage does. So each step finds the load factor
at which the node that gains the most damage gains a given increment.
"""

from typing import NamedTuple

import numpy as np

from bondline.curve import Array

from .joint import BondState, Equations, Joint, Linearisation
from .law import Envelope, NodalLaw, magnitude, opened
from .step import Guess, PathPoint, Step, Way

_ITERATIONS = 12
"""Newton's method gets this many at first. Later tries get more, since a long contact zone settles slowly."""
_FROZEN_ITERATIONS = 300
"""With frozen damage only the contact is unknown. Nothing else is left to try, so that search is patient."""
_TRIES = 4
"""Each try of a step has a third of the increment before. After the last, the damage is imposed."""
_FIRST_INCREMENT = 1e-9
"""It makes the first step end at first damage."""
_SHORTEST_INCREMENT = 1e-4
"""Shorter steps would only creep up to a sharp turn, and never pass it."""
_AT_STRENGTH = 1 - 1e-4
"""A node whose demand is above this share of its reach is about to gain damage."""
IDLE_JUMPS = 40
"""Linear jumps are condensed once there are this many. For fewer, that costs more than the smaller solves save."""


class Stepping(NamedTuple):
    """How long the steps are."""

    increment: float
    """The most damage that a node gains in one step."""
    precision: float
    """By what share a peak between two steps may at most exceed the highest step."""
    while_rising: float = 5.0
    """Where the load goes on rising there is no peak to miss, and a step may be this many times less precise."""
    small_factor: float = 0.0
    """While the load rises below this factor, the precision is a share of this factor and not of the step's own."""


class PathFollower:
    """Takes one step after another along the path of a joint, from a state at which the load rises."""

    def __init__(self, joint: Joint, start: BondState, stepping: Stepping) -> None:
        self._stepping = stepping
        self._has_held_loads = bool(joint.held.any())
        self._envelope = Envelope(joint.shape, joint.c)
        self._equations = Equations(joint)
        self._increment = stepping.increment / 4
        self._highest = start.factor
        self.restart(start)

    @property
    def state(self) -> BondState:
        """The state that the path has reached."""
        return self._point.state

    def restart(self, state: BondState) -> None:
        """Go on from another state of the same joint, with a rising load."""
        guess = self._as_guess(state)
        self._law = NodalLaw(self._envelope, state.damage)
        response = self._law.respond_frozen(guess.demand)
        solved = Linearisation(self._equations, *guess, response).solve()
        rate = np.full_like(state.jump, np.nan) if solved is None else solved[1]
        self._point = PathPoint(state, rate, Way.UP)

    @np.errstate(all="ignore")  # A guess that runs away ends as NaN, which never converges.
    def advance(self, limit: float = np.inf, precision: float = 0.0) -> BondState | None:
        """Take a step, which ends at the factor `limit` at the latest. Return None if no step is found.

        The step need be no more precise than `precision`, whatever the stepping says.
        """
        precision = max(precision, self._stepping.precision)
        law = self._law
        is_damaged = bool(law.damage.any())
        while True:
            found = self._tried(law, self._increment if is_damaged else _FIRST_INCREMENT, limit)
            if found is None:
                return self._forced(law, limit)
            point, increment, foretold = found
            if not is_damaged or self._is_precise(point, increment, foretold, precision):
                return self._moved_to(point)

    @np.errstate(all="ignore")
    def impose(self, damage: Array, limit: float = np.inf) -> BondState | None:
        """Step to a given damage, under the highest load that adds no more. Return None if that is not found."""
        step = Step(self._equations, NodalLaw(self._envelope, damage), 0.0, limit)
        guess = self._as_guess(self.state)
        guess.demand[(damage >= 1) & (self.state.damage < 1), 1] = 1.0  # What has just come apart starts open.
        point = step.solve_equilibrium(guess, _FROZEN_ITERATIONS, is_frozen=True)
        if point is None or not self._keeps_sign(point.state):
            return None
        return self._moved_to(point)

    def _as_guess(self, state: BondState) -> Guess:
        return Guess(state.factor, state.jump + self._envelope.c[:, None] * state.traction)

    def _tried(self, law: NodalLaw, increment: float, limit: float) -> tuple[PathPoint, float, float] | None:
        """Return the next point, the increment that led to it, and the factor that the tangent foretold."""
        start = self._as_guess(self.state)
        for failures in range(_TRIES):
            step = Step(self._equations, law, increment, limit)
            iterations = _ITERATIONS * (1 + failures)
            foretold = step.along_line(start, self._point.rate, self._point.way)
            point = step.solve_equilibrium(foretold, iterations)
            if failures and not self._continues(law, point):
                point = step.solve_equilibrium(step.by_secants(start, 4 * failures), iterations)
            if point and self._continues(law, point):
                return point, increment, foretold.factor
            increment /= 3
            if failures and increment < _SHORTEST_INCREMENT:
                break
        return None

    def _keeps_sign(self, state: BondState) -> bool:
        """Tell whether a factor is possible. Only where the held loads alone drive a crack can it be negative."""
        return state.factor > 0 or self._has_held_loads

    def _continues(self, law: NodalLaw, point: PathPoint | None) -> bool:
        """Tell whether a solution lies on the path.

        The equations have other solutions, in which the bond unloads and is then damaged by a load the other way. On
        the path the load falls only because the nodes that are at their strength go on in their own direction. A rising
        load may rightly reverse a slip that the held loads have caused.
        """
        if point is None or not self._keeps_sign(point.state):
            return False
        if point.state.factor >= self.state.factor:
            return True
        before, after = self._as_guess(self.state).demand, self._as_guess(point.state).demand
        going_on = (magnitude(before) >= _AT_STRENGTH * law.reach) & (point.state.damage > law.damage)
        alignment = (opened(before[going_on]) * opened(after[going_on])).sum(axis=1)
        return bool(going_on.any() and (alignment > 0).all())

    def _is_precise(self, point: PathPoint, increment: float, foretold: float, precision: float) -> bool:
        """Tell whether a step can hide no peak, and choose the next increment.

        A peak within the step would lie under the tangent. That bound falls with the square of the increment.
        """
        hidden = foretold - max(self._highest, point.state.factor)
        allowed = precision * abs(foretold)
        if point.way == Way.UP:
            allowed = self._stepping.while_rising * max(allowed, precision * self._stepping.small_factor)
        growth = 2.0
        if hidden > 0:
            growth = min(max(0.8 * (allowed / hidden) ** 0.5, 0.25), 2.0)
        self._increment = min(max(growth * increment, _SHORTEST_INCREMENT), self._stepping.increment)
        return not hidden > allowed or increment <= _SHORTEST_INCREMENT

    def _forced(self, law: NodalLaw, limit: float) -> BondState | None:
        """Get past a turn that Newton's method cannot: the most damaged node at its strength gets more damage.

        With the damage frozen the problem is convex, so it has a solution. The load of this one step errs low.
        """
        is_at_strength = magnitude(self._as_guess(self.state).demand) >= _AT_STRENGTH * law.reach
        self._increment = self._stepping.increment / 4
        damage = law.damage.copy()
        if is_at_strength.any():
            leader = np.where(is_at_strength, damage, -1.0).argmax()
            damage[leader] = min(damage[leader] + self._increment, 1.0)
        return self.impose(damage, limit)

    def _moved_to(self, point: PathPoint) -> BondState:
        before, self._point = self.state, point
        self._law = NodalLaw(self._envelope, point.state.damage)
        self._highest = max(self._highest, point.state.factor)
        self._condense_idle_jumps(before)
        return point.state

    def _condense_idle_jumps(self, before: BondState) -> None:
        """Take the jumps that have become linear out of the dense solve: those that are apart, or that unload.

        A secant that is solved for is never lowered. That would undo an elimination, and lose digits.
        """
        state, solved = self.state, self._equations.secant
        is_linear = (state.damage == 1) | ((state.damage == before.damage) & (state.damage > 0))
        if 2 * np.count_nonzero(is_linear) < IDLE_JUMPS:
            return
        secant = self._law.respond_frozen(self._as_guess(state).demand).secant.ravel()
        is_idle = np.repeat(is_linear, 2) & (secant > solved)
        if np.count_nonzero(is_idle) >= IDLE_JUMPS:
            self._equations.condense(np.where(is_idle, secant, solved))
