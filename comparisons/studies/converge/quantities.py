"""The quantities that a study follows from mesh to mesh."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import fem
from bondline.curve import Array
from bondline.profile import STRESSES, Stress

CORNERS = {"corner_peel": "beam_adhesive", "plate_corner_peel": "adhesive_plate"}
"""The name of the peel at each corner of the plate's end, and the path that ends in that corner."""

Kind = Literal["peak", "point", "corner", "deflection", "intensity"]


@dataclass(frozen=True)
class Quantity:
    """One number of a solution.

    Attributes:
        name: Its key in the JSON.
        kind: A peak stress, a stress at a point or in a corner, a deflection, or a notch's stress intensity.
        stress: Which stress it is, if it is one.
        x: The position of a stress at a point, from the plate's left end (mm).
        notch: The number of the notch that it belongs to, if any.
    """

    name: str
    kind: Kind
    stress: Stress | None = None
    x: float = math.nan
    notch: int | None = None

    def value(self, solution: fem.Solution, reference: fem.Solution) -> float:
        """Return its value on one mesh. The adaptive `reference` says at which plate end or side of a notch."""
        if self.kind == "corner":
            return _corner_peel(solution, CORNERS[self.name], reference.right_end_governs)
        if self.kind == "point":
            return float(getattr(solution.mid_adhesive, str(self.stress))(self.x))
        if self.kind == "deflection":
            return float(getattr(solution.mid_adhesive, self.name))
        if self.kind == "intensity":
            assert self.notch is not None
            return solution.notches[self.notch].stress_intensity
        peak, expected = self._peak(solution), self._peak(reference)
        if self.stress == "shear" and reference.notches:
            # The two sides of a notch have nearly the same shear with opposite signs, and either may lead on a mesh.
            return math.copysign(peak, expected)
        return peak

    def _peak(self, solution: fem.Solution) -> float:
        place = solution.mid_adhesive if self.notch is None else solution.notches[self.notch]
        return float(getattr(place, f"peak_{self.stress}"))


def _corner_peel(solution: fem.Solution, path: str, right_end: bool) -> float:
    """Return the mesh's own value in a corner, where the solution gives none because it has no limit."""
    case = solution.case
    beyond = case.fillet_length if path == "beam_adhesive" else 0.0
    peel = replace(getattr(solution, path).peel, singular=())
    return float(peel(case.plate_length + beyond if right_end else -beyond))


def followed(reference: fem.Solution, positions: Array) -> tuple[Quantity, ...]:
    """Return every quantity that the case has, with the stresses at some positions."""
    found = [Quantity(f"peak_{stress}", "peak", stress) for stress in STRESSES]
    for number, notch in enumerate(reference.notches):
        if math.isfinite(notch.stress_intensity):
            found.append(Quantity(f"notches.{number}.stress_intensity", "intensity", notch=number))
        if math.isfinite(notch.peak_shear):
            found += [Quantity(f"notches.{number}.peak_{stress}", "peak", stress, notch=number) for stress in STRESSES]
    if not reference.case.loads.pull:
        found.append(Quantity("midspan_deflection", "deflection"))
    if "free" in reference.case.beam.ends:
        found.append(Quantity("tip_deflection", "deflection"))
    for x in dict.fromkeys(positions.tolist()):
        found += [Quantity(f"{stress}_at_{x:.10g}", "point", stress, x) for stress in STRESSES]
    return (*found, *(Quantity(name, "corner", "peel") for name in CORNERS))
