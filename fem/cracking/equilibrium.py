"""The driver: from one state of equilibrium to the next. It knows no material.

Within a step, equilibrium is a minimum of the energy. It is found by the quasi-Newton method L-BFGS, which starts from
a factorised stiffness and corrects it by what each iteration has shown. The method only goes downhill, so it passes
unstable states, such as many cracks that open side by side, and follows a crack that jumps.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from bondline.curve import Array

from .structure import ByPart, Response, Structure

TOLERANCE = 1e-3
"""Of the displacement that the unbalanced forces would cause, in the energy norm, against the whole displacement."""
ITERATIONS = 400
_UPDATES = 20
"""The number of iterations that one factorisation serves."""
_USELESS = 0.03
"""A factorisation is also renewed when less than this share of its move could be taken."""
_TRIALS = 8


class Actions(NamedTuple):
    """What is held during a step."""

    force: Array
    free_strain: ByPart


class Control(NamedTuple):
    """A pattern of forces, which is scaled until its displacement, pattern · u, has reached a `target`."""

    pattern: Array
    target: float


class State(NamedTuple):
    u: Array
    response: Response
    load: float = 0.0
    """The multiple of the control's pattern that acts."""
    converged: bool = True


@dataclass
class _Flexibility:
    """The inverse of the stiffness for moves that leave the controlled displacement as it is."""

    solve: Callable[[Array], Array]
    pattern: Array | None
    updates: list[tuple[Array, Array, float]] = field(default_factory=list)
    """Each move, the change of force that it caused, and their product."""

    def __post_init__(self) -> None:
        if self.pattern is not None:
            shape = self.solve(self.pattern)
            self.shape = shape / (self.pattern @ shape)

    def load(self, force: Array) -> float:
        """The multiple of the pattern that balances a force best."""
        return 0.0 if self.pattern is None else float(self.shape @ force)

    def unbalanced(self, force: Array) -> Array:
        return -force if self.pattern is None else self.load(force) * self.pattern - force

    def learn(self, move: Array, change: Array) -> None:
        if (curvature := float(move @ change)) > 0:
            self.updates.append((move, change, curvature))

    def move(self, force: Array) -> Array:
        """The move that would balance an internal force: the two loops of L-BFGS (Nocedal, 1980)."""
        weights = []
        for move, change, curvature in reversed(self.updates):
            weights.append(move @ force / curvature)
            force = force - weights[-1] * change
        result = self.solve(self.unbalanced(force))
        for (move, change, curvature), weight in zip(self.updates, reversed(weights), strict=True):
            result -= (weight + change @ result / curvature) * move
        return result


def _search(
    slope_at: Callable[[float], tuple[float, Response]], start: float, longest: float
) -> tuple[float, Response]:
    """How much of a move to take: so much that the energy, whose slope along it is `start` at first, levels off."""
    short, long, length = (0.0, start), None, min(1.0, longest)
    for _ in range(_TRIALS):
        taken, (slope, response) = length, slope_at(length)
        if slope > -0.8 * start:  # A crack has closed, or steel has unloaded.
            long = (length, slope)
        elif slope < 0.9 * start and length < longest and not long:  # A crack is running.
            short = (length, slope)
        else:
            break
        if long:
            length = short[0] + (long[0] - short[0]) * max(short[1] / (short[1] - long[1]), 0.2)
        else:
            length = min(2.5 * length, longest)
    return taken, response


def balance(
    structure: Structure, history: ByPart, actions: Actions, guess: Array, reach: float, control: Control | None = None
) -> State:
    """The equilibrium that lies downhill from a guess. No iteration moves any point by more than `reach` (mm)."""

    def respond(u: Array) -> Response:
        return structure.respond(u, actions.free_strain, history)

    def factorised(response: Response) -> _Flexibility:
        return _Flexibility(structure.flexibility(response.strain, history), control and control.pattern)

    def slope_at(length: float) -> tuple[float, Response]:
        trial = respond(u + length * move)
        return float(move @ (trial.force - actions.force)), trial

    u, response = guess, respond(guess)
    flexibility, age = factorised(response), 0
    if control and abs(missing := control.target - control.pattern @ u) > 1e-9 * reach:
        u = u + missing * flexibility.shape
        response = respond(u)
    allowed = TOLERANCE**2 * structure.energy(response)
    for _ in range(ITERATIONS):
        force = response.force - actions.force
        move = flexibility.move(force)
        if abs(slope := float(move @ force)) <= allowed:
            return State(u, response, flexibility.load(force))
        length, after = _search(slope_at, slope, reach / np.abs(move).max())
        flexibility.learn(length * move, after.force - response.force)
        u, response, age = u + length * move, after, age + 1
        if age == _UPDATES or length < _USELESS:
            flexibility, age = factorised(response), 0
    return State(u, response, flexibility.load(response.force - actions.force), converged=False)
