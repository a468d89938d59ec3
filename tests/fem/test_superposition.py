"""Sums of unit load cases against solves of their own."""

import numpy as np
import pytest
from support import cfrp

import fem
from fem.elastic.superposition import Family, LoadBasis

X = np.array([0, 0.5, 2, 10, 100, 2000, 2399, 2400])
POINTS = {"loads.points": [{"force": 3e4, "at": at} for at in (1000, 2000)]}


@pytest.mark.parametrize("beam", [{}, POINTS | {"beam.bearings": {"length": 80, "overhang": 100}}])
def test_each_case_is_within_the_tolerance_of_its_own_peaks(beam):
    basis = LoadBasis(family := Family(cfrp(beam)), 1e-3)
    cancelling = {"plate.prestress": -19e3, "loads.points": []} if not beam else {"loads.points.0.force": -9e4}
    for changes in ({"loads.factor": 2, "loads.temperature_change": -30}, cancelling):
        case = cfrp(beam, changes)
        found, exact = basis.solve(case), fem.solve(case, 1e-4).mid_adhesive
        assert family.fits(case) and found.estimated_error <= 1e-3
        assert found.mid_adhesive.shear(X) == pytest.approx(exact.shear(X), abs=1e-3 * abs(exact.peak_shear))
        assert found.mid_adhesive.peel(X) == pytest.approx(exact.peel(X), abs=1e-3 * abs(exact.peak_peel))
        assert found.mid_adhesive.midspan_deflection == pytest.approx(exact.midspan_deflection, rel=1e-4)
        assert np.sum(list(found.load_shares.values()), axis=0)[0] == pytest.approx(found.mid_adhesive.peak_shear)


def test_another_geometry_or_adhesive_stiffness_does_not_fit():
    table = {"adhesive.material": {"temperature": [20, 60], "E": [2000, 500], "G": [800, 200]}}
    assert not Family(cfrp(POINTS)).fits(cfrp(POINTS, {"loads.points.0.at": 900}))
    assert not Family(cfrp(table)).fits(cfrp(table, {"loads.temperature_change": 10}))
    together = Family(cfrp(POINTS), np.array([[50.0, 3e4, 3e4, 0, 0]]))
    assert together.fits(cfrp(POINTS, {"loads.factor": -0.7})) and not together.fits(cfrp(POINTS, {"loads.udl": 49}))


def test_a_spanning_family_has_one_unit_for_forces_in_proportion_and_none_for_an_absent_load():
    cases = [cfrp(POINTS, {"loads.factor": k, "plate.prestress": 1e4 * k}) for k in (0, 0.7, -2)]
    family = Family.spanning([*cases, cfrp({"plate.thickness": 3, "loads.temperature_change": 9})])
    assert len(family.units) == 2 and all(map(family.fits, cases))


@pytest.mark.parametrize(
    "held",
    [
        {"loads.before_bonding": {"udl": 5}},
        {"beam.material.shrinkage": 1e-4},
        {"loads.moisture_change": 0.01},
        {"loads.temperature_profile": {"height": [0, 300], "change": [0, 9]}},
        {"loads": {"pull": {"force": 1e3}}},
    ],
)
def test_a_case_with_a_load_that_has_no_unit_fits_no_family(held):
    assert not Family(cfrp(held)).fits(cfrp(held))
