"""A user's data beside the solution at their load."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytic.formulas import cracked
from bondline import Case, Profile
from bondline.beam.case import End
from bondline.curve import Array, Curve
from bondline.profile import STRESSES
from comparisons.tables.overlay import QUANTITIES, Overlay

from .gauges import Pairs, reduced
from .levels import scaled
from .positions import from_end, from_nearest_end
from .scores import Score, at_points


def curve_of(profile: Profile, quantity: str) -> Curve | None:
    """The profile's curve for a quantity of an overlay, if it has one."""
    curve = getattr(profile, "plate_strain" if quantity == "strain" else quantity)
    return curve if curve is not None and np.isfinite(curve.coefficients).all() else None


@dataclass(frozen=True, eq=False)
class Match:
    """`reference` is FE at the data's load; without FE it is a formula, and scores nothing."""

    case: Case
    overlay: Overlay
    ratio: float
    """Of the data's mechanical load to the case's."""
    tared: bool
    reference: Profile | None
    stress_floor: float | None
    """FE's; None without FE."""

    @property
    def at_own_load(self) -> bool:
        """Whether the data may be drawn among the case's own curves."""
        return self.ratio == 1 and not self.tared

    @property
    def fe(self) -> Profile | None:
        return None if self.stress_floor is None else self.reference

    @property
    def given(self) -> dict[str, Array]:
        return {name: values for name in QUANTITIES if (values := getattr(self.overlay, name)) is not None}

    def floor(self, quantity: str) -> float:
        """The stress floor, as each quantity's own."""
        case, stress = self.case, self.stress_floor or 0.0
        strain = stress / case.adhesive_constants.E1
        others = {"strain": 1, "plate_force": case.plate_section.axial_stiffness, "deflection": case.beam.span}
        return strain * others[quantity] if quantity in others else stress

    @cached_property
    def scores(self) -> dict[str, Score]:
        x, (low, high), found = self.overlay.x, self.case.counted, {}
        slack = 1e-12 * (high - low)
        for name, values in self.given.items():
            if self.fe and (curve := curve_of(self.fe, name)):
                counts = (x >= low - slack) & (x <= high + slack) if name != "deflection" else True
                peak = getattr(self.fe, f"peak_{name}") if name in STRESSES else np.abs(curve.dense(5)[1]).max()
                found[name] = at_points(
                    self.case, x, values, np.where(counts, curve(x), np.nan), peak, self.floor(name)
                )
        return found

    @cached_property
    def pairs(self) -> Pairs | None:
        strain = self.overlay.strain
        return None if strain is None else reduced(self.case, self.overlay.x, strain, self.fe, self.floor("shear"))

    def cracked_strain(self, x: Array) -> Array:
        """That of the cracked section, at the data's load and from their zero."""
        strain = cracked.cracked(scaled(self.case, self.ratio), x)[1]
        return strain - cracked.cracked(scaled(self.case, 0), x)[1] if self.tared else strain

    def distances(self, end: End, *quantities: str) -> Array:
        """From a plate end, rising, of the points on its side that hold any of the quantities."""
        x, given = self.overlay.x, self.given
        held = np.any([np.zeros(len(x)), *(np.isfinite(given[name]) for name in quantities if name in given)], axis=0)
        distance = from_end(self.case, end, x)
        return np.unique(distance[held & self.case.on_bondline(x) & (distance == from_nearest_end(self.case, x))])
