"""The load at which a reinforced concrete beam fails in shear, by the fib Model Code 2010, 7.3.3. N, mm, MPa.

The strengths are means, and there is no safety factor. Without stirrups this is the code's level II, and with them its
level III. A wrap adds its share by ACI 440.2R-17. `shear_actions` says which sections are checked, and for what.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from analytic.protocol import Capacity, Value
from bondline import Case
from bondline.beam.concrete import USUAL_YIELD_STRENGTH, is_reinforced_concrete, yield_strength
from bondline.beam.places import span_origin
from bondline.curve import Array
from bondline.notes import Note

from .search import root
from .section import Chord, bare_section, tension_chord
from .shear_actions import Actions, CheckedSpan
from .validity import kilonewton_metres, kilonewtons, not_applicable, within_limits

MODE = "shear"
MEAN_OVER_CODE = 1.2
"""Tested beams without stirrups fail on average at this multiple of the code's value. Nothing else is calibrated."""

_LARGEST_STRAIN = 0.003
_STATIONS = 201
_SMOOTH_CRACKS = (65.0, 70.0)
"""Above 70 MPa cracks run through the aggregate, and the code takes its size as zero. It fades over this range."""
_AGGREGATE = 16.0
_NOTABLE_RELIEF = 0.02
_WIDEST_SPACING = 0.75
"""The code's largest spacing of stirrups, as a share of d."""


class Resistance(NamedTuple):
    """The code's shear resistance (N) under given actions, with its parts."""

    total: Array
    kv: Array
    """The factor on √fc·z·bw in the concrete's share."""
    angle: Array
    """Of the struts, in degrees."""
    concrete: Array
    stirrups: Array
    crushing: Array
    """Vmax, at which the struts crush."""


def _brittleness(fc: float) -> float:
    return min((30 / fc) ** (1 / 3), 1.0)


def resistance(fc: float, chord: Chord, strain: Array, shear: Array, stirrups: float, wrap: Array) -> Resistance:
    """Return the resistance of sections whose mid-depth has the `strain` εx under the force `shear`.

    Args:
        fc: The cylinder strength.
        chord: The bars in tension.
        strain: εx = (M/z + V)/(2·EA).
        shear: V.
        stirrups: Asw·fyw/s, in N/mm.
        wrap: The force that a wrap carries.
    """
    z, bw = 0.9 * chord.d, chord.web_width
    root_fc = min(math.sqrt(fc), 8.0)
    kv = 0.4 / (1 + 1500 * strain)

    aggregate = float(np.interp(fc, _SMOOTH_CRACKS, (_AGGREGATE, 0.0)))
    kdg = max(32 / (16 + aggregate), 0.75)
    kv_alone = kv * 1300 / (1000 + kdg * z)
    alone = kv_alone * root_fc * z * bw

    angle = 20 + 10_000 * strain
    cot = 1 / np.tan(np.radians(angle))
    principal_strain = strain + (strain + 0.002) * cot**2
    k_strain = np.minimum(1 / (1.2 + 55 * principal_strain), 0.65)
    crushing = k_strain * _brittleness(fc) * fc * bw * z * cot / (1 + cot**2)
    kv_truss = kv * np.maximum(1 - shear / crushing, 0.0)
    in_concrete = kv_truss * root_fc * z * bw
    in_stirrups = stirrups * z * cot

    is_truss = (stirrups > 0) & (np.minimum(in_concrete + in_stirrups, crushing) > alone)
    concrete = np.where(is_truss, in_concrete, alone)
    in_stirrups = np.where(is_truss, in_stirrups, 0.0)
    total = np.minimum(concrete + in_stirrups + wrap, np.maximum(crushing, alone))
    return Resistance(total, np.where(is_truss, kv_truss, kv_alone), angle, concrete, in_stirrups, crushing)


def strut_capacity(fc: float, chord: Chord) -> float:
    """Return the most that any web can carry: Vmax with struts at 45° and kε = 0.65."""
    return 0.65 * _brittleness(fc) * fc * chord.web_width * 0.9 * chord.d / 2


@dataclass(frozen=True)
class ShearLimit:
    """When the first section fails in shear.

    Attributes:
        factor: The best estimate, as a factor on the scaled loads.
        code_factor: The factor at which the code's own value is reached.
        at: The section that governs, from the span's left end (mm).
        shear_force: The size of its shear force at `factor`, with the held loads (N).
        resistance: The code's own value there (N).
        notes: What limits this result.
        working: The numbers of that section.
    """

    factor: float
    code_factor: float
    at: float
    shear_force: float
    resistance: float
    notes: tuple[Note, ...]
    working: tuple[Value, ...]


class _Check(NamedTuple):
    """All the sections under one load, as if the bars of one `chord` were in tension."""

    chord: Chord
    actions: Actions
    strain: Array
    wrap: Array
    resistance: Resistance
    utilisation: Array
    """It is zero where the other chord is in tension."""


@dataclass(frozen=True, eq=False)
class _Sections:
    """The sections of a beam, with or without its plate."""

    case: Case
    plated: bool

    @cached_property
    def fc(self) -> float:
        return bare_section(self.case).fc

    @cached_property
    def chords(self) -> dict[int, Chord]:
        """The bars that a moment stretches, by its sign. It is positive if it stretches the bonded face."""
        section = bare_section(self.case)
        return {1: tension_chord(section), -1: tension_chord(section.turned_over())}

    @cached_property
    def span(self) -> CheckedSpan:
        """The span, with the effective depth of the chord that the largest moment stretches."""
        case = self.case
        moment = case.side * case.statics.moment_of_loads(np.linspace(0, case.beam.span, _STATIONS))
        sign = 1 if moment.max() >= -moment.min() else -1
        return CheckedSpan(case, self.chords[sign].d)

    @cached_property
    def at(self) -> Array:
        """Positions that lie close together, and wherever the actions or the resistance have a kink."""
        case, half = self.case, self.span.d / 2
        marks = self.span.edges()
        for wrap in case.beam.wraps:
            marks += [wrap.start - half, wrap.start + half, wrap.end - half, wrap.end + half]
        if self.plated:
            marks += [case.plate_start, case.plate_start + case.plate_length]
        return np.unique(np.clip([*np.linspace(0, case.beam.span, _STATIONS), *marks], 0, case.beam.span))

    @cached_property
    def at_bonding(self) -> Actions:
        return self.span.actions(self.case.statics_at_bonding, self.at)

    @cached_property
    def held(self) -> Actions:
        return self.at_bonding.plus(self.span.actions(self.case.statics.unloaded, self.at))

    @cached_property
    def scaled(self) -> Actions:
        return self.span.actions(replace(self.case.statics, free_moment=0.0), self.at)

    @cached_property
    def places(self) -> Array:
        return self.scaled.places(self.at)

    @cached_property
    def stirrups(self) -> float:
        """Asw·fyw/s, in N/mm."""
        given = self.case.beam.stirrups
        return given.area * yield_strength(given) / given.spacing if given else 0.0

    @cached_property
    def anchored(self) -> Array:
        """The share of the plate that counts at each section. It grows from each end over Le = √(E·t/√fc)."""
        case = self.case
        if not self.plated:
            return np.zeros_like(self.at)
        bond_length = math.sqrt(case.plate_section.axial_stiffness / case.plate.width / math.sqrt(self.fc))
        x = self.places - case.plate_start
        inside = {"left": x, "right": case.plate_length - x}
        nearest_end = np.min([inside[end] for end in case.plate_ends], axis=0)
        return np.clip(nearest_end / bond_length, 0.0, 1.0)

    @cached_property
    def wraps(self) -> dict[int, Array]:
        """The force that the wraps carry across a crack at 45° through each section, for each of the `chords`."""
        case = self.case
        low = np.maximum(self.places - self.span.d / 2, 0.0)
        high = np.minimum(self.places + self.span.d / 2, case.beam.span)
        found = {sign: np.zeros_like(self.at) for sign in self.chords}
        for wrap in case.beam.wraps:
            crossed = np.maximum(np.minimum(high, wrap.end) - np.maximum(low, wrap.start), 0.0) / (high - low)
            for sign, chord in self.chords.items():
                if sign > 0:
                    depth = case.wrap_height(wrap) - (case.beam.section.depth - chord.d)
                else:
                    depth = min(case.wrap_height(wrap), chord.d)
                found[sign] += crossed * wrap.area_per_length * wrap.E * wrap.effective_strain(self.fc, depth) * depth
        return found

    def _strain(self, sign: int, actions: Actions, share: float) -> Array:
        """Return εx. The bars alone carry the load at bonding, and a prestress relieves them."""
        chord = self.chords[sign]

        def tension(of: Actions) -> Array:
            return sign * self.case.side * of.moment / (0.9 * chord.d) + of.shear

        if sign < 0 or not self.plated:
            strain = tension(actions) / chord.axial_stiffness
        else:
            earlier = share * np.maximum(tension(self.at_bonding), 0.0)
            later = tension(actions) - earlier - self.anchored * self.case.plate.prestress
            together = chord.axial_stiffness + self.anchored * self.case.plate_section.axial_stiffness
            strain = earlier / chord.axial_stiffness + later / together
        return np.clip(strain / 2, 0.0, _LARGEST_STRAIN)

    def check(self, factor: float, share: float) -> _Check:
        """Return the check of the chord that governs, under a `share` of all the loads at this factor."""
        actions = self.held.plus(self.scaled, factor).times(share)
        checks = []
        for sign, chord in self.chords.items():
            strain = self._strain(sign, actions, share)
            found = resistance(self.fc, chord, strain, actions.shear, self.stirrups, self.wraps[sign])
            in_struts = np.abs(actions.whole_shear) / strut_capacity(self.fc, chord)
            is_stretched = sign * self.case.side * actions.moment > 0
            utilisation = np.where(is_stretched, np.maximum(actions.shear / found.total, in_struts), 0.0)
            checks.append(_Check(chord, actions, strain, self.wraps[sign], found, utilisation))
        return max(checks, key=lambda check: check.utilisation.max())

    def factor(self, share: float) -> float:
        """Return the factor at which a `share` of all the loads first reaches the code's value; inf if none does."""

        def excess(factor: float) -> float:
            return float(self.check(factor, share).utilisation.max()) - 1

        if excess(0.0) >= 0:
            return 0.0
        rate = float(np.abs(self.scaled.whole_shear).max())
        if rate == 0:
            return math.inf
        crushing_force = max(strut_capacity(self.fc, chord) for chord in self.chords.values())
        low = 0.0
        for high in (crushing_force / rate * 2.0 ** np.arange(-4, 6)).tolist():
            if excess(high) >= 0:
                return root(excess, low, high)
            low = high
        return math.inf


def _notes(sections: _Sections, check: _Check, worst: int) -> Iterator[Note]:
    stirrups, actions = sections.case.beam.stirrups, check.actions
    is_deep = actions.shear[worst] < (1 - _NOTABLE_RELIEF) * check.resistance.total[worst]
    if is_deep or actions.relief[worst] > _NOTABLE_RELIEF * actions.shear[worst] or _is_short(sections, check, worst):
        yield Note(
            "load-near-support",
            "A load stands near a support, and goes there by a strut. The shear check has the code's allowance for"
            " that, but its result is still on the low side.",
        )
    if stirrups and not stirrups.yield_strength:
        text = f"Stirrups without a yield_strength are taken to yield at {USUAL_YIELD_STRENGTH:g} MPa."
        yield Note("assumed-yield-strength", text, "beam.stirrups.yield_strength")
    if stirrups and stirrups.spacing > _WIDEST_SPACING * check.chord.d and check.resistance.stirrups[worst] > 0:
        text = (
            f"The stirrups are more than {_WIDEST_SPACING:g} times the effective depth apart. A crack can pass between"
            " them, so the shear check may be too high."
        )
        yield Note("wide-stirrups", text, "beam.stirrups.spacing")
    if check.wrap[worst] > 0:
        text = "The wrap's share of the shear is that of ACI 440.2R-17. It was not held against tests."
        yield Note("not-validated", text, "beam.wraps")


def _is_short(sections: _Sections, check: _Check, worst: int) -> bool:
    """Return whether a point load that matters at this section is within 2.5·d of a support. Tests gain from there."""
    beam, d = sections.case.beam, check.chord.d
    supports = [at for at, end in zip((0.0, beam.span), beam.ends, strict=True) if end != "free"]
    support = min(supports, key=lambda at: abs(at - sections.places[worst]))
    near = sum(abs(point.force) for point in sections.case.statics.points if abs(point.at - support) < 2.5 * d)
    return near > 0.2 * abs(sections.case.total_load)


def _working(sections: _Sections, check: _Check, worst: int) -> Iterator[Value]:
    """Yield the numbers of one section when it reaches the code's value."""
    chord, found, actions = check.chord, check.resistance, check.actions
    yield Value(f"section, from {span_origin(sections.case)}", float(sections.places[worst]), "mm")
    yield Value("effective depth d", chord.d, "mm")
    yield Value("width of the web", chord.web_width, "mm")
    struts_govern = actions.shear[worst] / found.total[worst] < check.utilisation[worst]
    if struts_govern:
        yield kilonewtons("the code's value, at which the struts crush", strut_capacity(sections.fc, chord))
        return
    yield kilonewton_metres("moment at the code's value", abs(actions.moment[worst]))
    yield Value("strain at mid-depth εx", float(check.strain[worst]))
    yield Value("factor kv", float(found.kv[worst]))
    yield kilonewtons("share of the concrete", found.concrete[worst])
    if found.stirrups[worst] > 0:
        yield Value("angle of the struts", float(found.angle[worst]), "°")
        yield kilonewtons("share of the stirrups", found.stirrups[worst])
    if check.wrap[worst] > 0:
        yield kilonewtons("share of the wrap", check.wrap[worst])
    if found.stirrups[worst] > 0 or check.wrap[worst] > 0:
        yield kilonewtons("limit at which the struts crush", found.crushing[worst])
    if actions.relief[worst] > 0:
        yield kilonewtons("carried straight to the support, on top of that", actions.relief[worst])
    yield kilonewtons("the code's value", found.total[worst])


@lru_cache(maxsize=8)
def shear_limit(case: Case, plated: bool = True) -> ShearLimit | None:
    """Return when the beam fails in shear, with its plate or without it. Wraps count in both.

    It is None if the case is no reinforced concrete beam, or if no multiple of its scaled loads makes it fail in shear.
    The best estimate is reached when all the loads, the held ones too, are `MEAN_OVER_CODE` times the code's.
    """
    if not is_reinforced_concrete(case):
        return None
    if case.is_control:
        case = case.without_plate()
    sections = _Sections(case, plated and not case.is_control)
    factor = sections.factor(1 / MEAN_OVER_CODE)
    if factor == math.inf:
        return None
    check = sections.check(factor, 1 / MEAN_OVER_CODE)
    worst = int(check.utilisation.argmax())
    working = tuple(_working(sections, check, worst))
    code_value = 1e3 * working[-1].number
    shear_force = MEAN_OVER_CODE * code_value * float(check.utilisation[worst])
    estimate = kilonewtons(f"best estimate, {MEAN_OVER_CODE:g} times that", MEAN_OVER_CODE * code_value)
    return ShearLimit(
        factor=factor,
        code_factor=min(sections.factor(1.0), factor),
        at=float(sections.places[worst]),
        shear_force=shear_force,
        resistance=code_value,
        notes=tuple(_notes(sections, check, worst)),
        working=(*working, estimate),
    )


def by_model_code(case: Case) -> Capacity:
    """Return the best estimate of the load at which the beam fails in shear."""
    limit = shear_limit(case)
    if not limit:
        return not_applicable("The scaled loads put no shear force on the beam.")
    calibrated = Note(
        "calibrated-shear",
        f"It is {MEAN_OVER_CODE:g} times the code's shear resistance, a factor that is calibrated on tests. The code's"
        f" own value is reached at {abs(limit.code_factor * case.total_load) / 1e3:,.1f} kN.",
    )
    return within_limits(limit.factor * case.total_load, MODE, limit.working, remarks=(*limit.notes, calibrated))
