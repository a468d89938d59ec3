"""The parts of a plated concrete beam: each is a law on strains that follow from the unknowns."""

import math

import numpy as np
import skfem

from bondline import Bar, Case, InputError
from bondline.beam.bond import bond_law
from bondline.beam.concrete import yield_strength
from bondline.beam.strength import Concrete
from bondline.curve import Array
from meshes.mesh import Indices

from .concrete import Compression, Mazars, RotatingCrack, Tension
from .layout import Layout, cover
from .springs import BarBond, PlateBond, Steel
from .structure import Law, Part

STEEL_RESERVE = 1.05
"""The strength of steel over its yield strength: the least that EN 1992-1-1 allows a bar."""
_SEED = 0
_STIRRUP_MODULUS = 200e3
_HOOK = 40
"""A bar is anchored at the beam's end as if it ran on by this many diameters."""
_SLIP_PER_STRESS = 0.0195 / 1.5
"""The elastic slip of the plate (mm/MPa) in the law of Lu et al. (2005)."""


def concrete_of(case: Case) -> Concrete:
    assert case.beam.concrete
    return case.beam.concrete


def diameter(case: Case, bar: Bar) -> float:
    """As given, or else that of one bar in each 75 mm of the web's width, and of two bars at least."""
    count = max(2, round(min(layer.width for layer in case.layers) / 75))
    return bar.diameter or math.sqrt(4 * bar.area / (math.pi * count))


def row_widths(layout: Layout) -> Array:
    """The mean width of the concrete in each row. The bars weaken their own plane: the row under them is narrower."""
    case, y = layout.case, layout.grid.y
    widths = sum(layer.width * np.diff(np.clip(y, layer.bottom, layer.top)) for layer in case.layers) / np.diff(y)
    nearest = [bar for bar in case.beam.bars if case.upright(bar.height) < cover(case) + diameter(case, bar)]
    row = int(np.abs(y - cover(case)).argmin()) - 1
    taken = sum(4 * bar.area / (math.pi * diameter(case, bar)) for bar in nearest)
    widths[row] = max(widths[row] - taken, widths[row] / 5)
    return widths


def _cell_strains(layout: Layout) -> tuple[Array, Array]:
    """B of the five strains of each cell, on u and then v of its corners, and each cell's area."""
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
    return np.array([np.hstack(pair) for pair in strains.values()]), basis.dx.sum(axis=1)


def concrete_law(case: Case, band: Array) -> RotatingCrack | Mazars:
    """The tensile strength varies by ±2% from cell to cell, always in the same way, so that cracks can localise."""
    given, constants = concrete_of(case), case.beam_constants
    ft = given.ft * (1 + 0.02 * np.random.default_rng(_SEED).uniform(-1, 1, len(band)))
    curves = Tension(constants.E1, ft, given.Gf, band), Compression(constants.E1, given.strength, band)
    return Mazars(*curves, constants.E1 / (2 * constants.G12) - 1) if given.law == "mazars" else RotatingCrack(*curves)


def _concrete(layout: Layout) -> dict[str, Part]:
    """With its stirrups, which are smeared over the cells inside the cover."""
    case, (columns, rows), (B, area) = layout.case, layout.grid.shape, _cell_strains(layout)
    unknowns = np.hstack([each.ravel()[layout.grid.cells] for each in (layout.u, layout.v)])
    volume = area * np.tile(row_widths(layout), columns)
    # A crack is smeared over the root of a cell's area, or over the width of a tall cell, which it runs along.
    band = np.minimum(np.sqrt(area), np.repeat(np.diff(layout.grid.x), rows))
    parts = {"concrete": Part(concrete_law(case, band), unknowns, B, volume)}
    y = np.tile(layout.middles[1], columns)
    inside = (y > cover(case)) & (y < case.beam.section.depth - cover(case))
    if (stirrups := case.beam.stirrups) and inside.any():
        fy = yield_strength(stirrups)
        law, volume = Steel(_STIRRUP_MODULUS, fy, STEEL_RESERVE * fy), area * stirrups.area / stirrups.spacing
        parts["stirrups"] = Part(law, unknowns[inside, 4:], B[1:2, inside, 4:], volume[inside])
    return parts


def _truss(law: Law, left: Indices, right: Indices, length: Array, area: Array | float) -> Part:
    return Part(law, np.column_stack([left, right]), np.outer(1 / length, [-1, 1])[None], area * length)


def _bars(layout: Layout) -> dict[str, Part]:
    """Level after level. A bar slips against the concrete at its height, which may lie between two points."""
    case, y, lengths = layout.case, layout.grid.y, np.diff(layout.grid.x)
    bars = case.beam.bars
    E, fy, area = np.repeat([(bar.E, yield_strength(bar), bar.area) for bar in bars], len(lengths), 0).T
    ends = layout.bars[:, :-1].ravel(), layout.bars[:, 1:].ravel()
    steel = _truss(Steel(E, fy, STEEL_RESERVE * fy), *ends, np.tile(lengths, len(bars)), area)

    unknowns, slips, surfaces = [], [], []
    for bar, own in zip(bars, layout.bars, strict=True):
        row, share = divmod(np.interp(case.upright(bar.height), y, np.arange(len(y))), 1)
        unknowns.append(np.column_stack([own, layout.u[:, int(row) : int(row) + 2]]))
        slips.append(np.tile([1, share - 1, -share], (len(own), 1)))
        bonded = np.convolve(lengths, [0.5, 0.5])
        bonded[[0, -1]] += _HOOK * diameter(case, bar)
        surfaces.append(4 * bar.area / diameter(case, bar) * bonded)
    law = BarBond(concrete_of(case).strength)
    return {"bars": steel, "bar bond": Part(law, np.vstack(unknowns), np.vstack(slips)[None], np.hstack(surfaces))}


def plate_law(case: Case) -> Steel:
    """A plate without a yield strength stays elastic. One that yields hardens up to its strength."""
    plate = case.plate
    E, fy = case.plate_section.axial_stiffness / (plate.width * plate.thickness), plate.yield_strength or math.inf
    return Steel(E, fy, max(plate.strength or STEEL_RESERVE * fy, fy))


def plate_bond_law(case: Case) -> PlateBond:
    """Lu's elastic slip includes that of a usual adhesive. A softer adhesive slips by its own shear."""
    bond, of_adhesive = bond_law(case), case.adhesive.thickness / case.adhesive_constants.G12
    law = PlateBond(bond.shear_strength, bond.shear_toughness, bond.shear_strength * max(_SLIP_PER_STRESS, of_adhesive))
    if law.peak_slip >= law.final_slip:
        stored = law.strength * law.peak_slip / 2
        raise InputError(
            f"the adhesive is too soft for the cracking analysis. The bond stores {stored:.3g} N/mm before it is "
            f"damaged, but its toughness is only {law.toughness:.3g} N/mm. Give a measured toughness",
            "bond.shear_toughness",
        )
    return law


def plate_parts(layout: Layout) -> dict[str, Part]:
    """The "plate" is a truss at its own level. Each half of each of its elements has one spring of "bond"."""
    case, x, columns = layout.case, layout.grid.x, layout.plated
    plate, lengths = case.plate, np.diff(x)[columns]
    ends = layout.plate[columns], layout.plate[columns + 1]
    truss = _truss(plate_law(case), *ends, lengths, plate.width * plate.thickness)

    edges = np.append(np.column_stack([x[columns], layout.middles[0][columns]]), x[columns[-1] + 1])
    bonded = np.diff(edges) - sum(np.diff(np.clip(edges, gap.start, gap.end)) for gap in case.adhesive.gaps)
    column, line = np.repeat(columns, 2), np.column_stack([columns, columns + 1]).ravel()
    # The bond's law already holds the fracture of the concrete's skin, which the first row of cells must not suffer a
    # second time. So a spring grips the concrete behind that row, and the face's slope carries u out to the plate.
    turning = (layout.grid.y[1] + case.adhesive.thickness + case.plate_section.lever) / np.repeat(lengths, 2)
    unknowns = np.column_stack([layout.plate[line], layout.u[line, 1], layout.v[column, 0], layout.v[column + 1, 0]])
    slip = np.column_stack([np.ones(len(line)), -np.ones(len(line)), turning, -turning])
    return {"plate": truss, "bond": Part(plate_bond_law(case), unknowns, slip[None], plate.width * bonded)}


def bare_parts(layout: Layout) -> dict[str, Part]:
    """The "concrete", the "bars" and their "bar bond", and the "stirrups" if there are any."""
    return _concrete(layout) | _bars(layout)
