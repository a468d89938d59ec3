"""Timing that is fair on a busy machine: rivals take turns, and the median counts."""

import statistics
import time
from collections.abc import Callable, Sequence


def alternating(rivals: Sequence[Callable[[], object]], rounds: int) -> list[float]:
    """The median seconds of each, after one round of warming up."""
    seconds: list[list[float]] = [[] for _ in rivals]
    for _ in range(rounds + 1):
        for rival, record in zip(rivals, seconds, strict=True):
            start = time.perf_counter()
            rival()
            record.append(time.perf_counter() - start)
    return [statistics.median(record[1:]) for record in seconds]
