"""pint quantities, masked arrays and text are converted or refused wherever a number goes in. None is stripped."""

import numpy as np
import pint
import pytest
from support import GLASS, cfrp

import analytic
from bondline import InputError
from bondline.reading import units
from bondline.reading.lists import lengths

u = pint.UnitRegistry()


@pytest.fixture(scope="module")
def profile():
    return analytic.solve(cfrp(), "smith-teng-2001")


@pytest.mark.parametrize("x", [0.02 * u.m, "2 cm", [2 * u.cm], ["20"], np.array([2]) * u.cm, np.array(["2 cm"]), 20])
def test_a_position_may_have_a_unit(profile, x):
    joint = analytic.Joint.of(cfrp())
    for function in (profile.shear, profile.deflection, joint.moment, joint.shear_force, cfrp().statics.moment):
        assert function(x) == pytest.approx(function(20.0))
    assert lengths(x, "at") == [20]


def test_a_masked_position_has_no_value(profile):
    x = np.ma.array([20, 30], mask=[False, True])
    for given in (x, u.Quantity(x / 10, "cm"), [20, np.ma.masked], [20, None]):
        assert profile.shear(given) == pytest.approx([profile.shear(20), np.nan], nan_ok=True)
    assert profile.shear.extreme("1 cm", 0.1 * u.m) == profile.shear.extreme(10, 100)
    with pytest.raises(InputError, match="masked"):
        lengths(x, "at")


class WithUnit(np.ndarray):
    """As the arrays of astropy and unyt are."""

    unit = "m"


@pytest.mark.parametrize("x", [2 * u.kN, "2 kN", "far", [[1, 2], [3]], 1j, {"x": 2}, np.ones(2).view(WithUnit)])
def test_what_is_no_position_is_refused(profile, x):
    with pytest.raises(InputError, match=r"^x: "):
        profile.shear(x)


@pytest.mark.parametrize(
    ("key", "given", "plain"),
    [
        ("beam.span", 4.02 * u.m, 4020),
        ("beam.material.E", 31 * u.GPa, 31e3),
        ("beam.material.alpha", 5e-6 / u.delta_degF, 9e-6),
        ("beam.bars", [{"area": 3 * u.cm**2, "height": np.array(40.0)}], [{"area": 300, "height": 40}]),
        ("loads.udl", 5 * u.kN / u.m, 5),
        ("loads.temperature_change", u.Quantity(20, "degC"), 20),
        ("loads.temperature_change", u.Quantity(36, "degF"), 20),
        ("loads.reference_temperature", 283.15 * u.K, 10),
        ("loads.moisture_change", 1 * u.percent, 0.01),
        ("plate.end_distance", np.array([0.1, 0.2]) * u.m, [100, 200]),
        ("plate.layup", np.pi / 4 * u.rad, 45),
        ("plate.layup", np.array([0, 90]) * u.deg, [0, 90]),
        ("bond.shear_toughness", 500 * u.J / u.m**2, 0.5),
    ],
)
def test_a_case_takes_quantities(key, given, plain):
    assert cfrp({"plate.material": GLASS, key: given}) == cfrp({"plate.material": GLASS, key: plain})


@pytest.mark.parametrize(
    ("key", "given", "words"),
    [
        ("beam.span", 3 * u.kN, "must be a length"),
        ("beam.span", np.ma.masked, "masked"),
        ("beam.span", np.ones(2) * u.m, "must be a length"),
        ("plate.layup", np.ma.array([0, 90], mask=[0, 1]), "masked"),
        ("plate.layup", np.ones(2).view(WithUnit), "unit"),
    ],
)
def test_a_case_refuses_what_it_cannot_convert(key, given, words):
    with pytest.raises(InputError, match=f"{key}.*{words}"):
        cfrp({key: given})


def test_an_array_keeps_its_shape():
    assert units.quantities([["1 GPa", 2], [3 * u.kPa, 4.0]], units.STRESS, "shear").tolist() == [[1e3, 2], [3e-3, 4]]
