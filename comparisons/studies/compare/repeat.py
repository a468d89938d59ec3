"""The options of `bondline compare` that repeat a comparison."""

from collections.abc import Iterator, Mapping, Sequence

from analytic.protocol import Model
from analytic.users.choosing import BUILT_IN


def model_options(chosen: Sequence[Model]) -> Iterator[str]:
    """A function or variant that came from Python has no option."""
    if (names := [model.name for model in chosen if not model.is_users]) != list(BUILT_IN):
        yield from ("--models", ",".join(names))
    for model in chosen:
        if source := getattr(model, "source", ""):
            yield from ("--model", source)


def options(values: Mapping[str, object]) -> Iterator[str]:
    """Each value under its flag. None and False are left out, and a list repeats the flag."""
    for flag, value in values.items():
        for item in value if isinstance(value, list) else [value]:
            if item is True:
                yield flag
            elif item is not None and item is not False:
                yield from (flag, f"{item:.12g}" if isinstance(item, float) else str(item))
