"""Following the equilibrium path of a bond through peaks and snap-back. It is a dense problem that knows no mesh.

The elastic body gives the tractions t = held + f·raised − A·d at the nodes, for a load factor f and jumps d. The bond
law must give the same. Neither the load nor any one displacement rises all along the path, but damage does. So each
step finds the f at which the node that gains the most damage gains a given increment.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from bondline.curve import Array

from .law import Law, opened

_BALANCED = 1e-5
_ITERATIONS = 12
_SMALLEST_INCREMENT = 1e-7
# The first step ends at first damage. No step is shortened for precision below the second increment.
_FIRST_INCREMENT, _PRECISE_INCREMENT = 1e-9, 1e-4
# Where the load goes on rising there is no peak to miss, and a step may be this many times less precise.
_WHILE_RISING = 5


class State(NamedTuple):
    """A point of the path, in the bond's own units."""

    factor: float
    demand: Array
    """(node, 2)."""
    jump: Array
    """(node, 2)."""
    damage: Array
    """(node,)."""

    @classmethod
    def unloaded(cls, nodes: int) -> "State":
        return cls(0.0, np.zeros((nodes, 2)), np.zeros((nodes, 2)), np.zeros(nodes))

    def towards(self, other: "State", share: float) -> "State":
        """The state at a share of the way to another. It is in equilibrium too, since the body is linear."""
        arrays = (own + share * (others - own) for own, others in zip(self[1:], other[1:], strict=True))
        return State(self.factor + share * (other.factor - self.factor), *arrays)


class Stepping(NamedTuple):
    """How long the steps are."""

    increment: float
    """The most damage that a node gains in one step."""
    precision: float
    """By what share a peak between two steps may at most exceed the highest step."""


@dataclass(frozen=True, eq=False)
class Joint:
    """The elastic body as its bond feels it. The tractions have the shape (node, 2)."""

    influences: Array
    """Aᵀ: a row for each jump, with the tractions that it relieves. Slip and opening of a node lie side by side."""
    held: Array
    raised: Array

    @cached_property
    def c(self) -> Array:
        """With c near a node's own compliance, the demand foretells the jump, which suits Newton's method."""
        return np.asarray(1 / np.maximum(np.diag(self.influences).reshape(-1, 2).max(axis=1), 2))

    @cached_property
    def _room(self) -> Array:
        """For the matrices of `linearised`. Fresh memory in each iteration would cost as much as the solve."""
        return np.empty((2, *self.influences.shape))

    def imbalance(self, factor: float, demand: Array, jump: Array) -> Array:
        """The body's traction less the law's."""
        relief = (jump.ravel() @ self.influences).reshape(-1, 2)
        return self.held + factor * self.raised - relief - (demand - jump) / self.c[:, None]

    def linearised(self, tangent: Array, imbalance: Array) -> tuple[Array, Array]:
        """The change of demand that removes the imbalance, and that which a unit of the factor adds.

        With D = ∂d/∂z, both solve (1/c + (A − 1/c)·D)·Δz = side. The matrix is neither symmetric nor definite. Its
        columns are those of 1/c wherever the bond is rigid, so only the free jumps need a dense solve.
        """
        c, sides = np.repeat(self.c, 2), np.array([imbalance.ravel(), self.raised.ravel()])
        own, cross = tangent[:, [0, 1], [0, 1]].ravel(), np.repeat(tangent[:, 0, 1], 2)
        changes = c * sides
        if len(free := np.flatnonzero(own)):
            places = np.arange(len(free))
            coupled = places[cross[free] != 0]  # these come in pairs: the slip and the opening of a softening node
            partners = coupled.reshape(-1, 2)[:, ::-1].ravel()
            rows = self.influences.take(free, axis=0, out=self._room[0, : len(free)], mode="clip")
            rows[places, free] -= 1 / c[free]
            across = cross[free[coupled], None] * rows[partners]
            rows *= own[free, None]
            rows[coupled] += across
            matrix = self._room[1].ravel()[: len(free) ** 2].reshape(len(free), -1)
            rows.take(free, axis=1, out=matrix, mode="clip")
            matrix[places, places] += 1 / c[free]
            solved = lapack.dgesv(matrix.T, sides[:, free].T, overwrite_a=True)[2].T
            changes -= c * (solved @ rows)
            changes[:, free] = solved
        return changes[0].reshape(-1, 2), changes[1].reshape(-1, 2)


class _Point(NamedTuple):
    """A state with the direction in which the path leaves it."""

    state: State
    rate: Array
    """∂z/∂f."""
    is_rising: bool

    @classmethod
    def reached(cls, joint: Joint, state: State, before: State) -> "_Point":
        """The nodes whose damage has just grown are taken to go on."""
        law, gained = Law(joint.c, state.damage), (state.damage - before.damage) * (state.damage < 1)
        rate = joint.linearised(law.respond(state.demand, gained > 0).tangent, np.zeros_like(state.demand))[1]
        growth = (opened(state.demand) * rate).sum(axis=1) / law.reach(state.damage)
        return cls(state, rate, bool(gained @ growth >= 0))


@dataclass(frozen=True)
class _Step:
    """The search for the state in which some node has gained `increment`, or the factor has reached `limit`."""

    joint: Joint
    start: State
    increment: float
    limit: float

    @cached_property
    def law(self) -> Law:
        return Law(self.joint.c, self.start.damage)

    def _changes(self, factor: float, demand: Array, rate: Array) -> tuple[float, float]:
        """The fall and the rise of the factor that end the step, if the demand is linear in it."""
        fall, rise = self.law.bounds(demand, rate, self.increment)
        return fall, min(rise, self.limit - factor)

    def along_tangent(self, rate: Array, is_rising: bool) -> tuple[float, Array]:
        """A guess of the factor and the demand."""
        change = self._changes(self.start.factor, self.start.demand, rate)[is_rising]
        return self.start.factor + change, self.start.demand + change * rate

    def by_secants(self, count: int) -> tuple[float, Array]:
        """A guess that finds its way round a sharp turn: again and again, the highest load with damage frozen."""
        factor, demand = self.start.factor, self.start.demand
        for _ in range(count):
            jump, _, secant = self.law.respond(demand, np.zeros(len(demand), dtype=bool))
            correction, rate = self.joint.linearised(secant, self.joint.imbalance(factor, demand, jump))
            change = self._changes(factor, demand + correction, rate)[1]
            factor, demand = factor + change, demand + correction + change * rate
        return factor, demand

    def corrected(self, factor: float, demand: Array, iterations: int) -> State | None:
        """Newton's method from a guess. None if it fails, or lands on the branch where the load is reversed."""
        for _ in range(iterations):
            jump, damage, tangent = self.law.respond(demand)
            imbalance = self.joint.imbalance(factor, demand, jump)
            if np.abs(imbalance).max() < _BALANCED:
                was_growing = np.hypot(*self.start.jump.T) >= self.start.damage * (1 - 1e-6)
                is_reversed = (damage > self.start.damage) & was_growing & ((jump * self.start.jump).sum(axis=1) < 0)
                # A rising load may rightly reverse a slip that the held loads have caused.
                return None if is_reversed.any() and factor < self.start.factor else State(factor, demand, jump, damage)
            correction, rate = self.joint.linearised(tangent, imbalance)
            change = min(self._changes(factor, demand + correction, rate), key=abs)
            factor, demand = factor + change, demand + correction + change * rate
        return None


@np.errstate(all="ignore")  # a guess that runs away ends as NaN, which never converges
def _advanced(joint: Joint, point: _Point, increment: float, limit: float) -> tuple[_Point, float, float] | None:
    """The next point, the increment that led to it, and the factor that the tangent foretold."""
    for failures in range(30):
        step = _Step(joint, point.state, increment, limit)
        foretold, demand = step.along_tangent(point.rate, point.is_rising)
        state = step.corrected(foretold, demand, iterations := _ITERATIONS * min(1 + failures, 4))
        if not state and failures:
            state = step.corrected(*step.by_secants(4 * failures), iterations)
        if state:
            return _Point.reached(joint, state, point.state), increment, foretold
        if (increment := increment / 3) < _SMALLEST_INCREMENT:
            break
    return None


def follow(joint: Joint, start: State, stepping: Stepping, limit: float = np.inf) -> Iterator[State]:
    """The steps of the path from a state on. They stop at the factor `limit`, or where no further step is found."""
    point, highest, increment = _Point.reached(joint, start, start), start.factor, stepping.increment / 4
    while point.state.factor < limit * (1 - 1e-12):
        is_damaged = point.state.damage.any()
        if not (found := _advanced(joint, point, increment if is_damaged else _FIRST_INCREMENT, limit)):
            return
        ahead, taken, foretold = found
        # A peak within the step would lie under the tangent. That bound falls with the square of the increment.
        hidden = foretold - max(highest, ahead.state.factor)
        allowed = stepping.precision * abs(foretold) * (_WHILE_RISING if ahead.is_rising else 1)
        if is_damaged:
            increment = min(stepping.increment, taken * np.clip(0.8 * np.sqrt(allowed / max(hidden, 1e-300)), 0.25, 2))
        if hidden <= allowed or taken < _PRECISE_INCREMENT or not is_damaged:
            point, highest = ahead, max(highest, ahead.state.factor)
            yield point.state
