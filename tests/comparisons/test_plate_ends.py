"""Both plate ends, the peaks elsewhere, and which of them a formula is scored against."""

import json

import numpy as np
import pytest
from matplotlib.figure import Figure
from support import cfrp

import analytic
import comparisons
from bondline import InputError
from comparisons import Overlay, plots
from comparisons.studies.compare.summary import summary
from comparisons.studies.compare.wording import finding

SMITH = "smith-teng-2001"
CANTILEVER = {"beam.ends": ["free", "fixed"], "plate.end_distance": [900, 0], "plate.face": "top", "loads.udl": 5}


def test_a_peak_of_the_other_sign_is_called_neither_closest_nor_low():
    def pressing(case, x):
        profile = analytic.solve(case, SMITH)
        return profile.shear(x), -profile.peel(x)

    case = cfrp({"plate.prestress": -19e3})
    result = comparisons.compare(case)
    assert result.fe.mid_adhesive.peak_peel < 0 < min(model.peak_peel for model in result.models.values())
    closest, misses, sign = finding(result)[-3:]
    assert "for shear" in closest and "peel" not in closest + misses and sign.endswith("in every formula.")
    closest, sign = finding(comparisons.compare(case, models=[SMITH, pressing]))[-2:]
    assert "for peel is pressing" in closest and sign.endswith("in 1 of 2 formulas.")


def test_a_cooled_beam_shows_the_tension_at_its_other_end():
    case = cfrp({"loads.temperature_change": -40, "plate.end_distance": [50, 1000]})
    result = comparisons.compare(case, models=[SMITH])
    data = result.to_dict()
    left, right = data["fe"]["ends"].values()
    assert data["end"] == "left" and left["peak_peel"] < 0 < right["peak_peel"] == right["tensile_peel"]
    assert right["principal"] > right["tensile_peel"] and left["principal"] > left["tensile_peel"]
    assert f"largest tensile peel is {right['tensile_peel']:#.4g} MPa, at the right plate end" in " ".join(
        finding(result)
    )
    other = comparisons.compare(case, models=[SMITH], end="right")
    wanted = other.models[SMITH].shear(case.plate_length) / right["peak_shear"]
    assert other.scores[SMITH]["shear"].peak_ratio == pytest.approx(wanted)
    assert other.scores[SMITH]["shear"].peak_ratio != pytest.approx(result.scores[SMITH]["shear"].peak_ratio, rel=0.01)


def test_a_damage_zone_is_reported_apart_and_no_output_misses_its_peak():
    zone = {"beam.damage_zones": [{"start": 1400, "end": 1600, "height": 150, "damage": 0.85}]}
    result = comparisons.compare(cfrp(zone), models=[SMITH])
    peak, data = abs(result.fe.mid_adhesive.peak_shear), result.to_dict()
    assert peak > 4 and result.scores[SMITH]["shear"].peak_ratio == pytest.approx(1.107, abs=0.002)
    other = data["fe"]["other_peaks"][0]
    assert (other["stress"], other["where"]) == ("shear", "at the edge of a damage zone")
    assert (other["value"], other["at"]) == (pytest.approx(peak), pytest.approx(1100, abs=5))
    drawn = plots.stress(result, "shear", Figure().subplots(), whole=True).lines[0].get_ydata()
    listed = np.array(data["fe"]["mid_adhesive"]["shear"], dtype=float)
    assert [np.nanmax(drawn), np.nanmax(listed)] == pytest.approx([peak, peak], rel=1e-4)


def test_a_short_fillets_free_face_is_no_peak_of_the_bond():
    result = comparisons.compare(cfrp({"adhesive.fillet": {"length": 2}}), models=[SMITH])
    ((stress, value, at, where),) = result.other_peaks
    assert (stress, value, where) == ("peel", pytest.approx(3.15, abs=0.01), "on the fillet's free face") and at < 0
    assert result.scores[SMITH]["peel"].fe_peak < 1.66


def test_an_overlay_shows_what_it_is_divided_by():
    model = comparisons.compare(cfrp(), models=[SMITH], with_fe=False).models[SMITH]
    overlays = [Overlay(str(step), x := np.arange(0, 100, step), shear=model.shear(x)) for step in (10, 0.1)]
    result = comparisons.compare(cfrp(), models=[], overlays=overlays)
    coarse, fine = (scores["shear"] for scores in result.overlay_scores)
    assert coarse.peak == fine.peak and (coarse.fe_peak, fine.fe_peak) == pytest.approx((1.8579, 2.4763), rel=2e-3)
    assert [row[2:4] for row in summary(result)[2].rows] == [
        [f"{score.peak:.3f}", f"{score.fe_peak:.3f}"] for score in (coarse, fine)
    ]


def test_high_order_gives_the_peel_on_both_faces():
    model = comparisons.compare(cfrp(), at=[0.5], models=["high-order"], with_fe=False).to_dict()["models"][
        "high-order"
    ]
    (upper,), (lower,) = (model[face]["peel"] for face in ("beam_adhesive", "adhesive_plate"))
    assert upper > lower and [(upper + lower) / 2] == pytest.approx(model["peel"])


def test_calibrated_is_found_by_name_but_not_listed_among_the_profiles():
    result = comparisons.compare(cfrp(), with_fe=False)
    assert result.models["calibrated"] is result.calibrated
    assert all(np.isfinite(profile.shear(1)) for profile in result.models.values())
    with pytest.raises(KeyError):
        comparisons.compare(cfrp(), models=[SMITH], with_fe=False).models["calibrated"]


def test_a_plate_that_runs_into_a_fixed_end_has_one_end(tmp_path):
    case = cfrp(CANTILEVER)
    result = comparisons.compare(case, models=[SMITH], tolerance=0.01)
    data = result.to_dict()
    assert list(data["fe"]["ends"]) == list(data["models"][SMITH]["ends"]) == ["left"]
    assert data["fe"]["tip_deflection"] == pytest.approx(data["models"][SMITH]["tip_deflection"], rel=0.02)
    assert all(peak.at <= case.plate_length - 150 for peak in result.other_peaks)
    assert result.scores[SMITH]["shear"].error < 0.15
    result.save(tmp_path)
    assert "Tip deflection" in (tmp_path / "report.html").read_text(encoding="utf-8")
    for study in (comparisons.compare, comparisons.debond):
        with pytest.raises(InputError, match="has no right end"):
            study(case, end="right")


def test_a_users_model_is_named_scored_and_drawn_first_and_a_broken_one_costs_its_row(cli, tmp_path):
    (tmp_path / "mine.py").write_text(
        "import analytic\n\n"
        "def mine(case, x):\n    return 2 * analytic.solve(case, 'smith-teng-2001').shear(x), None\n\n"
        "def broken(case, x):\n    return 1 / 0\n"
    )
    status, out, err = cli("compare", "beam.toml", "--model", "mine.py", "--model", "mine.py:broken", "--models", SMITH)
    assert status == 0 and "Your model mine gives 2.21 times FE's shear." in " ".join(out.split())
    assert "broken" in err and "line 7" in err and "No answer from broken" in " ".join(out.split())
    assert max(map(len, out.splitlines())) <= 80
    data = json.loads((tmp_path / "beam-compare" / "results.json").read_text())
    models = data["models"]
    assert "formula-failed" in data["warning_codes"]
    assert list(models) == ["mine", SMITH] and models["mine"]["peak_peel"] is models["mine"]["peak_peel_at"] is None
    verdicts = {name: check["passed"] for name, check in models["mine"]["checks"].items()}
    assert verdicts == {"plate_force": False, "peel_balance": None, "linearity": True, "units": True}
    assert "Checks on mine: plate force fails" in out and "checks" not in models[SMITH]
    assert models["mine"]["midspan_plate_force"] == pytest.approx(2 * models[SMITH]["midspan_plate_force"], rel=1e-4)

    result = comparisons.compare(cfrp(), models=[SMITH, analytic.Variant("same")], with_fe=False)
    own, published = plots.stress(result, "peel", Figure().subplots()).lines
    assert own.get_label() == "same" and own.get_linewidth() > 2 * published.get_linewidth()
