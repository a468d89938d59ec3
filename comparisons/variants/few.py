"""`--vary` in a study of one case: a few variants that are solved in turn, without the folder of a sweep."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from bondline import InputError, Note

from .plans import Values, Vary, plan
from .wording import variant_text

MOST_VARIANTS = 24
"""More than these belong in a sweep, which runs them side by side and can be resumed."""


class Variants(NamedTuple):
    """The keys that each variant changes, and the unit in which the values of each key were typed."""

    changes: list[Values]
    units: Mapping[str, str]


def few_variants(vary: Vary | None, advice: str = "") -> Variants:
    """Return every combination of the values. If there are too many, the error ends with the `advice`."""
    if not vary:
        return Variants([], {})
    grid = plan(vary)
    if grid.count > MOST_VARIANTS:
        raise InputError(f"gives {grid.count:,} variants, and the limit is {MOST_VARIANTS}{advice}", "--vary")
    return Variants([grid.values(number) for number in range(grid.count)], grid.units)


def notes_of_variants(
    variants: Iterable[tuple[Mapping[str, Any], Sequence[Note]]], units: Mapping[str, str], known: Sequence[Note]
) -> Iterator[Note]:
    """Yield each note that is not `known` once, with the names of the variants that have it."""
    names: dict[Note, list[str]] = {}
    for values, notes in variants:
        for note in notes:
            if note not in known:
                names.setdefault(note, []).append(variant_text(values, units))
    for note, having in names.items():
        yield note.reworded(f"With {'; with '.join(having)}: {note}")


def vary_options(vary: Vary | None) -> list[str]:
    """Return the KEY=VALUES of each --vary that repeats a run."""
    options = []
    for key, values in (vary or {}).items():
        typed = values if isinstance(values, str) else ",".join(map(str, values))
        options.append(f"{key}={typed}")
    return options
