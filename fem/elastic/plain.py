"""The plane problem solved by scikit-fem alone, with the weak form written as in a textbook.

Find the displacement u such that, for every test field v,

    ∫ b·ε(v)ᵀC·(ε(u) − ε_free) dA = ∫ f·v ds

Here b is the width of each region, and f a force per length. Strain and stress are vectors: xx, yy, xy. The tuned
solver of `fem.core` solves the same equations many times faster. This one is the place to read or change them.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.linalg import splu
from skfem import Basis, BilinearForm, ElementQuadP, ElementVector, LinearForm, MeshQuad
from skfem.helpers import dot, mul

from bondline import SolveError
from bondline.curve import Array
from bondline.notes import Note
from fem.beam.loading import Load
from fem.beam.model import Field, Model
from fem.core.elements import Element, gauss
from fem.core.factor import check_size, settled
from fem.core.space import ALL
from fem.core.stiffness import ILL_CONDITIONED
from meshes.mesh import BOTTOM, RIGHT, TOP, Indices


def strain(u: Any) -> Array:
    """ε = (∂u/∂x, ∂v/∂y, ∂u/∂y + ∂v/∂x)."""
    return np.array([u.grad[0, 0], u.grad[1, 1], u.grad[0, 1] + u.grad[1, 0]])


def _elasticity(u: Any, v: Any, w: Any) -> Array:
    return w.width * dot(mul(w.C, strain(u)), strain(v))


def _internal_work(v: Any, w: Any) -> Array:
    return w.width * dot(mul(w.C, strain(w.u) - w.free_strain), strain(v))


def _external_work(v: Any, w: Any) -> Array:
    return dot(w.force, v)


def _vector_element(element: Element) -> ElementVector:
    """scikit-fem's hierarchical quadrilateral. Q4, Q8 and Q9 are its lowest functions."""
    scalar = ElementQuadP(max(element.order, 3))  # it logs a warning below order 3
    scalar.p, scalar.facet_dofs = element.order, element.order - 1
    scalar.interior_dofs = element.interior * (element.order - 1) ** 2
    return ElementVector(scalar)


class WeakForm:
    """A case on one mesh, in scikit-fem's terms. Units are N and mm.

    x runs from the plate's left end. y runs from the bonded face into the beam, so it is upward if the plate is below.

    Attributes:
        mesh: The `skfem.MeshQuad`, with a subdomain for each region and with named boundaries.
        basis: The `skfem.Basis` of the displacements.
        material: The moduli `C` (MPa) and the `width` (mm) at the integration points, as the forms take them.
        warnings: What the case has and these forms leave out.
    """

    elasticity = BilinearForm(_elasticity)
    """∫ b·ε(v)ᵀC·ε(u) dA. It takes `material`."""
    internal_work = LinearForm(_internal_work)
    """∫ b·ε(v)ᵀC·(ε(u) − ε_free) dA. It takes `material`, a field `u` and a `free_strain`."""
    external_work = LinearForm(_external_work)
    """∫ f·v ds on a `face`. It takes the `force` per length."""

    def __init__(self, model: Model, warnings: tuple[Note, ...] = ()) -> None:
        self.warnings = warnings
        body, space = model.problem.body, model.problem.space
        self._cells, self._element = space.mesh, space.element
        plain = MeshQuad(self._cells.points.T.copy(), self._cells.cells.T.copy(), validate=False)
        self.mesh = plain.with_boundaries(
            {name: plain.t2f[side, cells] for name, (cells, side) in self._cells.boundaries.items()}
        ).with_subdomains(
            {region.name: np.flatnonzero(self._cells.cell_regions == k) for k, region in enumerate(self._cells.regions)}
        )
        self.basis = Basis(
            self.mesh, _vector_element(self._element), quadrature=self._element.quadrature, disable_doflocs=True
        )
        # The stress of each unit strain is a column of C.
        cells, points = self.basis.dx.shape
        C = body.stresses(np.broadcast_to(np.eye(3)[..., None], (cells, 3, 3, points)), self.basis.X)
        self.material = {"C": C.transpose(2, 1, 0, 3).copy(), "width": body.widths[:, None]}

    def face(self, name: str, quadrature: tuple[Array, Array] | None = None) -> Basis:
        """The basis for an integral along a boundary. Use it in place of `FacetBasis`, which fails on very small cells.

        Args:
            name: A boundary of the mesh, such as "soffit" or "top".
            quadrature: Points between 0 and 1 on each edge, and their weights (mm): two arrays of shape (edge, point).
                By default the rule is Gauss's.
        """
        (cells, side), ends = self._cells.boundaries[name], self._cells.points[self._cells.edges(name)]
        points, weights = gauss(self._element.order + 1)
        lengths = np.linalg.norm(np.diff(ends, axis=1), axis=2)
        along, ds = quadrature or (np.tile(points, (len(cells), 1)), lengths * weights)
        across = np.full_like(along, side in (TOP, RIGHT))
        local = np.array([along, across] if side in (TOP, BOTTOM) else [across, along])
        basis = Basis(self.mesh, self.basis.elem, elements=cells, quadrature=(local, ds[0]), disable_doflocs=True)
        basis.dx = ds
        return basis

    def _forces(self, load: Load) -> Array:
        total = self.basis.zeros()
        for pressure in load.pressures:
            # The rule covers only the loaded part of each edge.
            loaded = pressure._replace(intensity=1.0).quadrature(self._cells, self._element.order)
            force = pressure.intensity * np.eye(2)[pressure.direction(self._cells), :, None, None]
            total += self.external_work.assemble(self.face(pressure.face, loaded), force=force)
        return total


Term = Callable[[WeakForm], csr_matrix]
"""A term of one's own: from the weak form on one mesh to the matrix that is added to its stiffness."""


class PlainSolver:
    """Assembles with scikit-fem, and solves with SciPy's sparse LU. The mesh's cells must meet corner to corner."""

    def __init__(self, model: Model, term: Term | None = None) -> None:
        self._model, space = model, model.problem.space
        self.unknowns = int(np.count_nonzero(model.problem.free(0)[np.unique(space.numbers)]))
        # Assembling and factorising hold each entry of the cells' matrices about six times over.
        check_size(self.unknowns, 6 * len(space.mesh.cells) * (2 * len(space.element.modes)) ** 2)
        self._form = form = WeakForm(model)
        self._own = term(form) if term else csr_matrix((form.basis.N, form.basis.N))
        self._stiffness = form.elasticity.assemble(form.basis, **form.material) + self._own
        self._forces = [form._forces(load) for load in model.loads]
        self.field = self._solve(drop=0)

    def lower(self) -> Field:
        """The basis is hierarchical, so the next lower order is a part of the same matrix."""
        return self._solve(drop=1)

    @cached_property
    def _dofs(self) -> Indices:
        """scikit-fem's number of each unknown, by cell, component and mode."""
        return np.asarray(self._form.basis.element_dofs.T.reshape(self._form.basis.nelems, -1, 2).mT)

    def _residual(self, field: Array, case: int) -> Array:
        """The external less the internal forces of one load case."""
        form, problem, u = self._form, self._model.problem, self._form.basis.zeros()
        u[self._dofs] = field[:, case]
        free = problem.free_strain(form.basis.X, ALL)[:, case].transpose(1, 0, 2) if problem.free_strain else 0.0
        internal = form.internal_work.assemble(form.basis, u=u, free_strain=free, **form.material)
        return self._forces[case] - internal - self._own @ u

    def _solve(self, drop: int) -> Field:
        problem, cases = self._model.problem, range(len(self._model.loads))
        free = np.unique(self._dofs[problem.free(drop)[problem.space.numbers].mT])
        try:
            # The matrix is positive definite, so it needs no pivoting.
            lu = splu(self._stiffness[free][:, free].tocsc(), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
        except RuntimeError:
            raise SolveError(ILL_CONDITIONED) from None

        def correction(field: Array) -> Array:
            change = np.zeros((len(cases), self._form.basis.N))
            change[:, free] = [lu.solve(self._residual(field, case)[free]) for case in cases]
            return change[:, self._dofs].swapaxes(0, 1)

        return self._model.field(settled(problem.start, correction, problem.scales)[0])
