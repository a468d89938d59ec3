"""Solving a case with a named model."""

from bondline import Case, InputError, Profile
from bondline.errors import pick

from . import coupled, response, uncoupled
from .joint import Joint
from .models import MODELS, beyond_paper, simplifications


def solve(case: Case, model: str, *, c1: float | None = None, c2: float | None = None) -> Profile:
    """Shear, peel, plate force and deflection by one of the closed-form `MODELS`.

    `c1` and `c2` replace the model's shear-lag coefficients in 1/K = ta/Ga + c1·t1/G1 + c2·t2/G2.
    """
    declared = MODELS[pick(model, MODELS, "model")]
    for name, value in (("c1", c1), ("c2", c2)):
        if value is not None and not 0 <= value <= 10:
            raise InputError("must be between 0 and 10", name, value)
    if c1 is None:
        c1 = declared.c1 * (case.beam.section.shear_lag_factor if declared.uses_xi else 1)
    joint = Joint.of(case, c1, declared.c2 if c2 is None else c2)
    if declared.theory == "exact":
        stresses = coupled.solve(joint)
    else:
        stresses = uncoupled.solve(joint, declared.theory == "equal curvatures")
    return response.profile(joint, stresses, beyond_paper(case, declared) + simplifications(case))
