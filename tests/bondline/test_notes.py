"""A note is text for people and a code for programs, wherever it goes."""

import copy
import json
import pickle

from support import cfrp

from bondline import Note
from bondline.beam.advice import case_warnings
from bondline.notes import codes, gathered
from comparisons.files.formats import plain

HOT = Note("hot-adhesive", "The adhesive is hot.", "loads.temperature_change")


def test_a_note_is_its_text_and_keeps_its_code_in_a_copy_and_in_another_process():
    assert HOT == "The adhesive is hot." and json.dumps(HOT) == '"The adhesive is hot."'
    for twin in (copy.deepcopy(HOT), pickle.loads(pickle.dumps(HOT))):
        assert (twin, twin.code, twin.key) == (HOT, "hot-adhesive", "loads.temperature_change")


def test_gathering_keeps_the_order_and_drops_repeats():
    notes = gathered([HOT, None], ["From a user's formula.", HOT])
    assert codes(notes) == ["hot-adhesive", "user-note"]


def test_every_list_of_warnings_in_json_has_its_codes():
    data = plain({"warnings": (HOT,), "rows": [{"warnings": []}]})
    assert data["warning_codes"] == ["hot-adhesive"] and data["rows"][0]["warning_codes"] == []


def test_a_note_on_a_case_names_its_key():
    (note,) = case_warnings(cfrp({"plate.material": {"E": 165, "nu": 0.3}, "plate.layup": [0]}))
    assert (note.code, note.key) == ("unlikely-value", "plate.material.E")
