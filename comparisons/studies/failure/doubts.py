"""What limits the failure load of a case, whether FE or a formula gives it."""

from collections.abc import Iterator, Mapping, Sequence

from analytic.formulas.cracked import past_cracking
from analytic.formulas.strength.catalogue import FORMULAS
from analytic.protocol import Capacity, StrengthModel
from bondline import Case, InputError, Note, tested
from bondline.beam.bond import GIVEN, XIA_TENG, bond_law, cold_shear_modulus
from bondline.beam.concrete import concrete_layers, is_concrete, tensile_strength
from bondline.beam.strength import BondLaw, lu
from comparisons.labels import formula_label
from comparisons.text import kN, number
from fem.beam.failure import Failure

from .analyses import analysis_of
from .moments import gain

_NOTABLE_SOFTENING = 0.7
"""An adhesive with less than this share of its cold stiffness is near its glass transition."""
_FAR_STRONGER = 2.0
"""Few pull tests on concrete carry this many times the load of Lu's law. That load grows as √toughness."""
_EXPLAINED_EXCESS = 0.1
"""Plane sections have no hardening of the steel and no tension in the cracks, which explains this much moment."""
_EXPLAINED_BY_THE_BLOCK = 1.05
"""Shear lag takes the block of a pull test as a bar, which explains a load of FE's up to this many times its own."""
_IN_KILONEWTONS = 0.01
"""A user's formula below this share of FE's load has probably returned kN."""


def ignored_cracking(case: Case, load: float) -> Note | None:
    """Return a note if the case is a concrete beam that is solved as elastic, and that cracks below this load (N)."""
    if case.loads.pull or analysis_of(case) == "cracking":
        return None
    note = past_cracking(case, load / case.total_load)
    if note and case.layers[0] in concrete_layers(case):
        return note.reworded(f"{note} With beam.concrete and beam.bars, the analysis lets the concrete crack.")
    return note


def _assumed_toughness(law: BondLaw) -> Iterator[Note]:
    if law.sources["shear_toughness"] == XIA_TENG:
        ductile = tested.scatter(tested.DUCTILE_PULLS_ON_STEEL)
        yield Note(
            "assumed-toughness",
            f"The shear toughness comes from the law of {XIA_TENG}, which is for brittle adhesives. Joints with a"
            f" ductile one carried {ductile.mean:.1f} times its load. A pull test gives bond.shear_toughness.",
            "bond.shear_toughness",
        )


def _stronger_than_concrete(case: Case, law: BondLaw) -> Iterator[Note]:
    """A plate comes off concrete with a skin of that concrete on it, so an adhesive's own values do not apply."""
    face = case.layers[0]
    if face not in concrete_layers(case):
        return
    ft = tensile_strength(case)
    strength, _, toughness = lu(case.plate.width / face.width, ft)
    # Each key's usual value, its unit, and the factor on it that would double a joint's load.
    usual = {
        "shear_strength": (strength, "MPa", _FAR_STRONGER),
        "shear_toughness": (toughness, "N/mm", _FAR_STRONGER**2),
        "tensile_strength": (ft, "MPa", _FAR_STRONGER),
    }
    excesses = [
        f"a {key.replace('_', ' ')} of {number(getattr(law, key), 3)} {unit} against about {number(value, 2)}"
        for key, (value, unit, factor) in usual.items()
        if law.sources.get(key) == GIVEN and getattr(law, key) > factor * value
    ]
    if excesses:
        yield Note(
            "bond-stronger-than-concrete",
            f"The bond is far stronger than this concrete: it has {', and '.join(excesses)}. The concrete under the"
            " adhesive fails first, so the load may be several times too high. Give values from a pull test on this"
            " concrete, or give beam.concrete and no bond.",
            "bond",
        )


def _hot_adhesive(case: Case) -> Iterator[Note]:
    stiffness_left = case.adhesive_constants.G12 / cold_shear_modulus(case)
    if stiffness_left < _NOTABLE_SOFTENING:
        yield Note(
            "hot-adhesive",
            f"At {case.bond_temperature:g} °C the adhesive has {stiffness_left:.0%} of its stiffness left. The bond law"
            " is not weakened with it, so give its values for this temperature, or the load may be far too high.",
            "adhesive.material",
        )


def of_the_bond(case: Case) -> Iterator[Note]:
    """Yield the doubts about the bond's strength."""
    if case.is_control:
        return
    yield from _hot_adhesive(case)
    try:
        law = bond_law(case)
    except InputError:  # The formulas run without FE, and each then says what it lacks.
        return
    yield from _assumed_toughness(law)
    yield from _stronger_than_concrete(case, law)


def of_the_concrete(case: Case, load: float | None) -> Iterator[Note]:
    """Yield a note if concrete that is taken as elastic cracks below this load (N)."""
    if load is None:
        return
    if case.loads.pull and case.loads.pull.held == "far" and is_concrete(case):
        cracking_load = tensile_strength(case) * case.beam.section.area
        if load > cracking_load:
            text = f"The block is in tension. Its concrete cracks first, at about {kN(cracking_load, 3)} kN."
            yield Note("block-cracks", text, "loads.pull.held")
    cracks = ignored_cracking(case, load)
    if cracks:
        yield cracks


def above_the_energy_limit(fe: Failure | None) -> Iterator[Note]:
    """Yield a note if a pull test with a law as points has a first peak that shear lag cannot explain."""
    if fe is None or not (fe.case.loads.pull and fe.bond.curve and fe.debonds):
        return
    by_shear_lag = FORMULAS["shear-cohesive"].capacity(fe.case).load
    if by_shear_lag and fe.load > _EXPLAINED_BY_THE_BLOCK * by_shear_lag:
        yield Note(
            "first-peak",
            f"FE's load is {fe.load / by_shear_lag - 1:.0%} above the {kN(by_shear_lag)} kN that the bond law gives by"
            " shear lag. A law that drops suddenly has a first peak, which a small flaw would remove. The lower load"
            " is the safer one.",
            "bond.shear",
        )


def above_the_section(case: Case, fe: Failure | None, found: Mapping[str, Capacity]) -> Iterator[Note]:
    """Yield a note if FE's plated or bare beam carries more than plane sections can explain."""
    if fe is None or not fe.has_cracks:
        return
    loads = {"section-full-bond": ("plated", fe.load)}
    if fe.unplated_factor:
        loads["section-unplated"] = ("bare", fe.unplated_factor * case.total_load)
    for name, (beam, load) in loads.items():
        section = found.get(name)
        # A section formula is marked as outside where it ignores a gap, but it is still an upper bound there.
        if section is None or not section.load or (section.outside and not case.gaps):
            continue
        excess = gain(case, load, section.load)
        if excess is not None and excess > _EXPLAINED_EXCESS:
            yield Note(
                "above-plane-sections",
                f"FE's {beam} beam carries {excess:.0%} more moment than the {formula_label(name).lower()}. FE lets"
                " steel harden and cracks carry some tension. The lower load is the safer one.",
            )


def of_users_formulas(
    chosen: Sequence[StrengthModel], found: Mapping[str, Capacity], fe: Failure | None
) -> Iterator[Note]:
    """Yield a note on each formula of the user's that gives no load, or a doubtful one."""
    for model in chosen:
        if not model.is_users:
            continue
        capacity = found[model.name]
        if capacity.load is None:
            for reason in capacity.notes:
                yield Note("formula-failed", f"{model.name} gives no load: {reason}")
            continue
        for note in capacity.notes:
            yield note.reworded(f"{model.name}: {note}")
        if fe and fe.load and 0 < abs(capacity.load / fe.load) < _IN_KILONEWTONS:
            share = number(abs(capacity.load / fe.load), 2)
            text = f"{model.name} gives {share} times FE's load. It must return the load in N, not in kN."
            yield Note("formula-unit", text)
