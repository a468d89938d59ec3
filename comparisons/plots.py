"""Plots of results. Each takes matplotlib axes (or makes them with pyplot) and returns them."""

from comparisons.drawing.sketch import section, sketch
from comparisons.studies.compare.contours import contours, mesh, plan, width
from comparisons.studies.compare.curves import deflection, gauges, paths, plate_force, plate_strain, stress
from comparisons.studies.failure.figures import bond_stages, crack_pattern, failure_loads, load_path
from comparisons.studies.sweep.failure.figures import sweep_loads, sweep_parity, sweep_test_ratios
from comparisons.studies.sweep.stresses.figures import sweep_peaks, sweep_ratios, sweep_stresses

__all__ = [
    "bond_stages",
    "contours",
    "crack_pattern",
    "deflection",
    "failure_loads",
    "gauges",
    "load_path",
    "mesh",
    "paths",
    "plan",
    "plate_force",
    "plate_strain",
    "section",
    "sketch",
    "stress",
    "sweep_loads",
    "sweep_parity",
    "sweep_peaks",
    "sweep_ratios",
    "sweep_stresses",
    "sweep_test_ratios",
    "width",
]
