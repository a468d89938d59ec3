"""Print the table of docs/theory.md that compares rules for a ply's expansion in plane stress with the solid.

Run: python scripts/ply_rule.py

Both are solved on the same coarse side view, so that its error cancels between them.
"""

from pathlib import Path
from unittest.mock import patch

import numpy as np

import bondline
from bondline.beam.laminate import FreeStack, laminate
from fem.beam import recovery
from fem.beam.model import Field, Model, build_model
from fem.core import elements
from fem.core.factor import Factor
from fem.solid.solver import SolidRefinement, model_at
from fem.solid.views import Across
from meshes.options import Resolution

EXAMPLE = Path(__file__).parents[1] / "comparisons" / "examples" / "cfrp-udl.toml"
CFRP = {"E1": 140e3, "E2": 1e4, "G12": 5e3, "nu12": 0.3, "alpha1": 0, "alpha2": 30e-6}
HEATED = {
    "plate.material": CFRP,
    "plate.width": 100,
    "adhesive.material.alpha": 12e-6,
    "loads": {"temperature_change": 30},
}
LEVEL = SolidRefinement((3, 3, 3), Resolution(0.22, 3.6, 8, 2, flatness=0.6), 1.5, 5, 0)
STACKS = ("[0/90]", "[90/0]", "[0/90]s", "[0_3/90]", "[0/45]", "[±45]s")


def solved(model: Model) -> Field:
    return model.field(Factor(model.problem, 3).solve()[0])


def row(layup: str) -> str:
    case = bondline.load_case(EXAMPLE, HEATED | {"plate.layup": layup})
    solid, stack = solved(model_at(case, LEVEL)), laminate(case.plate.material.constants(), case.plate.layup, 4.0)
    views: list[recovery.SideView] = [Across.mean(solid, case.plate.width / 2)]
    free = CFRP["alpha2"] * np.sin(np.radians(case.plate.layup)) ** 2
    for expansions in (stack.ply_expansions, [stack.expansion] * len(free), free):
        strains = case.loads.temperature_change * np.array(expansions)
        with patch("fem.beam.materials.free_stack", return_value=FreeStack(0.0, tuple(strains), 0.0)):
            views.append(solved(build_model(case, solid.space.mesh, elements.of_order(3), orders=(3, 3))))
    paths = (recovery.path_stresses(case, view, "mid_adhesive") for view in views)
    cells = (f"{path.shear.extreme(0, 75)[0]:.2f} / {path.peel.extreme(0, 75)[0]:.2f}" for path in paths)
    return f"| {layup} | {' | '.join(cells)} |"


if __name__ == "__main__":
    print(*map(row, STACKS), sep="\n")
