"""Parts that strain, and their forces and stiffness on the unknowns. Nothing here knows a material."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from bondline import SolveError
from bondline.curve import Array
from meshes.mesh import Indices

ByPart = Mapping[str, Array]
"""An array for each part, by its name."""


class Law(Protocol):
    """A material. Each array has one row for each component, and one column for each place."""

    @property
    def memory(self) -> int:
        """The number of rows of the history, which is zero at first."""

    @property
    def couplings(self) -> Sequence[tuple[int, int]]:
        """The pairs of strain components that each row of `stiffness` couples."""

    def stress(self, strain: Array, history: Array) -> tuple[Array, Array]:
        """Return the stress, and the history as it will be if this strain is accepted."""

    def stiffness(self, strain: Array, history: Array) -> Array:
        """Return positive definite moduli near the tangent. They steer the iteration, and never enter its result."""


@dataclass(frozen=True, eq=False)
class Part:
    """Places of one law, such as the cells of concrete. At each, strain = B · (the unknowns that it names)."""

    law: Law
    unknowns: Indices
    """The k unknowns of each place, with the shape (places, k)."""
    B: Array
    """Its shape is (components, places, k)."""
    measure: Array
    """The volume of each place, or its area where the strain is a slip."""

    def strain(self, u: Array) -> Array:
        """Return the whole strain of a displacement, with the shape (components, places)."""
        return np.einsum("cpk,pk->cp", self.B, u[self.unknowns])


class Response(NamedTuple):
    """How the structure answers a displacement."""

    force: Array
    """The internal force on each unknown."""
    strain: ByPart
    """The strain less the free strain."""
    stress: ByPart
    history: ByPart


class Structure:
    """Parts on shared unknowns, which are numbered so that the stiffness matrix is a narrow band.

    The strains, the force and the stiffness matrix are each linear in what they come from. So three sparse maps are
    built once, and an iteration needs only one product with each.

    The unknowns that are `held`, or that no part uses, stay as they are.
    """

    def __init__(self, parts: Mapping[str, Part], size: int, held: Indices) -> None:
        self.parts = dict(parts)
        self.size = size
        self.free = np.zeros(size, dtype=bool)
        for part in parts.values():
            self.free[part.unknowns] = True
        self.free[held] = False
        self._band_width = 1 + max(int(np.ptp(part.unknowns, axis=1).max()) for part in parts.values())

        # The strains of all parts lie in one vector, part after part.
        self._rows: dict[str, slice] = {}
        start = 0
        for name, part in parts.items():
            end = start + len(part.B) * len(part.measure)
            self._rows[name] = slice(start, end)
            start = end

        self._to_strain = sparse.vstack([self._strain_map(part) for part in parts.values()], format="csr")
        measures = np.concatenate([np.tile(part.measure, len(part.B)) for part in parts.values()])
        only_free = sparse.diags_array(self.free.astype(float))
        self._to_force = (only_free @ self._to_strain.T @ sparse.diags_array(measures)).tocsr()
        band_maps = [self._band_map(part, p, q) for part in parts.values() for p, q in part.law.couplings]
        self._to_band = sparse.hstack(band_maps, format="csc")

    def _strain_map(self, part: Part) -> sparse.csr_array:
        """Return the linear map from the unknowns to a part's strains."""
        components, places, k = part.B.shape
        rows = np.repeat(np.arange(components * places, dtype=np.int32), k)
        columns = np.tile(part.unknowns.ravel().astype(np.int32), components)
        matrix = sparse.csr_array((part.B.ravel(), (rows, columns)), shape=(components * places, self.size))
        matrix.eliminate_zeros()
        return matrix

    def _band_map(self, part: Part, p: int, q: int) -> sparse.csc_array:
        """Return the linear map from the moduli that couple the components p and q to the band of the matrix."""
        left, right = part.B[[p, q]] * self.free[part.unknowns]
        entries = part.measure[:, None, None] * left[:, :, None] * right[:, None, :]
        if p != q:
            entries = entries + entries.mT
        in_upper_triangle = part.unknowns[:, :, None] <= part.unknowns[:, None, :]
        place, a, b = np.nonzero(entries * in_upper_triangle)
        row, column = part.unknowns[place, a], part.unknowns[place, b]
        # LAPACK stores the band column after column, each ending on the diagonal.
        in_band = (column + 1) * self._band_width - 1 - (column - row)
        shape = (self.size * self._band_width, len(part.measure))
        return sparse.csc_array((entries[place, a, b], (in_band.astype(np.int32), place.astype(np.int32))), shape=shape)

    def history(self, earlier: ByPart) -> ByPart:
        """Return the history of every part: the earlier one, or a blank one for a part that is new."""
        blank = {name: np.zeros((part.law.memory, len(part.measure))) for name, part in self.parts.items()}
        return {**blank, **earlier}

    def respond(self, u: Array, free_strain: ByPart, history: ByPart) -> Response:
        """Return the stresses and the internal force of a displacement."""
        all_strains = self._to_strain @ u
        strains, stresses, histories = {}, {}, {}
        for name, part in self.parts.items():
            strains[name] = all_strains[self._rows[name]].reshape(len(part.B), -1)
            if name in free_strain:
                strains[name] -= free_strain[name]
            stresses[name], histories[name] = part.law.stress(strains[name], history[name])
        force = self._to_force @ np.concatenate([stress.ravel() for stress in stresses.values()])
        return Response(force, strains, stresses, histories)

    def energy(self, response: Response) -> float:
        """Return ∫ stress · strain over all parts (N·mm): the scale against which an iteration's error is measured."""
        total = 0.0
        for name, part in self.parts.items():
            density = np.abs(response.stress[name] * response.strain[name]).sum(axis=0)
            total += float(density @ part.measure)
        return total

    def flexibility(self, strain: ByPart, history: ByPart) -> Callable[[Array], Array]:
        """Return the function from a force to its displacement, by a banded Cholesky factor of the stiffness."""
        moduli = [part.law.stiffness(strain[name], history[name]).ravel() for name, part in self.parts.items()]
        band = (self._to_band @ np.concatenate(moduli)).reshape(self.size, self._band_width)
        band[~self.free, -1] = 1.0
        factor, info = lapack.dpbtrf(band.T, overwrite_ab=True)
        if info:
            raise SolveError("the cracked beam has no stiffness left")
        return lambda force: lapack.dpbtrs(factor, force)[0]
