"""The bond law and the path follower on springs and on a chain of springs, where the answers are known."""

import numpy as np
import pytest

from bondline.beam.strength import ShearCurve
from fem.cohesive import path, step
from fem.cohesive.interface import TRIANGLE, Shape, initial_compliance, measured_shape
from fem.cohesive.joint import ActivePart, BondState, Equations, Joint, Linearisation
from fem.cohesive.law import Envelope, NodalLaw, magnitude
from fem.cohesive.path import PathFollower, Stepping

STEPPING = Stepping(0.05, 1e-3)


def shape_through(jump, traction):
    return Shape(np.array(jump) / (2 * np.trapezoid(traction, jump)), np.array(traction, dtype=float))


SHAPES = {
    "triangle": TRIANGLE,
    "plateau": shape_through([0, 4, 7], [1, 1, 0]),
    "hardening": shape_through([0, 1, 5, 6], [0.3, 0.8, 1, 0]),
    "tail": shape_through([0, 1, 20], [1, 0.2, 0]),
}
every_shape = pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)


def spring(stiffness, direction, shape=TRIANGLE):
    """One node behind a spring that is pulled in a direction."""
    return Joint(stiffness * np.eye(2), np.zeros((1, 2)), np.array([direction], dtype=float), shape)


def chain(nodes, spacing, shape):
    """Shear lag on a rigid base: a bar with d″ = t, pressed down and pulled at its last node by the factor."""
    lengths = np.full(nodes, spacing)
    lengths[[0, -1]] /= 2
    strains = np.diff(np.eye(nodes), axis=0)
    along = strains.T @ strains / spacing / lengths
    raised = np.zeros((nodes, 2))
    raised[:, 1] = -1
    raised[-1, 0] = 1 / lengths[-1]
    return Joint(np.kron(along, np.eye(2)), np.zeros((nodes, 2)), raised, shape)


def until(joint, is_done, stepping=STEPPING):
    """The states before the first that is done."""
    follower, states = PathFollower(joint, BondState.unloaded(len(joint.held)), stepping), []
    while not is_done(follower.advance()):
        states.append(follower.state)
        assert len(states) < 3000
    return states


def until_broken(joint):
    return until(joint, lambda state: state.damage.min() >= 1)


@every_shape
@pytest.mark.parametrize("share", [0.02, 0.9])
def test_the_demand_gives_the_law_as_it_is_written(shape, share):
    rng, c = np.random.default_rng(1), share / shape.steepest_fall
    demand, before = rng.normal(0, 0.6, (2000, 2)) * rng.choice([c, 1], (2000, 1)), rng.choice([0, 0.3, 1], 2000)
    law = NodalLaw(Envelope(shape, np.full(2000, c)), before)
    jump = law.respond(demand).jump
    damage = law.damage_under(demand, jump)
    traction, is_open = (demand - jump) / c, jump[:, 1] > 0

    largest = np.maximum(np.hypot(*jump.T), np.interp(before, shape.damage, shape.jump))
    assert damage == pytest.approx(np.interp(largest, shape.jump, shape.damage))
    sound, soft = damage == 0, damage > 0
    by_law = jump[soft] * (np.interp(largest, shape.jump, shape.traction)[soft] / largest[soft])[:, None]
    assert traction[soft, 0] == pytest.approx(by_law[:, 0], abs=1e-11)
    assert traction[soft & is_open, 1] == pytest.approx(by_law[is_open[soft], 1], abs=1e-11)
    assert jump[:, 1].min() == 0
    assert traction[soft & ~is_open, 1].max() <= 0
    assert sound.sum() > 50
    assert not jump[sound].any()
    assert magnitude(traction[sound]).max() <= shape.traction[0]


@every_shape
def test_the_tangent_is_the_derivative_of_the_jump(shape):
    rng = np.random.default_rng(2)
    law = NodalLaw(Envelope(shape, np.full(200, 0.5 / shape.steepest_fall)), rng.choice([0, 0.3, 1], 200))
    demand = rng.normal(0, 0.6, (200, 2))
    response = law.respond(demand)
    by_slip, by_opening = ((law.respond(demand + 1e-8 * unit).jump - response.jump) / 1e-8 for unit in np.eye(2))
    assert by_slip == pytest.approx(np.column_stack([response.diagonal[:, 0], response.coupling]), abs=1e-5)
    assert by_opening == pytest.approx(np.column_stack([response.coupling, response.diagonal[:, 1]]), abs=1e-5)


@every_shape
@pytest.mark.parametrize("direction", [(1, 0), (-1, 0), (0, 1), (1, -3)], ids=["slip", "back", "opening", "pressed"])
@pytest.mark.parametrize("stiffness", [0.3, 8], ids=["snapping back", "stable"])
def test_each_pure_mode_dissipates_its_damage_times_its_toughness(stiffness, direction, shape):
    """In the bond's own units the toughness is 1/2, and the spring's load is f = g(λ) + stiffness·λ."""
    joint = spring(stiffness, direction, shape)
    states = until_broken(joint)
    factors, damage = np.array([(state.factor, state.damage[0]) for state in states]).T
    jumps = np.array([state.jump[0] for state in states])
    sizes = magnitude(jumps)
    assert factors == pytest.approx(np.interp(sizes, shape.jump, shape.traction) + stiffness * sizes)
    assert damage[-1] > 0.94

    tractions = factors[:, None] * joint.raised - stiffness * jumps
    work = np.trapezoid(tractions, jumps, axis=0).sum()
    assert work - tractions[-1] @ jumps[-1] / 2 == pytest.approx(damage[-1] / 2, rel=0.01)


def test_of_two_bonds_the_weaker_breaks_while_the_other_unloads_and_then_that_breaks_too():
    joint = Joint(np.diag([3, 3, 0.5, 0.5]), np.zeros((2, 2)), np.array([[1.0, 0], [0.5, 0]]))
    factors, first, second = np.array([(state.factor, *state.damage) for state in until_broken(joint)]).T
    snapping = (second > 0) & (second < 1)

    assert factors[second < 1].max() == pytest.approx(2, rel=2e-3)
    assert factors[snapping] == pytest.approx(2 - second[snapping])
    assert first[snapping] == pytest.approx(0.5, abs=2e-3)
    assert factors[-1] == pytest.approx(1 + 2 * first[-1])
    assert first[-1] > 0.94


@every_shape
def test_a_long_chain_carries_the_root_of_twice_the_toughness_over_a_zone_of_the_foretold_length(shape):
    states = until(chain(120, 0.05, shape), lambda state: state.damage[-10] >= 1, Stepping(0.1, 1e-3))
    softening = (states[-1].damage > 0) & (states[-1].damage < 1)
    assert states[-1].factor == pytest.approx(1, rel=0.002)
    assert 0.05 * softening.sum() == pytest.approx(np.pi / 2 * shape.zone_length, abs=0.07)


@every_shape
def test_a_brittle_chain_snaps_back_at_every_node_but_never_reverses_its_load(shape):
    states = until(chain(12, 8.0, shape), lambda state: state.damage[1] >= 1, Stepping(0.3, 0.006))
    factors = np.array([state.factor for state in states])
    assert 0 < factors.min() < factors.max() / 3


def test_condensing_the_crack_changes_no_step(monkeypatch):
    joint, sizes = chain(100, 0.2, SHAPES["plateau"]), []
    solve = Linearisation.solve
    monkeypatch.setattr(Linearisation, "solve", lambda self: sizes.append(self.size) or solve(self))

    def followed(idle_jumps):
        monkeypatch.setattr(path, "IDLE_JUMPS", idle_jumps)
        sizes.clear()
        return until(joint, lambda state: state.damage[15] >= 1, Stepping(0.3, 0.01)), max(sizes)

    (fast, small), (plain, large) = followed(5), followed(10**6)
    assert small < 20 < 85 < large
    assert [state.factor for state in fast] == pytest.approx([state.factor for state in plain], rel=1e-8)
    assert fast[-1].jump == pytest.approx(plain[-1].jump, rel=1e-6)


def test_a_step_that_newton_cannot_find_is_forced_and_errs_low(monkeypatch):
    monkeypatch.setattr(path, "_TRIES", 0)
    joint = chain(40, 0.2, TRIANGLE)
    forced = until(joint, lambda state: state.damage[-4] >= 1, Stepping(0.04, 1e-3))
    assert 0.98 < max(state.factor for state in forced) < 1.002


def test_a_singular_tangent_gives_no_solution():
    """A node that has come apart, and that nothing else holds."""
    joint, demand = spring(0.0, (1, 0)), np.array([[2.0, -1.0]])
    response = NodalLaw(Envelope(TRIANGLE, joint.c), np.ones(1)).respond(demand)
    assert Linearisation(Equations(joint), 1.0, demand, response).solve() is None


def test_a_spring_in_series_adds_its_compliance():
    joint = spring(4.0, (1, 0)).with_springs(np.array([[0.5, 0.0]]))
    assert joint.stiffness == pytest.approx(np.diag([1 / (1 / 4 + 0.5), 4]))
    assert joint.raised == pytest.approx(np.array([[1 / 3, 0]]))


@pytest.mark.parametrize(
    ("slip", "shear", "compliance", "jump", "traction"),
    [
        ([0, 0.1, 0.5], [0, 10, 0], 0.01, [0, 1], [1, 0]),
        ([0, 0.1, 0.3, 0.5], [0, 10, 10, 0], 0.01, [0, 2 / 7, 5 / 7], [1, 1, 0]),
        ([0, 0.05, 0.1, 0.5], [0, 1, 10, 0], 0.01, [0, 1], [1, 0]),
        ([0, 0.001, 0.3, 0.5], [0, 10, 10, 0], 0.01, [0, 2 / 7, 5 / 7], [1, 1, 0]),
        ([0, 0.05, 0.2, 0.5], [0, 5, 10, 0], 0.01, [0, 2 / 11, 10 / 11], [0.5, 1, 0]),
    ],
    ids=["triangle", "trapezoid", "slack start", "stiffer than the adhesive", "hardening"],
)
def test_the_shape_of_a_measured_law_lacks_its_elastic_slip(slip, shear, compliance, jump, traction):
    shape = measured_shape(ShearCurve(slip, shear), compliance)
    assert shape.jump == pytest.approx(jump)
    assert shape.traction == pytest.approx(traction)


def test_a_noisy_law_gives_a_shape_that_dissipates_all_along():
    rng = np.random.default_rng(3)
    for _ in range(200):
        slip = np.append(0, np.cumsum(rng.uniform(0.001, 0.1, 12)))
        curve = ShearCurve(tuple(slip), (0, *rng.uniform(0.1, 20, 11), 0))
        shape = measured_shape(curve, initial_compliance(curve) * rng.choice([1, 1.5, 1000]))
        assert (np.diff(shape.jump) > 0).all()
        assert (np.diff(shape.damage) > 0).all()
        assert shape.traction.max() == pytest.approx(1, abs=2e-3)
        assert np.trapezoid(shape.traction, shape.jump) == pytest.approx(0.5)


def test_keeping_the_rows_of_the_last_iteration_changes_no_step(monkeypatch):
    def followed():
        states = until(chain(60, 0.2, TRIANGLE), lambda state: state.damage[15] >= 1, Stepping(0.3, 0.01))
        return [state.factor for state in states]

    def fresh_part(self, active):
        return ActivePart(active, self.relief[active], self.relief[np.ix_(active, active)])

    monkeypatch.setattr(path, "IDLE_JUMPS", 5)
    fast = followed()
    monkeypatch.setattr(Equations, "part", fresh_part)
    assert fast == pytest.approx(followed(), rel=1e-10)


def test_giving_up_a_search_that_spreads_only_shortens_the_steps(monkeypatch):
    def followed(runaway_jumps):
        monkeypatch.setattr(step, "RUNAWAY_JUMPS", runaway_jumps)
        states = until(chain(60, 0.05, TRIANGLE), lambda state: state.damage[-4] >= 1, Stepping(0.3, 0.01))
        return [state.factor for state in states]

    impatient, plain = followed(0), followed(10**6)
    assert len(impatient) > len(plain)
    assert max(impatient) == pytest.approx(max(plain), rel=0.002)
