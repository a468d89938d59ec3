"""Following the equilibrium path of a bond through peaks and snap-back. It is a dense problem that knows no mesh.

The elastic body gives the tractions t = held + f·raised − A·d at the nodes, for a load factor f and jumps d. The bond
law must give the same. Neither the load nor any one displacement rises all along the path, but damage does. So each
step finds the f at which the node that gains the most damage gains a given increment, as in Lorentz and Badel's
control for cohesive cracks.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from bondline.curve import Array

from .law import Law

_BALANCED = 1e-6
_MOST_ITERATIONS = 14
_SMALLEST_INCREMENT = 1e-7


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
        return State(*(a + share * (b - a) for a, b in zip(self, other, strict=True)))  # type: ignore[operator]


class Stepping(NamedTuple):
    """How long the steps are."""

    increment: float
    """The most damage that a node gains in one step."""
    precision: float
    """By what share a peak between two steps may at most exceed the highest step."""


@dataclass(frozen=True, eq=False)
class Joint:
    """The elastic body as its bond feels it. The tractions have the shape (node, 2)."""

    stiffness: Array
    """A, with slip and opening of each node side by side."""
    held: Array
    raised: Array

    @cached_property
    def c(self) -> Array:
        """With c near a node's own compliance, the demand foretells the jump, which suits Newton's method."""
        return 1 / np.maximum(np.diag(self.stiffness).reshape(-1, 2).max(axis=1), 2)

    def traction(self, factor: float, jump: Array) -> Array:
        return self.held + factor * self.raised - (self.stiffness @ jump.ravel()).reshape(-1, 2)

    def imbalance(self, factor: float, demand: Array, jump: Array) -> Array:
        """The body's traction less the law's."""
        return self.traction(factor, jump) - (demand - jump) / self.c[:, None]

    def linearised(self, tangent: Array, imbalance: Array) -> tuple[Array, Array]:
        """The change of demand that removes the imbalance, and that which a unit of the factor adds.

        With D = ∂d/∂z, the matrix is (1 − D)/c + A·D. Only the jumps that can change need to be solved for.
        """
        c = np.repeat(self.c, 2)
        sides = np.column_stack([imbalance.ravel(), self.raised.ravel()])
        own, cross = tangent[:, [0, 1], [0, 1]].ravel(), np.repeat(tangent[:, 0, 1], 2)
        free = np.flatnonzero(own)
        changes = c[:, None] * sides
        if len(free):
            rows = np.arange(len(free))
            partner = np.where(own[free ^ 1] != 0, rows + 1 - 2 * (free % 2), rows)
            own, cross = own[free], cross[free]
            block = self.stiffness.T[free][:, free]
            block[rows, rows] -= 1 / c[free]
            matrix = own[:, None] * block
            coupled = np.flatnonzero(cross)
            matrix[coupled] += cross[coupled, None] * block[partner[coupled]]
            matrix[rows, rows] += 1 / c[free]
            solved = lapack.dgesv(matrix.T, sides[free], overwrite_a=True)[2]
            jumps = np.zeros_like(sides)
            jumps[free] = own[:, None] * solved + cross[:, None] * solved[partner]
            changes -= c[:, None] * (self.stiffness @ jumps)
            changes[free] = solved
        return changes[:, 0].reshape(-1, 2), changes[:, 1].reshape(-1, 2)


def _corrected(joint: Joint, law: Law, factor: float, demand: Array, increment: float, limit: float) -> State | None:
    """Newton's method from a guess. None if it does not converge."""
    for _ in range(_MOST_ITERATIONS):
        jump, damage, tangent = law.respond(demand)
        imbalance = joint.imbalance(factor, demand, jump)
        if np.abs(imbalance).max() < _BALANCED:
            return State(factor, demand, jump, damage)
        change, rate = joint.linearised(tangent, imbalance)
        low, high = law.bounds(demand + change, rate, increment)
        raised = min(low, min(high, limit - factor), key=abs)
        if not np.isfinite(raised):
            return None
        factor, demand = factor + raised, demand + change + raised * rate
    return None


def _by_secants(
    joint: Joint, law: Law, state: State, increment: float, limit: float, count: int
) -> tuple[float, Array]:
    """A guess that needs no direction: the highest load that the body bears with the last guess's damage."""
    factor, demand = state.factor, state.demand
    for _ in range(count):
        jump, _, secant = law.respond(demand, np.zeros(len(demand), dtype=bool))
        change, rate = joint.linearised(secant, joint.imbalance(factor, demand, jump))
        raised = min(law.bounds(demand + change, rate, increment)[1], limit - factor)
        factor, demand = factor + raised, demand + change + raised * rate
    return factor, demand


def follow(joint: Joint, state: State, stepping: Stepping, limit: float = np.inf) -> Iterator[State]:
    """The steps of the path from a state on. They stop at the factor `limit`, or where no further step is found."""
    largest, precision = stepping
    gained, highest, increment = np.zeros_like(state.damage), state.factor, largest
    while state.factor < limit * (1 - 1e-12):
        law = Law(joint.c, state.damage)
        growing = (gained > 0) & (state.damage < 1)
        rate = joint.linearised(law.respond(state.demand, growing).tangent, np.zeros_like(state.demand))[1]
        z = np.maximum(state.demand, [-np.inf, 0])
        onward = (gained * growing) @ ((z * rate).sum(axis=1) / law.reach(state.damage)) >= 0
        failures = 0
        while True:
            if increment < _SMALLEST_INCREMENT:
                return
            now = increment if state.damage.any() else 1e-9
            raised = min(law.bounds(state.demand, rate, now)[bool(onward)], limit - state.factor)
            guess = state.factor + raised
            found = _corrected(joint, law, guess, state.demand + raised * rate, now, limit)
            if found is None and failures:
                found = _corrected(joint, law, *_by_secants(joint, law, state, now, limit, 4 * failures), now, limit)
            if found is None:
                failures += 1
            elif guess - max(highest, found.factor) <= precision * abs(guess) or increment < 1e-4:
                break
            increment /= 3
        gained, state = found.damage - state.damage, found
        highest, increment = max(highest, state.factor), min(largest, 2 * increment)
        yield state
