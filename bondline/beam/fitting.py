"""Whether the tables of a case fit each other: the plate on its beam, the repairs on both, and the loads on the span.

Each table has already checked its own keys.
"""

from typing import Literal

from bondline.errors import InputError
from bondline.limits import exceeds

from . import adherends
from .loads import Loads
from .parts import Adhesive, Beam, Plate

End = Literal["left", "right"]
ENDS: tuple[End, End] = ("left", "right")


def plate_length(beam: Beam, plate: Plate) -> float:
    """Return the length of the plate (mm)."""
    return beam.span - sum(plate.end_distances)


def plate_ends(beam: Beam, plate: Plate) -> tuple[End, ...]:
    """Return the ends that the plate has. Where it reaches a fixed end it runs on through it, and has none."""
    sides = zip(ENDS, beam.ends, plate.end_distances, strict=True)
    return tuple(end for end, support, distance in sides if support != "fixed" or distance > 0)


def bonded_width(beam: Beam, plate: Plate) -> float:
    """Return the width of the beam's face that the plate is on (mm)."""
    bands = beam.section.bands
    return bands[-1].width if plate.face == "top" else bands[0].width


def web_height(beam: Beam, plate: Plate) -> float:
    """Return how far the beam's sides run straight from the bonded face (mm). No wrap can reach further."""
    height = 0.0
    for layer in adherends.strata(beam, plate.face):
        if layer.width != bonded_width(beam, plate):
            break
        height = layer.top
    return height


def _check_size(beam: Beam, plate: Plate) -> None:
    room = bonded_width(beam, plate)
    if exceeds(plate.width, room):
        face = "top face" if plate.face == "top" else "soffit"
        raise InputError(f"must be at most the width of the beam's {face}, {room:g}", "plate.width", plate.width)
    if plate_length(beam, plate) <= 1e-9 * beam.span:
        rule = f"leaves the plate no length; the two end distances must add up to less than the span, {beam.span:g}"
        raise InputError(rule, "plate.end_distance", plate.end_distance)


def _check_inside_the_ends(beam: Beam, plate: Plate) -> None:
    """Each end has its own taper and its own anchor, so two ends share the plate's length."""
    ends = len(plate_ends(beam, plate))
    room = plate_length(beam, plate) / ends
    if plate.taper and plate.taper.length > room + 1e-12 * beam.span:
        share = "half the" if ends == 2 else "the"
        raise InputError(f"must be at most {share} plate's length, {room:g}", "plate.taper.length", plate.taper.length)
    if plate.anchors and exceeds(plate.anchors.length, room):
        rule = f"must be at most {room:g}, or the anchors overlap each other or the plate's other end"
        raise InputError(rule, "plate.anchors.length", plate.anchors.length)


def _check_beyond_the_ends(beam: Beam, adhesive: Adhesive, plate: Plate) -> None:
    distances = dict(zip(ENDS, plate.end_distances, strict=True))
    nearest = min(distances[end] for end in plate_ends(beam, plate))
    fillet = adhesive.fillet.length if adhesive.fillet else 0.0
    if exceeds(fillet, nearest):
        raise InputError(f"must be at most the end distance, {nearest:g}", "adhesive.fillet.length", fillet)
    if beam.bearings and plate.face == "bottom":
        least = beam.bearings.length / 2 + fillet
        if exceeds(least, nearest):
            what = "the plate and its fillet" if fillet else "the plate"
            rule = f"must be at least {least:g}, to keep {what} off the bearings"
            raise InputError(rule, "plate.end_distance", plate.end_distance)


def _check_gaps(beam: Beam, adhesive: Adhesive, plate: Plate) -> None:
    low = plate.end_distances[0]
    high = low + plate_length(beam, plate)
    for index, gap in enumerate(adhesive.gaps):
        for key, at in (("start", gap.start), ("end", gap.end)):
            if not (exceeds(at, low) and exceeds(high, at)):
                rule = f"must lie inside the plate, between {low:g} and {high:g} from the span's left end"
                raise InputError(rule, f"adhesive.gaps.{index}.{key}", at)


def check_plate(beam: Beam, adhesive: Adhesive, plate: Plate) -> None:
    """Refuse a plate that does not fit its beam, with all that belongs to it."""
    _check_size(beam, plate)
    _check_inside_the_ends(beam, plate)
    _check_beyond_the_ends(beam, adhesive, plate)
    _check_gaps(beam, adhesive, plate)


def check_wraps(beam: Beam, plate: Plate) -> None:
    """Refuse a wrap that is higher than the web."""
    for index, wrap in enumerate(beam.wraps):
        if wrap.height and exceeds(wrap.height, web_height(beam, plate)):
            rule = f"must be at most the height of the web at the bonded face, {web_height(beam, plate):g}"
            raise InputError(rule, f"beam.wraps.{index}.height", wrap.height)


def check_loads(beam: Beam, loads: Loads) -> None:
    """Refuse a load or a temperature that lies outside the beam."""
    for table, points in loads.points_by_table.items():
        for index, load in enumerate(points):
            if exceeds(load.at, beam.span):
                raise InputError(f"must be on the span, 0 to {beam.span:g}", f"{table}.points.{index}.at", load.at)
    profile, depth = loads.temperature_profile, beam.section.depth
    if profile and exceeds(profile.height[-1], depth):
        rule = f"must lie within the beam's depth, 0 to {depth:g}"
        raise InputError(rule, "loads.temperature_profile.height", profile.height)


def check_pull_test(beam: Beam, adhesive: Adhesive, plate: Plate, loads: Loads) -> None:
    """Refuse the keys of a beam that a pull test has no place for."""
    others = {
        "loads.udl": loads.udl,
        "loads.points": loads.points,
        "loads.before_bonding": loads.before_bonding,
        "loads.precracking": loads.precracking,
        "beam.notches": beam.notches,
        "beam.wraps": beam.wraps,
        "plate.anchors": plate.anchors,
        "beam.bearings": beam.bearings,
        "beam.ends": "fixed" in beam.ends,
        "plate.taper": plate.taper,
        "adhesive.fillet": adhesive.fillet,
    }
    for key, given in others.items():
        if given:
            raise InputError("does not go with loads.pull, which has its own supports, load and plate ends", key)
