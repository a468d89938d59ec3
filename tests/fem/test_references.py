"""The product against independent solvers; references.json says which."""

import numpy as np
import pytest
from support import REFERENCES, reference_case

import analytic
import fem

REFERENCE_ERROR = 1e-4


def stress_error(path, expected, x, peaks):
    errors = []
    for stress in ("shear", "peel"):
        got, want = list(getattr(path, stress)(x)), list(expected[stress])
        if f"peak_{stress}" in expected:
            got, want = [*got, getattr(path, f"peak_{stress}")], [*want, expected[f"peak_{stress}"]]
        errors += list(np.abs(np.subtract(got, want)) / np.maximum(np.abs(want), abs(peaks[f"peak_{stress}"])))
    return np.max(errors)


@pytest.mark.parametrize("name", REFERENCES)
def test_fe_is_within_its_tolerance_and_its_estimate(name):
    x, expected = REFERENCES[name]["x"], REFERENCES[name]["fe"]
    solution, middle = fem.solve(reference_case(name)), expected["mid_adhesive"]
    assert solution.converged
    error = stress_error(solution.mid_adhesive, middle, x, middle)
    assert error <= min(1e-3, max(solution.estimated_error, REFERENCE_ERROR))
    for path in ("beam_adhesive", "adhesive_plate"):
        assert stress_error(getattr(solution, path), expected[path], x, middle) <= 1e-2
    for key in {"midspan_deflection", "midspan_plate_force"} & set(expected):
        assert getattr(solution.mid_adhesive, key) == pytest.approx(expected[key], rel=5e-4)
    if strains := expected.get("plate_strain"):
        assert solution.mid_adhesive.plate_strain(x) == pytest.approx(strains, abs=2e-3 * max(strains))


@pytest.mark.parametrize("name", [name for name in REFERENCES if REFERENCES[name].get("models")])
def test_formulas(name):
    for model, expected in REFERENCES[name]["models"].items():
        profile = analytic.solve(reference_case(name), model)
        assert stress_error(profile, expected, REFERENCES[name]["x"], expected) <= 2e-5, model
        for key in ("midspan_deflection", "midspan_plate_force"):
            assert getattr(profile, key) == pytest.approx(expected[key], rel=1e-4), model


@pytest.mark.parametrize("name", ["cfrp-udl", "gfrp-fibres-30", "cfrp-thermal", "ipe300-cfrp", "cfrp-soft-adhesive"])
def test_the_estimate_holds_between_the_stations_too(name):
    case = reference_case(name)
    usual, fine = fem.solve(case), fem.solve(case, 1e-4)
    assert fine.converged and fine.dofs > usual.dofs
    x = np.concatenate([[0], np.geomspace(1e-3, case.plate_length / 2, 3000)])
    for stress in ("shear", "peel"):
        got, want = (getattr(solution.mid_adhesive, stress)(x) for solution in (usual, fine))
        assert np.abs(got - want).max() / np.abs(want).max() <= min(1e-3, usual.estimated_error)
