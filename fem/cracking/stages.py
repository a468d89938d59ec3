"""What happens before the scaled loads: the bare beam is loaded, the plate is bonded, and the free strains act."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

from bondline import InputError, SolveError
from bondline.beam.adherends import of_beam

from .equilibrium import Actions, State, balance
from .layout import Layout
from .loading import bends, forces, free_strains
from .parts import bare_parts, plate_parts
from .path import Stage, Step, has_failed, pushed
from .structure import Structure

_INCREMENTS = 10
_MOST_DAMAGE = 0.99


def unloaded(layout: Layout) -> Stage:
    """The bare beam before anything acts on it."""
    structure, zero = Structure(bare_parts(layout), layout.unknowns.size, layout.held), np.zeros(layout.unknowns.size)
    return Stage(layout, structure, Actions(zero, {}), State(zero, structure.respond(zero, {}, structure.history({}))))


def preloaded(stage: Stage, fineness: float) -> Stage:
    """The bare beam under `loads.before_bonding`."""
    statics = stage.layout.case.statics_at_bonding
    if not bends(statics):
        return stage
    steps: list[Step] = []
    before = stage.start
    for step, state in pushed(stage, statics, fineness):
        if step.factor >= 1 and step.converged:
            break
        steps.append(step)
        if has_failed(steps):
            carried = max(each.factor for each in steps if each.converged)
            raise InputError(
                f"is too much for the bare beam, which fails at {carried:.0%} of it", "loads.before_bonding"
            )
        before = state
    # The last step has passed the load. It is taken again, to end on the load itself.
    actions, move = Actions(forces(stage.layout, statics), {}), state.u - before.u
    guess = before.u + move * np.clip((1 - steps[-1].factor) / (step.factor - steps[-1].factor), 0, 1)
    state = balance(stage.structure, before.response.history, actions, guess, np.abs(move).max())
    if not state.converged:
        raise SolveError("the bare beam finds no equilibrium under loads.before_bonding")
    return replace(stage, actions=actions, start=state)


def equivalent_damage(virgin: Stage, loaded: Stage) -> float | None:
    """The φ of Chergui et al. (2019): as `beam.damage`, it makes the elastic beam yield to these loads as much."""
    case, force, start = loaded.layout.case, loaded.actions.force, virgin.start.response
    if not force.any():
        return None
    elastic = virgin.structure.flexibility(start.strain, start.history)(force)
    kept = float(force @ elastic / (force @ loaded.start.u))

    def excess(damage: float) -> float:
        damaged = of_beam(case.beam.model_copy(update={"damage": damage}), case.plate.face)
        return damaged.bending_stiffness / case.beam_section.bending_stiffness - min(kept, 1.0)

    return float(brentq(excess, 0, _MOST_DAMAGE, xtol=1e-6)) if excess(_MOST_DAMAGE) < 0 else _MOST_DAMAGE


def bonded(stage: Stage) -> Stage:
    """The plate joins the beam as it lies, free of stress."""
    parts, u = plate_parts(stage.layout), stage.start.u
    structure = Structure(stage.structure.parts | parts, len(u), stage.layout.held)
    actions = Actions(stage.actions.force, {name: part.strain(u) for name, part in parts.items()})
    response = structure.respond(u, actions.free_strain, structure.history(stage.start.response.history))
    return Stage(stage.layout, structure, actions, State(u, response))


def exposed(stage: Stage) -> Iterator[Stage]:
    """The stage after each increment of the free strains, prestress among them. There are none if all are zero."""
    added = {name: free for name, free in free_strains(stage.layout).items() if name in stage.structure.parts}
    largest = max(float(np.abs(free).max()) for free in added.values())
    beam, earlier, state = stage.layout.case.beam, stage.actions.free_strain, stage.start
    # The deflection if the largest free strain acted on one face alone.
    reach = largest * beam.span**2 / beam.section.depth / _INCREMENTS
    for share in np.arange(1, _INCREMENTS + 1) / _INCREMENTS if largest else ():
        free_strain = {**earlier} | {name: earlier.get(name, 0.0) + share * free for name, free in added.items()}
        actions = Actions(stage.actions.force, free_strain)
        state = balance(stage.structure, state.response.history, actions, state.u, reach)
        yield replace(stage, actions=actions, start=state)
