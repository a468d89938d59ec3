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
        """The stress, and the history as it will be if this strain is accepted."""

    def stiffness(self, strain: Array, history: Array) -> Array:
        """Positive definite moduli near the tangent. They steer the iteration, and never enter its result."""


@dataclass(frozen=True, eq=False)
class Part:
    """Places of one law, such as the cells of concrete. At each, strain = B · (the unknowns that it names)."""

    law: Law
    unknowns: Indices
    """(places, k)"""
    B: Array
    """(components, places, k)"""
    measure: Array
    """(places,): the volume of each, or the area where the strain is a slip."""

    def strain(self, u: Array) -> Array:
        return np.einsum("cpk,pk->cp", self.B, u[self.unknowns])


class Response(NamedTuple):
    """How the structure answers a displacement."""

    force: Array
    """The internal force on each unknown."""
    strain: ByPart
    """Less the free strain."""
    stress: ByPart
    history: ByPart


class Structure:
    """Parts on shared unknowns, which are numbered so that the stiffness matrix is a narrow band.

    The unknowns that are `held`, or that no part uses, stay as they are.
    """

    def __init__(self, parts: Mapping[str, Part], size: int, held: Indices) -> None:
        self.parts, self.size = dict(parts), size
        self.free = np.zeros(size, dtype=bool)
        for part in parts.values():
            self.free[part.unknowns] = True
        self.free[held] = False
        self._width = 1 + max(int(np.ptp(part.unknowns, axis=1).max()) for part in parts.values())

        ends = np.cumsum([part.B[..., 0].size for part in parts.values()])
        self._rows = {name: slice(end - parts[name].B[..., 0].size, end) for name, end in zip(parts, ends, strict=True)}
        self._to_strain = sparse.vstack([self._straining(part) for part in parts.values()], format="csr")
        measures = np.concatenate([np.tile(part.measure, len(part.B)) for part in parts.values()])
        self._to_force = (sparse.diags_array(1.0 * self.free) @ self._to_strain.T * measures).tocsr()
        self._to_band = sparse.hstack(
            [self._stiffening(part, *pair) for part in parts.values() for pair in part.law.couplings], format="csc"
        )

    def _straining(self, part: Part) -> sparse.csr_array:
        """The linear map from the unknowns to a part's strains."""
        components, places, k = part.B.shape
        rows, columns = np.repeat(np.arange(components * places), k), np.tile(part.unknowns.ravel(), components)
        matrix = sparse.csr_array((part.B.ravel(), (rows, columns)), shape=(components * places, self.size))
        matrix.eliminate_zeros()
        return matrix

    def _stiffening(self, part: Part, p: int, q: int) -> sparse.csc_array:
        """The linear map from the moduli that couple the components p and q to the band, as LAPACK stores it."""
        left, right = part.B[[p, q]] * self.free[part.unknowns]
        entries = part.measure[:, None, None] * left[:, :, None] * right[:, None, :]
        if p != q:
            entries = entries + entries.mT
        place, a, b = np.nonzero(entries * (part.unknowns[:, :, None] <= part.unknowns[:, None, :]))
        i, j = part.unknowns[place, a], part.unknowns[place, b]
        in_band = (j + 1) * self._width - 1 - (j - i)
        shape = (self.size * self._width, len(part.measure))
        return sparse.csc_array((entries[place, a, b], (in_band.astype(np.int32), place.astype(np.int32))), shape=shape)

    def history(self, earlier: ByPart) -> ByPart:
        """The history of every part: the earlier one, or none for a part that is new."""
        return {name: np.zeros((part.law.memory, len(part.measure))) for name, part in self.parts.items()} | {**earlier}

    def respond(self, u: Array, free_strain: ByPart, history: ByPart) -> Response:
        total = self._to_strain @ u
        strains, stresses, histories = {}, {}, {}
        for name, part in self.parts.items():
            strains[name] = total[self._rows[name]].reshape(len(part.B), -1)
            if name in free_strain:
                strains[name] -= free_strain[name]
            stresses[name], histories[name] = part.law.stress(strains[name], history[name])
        force = self._to_force @ np.concatenate([stress.ravel() for stress in stresses.values()])
        return Response(force, strains, stresses, histories)

    def energy(self, response: Response) -> float:
        """∫ stress · strain over all parts (N·mm): the scale against which an iteration's error is measured."""
        stress, strain = response.stress, response.strain
        return float(
            sum(np.abs(stress[name] * strain[name]).sum(0) @ part.measure for name, part in self.parts.items())
        )

    def flexibility(self, strain: ByPart, history: ByPart) -> Callable[[Array], Array]:
        """The function from a force to its displacement, by a banded Cholesky factor of the stiffness."""
        moduli = [part.law.stiffness(strain[name], history[name]).ravel() for name, part in self.parts.items()]
        band = (self._to_band @ np.concatenate(moduli)).reshape(self.size, self._width)
        band[~self.free, -1] = 1.0
        factor, info = lapack.dpbtrf(band.T, overwrite_ab=True)
        if info:
            raise SolveError("the cracked beam has no stiffness left")
        return lambda force: lapack.dpbtrs(factor, force)[0]
