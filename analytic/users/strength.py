"""A user's formula for the failure load: a function of the case alone."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from analytic.formulas.strength.scope import USERS_FORMULA
from analytic.protocol import Capacity, Model, ModelError, OutsideRange, StrengthModel
from bondline import Case, InputError
from bondline.beam.features import Feature, features
from bondline.errors import pick
from bondline.notes import Note

from . import calling
from .choosing import distinctly_named, listed_choices, name_of_function, refuse_file
from .functions import UserFunction

StrengthChoice = str | Callable[[Case], Any] | Model | StrengthModel
"""A built-in formula's name, a user's function of the case, what `load_model` returns, or a resolved model."""


@dataclass(frozen=True, eq=False)
class UserStrengthModel(UserFunction, StrengthModel):  # type: ignore[override]
    """`function(case) -> load` under a name. The load is the total of the scaled loads at failure, in N."""

    def _load(self, case: Case) -> float:
        with self.printing_aside():
            return calling.failure_load(self.function, case)

    def _overlooks(self, case: Case, feature: Feature, load: float) -> bool:
        """Return whether the function gives the same load without a feature."""
        keys = [key for key in feature.keys if key.count(".") == feature.key.count(".")]
        try:
            return self._load(case.with_values(dict.fromkeys(keys))) == load
        except (InputError, ModelError):  # so the feature does matter to the case or to the function
            return False

    def capacity(self, case: Case) -> Capacity:
        """If the function fails, there is no load, and the note names the user's file and line."""
        try:
            load = self._load(case)
        except OutsideRange as error:
            return Capacity(None, notes=(Note("not-applicable", f"{error}."),), outside=True)
        except ModelError as error:
            return Capacity(None, notes=(Note("formula-failed", f"{error}."),))
        notes = []
        for feature in features(case):
            if feature is Feature.CONTROL_BEAM:
                text = "The function was given a control beam, whose plate has a width of 0; see case.is_control."
                notes.append(Note("no-plate", text, feature.key))
            elif USERS_FORMULA.refuses(feature) and self._overlooks(case, feature, load):
                text = f"The function gives the same load without {feature.key}, so it may not know {feature.words}."
                notes.append(Note("function-ignores", text, feature.key))
        return Capacity(load, notes=tuple(notes))


def _resolved(choice: object, built_in: Mapping[str, StrengthModel]) -> StrengthModel:
    if isinstance(choice, str):
        refuse_file(choice)
        return built_in[pick(choice, built_in, "model")]
    if isinstance(choice, StrengthModel):
        return choice
    if isinstance(choice, UserFunction):
        model = UserStrengthModel(choice.function, choice.name, choice.source, choice.texts)
    elif callable(choice) and not isinstance(choice, type):
        model = UserStrengthModel(choice, name_of_function(choice))
    else:
        raise InputError("must be a formula's name, or a function of the case that returns the load", "models", choice)
    if not calling.takes(model.function, 1):
        raise InputError(
            f"{model.name} must be a function of the case alone that returns the failure load in N, as in"
            f" def {model.name}(case). A function of (case, x) gives stresses, and is for `compare`",
            source=calling.definition(model.function),
        )
    return model


def chosen_strength_models(
    models: Iterable[StrengthChoice] | StrengthChoice | None, built_in: Mapping[str, StrengthModel]
) -> tuple[StrengthModel, ...]:
    """Each model of the failure load once, in the order given. None stands for all of `built_in`."""
    resolved = [_resolved(choice, built_in) for choice in listed_choices(built_in if models is None else models)]
    chosen: dict[str, StrengthModel] = {}
    for model in {each.identity if isinstance(each, UserFunction) else each.name: each for each in resolved}.values():
        if isinstance(model, UserFunction):
            model = distinctly_named(model, chosen, reserved=(*built_in, "failure", "test", "bond"))
        chosen[model.name] = model
    return tuple(chosen.values())
