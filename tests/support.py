"""Reference cases and outside tools."""

import json
import os
import shutil
import sys
from pathlib import Path

import pytest

from bondline import Case
from bondline.casefile import parse_case
from comparisons.examples import example_text

ROOT = Path(__file__).parents[1]
REFERENCES = json.loads(Path(__file__).with_name("references.json").read_text())["cases"]
BONDLINE = [sys.executable, "-P", "-m", "comparisons"]
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's signals, limits or loader")

GLASS = {"E1": 40000, "E2": 9000, "G12": 3500, "nu12": 0.28, "alpha1": 6e-6, "alpha2": 25e-6}
FILLET = {"adhesive.fillet": {"length": 6}}
TAPER = {"plate.taper": {"length": 40, "end_thickness": 1.5}}
ZONE = {"beam.damage_zones": [{"start": 250, "end": 700, "height": 90, "damage": 0.5}]}
I_BEAM = {"shape": "I", "width": 200, "depth": 300, "flange_thickness": 12, "web_thickness": 8}
ALL_LOADS = {"plate.prestress": 60e3, "loads.temperature_change": 15}


def reference_case(name="cfrp-udl", *changes):
    case = Case.from_dict(REFERENCES[name]["case"])
    for each in changes:
        case = case.with_values(each)
    return case


def cfrp(*changes):
    return reference_case("cfrp-udl", *changes)


def example(name, changes=None):
    return parse_case(example_text(name), name, changes or {})


def tool(name):
    """The path of a program. Without it the test is skipped, except in CI."""
    if path := shutil.which(name):
        return path
    return (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
