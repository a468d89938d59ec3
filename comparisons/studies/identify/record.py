"""The record of a pull test, made ready for a fit: zeroed, without its unloading, and thinned."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from analytic.formulas.strength.shear_lag import Joint
from bondline import InputError, Note
from bondline.curve import Array
from comparisons.tables.overlay import LoadCurve, Overlay, file_of
from comparisons.text import counted, kN, number, percent

Rows = NDArray[np.bool_]

NEAR_THE_PEAK = 0.9
"""The rising part of a record ends with its last reading above this share of the highest load."""
_LEAST_NOISE, _MOST_NOISE, _USUAL_NOISE = 0.001, 0.03, 0.01
"""As shares of the largest reading. The last stands in where there are too few readings to tell."""
_BEYOND_NOISE = 5
"""Noise does not reach so many of its standard deviations."""
_SUDDEN_FALL = 0.3
"""A load that loses this share of its peak between two readings has seen the joint break."""
_SEATED = 0.3
"""A record that starts below this share of its peak shows where its sensors read zero."""
_MOST_POINTS, _MOST_SCANS, _MOST_GAUGES = 120, 60, 40
_FEWEST_READINGS = 6
_OVERSTRAINED = 1.5
"""No gauge of a pull test reads this many times the strain of the free plate, P/EA."""


@dataclass(frozen=True, eq=False)
class Series:
    """The readings of one file in their order: the load, and either the slip or the strain at each of `x`.

    `values` has a row for each reading, with NaN for a gap.
    """

    name: str
    load: Array
    values: Array
    x: Array | None = None
    zeroed_at: float = 0.0
    """The load (N) at which the gauges read zero."""

    @property
    def is_slip(self) -> bool:
        return self.x is None

    @property
    def peak_load(self) -> float:
        return float(self.load.max())

    @property
    def largest(self) -> float:
        """The largest slip or strain."""
        return float(np.nanmax(np.abs(self.values)))

    @property
    def is_rising(self) -> Rows:
        """Which readings come before the load has clearly fallen from its peak."""
        last = np.flatnonzero(self.load >= NEAR_THE_PEAK * self.peak_load)[-1]
        return np.arange(len(self.load)) <= last

    @property
    def starts_low(self) -> bool:
        return bool(self.load[0] < _SEATED * self.peak_load)

    @property
    def progress(self) -> Array:
        """What grows as long as the bond is loaded further, from 0 to 1: the slip, or the sum of the strains."""
        total = np.nansum(np.column_stack([_without_gaps(column) for column in self.values.T]), axis=1)
        return np.asarray(total / (total.max() or 1))

    @property
    def noise(self) -> float:
        """The scatter of a reading as a share of the largest, from how far it lies off the chord of its neighbours."""
        if len(self.load) < 12:
            return _USUAL_NOISE
        values = np.column_stack([_without_gaps(column) for column in self.values.T])
        points = np.column_stack([self.load / self.peak_load, np.nan_to_num(values) / self.largest])
        chords, offsets = points[2:] - points[:-2], points[1:-1] - (points[2:] + points[:-2]) / 2
        lengths = np.sum(chords**2, axis=1)
        along = np.sum(offsets * chords, axis=1) / np.where(lengths > 0, lengths, 1)
        across = np.sum((offsets - along[:, None] * chords) ** 2, axis=1)
        # The upper quartile is robust, and for normal noise it lies near 1.5 times 1.3 variances in each direction.
        variance = np.percentile(across, 75) / (2 * self.values.shape[1])
        return float(np.clip(np.sqrt(variance), _LEAST_NOISE, _MOST_NOISE))

    def rows(self, chosen: Rows | NDArray[np.intp]) -> "Series":
        return replace(self, load=self.load[chosen], values=self.values[chosen])

    def gauges(self, chosen: Rows | NDArray[np.intp]) -> "Series":
        assert self.x is not None
        return replace(self, values=self.values[:, chosen], x=self.x[chosen])


def _without_gaps(values: Array) -> Array:
    known = np.flatnonzero(np.isfinite(values))
    if not len(known):
        return values
    return np.interp(np.arange(len(values)), known, values[known])


def _before_the_break(series: Series) -> Series:
    """Cut the record where the joint breaks. A fall that the load recovers from is no break."""
    load, peak = series.load, series.peak_load
    last_high = int(series.is_rising.sum()) - 1
    falls = -np.diff(load[last_high:]) > _SUDDEN_FALL * peak
    is_off = load[last_high + 1 :] < 0.02 * peak
    broken = np.flatnonzero(falls | is_off)
    return series.rows(np.arange(last_high + broken[0] + 1)) if len(broken) else series


def _is_unloaded(series: Series) -> Rows:
    """Find the readings of unloading and reloading. Under softening the load falls too, but the slip goes on."""
    load, progress, noise = series.load / series.peak_load, series.progress, _BEYOND_NOISE * series.noise
    behind = np.maximum.accumulate(progress) - progress
    is_lower = np.maximum.accumulate(load) - load > max(noise, 0.02)
    # The whole of a dip counts, if it goes back beyond the noise anywhere.
    in_a_dip = is_lower & (behind > 0)
    dip = np.cumsum(~in_a_dip)
    return in_a_dip & np.isin(dip, dip[in_a_dip & (behind > noise)])


def _averaged(series: Series, most: int) -> Series:
    """Average neighbouring readings into at most so many, evenly along the record, so that a pause has no weight."""
    if len(series.load) <= most:
        return series
    travelled = np.maximum.accumulate(series.load) / series.peak_load + np.maximum.accumulate(series.progress)
    share = (travelled - travelled[0]) / (np.ptp(travelled) or 1)
    group = np.unique(np.minimum(share * most, most - 1).astype(int), return_inverse=True)[1]

    def means(values: Array) -> Array:
        counts = np.bincount(group, np.isfinite(values))
        return np.bincount(group, np.nan_to_num(values)) / np.where(counts > 0, counts, np.nan)

    return replace(series, load=means(series.load), values=np.column_stack([means(each) for each in series.values.T]))


def _pulled(series: Series) -> Series:
    """A pull test has one direction, so its load and its slip count as positive, whatever their sensors say."""
    top = int(np.abs(series.load).argmax())
    if not series.load[top]:
        raise InputError("has no load", source=series.name)
    series = replace(series, load=series.load * np.sign(series.load[top]))
    moved = np.nansum(series.values[top])
    if series.starts_low:
        moved = np.nansum(series.values[top] - series.values[0])
    return replace(series, values=-series.values) if moved < 0 else series


def _loading_only(series: Series, most: int) -> tuple[Series, list[Note]]:
    series = _before_the_break(series)
    if not np.nanmax(np.abs(series.values), initial=0):
        raise InputError("has no slip and no strain: its readings do not change", source=series.name)
    unloaded, notes = _is_unloaded(series), []
    in_cycles = int(unloaded[: np.flatnonzero(~unloaded)[-1]].sum())  # every test ends without load
    if in_cycles:
        readings = counted(in_cycles, "reading") + (" of slip" if series.is_slip else " of the gauges")
        notes.append(Note("unloading", f"{series.name}: left out {readings}, taken while the joint was unloaded."))
    return _averaged(series.rows(~unloaded), most), notes


def _slip_series(curve: LoadCurve, joint: Joint) -> tuple[Series, list[Note]]:
    if curve.x is not None and abs(curve.x - joint.length) > 0.02 * joint.length:
        problem = f"has a slip at x = {curve.x:g} mm, but the fit needs that at the loaded end, x = {joint.length:g} mm"
        raise InputError(f"{problem}; see --overlay-origin and --overlay-columns", source=curve.name)
    if curve.stroke:
        problem = "has only the machine's stroke, which includes the free plate and the give of the rig"
        cure = "if that column is the slip at the loaded end, give --overlay-columns slip=NAME"
        raise InputError(f"{problem}; {cure}", source=curve.name)
    series = _pulled(Series(curve.name, curve.load, curve.displacement[:, None]))
    if series.starts_low:  # the fit finds the rest of the offset
        series = replace(series, values=series.values - series.values[0])
    return _loading_only(series, _MOST_POINTS)


def _zeroed(series: Series, joint: Joint) -> tuple[Series, list[Note]]:
    """Count the gauges from their first readings, unless the first load explains those. It gives from 0 to P/EA."""
    if not series.starts_low or len(series.load) < 2:
        return series, []
    start = series.rows(np.cumprod(series.load <= series.load[0] + 0.005 * series.peak_load).astype(bool))
    first = np.nan_to_num([_without_gaps(column).mean() for column in start.values.T])
    seating = max(float(start.load.mean()), 0)
    free_strain = seating / joint.plate_stiffness
    noise = min(3 * series.noise, 0.03) * series.peak_load / joint.plate_stiffness
    zeroed = replace(series, values=series.values - first, zeroed_at=seating)
    if np.any((first < -noise) | (first > free_strain + noise)):
        text = f"the gauges do not start at zero, so they are counted from their readings at {kN(seating)} kN"
        return zeroed, [Note("not-zeroed", f"{series.name}: {text}.")]
    if np.abs(first).max() < 0.1 * free_strain:  # they were zeroed under a seating load
        return zeroed, []
    return series, []


def _check_gauges(series: Series, joint: Joint, free_length: float) -> None:
    """Refuse gauges that cannot be those of this joint."""
    assert series.x is not None
    x, high = series.x, series.rows(series.load > 0.3 * series.peak_load)
    if x.min() < 0 or x.max() > joint.length + free_length:
        where = f"has gauges from x = {x.min():g} to {x.max():g} mm, but the bond runs from 0 to {joint.length:g} mm"
        raise InputError(
            f"{where}; x starts at the plate's free end, and --overlay-origin moves it", source=series.name
        )
    shares = (
        np.nansum(high.values, axis=0) / np.maximum(high.load @ np.isfinite(high.values), 1) * joint.plate_stiffness
    )
    if x.max() < 0.01 * joint.length:
        raise InputError('has all its gauges at the free end; if x is in metres, write "x (m)"', source=series.name)
    if len(x) > 1 and np.ptp(shares) > 0.05 and np.corrcoef(x, shares)[0, 1] < -0.3:
        cure = f'give --overlay-origin "{joint.length:g} mm" --overlay-flip x'
        problem = "its strains fall as x rises, so x seems to run from the loaded end"
        raise InputError(f"{problem}; {cure}", source=series.name)
    if np.median(np.sort(shares)[-3:]) > _OVERSTRAINED:
        problem = f"its strains reach {number(shares.max(), 2)} times the load over the plate's EA"
        raise InputError(f"{problem}; check the units, and the plate's modulus and size", source=series.name)


def _strain(overlay: Overlay, joint: Joint) -> Array:
    if overlay.strain is not None:
        return overlay.strain
    assert overlay.plate_force is not None
    return overlay.plate_force / joint.plate_stiffness


def _gauge_series(levels: list[Overlay], joint: Joint, free_length: float) -> tuple[Series, list[Note]]:
    name = levels[0].name.partition(", ")[0]
    strains = [_strain(each, joint) for each in levels]
    series = Series(name, np.array([each.load for each in levels]), np.array(strains), levels[0].x)
    order = np.argsort(levels[0].x, kind="stable")
    order = order[np.isfinite(series.values[:, order]).any(axis=0)]
    if not len(order):
        raise InputError("has no strains", source=name)
    series = series.gauges(order[np.unique(np.linspace(0, len(order) - 1, _MOST_GAUGES).round().astype(int))])
    if np.all(np.diff(np.abs(series.load)) < 0):  # a table may list its highest load first
        series = series.rows(np.arange(len(levels))[::-1])
    series, on_zero = _zeroed(_pulled(series), joint)
    series, on_unloading = _loading_only(series, _MOST_SCANS)
    _check_gauges(series, joint, free_length)
    return series, on_zero + on_unloading


def _files_of_gauges(overlays: list[Overlay]) -> list[list[Overlay]]:
    """Group the load levels that come from one table and have the same gauges."""
    files: dict[tuple[str, bytes], list[Overlay]] = {}
    for overlay in overlays:
        if overlay.load is None:
            raise InputError("names no load for its gauges; give it with --overlay-loads", source=overlay.name)
        files.setdefault((file_of(overlay), overlay.x.tobytes()), []).append(overlay)
    return list(files.values())


def _unlike_joints(record: list[Series]) -> list[Note]:
    peaks = [series.peak_load for series in record if series.is_slip]
    if len(peaks) < 2 or min(peaks) > 0.95 * max(peaks):
        return []
    text = (
        f"The highest loads of the curves differ by {percent(1 - min(peaks) / max(peaks))}, and one law is fitted to"
        " them all. To see the scatter between joints, identify each one alone."
    )
    return [Note("unlike-joints", text)]


def prepared(data: Sequence[Overlay | LoadCurve], joint: Joint, free_length: float) -> tuple[list[Series], list[Note]]:
    """Return the series to fit, and notes on what was done to them."""
    overlays = [each for each in data if isinstance(each, Overlay)]
    gauges = [each for each in overlays if each.strain is not None or each.plate_force is not None]
    found = [_slip_series(each, joint) for each in data if isinstance(each, LoadCurve)]
    found += [_gauge_series(levels, joint, free_length) for levels in _files_of_gauges(gauges)]
    record = [series for series, _ in found]
    if sum(np.isfinite(series.values[series.load > 0]).sum() for series in record) < _FEWEST_READINGS:
        wanted = "the load with the slip at the loaded end, or with strain gauges on the plate"
        raise InputError(f"needs at least {_FEWEST_READINGS} readings of {wanted}", "--overlay")
    notes = [note for _, notes in found for note in notes]
    if len(gauges) < len(overlays):
        notes.append(Note("unused-column", "Only the slip and the plate's strain are used, and no stresses."))
    return record, notes + _unlike_joints(record)
