"""Curling adherends, bars, fixed ends and a plate on top, against solutions that do not use `Joint`."""

import numpy as np
import pytest
from odd_beams import draw
from scipy.integrate import solve_bvp
from support import cfrp, reference_case

import analytic
import fem
from analytic.users.choosing import BUILT_IN
from bondline import SolveError
from bondline.notes import codes

INNER, OUTER = {"E": 70e3, "nu": 0.3, "alpha": 23e-6}, {"E": 380e3, "nu": 0.3, "alpha": 7e-6}
CURLING = {
    "plate.material": {"inner": INNER, "outer": OUTER, "exponent": 1},
    "beam.bars": [{"area": 1500, "height": 260, "alpha": 30e-6}],
    "beam.material.alpha": 10e-6,
    "loads.temperature_change": 40,
    "plate.face": "top",
    "beam.ends": ["fixed", "free"],
}


def fibres():
    """Of the beam and of the plate: stiffness, height above the beam's top face, and free strain."""
    points, weights = np.polynomial.legendre.leggauss(4)
    s, w = (points + 1) / 2, weights / 2
    beam = np.array([[*(30e3 * 6e4 * w), 200e3 * 1500], [*(-300 * s), -40], [*(4e-4 + 0 * s), 12e-4]])
    return beam, np.array([(70e3 + 310e3 * s) * 800 * w, 2 + 4 * s, (23e-6 - 16e-6 * s) * 40])


def section(stiffness, y, free):
    """The matrix and the thermal forces that relate (N, M) to the strain at y = 0 and its slope."""
    arms = np.array([np.ones_like(y), y])
    return (arms * stiffness) @ arms.T, arms @ (stiffness * free)


@pytest.mark.parametrize("model", analytic.MODELS)
def test_far_from_its_end_the_plate_is_part_of_a_transformed_section(model):
    """All but `high-order` drop the adhesive's thickness from one lever, as their papers do."""
    case = cfrp(CURLING, {"beam.span": 12000, "plate.end_distance": [0, 500], "loads.udl": 1})
    beam, plate = fibres()
    matrix, thermal = section(*np.hstack([beam, plate]))
    strain, slope = np.linalg.solve(matrix, thermal + np.array([0, 6000**2 / 2]))
    profile, close = analytic.solve(case, model), 1e-3 if model == "high-order" else 0.02
    assert profile.plate_force(6000.0) == pytest.approx(plate[0] @ (strain + slope * plate[1] - plate[2]), rel=close)
    assert profile.plate_strain(6000.0) == pytest.approx(strain + 6 * slope, rel=close)


def test_coupled_exact_on_a_curling_cantilever_against_a_boundary_value_solution():
    case = cfrp(CURLING, {"plate.end_distance": [0, 2700], "loads.udl": 5})
    (beam, beam_heat), (plate, plate_heat) = (section(*each) for each in fibres())

    def slopes(x, state):
        """The plate's force and its moment about y = 0; the shear acts on its face at y = 2, and on the beam's at 0."""
        N, moment, V = state[:3] * [[1e4], [1e4], [1e3]]
        shear, peel, rotation = state[3:]
        own = np.linalg.solve(plate, np.array([N, moment]) + plate_heat[:, None])
        hogging = 5 * (3000 - x) ** 2 / 2
        under = np.linalg.solve(beam, np.array([-N, hogging - moment + 2 * N]) + beam_heat[:, None])
        slip = own[0] + own[1] - under[0] - under[1]  # both at mid-adhesive
        forces = [200 * shear / 1e4, (V + 2 * 200 * shear) / 1e4, 200 * peel / 1e3]
        return np.array([*forces, 2000 / 2.7 / 2 * slip, rotation, 1000 * (under[1] - own[1])])

    x = 150 * (1 - np.cos(np.linspace(0, np.pi, 300)))
    numerical = solve_bvp(
        slopes, lambda a, z: np.r_[a[2], a[3], a[5], z[:3]], x, np.zeros((6, len(x))), tol=1e-6, max_nodes=50_000
    )
    profile = analytic.solve(case, "coupled-exact")
    assert numerical.success
    assert profile.shear(x) == pytest.approx(numerical.sol(x)[3], abs=1e-4)
    assert profile.peel(x) == pytest.approx(numerical.sol(x)[4], abs=1e-4)


@pytest.mark.parametrize("name", ["wider-cast-iron", "wider-composite", "wider-graded"])
def test_every_formulas_plate_force_is_within_three_percent_of_fes(name):
    case = reference_case(name)
    x, clear = np.linspace(0, case.plate_length, 201), 1.5 * case.beam.section.depth
    sources = [0, case.plate_length, *(load.at - case.plate_start for load in case.loads.points)]
    x = x[np.abs(x[:, None] - sources).min(axis=1) > clear]
    force = fem.solve(case, 0.01).mid_adhesive.plate_force(x)
    for model in analytic.MODELS:
        assert analytic.solve(case, model).plate_force(x) == pytest.approx(force, abs=0.03 * np.abs(force).max())


@pytest.mark.parametrize("seed", range(30))
def test_the_quick_peaks_at_each_end_are_those_of_the_profile(seed):
    case, model = draw(seed, wider=True), BUILT_IN[("high-order", "hao-2012", "coupled-exact")[seed % 3]]
    try:
        profile, peaks = model.solve(case), model.peaks(case)
    except SolveError:
        assert case.plate_length < case.beam.section.depth
        return
    assert tuple(peaks.ends) == case.plate_ends
    for quick, full in [(peaks, profile), *((peaks.ends[end], profile.ends[end]) for end in case.plate_ends)]:
        assert (quick.peak_shear, quick.peak_peel) == pytest.approx(
            (full.peak_shear, full.peak_peel), rel=1e-5, abs=1e-9
        )


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        (CURLING, "beyond-paper"),
        ({"beam.section": {"shape": "layers", "layers": [{"width": 200, "thickness": 300}]}}, "beyond-paper"),
        ({"beam.ends": ["fixed", "pinned"]}, "unplated-moments"),
        ({"beam.bearings": {"length": 50, "overhang": 100}}, "left-out"),
        ({"loads": {"points": [{"force": 1e5, "at": 1500, "over": 600}]}}, "spread-load"),
        ({"loads": {"points": [{"force": 1e5, "at": 310}]}}, "spread-load"),
    ],
)
def test_notes_say_what_a_formula_was_not_made_for(changes, code):
    assert code in codes(analytic.solve(cfrp(changes), "smith-teng-2001").notes)


def test_an_ordinary_point_load_needs_no_note():
    assert analytic.solve(cfrp({"loads": {"points": [{"force": 1e5, "at": 1500}]}}), "smith-teng-2001").notes == ()
