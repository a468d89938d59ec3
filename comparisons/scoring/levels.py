"""The load level of a user's data, and solutions between two load levels."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np
from numpy.polynomial import chebyshev

from bondline import Case, InputError, Profile
from bondline.curve import Curve, spread
from bondline.errors import pick
from comparisons.tables.overlay import Overlay

Zero = Literal["bonding", "unloaded"]
"""When gauges read zero: when the plate was bonded, or just before the scaled loads came on."""
_CURVES = ("shear", "peel", "plate_force", "deflection", "plate_strain")


def chosen_zero(name: str) -> Zero:
    return "bonding" if pick(name, ("bonding", "unloaded"), "overlay zero") == "bonding" else "unloaded"


def held_loads(case: Case) -> list[str]:
    """The names of what strains the case after bonding, and is not scaled by `loads.factor`."""
    loads, beam = case.loads, [layer.constants for layer in case.layers]
    present = {
        "temperature": loads.temperature_change or loads.temperature_profile,
        "prestress": case.plate.prestress,
        "moisture": loads.moisture_change,
        "shrinkage": any(material.shrinkage for material in (*beam, case.adhesive_constants)),
        "creep under the load at bonding": loads.before_bonding and any(material.creep for material in beam),
    }
    return [name for name, given in present.items() if given]


def scaled(case: Case, ratio: float) -> Case:
    """The case with its scaled loads times `ratio`."""
    return case if ratio == 1 else case.with_values({"loads.factor": case.loads.factor * ratio})


def load_ratio(case: Case, overlay: Overlay) -> float:
    """The data's total load over the case's."""
    if overlay.load is None:
        return 1.0
    if abs(case.total_load) <= 1e-9 * sum(abs(point.force) for point in case.statics.points):
        problem = f"is at a load of {overlay.load / 1000:g} kN, but the case's loads add up to 0 and cannot be scaled"
        raise InputError(f"{problem}; give loads.points or loads.udl", source=overlay.name)
    ratio = overlay.load / case.total_load
    return 1.0 if abs(ratio - 1) < 1e-9 else ratio


def is_tared(case: Case, overlay: Overlay, zero: Zero) -> bool:
    """Whether the data leave out what the held loads did before the scaled loads came on."""
    has_gauges = overlay.strain is not None or overlay.deflection is not None
    return zero == "unloaded" and has_gauges and bool(held_loads(case))


def _weighted_sum(terms: Sequence[tuple[float, Curve]]) -> Curve:
    """The sum is exact on the union of the pieces. It is fitted inside each, because a curve may jump at a break."""
    breaks = np.unique(np.concatenate([curve.breaks for _, curve in terms]))
    count = max(curve.coefficients.shape[1] for _, curve in terms)
    nodes = chebyshev.chebpts1(count)
    x = spread(breaks, (nodes + 1) / 2)
    values = np.sum([weight * curve(x) for weight, curve in terms], axis=0)
    return Curve(breaks, values @ np.linalg.inv(chebyshev.chebvander(nodes, count - 1)).T)


def combined(terms: Sequence[tuple[float, Profile]]) -> Profile:
    """The sum of each weight times its profile."""
    first = terms[0][1]
    names = [name for name in _CURVES if getattr(first, name)]
    curves = {name: _weighted_sum([(weight, getattr(profile, name)) for weight, profile in terms]) for name in names}
    return replace(first, **curves)  # type: ignore[arg-type]
