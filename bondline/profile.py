"""What a solution gives along the bondline. x runs from the plate's left end, in mm."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from .beam.case import Case, End
from .curve import Curve

Stress = Literal["shear", "peel"]
STRESSES: tuple[Stress, Stress] = ("shear", "peel")
RIGHT_END_MARGIN = 1.002
# A curve that jumps is read on each side of the jump, at this share of its length.
_BESIDE = 1e-11
# The shear at a plate end peaks within this many thicknesses of the adhesive.
_SHORTEST_ZONE = 2.0


@dataclass(frozen=True, eq=False)
class PathStresses:
    """The stresses along one path. x runs from the plate's left end, and may be an array or have a unit.

    Attributes:
        shear: Call it with x (mm) for the shear stress (MPa).
        peel: Call it with x (mm) for the normal stress (MPa), positive in tension.
    """

    shear: Curve
    peel: Curve


def _peak(curve: Curve, start: float, end: float, jumps: Iterable[float] = ()) -> tuple[float, float]:
    """Return the value of largest size and its x. Of two that nearly tie, such as mirror images, the left one wins."""
    start, end = max(start, float(curve.breaks[0])), min(end, float(curve.breaks[-1]))
    step = _BESIDE * (curve.breaks[-1] - curve.breaks[0])
    stretches = []
    for jump in sorted(x for x in jumps if start + 2 * step < x < end - 2 * step):
        stretches.append((start, jump - step))
        start = jump + step
    best, *others = (curve.extreme(*stretch) for stretch in [*stretches, (start, end)])
    for other in others:
        if abs(other[0]) > RIGHT_END_MARGIN * abs(best[0]):
            best = other
    return best


def _notch_places(case: Case) -> list[float]:
    return [notch.at - case.plate_start for notch in case.beam.notches]


def end_zone(case: Case, end: End) -> tuple[float, float]:
    """Return from x to x the bonded length near a plate end. It stops halfway to a notch, which has its own peaks."""
    low, high = case.end_zone(end)
    shortest = min(high - low, _SHORTEST_ZONE * case.adhesive.thickness)
    distances = [x if end == "left" else case.plate_length - x for x in _notch_places(case)]
    reach = min((max(distance / 2, shortest) for distance in distances if distance > 0), default=np.inf)
    if reach >= high - low:
        return low, high
    return (low, low + reach) if end == "left" else (high - reach, high)


def notch_zones(case: Case) -> tuple[tuple[float, float] | None, ...]:
    """Return from x to x the bond on both sides of each notch, or of the gap that it lies in.

    A zone is as long as that of a plate end on each side, but stops halfway to a plate end or to the next notch. A
    notch outside the bond has None.
    """
    if not case.beam.notches:
        return ()
    (first, last), (start, end) = case.bondline, case.end_zone("left")
    reach = end - start
    openings = []
    for x in _notch_places(case):
        around = [gap for gap in case.gaps if gap[0] <= x <= gap[1]]
        openings.append(around[0] if around else (x, x))
    zones: list[tuple[float, float] | None] = []
    for low, high in openings:
        if case.is_control or not first <= low <= last:
            zones.append(None)
            continue
        before = max([first, *(edge for _, edge in openings if edge < low)])
        after = min([last, *(edge for edge, _ in openings if edge > high)])
        zones.append((max(low - reach, (before + low) / 2), min(high + reach, (high + after) / 2)))
    return tuple(zones)


def counted(case: Case) -> tuple[float, float]:
    """Return from x to x where peaks count. That is `case.counted`, and the zone of a notch beside a fixed end."""
    stretches = [case.counted, *(zone for zone in notch_zones(case) if zone)]
    return min(start for start, _ in stretches), max(end for _, end in stretches)


class EndPeaks(NamedTuple):
    """Signed peaks (MPa) over the bonded length near one plate end, and their x. `tensile_peel` is at least 0."""

    peak_shear: float
    peak_shear_at: float
    peak_peel: float
    peak_peel_at: float
    tensile_peel: float
    tensile_peel_at: float

    @classmethod
    def of(cls, path: PathStresses, start: float, end: float) -> "EndPeaks":
        tension, at = path.peel.extreme(start, end, np.positive)
        return cls(*path.shear.extreme(start, end), *path.peel.extreme(start, end), max(tension, 0.0), at)

    @classmethod
    def around(cls, path: PathStresses, start: float, end: float, notch: float) -> "EndPeaks":
        """Return the peaks on both sides of a notch at x, where the stresses jump."""
        tension, at = path.peel.extreme(start, end, np.positive)
        shear, peel = (_peak(curve, start, end, [notch]) for curve in (path.shear, path.peel))
        return cls(*shear, *peel, max(tension, 0.0), at)


@dataclass(frozen=True, eq=False, repr=False)
class Profile(PathStresses):
    """Finite stresses with their peaks, plate force (N) and deflection (mm, downward).

    A peak is the signed value of largest magnitude anywhere: the left half's, unless the right's is over 0.2% larger.
    `ends` has those of each plate end.

    Attributes:
        plate_force: Call it with x (mm) for the plate's axial force (N), positive in tension.
        deflection: Call it with x (mm) for the deflection since bonding (mm), downward.
        notes: What the model assumes or leaves out of this case.
        plate_strain: Call it with x (mm) for the strain of the plate's outer face since bonding, expansion included.
        case: The case that was solved.
    """

    plate_force: Curve
    deflection: Curve
    notes: tuple[str, ...] = ()
    plate_strain: Curve | None = None
    case: Case | None = None

    def __repr__(self) -> str:
        names = ("peak_shear", "peak_peel", "midspan_plate_force", "midspan_deflection")
        return f"{type(self).__name__}({', '.join(f'{name}={getattr(self, name):.5g}' for name in names)})"

    @cached_property
    def _peaks(self) -> tuple[tuple[float, float], tuple[float, float]]:
        start, end = float(self.shear.breaks[0]), float(self.shear.breaks[-1])
        notches = []
        if self.case:
            first, last = counted(self.case)
            start, end = max(start, first), min(end, last)
            notches = _notch_places(self.case)
        # The two halves are searched apart, so that the left one wins a tie.
        cuts = [(start + end) / 2, *(x for x in notches if not np.isclose(x, (start + end) / 2, rtol=1e-9))]
        return _peak(self.shear, start, end, cuts), _peak(self.peel, start, end, cuts)

    @cached_property
    def ends(self) -> dict[End, EndPeaks]:
        """By each end that the plate has."""
        if self.case:
            return {end: EndPeaks.of(self, *end_zone(self.case, end)) for end in self.case.plate_ends}
        low, middle, high = np.linspace(self.shear.breaks[0], self.shear.breaks[-1], 3)
        return {"left": EndPeaks.of(self, low, middle), "right": EndPeaks.of(self, middle, high)}

    @cached_property
    def gap_edges(self) -> dict[float, EndPeaks]:
        """The peaks beside each edge of a gap in the adhesive, by the x of that edge."""
        return {edge: EndPeaks.of(self, *zone) for edge, zone in self.case.gap_zones.items()} if self.case else {}

    @cached_property
    def notches(self) -> tuple[EndPeaks | None, ...]:
        """The peaks beside each notch of the case, in its order. A notch outside the bond has None."""
        if not self.case:
            return ()
        pairs = zip(notch_zones(self.case), _notch_places(self.case), strict=True)
        return tuple(EndPeaks.around(self, *zone, x) if zone else None for zone, x in pairs)

    @property
    def governing_notch(self) -> int | None:
        """The index of the notch with the largest shear beside it, or None if a plate end has more."""
        governing, largest = None, 0.0
        for index, peaks in enumerate(self.notches):
            if peaks and abs(peaks.peak_shear) > RIGHT_END_MARGIN * largest:
                governing, largest = index, abs(peaks.peak_shear)
        if any(abs(peaks.peak_shear) > RIGHT_END_MARGIN * largest for peaks in self.ends.values()):
            return None
        return governing

    @property
    def governing_end(self) -> End:
        """The one with the larger shear: the left, unless the right's is over 0.2% larger."""
        shear = {end: abs(peaks.peak_shear) for end, peaks in self.ends.items()}
        if len(shear) == 1:
            return next(iter(shear))
        return "right" if shear["right"] > RIGHT_END_MARGIN * shear["left"] else "left"

    @property
    def tip_deflection(self) -> float | None:
        """Downward (mm) at the beam's free end, if it has one."""
        if not self.case or "free" not in self.case.beam.ends:
            return None
        return float(self.deflection(self.deflection.breaks[0 if self.case.beam.ends[0] == "free" else -1]))

    @property
    def peak_shear(self) -> float:
        """The shear of largest size, with its sign (MPa)."""
        return self._peaks[0][0]

    @property
    def peak_shear_at(self) -> float:
        """x of `peak_shear` (mm)."""
        return self._peaks[0][1]

    @property
    def peak_peel(self) -> float:
        """The peel of largest size, with its sign (MPa)."""
        return self._peaks[1][0]

    @property
    def peak_peel_at(self) -> float:
        """x of `peak_peel` (mm)."""
        return self._peaks[1][1]

    @property
    def _midspan(self) -> float:
        return float(self.deflection.breaks[0] + self.deflection.breaks[-1]) / 2

    @property
    def midspan_deflection(self) -> float:
        """Downward (mm)."""
        return float(self.deflection(self._midspan))

    @property
    def midspan_plate_force(self) -> float:
        """In N. It is zero where the plate does not reach mid-span."""
        return float(np.nan_to_num(self.plate_force(self._midspan)))
