"""The failure load of a reinforced concrete beam in bending, by plane sections and by the codes. N, mm, MPa.

Moments are positive where they stretch the plate. Every section of the span is checked, with the plate or without it.
"""

import math
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from analytic.formulas.joint import Joint
from analytic.protocol import Capacity, Value
from bondline import Case
from bondline.beam.concrete import SOFTEST_STEEL, USUAL_YIELD_STRENGTH
from bondline.beam.places import span_origin
from bondline.curve import Array
from bondline.notes import Note

from .loading import factors_to_fill, with_factor
from .section import UNSTRAINED, Plane, PlaneSection, Tie, bare_section, tension_chord
from .validity import kilonewton_metres, kilonewtons, not_applicable, within_limits

IC_DEBONDING = "intermediate-crack debonding"
RUPTURE = "plate rupture"
CRUSHING = "concrete crushing"
BARE_FLEXURE = "flexure of the bare section"

CNR_FRACTILE = 0.10
"""CNR-DT 200's coefficient for debonding at intermediate cracks, which is a 5% fractile."""
CNR_MEAN = 0.32
"""The mean of that coefficient, from the code's section 10.2.4."""

_STATIONS = 401
_BONDING_LEVELS = 9
"""The plated section is solved for this many moments at bonding, and interpolated between them."""
_NOTABLE_RELIEF = 0.05
_SMITH_TENG_MOMENT = 0.67


def aci_debonding_strain(fc: float, Et: float) -> float:
    """ACI 440.2R-17: the plate debonds at a strain since bonding of 0.41·√(fc/(E·t)). E·t is in N/mm."""
    return 0.41 * math.sqrt(fc / Et)


def cnr_debonding_stress(
    E: float, t: float, r: float, fc: float, ft: float, distributed: bool = False, kG: float = CNR_FRACTILE
) -> float:
    """CNR-DT 200 R1/2013: the plate's stress (MPa) when it debonds at intermediate cracks.

    It is kq·√((E/t)·2·kb·kG·√(fc·ft)). kq is 1.25 under a distributed load, and else 1. kb = √((2 − r)/(1 + r)), at
    least 1, where r is the plate's width over the concrete's, at least 0.25.
    """
    r = max(r, 0.25)
    kb = max(math.sqrt((2 - r) / (1 + r)), 1)
    kq = 1.25 if distributed else 1.0
    return kq * math.sqrt(E / t * 2 * kb * kG * math.sqrt(fc * ft))


def smith_teng_shear(B: float, d: float, As: float, fc: float) -> float:
    """Smith and Teng (2002): the shear force (N) at the plate's end when it comes off.

    V = 1.5·max(1.4 − d/2000, 1.1)·B·d·(ρ·fc)^(1/3), with the beam's width B, its effective depth d, and ρ = As/(B·d).
    """
    return 1.5 * max(1.4 - d / 2000, 1.1) * B * d * (As / (B * d) * fc) ** (1 / 3)


class PlateLimit(NamedTuple):
    """The strains that the plate may gain after bonding, before it debonds and before it ruptures.

    It does not debond before it has gained `yield_strain` less the strain at bonding.
    """

    debonding: float = math.inf
    rupture: float = math.inf
    yield_strain: float = 0.0

    def debonding_after(self, strain_at_bonding: float) -> float:
        """Return the debonding strain on a face that was already stretched by this much."""
        if not self.yield_strain:
            return self.debonding
        return max(self.debonding, self.yield_strain - strain_at_bonding)


class Ultimate(NamedTuple):
    """A section at its failure. If it has a plate, that is its last tie."""

    section: PlaneSection
    plane: Plane
    mode: str
    strain_at_bonding: float = 0.0
    """That of the bare section, at the level of the plate."""


@lru_cache(maxsize=64)
def _strongest(section: PlaneSection) -> Plane:
    return section.strongest() or UNSTRAINED


def plate_modulus(case: Case) -> float:
    """Return the plate's modulus along the span (MPa), as a mean over its thickness."""
    return case.plate_section.axial_stiffness / (case.plate.width * case.plate.thickness)


def _rupture_strain(case: Case, share: float = 1.0) -> float:
    """Return the strain that is left up to a share of the plate's strength. A plate that yields does not rupture."""
    plate = case.plate
    if not plate.strength or plate.yield_strength:
        return math.inf
    prestress = plate.prestress / (plate.width * plate.thickness)
    return (share * plate.strength - prestress) / plate_modulus(case)


@lru_cache(maxsize=64)
def _strain_at_bonding(bare: PlaneSection, y: float, moment: float) -> float:
    if moment >= 0:
        return bare.under(moment, _strongest(bare)).strain(y)
    turned = bare.turned_over()
    return turned.under(-moment, _strongest(turned)).strain(bare.depth - y)


def plated_ultimate(case: Case, limit: PlateLimit, at_bonding: float = 0.0) -> Ultimate:
    """Return the plated section at its failure. The bare one carried the moment `at_bonding` (N·mm)."""
    bare, joint, plate = bare_section(case), Joint.of(case), case.plate
    y = -joint.ta - joint.y2
    strain_at_bonding = _strain_at_bonding(bare, y, at_bonding)
    prestrain = joint.mismatch + joint.kappa1 * joint.lever - strain_at_bonding
    area = plate.width * plate.thickness
    section = bare.with_tie(Tie(y, area, plate_modulus(case), plate.yield_strength or math.inf, prestrain))

    gain, mode = min((limit.debonding_after(strain_at_bonding), IC_DEBONDING), (limit.rupture, RUPTURE))
    strain = gain + plate.prestress / joint.EA2 - prestrain
    if strain <= 0:
        return Ultimate(section, UNSTRAINED, mode, strain_at_bonding)
    strongest = _strongest(section)
    if strain < math.inf and strongest.kappa:
        plane = section.stretched_to(y, strain, section.shortening(strongest))
        if plane:
            return Ultimate(section, plane, mode, strain_at_bonding)
    return Ultimate(section, strongest, CRUSHING, strain_at_bonding)


def _moments(case: Case, at: Array) -> tuple[Array, Array, Array]:
    """Return the moment at bonding, all that is held, and that of the scaled loads, from the span's left end."""
    at_bonding = case.side * case.statics_at_bonding.moment(at)
    held_later = case.side * with_factor(case, 0).statics.moment(at)
    return at_bonding, at_bonding + held_later, case.side * case.statics.moment(at) - held_later


def is_plated(case: Case, at: Array) -> NDArray[np.bool_]:
    """Return which sections have the plate. One right at a plate end has none."""
    low = case.plate_start if "left" in case.plate_ends else -math.inf
    high = case.plate_start + case.plate_length if "right" in case.plate_ends else math.inf
    return (at > low) & (at < high)


def _relief_by_spreading(case: Case, at: float) -> float:
    """Return the share by which the moment at a section would fall if each point load were spread over its length c.

    At the distance a < c/2 from a force F, the moment falls by F·(c/2 − a)²/2c.
    """
    moment = float(case.statics.moment(at))
    if not moment:
        return 0.0
    relief = 0.0
    for point in case.statics.points:
        length, distance = point.end - point.start, abs(at - point.at)
        relief += point.force * max(length / 2 - distance, 0) ** 2 / (2 * length)
    return relief / moment


def _breaches_of_sections(case: Case, at: float) -> Iterator[Note]:
    relief = _relief_by_spreading(case, at)
    if relief > _NOTABLE_RELIEF:
        text = f"It takes loads at points. Spread by `over`, their moment is {relief:.0%} lower."
        yield Note("spread-load", text, "loads.points")
    if any(bar.E < SOFTEST_STEEL for bar in case.beam.bars):
        yield Note("soft-bars", "It is for bars of steel, which are usually stiffer.", "beam.bars")


def _remarks_on_sections(case: Case) -> Iterator[Note]:
    if case.statics.is_redundant:
        text = "It takes the elastic moments of the unplated beam, and stops at the first hinge."
        yield Note("unplated-moments", text, "beam.ends")
    if not all(bar.yield_strength for bar in case.beam.bars):
        text = f"Bars without a yield_strength are taken to yield at {USUAL_YIELD_STRENGTH:g} MPa."
        yield Note("assumed-yield-strength", text, "beam.bars")


def _working_of_plate(ultimate: Ultimate, limit: PlateLimit) -> Iterator[Value]:
    plate = ultimate.section.ties[-1]
    yield Value("strain at bonding", ultimate.strain_at_bonding)
    if limit.debonding < math.inf:
        yield Value("debonding strain", limit.debonding_after(ultimate.strain_at_bonding))
    if limit.rupture < math.inf:
        yield Value("strain allowed against rupture", limit.rupture)
    yield Value("strain in the plate", ultimate.plane.strain(plate.y) + plate.prestrain)


def _working_of_section(case: Case, ultimate: Ultimate) -> Iterator[Value]:
    section, plane = ultimate.section, ultimate.plane
    if plane.kappa:
        yield Value("depth of the neutral axis", section.depth - plane.neutral_axis, "mm")
        yield Value("shortening of the concrete", section.shortening(plane))
        yield kilonewtons("force in the concrete", -section.compression(plane.e, plane.kappa)[0])
        names = [f"force in the bars {bar.height:g} mm above the soffit" for bar in case.beam.bars]
        for name, tie in zip([*names, "force in the plate"], section.ties, strict=False):
            yield kilonewtons(name, tie.force(plane.e, plane.kappa))
    yield kilonewton_metres("moment at failure", plane.moment)


def _plated_strengths(case: Case, limit: PlateLimit, at_bonding: Array) -> Array:
    """Return the moment at which each plated section fails, from the moment that it carried at bonding."""
    levels = np.unique(np.linspace(at_bonding.min(), at_bonding.max(), _BONDING_LEVELS)).tolist()
    return np.interp(at_bonding, levels, [plated_ultimate(case, limit, level).plane.moment for level in levels])


def _by_sections(
    case: Case, limit: PlateLimit | None, breaches: Iterable[Note] = (), remarks: Iterable[Note] = ()
) -> Capacity:
    """Return the load at which the first section of the span fails. Without a `limit`, there is no plate."""
    loads = [point.at for statics in (case.statics, case.statics_at_bonding) for point in statics.points]
    ends = [case.plate_start, case.plate_start + case.plate_length]
    at = np.concatenate([np.linspace(0, case.beam.span, _STATIONS), loads, ends])
    at_bonding, held, scaled = _moments(case, at)

    bare = bare_section(case)
    turned = bare.turned_over()
    sagging = np.full(len(at), _strongest(bare).moment)
    hogging = math.inf
    if min(held.min(), at_bonding.min(), scaled.min()) < 0:
        hogging = _strongest(turned).moment
    if at_bonding.max() >= sagging[0] or -at_bonding.min() >= hogging:
        return not_applicable("The bare section cannot carry loads.before_bonding.", "loads.before_bonding")

    plated = is_plated(case, at)
    if limit:
        if not np.any(scaled[plated] > 1e-9 * np.abs(scaled).max()):
            return not_applicable("The scaled loads do not stretch the plate.")
        sagging[plated] = _plated_strengths(case, limit, at_bonding[plated])

    sagging_factors = factors_to_fill(sagging - held, scaled)
    factors = np.minimum(sagging_factors, factors_to_fill(hogging + held, -scaled))
    first = int(factors.argmin())
    if factors[first] == math.inf:
        return not_applicable("The scaled loads do not bend the beam.")

    working = [Value(f"section, from {span_origin(case)}", float(at[first]), "mm")]
    if held[first]:
        working.append(kilonewton_metres("moment of the held loads", abs(held[first])))
    if factors[first] < sagging_factors[first]:
        ultimate = Ultimate(turned, _strongest(turned), BARE_FLEXURE)
    elif limit and plated[first]:
        ultimate = plated_ultimate(case, limit, float(at_bonding[first]))
        working += _working_of_plate(ultimate, limit)
    else:
        ultimate = Ultimate(bare, _strongest(bare), BARE_FLEXURE)
    working += _working_of_section(case, ultimate)

    breaches = (*_breaches_of_sections(case, at[first]), *breaches)
    remarks = (*remarks, *_remarks_on_sections(case))
    return within_limits(factors[first] * case.total_load, ultimate.mode, working, breaches, remarks)


def by_unplated_section(case: Case) -> Capacity:
    """Return the load at which the beam fails without its plate."""
    return _by_sections(case, None)


def by_full_bond(case: Case) -> Capacity:
    """Return the load at which the beam fails if its plate never comes off."""
    return _by_sections(case, PlateLimit(rupture=_rupture_strain(case)))


def _beyond_codes(case: Case) -> Iterator[Note]:
    if case.plate.yield_strength:
        yield Note("beyond-code", "It is for fibre composites, and this plate yields.", "plate.yield_strength")
    if case.plate.prestress:
        text = "It does not cover a prestressed plate; its limit is put on the strain gained after bonding."
        yield Note("beyond-code", text, "plate.prestress")


def by_aci_440(case: Case) -> Capacity:
    """Return the load at ACI's debonding strain. The plate's strain is also kept to 0.9 of that at rupture."""
    assert case.beam.concrete
    strain = aci_debonding_strain(case.beam.concrete.strength, plate_modulus(case) * case.plate.thickness)
    return _by_sections(case, PlateLimit(strain, _rupture_strain(case, 0.9)), _beyond_codes(case))


def _cnr_limit(case: Case, kG: float) -> PlateLimit:
    assert case.beam.concrete
    concrete, plate, E = case.beam.concrete, case.plate, plate_modulus(case)
    distributed = not any(point.force for point in case.statics.points)
    ratio = plate.width / case.bonded_width
    stress = cnr_debonding_stress(E, plate.thickness, ratio, concrete.strength, concrete.ft, distributed, kG)
    outer_bars = min(bare_section(case).ties)
    return PlateLimit(stress / E, _rupture_strain(case), outer_bars.yield_strength / outer_bars.E)


def by_cnr_dt_200(case: Case) -> Capacity:
    """Return the load at CNR's characteristic debonding strain."""
    remark = Note("characteristic-value", "It is a characteristic value, not a mean one.")
    return _by_sections(case, _cnr_limit(case, CNR_FRACTILE), _beyond_codes(case), [remark])


def by_cnr_dt_200_mean(case: Case) -> Capacity:
    """Return the load at CNR's mean debonding strain."""
    return _by_sections(case, _cnr_limit(case, CNR_MEAN), _beyond_codes(case))


def _breaches_at_plate_end(case: Case, moment: float, plated: float) -> Iterator[Note]:
    """Yield a note for each limit that the moment at the plate's end passes. `plated` is the ultimate moment."""
    share = moment / max(plated, 1e-9)
    bare = _strongest(bare_section(case)).moment
    if share >= _SMITH_TENG_MOMENT:
        text = f"The moment at the plate's end is {share:.2f} of the ultimate, and must be below {_SMITH_TENG_MOMENT}."
        yield Note("plate-end-moment", text)
    if moment > bare:
        yield Note(
            "above-bare-section",
            f"The moment at the plate's end is {moment / 1e6:,.1f} kN·m, and the bare section there fails first, at"
            f" {bare / 1e6:,.1f} kN·m.",
        )
    if share < -1e-6:
        yield Note("plate-end-in-compression", "The plate's end is in compression.")


def by_smith_teng_2002(case: Case) -> Capacity:
    """Return the load at which the shear force takes a plate end off. The moment there must be small."""
    bare = bare_section(case)
    if min(tie.y for tie in bare.ties) >= bare.depth / 2:
        return not_applicable("It needs bars on the side of the plate.", "beam.bars")
    chord = tension_chord(bare)
    limit = smith_teng_shear(chord.web_width, chord.d, chord.area, bare.fc)

    # Both sides of each end count, as a point load may stand right over it.
    places = {"left": case.plate_start, "right": case.plate_start + case.plate_length}
    beside = np.add.outer([places[end] for end in case.plate_ends], [-1e-6, 1e-6]).ravel()
    at = np.clip(beside, 1e-6, case.beam.span - 1e-6)
    held_later = with_factor(case, 0).statics.shear_force(at)
    held = case.statics_at_bonding.shear_force(at) + held_later
    scaled = case.statics.shear_force(at) - held_later
    if np.abs(scaled).max() <= 1e-9 * abs(case.total_load):
        return not_applicable("The scaled loads put no shear force on a plate end.")
    factors = np.minimum(factors_to_fill(limit - held, scaled), factors_to_fill(limit + held, -scaled))
    factor = float(factors.min())

    _, held_moment, scaled_moment = _moments(case, at)
    moments = np.where(factors <= factor * (1 + 1e-6), held_moment + factor * scaled_moment, -np.inf)
    end = int(moments.argmax())
    plated = plated_ultimate(case, PlateLimit(rupture=_rupture_strain(case))).plane.moment
    working = (
        Value(f"plate end, from {span_origin(case)}", round(float(at[end]), 3), "mm"),
        Value("effective depth d", chord.d, "mm"),
        Value("ratio of the bars", chord.area / (chord.web_width * chord.d)),
        kilonewtons("shear force at which the end comes off", limit),
        kilonewton_metres("moment at the plate's end", moments[end]),
        kilonewton_metres("ultimate moment with full bond", plated),
    )
    breaches = _breaches_at_plate_end(case, float(moments[end]), plated)
    return within_limits(factor * case.total_load, "plate-end debonding", working, breaches)
