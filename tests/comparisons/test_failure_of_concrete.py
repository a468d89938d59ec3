"""The verdict of `bondline failure` on reinforced concrete: shear, control beams, moments and the formulas alone."""

import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from matplotlib.figure import Figure
from support import example

import comparisons
from bondline import InputError, Note, dump_case
from bondline.notes import codes
from comparisons import plots
from comparisons.studies.failure import summary, wording
from comparisons.studies.failure.prediction import beside, models_for, predict
from comparisons.studies.failure.shear import limited_by_shear
from comparisons.text import Table
from fem.cracking import solver as cracking

BEAM = example("reinforced-beam")
HEAVY_BARS = {"beam.bars.0.area": 600, "beam.bars.0.diameter": 16}
NO_STIRRUPS = BEAM.with_values(HEAVY_BARS | {"beam.stirrups": None})
CONTROL = NO_STIRRUPS.with_values({"plate.width": 0})


@pytest.fixture(autouse=True, scope="module")
def solved_once():
    with pytest.MonkeyPatch.context() as patch:
        solve = cache(cracking.solve_cracking)
        patch.setattr(cracking, "solve_cracking", lambda case, *_, bare: solve(case))
        yield


def model_code_by_hand(d, bw, axial_stiffness, fc, arm):
    """Model Code 2010, level II, for a section with M/V = arm."""
    z, shear = 0.9 * d, 1e4
    for _ in range(200):
        strain = (shear * arm / z + shear) / (2 * axial_stiffness)
        shear = (shear + 0.4 / (1 + 1500 * strain) * 1300 / (1000 + z) * fc**0.5 * z * bw) / 2
    return shear


def test_a_control_beam_without_stirrups_fails_at_the_codes_value_times_its_mean():
    """The section at d from a load has the largest moment of those that are checked."""
    result = comparisons.failure(CONTROL)
    by_hand = 2 * 1.2 * model_code_by_hand(170, 200, 600 * 200e3, 38, 700 - 170)
    assert (result.mode, result.load) == ("shear", pytest.approx(by_hand, rel=0.02))
    assert result.moment == pytest.approx(result.load / 2 * 700)
    assert "calibrated" in result.fe.assumptions[0]
    assert result.to_dict()["bond"] is None


def test_shear_is_the_verdict_and_what_fe_finds_after_it_is_beyond_the_model():
    result, alone = comparisons.failure(NO_STIRRUPS), cracking.solve_cracking(NO_STIRRUPS, bare=True)
    assert result.mode == "shear" and result.load == result.models["mc2010-shear"].load < alone.load
    counted = [event for event in result.fe.events if not event.beyond_model]
    assert counted[-1].name == "shear" and max(event.factor for event in counted) == result.factor
    assert alone.mode in [event.name for event in result.fe.events if event.beyond_model]
    assert result.fe.path.factor[result.fe.failure_step] == pytest.approx(result.factor, rel=0.05)
    for name, found in result.models.items():
        assert ("above-shear-limit" in codes(found.notes)) == (found.load > result.load), name


def test_a_note_on_what_would_happen_after_the_shear_failure_is_dropped():
    alone = cracking.solve_cracking(NO_STIRRUPS, bare=True)
    notes = tuple(Note(code, code) for code in ("partial-debonding", "early-peak", "outside-tests"))
    assert codes(limited_by_shear(replace(alone, warnings=notes)).warnings) == ["outside-tests"]


def test_the_bare_beam_is_checked_in_shear_too():
    result = comparisons.failure(NO_STIRRUPS)
    assert result.fe.unplated_mode == "shear"
    assert result.unplated_load == pytest.approx(comparisons.failure(CONTROL).load)
    assert 0 < result.gain < 0.15


def test_the_terminal_leaves_out_what_is_beyond_the_model_and_the_figure_ends_at_the_verdict():
    result = comparisons.failure(NO_STIRRUPS)
    events = next(part for part in summary.for_the_terminal(result) if isinstance(part, Table))
    assert len(events.rows) == sum(not event.beyond_model for event in result.fe.events) < len(result.fe.events)
    lines = {line.get_label(): line for line in plots.load_path(result, ax=Figure().subplots()).lines}
    assert lines["FE"].get_ydata().max() == pytest.approx(result.load / 1e3)
    assert lines["FE without the plate"].get_ydata().max() == pytest.approx(result.unplated_load / 1e3)


def test_the_verdict_passes_from_shear_to_bending_without_a_jump_and_warns_in_between():
    """FE's solution is kept, and only the stirrups of the shear check change."""
    solved = cracking.solve_cracking(BEAM.with_values(HEAVY_BARS), bare=True)
    loads, states = [], []
    for area in np.geomspace(5, 100, 40):
        case = solved.case.with_values({"beam.stirrups.area": area})
        fe = limited_by_shear(replace(solved, case=case))
        loads.append(fe.load)
        states.append((fe.mode == "shear", "past-shear-code-value" in codes(beside(case, fe, []).warnings)))
    assert np.all(np.diff(loads) >= 0) and np.max(np.diff(loads) / loads[1:]) < 0.06
    assert list(dict.fromkeys(states)) == [(True, False), (False, True), (False, False)]


@pytest.mark.parametrize("case", [NO_STIRRUPS, CONTROL])
def test_the_report_of_a_shear_failure_is_written(case, cli, tmp_path):
    (tmp_path / "case.toml").write_text(dump_case(case))
    status, out, _ = cli("failure", "case.toml")
    data = json.loads((tmp_path / "case-failure" / "results.json").read_text())
    assert status == 0 and "fails in shear" in out and data["shear"]["governs"]
    assert data["shear"]["load"] == data["load"] == pytest.approx(1.2 * data["shear"]["code_load"])
    assert (tmp_path / "case-failure" / "profiles.csv").exists() != case.is_control


def test_a_precracking_load_that_the_bare_beam_cannot_carry_in_shear_is_refused():
    each = 0.55 * comparisons.failure(CONTROL).load
    earlier = {"points": [{"force": each, "at": 700}, {"force": each, "at": 1300}]}
    with pytest.raises(InputError, match="shear") as refusal:
        comparisons.failure(NO_STIRRUPS.with_values({"loads.precracking": earlier}))
    assert refusal.value.key == "loads.precracking"


def test_the_formulas_alone_give_their_moments_and_their_working(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(cracking, "solve_cracking", None)
    case = BEAM.with_values({"loads.points": [], "loads.udl": 20, "loads.before_bonding.udl": 10})
    (tmp_path / "case.toml").write_text(dump_case(case))
    data = cli("failure", "case.toml", "--no-fe", "--json").json
    aci = data["models"]["aci-440"]
    assert data["load"] is None and aci["load"] == predict(case, fe=False).models["aci-440"].load
    assert aci["moment"] == pytest.approx((aci["load"] / 2000 + 10) * 2000**2 / 8)
    assert aci["working"][-1]["value"] == pytest.approx(aci["moment"] / 1e6) and len(aci["working"]) >= 5

    status, out, _ = cli("failure", "case.toml", "--no-fe")
    assert status == 0 and f"{aci['load'] / 2000:.2f}" in out and f"{aci['moment'] / 1e6:.2f}" in out
    assert all(value["name"][1:] in out for value in aci["working"])
    assert (tmp_path / "case-failure" / "report.html").exists()


@pytest.mark.parametrize("width", [100, 0])
def test_the_formulas_alone_lead_with_no_load_that_the_beam_cannot_reach(width):
    """This girder yields at half of the lowest debonding load, and without its plate it has no formula."""
    result = comparisons.failure(example("cracked-girder", {"plate.width": width}), fe=False)
    assert "kN" not in wording.verdict(result)
    assert any(isinstance(part, Table) for part in summary.for_the_terminal(result)) == bool(width)


def test_the_json_has_the_same_keys_with_and_without_fe():
    assert comparisons.failure(NO_STIRRUPS).to_dict().keys() == comparisons.failure(BEAM, fe=False).to_dict().keys()


@pytest.mark.parametrize("option", [{"vary": {"plate.thickness": [1, 2]}}, {"cell": 20}, {"tolerance": 0.1}])
def test_an_option_that_needs_fe_is_refused_without_it(option):
    with pytest.raises(InputError) as refusal:
        comparisons.failure(BEAM, fe=False, **option)
    assert refusal.value.key == f"--{next(iter(option))}"


@pytest.mark.parametrize(
    ("bond", "warned"),
    [
        ({"shear_strength": 18, "shear_toughness": 19.5}, True),
        ({"shear_toughness": 5}, True),
        ({"slip": [0, 0.1, 0.5, 1], "shear": [0, 18, 18, 0]}, True),
        ({"shear_strength": 7, "shear_toughness": 1.2}, False),
    ],
)
def test_a_bond_far_stronger_than_the_concrete_is_warned_of(bond, warned):
    for case in (BEAM, example("pull-test"), example("pull-test", {"beam.concrete": None, "bond.shear_strength": 5})):
        case = case.with_values({"bond": bond if "slip" in bond else {"shear_strength": 5} | bond})
        found = beside(case, None, models_for(case, []))
        assert ("bond-stronger-than-concrete" in codes(found.warnings)) == warned
