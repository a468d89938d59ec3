"""A user's test beside the non-linear solution: load curves, and gauges at load levels."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from bondline import InputError
from bondline.curve import Array
from comparisons.scoring.advice import overlay_warnings
from comparisons.scoring.levels import Zero, combined, is_tared, load_ratio
from comparisons.scoring.matches import Match, Pairs
from comparisons.tables.overlay import LoadCurve, Overlay
from comparisons.text import number
from fem.beam.failure import Failure

from .stages import crossing, profile_at

_SHARES = (0.25, 0.5, 0.75, 0.9)
_SAME_LOAD, _SEATING, _UNIT_SLIP = 0.02, 0.1, 8


class CurvePoint(NamedTuple):
    """The measured displacement and FE's (mm), when the load (N) first reaches a value."""

    load: float
    measured: float
    fe: float


def _at_first(load: Array, moved: Array, level: float) -> float:
    step, share = crossing(load, level) or (int(load.argmax()), 1.0)
    return float(share * moved[step] + (1 - share) * moved[step - 1])


@dataclass(frozen=True, eq=False)
class CurveMatch:
    """A measured curve and FE's. Both count their displacement from the start of loading."""

    fe: Failure
    curve: LoadCurve

    @property
    def quantity(self) -> str:
        """The column of FE's path that the curve shows. A pull test's stroke is the travel of its pulled end."""
        is_slip = self.curve.slip is not None or (self.fe.case.loads.pull and not self.curve.stroke)
        return "slip" if is_slip else "deflection"

    @property
    def word(self) -> str:
        """What the curve's displacement is called."""
        return "stroke" if self.curve.stroke else self.quantity

    @cached_property
    def offset(self) -> float:
        """What the gauge reads without load (mm).

        A record may start under a seating load. If its first reading is then far more than that load explains, the
        gauge was not zeroed, and the curve is started from FE's.
        """
        curve, moved = self.curve, self.curve.displacement
        share, rise = abs(curve.load[0] / (curve.peak_load or 1)), abs(moved[np.abs(curve.load).argmax()] - moved[0])
        if share <= 1e-3:
            return float(moved[0])
        if share > _SEATING or abs(moved[0]) <= 3 * share * rise:
            return 0.0
        return float(moved[0]) - _at_first(self._fe_loads, self.computed, abs(curve.load[0]))

    @property
    def _fe_loads(self) -> Array:
        return self.fe.path.factor * abs(self.fe.case.total_load)

    @property
    def measured(self) -> Array:
        return self.curve.displacement - self.offset

    @property
    def under_the_loads(self) -> bool:
        """An actuator travels with its point loads, not with the middle of the span."""
        statics = self.fe.case.statics
        return self.curve.stroke and bool(statics.points) and not (statics.udl or self.fe.case.loads.pull)

    @cached_property
    def computed(self) -> Array:
        """FE's displacement (mm) at each step of its path."""
        fe, x = self.fe, self.curve.x
        moved = getattr(fe.path, self.quantity)
        if self.under_the_loads:
            at, forces = np.array([(each.at - fe.case.plate_start, each.force) for each in fe.case.statics.points]).T
            moved = np.array([fe.profile(step).deflection(at) @ forces / forces.sum() for step in range(len(moved))])
        elif x is not None and self.quantity == "deflection":
            moved = np.array([fe.profile(step).deflection(x) for step in range(len(moved))])
            if not np.isfinite(moved).all():
                problem = "is not on the beam; x runs from the plate's left end, and --overlay-origin moves it"
                raise InputError(problem, "x", x, self.curve.name)
        return moved - moved[0]

    @property
    def peak_ratio(self) -> float | None:
        """The curve's highest load over FE's failure load."""
        return abs(self.curve.peak_load / self.fe.load) if self.fe.load else None

    def _points(self, shares: Sequence[float] | Array) -> list[CurvePoint]:
        """At shares of the highest load that both curves reach; none if their loads differ in sign."""
        sign = np.sign(self.fe.case.total_load)
        theirs, ours = sign * self.curve.load, self._fe_loads
        top = min(sign * self.curve.peak_load, abs(self.fe.load))
        levels = [share * top for share in shares if top > 0 and share * top >= theirs[0]]
        return [
            CurvePoint(sign * level, _at_first(theirs, self.measured, level), _at_first(ours, self.computed, level))
            for level in levels
        ]

    @cached_property
    def points(self) -> list[CurvePoint]:
        return self._points(_SHARES)

    @cached_property
    def error(self) -> float | None:
        """The relative root mean square difference of the displacements, at even loads up to the last of `points`."""
        _, measured, computed = np.reshape(self._points(np.linspace(0, _SHARES[-1], 46)[1:]), (-1, 3)).T
        return float(np.linalg.norm(measured - computed) / size) if (size := np.linalg.norm(computed)) else None

    def warnings(self) -> Iterator[str]:
        yield from self.curve.notes
        name, peak, load = self.curve.name, self.curve.peak_load, self.fe.load
        if self.quantity == "slip" and self.curve.x is not None:
            place = "at the loaded end" if self.fe.case.loads.pull else "where the debond starts"
            yield f"{name}: it is compared with FE's slip {place}, and not at x = {self.curve.x:g} mm."
        if peak * self.fe.case.total_load < 0:
            yield f"{name}: its load has the other sign than the case's, so it is not scored; see --overlay-flip load."
        elif self.peak_ratio and not 1 / _UNIT_SLIP**2 < self.peak_ratio < _UNIT_SLIP**2:
            yield f"{name}: its highest load is {self.peak_ratio:.2g} times FE's failure load; check its unit."
        elif abs(peak) > (1 + _SAME_LOAD) * abs(load):
            yield (
                f"{name}: the curve rises to {number(peak / 1e3)} kN, above FE's failure load of {number(load / 1e3)}"
                " kN. It is scored only below that load."
            )
        if self.points and (last := self.points[-1]).fe:
            if (ratio := last.measured / last.fe) < 0:
                column = "deflection" if self.curve.slip is None else "slip"
                yield f"{name}: the sign of its {self.word} looks reversed; see --overlay-flip {column}."
            elif not 1 / _UNIT_SLIP < ratio < _UNIT_SLIP:
                yield f"{name}: its {self.word} is {ratio:.2g} times FE's; check its unit and its position."
            elif (count := len(self.fe.case.statics.points)) > 1 and ratio > 1.5 and 0.7 < count * peak / load < 1.4:
                cure = f'if it is that of one jack, give --overlay-columns "load={count}*NAME"'
                yield f"{name}: its load looks like 1/{count} of the total; {cure}."

    def to_dict(self) -> dict[str, Any]:
        """An entry of the JSON's "overlays"."""
        curve, points = self.curve, [point._asdict() for point in self.points]
        given = {"name": curve.name, "load": curve.load, self.quantity: self.measured, "x": curve.x}
        scores = {"peak_load": curve.peak_load, "peak_ratio": self.peak_ratio, "error": self.error, "points": points}
        return given | {"reading": curve.reading, "scores": scores}


class _PastCracking(Match):
    """The shear swings at every crack, so the mean between two gauges says nothing about it."""

    @cached_property
    def pairs(self) -> Pairs | None:
        return None


class _PastDamage(Match):
    """The shear's peak moves in from the plate's end, so no pair of gauges is set against the peak at that end."""

    @cached_property
    def pairs(self) -> Pairs | None:
        found = super().pairs
        return found and replace(found, ends={})


def gauges_beside(fe: Failure, overlay: Overlay, zero: Zero) -> Match:
    """A set of gauges with FE's state at its load. Above the failure load there is no such state."""
    ratio, tared = load_ratio(fe.case, overlay), is_tared(fe.case, overlay, zero)
    reference = profile_at(fe, ratio)
    if reference and tared:
        reference = combined([(1, reference), (-1, fe.profile(0))])
    kind = _PastCracking if fe.analysis == "cracking" else _PastDamage
    return kind(fe.case, overlay, ratio, tared, reference, 1e-6 * fe.bond.shear_strength if reference else None)


def gauge_warnings(fe: Failure, matches: Sequence[Match]) -> Iterator[str]:
    yield from overlay_warnings(matches)
    for match in matches:
        name, load = match.overlay.name, number(match.ratio * fe.case.total_load / 1e3)
        if match.ratio < 0:
            yield f"{name}: its load has the other sign than the case's, so it is not scored; see --overlay-flip load."
        elif not match.reference:
            yield f"{name}: its {load} kN is above FE's failure load of {number(fe.load / 1e3)} kN; it is not scored."
        elif match.overlay.load is None:
            yield f"{name}: it names no load, so it is compared at the case's own, {load} kN; see --overlay-loads."
