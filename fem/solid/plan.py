"""Mid-adhesive stresses over the whole bond, along the span and across the width."""

import numpy as np
from numpy.typing import ArrayLike

from bondline import Case
from bondline.curve import Array, Curve, spread, unit_nodes
from bondline.profile import RIGHT_END_MARGIN, Stress
from fem.beam import recovery
from fem.beam.model import Field

from .views import Across, extrusion_of

_SAMPLES = 16
"""The largest stress is sought at so many points along and across each cell."""


class Plan:
    """Stress is a polynomial across each slice, so a few lines along the span give it everywhere."""

    def __init__(self, case: Case, field: Field) -> None:
        solid = extrusion_of(field)
        nodes = unit_nodes(field.space.element.order + 1)
        slices = solid.between(-1, case.plate.width / 2)
        self._case, self._half = case, solid.half
        self._z = solid.z[slices[0] : slices[-1] + 2]
        # A line runs through each node of each slice. Its share is 1 at that node, and 0 at all the others.
        views = (Across(field, np.array([k]), nodes, weights[None]) for k in slices for weights in np.eye(len(nodes)))
        self._lines = [recovery.path_stresses(case, view, "mid_adhesive") for view in views]
        picks = np.eye(len(self._lines)).reshape(-1, len(slices), len(nodes))
        self._shares = [Curve.through(self._z, pick) for pick in picks]

    def __call__(self, stress: Stress, x: ArrayLike, z: ArrayLike) -> Array:
        """Return a stress on a grid, with a row for each x and a column for each z."""
        if self._half:
            z = np.abs(z)
        along = np.array([getattr(line, stress)(np.atleast_1d(x)) for line in self._lines])
        across = np.array([share(np.atleast_1d(z)) for share in self._shares])
        return along.T @ across

    def largest(self, stress: Stress) -> tuple[float, float, float]:
        """Return the value of largest size, its x and its z. Of two mirror images, it is the left one, with z ≥ 0."""
        x, _ = self._lines[0].shear.dense(_SAMPLES)
        x = np.clip(x.ravel(), *self._case.counted)
        z = spread(self._z, np.linspace(0, 1, _SAMPLES)).ravel()[::-1]
        values = self(stress, x, z)
        preference = np.where(x < self._case.plate_length / 2, RIGHT_END_MARGIN, 1)
        sizes = np.abs(values) * preference[:, None]
        i, k = np.unravel_index(sizes.argmax(), sizes.shape)
        return float(values[i, k]), float(x[i]), float(z[k])
