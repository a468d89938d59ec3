"""The beam in service by the formulas, against thin fibres, invariances and solutions that do not use `Joint`."""

import numpy as np
import pytest
from scipy.integrate import solve_bvp
from support import GLASS, cfrp

import analytic
import fem
from analytic.formulas.debond import energy_release_rate
from analytic.users.choosing import BUILT_IN, chosen_models
from analytic.users.referee import checks
from bondline.notes import codes

KINDS = ["smith-teng-2001", "hao-2012", "coupled-exact", "high-order"]
X = np.array([0, 1, 5, 30, 400, 900, 1200, 2390.0])
STEEL = {"E": 210e3, "nu": 0.3, "alpha": 12e-6}
DEAD = {"loads.before_bonding": {"udl": 30, "points": [{"force": 4e4, "at": 900}]}}
BARS = {"beam.bars": [{"area": 1500, "height": 40}]}
CREEP = {"beam.material.creep": 2}
LAYERS = [{"width": 100, "thickness": 60, "material": STEEL}, {"width": 300, "thickness": 240}]
COMPOSITE = {"beam.section": {"shape": "layers", "layers": LAYERS}, "plate.width": 100}
PROFILE = {"loads.temperature_profile": {"height": [20, 100, 250], "change": [4, -2, 18]}}
WET = {"loads.moisture_change": 0.01, "beam.material.beta": 0.02, "plate.material.beta": 0.005}
EVERYTHING = DEAD | BARS | CREEP | COMPOSITE | PROFILE | WET | {"beam.material.shrinkage": 5e-5}


def outputs(case, model):
    profile = analytic.solve(case, model)
    curves = profile.shear, profile.peel, profile.plate_force, profile.plate_strain, profile.deflection
    return np.array([curve(X) for curve in curves])


def assert_same(case, other, model):
    found, expected = outputs(case, model), outputs(other, model)
    assert (np.abs(found - expected).max(axis=1) <= 1e-7 * np.abs(expected).max(axis=1)).all()
    assert energy_release_rate(case, 50) == pytest.approx(energy_release_rate(other, 50))


@pytest.mark.parametrize("model", KINDS)
def test_invariances(model):
    assert_same(cfrp(BARS, DEAD), cfrp(BARS), model)
    ply = {"plate.material": GLASS, "plate.layup": [0, 60], "beam.ends": ["fixed", "pinned"]} | BARS
    wet = {"plate.material.beta1": 0.012, "plate.material.beta2": 0.05, "beam.material.beta": 0.024}
    dry_bars = {"beam.bars.0.alpha": 0}
    assert_same(
        cfrp(ply, wet, {"loads.moisture_change": 0.01}), cfrp(ply, dry_bars, {"loads.temperature_change": 20}), model
    )
    even = {"loads.temperature_profile": {"height": [100, 200], "change": [20, 20]}}
    assert_same(cfrp(ply, even), cfrp(ply, {"loads.temperature_change": 20}), model)
    cooled = dry_bars | {"plate.material.alpha": 0, "loads.temperature_change": -25}
    assert_same(cfrp(BARS, {"beam.material.shrinkage": 3e-4}), cfrp(BARS, cooled), model)


@pytest.mark.parametrize("ends", [["pinned", "pinned"], ["fixed", "pinned"], ["free", "fixed"]])
@pytest.mark.parametrize("model", KINDS)
def test_in_one_material_creep_makes_a_share_of_the_earlier_load_a_later_one(model, ends):
    later = {"beam.material.E": 1e4, "loads.udl": 50 + 20, "loads.points": [{"force": 4e4 * 2 / 3, "at": 900}]}
    assert_same(cfrp(DEAD, CREEP, {"beam.ends": ends}), cfrp(later, {"beam.ends": ends}), model)


def by_thin_fibres(case, x):
    """The plate's force where it does not slip, from the total strain of the unloaded beam on."""
    y, top = np.append(np.arange(0.05, 300, 0.1), 40), case.plate.face == "top"
    concrete = np.append(y[:-1] > 60, False)
    young = np.append(0.1 * np.where(concrete, 300 * 30e3, 100 * 210e3)[:-1], 1500 * 200e3)
    heat = np.interp([*y, 300 * top], [20, 100, 250], [4, -2, 18])
    free, at = 12e-6 * heat[:-1] + concrete * (0.02 * 0.01 - 5e-5), x + 300
    plate_y, plate_k = (304 if top else -4) + np.array([-1, 1]) * 2 / 3**0.5, np.full(2, 2e7)

    def strain(k, y, free, moment):
        shape = np.array([np.ones(len(y)), -y])
        return np.linalg.solve(shape * k @ shape.T, shape @ (k * free) + [0, moment]) @ [[1, 1], -plate_y]

    dead = 30 * at * (3000 - at) / 2 + 4e4 * 900 * (3000 - at) / 3000
    unstressed = strain(young, y, 0 * y, dead) + 2e-6 * heat[-1] + 0.005 * 0.01
    parts = (young / (1 + 2 * concrete), plate_k), (y, plate_y), (free, unstressed)
    return plate_k @ (strain(*map(np.concatenate, parts), dead) - unstressed)


@pytest.mark.parametrize("face", ["bottom", "top"])
@pytest.mark.parametrize("model", KINDS)
def test_far_from_the_ends_the_section_is_composite(model, face):
    case, x = cfrp(EVERYTHING, {"loads.udl": 0, "plate.face": face, "adhesive.material.E": 2e6}), [1200, 1800]
    profile, expected = analytic.solve(case, model), np.array([by_thin_fibres(case, at) for at in x])
    # All but high-order leave the adhesive out of a lever arm. The force's parts are some 5 kN each, and may cancel.
    share = {"high-order": 1e-4, "coupled-exact": 2e-3}.get(model, 0.05)
    assert profile.plate_force(x) == pytest.approx(expected, abs=share * 5e3)
    assert 100 * profile.shear(1500) == pytest.approx((expected[1] - expected[0]) / 600, rel=share)


def test_a_mismatch_that_varies_against_a_numerical_solution():
    case = cfrp(EVERYTHING, {"plate.end_distance": [800, 2000], "loads.udl": 0})
    j, scale = analytic.Joint.of(case), np.array([1e4, 1e2, 1e4, 1e2, 1, 1])[:, None]
    assert np.ptp(j.mismatch_at(j.ends)) > 1e-6

    def slopes(x, z):
        N, dN, m, dm, peel, dpeel = z * scale
        beam, plate = (j.moment(x) - m - j.y1 * N) / j.EI1 + j.kappa1, (m - j.y2 * N) / j.EI2 + j.kappa2
        slip = N / j.EA1 + N / j.EA2 - j.mismatch_at(x) - (j.y1 + 1) * beam - (j.y2 + 1) * plate
        return np.array([dN, j.b * j.K * slip, dm, j.b * peel, dpeel, j.Kn * (beam - plate)]) / scale

    x = np.linspace(0, 200, 401)
    z = solve_bvp(slopes, lambda a, b: [*a[[0, 2, 3]], *b[[0, 2, 3]]], x, np.zeros((6, 401)), tol=1e-6).sol(x) * scale
    exact = analytic.solve(case, "coupled-exact")
    assert exact.shear(x) == pytest.approx(z[1] / j.b, abs=1e-5) and exact.peel(x) == pytest.approx(z[4], abs=1e-5)


def test_a_linear_profile_bends_the_bare_beam_and_a_redundant_support_resists_that():
    linear = {"loads": {"temperature_profile": {"height": [0, 300], "change": [0, 30]}}}
    assert cfrp(linear).beam_free == pytest.approx((12e-6 * 15, -12e-6 * 30 / 300))
    propped = cfrp(linear, {"beam.ends": ["fixed", "pinned"]})
    assert propped.statics.moment(0) == pytest.approx(1.5 * 30e3 * 4.5e8 * 1.2e-6)


def test_the_formulas_say_what_is_beyond_them():
    case = cfrp(EVERYTHING, {"adhesive.gaps": [{"start": 500, "end": 600}], "adhesive.material.beta": 0.2})
    beyond, gaps, swelling = analytic.solve(case, "hao-2012").notes
    assert codes([beyond, gaps, swelling]) == ["beyond-paper", "left-out", "left-out"]
    assert (gaps.key, swelling.key) == ("adhesive.gaps", "adhesive.material.beta")
    assert analytic.solve(cfrp(DEAD), "hao-2010").notes == ()
    assert BUILT_IN["high-order"].peaks(case).peak_shear == pytest.approx(
        analytic.solve(case, "high-order").peak_shear, 1e-4
    )


def through_joint(case, x):
    j = analytic.Joint.of(case)
    return (j.y1 * j.moment(0.0) / j.EI1 + j.mismatch) * np.exp(-x / 20) * j.K * 20, None


def from_the_case(case, x):
    return (case.loads.udl + case.loads.temperature_change) * np.exp(-x / 20), None


def test_a_users_function_is_told_what_it_overlooks():
    case = cfrp(EVERYTHING, {"loads.udl": 5})
    sighted, blind = chosen_models([through_joint, from_the_case])
    assert codes(sighted.solve(case).notes) == ["unread-symbol", "unread-symbol"]
    assert sighted.solve(cfrp(DEAD, CREEP, WET)).notes == blind.solve(cfrp(DEAD)).notes == ()
    keys = (
        "loads.before_bonding, loads.temperature_profile, loads.moisture_change, beam.material.creep, beam.material.sh"
    )
    assert keys in blind.solve(case).notes[0] and keys in blind.peaks(case).notes[0]


def test_the_model_to_start_from_has_all_the_keys(cli):
    cli("new", "model")
    (model,), case = (
        chosen_models([analytic.load_model("mine.py")]),
        cfrp(EVERYTHING, {"loads.before_bonding.points": []}),
    )
    mine, family = model.solve(case), analytic.solve(case, "smith-teng-2001", c1=0.01, c2=1 / 3)
    assert mine.shear(X) == pytest.approx(family.shear(X), abs=1e-5) and mine.notes == ()
    assert mine.peel(X) == pytest.approx(family.peel(X), abs=1e-5)
    assert [check.passed for check in checks(model, case, mine)][2:] == [True, True]


@pytest.mark.parametrize(
    "changes",
    [PROFILE, WET, {"beam.material.shrinkage": 3e-4}, DEAD | CREEP, DEAD | CREEP | PROFILE | {"plate.face": "top"}],
)
def test_against_fe_far_from_the_ends(changes):
    slender = {"beam.span": 9000, "loads.udl": 0}
    case = cfrp(BARS, COMPOSITE, slender, changes)
    formula, solved = analytic.solve(case, "high-order"), fem.solve(case, 0.01).mid_adhesive
    assert formula.midspan_plate_force == pytest.approx(solved.midspan_plate_force, rel=0.01)
    assert formula.midspan_deflection == pytest.approx(solved.midspan_deflection, rel=0.02)


def test_a_function_that_has_the_free_curvature_or_does_not_need_it_is_left_alone():
    def curved(case, x):
        j = analytic.Joint.of(case)
        return (j.mismatch + j.y1 * j.kappa1) * np.exp(-x / 20) * j.K * 20, None

    with_it, without = chosen_models([curved, through_joint])
    assert with_it.solve(cfrp(PROFILE)).notes == without.solve(cfrp(WET)).notes == ()
    assert codes(without.solve(cfrp(PROFILE, {"loads.udl": 5})).notes) == ["unread-symbol"]
