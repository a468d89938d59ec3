"""Mid-adhesive stresses over the whole bond, along the span and across the width."""

import numpy as np
from numpy.typing import ArrayLike

from bondline import Case
from bondline.curve import Array, Curve, spread, unit_nodes
from bondline.profile import RIGHT_END_MARGIN, Stress
from fem.beam import recovery
from fem.beam.model import Field

from .views import Across, extrusion_of


class Plan:
    """Stress is a polynomial across each slice, so a few lines along the span give it everywhere."""

    def __init__(self, case: Case, field: Field) -> None:
        solid, nodes = extrusion_of(field), unit_nodes(field.space.element.order + 1)
        slices = solid.between(-1, case.plate.width / 2)
        self._case, self._half, self._z = case, solid.half, solid.z[slices[0] : slices[-1] + 2]
        views = (Across(field, np.array([k]), nodes, weights[None]) for k in slices for weights in np.eye(len(nodes)))
        self._lines = [recovery.path_stresses(case, view, "mid_adhesive") for view in views]
        picks = np.eye(len(self._lines)).reshape(-1, len(slices), len(nodes))
        self._shares = [Curve.through(self._z, pick) for pick in picks]

    def __call__(self, stress: Stress, x: ArrayLike, z: ArrayLike) -> Array:
        along = np.array([getattr(line, stress)(np.atleast_1d(x)) for line in self._lines])
        return along.T @ np.array([share(np.atleast_1d(np.abs(z) if self._half else z)) for share in self._shares])

    def largest(self, stress: Stress) -> tuple[float, float, float]:
        """The value of largest magnitude, its x and its z. Of two mirror images, it is the left one, with z ≥ 0."""
        x, z = self._lines[0].shear.dense(16)[0].ravel(), spread(self._z, np.linspace(0, 1, 16)).ravel()[::-1]
        x = np.clip(x, *self._case.counted)
        values = self(stress, x, z)
        sizes = np.abs(values) * np.where(x < self._case.plate_length / 2, RIGHT_END_MARGIN, 1)[:, None]
        i, k = np.unravel_index(sizes.argmax(), sizes.shape)
        return float(values[i, k]), float(x[i]), float(z[k])
