"""The energy release rate by the J-integral, against the difference of potential energy and against beam theory."""

import json
from pathlib import Path

import numpy as np
import pytest
from realistic import draw
from support import ALL_LOADS, FILLET, I_BEAM, TAPER, ZONE, cfrp, reference_case

import comparisons
import fem
from bondline.notes import codes
from comparisons.studies.debond.lengths import usual_lengths
from comparisons.studies.debond.wording import finding
from fem.beam.ladder import LADDER, mesh_for
from fem.beam.model import build_model
from fem.core import elements
from fem.core.factor import Factor
from meshes.options import Crack


def potential_energy(case, length):
    """Less a constant: at equilibrium, minus half the work of the loads and the eigenstrains."""
    element = elements.of_order(7)
    problem = build_model(case, mesh_for(case, LADDER[1].resolution, element, crack=Crack(length)), element).problem
    displacements, _ = Factor(problem, 7).solve()
    return -np.sum(problem.initial_residual.sum(axis=1) * (displacements - problem.start).sum(axis=1)) / 2


def rate_by_energy(case, length):
    step = length / 20
    released = potential_energy(case, length - step) - potential_energy(case, length + step)
    return released / (2 * step * case.plate.width)


def test_against_ngsolve(cli, tmp_path):
    data = cli("debond", "beam.toml", "--lengths", "1,10,50", "--json", "--out", "out").json
    assert data["length"] == [1, 10, 50] and data["warnings"] == []
    assert data["energy_release_rate"][1] == pytest.approx(0.01201, rel=1e-3)
    assert "beam theory" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("changes", "length"),
    [
        ([], 1),
        ([ALL_LOADS], 10),
        ([ALL_LOADS, {"beam.section": I_BEAM, "plate.width": 120}], 30),
        ([FILLET, TAPER], 20),
    ],
)
def test_two_methods_agree(changes, length):
    case = cfrp(*changes)
    by_energy = rate_by_energy(case, length)
    assert comparisons.debond(case, [length]).energy_release_rate[0] == pytest.approx(by_energy, rel=5e-3)


@pytest.mark.parametrize("seed", [701, 706])
def test_two_methods_agree_on_a_propped_span_and_a_plate_on_top(seed):
    case = draw(seed, wider=True)
    by_energy = rate_by_energy(case, 12)
    assert comparisons.debond(case, [12], end="left").energy_release_rate[0] == pytest.approx(by_energy, rel=2e-3)


def test_a_long_crack_under_a_constant_moment_follows_beam_theory():
    loads = {"loads.udl": 0, "loads.points": [{"force": 5e4, "at": at} for at in (500, 2500)]}
    result = comparisons.debond(cfrp(ALL_LOADS, loads, {"adhesive.thickness": 0.5}), [1000])
    assert result.energy_release_rate == pytest.approx(result.beam_theory, rel=0.01)


def test_a_cantilever_cracks_from_its_one_end_as_beam_theory_has_it():
    loads = {"loads.udl": 0, "loads.points": [{"force": 1e4, "at": 2950}], "adhesive.thickness": 0.5}
    case = cfrp(loads, {"beam.ends": ["fixed", "free"], "plate.end_distance": [0, 900], "plate.face": "top"})
    result = comparisons.debond(case, [1000], tolerance=0.01)
    assert (result.end, result.other_end, result.faces_overlap) == ("right", None, (False,))
    assert result.energy_release_rate == pytest.approx(result.beam_theory, rel=0.06)


def test_the_load_factor_reaches_the_toughness():
    case = cfrp(ALL_LOADS)
    (factor,) = comparisons.debond(case, [10], toughness="900 J/m²").load_factor
    assert comparisons.debond(case.with_values({"loads.udl": 50 * factor}), [10]).energy_release_rate[
        0
    ] == pytest.approx(0.9)
    assert comparisons.debond(case, [10], toughness=0.01).load_factor == (0,)
    assert comparisons.debond(case.with_values({"loads.udl": 0}), [10], toughness=9).load_factor == (None,)


def test_a_peak_at_a_damage_zone_does_not_choose_the_end():
    zone = {"beam.damage_zones": [{"start": 1700, "end": 1800, "height": 200, "damage": 0.9}]}
    case = cfrp(zone, {"plate.end_distance": [400, 100]})
    middle = (solution := fem.solve(case, 0.01)).mid_adhesive
    assert middle.peak_shear_at > case.plate_length / 2 and not solution.right_end_governs


def test_the_worse_end_is_the_one_with_the_lower_load_factor(cli):
    """Cooling loads both ends, and the load first relieves the left one: its shear is larger, but it fails later."""
    settings = ["loads.udl=5", "loads.temperature_change=-30", "plate.end_distance=[100, 700]"]
    case = cfrp({"loads.udl": 5, "loads.temperature_change": -30, "plate.end_distance": [100, 700]})
    left, right = (comparisons.debond(case, [10], end=end, toughness=0.5) for end in ("left", "right"))
    assert left.energy_release_rate > right.energy_release_rate and left.load_factor[0] > 3 * right.load_factor[0]
    assert left.other_end is None and comparisons.debond(case, [10]).end == "left"
    options = [word for setting in settings for word in ("--set", setting)]
    status, out, _ = cli("debond", "beam.toml", *options, "--lengths", "10", "--toughness", "0.5")
    data = json.loads(Path("beam-debond/results.json").read_text())
    assert status == 0 and "The right plate end is the worse" in out and max(map(len, out.splitlines())) <= 80
    assert (data["end"], data["load_factor"]) == ("right", pytest.approx(right.load_factor))
    assert (data["other_end"]["end"], data["other_end"]["load_factor"]) == ("left", pytest.approx(left.load_factor))


def test_overlap_at_the_load_factor_counts_too():
    case = cfrp({"loads.udl": -10, "plate.prestress": 5e4})
    assert [comparisons.debond(case, [10], toughness=each).faces_overlap[0] for each in (None, 0.5)] == [False, True]


def test_the_governing_end_and_overlapping_faces():
    assert comparisons.debond(reference_case("cfrp-right-end-governs"), [10]).end == "right"
    uplift = comparisons.debond(cfrp({"loads.udl": -50}), [10])
    assert uplift.faces_overlap == (True,) and uplift.warnings[0].code == "faces-overlap"


@pytest.mark.parametrize(
    ("options", "words"), [(["--lengths", "2400"], "within the bond"), (["--toughness", "0"], "greater")]
)
def test_bad_options(cli, options, words):
    status, _, err = cli("debond", "beam.toml", *options)
    assert status == 2 and words in err


def test_a_tip_on_the_edge_of_a_damage_zone_is_refused():
    with pytest.raises(ValueError, match="edge of a damage zone"):
        comparisons.debond(cfrp(ZONE), [400], end="left")
    both = comparisons.debond(cfrp(ZONE), [400], tolerance=0.01)
    assert both.end == "right" and "crack-left-out" in codes(both.warnings)


def test_a_load_past_cracking_names_the_concrete(cli):
    cli("new", "lab-beam")
    data = cli(
        "debond", "lab-beam.toml", "--toughness", "0.5", "--lengths", "100", "--tolerance", "0.01", "--json"
    ).json
    assert data["load_factor"] == [pytest.approx(37.9, rel=0.01)]
    assert "user-note" not in data["warning_codes"] and "14.5 kN" in data["warnings"][0]


def test_the_default_lengths_pass_a_taper_and_the_verdict_says_that_g_still_rises():
    case = cfrp({"plate.taper": {"length": 200, "end_thickness": 1}})
    assert usual_lengths(case)[-4:] == [100, 200, 300, 400] and usual_lengths(cfrp())[-1] == 100
    assert usual_lengths(cfrp({"adhesive.fillet": {"length": 40}}))[-1] == 400
    assert usual_lengths(cfrp({"adhesive.gaps": [{"start": 380, "end": 450}]}))[-1] == 154
    assert usual_lengths(case.with_values({"plate.taper.length": 1200}))[-1] == 1200
    rising = comparisons.debond(case, [200, 100], toughness=0.5, tolerance=0.01)
    assert rising.to_dict()["still_rising"] and "G is still rising at 200 mm" in " ".join(finding(rising))
    assert not comparisons.debond(cfrp(), [1200, 2000], tolerance=0.01).still_rising


def test_a_long_crack_in_service_follows_beam_theory():
    profile = {"height": [0, 100, 300], "change": [5, 0, 20]}
    loads = {"moisture_change": 0.01, "temperature_profile": profile, "before_bonding": {"udl": 5}}
    case = cfrp({"loads": loads, "plate.material.beta": 0.03, "beam.material.shrinkage": 3e-4})
    result = comparisons.debond(case.with_values({"adhesive.thickness": 0.5}), [600], tolerance=0.01)
    assert result.energy_release_rate == pytest.approx(result.beam_theory, rel=0.01)


@pytest.mark.parametrize(
    ("key", "value"),
    [("beam.material.creep", 2), ("loads.pull", {"force": 1e4}), ("beam.notches", [{"at": 900, "depth": 9}])],
)
def test_what_has_no_rate_is_refused_by_name(key, value):
    with pytest.raises(ValueError, match=key):
        comparisons.debond(cfrp({"loads.udl": 0, key: value}))


def test_g_soars_in_front_of_a_gap_and_the_output_says_so():
    result = comparisons.debond(cfrp({"adhesive.gaps": [{"start": 352, "end": 400}]}), [50], end="left", tolerance=0.01)
    assert result.energy_release_rate[0] > 3 * result.beam_theory[0]
    assert result.warnings[-1].code == "crack-nears-gap"
