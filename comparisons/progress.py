"""How long computations tell their caller where they are, since they never print."""

from collections.abc import Callable

Progress = Callable[[int, int], object]
"""Called with the steps done and their total."""


def silent(done: int, total: int) -> None:
    """The default: nobody is told."""
