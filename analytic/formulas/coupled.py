"""Hao et al. (2012), Eq. 49, solved exactly for the finite plate.

Integrated, Eq. 49 is three second-order equations z″ = A·z + f·M(x) + h·ε0(x) + g in z = (N, m, σ): the plate
force, the plate's moment about its bonded face m = M2 + y2·N, and the peel. Then τ = N′/b, and at a free plate end
N = m = m′ = 0. The eigenvectors of A uncouple the three.
"""

import numpy as np

from bondline.curve import Array

from .decay import Complex, Stresses, amplitudes, drivers, from_ends, from_loads
from .joint import Joint


def _system(j: Joint) -> tuple[Array, Array, Array, Array]:
    """A, f, h and g."""
    # Curvatures as coefficients of (N, m, σ, M, ε0, 1), from M1 = M − m − y1·N and M2 = m − y2·N.
    beam = np.array([-j.y1, -1, 0, 1, 0, j.EI1 * j.kappa1]) / j.EI1
    plate = np.array([-j.y2, 1, 0, 0, 0, j.EI2 * j.kappa2]) / j.EI2
    slip = np.array([1 / j.EA1 + 1 / j.EA2, 0, 0, 0, -1, 0]) - (j.y1 + j.ta / 2) * beam - (j.y2 + j.ta / 2) * plate
    rows = np.array([j.b * j.K * slip, [0, 0, j.b, 0, 0, 0], j.Kn * (beam - plate)])
    return rows[:, :3], rows[:, 3], rows[:, 4], rows[:, 5]


def solve(j: Joint) -> Stresses:
    """Stresses with no derivative dropped."""
    A, f, h, g = _system(j)
    diagrams, even = drivers(j, f, h)
    # Scaling the unknowns to one size keeps the eigenvectors accurate in any units.
    wave = (j.b * j.Kn / j.EI2) ** 0.5
    size = np.array([1 / (j.y2 + j.ta), 1, wave / j.b])
    squares, scaled = np.linalg.eig((A * size / size[:, None]).astype(complex))
    modes, rates = scaled * size[:, None], np.sqrt(squares)

    def by_mode(column: Array) -> Complex:
        return np.asarray(np.linalg.solve(scaled, column / size) / squares)

    constant, by_moment = by_mode(g + even), [(by_mode(column), loads) for column, loads in diagrams]

    def particular(x: Array, derivative: int) -> Complex:
        total: Complex = -constant * (derivative == 0)
        for factors, loads in by_moment:
            smooth = loads.shear_force(x)[..., None] if derivative else loads.moment(x)[..., None] - loads.q / squares
            local = np.stack([from_loads(loads, rate, x, derivative) for rate in rates], axis=-1)
            total = total + factors * (local - smooth)
        return total

    def free(x: Array, derivative: int, row: int) -> Complex:
        parts = [modes[row, k] * from_ends(j, rate, x, derivative) for k, rate in enumerate(rates)]
        return np.concatenate(parts, axis=-1)

    # (derivative, row): N, m and m′ vanish at a free end; N′, m′ and σ′ where the plate runs through a fixed one.
    kinds = {True: [(0, 0), (0, 1), (1, 1)], False: [(1, 0), (1, 1), (1, 2)]}
    conditions = [(j.ends[[k]], *each) for k, is_free in enumerate(j.free_ends) for each in kinds[is_free]]
    matrix = np.concatenate([free(*condition) for condition in conditions])
    wanted = -np.concatenate([particular(x, order) @ modes[row] for x, order, row in conditions])
    weights = amplitudes(matrix, wanted, float(np.abs(rates).min()) * j.length)

    def value(x: Array, derivative: int, row: int) -> Array:
        return (free(x, derivative, row) @ weights + particular(x, derivative) @ modes[row]).real

    return Stresses(lambda x: value(x, 1, 0) / j.b, lambda x: value(x, 0, 2), float(np.abs(rates).max()))
