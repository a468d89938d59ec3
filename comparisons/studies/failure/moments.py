"""What a load means for the beam: its largest bending moment, and the uniform load per length.

A load is the total of the scaled loads. The beam also carries its load at bonding, so only the moments can be compared.
"""

import numpy as np

from analytic.formulas.cracked import along_span
from bondline import Case


def largest_moment(case: Case, load: float | None) -> float | None:
    """Return the size of the largest moment (N·mm) under a load (N), with the load at bonding. A pull test has none."""
    if load is None or case.loads.pull:
        return None
    at = along_span(case)
    scaled = case.statics.moment_of_loads(at) * load / case.total_load
    return float(np.abs(case.statics_at_bonding.moment(at) + scaled).max())


def uniform_load(case: Case, load: float | None) -> float | None:
    """Return the part of a load (N) that is spread over the span, in N/mm. It is None if the case has no `udl`."""
    if load is None or not case.statics.udl:
        return None
    return case.statics.udl * load / case.total_load


def gain(case: Case, load: float, other: float) -> float | None:
    """Return the share by which the largest moment under one load exceeds that under another."""
    moment, other_moment = largest_moment(case, load), largest_moment(case, other)
    if moment is None or not other_moment:
        return None
    return moment / other_moment - 1
