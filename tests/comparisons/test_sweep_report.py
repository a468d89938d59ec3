"""What a sweep's report draws."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from support import cfrp, reference_case
from sweeping import report, solved  # noqa: F401

import analytic
import comparisons
import fem
from bondline import InputError
from comparisons import plots
from comparisons.reporting.table_files import as_latex
from comparisons.studies.sweep.stresses.peaks import ratios
from comparisons.variants.wording import heading_of


@pytest.fixture
def blocks(tmp_path, solved, report):  # noqa: F811
    """A sweep's figures by name, its tables, and its rows."""

    def run(case, vary, **options):
        result = comparisons.sweep(case, vary, out=tmp_path, tolerance=0.01, **options)
        return report.figures, report.tables, list(result.rows())

    return run


def mine(case, x):
    return case.loads.udl / 20 * np.exp(-x / 20), case.loads.udl / 40 * np.exp(-x / 3)


def test_one_key_gives_the_stresses_of_each_value_and_a_named_logarithmic_axis(blocks):
    figures, _, _ = blocks(cfrp(), {"adhesive.material.E": "1:4 GPa:3:log"}, models=[])
    assert next(iter(figures)) == "stresses"
    assert [text.get_text() for text in figures["stresses"].legends[0].texts] == ["1 GPa", "2 GPa", "4 GPa"]
    x, peel = figures["stresses"].axes[1].lines[2].get_data()
    assert peel == pytest.approx(fem.solve(cfrp({"adhesive.material.E": 4000})).mid_adhesive.peel(x), abs=0.03)
    ax = figures["peaks"].axes[0]
    assert (ax.get_xscale(), ax.get_xlabel()) == ("log", "Adhesive modulus E (GPa)")
    assert ax.lines[0].get_xdata() == pytest.approx([1, 2, 4]) and ax.lines[0].get_label() == "FE"
    assert figures["stresses"].axes[0].get_ylabel() == "Shear by FE (MPa)"


def test_peaks_are_continuous_where_the_governing_end_changes_sides(blocks):
    case = cfrp({"loads": {"points": [{"force": 1e5, "at": 1500}]}})
    figures, _, rows = blocks(case, {"loads.points.0.at": "1300:1700:4"}, models=["hao-2012"])
    assert [row["fe.peak_shear"] > 0 for row in rows] == [True, True, False, False]
    for line in figures["peaks"].axes[0].lines:
        assert line.get_ydata().min() > 0 and line.get_ydata() == pytest.approx(line.get_ydata()[::-1], rel=0.01)
    left, right = (line.get_ydata() for line in figures["ends"].axes[0].lines)
    assert (np.diff(left) < 0).all() and (np.diff(right) > 0).all()


def test_a_ratio_is_taken_at_the_plate_end_and_not_at_a_damage_zone(blocks):
    case = cfrp({"beam.damage_zones": [{"start": 1400, "end": 1600, "height": 150, "damage": 0.9}]})
    _, tables, (row,) = blocks(case, {"plate.thickness": [4]}, models=["smith-teng-2001"])
    plain = analytic.solve(cfrp(), "smith-teng-2001").peak_shear / fem.solve(cfrp()).mid_adhesive.peak_shear
    assert abs(row["fe.peak_shear"]) > 1.3 * row["fe.left.peak_shear"]
    assert float(tables[0].rows[0][1].split()[0]) == pytest.approx(plain, abs=0.02)


@pytest.mark.parametrize(
    ("key", "heading"),
    [
        ("loads.points.1.force", "Point load 2 force (N)"),
        ("beam.section.layers.0.material.E", "Beam layer 1 modulus E (MPa)"),
        ("loads.temperature_change", "Temperature change (°C)"),
        ("plate.taper.end_thickness", "Plate taper end thickness (mm)"),
        ("loads.factor", "Load factor"),
    ],
)
def test_keys_have_names(key, heading):
    assert heading_of(key) == heading


def test_a_ratio_of_the_other_sign_is_negative():
    rows = [
        {"fe.governing_end": "left", "fe.left.peak_peel": -2.0, "mine.left.peak_peel": peel} for peel in (1.0, -3.0)
    ]
    assert ratios(rows, "mine", "peel").tolist() == [-0.5, 1.5]


def test_a_compression_stays_negative_in_the_plots_the_lead_and_the_table(blocks, report):  # noqa: F811
    figures, tables, rows = blocks(cfrp(), {"loads.udl": [-100, 50]}, models=[mine])
    peel = [row["fe.peak_peel"] for row in rows]
    drawn = {line.get_label(): line.get_ydata() for line in figures["peaks"].axes[1].lines}
    assert (
        peel[0] < -3 and drawn["FE"] == pytest.approx(peel, rel=1e-3) and drawn["mine"] == pytest.approx([-2.5, 1.25])
    )
    signed, tension = (line.get_ydata()[0] for line in figures["ends"].axes[1].lines[:2])
    assert signed == pytest.approx(peel[0], rel=1e-3) and 0 < tension < 1
    latex = as_latex(tables[-1], "cases")
    assert "against the uniform load, by FE and mine" in latex and "mine peel (MPa)" in latex
    assert tables[-1].rows[0][-2:] == ["-5.000", "-2.500"]


def test_the_lead_gives_the_range_of_the_signed_peel(blocks, report):  # noqa: F811
    figures, _, rows = blocks(cfrp(), {"loads.udl": [-100, 50], "loads.factor": [1]}, models=[])
    assert f"peel {rows[0]['fe.peak_peel']:.2f} to {rows[1]['fe.peak_peel']:.2f} MPa (neg" in report.page.blocks[0].text
    assert figures["fe-peaks"].axes[1].lines[0].get_ydata()[0] < -3


def test_plots_go_on_the_callers_axes_and_need_no_colour(tmp_path, solved):  # noqa: F811
    options = {"models": ["kerboua", "hao-2012"], "with_fe": False, "report": False}
    result = comparisons.sweep(reference_case("gfrp-udl"), {"plate.layup": "0:90:6"}, out=tmp_path, **options)
    for plot, count in ((plots.sweep_stresses, 6), (plots.sweep_peaks, 2)):
        assert plot(result, "peel", ax := Figure().subplots()) is ax and len(ax.get_legend().texts) == count
        assert len({(line.get_marker(), str(line._unscaled_dash_pattern)) for line in ax.lines}) == count
    for line in plots.sweep_stresses(result, "shear", Figure().subplots()).lines:
        assert line.get_ydata().argmax() in line.get_markevery()
    assert "needs FE" in plots.sweep_ratios(result, ax=Figure().subplots()).texts[0].get_text()
    with pytest.raises(InputError, match="no failure loads"):
        plots.sweep_loads(result, Figure().subplots())


def test_a_pull_test_is_drawn_at_its_loaded_end_beside_the_shear_lag(blocks):
    case = cfrp({"loads": {"pull": {"force": 1e4}}, "beam.span": 800, "plate.width": 50})
    figures, tables, (row,) = blocks(case, {"adhesive.thickness": [1]})
    assert row["fe.governing_end"] == "right" and next(iter(figures)) == "stresses-right"
    assert tables[0].rows[0][0] == "Shear lag (Volkersen)" and 0.7 < float(tables[0].rows[0][1].split()[0]) < 1.6


def test_the_peaks_beside_a_gap_are_drawn_and_its_edges_are_sharp(blocks):
    figures, _, rows = blocks(cfrp({"adhesive.gaps": [{"start": 330, "end": 350}]}), {"loads.udl": [50]}, models=[])
    drawn = {line.get_label(): line.get_ydata() for line in figures["peaks"].axes[0].lines}
    assert drawn["FE, beside the gaps"] == pytest.approx([rows[0]["fe.gaps.peak_shear"]])
    x, shear = figures["stresses-left"].axes[0].lines[0].get_data()
    assert x[shear == 0][[0, -1]] == pytest.approx([30, 50], abs=0.01)
