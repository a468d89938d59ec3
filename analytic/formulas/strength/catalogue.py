"""The built-in formulas for the failure load, by name, and the kind of case that each is for."""

from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from analytic.formulas.models import CITATIONS
from analytic.formulas.overload import past_strength
from analytic.protocol import Capacity, StrengthModel
from bondline import BondlineError, Case, InputError
from bondline.beam.concrete import is_reinforced_concrete
from bondline.beam.coverage import Coverage
from bondline.beam.features import Feature
from bondline.notes import Note

from . import elastic, pulls, reinforced, scope, shear
from .validity import not_applicable

Kind = Literal["elastic beam", "pull test", "reinforced concrete beam"]
ELASTIC: Kind = "elastic beam"
PULL: Kind = "pull test"
REINFORCED: Kind = "reinforced concrete beam"


def kind_of(case: Case) -> Kind:
    """A beam of `beam.concrete` with bars cracks. Any other is elastic, as is a plated girder under a slab."""
    if case.loads.pull:
        return PULL
    if is_reinforced_concrete(case):
        return REINFORCED
    return ELASTIC


def _above_a_strength(case: Case, load: float) -> list[Note]:
    """A damage zone is lost section here, and a notch leaves its net section."""
    notes = past_strength(case, load / case.total_load)
    return [note for note in notes if note.code == "past-strength"]


def _above_shear_limit(case: Case, load: float, plated: bool = True) -> list[Note]:
    limit = shear.shear_limit(case, plated)
    if not limit or abs(load) <= abs(limit.factor * case.total_load):
        return []
    beam = "beam" if plated else "bare beam"
    text = f"The {beam} fails in shear first, at {abs(limit.factor * case.total_load) / 1e3:,.1f} kN."
    return [Note("above-shear-limit", text)]


def _above_bare_shear_limit(case: Case, load: float) -> list[Note]:
    return _above_shear_limit(case, load, plated=False)


def _above_bending_or_shear(case: Case, load: float) -> list[Note]:
    notes = _above_shear_limit(case, load)
    bending = reinforced.by_full_bond(case).load
    if bending is not None and abs(load) > abs(bending):
        text = f"Even with full bond, the beam fails in bending first, at {abs(bending) / 1e3:,.1f} kN."
        notes.append(Note("above-full-bond", text))
    return notes


class Use(NamedTuple):
    """A formula as it applies to one kind of case."""

    function: Callable[[Case], Capacity]
    coverage: Coverage
    earlier_failures: Callable[[Case, float], Iterable[Note]] | None = None
    """It gives a note on each other way in which the case fails below the formula's load."""
    still_valid: Set[Feature] = frozenset()
    """Leaving out any other feature puts the case outside the formula's validity."""


@dataclass(frozen=True)
class Formula(StrengthModel):
    """A built-in formula, with its use for each kind of case that it covers."""

    name: str
    uses: Mapping[Kind, Use] = field(hash=False, repr=False)
    citation: str

    def capacity(self, case: Case) -> Capacity:
        use = self.uses.get(kind_of(case))
        if use is None:
            kinds = " and ".join(f"{kind}s" for kind in self.uses)
            return not_applicable(f"It is for {kinds}.")
        for feature in use.coverage.refused(case):
            return not_applicable(f"It does not cover {feature.words}.", feature.key)
        if case.is_control:
            case = case.without_plate()
        try:
            found = use.function(case)
            if found.load is None:
                return found
            earlier = use.earlier_failures(case, found.load) if use.earlier_failures else ()
        except InputError as error:
            return not_applicable(f"{error}.", error.key)
        except BondlineError as error:
            return not_applicable(f"{error}.")
        left_out = use.coverage.left_out(case)
        harmless = {feature.key for feature in use.still_valid}
        outside = found.outside or any(note.key not in harmless for note in left_out)
        return replace(found, notes=(*earlier, *left_out, *found.notes), outside=outside)


def _of_elastic_beams(function: Callable[[Case], Capacity]) -> dict[Kind, Use]:
    return {ELASTIC: Use(function, scope.ELASTIC_BEAM, _above_a_strength)}


def _of_pull_tests(function: Callable[[Case], Capacity]) -> dict[Kind, Use]:
    return {PULL: Use(function, scope.PULL_TEST)}


def _of_debonding_strain(function: Callable[[Case], Capacity]) -> dict[Kind, Use]:
    return {REINFORCED: Use(function, scope.DEBONDING_STRAIN, _above_shear_limit, scope.STILL_VALID)}


FORMULAS = {
    formula.name: formula
    for formula in (
        Formula(
            "principal-stress",
            _of_elastic_beams(elastic.by_principal_stress),
            "The adhesive's principal stress reaches the bond's tensile strength. The stresses are those of "
            + CITATIONS["smith-teng-2001"],
        ),
        Formula(
            "energy-balance",
            _of_elastic_beams(elastic.by_energy_balance),
            "The energy release rate of beam theory, at the plate's end, reaches the shear toughness.",
        ),
        Formula(
            "shear-cohesive",
            _of_elastic_beams(elastic.by_shear_cohesive) | _of_pull_tests(pulls.by_rigid_softening),
            "The closed form of a rigid-softening bond in pure shear, without peel. A law as points is integrated.",
        ),
        Formula(
            "chen-teng-2001", _of_pull_tests(pulls.by_chen_teng), "Chen and Teng (2001), from public implementations."
        ),
        Formula("fib-14", _of_pull_tests(pulls.by_fib_14), "fib Bulletin 14, from public implementations."),
        Formula(
            "section-unplated",
            {
                REINFORCED: Use(
                    reinforced.by_unplated_section, scope.BARE_SECTION, _above_bare_shear_limit, scope.STILL_VALID
                )
            },
            "Plane sections without the plate: the highest moment before the concrete crushes at a strain of 0.003.",
        ),
        Formula(
            "section-full-bond",
            {REINFORCED: Use(reinforced.by_full_bond, scope.FULL_BOND, _above_shear_limit, scope.STILL_VALID)},
            "Plane sections with a plate that never comes off, until it ruptures or the concrete crushes.",
        ),
        Formula(
            "aci-440",
            _of_debonding_strain(reinforced.by_aci_440),
            "ACI 440.2R-17 without its reduction factors, from public implementations.",
        ),
        Formula(
            "cnr-dt-200",
            _of_debonding_strain(reinforced.by_cnr_dt_200),
            "CNR-DT 200 R1/2013 at intermediate cracks, with its characteristic coefficient and no partial factors.",
        ),
        Formula(
            "smith-teng-2002",
            {
                REINFORCED: Use(
                    reinforced.by_smith_teng_2002,
                    scope.PLATE_END_SHEAR,
                    _above_bending_or_shear,
                    {Feature.PRECRACKING, Feature.DAMAGE},
                )
            },
            "Smith and Teng (2002) at the plate's end, as recalled; it was not checked against any source.",
        ),
        Formula(
            "cnr-dt-200-mean",
            _of_debonding_strain(reinforced.by_cnr_dt_200_mean),
            "CNR-DT 200 R1/2013 at intermediate cracks, with the mean of its coefficient (10.2.4).",
        ),
        Formula(
            "mc2010-shear",
            {REINFORCED: Use(shear.by_model_code, scope.SHEAR, still_valid=scope.STILL_VALID)},
            f"Shear by the fib Model Code 2010, 7.3.3, with mean strengths, times {shear.MEAN_OVER_CODE:g}. The code's"
            " text was not opened; its equations agree with the package structuralcodes.",
        ),
    )
}


def names_for(case: Case) -> tuple[str, ...]:
    """Return the built-in formulas for this kind of case. A control beam has none of those that need a plate."""
    kind = kind_of(case)
    names = [name for name, formula in FORMULAS.items() if kind in formula.uses]
    if case.is_control:
        names = [name for name in names if not FORMULAS[name].uses[kind].coverage.refuses(Feature.CONTROL_BEAM)]
    return tuple(names)
