"""A convergence study in sentences and tables."""

from typing import Literal

from comparisons.text import NOTHING, Cell, Marked, Table, listed, number, percent

from .result import CORNERS, Result

_TONES: dict[str, Literal["good", "caution", "bad"]] = {
    "converging": "good",
    "oscillating": "caution",
    "diverging": "bad",
    "too coarse": "bad",
}


def finding(study: Result) -> list[str]:
    sentences = []
    for stress in ("shear", "peel"):
        series = study.quantities[f"peak_{stress}"]
        if series.extrapolated is None:
            swings = series.verdict == "oscillating"
            state = f"The peak {stress} oscillates" if swings else f"The meshes are too coarse for the peak {stress}"
            finest, exact = (
                number(value, 5) for value in (series.values[-1], study.reference_values[f"peak_{stress}"])
            )
            sentences.append(f"{state}: the finest mesh gives {finest} MPa, and the adaptive solution {exact}.")
        else:
            index = "" if series.gci is None else f" (GCI {percent(series.gci)})"
            sentences.append(f"The peak {stress} converges to {number(series.extrapolated, 5)} MPa{index}.")
    corner = study.quantities["corner_peel"]
    if corner.verdict == "diverging":
        values = listed(number(value, 3) for value in corner.values)
        sentences.append(f"The peel at the beam-adhesive corner has no limit: {values} MPa describe only the meshes.")
    return sentences


def verdict_table(study: Result) -> Table:
    rows: list[list[Cell]] = [
        [
            name,
            Marked(s.verdict, _TONES[s.verdict]),
            number(s.values[-1], 5),
            number(s.order, 2),
            number(s.extrapolated, 5),
            percent(s.gci),
            number(study.reference_values.get(name), 5),
        ]
        for name, s in study.quantities.items()
    ]
    caption = "Stresses in MPa, deflection in mm. GCI: the grid convergence index of the finest value."
    header = ["Quantity", "Verdict", "Finest", "Order", "Limit", "GCI", "Adaptive"]
    return Table(header, rows, caption, "llrrrrr").without_empty_columns()


def level_table(study: Result) -> Table:
    names = ("peak_shear", "peak_peel", "corner_peel")
    rows = [
        [
            level.label,
            f"{level.solution.dofs:,}",
            *(number(study.quantities[name].values[k], 5) for name in names),
            percent(level.solution.estimated_error),
        ]
        for k, level in enumerate(study.levels)
    ]
    adaptive = [number(study.reference_values.get(name), 5) for name in names]
    rows.append(["adaptive", f"{study.reference.dofs:,}", *adaptive, percent(study.reference.estimated_error)])
    caption = "Mesh error: the largest along mid-adhesive, relative to the peaks."
    return Table(["Mesh", "Unknowns", "Peak shear", "Peak peel", "Corner peel", "Mesh error"], rows, caption)


def corner_table(study: Result) -> Table:
    growths = {path: study.quantities[name].growth for name, path in CORNERS.items()}
    rows = [
        [
            path,
            "not singular" if s is None else f"{s:.4f}",
            NOTHING if growths.get(path) is None else f"{growths[path]:.3f}",
        ]
        for path, s in study.singular_exponents.items()
    ]
    return Table(
        ["Corner", "Exponent s", "Growth on the meshes"], rows, "Near a singular corner, stress grows as r^-s."
    )
