"""The statistics of a sample from distributions, against distributions that are known exactly."""

import json

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats
from support import cfrp, example
from sweeping import notes, report, solved  # noqa: F401

import comparisons
import fem
from comparisons import plots
from comparisons.studies.sweep.scatter import cov_of, fractile_of, mean_of, shares_of_variance

pytestmark = pytest.mark.usefixtures("solved")
BY_FORMULA = {"failure": True, "with_fe": False, "report": False}


def product(case):
    return 100 * case.plate.thickness**2 * case.plate.strength


def test_a_product_of_lognormal_inputs_is_lognormal(tmp_path, report):  # noqa: F811
    vary = {"plate.strength": "lognormal(2 GPa, 0.2 GPa)", "plate.thickness": "lognormal(1, 0.1)"}
    options = BY_FORMULA | {"models": product, "report": True}
    result = comparisons.sweep(example("pull-test"), vary, samples=512, out=tmp_path, **options)
    variance = np.log(1.01)  # of the logarithm of each input
    exact = stats.lognorm(np.sqrt(5 * variance), scale=2e5 * np.exp(-1.5 * variance))
    found = json.loads((tmp_path / "results.json").read_text())["scatter"]["results"]["product.load"]
    wanted = {"mean": exact.mean(), "cov": exact.std() / exact.mean(), "fractile_5": exact.ppf(0.05)}
    for name, value in wanted.items():
        assert abs(found[name] - value) < found[f"{name}_error"] < 0.05 * value, name
    assert found["mean_error"] == pytest.approx(exact.std() / np.sqrt(512), rel=0.02)
    # The first-order index of a factor is its own CoV² over that of the product.
    shares = {"plate.thickness": (1.01**4 - 1) / (1.01**5 - 1), "plate.strength": 0.01 / (1.01**5 - 1)}
    assert found["shares"] == pytest.approx(shares, abs=0.01) and list(found["shares"]) == list(shares)
    assert [note.code for note in result.warnings] == ["model-scatter"]

    histogram, importance = report.figures["scatter-1"].axes
    assert sum(bar.get_height() for bar in histogram.patches) == 512 and "(kN)" in histogram.get_xlabel()
    assert histogram.lines[1].get_xdata()[0] == pytest.approx(found["fractile_5"] / 1e3)
    assert importance.patches[0].get_width() == pytest.approx(100 * found["shares"]["plate.thickness"])
    assert ["2 GPa", "0.2 GPa", "0.1"] in [list(row[2:]) for table in report.tables for row in table.rows]


def test_the_stresses_under_a_normal_load_are_normal(tmp_path):
    options = {"models": [], "tolerance": 0.01, "report": False}
    result = comparisons.sweep(cfrp(), {"loads.udl": "normal(-50, 5)"}, samples=128, out=tmp_path, **options)
    mean = fem.solve(cfrp({"loads.udl": -50}), 0.01).mid_adhesive
    shear, peel = (result.scatter.results[f"fe.peak_{stress}"] for stress in ("shear", "peel"))
    for spread, value in ((shear, abs(mean.peak_shear)), (peel, mean.peak_peel)):
        exact = stats.norm(value, 0.1 * abs(value))
        found = [spread.mean.value, spread.fractile_5.value, spread.fractile_95.value]
        assert found == pytest.approx([value, *exact.ppf([0.05, 0.95])], rel=0.005)
        assert spread.cov.value == pytest.approx(0.1, rel=0.03)
    assert plots.sweep_histogram(result, Figure().subplots(), result="fe.peak_peel").get_xlim()[1] < 0


def test_impossible_draws_are_counted_apart_from_those_without_a_result(tmp_path):
    def thin_only(case):
        if case.plate.thickness > 3:
            raise NotImplementedError("too thick")
        return 1e4 * case.plate.thickness

    vary = {"plate.thickness": "normal(1, 1)"}
    result = comparisons.sweep(example("pull-test"), vary, samples=256, out=tmp_path, models=thin_only, **BY_FORMULA)
    scatter = result.scatter
    assert [scatter.impossible, scatter.unsolved] == pytest.approx(256 * stats.norm.cdf([-1, -2]), abs=1)
    spread = scatter.results["thin_only.load"]
    assert spread.draws == 256 - scatter.impossible - scatter.unsolved
    assert spread.mean.value == pytest.approx(1e4 * stats.truncnorm(-1, 2, loc=1).mean(), rel=0.01)
    assert notes(result, "impossible-draws") and notes(result, "unsolved-draws") and not notes(result, "few-draws")


@pytest.mark.parametrize(("text", "count"), [("normal(-5, 0.1)", 4), ("normal(2, 0.1)", 1), ("normal(2, 0.1)", 2)])
def test_a_sample_with_hardly_any_result_says_so(tmp_path, report, text, count):  # noqa: F811
    options = BY_FORMULA | {"models": lambda case: 1e4, "report": True}
    result = comparisons.sweep(example("pull-test"), {"plate.thickness": text}, samples=count, out=tmp_path, **options)
    assert notes(result, "few-draws") and result._repr_html_()
    assert [spread.cov for spread in result.scatter.results.values()] == ([(0, 0)] if count == 2 else [])


def test_a_larger_sample_keeps_the_draws_of_a_smaller_one(tmp_path, solved):  # noqa: F811
    vary = {"plate.thickness": "normal(2, 0.1)", "plate.strength": "lognormal(2000, 100)"}
    for count in (8, 16):
        comparisons.sweep(example("pull-test"), vary, samples=count, out=tmp_path, models=product, **BY_FORMULA)
    assert len(solved) == 16


@pytest.mark.parametrize("exact", [stats.norm(10, 2), stats.lognorm(0.4)])
@pytest.mark.parametrize("statistic", [mean_of, cov_of, lambda values: fractile_of(values, 0.05)])
def test_a_sampling_error_is_the_scatter_between_independent_samples(exact, statistic):
    values, errors = np.transpose([statistic(sample) for sample in exact.rvs((600, 256), random_state=1)])
    assert errors.mean() == pytest.approx(values.std(), rel=0.12)


def test_the_shares_see_a_curve_and_a_choice_and_leave_what_acts_only_together():
    a, b, c = np.random.default_rng(0).standard_normal((3, 20_000))
    inputs = {"a": a.tolist(), "b": b.tolist(), "face": ["top" if each > 0 else "bottom" for each in c]}
    values = a**2 + 2 * (c > 0) + a * b  # the variances are 2, 1 and 1
    assert shares_of_variance(inputs, values) == pytest.approx({"a": 0.5, "face": 0.25, "b": 0}, abs=0.02)
    assert shares_of_variance({key: draws[:6] for key, draws in inputs.items()}, values[:6]) == {}


def test_without_fe_the_summary_leads_with_a_formula_for_the_plated_beam(tmp_path):
    vary = {"beam.concrete.strength": "lognormal(35, 5)"}
    result = comparisons.sweep(example("reinforced-beam"), vary, samples=4, out=tmp_path, **BY_FORMULA)
    assert next(iter(result.scatter.results)) == "aci-440.load" and len(result.scatter.main) == len(result.models)


def test_a_result_that_changes_its_sign_gets_a_note(tmp_path):
    options = {"models": [], "tolerance": 0.01, "report": False}
    result = comparisons.sweep(cfrp(), {"loads.udl": "normal(5, 20)"}, samples=16, out=tmp_path, **options)
    assert [note.code for note in result.warnings].count("sign-changes") == 1
