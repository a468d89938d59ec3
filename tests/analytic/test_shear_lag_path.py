"""The pull test in one dimension, against closed forms, equilibrium and a general integrator."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from analytic.formulas.strength.pulls import rigid_softening
from analytic.formulas.strength.shear_lag import Joint, peak_load, pull_path
from bondline.beam.strength import ShearCurve

HARDENING = ShearCurve((0, 0.02, 0.3, 0.4, 0.9), (0, 8, 14, 3, 0))


@pytest.mark.parametrize("held_far", [False, True])
@pytest.mark.parametrize("length", [20, 100, 300, 5000])
@pytest.mark.parametrize("block", [6e8, 2e7, 5e6])
def test_a_rigid_triangle_gives_the_closed_form(held_far, length, block):
    found = peak_load(Joint(50, length, 1e7, block, held_far), ShearCurve((0, 1e-6, 0.4), (0, 5, 0)))
    assert found == pytest.approx(rigid_softening(2e5, 50, length, 5, 1, 1e7 / block, held_far), rel=1e-5)


@pytest.mark.parametrize("held_far", [False, True])
def test_a_long_joint_knows_only_the_toughness(held_far):
    joint = Joint(50, 1500, 1e7, 4e7, held_far)
    assert peak_load(joint, HARDENING) == pytest.approx(joint.long_joint_load(HARDENING.toughness), rel=1e-6)


@pytest.mark.parametrize("held_far", [False, True])
def test_every_state_solves_the_equation(held_far):
    joint = Joint(50, 90, 1e7, 4e7, held_far)
    path, x = pull_path(joint, HARDENING, 12), np.linspace(0, 90, 10)
    for load, slips, strains in zip(path.load, path.slips(x), path.strains(x), strict=True):

        def rates(_, values, load=load):
            slip, force = values
            in_block = load - force if held_far else -force
            return force / 1e7 - in_block / 4e7, 50 * np.interp(slip, *HARDENING)

        exact = solve_ivp(rates, (0, 90), (slips[0], 0), t_eval=x, rtol=1e-10, atol=1e-14).y
        assert slips == pytest.approx(exact[0], rel=1e-5)
        assert strains * 1e7 == pytest.approx(exact[1], abs=1e-5 * path.load.max())
        assert strains[-1] * 1e7 == pytest.approx(load, abs=1e-6 * path.load.max())
