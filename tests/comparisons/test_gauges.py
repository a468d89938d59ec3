"""Strain gauges at several loads, and their reduction to shear."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from support import ALL_LOADS, cfrp, example

import comparisons
import fem
from bondline import InputError
from comparisons import Overlay, plots
from comparisons.scoring.levels import combined
from comparisons.studies.compare.summary import summary

X = np.array([40.0, 60, 90, 150, 250])
TOTAL = 50 * 3000


def strain_at(case, factor, tolerance=1e-3):
    return fem.solve(case.with_values({"loads.factor": factor}), tolerance).mid_adhesive.plate_strain(X)


def test_load_levels_scale_the_mechanical_load_alone_and_the_zero_is_a_choice():
    case = cfrp(ALL_LOADS)
    unloaded, strains = strain_at(case, 0), {factor: strain_at(case, factor) for factor in (0.4, 3)}
    for zero, start in (("bonding", 0), ("unloaded", unloaded)):
        overlays = [Overlay("g", X, strain=strain - start, load=k * TOTAL) for k, strain in strains.items()]
        result = comparisons.compare(case, models=[], overlays=overlays, overlay_zero=zero)
        assert all(scores["strain"].error < 2e-3 for scores in result.overlay_scores)
    wrong = comparisons.compare(case, models=[], overlays=overlays)
    assert wrong.overlay_scores[0]["strain"].error > 0.5


def test_pairs_are_compared_with_the_same_reduction_and_not_with_the_peak(cli, tmp_path):
    strain = 1.1 * strain_at(cfrp(), 0.5)
    rows = "".join(f"{x},{value * 1e6:.6f}\n" for x, value in zip(X[::-1], strain[::-1], strict=True))
    (tmp_path / "gauges.csv").write_text("x (mm),75 kN (microstrain)\n" + rows)
    (data,) = cli("compare", "beam.toml", "--overlay", "gauges.csv", "--json").json["overlays"]
    pairs, seen = data["pairs"], data["pairs"]["ends"]["left"]
    assert data["load"] == 75e3 and data["reading"] and pairs["x"] == [50, 75, 120, 200]
    assert pairs["shear"] == pytest.approx(1e5 * 4 * np.diff(strain) / np.diff(X))
    assert pairs["shear"] == pytest.approx(1.1 * np.array(pairs["fe_shear"]), rel=1e-3)
    assert seen["true_peak"] == pytest.approx(2.4763 / 2, rel=1e-3) and list(pairs["ends"]) == ["left"]
    assert seen["share"] == pytest.approx(0.7339 / 2.4763, rel=0.05)  # NGSolve's shear at 50 mm, and its peak
    status, out, err = cli("compare", "beam.toml", "--overlay", "gauges.csv")
    assert (status, err.count("warning:")) == (0, 2)  # the case and the gauges are both past the first crack
    assert max(map(len, out.splitlines())) <= 80
    assert all(words in " ".join(out.split()) for words in ("zeroed at bonding", "1.10 times FE's", data["reading"][0]))


def test_far_from_the_ends_the_reduction_is_the_true_shear():
    x = np.array([590.0, 610])
    result = comparisons.compare(cfrp(), models=[], overlays=[Overlay("g", x, strain=[1e-4, 1e-4])])
    assert result.matches[0].pairs.fe_shear == pytest.approx([result.fe.mid_adhesive.shear(600)], rel=0.02)


def test_force_and_deflection_are_scored_and_a_load_needs_a_loaded_case():
    overlay = Overlay("test", [1200], deflection=[2 * 3.52866 * 1.2], plate_force=[5e4], load="300 kN")
    result = comparisons.compare(cfrp(), models=[], overlays=[overlay])
    (scores,) = result.overlay_scores
    assert scores["deflection"].peak_ratio == pytest.approx(1.2, rel=1e-3)
    assert [note.code for note in result.warnings] == ["concrete-cracked"]
    assert scores["plate_force"].fe_peak == pytest.approx(2 * result.fe.mid_adhesive.midspan_plate_force)
    with pytest.raises(InputError, match="cannot be scaled"):
        comparisons.compare(cfrp({"loads.udl": 0}), overlays=[overlay])


def test_the_close_up_goes_to_the_data_and_each_set_has_its_colour_under_fe():
    overlays = [Overlay(str(k), 2400 - X, shear=-np.ones(5)) for k in range(12)]
    ax = plots.stress(comparisons.compare(cfrp(), models=[], overlays=overlays), "shear", Figure().subplots())
    fe, *data = ax.lines
    assert ax.get_xlim()[0] > 2000 and len({str(line.get_color()) for line in data}) == 12
    assert all(len(line.get_xdata()) >= 2 and line.get_zorder() < fe.get_zorder() for line in data)


def test_without_fe_the_gauges_are_drawn_beside_a_formula_and_not_scored(tmp_path):
    overlay = Overlay("g", X, strain=X * 1e-6, load=3e5)
    result = comparisons.compare(cfrp(ALL_LOADS), models=["hao-2012"], with_fe=False, overlays=[overlay])
    result.save(tmp_path)
    assert result.overlay_scores == ({},) and "a formula at that load" in (tmp_path / "report.html").read_text("utf-8")


def test_a_loggers_negative_load_is_questioned():
    gauges = Overlay("g", X, strain=strain_at(cfrp(), 1), load=-TOTAL)
    result = comparisons.compare(cfrp(), models=[], overlays=[gauges], tolerance=0.01)
    assert result.warnings[0].code == "reversed-load"


HELD = {
    "creep": {"loads.before_bonding": {"udl": 25}, "beam.material.creep": 2},
    "shrinkage": {"beam.material.shrinkage": 2e-4},
    "moisture": {"loads.moisture_change": 0.01, "beam.material.beta": 0.02},
    "temperature": {"loads.temperature_profile": {"height": [0, 200, 300], "change": [40, 0, 30]}},
}


@pytest.mark.parametrize("name", HELD)
def test_no_level_scales_what_acts_in_service(name):
    case = cfrp(HELD[name])
    unloaded, loaded = (strain_at(case, factor, tolerance=0.01) for factor in (0, 2.5))
    for zero, strain in (("bonding", loaded), ("unloaded", loaded - unloaded)):
        overlay = Overlay("g", X, strain=strain, load=2.5 * TOTAL)
        result = comparisons.compare(case, models=[], overlays=[overlay], overlay_zero=zero, tolerance=0.01)
        assert result.overlay_scores[0]["strain"].error < 2e-3
    assert np.abs(unloaded).max() > 0.05 * np.abs(loaded).max() and f"do not scale {name}" in str(summary(result))


def test_a_model_that_may_not_be_superposed_is_solved_at_each_level():
    def squared(case, x):
        return np.exp(-x / 50) * case.loads.factor**2, None

    overlay = Overlay("g", X, shear=X, load=3 * TOTAL)
    (match,) = comparisons.compare(cfrp(), models=[squared], with_fe=False, overlays=[overlay]).matches
    assert match.reference.shear(X) == pytest.approx(9 * np.exp(-X / 50), rel=1e-6)


def test_the_sum_of_two_profiles_keeps_the_jump_at_a_gap():
    case = cfrp({"adhesive.gaps": [{"start": 310, "end": 350}]})
    first, second = (fem.solve(case, element="Q8", size=size, tolerance=0.1).mid_adhesive for size in (1, 0.7))
    x = np.array([9.9, 9.999, 10.001, 30, 49.999, 50.001])
    assert combined([(2, first), (-1, second)]).peel(x) == pytest.approx(2 * first.peel(x) - second.peel(x))


def test_gauges_past_cracking_are_sent_to_failure_and_lead_the_output(cli, tmp_path):
    cli("new", "lab-beam")
    (tmp_path / "g.csv").write_text("x,10 kN (microstrain),160 kN (microstrain)\n400,47,3000\n800,70,7000\n")
    status, out, err = cli("compare", "lab-beam.toml", "--overlay", "g.csv", "--tolerance", "0.01")
    assert status == 0 and "From 160 kN on" in err and "bondline failure --overlay" in err and "689 MPa" in err
    lines = out.splitlines()
    assert lines[2].startswith("Your data are past the concrete's first crack") and len(lines) < 40
    assert "Your largest plate strain" in " ".join(lines[3:5])
    assert [line.endswith("cracked") for line in lines if line.startswith("g, ")] == [False, True]
    page = (tmp_path / "lab-beam-compare" / "report.html").read_text("utf-8")
    assert page.index("<figure") == page.index('<figure id="gauges"') and "Share" not in page
    (tmp_path / "g.csv").write_text("x,10 kN (microstrain)\n400,47\n800,70\n")
    data = cli("compare", "lab-beam.toml", "--overlay", "g.csv", "--no-fe", "--json").json
    assert "data-past-cracking" not in data["warning_codes"]


def test_a_load_deflection_curve_is_sent_to_failure(cli, tmp_path):
    (tmp_path / "curve.csv").write_text("Load (kN),Deflection (mm)\n" + "".join(f"{k},{k / 9}\n" for k in range(40)))
    status, _, err = cli("compare", "beam.toml", "--overlay", "curve.csv")
    assert status == 2 and "bondline failure" in err


def test_gauges_beside_a_notch_are_set_against_the_peak_there():
    case = example("cracked-girder")
    x = case.beam.notches[0].at - case.plate_start - np.array([50.0, 20, 5])
    result = comparisons.compare(case, models=[], overlays=[Overlay("g", x, strain=1e-6 * x)], tolerance=0.05)
    (pair,) = result.matches[0].pairs.ends.values()
    assert 0 < pair.share < 1 and pair.true_peak == result.fe.mid_adhesive.notches[0].peak_shear
