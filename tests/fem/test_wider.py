"""Bars, bearings, layers, other ends, a plate on top and grading, against beam theory and their plain forms."""

import numpy as np
import pytest
from support import ALL_LOADS, FILLET, GLASS, I_BEAM, TAPER, ZONE, cfrp, reference_case

import analytic
import fem
from bondline.notes import codes

X = np.array([0.3, 1, 3, 10, 50, 400, 1200])
CANTILEVER = {"beam.ends": ["free", "fixed"], "plate.face": "top", "plate.end_distance": [900, 0]}
CFRP = {"E": 1e5, "nu": 0.3, "alpha": 2e-6}


def stresses(case, x=X):
    middle = fem.solve(case).mid_adhesive
    return np.array([middle.shear(x), middle.peel(x)]) / abs(middle.peak_shear)


def test_one_expansion_leaves_a_plate_near_its_support_unstressed():
    alike = {f"{part}.material.alpha": 12e-6 for part in ("beam", "adhesive", "plate")}
    solution = fem.solve(cfrp(alike, {"plate.end_distance": 50, "loads": {"temperature_change": 50}}))
    assert solution.converged and np.abs(solution.fields.point_data["stress"]).max() < 1e-5
    assert solution.mid_adhesive.plate_strain(X) == pytest.approx(6e-4)


@pytest.mark.parametrize(
    ("plain", "general"),
    [
        (
            {"beam.section": I_BEAM},
            {
                "beam.section": {
                    "shape": "layers",
                    "layers": [{"width": w, "thickness": t} for w, t in ((200, 12), (8, 276), (200, 12))],
                }
            },
        ),
        ({}, {"plate.material": {"inner": CFRP, "outer": CFRP, "exponent": 0.4}}),
        ({"loads.udl": 75}, {"loads.factor": 1.5}),
    ],
)
def test_a_general_form_of_a_plain_beam_is_that_beam(plain, general):
    one, other = cfrp(ALL_LOADS, plain), cfrp(ALL_LOADS, general)
    assert stresses(other) == pytest.approx(stresses(one), abs=5e-4)
    for model in analytic.MODELS:
        assert analytic.solve(other, model).peel(X) == pytest.approx(analytic.solve(one, model).peel(X), abs=1e-7)


def test_a_plate_on_top_under_heat_is_the_beam_turned_over():
    heat = {"loads": {"temperature_change": 30}, "plate.prestress": 5e4}
    under = cfrp(heat, FILLET, {"beam.bars": [{"area": 900, "height": 40}]})
    over = under.with_values({"plate.face": "top", "beam.bars.0.height": 260})
    one, other = fem.solve(under), fem.solve(over)
    assert other.mid_adhesive.peel(X) == pytest.approx(one.mid_adhesive.peel(X), abs=1e-6)
    assert other.mid_adhesive.midspan_deflection == pytest.approx(-one.mid_adhesive.midspan_deflection)
    assert (other.fields.points[:, 1].min(), other.fields.points[:, 1].max()) == (0, 306)


def test_a_damage_zone_stays_on_the_soffit_under_a_plate_on_top():
    fields = fem.solve(cfrp(ZONE, {"plate.face": "top"}), 0.01).fields
    assert fields.points[fields.cells[fields.cells_in("beam_zone")], 1].max() == pytest.approx(90)


@pytest.mark.parametrize(("other_end", "at", "factor"), [("free", 1.0, 1 / 8), ("pinned", 0.5, 1 / 192)])
def test_slender_beams_deflect_as_beam_theory_says(other_end, at, factor):
    """The plate is next to nothing, and shear adds 0.03%."""
    foil = {"plate.width": 0.01, "beam.span": 60e3, "loads.udl": 0.01}
    case = cfrp(foil, {"beam.ends": ["fixed", other_end]})
    exact = factor * 0.01 * 60e3**4 / (30e3 * 4.5e8)
    for profile in (fem.solve(case, 0.01).mid_adhesive, analytic.solve(case, "hao-2010")):
        assert profile.deflection(at * 60e3 - 300) == pytest.approx(exact, rel=2e-3)
        assert profile.tip_deflection == (pytest.approx(exact, rel=2e-3) if other_end == "free" else None)


@pytest.mark.parametrize("name", ["wider-cast-iron", "wider-composite", "wider-graded", "lab-bars", "wider-cantilever"])
def test_the_formulas_plate_force_and_strain_are_near_fes_away_from_ends_and_loads(name):
    case = reference_case(name)
    x, fe = case.plate_length / 2, fem.solve(case, 0.01).mid_adhesive
    for model in ("smith-teng-2001", "hao-2010", "coupled-exact"):
        profile = analytic.solve(case, model)
        assert profile.plate_force(x) == pytest.approx(fe.plate_force(x), rel=0.03)
        assert profile.plate_strain(x) == pytest.approx(fe.plate_strain(x), rel=0.03)


def test_a_plate_through_a_fixed_end_has_one_end_with_its_details():
    case = cfrp(CANTILEVER, FILLET, TAPER)
    solution = fem.solve(case, 0.01)
    middle, points = solution.mid_adhesive, solution.fields.points
    assert list(middle.ends) == list(solution.principal) == ["left"] and middle.peak_shear_at < 50
    assert points[points[:, 0] == 2100, 1].max() == 306 and np.isfinite(middle.shear(2090))
    assert middle.plate_force(1800) == pytest.approx(analytic.solve(case, "coupled-exact").plate_force(1800), rel=0.02)


@pytest.mark.parametrize("exponent", [0.2, 30])
def test_a_grading_is_continuous_and_no_stack_of_steps(exponent):
    """In the middle of a slender beam under a constant moment, plane sections give the plate's force."""
    graded = {"inner": {"E": 20e3, "nu": 0.3}, "outer": {"E": 380e3, "nu": 0.3}, "exponent": exponent}
    points = [{"force": 1e4, "at": at} for at in (4000, 26000)]
    case = cfrp({"plate.material": graded, "beam.span": 30000, "loads": {"points": points}})
    A, B, D = (20e3 / n + 360e3 / (exponent + n) for n in (1, 2, 3))
    plate = np.array([4 * A, -4 * (2 * A + 4 * B), 4 * (4 * A + 16 * B + 16 * D)])
    EA, ES, EI = plate + [(30e3 * 300**n - 2000 * (-2) ** n) / n for n in (1, 2, 3)]
    exact = 4e7 / (EI - ES**2 / EA) * (ES / EA * plate[0] - plate[1])
    assert fem.solve(case).mid_adhesive.midspan_plate_force == pytest.approx(exact, rel=1e-4)


def test_each_end_has_its_own_peaks():
    """Cooled under an off-centre load, one end is pressed and the other is peeled."""
    case = cfrp(
        {
            "adhesive.material.alpha": 12e-6,
            "loads": {"temperature_change": -20, "points": [{"force": 1.5e5, "at": 700}]},
        }
    )
    solution = fem.solve(case)
    left, right = solution.mid_adhesive.ends.values()
    x = np.linspace(0, 75, 7501)
    assert left.peak_peel == left.tensile_peel > 0 > right.peak_peel and right.tensile_peel > 0
    assert right.tensile_peel == pytest.approx(solution.mid_adhesive.peel(2400 - x).max(), rel=1e-4)
    points, data = solution.fields.points, solution.fields.point_data
    sampled = data["principal_stress"][(points[:, 1] == -1) & (points[:, 0] < 75), 0].max()
    assert solution.principal["left"] == pytest.approx(sampled, rel=0.01)


def test_what_the_model_assumes_is_in_its_warnings():
    def warnings(*changes):
        return codes(fem.solve(cfrp(*changes), 0.1).warnings)

    assert warnings() == [] and "taken-as-zero" in warnings(ALL_LOADS)
    assert "plate-near-support" in warnings({"plate.end_distance": 60})
    assert warnings({"plate.end_distance": 60, "beam.bearings": {"length": 60, "overhang": 100}}) == []
    assert "prestressed-taper" in warnings(TAPER, {"plate.prestress": 5e4})


def test_an_unsymmetric_stack_curls_at_its_free_end():
    """On an adhesive that hardly holds it, the plate takes the curvature of Timoshenko's (1925) strip."""
    ply, loose = GLASS | {"nu12": 0}, {"adhesive.material.E": 1e-3, "plate.end_distance": 1480}
    case = cfrp(loose, {"plate.material": ply, "plate.layup": [0, 90], "loads": {"temperature_change": 10}})
    n = ply["E1"] / ply["E2"]
    curvature = 240 * (ply["alpha2"] - ply["alpha1"]) / (4 * (14 + n + 1 / n))
    outer = 10 * (n * ply["alpha1"] + ply["alpha2"]) / (n + 1) + curvature * (4 - (n + 3) / (n + 1))
    for profile in (fem.solve(case, 0.01).mid_adhesive, analytic.solve(case, "coupled-exact")):
        assert profile.plate_strain(20) == pytest.approx(outer, rel=2e-3)
