"""The report and the files of `bondline compare`. It leads with what the user brought or asked for."""

import shlex
from collections.abc import Iterator
from functools import partial

from matplotlib.figure import Figure

from analytic.formulas.scope import simplifications
from bondline import Case
from bondline.beam.case import End
from bondline.profile import STRESSES, notch_zones
from comparisons.drawing import style
from comparisons.files import atomic
from comparisons.files.folder import Content
from comparisons.files.formats import csv_text
from comparisons.labels import formula_label, reference
from comparisons.reporting.page import Block, Bullets, Heading, Page, Paragraph, Picture
from comparisons.reporting.sections import closing, the_beam, title_of
from comparisons.scoring.figures import gauge_blocks
from comparisons.scoring.wording import MOST_SETS
from comparisons.text import Table, listed, number, percent
from fem import Solution, Solution3D

from . import contours, curves, peak_tables, tables, wording
from .data import as_columns
from .result import ComparisonOutcome
from .windows import shown_end

_SIGNS = "Shear is positive where it builds up tension in the plate as x grows. Peel is positive in tension."
_LOW = 2.0
"""The height of the axes of a minor figure, in inches."""
_ROOM_FOR_AN_AXIS = 0.25
"""What the axis along the span needs above a figure, in inches."""
_CRACKED = (
    "In the cracked section, sections stay plane, the plate does not slip, the bars stay elastic and the concrete "
    "carries no tension. It has the case's free strains, uniform damage and load at bonding. With a redundant support "
    "it keeps the moments of the uncracked beam. It does not hold near a plate end."
)


def _present(*found: Table | None) -> list[Table]:
    return [table for table in found if table]


def _with_span_axes(figure: Figure, case: Case) -> Figure:
    """Give each panel a second axis with the positions of the case file, and make room for it."""
    if not case.plate_start:
        return figure
    shrink = figure.get_figheight() / (figure.get_figheight() + _ROOM_FOR_AN_AXIS)
    figure.set_figheight(figure.get_figheight() + _ROOM_FOR_AN_AXIS)
    for ax in figure.axes:
        left, bottom, width, height = ax.get_position(original=True).bounds
        ax.set_position((left, bottom * shrink, width, height * shrink))
        style.span_axis(ax, case)
    return figure


def _close_up(result: ComparisonOutcome, end: End | None = None, notch: int | None = None) -> Figure:
    plots = [partial(curves.stress, result, stress, end=end, notch=notch) for stress in STRESSES]
    return _with_span_axes(style.side_by_side(plots, 4), result.case)


def _end_picture(result: ComparisonOutcome, end: End, name: str) -> Picture:
    caption = f"Shear and peel near the {wording.end_name(result.case, end)}."
    if end != result.end and end == shown_end(result):
        scored = wording.end_name(result.case, result.end)
        caption += f" Your data are there, but the formulas are scored at the {scored}."
    return Picture(name, _close_up(result, end=end), f"{caption} {_SIGNS}")


def _worst_notch(result: ComparisonOutcome, fe: Solution) -> int | None:
    """Return the notch that governs, or else the one with the largest shear beside it."""
    if result.notch is not None:
        return result.notch
    under_plate = [k for k, zone in enumerate(notch_zones(result.case)) if zone]
    return max(under_plate, key=lambda k: abs(fe.notches[k].peak_shear), default=None)


def _at_the_notches(result: ComparisonOutcome, fe: Solution) -> Iterator[Block]:
    notch = _worst_notch(result, fe)
    if notch is not None:
        caption = f"Shear and peel beside {wording.notch_name(result.case, notch)}."
        if result.built_in:
            caption += " The built-in formulas ignore the notch."
        yield Picture("near-notch", _close_up(result, notch=notch), f"{caption} {_SIGNS}")
    yield from _present(peak_tables.notch_table(result), peak_tables.own_at_notches_table(result))


def _at_the_ends(result: ComparisonOutcome) -> Iterator[Block]:
    if result.fe or result.models:
        yield _end_picture(result, shown_end(result), "near-end")
    yield peak_tables.peak_table(result)
    if peak_tables.places_differ(result):
        yield from _present(peak_tables.places_table(result, with_offsets=True))


def _peak_stresses(result: ComparisonOutcome) -> Iterator[Block]:
    """The place that governs comes first."""
    fe = result.fe
    if result.matches:
        yield Heading("Peak stresses")
    if fe and result.notch is not None:
        yield from _at_the_notches(result, fe)
        yield Heading("At the plate's ends")
        yield Paragraph(wording.at_the_plates_end(result, fe))
        yield from _at_the_ends(result)
    else:
        yield from _at_the_ends(result)
        if fe and fe.notches:
            yield Heading("At the notches")
            yield from _at_the_notches(result, fe)
    yield from _present(tables.positions_table(result), peak_tables.share_table(result))
    if result.checks:
        yield Heading("Checks on your models" if len(result.checks) > 1 else "Checks on your model")
        yield from (tables.check_table(result, name) for name in result.checks)


def _in_the_beam(result: ComparisonOutcome) -> Iterator[Block]:
    fibres, cracking = tables.fibres_table(result), wording.cracking(result)
    if fibres or cracking:
        yield Heading("Stresses in the beam")
    yield from _present(fibres)
    if cracking:
        yield Paragraph(cracking)


def _in_three_dimensions(result: ComparisonOutcome, solid: Solution3D) -> Iterator[Block]:
    yield Heading("The solution in 3D")
    text = wording.largest_in_3d(result, solid)
    if not result.case.loads.pull:
        text += f" The deflection at mid-span is {number(solid.midspan_deflection)} mm."
    yield Paragraph(f"{text} The mesh has {solid.dofs:,} unknowns.")
    figure, axes = style.panels(2, titled=True)
    for stress, ax, left in zip(STRESSES, axes, (0.08, 0.58), strict=True):
        contours.plan(result, stress, ax).set_position((left, 0.16, 0.335, 0.74))
    caption = f"Plan of the {wording.end_name(result.case, result.end)} at mid-adhesive, not to scale."
    yield Picture("plan", figure, f"{caption} Dashed contours are negative. A cross marks the largest value.")
    figure = style.side_by_side([partial(contours.width, result, stress) for stress in STRESSES])
    yield Picture("width", figure, "The stresses across the plate's width, at the x where the mean of each peaks.")
    yield peak_tables.solid_table(result, solid)


def _along_the_plate(result: ComparisonOutcome) -> Iterator[Block]:
    case = result.case
    yield Heading("Along the plate")
    for end in case.plate_ends:
        has_data = any(match.at_own_load and len(match.distances(end, *STRESSES)) for match in result.matches)
        if end != shown_end(result) and (has_data or not (case.is_symmetric or case.loads.pull)):
            yield _end_picture(result, end, "other-end")

    caption = "Shear and peel along the whole plate. The x axis is stretched where they peak."
    if len(case.plate_ends) == 1:
        caption += " The grey band belongs to the fixed support."
    plots = [partial(curves.stress, result, stress, whole=True) for stress in STRESSES]
    yield Picture("whole-plate", style.side_by_side(plots, 4, _LOW), caption)

    name, caption = "force-strain", "The plate's axial force, and the strain of its outer face since bonding."
    plots = [partial(curves.plate_force, result), partial(curves.plate_strain, result)]
    if not case.loads.pull:
        name = "force-deflection"
        plots.append(partial(curves.deflection, result))
        caption += " FE reads the deflection at mid-depth, and includes shear deformation."
    yield Picture(name, style.side_by_side(plots, 4, _LOW), caption)


def _formulas_in_detail(result: ComparisonOutcome) -> Iterator[Block]:
    yield Heading("The formulas: scores and notes")
    yield from _present(tables.score_table(result), tables.midspan_table(result))
    among_warnings = simplifications(result.case)
    labels_by_note: dict[str, list[str]] = {}
    for name, profile in result.models.items():
        for note in profile.notes:
            if note not in among_warnings:
                labels_by_note.setdefault(note, []).append(formula_label(name))
    yield Bullets([f"{'; '.join(labels)}: {note}" for note, labels in labels_by_note.items()])
    if result.cracked:
        yield Paragraph(_CRACKED)


def _on_the_mesh(fe: Solution) -> Iterator[str]:
    yield f"FE is in plane stress, with {fe.element} elements and {fe.dofs:,} unknowns."
    if fe.case.is_symmetric:
        yield "The case is symmetric, so one half was solved."
    yield f"The estimated error of the mid-adhesive stresses is {percent(fe.estimated_error)} of their peaks."
    if fe.notches:
        yield "It covers the stress intensities too, which come from the J-integral."
    yield f"The tolerance is {percent(fe.tolerance)}."


def _finite_elements(result: ComparisonOutcome, fe: Solution) -> Iterator[Block]:
    yield Heading("The FE solution and its mesh")
    yield Paragraph(" ".join(_on_the_mesh(fe)))
    if not peak_tables.places_differ(result):
        yield from _present(peak_tables.places_table(result, with_offsets=True))
    caption = (
        "The three paths through the adhesive. Within a quarter of its thickness from a singular corner, the stresses "
        "on the interfaces depend on the mesh and are not drawn."
    )
    plots = [partial(curves.paths, result, stress) for stress in STRESSES]
    yield Picture("paths", _with_span_axes(style.side_by_side(plots, 5, _LOW), result.case), caption)

    where, shown, zooms = f"the {wording.end_name(result.case, result.end)}", ("shear", "peel"), (0.08, 1.0)
    if result.notch is not None:
        where, shown, zooms = wording.notch_name(result.case, result.notch), ("axial", "shear"), (0.3, 1.0)
    figure, axes = style.panels(2, height=2.1, titled=True)
    for field, ax, left in zip(shown, axes, (0.075, 0.575), strict=True):
        contours.contours(result, field, ax).set_position((left, 0.17, 0.345, 0.72))
    caption = f"FE's stresses at {where}. Dashed contours are negative. White discs cover the singular corners."
    yield Picture("contours", figure, caption)
    figure, axes = style.panels(2, height=2.1)
    for zoom, ax in zip(zooms, axes, strict=True):
        contours.mesh(result, ax, zoom=zoom)
    caption = f"The mesh at {where}, from afar and close up. The plate is the darkest part."
    yield Picture("mesh", _with_span_axes(figure, result.case), caption)


def _command(result: ComparisonOutcome) -> str:
    """Return the command that repeats the run. What only Python can give is named in a comment."""
    from_python = [model.name for model in result.chosen if model.is_users and not getattr(model, "source", "")]
    if "--overlay" not in result.options:
        from_python += [overlay.name for overlay in result.overlays[:MOST_SETS]]
    command = shlex.join(["bondline", "compare", "case.toml", *result.options])
    if from_python:
        command += f"  # and from Python: {listed(from_python)}"
    return "".join(letter if letter.isprintable() else " " for letter in command)


def _main_part(result: ComparisonOutcome) -> list[Block]:
    blocks: list[Block] = [Paragraph(" ".join(wording.finding(result)), lead=True)]
    if result.matches:
        blocks += [Heading("Your data"), *gauge_blocks(result.matches, result.overlay_zero, result.cracks_above)]
    blocks += _peak_stresses(result)
    first_figure = next((place for place, block in enumerate(blocks) if isinstance(block, Picture)), 0)
    blocks.insert(first_figure + 1, Bullets(result.warnings, warning=True))
    blocks += _in_the_beam(result)
    if result.fe3d:
        blocks += _in_three_dimensions(result, result.fe3d)
    if result.fe or result.models:
        blocks += _along_the_plate(result)
    return [*blocks, *the_beam(result.case)]


def _appendix(result: ComparisonOutcome) -> Iterator[Block]:
    if result.models or result.cracked:
        yield from _formulas_in_detail(result)
    if result.fe:
        yield from _finite_elements(result, result.fe)
    yield from closing(
        result.case, _command(result), [reference(model.name, model.citation) for model in result.chosen]
    )


@style.house_style()
def page(result: ComparisonOutcome) -> Page:
    kind = "Interface stresses by FE and by formula"
    return Page(title_of(result.case), kind, _main_part(result), list(_appendix(result)))


def data_files(result: ComparisonOutcome) -> dict[str, Content]:
    files: dict[str, Content] = {"profiles.csv": csv_text(as_columns(result))}
    for name, solved in (("fields.vtu", result.fe), ("fields-3d.vtu", result.fe3d)):
        if solved:
            files[name] = atomic.produced(solved.fields.write, ".vtu")
    return files
