"""The closed-form models against numerical solutions of their own equations, and their limits."""

import numpy as np
import pytest
from odd_beams import draw
from scipy.integrate import solve_bvp
from support import ALL_LOADS, FILLET, TAPER, ZONE, cfrp, reference_case

import analytic
from analytic.users.choosing import BUILT_IN
from bondline import InputError
from bondline.notes import codes


@pytest.mark.parametrize(("c1", "c2"), [(0, 0), (0.25, 5 / 12)])
def test_coupled_exact_against_a_boundary_value_solution(c1, c2):
    """Hao et al.'s equilibrium and compatibility, from which their Eq. 49 follows. Unknowns are scaled to about 1."""
    case = cfrp(ALL_LOADS, {"plate.end_distance": [300, 2300]})
    b, ta, y1, y2, q, length = 200, 2, 150, 2, 50, 400
    EA1, EA2, EI1, EI2 = 30000 * 6e4, 1e5 * 800, 30000 * 4.5e8, 1e5 * 200 * 4**3 / 12
    K, Kn = 1 / (ta * 2.7 / 2000 + c1 * 300 / 12500 + c2 * 4 * 2.6 / 1e5), 2000 / ta
    mismatch = 60e3 / EA2 + 1e-5 * 15

    def slopes(x, state):
        N, M2, V2 = state[:3] * [[1e4], [1e4], [1e3]]
        shear, peel, rotation = state[3:]
        M1 = q * (x + 300) * (2700 - x) / 2 - M2 - N * (y1 + y2)
        slip = N / EA2 + N / EA1 - (y2 + ta / 2) * M2 / EI2 - (y1 + ta / 2) * M1 / EI1 - mismatch
        forces = [b * shear / 1e4, (V2 - b * shear * y2) / 1e4, b * peel / 1e3]
        return np.array([*forces, K * slip, rotation, Kn * (M1 / EI1 - M2 / EI2)])

    x = length * (1 - np.cos(np.linspace(0, np.pi, 400))) / 2
    numerical = solve_bvp(
        slopes, lambda a, z: np.r_[a[:3], z[:3]], x, np.zeros((6, len(x))), tol=1e-7, max_nodes=50_000
    )
    profile = analytic.solve(case, "coupled-exact", c1=c1, c2=c2)
    assert numerical.success
    assert profile.shear(x) == pytest.approx(numerical.sol(x)[3], abs=1e-5)
    assert profile.peel(x) == pytest.approx(numerical.sol(x)[4], abs=1e-5)
    assert profile.plate_force(x) == pytest.approx(numerical.sol(x)[0] * 1e4, abs=0.1)

    # And Eq. 46 with its printed coefficients, by finite differences.
    arm1, arm2, h = (y1 + ta / 2) / EI1, (y2 + ta / 2) / EI2, 0.05
    alpha1, alpha2 = K * b * (y2 * arm2 + y1 * arm1 + 1 / EA1 + 1 / EA2), K * b * (arm1 - arm2)
    near = profile.shear(5 + h * np.arange(-2, 3))
    first, third = near @ [0, -1, 0, 1, 0] / (2 * h), near @ [-1, 2, 0, -2, 1] / (2 * h**3)
    assert third == pytest.approx(alpha1 * first + alpha2 * profile.peel(5) + K * arm1 * q, rel=1e-3)


@pytest.mark.parametrize("model", analytic.MODELS)
@pytest.mark.parametrize("modulus", [0.01, 2000, 1e6])
def test_soft_and_stiff_adhesives_leave_both_plate_ends_free(model, modulus):
    profile = analytic.solve(reference_case("cfrp-off-centre-load", ALL_LOADS, {"adhesive.material.E": modulus}), model)
    assert np.isfinite([profile.peak_shear, profile.peak_peel]).all()
    assert profile.plate_force([0, 2400]) == pytest.approx([0, 0], abs=1e-6 * abs(profile.midspan_plate_force))
    assert profile.deflection([-300, 2700]) == pytest.approx([0, 0], abs=1e-9)


def test_without_a_bond_the_beam_deflects_as_if_bare():
    profile = analytic.solve(cfrp({"adhesive.material.E": 1e-4}), "smith-teng-2001")
    assert profile.midspan_deflection == pytest.approx(5 * 50 * 3000**4 / (384 * 30000 * 4.5e8), rel=1e-4)


def test_each_end_of_a_plate_that_is_not_centred_acts_like_a_centred_one():
    shifted = analytic.solve(cfrp({"plate.end_distance": [100, 400]}), "smith-teng-2001")
    left, right = (analytic.solve(cfrp({"plate.end_distance": a}), "smith-teng-2001") for a in (100, 400))
    assert shifted.shear([0, 2500]) == pytest.approx([left.peak_shear, -right.peak_shear])
    assert shifted.peak_shear_at == pytest.approx(2500)


def test_formulas_get_the_plain_beam_and_say_so():
    detailed, plain = (analytic.solve(cfrp(*changes), "hao-2012") for changes in ([TAPER, FILLET, ZONE], []))
    assert detailed.peak_peel == plain.peak_peel
    assert {note.key for note in detailed.notes} == {"beam.damage_zones", "plate.taper", "adhesive.fillet"}
    assert plain.notes == ()
    assert codes(analytic.solve(cfrp(ALL_LOADS), "kerboua").notes) == ["beyond-paper"]


def test_formulas_say_that_they_ignore_a_notch_or_an_anchor_and_refuse_a_control_beam():
    case = cfrp({"beam.notches": [{"at": 1500, "depth": 20}], "plate.anchors": {"length": 100, "capacity": 5e4}})
    notes = analytic.solve(case, "high-order").notes
    assert [(note.code, note.key) for note in notes] == [("left-out", "beam.notches"), ("left-out", "plate.anchors")]
    assert analytic.calibrated(case).peak_shear is None
    with pytest.raises(InputError) as refusal:
        analytic.solve(cfrp({"plate.width": 0}), "high-order")
    assert refusal.value.key == "plate"


def test_chergui_explains_the_sign_of_a_prestress():
    assert codes(analytic.solve(cfrp({"plate.prestress": 1e5}), "chergui-2019").notes) == ["prestress-sign"]
    assert analytic.solve(cfrp(), "chergui-2019").notes == ()


@pytest.mark.parametrize("seed", range(40))
def test_the_quick_peaks_of_a_sweep_are_those_of_the_profile(seed):
    case, model = draw(seed), ("smith-teng-2001", "hao-2012", "tounsi-2006")[seed % 3]
    profile = analytic.solve(case, model)
    quick = BUILT_IN[model].peaks(case)
    assert (quick.peak_shear, quick.peak_peel) == pytest.approx(
        (profile.peak_shear, profile.peak_peel), rel=1e-7, abs=1e-12
    )


@pytest.mark.parametrize("at", [900, 1000, 1100, 1200, 1300])
def test_of_equal_and_opposite_peaks_the_positive_one_is_given(at):
    """A force against a uniform load, sized so that the shear force jumps from −V to V and is smaller elsewhere."""
    case = cfrp({"plate.end_distance": 0, "loads.udl": 1, "loads.points": [{"force": -3000, "at": at}]})
    profile = analytic.solve(case, "smith-teng-2001")
    assert profile.shear(2 * at - profile.peak_shear_at) == pytest.approx(-profile.peak_shear, rel=1e-7)
    assert profile.peak_shear > 0


def test_an_unknown_model_gets_the_nearest_name():
    with pytest.raises(InputError, match="did you mean hao-2012"):
        analytic.solve(cfrp(), "hao2012")
