"""What happens before the scaled loads, in order: precracking, the load at bonding, the repair and the free strains."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

from bondline import InputError, SolveError
from bondline.beam.adherends import of_beam
from bondline.beam.statics import Statics
from bondline.curve import Array

from .equilibrium import Actions, Equilibrium, solve_equilibrium
from .layout import Layout
from .loading import bends, forces, free_strains
from .parts import bare_parts, plate_parts
from .path import Stage, Step, load_steps
from .repairs import anchor_parts, wrap_parts
from .rules import has_failed
from .structure import Structure

_INCREMENTS = 10
"""Free strains come on in this many equal steps, so that the cracks that they cause form one after the other."""
_SHARES_ON_UNLOADING = (0.5, 0.1, 1e-3)
"""A load comes off in these steps. A trace of it stays, since an error is measured against the energy in the beam."""
_MOST_DAMAGE = 0.99
"""`beam.damage` must stay below 1."""


def unloaded(layout: Layout) -> Stage:
    """Return the bare beam before anything acts on it."""
    structure = Structure(bare_parts(layout), layout.unknowns.size, layout.held)
    zero = np.zeros(structure.size)
    start = Equilibrium(zero, structure.respond(zero, {}, structure.history({})))
    return Stage(layout, structure, Actions(zero, {}), start)


def _loaded(stage: Stage, statics: Statics, key: str, fineness: float) -> Stage:
    """Return the bare beam under the loads that the case gives under a key, or refuse them if they break it."""
    steps: list[Step] = []
    before = stage.start
    for step, state in load_steps(stage, statics, fineness):
        if has_failed([*steps, step]):
            carried = max(each.factor for each in steps if each.converged)
            raise InputError(f"is too much for the bare beam, which fails at {carried:.0%} of it", key)
        if step.factor >= 1 and step.converged:
            break
        steps.append(step)
        before = state

    # The last step has passed the load. It is taken again, to end on the load itself.
    actions = Actions(forces(stage.layout, statics), {})
    move = state.u - before.u
    share = np.clip((1 - steps[-1].factor) / (step.factor - steps[-1].factor), 0, 1)
    guess = before.u + share * move
    state = solve_equilibrium(stage.structure, before.response.history, actions, guess, np.abs(move).max())
    if not state.converged:
        raise SolveError(f"the bare beam finds no equilibrium under {key}")
    return replace(stage, actions=actions, start=state)


def _equivalent_damage(stage: Stage, force: Array, displacement: Array) -> float:
    """Return the `beam.damage` at which an elastic beam would give way to a force by as much as this displacement.

    It is the φ of Chergui et al. (2019).
    """
    case, structure = stage.layout.case, stage.structure
    virgin = structure.respond(np.zeros(structure.size), {}, structure.history({}))
    elastic = structure.flexibility(virgin.strain, virgin.history)(force * structure.free)
    stiffness_kept = min(float(force @ elastic / (force @ displacement)), 1.0)

    def excess(damage: float) -> float:
        damaged = of_beam(case.beam.model_copy(update={"damage": damage}), case.plate.face)
        return damaged.bending_stiffness / case.beam_section.bending_stiffness - stiffness_kept

    if excess(_MOST_DAMAGE) >= 0:
        return _MOST_DAMAGE
    return float(brentq(excess, 0, _MOST_DAMAGE, xtol=1e-6))


def precracked(stage: Stage, fineness: float) -> tuple[Stage, float | None]:
    """Put `loads.precracking` on the bare beam and take it off again. Also return the stiffness lost, as a damage.

    The beam keeps its cracks, and the set of bars that have yielded. Its stiffness is that with which it springs back.
    """
    statics = stage.layout.case.statics_of_precracking
    if not bends(statics):
        return stage, None
    loaded = _loaded(stage, statics, "loads.precracking", fineness)
    force, state = loaded.actions.force, loaded.start
    reach = np.abs(state.u).max()
    for share in _SHARES_ON_UNLOADING:
        state = solve_equilibrium(stage.structure, state.response.history, Actions(share * force, {}), state.u, reach)
    if not state.converged:
        raise SolveError("the bare beam finds no equilibrium when loads.precracking is taken off")
    return replace(stage, start=state), _equivalent_damage(stage, force, loaded.start.u - state.u)


def preloaded(stage: Stage, fineness: float) -> tuple[Stage, float | None]:
    """Put `loads.before_bonding` on the bare beam. Also return the stiffness lost so far, as a damage."""
    statics = stage.layout.case.statics_at_bonding
    if not bends(statics):
        return stage, None
    loaded = _loaded(stage, statics, "loads.before_bonding", fineness)
    return loaded, _equivalent_damage(stage, loaded.actions.force, loaded.start.u - stage.start.u)


def repaired(stage: Stage) -> Stage:
    """Join the plate, its anchors and the wraps to the beam as it lies, free of stress."""
    layout, u = stage.layout, stage.start.u
    added = plate_parts(layout) | anchor_parts(layout) | wrap_parts(layout)
    if not added:
        return stage
    structure = Structure(stage.structure.parts | added, len(u), layout.held)
    actions = Actions(stage.actions.force, {name: part.strain(u) for name, part in added.items()})
    response = structure.respond(u, actions.free_strain, structure.history(stage.start.response.history))
    return Stage(layout, structure, actions, Equilibrium(u, response))


def exposed(stage: Stage) -> Iterator[Stage]:
    """Yield the stage after each increment of the free strains, prestress among them, unless all are zero."""
    added = free_strains(stage.layout)
    largest = max(float(np.abs(strain).max()) for strain in added.values())
    if not largest:
        return
    beam, state = stage.layout.case.beam, stage.start
    # This is the deflection if one increment of the largest free strain acted on one face alone.
    reach = largest * beam.span**2 / beam.section.depth / _INCREMENTS
    for increment in range(1, _INCREMENTS + 1):
        free_strain = dict(stage.actions.free_strain)
        for name, strain in added.items():
            free_strain[name] = free_strain.get(name, 0.0) + strain * increment / _INCREMENTS
        actions = Actions(stage.actions.force, free_strain)
        state = solve_equilibrium(stage.structure, state.response.history, actions, state.u, reach)
        yield replace(stage, actions=actions, start=state)
