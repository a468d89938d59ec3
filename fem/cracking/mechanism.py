"""How the beam has failed, read from its cracks and slips."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondline.curve import Array

from .concrete import Principal
from .layout import Layout, cover
from .parts import plate_bond_law
from .structure import Response

_OPEN = 0.2
"""A crack of this width (mm) carries nothing."""


class Mechanism(NamedTuple):
    mode: str
    x: float
    """Where it starts, in the model."""


def slips(bond: Array) -> Array:
    """The larger slip of the two springs under each plated column."""
    return np.abs(bond).reshape(-1, 2).max(axis=1)


def _splitting(layout: Layout, response: Response) -> Array:
    """For each column, how far cracks that run along the beam have opened in the cover (mm)."""
    strain, rows = response.strain["concrete"], layout.middles[1] < cover(layout.case) + layout.cell
    e = Principal.of(strain)
    across = np.where(e.cos < 0.5, np.maximum(e.major, 0), 0).reshape(layout.grid.shape)
    return (across * np.diff(layout.grid.y))[:, rows].max(axis=1)


def detached(layout: Layout, response: Response) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """The plated columns in which the bond has gone, and those in which the cover has split off."""
    slid = slips(response.strain["bond"]) >= plate_bond_law(layout.case).final_slip
    return slid, _splitting(layout, response)[layout.plated] > _OPEN


def is_mostly_detached(layout: Layout, response: Response) -> bool:
    """Whether the beam has a plate, and over half of it has come off."""
    return "bond" in response.strain and bool(np.logical_or(*detached(layout, response)).mean() > 0.5)


def _ends(layout: Layout) -> list[float]:
    """x of the plate's ends that the model has."""
    case = layout.case
    ends = {"left": case.plate_start, "right": case.plate_start + case.plate_length}
    return [ends[end] for end in case.plate_ends if not (layout.half and end == "right")]


def loss_of_plate(layout: Layout, peak: Response, last: Response) -> Mechanism:
    """How the plate has come off between the highest load and the last step."""
    x, (slid, split) = layout.middles[0][layout.plated], detached(layout, last)
    loose, depth = slid | split, layout.case.beam.section.depth
    end = max(_ends(layout), key=lambda end: loose[np.abs(x - end) < 2 * depth].sum())
    near = np.abs(x - end) < max(depth / 2, 2 * layout.cell)
    if split[near].mean() > 0.5:
        return Mechanism("cover separation", end)
    # A crack at the very end lets the last spring slip, which says little.
    distances = np.abs(np.subtract.outer(x, _ends(layout)))
    worst = np.argmax(slips(peak.strain["bond"]) * (loose & (distances.min(axis=1) > layout.cell)))
    if distances[worst].min() < depth:
        return Mechanism("plate-end debonding", _ends(layout)[distances[worst].argmin()])
    return Mechanism("intermediate-crack debonding", float(x[worst]))


def loss_of_concrete(layout: Layout, last: Response) -> Mechanism:
    """How a beam has failed that has reached no limit, and has not lost a plate: by its widest crack."""
    e, (_, rows) = Principal.of(last.strain["concrete"]), layout.grid.shape
    web = np.abs(np.tile(layout.middles[1], layout.grid.shape[0]) / layout.grid.y[-1] - 0.5) < 0.25
    widest = np.argmax(e.major * web)
    return Mechanism("shear" if e.cos[widest] < 0.7 else "bending", float(layout.middles[0][widest // rows]))
