import numpy as np
import pytest
from support import ALL_LOADS, FILLET, REFERENCES, ZONE, cfrp, reference_case

import analytic
import fem
from analytic.users.choosing import chosen_models
from analytic.users.referee import checks, in_other_units


def verdicts(choice, case, force=None):
    (model,) = chosen_models(choice)
    return {check.name: check.passed for check in checks(model, case, model.solve(case), force)}


def sound(case, x):
    profile = analytic.solve(case, "smith-teng-2001")
    return profile.shear(x), profile.peel(x)


def spoilt(change):
    return lambda case, x: change(case, x, *sound(case, x))


@pytest.mark.parametrize(
    ("failing", "function"),
    [
        (None, sound),
        ("plate_force", spoilt(lambda case, x, shear, peel: (1.2 * shear, peel))),
        (
            "peel_balance",
            spoilt(
                lambda case, x, shear, peel: (
                    shear,
                    np.maximum(peel, 0) * (case.loads.udl > 0) + np.minimum(peel, 0) * (case.loads.udl < 0),
                )
            ),
        ),
        ("linearity", spoilt(lambda case, x, shear, peel: (np.abs(shear), peel))),
        ("units", spoilt(lambda case, x, shear, peel: (shear, peel * (case.adhesive.thickness / 2) ** 0.1))),
        ("units", spoilt(lambda case, x, shear, peel: (shear, peel * (case.adhesive_constants.E1 / 2e3) ** 0.1))),
    ],
)
def test_each_fault_fails_its_own_check(failing, function):
    found = verdicts(function, cfrp(), fem.solve(cfrp(), 0.01).mid_adhesive.plate_force)
    assert found == {name: name != failing for name in ("plate_force", "peel_balance", "linearity", "units")}


@pytest.mark.parametrize("name", REFERENCES)
def test_an_exact_model_passes_on_every_kind_of_case(name):
    assert False not in verdicts("high-order", reference_case(name)).values()


def test_what_cannot_be_checked_is_neither_passed_nor_failed():
    def narrow(case, x):
        if case.loads.udl != 50:
            raise NotImplementedError
        return np.exp(-x), None

    assert set(verdicts(narrow, cfrp()).values()) == {None}


def test_other_units_change_every_length_and_stress_of_a_case():
    case = cfrp(ALL_LOADS, FILLET, ZONE, {"loads.points": [{"force": 5e4, "at": 900}]})
    first, second = (fem.solve(each, 0.01).mid_adhesive for each in (case, in_other_units(case, 0.1, 10)))
    assert second.peak_peel == pytest.approx(10 * first.peak_peel, rel=1e-3)
    assert second.midspan_deflection == pytest.approx(first.midspan_deflection / 10, rel=1e-3)


def test_the_new_model_is_a_working_variant_of_the_family(cli, tmp_path):
    assert cli("new", "model").status == 0 and cli("new", "model").status != 0
    assert cli("new", "my-law.py").status == 0 and cli("new", "model", "2027.py").status != 0
    for file in ("mine.py", "my-law.py"):
        case, model = cfrp(ALL_LOADS), analytic.load_model(tmp_path / file)
        wanted, found = analytic.Variant(c1=0.01, c2=1 / 3).peaks(case), model.peaks(case)
        assert (found.peak_shear, found.peak_peel) == pytest.approx((wanted.peak_shear, wanted.peak_peel))
        assert False not in verdicts(model, case).values()


def test_other_units_reach_every_key_with_a_dimension():
    case = cfrp(
        {
            "beam.notches": [{"at": 1500, "depth": 20}],
            "beam.concrete": {"strength": 40},
            "plate.anchors": {"length": 100, "capacity": 5e4, "slip": 2},
            "bond": {"shear_strength": 6, "shear_toughness": 0.5},
        }
    )
    other = in_other_units(case, 0.1, 10)
    assert (other.plate.anchors.slip, other.plate.anchors.capacity) == pytest.approx((0.2, 5e3))
    assert (other.bond.shear_strength, other.bond.shear_toughness) == pytest.approx((60, 0.5))
    assert verdicts(sound, case)["units"]
