"""The plane-stress finite-element solution, with its own error estimate."""

from .elements import ELEMENTS
from .solution import Solution
from .solver import solve

__all__ = ["ELEMENTS", "Solution", "solve"]
