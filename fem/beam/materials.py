"""Each region's law, in plane stress or in the solid."""

from dataclasses import replace
from functools import partial

import numpy as np

from bondline import Case, Graded, InputError, SolveError
from bondline.beam.laminate import through_thickness
from bondline.beam.materials import Constants
from bondline.curve import Array
from fem.core.body import Body, Grading, Law
from fem.core.space import PAIRS, VOIGT, Space
from meshes.mesh import Region
from meshes.stations import bar_bands

_IN_PLANE = [0, 3, 5]
_LEAST_COMPRESSIBLE = 0.495


def _constants(case: Case, region: Region) -> Constants:
    if region.part == "beam":
        return case.layers[region.layer].constants.damaged(region.damage)
    return case.plate.material.constants() if region.part == "plate" else case.adhesive_constants


def _stretch(case: Case) -> float:
    """The plate's strain per newton of prestress, while it is held flat."""
    moduli = case.plate.laminate.ply_moduli
    return len(moduli) / (case.plate.width * case.plate.thickness * sum(moduli))


def _plane_law(case: Case, region: Region) -> Law:
    """A ply has the axial modulus and the axial expansion that it shows in its stack."""
    solid = _constants(case, region)
    angle, modulus, expansion, stretch = 0.0, solid.E1, solid.alpha1, 0.0
    if region.part == "plate":
        stack, angle, stretch = case.plate.laminate, case.plate.layup[region.ply], _stretch(case)
        modulus, expansion = stack.ply_moduli[region.ply], stack.ply_expansions[region.ply]
    poisson, shear = through_thickness(solid, angle)
    if modulus <= 0 or poisson**2 * modulus * solid.E2 >= 1:
        raise SolveError(
            f"plate.layup: ply {region.ply + 1} ({angle:g}°) shows an axial modulus of {modulus:.4g} MPa in this "
            "stack, which no stable 2D material has; the formulas still apply (--no-fe)"
        )
    compliance = np.array([[1 / modulus, poisson, 0], [poisson, 1 / solid.E2, 0], [0, 0, shear]])
    return Law(np.linalg.inv(compliance), np.array([[expansion, solid.alpha2, 0], -compliance[0] * modulus * stretch]))


def _turned(solid: Constants, angle: float) -> tuple[Array, Array]:
    """The compliance and the expansion of a solid whose fibres turn about y."""
    compliance = np.diag([1 / solid.E1, 1 / solid.E2, 1 / solid.G12, 1 / solid.E2, 1 / solid.G23, 1 / solid.G12])
    compliance[0, [1, 3]] = compliance[[1, 3], 0] = -solid.nu12 / solid.E1
    compliance[1, 3] = compliance[3, 1] = -solid.nu23 / solid.E2
    c, s = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    axes, to_ply = np.array([[c, 0, s], [0, 1, 0], [-s, 0, c]]), np.zeros((6, 6))  # it turns stresses
    for row, (a, b) in enumerate(PAIRS[3]):
        np.add.at(to_ply[row], VOIGT[3], np.outer(axes[a], axes[b]))
    return to_ply.T @ compliance @ to_ply, to_ply.T @ [solid.alpha1, solid.alpha2, 0, solid.alpha2, 0, 0]


def _check_compressible(part: str, nu: float) -> None:
    if nu > _LEAST_COMPRESSIBLE:
        rule = f"must be at most {_LEAST_COMPRESSIBLE} in 3D, where a thin layer's bulk modulus decides its peel"
        raise InputError(rule, f"{part}.material.nu", nu)


def _solid_law(case: Case, region: Region) -> Law:
    """Prestress strains all plies alike in their plane."""
    solid, plate = _constants(case, region), case.plate
    _check_compressible(region.part, solid.nu12 * (solid.E1 == solid.E2))
    compliance, expansion = _turned(solid, plate.layup[region.ply] if region.part == "plate" else 0.0)
    prestrain = np.zeros(6)
    if region.part == "plate":
        angles, which = np.unique(plate.layup, return_inverse=True)
        plies = np.linalg.inv([_turned(solid, angle)[0][np.ix_(_IN_PLANE, _IN_PLANE)] for angle in angles])[which]
        strain = np.linalg.solve(plies.mean(axis=0), [1 / (plate.width * plate.thickness), 0, 0])
        prestrain = -compliance[:, _IN_PLANE] @ plies[region.ply] @ strain
    return Law(np.linalg.inv(compliance).astype(float), np.array([expansion, prestrain]))


def graded_law(case: Case, dimension: int, y: Array) -> Law:
    """That of a graded plate at each y."""
    material, plate = case.plate.material, case.plate
    assert isinstance(material, Graded)
    E, nu, alpha = (each[..., None, None] for each in material.at((-case.adhesive.thickness - y) / plate.thickness))
    _check_compressible("plate", float(nu.max()) * (dimension == 3))
    normal = np.array([float(a == b) for a, b in PAIRS[dimension]])
    lame, axial = nu * E / (1 + nu) / (1 - (dimension - 1) * nu), np.eye(len(normal))[0]
    moduli = lame * np.outer(normal, normal) + E / (2 + 2 * nu) * np.diag(1 + normal)
    return Law(moduli, np.concatenate([alpha * normal, (nu * (normal - axial) - axial) * _stretch(case)], axis=-2))


def law(case: Case, region: Region, dimension: int = 2) -> Law:
    """A bar adds its axial stiffness to the thin band that it runs through. A graded plate has its mean law here."""
    moduli, eigenstrains = (_plane_law if dimension == 2 else _solid_law)(case, region)
    for index in region.bars:
        bar, (low, high) = case.beam.bars[index], bar_bands(case)[index]
        locked, added = eigenstrains @ moduli, bar.E * bar.area / (region.width * (high - low))
        moduli[0, 0] += added
        locked[0, 0] += added * bar.alpha
        eigenstrains = np.linalg.solve(moduli, locked.T).T.astype(float)
    return Law(moduli, eigenstrains)


def body(case: Case, space: Space, bars: bool = True) -> Body:
    """Without `bars`, it gives the stress in the material around them."""
    regions, members = space.mesh.regions, space.mesh.cell_regions[space.sides]
    laws = [law(case, region if bars else replace(region, bars=()), space.dimension) for region in regions]
    widths = np.array([1.0 if space.extrusion else region.width for region in regions])
    grading = None
    if isinstance(case.plate.material, Graded):
        in_plate = np.array([region.part == "plate" for region in regions])
        grading = Grading(in_plate[members], partial(graded_law, case, space.dimension))
    return Body(space, Law(*(np.array(each)[members] for each in zip(*laws, strict=True))), widths[members], grading)
