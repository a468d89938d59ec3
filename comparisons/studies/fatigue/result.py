"""What `bondline fatigue` finds."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from bondline import Case
from bondline.curve import Array
from bondline.notes import Note
from comparisons.files.formats import stamped

ASSUMPTIONS = (
    "The constants of Paris' law are yours, since none is built in, and no life has been compared with a test.",
    "The crack runs straight across the whole width, and the loads have one constant cycle.",
    "The bond does not tire. A loose length beside the crack stands for that, and it does not grow.",
    "Residual stresses, and any closure but that by the loads and the prestress, are left out.",
    "The life ends at the final depth. Brittle fracture before that is not checked.",
)


@dataclass(frozen=True)
class Passed:
    """A strength that is passed as the crack grows. From there on, the elastic life does not hold.

    Attributes:
        limit: "bond" beside the notch, "other_bond" anywhere else, "net_section" or "plate".
        depth: Of the crack, when it is first passed (mm).
        cycles: Up to that depth.
        assumed: Whether a low guess stood in for a strength that the case does not give.
    """

    limit: str
    depth: float
    cycles: float
    assumed: bool


@dataclass(frozen=True, eq=False, repr=False)
class Life:
    """The growth of the notch that first reaches the final depth.

    Attributes:
        notch: Its index among `beam.notches`.
        cycles: To the final depth, or None if the crack never gets there.
        depth: Depths from the first to the final one (mm).
        range: The range of K at each depth (MPa·√mm).
        cycles_to_depth: The cycles to each depth. They are infinite beyond a depth at which the crack stops.
        stops_at: That depth (mm), or None.
        estimated_error: Relative, of `cycles`. If the crack stops, it is that of `stops_at`.
        peak_shear: The size of the largest shear in the bond beside the notch, at the first depth (MPa).
        slides: Whether its faces slide so much, at the first depth, that it shows in K.
        passed: The strengths that are passed on the way.
    """

    notch: int
    cycles: float | None
    depth: Array
    range: Array
    cycles_to_depth: Array
    stops_at: float | None
    estimated_error: float
    peak_shear: float
    slides: bool
    passed: tuple[Passed, ...]

    def __repr__(self) -> str:
        return f"Life(notch={self.notch}, cycles={self.cycles}, estimated_error={self.estimated_error:.2g})"

    @property
    def order(self) -> float:
        """The cycles, for sorting. They are infinite if the crack stops."""
        return math.inf if self.cycles is None else self.cycles

    @property
    def grown_range(self) -> Array:
        """`range` at the depths that the crack reaches."""
        return self.range[np.isfinite(self.cycles_to_depth)]


@dataclass(frozen=True, eq=False)
class Lives:
    """The lives of one case.

    Attributes:
        plated: With the plate.
        unplated: Of the same beam under the same loads, without the plate.
        loose: With the plate loose over `loose_length` around each notch. It is None if no notch is under the plate.
        loose_length: In mm.
        values: The keys that `vary` changed for this case.
        warnings: What limits these lives.
    """

    case: Case = field(repr=False)
    plated: Life
    unplated: Life
    loose: Life | None
    loose_length: float
    values: Mapping[str, Any]
    warnings: tuple[Note, ...] = field(repr=False)

    @property
    def cycles(self) -> float | None:
        """To the final depth with the plate, or None if the crack never gets there."""
        return self.plated.cycles

    @property
    def unplated_cycles(self) -> float | None:
        """The same without the plate."""
        return self.unplated.cycles

    @property
    def depth(self) -> Array:
        """Depths of the crack, from the first to the final one (mm)."""
        return self.plated.depth

    @property
    def range(self) -> Array:
        """The range of K at each depth, with the plate (MPa·√mm)."""
        return self.plated.range

    @property
    def estimated_error(self) -> float:
        """The relative error that mesh and integration may leave in `cycles` and in `unplated_cycles`."""
        return max(self.plated.estimated_error, self.unplated.estimated_error)

    def data(self) -> dict[str, Any]:
        """Return the lives as plain data. The plated life's own keys stand at the top."""
        loose = {"length": self.loose_length, **asdict(self.loose)} if self.loose else None
        return {
            **asdict(self.plated),
            "unplated_cycles": self.unplated_cycles,
            "estimated_error": self.estimated_error,
            "unplated": asdict(self.unplated),
            "loose": loose,
            "warnings": self.warnings,
        }


@dataclass(frozen=True, eq=False)
class FatigueOutcome(Lives):
    """The lives of the case as it is given, and of its `variants`. Its `warnings` hold theirs too."""

    variants: tuple[Lives, ...] = ()
    tolerance: float = 0.01
    units: Mapping[str, str] = field(default_factory=dict)
    """The unit in which each varied key was typed."""
    options: Mapping[str, object] = field(default_factory=dict)
    """The options that repeat the run, by their flags."""

    def to_dict(self) -> dict[str, Any]:
        """Return what `bondline fatigue --json` prints."""
        variants = [{"values": variant.values, **variant.data()} for variant in self.variants]
        others = {"variants": variants, "tolerance": self.tolerance, "assumptions": ASSUMPTIONS}
        return stamped({"case": self.case.to_dict(), **self.data(), **others})
