"""An elastic result says when it lies beyond a strength of its case. The stresses are checked by hand."""

import pytest
from support import cfrp, example

import comparisons
from analytic.formulas.overload import largest_stresses, past_strength
from bondline.notes import codes

STEEL = {"beam.material": {"E": 200e3, "nu": 0.3}, "loads": {"udl": 400, "before_bonding": {"udl": 100}}}


def test_the_load_at_bonding_is_held_and_stresses_the_beam_alone():
    # 200 x 300 steel, and 200 x 4 of half that modulus, whose middle is 4 mm below the soffit.
    centroid = (60000 * 150 - 400 * 4) / 60400
    second_moment = 4.5e8 + 60000 * (150 - centroid) ** 2 + 400 * (centroid + 4) ** 2
    dead, live = 100 * 3000**2 / 8, 2 * 400 * 3000**2 / 8
    expected = dead / 3e6 + live * (300 - centroid) / second_moment, live * (centroid + 4) / second_moment / 2
    assert largest_stresses(cfrp(STEEL), 2) == pytest.approx(expected, rel=1e-5)


def test_each_strength_that_is_passed_is_named():
    case = cfrp(STEEL, {"beam.strength": 235, "plate.strength": 100})
    assert not list(past_strength(case))
    beam, plate = past_strength(case, 2)
    assert codes([beam, plate]) == ["past-strength", "past-strength"]
    assert (beam.key, plate.key) == ("beam.strength", "plate.strength") and "333 MPa" in beam
    assert not list(past_strength(cfrp(STEEL), 1))
    assert codes(past_strength(cfrp(STEEL), 2)) == ["no-beam-strength"]


def test_the_strength_in_compression_is_held_against_the_top_fibre():
    (note,) = past_strength(cfrp(STEEL, {"beam.strength": 400, "beam.compressive_strength": 100}))
    assert note.key == "beam.compressive_strength"


def test_compare_and_debond_give_the_warnings():
    bond = {"shear_strength": 1, "tensile_strength": 100, "shear_toughness": 1, "tensile_toughness": 1}
    case = cfrp(STEEL, {"beam.strength": 150, "bond": bond})
    result = comparisons.compare(case, models=[], tolerance=0.05)
    notes = {note.code: note for note in result.warnings}
    assert "past-strength" in notes and "failure-only" not in notes
    assert f"{result.fe.mid_adhesive.peak_shear:.2f} times" in notes["past-bond-strength"]
    assert "past-strength" in codes(comparisons.debond(case, [10], toughness=0.5, tolerance=0.05).warnings)


@pytest.mark.parametrize(("changes", "with_fe"), [({"bond": {"shear_strength": 20}}, True), ({}, False)])
def test_compare_names_a_bond_that_it_cannot_check(changes, with_fe):
    result = comparisons.compare(example("steel-girder", changes), with_fe=with_fe, tolerance=0.05)
    assert ("failure-only", "bond") in [(note.code, note.key) for note in result.warnings]


def test_converge_and_the_rows_of_a_sweep_give_them_too(tmp_path):
    case = cfrp(STEEL, {"beam.strength": 235})
    options = {"models": ["smith-teng-2001"], "with_fe": False, "jobs": 1, "report": False}
    rows = comparisons.sweep(case, {"loads.factor": [1, 2]}, out=tmp_path, **options).rows()
    assert ["past-strength" in str(row["warning_codes"]) for row in rows] == [False, True]
    study = comparisons.converge(case.with_values({"loads.factor": 2}), element="Q4", levels=3)
    assert "past-strength" in codes(study.warnings)


def test_converge_and_a_sweep_say_that_concrete_has_cracked_and_its_bars_yield(tmp_path):
    beam, options = example("lab-beam"), {"with_fe": False, "jobs": 1, "report": False}
    cracked = comparisons.sweep(beam, {"loads.factor": [0.1, 8]}, out=tmp_path / "a", **options)
    for result in (cracked, comparisons.converge(beam.with_values({"loads.factor": 8}), element="Q4", levels=3)):
        assert "concrete-cracked" in codes(result.warnings)
        assert all(figure in " ".join(result.warnings) for figure in ("14.5 kN", "689 MPa"))
    sound = comparisons.sweep(beam, {"loads.factor": [0.1, 0.5]}, out=tmp_path / "b", **options)
    assert "concrete-cracked" not in codes(sound.warnings)


def test_a_pull_is_checked_too():
    assert "104 MPa" in next(past_strength(example("pull-test", {"plate.strength": 50})))


def test_lost_section_and_a_notch_raise_the_stress():
    sound = cfrp(STEEL, {"beam.strength": 235})
    zone = {"start": 1000, "end": 2000, "height": 90, "damage": 0.5}
    assert not list(past_strength(sound))
    for loss in ({"beam.damage_zones": [zone]}, {"beam.notches": [{"at": 1500, "depth": 50}]}):
        assert codes(past_strength(sound.with_values(loss))) == ["past-strength"]
