"""Distributions of a varied key, and the unit in which its values were typed."""

import numpy as np
import pint
import pytest
from scipy import stats

from bondline import InputError
from comparisons.variants.plans import plan
from comparisons.variants.wording import heading_of, variant_text

UNITS = pint.get_application_registry()


def draws(key, text, count=4096):
    found = plan({key: text}, count)
    return np.array([found.values(index)[key] for index in range(count)])


@pytest.mark.parametrize(
    ("key", "text", "mean", "deviation"),
    [
        ("beam.material.E", "normal(30 GPa, 3000 MPa)", 30e3, 3e3),
        ("beam.material.E", "normal(30, 3 GPa)", 30e3, 3e3),
        ("beam.material.E", "Normal(30,3) GPa", 30e3, 3e3),
        ("plate.thickness", "normal(2,5; 0,2)", 2.5, 0.2),
        ("plate.thickness", "normal(2 mm, 0.2)", 2, 0.2),
        ("bond.shear_toughness", "lognormal(500 J/m², 250 J/m²)", 0.5, 0.25),
        ("loads.reference_temperature", "normal(68 °F, 9 °F)", 20, 5),
        ("loads.temperature_change", "normal(-18 °F, 9 °F)", -10, 5),
        ("loads.factor", "log-normal(100 %, 10 %)", 1, 0.1),
    ],
)
def test_the_mean_and_the_deviation_are_those_of_the_value_itself(key, text, mean, deviation):
    values = draws(key, text)
    assert [values.mean(), values.std()] == pytest.approx([mean, deviation], rel=0.005)


def test_the_draws_have_the_shape_that_was_asked_for():
    lognormal = stats.lognorm(s=np.sqrt(np.log(1.25)), scale=2 / np.sqrt(1.25))
    assert [lognormal.mean(), lognormal.std()] == pytest.approx([2, 1])
    assert stats.kstest(draws("plate.thickness", "lognormal(2, 1)"), lognormal.cdf).statistic < 1e-3
    assert stats.kstest(draws("plate.thickness", "normal(2, 1)"), stats.norm(2, 1).cdf).statistic < 1e-3


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("plate.thickness", "normal(2)", "two numbers"),
        ("beam.material.E", "normal(30,000, 3,000)", "two numbers"),
        ("plate.thickness", "weibull(2, 1)", "no distribution that is known"),
        ("plate.thickness", "normal(2, -1)", "deviation must be greater than 0"),
        ("plate.thickness", "normal(2, nan)", "must start with a number"),
        ("plate.thickness", "normal(2 kN, 1 kN)", "must be a length"),
        ("plate.thickness", "normal(2 mm, 10 %)", "not a share of the mean"),
        ("plate.thickness", "normal(2 mm, 1 mm) cm", "both inside and after"),
        ("beam.material.E", "normal(30 GPa, 3)", "ambiguous"),
        ("loads.factor", "normal(1, 10 %)", "ambiguous"),
        ("loads.temperature_change", "lognormal(-20, 5)", "always positive"),
        ("plate.thickness", "lognormal(1e-300, 1)", "check their units"),
        ("plate.face", "normal(1, 2)", "takes a list"),
    ],
)
def test_a_bad_distribution_is_refused(key, text, words):
    with pytest.raises(InputError, match=words):
        plan({key: text}, 8)


def test_a_distribution_needs_a_number_of_draws():
    with pytest.raises(InputError, match="--samples"):
        plan({"plate.thickness": "normal(2, 0.1)"})


@pytest.mark.parametrize(
    ("key", "given", "first"),
    [
        ("plate.prestress", "100, 200 kN", "100 kN"),
        ("plate.prestress", "100 kN:200 kN:3", "100 kN"),
        ("plate.prestress", [100, 200] * UNITS.kN, "100 kN"),
        ("plate.prestress", "100 kN, 0.2 MN", "100000 N"),
        ("plate.prestress", [1e5], "100000 N"),
        ("plate.thickness", "1/16 in, 1/8 in", "0.0625 in"),
        ("loads.reference_temperature", "0, 68 °F", "0 °F"),
        ("loads.temperature_change", UNITS.Quantity(np.array([18.0]), "degF"), "18 °F"),
        ("beam.damage", "20, 30 %", "20 %"),
    ],
)
def test_a_value_is_shown_in_the_unit_that_was_typed(key, given, first):
    found = plan({key: given})
    assert variant_text(found.values(0), found.units).endswith(f" {first}")


def test_the_unit_of_a_tables_heading_is_kept():
    found = plan(None, rows={"adhesive.material.E (GPa)": [1, 2], "plate.thickness": [1, 2]})
    headings = [heading_of(key, found.units[key]) for key in found.keys]
    assert headings == ["Adhesive modulus E (GPa)", "Plate thickness (mm)"]
