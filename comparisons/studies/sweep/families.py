"""Finding the cases of a sweep that differ only in the sizes of their loads."""

import re
from collections.abc import Sequence

import numpy as np

from bondline import Case, TemperatureTable
from comparisons.variants.plans import Plan
from fem.elastic.superposition import Family, load_sizes

_SIZE = re.compile(r"loads\.(udl|factor|temperature_change|points\.\d+\.force)|plate\.prestress")
_HEAT, _FEWEST = "loads.temperature_change", 12
"""Fewer cases are solved sooner one by one."""


def size_keys(case: Case, plan: Plan) -> tuple[str, ...]:
    """The varied sizes of loads, if runs of cases differ in nothing else. Heat may also change the adhesive."""
    softens = isinstance(case.adhesive.material, TemperatureTable) or {"adhesive", "adhesive.material"} & {*plan.keys}
    sizes = tuple(key for key in plan.keys if _SIZE.fullmatch(key) and not (softens and key == _HEAT))
    firsts = map(plan.values, range(min(plan.count, _FEWEST)))
    others = [{key: value for key, value in values.items() if key not in sizes} for values in firsts]
    return sizes if others.count(others[0]) == _FEWEST else ()


def family_of(case: Case, sizes: Sequence[str]) -> Family:
    """Each varied load is a unit, and the other forces together are one more, which `loads.factor` may scale."""
    forces = ["loads.udl", *(f"loads.points.{index}.force" for index in range(len(case.loads.points)))]
    varied = np.isin([*forces, _HEAT, "plate.prestress"], sizes)
    given = load_sizes(case.model_copy(update={"loads": case.loads.model_copy(update={"factor": 1.0})}))
    is_force = np.arange(len(given)) < len(forces)
    units = np.array([*np.eye(len(given))[varied | (~is_force & (given != 0))], given * (is_force & ~varied)])
    return Family(case, units[units.any(axis=1)] if units.any() else None)
