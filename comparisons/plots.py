"""Plots of results. Each takes matplotlib axes (or makes them with pyplot) and returns them."""

from matplotlib.axes import Axes

from bondline.arguments import explained
from bondline.errors import pick
from comparisons.drawing.sketch import section, sketch
from comparisons.scoring.figures import gauge_plot
from comparisons.scoring.wording import SHOWN
from comparisons.studies.compare.contours import contours, mesh, plan, width
from comparisons.studies.compare.curves import deflection, paths, plate_force, plate_strain, stress
from comparisons.studies.compare.result import ComparisonOutcome
from comparisons.studies.failure.cracks import crack_pattern
from comparisons.studies.failure.figures import bond_stages, failure_loads, load_path
from comparisons.studies.failure.result import FailureOutcome
from comparisons.studies.identify.figures import bond_law, pull_curve, pull_strains
from comparisons.studies.sweep.failure.figures import sweep_loads, sweep_parity, sweep_test_ratios
from comparisons.studies.sweep.scatter_figures import sweep_histogram, sweep_importance
from comparisons.studies.sweep.stresses.curve_figures import sweep_stresses
from comparisons.studies.sweep.stresses.figures import sweep_peaks, sweep_ratios, sweep_stress_intensity

__all__ = [
    "bond_law",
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
    "pull_curve",
    "pull_strains",
    "section",
    "sketch",
    "stress",
    "sweep_histogram",
    "sweep_importance",
    "sweep_loads",
    "sweep_parity",
    "sweep_peaks",
    "sweep_ratios",
    "sweep_stress_intensity",
    "sweep_stresses",
    "sweep_test_ratios",
    "width",
]


@explained
def gauges(result: ComparisonOutcome | FailureOutcome, which: str = "strain", ax: Axes | None = None) -> Axes:
    """Draw your data as open markers, each set with FE at its own load.

    Args:
        result: What `compare` or `failure` returned.
        which: "strain" (µε), "shear" or "peel" (MPa), "plate_force" (kN) or "deflection" (mm). The shear includes
            that between neighbouring strain gauges.
        ax: The axes to draw on. By default pyplot makes new ones.
    """
    if isinstance(result, FailureOutcome):
        return gauge_plot(result.gauges, pick(which, SHOWN, "quantity"), ax)
    return gauge_plot(result.matches, pick(which, SHOWN, "quantity"), ax, result.cracks_above)
