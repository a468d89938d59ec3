"""From what `models=` may hold to models with distinct names."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import count

from analytic.formulas.calibration import Calibrated
from analytic.formulas.models import ALL_MODELS
from analytic.formulas.solution import PUBLISHED, Variant
from analytic.protocol import Model
from bondline import InputError
from bondline.errors import pick

from .calling import Function
from .functions import UserModel

Choice = str | Function | Model
"""A built-in model's name, a user's function, a `Variant`, or a model that is already resolved."""
BUILT_IN: dict[str, Model] = {name: PUBLISHED.get(name) or Calibrated() for name in ALL_MODELS}
TAKEN = {*BUILT_IN, "fe", "fe3d", "beam", "plate", "adhesive", "loads"}
"""Names that already head columns of results."""


def _name(function: object) -> str:
    while isinstance(function, partial) and not hasattr(function, "__name__"):
        function = function.func
    name = str(getattr(function, "__name__", type(function).__name__))
    return "mine" if name == "<lambda>" else name


def _resolved(choice: object) -> Model:
    if isinstance(choice, str):
        if ".py" in choice.casefold():
            raise InputError(f"{choice} is no built-in model: a file goes in --model, or in analytic.load_model")
        return BUILT_IN[pick(choice, BUILT_IN, "model")]
    if isinstance(choice, Model):
        return choice
    if callable(choice) and not isinstance(choice, type):
        return UserModel(choice, _name(choice))
    raise InputError("must be a model's name, a function of (case, x) or an analytic.Variant", "models", choice)


def _identity(model: Model) -> object:
    if isinstance(model, UserModel):
        return model.source or (id(model.function), model.name)
    return model


def chosen_models(models: Iterable[Choice] | Choice | None) -> tuple[Model, ...]:
    """Each model once, in the order given; all the built-in ones for None. Namesakes become mine, mine-2, ..."""
    if models is None:
        return tuple(BUILT_IN.values())
    given = models if isinstance(models, Iterable) and not isinstance(models, str) else [models]
    chosen: dict[str, Model] = {}
    for model in {_identity(model): model for model in map(_resolved, given)}.values():
        if isinstance(model, UserModel | Variant):
            if model.name.casefold() in TAKEN:
                raise InputError(f"Bondline itself uses the name {model.name}; give your model another")
            names = (f"{model.name}-{number}" if number > 1 else model.name for number in count(1))
            if (name := next(name for name in names if name.casefold() not in chosen)) != model.name:
                model = replace(model, name=name)
        chosen[model.name.casefold()] = model
    return tuple(chosen.values())
