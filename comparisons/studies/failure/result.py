"""What `bondline failure` finds."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from analytic.formulas.strength.shear import MODE as SHEAR
from analytic.protocol import StrengthModel
from bondline import InputError, Profile
from bondline.beam.first_yield import SectionStresses
from comparisons.scoring.levels import Zero
from comparisons.scoring.matches import Match
from fem.beam.failure import Failure

from .measured import CurveMatch
from .moments import gain
from .prediction import Prediction
from .situations import Situation
from .toughness import Toughness
from .uncracked import UncrackedBeam


@dataclass(frozen=True, eq=False)
class FailureOutcome(Prediction):
    """With `situations`, which run from the worst to the best, everything else is that of the worst."""

    chosen: tuple[StrengthModel, ...] = field(default=(), repr=False)
    toughness: Toughness | None = None
    """For a pull test with `test.failure_load`: the shear toughness that reproduces it."""
    curves: tuple[CurveMatch, ...] = field(default=(), repr=False)
    gauges: tuple[Match, ...] = field(default=(), repr=False)
    overlay_zero: Zero = field(default="bonding", repr=False)
    situations: tuple[Situation, ...] = ()
    options: tuple[str, ...] = field(default=(), repr=False)
    """The command's words that repeat this run."""
    typed_units: Mapping[str, str] = field(default_factory=dict, repr=False)
    """The unit in which the values of each varied key were typed."""
    fibre_stresses: tuple[SectionStresses, ...] = field(default=(), repr=False)
    """Of a metal or timber beam at failure."""
    uncracked: UncrackedBeam | None = field(default=None, repr=False)

    @property
    def solution(self) -> Failure:
        """`fe`, for a reader that cannot do without it."""
        if self.fe is None:
            raise InputError("has no FE solution, which this needs; leave out fe=False", "result")
        return self.fe

    @property
    def unplated_load(self) -> float | None:
        """The total of the scaled loads at which the bare beam fails (N), if it has a strength."""
        if self.fe is None or self.fe.unplated_factor is None:
            return None
        return self.fe.unplated_factor * self.case.total_load

    @property
    def bare_beam_fails_in_shear(self) -> bool:
        """Whether the shear check limits the load of the bare beam."""
        return self.fe is not None and self.fe.unplated_mode == SHEAR

    @property
    def gain(self) -> float | None:
        """The share by which the plate raises the largest moment at failure, the load at bonding included."""
        if self.load is None or not self.unplated_load:
            return None
        return gain(self.case, self.load, self.unplated_load)

    def elastic_profile(self, factor: float) -> Profile | None:
        """Return what `compare` gives for a cracking beam at a factor on the scaled loads, where nothing cracks."""
        return self.uncracked.at(factor) if self.uncracked else None
