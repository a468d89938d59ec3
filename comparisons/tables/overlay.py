"""A user's own data: measured points, or another program's results."""

from dataclasses import dataclass
from typing import cast

import numpy as np

from bondline import Case, InputError
from bondline.curve import Array
from bondline.reading import units

QUANTITIES = ("shear", "peel", "strain", "plate_force", "deflection")


@dataclass(frozen=True, eq=False)
class Overlay:
    """Values at positions x (mm from the plate's left end). NaN is a gap; None, a quantity not given.

    `shear` and `peel` are in MPa, `strain` is the plain strain of the plate's outer face (not microstrain),
    `plate_force` is in N and `deflection` in mm. `load` is the total load (N) at which they were taken, if that is
    not the case's own. `notes` are doubts, which become warnings; `reading` says what was read from a file.
    """

    name: str
    x: Array
    shear: Array | None = None
    peel: Array | None = None
    notes: tuple[str, ...] = ()
    strain: Array | None = None
    plate_force: Array | None = None
    deflection: Array | None = None
    load: float | None = None
    reading: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for key in ("x", *QUANTITIES):
            if (values := getattr(self, key)) is not None:
                try:
                    object.__setattr__(self, key, np.array(values, dtype=float, ndmin=1))
                except (TypeError, ValueError):
                    raise InputError("must be a list of numbers", key, source=self.name) from None
                if getattr(self, key).shape != (self.x.size,):
                    raise InputError(
                        f"must be a list as long as x, which has {self.x.size} values", key, source=self.name
                    )
        if self.load is not None:
            object.__setattr__(self, "load", units.named_quantity(self.load, units.FORCE, "load"))

    def peak(self, stress: str, case: Case) -> float | None:
        """The value of largest magnitude among the points on the bondline."""
        values = getattr(self, stress)
        known = [] if values is None else values[case.on_bondline(self.x) & np.isfinite(values)]
        return float(max(known, key=abs)) if len(known) else None


@dataclass(frozen=True, eq=False)
class LoadCurve:
    """The load of a test against its deflection or its slip, in the order of recording.

    Args:
        name: The name in plots and warnings.
        load: The total load, in N. Points without a load or a displacement are left out.
        deflection: The deflection, downward, in mm. Give this or `slip`.
        slip: The slip of the plate, in mm.
        x: Where the deflection was measured, in mm from the plate's left end. By default it is at mid-span, or at
            the tip of a cantilever.
        stroke: Whether the displacement is the travel of the actuator, which includes the give of the rig.
        notes: Doubts, which become warnings.
        reading: Sentences on what was read from a file.
    """

    name: str
    load: Array
    deflection: Array | None = None
    slip: Array | None = None
    x: float | None = None
    stroke: bool = False
    notes: tuple[str, ...] = ()
    reading: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if (self.deflection is None) == (self.slip is None):
            raise InputError("needs either a deflection or a slip", source=self.name)
        key = "deflection" if self.slip is None else "slip"
        load, moved = np.array(self.load, dtype=float), np.array(self.displacement, dtype=float)
        known = np.isfinite(load + moved)
        object.__setattr__(self, "load", load[known])
        object.__setattr__(self, key, moved[known])

    @property
    def displacement(self) -> Array:
        """The deflection or the slip, whichever is given, in mm."""
        return cast(Array, self.deflection if self.slip is None else self.slip)

    @property
    def peak_load(self) -> float:
        """The load of largest magnitude, in N."""
        return float(self.load[np.abs(self.load).argmax()])
