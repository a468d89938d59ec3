"""The parts of a plated concrete beam. Each is a law on strains that follow from the unknowns."""

import math

import numpy as np
import skfem

from bondline import Bar, Case, InputError
from bondline.beam.bond import bond_law
from bondline.beam.concrete import yield_strength
from bondline.beam.strength import Concrete
from bondline.curve import Array
from meshes.mesh import Indices

from .concrete import Compression, ConcreteLaw, Interlock, Mazars, RotatingCrack, Tension
from .layout import Layout
from .springs import BarBond, PlateBond, Steel
from .structure import Law, Part

STEEL_RESERVE = 1.05
"""The strength of steel over its yield strength: the least that EN 1992-1-1 allows a bar."""
_STRENGTH_SPREAD = 0.02
"""The tensile strength varies by this share from cell to cell, so that under an even moment some cell cracks first."""
_SEED = 0
"""The same pattern of strengths serves every time, so that results repeat."""
_STIRRUP_MODULUS = 200e3
_HOOK = 40
"""A bar is anchored at the beam's end as if it ran on by this many diameters, which is a usual anchorage length."""
_WIDTH_FOR_A_BAR = 75.0
"""In mm: a usual spacing of bars, from which a missing diameter is estimated."""
_LEAST_WIDTH_LEFT = 0.2
"""The bars never take more of their row's width than leaves this share. More bars than that lie in several layers."""
_SLIP_PER_STRESS = 0.0195 / 1.5
"""The elastic slip of the plate (mm/MPa) in the law of Lu et al. (2005)."""


def concrete_of(case: Case) -> Concrete:
    """Return `beam.concrete`, which every case of this analysis has."""
    assert case.beam.concrete
    return case.beam.concrete


def diameter(case: Case, bar: Bar) -> float:
    """Return the diameter as given, or else that of two or more bars at a usual spacing across the web (mm)."""
    if bar.diameter:
        return bar.diameter
    web_width = min(layer.width for layer in case.layers)
    count = max(2, round(web_width / _WIDTH_FOR_A_BAR))
    return math.sqrt(4 * bar.area / (math.pi * count))


def overlaps(edges: Array, start: float, end: float) -> Array:
    """Return how much of each interval between the edges lies from start to end."""
    return np.diff(np.clip(edges, start, end))


def _row_widths(layout: Layout) -> Array:
    """Return the mean width of the concrete in each row.

    The bars weaken their own plane, along which the cover splits off. So the row under them is narrower by the sum of
    their diameters.
    """
    case, y = layout.case, layout.grid.y
    widths = sum(layer.width * overlaps(y, layer.bottom, layer.top) for layer in case.layers) / np.diff(y)
    nearest = [bar for bar in case.beam.bars if case.upright(bar.height) < layout.cover + diameter(case, bar)]
    diameters = sum(4 * bar.area / (math.pi * diameter(case, bar)) for bar in nearest)
    row = layout.bar_level - 1
    widths[row] = max(widths[row] - diameters, _LEAST_WIDTH_LEFT * widths[row])
    return widths


def _cell_strains(layout: Layout) -> Array:
    """Return B of the five strains of each cell, on u and then v of its corners."""
    grid = layout.grid
    mesh = skfem.MeshQuad(np.ascontiguousarray(grid.points.T), np.ascontiguousarray(grid.cells.T))
    basis = skfem.Basis(mesh, skfem.ElementQuad1(), intorder=2)
    ddx, ddy = np.stack([function.grad for (function,) in basis.basis], axis=2)  # (cells, corners, Gauss points)
    right, upper = np.sign(basis.X - 0.5)
    none = np.zeros(grid.cells.shape)
    strains = {
        "εx": (ddx.mean(axis=2), none),
        "εy": (none, ddy.mean(axis=2)),
        "γ": (ddy.mean(axis=2), ddx.mean(axis=2)),
        "εx, by how much it grows upward": ((ddx * upper).mean(axis=2), none),
        "εy, by how much it grows to the right": (none, (ddy * right).mean(axis=2)),
    }
    return np.array([np.hstack(pair) for pair in strains.values()])


def _strength_pattern(layout: Layout) -> Array:
    """Return the factor on the tensile strength of each cell.

    The pattern mirrors about mid-span, so that a beam that is nearly symmetric cracks like one that is.
    """
    columns, rows = layout.grid.shape
    pattern = 1 + _STRENGTH_SPREAD * np.random.default_rng(_SEED).uniform(-1, 1, (columns, rows))
    if "fixed" in layout.case.beam.ends:
        return pattern.ravel()
    in_right_half = layout.column_x > layout.case.beam.span / 2
    return np.where(in_right_half[:, None], pattern[::-1], pattern).ravel()


def _concrete_law(layout: Layout, band: Array) -> ConcreteLaw:
    concrete, constants = concrete_of(layout.case), layout.case.beam_constants
    tension = Tension(constants.E1, concrete.ft * _strength_pattern(layout), concrete.Gf, band)
    compression = Compression(constants.E1, concrete.strength, band)
    if concrete.law == "mazars":
        return Mazars(tension, compression, nu=constants.E1 / (2 * constants.G12) - 1)
    columns, _ = layout.grid.shape
    heights_in_cover = np.where(layout.row_y < layout.cover, np.diff(layout.grid.y), 0.0)
    return RotatingCrack(tension, compression, Interlock(np.tile(heights_in_cover, columns)))


def _cell_areas(layout: Layout) -> Array:
    """Return the area of each cell, with the shape (columns, rows)."""
    return np.outer(np.diff(layout.grid.x), np.diff(layout.grid.y))


def _concrete(layout: Layout) -> Part:
    cells, areas = layout.grid.cells, _cell_areas(layout)
    unknowns = np.hstack([layout.u.ravel()[cells], layout.v.ravel()[cells]])
    # A crack is smeared over the root of a cell's area, or over the width of a tall cell, which it runs along.
    band = np.minimum(np.sqrt(areas), np.diff(layout.grid.x)[:, None])
    volumes = areas * _row_widths(layout)
    return Part(_concrete_law(layout, band.ravel()), unknowns, _cell_strains(layout), volumes.ravel())


def vertical_ties(layout: Layout, law: Law, volumes: Array) -> Part:
    """Return fibres or steel that stretch with εy of each cell that has some of their volume (mm³)."""
    column, row = np.nonzero(volumes)
    v = layout.v
    unknowns = np.column_stack([v[column, row], v[column + 1, row], v[column + 1, row + 1], v[column, row + 1]])
    B = np.outer(1 / np.diff(layout.grid.y)[row], [-0.5, -0.5, 0.5, 0.5])
    return Part(law, unknowns, B[None], volumes[column, row])


def _stirrups(layout: Layout) -> dict[str, Part]:
    """Smear the stirrups over the cells inside the cover."""
    stirrups, depth = layout.case.beam.stirrups, layout.case.beam.section.depth
    inside = (layout.row_y > layout.cover) & (layout.row_y < depth - layout.cover)
    if not stirrups or not inside.any():
        return {}
    fy = yield_strength(stirrups)
    volumes = np.where(inside, _cell_areas(layout) * stirrups.area / stirrups.spacing, 0.0)
    return {"stirrups": vertical_ties(layout, Steel(_STIRRUP_MODULUS, fy, STEEL_RESERVE * fy), volumes)}


def _truss(law: Law, left: Indices, right: Indices, length: Array, area: Array | float) -> Part:
    return Part(law, np.column_stack([left, right]), np.outer(1 / length, [-1, 1])[None], area * length)


def _bars(layout: Layout) -> Part:
    """Return one element in each column, level after level."""
    bars, lengths = layout.case.beam.bars, np.diff(layout.grid.x)
    E = np.repeat([bar.E for bar in bars], len(lengths))
    fy = np.repeat([yield_strength(bar) for bar in bars], len(lengths))
    area = np.repeat([bar.area for bar in bars], len(lengths))
    left, right = layout.bars[:, :-1].ravel(), layout.bars[:, 1:].ravel()
    return _truss(Steel(E, fy, STEEL_RESERVE * fy), left, right, np.tile(lengths, len(bars)), area)


def _bar_bond(layout: Layout) -> Part:
    """Return one spring on each line, from a bar to the concrete at its height, which may lie between two points."""
    case, y = layout.case, layout.grid.y
    unknowns, slips, surfaces = [], [], []
    for bar, own in zip(case.beam.bars, layout.bars, strict=True):
        level = np.interp(case.upright(bar.height), y, np.arange(len(y)))
        below = int(level)
        share_above = level - below
        unknowns.append(np.column_stack([own, layout.u[:, below], layout.u[:, below + 1]]))
        slips.append(np.tile([1, share_above - 1, -share_above], (len(own), 1)))

        lengths = np.convolve(np.diff(layout.grid.x), [0.5, 0.5])
        lengths[[0, -1]] += _HOOK * diameter(case, bar)
        perimeter = 4 * bar.area / diameter(case, bar)
        surfaces.append(perimeter * lengths)
    return Part(BarBond(concrete_of(case).strength), np.vstack(unknowns), np.vstack(slips)[None], np.hstack(surfaces))


def bare_parts(layout: Layout) -> dict[str, Part]:
    """Return the "concrete", the "stirrups" if there are any, the "bars" and their "bar bond"."""
    return {"concrete": _concrete(layout), **_stirrups(layout), "bars": _bars(layout), "bar bond": _bar_bond(layout)}


def _plate_law(case: Case) -> Steel:
    """A plate without a yield strength stays elastic. One that yields hardens up to its strength."""
    plate = case.plate
    E = case.plate_section.axial_stiffness / (plate.width * plate.thickness)
    fy = plate.yield_strength or math.inf
    strength = plate.strength or STEEL_RESERVE * fy
    return Steel(E, fy, max(strength, fy))


def plate_bond_law(case: Case) -> PlateBond:
    """Return the law of the whole slip between plate and concrete, with the adhesive's own shear.

    Measured points have that shear in them. Lu's elastic slip has that of a usual adhesive, and only a softer adhesive
    slips more.
    """
    bond = bond_law(case)
    if bond.curve:
        return PlateBond(np.array(bond.curve.slip), np.array(bond.curve.shear))
    slip_per_stress = max(_SLIP_PER_STRESS, case.adhesive.thickness / case.adhesive_constants.G12)
    peak_slip = bond.shear_strength * slip_per_stress
    stored = bond.shear_strength * peak_slip / 2
    if stored >= bond.shear_toughness:
        raise InputError(
            f"the adhesive is too soft for the cracking analysis. The bond stores {stored:.3g} N/mm before it is "
            f"damaged, but its toughness is only {bond.shear_toughness:.3g} N/mm. Give a measured toughness",
            "bond.shear_toughness",
        )
    return PlateBond.bilinear(bond.shear_strength, bond.shear_toughness, peak_slip)


def spring_edges(layout: Layout) -> Array:
    """Return the x that bound the springs under the plate. Each half of each plated column has one."""
    lines = layout.grid.x[layout.plated_lines]
    return np.append(np.column_stack([lines[:-1], layout.column_x[layout.plated]]), lines[-1])


def spring_places(layout: Layout) -> tuple[Indices, Indices]:
    """Return the column of each of those springs, and the line on which it acts."""
    return np.repeat(layout.plated, 2), np.column_stack([layout.plated, layout.plated + 1]).ravel()


def plate_slip(layout: Layout, gripped: list[int], turning: int) -> tuple[Indices, Array]:
    """Return the unknowns and B of the plate's slip against the concrete, at each of those springs.

    The slip is the plate's u less the mean u of the `gripped` points of the line. The concrete's slope at the point
    `turning` carries that u out to the plate's level, so that a beam that only turns has no slip.
    """
    case = layout.case
    column, line = spring_places(layout)
    lever = layout.grid.y[gripped].mean() + case.adhesive.thickness + case.plate_section.lever
    per_lift = lever / np.diff(layout.grid.x)[column]
    unknowns = np.column_stack(
        [layout.plate[line], layout.u[line][:, gripped], layout.v[column, turning], layout.v[column + 1, turning]]
    )
    mean_of_gripped = np.full((len(line), len(gripped)), 1 / len(gripped))
    return unknowns, np.column_stack([np.ones(len(line)), -mean_of_gripped, per_lift, -per_lift])


def plate_parts(layout: Layout) -> dict[str, Part]:
    """Return the "plate", which is a truss at its own level, and the springs of its "bond". A control beam has none."""
    case, columns = layout.case, layout.plated
    if case.is_control:
        return {}
    plate, lengths = case.plate, np.diff(layout.grid.x)[columns]
    left, right = layout.plate[columns], layout.plate[columns + 1]
    truss = _truss(_plate_law(case), left, right, lengths, plate.width * plate.thickness)

    edges = spring_edges(layout)
    bonded = np.diff(edges) - sum(overlaps(edges, gap.start, gap.end) for gap in case.adhesive.gaps)
    # The bond's law already holds the fracture of the concrete's skin, which the first row of cells must not suffer a
    # second time. So a spring grips the concrete behind that row.
    unknowns, B = plate_slip(layout, gripped=[1], turning=0)
    return {"plate": truss, "bond": Part(plate_bond_law(case), unknowns, B[None], plate.width * bonded)}
