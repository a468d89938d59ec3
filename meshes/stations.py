"""The places that need a mesh line, and the element size at each."""

import math
from collections.abc import Iterator

from bondline import Case, Graded

from .grading import Station
from .options import Crack, Resolution

Stations = list[Station]


def bar_bands(case: Case) -> list[tuple[float, float]]:
    """From y to y for each bar: a hundredth of its cover thick, which changes its bending stiffness by 1e-5."""
    depth = case.beam.section.depth
    levels = [case.upright(bar.height) for bar in case.beam.bars]
    return [(y - half, y + half) for y in levels for half in [min(y, depth - y) / 200]]


def profile_kinks(case: Case) -> list[float]:
    """The y at which the temperature profile changes its slope inside the beam."""
    heights = case.loads.temperature_profile.height if case.loads.temperature_profile else ()
    return [case.upright(height) for height in heights if 0 < height < case.beam.section.depth]


def _from_bond(case: Case, x: float) -> float:
    """The distance from x to the bondline."""
    return max(case.bondline[0] - x, x - case.bondline[1], 0.0)


def _supports(case: Case, remote: float) -> Iterator[Station]:
    beam, depth = case.beam, case.beam.section.depth
    # The corners of a fixed face are singular. With larger cells there, the solver needs twice the time.
    for support, x, outward in zip(beam.ends, (0.0, beam.span), (-1, 1), strict=True):
        yield Station(x - case.plate_start, depth * remote / (10 if support == "fixed" else 1))
        yield Station(x - case.plate_start + outward * beam.overhang)


def _pressures(case: Case, remote: float) -> tuple[Stations, Stations]:
    """Required and wished stations where a load or a bearing starts or ends. On the bonded face they are sharper."""
    depth, ta, bearings = case.beam.section.depth, case.adhesive.thickness, case.beam.bearings
    # The load at bonding reaches the bond only through creep.
    creeps = any(layer.constants.creep for layer in case.layers)
    acting = [case.statics, case.statics_at_bonding] if creeps else [case.statics]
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
        (wished if distance else required).append(Station(x, min(depth, ta + distance) * remote / 2))
    return required, wished


def _zones(case: Case, resolution: Resolution, corner: float) -> tuple[Stations, Stations]:
    """Along x and along y. A zone's edges are singular where they meet the adhesive."""
    along, across, depth = [], [], case.beam.section.depth
    for zone in case.beam.damage_zones:
        size = 2 * resolution.corner * min(zone.height, zone.end - zone.start)
        across.append(Station(case.upright(zone.height), size if zone.height < depth else math.inf))
        below = 0.0 if case.side > 0 else depth - zone.height
        for x in (zone.start - case.plate_start, zone.end - case.plate_start):
            along.append(Station(x, min(size, corner + 2 * resolution.corner * (_from_bond(case, x) + below))))
    return along, across


def stations(
    case: Case, resolution: Resolution, crack: Crack | None, tapered: list[float], spew: list[float], plies: list[float]
) -> tuple[Stations, Stations, Stations, Stations]:
    """Required and wished stations along x, then along y. Earlier stations win where two nearly coincide."""
    plate, ta, depth = case.plate, case.adhesive.thickness, case.beam.section.depth
    length, remote, ends = case.plate_length, resolution.remote, case.plate_ends
    conventional = resolution.subdivision is not None
    scale = ta if conventional else min(ta, length / 2, depth)
    corner = resolution.corner * scale
    soffit = outer = corner if conventional else resolution.flatness * corner

    def at_ends(near: Stations) -> Stations:
        return [Station(d if end == "left" else length - d, size) for end in ends for d, size in near]

    along = [*at_ends([Station(0.0, corner)]), Station(0.0), Station(length), *_supports(case, remote)]
    along += at_ends([Station(d, (ta + plate.thickness) * remote / 2) for d in tapered[1:]])
    along += at_ends([Station(d, corner if d == spew[0] else ta * remote / 2) for d in spew[:-1]])
    for start, end in case.gaps:
        along += [Station(x, min(corner, resolution.corner * (end - start))) for x in (start, end)]
    if case.loads.pull:
        along.append(Station(length + case.loads.pull.free_length))
    if crack:
        soffit = corner * min(1.0, crack.length / scale, (length - crack.length) / scale) / 10
        along.append(Station(crack.tip(case), soffit))

    across = [Station(0.0, soffit), Station(-ta, outer)]
    across += [Station(y) for y in (-ta / 2, *(layer.top for layer in case.layers), *plies)]
    across += [Station(y) for band in bar_bands(case) for y in band]
    across += [Station(y) for y in profile_kinks(case)]
    across += [Station(depth / 2)] if case.beam.bearings else []
    if isinstance(plate.material, Graded) and plate.material.exponent > 3:  # its thin skin needs rows of its own
        across.append(Station(plies[-1], 3 * remote * plate.thickness / plate.material.exponent))
    zones_along, zones_across = _zones(case, resolution, corner)
    pressed, wished_along = _pressures(case, remote)

    far_face = depth * remote / (5 if "fixed" in case.beam.ends else 1)  # for the far corner of a fixed face
    wished_across = [Station(depth, far_face)] if case.loads.points or far_face < depth else []
    if conventional:
        wished_along += at_ends([Station(d, corner) for d in (-ta, ta, 2 * ta)])
        wished_along += [Station(x + d, corner) for gap in case.gaps for x in gap for d in (-ta, ta)]
        wished_across += [Station(y, corner) for y in (ta, -2 * ta)]
    return along + zones_along + pressed, wished_along, across + zones_across, wished_across
