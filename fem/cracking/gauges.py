"""How near a state is to each thing that can happen to the beam."""

from typing import NamedTuple

import numpy as np

from bondline.curve import Array

from .concrete import Mazars, RotatingCrack
from .layout import Layout
from .springs import PlateBond, Steel
from .structure import Response, Structure

CRUSHING_STRAIN = 0.0035
BAR_RUPTURE_STRAIN = 0.05
"""What a bar of class B must reach by EN 1992-1-1."""
LIMITS = ("plate rupture", "concrete crushing", "bar rupture")
"""The readings that end the path when they reach 1."""


class Reading(NamedTuple):
    """The largest share of a threshold anywhere, and its x in the model."""

    share: float
    x: float


def _largest(shares: Array, x: Array) -> Reading:
    """`shares` has one row for each x."""
    along = shares.reshape(len(x), -1).max(axis=1)
    return Reading(float(along.max()), float(x[along.argmax()]))


def _averaged(layout: Layout, strain: Array) -> Array:
    """The mean of each column's strain over one depth of the beam. The strain of one cell depends on its size."""
    x, reach = layout.grid.x, layout.case.beam.section.depth / 2
    stretch = np.append(0, np.cumsum(strain * np.diff(x)))
    if layout.half or "fixed" in layout.case.beam.ends:
        x, stretch = np.append(x, 2 * x[-1] - x[-2::-1]), np.append(stretch, 2 * stretch[-1] - stretch[-2::-1])
    middles = layout.middles[0]
    return (np.interp(middles + reach, x, stretch) - np.interp(middles - reach, x, stretch)) / (2 * reach)


def _towards_rupture(layout: Layout, response: Response) -> Array:
    """A plate that yields breaks at the strain of the bars. Any other breaks at its strength."""
    plate, strain = layout.case.plate, np.zeros(layout.grid.shape[0])
    if not plate.yield_strength:
        return response.stress["plate"] / (plate.strength or np.inf)
    strain[layout.plated] = response.strain["plate"][0]
    return _averaged(layout, strain)[layout.plated] / BAR_RUPTURE_STRAIN


def read(layout: Layout, structure: Structure, response: Response) -> dict[str, Reading]:
    """By the name of each event, which happens when its share reaches 1."""
    x, (columns, rows), strain = layout.middles[0], layout.grid.shape, response.strain
    concrete, steel = structure.parts["concrete"].law, structure.parts["bars"].law
    assert isinstance(concrete, RotatingCrack | Mazars) and isinstance(steel, Steel)
    far_row = strain["concrete"][:, rows - 1 :: rows]
    bars = strain["bars"].reshape(-1, columns)
    readings = {
        "first crack": _largest(response.history["concrete"][0] / concrete.tension.onset, x),
        "bars yield": _largest((strain["bars"] * steel.E / steel.yield_strength).reshape(-1, columns).T, x),
        "concrete crushing": _largest(-_averaged(layout, far_row[0] + 3**0.5 * far_row[3]) / CRUSHING_STRAIN, x),
        "bar rupture": _largest(_averaged(layout, bars.max(axis=0)) / BAR_RUPTURE_STRAIN, x),
    }
    if "plate" in structure.parts:
        bond, x = structure.parts["bond"], x[layout.plated]
        law = structure.parts["plate"].law
        assert isinstance(bond.law, PlateBond) and isinstance(law, Steel)
        readings["bond first damaged"] = _largest(np.abs(strain["bond"]) * (bond.measure > 0) / bond.law.peak_slip, x)
        readings["plate yields"] = _largest(strain["plate"] * law.E / law.yield_strength, x)
        readings["plate rupture"] = _largest(_towards_rupture(layout, response), x)
    return readings
