"""A user's formula for the failure load."""

import pickle

import numpy as np
import pint
import pytest
from support import cfrp

import analytic
from analytic.users.choosing import chosen_models
from analytic.users.strength import chosen_strength_models
from bondline import InputError

UNITS = pint.get_application_registry()


def capacity(function):
    (model,) = chosen_strength_models(function, {})
    return model.capacity(cfrp())


@pytest.mark.parametrize("load", [2500, np.float32(2500), np.array([2500.0]), 2.5 * UNITS.kN])
def test_a_load_is_any_one_number_in_newtons(load):
    assert capacity(lambda case: load).load == 2500


@pytest.mark.parametrize(
    ("function", "words", "outside"),
    [
        (lambda case: None, "returned None", True),
        (lambda case: {}["c7"], "KeyError", False),
        (lambda case: -5.0, "not negative", False),
        (lambda case: np.sqrt(-case.plate.width), "invalid value", False),
        (lambda case: (-case.plate.width) ** 0.5, "not complex", False),
        (lambda case: (1.0, 2.0), "not 2 values", False),
        (lambda case: True, "not bool", False),
        (lambda case: np.ma.masked, "one number", False),
        (lambda case: 3 * UNITS.mm, "must be a force", False),
    ],
)
def test_what_is_no_load_gets_a_note_with_the_users_line(function, words, outside):
    found = capacity(function)
    assert found.load is None and found.outside == outside
    assert words in found.notes[0] and "test_user_strength.py, line" in found.notes[0]


def test_a_file_is_loaded_named_and_sent_like_a_model_of_the_stresses(tmp_path, capsys):
    (tmp_path / "mine.py").write_text("def mine(case):\n    print('busy')\n    return 100 * case.plate.width\n")
    loaded = analytic.load_model(tmp_path / "mine.py")
    first, second = chosen_strength_models([loaded, loaded, lambda case: 1], {})
    (tmp_path / "mine.py").unlink()
    assert (first.name, second.name) == ("mine", "mine-2") and first.fingerprint != second.fingerprint
    assert pickle.loads(pickle.dumps(first)).capacity(cfrp()).load == 100 * cfrp().plate.width
    assert capsys.readouterr().out == ""


def test_each_kind_of_function_is_sent_to_its_own_command():
    with pytest.raises(InputError, match="is for `compare`"):
        capacity(lambda case, x: (x, x))
    with pytest.raises(analytic.ModelError, match="is for `failure`"):
        chosen_models(lambda case: 1.0)[0].solve(cfrp())


def test_a_function_is_told_of_a_key_that_it_may_not_know():
    def sighted(case):
        return 1e5 + (case.plate.anchors.capacity if case.plate.anchors else 0)

    case = cfrp({"plate.anchors": {"length": 100, "capacity": 5e4}})
    blind, seeing = chosen_strength_models([lambda case: 1e5, sighted], {})
    assert [(note.code, note.key) for note in blind.capacity(case).notes] == [("function-ignores", "plate.anchors")]
    assert seeing.capacity(case).notes == blind.capacity(cfrp()).notes == ()
