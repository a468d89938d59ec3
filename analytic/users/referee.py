"""What a referee would check in a new formula. A built-in model can be checked in the same way."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from analytic.formulas.solution import solve
from analytic.protocol import Model, OutsideRange
from bondline import Case, InputError, Profile, SolveError
from bondline.curve import Array, Curve
from bondline.reading import units
from bondline.reading.keys import KINDS

_BALANCE, _EXACT = 0.05, 1e-3
_POWERS: dict[units.Kind | None, tuple[float, float]] = {
    units.LENGTH: (1, 0),
    units.AREA: (2, 0),
    units.STRESS: (0, 1),
    units.INTENSITY: (0.5, 1),
    units.TOUGHNESS: (1, 1),
    units.LINE_LOAD: (1, 1),
    units.FORCE: (2, 1),
}
"""The powers of length and of stress in each kind of quantity that has any."""
_LOADS = ("udl", "force", "prestress", "temperature_change", "change", "moisture_change", "shrinkage")


@dataclass(frozen=True)
class Check:
    """`error` is a fraction. It and `passed` are None where the check does not apply; `finding` then says why."""

    name: str
    """plate_force, peel_balance, linearity or units."""
    question: str
    passed: bool | None
    error: float | None
    finding: str


Outcome = tuple[float, str] | str
"""The error and what it means, or why there is none."""


def _scaled(value: Any, factors: Mapping[str, float], key: str = "") -> Any:
    """A case's tables, with the numbers under some keys multiplied."""
    if isinstance(value, Mapping):
        return {name: _scaled(item, factors, name) for name, item in value.items()}
    if isinstance(value, list):
        return [_scaled(item, factors, key) for item in value]
    return value * factors[key] if key in factors else value


def in_other_units(case: Case, length: float, stress: float) -> Case:
    """Return the same beam, with every length and every stress a larger number by these factors.

    The concrete's strength stays: it is valid only as a number of MPa, and no elastic stress depends on it.
    """
    by_kind = {kind: length**of_length * stress**of_stress for kind, (of_length, of_stress) in _POWERS.items()}
    data = _scaled(case.to_dict(), {key: by_kind[kind] for key, kind in KINDS.items() if kind in by_kind})
    if case.beam.concrete:
        data["beam"]["concrete"]["strength"] = case.beam.concrete.strength
    return Case.from_dict(data)


def _under_other_load(case: Case, factor: float) -> Case:
    """Every load and free strain times a factor. The bond's temperature stays, and with it the adhesive's stiffness."""

    data, heating = _scaled(case.to_dict(), dict.fromkeys(_LOADS, factor)), case.exposure().heating
    data["loads"]["reference_temperature"] = case.bond_temperature - factor * heating
    if case.loads.pull:  # its force cannot be negative
        data["loads"] |= {"pull": case.loads.pull, "factor": factor * case.loads.factor}
    return Case.from_dict(data)


def _plate_force(case: Case, profile: Profile, reference: Curve | None) -> Outcome:
    """From each plate end, to where FE's force is largest in that half."""
    if case.loads.pull:
        force, pull = float(profile.plate_force(case.plate_length)), case.total_load
        text = f"b·∫τ is {force / 1e3:.4g} kN, and the pull is {pull / 1e3:.4g} kN."
        return (abs(force / pull - 1), text) if pull else "There is no pull."
    if reference is None:
        return "Needs FE."
    summed, middle, found = profile.shear.integral(), np.clip(case.counted, 0, case.plate_length).mean(), []
    for end in case.plate_ends:
        start = 0.0 if end == "left" else case.plate_length
        wanted, at = reference.extreme(min(start, middle), max(start, middle))
        found.append((case.plate.width * float(summed(at) - summed(start)), wanted, at))
    force, wanted, at = max(found, key=lambda each: abs(each[0] - each[1]))
    largest = max(abs(each[1]) for each in found)
    if largest < 1e-12 * case.plate_section.axial_stiffness:
        return "FE finds no force in the plate."
    text = f"At x = {at:.4g} mm, b·∫τ is {force / 1e3:.4g} kN, and FE's plate force is {wanted / 1e3:.4g} kN."
    with suppress(SolveError):  # so that a reader can tell a slip in the formula from the limits of its kind
        theory = float(solve(case, "coupled-exact").plate_force(at))
        if abs(theory - wanted) > 0.02 * largest:
            text += f" Beam theory alone gives {theory / 1e3:.4g} kN."
    return abs(force - wanted) / largest, text


def _peel_balance(case: Case, profile: Profile) -> Outcome:
    if np.isnan(profile.peak_peel):
        return "The model gives no peel."
    if len(case.plate_ends) < 2:
        return "The plate runs into a fixed end, which takes a share of the force."
    x, peel = profile.peel.dense(40)
    net, gross = float(profile.peel.integral()(case.plate_length)), np.trapezoid(np.abs(peel), x).sum()
    if not gross:
        return "The peel is zero everywhere."
    share = float(abs(net) / gross)
    return share, f"No load acts on the plate, so ∫σ should vanish. It is {share:.1%} of ∫|σ|."


def _largest_change(model: Model, profile: Profile, trials: Iterable[tuple[str, Case, float, float]]) -> Outcome:
    """Each trial is its name, a case, and the factors that should relate its x and its stresses to the profile's."""
    breaks = profile.shear.breaks
    x, changes, excuse = breaks[:-1] + np.diff(breaks) / 3, [], ""

    def stresses(solved: Profile, x: Array) -> Array:
        return np.nan_to_num([solved.shear(x), solved.peel(x)])

    wanted = stresses(profile, x)
    sizes = np.abs(wanted).max(axis=1, keepdims=True)
    for name, other, length, stress in trials:
        try:
            found = stresses(model.solve(other), length * x) / stress
        except OutsideRange as error:
            excuse = f"With {name}: {error}."
        except SolveError as error:
            return 1.0, f"With {name}, it fails: {error}."
        else:
            changes.append((float((np.abs(found - wanted) / np.maximum(sizes, 1e-9)).max()), name))
    if not changes:
        return excuse
    change, name = max(changes)
    if change <= _EXACT:
        return change, f"The stresses follow with {' and with '.join(name for _, name in changes)}."
    return change, f"With {name}, the stresses are off by {change:.1%} of their peak."


def _linearity(model: Model, case: Case, profile: Profile) -> Outcome:
    factors = {"the loads halved": 0.5, "the loads reversed": -1.0}
    return _largest_change(model, profile, ((name, _under_other_load(case, k), 1, k) for name, k in factors.items()))


def _units(model: Model, case: Case, profile: Profile) -> Outcome:
    factors = {"lengths in cm": (0.1, 1.0), "stresses in bar": (1.0, 10.0)}
    return _largest_change(model, profile, ((name, in_other_units(case, *k), *k) for name, k in factors.items()))


def checks(model: Model, case: Case, profile: Profile, fe_plate_force: Curve | None = None) -> tuple[Check, ...]:
    """The four checks on `profile`, which is `model.solve(case)`."""

    def check(name: str, question: str, limit: float, run: Callable[[], Outcome]) -> Check:
        try:
            outcome = run()
        except InputError as error:
            outcome = f"The changed case is not valid: {error}."
        if isinstance(outcome, str):
            return Check(name, question, None, None, outcome)
        return Check(name, question, outcome[0] <= limit, *outcome)

    return (
        check(
            "plate_force",
            "Does the shear integrate to FE's plate force?",
            _BALANCE,
            lambda: _plate_force(case, profile, fe_plate_force),
        ),
        check("peel_balance", "Does the peel balance?", _BALANCE, lambda: _peel_balance(case, profile)),
        check("linearity", "Is it linear in the load?", _EXACT, lambda: _linearity(model, case, profile)),
        check("units", "Is it free of the units' scale?", _EXACT, lambda: _units(model, case, profile)),
    )
