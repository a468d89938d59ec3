"""Finding the keys of a case that a user's function overlooks, by asking it again without each of them."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from types import CodeType
from typing import Any

import numpy as np

from analytic.formulas import uncoupled
from analytic.formulas.joint import Joint
from analytic.formulas.shear_lag import ShearLag
from bondline import Case, InputError, SolveError
from bondline.curve import Array
from bondline.notes import Note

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


def blind_spots(case: Case, stresses: Callable[[Case, Array], Array], function: object) -> list[Note]:
    """Notes on what changes a built-in formula's shear but not the function's `stresses(case, x)`."""
    removals = list(_removals(case))
    if not removals:
        return []
    shares = [0, 0.002, 0.02, 0.2, 0.45]
    if case.loads.pull:
        shares += [0.99, 1]
    x = np.array(shares) * case.plate_length
    plain, own, missed = _plain_shear(case, x), stresses(case, x), []
    for key, change in removals:
        try:
            other = case.with_values(change)
            if _differ(plain, _plain_shear(other, x)) and np.array_equal(own, stresses(other, x), equal_nan=True):
                missed.append(key)
        except (InputError, SolveError):  # so the key does matter to the case or to the function
            continue
    notes = []
    if missed:
        text = f"The function ignores {', '.join(missed)}, so its stresses are not those of this case."
        if not case.loads.pull:
            text += " analytic.Joint.of(case) has the stiffnesses and free strains in service."
        notes.append(Note("function-ignores", text, missed[0]))
    if not case.loads.pull:
        notes += _unread_symbols(Joint.of(case), plain, x, function)
    return notes


def _unread_symbols(joint: Joint, plain: Array, x: Array, function: object) -> list[Note]:
    """No key can be left out to test for these, so the function's code is searched for the names that give them."""
    names = _names(getattr(function, "__code__", None))
    varying = (
        "Creep makes the mismatch of strains vary along the plate. Joint.mismatch has it at the plate's end only, so"
        " the shear further in is wrong unless the function uses Joint.mismatch_at(x)."
    )
    curved = (
        "Heat, moisture or shrinkage bends this beam or its plate. Joint.mismatch does not have that, so the stresses"
        " are wrong unless the function uses Joint.free_moment, or kappa1 and kappa2."
    )
    suspects = (
        (varying, {"mismatch_at", "creep_strain"}, replace(joint, creep_strain=0.0)),
        (curved, {"free_moment", "kappa1", "kappa2", "beam_free"}, replace(joint, kappa1=0.0, kappa2=0.0)),
    )
    return [
        Note("unread-symbol", text)
        for text, symbols, without in suspects
        if without != joint
        and not names & {*symbols, "Variant", "solve"}
        and _differ(plain, uncoupled.solve(without, True).shear(x))
    ]


def _names(code: object) -> set[str]:
    """The names that some code uses, with the functions that it defines."""
    return set(code.co_names).union(*map(_names, code.co_consts)) if isinstance(code, CodeType) else set()
