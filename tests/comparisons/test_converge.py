"""The classifier, the singular exponents, and whole studies."""

import json

import numpy as np
import pytest
from scipy.optimize import brentq
from support import FILLET, TAPER, cfrp, reference_case

import comparisons
from comparisons.studies.converge.series import checked, classify
from fem.beam.singularities import Wedge, exponent, singular_exponents

H = np.array([1, 0.5, 0.25, 0.125])
ISOTROPIC = np.array([[1, 0.3, 0], [0.3, 1, 0], [0, 0, 0.35]])


@pytest.mark.parametrize("sizes", [H, H[:3], np.array([1, 0.7, 0.3, 0.2])])
@pytest.mark.parametrize("order", [0.5, 1, 2, 4])
def test_a_converging_series_gives_its_order_and_limit(sizes, order):
    series = classify(sizes, 3 - 0.4 * sizes**order)
    assert (series.verdict, series.order, series.extrapolated) == ("converging", pytest.approx(order), pytest.approx(3))


def test_the_worked_example_of_celik_et_al():
    series = classify(np.array([4500, 8000, 18000]) ** -0.5, [5.863, 5.972, 6.063])
    assert (series.order, series.extrapolated) == pytest.approx((1.53, 6.1685), abs=0.005)
    assert series.gci == pytest.approx(0.022, abs=5e-4)


@pytest.mark.parametrize(
    ("values", "verdict"),
    [
        (H**-0.3, "diverging"),
        (H[:3] ** -0.3, "diverging"),
        (100 - H**-0.02, "diverging"),
        (np.log(H), "diverging"),
        ([1, -2, 4, -8], "diverging"),
        (2 + H * [1, -1, 1, -1], "oscillating"),
        ([1, 2, 1, 2], "oscillating"),
        ([1.0, 1.5, 1.4], "oscillating"),
    ],
)
def test_other_series_get_no_limit(values, verdict):
    series = classify(H[: len(values)], list(values))
    assert (series.verdict, series.order, series.extrapolated, series.gci) == (verdict, None, None, None)


def test_settled_series_converge_and_orders_need_support():
    settled = classify(H, [2, 2 + 4e-15, 2 - 4e-15, 2 + 9e-15])
    assert (settled.verdict, settled.order, settled.extrapolated) == ("converging", None, pytest.approx(2))
    uneven = classify(H, [3, 2.04, 2.02, 2.01])
    assert (uneven.verdict, uneven.order) == ("converging", None) and uneven.gci > 0.01 / 2.01
    assert classify(H, 5 + H**-0.3).growth == pytest.approx(0.3)


@pytest.mark.parametrize("degrees", [200, 270, 360])
def test_one_material_follows_williams(degrees):
    angle = np.radians(degrees)
    root = brentq(lambda k: np.sin(k * angle) + k * np.sin(angle), 0.4, 0.95)
    assert exponent([Wedge(0.3, 0.3 + angle, ISOTROPIC)]) == pytest.approx(1 - root, abs=1e-6)


def test_known_exponents():
    assert exponent([Wedge(0, 1.5 * np.pi, ISOTROPIC)]) == pytest.approx(0.45552, abs=5e-6)
    assert exponent([Wedge(0, np.pi, ISOTROPIC)]) is None
    assert exponent([Wedge(0, 2 * np.pi, ISOTROPIC)], "bonded") is None
    fibres = np.linalg.inv([[1 / 140, -0.3 / 140, 0], [-0.3 / 140, 1 / 10, 0], [0, 0, 1 / 5]])
    assert exponent([Wedge(-np.pi, 0, fibres), Wedge(0, np.pi, ISOTROPIC)]) == pytest.approx(0.5, abs=1e-5)  # any crack


def test_an_orthotropic_plate_changes_its_own_corner_only():
    ply = reference_case("gfrp-udl")
    found, isotropic = (
        singular_exponents(case) for case in (ply, ply.with_values({"plate.material": {"E": 5e4, "nu": 0.28}}))
    )
    assert found["beam_adhesive"] == pytest.approx(isotropic["beam_adhesive"])
    assert found["adhesive_plate"] < isotropic["adhesive_plate"] - 0.05


def test_the_default_study(cli, tmp_path):
    data = cli("converge", "beam.toml", "--at", "10", "--json", "--out", "study").json
    quantities, corner = data["quantities"], data["quantities"]["corner_peel"]
    assert data["singular_exponents"] == pytest.approx({"beam_adhesive": 0.3015, "adhesive_plate": 0.2416}, abs=5e-5)
    assert [corner[key] for key in ("verdict", "order", "extrapolated", "gci")] == ["diverging", None, None, None]
    assert corner["growth"] == pytest.approx(0.3015, abs=0.04)
    for name, exact in (
        ("peak_shear", 2.4763),
        ("peak_peel", 1.6622),
        ("midspan_deflection", 3.52866),
        ("shear_at_10", 1.8579),
    ):
        assert quantities[name]["extrapolated"] == pytest.approx(exact, rel=2e-3)
    assert (tmp_path / "study" / "report.html").read_text(encoding="utf-8").count("<svg") == 6


@pytest.mark.parametrize(
    ("values", "reference", "stands"),
    [(3 - 0.4 * H**2, 3, True), (3 - 0.4 * H**2, 3.005, False), (3 - 4 * H**0.5, 2.5, False), (0 * H + 2, 2.1, False)],
)
def test_a_limit_needs_the_reference_inside_its_index_and_near_itself(values, reference, stands):
    series = checked(classify(H, values), reference, 1e-4, reference)
    assert (series.verdict, series.extrapolated is None) == (("converging", False) if stands else ("too coarse", True))


def test_a_last_step_that_turns_round_within_a_thousandth_of_the_reference_has_settled():
    settled, swinging = (checked(classify(H[:3], [2.9, 3 + k, 3 - k]), 3, 1e-4, 3) for k in (1e-3, 1e-2))
    assert (settled.verdict, settled.extrapolated, swinging.verdict) == ("converging", 2.999, "oscillating")
    assert settled.gci >= 1e-3 / 3


def test_the_stress_intensity_of_a_barely_plated_bar_converges_to_the_handbooks(tmp_path):
    steel = {"beam.material": {"E": 200e3, "nu": 0.3}, "plate.thickness": 0.5, "plate.material": {"E": 100, "nu": 0.3}}
    case = cfrp(steel, {"beam.notches": [{"at": 1500, "depth": 60}]})
    study = comparisons.converge(
        case.with_values({"loads": {"points": [{"force": 1e4, "at": at} for at in (600, 2400)]}}), levels=3
    )
    # An edge crack in pure bending, by Brown and Srawley's fit. It is good to 0.2% at this depth.
    shape = np.polyval([14.0, -13.08, 7.33, -1.40, 1.122], 60 / 300)
    series = study.quantities["notches.0.stress_intensity"]
    assert series.verdict == "converging"
    assert series.extrapolated == pytest.approx(shape * 6e6 / 3e6 * np.sqrt(np.pi * 60), rel=0.005)
    assert "MPa·√m" in study._repr_html_() and len(repr(study)) < 300


def test_coarse_meshes_get_no_limit(cli, tmp_path):
    status, out, err = cli("converge", "beam.toml", "--element", "CPS4", "--sizes", "20,10,5")
    data = json.loads((tmp_path / "beam-converge" / "results.json").read_text())
    quantities = data["quantities"]
    assert {"too-coarse", "concrete-cracked"} <= set(data["warning_codes"])
    assert (
        status == 0 and "converges" not in out and err.count("warning:") >= 2 and max(map(len, out.splitlines())) <= 80
    )
    for name, exact in (("peak_peel", 1.6622), ("midspan_deflection", 3.52866)):
        assert [quantities[name][key] for key in ("verdict", "extrapolated", "gci")] == ["too coarse", None, None]
        assert quantities[name]["reference"] == pytest.approx(exact, rel=1e-3)


def test_a_cantilever_follows_its_tip_and_its_one_plate_end():
    case = cfrp({"beam.ends": ["fixed", "free"], "plate.end_distance": [0, 900], "plate.face": "top"})
    study = comparisons.converge(case, orders=[3, 4, 5])
    bare = 50 * 3000**4 / (8 * 30e3 * 200 * 300**3 / 12)
    assert 0.85 * bare < study.quantities["tip_deflection"].values[-1] < bare
    assert study.quantities["corner_peel"].values[-1] > study.reference_values["peak_peel"] > 0


def test_a_study_by_order_and_one_with_details(cli):
    status, out, _ = cli("converge", "beam.toml", "--orders", "2,4,6")
    assert status == 0 and "P6" in out and max(map(len, out.splitlines())) <= 80
    study = comparisons.converge(cfrp(FILLET, TAPER), element="Q4", sizes=[1, 0.5, 0.25])
    assert list(study.singular_exponents) == ["beam_adhesive", "adhesive_plate", "fillet_plate"]
    assert study.quantities["corner_peel"].verdict == study.quantities["plate_corner_peel"].verdict == "diverging"


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--levels", "2"], "3 to 10"),
        (["--levels", "9"], "limit on unknowns"),
        (["--element", "Q7"], "unknown element"),
        (["--orders", "2,4,11"], "from 1 to 10"),
        (["--orders", "2,3,4", "--element", "Q8"], "does not go with"),
        (["--sizes", "1,0.99,0.5"], "nearly the same mesh"),
        (["--at", "-4"], "on the plate"),
    ],
)
def test_bad_options(cli, options, words):
    status, _, err = cli("converge", "beam.toml", *options)
    assert status == 2 and words in err
