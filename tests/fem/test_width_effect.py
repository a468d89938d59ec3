"""The warning that plane stress is off, against NGSolve's solids."""

import json
import re

import pytest
from support import FILLET, ROOT, TAPER, cfrp, reference_case

import fem
from bondline import Case
from fem.elastic.width_effect import advice

SOLIDS = json.loads((ROOT / "tests" / "references-3d.json").read_text())["cases"]


@pytest.mark.parametrize("name", SOLIDS)
def test_it_warns_with_the_right_direction_and_rough_size(name):
    plane, solid = fem.solve(Case.from_dict(SOLIDS[name]["case"]), 0.01).mid_adhesive, SOLIDS[name]["fe3d"]["mean"]
    changes = {stress: solid[f"peak_{stress}"] / getattr(plane, f"peak_{stress}") - 1 for stress in ("shear", "peel")}
    warning = advice(plane)
    assert (warning is not None) == (max(map(abs, changes.values())) > 0.05)
    sizes = re.findall(r"peak (shear|peel) about (\d+)% (higher|lower)", warning or "")
    assert bool(sizes) == (warning is not None) and (warning is None or "--3d" in warning)
    for stress, size, direction in sizes:
        assert int(size) / 100 * (1 if direction == "higher" else -1) == pytest.approx(changes[stress], rel=0.7)


@pytest.mark.parametrize(
    ("feature", "changes"),
    [
        ("a fillet", FILLET),
        ("a taper", TAPER),
        ("moisture", {"loads": {"moisture_change": 0.01}, "adhesive.material.beta": 0.3}),
    ],
)
def test_it_gives_no_size_where_the_rule_was_not_checked(feature, changes):
    heated = cfrp({"adhesive.material.alpha": 6e-5, "loads.temperature_change": 25})
    plain, other = (advice(fem.solve(case, 0.01).mid_adhesive) for case in (heated, heated.with_values(changes)))
    assert "%" in plain and "%" not in other and feature in other and "--3d" in other


def test_the_papers_beams_and_an_unloaded_one_get_none_and_angle_plies_do():
    cases = [
        reference_case("gfrp-udl"),
        cfrp(),
        cfrp({"loads.udl": 0, "plate.width": 20}),
        reference_case("gfrp-fibres-30"),
    ]
    assert [advice(fem.solve(case, 0.01).mid_adhesive) is not None for case in cases] == [False, False, False, True]
