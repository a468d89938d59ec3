"""Finding the keys of a case that a user's function overlooks, by asking it again without each of them."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from analytic.formulas import uncoupled
from analytic.formulas.joint import Joint
from analytic.formulas.shear_lag import ShearLag
from bondline import Case, InputError, SolveError
from bondline.curve import Array

_NOTICEABLE = 0.01


def _removals(case: Case) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each key that a formula from a paper is unlikely to read, with the change that takes its effect away."""
    for name in ("before_bonding", "temperature_profile", "moisture_change"):
        if getattr(case.loads, name):
            yield f"loads.{name}", {f"loads.{name}": None}
    if case.loads.pull:
        yield "loads.pull", {"loads.pull.force": case.loads.pull.force / 2}
    for key, material in case.materials.items():
        for name in ("creep", "shrinkage"):
            if getattr(material, name, None):
                yield f"{key}.{name}", {f"{key}.{name}": None}


def _plain_shear(case: Case, x: Array) -> Array:
    """By the simplest formula that has every key."""
    return ShearLag().solve(case).shear(x) if case.loads.pull else uncoupled.solve(Joint.of(case), True).shear(x)


def _differ(first: Array, second: Array) -> bool:
    return bool(np.abs(first - second).max() > _NOTICEABLE * np.abs(first).max())


def blind_spots(case: Case, stresses: Callable[[Case, Array], Array], function: object) -> list[str]:
    """Notes on what changes a built-in formula's shear but not the function's `stresses(case, x)`."""
    if not (removals := list(_removals(case))):
        return []
    x = np.array([0, 0.002, 0.02, 0.2, 0.45, *([0.99, 1] if case.loads.pull else [])]) * case.plate_length
    plain, own, missed = _plain_shear(case, x), stresses(case, x), []
    for key, change in removals:
        try:
            other = case.with_values(change)
            if _differ(plain, _plain_shear(other, x)) and np.array_equal(own, stresses(other, x), equal_nan=True):
                missed.append(key)
        except (InputError, SolveError):  # so the key does matter to the case or to the function
            continue
    advice = "" if case.loads.pull else " analytic.Joint.of(case) has the stiffnesses and free strains in service."
    notes = [f"The function ignores {', '.join(missed)}, so its stresses are not those of this case.{advice}"]
    return notes * bool(missed) + ([] if case.loads.pull else _varying_mismatch(Joint.of(case), plain, x, function))


def _varying_mismatch(joint: Joint, plain: Array, x: Array, function: object) -> list[str]:
    """No key can be left out to test for this, so the function's code is searched for the names that give it."""
    names = getattr(getattr(function, "__code__", None), "co_names", ())
    if not joint.creep_strain or {"mismatch_at", "creep_strain", "Variant", "solve"} & set(names):
        return []
    note = (
        "Creep makes the mismatch of strains vary along the plate. Joint.mismatch has it at the plate's end only, so"
        " the shear further in is wrong unless the function uses Joint.mismatch_at(x)."
    )
    return [note] * _differ(plain, uncoupled.solve(replace(joint, creep_strain=0.0), True).shear(x))
