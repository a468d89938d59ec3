"""The transformed section of a concrete beam: up to its first crack, and fully cracked.

Sections stay plane, the plate does not slip, and the bars stay elastic. Cracked concrete carries no tension. y runs
inward from the bonded face. A state is the two rows e and κ of the strain e − κ·y, one column per section. It counts
from the unloaded beam, so the plate, which was bonded later, is free of stress in the state at bonding.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bondline import Bar, Case, SolveError
from bondline.beam.adherends import Stratum, cut_strata
from bondline.beam.concrete import USUAL_TENSILE_STRENGTH, concrete_layers, tensile_strength, yield_strength
from bondline.beam.materials import Constants
from bondline.curve import Array
from bondline.notes import Note
from bondline.reading.units import positions

_ITERATIONS = 200
_LEFT_IN_A_CRACK = 1e-7
"""This share of its stiffness keeps a section from turning freely where one level of bars is all that is left."""


def applies(case: Case) -> bool:
    """Whether the case has a cracked section. Without bars, concrete only has a first crack."""
    return bool(case.beam.bars and not case.loads.pull and concrete_layers(case))


@dataclass(frozen=True, eq=False)
class Sections:
    """The sections `at` some distances from the span's left end."""

    case: Case
    at: Array
    bonded_in: Array | None = None
    """The state at bonding. Without it, these are the bare sections at that time: nothing has crept or swollen yet."""

    @property
    def layers(self) -> list[tuple[Stratum, bool]]:
        """Each with whether it is concrete."""
        case, concrete = self.case, {layer.name for layer in concrete_layers(self.case)}
        layers = cut_strata(case.beam, case.plate.face, case.loads.temperature_profile)
        return [(layer, layer.name in concrete) for layer in layers]

    def modulus(self, layer: Stratum) -> float:
        solid = layer.constants.damaged(self.case.beam.damage)
        return solid.E1 * (1 + solid.creep if self.bonded_in is None else 1)

    def free(self, solid: Constants, y: float) -> float:
        return 0.0 if self.bonded_in is None else solid.free_strain(self.case.exposure(y))[0]

    def stretch(self, state: Array, solid: Constants, y: float) -> Array:
        """The strain that causes stress."""
        return np.asarray(state[0] - state[1] * y - self.free(solid, y))

    def _fibres(self, cracked_by: Array | None) -> list[tuple[Array | float, Array | float, Array | float]]:
        """The beam as fibres, each with E·A, y and free strain. Concrete is left out where a state stretches it."""
        levels = [(bar, self.case.upright(bar.height)) for bar in self.case.beam.bars]
        fibres: list[tuple[Array | float, Array | float, Array | float]] = [
            (bar.E * bar.area, y, self.free(bar.constants, y)) for bar, y in levels
        ]
        for layer, is_concrete in self.layers:
            faces = low, high = np.asarray(layer.bottom), np.asarray(layer.top)
            free, parts = [self.free(layer.constants, y) for y in (layer.bottom, layer.top)], [(1.0, low, high)]
            if cracked_by is not None and is_concrete:
                first, last = (self.stretch(cracked_by, layer.constants, y) for y in (layer.bottom, layer.top))
                neutral = low + (high - low) * np.clip(first / np.where(first == last, 1, first - last), 0, 1)
                pressed = np.where(first > 0, neutral, low), np.where(last > 0, neutral, high)
                parts = [(_LEFT_IN_A_CRACK, low, high), (1 - _LEFT_IN_A_CRACK, *pressed)]
            for share, low, high in parts:
                half = share * self.modulus(layer) * layer.width * (high - low) / 2
                levels_of_part = ((low + high) / 2 + side * (high - low) / 12**0.5 for side in (-1, 1))
                fibres += [(half, y, np.interp(y, faces, free)) for y in levels_of_part]
        return fibres

    def balanced(self, moment: Array, cracked_by: Array | None = None) -> Array:
        """The state under sagging moments, with the cracks of another state or with none."""
        case, fibres = self.case, self._fibres(cracked_by)
        own_bending: Array | float = 0.0
        couple = case.side * moment
        if self.bonded_in is not None:
            plate, free, (e, kappa) = case.plate_section, case.plate_free, self.bonded_in
            from_middle = np.abs(self.at - case.plate_start - case.plate_length / 2)
            plated = np.where(from_middle <= case.plate_length / 2 + 1e-12 * case.beam.span, 1.0, 0.0)
            y = -case.adhesive.thickness - plate.lever
            fibres.append((plated * plate.axial_stiffness, y, free.strain + e - kappa * y))
            own_bending = plated * plate.bending_stiffness
            couple = couple + own_bending * (free.curvature + kappa)
        axial, first_moment, second_moment = (sum(k * y**n for k, y, _ in fibres) for n in range(3))
        force, turning = (sum(k * y**n * strain for k, y, strain in fibres) for n in range(2))
        bending, couple = second_moment + own_bending, couple - turning
        state = [force * bending + first_moment * couple, axial * couple + first_moment * force]
        return np.array(state) / (axial * bending - first_moment**2)

    def fully_cracked(self, moment: Array) -> Array:
        state, scale = self.balanced(moment), np.array([[1], [self.case.beam.section.depth]])
        for _ in range(_ITERATIONS):
            before, state = state, self.balanced(moment, state)
            if np.abs((state - before) * scale).max(initial=0) <= 1e-7 * np.abs(state * scale).max(initial=0) + 1e-15:
                return state
        raise SolveError("the cracked section finds no equilibrium")


def along_span(case: Case) -> Array:
    """Distances from the span's left end that are close together, and on both sides of each load and plate end."""
    span, marks = case.beam.span, [case.plate_start, case.plate_start + case.plate_length]
    beside = np.add.outer([-1e-9 * span, 0, 1e-9 * span], marks + [load.at for load in case.loads.all_points])
    return np.sort(np.clip(np.concatenate([np.linspace(0, span, 2001), beside.ravel()]), 0, span))


def _middle(case: Case, at: Array, worst: Array) -> float:
    """x where `worst` is largest. Of a stretch where it is the same, this is the middle."""
    level = np.flatnonzero(worst >= worst.max() - 1e-9 * abs(worst.max()))
    return float(at[level[len(level) // 2]] - case.plate_start)


@dataclass(frozen=True)
class FirstCrack:
    """Where and when the concrete of the uncracked section reaches its tensile strength."""

    factor: float
    """On the case's mechanical load after bonding, with all else held; 0 if what is held does it alone."""
    load: float
    """The total of that load (N)."""
    x: float
    height: float
    """Above the soffit."""
    tensile_strength: float = USUAL_TENSILE_STRENGTH
    at_bonding: bool = False
    """Whether the load at bonding had cracked the bare beam already."""


def _first(sections: Sections, held: Array, added: Array) -> tuple[float, float, float]:
    """The least factor for which the state held + factor·added cracks, then x and the height. Infinite if none does."""
    case, found = sections.case, []
    for layer in (layer for layer, is_concrete in sections.layers if is_concrete):
        for y in (layer.bottom, layer.top):
            room = tensile_strength(case) / sections.modulus(layer) - sections.stretch(held, layer.constants, y)
            rate = added[0] - added[1] * y
            factors = np.where(room <= 0, 0, np.divide(room, rate, np.full(len(room), np.inf), where=rate > 1e-15))
            least = float(factors.min())
            if np.isfinite(least):
                found.append((least, _middle(case, sections.at, -factors if least else -room), case.upright(y)))
    return min(found, default=(np.inf, 0.0, 0.0))


def _crack_at_bonding(case: Case) -> FirstCrack | None:
    if not case.loads.before_bonding:
        return None
    bare = Sections(case, along_span(case))
    state = bare.balanced(case.statics_at_bonding.moment(bare.at))
    factor, x, height = _first(bare, state, 0 * state)
    if factor > 0:
        return None
    return FirstCrack(0.0, 0.0, x, height, tensile_strength(case), at_bonding=True)


def first_crack(case: Case) -> FirstCrack | None:
    """None if the case is no concrete beam, or if no multiple of its mechanical load cracks it."""
    if case.loads.pull or not concrete_layers(case):
        return None
    earlier = _crack_at_bonding(case)
    if earlier:
        return earlier
    at, statics = along_span(case), case.statics
    dead = case.statics_at_bonding.moment(at)
    sections = Sections(case, at, Sections(case, at).balanced(dead))
    held = sections.balanced(dead + statics.unloaded.moment(at))
    factor, x, height = _first(sections, held, sections.balanced(dead + statics.moment(at)) - held)
    if factor == np.inf:
        return None
    return FirstCrack(factor, factor * statics.total, x, height, tensile_strength(case))


def _cracked_states(case: Case, at: Array) -> tuple[Sections, Array, Array]:
    """The sections, their state at bonding and their state in service.

    At bonding the beam is taken as fully cracked if its load had cracked it anywhere, and else as uncracked.
    """
    bare, dead = Sections(case, at), case.statics_at_bonding.moment(at)
    before = bare.fully_cracked(dead) if _crack_at_bonding(case) else bare.balanced(dead)
    sections = Sections(case, at, before)
    return sections, before, sections.fully_cracked(dead + case.statics.moment(at))


def cracked(case: Case, x: Array) -> tuple[Array, Array]:
    """Plate force (N) and the strain of its outer face since bonding, at x along the plate, under all the loads."""
    x, plate, ta = positions(x), case.plate_section, case.adhesive.thickness
    on_plate = (x >= -1e-12 * case.beam.span) & (x <= case.plate_length + 1e-12 * case.beam.span)
    _, before, state = _cracked_states(case, np.where(on_plate, x, 0) + case.plate_start)
    e, kappa = np.where(on_plate, state - before, np.nan)
    force = plate.axial_stiffness * (e + kappa * (ta + plate.lever) - case.plate_free.strain)
    return force, e + kappa * (ta + case.plate.thickness)


class BarStress(NamedTuple):
    """The stress (MPa) of the bars that are nearest to their yield strength, with their x and their height."""

    stress: float
    yield_strength: float
    x: float
    height: float


def bar_stress(case: Case) -> BarStress:
    """In the cracked section under all the loads, anywhere on the span."""
    sections, _, state = _cracked_states(case, along_span(case))

    def worst(bar: Bar) -> BarStress:
        stress = bar.E * sections.stretch(state, bar.constants, case.upright(bar.height))
        largest = float(stress[np.abs(stress).argmax()])
        return BarStress(largest, yield_strength(bar), _middle(case, sections.at, np.abs(stress)), bar.height)

    return max(map(worst, case.beam.bars), key=lambda each: abs(each.stress) / each.yield_strength)


def _kilonewtons(load: float) -> str:
    return np.format_float_positional(abs(load) / 1e3, precision=3, unique=False, fractional=False, trim="-")


def when_it_cracks(case: Case, first: FirstCrack, at_load: str) -> str:
    """Return the sentence that opens a note on cracked concrete. `at_load` names the load, if the crack needs one."""
    if first.factor:
        when = f"at a load of {at_load}"
    elif first.at_bonding:
        when = "under loads.before_bonding alone"
    else:
        when = "before any mechanical load is added"
    whose = "its" if case.beam.concrete else "an assumed"
    return f"The concrete cracks {when}, with {whose} tensile strength of {first.tensile_strength:.3g} MPa."


def past_cracking(case: Case, factor: float) -> Note | None:
    """Return a note if this multiple of the case's mechanical load is past the concrete's first crack."""
    first = first_crack(case)
    if not first or (first.factor and factor <= first.factor):
        return None
    given = _kilonewtons(factor * case.total_load)
    text = when_it_cracks(case, first, f"{_kilonewtons(first.load)} kN, before the {given} kN that is given here")
    text += " This result is for a beam that does not crack, and the real one may fail far earlier."
    return Note("concrete-cracked", text)


def past_yield(case: Case) -> Note | None:
    """Return a note if the bars of the cracked section are above their yield strength."""
    if not applies(case):
        return None
    found = bar_stress(case)
    if abs(found.stress) <= found.yield_strength:
        return None
    bar = next(bar for bar in case.beam.bars if bar.height == found.height)
    whose = "their" if bar.yield_strength else "an assumed"
    return Note(
        "bars-yield",
        f"In the cracked section the bars stand at {abs(found.stress):.0f} MPa, above {whose} yield strength of"
        f" {found.yield_strength:g} MPa. Once they yield, the plate's force and strain are larger than the cracked"
        " section gives, so it is no bound.",
        "beam.bars",
    )
