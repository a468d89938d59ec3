"""Which part of a beam is concrete, and the strengths that stand in where the case gives none."""

from .adherends import Stratum
from .case import Case
from .materials import Constants
from .parts import Bar
from .strength import Stirrups

USUAL_TENSILE_STRENGTH = 3.0
USUAL_YIELD_STRENGTH = 500.0
SOFTEST_STEEL = 150e3
_SOFTEST, _STIFFEST = 15e3, 60e3
_LARGEST_POISSON = 0.25
_SAME_KIND = 1.6
"""The moduli of the grades of one material lie within this factor."""


def _before_creep(solid: Constants) -> float:
    """The modulus along the span (MPa), as the case gives it."""
    return solid.E1 * (1 + solid.creep)


def _could_be_concrete(solid: Constants) -> bool:
    return solid.E1 == solid.E2 and _before_creep(solid) < _STIFFEST


def _looks_like_concrete(solid: Constants, has_bars: bool) -> bool:
    """Timber is softer, even if given as isotropic. Plastics and light metals have a larger Poisson's ratio."""
    stiff = _before_creep(solid) >= _SOFTEST * (1 - 1e-9)
    return _could_be_concrete(solid) and stiff and (has_bars or solid.nu12 <= _LARGEST_POISSON + 1e-9)


def concrete_layers(case: Case) -> tuple[Stratum, ...]:
    """Those of `case.layers` that are concrete.

    With `beam.concrete` they are the isotropic ones below 60 GPa, or else the softest. Without it they are the
    isotropic ones of 15 to 60 GPa, if the beam has bars or their Poisson's ratio is at most 0.25. But `beam.strength`
    says that some part is metal or timber, so it rules out a beam that would be all concrete.
    """
    beam, layers = case.beam, case.layers
    if beam.concrete:
        softest = min(layer.constants.E1 for layer in layers)
        found = tuple(layer for layer in layers if _could_be_concrete(layer.constants))
        return found or tuple(layer for layer in layers if softest == layer.constants.E1)
    found = tuple(layer for layer in layers if _looks_like_concrete(layer.constants, bool(beam.bars)))
    return () if beam.strength and len(found) == len(layers) else found


def is_concrete(case: Case) -> bool:
    """Whether any part of the beam is concrete, and so cracks."""
    return bool(concrete_layers(case))


def is_reinforced_concrete(case: Case) -> bool:
    """Return whether the case is a beam with `beam.concrete` and bars, whose bonded face is that concrete.

    Such a beam gets the cracking analysis, the formulas for reinforced concrete and the shear check. A pull test does
    not, nor does a plated girder under a slab.
    """
    if case.loads.pull or not (case.beam.concrete and case.beam.bars):
        return False
    return case.layers[0] in concrete_layers(case)


def layers_with_strength(case: Case) -> tuple[Stratum, ...]:
    """Those of `case.layers` for which `beam.strength` holds.

    They are the ones of the same kind as `beam.material`, such as the stiffer lamellas of a glulam beam, but not a
    slab on a girder or a steel strip in timber. If no layer is of that kind, it holds for all.
    """
    own = _before_creep(case.beam.material.constants())
    alike = (layer for layer in case.layers if 1 / _SAME_KIND < _before_creep(layer.constants) / own < _SAME_KIND)
    return tuple(alike) or case.layers


def tensile_strength(case: Case) -> float:
    """That of `beam.concrete` (MPa), or else a usual one."""
    return case.beam.concrete.ft if case.beam.concrete else USUAL_TENSILE_STRENGTH


def yield_strength(steel: Bar | Stirrups) -> float:
    """As given (MPa), or else a usual one."""
    return steel.yield_strength or USUAL_YIELD_STRENGTH
