"""The axial stress in a beam's fibres by beam theory, from the case and the plate's force.

Sections stay plane: ε = ε₀ − κ·(y − ȳ), where y runs inward from the bonded face and ȳ is the centroid. The plate pulls
on the section with its force F. Its own bending is left out, which is on the safe side.

Damage in metal or timber is lost section, so what is left carries σ/(1 − damage). At a notch the net section carries
everything. FE's own stress is not used: it has no finite value at a plate end or a notch, and it rises under every
point load, and none of that makes a beam yield.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondline.curve import Array, Curve

from .adherends import Stratum
from .case import Case
from .concrete import concrete_layers, layers_with_strength

_EVEN_SECTIONS = 401
_SECTIONS_IN_A_TAPER = 21
_BESIDE = 1e-9
"""A section lies this share of the span to each side of a place where the beam changes."""
_SIMPSON = ((0.0, 1 / 6), (0.5, 4 / 6), (1.0, 1 / 6))
"""The place and weight of a strip's three fibres. They lie on its faces, and integrate its force and moment exactly."""


class Strain(NamedTuple):
    """The plane strain of each section."""

    at_centroid: Array
    curvature: Array
    """In 1/mm, positive where it stretches the bonded face."""


class _Fibre(NamedTuple):
    """One fibre in every section. Each array has a value for each section."""

    y: Array
    area: Array
    """What damage and notch leave of it (mm²)."""
    modulus: Array
    free_strain: Array
    is_checked: bool


def plate_force_on_sections(case: Case, plate_force: Curve, x: Array) -> Array:
    """The plate's force (N) at x as beam theory uses it. It is zero beyond the plate.

    Beside a fixed end that the plate runs through, FE's force has a local peak that belongs to the support. There the
    force is continued from the span: F(e − d) = 2·F(e) − F(e + d), where e is the edge of that zone. A plate's
    end or a load nearby can make that line too steep, so FE's own force is a limit on it. At a notch
    the peak is real, and stays.
    """
    on_plate = np.clip(x, 0, case.plate_length)
    edge = np.clip(on_plate, *case.counted)
    own = plate_force(on_plate)
    continued = 2 * plate_force(edge) - plate_force(np.clip(2 * edge - on_plate, 0, case.plate_length))
    notches = np.array([notch.at - case.plate_start for notch in case.beam.notches])
    is_at_notch = (np.abs(x[:, None] - notches) <= _BESIDE * case.beam.span).any(axis=1)
    force = np.where(is_at_notch | (np.abs(own) <= np.abs(continued)), own, continued)
    return np.where(_is_plated(case, x), force, 0.0)


def _is_plated(case: Case, x: Array) -> NDArray[np.bool_]:
    slack = _BESIDE * case.beam.span / 2
    return (x >= -slack) & (x <= case.plate_length + slack)


def _positions(case: Case) -> Array:
    """Evenly spaced positions, with one at each load and notch, and one to each side of where the section changes."""
    beam = case.beam
    changes = [case.plate_start, case.plate_start + case.plate_length]
    for zone in beam.damage_zones:
        changes += [zone.start, zone.end]
    beside = np.add.outer([-_BESIDE * beam.span, _BESIDE * beam.span], changes).ravel()
    marked = [load.at for load in case.loads.all_points] + [notch.at for notch in beam.notches]
    return np.unique(np.clip([*np.linspace(0, beam.span, _EVEN_SECTIONS), *beside, *marked], 0, beam.span))


class PlateSections:
    """Sections all along the plate, each with its own thickness.

    Attributes:
        x: The position of each section, from the plate's left end (mm).
    """

    def __init__(self, case: Case) -> None:
        plate, length = case.plate, case.plate_length
        taper = plate.taper.length if plate.taper else 0.0
        in_taper = np.linspace(0, taper, _SECTIONS_IN_A_TAPER)
        of_beam = np.clip(_positions(case) - case.plate_start, 0, length)
        self.case = case
        self.x = np.unique([*np.linspace(0, length, _EVEN_SECTIONS), *in_taper, *(length - in_taper), *of_beam])
        from_end = {"left": self.x, "right": length - self.x}
        inward = np.min([from_end[end] for end in case.plate_ends], axis=0)
        self._areas = plate.width * np.interp(inward, [0, taper], [plate.end_thickness, plate.thickness])
        self._bridges_damage = np.zeros(len(self.x), dtype=bool)
        for zone in case.beam.damage_zones:
            self._bridges_damage |= (zone.start <= self.x + case.plate_start) & (self.x + case.plate_start <= zone.end)

    def stresses(self, factor: float, plate_force: Curve) -> Array:
        """Return the plate's force over its area (MPa). The force holds the load and the prestress already.

        Over a damage zone FE's own force counts even beside a fixed end, since the zone is what raises it.
        """
        nominal = plate_force_on_sections(self.case, plate_force, self.x)
        return np.asarray(np.where(self._bridges_damage, plate_force(self.x), nominal) / self._areas)


class BeamSections:
    """Plane sections all along a beam, each laid out as fibres. The net sections come after the whole ones.

    Args:
        case: Any case, with or without a plate.
        cuts: The position and the depth of each net section. The default is one at each notch.
        at_bonding: Whether these are the sections when the plate is bonded, before anything has crept or expanded.

    Attributes:
        at: The position of each section, from the span's left end (mm).
        x: The same from the plate's left end.
        cut: The depth that a notch has cut from each section (mm).
    """

    def __init__(self, case: Case, cuts: list[tuple[float, float]] | None = None, *, at_bonding: bool = False) -> None:
        if cuts is None:
            cuts = [(notch.at, notch.depth) for notch in case.beam.notches]
        whole = _positions(case)
        self.case = case
        self.at = np.concatenate([whole, [at for at, _ in cuts]])
        self.x = self.at - case.plate_start
        self.cut = np.concatenate([np.zeros(len(whole)), [depth for _, depth in cuts]])
        self._at_bonding = at_bonding
        self._whole = slice(len(whole))

        fibres = [fibre for layer in case.layers for fibre in self._fibres_of(layer)] + self._bars()
        self._y = np.column_stack([fibre.y for fibre in fibres])
        self._moduli = np.column_stack([fibre.modulus for fibre in fibres])
        self._free = np.column_stack([fibre.free_strain for fibre in fibres])
        areas = np.column_stack([fibre.area for fibre in fibres])
        self._is_checked = np.array([fibre.is_checked for fibre in fibres]) & (areas > 0)

        self._stiffness = self._moduli * areas
        self._axial_stiffness = self._stiffness.sum(axis=1)
        self._centroid = (self._stiffness * self._y).sum(axis=1) / self._axial_stiffness
        self._arms = self._y - self._centroid[:, None]
        self._bending_stiffness = (self._stiffness * self._arms**2).sum(axis=1)

    def stresses(self, factor: float, plate_force: Curve | Array | None) -> Array:
        """The stress (MPa) in the layers for which `beam.strength` holds, of shape (section, fibre). Others have 0.

        Args:
            factor: Multiplies the mechanical load. The load at bonding and the free strains are held.
            plate_force: Along the plate, or at each section (N). None leaves the beam bare.
        """
        strain = self._strain(factor, plate_force)
        strains = strain.at_centroid[:, None] - strain.curvature[:, None] * self._arms
        return np.where(self._is_checked, self._moduli * (strains - self._free), 0.0)

    def outer_stresses(self, factor: float, plate_force: Curve | Array | None) -> tuple[Array, Array]:
        """Each section's stress (MPa) in the top and in the bottom fibre of those that `stresses` gives."""
        stresses, sections = self.stresses(factor, plate_force), np.arange(len(self.at))
        heights = self.case.upright(self._y)
        top = np.where(self._is_checked, heights, -np.inf).argmax(axis=1)
        bottom = np.where(self._is_checked, heights, np.inf).argmin(axis=1)
        return stresses[sections, top], stresses[sections, bottom]

    def force_without_slip(self, factor: float) -> Array:
        """The force (N) at each section in a plate that does not slip. It stands in where FE has not been run.

        The plate's strain is the beam's since bonding: F = (ε_bare − ε_free) / (1/EA_plate + 1/EA + e²/EI), where e
        is the plate's lever. A notch has no length, so it adds no force: that is on the safe side for the beam.
        """
        case = self.case
        if case.loads.pull:
            return np.where(_is_plated(case, self.x), factor * case.total_load * self.x / case.plate_length, 0.0)
        bonded = BeamSections(case, list(zip(self.at, self.cut, strict=True))[self._whole.stop :], at_bonding=True)
        bare = self._strain(factor, None)
        since_bonding = self._strain_at_plate(bare) - bonded._strain_at_plate(bonded._strain(0.0, None))
        curvature_per_force = self._lever / self._bending_stiffness
        stiffness = self._force_per_misfit
        force = stiffness * (since_bonding - case.plate_free.strain)
        if case.statics.is_redundant:
            flexibility = 1 / self._bending_stiffness - stiffness * curvature_per_force**2
            moment = self._redundant_moment(bare.curvature - force * curvature_per_force, flexibility)
            force += stiffness * curvature_per_force * moment
        return np.asarray(np.interp(self.at, self.at[self._whole], force[self._whole]))

    def _force_of_fe(self, factor: float, plate_force: Curve) -> Array:
        """Return FE's force in the plate at each section (N), as beam theory uses it.

        Sections do not stay plane within half a depth of a damage zone's edge, and the force lags there. So those
        sections take the force from further inside the zone. A short zone has that of its middle.
        """
        case, read_at = self.case, self.at.copy()
        for zone in sorted(case.beam.damage_zones, key=lambda zone: zone.damage):
            margin = min(case.beam.section.depth, zone.end - zone.start) / 2
            is_inside = (zone.start <= self.at) & (self.at <= zone.end) & (self.cut == 0)
            read_at[is_inside] = np.clip(self.at[is_inside], zone.start + margin, zone.end - margin)
        force = plate_force_on_sections(case, plate_force, read_at - case.plate_start)
        force += np.interp(read_at, self.at[self._whole], self._force_under_points(factor))
        return np.where(_is_plated(case, self.x), force, 0.0)

    def _force_under_points(self, factor: float) -> Array:
        """Return what FE's force in the plate lacks under the point loads (N), at each whole section.

        FE spreads a load over a length, and beam theory takes it at a point, as a hand calculation does. That adds the
        moment q·(h − d)²/2 at a distance d from it, where h is half of the length. The plate takes its share of that.
        """
        moment = np.zeros_like(self.at)
        for load in self.case.statics.points:
            half = min(load.at - load.start, load.end - load.at)
            intensity = factor * load.force / (load.end - load.start)
            moment += intensity * np.maximum(half - np.abs(self.at - load.at), 0) ** 2 / 2
        strain_at_plate = self.case.side * moment / self._bending_stiffness * self._lever
        return np.asarray(self._force_per_misfit * strain_at_plate)[self._whole]

    @property
    def _force_per_misfit(self) -> Array:
        """The force (N) that makes up a strain of 1 between the beam and a plate that does not slip."""
        of_beam = 1 / self._axial_stiffness + self._lever**2 / self._bending_stiffness
        compliance = of_beam + 1 / self.case.plate_section.axial_stiffness
        return np.where(_is_plated(self.case, self.x), 1 / compliance, 0.0)

    @property
    def _lever(self) -> Array:
        """From each section's centroid to the plate's (mm)."""
        return np.asarray(self._centroid + self.case.adhesive.thickness + self.case.plate_section.lever)

    def _strain_at_plate(self, strain: Strain) -> Array:
        return strain.at_centroid + strain.curvature * self._lever

    def _strain(self, factor: float, plate_force: Curve | Array | None) -> Strain:
        """The strain that balances the loads: N = EA·ε₀ − Σ EA·ε_free and M = EI·κ + Σ EA·ε_free·(y − ȳ)."""
        case = self.case
        force = (self._stiffness * self._free).sum(axis=1)
        moment = -(self._stiffness * self._free * self._arms).sum(axis=1)
        if isinstance(plate_force, Curve):
            plate_force = self._force_of_fe(factor, plate_force)
        if plate_force is not None:
            force -= plate_force
            moment -= plate_force * self._lever

        if case.loads.pull:  # the base keeps the block straight
            if case.loads.pull.held == "far":
                force += factor * case.total_load
            return Strain(force / self._axial_stiffness, np.zeros_like(force))

        moment += case.side * (factor * case.statics.moment(self.at) + case.statics_at_bonding.moment(self.at))
        if case.statics.is_redundant:
            moment += self._redundant_moment(moment / self._bending_stiffness, 1 / self._bending_stiffness)
        return Strain(force / self._axial_stiffness, moment / self._bending_stiffness)

    def _redundant_moment(self, curvature: Array, flexibility: Array) -> Array:
        """The moment R·m that keeps a propped beam on its prop: ∫(κ + R·m·flexibility)·m dx = 0, with m the lever."""
        lever = self.at if self.case.beam.ends[0] == "pinned" else self.case.beam.span - self.at

        def integral(values: Array) -> float:
            return float(np.trapezoid(values[self._whole], self.at[self._whole]))

        return -integral(curvature * lever) / integral(flexibility * lever**2) * lever

    def _fibres_of(self, layer: Stratum) -> list[_Fibre]:
        """The fibres of a layer, which is cut into strips of even damage and of linear free strain."""
        case = self.case
        heights = [0.0, case.beam.section.depth, *(zone.height for zone in case.beam.damage_zones)]
        if case.loads.temperature_profile:
            heights += case.loads.temperature_profile.height
        levels = np.unique(np.clip(case.upright(np.array(heights)), layer.bottom, layer.top))
        is_checked, is_concrete = layer in layers_with_strength(case), layer in concrete_layers(case)
        modulus = np.full(len(self.at), layer.constants.E1)
        if self._at_bonding:
            modulus *= 1 + layer.constants.creep

        fibres = []
        for low, high in pairwise(levels.tolist()):
            left = 1 - self._damage(case.upright((low + high) / 2))
            thickness = high - np.clip(self.cut, low, high)
            free = [self._free_strain(layer, y) for y in (low, high)]
            for place, weight in _SIMPSON:
                y = high - (1 - place) * thickness
                area, free_strain = weight * layer.width * thickness, np.interp(y, [low, high], free)
                if is_concrete:  # damage softens concrete, and takes none of it away
                    fibres.append(_Fibre(y, area, left * modulus, free_strain, is_checked))
                else:
                    fibres.append(_Fibre(y, left * area, modulus, free_strain, is_checked))
        return fibres

    def _bars(self) -> list[_Fibre]:
        fibres, each = [], np.ones(len(self.at))
        for bar in self.case.beam.bars:
            y = self.case.upright(bar.height)
            heating = 0.0 if self._at_bonding else self.case.exposure(y).heating
            area = np.where(self.cut > y, 0.0, bar.area)
            fibres.append(_Fibre(y * each, area, bar.E * each, bar.alpha * heating * each, is_checked=False))
        return fibres

    def _free_strain(self, layer: Stratum, y: float) -> float:
        return 0.0 if self._at_bonding else layer.constants.free_strain(self.case.exposure(y))[0]

    def _damage(self, height: float) -> Array:
        """`beam.damage_at` of each section, at one height above the soffit."""
        beam = self.case.beam
        damage = np.full(len(self.at), beam.damage)
        for zone in sorted(beam.damage_zones, key=lambda zone: zone.damage):
            if height <= zone.height:
                damage[(zone.start <= self.at) & (self.at <= zone.end)] = zone.damage
        return damage
