"""What must not change the answer, over whole realistic cases with every key and with plates near the supports."""

import numpy as np
import pytest
from realistic import draw

import analytic
import fem
from bondline import Case
from bondline.reading import units
from bondline.reading.keys import KINDS
from fem.beam.ladder import LADDER, model_at
from fem.beam.supports import holds
from meshes.mesh import SIDE_CORNERS

TOLERANCE = 0.01
SEEDS = (0, 2, 5, 7, 11, 12, 15, 16, 23, 24)
SOLVERS = {
    "fe": lambda case: fem.solve(case, TOLERANCE).mid_adhesive,
    "smith-teng-2001": lambda case: analytic.solve(case, "smith-teng-2001"),
    "coupled-exact": lambda case: analytic.solve(case, "coupled-exact"),
}


def changed(data, change, key=""):
    if isinstance(data, dict):
        return {name: changed(item, change, name) for name, item in data.items()}
    return [changed(item, change, key) for item in data] if isinstance(data, list) else change(KINDS[key], data)


def readings(profile, case, scale=1.0, mirrored=False):
    """Shear, peel and plate force per area, at the same places of the plate."""
    low, high = max(case.counted[0], 0), min(case.counted[1], case.plate_length)
    near = np.geomspace(0.1, 0.49 * (high - low), 30)
    x = np.concatenate([low + near, high - near])
    x = scale * (case.plate_length - x if mirrored else x)
    return np.array([profile.shear(x) * (-1 if mirrored else 1), profile.peel(x), profile.plate_force(x) / scale**2])


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("seed", SEEDS)
def test_expansion_mirroring_scale_and_superposition(seed, solver):
    case, solve = draw(seed, wider=True).with_values({"loads.temperature_change": 40}), SOLVERS[solver]
    found = readings(solve(case), case)
    allowed = np.abs(found).max(axis=1, keepdims=True) * (TOLERANCE / 2 if solver == "fe" else 1e-6)

    warmer = changed(case.to_dict(), lambda kind, value: value + 3e-5 if kind is units.EXPANSION else value)
    powers = {units.LENGTH: 1, units.LINE_LOAD: 1, units.AREA: 2, units.FORCE: 2}
    larger = changed(case.to_dict(), lambda kind, value: value * 2.5 ** powers[kind] if kind in powers else value)
    parts = [{"loads.factor": 0}, {"loads.temperature_change": 0, "plate.prestress": 0}]
    others = {
        "one constant added to every expansion": readings(solve(Case.from_dict(warmer)), case),
        "all lengths scaled": readings(solve(Case.from_dict(larger)), case, 2.5),
        "mirrored": readings(solve(case.mirrored()), case, mirrored=True),
        "superposed": sum(readings(solve(case.with_values(part)), case) for part in parts),
    }
    assert [name for name, other in others.items() if not (np.abs(other - found) <= allowed).all()] == []


def test_the_sample_has_every_key_and_plates_near_the_supports():
    cases = [draw(seed, wider=True) for seed in SEEDS]
    text = str([case.to_dict() for case in cases])
    assert all(f"'{key}'" in text for key in ("bars", "bearings", "layers", "free", "top", "inner", "factor", "taper"))
    assert any(len(case.plate_ends) == 1 for case in cases)
    assert any(0 < min(case.plate.end_distances) < case.beam.section.depth / 4 for case in cases)


def test_a_held_point_is_never_merged_away():
    """Round-off would hide it: a beam that is free to slide can still be factorised."""
    for case in (draw(seed, wider=True) for seed in range(30)):
        mesh = model_at(case, LADDER[0]).problem.space.mesh
        ties = mesh.merging.ties
        hanging = {
            mesh.cells[c, SIDE_CORNERS[s][k]]
            for c, s, at in zip(ties.cells, ties.sides, ties.shares, strict=True)
            for k in (0, 1)
            if 0 < at[k] < 1
        }
        assert {hold.place for hold in holds(case, mesh) if isinstance(hold.place, int)} <= set(
            mesh.cells.ravel()
        ) - hanging
