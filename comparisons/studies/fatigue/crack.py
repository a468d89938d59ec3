"""One notch of a case at any depth: its K over the cycle of the loads, and how near the beam is to its strengths."""

import math
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np
from scipy.optimize import brentq

from bondline import Case, InputError, PathStresses
from bondline.beam.bond import cold_shear_modulus
from bondline.beam.fatigue import Fatigue
from bondline.beam.fibres import BeamSections, PlateSections
from bondline.beam.first_yield import Strengths, beam_strengths
from bondline.beam.parts import Notch
from bondline.beam.strength import xia_teng
from bondline.curve import Curve
from bondline.profile import notch_zones
from fem.beam import recovery
from fem.beam.intensity import Intensities, solve_notches
from fem.beam.model import Field
from meshes.levels import interfaces

from .paris import Cycle, Growth, grow, intensity_range

Limit = Literal["bond", "other_bond", "net_section", "plate"]
# Where the case gives no strength, these stand in, only to tell whether that is worth a note. Mild steel yields at this
# strain, and a weak epoxy fails at this shear (MPa).
ELASTIC_STRAIN, WEAK_BOND = 1.1e-3, 10.0
# The mesh may take this share of the error that is allowed in a life.
_MESH_SHARE = 0.7

# Several notches start from one case, whose mesh is large.
_solve_notches = lru_cache(maxsize=2)(solve_notches)


class Solved(NamedTuple):
    """The beam with the crack at one depth. Each value is the worse of the two ends of the cycle."""

    intensities: Intensities
    peak_shear: float
    """The size of the largest shear beside the notch (MPa)."""
    used: dict[Limit, float]
    """The share of each strength that is used."""


def bond_strengths(case: Case) -> tuple[float, float] | None:
    """Return the bond's strengths in shear and in tension (MPa), if the case tells them. No toughness is needed."""
    bond = case.bond
    if not bond:
        return None
    shear = bond.curve.strength if bond.curve else bond.shear_strength
    if not shear and bond.tensile_strength:
        shear, _ = xia_teng(bond.tensile_strength, cold_shear_modulus(case), case.adhesive.thickness)
    if not shear:
        return None
    return shear, bond.tensile_strength or math.inf


def with_notches(case: Case, notches: Iterable[Notch]) -> Case:
    """Return the case with other notches."""
    return case.model_copy(update={"beam": case.beam.model_copy(update={"notches": tuple(notches)})})


def _with_depth(case: Case, index: int, depth: float) -> Case:
    """Return the case with one of its notches at another depth."""
    notches = list(case.beam.notches)
    notches[index] = notches[index].model_copy(update={"depth": depth})
    return with_notches(case, notches)


def _in_bond(case: Case, index: int, path: PathStresses) -> tuple[float, float, float]:
    """Return the peak shear beside a notch, and the share of the bond's strength that is used there and elsewhere."""
    x, shear = path.shear.dense(12)
    _, peel = path.peel.dense(12)
    in_shear, in_tension = bond_strengths(case) or (WEAK_BOND, math.inf)
    used = np.hypot(shear / in_shear, np.maximum(peel, 0) / in_tension)
    low, high = notch_zones(case)[index] or (math.inf, math.inf)
    beside = (x >= low) & (x <= high)
    elsewhere = ~beside & (x >= case.counted[0]) & (x <= case.counted[1])
    return np.abs(shear[beside]).max(initial=0), used[beside].max(initial=0), used[elsewhere].max(initial=0)


def _in_net_section(case: Case, index: int, factor: float, plate_force: Curve | None) -> float:
    notch = case.beam.notches[index]
    assumed = ELASTIC_STRAIN * case.beam.material.constants().E1
    strengths = beam_strengths(case) or Strengths(assumed, math.inf)
    net_section = BeamSections(case, [(notch.at, notch.depth)]).stresses(factor, plate_force)[-1]
    return float(strengths.used(net_section).max())


def _under(case: Case, index: int, field: Field, factor: float) -> tuple[float, dict[Limit, float]]:
    """Return the peak shear beside the notch and the used strengths, with the mechanical load times a factor."""
    if case.is_control:
        return 0.0, {"net_section": _in_net_section(case, index, factor, None)}
    field = field.under(factor)
    force = recovery.plate_force(case, field)
    shear, beside, elsewhere = _in_bond(case, index, recovery.path_stresses(case, field, "mid_adhesive"))
    in_plate = np.abs(PlateSections(case).stresses(factor, force)).max()
    return shear, {
        "bond": beside,
        "other_bond": elsewhere,
        "net_section": _in_net_section(case, index, factor, force),
        "plate": in_plate / (case.plate.yield_strength or case.plate.strength or math.inf),
    }


class GrowingCrack:
    """One notch of a case, while the others keep their depths. It remembers every depth at which it was solved."""

    def __init__(self, case: Case, law: Fatigue, index: int, tolerance: float) -> None:
        self.case, self.law, self.index, self._tolerance = case, law, index, tolerance
        self.notch = case.beam.notches[index]
        self.solved: dict[float, Solved] = {}

    def at(self, depth: float) -> Solved:
        """Return the solution with the crack at a depth."""
        depth = float(f"{depth:.12g}")
        if depth not in self.solved:
            self.solved[depth] = self._solve(_with_depth(self.case, self.index, depth))
        return self.solved[depth]

    def _solve(self, case: Case) -> Solved:
        intensities, field = _solve_notches(case, _MESH_SHARE * self._tolerance / self.law.exponent)
        shear, used = _under(case, self.index, field, 1.0)
        # A smaller load is worse only where it is reversed, or where it relieves another load.
        if self.law.lowest_factor < 0 or len(field.loads) > 1:
            other_shear, other = _under(case, self.index, field, self.law.lowest_factor)
            shear, used = max(shear, other_shear), {limit: max(used[limit], other[limit]) for limit in used}
        return Solved(intensities, float(shear), used)

    def cycle_at(self, depth: float) -> Cycle:
        """Return K at both ends of the cycle."""
        found = self.at(depth).intensities
        full, lowest = (float(found.under(factor)[self.index]) for factor in (1.0, self.law.lowest_factor))
        if math.isnan(full):
            rule = f"would have to cross a layer at {depth:g} mm that is too thin to mesh; leave that layer out"
            raise InputError(rule, f"beam.notches.{self.index}")
        # What is left of a K that is really zero must not grow a crack.
        if intensity_range(full, lowest) < 1e-3 * found.noise[self.index]:
            return Cycle(0.0, 0.0, found.estimated_error)
        return Cycle(full, lowest, found.estimated_error)

    def grow(self) -> Growth:
        """Return its way to the final depth."""
        faces = [0.0, *interfaces(self.case, self.notch.at), self.case.beam.section.depth]
        return grow(self.law, self.notch.depth, faces, self.cycle_at, self._tolerance)

    def first_past(self, limit: Limit, deepest: float) -> float | None:
        """Return the first depth up to `deepest` at which a strength is passed, or None."""

        def excess(depth: float) -> float:
            return self.at(depth).used.get(limit, 0.0) - 1

        depths = [self.notch.depth, *sorted(depth for depth in self.solved if self.notch.depth < depth < deepest)]
        return _first_root(excess, [*depths, deepest])


def _first_root(function: Callable[[float], float], points: list[float]) -> float | None:
    """Return where a function first turns positive among some points, to about half a percent."""
    for index, point in enumerate(points):
        if function(point) <= 0:
            continue
        if index == 0:
            return point
        return float(brentq(function, points[index - 1], point, xtol=5e-3 * point))
    return None
