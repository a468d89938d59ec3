"""Plots of a comparison. Each takes matplotlib axes (or makes them with pyplot) and returns them."""

from .contours import contours, mesh
from .profiles import deflection, paths, plate_force, stress
from .sketch import section, sketch

__all__ = ["contours", "deflection", "mesh", "paths", "plate_force", "section", "sketch", "stress"]
