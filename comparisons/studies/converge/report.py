"""The report of `bondline converge`."""

import math
from collections.abc import Iterator

import numpy as np

from bondline.curve import Array
from bondline.profile import STRESSES
from comparisons.drawing import style
from comparisons.drawing.fields import Window, end_window, notch_window
from comparisons.drawing.meshes import draw_mesh
from comparisons.labels import quantity_label
from comparisons.reporting.page import Block, Bullets, Heading, Page, Paragraph, Picture
from comparisons.reporting.sections import closing, the_beam, title_of
from comparisons.scoring.positions import from_end, notch_positions
from comparisons.studies.compare.windows import unbonded_at
from comparisons.text import command_words
from meshes import Mesh
from meshes.mesh import Indices

from .result import ConvergenceOutcome
from .wording import corner_table, finding, label, level_table, value_table, verdict_table

_LEAST_ERROR = 1e-5
"""A smaller relative error is drawn as this one. The adaptive solution could not tell them apart."""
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


def _rates(study: ConvergenceOutcome) -> Picture:
    figure, (errors, corners) = style.panels(2, legend_rows=3)
    unknowns = np.array([level.solution.dofs for level in study.levels])
    curves = {"mesh error": np.array([level.solution.estimated_error for level in study.levels])}
    deflections = [quantity for quantity in study.followed if quantity.kind == "deflection"]
    for quantity in (*study.leading, *deflections):
        exact = study.reference_values[quantity.name]
        if exact:
            curves[label(study.case, quantity)] = np.abs(np.array(study.quantities[quantity.name].values) / exact - 1)
    for k, (name, values) in enumerate(curves.items()):
        errors.plot(
            unknowns, 100 * np.maximum(values, _LEAST_ERROR), label=name, marker=style.MARKERS[k], **style.look(k)
        )
    style.logarithmic(style.labelled(errors, "Unknowns", "Error of FE (%)"), "xy")

    in_corners = [quantity for quantity in study.followed if quantity.kind == "corner"]
    sizes = np.abs([study.quantities[quantity.name].values for quantity in in_corners])
    for k, (quantity, values) in enumerate(zip(in_corners, sizes, strict=True), len(curves)):
        corners.plot(unknowns, values, label=label(study.case, quantity), marker=style.MARKERS[k], **style.look(k))
    style.logarithmic(style.labelled(corners, "Unknowns", "Size of the peel (MPa)"), "xy" if sizes.all() else "x")
    caption = (
        "Left: the errors against the adaptive solution. Right: the values in the corners of the plate's end, which"
        " never settle if the corner is singular."
    )
    return Picture("rates", style.legend_below(figure, [errors, corners]), caption)


def _near_the_end(study: ConvergenceOutcome) -> Array:
    case = study.case
    in_fillet = np.linspace(-case.fillet_length, 0, 60)[:-1]
    distance = np.concatenate([in_fillet, np.linspace(0, 3 * case.adhesive.thickness, 300)])
    return from_end(case, "right" if study.reference.right_end_governs else "left", distance)


def _near_the_notch(study: ConvergenceOutcome, notch: int) -> Array:
    """Return the first few adhesive thicknesses on the side of the notch where the shear peaks."""
    left, right = unbonded_at(study.case, notch)
    distance = study.case.adhesive.thickness * np.linspace(1e-4, 3, 300)
    if study.reference.notches[notch].peak_shear_at <= left:
        return left - distance
    return right + distance


def _profiles(study: ConvergenceOutcome, path: str, x: Array, caption: str) -> Picture:
    figure, axes = style.panels(2, math.ceil((len(study.levels) + 1) / 5), titled=True)
    for stress, ax in zip(STRESSES, axes, strict=True):
        for k, level in enumerate(study.levels):
            ax.plot(x, getattr(getattr(level.solution, path), stress)(x), label=level.label, **style.family_look(k))
        if path == "mid_adhesive":
            adaptive = getattr(study.reference.mid_adhesive, stress)(x)
            ax.plot(x, adaptive, label="adaptive", color="black", linewidth=0.9)
        ax.set_title(f"FE, {quantity_label(path)}")
        style.labelled(ax, style.X_LABEL, f"{stress.capitalize()} (MPa)")
    return Picture(path.replace("_", "-"), style.legend_below(figure, axes, 5), caption)


def _in_the_middle(study: ConvergenceOutcome) -> Picture:
    if study.notch is None:
        x, where = _near_the_end(study), "at the plate's end"
    else:
        x, where = _near_the_notch(study, study.notch), "beside the notch"
    return _profiles(study, "mid_adhesive", x, f"The middle of the adhesive {where}, where the stresses are finite.")


def _window(study: ConvergenceOutcome, mesh: Mesh) -> Window:
    """Return the window on the place that governs. A half model has only the left one of two mirrored places."""
    case, fields = study.case, study.reference.fields
    if study.notch is None:
        return end_window(fields, study.reference.right_end_governs and not mesh.half)
    x = notch_positions(case)[study.notch]
    if mesh.half:
        x = min(x, case.plate_length - x)
    return notch_window(fields, x, case.beam.notches[study.notch].depth)


def _edges(mesh: Mesh) -> Indices:
    """Return the two points of each edge of the mesh, once."""
    sides = np.stack([mesh.cells, np.roll(mesh.cells, 1, axis=1)], axis=2).reshape(-1, 2)
    return np.unique(np.sort(sides, axis=1), axis=0)


def _meshes(study: ConvergenceOutcome) -> Iterator[Picture]:
    meshes = {level.label: level.mesh for level in study.levels}
    if study.by == "order":
        meshes = {"every order": study.levels[0].mesh}
    titles = list(meshes)
    caption = "The mesh at the plate end." if study.notch is None else "The mesh at the notch."
    if study.levels[0].mesh.half:
        caption += " The case is symmetric, so only its left half is meshed."
    for start in range(0, len(titles), 2):
        figure, axes = style.panels(2, height=2.3, titled=True)
        for ax in axes[len(titles) - start :]:
            ax.remove()
        for title, ax in zip(titles[start : start + 2], axes, strict=False):
            mesh = meshes[title]
            draw_mesh(ax, study.case, mesh.points, _edges(mesh), _window(study, mesh))
            ax.set_title(title)
        yield Picture(f"meshes-{start // 2 + 1}", figure, caption)


def _command(study: ConvergenceOutcome) -> str:
    first = study.levels[0]
    options: dict[str, object]
    if study.by == "size":
        sizes = ",".join(f"{level.size:.12g}" for level in study.levels)
        options = {"--element": first.solution.element, "--sizes": sizes}
    else:
        options = {"--orders": ",".join(str(level.order) for level in study.levels), "--size": first.size}
    positions = [f"{each.x:.12g}" for each in study.followed if each.kind == "point" and each.stress == "shear"]
    options |= {"--solver": study.solver, "--at": ",".join(positions) or None}
    return " ".join(["bondline converge case.toml", *command_words(options)])


@style.house_style()
def page(study: ConvergenceOutcome) -> Page:
    in_corner = "The interface between beam and adhesive. Each finer mesh climbs higher at the corner."
    blocks: list[Block] = [
        Paragraph(" ".join(finding(study)), lead=True),
        Bullets(study.warnings, warning=True),
        _rates(study),
        verdict_table(study),
        Heading("Level by level"),
        value_table(study),
        _in_the_middle(study),
        Heading("The corners"),
        corner_table(study),
        _profiles(study, "beam_adhesive", _near_the_end(study), in_corner),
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
