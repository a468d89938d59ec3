"""What users run: comparisons, convergence studies, sweeps, the papers, debonding, exports and the viewer."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .compared.comparison import Comparison, compare
    from .compared.overlay_files import read_overlay
    from .compared.overlays import Overlay
    from .convergence.study import Convergence, converge
    from .debonding.study import Debond, debond
    from .exports.writing import export
    from .papers.reproduction import Reproduction, reproduce
    from .sweeps.run import Sweep, sweep
    from .viewer.launch import view

__all__ = [
    "Comparison",
    "Convergence",
    "Debond",
    "Overlay",
    "Reproduction",
    "Sweep",
    "compare",
    "converge",
    "debond",
    "export",
    "read_overlay",
    "reproduce",
    "sweep",
    "view",
]

# Each loads on first use, so that a command imports only what it runs.
_HOMES = {
    "compared.comparison": ("Comparison", "compare"),
    "compared.overlay_files": ("read_overlay",),
    "compared.overlays": ("Overlay",),
    "convergence.study": ("Convergence", "converge"),
    "debonding.study": ("Debond", "debond"),
    "exports.writing": ("export",),
    "papers.reproduction": ("Reproduction", "reproduce"),
    "sweeps.run": ("Sweep", "sweep"),
    "viewer.launch": ("view",),
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f".{home}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
