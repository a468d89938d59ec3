"""A user's test beside the failure analysis: curves, gauges, and the toughness from a failure load."""

from functools import cache

import numpy as np
import pytest
from support import example

import comparisons
import fem
from bondline import InputError
from bondline.notes import codes
from comparisons import LoadCurve, Overlay
from comparisons.studies.failure import study, tables, wording
from comparisons.studies.failure.prediction import predict
from comparisons.studies.failure.stages import profile_at

GIRDER = example("steel-girder", {"loads.temperature_change": 5})
PULL = example("pull-test", {"plate.end_distance": [160, 40], "test.failure_load": 42e3})
BEAM = example("reinforced-beam", {"loads.before_bonding.udl": 15})


@pytest.fixture(autouse=True, scope="module")
def solved_once():
    solve = cache(study.solve_failure)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(study, "solve_failure", lambda case, fineness, *_: solve(case, fineness))
        yield


def own_curve(start=0.0):
    """FE's load and deflection of BEAM up to its failure, from a share of the failure load."""
    fe = comparisons.failure(BEAM).fe
    factors, steps = fe.factor * np.linspace(start, 1, 200), slice(fe.failure_step + 1)
    moved = np.interp(factors, np.maximum.accumulate(fe.path.factor[steps]), fe.path.deflection[steps])
    return factors * BEAM.total_load, moved - fe.path.deflection[0]


def test_the_toughness_of_a_pull_test_reproduces_it():
    result = comparisons.failure(PULL)
    assert result.test_ratio == pytest.approx(42e3 / result.load) and result.test_ratio > 1.05
    again = predict(PULL.with_values({"bond.shear_toughness": result.toughness.value}))
    assert again.load == pytest.approx(42e3, rel=3e-3)
    assert result.to_dict()["bond"]["shear_toughness_from_test"] == result.toughness.value
    assert result.toughness.remark == "" and "Lu et al." in wording.bond_sources(result)


@pytest.mark.parametrize(
    ("tested", "found", "words"),
    [
        (7500, False, "so short"),
        (2000, False, "not damaged"),
        (7270, False, "FE still gives"),
        (6945, True, "is short"),
    ],
)
def test_a_short_joint_says_little_or_nothing_of_the_toughness(tested, found, words):
    """The shear strength over the whole bond is 7.36 kN."""
    result = comparisons.failure(PULL.with_values({"plate.end_distance": [340, 40], "test.failure_load": tested}))
    assert (result.toughness.value is not None) == found
    assert words in " ".join(wording.about_the_test(result))


def test_a_test_in_which_the_plate_broke_gives_no_toughness():
    result = comparisons.failure(PULL.with_values({"plate.strength": 300, "test.failure_load": 300 * 80 * 1.2}))
    assert result.mode == "plate rupture" and result.toughness.value is None
    assert "plate.strength is reached" in result.toughness.remark


def test_gauges_below_first_damage_are_scored_against_the_elastic_solution():
    x, load = np.array([5.0, 30, 200]), 0.5 * comparisons.failure(GIRDER).fe.first_damage * 1e5
    loaded, held = (fem.solve(GIRDER.with_values({"loads.factor": k}), 0.01).mid_adhesive for k in (load / 1e5, 0))
    for zero, strain in (
        ("bonding", loaded.plate_strain(x)),
        ("unloaded", loaded.plate_strain(x) - held.plate_strain(x)),
    ):
        result = comparisons.failure(GIRDER, overlays=Overlay("g", x, strain=strain, load=load), overlay_zero=zero)
        assert result.gauges[0].scores["strain"].error < 0.005


def test_gauges_on_a_cracked_beam_are_scored_up_to_its_failure_and_no_further():
    fe, x = comparisons.failure(BEAM).fe, np.array([300.0, 600, 900])
    strain = 1.1 * profile_at(fe, 0.8 * fe.factor).plate_strain(x)
    levels = [Overlay(f"at {k}", x, strain=strain, load=k * fe.load) for k in (0.8, 1.05)]
    result = comparisons.failure(BEAM, overlays=levels)
    below, above = result.to_dict()["overlays"]
    assert below["scores"]["strain"]["peak_ratio"] == pytest.approx(1.1) and above["scores"] is None
    assert [note[:7] for note in result.warnings if note.code == "above-failure-load"] == ["at 1.05"]
    assert strain.max() > 3 * result.elastic_profile(0.8 * fe.factor).plate_strain(x).max()


def test_a_long_curve_with_unloading_is_scored_where_it_first_reaches_each_load():
    fe = comparisons.failure(BEAM).fe
    rising = np.linspace(0, fe.failure_step, 20_000)
    load, moved = (np.interp(rising, np.arange(len(each)), each) for each in (fe.path.factor, fe.path.deflection))
    load, moved = load * BEAM.total_load, 7 + 1.2 * (moved - moved[0])
    loop = np.r_[:9000, 9000:2000:-1, 2000:20_000]
    moved = moved[loop] + 0.5 * (np.arange(len(loop)) > 9000) * (loop < 8990)
    result = comparisons.failure(BEAM, overlays=LoadCurve("test", load[loop], moved))
    scores = result.to_dict()["overlays"][0]["scores"]
    assert (scores["peak_ratio"], scores["error"]) == pytest.approx((1, 0.2), rel=5e-3)
    assert [point["measured"] / point["fe"] for point in scores["points"]] == pytest.approx([1.2] * 4, rel=5e-3)
    assert not any(warning.startswith("test") for warning in result.warnings)


@pytest.mark.parametrize("offset", [0, 12.5, -4])
def test_a_record_that_starts_under_a_seating_load_is_counted_from_zero(offset):
    load, moved = own_curve(0.03)
    (match,) = comparisons.failure(BEAM, overlays=LoadCurve("test", load, moved + offset)).curves
    assert match.offset == pytest.approx(offset, abs=1e-6) and match.error < 0.02


def test_the_stroke_is_compared_under_the_loads():
    result = comparisons.failure(BEAM, overlays=LoadCurve("test", *own_curve(), stroke=True))
    # With its loads at 0.35 of the span, an elastic beam moves there by 0.893 of its deflection at mid-span.
    assert [point.fe / point.measured for point in result.curves[0].points] == pytest.approx([0.893] * 4, abs=0.025)
    assert "the stroke under the loads" in tables.curve_table(result.curves[0]).caption


def test_the_position_of_a_slip_is_not_passed_over():
    result = comparisons.failure(PULL, overlays=LoadCurve("mine", [0, 3e4], slip=[0, 0.1], x=100))
    assert "slip-elsewhere" in codes(result.warnings)


def test_a_deflection_at_another_place_is_compared_there():
    load = np.array([0, 5e4, 1e5])
    at_load_point = LoadCurve("side", load, load / 1e5 * 4, x=-450)
    (match,) = comparisons.failure(GIRDER, overlays=at_load_point).curves
    elastic, held = (fem.solve(GIRDER.with_values({"loads.factor": k}), 0.01).mid_adhesive for k in (0.5, 0))
    assert match.points[1].fe == pytest.approx(elastic.deflection(-450) - held.deflection(-450), rel=2e-3)
    with pytest.raises(InputError, match="not on the beam"):
        comparisons.failure(GIRDER, overlays=LoadCurve("far", load, load, x=9000))


@pytest.mark.parametrize(
    ("load", "slip", "code"),
    [
        (-4e4, 0.2, "reversed-load"),
        (3e4, -0.1, "reversed-sign"),
        (3e4, 100, "check-unit"),
        (30, 0.1, "check-unit"),
    ],
)
def test_a_curve_in_another_unit_or_sign_draws_a_warning(load, slip, code):
    result = comparisons.failure(PULL, overlays=LoadCurve("mine", [0, load], slip=[0, slip]))
    assert code in codes(result.warnings)


def test_a_slip_is_scored_with_the_shear_of_the_adhesive():
    """Volkersen's elastic slip, P/(EA·λ) on a rigid block, is nearly all the adhesive's."""
    joint = PULL.with_values({"beam.material.E": 205e3, "adhesive.material.E": 1500, "test": None})
    stiffness = 165e3 * 80 * 1.2
    slip = 2000 / stiffness / np.sqrt(80 * 1500 / 2.7 / 1.5 / stiffness)
    (match,) = comparisons.failure(joint, overlays=LoadCurve("mine", [0, 2000], slip=[0, slip])).curves
    assert match.error < 0.1


def test_the_toughness_of_a_law_as_points_stretches_its_slips():
    pointed = PULL.with_values({"bond": {"slip": [0, 0.02, 0.06, 0.2], "shear": [0, 5, 3, 0]}})
    toughness = comparisons.failure(pointed).toughness
    slips = [float(slip) for slip in toughness.remark.partition("[")[2].partition("]")[0].split(",")]
    found = pointed.with_values({"bond.slip": slips})
    assert slips[1] == 0.02 and found.bond.curve.toughness == pytest.approx(toughness.value, rel=1e-3)
    assert predict(found).load == pytest.approx(42e3, rel=3e-3)


def test_a_control_beam_is_scored_on_its_deflection_alone(tmp_path):
    control = example("reinforced-beam").without_plate()
    elastic = 2000 * 700 * (3 * 2000**2 - 4 * 700**2) / (24 * 33000 * 200**4 / 12)
    overlays = [
        LoadCurve("sag", [0, 4000], [0, elastic]),
        LoadCurve("slip", [0, 4000], slip=[0, 0.1]),
        Overlay("gauges", [500, 1000], strain=[1e-5, 2e-5], deflection=[0.7 * elastic, elastic], load=4000),
    ]
    result = comparisons.failure(control, overlays=overlays)
    assert result.curves[0].error < 0.1 and result.curves[1].error is None
    assert list(result.gauges[0].scores) == ["deflection"] and result.gauges[0].scores["deflection"].error < 0.1
    assert codes(result.warnings).count("no-plate") == 2
    result.save(tmp_path)


def test_nothing_is_scored_above_a_failure_in_shear():
    weak = example("reinforced-beam", {"beam.stirrups": None, "beam.bars.0.area": 900, "plate.end_distance": 20})
    load = np.linspace(0, 1.3, 14) * comparisons.failure(weak).load
    gauges = Overlay("gauges", [500], strain=[1e-3], load=load[11])
    result = comparisons.failure(weak, overlays=[LoadCurve("test", load, load / 2e4), gauges])
    assert result.mode == "shear" and result.curves[0].peak_ratio == pytest.approx(1.3)
    assert result.curves[0].points[-1].load == pytest.approx(0.9 * result.load) and not result.gauges[0].scores
    assert codes(result.warnings).count("above-failure-load") == 2
