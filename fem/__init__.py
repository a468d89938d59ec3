"""The finite-element solutions, in plane stress and in three dimensions, each with its own error estimate."""

from .core.elements import ELEMENTS
from .elastic.plain import WeakForm
from .elastic.solution import Solution, SolvedNotch
from .elastic.solver import solve, weak_form
from .solid.solution import Solution3D
from .solid.solver import solve_3d

__all__ = ["ELEMENTS", "Solution", "Solution3D", "SolvedNotch", "WeakForm", "solve", "solve_3d", "weak_form"]
