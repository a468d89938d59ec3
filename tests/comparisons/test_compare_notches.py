"""`bondline compare` on a metal beam: notches, the fibres' stresses, and the one list of notes."""

import html
import json
import math

import numpy as np
import pytest
from matplotlib.figure import Figure
from support import cfrp, example

import analytic
import comparisons
from bondline import Case, InputError, dump_case
from bondline.notes import codes
from comparisons import plots
from comparisons.studies.compare.summary import summary
from comparisons.studies.compare.wording import headline

SMITH = "smith-teng-2001"
CARBON = {"E1": 165000, "E2": 10000, "G12": 5000, "nu12": 0.3}
GIRDER = Case.from_dict(
    {
        "beam": {
            "span": 3000,
            "section": {"shape": "I", "width": 150, "depth": 300, "flange_thickness": 10.7, "web_thickness": 7.1},
            "material": {"E": 210000, "nu": 0.3},
            "notches": [{"at": 1500, "depth": 30}],
        },
        "adhesive": {"thickness": 1.5, "material": {"E": 11000, "nu": 0.35}, "gaps": [{"start": 1470, "end": 1530}]},
        "plate": {"width": 150, "thickness": 2.8, "end_distance": 300, "material": CARBON},
        "loads": {"points": [{"force": 60000, "at": 1000}, {"force": 60000, "at": 2000}]},
    }
)
# A separate program with Lagrange elements of order 6, and K from the change of potential energy. It is good to 0.2%.
PLATED, BARE, SHEAR_AT_1169 = 2138.3, 5671.78, 40.8618


def bridging(case, x):
    """A shear of 20 MPa that dies away on both sides of the notch, or of the gap around it."""
    notch = case.beam.notches[0].at - case.plate_start
    half = (case.gaps[0][1] - case.gaps[0][0]) / 2 if case.gaps else 0.0
    distance = np.abs(x - notch) - half
    return np.where(distance >= 0, 20 * np.sign(notch - x) * np.exp(-np.abs(distance) / 20), 0.0), None


@pytest.fixture(scope="module")
def notched():
    return comparisons.compare(GIRDER, models=[bridging, SMITH], tolerance=0.01)


def test_the_json_has_the_notch_and_the_headline_gives_k_in_the_units_that_people_read(notched):
    data = notched.to_dict()
    (notch,) = data["fe"]["notches"]
    assert (notch["at"], notch["depth"], data["notch"]) == (1500, 30, 0)
    assert (notch["stress_intensity"], notch["unplated"]) == pytest.approx((PLATED, BARE), rel=0.01)
    assert notch["peak_shear"] == pytest.approx(SHEAR_AT_1169, rel=0.02) and data["fe"]["other_peaks"] == []
    text = " ".join(headline(notched))
    assert "1,500 mm from the left support (1,200 mm from the plate's left end)" in text and "plate end" not in text
    assert f"{notch['stress_intensity'] / math.sqrt(1000):.1f} MPa·√m" in text


def test_a_users_formula_is_scored_beside_the_notch_and_a_built_in_one_at_the_plates_end(notched):
    fe, models = notched.fe, notched.to_dict()["models"]
    own, published = (notched.scores[name]["shear"] for name in ("bridging", SMITH))
    assert (own.peak, own.fe_peak) == pytest.approx((20, fe.notches[0].peak_shear), rel=0.01)
    assert published.fe_peak == fe.mid_adhesive.ends["left"].peak_shear
    assert (models["bridging"]["scored_at"], models[SMITH]["scored_at"]) == ("notch", "left")
    assert models["bridging"]["notches"] == [{"scores": models["bridging"]["scores"]}]


def test_the_side_of_the_notch_on_which_fe_peaks_is_scored():
    case = GIRDER.with_values({"adhesive.gaps": None, "beam.notches.0.at": 2300})
    score = comparisons.compare(case, models=[bridging], tolerance=0.05).scores["bridging"]["shear"]
    assert score.fe_peak < 0 and score.peak == pytest.approx(-20, rel=0.01) and not score.opposite_sign


def test_the_figure_shows_the_notch_unless_a_plate_end_is_asked_for(notched, tmp_path):
    x, shear = plots.stress(notched, "shear", Figure().subplots()).lines[0].get_data()
    assert 1000 < x[0] < 1170 < 1230 < x[-1] < 1400
    assert np.nanmax(shear) == pytest.approx(notched.fe.notches[0].peak_shear, rel=1e-3)
    assert plots.stress(notched, "shear", Figure().subplots(), end="left").lines[0].get_xdata()[0] == 0
    with pytest.raises(InputError, match="notch"):
        plots.stress(notched, ax=Figure().subplots(), notch=1)
    notched.save(tmp_path)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.index('<figure id="near-notch"') < page.index('<figure id="near-end"')


def test_a_chosen_plate_end_leads_and_the_larger_stress_at_the_notch_is_said():
    result = comparisons.compare(GIRDER, models=[], end="left", tolerance=0.1)
    first, *others = headline(result)
    assert result.notch is None and "plate end" in first and "larger beside the notch" in " ".join(others)


def test_a_notch_beyond_the_plate_has_a_k_and_no_peaks():
    case = GIRDER.with_values({"adhesive.gaps": None, "beam.notches.0.at": 150})
    result = comparisons.compare(case, models=[analytic.Variant("mine")], tolerance=0.1)
    (notch,) = result.to_dict()["fe"]["notches"]
    assert result.notch is notch["peak_shear"] is None
    assert notch["stress_intensity"] == pytest.approx(notch["unplated"], rel=0.02)
    assert "150 mm before the plate's left end" in " ".join(headline(result))


def test_the_fibres_at_a_notch_balance_the_moment_with_the_plates_force(notched):
    (section,) = notched.fibre_stresses
    force = float(notched.fe.mid_adhesive.plate_force(1200))
    y = np.linspace(30, 300, 27001)
    stress = np.interp(y, [30, 300], [section.bottom.plated, section.top.plated])
    width = np.where(y > 300 - 10.7, 150, 7.1)
    assert np.trapezoid(stress * width, y) == pytest.approx(-force, rel=2e-3)
    assert -np.trapezoid(stress * width * (y + 1.5 + 1.4), y) == pytest.approx(60e6, rel=2e-3)
    assert notched.to_dict()["fibre_stresses"][0]["bottom"]["plated"] == section.bottom.plated


REPAIRED = {
    "plate.anchors": {"length": 200, "capacity": 5e4},
    "beam.wraps": [{"start": 100, "end": 400, "thickness": 0.3, "E": 230e3, "strength": 3000}],
    "loads.precracking": {"udl": 10},
}


@pytest.mark.parametrize("with_fe", [True, False])
def test_anchors_wraps_and_precracking_are_left_out_with_a_note_each(with_fe):
    plain, repaired = (
        comparisons.compare(example("reinforced-beam", changes), models=[SMITH], with_fe=with_fe, tolerance=0.1)
        for changes in ({}, REPAIRED)
    )
    assert sorted(note.key for note in repaired.warnings if note.code == "left-out") == sorted(REPAIRED)
    if with_fe:
        assert repaired.fe.mid_adhesive.peak_shear == pytest.approx(plain.fe.mid_adhesive.peak_shear, rel=1e-3)
    assert repaired.models[SMITH].peak_shear == plain.models[SMITH].peak_shear


@pytest.mark.parametrize("command", [["compare"], ["compare", "--no-fe"], ["converge"]])
def test_a_control_beam_is_refused_by_name(cli, command):
    status, out, err = cli(*command, "beam.toml", "--set", "plate.width=0")
    assert (status, out) == (2, "") and "control beam" in err


def test_the_terminal_the_report_the_json_and_a_notebook_show_the_same_notes(cli, tmp_path):
    case = example("lab-beam", {"loads.factor": 8})
    (tmp_path / "lab.toml").write_text(dump_case(case))
    result = comparisons.compare(case, models=[SMITH], tolerance=0.1)
    run = cli("compare", "lab.toml", "--models", SMITH, "--tolerance", "0.1")
    data = json.loads((tmp_path / "lab-compare" / "results.json").read_text(encoding="utf-8"))
    assert "concrete-cracked" in codes(result.warnings) == data["warning_codes"]
    assert run.err.splitlines() == [f"warning: {note}" for note in result.warnings]
    for page in ((tmp_path / "lab-compare" / "report.html").read_text(encoding="utf-8"), result._repr_html_()):
        assert all(note in html.unescape(page) for note in result.warnings)
    assert len(repr(result)) < 300


def test_the_table_explains_the_sign_of_a_paper_whose_prestress_runs_the_other_way():
    result = comparisons.compare(cfrp({"plate.prestress": 1e5}), with_fe=False)
    (note,) = (note for note in result.models["chergui-2019"].notes if note.code == "prestress-sign")
    assert note in summary(result)[-1].caption


def test_a_few_formulas_stand_in_front_under_their_authors_names_and_the_table_keeps_all():
    result = comparisons.compare(cfrp(), tolerance=0.1)
    ax = plots.stress(result, "shear", Figure().subplots())
    legend = [text.get_text() for text in ax.get_legend().get_texts()]
    assert legend[:2] == ["FE, mid-adhesive", "Smith and Teng (2001)"] and len(legend) == 5
    assert len(ax.lines) == 1 + len(result.coinciding) and len(summary(result)[-1].rows) == 2 + len(analytic.MODELS)
