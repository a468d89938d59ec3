"""No elastic analysis and no export ignores a key silently."""

import pytest
from support import cfrp

import comparisons
import fem
import meshes
from bondline import InputError

ANCHORED = {"plate.anchors": {"length": 200, "capacity": 50e3}}
METHODS = {
    "solve": lambda case, _: fem.solve(case, 0.1).warnings,
    "weak_form": lambda case, _: fem.weak_form(case, element="Q4", size=4).warnings,
    "build": lambda case, _: meshes.build(case).warnings,
    "debond": lambda case, _: comparisons.debond(case, [10], tolerance=0.1).warnings,
    "deck": lambda case, folder: comparisons.export(case, folder / "beam.inp", size=4),
    "msh": lambda case, folder: comparisons.export(case, folder / "beam.msh", size=4),
}


@pytest.mark.parametrize("name", METHODS)
def test_anchors_are_left_out_with_a_note_and_a_control_beam_is_refused(name, tmp_path):
    notes = METHODS[name](cfrp(ANCHORED), tmp_path)
    assert [note.key for note in notes if note.code == "left-out"] == ["plate.anchors"]
    with pytest.raises(InputError) as refusal:
        METHODS[name](cfrp({"plate.width": 0}), tmp_path)
    assert refusal.value.key == "plate"


def test_the_solid_refuses_notches_by_name():
    with pytest.raises(InputError) as refusal:
        fem.solve_3d(cfrp({"beam.notches": [{"at": 1000, "depth": 20}]}))
    assert refusal.value.key == "beam.notches"
