"""The papers' family of models, and solving a case with a named one."""

from collections.abc import Hashable
from dataclasses import KW_ONLY, dataclass, replace
from numbers import Real
from typing import Literal

import numpy as np

from analytic.protocol import Model, OutsideRange, Peaks
from bondline import Case, InputError, Profile
from bondline.arguments import explained
from bondline.errors import pick
from bondline.notes import Note

from . import coupled, high_order, response, uncoupled
from .decay import Stresses
from .joint import NOT_A_BEAM, Joint
from .models import DIFFERENT, EQUAL, MODELS, SHEAR_LAG, Paper, Theory
from .peaks import no_peaks, search
from .scope import beyond_paper, coverage_of, formula_notes, refuse_undeclared
from .shear_lag import NOT_A_PULL_TEST, ShearLag

_THEORIES: dict[str, Theory] = {"equal": EQUAL, "different": DIFFERENT, "exact": "exact"}
_SIGN_OF_PRESTRESS = Note(
    "prestress-sign",
    "A positive prestress is a plate bonded in tension, whose stresses add to those of the load. The paper's tables"
    " take the other sign, so there the two oppose each other and the peaks are negative. To get the paper's values,"
    " give its prestress with a minus sign.",
    "plate.prestress",
)


class _OfFamily(Model):
    superposable = True

    @property
    def paper(self) -> Paper:
        raise NotImplementedError

    @property
    def equations(self) -> Hashable:
        return self.paper.equations

    def _stresses(self, case: Case) -> tuple[Joint, Stresses]:
        refuse_undeclared(case)
        paper = self.paper
        xi = case.beam_section.shear_lag_factor if paper.uses_xi else 1.0
        joint = Joint.of(case, paper.c1 * xi, paper.c2)
        if paper.theory == "high order":
            return joint, high_order.solve(joint)
        if paper.theory == "exact":
            return joint, coupled.solve(joint)
        return joint, uncoupled.solve(joint, paper.theory == EQUAL)

    def _notes_of_paper(self, case: Case) -> tuple[Note, ...]:
        if self.paper.reverses_prestress and case.plate.prestress:
            return (_SIGN_OF_PRESTRESS,)
        return ()

    def solve(self, case: Case) -> Profile:
        joint, stresses = self._stresses(case)
        notes = (*beyond_paper(case, self.paper.derived), *self._notes_of_paper(case), *formula_notes(case))
        profile = response.profile(joint, stresses, notes)
        if self.paper.theory == "high order":
            return high_order.with_faces(profile, case.adhesive.thickness)
        return profile

    def peaks(self, case: Case) -> Peaks:
        try:
            _, stresses = self._stresses(case)
        except OutsideRange as error:
            return no_peaks(error)
        return search(case, lambda x: np.array([stresses.shear(x), stresses.peel(x)]), stresses.rate)


@dataclass(frozen=True)
class Published(_OfFamily):
    name: str
    declared: Paper

    @property
    def paper(self) -> Paper:
        return self.declared

    @property
    def citation(self) -> str:  # type: ignore[override]
        return self.declared.citation

    def __hash__(self) -> int:
        return hash(self.name)


def _check_coefficient(name: str, value: object) -> None:
    if not isinstance(value, Real) or not 0 <= float(value) <= 10:
        raise InputError("must be between 0 and 10", name, value)


@dataclass(frozen=True)
class Variant(_OfFamily):
    """A member of the papers' family with your own 1/K = ta/Ga + c1·t1/G1 + c2·t2/G2, for `models=`.

    Attributes:
        name: Its name in results.
        c1: The beam's shear-lag coefficient, from 0 to 10.
        c2: The plate's shear-lag coefficient, from 0 to 10.
        curvatures: "equal" (as Smith and Teng), "different" (as Hao) or "exact" (as coupled-exact).
        xi: Whether c1 is multiplied by the section's shear-lag factor ξ.
    """

    name: str = "variant"
    _: KW_ONLY
    c1: float = 0.0
    c2: float = 0.0
    curvatures: Literal["equal", "different", "exact"] = "equal"
    xi: bool = False
    is_users = True

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip() or not self.name.isprintable():
            raise InputError("must be a line of text; give c1 and c2 by keyword", "name", self.name)
        _check_coefficient("c1", self.c1)
        _check_coefficient("c2", self.c2)
        object.__setattr__(self, "curvatures", pick(str(self.curvatures), _THEORIES, "curvatures"))

    @property
    def paper(self) -> Paper:
        return Paper(float(self.c1), float(self.c2), _THEORIES[self.curvatures], None, self.citation, self.xi)

    @property
    def citation(self) -> str:  # type: ignore[override]
        c1 = f"{float(self.c1):.4g}"
        if self.xi:
            c1 += "·ξ"
        return (
            f"Your variant of the papers' family: c1 = {c1}, c2 = {float(self.c2):.4g}, {self.curvatures} curvatures."
        )

    @property
    def fingerprint(self) -> str:
        return repr(self.equations)


PUBLISHED = {name: Published(name, paper) for name, paper in MODELS.items()}


@explained
def solve(case: Case, model: str, *, c1: float | None = None, c2: float | None = None) -> Profile:
    """Solve a case by one closed-form model.

    Args:
        case: The case.
        model: For a beam, one of the names in `MODELS`. For a pull test, "shear-lag".
        c1: Replaces the model's shear-lag coefficient of the beam in 1/K = ta/Ga + c1·t1/G1 + c2·t2/G2. From 0 to 10.
        c2: Replaces that of the plate.

    Returns:
        Shear and peel (MPa), plate force (N), plate strain and deflection (mm) as functions of x (mm), with the peaks.
    """
    if model.strip().casefold() == "calibrated":
        raise InputError("the calibrated model has peaks only: call analytic.calibrated(case)")
    name = pick(model, [*MODELS, SHEAR_LAG], "model")
    if case.loads.pull and name != SHEAR_LAG:
        raise InputError(f'{NOT_A_BEAM}; use "{SHEAR_LAG}"', "model", name)
    if not case.loads.pull and name == SHEAR_LAG:
        raise InputError(NOT_A_PULL_TEST, "model", name)
    coverage_of(case).check(case)
    given = {key: value for key, value in (("c1", c1), ("c2", c2)) if value is not None}
    for key, value in given.items():
        _check_coefficient(key, value)
    if name == SHEAR_LAG:
        return ShearLag(**given).solve(case)
    paper = MODELS[name]
    paper = replace(paper, c1=given.get("c1", paper.c1), c2=given.get("c2", paper.c2))
    return Published(name, replace(paper, uses_xi=paper.uses_xi and c1 is None)).solve(case)
