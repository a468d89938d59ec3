"""Beam and plate as beam theory sees them. Here and in the solvers the plate is always below, however it is built."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bondline.curve import Array

from .laminate import free_stack
from .loads import TemperatureProfile
from .materials import Constants, Exposure, Graded, through_grading
from .parts import Beam, Plate

_ONE_DEGREE = Exposure(heating=1.0)


class Stratum(NamedTuple):
    """A band of the beam between two distances from the bonded face, with its constants before damage."""

    name: str
    bottom: float
    top: float
    width: float
    gap: float
    constants: Constants


class Free(NamedTuple):
    """What an adherend would do if nothing held it, with its sections staying plane."""

    strain: float
    """At its centroid."""
    curvature: float
    """In 1/mm, positive where the side that lies below grows longer."""


class Fibres(NamedTuple):
    """A section as a few fibres along the span that have the same moments as it has. Each array has one per fibre."""

    stiffness: Array
    """E·A, in N."""
    y: Array
    """Upward, in mm from the bonded face."""

    @property
    def centroid(self) -> float:
        return float(self.stiffness @ self.y / self.stiffness.sum())

    @property
    def bending_stiffness(self) -> float:
        return float(self.stiffness @ (self.y - self.centroid) ** 2)

    def free(self, strains: Array) -> Free:
        """The plane section nearest to the fibres' own free strains: what is left has no force and no moment."""
        uneven = strains - strains[0]  # so that an even strain bends nothing, to the last digit
        moment = self.stiffness @ (uneven * (self.centroid - self.y))
        return Free(float(self.stiffness @ strains / self.stiffness.sum()), float(moment / self.bending_stiffness))


@dataclass(frozen=True)
class Adherend:
    """In N, mm and °C. Stiffnesses are about the adherend's own centroid."""

    axial_stiffness: float
    bending_stiffness: float
    lever: float
    """From the centroid to the bonded face."""
    shear_compliance: float
    """Thickness over shear modulus."""
    expansion: float
    """The centroid's free strain per degree."""
    curl: float
    """Free curvature per degree, positive where the side that lies below grows longer."""
    shear_lag_factor: float = 1.0
    """ξ of Daouadji et al. (2016), Eq. 44, with each layer weighted by its modulus."""


def _from_bonded_face(beam: Beam, face: str, height: float) -> float:
    """Turn a height above the soffit into a distance from the bonded face."""
    if face == "top":
        return beam.section.depth - height
    return height


@lru_cache(maxsize=64)
def strata(beam: Beam, face: str) -> tuple[Stratum, ...]:
    """Return the bands of the beam, from the bonded face inward."""
    found = []
    for band in beam.section.bands:
        near, far = sorted(_from_bonded_face(beam, face, height) for height in (band.bottom, band.top))
        material = band.material or beam.material
        found.append(Stratum(band.name, near, far, band.width, band.gap, material.constants()))
    return tuple(sorted(found, key=lambda stratum: stratum.bottom))


def cut_strata(beam: Beam, face: str, profile: TemperatureProfile | None) -> list[Stratum]:
    """Return the `strata`, cut at the heights of a temperature profile. So the free strain is linear through each."""
    if not profile:
        return list(strata(beam, face))
    cuts = sorted(_from_bonded_face(beam, face, height) for height in profile.height)
    found = []
    for layer in strata(beam, face):
        inside = [y for y in cuts if layer.bottom < y < layer.top]
        found += [layer._replace(bottom=low, top=high) for low, high in pairwise([layer.bottom, *inside, layer.top])]
    return found


@lru_cache(maxsize=64)
def _beam_fibres(beam: Beam, face: str, profile: TemperatureProfile | None) -> tuple[Fibres, list[Constants]]:
    """Return the beam's fibres, with its uniform damage and its bars, and the material of each."""
    rows = []
    for _, bottom, top, width, _, constants in cut_strata(beam, face, profile):
        half = constants.damaged(beam.damage).E1 * width * (top - bottom) / 2
        middle, offset = (bottom + top) / 2, (top - bottom) / 12**0.5  # two Gauss points are exact
        rows += [(half, middle - offset, constants), (half, middle + offset, constants)]
    for bar in beam.bars:
        rows.append((bar.E * bar.area, _from_bonded_face(beam, face, bar.height), bar.constants))
    stiffness, y, materials = zip(*rows, strict=True)
    return Fibres(np.array(stiffness), np.array(y)), list(materials)


@lru_cache(maxsize=64)
def free_beam(beam: Beam, face: str, exposure: Exposure, profile: TemperatureProfile | None = None) -> Free:
    """Return what the bare beam does under an exposure, to whose heating the profile adds."""
    fibres, materials = _beam_fibres(beam, face, profile)
    heights = beam.section.depth - fibres.y if face == "top" else fibres.y
    heatings = exposure.heating + (profile.at(heights) if profile else 0 * heights)
    exposures = (Exposure(heating, *exposure[1:]) for heating in heatings.tolist())
    return fibres.free(np.array([each.free_strain(e)[0] for each, e in zip(materials, exposures, strict=True)]))


@lru_cache(maxsize=64)
def creeping_beam(beam: Beam, face: str) -> Free:
    """Return the bare beam's creep under each N·mm that stretched its bonded face when the plate was bonded.

    A fibre had the strain ε0 then. In service its stress is E/(1 + φ)·(ε0 + ε), which has changed by
    E/(1 + φ)·(ε − φ·ε0). So creep is the free strain φ·ε0.
    """
    fibres, materials = _beam_fibres(beam, face, None)
    creep = np.array([each.creep for each in materials])
    young = Fibres(fibres.stiffness * (1 + creep), fibres.y)
    strain, curvature = fibres.free(creep * (young.centroid - young.y) / young.bending_stiffness)
    return Free(strain if np.ptp(creep) else 0.0, curvature)  # in one material the centroid stays, but for round-off


@lru_cache(maxsize=64)
def of_beam(beam: Beam, face: str) -> Adherend:
    """Return the beam as an adherend, with its uniform damage and its bars."""
    depth, layers = beam.section.depth, strata(beam, face)
    fibres, _ = _beam_fibres(beam, face, None)
    bottom, top, width = np.array([(layer.bottom, layer.top, layer.width) for layer in layers]).T
    damaged = [layer.constants.damaged(beam.damage) for layer in layers]
    E, G = np.array([(solid.E1, solid.G12) for solid in damaged]).T
    own = E * width * (top - bottom)

    # The papers' shear stress grows as s² from the far face, and drags the share of the section beyond it along.
    near, far = 1 - bottom / depth, 1 - top / depth
    beyond = (own.sum() - np.cumsum(own)) / own.sum()
    per_share = own / own.sum() / (near - far)
    lag = (beyond - per_share * far) * (near**3 - far**3) / 3 + per_share * (near**4 - far**4) / 4
    shear = float(depth * lag @ (1 / G) / lag.sum())
    axial, heated = float(fibres.stiffness.sum()), free_beam(beam, face, _ONE_DEGREE)
    return Adherend(axial, fibres.bending_stiffness, fibres.centroid, shear, *heated, 4 * lag.sum())


def _graded_fibres(plate: Plate, material: Graded) -> Fibres:
    share, weights = through_grading()
    return Fibres(material.at(share)[0] * weights * plate.width * plate.thickness, -share * plate.thickness)


def free_plate(plate: Plate, exposure: Exposure) -> Free:
    """Return what the plate does at its full thickness under an exposure, without its prestress."""
    material = plate.material
    if isinstance(material, Graded):
        return _graded_fibres(plate, material).free(material.free_strain(through_grading()[0], exposure))
    ply = material.constants()
    strains = ply.free_strain(exposure)
    if not any(strains):
        return Free(0.0, 0.0)
    flat, stack = free_stack(ply, plate.layup, plate.thickness, *strains), plate.laminate
    return Free(flat.strain, flat.moment / stack.bending_stiffness if stack.coupled else 0.0)


@lru_cache(maxsize=64)
def of_plate(plate: Plate) -> Adherend:
    """Return the plate as an adherend, at its full thickness."""
    stack, width = plate.laminate, plate.width
    if isinstance(plate.material, Graded):
        fibres, (share, weights) = _graded_fibres(plate, plate.material), through_grading()
        axial, bending, lever = float(fibres.stiffness.sum()), fibres.bending_stiffness, -fibres.centroid
        E, nu, _ = plate.material.at(share)
        shear = float(weights @ (2 * (1 + nu) / E))
    else:
        axial, bending, lever = width * stack.axial_stiffness, width * stack.bending_stiffness, stack.centroid
        shear = 1 / stack.shear_modulus
    return Adherend(axial, bending, lever, plate.thickness * shear, *free_plate(plate, _ONE_DEGREE))
