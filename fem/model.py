"""A case on a mesh as a plane-stress problem: materials, supports and loads."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

from bondline import Case
from bondline.curve import Array, unit_nodes
from meshes import Mesh

from .elements import Element, grid
from .materials import LOADS, law
from .space import ALL, Cells, Space
from .system import Problem


def line_loads(case: Case) -> list[tuple[float, float, float]]:
    """(from x, to x, force per length) of every load on the top face."""
    span, start = case.beam.span, case.plate_start
    spread = [(load.force, *load.extent(span)) for load in case.loads.points]
    loads = [(0.0, span, case.loads.udl), *((low, high, force / (high - low)) for force, low, high in spread)]
    return [(low - start, high - start, intensity) for low, high, intensity in loads if intensity]


def top_forces(case: Case, space: Space) -> Array:
    """Downward forces on the modes of the top cells. They are exact wherever in a cell a load starts or ends."""
    cells = space.mesh.boundaries["top"].cells
    left, right = space.mesh.corners[cells, :2, 0].T
    nodes = unit_nodes(space.element.order + 1)
    to_series = np.linalg.inv(legendre.legvander(2 * nodes - 1, space.element.order))
    series = to_series @ space.element.shapes(grid(nodes, np.ones(1)))[0].T
    gauss, weights = legendre.leggauss(space.element.order)
    forces = np.zeros((len(cells), series.shape[1]))
    for start, end, intensity in line_loads(case):
        low, high = np.clip(start, left, right), np.clip(end, left, right)
        local = ((low + high - left - right)[:, None] + (high - low)[:, None] * gauss) / (right - left)[:, None]
        moments = weights @ legendre.legvander(local, space.element.order)
        forces += intensity * (high - low)[:, None] / 2 * moments @ series
    return forces


@dataclass(frozen=True, eq=False)
class Field:
    """A displacement field with what is needed to read stresses from it."""

    space: Space
    moduli: Array
    """Each cell's stress per strain."""
    eigenstrains: Array
    """(cell, load case, 3)."""
    coefficients: Array
    """(cell, load case, component, mode)."""
    loads: tuple[str, ...] = ("all",)

    def combined(self, factors: Array) -> "Field":
        """The sum of the load cases, each times a factor."""
        strains, values = (
            np.tensordot(array, factors, (1, 0))[:, None] for array in (self.eigenstrains, self.coefficients)
        )
        return Field(self.space, self.moduli, strains, values)

    def total(self) -> "Field":
        return self if len(self.loads) == 1 else self.combined(np.ones(len(self.loads)))

    def stresses(self, points: Array, cells: Cells = ALL) -> Array:
        """(σxx, σyy, σxy) at local points: shape (cell, load case, 3, point)."""
        strains = self.space.strains(self.coefficients, points, cells)
        return self.moduli[cells, None] @ (strains - self.eigenstrains[cells, :, :, None])


@dataclass(frozen=True, eq=False)
class Model:
    """The problem of a case, for those of `LOADS` that the case has."""

    problem: Problem
    loads: tuple[str, ...]
    moduli: Array
    """Each cell's stress per strain."""

    def field(self, coefficients: Array) -> Field:
        return Field(self.problem.space, self.moduli, self.problem.eigenstrains, coefficients, self.loads)


def build_model(case: Case, mesh: Mesh, element: Element) -> Model:
    """End faces are held vertically; one point, or the plane of symmetry, is held along the span."""
    space = Space(mesh, element)
    laws = [law(case, region) for region in mesh.regions]
    moduli = np.array([np.linalg.inv(each.compliance) for each in laws])[mesh.cell_regions]
    widths = np.array([region.width for region in mesh.regions])[mesh.cell_regions]
    eigenstrains = np.array([each.eigenstrains(case.loads.temperature_change) for each in laws])
    present = [bool(line_loads(case)) or not eigenstrains.any(), *(bool(eigenstrains[:, k].any()) for k in (1, 2))]

    forces = np.zeros((len(mesh.cells), sum(present), 2, len(element.modes)))
    forces[mesh.boundaries["top"].cells, 0, 1] = -top_forces(case, space)
    supports = [mesh.boundaries[name] for name in ("left_support", "right_support") if name in mesh.boundaries]
    vertical = np.concatenate([space.on_boundary(support) for support in supports])
    horizontal = space.on_boundary(mesh.boundaries["symmetry"]) if mesh.half else vertical[:1]
    problem = Problem(
        space,
        moduli * widths[:, None, None],
        eigenstrains[:, present][mesh.cell_regions],
        forces,
        (horizontal, vertical),
    )
    return Model(problem, tuple(name for name, there in zip(LOADS, present, strict=True) if there), moduli)
