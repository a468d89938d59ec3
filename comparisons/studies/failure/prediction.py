"""The failure load of one case, by FE and by each formula. A sweep needs no more than this."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from analytic.formulas.cracked import along_span, past_cracking
from analytic.formulas.strength.catalogue import FORMULAS, names_for
from analytic.protocol import Capacity, StrengthModel
from analytic.users.strength import StrengthChoice, chosen_strength_models
from bondline import Case, InputError
from bondline.beam.advice import case_warnings
from bondline.beam.bond import XIA_TENG, bond_law, cold_shear_modulus
from bondline.beam.concrete import concrete_layers, is_concrete, tensile_strength
from fem.beam.failure import Failure

from .analyses import Analysis, analysis_of, check_loaded, solve_failure

Models = Iterable[StrengthChoice] | StrengthChoice | None
_EXPLAINED_EXCESS, _NOTABLE_SOFTENING = 0.1, 0.7


@dataclass(frozen=True, eq=False)
class Prediction:
    """A load is the total of the scaled loads, in N. Without FE, its own values are None."""

    case: Case = field(repr=False)
    fe: Failure | None = field(repr=False)
    models: Mapping[str, Capacity]
    warnings: tuple[str, ...]

    @property
    def analysis(self) -> Analysis:
        return analysis_of(self.case)

    @property
    def factor(self) -> float | None:
        """The factor on the scaled loads at failure."""
        return self.fe.factor if self.fe else None

    @property
    def load(self) -> float | None:
        """The total of the scaled loads at failure (N)."""
        return self.fe.load if self.fe else None

    @property
    def mode(self) -> str | None:
        """The event that governs."""
        return self.fe.mode if self.fe else None

    @property
    def test_ratio(self) -> float | None:
        """`test.failure_load` over FE's load."""
        tested = self.case.test.failure_load if self.case.test else None
        return tested / abs(self.load) if tested and self.load else None

    def ratio(self, name: str) -> float | None:
        """The load of one of the `models` over FE's."""
        load = self.models[name].load
        return abs(load / self.load) if load is not None and self.load else None


def models_for(case: Case, models: Models) -> tuple[StrengthModel, ...]:
    """None stands for the built-in formulas for this kind of case."""
    return chosen_strength_models(names_for(case) if models is None else models, FORMULAS)


def ignored_cracking(case: Case, load: float) -> str | None:
    """A warning if the case is a concrete beam that is solved as elastic, and that cracks below this load (N)."""
    is_elastic_beam = analysis_of(case) == "cohesive" and not case.loads.pull
    return past_cracking(case, load / case.total_load) if is_elastic_beam else None


def _doubts(case: Case, load: float | None) -> Iterator[str]:
    """What limits every load of this case, whether FE or a formula gives it."""
    with suppress(InputError):
        if bond_law(case).sources["shear_toughness"] == XIA_TENG:
            yield (
                f"The shear toughness comes from the law of {XIA_TENG}, which is for brittle adhesives. It underrates"
                " the load of a ductile adhesive by a factor of about 1.7. A pull test gives bond.shear_toughness."
            )
    if (left := case.adhesive_constants.G12 / cold_shear_modulus(case)) < _NOTABLE_SOFTENING:
        yield (
            f"At {case.bond_temperature:g} °C the adhesive has {left:.0%} of its stiffness left. The bond law is not"
            " weakened with it, so give its values for this temperature. Otherwise the load may be far too high."
        )
    in_tension = case.loads.pull and case.loads.pull.held == "far" and is_concrete(case)
    if in_tension and load and load > (cracking := tensile_strength(case) * case.beam.section.area):
        yield f"The block is in tension. Its concrete cracks first, at about {cracking / 1e3:.3g} kN."
    if load is not None and (cracks := ignored_cracking(case, load)):
        can_crack = case.layers[0] in concrete_layers(case)
        yield cracks + " With beam.concrete and beam.bars, the analysis lets the concrete crack." * can_crack


def gain(case: Case, load: float, other: float) -> float:
    """By what share the largest moment under one total of the scaled loads exceeds that under another.

    The load at bonding counts. Without it, this is the share by which the one load exceeds the other.
    """
    at = along_span(case)
    dead, live = case.statics_at_bonding.moment(at), case.statics.moment_of_loads(at)
    larger, smaller = (np.abs(dead + live * each / case.total_load).max() for each in (load, other))
    return float(larger / smaller - 1)


def _above_the_section(case: Case, fe: Failure | None, found: Mapping[str, Capacity]) -> Iterator[str]:
    """Plane sections have no hardening of the steel and no tension in the cracks, which explains up to a tenth."""
    if not fe or fe.analysis != "cracking":
        return
    bare = fe.unplated_factor and fe.unplated_factor * case.total_load
    for name, beam, load in (("section-full-bond", "plated", fe.load), ("section-unplated", "bare", bare)):
        section = found[name].load if name in found and (case.gaps or not found[name].outside) else None
        if load and section and (excess := gain(case, load, section)) > _EXPLAINED_EXCESS:
            yield (
                f"FE's {beam} beam carries {excess:.0%} more moment than {name}. FE lets steel harden and cracks"
                " carry some tension. The lower load is the safer one."
            )


def beside(case: Case, fe: Failure | None, chosen: Sequence[StrengthModel]) -> Prediction:
    """The formulas beside an FE solution, with the warnings of both."""
    found = {model.name: model.capacity(case) for model in chosen}
    loads = [fe.load] if fe else [each.load for each in found.values() if each.load is not None]
    warnings = *case_warnings(case), *(fe.warnings if fe else ()), *_doubts(case, max(loads, key=abs, default=None))
    return Prediction(case, fe, found, tuple(dict.fromkeys((*warnings, *_above_the_section(case, fe, found)))))


def predict(case: Case, models: Models = None, *, fe: bool = True) -> Prediction:
    """FE raises its errors. A formula does not: it has no load then, and its notes say why."""
    check_loaded(case)
    chosen = models_for(case, models)
    return beside(case, solve_failure(case, bare=False) if fe else None, chosen)
