"""The driver: from one state of equilibrium to the next. It knows no material.

Within a step, equilibrium is a minimum of the energy. It is found by the quasi-Newton method L-BFGS, which starts from
a factorised stiffness and corrects it by what each iteration has shown. The method only goes downhill, so it passes
unstable states, such as many cracks that open side by side, and follows a crack that jumps.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from bondline.curve import Array

from .structure import ByPart, Response, Structure

TOLERANCE = 1e-3
"""The displacement that the unbalanced forces would cause, over the whole displacement, both in the energy norm."""
ITERATIONS = 400
"""A step that needs more has not converged. Most need under 20, but a debond that runs along the plate needs many."""
_UPDATES = 20
"""One factorisation serves this many iterations. By then its corrections have cost as much as a new one."""
_USELESS = 0.03
"""A factorisation is also renewed when less than this share of its move could be taken."""

# The line search. Its slopes are shares of the downhill slope at the start of the move.
_TRIALS = 8
_STILL_STEEP = 0.9
"""The move was too short if the energy still falls this steeply. This is the usual value of Wolfe's condition."""
_OVERSHOT = 0.8
"""The move was too long if the energy rises this steeply."""
_LENGTHENING = 2.5
_LEAST_SHARE = 0.2
"""A crack that closes makes the slope jump, and interpolation would then creep. So it advances by at least this."""


class Actions(NamedTuple):
    """What is held during a step."""

    force: Array
    free_strain: ByPart


class Control(NamedTuple):
    """A pattern of forces, which is scaled until its displacement, pattern · u, has reached a `target`."""

    pattern: Array
    target: float


class Equilibrium(NamedTuple):
    """A displacement u at which the forces balance, or the last attempt at one."""

    u: Array
    response: Response
    load: float = 0.0
    """The multiple of the control's pattern that acts."""
    converged: bool = True


class _Update(NamedTuple):
    """What one iteration has shown of the stiffness."""

    move: Array
    force_change: Array
    curvature: float
    """The product of the two."""


class _QuasiNewton:
    """The inverse of the stiffness, for moves that leave the controlled displacement as it is."""

    def __init__(self, solve: Callable[[Array], Array], control: Control | None) -> None:
        self._solve = solve
        self._control = control
        self._updates: list[_Update] = []
        if control:
            displacement = solve(control.pattern)
            self.unit_move = displacement / (control.pattern @ displacement)
            """The elastic move that raises the controlled displacement by 1."""

    def load(self, force: Array) -> float:
        """Return the multiple of the control's pattern that balances an internal force best."""
        if not self._control:
            return 0.0
        return float(self.unit_move @ force)

    def _unbalanced(self, force: Array) -> Array:
        if not self._control:
            return -force
        return self.load(force) * self._control.pattern - force

    def learn(self, move: Array, force_change: Array) -> None:
        """Correct the stiffness. A move along which the structure softens is left out, to keep it positive."""
        curvature = float(move @ force_change)
        if curvature > 0:
            self._updates.append(_Update(move, force_change, curvature))

    def move(self, force: Array) -> Array:
        """Return the move that would balance an internal force, by the two loops of L-BFGS (Nocedal, 1980)."""
        weights = []
        for update in reversed(self._updates):
            weight = update.move @ force / update.curvature
            force = force - weight * update.force_change
            weights.append(weight)
        move = self._solve(self._unbalanced(force))
        for update, weight in zip(self._updates, reversed(weights), strict=True):
            move -= (weight + update.force_change @ move / update.curvature) * update.move
        return move


def _line_search(
    slope_at: Callable[[float], tuple[float, Response]], first_slope: float, longest: float
) -> tuple[float, Response]:
    """Return how much of a move to take, so that the energy levels off along it, and the response there."""
    too_short, short_slope = 0.0, first_slope
    too_long, long_slope = None, 0.0
    next_length = min(1.0, longest)
    for _ in range(_TRIALS):
        length = next_length
        slope, response = slope_at(length)
        if slope > -_OVERSHOT * first_slope:
            # A crack has closed, or steel has unloaded.
            too_long, long_slope = length, slope
        elif slope < _STILL_STEEP * first_slope and length < longest and too_long is None:
            # A crack is running.
            too_short, short_slope = length, slope
        else:
            break
        if too_long is None:
            next_length = min(_LENGTHENING * length, longest)
        else:
            share = max(short_slope / (short_slope - long_slope), _LEAST_SHARE)
            next_length = too_short + share * (too_long - too_short)
    return length, response


def solve_equilibrium(
    structure: Structure, history: ByPart, actions: Actions, guess: Array, reach: float, control: Control | None = None
) -> Equilibrium:
    """Find the equilibrium that lies downhill from a guess. No iteration moves any point by more than `reach` (mm)."""

    def respond(u: Array) -> Response:
        return structure.respond(u, actions.free_strain, history)

    def factorised(response: Response) -> _QuasiNewton:
        return _QuasiNewton(structure.flexibility(response.strain, history), control)

    def slope_along(u: Array, move: Array, length: float) -> tuple[float, Response]:
        trial = respond(u + length * move)
        return float(move @ (trial.force - actions.force)), trial

    u = guess
    response = respond(u)
    inverse = factorised(response)
    if control:
        missing = control.target - control.pattern @ u
        if abs(missing) > 1e-9 * reach:
            u = u + missing * inverse.unit_move
            response = respond(u)

    allowed_slope = TOLERANCE**2 * structure.energy(response)
    age = 0
    for _ in range(ITERATIONS):
        force = response.force - actions.force
        move = inverse.move(force)
        slope = float(move @ force)
        if abs(slope) <= allowed_slope:
            return Equilibrium(u, response, inverse.load(force))
        length, after = _line_search(partial(slope_along, u, move), slope, reach / np.abs(move).max())
        inverse.learn(length * move, after.force - response.force)
        u, response = u + length * move, after
        age += 1
        if age == _UPDATES or length < _USELESS:
            inverse, age = factorised(response), 0
    return Equilibrium(u, response, inverse.load(response.force - actions.force), converged=False)
