"""The bond law and the path follower on springs, where every answer is known in closed form."""

from itertools import islice, takewhile

import numpy as np
import pytest

from fem.cohesive.law import Law
from fem.cohesive.path import Joint, State, Stepping, follow

STEPPING = Stepping(0.05, 1e-3)


def spring(stiffness, direction):
    """One node behind a spring that is pulled in a direction."""
    return Joint(stiffness * np.eye(2), np.zeros((1, 2)), np.array([direction], dtype=float))


def until_broken(joint):
    states = follow(joint, State.unloaded(len(joint.held)), STEPPING)
    return list(takewhile(lambda state: state.damage.min() < 1, islice(states, 500)))


@pytest.mark.parametrize("c", [0.01, 0.5])
def test_the_demand_gives_the_law_as_it_is_written(c):
    rng = np.random.default_rng(1)
    demand, before = rng.normal(0, 0.6, (2000, 2)) * rng.choice([c, 1], (2000, 1)), rng.choice([0, 0.3, 1], 2000)
    jump, damage, _ = Law(np.full(2000, c), before).respond(demand)
    traction, is_open = (demand - jump) / c, jump[:, 1] > 0

    assert damage == pytest.approx(np.clip(np.hypot(*jump.T), before, 1))
    sound, soft = damage == 0, damage > 0
    by_law = jump[soft] * ((1 - damage[soft]) / damage[soft])[:, None]
    assert traction[soft, 0] == pytest.approx(by_law[:, 0], abs=1e-12)
    assert traction[soft & is_open, 1] == pytest.approx(by_law[is_open[soft], 1], abs=1e-12)
    assert jump[:, 1].min() == 0
    assert traction[soft & ~is_open, 1].max() <= 0
    assert sound.sum() > 100
    assert not jump[sound].any()
    assert np.hypot(traction[sound, 0], np.maximum(traction[sound, 1], 0)).max() <= 1


def test_the_tangent_is_the_derivative_of_the_jump():
    rng = np.random.default_rng(2)
    law, demand = Law(np.full(200, 0.2), rng.choice([0, 0.3, 1], 200)), rng.normal(0, 0.6, (200, 2))
    slopes = [(law.respond(demand + 1e-8 * unit).jump - law.respond(demand).jump) / 1e-8 for unit in np.eye(2)]
    assert np.stack(slopes, axis=2) == pytest.approx(law.respond(demand).tangent, abs=1e-5)


@pytest.mark.parametrize("direction", [(1, 0), (-1, 0), (0, 1), (1, -3)], ids=["slip", "back", "opening", "pressed"])
@pytest.mark.parametrize("stiffness", [0.3, 5], ids=["snapping back", "stable"])
def test_each_pure_mode_dissipates_its_toughness(stiffness, direction):
    """In the bond's own units the toughness is 1/2, and the spring's load is f = 1 − λ + stiffness·λ."""
    states = until_broken(joint := spring(stiffness, direction))
    factors, damage = np.array([(state.factor, state.damage[0]) for state in states]).T
    assert factors == pytest.approx(1 - damage + stiffness * damage)
    assert damage[-1] > 0.94

    jumps = np.array([state.jump[0] for state in states])
    tractions = factors[:, None] * joint.raised - stiffness * jumps
    work = np.trapezoid(tractions, jumps, axis=0).sum()
    assert work + (1 - damage[-1]) ** 2 / 2 == pytest.approx(1 / 2)


def test_of_two_bonds_the_weaker_breaks_while_the_other_unloads_and_then_that_breaks_too():
    joint = Joint(np.diag([3, 3, 0.5, 0.5]), np.zeros((2, 2)), np.array([[1.0, 0], [0.5, 0]]))
    factors, first, second = np.array([(state.factor, *state.damage) for state in until_broken(joint)]).T
    snapping = (second > 0) & (second < 1)

    assert factors[second < 1].max() == pytest.approx(2, rel=2e-3)
    assert factors[snapping] == pytest.approx(2 - second[snapping])
    assert first[snapping] == pytest.approx(0.5, abs=2e-3)
    assert factors[-1] == pytest.approx(1 + 2 * first[-1])
    assert first[-1] > 0.94
