"""Where along the bondline stresses are listed, drawn and scored."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from bondline import Case, PathStresses
from bondline.beam.case import End
from bondline.curve import Array

AT_A_GAP = "at the edge of a gap"
BESIDE_A_NOTCH = "beside a notch"
_AROUND = np.array([0.02, 0.05, 0.2, 0.5, 1])


def notch_positions(case: Case) -> list[float]:
    """x of each notch. It may lie beyond the plate."""
    return [notch.at - case.plate_start for notch in case.beam.notches]


def landmarks(case: Case) -> Iterator[tuple[float, str]]:
    """x and a name of each place over the plate, other than its ends, where stresses may peak."""
    edges = (at for zone in case.beam.damage_zones for at in (zone.start, zone.end))
    places = [(at - case.plate_start, "at the edge of a damage zone") for at in edges]
    places += [(point.at - case.plate_start, "under a point load") for point in case.statics.points]
    places += [(x, AT_A_GAP) for gap in case.gaps for x in gap]
    places += [(x, BESIDE_A_NOTCH) for x in notch_positions(case)]
    return ((x, name) for x, name in places if 0 < x < case.plate_length)


def measurable(case: Case, quantity: str) -> tuple[float, float]:
    """From x to x: where a quantity exists. The plate of a pull test runs on, unbonded, past the adhesive."""
    if quantity == "deflection":
        return -case.plate_start - case.beam.overhang, case.beam.span - case.plate_start + case.beam.overhang
    if case.loads.pull and quantity in ("strain", "plate_force"):
        return 0.0, case.plate_length + case.loads.pull.free_length
    return case.bondline


def within(x: Array, limits: tuple[float, float]) -> NDArray[np.bool_]:
    """Which positions lie between the limits, allowing for round-off."""
    slack = 1e-12 * (limits[1] - limits[0])
    return (x >= limits[0] - slack) & (x <= limits[1] + slack)


def in_gap(case: Case, x: Array) -> NDArray[np.bool_]:
    """Which positions lie between the two edges of a gap in the adhesive."""
    starts, ends = np.reshape(case.gaps, (-1, 2)).T
    return np.asarray(((x[:, None] > starts) & (x[:, None] < ends)).any(axis=1))


def from_end(case: Case, end: End, distance: Array) -> Array:
    """x at a distance inward from a plate end; also the distance of an x."""
    return case.plate_length - distance if end == "right" else distance


def end_positions(case: Case) -> list[float]:
    return [0.0 if end == "left" else case.plate_length for end in case.plate_ends]


def from_nearest_end(case: Case, x: Array) -> Array:
    return np.min([from_end(case, end, x) for end in case.plate_ends], axis=0)


def _distinct(case: Case, *parts: Array) -> Array:
    x = np.unique(np.concatenate(parts)) + 0.0
    x = x[case.on_bondline(x)]
    return x[np.diff(x, prepend=-np.inf) > 1e-12 * case.plate_length]


def graded_sample(case: Case, count: int) -> Array:
    """Positions along the whole bondline, `count` from each end, closer together there and at the landmarks."""
    length, ta = case.plate_length, case.adhesive.thickness
    half = np.array([float(f"{x:.4g}") for x in np.geomspace(min(ta, length) / 20, length / 2, count)[:-1]])
    half = np.concatenate([np.linspace(-case.fillet_length, 0, 13), half[half < length / 2]])
    offsets = np.concatenate([case.beam.section.depth * _AROUND, ta * _AROUND[2:]])
    inner = np.add.outer([x for x, _ in landmarks(case)], np.concatenate([-offsets, [0], offsets])).ravel()
    # The stresses jump at a notch and at the edge of a gap, and die away beside them as they do from a plate end.
    beside = np.append(1e-4 * ta, half[half > 0])
    inner = np.append(inner, np.add.outer([*np.ravel(case.gaps), *notch_positions(case)], np.append(-beside, beside)))
    even = np.linspace(0, length, 2 * (count // 6) + 1)
    return _distinct(case, half, length - half, even, inner[(inner > 0) & (inner < length)])


def with_peaks(case: Case, x: Array, paths: Iterable[PathStresses]) -> Array:
    """The positions, and between their first and last every local peak of the paths."""
    peaks = [curve.turning_points() for path in paths for curve in (path.shear, path.peel)]
    return _distinct(case, x, *(at[(at > x[0]) & (at < x[-1])] for at in peaks))
