"""Each region's moduli and free strain, in plane stress or in the solid."""

from dataclasses import replace
from functools import partial

import numpy as np

from bondline import Case, Graded, InputError, SolveError
from bondline.beam.laminate import free_stack, through_thickness
from bondline.beam.materials import Constants, Exposure
from bondline.curve import Array
from fem.core.body import Body, Grading
from fem.core.space import PAIRS, VOIGT, Space
from meshes.levels import bar_bands
from meshes.mesh import Region

_IN_PLANE = [0, 3, 5]
"""The components xx, zz and xz, which lie in the plane of a ply."""
_LEAST_COMPRESSIBLE = 0.495
# Before bonding, adhesive and plate keep this share of their stiffness: they stay in the mesh, and carry nothing.
_ABSENT = 1e-10


def _constants(case: Case, region: Region) -> Constants:
    if region.part == "beam":
        return case.layers[region.layer].constants.damaged(region.damage)
    if region.part == "plate":
        return case.plate.material.constants()
    return case.adhesive_constants


def creeping(case: Case) -> bool:
    """Whether any part of the beam creeps. Only then does the load at bonding reach the bond."""
    return any(layer.constants.creep for layer in case.layers)


def _stretch(case: Case) -> float:
    """Return the plate's strain per newton of prestress, while it is held flat."""
    moduli = case.plate.laminate.ply_moduli
    return len(moduli) / (case.plate.width * case.plate.thickness * sum(moduli))


def _plane_compliance(case: Case, region: Region) -> Array:
    """A ply has the axial modulus that it shows in its stack."""
    solid = _constants(case, region)
    angle, modulus = 0.0, solid.E1
    if region.part == "plate":
        angle, modulus = case.plate.layup[region.ply], case.plate.laminate.ply_moduli[region.ply]
    poisson, shear = through_thickness(solid, angle)
    if modulus <= 0 or poisson**2 * modulus * solid.E2 >= 1:
        raise SolveError(
            f"plate.layup: ply {region.ply + 1} ({angle:g}°) shows an axial modulus of {modulus:.4g} MPa in this "
            "stack, which no stable 2D material has; the formulas still apply (--no-fe)"
        )
    return np.array([[1 / modulus, poisson, 0], [poisson, 1 / solid.E2, 0], [0, 0, shear]])


def _plane_free_strain(case: Case, region: Region, exposure: Exposure, prestress: float) -> Array:
    """A ply has the axial free strain that it shows in its stack. Prestress is the strain that its release undoes."""
    solid, plate = _constants(case, region), case.plate
    along, across = solid.free_strain(exposure)
    if region.part != "plate":
        return np.array([along, across, 0])
    if any(exposure):
        along = free_stack(solid, plate.layup, plate.thickness, along, across).plies[region.ply]
    stress = plate.laminate.ply_moduli[region.ply] * _stretch(case) * prestress
    return np.array([along, across, 0]) - _plane_compliance(case, region)[0] * stress


def _to_ply(angle: float) -> Array:
    """Return the matrix that turns stresses into the axes of a ply whose fibres are turned about y."""
    c, s = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    axes = np.array([[c, 0, s], [0, 1, 0], [-s, 0, c]])
    matrix = np.zeros((6, 6))
    for row, (a, b) in enumerate(PAIRS[3]):
        np.add.at(matrix[row], VOIGT[3], np.outer(axes[a], axes[b]))
    return matrix


def _turned(solid: Constants, angle: float) -> Array:
    """Return the compliance of a solid whose fibres are turned about y."""
    compliance = np.diag([1 / solid.E1, 1 / solid.E2, 1 / solid.G12, 1 / solid.E2, 1 / solid.G23, 1 / solid.G12])
    compliance[0, [1, 3]] = compliance[[1, 3], 0] = -solid.nu12 / solid.E1
    compliance[1, 3] = compliance[3, 1] = -solid.nu23 / solid.E2
    to_ply = _to_ply(angle)
    return to_ply.T @ compliance @ to_ply


def _check_compressible(part: str, nu: float) -> None:
    if nu > _LEAST_COMPRESSIBLE:
        rule = f"must be at most {_LEAST_COMPRESSIBLE} in 3D, where a thin layer's bulk modulus decides its peel"
        raise InputError(rule, f"{part}.material.nu", nu)


def _angle(case: Case, region: Region) -> float:
    return case.plate.layup[region.ply] if region.part == "plate" else 0.0


def _solid_compliance(case: Case, region: Region) -> Array:
    solid = _constants(case, region)
    if solid.E1 == solid.E2:
        _check_compressible(region.part, solid.nu12)
    return _turned(solid, _angle(case, region))


def _solid_free_strain(case: Case, region: Region, exposure: Exposure, prestress: float) -> Array:
    """Prestress strains all plies alike in their plane."""
    solid, plate = _constants(case, region), case.plate
    along, across = solid.free_strain(exposure)
    free = _to_ply(_angle(case, region)).T @ np.array([along, across, 0, across, 0, 0])
    if region.part != "plate" or not prestress:
        return free
    angles, which = np.unique(plate.layup, return_inverse=True)
    plies = np.linalg.inv([_turned(solid, angle)[np.ix_(_IN_PLANE, _IN_PLANE)] for angle in angles])[which]
    strain = np.linalg.solve(plies.mean(axis=0), [prestress / (plate.width * plate.thickness), 0, 0])
    return free - _solid_compliance(case, region)[:, _IN_PLANE] @ plies[region.ply] @ strain


def _graded(case: Case, y: Array) -> tuple[Graded, Array]:
    """Return a graded plate's material, and the share of its thickness at each y."""
    assert isinstance(case.plate.material, Graded)
    return case.plate.material, (-case.adhesive.thickness - y) / case.plate.thickness


def _normal(dimension: int) -> Array:
    """Return 1 for each normal component of stress or strain, and 0 for each shear."""
    return np.array([float(a == b) for a, b in PAIRS[dimension]])


def graded_moduli(case: Case, dimension: int, y: Array) -> Array:
    """Return C of a graded plate at each y, on two new last axes."""
    material, share = _graded(case, y)
    normal = _normal(dimension)
    E, nu, _ = (each[..., None, None] for each in material.at(share))
    if dimension == 3:
        _check_compressible("plate", float(nu.max()))
    lame = nu * E / (1 + nu) / (1 - (dimension - 1) * nu)
    return lame * np.outer(normal, normal) + E / (2 + 2 * nu) * np.diag(1 + normal)


def graded_free_strain(case: Case, dimension: int, y: Array, exposure: Exposure, prestress: float) -> Array:
    """Return ε_free of a graded plate at each y, on a new last axis."""
    material, share = _graded(case, y[..., None])
    _, nu, _ = material.at(share)
    normal = _normal(dimension)
    axial = np.eye(len(normal))[0]
    stretching = axial - nu * (normal - axial)  # the strains in a simple tension that gives an axial strain of 1
    return material.free_strain(share, exposure) * normal - stretching * _stretch(case) * prestress


def _bars(case: Case, region: Region) -> list[tuple[float, float]]:
    """For each bar in a region, the axial modulus that it adds to the thin band that it runs through, and its α."""
    bars = ((case.beam.bars[index], bar_bands(case)[index]) for index in region.bars)
    return [(bar.E * bar.area / (region.width * (high - low)), bar.alpha) for bar, (low, high) in bars]


def moduli(case: Case, region: Region, dimension: int = 2, at_bonding: bool = False) -> Array:
    """Return C of a region, with its bars. `at_bonding`, nothing has crept yet, and there is only the beam."""
    if dimension == 2:
        compliance = _plane_compliance(case, region)
    else:
        compliance = _solid_compliance(case, region)
    C = np.linalg.inv(compliance).astype(float)
    if at_bonding and region.part == "beam":
        C *= 1 + _constants(case, region).creep
    elif at_bonding:
        C *= _ABSENT
    C[0, 0] += sum(added for added, _ in _bars(case, region))
    return C


def free_strain(case: Case, region: Region, dimension: int, exposure: Exposure, prestress: float) -> Array:
    """Return ε_free of a region. With bars, it is the strain at which their stress cancels that of their band."""
    if dimension == 2:
        own = _plane_free_strain(case, region, exposure, prestress)
    else:
        own = _solid_free_strain(case, region, exposure, prestress)
    if not region.bars:
        return own
    locked = moduli(case, replace(region, bars=()), dimension) @ own
    locked[0] += sum(added * alpha * exposure.heating for added, alpha in _bars(case, region))
    return np.linalg.solve(moduli(case, region, dimension), locked).astype(float)


def regions_of(space: Space, bars: bool) -> list[Region]:
    """The mesh's regions. Without `bars` they are the material around the bars, whose stress is the one to show."""
    return [region if bars else replace(region, bars=()) for region in space.mesh.regions]


def body(case: Case, space: Space, bars: bool = True, at_bonding: bool = False) -> Body:
    """Return the moduli and the width of every cell."""
    regions, members = regions_of(space, bars), space.mesh.cell_regions[space.sides]
    C = np.array([moduli(case, region, space.dimension, at_bonding) for region in regions])
    widths = np.array([1.0 if space.extrusion else region.width for region in regions])
    grading = None
    if isinstance(case.plate.material, Graded) and not at_bonding:
        in_plate = np.array([region.part == "plate" for region in regions])
        grading = Grading(in_plate[members], partial(graded_moduli, case, space.dimension))
    return Body(space, C[members], widths[members], grading)
