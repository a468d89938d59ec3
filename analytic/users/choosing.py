"""From what `models=` may hold to models with distinct names."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import TypeVar

from analytic.formulas.calibration import Calibrated
from analytic.formulas.models import ALL_MODELS, SHEAR_LAG
from analytic.formulas.shear_lag import ShearLag
from analytic.formulas.solution import PUBLISHED, Variant
from analytic.protocol import Model
from bondline import Case, InputError
from bondline.errors import pick

from .calling import Function
from .functions import UserFunction, UserModel

Choice = str | Function | Model
"""A built-in model's name, a user's function, a `Variant`, or a model that is already resolved."""
Own = TypeVar("Own", bound=UserFunction | Variant)
BUILT_IN: dict[str, Model] = {name: PUBLISHED.get(name) or Calibrated() for name in ALL_MODELS}
"""The models of a beam."""
_OF_A_PULL_TEST: dict[str, Model] = {SHEAR_LAG: ShearLag()}
_NAMED = BUILT_IN | _OF_A_PULL_TEST
TAKEN = {*_NAMED, "fe", "fe3d", "beam", "plate", "adhesive", "loads"}
"""Names that already head columns of results."""


def name_of_function(function: object) -> str:
    while isinstance(function, partial) and not hasattr(function, "__name__"):
        function = function.func
    name = str(getattr(function, "__name__", type(function).__name__))
    return "mine" if name == "<lambda>" else name


def listed_choices(models: object) -> list[object]:
    """One model may be given without a list around it."""
    return list(models) if isinstance(models, Iterable) and not isinstance(models, str) else [models]


def refuse_file(name: str) -> None:
    if ".py" in name.casefold():
        raise InputError(f"{name} is no built-in model: a file goes in --model, or in analytic.load_model")


def distinctly_named(model: Own, others: Iterable[str], reserved: Iterable[str] = ()) -> Own:
    """Return a user's model with a name that differs from the others'. Namesakes become mine, mine-2 and so on."""
    if model.name.casefold() in {*TAKEN, *reserved}:
        raise InputError(f"Bondline itself uses the name {model.name}; give your model another")
    used = {name.casefold() for name in others}
    if model.name.casefold() not in used:
        return model
    number = 2
    while f"{model.name}-{number}".casefold() in used:
        number += 1
    return replace(model, name=f"{model.name}-{number}")


def _resolved(choice: object) -> Model:
    if isinstance(choice, str):
        refuse_file(choice)
        return _NAMED[pick(choice, _NAMED, "model")]
    if isinstance(choice, Model):
        return choice
    if callable(choice) and not isinstance(choice, type):
        return UserModel(choice, name_of_function(choice))
    raise InputError("must be a model's name, a function of (case, x) or an analytic.Variant", "models", choice)


def built_in(case: Case | None) -> dict[str, Model]:
    """Return the built-in models that fit the case: those of a pull test, or those of a beam."""
    return _OF_A_PULL_TEST if case and case.loads.pull else BUILT_IN


def chosen_models(models: Iterable[Choice] | Choice | None, case: Case | None = None) -> tuple[Model, ...]:
    """Return each model of the stresses once, in the order given. None stands for `built_in(case)`."""
    if models is None:
        return tuple(built_in(case).values())
    distinct: dict[object, Model] = {}
    for model in map(_resolved, listed_choices(models)):
        identity = model.identity if isinstance(model, UserModel) else model
        distinct[identity] = model
    chosen: dict[str, Model] = {}
    for model in distinct.values():
        if isinstance(model, UserModel | Variant):
            model = distinctly_named(model, chosen)
        chosen[model.name] = model
    return tuple(chosen.values())
