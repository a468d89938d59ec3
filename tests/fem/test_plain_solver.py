"""The plain scikit-fem solver against the tuned one, and a term of the user's own against an exact solution."""

import numpy as np
import pytest
from skfem import BilinearForm
from support import FILLET, REFERENCES, TAPER, cfrp, reference_case

import fem
import meshes
from bondline import InputError
from fem.beam.estimate import Readings, difference
from fem.core import elements
from fem.elastic.solver import field_on
from meshes.options import Resolution

CASES = {name: reference_case(name) for name in REFERENCES} | {
    "fillet and taper": cfrp(FILLET, TAPER),
    "pull": cfrp({"loads": {"pull": {"force": 1e4}, "temperature_change": 10}}),
}


def paths(solution):
    return [getattr(solution, path) for path in Readings._fields]


@pytest.mark.parametrize(("number", "name"), list(enumerate(CASES)))
def test_both_solvers_give_the_same_field_on_one_mesh(number, name):
    case, element = CASES[name], elements.element(["Q4", "Q8", "Q9", "P3"][number % 4])
    mesh = meshes.build(case, Resolution(0.3, 5, 12, 2))
    (tuned, unknowns), (plain, own) = (field_on(case, mesh, element, solver) for solver in ("tuned", "scikit-fem"))
    assert own == unknowns
    assert np.abs(plain.coefficients - tuned.coefficients).max() < 1e-8 * np.abs(tuned.coefficients).max()
    assert difference(case, *(Readings.of(case, field.total()) for field in (tuned, plain))) < 1e-7


@pytest.mark.long
@pytest.mark.parametrize("name", list(CASES)[::3])
def test_it_refines_to_the_same_solution_with_an_estimate_that_holds(name):
    case = CASES[name]
    plain, exact = fem.solve(case, 3e-3, solver="scikit-fem"), fem.solve(case, 1e-4)
    assert plain.converged and difference(case, paths(exact), paths(plain)) <= plain.estimated_error
    assert plain.mid_adhesive.midspan_deflection == pytest.approx(exact.mid_adhesive.midspan_deflection, rel=2e-4)


def test_a_long_beam_on_springs_settles_by_the_load_over_their_stiffness():
    """Far from its supports, a beam on Winkler's foundation does not bend."""

    def foundation(form):
        return BilinearForm(lambda u, v, _: 40 * u[1] * v[1]).assemble(form.face("soffit"))

    case = cfrp({"beam.span": 30000, "beam.section.depth": 100})
    found = fem.solve(case, 0.1, term=foundation).mid_adhesive
    assert found.midspan_deflection == pytest.approx(50 / 40, rel=1e-3)
    with pytest.raises(InputError, match="scikit-fem"):
        fem.solve(case, solver="tuned", term=foundation)


def test_the_public_forms_give_a_matrix_with_three_rigid_motions():
    form = fem.weak_form(cfrp(), element="Q4", size=4)
    stiffness, (x, y) = form.elasticity.assemble(form.basis, **form.material), form.mesh.p
    for motion in ([1 + 0 * x, 0 * x], [0 * x, 1 + 0 * x], [-y / 3000, x / 3000]):
        assert np.abs(stiffness @ np.ravel(motion, order="F")).max() < 1e-12 * stiffness.max()
    assert form.face("top").dx.sum() == pytest.approx(3000) and {"beam", "plate"} <= set(form.mesh.subdomains)
