"""The accuracy map. If the shipped peaks no longer hold, run scripts/make_accuracy_map.py."""

import json

import numpy as np
import pytest

import analytic
import bondline
import comparisons
import fem
from analytic.users.choosing import BUILT_IN
from comparisons.studies.accuracy_map import peaks, stored, study
from comparisons.studies.accuracy_map.beams import (
    BEAMS,
    CELLS,
    SEED,
    TOLERANCE,
    TOLERANCE_3D,
    fingerprint,
    in_3d,
    sample,
)
from comparisons.studies.accuracy_map.result import Cell


def at_end(found, end):
    return np.array([found.ends[end].peak_shear, found.ends[end].peak_peel] if found.ends else [np.nan] * 2)


@pytest.mark.parametrize("number", range(len(CELLS)))
def test_a_sample_of_the_shipped_peaks_is_what_is_solved_today(number):
    cases = sample(*CELLS[number], BEAMS, SEED)
    shipped = stored.shipped()[fingerprint(cases)]
    assert np.isfinite(shipped.fe).all()
    for k in {np.random.default_rng(number).integers(BEAMS), shipped.right.argmax()}:
        fe = fem.solve(cases[k], TOLERANCE).mid_adhesive
        assert shipped.right[k] == (fe.governing_end == "right")
        wanted = at_end(fe, fe.governing_end)
        assert shipped.fe[k] == pytest.approx(wanted, rel=TOLERANCE)
        for name, model in BUILT_IN.items():
            ratios = at_end(model.peaks(cases[k]), fe.governing_end) / wanted
            assert shipped.ratios[name][k] == pytest.approx(ratios, rel=TOLERANCE, nan_ok=True), name


def test_another_sample_than_the_shipped_one_is_solved_afresh(monkeypatch, tmp_path):
    monkeypatch.setattr(study, "sample", lambda family, load, count, seed: sample(family, load, count, seed + 1))
    monkeypatch.setattr(peaks, "solved", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        comparisons.accuracy_map(tmp_path)


def test_the_group_that_drives_an_error_is_found():
    logs = dict(zip("AC", np.random.default_rng(0).uniform(-1, 1, (2, 4000)), strict=True))
    ratios = np.where(np.arange(4000) % 9, np.exp(-0.5 * logs["C"]), np.nan)
    cell = Cell("concrete", "load", [], {"mine": {"shear": ratios}}, logs, {})
    assert cell.drivers("mine", "shear") == pytest.approx({"A": 1, "C": np.exp(-0.5 * 1.8)}, rel=0.02)


def picky(case, x):
    if case.beam.section.shape == "I":
        raise NotImplementedError("rectangles only")
    if case.plate.prestress:
        raise KeyError("prestress")
    profile = analytic.solve(case, "high-order")
    return 2 * profile.shear(x), None


def test_a_small_map_of_fresh_beams_with_the_users_models(tmp_path):
    copy = analytic.Variant("<b>copy/", c2=1 / 3)
    result = comparisons.accuracy_map(tmp_path, beams=8, seed=7, jobs=1, models=[picky, copy])
    result.save(tmp_path)
    data = json.loads((tmp_path / "results.json").read_text())
    cells, own = data["cells"], data["your_models"]
    assert [cell["solved"] for cell in cells] == [8] * 8 and not data["shipped"]
    assert sum(cell["calibrated"]["within_5_percent"] for cell in cells) / 8 >= 0.95
    medians = {model: both["shear"][1] for model, both in cells[0]["percentiles_5_50_95"].items()}
    assert medians["tounsi-2009"] < 0.75 and 1.1 < medians["smith-teng-2001"] < 1.45

    places = {each["model"]: each["place"] for each in own[copy.name]["ranking"]["shear"]}
    assert places[copy.name] == places["chergui-2019"] and (places["high-order"], places["calibrated"]) == (1, None)
    assert own["picky"]["ranking"]["peel"] == [] and 16 <= own["picky"]["answered"] < 24
    notes = {note.code: note for note in result.warnings}
    assert "32 of the 64 cases" in notes["formula-outside-range"] and data["warning_codes"] == list(notes)
    assert "test_accuracy_map.py, line" in notes["formula-failed"]
    assert "Smith and Teng (2001)" in result._repr_html_() and len(repr(result)) < 250

    worst = own[copy.name]["worst"]
    assert len(worst) == 5
    case = bondline.load_case(tmp_path / worst[0]["file"])
    scores = comparisons.compare(case, models=[copy]).scores[copy.name]
    assert scores["peel"].peak_ratio == pytest.approx(abs(worst[0]["peel"]), rel=0.01)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "The worst beams of picky" in page and "<b>copy" not in page and "smith-teng-2001" not in page


def test_a_heated_beam_of_the_shipped_3d_sample_is_what_is_solved_today():
    shipped = stored.shipped()
    assert sum(np.isfinite(cell.solid).all(axis=1).sum() for cell in shipped.values()) >= 200
    cases = sample("concrete", "temperature", BEAMS, SEED)
    cell, k = shipped[fingerprint(cases)], in_3d("temperature", cases)[0]
    solid = fem.solve_3d(cases[k], TOLERANCE_3D).mean
    assert cell.solid[k] * cell.fe[k] == pytest.approx(at_end(solid, "left"), rel=0.02)
