"""Seeded samples of realistic beams, spread over the range of the `calibrated` model."""

import hashlib
import json
from typing import Any

from analytic.formulas.fitted_range import FAMILIES, PLY
from bondline import Case
from comparisons.variants.plans import sobol_points

LOADS = ("load", "temperature", "prestress", "combined")
CELLS = tuple((family, load) for family in FAMILIES for load in LOADS)
BEAMS, SEED = 1024, 0
TOLERANCE, TOLERANCE_3D = 3e-3, 0.03
_IN_3D = 26
_BEAM_ALPHA = 11e-6
_EXPANSIONS = {"plate alpha / beam alpha": (-0.15, 0.8), "adhesive alpha / beam alpha": (0.0, 7.0)}
_CHOICES = ("plate kind", "load kind", "load position", "adhesive alpha given", "heating", "tension")


def _between(low: float, high: float, unit: float) -> float:
    """Evenly in the logarithm where the bounds are far apart."""
    return low * (high / low) ** unit if 0 < 3 * low < high else low + (high - low) * unit


def _beam(family: str, load: str, v: dict[str, float]) -> Case:
    """Widths matter only as ratios, and loads only as a scale, so both are merely typical."""
    depth, thickness = v["depth (mm)"], v["plate thickness (mm)"]
    span, width, modulus = depth * v["span / depth"], depth / 2, v["plate E (MPa)"]
    end, plate_width = span * v["end distance / span"], width * v["plate width / beam width"]
    section: dict[str, Any] = {"shape": "rectangle", "width": width, "depth": depth}
    if family == "steel":
        flange, web = depth * v["flange thickness / depth"], width * v["web thickness / flange width"]
        section |= {"shape": "I", "flange_thickness": flange, "web_thickness": web}
    alpha = _BEAM_ALPHA * v["plate alpha / beam alpha"]
    plate = {"E": modulus, "nu": v["plate nu"], "alpha": alpha}
    if v["plate kind"] < 0.75:
        across = {"E2": v["plate E2 (MPa)"], "G12": v["plate G12 (MPa)"], "alpha2": 30e-6}
        plate = {"E1": modulus, "nu12": v["plate nu"], "alpha1": alpha, **across}
    # Half the adhesives have no expansion, as in the papers.
    glue_alpha = _BEAM_ALPHA * v["adhesive alpha / beam alpha"] * (v["adhesive alpha given"] < 0.5)

    loads: dict[str, Any] = {}
    udl = 13 * width * depth**2 / span**2
    inner = end + depth + (span / 2 - end - depth) * v["load position"]
    if load in ("load", "combined"):
        # Of ten beams, seven have a uniform load, two have two point loads, and one has a single point load.
        point = {"force": udl * span / 3, "at": inner}
        if v["load kind"] < 0.7:
            loads["udl"] = udl
        elif v["load kind"] < 0.9:
            loads["points"] = [point, point | {"at": span - inner}]
        else:
            loads["points"] = [point]
    if load in ("temperature", "combined"):
        loads["temperature_change"] = 5 + 35 * v["heating"] if load == "temperature" else 60 * v["heating"] - 20
    strain = {"prestress": 0.002 * v["tension"] + 1e-4, "combined": 0.001 * max(0, 2 * v["tension"] - 1)}.get(load, 0)
    return Case.from_dict(
        {
            "beam": {
                "span": span,
                "section": section,
                "material": {"E": v["beam E (MPa)"], "nu": v["beam nu"], "alpha": _BEAM_ALPHA},
            },
            "adhesive": {
                "thickness": v["adhesive thickness (mm)"],
                "material": {"E": v["adhesive E (MPa)"], "nu": v["adhesive nu"], "alpha": glue_alpha},
            },
            "plate": {
                "width": plate_width,
                "thickness": thickness,
                "end_distance": end,
                "material": plate,
                "prestress": strain * modulus * plate_width * thickness,
            },
            "loads": loads,
        }
    )


def sample(family: str, load: str, count: int, seed: int) -> list[Case]:
    """A Sobol sample. One seed gives the same beams under every kind of load."""
    bounds = FAMILIES[family] | PLY | _EXPANSIONS | dict.fromkeys(_CHOICES, (0.0, 1.0))
    return [
        _beam(
            family,
            load,
            {name: float(f"{_between(*bounds[name], u):.6g}") for name, u in zip(bounds, point, strict=True)},
        )
        for point in sobol_points(len(bounds), count, seed)
    ]


def in_3d(load: str, cases: list[Case]) -> list[int]:
    """Which of a cell's cases are also solved in 3D: the quicker, symmetric ones, and other beams for each load."""
    share = min(2 * _IN_3D, len(cases) // len(LOADS))
    first = LOADS.index(load) * share
    return [k for k in range(first, first + share) if cases[k].is_symmetric][:_IN_3D]


def fingerprint(cases: list[Case]) -> str:
    """Changes with the sample, as it would with `calibrated`'s range or with SciPy's Sobol points."""
    rounded = json.loads(json.dumps([case.to_dict() for case in cases[::37]]), parse_float=lambda x: f"{float(x):.9g}")
    return hashlib.sha256(json.dumps([len(cases), rounded]).encode()).hexdigest()[:16]
