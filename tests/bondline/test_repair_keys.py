"""The keys of cracked metal, of repairs, of a measured bond law, of a design check and of control beams."""

import math

import pytest
from support import example

from bondline import Case, InputError, dump_case
from bondline.beam.advice import case_warnings
from bondline.beam.bond import bond_law
from bondline.casefile import parse_case
from bondline.reading import units

WRAP = {"start": 0, "end": 400, "thickness": 0.165, "E": 227e3, "strength": 3790}
BEARINGS = {"length": 50, "overhang": 50}
LAW = {"slip": [0, 0.05, 0.3, 0.5], "shear": [0, 20, 20, 0]}
FATIGUE = {"growth": "6.9e-12 m/cycle", "at_range": "1 MPa·√m", "exponent": 3, "final_depth": 100}
DESIGN = {"code": "aci-440", "concrete_strength": 30, "yield_strength": 420}
PLATED_DESIGN = DESIGN | {"fibre": "carbon", "exposure": "interior", "plate_strength": 2400}
ALL = {
    "beam.notches": [{"at": 700, "depth": 20}],
    "beam.wraps": [WRAP],
    "plate.anchors": {"length": 100, "capacity": "50 kN"},
    "loads.precracking": {"points": [{"force": "20 kN", "at": 500}]},
    "bond": LAW,
    "fatigue": FATIGUE,
    "design": PLATED_DESIGN,
}


def beam(changes=None):
    return example("reinforced-beam", changes)


def without(case, *tables):
    return {key: value for key, value in case.to_dict().items() if key not in tables}


def test_the_keys_survive_a_file_and_two_mirrors():
    case = beam(ALL)
    assert parse_case(dump_case(case), "again", {}) == case
    assert case.mirrored().beam.wraps[0].end == case.beam.span and case.mirrored().mirrored() == case


@pytest.mark.parametrize("key", ["beam.notches", "beam.wraps", "loads.precracking"])
def test_what_is_on_one_side_only_breaks_the_symmetry(key):
    assert beam().is_symmetric and not beam({key: ALL[key]}).is_symmetric


@pytest.mark.parametrize(
    "changes, key",
    [
        ({"beam.notches": [{"at": 1e5, "depth": 20}]}, "beam.notches.0.at"),
        ({"beam.notches": [{"at": 700, "depth": 1e4}]}, "beam.notches.0.depth"),
        (
            {"beam.notches": [{"at": 10, "depth": 20}], "beam.bearings": {"length": 50, "overhang": 50}},
            "beam.notches.0.at",
        ),
        ({"beam.notches": [{"at": 700, "depth": 20}] * 2}, "beam.notches.1.at"),
        ({"beam.notches": [{"at": 100 + k, "depth": 5} for k in range(11)]}, "beam.notches"),
        ({"beam.compressive_strength": 150}, "beam.strength"),
        ({"beam.wraps": [WRAP | {"end": 1e5}]}, "beam.wraps.0.end"),
        ({"beam.wraps": [WRAP, WRAP | {"start": 300, "end": 600}]}, "beam.wraps.1.start"),
        ({"beam.wraps": [WRAP | {"height": 5000}]}, "beam.wraps.0.height"),
        ({"plate.anchors": {"length": 5000, "capacity": 5e4}}, "plate.anchors.length"),
        ({"loads.precracking": {"points": [{"force": 2e4, "at": 1e5}]}}, "loads.precracking.points.0.at"),
        ({"bond": LAW | {"slip": [0, 0.3, 0.05, 0.5]}}, "bond.slip"),
        ({"bond": LAW | {"shear": [0, 20, 20, 5]}}, "bond.shear"),
        ({"bond": LAW | {"shear_strength": 20}}, "bond.shear_strength"),
        ({"bond": {"slip": list(range(51)), "shear": [0, *[1] * 49, 0]}}, "bond.slip"),
        ({"fatigue": FATIGUE | {"at_range": "1 MPa"}}, "fatigue.at_range"),
        ({"fatigue": FATIGUE | {"growth": "3 MPa"}}, "fatigue.growth"),
        ({"fatigue": FATIGUE | {"final_depth": 1e4}}, "fatigue.final_depth"),
        ({"design": DESIGN}, "design.fibre"),
    ],
)
def test_an_impossible_value_is_refused_by_its_key(changes, key):
    with pytest.raises(InputError) as refusal:
        beam(changes)
    assert refusal.value.key == key


@pytest.mark.parametrize(
    "text, plain",
    [
        ("1 MPa·√m", math.sqrt(1000)),
        ("1 MPa*sqrt(m)", math.sqrt(1000)),
        ("1 MPa m^0.5", math.sqrt(1000)),
        ("1 MN/m^1.5", math.sqrt(1000)),
        ("5 N/mm^(3/2)", 5),
        ("1 ksi√in", 6.894757 * math.sqrt(25.4)),
    ],
)
def test_a_stress_intensity_is_read_as_people_type_it(text, plain):
    assert units.quantity(text, units.INTENSITY) == pytest.approx(plain)


def test_the_points_of_a_law_give_its_strength_and_its_toughness():
    law = bond_law(beam({"bond": LAW}))
    assert (law.shear_strength, law.shear_toughness) == pytest.approx((20, 0.5 + 5 + 2))


def test_a_wraps_strain_is_that_of_aci_440():
    """By hand: Le = 23,300/37,455^0.58 = 51.8, k1 = 0.838, k2 = 0.872, and εfe = k1·k2·Le/11,900."""
    wrap = beam({"beam.wraps": [WRAP]}).beam.wraps[0]
    assert wrap.effective_strain(20.7, 406) == pytest.approx(0.838 * 0.872 * 51.8 / 11_900, rel=2e-3)
    assert wrap.effective_strain(60, 1000) == 0.004 and wrap.effective_strain(30, 40) == 0


def test_a_wrap_too_low_to_carry_gets_a_note():
    notes = case_warnings(beam({"beam.wraps": [WRAP | {"height": 60}]}))
    assert [(note.code, note.key) for note in notes] == [("no-effect", "beam.wraps.0")]


def test_a_control_beam_has_no_plate_or_one_of_no_width():
    plain = without(beam({"design": PLATED_DESIGN}), "plate", "adhesive")
    for case in (Case.from_dict(plain), Case.from_dict(plain | {"plate": {"width": 0}}), beam({"plate.width": 0})):
        assert case.is_control and case_warnings(case) == ()
        assert parse_case(dump_case(case), "again", {}) == case
    assert beam({"design": PLATED_DESIGN}).without_plate().to_dict() == plain


@pytest.mark.parametrize("absent", ["plate", "adhesive"])
def test_a_plate_and_its_adhesive_go_together(absent):
    with pytest.raises(InputError) as refusal:
        Case.from_dict(without(beam(), absent))
    assert refusal.value.key == absent
