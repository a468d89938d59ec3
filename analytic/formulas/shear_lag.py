"""`shear-lag`: the elastic pull test as two bars that are joined by a bed of shear springs.

The plate's force N grows from 0 at its left end to the pull P at its right one, and τ = N′/b. The block carries −N if
it is held near the pull, and P − N if it is held at the far end. It lies on a rigid base, so nothing bends:

    N″ = λ²·(N − N∞)        λ² = b·K·(1/E1A1 + 1/E2A2)        N∞ = b·K·(ε0 + P/E1A1 if held far)/λ²
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analytic.protocol import Model, OutsideRange, Peaks
from bondline import Case, Profile
from bondline.curve import Array, Curve
from bondline.notes import Note

from .joint import shear_stiffness
from .models import CITATIONS, SHEAR_LAG
from .peaks import no_peaks, search
from .response import POINTS, pieces
from .scope import formula_notes, refuse_undeclared

NOT_A_PULL_TEST = "it is a formula for a pull test, and this case has no loads.pull"
_NOTABLE_BLOCK = 0.25
"""The block's shear matters if it adds this share to the adhesive's."""
_SOFT_BLOCK = Note(
    "soft-block",
    "The block's own shear deformation matters here, and the formula leaves it out: the force passes into the block"
    " over a longer length than it gives.",
)


def completed(case: Case, shear: Curve, peel: Curve, notes: tuple[Note, ...]) -> Profile:
    """A pull test's profile from its stresses. The plate's force is b·∫τ, and neither plate nor block bends."""
    summed, breaks, free = shear.integral(), shear.breaks, case.plate_free.strain
    force = Curve(breaks, case.plate.width * summed.coefficients)
    strain = Curve.sampling(lambda x: free + force(x) / case.plate_section.axial_stiffness, breaks, POINTS)
    flat = Curve(np.array([0, case.beam.span]) - case.plate_start, np.zeros((1, 1)))
    return Profile(shear, peel, force, flat, notes, strain, case)


@dataclass(frozen=True)
class ShearLag(Model):
    """The bond's shear compliance is 1/K = ta/Ga + c1·t1/G1 + c2·t2/G2. The model has no peel."""

    c1: float = 0.0
    c2: float = 0.0
    superposable = True
    name = SHEAR_LAG
    citation = CITATIONS[SHEAR_LAG]

    def _shear(self, case: Case) -> tuple[Callable[[Array], Array], float]:
        """τ as a function of x, and λ."""
        if not case.loads.pull:
            raise OutsideRange(NOT_A_PULL_TEST)
        refuse_undeclared(case)
        EA1, EA2 = case.beam_section.axial_stiffness, case.plate_section.axial_stiffness
        P, b, L, compliance = case.total_load, case.plate.width, case.plate_length, 1 / EA1 + 1 / EA2
        lam = (b * shear_stiffness(case, self.c1, self.c2) * compliance) ** 0.5
        mismatch = case.beam_free.strain - case.plate_free.strain
        if case.loads.pull.held == "far":
            mismatch += P / EA1
        far_inside = mismatch / compliance

        def hyperbolic(x: Array) -> Array:
            """cosh(λ·x)/sinh(λ·L), which cannot overflow when it is written so."""
            return np.asarray((np.exp(-lam * (L - x)) + np.exp(-lam * (L + x))) / -np.expm1(-2 * lam * L))

        return lambda x: lam / b * ((P - far_inside) * hyperbolic(x) + far_inside * hyperbolic(L - x)), lam

    def solve(self, case: Case) -> Profile:
        function, lam = self._shear(case)
        shear = Curve.sampling(function, pieces(case.plate_length, (), lam), POINTS)
        block = case.beam_section.shear_compliance / 3 * case.plate.width / case.layers[0].width
        notes = formula_notes(case)
        if not self.c1 and block * shear_stiffness(case, 0, 0) > _NOTABLE_BLOCK:
            notes = (_SOFT_BLOCK, *notes)
        return completed(case, shear, Curve(shear.breaks, shear.coefficients * np.nan), notes)

    def peaks(self, case: Case) -> Peaks:
        try:
            function, lam = self._shear(case)
        except OutsideRange as error:
            return no_peaks(error)
        return search(case, lambda x: np.array([function(x), x * np.nan]), lam)
