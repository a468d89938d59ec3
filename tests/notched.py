"""The notched reference cases, and the handbook's edge crack."""

import json
from pathlib import Path

import numpy as np

from bondline import Case

NOTCHED = json.loads(Path(__file__).with_name("references-notched.json").read_text())["cases"]


def notched(name, *changes):
    case = Case.from_dict(NOTCHED[name]["case"])
    for each in changes:
        case = case.with_values(each)
    return case


def bar(*changes):
    """A steel bar of 30 by 120 mm in four-point bending, with 3 kN·m between the loads."""
    points = [{"force": 15000, "at": at, "over": 30} for at in (200, 800)]
    return notched("fatigue-bar", {"loads.points": points, "fatigue": None}, *changes)


def handbook(depth, moment=3e6, width=30, height=120):
    """K of an edge crack in pure bending, by Brown and Srawley's polynomial. It holds up to 0.6 of the height."""
    shape = np.polyval([14.0, -13.08, 7.33, -1.40, 1.122], depth / height)
    return 6 * moment / (width * height**2) * np.sqrt(np.pi * depth) * shape
