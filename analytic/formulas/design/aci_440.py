"""The rules of ACI 440.2R-17 for a reinforced concrete beam with a bonded plate of fibre composite. N, mm, MPa.

The standard's text was not opened. Most rules were seen in public implementations, and the others are marked as
recalled. A moment is positive if it stretches the bonded face. The plate lies at that face, so its depth df is h.

The parts are the section, bending, shear, the stresses in service, the plate's ends, and what the rules cover. Each
check first finds the section that governs. The functions named `_write_...` then compute that section step by step,
with each equation as the calculation sheet prints it.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from analytic.formulas.strength.reinforced import aci_debonding_strain, is_plated, plate_modulus
from analytic.formulas.strength.section import Cracked, Plane, PlaneSection, Strip, Tie, aci_modulus, tension_chord
from bondline import Case, InputError, Isotropic, Wrap
from bondline.beam.case import End
from bondline.beam.concrete import SOFTEST_STEEL
from bondline.beam.coverage import EXPOSURES, SECTIONS, STRENGTHS, Coverage
from bondline.beam.features import Feature
from bondline.beam.statics import Statics
from bondline.curve import Array
from bondline.notes import Note

from .code import HAIR, Check, Code, Diagram, combined, end_place, stations
from .working import (
    AREA,
    CURVATURE,
    FORCE,
    LENGTH,
    MOMENT,
    ROOT_OF_STRESS,
    SECOND_MOMENT,
    STRESS,
    Dimension,
    Quantity,
    Step,
    Working,
)

EXPOSURE_FACTORS = {
    "interior": {"carbon": 0.95, "aramid": 0.85, "glass": 0.75},
    "exterior": {"carbon": 0.85, "aramid": 0.75, "glass": 0.65},
    "aggressive": {"carbon": 0.85, "aramid": 0.70, "glass": 0.50},
}
SERVICE_SHARES = {"carbon": 0.55, "aramid": 0.30, "glass": 0.20}
"""The share of its design strength that a plate may carry in service, against creep rupture."""
WEAKEST_PARABOLA = 20.0
"""In weaker concrete (MPa), a strain of 0.003 lies so far past ε0 that the code's parabola is back near zero. Such
concrete gets the ε0 of this strength, with which the parabola carries as much as ACI 318's rectangular block."""

_BONDING_LEVELS = 9
"""Along the span, the plated section is solved for this many strains at bonding, and interpolated between them."""
_CONSTANTS = {
    "4700": Quantity(4700, ROOT_OF_STRESS),
    "0.17": Quantity(0.17, ROOT_OF_STRESS),
    "0.62": Quantity(0.62, ROOT_OF_STRESS),
    "0.66": Quantity(0.66, ROOT_OF_STRESS),
    "0.41": Quantity(0.41, Dimension(0, 0.5)),
    "23300": Quantity(23_300, Dimension(0.58, 0.42)),
    "11900": Quantity(11_900, LENGTH),
    "27": Quantity(27, STRESS),
    "1": Quantity(1, Dimension(-0.25, 1)),
}


# The section.


def reduction_factor(bar_strain: float, yield_strain: float) -> float:
    """Return the factor on the moment: 0.65 up to the bars' yield, 0.90 from a strain of 0.005, and linear between."""
    if bar_strain <= yield_strain:
        return 0.65
    if bar_strain >= 0.005:
        return 0.90
    return 0.65 + 0.25 * (bar_strain - yield_strain) / (0.005 - yield_strain)


class Flexure(NamedTuple):
    """A section at its nominal strength."""

    plane: Plane
    compression: float
    concrete_centre: float
    """The depth of the concrete's force, β·c/2."""
    nominal: float
    reduction: float

    @property
    def design(self) -> float:
        return self.reduction * self.nominal


@lru_cache(maxsize=256)
def flexure(bare: PlaneSection, plate: Tie | None = None, debonding_strain: float = math.inf) -> Flexure:
    """Return the section when its concrete crushes, or when its plate debonds if that comes first."""
    section, plane = bare, None
    if plate:
        section = bare.with_tie(plate)
        plane = section.stretched_to(plate.y, max(debonding_strain - plate.prestrain, 1e-9))
    plane = plane or section.crushing()
    if not plane:
        raise InputError("have almost no strength: check the units of their area and of their strength", "beam.bars")
    compression, first_moment = section.compression(plane.e, plane.kappa)
    centre = first_moment / compression
    nominal = sum(bar.force(plane.e, plane.kappa) * (centre - bar.y) for bar in bare.ties)
    if plate:
        if plate.force(plane.e, plane.kappa) <= 0:  # the load at bonding leaves the plate no strain to gain
            return flexure(bare)
        nominal += 0.85 * plate.force(plane.e, plane.kappa) * (centre - plate.y)
    outer = min(bare.ties)
    reduction = reduction_factor(plane.strain(outer.y), outer.yield_strength / outer.E)
    return Flexure(plane, compression, bare.depth - centre, nominal, reduction)


class Beam:
    """A case with its specified strengths. What depends on the sign of the moment is a mapping from 1 and −1."""

    def __init__(self, case: Case) -> None:
        assert case.design
        self.case, self.design = case, case.design
        self.fc, self.fy = self.design.concrete_strength, self.design.yield_strength
        self.Ec = aci_modulus(self.fc)
        self.h = case.beam.section.depth

        strips = tuple(Strip(layer.bottom, layer.top, layer.width) for layer in case.layers)
        bars = sorted(Tie(case.upright(bar.height), bar.area, bar.E, self.fy) for bar in case.beam.bars)
        least_peak_strain = 1.7 * WEAKEST_PARABOLA / aci_modulus(WEAKEST_PARABOLA)
        section = PlaneSection(self.fc, strips, tuple(bars), least_peak_strain)
        self.bare = {1: section, -1: section.turned_over()}
        self.cracked = {sign: each.cracked(self.Ec) for sign, each in self.bare.items()}
        self.chords = {sign: tension_chord(each) for sign, each in self.bare.items()}

        self.basis = Working(_CONSTANTS)
        self._write_beam()
        if not case.is_control:
            self._write_plate()

    def _write_beam(self) -> None:
        basis = self.basis
        basis.given("Concrete, specified strength", "fc", self.fc, STRESS)
        basis.given("Bars, specified yield strength", "fy", self.fy, STRESS)
        basis.given("Depth of the beam", "h", self.h, LENGTH)
        for number, bar in enumerate(self.bare[1].ties, 1):
            basis.given(f"Bars {number}, area", f"As{number}", bar.area, AREA)
            basis.given(f"Bars {number}, modulus", f"Es{number}", bar.E, STRESS)
        _write_shape(basis, self.bare[1])
        basis.step("Concrete's modulus", "Ec = {4700}·√{fc}", self.Ec, STRESS)

    def _write_plate(self) -> None:
        basis, design, plate = self.basis, self.design, self.case.plate
        assert design.plate_strength
        Ef = basis.given("Plate, modulus", "Ef", plate_modulus(self.case), STRESS)
        tf = basis.given("Plate, thickness", "tf", plate.thickness, LENGTH)
        bf = basis.given("Plate, width", "bf", plate.width, LENGTH)
        basis.given("Plate, specified strength", "ffu*", design.plate_strength, STRESS)
        CE = basis.given(f"Exposure: {design.fibre}, {design.exposure}", "CE", self.exposure_factor)
        Af = basis.step("Plate's area", "Af = {bf}·{tf}", bf * tf, AREA)
        self.ffu = basis.step("Plate's design strength", "ffu = {CE}·{ffu*}", CE * design.plate_strength, STRESS)
        self.debonding_strain = basis.step(
            "Debonding strain",
            "εfd = min({0.41}·√({fc}/({Ef}·{tf})), 0.9·{ffu}/{Ef})",
            min(aci_debonding_strain(self.fc, Ef * tf), 0.9 * self.ffu / Ef),
        )
        self.plate = Tie(0.0, Af, Ef)
        self.development_length = math.sqrt(Ef * tf / math.sqrt(self.fc))

    @property
    def exposure_factor(self) -> float:
        assert self.design.exposure and self.design.fibre
        return EXPOSURE_FACTORS[self.design.exposure][self.design.fibre]

    @property
    def load_factors(self) -> tuple[float, float]:
        return self.design.dead_factor, self.design.live_factor

    def moment(self, loads: Statics, at: Array | float) -> Array:
        return self.case.side * loads.moment(at)

    def has_plate(self, at: Array, moment: Array) -> NDArray[np.bool_]:
        """Return where the plate counts: between its ends, if the moment stretches it."""
        if self.case.is_control:
            return np.zeros(len(at), dtype=bool)
        return is_plated(self.case, at) & (moment > 0)

    def strain_at_bonding(self, at: Array | float) -> Array:
        """Return εbi, the strain of the bonded face of the cracked bare section under the load at bonding."""
        moment = self.moment(self.case.statics_at_bonding, at)
        stretched = (self.h - self.cracked[1].neutral_axis) / self.cracked[1].second_moment
        shortened = self.cracked[-1].neutral_axis / self.cracked[-1].second_moment
        return moment * np.where(moment >= 0, stretched, shortened) / self.Ec

    def plated_flexure(self, strain_at_bonding: float) -> Flexure:
        return flexure(self.bare[1], self.plate._replace(prestrain=-strain_at_bonding), self.debonding_strain)

    def working(self, sign: int = 1) -> Working:
        """Return an empty calculation that knows the basis. Under a negative moment, it turns the section over."""
        working = Working(self.basis.known)
        if sign < 0:
            _write_shape(working, self.bare[-1])
        return working


def _sign(moment: float) -> int:
    return 1 if moment >= 0 else -1


def _write_shape(working: Working, section: PlaneSection) -> None:
    """Write down the depths and the widths, from the face in compression."""
    for number, bar in enumerate(section.ties, 1):
        working.given(f"Bars {number}, depth", f"d{number}", section.depth - bar.y, LENGTH)
    for number, (depth, width) in enumerate(section.width_steps(), 1):
        if number == 1:
            working.given("Width in compression", "b1", width, LENGTH)
        else:
            working.given("Depth of a change of width", f"h{number}", depth, LENGTH)
            working.given("Change of width there", f"b{number}", width, LENGTH)


def _write_demand(beam: Beam, working: Working, symbol: str, at: float, factors: tuple[float, float]) -> float:
    """Write down the size of a combination's moment, or of its shear force if the symbol starts with V."""
    dead, live = combined(beam.case, 1, 0), combined(beam.case, 0, 1)
    if symbol.startswith("V"):
        name, dimension, parts = "shear force", FORCE, [float(dead.shear_force(at)), float(live.shear_force(at))]
    else:
        name, dimension, parts = "moment", MOMENT, [float(dead.moment(at)), float(live.moment(at))]
    total = factors[0] * parts[0] + factors[1] * parts[1]
    letter, sign = symbol[0], _sign(total)
    working.given(f"Dead {name}", f"{letter}D", sign * parts[0], dimension)
    working.given(f"Live {name}", f"{letter}L", sign * parts[1], dimension)
    equation = f"{symbol} = {factors[0]:g}·{{{letter}D}} + {factors[1]:g}·{{{letter}L}}".replace(" 1·", " ")
    return working.step(f"Combined {name}", equation, abs(total), dimension)


def _write_cracked(working: Working, section: PlaneSection, cracked: Cracked, has_plate: bool) -> tuple[str, str]:
    """Write down the cracked elastic section, whose ties are the bars. Return the symbols of its kd and its Icr."""
    which, kd, Icr = ("plated", "kdp", "Icrp") if has_plate else ("bare", "kd", "Icr")
    working.given(f"Cracked {which} section, axis", kd, cracked.neutral_axis, LENGTH, "the transformed centroid")
    terms = [f"{{b1}}·{{{kd}}}³/3"]
    for number, (depth, _) in enumerate(section.width_steps()[1:], 2):
        if depth < cracked.neutral_axis:
            terms.append(f"{{b{number}}}·({{{kd}}} − {{h{number}}})³/3")
    for number in range(1, len(section.ties) + 1):
        terms.append(f"{{Es{number}}}/{{Ec}}·{{As{number}}}·({{d{number}}} − {{{kd}}})²")
    if has_plate:
        terms.append(f"{{Ef}}/{{Ec}}·{{Af}}·({{h}} − {{{kd}}})²")
    working.step("Its second moment", f"{Icr} = {' + '.join(terms)}", cracked.second_moment, SECOND_MOMENT)
    return kd, Icr


def _write_strain_at_bonding(beam: Beam, working: Working, at: float) -> float:
    moment, strain = float(beam.moment(beam.case.statics_at_bonding, at)), float(beam.strain_at_bonding(at))
    if moment <= 0:
        source = "the load at bonding shortens this face" if moment else "no load at bonding"
        return working.given("Strain at bonding", "εbi", strain, source=source)
    working.given("Moment at bonding", "Mb", moment, MOMENT)
    _write_cracked(working, beam.bare[1], beam.cracked[1], has_plate=False)
    return working.step("Strain at bonding", "εbi = {Mb}·({h} − {kd})/({Icr}·{Ec})", strain)


# Bending.


def _write_concrete(working: Working, section: PlaneSection, found: Flexure) -> None:
    """Write down the concrete's force and its depth. Each change of width above the neutral axis adds a block."""
    if section.fc >= WEAKEST_PARABOLA:
        e0 = working.step("Strain at the peak stress", "ε0 = 1.7·{fc}/{Ec}", section.peak_strain)
    else:
        e0 = working.given("Strain at the peak stress", "ε0", section.peak_strain, source="raised for weak concrete")
    c = section.depth - found.plane.neutral_axis
    forces, moments = [], []
    for n, (depth, _) in enumerate(section.width_steps(), 1):
        if depth >= c:
            break
        strain = found.plane.kappa * (c - depth)
        e, height, top = "{εc}", "{c}", ""
        if n > 1:
            e, height, top = f"{{εc{n}}}", f"({{c}} − {{h{n}}})", f"{{h{n}}} + "
            working.step("Strain at the change of width", f"εc{n} = {{εc}}·{height}/{{c}}", strain)
        beta = (4 * e0 - strain) / (6 * e0 - 2 * strain)
        alpha = (3 * e0 * strain - strain**2) / (3 * beta * e0**2)
        working.step("Stress block, depth", f"β{n} = (4·{{ε0}} − {e})/(6·{{ε0}} − 2·{e})", beta)
        working.step("Stress block, stress", f"α{n} = (3·{{ε0}}·{e} − {e}²)/(3·{{β{n}}}·{{ε0}}²)", alpha)
        forces.append(f"{{α{n}}}·{{fc}}·{{β{n}}}·{{b{n}}}·{height}")
        moments.append(f"{forces[-1]}·({top}{{β{n}}}·{height}/2)")
    working.step("Compression", f"C = {' + '.join(forces)}", found.compression, FORCE)
    centre = "{β1}·{c}/2" if len(forces) == 1 else f"({' + '.join(moments)})/{{C}}"
    working.step("Its depth", f"yc = {centre}", found.concrete_centre, LENGTH)


def _write_flexure(beam: Beam, working: Working, sign: int, found: Flexure, plate: Tie | None) -> float:
    """Write down the way from the neutral axis to the design moment, and return that."""
    section, plane = beam.bare[sign], found.plane
    working.given("Neutral axis", "c", beam.h - plane.neutral_axis, LENGTH, "by trial, until C equals T")
    if plate:
        plate_strain = plane.e + plate.prestrain
        working.step("Plate's strain", "εfe = min(0.003·({h} − {c})/{c} − {εbi}, {εfd})", plate_strain)
        working.step("Concrete's strain", "εc = ({εfe} + {εbi})·{c}/({h} − {c})", section.shortening(plane))
    else:
        working.given("Concrete's strain", "εc", section.shortening(plane), source="crushing")
    outer = section.ties.index(min(section.ties)) + 1
    forces, moments = [], []
    for n, bar in enumerate(section.ties, 1):
        stress, strain = bar.force(plane.e, plane.kappa) / bar.area, f"{{εc}}·({{d{n}}} − {{c}})/{{c}}"
        if n == outer:
            working.step(f"Bars {n}, strain", f"εs{n} = {strain}", plane.strain(bar.y))
            strain = f"{{εs{n}}}"
        limited = f"min({{Es{n}}}·{strain}, {{fy}})" if stress >= 0 else f"max({{Es{n}}}·{strain}, −{{fy}})"
        working.step(f"Bars {n}, stress", f"fs{n} = {limited}", stress, STRESS)
        forces.append(f"{{As{n}}}·{{fs{n}}}")
        moments.append(f"{forces[-1]}·({{d{n}}} − {{yc}})")
    if plate:
        forces.append("{Af}·{Ef}·{εfe}")
        moments.append("0.85·{Af}·{Ef}·{εfe}·({h} − {yc})")
    working.step(
        "Tension",
        f"T = {' + '.join(forces)}",
        found.compression,
        FORCE,
    )
    _write_concrete(working, section, found)
    working.step("Nominal moment", f"Mn = {' + '.join(moments)}", found.nominal, MOMENT)
    if 0.65 < found.reduction < 0.90:
        at_yield = f"{{fy}}/{{Es{outer}}}"
        between = f"0.65 + 0.25·({{εs{outer}}} − {at_yield})/(0.005 − {at_yield})"
        working.step("Reduction factor", f"φ = {between}", found.reduction)
    else:
        source = f"εs{outer} is at least 0.005" if found.reduction == 0.90 else "the bars do not yield"
        working.given("Reduction factor", "φ", found.reduction, source=source)
    return working.step("Design moment", "φMn = {φ}·{Mn}", found.design, MOMENT)


def _bending(beam: Beam, factors: tuple[float, float], with_plate: bool) -> Check:
    at = stations(beam.case)
    moment = beam.moment(combined(beam.case, *factors), at)
    plated = beam.has_plate(at, moment) & with_plate
    capacity = np.where(moment >= 0, flexure(beam.bare[1]).design, flexure(beam.bare[-1]).design)
    if plated.any():
        strains = beam.strain_at_bonding(at[plated])
        levels = np.unique(np.linspace(strains.min(), strains.max(), _BONDING_LEVELS)).tolist()
        capacity[plated] = np.interp(strains, levels, [beam.plated_flexure(level).design for level in levels])
    diagram = Diagram(at, np.abs(moment), capacity)
    place, sign = float(at[diagram.worst]), _sign(moment[diagram.worst])

    working = beam.working(sign)
    demand = _write_demand(beam, working, "Mu", place, factors)
    found, plate, notes = flexure(beam.bare[sign]), None, []
    if plated[diagram.worst]:
        bare = found
        strain = _write_strain_at_bonding(beam, working, place)
        found = beam.plated_flexure(strain)
        if found is not bare:
            plate = beam.plate._replace(prestrain=-strain)
        if found.design < bare.design:
            text = (
                "By the code, the plated section is weaker than the bare one. The plate's limit leaves the bars little"
                " strain, which lowers the strength reduction factor. A thinner and wider plate may do better."
            )
            notes.append(Note("below-bare-beam", text))
    resistance = _write_flexure(beam, working, sign, found, plate)
    return Check(demand, resistance, MOMENT, place, tuple(working.steps), diagram, tuple(notes))


def bending(beam: Beam) -> Check:
    """Every section carries the factored moment, with the plate where it has one."""
    return _bending(beam, beam.load_factors, with_plate=True)


def bare_beam(beam: Beam) -> Check:
    """The beam must survive the loss of its plate, under 1.1 times the dead and 0.75 times the live load."""
    return _bending(beam, (1.1, 0.75), with_plate=False)


# Shear.


def _write_concrete_shear(beam: Beam, working: Working, sign: int) -> float:
    chord = beam.chords[sign]
    working.given("Web's width", "bw", chord.web_width, LENGTH)
    working.given("Effective depth", "d", chord.d, LENGTH)
    shear = 0.17 * math.sqrt(beam.fc) * chord.web_width * chord.d
    return working.step("Concrete's share", "Vc = {0.17}·√{fc}·{bw}·{d}", shear, FORCE, recalled=True)


def _wrap_depth(beam: Beam, wrap: Wrap) -> float:
    """Return dfv, from the tension bars to the wrap's free edge."""
    return beam.case.wrap_height(wrap) - (beam.h - beam.chords[1].d)


def _write_wrap_shear(beam: Beam, working: Working, wrap: Wrap) -> float:
    specified = beam.design.wrap_strength or beam.design.plate_strength
    assert specified
    Ew = working.given("Wrap, modulus", "Ew", wrap.E, STRESS)
    working.given("Wrap, thickness of one side", "tw", wrap.thickness, LENGTH)
    working.given("Wrap, share of the length covered", "cw", wrap.coverage)
    working.given("Wrap, specified strength", "fwu*", specified, STRESS)
    CE = working.given(f"Exposure: {beam.design.fibre}, {beam.design.exposure}", "CE", beam.exposure_factor)
    dfv = working.given("Wrap, depth past the bars", "dfv", _wrap_depth(beam, wrap), LENGTH)
    working.step("Wrap's rupture strain", "εwu = {CE}·{fwu*}/{Ew}", CE * specified / Ew)
    Le = working.step("Active bond length", "Le = {23300}/({tw}·{Ew})^0.58", wrap.bond_length, LENGTH)
    if dfv <= Le:
        return working.given("Wrap's share", "Vf", 0.0, FORCE, "it is no deeper than its bond length")
    working.step("Factor for the concrete", "k1 = ({fc}/{27})^(2/3)", (beam.fc / 27) ** (2 / 3))
    working.step("Factor for a U", "k2 = ({dfv} − {Le})/{dfv}", (dfv - Le) / dfv)
    strain = working.step(
        "Wrap's strain, κv·εwu",
        "εwe = min({k1}·{k2}·{Le}/{11900}, 0.75·{εwu}, 0.004)",
        wrap.effective_strain(beam.fc, dfv, CE * specified),
    )
    shear = wrap.area_per_length * Ew * strain * dfv
    return working.step("Wrap's share", "Vf = 2·{tw}·{cw}·{Ew}·{εwe}·{dfv}", shear, FORCE)


def _write_shear_strength(beam: Beam, working: Working, sign: int, wrap: Wrap | None) -> float:
    """Write down the design shear of a section, and return it."""
    chord, stirrups = beam.chords[sign], beam.case.beam.stirrups
    nominal, terms = _write_concrete_shear(beam, working, sign), ["{Vc}"]
    most = 0.66 * math.sqrt(beam.fc) * chord.web_width * chord.d
    if stirrups or wrap:
        working.step("Limit of stirrups and wrap", "Vmax = {0.66}·√{fc}·{bw}·{d}", most, FORCE)
    Vs = 0.0
    if stirrups:
        Av = working.given("Stirrups, area of all legs", "Av", stirrups.area, AREA)
        s = working.given("Stirrups, spacing", "s", stirrups.spacing, LENGTH)
        fyt = working.given("Stirrups, specified strength", "fyt", beam.design.stirrup_strength or beam.fy, STRESS)
        Vs = min(Av * fyt * chord.d / s, most)
        nominal += working.step("Stirrups' share", "Vs = min({Av}·{fyt}·{d}/{s}, {Vmax})", Vs, FORCE, recalled=True)
        terms.append("{Vs}")
    if wrap:
        nominal += 0.85 * min(_write_wrap_shear(beam, working, wrap), most - Vs)
        terms.append("0.85·min({Vf}, {Vmax} − {Vs})" if stirrups else "0.85·min({Vf}, {Vmax})")
    return working.step("Design shear", f"φVn = 0.75·({' + '.join(terms)})", 0.75 * nominal, FORCE)


def _checked_for_shear(beam: Beam, loads: Statics) -> tuple[float, float]:
    """Return the first and the last section. They lie d from a support, unless a point load stands in between."""
    span = beam.case.beam.span
    margins = []
    for support, at, inside in zip(beam.case.beam.ends, (0.0, span), (0.01 * span, 0.99 * span), strict=True):
        d = beam.chords[_sign(float(beam.moment(loads, inside)))].d
        is_near = any(point.force and HAIR * span < abs(point.at - at) <= d for point in loads.points)
        margins.append(0.0 if support == "free" or is_near else d)
    return margins[0], span - margins[1]


def _shear(beam: Beam, factors: tuple[float, float], wraps: Sequence[Wrap]) -> Check:
    loads = combined(beam.case, *factors)
    first, last = _checked_for_shear(beam, loads)
    at = stations(beam.case, (first, last))
    at = at[(at >= first) & (at <= last)]
    signs = np.where(beam.moment(loads, at) >= 0, 1, -1)

    # Each section has one of a few strengths. A wrap counts where the face that it goes round is in tension.
    kinds: list[tuple[int, Wrap | None]] = [(1, None), (-1, None)]
    kind = np.where(signs > 0, 0, 1)
    for wrap in wraps:
        kind[(signs > 0) & (at >= wrap.start) & (at <= wrap.end)] = len(kinds)
        kinds.append((1, wrap))
    strengths = np.array([_write_shear_strength(beam, beam.working(), *each) for each in kinds])
    diagram = Diagram(at, np.abs(loads.shear_force(at)), strengths[kind])

    working, place = beam.working(), float(at[diagram.worst])
    demand = _write_demand(beam, working, "Vu", place, factors)
    resistance = _write_shear_strength(beam, working, *kinds[kind[diagram.worst]])
    return Check(demand, resistance, FORCE, place, tuple(working.steps), diagram)


def shear(beam: Beam) -> Check:
    """Every section carries the factored shear force, with its stirrups and its wrap."""
    return _shear(beam, beam.load_factors, beam.case.beam.wraps)


def bare_shear(beam: Beam) -> Check:
    """The beam must survive the loss of its wraps, under the same loads as that of its plate."""
    return _shear(beam, (1.1, 0.75), wraps=())


# Stresses in service.


class _Service:
    """The cracked sections under the dead and the live load. As in the code, εbi does not move the neutral axis."""

    def __init__(self, beam: Beam) -> None:
        self.beam = beam
        self.at = stations(beam.case)
        moment = beam.moment(combined(beam.case, 1, 1), self.at)
        self.signs = np.where(moment >= 0, 1, -1)
        self.plated = beam.has_plate(self.at, moment)
        self.axis = np.where(moment >= 0, beam.cracked[1].neutral_axis, beam.cracked[-1].neutral_axis)
        second_moment = np.where(moment >= 0, beam.cracked[1].second_moment, beam.cracked[-1].second_moment)
        self.curvature = np.abs(moment) / (beam.Ec * second_moment)
        if self.plated.any():
            self.section = beam.bare[1].with_tie(beam.plate).cracked(beam.Ec)
            missing_force = beam.strain_at_bonding(self.at) * beam.plate.area * beam.plate.E
            with_plate = moment + missing_force * (beam.h - self.section.concrete_centre)
            self.curvature[self.plated] = with_plate[self.plated] / (beam.Ec * self.section.second_moment)
            self.axis[self.plated] = self.section.neutral_axis

    def working(self, stresses: Array) -> tuple[int, Working]:
        """Return the section with the largest of these stresses, and the calculation up to its curvature."""
        beam = self.beam
        worst = Diagram(self.at, np.maximum(stresses, 0.0), np.ones_like(stresses)).worst
        place, sign = float(self.at[worst]), int(self.signs[worst])
        working = beam.working(sign)
        _write_demand(beam, working, "Ms", place, (1, 1))
        if self.plated[worst]:
            _write_strain_at_bonding(beam, working, place)
            _write_cracked(working, beam.bare[1], self.section, has_plate=True)
            source = "a third of kdp in a rectangle"
            working.given("Depth of the concrete's force", "ys", self.section.concrete_centre, LENGTH, source)
            curvature = "κ = ({Ms} + {εbi}·{Af}·{Ef}·({h} − {ys}))/({Ec}·{Icrp})"
        else:
            _write_cracked(working, beam.bare[sign], beam.cracked[sign], has_plate=False)
            curvature = "κ = {Ms}/({Ec}·{Icr})"
        working.step("Curvature", curvature, self.curvature[worst], CURVATURE)
        return worst, working

    def axis_symbol(self, section: int) -> str:
        return "{kdp}" if self.plated[section] else "{kd}"

    def check(self, section: int, working: Working, demand: float, limit: float) -> Check:
        return Check(demand, limit, STRESS, float(self.at[section]), tuple(working.steps))


def bar_stress(service: _Service) -> Check:
    """The bars stay below 0.80·fy in service."""
    beam = service.beam
    levels = []
    for bar in beam.bare[1].ties:
        depth = np.where(service.signs > 0, beam.h - bar.y, bar.y)
        levels.append(bar.E * service.curvature * (depth - service.axis))
    worst, working = service.working(np.max(levels, axis=0))
    n = int(np.argmax([level[worst] for level in levels])) + 1
    equation = f"fss = {{Es{n}}}·{{κ}}·({{d{n}}} − {service.axis_symbol(worst)})"
    stress = working.step("Bars' stress", equation, levels[n - 1][worst], STRESS)
    return service.check(worst, working, stress, working.step("Its limit", "fsa = 0.80·{fy}", 0.80 * beam.fy, STRESS))


def concrete_stress(service: _Service) -> Check:
    """The concrete stays below 0.60·fc in service."""
    beam = service.beam
    stresses = beam.Ec * service.curvature * service.axis
    worst, working = service.working(stresses)
    equation = f"fcs = {{Ec}}·{{κ}}·{service.axis_symbol(worst)}"
    stress = working.step("Concrete's stress", equation, stresses[worst], STRESS)
    return service.check(worst, working, stress, working.step("Its limit", "fca = 0.60·{fc}", 0.60 * beam.fc, STRESS))


def plate_stress(service: _Service) -> Check:
    """The plate stays below a share of its design strength in service. All the live load counts as sustained."""
    beam = service.beam
    assert beam.design.fibre
    strains = service.curvature * (beam.h - service.axis) - beam.strain_at_bonding(service.at)
    stresses = np.where(service.plated, beam.plate.E * strains, 0.0)
    worst, working = service.working(stresses)
    if stresses[worst] > 0:
        equation = "ffs = {Ef}·({κ}·({h} − {kdp}) − {εbi})"
        stress = working.step("Plate's stress", equation, stresses[worst], STRESS)
    else:
        stress = working.given("Plate's stress", "ffs", 0.0, STRESS, "the loads do not stretch the plate")
    share = SERVICE_SHARES[beam.design.fibre]
    limit = working.step(f"Its limit, for {beam.design.fibre}", f"ffa = {share:.2f}·{{ffu}}", share * beam.ffu, STRESS)
    return service.check(worst, working, stress, limit)


# The plate's ends.


def _end_stretch(beam: Beam, end: End) -> tuple[float, float]:
    """Return the first and the last place of the development length at one plate end."""
    place, length = end_place(beam.case, end), min(beam.development_length, beam.case.plate_length)
    return (place, place + length) if end == "left" else (place - length, place)


def cut_off(beam: Beam, end: End) -> Check:
    """The plate runs its development length past the point where the factored moment falls to the cracking moment.

    So the moment must stay below the cracking moment all along that length. With very few bars, the bare section is
    weaker than that. Its strength is then the limit, since the plate is not developed there.
    """
    case, (first, last) = beam.case, _end_stretch(beam, end)
    at = np.clip([first, last, *(load.at for load in case.loads.all_points)], first, last)
    moment = beam.moment(combined(case, *beam.load_factors), at)
    place = float(at[moment.argmax()])

    working = beam.working()
    working.step("Development length", "ldf = {1}·√({Ef}·{tf}/√{fc})", beam.development_length, LENGTH, recalled=True)
    if moment.max() > 0:
        demand = _write_demand(beam, working, "Mu", place, beam.load_factors)
    else:
        demand = working.given("Combined moment", "Mu", 0.0, MOMENT, "the plate's end is not stretched")
    shape = case.beam.section
    Ig = working.given("Gross second moment", "Ig", shape.second_moment, SECOND_MOMENT)
    yt = working.given("Its centroid, from the plate", "yt", case.upright(shape.centroid), LENGTH)
    cracking = 0.62 * math.sqrt(beam.fc) * Ig / yt
    working.step("Cracking moment", "Mcr = {0.62}·√{fc}·{Ig}/{yt}", cracking, MOMENT, recalled=True)
    limit = min(cracking, flexure(beam.bare[1]).design)
    if limit < cracking:
        source = "it is below Mcr, and the plate is not developed here"
        working.given("Design moment without the plate", "φMn", limit, MOMENT, source)
    return Check(demand, limit, MOMENT, place, tuple(working.steps))


def _holder(beam: Beam, end: End) -> str | None:
    """Return what holds one plate end on, if anything does. A wrap must reach its bond length past the bars."""
    if beam.case.plate.anchors:
        return "an anchor"
    first, last = _end_stretch(beam, end)
    for wrap in beam.case.beam.wraps:
        if wrap.start < last and wrap.end > first and _wrap_depth(beam, wrap) > wrap.bond_length:
            return "a wrap"
    return None


def end_shear(beam: Beam, end: End) -> Check:
    """A plate end needs a wrap or an anchor if the factored shear force there exceeds 0.67·Vc."""
    span, loads = beam.case.beam.span, combined(beam.case, *beam.load_factors)
    beside = end_place(beam.case, end) + HAIR * span * np.array([-1, 1])
    beside = np.clip(beside, HAIR * span, (1 - HAIR) * span)
    place = float(beside[np.abs(loads.shear_force(beside)).argmax()])

    working = beam.working()
    demand = _write_demand(beam, working, "Vu", place, beam.load_factors)
    limit = 0.67 * _write_concrete_shear(beam, working, 1)
    working.step("Limit at a free plate end", "Vend = 0.67·{Vc}", limit, FORCE, recalled=True)
    holder, notes = _holder(beam, end), []
    if holder and demand > limit:
        text = f"A plate end passes only because {holder} holds it. The size of that is not checked."
        notes.append(Note("end-hold-not-sized", text))
    if holder:
        demand = working.given("Shear on a free end", "Vfree", 0.0, FORCE, f"{holder} holds this end")
    return Check(demand, limit, FORCE, end_place(beam.case, end), tuple(working.steps), notes=tuple(notes))


def _worse_end(found: Sequence[Check]) -> Check:
    worse = max(found, key=lambda check: round(check.utilisation, 7))
    return replace(worse, notes=tuple(note for check in found for note in check.notes))


def checks(case: Case, ends: Sequence[End]) -> dict[str, Check]:
    """Return each check that applies to the case, by name."""
    beam = Beam(case)
    service = _Service(beam)
    found = {"bending": bending(beam)}
    if not case.is_control:
        found["bare_beam"] = bare_beam(beam)
    found["shear"] = shear(beam)
    if case.beam.wraps:
        found["bare_shear"] = bare_shear(beam)
    found["bar_stress"] = bar_stress(service)
    if not case.is_control:
        found["plate_stress"] = plate_stress(service)
    found["concrete_stress"] = concrete_stress(service)
    if ends and not case.is_control:
        found["cut_off"] = _worse_end([cut_off(beam, end) for end in ends])
        found["end_shear"] = _worse_end([end_shear(beam, end) for end in ends])
    return found


def basis(case: Case) -> tuple[Step, ...]:
    """Return the given values, and what all the checks derive from them."""
    return tuple(Beam(case).basis.steps)


# What the rules cover.

_SHALLOW_SPAN = 4
"""ACI 318 calls a beam deep if its span is at most this many depths. A cantilever counts as half a span."""
_STRONGEST_STIRRUPS = 420.0
_STRONGEST_CONCRETE = 69.0
_WEAKEST_SUBSTRATE = 17.0
_STEEL_MODULI = (190e3, 215e3)


def _refuse_values(case: Case) -> None:
    assert case.design
    if not case.beam.bars:
        raise InputError("is missing; the design check is for reinforced concrete", "beam.bars")
    for index, bar in enumerate(case.beam.bars):
        if bar.E < SOFTEST_STEEL:
            raise InputError("is too low: the design check covers bars of steel only", f"beam.bars.{index}.E", bar.E)
    if _slenderness(case) <= _SHALLOW_SPAN / 2:
        problem = "is too short for the depth: the design check does not cover a deep beam or a corbel"
        raise InputError(problem, "beam.span", case.beam.span)
    if case.beam.wraps:
        for key in ("fibre", "exposure"):
            if getattr(case.design, key) is None:
                raise InputError("is missing, and the wraps need it", f"design.{key}")
        stand_in = case.design.plate_strength
        if not case.design.wrap_strength and (not stand_in or any(stand_in > w.strength for w in case.beam.wraps)):
            raise InputError("is missing; give the maker's specified strength of the wraps", "design.wrap_strength")


def _slenderness(case: Case) -> float:
    spans = 2 if "free" in case.beam.ends else 1
    return spans * case.beam.span / case.beam.section.depth


def _notes_on_materials(beam: Beam) -> Iterator[Note]:
    case, design, stirrups = beam.case, beam.design, beam.case.beam.stirrups
    if beam.fc < WEAKEST_PARABOLA:
        text = (
            f"The code's stress block fails for concrete this weak, so it has the shape for {WEAKEST_PARABOLA:g} MPa."
        )
        if beam.fc < _WEAKEST_SUBSTRATE and not case.is_control:
            text += f" As recalled, ACI 440.2R allows no bonded plate on concrete below {_WEAKEST_SUBSTRATE:g} MPa."
        yield Note("weak-concrete", text, "design.concrete_strength")
    if beam.fc > _STRONGEST_CONCRETE:
        text = f"As recalled, ACI 318 counts at most {_STRONGEST_CONCRETE:g} MPa of concrete in shear. All counts here."
        yield Note("beyond-code", text, "design.concrete_strength")
    if stirrups and (design.stirrup_strength or beam.fy) > _STRONGEST_STIRRUPS:
        text = (
            f"As recalled, ACI 318 counts at most {_STRONGEST_STIRRUPS:g} MPa in stirrups. Their whole strength counts"
            f" here; design.stirrup_strength = {_STRONGEST_STIRRUPS:g} applies that limit."
        )
        yield Note("beyond-code", text, "design.stirrup_strength")
    if stirrups and stirrups.spacing > max(chord.d for chord in beam.chords.values()) / 2:
        text = "The stirrups are more than d/2 apart, which ACI 318 does not allow, as recalled. They count in full."
        yield Note("wide-stirrups", text, "beam.stirrups.spacing")
    if case.beam.wraps and not design.wrap_strength:
        text = "The wraps get the plate's specified strength, since design.wrap_strength is not given."
        yield Note("assumed-wrap-strength", text, "design.wrap_strength")
    material = case.plate.material
    if isinstance(material, Isotropic) and _STEEL_MODULI[0] <= material.constants().E1 <= _STEEL_MODULI[1]:
        text = f"The plate has the stiffness of steel, and is checked as {design.fibre}. The rules are not for steel."
        yield Note("steel-without-yield", text, "plate.material")


def _notes_on_loads(beam: Beam) -> Iterator[Note]:
    case, at = beam.case, stations(beam.case)
    factored = beam.moment(combined(case, *beam.load_factors), at)
    excess = np.abs(combined(case, 1.4, 0).moment(at)).max() / np.abs(factored).max() - 1
    if excess > 1e-6 and beam.design.dead_factor == 1.2:
        text = (
            f"1.4 times the dead load alone gives {excess:.0%} more moment than the combination that is checked. ACI"
            " 318 asks for that one too, as recalled: check again with design.dead_factor = 1.4."
        )
        yield Note("dead-load-governs", text, "design.dead_factor")
    for name, usual in (("dead_factor", 1.2), ("live_factor", 1.6)):
        factor = getattr(beam.design, name)
        if factor < usual:
            text = f"design.{name} is {factor:g}, below the code's {usual:g}. The verdict holds for that factor only."
            yield Note("low-load-factor", text, f"design.{name}")
    if _slenderness(case) <= _SHALLOW_SPAN:
        yield Note("deep-beam", "ACI 318 treats a beam this short as deep, with rules that are not checked here.")
    if case.is_control:
        return
    if not beam.has_plate(at, factored).any():
        yield Note("plate-not-stretched", "The loads do not stretch the plate, so it adds nothing.", "plate.face")
    elif len(case.plate_ends) < 2:
        text = "The plate is taken to run on through the fixed end, and to be developed there. That is not checked."
        yield Note("plate-through-support", text, "plate.end_distance")


def admit(case: Case) -> list[Note]:
    """Refuse the values that the rules do not cover, and return the notes on the case."""
    _refuse_values(case)
    beam = Beam(case)
    return [*_notes_on_materials(beam), *_notes_on_loads(beam)]


COVERAGE = Coverage(
    "the design check",
    covers=(SECTIONS - {Feature.MIXED_LAYERS})
    | {Feature.CONTROL_BEAM, Feature.BARS, Feature.STIRRUPS, Feature.CANTILEVER, Feature.DESIGN}
    | {Feature.NARROW_PLATE, Feature.OFF_CENTRE_PLATE, Feature.TOP_PLATE, Feature.LAMINATE}
    | {Feature.ANCHORS, Feature.WRAPS, Feature.POINT_LOADS, Feature.LOAD_AT_BONDING},
    unaffected_by=(STRENGTHS - {Feature.YIELDING_PLATE, Feature.BEAM_STRENGTH, Feature.COMPRESSIVE_STRENGTH})
    | {Feature.TEST, Feature.FATIGUE, Feature.FILLET, Feature.ADHESIVE_SHRINKAGE, Feature.ADHESIVE_CREEP},
    ignores={
        **dict.fromkeys(EXPOSURES | {Feature.BEAM_CREEP}, "The code's rules have no such term."),
        Feature.BEARINGS: "Distances run from the support lines.",
        Feature.DAMAGE: "The concrete has its specified strength, and the code's modulus.",
        Feature.PRECRACKING: "Its sections are cracked anyway, and their bars have no set.",
        Feature.TAPER: "The plate has its full thickness up to its ends.",
    },
    advice={
        Feature.PRESTRESS: "`bondline failure` gives the best estimate for a prestressed plate",
        Feature.YIELDING_PLATE: "ACI 440.2R is for fibre composites, not for a steel plate",
        Feature.REDUNDANT_SUPPORT: "it takes a simply supported beam or a cantilever",
        Feature.BEAM_STRENGTH: "it is for reinforced concrete, not for metal or timber",
    },
)

ACI_440 = Code(
    title="ACI 440.2R-17",
    provenance="The standard's text was not opened. Its rules were taken from public implementations and a public"
    " worked example. Those marked as recalled were seen in no source. Hold the rules against your own copy of the"
    " standard before you sign.",
    coverage=COVERAGE,
    not_checked=(
        "fire",
        "fatigue",
        "deflection and crack widths",
        "the substrate's soundness and pull-off strength",
        "the adhesive, and its temperature in service",
        "separation of the cover, beyond the two rules for the plate's ends",
        "the size of anchors, and of wraps that hold a plate end",
        "detailing: the least bars and stirrups, the spacing of stirrups and wraps, laps and the bars' anchorage",
        "other load combinations, and live load on part of the span",
        "torsion, punching, earthquakes and the supports",
    ),
    admit=admit,
    basis=basis,
    checks=checks,
)
