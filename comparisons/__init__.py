"""What users run: comparisons, convergence studies, sweeps, the papers, debonding, exports and the viewer."""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .studies.accuracy_map.study import AccuracyMap, accuracy_map
    from .studies.check.study import DesignCheck, check
    from .studies.compare.study import Comparison, compare
    from .studies.converge.study import Convergence, FailureConvergence, converge, converge_failure
    from .studies.debond.study import Debond, debond
    from .studies.export.study import export
    from .studies.failure.study import FailureStudy, failure
    from .studies.fatigue.study import FatigueLife, fatigue
    from .studies.identify.study import Identification, identify
    from .studies.reproduce.study import Reproduction, reproduce
    from .studies.sweep.study import Sweep, sweep
    from .studies.view.study import view
    from .tables.overlay import LoadCurve, Overlay
    from .tables.overlay_files import read_measurements, read_overlay, read_overlays

__all__ = [
    "AccuracyMap",
    "Comparison",
    "Convergence",
    "Debond",
    "DesignCheck",
    "FailureConvergence",
    "FailureStudy",
    "FatigueLife",
    "Identification",
    "LoadCurve",
    "Overlay",
    "Reproduction",
    "Sweep",
    "accuracy_map",
    "check",
    "compare",
    "converge",
    "converge_failure",
    "debond",
    "export",
    "failure",
    "fatigue",
    "identify",
    "read_measurements",
    "read_overlay",
    "read_overlays",
    "reproduce",
    "sweep",
    "view",
]

# Each loads on first use, so that a command imports only what it runs.
_HOMES = {
    "tables.overlay": ("LoadCurve", "Overlay"),
    "tables.overlay_files": ("read_measurements", "read_overlay", "read_overlays"),
    "studies.accuracy_map.study": ("AccuracyMap", "accuracy_map"),
    "studies.check.study": ("DesignCheck", "check"),
    "studies.compare.study": ("Comparison", "compare"),
    "studies.converge.study": ("Convergence", "FailureConvergence", "converge", "converge_failure"),
    "studies.debond.study": ("Debond", "debond"),
    "studies.export.study": ("export",),
    "studies.failure.study": ("FailureStudy", "failure"),
    "studies.fatigue.study": ("FatigueLife", "fatigue"),
    "studies.identify.study": ("Identification", "identify"),
    "studies.reproduce.study": ("Reproduction", "reproduce"),
    "studies.sweep.study": ("Sweep", "sweep"),
    "studies.view.study": ("view",),
}


def _refuse_namesakes() -> None:
    """Say so if a file of the user's, such as fem.py beside their script, hides one of Bondline's packages."""
    for package in ("analytic", "meshes", "fem"):
        found = find_spec(package)
        if found and found.origin and not found.submodule_search_locations:
            raise ImportError(f"{found.origin} hides Bondline's own package {package}; rename that file")


def __getattr__(name: str) -> Any:
    if name == "plots":
        return import_module(".plots", __name__)
    for home, names in _HOMES.items():
        if name in names:
            _refuse_namesakes()
            return getattr(import_module(f".{home}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
