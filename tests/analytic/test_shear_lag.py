"""The elastic pull test, and which formula takes which kind of case."""

import numpy as np
import pytest
from support import cfrp

import analytic
from analytic.protocol import OutsideRange
from analytic.users.choosing import BUILT_IN, chosen_models
from analytic.users.referee import checks
from bondline import InputError
from bondline.notes import codes

JOINT = {"beam.span": 200, "beam.section.depth": 10, "plate.end_distance": [120, 0]}


def pull(held="near", **loads):
    return cfrp(JOINT, {"loads": {"pull": {"force": 1e4, "held": held}, **loads}})


def by_springs(case, count=800):
    """Two chains of bars, block and plate, with a spring between them at each node."""
    h, heat = 80 / count, case.loads.temperature_change
    stretch, share = np.diff(np.eye(count + 1), axis=0), np.r_[0.5, np.ones(count - 1), 0.5]
    bed, chain = np.diag(2000 / 2.7 / 2 * 200 * h * share), stretch.T @ stretch / h
    matrix = np.block([[6e7 * chain + bed, -bed], [-bed, 8e7 * chain + bed]])
    forces = np.concatenate([6e7 * 12e-6 * heat * stretch.sum(axis=0), 8e7 * 2e-6 * heat * stretch.sum(axis=0)])
    forces[-1] += case.total_load
    held = count if case.loads.pull.held == "near" else 0
    matrix[held, held] *= 2
    block, plate = np.linalg.solve(matrix, forces).reshape(2, -1)
    return 2000 / 2.7 / 2 * (plate - block)


@pytest.mark.parametrize(("held", "heat"), [("near", 0), ("far", 0), ("far", 30)])
def test_against_bars_and_springs(held, heat):
    case = pull(held, temperature_change=heat, factor=2)
    profile, expected = analytic.solve(case, "shear-lag"), by_springs(case, 200)
    assert profile.shear(np.linspace(0, 80, 201)) == pytest.approx(expected, abs=1e-3)
    assert profile.plate_force([0, 80]) == pytest.approx([0, 2e4], abs=1e-6)
    assert profile.plate_strain(80) == pytest.approx(2e4 / 8e7 + 2e-6 * heat)
    quick = chosen_models(None, case)[0].peaks(case)
    assert (quick.peak_shear, quick.peak_peel) == (pytest.approx(profile.peak_shear), None) and profile.notes == ()


def test_a_long_joint_does_not_overflow():
    case = pull().with_values({"beam.span": 2e5})
    rate = (200 * 2000 / 2.7 / 2 * (1 / 6e7 + 1 / 8e7)) ** 0.5
    assert analytic.solve(case, "shear-lag").peak_shear == pytest.approx(1e4 * rate / 200)


def test_a_deep_block_gets_a_note_unless_its_shear_lag_is_given():
    deep = pull().with_values({"beam.section.depth": 150})
    plain, lagging = analytic.solve(deep, "shear-lag"), analytic.solve(deep, "shear-lag", c1=1 / 3)
    assert codes(plain.notes) == ["soft-block"] and lagging.notes == () and lagging.peak_shear < plain.peak_shear


def test_a_formula_of_the_other_kind_stands_aside():
    def of_a_beam(case, x):
        return analytic.Joint.of(case).moment(x), None

    assert [model.name for model in chosen_models(None, pull())] == ["shear-lag"]
    assert chosen_models(None, cfrp()) == tuple(BUILT_IN.values())
    others = chosen_models([*BUILT_IN, analytic.Variant(), of_a_beam])
    for model, case in [*((model, pull()) for model in others), (chosen_models("shear-lag")[0], cfrp())]:
        assert model.peaks(case).peak_shear is None and codes(model.peaks(case).notes) == ["not-applicable"]
        if model.has_profile:
            with pytest.raises(OutsideRange, match=r"loads\.pull"):
                model.solve(case)
    for case, name in ((pull(), "hao-2012"), (cfrp(), "shear-lag")):
        with pytest.raises(InputError, match=rf"{name}.*loads\.pull"):
            analytic.solve(case, name)


def test_a_users_function_gives_the_whole_joint():
    def triangle(case, x):
        return 2 * case.total_load / case.plate.width * x / case.plate_length**2, None

    model, blind = chosen_models([triangle, lambda case, x: (case.loads.udl * x, None)])
    profile = model.solve(pull())
    assert (profile.peak_shear, model.peaks(pull()).peak_shear) == pytest.approx((1.25, 1.25)) and profile.notes == ()
    assert [check.passed for check in checks(model, pull(), profile)] == [True, None, True, True]
    assert [(note.code, note.key) for note in blind.solve(pull()).notes] == [("function-ignores", "loads.pull")]
