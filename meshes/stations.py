"""The places that need a mesh line, and the element size at each."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from bondline import Case, Graded

from .grading import Station
from .levels import bar_bands, profile_kinks
from .notches import tips
from .options import Crack, Resolution

Stations = list[Station]
# A notch's tip is more singular than the corners of the bond, so its cells are smaller by this factor.
_SHARPER_TIP = 8.0
# Gmsh takes points for one if they are nearer than about 1e-8 of the model's length.
_SMALLEST_TIP = 1e-7


class Lines(NamedTuple):
    """The stations along x and along y. Where two nearly coincide, the earlier one wins.

    A required station always gets a line. A wished one gets it only where that leaves no sliver.
    """

    along: Stations
    wished_along: Stations
    across: Stations
    wished_across: Stations

    def joined(self, *others: "Lines") -> "Lines":
        """Return these stations, followed by those of the others."""
        return Lines(*([station for each in kind for station in each] for kind in zip(self, *others, strict=True)))


def _from_bond(case: Case, x: float) -> float:
    """Return the distance from x to the bondline. In a beam without a plate, every place is far from it."""
    if case.is_control:
        return case.beam.span
    return max(case.bondline[0] - x, x - case.bondline[1], 0.0)


def _corner_scale(case: Case, resolution: Resolution) -> float:
    """Return the length (mm) of which `resolution.corner` is a share."""
    if resolution.is_conventional:
        return case.adhesive.thickness
    return min(case.adhesive.thickness, case.plate_length / 2, case.beam.section.depth)


def _corner_size(case: Case, resolution: Resolution) -> float:
    """Return the length (mm) of the cells at the singular corners of the bond."""
    return resolution.corner * _corner_scale(case, resolution)


def _supports(case: Case, remote: float) -> Iterator[Station]:
    beam, depth = case.beam, case.beam.section.depth
    # The corners of a fixed face are singular. With larger cells there, the solver needs twice the time.
    for support, x, outward in zip(beam.ends, (0.0, beam.span), (-1, 1), strict=True):
        yield Station(x - case.plate_start, depth * remote / (10 if support == "fixed" else 1))
        yield Station(x - case.plate_start + outward * beam.overhang)


def _pressures(case: Case, remote: float) -> Lines:
    """Return the stations where a load or a bearing starts or ends. On the bonded face they are sharper."""
    depth, ta, bearings = case.beam.section.depth, case.adhesive.thickness, case.beam.bearings
    acting = [case.statics]
    # The load at bonding reaches the bond only through creep, but it opens a notch.
    if case.beam.notches or any(layer.constants.creep for layer in case.layers):
        acting.append(case.statics_at_bonding)
    on_top = [(point.start, point.end) for statics in acting for point in statics.points]
    on_soffit = [strip[:2] for strip in case.statics.bearing_strips(bearings.length)] if bearings else []
    near, far = (on_top, on_soffit) if case.plate.face == "top" else (on_soffit, on_top)
    required: Stations = []
    wished: Stations = []
    for low, high in far:
        places = (low, high) if high - low > depth * remote / 2 else ((low + high) / 2,)
        wished += [Station(at - case.plate_start, depth * remote / 2) for at in places]
    for x in (at - case.plate_start for extent in near for at in extent):
        distance = _from_bond(case, x)
        station = Station(x, min(depth, ta + distance) * remote / 2)
        if distance:
            wished.append(station)
        else:
            required.append(station)
    return Lines(required, wished, [], [])


def _zones(case: Case, resolution: Resolution) -> Lines:
    """Return the stations of the damage zones, whose edges are singular where they meet the adhesive."""
    along, across, depth = [], [], case.beam.section.depth
    for zone in case.beam.damage_zones:
        size = 2 * resolution.corner * min(zone.height, zone.end - zone.start)
        across.append(Station(case.upright(zone.height), size if zone.height < depth else math.inf))
        below = 0.0 if case.side > 0 else depth - zone.height
        for x in (zone.start - case.plate_start, zone.end - case.plate_start):
            at_bond = _corner_size(case, resolution) + 2 * resolution.corner * (_from_bond(case, x) + below)
            along.append(Station(x, min(size, at_bond)))
    return Lines(along, [], across, [])


def _notches(case: Case, resolution: Resolution) -> Lines:
    """Return the stations of the notches. Each is singular at its tip, and where it parts the adhesive."""
    along, across, corner = [], [], _corner_size(case, resolution)
    for tip in tips(case):
        if resolution.is_conventional:
            size = min(corner, tip.room / 4)
        else:
            size = resolution.corner / _SHARPER_TIP * tip.room
        size = max(size, min(_SMALLEST_TIP * case.beam.span, tip.room / 10))
        to_adhesive = _from_bond(case, tip.x)
        for start, end in case.gaps:
            to_adhesive = max(to_adhesive, min(tip.x - start, end - tip.x))
        along.append(Station(tip.x, min(size, corner + resolution.corner * to_adhesive)))
        across.append(Station(tip.depth, size))
    return Lines(along, [], across, [])


def _beam(case: Case, resolution: Resolution) -> Lines:
    """Return the stations of the beam's supports and of its section."""
    depth, remote = case.beam.section.depth, resolution.remote
    levels = [layer.top for layer in case.layers]
    levels += [y for band in bar_bands(case) for y in band]
    levels += profile_kinks(case)
    if case.beam.bearings:
        levels.append(depth / 2)
    # The far corner of a fixed face is singular too.
    far_face = depth * remote / (5 if "fixed" in case.beam.ends else 1)
    wished_across = [Station(depth, far_face)] if case.loads.points or far_face < depth else []
    return Lines(list(_supports(case, remote)), [], [Station(0.0), *map(Station, levels)], wished_across)


def _at_ends(case: Case, near: Stations) -> Stations:
    """Return stations at the same distances inward from each end that the plate has."""
    return [
        Station(distance if end == "left" else case.plate_length - distance, size)
        for end in case.plate_ends
        for distance, size in near
    ]


def _bond(
    case: Case, resolution: Resolution, crack: Crack | None, tapered: list[float], spew: list[float], plies: list[float]
) -> Lines:
    """Return the stations of adhesive and plate."""
    plate, ta, length, remote = case.plate, case.adhesive.thickness, case.plate_length, resolution.remote
    corner = _corner_size(case, resolution)
    soffit = outer = corner if resolution.is_conventional else resolution.flatness * corner

    along = [*_at_ends(case, [Station(0.0, corner)]), Station(0.0), Station(length), *_supports(case, remote)]
    along += _at_ends(case, [Station(d, (ta + plate.thickness) * remote / 2) for d in tapered[1:]])
    along += _at_ends(case, [Station(d, corner if d == spew[0] else ta * remote / 2) for d in spew[:-1]])
    for start, end in case.gaps:
        along += [Station(x, min(corner, resolution.corner * (end - start))) for x in (start, end)]
    if case.loads.pull:
        along.append(Station(length + case.loads.pull.free_length))
    if crack:
        scale = _corner_scale(case, resolution)
        soffit = corner * min(1.0, crack.length / scale, (length - crack.length) / scale) / 10
        along.append(Station(crack.tip(case), soffit))

    across = [Station(0.0, soffit), Station(-ta, outer), Station(-ta / 2), *map(Station, plies)]
    if isinstance(plate.material, Graded) and plate.material.exponent > 3:  # its thin skin needs rows of its own
        across.append(Station(plies[-1], 3 * remote * plate.thickness / plate.material.exponent))
    return Lines(along, [], across, [])


def _even_corners(case: Case, resolution: Resolution) -> Lines:
    """Return the stations that keep the cells of a conventional mesh even around the corners of the bond."""
    ta, corner = case.adhesive.thickness, _corner_size(case, resolution)
    edges = [x for gap in case.gaps for x in gap]
    edges += [notch.at - case.plate_start for notch in case.beam.notches]
    along = _at_ends(case, [Station(d, corner) for d in (-ta, ta, 2 * ta)])
    along += [Station(x + d, corner) for x in edges for d in (-ta, ta)]
    return Lines([], along, [], [Station(y, corner) for y in (ta, -2 * ta)])


def stations(
    case: Case, resolution: Resolution, crack: Crack | None, tapered: list[float], spew: list[float], plies: list[float]
) -> Lines:
    """Return all the stations of a case.

    `tapered` and `spew` are the distances into the plate at which the taper and the fillet need a line. `plies` has the
    lower face of each run of plies.
    """
    of_beam = _beam(case, resolution).joined(
        _zones(case, resolution), _notches(case, resolution), _pressures(case, resolution.remote)
    )
    if case.is_control:
        return of_beam
    found = _bond(case, resolution, crack, tapered, spew, plies).joined(of_beam)
    if resolution.is_conventional:
        return found.joined(_even_corners(case, resolution))
    return found
