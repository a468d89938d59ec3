"""What `bondline failure` finds."""

from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import fem
from analytic.protocol import StrengthModel
from bondline import Profile, SolveError
from comparisons.files.formats import stamped
from comparisons.scoring.levels import Zero, combined, held_loads, scaled
from comparisons.scoring.matches import Match
from fem.beam.failure import Failure

from .measured import CurveMatch
from .prediction import Prediction, gain
from .toughness import Toughness


class Situation(NamedTuple):
    """One of the variants of a case. If it could not be solved, `error` says why, and there is no factor."""

    values: dict[str, Any]
    factor: float | None = None
    load: float | None = None
    mode: str | None = None
    error: str | None = None


@dataclass(frozen=True, eq=False)
class FailureOutcome(Prediction):
    """With `situations`, which run from the worst to the best, everything else is that of the worst."""

    fe: Failure = field(repr=False)
    chosen: tuple[StrengthModel, ...] = field(default=(), repr=False)
    toughness: Toughness | None = None
    """For a pull test with `test.failure_load`: the shear toughness that reproduces it."""
    curves: tuple[CurveMatch, ...] = field(default=(), repr=False)
    gauges: tuple[Match, ...] = field(default=(), repr=False)
    overlay_zero: Zero = field(default="bonding", repr=False)
    situations: tuple[Situation, ...] = ()
    options: tuple[str, ...] = field(default=(), repr=False)
    """The command's words that repeat this run."""

    @property
    def unplated_load(self) -> float | None:
        """The total of the scaled loads at which the bare beam fails (N), if it has a strength."""
        return None if self.fe.unplated_factor is None else self.fe.unplated_factor * self.case.total_load

    @property
    def gain(self) -> float | None:
        """The share by which the plate raises the largest moment at failure, the load at bonding included."""
        return gain(self.case, self.fe.load, self.unplated_load) if self.unplated_load else None

    @cached_property
    def _elastic(self) -> tuple[Profile, Profile | None] | None:
        """The elastic solutions under all the loads, and under the held ones if there are any."""
        try:
            held = fem.solve(scaled(self.case, 0), 0.01).mid_adhesive if held_loads(self.case) else None
            return fem.solve(self.case, 0.01).mid_adhesive, held
        except SolveError:
            return None

    def elastic_profile(self, factor: float) -> Profile | None:
        """What `compare` gives at a factor on the scaled loads, where nothing cracks. It is solved on first use."""
        if not self._elastic:
            return None
        loaded, held = self._elastic
        return combined([(factor, loaded), *([(1 - factor, held)] if held else [])])

    def to_dict(self) -> dict[str, Any]:
        """What `bondline failure --json` prints."""
        fe, total = self.fe, self.case.total_load
        events = [
            {"name": name, "factor": factor, "load": factor * total, "x": x, "beyond_model": beyond}
            for name, factor, _, x, beyond in fe.events
        ]
        models = {name: {"load": None, "ratio": self.ratio(name)} | asdict(each) for name, each in self.models.items()}
        extras = ("beam_stress", "plate_stress", "cell", "step", "equivalent_damage")
        return stamped(
            {
                "case": self.case.to_dict(),
                "analysis": fe.analysis,
                "factor": fe.factor,
                "load": fe.load,
                "mode": fe.mode,
                "first_damage": fe.first_damage,
                "events": events,
                "estimated_error": fe.estimated_error,
                "path": {"factor": None, "load": fe.path.factor * total} | fe.path._asdict(),
                "unplated": None if self.unplated_load is None else {"load": self.unplated_load, "gain": self.gain},
                "models": models,
                "test_ratio": self.test_ratio,
                "overlays": [each.to_dict() for each in self.curves] + [each.to_dict() for each in self.gauges],
                "bond": asdict(fe.bond) | {"shear_toughness_from_test": self.toughness and self.toughness.value},
                **{name: getattr(fe, name, None) for name in extras},
                "situations": [situation._asdict() for situation in self.situations],
                "assumptions": fe.assumptions,
                "warnings": self.warnings,
            }
        )
