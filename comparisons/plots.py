"""Plots of a comparison. Each takes matplotlib axes (or makes them with pyplot) and returns them."""

from comparisons.drawing.sketch import section, sketch
from comparisons.studies.compare.contours import contours, mesh, plan, width
from comparisons.studies.compare.curves import deflection, gauges, paths, plate_force, plate_strain, stress

__all__ = [
    "contours",
    "deflection",
    "gauges",
    "mesh",
    "paths",
    "plan",
    "plate_force",
    "plate_strain",
    "section",
    "sketch",
    "stress",
    "width",
]
