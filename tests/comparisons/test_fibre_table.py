"""The table of a metal beam's fibres."""

from support import cfrp

from bondline.beam.first_yield import fibre_stresses
from comparisons.reporting.fibres import fibre_table
from comparisons.text import Marked

IRON = {
    "beam.material": {"E": 100e3, "nu": 0.26},
    "beam.strength": 46,
    "beam.compressive_strength": 154,
    "loads": {"udl": 100, "before_bonding": {"udl": 40}},
}


def test_each_fibre_stands_beside_its_own_strength_and_an_excess_is_marked():
    control = cfrp(IRON).without_plate()
    table = fibre_table(control, fibre_stresses(control))
    # The moments are 45 and 157.5 kN·m, and the section modulus is 3e6 mm³.
    assert table.rows == [
        ["top", "-15.0", "-52.5", "-154", "1,500"],
        ["bottom", "15.0", Marked("52.5", "bad"), "46", "1,500"],
    ]


def test_a_concrete_beam_has_no_table():
    assert fibre_table(cfrp(), fibre_stresses(cfrp())) is None
