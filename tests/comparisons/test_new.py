"""`bondline new`: its list of examples, the command that it suggests, and the template's hints."""

import re
import tomllib

import pytest
from support import example

from comparisons.examples import TEMPLATE, example_names, example_text
from comparisons.studies.new.command import new

NEXT = {
    "cfrp-udl": "compare",
    "steel-girder": "failure",
    "reinforced-beam": "failure",
    "anchored-beam": "failure",
    "cracked-girder": "fatigue",
    "design-check": "check",
}


def test_the_help_names_every_example_and_no_other():
    assert set(example_names()) - {TEMPLATE} <= set(re.findall(r"[\w-]+", new.__doc__))
    assert set(re.findall(r"\w+(?:-\w+)+", new.__doc__)) <= set(example_names())


@pytest.mark.parametrize("name", NEXT)
def test_the_next_command_fits_the_example(cli, name):
    assert f'bondline {NEXT[name]} "{name}.toml"' in cli("new", name).out


@pytest.mark.parametrize(
    "keys",
    [
        ["beam.strength", "beam.compressive_strength"],
        ["beam.notches"],
        ["beam.wraps", "plate.anchors", "loads.precracking"],
        ["bond.slip", "bond.shear"],
    ],
)
def test_the_templates_hints_are_valid(keys):
    values = {}
    for key in keys:
        name = key.partition(".")[2]
        hint = re.search(rf"^# ({name} = .*)", example_text(TEMPLATE), re.MULTILINE)[1]
        values[key] = tomllib.loads(hint)[name]
    assert example(TEMPLATE, values) != example(TEMPLATE)
