"""The beam-theory estimate of the energy released as the plate peels off."""

import numpy as np

from bondline import Case

from .joint import Joint


def energy_release_rate(case: Case, tip: float) -> float:
    """G (N/mm) for a long crack whose tip is at x = `tip`.

    It is the difference in complementary energy per length between the bare beam and the fully composite section,
    under the moment at the tip. It leaves out the shear force, the adhesive and all local deformation.
    """
    j = Joint.of(case)
    moment, stiffness = float(j.moment(np.array(tip))), j.EI1 + j.EI2
    mismatch = (moment + j.free_moment) * j.lever / stiffness + float(j.mismatch_at(tip))
    parting = moment / j.EI1 + j.kappa1 - j.kappa2
    compliance = 1 / j.EA1 + 1 / j.EA2 + j.lever**2 / stiffness
    return (mismatch**2 / compliance + parting**2 * j.EI1 * j.EI2 / stiffness) / (2 * j.b)
