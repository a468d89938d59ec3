"""A case on a mesh as a problem of elasticity, and the field that solves it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bondline import Case
from bondline.curve import Array
from fem.core.body import Body
from fem.core.elements import Element
from fem.core.problem import Problem
from fem.core.space import ALL, Cells, Space
from meshes import Mesh
from meshes.extrusion import Extrusion

from . import loading, materials
from .loading import Load
from .orders import graded_orders
from .supports import supported


@dataclass(frozen=True, eq=False)
class Field:
    """Displacements with what is needed to read stresses. Readings have the shape (cell, load case, part, point)."""

    body: Body
    loads: tuple[Load, ...]
    coefficients: Array
    """(cell, load case, component, mode)."""

    @property
    def space(self) -> Space:
        return self.body.space

    def combined(self, factors: Array) -> "Field":
        """The sum of the load cases, each times a factor."""
        values = np.tensordot(self.coefficients, factors, (1, 0))[:, None]
        return Field(self.body, (loading.summed(self.loads, factors),), values)

    def total(self) -> "Field":
        return self if len(self.loads) == 1 else self.combined(np.ones(len(self.loads)))

    def displacements(self, points: Array, cells: Cells = ALL) -> Array:
        return self.space.values(self.coefficients, points, cells)

    def strains(self, points: Array, cells: Cells = ALL) -> Array:
        return self.space.strains(self.coefficients, points, cells)

    def stresses(self, points: Array, cells: Cells = ALL) -> Array:
        return self.body.stresses(self.strains(points, cells), loading.straining(self.loads), points, cells)


@dataclass(frozen=True, eq=False)
class Model:
    problem: Problem
    loads: tuple[Load, ...]
    body: Body
    """The problem's, without the bars."""

    def field(self, coefficients: Array) -> Field:
        return Field(self.body, self.loads, coefficients)


def build_model(
    case: Case,
    mesh: Mesh,
    element: Element,
    *,
    orders: tuple[int, ...] | None = None,
    extrusion: Extrusion | None = None,
    loads: Sequence[Load] | None = None,
) -> Model:
    """Given the highest `orders` by direction, thin cells get lower ones. `loads` replace the case's own."""
    space, loads = Space(mesh, element, extrusion), tuple(loads or loading.loads_of(case))
    body, straining = materials.body(case, space), loading.straining(loads)
    read = materials.body(case, space, bars=False) if case.beam.bars else body
    held, lifted = supported(case, space, straining[:, 0])
    by_cell = graded_orders(case, read, orders) if orders else None
    return Model(Problem(body, straining, loading.forces(case, space, loads), held, lifted, by_cell), loads, read)
