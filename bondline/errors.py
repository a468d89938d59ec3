"""The errors that Bondline raises on purpose. Each message names its cause."""

import difflib
from collections.abc import Iterable

_UNSET = object()


class BondlineError(Exception):
    """Base of every error that Bondline raises on purpose."""


class InputError(BondlineError, ValueError):
    """A case, an option or a table is wrong. Reads `source: key = value: problem`."""

    def __init__(self, problem: str, key: str = "", value: object = _UNSET, source: str = "") -> None:
        self.problem, self.key, self.value, self.source = problem, key, value, source
        subject = key if value is _UNSET else f"{key} = {_shown(value)}".removeprefix(" = ")
        super().__init__(": ".join(part for part in (source, subject, problem) if part))

    def within(self, source: str) -> "InputError":
        """The same error, attributed to a file."""
        return InputError(self.problem, self.key, self.value, source)


class SolveError(BondlineError):
    """A valid case that a solver or model cannot answer reliably."""


class SetupError(BondlineError):
    """The machine lacks something; no other case would fare better."""


def _shown(value: object) -> str:
    if isinstance(value, str):
        text = f'"{value}"'
    elif isinstance(value, float):
        text = f"{value:.12g}"
    else:
        text = str(list(value) if isinstance(value, tuple) else value)
    return text if len(text) <= 60 else text[:57] + "..."


def suggestion(name: str, allowed: Iterable[str]) -> str:
    """A question that offers the nearest valid name; empty if none is near."""
    by_folded = {option.casefold(): option for option in allowed}
    nearest = difflib.get_close_matches(name.casefold()[:100], by_folded, n=1, cutoff=0.5)
    return f"did you mean {by_folded[nearest[0]]}?" if nearest else ""


def choices(name: str, allowed: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest valid one, then all of them."""
    options = list(allowed)
    return f"{suggestion(name, options)} allowed: {', '.join(options)}".lstrip()


def pick(name: str, allowed: Iterable[str], what: str) -> str:
    """The allowed name that equals `name` in any letter case."""
    options = list(allowed)
    for option in options:
        if option.casefold() == name.strip().casefold():
            return option
    raise InputError(f"unknown {what} {_shown(name)}; {choices(name, options)}")
