"""Measuring that is fair on a busy machine: rivals take turns, and the median counts."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence

from comparisons.children import one_thread

BONDLINE = [sys.executable, "-m", "comparisons"]


def with_one_thread() -> None:
    """Start the script again if its numerical libraries were free to take several threads."""
    if one_thread() != dict(os.environ):
        sys.exit(subprocess.run([sys.executable, *sys.argv], env=one_thread(), check=False).returncode)


def alternating(rivals: Sequence[Callable[[], object]], rounds: int) -> list[float]:
    """The median seconds of each, after one round of warming up."""
    seconds: list[list[float]] = [[] for _ in rivals]
    for _ in range(rounds + 1):
        for rival, record in zip(rivals, seconds, strict=True):
            start = time.perf_counter()
            rival()
            record.append(time.perf_counter() - start)
    return [statistics.median(record[1:]) for record in seconds]


def peak_megabytes(command: list[str]) -> float:
    """The most memory that the command, or any one child of it, held. Linux only.

    A small process in between starts it, since a child's count begins at its parent's size.
    """
    script = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, capture_output=True); "
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    return int(subprocess.check_output([sys.executable, "-c", script, *command])) / 1000
