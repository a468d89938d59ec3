"""A pull test in one dimension, with a bond law of straight pieces. N, mm, MPa.

The plate and the block are bars, and the bond between them carries the shear τ(s) at the slip s. With b the width,

    s″ = κ·τ(s),    κ = b·(1/EA of the plate + 1/EA of the block).

On each piece of the law this has an exact solution, in hyperbolic or circular functions. The slip is smallest at one
point, where s′ = 0, and grows from there. If the block is held at the loaded end, that point is the plate's free end.
The smallest slip rises throughout the test, even where the load and the end's slip turn back, so it numbers the states.
The bond follows its law in both directions, which is exact as long as no slip falls.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from bondline import Case
from bondline.beam.strength import ShearCurve
from bondline.curve import Array

_AT_REST = np.log(1e-9)
"""A bond is taken to rest where its slip is below this logarithmic share of the law's first point."""
_BISECTIONS = 16
"""After these, one secant step finds the point of smallest slip to round-off."""


class Joint(NamedTuple):
    """The sizes of a pull test. The stiffnesses are EA, in N."""

    width: float
    length: float
    plate_stiffness: float
    block_stiffness: float
    held_far: bool = False

    @classmethod
    def of(cls, case: Case) -> Self:
        """Return the joint of a pull test. Gaps in the adhesive are taken as bonded."""
        assert case.loads.pull
        stiffnesses = case.plate_section.axial_stiffness, case.beam_section.axial_stiffness
        return cls(case.plate.width, case.plate_length, *stiffnesses, case.loads.pull.held == "far")

    @property
    def compliance(self) -> float:
        """The slip that a newton in the plate, and its reaction in the block, add in each millimetre."""
        return 1 / self.plate_stiffness + 1 / self.block_stiffness

    def long_joint_load(self, toughness: float) -> float:
        """Return the force that the joint would carry if it were long. The shape of the law does not matter then."""
        slope = float(np.sqrt(2 * self.width * self.compliance * toughness))
        if self.held_far:
            return slope * min(self.plate_stiffness, self.block_stiffness)
        return slope / self.compliance


class _Growth:
    """The slip and its slope at a distance from the point of smallest slip, for many states at once.

    A state is given by its `level`, the logarithm of the smallest slip over that of the law's first point.
    """

    def __init__(self, law: ShearCurve, kappa: float, levels: Array) -> None:
        slips, shears = np.array(law.slip), np.array(law.shear)
        self.kappa = kappa
        self.moduli = np.append(np.diff(shears) / np.diff(slips), 0)  # past its last point, the law stays at zero
        self.rates = np.sqrt(kappa * np.abs(self.moduli))
        self.smallest = slips[1] * np.exp(np.maximum(levels, _AT_REST))

        # Each state has a row, and each piece of the law a column, with the values where the slip enters that piece.
        self.slip = np.maximum(slips, self.smallest[:, None])
        self.shear = np.interp(self.slip, slips, shears)
        rise = np.diff(self.slip)
        work = rise * (self.shear[:, :-1] + self.shear[:, 1:]) / 2
        self.slope = np.sqrt(2 * kappa * np.cumsum(np.column_stack([np.zeros(len(levels)), work]), axis=1))
        at_rest = np.maximum(_AT_REST - levels, 0) / self.rates[0]
        lengths = [self._length(piece, rise[:, piece]) for piece in range(len(slips) - 1)]
        self.start = np.cumsum(np.column_stack([at_rest, *lengths]), axis=1)

    def _length(self, piece: int, rise: Array) -> Array:
        """Return the length of bond over which the slip passes through one piece of the law."""
        rate, entering, leaving = self.rates[piece], self.slope[:, piece], self.slope[:, piece + 1]
        with np.errstate(invalid="ignore", divide="ignore"):
            if self.moduli[piece] > 0:
                growing = self.kappa * self.shear[:, piece] / rate + entering
                length = np.log1p((rate * rise + leaving - entering) / growing) / rate
            elif self.moduli[piece] < 0:
                length = 2 * np.arctan2(rate * rise, entering + leaving) / rate
            else:
                length = 2 * rise / (entering + leaving)
        return np.where(rise > 0, length, 0.0)

    def at(self, distance: Array) -> tuple[Array, Array]:
        """Return s and s′. `distance` has a row for each state."""
        piece = np.maximum((distance[:, :, None] >= self.start[:, None, :]).sum(axis=2) - 1, 0)
        state = np.arange(len(piece))[:, None]
        within = np.maximum(distance - self.start[state, piece], 0)
        rate, rising = np.maximum(self.rates[piece], 1e-30), self.moduli[piece] > 0
        half = rate * within / 2
        sine, cosine = np.sin(half), np.cos(half)
        sine[rising], cosine[rising] = np.sinh(half[rising]), np.cosh(half[rising])
        # These three become 1, d and d²/2 on a plateau, where the rate is 0.
        even = 1 + 2 * np.sign(self.moduli[piece]) * sine**2
        odd = 2 * sine * cosine / rate
        bent = 2 * (sine / rate) ** 2
        curvature, slope = self.kappa * self.shear[state, piece], self.slope[state, piece]
        return self.slip[state, piece] + slope * odd + curvature * bent, slope * even + curvature * odd


@dataclass(frozen=True, eq=False)
class PullStates:
    """States of equilibrium of a joint. Each array has a value for each state."""

    joint: Joint
    levels: Array
    """The logarithm of the smallest slip over that of the law's first point."""
    load: Array
    slip: Array
    """At the loaded end."""
    _growth: _Growth
    _origin: Array
    """The x of the smallest slip."""

    @property
    def smallest_slip(self) -> Array:
        return self._growth.smallest

    def slips(self, x: Array) -> Array:
        """Return the slip at each x from the plate's free end, with a row for each state."""
        return self._growth.at(np.abs(np.clip(x, 0, self.joint.length) - self._origin[:, None]))[0]

    def strains(self, x: Array) -> Array:
        """Return the plate's strain at each x from its free end, with a row for each state."""
        joint, along = self.joint, np.clip(x, 0, self.joint.length) - self._origin[:, None]
        slope = np.sign(along) * self._growth.at(np.abs(along))[1]
        if joint.held_far:
            slope = slope + self.load[:, None] / joint.block_stiffness
        return slope / joint.compliance / joint.plate_stiffness


def _point_of_smallest_slip(joint: Joint, growth: _Growth) -> Array:
    """A block held at its far end carries the whole load there. So s′ is −P/EA of the block at that end, and P/EA of
    the plate at the other."""

    def excess(origin: Array) -> Array:
        slopes = growth.at(np.column_stack([origin, joint.length - origin]))[1]
        return slopes @ np.array([joint.block_stiffness, -joint.plate_stiffness])

    low, step = np.zeros(len(growth.smallest)), joint.length
    for _ in range(_BISECTIONS):
        step /= 2
        low = np.where(excess(low + step) < 0, low + step, low)
    below, above = excess(low), excess(low + step)
    return low + step * np.divide(below, below - above, out=np.zeros(len(low)), where=below < above)


def pull_states(joint: Joint, law: ShearCurve, levels: Array) -> PullStates:
    """Return the states in which the smallest slip is that of the law's first point times exp(level)."""
    growth = _Growth(law, joint.width * joint.compliance, levels)
    origin = _point_of_smallest_slip(joint, growth) if joint.held_far else np.zeros(len(levels))
    slip, slope = growth.at((joint.length - origin)[:, None])
    load = slope[:, 0] * (joint.plate_stiffness if joint.held_far else 1 / joint.compliance)
    return PullStates(joint, levels, load, slip[:, 0], growth, origin)


def pull_path(joint: Joint, law: ShearCurve, count: int = 200) -> PullStates:
    """Return states from almost no load until the plate is off, evenly spread along the curve of load and slip."""
    elastic_rate = np.sqrt(joint.width * joint.compliance * law.shear[1] / law.slip[1])
    nearly_unloaded = -elastic_rate * joint.length - 12
    last = np.log(law.slip[-1] / law.slip[1]) - 1e-9
    levels = np.concatenate([np.linspace(nearly_unloaded, 0, 60), np.linspace(0, last, 21)[1:]])
    for _ in range(2):
        states = pull_states(joint, law, levels)
        steps = np.hypot(np.diff(states.load) / states.load.max(), np.diff(states.slip) / states.slip.max())
        travelled = np.append(0, np.cumsum(steps + 0.3 / len(steps)))  # a stretch with little change keeps some states
        levels = np.interp(np.linspace(0, travelled[-1], count), travelled, levels)
    return pull_states(joint, law, levels)


def peak_load(joint: Joint, law: ShearCurve) -> float:
    """Return the highest force that the joint carries."""
    path = pull_path(joint, law)
    top = int(path.load.argmax())
    around = path.levels[max(top - 1, 0) : top + 2]
    return float(pull_states(joint, law, np.linspace(around[0], around[-1], 101)).load.max())
