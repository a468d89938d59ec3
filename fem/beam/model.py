"""A case on a mesh as a problem of elasticity, the solver of that problem, and the field that solves it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from bondline import Case
from bondline.curve import Array
from fem.core.body import Body, FreeStrain
from fem.core.elements import Element
from fem.core.factor import Factor
from fem.core.problem import Problem
from fem.core.space import ALL, Cells, Space
from meshes import Mesh
from meshes.extrusion import Extrusion

from . import materials
from .loading import FreeStrains, Load, forces, loads_of
from .orders import graded_orders
from .supports import held_modes, prescribed


@dataclass(frozen=True, eq=False)
class _Mixed:
    """Sums of the load cases of a free strain. `weights` has a row for each sum."""

    free_strain: FreeStrain
    weights: Array

    def __call__(self, points: Array, cells: Cells) -> Array:
        return np.einsum("ml,clip->cmip", self.weights, self.free_strain(points, cells))


@dataclass(frozen=True, eq=False)
class Field:
    """Displacements since bonding, with what is needed to read stresses from them.

    Every reading is taken at local points of some cells, and has the shape (cell, load case, component, point).
    """

    body: Body
    loads: tuple[Load, ...]
    coefficients: Array
    """Of shape (cell, load case, component, mode)."""
    free_strain: FreeStrain | None = None
    at_bonding: Array | None = None
    """The displacements that the beam had when the plate was bonded, shaped like `coefficients`."""

    @property
    def space(self) -> Space:
        return self.body.space

    @property
    def since_unloaded(self) -> Array:
        """The coefficients of the beam's displacements from before it carried any load."""
        if self.at_bonding is None:
            return self.coefficients
        return self.coefficients + self.at_bonding

    def mixed(self, weights: Array, loads: tuple[Load, ...]) -> "Field":
        """The field of other `loads`. Each is a sum of this field's load cases, with its row of `weights`."""
        coefficients = np.einsum("ml,cl...->cm...", weights, self.coefficients)
        free_strain = _Mixed(self.free_strain, weights) if self.free_strain else None
        at_bonding = None if self.at_bonding is None else np.einsum("ml,cl...->cm...", weights, self.at_bonding)
        return Field(self.body, loads, coefficients, free_strain, at_bonding)

    def combined(self, factors: Array) -> "Field":
        """The sum of the load cases, each times a factor."""
        pressures = (
            pressure._replace(intensity=pressure.intensity * factor)
            for load, factor in zip(self.loads, factors, strict=True)
            for pressure in load.pressures
        )
        return self.mixed(factors[None], (Load("all", tuple(pressures)),))

    def under(self, factor: float) -> "Field":
        """The sum of the load cases, with the mechanical one times a factor."""
        return self.combined(np.array([factor if load.name == "mechanical" else 1.0 for load in self.loads]))

    def total(self) -> "Field":
        return self if len(self.loads) == 1 else self.combined(np.ones(len(self.loads)))

    def displacements(self, points: Array, cells: Cells = ALL) -> Array:
        return self.space.values(self.coefficients, points, cells)

    def strains(self, points: Array, cells: Cells = ALL) -> Array:
        return self.space.strains(self.coefficients, points, cells)

    def stresses(self, points: Array, cells: Cells = ALL) -> Array:
        return self.body.stresses(self.strains(points, cells), points, cells, self.free_strain)


@dataclass(frozen=True, eq=False)
class Model:
    """A problem with its load cases. Stresses are read in the material around the bars, so `body` leaves them out."""

    problem: Problem
    loads: tuple[Load, ...]
    body: Body
    free_strain: FreeStrain | None
    at_bonding: Array | None = None

    def field(self, coefficients: Array) -> Field:
        return Field(self.body, self.loads, coefficients, self.free_strain, self.at_bonding)


class Solver(Protocol):
    """What has solved a model: its field, and on demand the field of one order lower, which shows the error."""

    field: Field
    unknowns: int

    def lower(self) -> Field: ...


class TunedSolver:
    """The fast solver, which factorises by nested dissection. `progress` hears the share of the work done."""

    def __init__(self, model: Model, progress: Callable[[float], object] = lambda _: None) -> None:
        self._model, self._order, self._progress = model, model.problem.space.element.order, progress
        factor = Factor(model.problem, self._order, lambda done: progress(0.75 * done))
        coefficients, self._ill_conditioned = factor.solve()
        self.field, self.unknowns = model.field(coefficients), factor.unknowns

    def lower(self) -> Field:
        factor = Factor(self._model.problem, self._order - 1, lambda done: self._progress(0.75 + 0.25 * done))
        return self._model.field(factor.solve(refine=self._ill_conditioned)[0])


def build_model(
    case: Case,
    mesh: Mesh,
    element: Element,
    *,
    orders: tuple[int, ...] | None = None,
    extrusion: Extrusion | None = None,
    loads: Sequence[Load] = (),
    solver: Callable[[Model], Solver] = TunedSolver,
) -> Model:
    """The model of a case. Given the highest `orders` by direction, thin cells get lower ones.

    `loads` replace the case's own. If one was there at bonding, `solver` first solves the bare beam under it.
    """
    space, loads = Space(mesh, element, extrusion), tuple(loads or loads_of(case))
    body, held = materials.body(case, space), held_modes(case, space)
    without_bars = materials.body(case, space, bars=False) if case.beam.bars else body
    by_cell = graded_orders(case, without_bars, orders) if orders else None
    if not any(load.has_free_strain for load in loads):
        return Model(Problem(body, forces(case, space, loads), held, orders=by_cell), loads, without_bars, None)

    bare, at_bonding, scales = None, None, np.zeros(len(loads))
    earlier = tuple(load for load in loads if load.at_bonding)
    if earlier:
        young = materials.body(case, space, at_bonding=True)
        problem = Problem(young, forces(case, space, earlier), held, orders=by_cell)
        bare = solver(Model(problem, earlier, young, None)).field.coefficients
        number = loads.index(earlier[0])
        scales[number] = np.abs(bare).max()
        at_bonding = np.zeros((len(bare), len(loads), *bare.shape[2:]))
        at_bonding[:, number] = bare[:, 0]
    free = FreeStrains(case, space, loads, True, bare)
    problem = Problem(body, forces(case, space, loads), held, free, prescribed(case, space, loads), by_cell, scales)
    around_bars = FreeStrains(case, space, loads, False, bare) if case.beam.bars else free
    return Model(problem, loads, without_bars, around_bars, at_bonding)
