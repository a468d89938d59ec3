"""The stored figures against tests are those of today's methods. If not, run scripts/judge_against_tests.py."""

import json
from importlib.resources import files

import pytest
from pytest import approx

from bondline import Case, tested
from comparisons.studies.failure.prediction import predict

SAMPLES = json.loads(files("bondline").joinpath("tested.json").read_text(encoding="utf-8"))["samples"]


@pytest.mark.parametrize("sample", SAMPLES)
def test_each_method_still_gives_the_load_that_was_stored_with_its_figures(sample):
    found = predict(Case.from_dict(sample["case"]))
    stored = dict(sample["loads"])
    # Round-off on another machine may move a crack.
    assert found.load == approx(stored.pop(tested.FE), rel=0.03)
    assert {name: each.load for name, each in found.models.items() if each.load} == approx(stored, rel=1e-3)


@pytest.mark.parametrize("method", [tested.FE, "aci-440"])
def test_the_debonds_at_a_crack_are_the_earlier_and_the_later_ones_together(method):
    earlier, later = (tested.scatter(group, method) for group in (tested.EARLIER_DEBONDS, tested.LATER_DEBONDS))
    together = tested.scatter(tested.INTERMEDIATE_CRACK, method)
    assert together.tests == earlier.tests + later.tests
    assert together.mean * together.tests == approx(earlier.mean * earlier.tests + later.mean * later.tests, rel=1e-3)
