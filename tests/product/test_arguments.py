"""An argument of the wrong type is named, with what it takes."""

import inspect

import pytest
from support import cfrp

import analytic
import bondline
import comparisons
import fem
import meshes
from comparisons import plots

CASE = cfrp()
FUNCTIONS = [
    value
    for package in (bondline, analytic, meshes, fem, comparisons, plots)
    for name in package.__all__
    if inspect.isfunction(value := getattr(package, name))
]


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__qualname__)
def test_every_public_function_names_its_first_argument(function, tmp_path):
    first, *others = inspect.signature(function).parameters.values()
    rest = {each.name: str(tmp_path / "a.inp") for each in others if each.default is each.empty}
    rest |= {"model": "kerboua"} if "model" in rest else {"vary": {"loads.udl": [1]}} if "out" in rest else {}
    rest |= {"screenshot": tmp_path / "a.png"} if function is comparisons.view else {}
    with pytest.raises(bondline.InputError, match=f"{first.name}: must be .*, not (3.5|a float)"):
        function(3.5, **rest)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fem.solve("beam.toml"), "case: must be a Case, not 'beam.toml'; bondline.load_case reads a file"),
        (lambda: fem.solve(CASE, element=8), "element: must be text or None"),
        (lambda: analytic.solve(CASE, 5), "model"),
        (lambda: analytic.solve(CASE, "kerboua", c1=[1]), "c1"),
        (lambda: CASE.with_values(["plate.thickness", 3]), "values: must be a dictionary"),
        (lambda: comparisons.compare(CASE, models=5), "models"),
        (lambda: comparisons.compare(CASE, overlays=[[1, 2]]), "overlays"),
        (lambda: comparisons.converge(CASE, levels="3"), "levels: must be a whole number"),
        (lambda: comparisons.debond(CASE, [10], end=1), "unknown end"),
        (lambda: comparisons.sweep(CASE, ["plate.thickness"], out="unused"), "vary"),
        (lambda: comparisons.compare(CASE, with_fe=False).save(None), "folder"),
    ],
)
def test_other_arguments(call, words):
    with pytest.raises(bondline.InputError) as error:
        call()
    assert words in str(error.value)


def test_a_profile_prints_in_a_line():
    assert len(repr(analytic.solve(CASE, "kerboua"))) < 150 and len(repr(fem.solve(CASE, 0.1).beam_adhesive)) < 150


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__qualname__)
def test_every_public_function_documents_its_parameters(function):
    assert [name for name in inspect.signature(function).parameters if f"{name}:" not in function.__doc__] == []
