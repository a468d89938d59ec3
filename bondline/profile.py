"""What a solution gives along the bondline. x runs from the plate's left end, in mm."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from .beam.case import Case, End
from .curve import Curve

Stress = Literal["shear", "peel"]
STRESSES: tuple[Stress, Stress] = ("shear", "peel")
RIGHT_END_MARGIN = 1.002


@dataclass(frozen=True, eq=False)
class PathStresses:
    """The stresses along one path. x runs from the plate's left end, and may be an array or have a unit.

    Attributes:
        shear: Call it with x (mm) for the shear stress (MPa).
        peel: Call it with x (mm) for the normal stress (MPa), positive in tension.
    """

    shear: Curve
    peel: Curve


def _peak(curve: Curve, start: float, end: float) -> tuple[float, float]:
    start, end = max(start, float(curve.breaks[0])), min(end, float(curve.breaks[-1]))
    left, right = curve.extreme(start, (start + end) / 2), curve.extreme((start + end) / 2, end)
    return right if abs(right[0]) > RIGHT_END_MARGIN * abs(left[0]) else left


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
        counted = self.case.counted if self.case else (-np.inf, np.inf)
        return _peak(self.shear, *counted), _peak(self.peel, *counted)

    @cached_property
    def ends(self) -> dict[End, EndPeaks]:
        """By each end that the plate has."""
        if self.case:
            return {end: EndPeaks.of(self, *self.case.end_zone(end)) for end in self.case.plate_ends}
        low, middle, high = np.linspace(self.shear.breaks[0], self.shear.breaks[-1], 3)
        return {"left": EndPeaks.of(self, low, middle), "right": EndPeaks.of(self, middle, high)}

    @cached_property
    def gap_edges(self) -> dict[float, EndPeaks]:
        """The peaks beside each edge of a gap in the adhesive, by the x of that edge."""
        return {edge: EndPeaks.of(self, *zone) for edge, zone in self.case.gap_zones.items()} if self.case else {}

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
