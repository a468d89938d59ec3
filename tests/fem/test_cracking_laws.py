"""Each law of the cracking analysis against its equation, and the driver against problems with a known answer."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import trapezoid

from fem.cracking import equilibrium
from fem.cracking.concrete import Compression, Interlock, Mazars, RotatingCrack, Tension
from fem.cracking.equilibrium import Actions, Control, solve_equilibrium
from fem.cracking.springs import BarBond, PlateBond, Steel
from fem.cracking.structure import Part, Structure
from fem.cracking.thresholds import crushing_strain
from meshes.grid import Axis, build_grid

E, FT, GF, FC, NU = 30e3, 3.0, 0.14, 36.0, 0.2


def curves(band=10.0):
    return Tension(E, np.array([FT]), GF, np.array([band])), Compression(E, FC, np.array([band]))


def rotating_crack(height_in_cover=0.0):
    return RotatingCrack(*curves(), Interlock(np.array([height_in_cover])))


def driven(law, strains):
    """The stresses (steps, components) of one place that is taken through the strains in turn."""
    history, stresses = np.zeros((law.memory, 1)), []
    for strain in np.reshape(strains, (len(strains), -1, 1)).astype(float):
        stress, history = law.stress(strain, history)
        stresses.append(stress[:, 0])
    return np.array(stresses)


def stretched(major, minor=0.0, angle=0.0):
    """The five strains of a cell whose major strain lies at an angle to the x axis."""
    mean, radius = (major + minor) / 2, (major - minor) / 2
    return [mean + radius * np.cos(2 * angle), mean - radius * np.cos(2 * angle), 2 * radius * np.sin(2 * angle), 0, 0]


@pytest.mark.parametrize("band", [4.0, 15.0])
def test_a_crack_dissipates_the_toughness_whatever_its_band(band):
    strain = FT / E + np.linspace(0, 5.136 * GF / FT / band, 2000)
    stress = curves(band)[0].secant(strain) * strain
    assert stress[0] == approx(FT) and stress[-1] < 1e-3 * FT
    assert trapezoid(stress, strain) * band == approx(GF, rel=2e-3)


def test_compression_peaks_at_the_strength_and_then_softens_by_its_energy():
    band, peak = 10.0, 2 * FC / E
    halfway = peak + 8.8 * FC**0.5 / (FC * band)
    strain = np.array([1e-9, peak / 2, peak, halfway, 1.0])
    assert curves(band)[1].secant(strain) * strain == approx([E * 1e-9, 0.75 * FC, FC, FC / 2, FC / 10], rel=1e-6)


@pytest.mark.parametrize("angle", [0.0, 0.6, np.pi / 2, 2.5])
def test_a_rotating_crack_has_the_same_principal_stresses_at_any_angle(angle):
    tension, _ = curves()
    major, minor = 2e-3 * tension.secant(np.array([2e-3]))[0], -0.75 * FC
    expected = np.multiply(stretched(major, minor, angle), [1, 1, 0.5, 0, 0])
    assert driven(rotating_crack(), [stretched(2e-3, -FC / E, angle)])[0] == approx(expected)


def test_a_crack_unloads_toward_the_origin_and_carries_compression_once_closed():
    opened, half, closed = driven(rotating_crack(), [stretched(each) for each in (4e-3, 2e-3, -1e-5)])[:, 0]
    assert opened < FT / 2 and half == approx(opened / 2)
    assert closed == approx(-1e-5 * E, rel=0.01)


def test_the_stiffness_of_a_rotating_crack_is_the_tangent_where_it_unloads():
    law, strain = rotating_crack(), np.array(stretched(1e-3, -2e-4, 0.4))[:, None]
    history = law.stress(2 * strain, np.zeros((law.memory, 1)))[1]
    for (p, q), modulus in zip(law.couplings, law.stiffness(strain, history), strict=True):
        nudge = 1e-9 * np.eye(5)[:, [q]]
        change = law.stress(strain + nudge, history)[0] - law.stress(strain - nudge, history)[0]
        assert modulus == approx(change[p] / 2e-9, rel=1e-5)


def test_a_split_in_the_cover_passes_less_shear_as_it_opens_and_none_once_its_faces_have_parted():
    def shear(law, opening):
        sliding = [0, opening / 10, 0.02, 0, 0]
        return driven(law, [sliding, sliding])[1, 2]

    in_cover, in_web = rotating_crack(height_in_cover=10.0), rotating_crack()
    assert shear(in_cover, 4.0) == approx(shear(in_web, 4.0) / 2, rel=0.01)
    assert shear(in_cover, 8.0) < 0.01 * shear(in_web, 8.0)


def test_a_cell_bends_elastically_but_no_harder_than_with_half_of_it_crushed():
    """A bending stress s stands for the moment s·t²/√12 in a cell of the height t."""
    for law in (rotating_crack(), Mazars(*curves(), NU)):
        gentle, hard = driven(law, [[0, 0, 0, 1e-5, 0], [0, 0, 0, 1e-2, 0]])[:, 3]
        assert (gentle, hard / 12**0.5) == approx((1e-5 * E, FC / 8))


def test_mazars_follows_the_two_curves_in_uniaxial_stress():
    tension, compression = curves()
    law = Mazars(tension, compression, NU)
    for strain, expected in [(5e-5, 1.5), (2e-3, 2e-3 * tension.secant(np.array([2e-3]))[0]), (-2 * FC / E, -FC)]:
        assert driven(law, [[strain, -NU * strain, 0, 0, 0]])[0] == approx([expected, 0, 0, 0, 0], abs=1e-9)


def test_mazars_damage_is_the_same_in_every_direction():
    cracked, across = driven(Mazars(*curves(), NU), [[2e-3, -NU * 2e-3, 0, 0, 0], [-NU * 1e-3, 1e-3, 0, 0, 0]])
    assert across[1] == approx(cracked[0] / 2)


def test_steel_yields_hardens_up_to_its_strength_and_unloads_elastically():
    stress = driven(Steel(200e3, 500, 525), [0.002, 0.005, 0.0075, 0.0065, 0.1, 0.099])[:, 0]
    assert stress == approx([400, 505, 510, 310, 525, 325])


def test_the_bond_of_a_bar_is_that_of_the_model_code():
    stress = driven(BarBond(FC), [0.1, 1.0, 2.0, -1.0])[:, 0]
    assert stress == approx([15 * 0.1**0.4, 15, 15, -7.5])


def test_the_bond_of_the_plate_has_its_strength_and_toughness():
    slip = np.linspace(0, 0.3, 301)
    stress = driven(PlateBond.bilinear(5.0, 0.6, 0.06), slip)[:, 0]
    assert (stress.max(), slip[stress.argmax()]) == approx((5.0, 0.06))
    assert trapezoid(stress, slip) == approx(0.6, rel=1e-4)


def test_a_bond_law_as_points_is_followed_and_unloads_toward_the_origin():
    law = PlateBond(np.array([0, 0.05, 0.1, 0.4, 1.0]), np.array([0, 2.0, 4.0, 4.0, 0]))
    stress = driven(law, [0.025, 0.075, 0.3, 0.15, -0.3, 0.7, 1.2])[:, 0]
    assert stress == approx([1, 3, 4, 2, -4, 2, 0], abs=1e-3)
    assert (law.elastic_slip, law.final_slip) == (0.1, 1.0)


@pytest.mark.parametrize(("fc", "strain"), [(20, 0.0035), (58, 0.0035), (68, 0.0033), (78, 0.0032), (120, 0.003)])
def test_strong_concrete_crushes_earlier_as_in_the_model_code(fc, strain):
    assert crushing_strain(fc) == approx(strain)


def chain(areas):
    """Springs of the plate's bond in a row, held at the left, with the pattern that pulls on the right."""
    count = len(areas)
    unknowns, B = np.column_stack([np.arange(count), np.arange(count) + 1]), np.tile([-1.0, 1.0], (1, count, 1))
    part = Part(PlateBond.bilinear(5.0, 0.6, 0.06), unknowns, B, np.array(areas))
    return Structure({"springs": part}, count + 1, np.array([0])), np.eye(count + 1)[-1]


def pulled(structure, pattern, target):
    nothing = np.zeros(len(pattern))
    guess = np.linspace(0, target, len(pattern))
    control = Control(pattern, target)
    return solve_equilibrium(structure, structure.history({}), Actions(nothing, {}), guess, 0.02, control)


def test_the_driver_lets_only_the_weaker_of_two_springs_soften():
    """Both could soften side by side in equilibrium, but that state is unstable."""
    state = pulled(*chain([1.01, 1.0]), 0.18)
    force = (0.24 - 0.18) / (0.18 / 5 - 0.06 / 5.05)
    assert state.converged and state.load == approx(force, rel=2e-3)
    assert state.u == approx([0, force * 0.06 / 5.05, 0.18], rel=2e-3)


def test_the_driver_says_when_it_has_not_converged(monkeypatch):
    monkeypatch.setattr(equilibrium, "ITERATIONS", 1)
    assert not pulled(*chain([1.01, 1.0]), 0.18).converged


def test_a_grid_has_lines_on_its_marks_and_no_slivers():
    grid = build_grid(Axis.divided([-5, 100, 31, 32, 200], lambda _: 10), Axis.divided([0, 20], lambda _: 10))
    assert grid.x.tolist() == approx([*np.linspace(-5, 31, 5), *np.linspace(31, 100, 8)[1:]])
    x, y = grid.points[grid.cells].T
    areas = (x * np.roll(y, -1, axis=0) - y * np.roll(x, -1, axis=0)).sum(axis=0) / 2
    assert areas == approx(np.outer(np.diff(grid.x), np.diff(grid.y)).ravel())
