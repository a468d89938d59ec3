"""Cases that differ only in the sizes of their loads, as sums of a few load cases that are solved once."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

import numpy as np

from bondline import Case, PathStresses, Profile, TemperatureTable
from bondline.curve import Array, Curve
from bondline.notes import gathered
from fem.beam import recovery
from fem.beam.estimate import LOWER_ORDER_ALLOWANCE, Readings, largest, noise_level, samples
from fem.beam.intensity import Intensities
from fem.beam.ladder import LADDER, Refinement, climb, estimated, model_at
from fem.beam.loading import loads_of
from fem.beam.model import Field, TunedSolver
from fem.beam.notes import gap_notes, model_notes

from .coverage import PLANE_STRESS
from .solution import Solution
from .solver import with_notches

_ROUND_OFF = 1e-12
"""Two sizes of a load that differ by less than this share are the same."""


def can_superpose(case: Case) -> bool:
    """Return whether the case is a sum of the loads in `load_sizes`, with no other load beside them."""
    return not case.loads.pull and {load.name for load in loads_of(case)} <= {"mechanical", "thermal", "prestress"}


def load_sizes(case: Case) -> Array:
    """Return the uniform load, each force, the temperature change and the prestress."""
    statics = case.statics
    forces = (point.force for point in statics.points)
    return np.array([statics.udl, *forces, case.loads.temperature_change, case.plate.prestress])


def with_sizes(case: Case, sizes: Array) -> Case:
    """Return the case with other `load_sizes`. An adhesive's table is still read at the same temperature."""
    udl, *forces, heating, prestress = sizes.tolist()
    points = tuple(
        load.model_copy(update={"force": force}) for load, force in zip(case.loads.points, forces, strict=True)
    )
    loads = {"udl": udl, "points": points, "factor": 1.0, "temperature_change": heating}
    if isinstance(case.adhesive.material, TemperatureTable):
        loads["reference_temperature"] = case.loads.temperature - heating
    plate = case.plate.model_copy(update={"prestress": prestress})
    return case.model_copy(update={"loads": case.loads.model_copy(update=loads), "plate": plate})


class Family:
    """Every case that is `case` under a sum of some unit loads.

    `units` are rows of `load_sizes`, of which no two share a load, and only forces share a row. By default each load is
    a unit of its own.
    """

    def __init__(self, case: Case, units: Array | None = None) -> None:
        self._units = np.eye(len(load_sizes(case))) if units is None else units
        self._shares = self._units / (self._units**2).sum(axis=1, keepdims=True)
        self._unloaded = with_sizes(case, 0 * self._units[0])
        self.units = [with_sizes(self._unloaded, unit) for unit in self._units]
        self.loaded = with_sizes(self._unloaded, self._units.sum(axis=0))
        """Under all the units, so that every load has its singular points."""

    @classmethod
    def spanning(cls, cases: Sequence[Case]) -> Self:
        """Return the first case's family, with as few units as serve the cases that differ from it only in sizes.

        A load that is zero in all of them gets no unit, and forces that stay in proportion share one.
        """
        every = cls(cases[0])
        members = [cases[0], *filter(every.fits, cases[1:])]
        sizes = np.array([load_sizes(case) for case in members]).T  # a row for each load
        largest = sizes[np.arange(len(sizes)), np.abs(sizes).argmax(axis=1)]
        units: dict[object, Array] = {}
        for load in np.flatnonzero(largest).tolist():
            is_force = load < len(sizes) - 2  # the last two are the temperature change and the prestress
            proportions = tuple((sizes[load] / largest[load]).round(13))
            unit = units.setdefault(proportions if is_force else load, np.zeros(len(sizes)))
            unit[load] = largest[load]
        if not units:
            return every
        return cls(cases[0], np.array(list(units.values())))

    def weights(self, case: Case) -> Array:
        """Return how many times the case has each unit."""
        return self._shares @ load_sizes(case)

    def fits(self, case: Case) -> bool:
        """Return whether the case is a sum of the units."""
        sizes = load_sizes(case)
        if not can_superpose(case) or with_sizes(case, 0 * sizes) != self._unloaded:
            return False
        rebuilt = self._shares @ sizes @ self._units
        return bool((np.abs(rebuilt - sizes) <= _ROUND_OFF * np.abs(sizes)).all())


class _Sum:
    """Curves with the same pieces. Call it with a weight for each, to get their sum."""

    def __init__(self, curves: Sequence[Curve]) -> None:
        self._first = curves[0]
        self._coefficients = np.stack([curve.coefficients for curve in curves], axis=-1)

    def __call__(self, weights: Array) -> Curve:
        return Curve(self._first.breaks, self._coefficients @ weights, self._first.singular)


class _PathSum:
    """The stresses on one path under each unit. Call it with a weight for each, to get their sum."""

    def __init__(self, paths: Sequence[PathStresses]) -> None:
        self.shear = _Sum([path.shear for path in paths])
        self.peel = _Sum([path.peel for path in paths])

    def __call__(self, weights: Array) -> PathStresses:
        return PathStresses(self.shear(weights), self.peel(weights))


@dataclass(frozen=True, eq=False)
class _Solved:
    """One level's unit load cases. The arrays of differences have them along their last axis."""

    field: Field
    unknowns: int
    readings: list[Readings]
    axial: list[Curve]
    plate_force: _Sum
    deflection: _Sum
    plate_strain: _Sum
    paths: list[_PathSum]
    """In the order of `Readings`: mid-adhesive, and then the two faces of the adhesive."""
    against_lower: list[Array]
    against_coarser: list[Array]
    intensities: Intensities
    lower_intensities: Intensities


class LoadBasis:
    """Solves every case of a family, each to the tolerance of its own peaks. It refines when one needs that."""

    def __init__(self, family: Family, tolerance: float) -> None:
        self._family, self._tolerance, self._lock = family, tolerance, threading.Lock()
        self._loads = [load for unit in family.units for load in loads_of(unit)]
        self._levels: list[_Solved] = []

    def _solve(self, level: Refinement) -> _Solved:
        """Solve each unit on the mesh of one level, at its order and at one order lower."""
        case = self._family.loaded
        half = all(unit.is_symmetric for unit in self._family.units)
        solver = TunedSolver(model_at(case, level, half, loads=self._loads))
        lower = solver.lower()
        alone = np.eye(len(self._loads))
        fields = [solver.field.combined(each) for each in alone]
        readings = [Readings.of(case, field) for field in fields]

        def against(others: list[Readings]) -> list[Array]:
            found = (samples(case, own, other) for own, other in zip(readings, others, strict=True))
            return [np.stack(each, axis=-1) for each in zip(*found, strict=True)]

        return _Solved(
            field=solver.field,
            unknowns=solver.unknowns,
            readings=readings,
            axial=[recovery.axial_stress(field) for field in fields],
            plate_force=_Sum([recovery.plate_force(case, field) for field in fields]),
            deflection=_Sum([recovery.deflection(case, field) for field in fields]),
            plate_strain=_Sum([recovery.plate_strain(field) for field in fields]),
            paths=[_PathSum(of_units) for of_units in zip(*readings, strict=True)],
            against_lower=against([Readings.of(case, lower.combined(each)) for each in alone]),
            against_coarser=against(self._levels[-1].readings) if self._levels else [],
            intensities=Intensities.of(case, solver.field),
            lower_intensities=Intensities.of(case, lower),
        )

    def stresses(self, solution: Solution) -> list[tuple[Curve, Curve, Curve]]:
        """Return each unit's shear, peel and axial stress at mid-adhesive, on the mesh of one of its solutions."""
        solved = next(each for each in self._levels if each.unknowns == solution.dofs)
        pairs = zip(solved.readings, solved.axial, strict=True)
        return [(each.mid_adhesive.shear, each.mid_adhesive.peel, axial) for each, axial in pairs]

    def _by_kind(self, case: Case, weights: Array) -> Array:
        """Return the weights of the units, in a row for each kind of load that the case has."""
        return weights * [[unit.name == load.name for unit in self._loads] for load in loads_of(case)]

    def _summed(self, case: Case, of_units: Intensities, weights: Array) -> Intensities:
        if not case.beam.notches:
            return of_units
        return of_units.mixed(case, self._by_kind(case, weights))

    def _solution(self, case: Case, solved: _Solved, weights: Array, error: float) -> Solution:
        middle, upper, lower = (path(weights) for path in solved.paths)
        force, deflection = solved.plate_force(weights), solved.deflection(weights)
        strain = solved.plate_strain(weights)
        profile = Profile(middle.shear, middle.peel, force, deflection, plate_strain=strain, case=case)
        field = solved.field.mixed(self._by_kind(case, weights), loads_of(case))
        element = solved.field.space.element.name
        solution = Solution(case, profile, upper, lower, element, solved.unknowns, error, self._tolerance, (), field)
        return with_notches(solution, self._summed(case, solved.intensities, weights))

    def solve(self, case: Case) -> Solution:
        """Return the solution of one case of the family, on the coarsest level that meets the tolerance."""
        left_out = PLANE_STRESS.check(case)
        weights, noise = self._family.weights(case), noise_level(case)

        def summed(sampled: list[Array]) -> list[Array]:
            return [each @ weights for each in sampled]

        def own(of_units: Intensities) -> Intensities:
            return self._summed(case, of_units, weights)

        def from_lower(solved: _Solved) -> float:
            in_stress = largest(summed(solved.against_lower), noise, LOWER_ORDER_ALLOWANCE)
            return max(in_stress, own(solved.intensities).error_from(own(solved.lower_intensities)))

        def change(coarser: _Solved, finer: _Solved) -> float:
            in_stress = largest(summed(finer.against_coarser), noise)
            return max(in_stress, own(finer.intensities).difference(own(coarser.intensities)))

        def attempt(number: int, _: Solution | None) -> Solution:
            with self._lock:
                if number == len(self._levels):
                    self._levels.append(self._solve(LADDER[number]))
            solved = self._levels[number]
            changes = [change(*pair) for pair in pairwise(self._levels[: number + 1])]
            error = estimated(changes, lambda: from_lower(solved), self._tolerance)
            return self._solution(case, solved, weights, max(error, LADDER[number].floor))

        found, missed = climb(attempt, range(len(LADDER)), self._tolerance)
        notes = model_notes(case), left_out, gap_notes(case, found.mid_adhesive), found.warnings, missed
        return replace(found, warnings=gathered(*notes))
