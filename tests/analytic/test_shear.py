"""The Model Code's shear check, against another implementation's values, invariances and continuity."""

import numpy as np
import pytest

from analytic.formulas.strength.catalogue import FORMULAS
from analytic.formulas.strength.shear import MEAN_OVER_CODE, shear_limit
from bondline import Case
from bondline.notes import codes


def two_loads(distance, span=6000):
    return [{"force": 1e4, "at": at} for at in (distance, span - distance)]


# The section that governs is d from each load, where M/V is 900.
BEAM = Case.from_dict(
    {
        "beam": {
            "span": 6000,
            "section": {"shape": "rectangle", "width": 250, "depth": 500},
            "material": {"E": 32e3, "nu": 0.2},
            "concrete": {"strength": 35},
            "bars": [{"area": 1500, "height": 50, "yield_strength": 500}],
        },
        "loads": {"points": two_loads(1350)},
    }
)
STIRRUPS = {"beam.stirrups": {"area": 100, "spacing": 200, "yield_strength": 500}}
PLATE = {
    "adhesive": {"thickness": 1, "material": {"E": 5000, "nu": 0.35}},
    "plate": {"width": 200, "thickness": 3, "end_distance": 50, "material": {"E": 2e5, "nu": 0.3}},
}


def wraps(end, thickness=0.2):
    sheet = {"thickness": thickness, "E": 2.3e5, "strength": 3500}
    return {"beam.wraps": [{"start": 0, "end": end, **sheet}, {"start": 6000 - end, "end": 6000, **sheet}]}


def changed(*changes):
    return BEAM.with_values({key: value for each in changes for key, value in each.items()})


def load(*changes, plated=True):
    case = changed(*changes)
    return shear_limit(case, plated).factor * case.total_load


@pytest.mark.parametrize(("changes", "kN"), [({}, 115.06), (STIRRUPS, 225.00)])
def test_the_codes_value_is_that_of_structuralcodes(changes, kN):
    """The values are those of the package structuralcodes 0.7.2."""
    limit = shear_limit(changed(changes))
    assert limit.resistance == pytest.approx(1e3 * kN, rel=1e-4)
    assert limit.code_factor * 1e4 == pytest.approx(limit.resistance)
    assert limit.factor * 1e4 == pytest.approx(limit.shear_force) == pytest.approx(MEAN_OVER_CODE * limit.resistance)
    assert min(limit.at, 6000 - limit.at) == 900
    assert not limit.notes


def test_an_anchored_plate_counts_as_bars_of_its_stiffness():
    assert load(PLATE) == pytest.approx(load({"beam.bars.0.area": 2100}))
    assert load(PLATE, plated=False) == load(PLATE, {"plate.end_distance": 1000}) == pytest.approx(load())
    assert load(PLATE, {"plate.prestress": 1e5}) > load(PLATE)


def test_the_load_at_bonding_counts_and_the_plate_does_not_help_with_it():
    before = {"loads.before_bonding": {"points": [{"force": 5e4, "at": at} for at in (1350, 4650)]}}
    assert load(before) + 1e5 == pytest.approx(load())
    assert load() < load(PLATE, before) + 1e5 < load(PLATE)
    assert load({"loads.before_bonding": {"udl": 100}}) == 0


def test_the_web_of_a_t_beam_carries_the_shear():
    section = {"shape": "T", "width": 1200, "depth": 500, "flange_thickness": 100, "web_thickness": 250}
    assert load({"beam.section": section}) == pytest.approx(load())


def test_a_cantilever_is_half_a_beam_turned_over():
    half = {"beam.span": 3000, "beam.ends": ["free", "fixed"], "beam.bars.0.height": 450}
    middle = load({"loads.points": [{"force": 1e4, "at": 3000}]})
    assert load(half, {"loads.points": [{"force": 1e4, "at": 0}]}) == pytest.approx(middle / 2)


def test_a_uniform_load_is_checked_at_d_from_the_support():
    limit = shear_limit(changed({"loads": {"udl": 10}}))
    assert min(limit.at, 6000 - limit.at) == pytest.approx(450)
    assert limit.shear_force == pytest.approx(limit.factor * 10 * (3000 - 450))


def test_the_mirror_image_and_the_size_of_the_loads_change_nothing():
    case = changed(PLATE, {"loads": {"udl": 5, "points": [{"force": 3e4, "at": 700}]}, "plate.end_distance": [400, 90]})
    limit, image = shear_limit(case), shear_limit(case.mirrored())
    assert (image.factor, image.at) == pytest.approx((limit.factor, 6000 - limit.at))
    assert shear_limit(case.with_values({"loads.factor": 1e3})).factor == pytest.approx(limit.factor / 1e3)


@pytest.mark.parametrize("changes", [{}, STIRRUPS])
def test_a_load_that_nears_the_support_gains_with_no_jump(changes):
    distances = np.arange(300, 1400, 20.0)
    loads = np.array([load(changes, {"loads.points": two_loads(distance)}) for distance in distances])
    assert (loads[1:] <= loads[:-1]).all()
    assert (loads[1:] > 0.95 * loads[:-1]).all()
    assert loads[0] > 1.7 * loads[-1]
    assert "load-near-support" in codes(shear_limit(changed(changes, {"loads.points": two_loads(700)})).notes)


def test_no_allowance_takes_the_struts_past_crushing():
    crushing = 0.65 * (30 / 35) ** (1 / 3) * 35 * 250 * 405 / 2
    assert load({"beam.span": 800, "loads": {"udl": 10}}) / 2 == pytest.approx(MEAN_OVER_CODE * crushing)


def test_a_wrap_adds_its_share_where_it_lies():
    case = changed(wraps(1350))
    working = {value.name: value.number for value in shear_limit(case).working}
    assert working["share of the wrap"] == pytest.approx(2 * 0.2 * 2.3e5 * 0.004 * 450 / 1e3)
    assert load(wraps(1350, thickness=1e-5)) == pytest.approx(load(), rel=1e-3)
    loads = np.array([load(wraps(end)) for end in np.arange(500, 1400, 25.0)])
    assert loads[0] == pytest.approx(load())
    assert (loads[1:] >= loads[:-1] * (1 - 1e-9)).all()
    assert (loads[1:] < 1.07 * loads[:-1]).all()


def test_a_bending_formula_above_the_shear_limit_is_marked():
    for name in ("section-unplated", "section-full-bond", "aci-440"):
        assert "above-shear-limit" in codes(FORMULAS[name].capacity(changed(PLATE)).notes)
    assert "above-shear-limit" not in codes(FORMULAS["section-unplated"].capacity(changed(STIRRUPS)).notes)


def test_loads_on_the_supports_and_beams_of_steel_have_no_shear_limit():
    assert shear_limit(changed({"loads.points": two_loads(0)})) is None
    assert shear_limit(changed({"beam.concrete": None})) is None
