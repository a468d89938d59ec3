"""The report of `bondline converge`."""

import math
from collections.abc import Iterator

import numpy as np

from bondline.profile import STRESSES
from comparisons.drawing import style
from comparisons.drawing.fields import end_window
from comparisons.drawing.meshes import draw_mesh
from comparisons.drawing.style import X_LABEL
from comparisons.reporting.page import Block, Bullets, Heading, Page, Paragraph, Picture
from comparisons.reporting.sections import closing, the_beam, title_of
from comparisons.text import Table, number

from .result import CORNERS, Result
from .wording import corner_table, finding, level_table, verdict_table

_CELIK = (
    "Celik, I.B., Ghia, U., Roache, P.J., Freitas, C.J., Coleman, H. and Raad, P.E. (2008). Procedure for "
    "estimation and reporting of uncertainty due to discretization in CFD applications. Journal of Fluids "
    "Engineering 130(7)."
)
_METHOD = (
    "Each quantity is judged by its last steps from mesh to mesh. It converges if the steps keep their sign and shrink."
    " It oscillates if they change sign, and it diverges if they do not shrink. An order of convergence is given only"
    " where the levels agree on one. The grid convergence index (GCI) then has a safety factor of 1.25; otherwise it"
    " has a factor of 3 and assumes first order. The adaptive solution is independent of the levels. If it lies outside"
    " the GCI, or more than 1% from the limit, the meshes are too coarse and no limit is given."
)


def _rates(study: Result) -> Picture:
    figure, (errors, corners) = style.panels(2, legend_rows=3)
    dofs = np.array([level.solution.dofs for level in study.levels])
    curves = {"anywhere on mid-adhesive": np.array([level.solution.estimated_error for level in study.levels])}
    for name in ("peak_shear", "peak_peel", "midspan_deflection", "tip_deflection"):
        if exact := study.reference_values.get(name):
            curves[name] = np.abs(np.array(study.quantities[name].values) / exact - 1)
    for k, (name, values) in enumerate(curves.items()):
        errors.plot(dofs, np.maximum(values, 1e-12), label=name, marker=style.MARKERS[k], **style.look(k))
    for k, name in enumerate(CORNERS, 5):
        corners.plot(dofs, np.abs(study.quantities[name].values), label=name, marker=style.MARKERS[k], **style.look(k))
    style.logarithmic(style.labelled(errors, "Unknowns", "Relative error of the mesh"), "xy")
    positive = all(all(study.quantities[name].values) for name in CORNERS)
    style.logarithmic(style.labelled(corners, "Unknowns", "|Peel| at the corner (MPa)"), "xy" if positive else "x")
    caption = (
        "Left: errors against the adaptive solution. Right: the corner values, which a singular corner never settles."
    )
    return Picture("rates", style.legend_below(figure, [errors, corners]), caption)


def _profiles(study: Result, path: str, caption: str) -> Picture:
    case, figure, axes = study.case, *style.panels(2, math.ceil((len(study.levels) + 1) / 5))
    x = np.concatenate(
        [np.linspace(-case.fillet_length, 0, 60)[:-1], np.linspace(0, 1, 300) * 3 * case.adhesive.thickness]
    )
    x = case.plate_length - x if study.reference.right_end_governs else x
    for stress, ax in zip(STRESSES, axes, strict=True):
        for k, level in enumerate(study.levels):
            ax.plot(x, getattr(getattr(level.solution, path), stress)(x), label=level.label, **style.family_look(k))
        if path == "mid_adhesive":
            ax.plot(x, getattr(study.reference.mid_adhesive, stress)(x), label="adaptive", color="black", linewidth=0.9)
        style.labelled(ax, X_LABEL, f"{stress.capitalize()} (MPa)")
    return Picture(path.replace("_", "-"), style.legend_below(figure, axes, 5), caption)


def _meshes(study: Result) -> Iterator[Picture]:
    levels = study.levels if study.by == "size" else study.levels[:1]
    for start in range(0, len(levels), 2):
        figure, axes = style.panels(2, height=2.3, titled=True)
        for ax in axes[len(levels) - start :]:
            ax.remove()
        for level, ax in zip(levels[start : start + 2], axes, strict=False):
            mesh = level.mesh
            right = not mesh.half and study.reference.right_end_governs
            edges = np.unique(np.sort(np.stack([mesh.cells, np.roll(mesh.cells, 1, 1)], 2).reshape(-1, 2), 1), axis=0)
            draw_mesh(ax, study.case, mesh.points, edges, end_window(study.reference.fields, right))
            ax.set_title(level.label if study.by == "size" else "every order")
        yield Picture(f"meshes-{start // 2 + 1}", figure, "The mesh at the plate end.")


def _command(study: Result) -> str:
    first = study.levels[0]
    if study.by == "size":
        options = (
            f"--element {first.solution.element} --sizes {','.join(f'{level.size:.12g}' for level in study.levels)}"
        )
    else:
        options = f"--orders {','.join(str(level.order) for level in study.levels)}"
        options += f" --size {first.size:.12g}" if first.size else ""
    options += f" --solver {study.solver}" if study.solver else ""
    at = [name.removeprefix("shear_at_") for name in study.quantities if name.startswith("shear_at_")]
    return f"bondline converge case.toml {options}" + (f" --at {','.join(at)}" if at else "")


@style.house_style()
def page(study: Result) -> Page:
    values = [
        [name, *(number(value, 5) for value in (*series.values, study.reference_values.get(name)))]
        for name, series in study.quantities.items()
    ]
    blocks: list[Block] = [
        Paragraph(" ".join(finding(study)), lead=True),
        Bullets(study.warnings, warning=True),
        _rates(study),
        verdict_table(study),
        Heading("Level by level"),
        Table(["Quantity", *(level.label for level in study.levels), "adaptive"], values),
        _profiles(study, "mid_adhesive", "The middle of the adhesive, where the stresses are finite."),
        Heading("The corners"),
        corner_table(study),
        _profiles(study, "beam_adhesive", "The beam-adhesive interface. Each finer mesh climbs higher at the corner."),
    ]
    appendix: list[Block] = [
        Heading("The method"),
        Paragraph(_METHOD),
        Heading("The meshes"),
        level_table(study),
        *_meshes(study),
        *the_beam(study.case),
        *closing(study.case, _command(study), [_CELIK]),
    ]
    return Page(title_of(study.case), "Mesh convergence", blocks, appendix)
