"""Patch tests on every kind of mesh, and convergence rates on a manufactured solution."""

import numpy as np
import pytest
from numpy.polynomial import legendre
from support import FILLET, GLASS, I_BEAM, TAPER, ZONE, cfrp

import fem
import meshes
from fem.beam.loading import Load
from fem.beam.model import Field
from fem.core import elements
from fem.core.body import Body
from fem.core.factor import Factor
from fem.core.problem import Problem
from fem.core.space import Space
from meshes.mesh import SIDE_CORNERS, Boundary, Mesh, Region
from meshes.options import Crack, Resolution

COARSE = Resolution(corner=0.3, growth=5)
PLIES = {"plate.material": GLASS, "plate.layup": "[0/90/45]s"}
MESHES = {
    "plain": ([], {}),
    "whole": ([{"plate.end_distance": [0, 500]}], {}),
    "I-beam with plies": ([PLIES, {"beam.section": I_BEAM}], {}),
    "taper": ([TAPER], {}),
    "tapered plies": ([TAPER, PLIES], {}),
    "fillet": ([FILLET], {}),
    "fillet on tapered plies": ([FILLET, TAPER, PLIES], {"half": False}),
    "damage zone": ([ZONE], {}),
    "crack": ([], {"crack": Crack(10)}),
    "crack through a fillet": ([FILLET], {"crack": Crack(3, from_right=True)}),
}


def isotropic(E, nu):
    return E / (1 - nu**2) * np.array([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]])


def solved(space, moduli, forces, held):
    body = Body(space, moduli, np.ones(len(forces)))
    coefficients, _ = Factor(Problem(body, forces, held), space.element.order).solve()
    return Field(body, (Load("tractions"),), coefficients)


def under_tractions(mesh, element, moduli, stress):
    """The stresses that result when only the outer edges carry the tractions of `stress`, given by cell."""
    space, (gauss, weights) = Space(mesh, element), legendre.leggauss(element.order + 1)
    edges = np.sort(mesh.cells[:, SIDE_CORNERS], axis=2).reshape(-1, 2)
    _, which, uses = np.unique(edges, axis=0, return_inverse=True, return_counts=True)
    outer, along, ones = (uses[which] == 1).reshape(-1, 4), (gauss + 1) / 2, np.ones(len(gauss))
    forces = np.zeros((len(mesh.cells), 1, 2, len(element.modes)))
    for side, local in enumerate([(along, 0 * ones), (ones, along), (along, ones), (0 * ones, along)]):
        dx, dy = (mesh.corners[:, (side + 1) % 4] - mesh.corners[:, side]).T * outer[:, side]
        traction = np.stack([stress[:, 0] * dy - stress[:, 2] * dx, stress[:, 2] * dy - stress[:, 1] * dx], axis=1)
        forces[:, 0] += traction[..., None] * (element.shapes(np.array(local))[0] @ weights / 2)
    top = mesh.boundaries["top"].cells
    held = space.numbers[top[0], [3]], np.array([space.numbers[top[0], 3], space.numbers[top[-1], 2]])
    return solved(space, moduli, forces, held).stresses(elements.grid(*[np.array([0.1, 0.8])] * 2))[:, 0]


@pytest.mark.parametrize("element", ["Q4", "Q8", "P4"])
@pytest.mark.parametrize("kind", MESHES)
def test_patch(kind, element):
    changes, options = MESHES[kind]
    mesh = meshes.build(cfrp(*changes), COARSE, **options)
    stress, moduli = (
        np.tile([3.0, -2.0, 1.0], (len(mesh.cells), 1)),
        np.tile(isotropic(1e4, 0.3), (len(mesh.cells), 1, 1)),
    )
    assert np.abs(under_tractions(mesh, elements.element(element), moduli, stress) - stress[..., None]).max() < 1e-5


def test_patch_on_a_conventional_mesh_with_a_fillet():
    case = cfrp(FILLET, TAPER)
    mesh = meshes.build(case, Resolution.conventional(case, 0.5))
    stress, moduli = (
        np.tile([3.0, -2.0, 1.0], (len(mesh.cells), 1)),
        np.tile(isotropic(1e4, 0.3), (len(mesh.cells), 1, 1)),
    )
    assert np.abs(under_tractions(mesh, elements.element("Q8"), moduli, stress) - stress[..., None]).max() < 1e-5


def test_patch_of_two_materials_keeps_the_jump():
    mesh = meshes.build(cfrp(), COARSE)
    E = np.array([30000.0 if region.part == "beam" else 2000.0 for region in mesh.regions])[mesh.cell_regions]
    moduli = np.array([isotropic(each, 0.2 if each > 2000 else 0.45) for each in E])
    stress = np.column_stack([E * 1e-3, 0 * E, 0 * E])
    found = under_tractions(mesh, elements.element("P4"), moduli, stress)
    assert np.abs(found - stress[..., None]).max() < 1e-5
    assert set(found[:, 0].round(3).ravel()) == {2.0, 30.0}


@pytest.mark.parametrize("kind", MESHES)
def test_each_part_has_its_exact_area(kind):
    changes, options = MESHES[kind]
    case = cfrp(*changes)
    mesh, ta, plate = meshes.build(case, **options), case.adhesive.thickness, case.plate
    x, y = mesh.corners.T
    areas = (x[1] - x[0]) * (y[3] - y[0] + y[2] - y[1]) / 2 * (2 if mesh.half else 1)
    cut = plate.taper.length * (plate.thickness - plate.end_thickness) if plate.taper else 0
    exact = {
        "beam": 3000 * 300,
        "adhesive": ta * case.plate_length + case.fillet_length * (ta + plate.end_thickness),
        "plate": plate.thickness * case.plate_length - cut,
    }
    assert areas.min() > 0
    assert {part: areas[mesh.cells_of(part)].sum() for part in exact} == pytest.approx(exact, rel=1e-8)


def stress_error(element, count, k):
    """The L2 error for u = v = sin(kx)·sin(ky) on the unit square."""
    line, index = np.linspace(0, 1, count + 1), np.arange((count + 1) ** 2).reshape(count + 1, -1)
    cells = np.stack([index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]], axis=2).reshape(-1, 4)
    mesh = Mesh(elements.grid(line, line).T, cells, np.zeros(len(cells), int), (Region("", "beam", 1),), {}, False)
    space, C, grid = Space(mesh, element), isotropic(1, 0.3), np.arange(len(cells)).reshape(count, -1)
    gauss, weights = legendre.leggauss(element.order + 4)
    points, weights = elements.grid(*[(gauss + 1) / 2] * 2), np.outer(weights, weights).ravel() / 4 / count**2
    x, y = k * space.positions(points).transpose(1, 0, 2)
    body = k**2 * ((C[0, 0] + C[2, 2]) * np.sin(x) * np.sin(y) - (C[0, 1] + C[2, 2]) * np.cos(x) * np.cos(y))
    forces = np.tile(((body * weights) @ element.shapes(points)[0].T)[:, None, None], (1, 1, 2, 1))
    sides = (grid[:, 0], grid[-1], grid[:, -1], grid[0])
    held = np.concatenate([space.on_boundary(Boundary(each, side)) for side, each in enumerate(sides)])
    found = solved(space, np.tile(C, (len(cells), 1, 1)), forces, (held, held)).stresses(points)[:, 0]
    by_x, by_y = k * np.cos(x) * np.sin(y), k * np.sin(x) * np.cos(y)
    return np.sqrt(((found - C @ np.stack([by_x, by_y, by_x + by_y], axis=1)) ** 2 @ weights).sum())


@pytest.mark.parametrize("name", fem.ELEMENTS)
def test_stress_converges_at_the_order_of_the_element(name):
    element = elements.element(name)
    count, k = (12, np.pi) if element.order < 4 else (5, 3 * np.pi)
    rate = np.log2(stress_error(element, count, k) / stress_error(element, 2 * count, k))
    assert rate == pytest.approx(element.order, abs=0.15)
