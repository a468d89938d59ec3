"""A user's own data: measured points, another program's results, or the curve of a test."""

from dataclasses import dataclass
from typing import cast

import numpy as np

from bondline import Case, InputError
from bondline.curve import Array
from bondline.reading import units

QUANTITIES = ("shear", "peel", "strain", "plate_force", "deflection")
STRAIN = units.Kind("a strain", "", "350 µε")
KINDS = {"shear": units.STRESS, "peel": units.STRESS, "strain": STRAIN, "plate_force": units.FORCE, "load": units.FORCE}
KINDS |= dict.fromkeys(["x", "deflection", "slip"], units.LENGTH)


def _convert(data: "Overlay | LoadCurve", lists: tuple[str, ...], single: str) -> None:
    """Replaces the fields by plain numbers in N, mm and MPa. Masked values become NaN."""
    try:
        count = 0
        for key in lists:
            if getattr(data, key) is None:
                continue
            values = np.array(units.quantities(getattr(data, key), KINDS[key], key), ndmin=1)
            if key == lists[0]:
                count = values.size
            if values.shape != (count,):
                raise InputError(f"must be a list as long as {lists[0]}, which has {count} values", key)
            object.__setattr__(data, key, values)
        if getattr(data, single) is not None:
            object.__setattr__(data, single, units.named_quantity(getattr(data, single), KINDS[single], single))
    except InputError as error:
        raise error.within(data.name) from None


@dataclass(frozen=True, eq=False)
class Overlay:
    """Values along the plate, at one load. pint quantities are converted, and NaN or a masked value is a gap.

    Args:
        name: The name in plots and warnings.
        x: The positions, in mm from the plate's left end.
        shear: The adhesive's shear stress, in MPa.
        peel: The adhesive's peel stress, in MPa.
        notes: Doubts, which become warnings.
        strain: The plain strain of the plate's outer face, not microstrain.
        plate_force: The plate's axial force, in N.
        deflection: The deflection, downward, in mm.
        load: The total load at which the values were taken, in N. By default it is the case's own.
        reading: Sentences on what was read from a file.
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
        _convert(self, ("x", *QUANTITIES), "load")
        placed = ~np.isnan(self.x)
        for key in (key for key in ("x", *QUANTITIES) if getattr(self, key) is not None):
            object.__setattr__(self, key, getattr(self, key)[placed])

    def peak(self, stress: str, case: Case) -> float | None:
        """The value of largest magnitude among the points on the bondline."""
        values = getattr(self, stress)
        known = [] if values is None else values[case.on_bondline(self.x) & np.isfinite(values)]
        return float(max(known, key=abs)) if len(known) else None


@dataclass(frozen=True, eq=False)
class LoadCurve:
    """The load of a test against its deflection or slip, in the order of recording. Points with a gap are left out.

    Args:
        name: The name in plots and warnings.
        load: The total load, in N.
        deflection: The deflection, downward, in mm. Give this or `slip`.
        slip: The slip of the plate, in mm.
        x: Where it was measured, in mm from the plate's left end. By default that is mid-span, or a cantilever's tip.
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
        _convert(self, ("load", "deflection", "slip"), "x")
        if (self.deflection is None) == (self.slip is None):
            raise InputError("needs either a deflection or a slip", source=self.name)
        known = np.isfinite(self.load) & np.isfinite(self.displacement)
        if not known.any():
            raise InputError("has no point with both a load and a displacement", source=self.name)
        for key in ("load", "deflection" if self.slip is None else "slip"):
            object.__setattr__(self, key, getattr(self, key)[known])

    @property
    def displacement(self) -> Array:
        """The deflection or the slip, whichever is given, in mm."""
        return cast(Array, self.deflection if self.slip is None else self.slip)

    @property
    def peak_load(self) -> float:
        """The load of largest magnitude, in N."""
        return float(self.load[np.abs(self.load).argmax()])


def file_of(data: Overlay | LoadCurve) -> str:
    """Return the name of the table that the data were read from, or nothing for data that were made in Python."""
    return data.reading[0].partition(": ")[0] if data.reading else ""
