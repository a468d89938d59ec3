"""A user's test beside the non-linear solution: load curves, and gauges at load levels."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from bondline import InputError, Note
from bondline.beam.places import place
from bondline.curve import Array
from bondline.notes import as_note
from comparisons.scoring.advice import overlay_warnings
from comparisons.scoring.levels import Zero, combined, is_tared, load_ratio
from comparisons.scoring.matches import Match, Pairs
from comparisons.tables.overlay import LoadCurve, Overlay
from comparisons.text import kN, number, short
from fem.beam.failure import Failure

from .stages import crossing, profile_at

_SHARES = (0.25, 0.5, 0.75, 0.9)
"""The shares of the highest load at which a curve is listed beside FE's."""
_SAME_LOAD = 0.02
_UNLOADED, _SEATING = 1e-3, 0.1
"""A record starts without load, or under a seating load, below these shares of its peak."""
_WRONG_UNIT = 8
"""No model of a beam is off by this factor in a displacement, nor by its square in a load."""


class CurvePoint(NamedTuple):
    """The measured displacement and FE's (mm), when the load (N) first reaches a value."""

    load: float
    measured: float
    fe: float


def _at_first(load: Array, moved: Array, level: float) -> float:
    """Return the displacement when the load first reaches a level, or else that at the highest load."""
    step, share = crossing(load, level) or (int(load.argmax()), 1.0)
    return float(share * moved[step] + (1 - share) * moved[step - 1])


def _reversed_load() -> Note:
    text = "its load has the other sign than the case's, so it is not scored; see --overlay-flip load"
    return Note("reversed-load", text)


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
        share = abs(curve.load[0] / (curve.peak_load or 1))
        rise = abs(moved[np.abs(curve.load).argmax()] - moved[0])
        if share <= _UNLOADED:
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

    @property
    def _is_scored(self) -> bool:
        """A beam without a plate has no slip."""
        return not (self.fe.case.is_control and self.quantity == "slip")

    def _deflections(self, x: Array) -> Array:
        """Return FE's deflection at each x, with a row for each step."""
        return np.array([self.fe.profile(step).deflection(x) for step in range(len(self.fe.path.factor))])

    @cached_property
    def computed(self) -> Array:
        """FE's displacement (mm) at each step of its path. A slip includes the adhesive's own shear, as in a test."""
        case, x = self.fe.case, self.curve.x
        if self.quantity == "slip":
            moved = self.fe.path.measured_slip
        elif self.under_the_loads:
            forces = np.array([point.force for point in case.statics.points])
            at = np.array([point.at for point in case.statics.points]) - case.plate_start
            moved = self._deflections(at) @ forces / forces.sum()
        elif x is None:
            moved = self.fe.path.deflection
        else:
            moved = self._deflections(np.array([x]))[:, 0]
            if not np.isfinite(moved).all():
                problem = "is not on the beam; x runs from the plate's left end, and --overlay-origin moves it"
                raise InputError(problem, "x", x, self.curve.name)
        return np.asarray(moved - moved[0])

    @property
    def peak_ratio(self) -> float | None:
        """The curve's highest load over FE's failure load."""
        return abs(self.curve.peak_load / self.fe.load) if self.fe.load else None

    def _points(self, shares: Sequence[float] | Array) -> list[CurvePoint]:
        """At shares of the highest load that both curves reach; none if their loads differ in sign."""
        sign = np.sign(self.fe.case.total_load)
        theirs, ours = sign * self.curve.load, self._fe_loads
        top = min(sign * self.curve.peak_load, abs(self.fe.load))
        if top <= 0 or not self._is_scored:
            return []
        levels = [share * top for share in shares if share * top >= theirs[0]]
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
        size = np.linalg.norm(computed)
        return float(np.linalg.norm(measured - computed) / size) if size else None

    def _on_the_place(self) -> Note | None:
        case, x = self.fe.case, self.curve.x
        if not self._is_scored:
            return Note("no-plate", "the beam has no plate, so its slip is not scored")
        if self.quantity == "slip" and x is not None:
            where = "at the loaded end" if case.loads.pull else "where the debond starts"
            return Note("slip-elsewhere", f"it is compared with FE's slip {where}, and not at {place(case, x)}")
        return None

    def _on_the_load(self) -> Note | None:
        peak, load, ratio = self.curve.peak_load, self.fe.load, self.peak_ratio
        if peak * self.fe.case.total_load < 0:
            return _reversed_load()
        if ratio and not 1 / _WRONG_UNIT**2 < ratio < _WRONG_UNIT**2:
            return Note("check-unit", f"its highest load is {short(ratio, 2)} times FE's failure load; check its unit")
        if abs(peak) > (1 + _SAME_LOAD) * abs(load):
            above = f"the curve rises to {kN(peak)} kN, above FE's failure load of {kN(load)} kN"
            return Note("above-failure-load", f"{above}. It is scored only below that load")
        return None

    def _on_the_displacement(self) -> Note | None:
        if not self.points or not self.points[-1].fe:
            return None
        ratio, jacks = self.points[-1].measured / self.points[-1].fe, len(self.fe.case.statics.points)
        if ratio < 0:
            column = "deflection" if self.curve.slip is None else "slip"
            return Note("reversed-sign", f"the sign of its {self.word} looks reversed; see --overlay-flip {column}")
        if not 1 / _WRONG_UNIT < ratio < _WRONG_UNIT:
            text = f"its {self.word} is {short(ratio, 2)} times FE's; check its unit and its position"
            return Note("check-unit", text)
        if jacks > 1 and ratio > 1.5 and 0.7 < jacks * self.curve.peak_load / self.fe.load < 1.4:
            cure = f'if it is that of one jack, give --overlay-columns "load={jacks}*NAME"'
            return Note("part-of-load", f"its load looks like 1/{jacks} of the total; {cure}")
        return None

    def warnings(self) -> Iterator[Note]:
        """Yield the doubts about the file, and about how the curve fits the case."""
        for note in map(as_note, self.curve.notes):
            # In a pull test, a transducer measures the slip and no deflection.
            if not (self.quantity == "slip" and note.code == "assumed-midspan"):
                yield note
        for found in (self._on_the_place(), self._on_the_load(), self._on_the_displacement()):
            if found:
                yield found.reworded(f"{self.curve.name}: {found}.")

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
    kind = _PastCracking if fe.has_cracks else _PastDamage
    round_off = 1e-6 * fe.bond.shear_strength if reference else None
    return kind(fe.case, overlay, ratio, tared, reference, round_off)


def _on_the_level(fe: Failure, match: Match) -> Note | None:
    load = number(match.ratio * fe.case.total_load / 1e3)
    if match.ratio < 0:
        return _reversed_load()
    if not match.reference:
        text = f"its {load} kN is above FE's failure load of {kN(fe.load)} kN; it is not scored"
        return Note("above-failure-load", text)
    if match.overlay.load is None:
        text = f"it names no load, so it is compared at the case's own, {load} kN; see --overlay-loads"
        return Note("assumed-load", text)
    return None


def gauge_warnings(fe: Failure, matches: Sequence[Match]) -> Iterator[Note]:
    """Yield the doubts about each set of gauges."""
    yield from overlay_warnings(matches)
    for match in matches:
        note = _on_the_level(fe, match)
        if note:
            yield note.reworded(f"{match.overlay.name}: {note}.")
