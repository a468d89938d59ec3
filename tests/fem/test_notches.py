"""Notches against another solver, the handbook, the change of energy, and what must not change them."""

import math

import numpy as np
import pytest
from notched import NOTCHED, bar, handbook, notched
from pytest import approx

import fem
from bondline import InputError
from bondline.notes import codes
from fem.beam.intensity import Intensities, solve_intensities, unplated
from fem.beam.ladder import LADDER, model_at
from fem.beam.model import TunedSolver
from fem.elastic.solver import solve_level
from fem.elastic.superposition import Family, LoadBasis


def notches(*pairs):
    return {"beam.notches": [{"at": at, "depth": depth} for at, depth in pairs]}


def intensity(case):
    return solve_intensities(case, 1e-3).under()


@pytest.mark.parametrize("name", [name for name in NOTCHED if "notch" in NOTCHED[name]])
def test_it_agrees_with_another_solver(name):
    solution, x, expected = fem.solve(notched(name)), NOTCHED[name]["x"], NOTCHED[name]["notch"]
    middle, (notch,) = solution.mid_adhesive, solution.notches
    assert solution.converged and solution.warnings == () and middle.governing_notch == 0
    for name in ("stress_intensity", "unplated"):
        assert getattr(notch, name) == approx(expected[name], 2e-3)
    for stress in ("shear", "peel"):
        assert getattr(middle, stress)(x) == approx(expected[stress], abs=1e-3 * np.abs(expected[stress]).max())
    assert middle.midspan_deflection == approx(expected["midspan_deflection"], 1e-4)
    assert notch.peak_shear == approx(middle.peak_shear) and notch.peak_peel < min(expected["peel"])


@pytest.mark.parametrize("depth", [12, 24, 48, 60])
@pytest.mark.parametrize("at", [500, 470])
def test_a_bare_bar_has_the_handbooks_edge_crack(at, depth):
    assert unplated(bar(notches((at, depth)))).under() == approx([handbook(depth)], 0.006)


def test_a_shallow_notch_has_the_edge_crack_of_a_half_plane():
    assert unplated(bar(notches((500, 0.02)))).under() == approx([1.1215 * 125 / 3 * math.sqrt(math.pi * 0.02)], 1e-3)


def potential_energy(case):
    """Half the integral of stress times elastic strain, less the work of the loads."""
    model = model_at(case, LADDER[1], half=False)
    field = TunedSolver(model).field.total()
    points, weights = field.space.element.quadrature
    stress = field.stresses(points)[:, 0]
    density = (stress * np.linalg.solve(field.body.moduli, stress)).sum(axis=1) @ weights / 2
    work = (model.problem.forces.sum(axis=1) * field.coefficients[:, 0]).sum()
    return density @ (field.space.sizes.prod(axis=1) * field.body.widths) - work


@pytest.mark.parametrize(
    "changes",
    [
        {"loads.temperature_profile": {"height": [0, 34, 120], "change": [-30, 0, 10]}, "loads.factor": 0.1},
        {"plate.prestress": 5e3, "loads.temperature_change": -40, **notches((170, 30))},
        {"plate.face": "top", "beam.ends": ["fixed", "free"], "loads.udl": 20},
    ],
)
def test_k_is_that_of_the_energy_released_as_the_notch_deepens(changes):
    case = bar(notches((400, 30)), changes)
    less, more = (potential_energy(case.with_values({"beam.notches.0.depth": depth})) for depth in (29.7, 30.3))
    assert abs(intensity(case)[0]) == approx(math.sqrt(210000 * (less - more) / 0.6 / 30), 2e-3)


def test_a_half_model_is_the_whole_beam():
    case = bar(notches((700, 20), (500, 35), (300, 20)), {"plate.prestress": 3e3})
    half, whole = (solve_level(case, LADDER[0], 1e-3, half=flag) for flag in (True, False))
    assert half.dofs < 0.6 * whole.dofs
    for own, other in zip(half.notches, whole.notches, strict=True):
        assert list(vars(own).values()) == approx(list(vars(other).values()), 1e-3)


def test_a_plate_on_top_of_a_lifted_beam_is_the_same_notch_upside_down():
    below = bar({"loads.points": [], "loads.udl": 20})
    above = below.with_values({"plate.face": "top", "loads.udl": -20})
    assert intensity(above) == approx(intensity(below), 0.01)


def test_the_load_at_bonding_adds_the_k_of_the_bare_beam_and_nothing_in_the_bond():
    case = bar()
    earlier = case.with_values({"loads.before_bonding": {"points": case.to_dict()["loads"]["points"]}})
    (without,), (with_it,) = fem.solve(case).notches, fem.solve(earlier).notches
    assert with_it.stress_intensity == approx(without.stress_intensity + without.unplated, 1e-3)
    assert (with_it.unplated, with_it.peak_shear) == approx((2 * without.unplated, without.peak_shear), 1e-3)


def test_creep_and_even_heat_leave_the_k_of_a_bare_beam_as_it_is():
    changes = {"loads.before_bonding": {"udl": 10}}
    aged = {"beam.material.creep": 2, "loads.temperature_change": 50}
    assert unplated(bar(changes, aged)).under() == approx(unplated(bar(changes)).under(), 1e-3)


def test_damage_in_steel_is_lost_section():
    zone = {"beam.damage_zones": [{"start": 0, "end": 1000, "height": 40, "damage": 0.4}], "plate.width": 18}
    layers = [{"width": 18, "thickness": 40}, {"width": 30, "thickness": 80}]
    thinner = {"beam.section": {"shape": "layers", "layers": layers}, "plate.width": 18}
    assert intensity(bar(zone)) == approx(intensity(bar(thinner)), 1e-3)


def test_an_orthotropic_half_plane_has_nearly_the_k_of_an_isotropic_one():
    """With ρ = 1 a change of scale makes the material isotropic, so the edge crack's factor is the same."""
    E1, E2, nu = 12000, 750, 0.4
    timber = {"E1": E1, "E2": E2, "nu12": nu, "G12": math.sqrt(E1 * E2) / (2 + 2 * nu * math.sqrt(E2 / E1))}
    shallow = notches((500, 1))
    assert unplated(bar(shallow, {"beam.material": timber})).under() == approx(unplated(bar(shallow)).under(), 5e-3)


def test_a_closing_notch_has_a_negative_k_and_a_note():
    opening, closing = (fem.solve(bar({"loads.factor": factor}), 0.01) for factor in (1, -1))
    assert closing.notches[0].stress_intensity == approx(-opening.notches[0].stress_intensity)
    assert "notch-closes" in codes(closing.warnings) and "notch-closes" not in codes(opening.warnings)


def test_a_notch_outside_the_plate_has_no_peaks_and_the_k_of_the_bare_beam():
    solution = fem.solve(bar(notches((100, 3)), {"plate.end_distance": 300}), 0.01)
    (notch,) = solution.notches
    assert math.isnan(notch.peak_shear) and solution.mid_adhesive.governing_notch is None
    assert notch.stress_intensity == approx(notch.unplated, 3e-3)


def test_a_tip_on_the_face_of_a_flange_has_no_k_but_has_its_bond_stresses():
    on, near = (fem.solve(notched("notch-through-flange", notches((1500, depth))), 0.01) for depth in (10.7, 10.9))
    assert math.isnan(on.notches[0].stress_intensity) and "notch-on-interface" in codes(on.warnings)
    assert "notch-near-interface" in codes(near.warnings)
    assert 0.7 * near.notches[0].peak_shear < on.notches[0].peak_shear < near.notches[0].peak_shear


def test_a_notch_at_the_root_of_a_cantilever_has_the_peak():
    changes = {"plate.face": "top", "beam.ends": ["fixed", "free"], "plate.end_distance": [0, 300]}
    solution = fem.solve(bar(notches((25, 30)), changes), 0.01)
    assert solution.mid_adhesive.peak_shear == approx(solution.notches[0].peak_shear)


def test_a_sum_of_unit_loads_has_the_same_notches():
    case = bar({"plate.prestress": 4e3, "loads.temperature_change": -20})
    (summed,), (direct,) = LoadBasis(Family(case), 0.01).solve(case).notches, fem.solve(case, 0.01).notches
    assert list(vars(summed).values()) == approx(list(vars(direct).values()), 1e-3)


def test_the_plain_solver_on_a_fixed_mesh_counts_k_in_its_error():
    fixed, exact = fem.solve(bar(), element="Q8", size=1), fem.solve(bar())
    error = abs(fixed.notches[0].stress_intensity / exact.notches[0].stress_intensity - 1)
    assert 1e-3 < error < 0.02 and error <= fixed.estimated_error


def test_k_under_a_factor_holds_the_prestress():
    case = bar({"plate.prestress": 8e3})
    found = Intensities.of(case, TunedSolver(model_at(case, LADDER[0])).field)
    assert found.under(0) < 0 < found.under(1)
    assert found.under(0.4) == approx(intensity(case.with_values({"loads.factor": 0.4})), 2e-3)


@pytest.mark.parametrize("at", [500, 400])
def test_the_fields_show_the_two_faces_apart(at):
    fields = fem.solve(bar(notches((at, 12))), 0.01).fields
    x, y = fields.points.T
    moves = fields.point_data["displacement"][:, 0]
    assert np.ptp(moves[(x == at - 150) & (y == 0)]) > 1e-3
    assert np.ptp(moves[(x == at - 150) & (y == 12)]) < 1e-9 and np.ptp(moves[(x == at - 150) & (y == -1.5)]) < 1e-9
    assert fields.point_data["singular"][(x == at - 150) & (y == 12)].all()


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"beam.bars": [{"area": 100, "height": 10}]}, "beam.notches.0.depth"),
        (notches((500, 10), (500.001, 20)), "beam.notches.0.at"),
        (notches((0.001, 10)), "beam.notches.0.at"),
    ],
)
def test_what_cannot_be_meshed_is_refused_by_name(changes, key):
    with pytest.raises(InputError) as refusal:
        fem.solve(bar(changes))
    assert refusal.value.key == key
