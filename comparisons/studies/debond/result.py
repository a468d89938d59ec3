"""What `bondline debond` finds."""

import math
from dataclasses import dataclass, field
from typing import Any

from bondline import Case
from bondline.notes import Note
from comparisons.files.formats import stamped


@dataclass(frozen=True)
class ReleaseRates:
    """The cracks from one plate end. Each tuple has an entry for each length. Rates and toughness are in N/mm."""

    case: Case = field(repr=False)
    end: str
    """The plate end that the crack starts from: left or right."""
    length: tuple[float, ...]
    energy_release_rate: tuple[float, ...]
    estimated_error: tuple[float, ...]
    """The mesh's, relative to the rate."""
    beam_theory: tuple[float, ...]
    faces_overlap: tuple[bool, ...]
    toughness: float | None
    load_factor: tuple[float | None, ...]
    """On the mechanical load, to reach the toughness: 0 if reached without it, None if never."""
    warnings: tuple[Note, ...]
    other_end: "ReleaseRates | None" = field(default=None, repr=False)
    """The safer end, where both were solved."""
    tolerance: float | None = None

    @property
    def ends(self) -> list["ReleaseRates"]:
        """Those solved, the worse first."""
        return [self, self.other_end] if self.other_end else [self]

    @property
    def least_factor(self) -> float:
        """Infinite without a toughness, or if no load reaches it."""
        return min((factor for factor in self.load_factor if factor is not None), default=math.inf)

    @property
    def still_rising(self) -> bool:
        """Whether the longest crack is clearly worse than the one before it, so that a longer one may be worse yet."""
        distinct = sorted(set(self.length))
        if len(distinct) < 2:
            return False
        before, last = (self.length.index(length) for length in distinct[-2:])
        margin = 1 + self.estimated_error[before] + self.estimated_error[last]
        factor_before, factor_last = self.load_factor[before], self.load_factor[last]
        if factor_before and factor_last:
            return factor_before > margin * factor_last
        return self.energy_release_rate[last] > margin * self.energy_release_rate[before]

    def to_dict(self) -> dict[str, Any]:
        """What `bondline debond --json` prints."""
        shared = ("case", "toughness", "warnings", "other_end", "tolerance")
        other = self.other_end and {key: value for key, value in vars(self.other_end).items() if key not in shared}
        added = {"case": self.case.to_dict(), "other_end": other, "still_rising": self.still_rising}
        return stamped(vars(self) | added)
