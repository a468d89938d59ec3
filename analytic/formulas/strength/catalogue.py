"""The built-in formulas for the failure load, by name, and the kind of case that each is for."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from analytic.formulas.models import CITATIONS
from analytic.protocol import Capacity, StrengthModel
from bondline import BondlineError, Case
from bondline.beam.concrete import concrete_layers

from . import elastic, pulls, reinforced
from .validity import not_applicable

Kind = Literal["elastic beam", "pull test", "reinforced concrete beam"]
ELASTIC: Kind = "elastic beam"
PULL: Kind = "pull test"
REINFORCED: Kind = "reinforced concrete beam"


def kind_of(case: Case) -> Kind:
    """A beam of `beam.concrete` with bars cracks. Any other is elastic, as is a plated girder under a slab."""
    if case.loads.pull:
        return PULL
    return REINFORCED if case.beam.concrete and case.beam.bars and case.layers[0] in concrete_layers(case) else ELASTIC


@dataclass(frozen=True)
class Formula(StrengthModel):
    """A built-in formula, with its function for each kind of case that it covers."""

    name: str
    functions: Mapping[Kind, Callable[[Case], Capacity]] = field(hash=False, repr=False)
    citation: str

    def capacity(self, case: Case) -> Capacity:
        if (kind := kind_of(case)) not in self.functions:
            return not_applicable(f"It is for {' and '.join(f'{each}s' for each in self.functions)}.")
        if kind == REINFORCED and any(band.material for band in case.beam.section.bands):
            return not_applicable("It needs a section of one concrete, and a layer has a material of its own.")
        try:
            return self.functions[kind](case)
        except BondlineError as error:
            return not_applicable(f"{error}.")


FORMULAS = {
    formula.name: formula
    for formula in (
        Formula(
            "principal-stress",
            {ELASTIC: elastic.by_principal_stress},
            "The adhesive's principal stress reaches the bond's tensile strength. The stresses are those of "
            + CITATIONS["smith-teng-2001"],
        ),
        Formula(
            "energy-balance",
            {ELASTIC: elastic.by_energy_balance},
            "The energy release rate of beam theory, at the plate's end, reaches the shear toughness.",
        ),
        Formula(
            "shear-cohesive",
            {ELASTIC: elastic.by_shear_cohesive, PULL: pulls.by_rigid_softening},
            "The closed form of a rigid-softening bond in pure shear, without peel.",
        ),
        Formula("chen-teng-2001", {PULL: pulls.by_chen_teng}, "Chen and Teng (2001), from public implementations."),
        Formula("fib-14", {PULL: pulls.by_fib_14}, "fib Bulletin 14, from public implementations."),
        Formula(
            "section-unplated",
            {REINFORCED: reinforced.by_unplated_section},
            "Plane sections without the plate, until the concrete crushes at a strain of 0.003.",
        ),
        Formula(
            "section-full-bond",
            {REINFORCED: reinforced.by_full_bond},
            "Plane sections with a plate that never comes off, until it ruptures or the concrete crushes.",
        ),
        Formula(
            "aci-440",
            {REINFORCED: reinforced.by_aci_440},
            "ACI 440.2R-17 without its reduction factors, from public implementations.",
        ),
        Formula(
            "cnr-dt-200",
            {REINFORCED: reinforced.by_cnr_dt_200},
            "CNR-DT 200 R1/2013 at intermediate cracks, without its partial factors, from public implementations.",
        ),
        Formula(
            "smith-teng-2002",
            {REINFORCED: reinforced.by_smith_teng_2002},
            "Smith and Teng (2002) at the plate's end, as recalled; it was not checked against any source.",
        ),
    )
}


def names_for(case: Case) -> tuple[str, ...]:
    """The built-in formulas for this kind of case."""
    return tuple(name for name, formula in FORMULAS.items() if kind_of(case) in formula.functions)
