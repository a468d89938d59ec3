"""Fatigue lives against another solver, closed forms and the handbook."""

import json
import math

import numpy as np
import pytest
from notched import NOTCHED, bar, handbook, notched
from pytest import approx
from scipy.integrate import quad
from support import example

import comparisons
from bondline import InputError, dump_case
from bondline.beam.fatigue import Fatigue
from bondline.notes import codes
from comparisons.studies.fatigue.crack import GrowingCrack
from comparisons.studies.fatigue.governing import first_to_arrive
from comparisons.studies.fatigue.lives import life_of, loosened
from comparisons.studies.fatigue.paris import Cycle, grow

LAW = {"growth": 6.9e-9, "at_range": math.sqrt(1e3), "exponent": 3, "final_depth": 60}


def grown(intensity, faces=(0, 120), lowest=lambda _: 0.0, **changes):
    law = Fatigue.model_validate(LAW | changes)
    return grow(law, 2.0, faces, lambda depth: Cycle(intensity(depth), lowest(depth), 0.0), 1e-3)


def exact(ranges, start=2, end=60, exponent=3, points=None):
    return quad(lambda a: 1 / (6.9e-9 * (ranges(a) / math.sqrt(1e3)) ** exponent), start, end, points=points)[0]


@pytest.mark.parametrize("exponent", [2, 3, 6])
def test_the_integral_meets_its_estimate_across_the_face_of_a_flange(exponent):
    def intensity(a):
        return 100 * math.sqrt(a) * abs(1 - a / 10) ** -0.35 * (1 if a < 10 else 3)

    growth = grown(intensity, (0, 10, 120), exponent=exponent)
    assert growth.life == approx(exact(intensity, exponent=exponent, points=[10]), 1.5e-3)
    assert growth.estimated_error <= 1e-3 and (np.diff(growth.depth) > 0).all()


def test_only_the_open_part_of_a_cycle_counts():
    def closing(a):
        return 200 - 10 * a

    growth = grown(lambda a: closing(a) + 150 * math.sqrt(a), lowest=closing)
    assert growth.life == approx(exact(lambda a: 150 * math.sqrt(a) + min(closing(a), 0), points=[20]), 3e-3)


def test_a_crack_stops_where_its_range_falls_below_the_threshold():
    growth = grown(lambda a: 400 - 5 * a, threshold=250)
    assert math.isinf(growth.life) and growth.reached == approx(30, 0.01)


def test_a_crack_that_a_dead_load_holds_open_stops_where_the_swing_changes_its_sign():
    growth = grown(lambda a: 900 - 10 * a, lowest=lambda _: 500.0)
    assert math.isinf(growth.life) and growth.reached == approx(40, 0.01)


@pytest.fixture(scope="module")
def reference():
    return comparisons.fatigue(notched("fatigue-bar"))


def test_it_agrees_with_another_solver_within_its_estimate(reference):
    data = reference.to_dict()
    for name, expected in NOTCHED["fatigue-bar"]["fatigue"].items():
        assert data[name] == approx(expected, data["estimated_error"])
    assert data["estimated_error"] <= 0.01 and (data["depth"][0], data["depth"][-1]) == (12, 60)
    per_mm = 1 / (6.9e-9 * (np.array(data["range"]) / 31.623) ** 3)
    assert np.trapezoid(per_mm, data["depth"]) == approx(data["cycles"], 2e-3)


def test_a_loose_plate_lies_between_a_sound_one_and_none(reference):
    assert reference.unplated_cycles < reference.loose.cycles < reference.cycles
    assert codes(reference.warnings) == ["no-bond-strength", "no-beam-strength"]


def test_a_bare_bar_has_the_life_of_the_handbooks_edge_crack():
    control = bar({"fatigue": LAW, "plate.width": 0})
    found = comparisons.fatigue(control)
    assert found.cycles == found.unplated_cycles == approx(exact(handbook, 12), 0.015) and found.loose is None


def life(*changes):
    return life_of(notched("fatigue-bar", *changes), 0.01)


def test_a_prestress_helps_only_by_closing_the_crack(reference):
    held_open = {"loads.before_bonding": {"udl": 60}}
    assert life(held_open, {"plate.prestress": 10e3}).cycles == approx(reference.cycles, 2e-3)
    assert life({"plate.prestress": 20e3}).cycles > 1.2 * reference.cycles
    assert life({"plate.prestress": 150e3}).cycles is None


def test_a_reversed_load_counts_while_it_opens_the_crack(reference):
    from_zero = reference.cycles * 0.8**3
    assert life({"fatigue.lowest_factor": -1}).cycles == approx(from_zero, 2e-3)
    assert life({"fatigue.lowest_factor": -1, "loads.factor": -1}).cycles == approx(from_zero, 2e-3)


def test_a_crack_below_the_threshold_never_gets_there(reference):
    found = comparisons.fatigue(notched("fatigue-bar", {"fatigue.threshold": 1.03 * reference.range[0]}), loose=0)
    data = json.loads(json.dumps(found.to_dict(), allow_nan=False))
    assert data["cycles"] is None and data["stops_at"] == 12 and "near-threshold" in data["warning_codes"]
    assert data["unplated_cycles"] == approx(reference.unplated_cycles)


def test_the_strengths_are_passed_at_their_depths():
    found = comparisons.fatigue(bar({"fatigue": LAW, "beam.strength": 100, "bond.shear_strength": 15}), loose=0)
    assert {"net-section-yields", "past-bond-strength"} <= set(codes(found.warnings))
    (net,) = found.unplated.passed
    assert net.depth == approx(120 - math.sqrt(6 * 3e6 / (30 * 100)), 0.01)
    bond = next(passed for passed in found.plated.passed if passed.limit == "bond")
    there = comparisons.compare(bar({"beam.notches.0.depth": bond.depth}), models=[], tolerance=0.01)
    assert there.fe.notches[0].peak_shear == approx(15, 0.015)


def test_the_notch_that_arrives_first_ends_the_life():
    two = {"beam.notches": [{"at": 500, "depth": 6}, {"at": 330, "depth": 45}], "fatigue.final_depth": 50}
    both, alone = life(two), life(two, {"beam.notches": two["beam.notches"][1:]})
    assert both.notch == 1 and both.cycles == approx(alone.cycles, 0.01)


def test_leaving_out_far_notches_changes_no_life():
    row = [{"at": at, "depth": depth} for at, depth in ((260, 5), (480, 4), (690, 3))]
    case = bar({"beam.notches": row, "fatigue": LAW | {"final_depth": 30}})
    grown = first_to_arrive(case, case.fatigue, 0.01)
    assert grown.number == 0 and len(grown.crack.case.beam.notches) == 1
    assert grown.growth.life == approx(GrowingCrack(case, case.fatigue, 0, 0.01).grow().life, 2e-3)


def test_a_loose_length_widens_a_gap_and_leaves_the_plate_its_ends():
    gaps = [{"start": 490, "end": 505}, {"start": 520, "end": 560}]
    case = bar({"adhesive.gaps": gaps, "beam.notches": [{"at": at, "depth": 5} for at in (100, 160, 500)]})
    assert [(gap.start, gap.end) for gap in loosened(case, 60).adhesive.gaps] == [(155, 190), (460, 560)]


def test_the_command_compares_plates_and_writes_its_report(cli, tmp_path, reference):
    (tmp_path / "bar.toml").write_text(dump_case(reference.case), encoding="utf-8")
    run = cli("fatigue", "bar.toml", "--vary", "plate.thickness=0.5,1.4", "--set", "fatigue.exponent=3")
    assert run.status == 0 and "3,500,000" in run.out
    data = json.loads((tmp_path / "bar-fatigue" / "results.json").read_text())
    thin, thick = data["variants"]
    assert data["unplated_cycles"] < thin["cycles"] < thick["cycles"] == approx(reference.cycles)
    assert set(thin["warning_codes"]) <= set(data["warning_codes"])
    assert (tmp_path / "bar-fatigue" / "report.html").read_text(encoding="utf-8").count("<svg") == 3
    assert "<table" in reference._repr_html_() and len(repr(reference)) < 250


def test_a_law_without_its_units_gets_a_note():
    case = bar({"fatigue": LAW | {"growth": 6.9e-12, "at_range": 1, "threshold": 2}, "plate.width": 0})
    notes = comparisons.fatigue(case, tolerance=0.1).warnings
    assert [note.key for note in notes if note.code == "unlikely-value"] == ["fatigue.growth", "fatigue.threshold"]


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"fatigue": None}, "fatigue"),
        ({"beam.notches": []}, "beam.notches"),
        ({"fatigue.final_depth": 3}, "fatigue.final_depth"),
        ({"beam.bars": [{"area": 100, "height": 30}]}, "fatigue.final_depth"),
        ({"beam.material": {"E": 30000, "nu": 0.2}, "beam.strength": None}, "fatigue"),
    ],
)
def test_a_case_without_a_life_is_refused_by_name(changes, key):
    with pytest.raises(InputError) as refusal:
        comparisons.fatigue(example("cracked-girder", changes))
    assert refusal.value.key == key
