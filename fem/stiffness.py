"""Element stiffness matrices, and the elimination of their interior unknowns.

A cell's unknowns run mode by mode, (u, v) within each.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.linalg import lapack

from bondline import SolveError
from bondline.curve import Array
from meshes.mesh import Indices

from .elements import Element
from .space import Space

ILL_CONDITIONED = "the stiffnesses of this case are too far apart for double precision; check its moduli and sizes"
_CHUNK = 64


@cache
def _rectangle_terms(element: Element) -> Array:
    """Six matrices of which the stiffness of any orthotropic rectangle is a weighted sum."""
    (xx, xy), (yx, yy) = element.gradient_products
    uu, uv, vu, vv = np.eye(4).reshape(4, 2, 2)
    terms = [np.kron(xx, uu), np.kron(yy, vv), np.kron(yy, uu), np.kron(xx, vv)]
    terms += [np.kron(xy, uv) + np.kron(yx, vu), np.kron(yx, uv) + np.kron(xy, vu)]
    return np.array(terms).reshape(6, -1)


def _by_quadrature(space: Space, moduli: Array, cells: Indices) -> Array:
    points, weights = space.element.quadrature
    width, tilt, height = (part[:, None] for part in space.metric(points, cells))
    _, by_xi, by_eta = space.element.shapes(points)
    by_y = by_eta / height
    by_x = (by_xi - tilt * by_y) / width
    B = np.zeros((len(cells), 2 * len(by_xi), 3, len(weights)))
    B[:, 0::2, 0] = B[:, 1::2, 2] = by_x
    B[:, 1::2, 1] = B[:, 0::2, 2] = by_y
    stress = moduli[cells, None] @ B * (weights * width * height)[:, None]
    return B.reshape(*B.shape[:2], -1) @ stress.reshape(*B.shape[:2], -1).mT


def element_matrices(space: Space, moduli: Array, cells: Indices) -> Array:
    """Stiffness of some cells. `moduli` holds every cell's 3×3 law times its width."""
    (x, y), C = space.mesh.corners[cells].T, moduli[cells]
    skew = (y[0] != y[1]) | (y[2] != y[3])
    aspect = np.where(skew, 1.0, (y[3] - y[0]) / (x[1] - x[0]))
    weights = [C[:, 0, 0] * aspect, C[:, 1, 1] / aspect, C[:, 2, 2] / aspect, C[:, 2, 2] * aspect, C[:, 0, 1], C[:, 2, 2]]
    size = 2 * len(space.element.modes)
    matrices = (np.array(weights).T @ _rectangle_terms(space.element)).reshape(-1, size, size)
    if skew.any():
        matrices[skew] = _by_quadrature(space, moduli, cells[skew])
    return matrices


@dataclass(frozen=True, eq=False)
class Condensed:
    """With interior block Kii = L·Lᵀ and coupling Kio, per cell."""

    outer: Array
    """Koo."""
    inverse: Array
    """L⁻¹."""
    coupling: Array
    """L⁻¹·Kio."""


def condense(space: Space, moduli: Array) -> Condensed:
    """Factorise every cell's interior, in chunks that stay in the processor's cache."""
    count, outer = len(moduli), 2 * space.element.outer
    inner = 2 * len(space.element.modes) - outer
    result = Condensed(np.empty((count, outer, outer)), np.empty((count, inner, inner)), np.empty((count, inner, outer)))
    for start in range(0, count, _CHUNK):
        chunk = slice(start, min(start + _CHUNK, count))
        matrices = element_matrices(space, moduli, np.arange(chunk.start, chunk.stop))
        result.outer[chunk] = matrices[:, :outer, :outer]
        result.inverse[chunk] = matrices[:, outer:, outer:]
        for block in result.inverse[chunk] if inner else ():
            # LAPACK reads columns, so its upper triangle of the transpose is our lower one; both work in place.
            if lapack.dpotrf(block.T, overwrite_a=True)[1]:
                raise SolveError(ILL_CONDITIONED)
            lapack.dtrtri(block.T, overwrite_c=True)
        np.matmul(result.inverse[chunk], matrices[:, outer:, :outer], out=result.coupling[chunk])
    return result
