"""What has broken in one state: where the plate has come off, and which crack in the web is the widest."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondline.curve import Array

from .concrete import Principal
from .layout import Layout
from .repairs import ANCHORS
from .springs import PlateBond
from .structure import Response, Structure

_OPEN = 0.2
"""A crack of this width (mm) carries nothing. It is about wc of Hordijk's curve for any usual concrete."""
_ALONG_THE_BEAM = 0.5
"""A crack that leans by more than 30° from the vertical parts the cover from the beam. This is cos(2·30°)."""
_DIAGONAL = 0.7
"""A crack in the web that leans by more than 23° is a shear crack. This is cos(2·23°)."""
_FEWEST_LOOSE_COLUMNS = 3
"""Any open crack loosens the one or two columns that it crosses, which is no debond."""


class PlateCondition(NamedTuple):
    """The plate and its hold on the beam. Each array has one value for each plated column."""

    force: Array
    """The axial force (N), positive in tension."""
    slip: Array
    """The larger slip of the column's two springs (mm)."""
    slid: NDArray[np.bool_]
    """Whether the bond has gone."""
    split: NDArray[np.bool_]
    """Whether the cover has split off."""
    anchor_force: float
    """The force in the more loaded anchor (N), or 0 without anchors."""

    @property
    def mean_force(self) -> float:
        """The mean size of the force along the plate (N)."""
        return float(np.abs(self.force).mean())

    @property
    def loose(self) -> NDArray[np.bool_]:
        """Whether the plate has come off in either way."""
        return self.slid | self.split


class WebCrack(NamedTuple):
    """The widest crack in the middle half of the depth."""

    x: float
    is_diagonal: bool


def _cover_opening(layout: Layout, principal: Principal) -> Array:
    """Return for each column how far cracks along the beam have opened, in the cover or just behind the bars (mm)."""
    strain = np.where(principal.cos < _ALONG_THE_BEAM, np.maximum(principal.major, 0), 0)
    opening = strain.reshape(layout.grid.shape) * np.diff(layout.grid.y)
    return opening[:, : layout.bar_level + 1].max(axis=1)


def plate_condition(layout: Layout, structure: Structure, response: Response) -> PlateCondition | None:
    """Read the condition of the plate, if the beam has one yet."""
    if "plate" not in structure.parts:
        return None
    plate, bond = layout.case.plate, structure.parts["bond"]
    assert isinstance(bond.law, PlateBond)
    # A gap never had a bond to lose.
    ever_slipped = np.where(bond.measure > 0, response.history["bond"][0], 0.0)
    opening = _cover_opening(layout, Principal.of(response.strain["concrete"]))
    anchors = [name for name in ANCHORS if name in structure.parts]
    anchor_forces = [abs(float(structure.parts[name].measure @ response.stress[name][0])) for name in anchors]
    return PlateCondition(
        force=response.stress["plate"][0] * plate.width * plate.thickness,
        slip=np.abs(response.strain["bond"]).reshape(-1, 2).max(axis=1),
        slid=ever_slipped.reshape(-1, 2).max(axis=1) >= bond.law.final_slip,
        split=opening[layout.plated] > _OPEN,
        anchor_force=max(anchor_forces, default=0.0),
    )


def loose_lengths(lines: Array, loose: NDArray[np.bool_]) -> list[tuple[float, float]]:
    """Return from x to x each run of loose columns, which lie between the lines."""
    changes = np.flatnonzero(np.diff(loose, prepend=False, append=False))
    return [
        (float(lines[first]), float(lines[after]))
        for first, after in changes.reshape(-1, 2)
        if after - first >= _FEWEST_LOOSE_COLUMNS
    ]


def widest_web_crack(layout: Layout, response: Response) -> WebCrack:
    """Find the cell of the web that has opened most."""
    principal = Principal.of(response.strain["concrete"])
    in_web = np.abs(layout.row_y / layout.case.beam.section.depth - 0.5) <= 0.25
    opening = np.where(in_web, principal.major.reshape(layout.grid.shape), 0.0)
    column, _ = np.unravel_index(opening.argmax(), opening.shape)
    return WebCrack(float(layout.column_x[column]), bool(principal.cos[opening.argmax()] < _DIAGONAL))
