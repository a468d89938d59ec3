"""The axial stresses that plate and beam must bear beside the bond, from the plate's force.

Both are those of beam theory. FE's own stress in the beam has no finite value at a plate end, and rises under every
load, and neither makes a beam fail.
"""

from itertools import pairwise

import numpy as np

from bondline import Case
from bondline.beam.concrete import layers_with_strength
from bondline.curve import Array, Curve

_SECTIONS = 401
_SIMPSON = np.array([1, 4, 1]) / 6


def reached(before: Array, after: Array, strength: float) -> tuple[float, int]:
    """How far from `before` towards `after`, or beyond, a stress first reaches ± the strength; and at which section.

    Both have a row for each section.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        shares = (strength - before * np.sign(after - before)) / np.abs(after - before)
    shares = np.where(np.abs(before) >= strength, 0.0, shares).reshape(len(shares), -1).min(axis=1)
    return float(shares.min()), int(shares.argmin())


def _nominal(case: Case, plate_force: Curve, x: Array) -> Array:
    """The plate's force, which is zero beyond the plate.

    Beside a fixed end that the plate runs through, FE's force has a local peak that belongs to the support. There the
    force is continued from the span: F(e − d) = 2·F(e) − F(e + d), where e is the edge of that zone. A plate's
    end or a load nearby can make that line too steep, so FE's own force is a limit on it.
    """
    on_plate = np.clip(x, 0, case.plate_length)
    edge = np.clip(on_plate, *case.counted)
    continued = 2 * plate_force(edge) - plate_force(np.clip(2 * edge - on_plate, 0, case.plate_length))
    force = np.where(np.abs(continued) < np.abs(own := plate_force(on_plate)), continued, own)
    return np.where(np.abs(x - on_plate) <= 1e-9 * case.plate_length, force, 0.0)


class PlateSections:
    """The plate's force over its area. That force includes what is left of the prestress."""

    def __init__(self, case: Case) -> None:
        self.case, plate, length = case, case.plate, case.plate_length
        taper = plate.taper.length if plate.taper else 0.0
        near_ends = np.linspace(0, taper, 21)
        self.x = np.unique([*np.linspace(0, length, _SECTIONS), *near_ends, *(length - near_ends)])
        inward = np.min([self.x if end == "left" else length - self.x for end in case.plate_ends], axis=0)
        self._areas = plate.width * np.interp(inward, [0, taper], [plate.end_thickness, plate.thickness])

    def stresses(self, factor: float, plate_force: Curve) -> Array:
        """MPa, of shape (section,)."""
        return _nominal(self.case, plate_force, self.x) / self._areas


class BeamSections:
    """Plane sections of the beam, as fibres of stiffness E·dA at y from the bonded face: ε = ε₀ − κ·y."""

    def __init__(self, case: Case) -> None:
        self.case, beam = case, case.beam
        loads = (*case.statics.points, *case.statics_at_bonding.points)
        edges = [
            at + side * 1e-9 * beam.span
            for zone in beam.damage_zones
            for at in (zone.start, zone.end)
            for side in (-1, 1)
        ]
        marked = [*edges, *(load.at for load in loads), case.plate_start, case.plate_start + case.plate_length]
        self._at = np.unique(np.clip([*np.linspace(0, beam.span, _SECTIONS), *marked], 0, beam.span))
        self.x = self._at - case.plate_start
        self._lay_fibres()

    def _lay_fibres(self) -> None:
        """Three in each strip of one modulus, which integrates its forces exactly; and one for each bar."""
        case, beam = self.case, self.case.beam
        profile = case.loads.temperature_profile
        heights = [*(zone.height for zone in beam.damage_zones), *(profile.height if profile else ())]
        rows, checked = [], layers_with_strength(case)
        for layer in case.layers:
            levels = np.unique(np.clip([0, beam.section.depth, *map(case.upright, heights)], layer.bottom, layer.top))
            for low, high in pairwise(levels.tolist()):
                damage = np.array([beam.damage_at(at, case.upright((low + high) / 2)) for at in self._at.tolist()])
                for y, weight in zip(np.linspace(low, high, 3).tolist(), _SIMPSON, strict=True):
                    free = layer.constants.free_strain(case.exposure(y))[0]
                    area = layer.width * (high - low) * weight
                    rows.append((layer.constants.E1 * (1 - damage), area, y, free, layer in checked))
        for bar in beam.bars:
            y = case.upright(bar.height)
            rows.append((np.full(len(self._at), bar.E), bar.area, y, bar.alpha * case.exposure(y).heating, False))
        moduli, self._areas, self._y, self._free, self._checked = map(np.array, zip(*rows, strict=True))
        self._moduli = moduli.T

    def stresses(self, factor: float, plate_force: Curve | None) -> Array:
        """MPa where `beam.strength` holds: (section, fibre). The load at bonding counts. None leaves the beam bare."""
        case, stiffness = self.case, self._moduli * self._areas
        in_plate = _nominal(case, plate_force, self.x) if plate_force else np.zeros_like(self.x)
        axial = stiffness.sum(axis=1)
        centroid = stiffness @ self._y / axial
        arms = self._y - centroid[:, None]
        force, curvature = stiffness @ self._free - in_plate, np.zeros_like(axial)
        if pull := case.loads.pull:  # the base keeps the block straight
            force += (pull.held == "far") * factor * case.total_load
        else:
            moment = case.side * (factor * case.statics.moment(self._at) + case.statics_at_bonding.moment(self._at))
            moment -= in_plate * (centroid + case.adhesive.thickness + case.plate_section.lever)
            bending = (stiffness * arms**2).sum(axis=1)
            curvature = self._fitted((moment - (stiffness * arms) @ self._free) / bending, bending)
        strains = (force / axial)[:, None] - curvature[:, None] * arms
        return np.asarray(self._moduli * (strains - self._free))[:, self._checked]

    def _fitted(self, curvature: Array, bending: Array) -> Array:
        """With the reaction of a redundant support that keeps the beam on it: ∫κ·m dx = 0 for its moment m."""
        if not self.case.statics.is_redundant:
            return curvature
        m = self._at if self.case.beam.ends[0] == "pinned" else self.case.beam.span - self._at
        reaction = -np.trapezoid(curvature * m, self._at) / np.trapezoid(m**2 / bending, self._at)
        return np.asarray(curvature + reaction * m / bending)


def unplated_factor(case: Case, sections: BeamSections) -> float | None:
    """The factor at which the bare beam reaches `beam.strength`."""
    if case.loads.pull or not case.beam.strength:
        return None
    return reached(sections.stresses(0.0, None), sections.stresses(1.0, None), case.beam.strength)[0]
