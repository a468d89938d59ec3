"""Starting Bondline's own child processes."""

import os
import sys
from pathlib import Path


def command(module: str) -> list[str]:
    """-P keeps the working folder off the path, where a user's fem.py or meshes/ would shadow ours."""
    start = f"import sys; sys.path.append({str(Path(__file__).parents[1])!r}); from {module} import main; main()"
    return [sys.executable, "-P", "-c", start]


def one_thread() -> dict[str, str]:
    """An environment in which the numerical libraries do not compete for cores."""
    names = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
    return {**os.environ, **dict.fromkeys(names, "1")}


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
