"""The long pull test beside the same model in OpenSeesPy, at equal error.

Run: python benchmarks/debond_opensees.py    (needs the `benchmark` extra)

OpenSees gets nine-node quadrilaterals, graded into the loaded end, and springs at the nodes of mid-adhesive. This joint
is pressed shut, so they soften in slip alone. It stops at the highest load, since displacement control cannot pass the
snap-back, and it estimates no error. Its time is that of the cheapest mesh and steps that are accurate enough.
"""

import json
import time
from collections.abc import Callable
from itertools import pairwise, product
from pathlib import Path
from typing import Any

import numpy as np
import openseespy.opensees as ops
from timing import with_one_thread

from bondline import Case
from fem.cohesive.solver import solve_cohesive

REFERENCE = json.loads((Path(__file__).parents[1] / "tests/references-failure.json").read_text())["cases"]["pull-long"]
CASE = Case.from_dict(REFERENCE["case"])
BLOCK, ADHESIVE, PLATE, SLIP, CLOSED = range(1, 6)
MESHES = (1, 3, 40), (0.5, 3, 30), (0.2, 1.5, 30), (0.1, 1.3, 30), (0.05, 1.2, 30)
"""The size of the cells at the loaded end (mm), their growth along the bond, and their largest size."""
RIGID = 1e-5
"""The slip at the strength over that at separation. It stands in for a rigid bond."""


def graded(start: float, end: float, first: float, longest: float = np.inf, growth: float = 3) -> np.ndarray:
    """Lines from `start` to `end`, whose spacing grows from `first`."""
    sizes = [first]
    while sum(sizes) < abs(end - start):
        sizes.append(min(growth * sizes[-1], longest))
    return start + (end - start) * np.cumsum([0, *sizes]) / sum(sizes)


def with_middles(*lines: np.ndarray) -> np.ndarray:
    corners = np.unique(np.concatenate(lines).round(9))
    return np.sort(np.concatenate([corners, (corners[1:] + corners[:-1]) / 2]))


def define_materials() -> None:
    block, glue, ply = CASE.beam_constants, CASE.adhesive_constants, CASE.plate.material.constants()
    ops.nDMaterial("ElasticIsotropic", BLOCK, block.E1, block.nu12)
    ops.nDMaterial("ElasticIsotropic", ADHESIVE, glue.E1, glue.nu12)
    across = ply.nu12 * ply.E2 / ply.E1
    ops.nDMaterial("ElasticOrthotropic", 9, ply.E1, ply.E2, ply.E2, ply.nu12, 0.3, across, ply.G12, ply.G23, ply.G12)
    ops.nDMaterial("PlaneStress", PLATE, 9)


def build(corner: float, growth: float, longest: float) -> tuple[int, list[tuple[int, float]]]:
    """The model. Returns the plate's node at the loaded end of the bond, and each spring with its area."""
    plate, bond, ta, length = CASE.plate, CASE.bond, CASE.adhesive.thickness, CASE.plate_length
    (left, right), free, depth = plate.end_distances, CASE.loads.pull.free_length, CASE.beam.section.depth
    beyond = graded(length, length + free, corner)
    x = with_middles(np.array([-left, length + right]), graded(length, 0, corner, longest, growth), beyond)
    upper = with_middles(graded(0, depth, corner), graded(0, -ta / 2, corner))
    lower = with_middles(graded(-ta, -ta / 2, corner), graded(-ta, -ta - plate.thickness, corner))
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    define_materials()
    nodes: dict[tuple[int, int, int], int] = {}

    def node(side: int, i: int, j: int) -> int:
        if (side, i, j) not in nodes:
            nodes[side, i, j] = len(nodes) + 1
            ops.node(len(nodes), x[i], (lower, upper)[side][j])
        return nodes[side, i, j]

    tags = iter(range(10, 10**6))
    for side, y in enumerate((lower, upper)):
        for i, j in product(range(1, len(x), 2), range(1, len(y), 2)):
            material = BLOCK if y[j] > 0 else ADHESIVE if y[j] > -ta else PLATE
            if material == BLOCK or 0 < x[i] < length + free * (material == PLATE):
                places = (-1, -1), (1, -1), (1, 1), (-1, 1), (0, -1), (1, 0), (0, 1), (-1, 0), (0, 0)
                width = CASE.beam.section.width if material == BLOCK else plate.width
                own = [node(side, i + a, j + b) for a, b in places]
                ops.element("quad9n", next(tags), *own, width, "PlaneStress", material)
    for (side, i, j), number in nodes.items():
        if side and (i == len(x) - 1 or j == len(upper) - 1):
            ops.fix(number, int(i == len(x) - 1), int(j == len(upper) - 1))

    along, springs = np.flatnonzero((x >= 0) & (x <= length)), []
    separation = 2 * bond.shear_toughness / bond.shear_strength
    slips = separation * np.array([-100, -1, -RIGID, RIGID, 1, 100])
    for i, area in zip(along.tolist(), plate.width * simpson(x[along]), strict=True):
        strength, (slip, closed) = area * bond.shear_strength, (next(tags), next(tags))
        ops.uniaxialMaterial("ElasticMultiLinear", slip, "-strain", *slips, "-stress", 0, 0, -strength, strength, 0, 0)
        ops.uniaxialMaterial("Elastic", closed, strength / (RIGID * separation))
        ops.element("zeroLength", slip, nodes[0, i, len(lower) - 1], nodes[1, i, 0], "-mat", slip, closed, "-dir", 1, 2)
        springs.append((slip, area))

    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    end, face = int(np.abs(x - length - free).argmin()), np.flatnonzero(lower <= -ta + 1e-9)
    for j, share in zip(face.tolist(), simpson(lower[face]) / plate.thickness, strict=True):
        ops.load(nodes[0, end, j], share * CASE.total_load, 0.0)
    return nodes[0, int(along[-1]), 0], springs


def simpson(points: np.ndarray) -> np.ndarray:
    weights = np.zeros(len(points))
    for first, last in pairwise(range(0, len(points), 2)):
        weights[first : last + 1] += (points[last] - points[first]) * np.array([1, 4, 1]) / 6
    return weights


def opensees(corner: float, growth: float, longest: float, steps: int) -> tuple[float, float]:
    """The highest factor and that of first damage, with `steps` for each slip of separation. NaN if Newton fails."""
    control, springs = build(corner, growth, longest)
    bond = CASE.bond
    ops.system("UmfPack")
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-6, 50)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.01)
    ops.analysis("Static")
    ops.analyze(1)
    shear, peel = np.array([np.divide(ops.eleResponse(tag, "basicForce"), area) for tag, area in springs]).T
    first = 0.01 / np.hypot(shear / bond.shear_strength, np.maximum(peel, 0) / bond.tensile_strength).max()

    increment, factors = 2 * bond.shear_toughness / bond.shear_strength / steps, [0.0]
    ops.integrator("DisplacementControl", control, 1, increment)
    while len(factors) < 2 or factors[-1] > 1.0005 * factors[-2]:
        if ops.analyze(1):
            return np.nan, first
        factors.append(ops.getLoadFactor(1))
    return max(factors), first


def timed(function: Callable[..., Any], *arguments: object) -> tuple[Any, float]:
    start = time.process_time()
    return function(*arguments), time.process_time() - start


def main() -> None:
    converged = solve_cohesive(CASE, tolerance=0.001)
    exact = np.array([converged.factor, converged.first_damage])
    ours, seconds = min((timed(solve_cohesive, CASE) for _ in range(3)), key=lambda each: each[1])
    print(f"Bondline: {seconds:.2f} s; load {ours.factor / exact[0] - 1:+.2%}, estimated {ours.estimated_error:.2%}")
    runs = []
    for mesh, steps in product(MESHES, (4, 8, 16)):
        found, taken = timed(opensees, *mesh, steps)
        runs.append((taken, np.abs(errors := np.array(found) / exact - 1) <= ours.estimated_error))
        print(f"OpenSees {mesh}, {steps}: {taken:.2f} s; load {errors[0]:+.2%}, first damage {errors[1]:+.2%}")
    for name, count in (("the load", 1), ("the load and first damage", 2)):
        rival = min((taken for taken, met in runs if met[:count].all()), default=np.nan)
        print(f"time / that of OpenSees, for {name} within {ours.estimated_error:.1%}: {seconds / rival:.2f}")


if __name__ == "__main__":
    with_one_thread()
    main()
