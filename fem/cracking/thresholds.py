"""How near a state is to each thing that can happen to the beam. An event happens when its share reaches 1."""

from typing import NamedTuple

import numpy as np

from bondline.curve import Array
from fem.beam.failure import FIRST_DAMAGE

from .concrete import ConcreteLaw
from .damage import PlateCondition, loose_lengths
from .layout import Layout
from .parts import concrete_of
from .springs import PlateBond, Steel
from .structure import Response, Structure

BAR_RUPTURE_STRAIN = 0.05
"""What a bar of class B must reach by EN 1992-1-1."""
PARTIAL_DEBONDING = "partial debonding"
NOTABLE_DEBOND = 0.5
"""In depths of the beam. Less of the plate comes off beside any wide crack, without harm."""
_ANCHOR_YIELDED = 0.99
"""The share of its capacity at which an anchor has yielded. Its springs reach their own one after the other."""


class Reading(NamedTuple):
    """The largest share of a threshold anywhere, and its x in the model."""

    share: float
    x: float


def crushing_strain(fc: float) -> float:
    """Return the shortening at which concrete of a mean strength fc (MPa) crushes, by the fib Model Code 2010."""
    return float(np.interp(fc, [58, 68, 78, 108], [0.0035, 0.0033, 0.0032, 0.0030]))


def _largest(shares: Array, x: Array) -> Reading:
    """Return the largest of some shares, which have one or more values in turn for each x."""
    along = shares.reshape(len(x), -1).max(axis=1)
    return Reading(float(along.max()), float(x[along.argmax()]))


def _averaged(layout: Layout, strain: Array) -> Array:
    """Return the mean of each column's strain over one depth of the beam, since one cell's depends on its size."""
    x, depth = layout.grid.x, layout.case.beam.section.depth
    stretch = np.append(0, np.cumsum(strain * np.diff(x)))
    if layout.half or "fixed" in layout.case.beam.ends:
        # Past its right end, the beam goes on as the model's mirror image.
        x = np.append(x, 2 * x[-1] - x[-2::-1])
        stretch = np.append(stretch, 2 * stretch[-1] - stretch[-2::-1])
    ahead = np.interp(layout.column_x + depth / 2, x, stretch)
    behind = np.interp(layout.column_x - depth / 2, x, stretch)
    return (ahead - behind) / depth


def _of_beam(layout: Layout, structure: Structure, response: Response) -> dict[str, Reading]:
    x = layout.column_x
    columns, rows = layout.grid.shape
    concrete, steel = structure.parts["concrete"].law, structure.parts["bars"].law
    assert isinstance(concrete, ConcreteLaw) and isinstance(steel, Steel)

    # The far face lies √3 times as far from its cell's centre as the Gauss point of the bending strain.
    far_row = response.strain["concrete"][:, rows - 1 :: rows]
    shortening = -_averaged(layout, far_row[0] + 3**0.5 * far_row[3])
    bar_strain = _averaged(layout, response.strain["bars"].reshape(-1, columns).max(axis=0))
    towards_yield = steel.towards_yield(response.stress["bars"], response.history["bars"]).reshape(-1, columns)
    return {
        "first crack": _largest(response.history["concrete"][0] / concrete.tension.onset, x),
        "bars yield": _largest(towards_yield.max(axis=0), x),
        "concrete crushing": _largest(shortening / crushing_strain(concrete_of(layout.case).strength), x),
        "bar rupture": _largest(bar_strain / BAR_RUPTURE_STRAIN, x),
    }


def _towards_rupture(layout: Layout, response: Response) -> Array:
    """A plate that yields breaks at the strain of the bars. Any other breaks at its strength."""
    plate = layout.case.plate
    if not plate.yield_strength:
        return response.stress["plate"] / (plate.strength or np.inf)
    strain = np.zeros(len(layout.column_x))
    strain[layout.plated] = response.strain["plate"][0]
    return _averaged(layout, strain)[layout.plated] / BAR_RUPTURE_STRAIN


def _towards_debond(layout: Layout, plate: PlateCondition) -> Reading:
    """Hold the longest piece of the plate that has come off against a `NOTABLE_DEBOND`."""
    lengths = loose_lengths(layout.grid.x[layout.plated_lines], plate.loose)
    if not lengths:
        return Reading(0.0, layout.case.plate_start)
    start, end = max(lengths, key=lambda length: length[1] - length[0])
    return Reading((end - start) / (NOTABLE_DEBOND * layout.case.beam.section.depth), (start + end) / 2)


def _of_plate(layout: Layout, structure: Structure, response: Response, plate: PlateCondition) -> dict[str, Reading]:
    x = layout.column_x[layout.plated]
    bond, steel = structure.parts["bond"], structure.parts["plate"].law
    assert isinstance(bond.law, PlateBond) and isinstance(steel, Steel)
    slip = np.where(bond.measure > 0, np.abs(response.strain["bond"]), 0.0)
    readings = {
        FIRST_DAMAGE: _largest(slip / bond.law.elastic_slip, x),
        "plate yields": _largest(steel.towards_yield(response.stress["plate"], response.history["plate"]), x),
        "plate rupture": _largest(_towards_rupture(layout, response), x),
        PARTIAL_DEBONDING: _towards_debond(layout, plate),
    }
    anchors = layout.case.plate.anchors
    if anchors:
        ends = np.array(layout.plate_ends)
        slips = np.interp(ends, x, plate.slip)
        share = plate.anchor_force / (_ANCHOR_YIELDED * anchors.capacity)
        readings["anchor yields"] = Reading(share, float(ends[slips.argmax()]))
    return readings


def read(layout: Layout, structure: Structure, response: Response, plate: PlateCondition | None) -> dict[str, Reading]:
    """Return the reading of each event, by its name."""
    readings = _of_beam(layout, structure, response)
    if plate:
        readings |= _of_plate(layout, structure, response, plate)
    return readings
