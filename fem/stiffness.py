"""Element stiffness matrices, and the elimination of their interior unknowns.

A cell's unknowns run mode by mode, (u, v) within each.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.linalg import blas, lapack

from bondline import SolveError
from bondline.curve import Array
from meshes.mesh import Indices

from .elements import Element
from .space import Space

ILL_CONDITIONED = "the stiffnesses of this case are too far apart for double precision; check its moduli and sizes"
_CHUNK = 64


def _split(element: Element, matrices: Array) -> list[Array]:
    outer = 2 * element.outer
    return [matrices[:, :outer, :outer], matrices[:, outer:, outer:], matrices[:, outer:, :outer]]


@cache
def _rectangle_terms(element: Element) -> list[Array]:
    """Six matrices of which the stiffness of any orthotropic rectangle is a weighted sum."""
    (xx, xy), (yx, yy) = element.gradient_products
    uu, uv, vu, vv = np.eye(4).reshape(4, 2, 2)
    terms = [np.kron(xx, uu), np.kron(yy, vv), np.kron(yy, uu), np.kron(xx, vv)]
    terms += [np.kron(xy, uv) + np.kron(yx, vu), np.kron(yx, uv) + np.kron(xy, vu)]
    return [block.copy() for block in _split(element, np.array(terms))]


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


def _blocks(space: Space, moduli: Array) -> list[Array]:
    """Koo, Kii and Kio of every cell. `moduli` holds each cell's 3×3 law times its width."""
    (x, y), C = space.mesh.corners.T, moduli
    skew = (y[0] != y[1]) | (y[2] != y[3])
    aspect = np.where(skew, 1.0, (y[3] - y[0]) / (x[1] - x[0]))
    stretching = [C[:, 0, 0] * aspect, C[:, 1, 1] / aspect]
    weights = np.array([*stretching, C[:, 2, 2] / aspect, C[:, 2, 2] * aspect, C[:, 0, 1], C[:, 2, 2]]).T
    terms = _rectangle_terms(space.element)
    blocks = [(weights @ term.reshape(6, -1)).reshape(len(C), *term.shape[1:]) for term in terms]
    others = np.flatnonzero(skew)
    for start in range(0, len(others), _CHUNK):
        cells = others[start : start + _CHUNK]
        for block, part in zip(blocks, _split(space.element, _by_quadrature(space, C, cells)), strict=True):
            block[cells] = part
    return blocks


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
    """Factorise every cell's interior, in place."""
    outer, inner, coupling = _blocks(space, moduli)
    for block, side in zip(inner, coupling, strict=True) if inner.size else ():
        # LAPACK reads columns, so its upper triangle of the transpose is our lower one.
        if lapack.dpotrf(block.T, overwrite_a=True)[1]:
            raise SolveError(ILL_CONDITIONED)
        lapack.dtrtri(block.T, overwrite_c=True)
        blas.dtrmm(1.0, block.T, side.T, side=1, overwrite_b=True)
    return Condensed(outer, inner, coupling)
