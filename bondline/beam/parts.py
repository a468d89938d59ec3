"""The three parts of a case: beam, adhesive and plate."""

import math
import re
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, PlainValidator, model_validator

from bondline import limits
from bondline.errors import InputError, pick
from bondline.reading import units
from bondline.reading.layup import ply_angles
from bondline.reading.schema import (
    Damage,
    Distance,
    Expansion,
    Force,
    Modulus,
    Size,
    Table,
    as_list,
    distance,
    one_of,
    positive,
)

from .laminate import Laminate, laminate
from .materials import PLATES_DO_NOT_AGE, AdhesiveMaterial, Constants, PlateMaterial, Solid, refuse_ageing
from .repairs import Anchors, Wrap
from .sections import AnySection
from .statics import Support
from .strength import Concrete, Stirrups, Strength


class DamageZone(Table):
    """A part of the beam that is softer.

    Attributes:
        start: From the span's left end (mm).
        end: From the span's left end (mm).
        height: It reaches from the soffit up to here (mm).
        damage: Every modulus is multiplied by 1 − damage.
    """

    start: Distance
    end: Distance
    height: Size
    damage: Damage


class Notch(Table):
    """A sharp crack across the whole width, from the bonded face inward. It parts the adhesive too, but not the plate.

    Attributes:
        at: From the span's left end (mm).
        depth: From the bonded face (mm).
    """

    at: Distance
    depth: Size


class Bar(Table):
    """All the bars at one height. In an elastic analysis they are a perfectly bonded line of axial stiffness.

    Attributes:
        area: Of all these bars together (mm²).
        height: Above the soffit (mm).
        E: Young's modulus (MPa).
        alpha: Thermal expansion (1/°C).
        yield_strength: In MPa; 500 is assumed without it.
        diameter: Of one bar (mm).
    """

    area: Annotated[float, positive(units.AREA)]
    height: Size
    E: Modulus = 200e3
    alpha: Expansion = 12e-6
    yield_strength: Strength | None = None
    diameter: Size | None = None

    @property
    def constants(self) -> Constants:
        """A bar expands with heat. It neither swells, shrinks nor creeps."""
        return Constants.isotropic(self.E, self.E / 2, self.alpha)


class Bearings(Table):
    """The two pads that a beam sits on.

    Attributes:
        length: Each reaction presses evenly on this length of the soffit (mm).
        overhang: The beam runs on by this length past each support line (mm).
    """

    length: Size
    overhang: Distance

    @model_validator(mode="after")
    def _check(self) -> Self:
        if limits.exceeds(self.length / 2, self.overhang):
            rule = f"must be at least half the bearing's length, {self.length / 2:g}, to cover the bearing"
            raise InputError(rule, "overhang", self.overhang)
        return self


def _ends(value: object) -> tuple[str, ...]:
    names = re.findall(r"\w+", value) if isinstance(value, str) else as_list(value, 100, "ends")
    ends = tuple(pick(str(name), ("pinned", "fixed", "free"), "end") for name in names)
    if sorted(ends) not in (["pinned", "pinned"], ["fixed", "pinned"], ["fixed", "free"]):
        raise InputError('must be [left, right]: both "pinned", or one "fixed" and the other "pinned" or "free"')
    return ends


class Beam(Table):
    """The beam, which ends at its supports unless it has bearings.

    Attributes:
        span: Between the support lines, or from the fixed end to the free one (mm).
        section: Its shape.
        material: Isotropic, or a ply with direction 1 along the span.
        damage: Every modulus is multiplied by 1 − damage.
        damage_zones: Parts with a damage of their own.
        bars: The reinforcement along the span.
        bearings: The pads that it sits on. Without them, its end faces are held.
        ends: The left and the right support: "pinned", "fixed" or "free".
        strength: Where a metal or timber beam stops being elastic (MPa).
        concrete: Says that the beam is concrete, and how strong.
        stirrups: The vertical reinforcement.
        notches: Sharp cracks from the bonded face.
        compressive_strength: Where it differs from `strength`, which is then the tensile one (MPa).
        wraps: U-wraps round the web.
    """

    unwritten_defaults = ("bars", "ends", "notches", "wraps")

    span: Size
    section: AnySection
    material: Solid
    damage: Damage = 0.0
    damage_zones: Annotated[
        tuple[DamageZone, ...], BeforeValidator(lambda value: as_list(value, limits.DAMAGE_ZONES, "zones"))
    ] = ()
    bars: Annotated[tuple[Bar, ...], BeforeValidator(lambda value: as_list(value, limits.BARS, "levels"))] = ()
    bearings: Bearings | None = None
    ends: Annotated[tuple[Support, Support], PlainValidator(_ends)] = ("pinned", "pinned")
    strength: Strength | None = None
    concrete: Concrete | None = None
    stirrups: Stirrups | None = None
    notches: Annotated[tuple[Notch, ...], BeforeValidator(lambda value: as_list(value, limits.NOTCHES, "notches"))] = ()
    compressive_strength: Strength | None = None
    wraps: Annotated[tuple[Wrap, ...], BeforeValidator(lambda value: as_list(value, limits.WRAPS, "wraps"))] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        for index, bar in enumerate(self.bars):
            if bar.height >= self.section.depth:
                rule = f"must lie inside the section, below its depth, {self.section.depth:g}"
                raise InputError(rule, f"bars.{index}.height", bar.height)
        if self.bearings and "fixed" in self.ends:
            raise InputError("go only with two pinned ends", "bearings")
        if self.bearings and self.bearings.length >= self.span:
            raise InputError(f"must be below the span, {self.span:g}", "bearings.length", self.bearings.length)
        for index, zone in enumerate(self.damage_zones):
            key = f"damage_zones.{index}"
            if zone.start >= zone.end or limits.exceeds(zone.end, self.span):
                rule = f"must be above start, {zone.start:g}, and at most the span, {self.span:g}"
                raise InputError(rule, f"{key}.end", zone.end)
            if limits.exceeds(zone.height, self.section.depth):
                raise InputError(f"must be at most the depth, {self.section.depth:g}", f"{key}.height", zone.height)
        if self.compressive_strength and not self.strength:
            raise InputError("is missing; with compressive_strength it is the tensile one", "strength")
        return self

    @model_validator(mode="after")
    def _check_notches(self) -> Self:
        depth = self.section.depth
        for index, notch in enumerate(self.notches):
            key = f"notches.{index}"
            if not (notch.at > 0 and limits.exceeds(self.span, notch.at)):
                raise InputError(f"must lie inside the beam, between 0 and {self.span:g}", f"{key}.at", notch.at)
            if not limits.exceeds(depth, notch.depth):
                rule = f"would cut through the whole beam; it must be below the depth, {depth:g}"
                raise InputError(rule, f"{key}.depth", notch.depth)
            if self.bearings and min(notch.at, self.span - notch.at) <= self.bearings.length / 2:
                rule = f"lies under a bearing; it must be more than {self.bearings.length / 2:g} from each support"
                raise InputError(rule, f"{key}.at", notch.at)
            for other, earlier in enumerate(self.notches[:index]):
                if math.isclose(earlier.at, notch.at, rel_tol=1e-9):
                    raise InputError(f"is also the place of notch {other}; give one notch", f"{key}.at", notch.at)
        return self

    @model_validator(mode="after")
    def _check_wraps(self) -> Self:
        for index, wrap in enumerate(self.wraps):
            if limits.exceeds(wrap.end, self.span):
                rule = f"lies outside the beam; it must be at most the span, {self.span:g}"
                raise InputError(rule, f"wraps.{index}.end", wrap.end)
        in_order = sorted(enumerate(self.wraps), key=lambda numbered: numbered[1].start)
        for (first, before), (second, wrap) in pairwise(in_order):
            if limits.exceeds(before.end, wrap.start):
                rule = f"overlaps wrap {first}, which ends at {before.end:g}; write two layers as one thicker wrap"
                raise InputError(rule, f"wraps.{second}.start", wrap.start)
        return self

    @property
    def overhang(self) -> float:
        return self.bearings.overhang if self.bearings else 0.0

    def damage_at(self, at: float, height: float) -> float:
        """Damage at a distance from the span's left end and a height above the soffit."""
        zones = (zone for zone in self.damage_zones if zone.start <= at <= zone.end and height <= zone.height)
        return max((zone.damage for zone in zones), default=self.damage)


class Fillet(Table):
    """A triangle of adhesive beyond each plate end, from the soffit to the plate's outer corner.

    Attributes:
        length: Along the beam (mm).
    """

    length: Size


class Gap(Table):
    """A hollow patch, with no adhesive across the whole width.

    Attributes:
        start: From the span's left end (mm).
        end: From the span's left end (mm).
    """

    start: Distance
    end: Distance


class Adhesive(Table):
    """The bond: as wide and as long as the plate, but for its gaps.

    Attributes:
        thickness: In mm.
        material: Isotropic, or a table over temperature.
        fillet: Adhesive beyond the plate's ends.
        gaps: Hollow patches.
    """

    unwritten_defaults = ("gaps",)

    thickness: Size
    material: AdhesiveMaterial
    fillet: Fillet | None = None
    gaps: Annotated[tuple[Gap, ...], BeforeValidator(lambda value: as_list(value, limits.GAPS, "gaps"))] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        for index, gap in enumerate(self.gaps):
            if not limits.exceeds(gap.end, gap.start):
                raise InputError(f"must be above start, {gap.start:g}", f"gaps.{index}.end", gap.end)
        for (first, before), (second, gap) in pairwise(sorted(enumerate(self.gaps), key=lambda each: each[1].start)):
            if not limits.exceeds(gap.start, before.end):
                rule = f"overlaps or touches gap {first}, which ends at {before.end:g}; write the two as one gap"
                raise InputError(rule, f"gaps.{second}.start", gap.start)
        return self


class Taper(Table):
    """The plate's outer face slopes at each end.

    Attributes:
        length: Of the slope (mm).
        end_thickness: Of the plate at its end (mm).
    """

    length: Size
    end_thickness: Size


def _end_distance(value: object) -> float | tuple[float, float]:
    pair = isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0
    given = as_list(value, 100, "distances") if pair else (value,)
    if pair and len(given) != 2:
        raise InputError("must be a distance of 0 or more, or two of them as [left, right]")
    distances = [distance(item) for item in given]
    return (distances[0], distances[1]) if pair else distances[0]


class Plate(Table):
    """The strengthening plate.

    Attributes:
        width: In mm, of all the strips side by side. A width of 0 makes the case a control beam.
        thickness: In mm, of all the plies together.
        end_distance: From each end of the span to the plate (mm), or a pair (left, right).
        material: Isotropic, a ply, or graded.
        layup: The plies' angles from the span (degrees), from the adhesive outward, or shorthand such as "[0/90]s".
        prestress: Its tension while it is bonded (N).
        taper: A slope at its ends.
        face: The beam's face that it is on: "bottom" or "top".
        strength: Where it ruptures (MPa).
        yield_strength: Where a steel plate yields (MPa).
        anchors: A clamp at each of its ends.
    """

    unwritten_defaults = ("face",)

    width: Distance
    thickness: Size
    end_distance: Annotated[float | tuple[float, float], PlainValidator(_end_distance)]
    material: PlateMaterial
    layup: Annotated[tuple[float, ...], PlainValidator(ply_angles)] = (0.0,)
    prestress: Force = 0.0
    taper: Taper | None = None
    face: Annotated[Literal["bottom", "top"], one_of("face", "bottom", "top")] = "bottom"
    strength: Strength | None = None
    yield_strength: Strength | None = None
    anchors: Anchors | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        refuse_ageing(self.material, "material", PLATES_DO_NOT_AGE)
        if self.strength and self.yield_strength and self.yield_strength > self.strength:
            raise InputError(f"must be at most the strength, {self.strength:g}", "yield_strength", self.yield_strength)
        if self.taper and limits.exceeds(self.taper.end_thickness, self.thickness):
            rule = f"must be at most the plate's thickness, {self.thickness:g}"
            raise InputError(rule, "taper.end_thickness", self.taper.end_thickness)
        return self

    @property
    def end_distances(self) -> tuple[float, float]:
        """From the left and the right support to the plate."""
        given = self.end_distance
        return given if isinstance(given, tuple) else (given, given)

    @property
    def end_thickness(self) -> float:
        return min(self.taper.end_thickness, self.thickness) if self.taper else self.thickness

    @property
    def laminate(self) -> Laminate:
        return laminate(self.material.constants(), self.layup, self.thickness)
