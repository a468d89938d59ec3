"""A set of the user's data beside the solution at its load, and the shear between its strain gauges."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analytic.formulas import cracked
from bondline import Case, Profile
from bondline.beam.case import End
from bondline.curve import Array, Curve
from bondline.profile import STRESSES
from comparisons.tables.overlay import QUANTITIES, Overlay

from .levels import scaled
from .positions import from_end, from_nearest_end, notch_positions, within
from .scores import Score, at_points

OF_THE_PLATE = ("shear", "peel", "strain", "plate_force")


def curve_of(profile: Profile, quantity: str) -> Curve | None:
    """The profile's curve for a quantity of an overlay, if it has one."""
    curve = getattr(profile, "plate_strain" if quantity == "strain" else quantity)
    return curve if curve is not None and np.isfinite(curve.coefficients).any() else None


def largest_of(curve: Curve) -> float:
    """The largest magnitude along a curve."""
    return float(np.nanmax(np.abs(curve.dense(9)[1])))


@dataclass(frozen=True)
class PeakPair:
    """The two gauges on one plate end's side between which FE's shear (MPa) is largest, beside FE's true peak."""

    between: tuple[float, float]
    gauges: float
    fe: float
    true_peak: float
    share: float | None
    """`fe` over `true_peak`: how much of the peak gauges at these places can show."""


@dataclass(frozen=True, eq=False)
class Pairs:
    """The shear midway between neighbouring gauges, and FE's strain at the same gauges reduced in the same way."""

    x: Array
    shear: Array
    fe_shear: Array | None
    ends: dict[End, PeakPair]


def _on_the_side_of(case: Case, end: End, x: Array) -> NDArray[np.bool_]:
    return np.asarray(from_end(case, end, x) == from_nearest_end(case, x))


def _true_peak(case: Case, end: End, fe: Profile) -> float:
    """Return FE's largest shear at a plate end, or beside a notch on that end's side."""
    on_this_side = _on_the_side_of(case, end, np.array(notch_positions(case)))
    at_notches = [peaks.peak_shear for peaks, near in zip(fe.notches, on_this_side, strict=False) if peaks and near]
    return max([fe.ends[end].peak_shear, *at_notches], key=abs)


def shear_between_gauges(case: Case, x: Array, strain: Array, fe: Profile | None, floor: float) -> Pairs | None:
    """τ = E·t·Δε/Δx, as laboratories find it. Gauges at one x are averaged, and E·t is that of the full thickness."""
    used = np.isfinite(strain) & (x >= max(0, case.counted[0])) & (x <= min(case.plate_length, case.counted[1]))
    at, group = np.unique(x[used], return_inverse=True)
    if len(at) < 2:
        return None
    middle = (at[:-1] + at[1:]) / 2
    per_strain = case.plate_section.axial_stiffness / case.plate.width / np.diff(at)
    shear = np.diff(np.bincount(group, strain[used]) / np.bincount(group)) * per_strain
    if fe is None or fe.plate_strain is None:
        return Pairs(middle, shear, None, {})
    computed, ends = np.diff(fe.plate_strain(at)) * per_strain, {}
    for end in fe.ends:
        near = _on_the_side_of(case, end, middle)
        if near.any():
            k, peak = int(np.where(near, np.abs(computed), -1).argmax()), _true_peak(case, end, fe)
            share = float(computed[k] / peak) if abs(peak) > floor else None
            if share and case.beam.notches:  # the shear has both signs beside a notch
                share = abs(share)
            between = float(at[k]), float(at[k + 1])
            ends[end] = PeakPair(between, float(shear[k]), float(computed[k]), peak, share)
    return Pairs(middle, shear, computed, ends)


@dataclass(frozen=True, eq=False)
class Match:
    """An overlay and its `reference`, FE at the data's load. Without FE that is a formula, and scores nothing."""

    case: Case
    overlay: Overlay
    ratio: float
    """The data's total load over the case's."""
    tared: bool
    """Whether the data, and so the reference, leave out what the held loads did."""
    reference: Profile | None
    stress_floor: float | None
    """The stress (MPa) below which FE's values are round-off; None without FE."""

    @property
    def at_own_load(self) -> bool:
        """Whether the data may be drawn among the case's own curves."""
        return self.ratio == 1 and not self.tared

    @property
    def fe(self) -> Profile | None:
        return None if self.stress_floor is None else self.reference

    @property
    def given(self) -> dict[str, Array]:
        """The data by quantity. On a beam without a plate, only a deflection counts."""
        names = ["deflection"] if self.case.is_control else QUANTITIES
        return {name: getattr(self.overlay, name) for name in names if getattr(self.overlay, name) is not None}

    def floor(self, quantity: str) -> float:
        """The value of a quantity below which it is round-off."""
        case, stress = self.case, self.stress_floor or 0.0
        if quantity in STRESSES:
            return stress
        if case.is_control:
            return 1e-12 * case.beam.span
        per_strain = {"strain": 1, "plate_force": case.plate_section.axial_stiffness, "deflection": case.beam.span}
        return stress / case.adhesive_constants.E1 * per_strain[quantity]

    @cached_property
    def scores(self) -> dict[str, Score]:
        """By quantity, at the data's own points. Those beside a fixed support that the plate runs into do not count."""
        x, found = self.overlay.x, {}
        for name, values in self.given.items():
            curve = curve_of(self.fe, name) if self.fe else None
            if curve is None:
                continue
            computed = curve(x)
            if name != "deflection" and len(self.case.plate_ends) < 2:
                computed = np.where(within(x, self.case.counted), computed, np.nan)
            peak = getattr(self.fe, f"peak_{name}") if name in STRESSES else largest_of(curve)
            found[name] = at_points(self.case, x, values, computed, peak, self.floor(name))
        return found

    @cached_property
    def pairs(self) -> Pairs | None:
        """The shear between the strain gauges, if there are any."""
        if "strain" not in self.given:
            return None
        return shear_between_gauges(self.case, self.overlay.x, self.given["strain"], self.fe, self.floor("shear"))

    def to_dict(self) -> dict[str, Any]:
        """An entry of the JSON's "overlays"."""
        given = {name: getattr(self.overlay, name) for name in ("name", "x", *QUANTITIES, "load", "reading")}
        scores = {quantity: asdict(score) for quantity, score in self.scores.items()}
        return given | {"scores": scores or None, "pairs": self.pairs and asdict(self.pairs)}

    def cracked_strain(self, x: Array) -> Array:
        """The plate's strain by the cracked section, at the data's load and from their zero."""
        strain = cracked.cracked(scaled(self.case, self.ratio), x)[1]
        return strain - cracked.cracked(scaled(self.case, 0), x)[1] if self.tared else strain

    def distances(self, end: End, *quantities: str) -> Array:
        """The sorted distances from a plate end of the points on its side that hold any of the quantities."""
        x, given = self.overlay.x, self.given
        held = np.any([np.zeros(len(x)), *(np.isfinite(given[name]) for name in quantities if name in given)], axis=0)
        distance = from_end(self.case, end, x)
        return np.unique(distance[held & self.case.on_bondline(x) & (distance == from_nearest_end(self.case, x))])
