"""The report and the files of `bondline compare`. It leads with what the user brought or asked for."""

import shlex
from collections.abc import Iterator
from functools import partial

from analytic.formulas.models import simplifications
from bondline.beam.case import End
from bondline.profile import STRESSES
from comparisons.drawing import style
from comparisons.files import atomic
from comparisons.files.folder import Content
from comparisons.files.formats import csv_text
from comparisons.reporting.page import Block, Bullets, Heading, Page, Paragraph, Picture
from comparisons.reporting.sections import closing, the_beam, title_of
from comparisons.scoring.figures import gauge_blocks
from comparisons.scoring.wording import MOST_SETS
from comparisons.text import listed, number, percent
from fem import Solution, Solution3D

from . import contours, curves, tables
from .data import as_columns
from .result import Result
from .wording import cracking, end_name, finding, largest_in_3d

_SIGNS = "Shear is positive where it builds up tension in the plate as x grows. Peel is positive in tension."
_LOW = 2.0
"""The height of the axes of a minor figure, in inches."""
_CRACKED = (
    "In the cracked section, sections stay plane, the plate does not slip, the bars stay elastic and the concrete "
    "carries no tension. It has the case's free strains, uniform damage and load at bonding. With a redundant support "
    "it keeps the moments of the uncracked beam. It does not hold near a plate end."
)


def _close_up(result: Result, end: End, name: str, remark: str = "") -> Picture:
    figure = style.side_by_side([partial(curves.stress, result, stress, end=end) for stress in STRESSES], 4)
    caption = f"Shear and peel near the {end_name(result.case, end)}."
    if end != result.end and end == curves.shown_end(result):
        caption += f" Your data are there, but the formulas are scored at the {end_name(result.case, result.end)}."
    return Picture(name, figure, f"{caption} {remark}")


def _peak_stresses(result: Result) -> Iterator[Block]:
    yield from [Heading("Peak stresses")] if result.matches else ()
    if result.fe or result.models:
        yield _close_up(result, curves.shown_end(result), "near-end", _SIGNS)
    places = tables.places_table(result, positions=True) if tables.places_differ(result) else None
    found = (tables.positions_table(result), tables.peak_table(result), places, tables.share_table(result))
    yield from filter(None, found)
    if result.checks:
        yield Heading("Checks on your model" + "s" * (len(result.checks) > 1))
        yield from (tables.check_table(result, name) for name in result.checks)


def _in_three_dimensions(result: Result, solid: Solution3D) -> Iterator[Block]:
    yield Heading("The solution in 3D")
    sag = "" if result.case.loads.pull else f" The deflection at mid-span is {number(solid.midspan_deflection)} mm."
    yield Paragraph(f"{largest_in_3d(result, solid)}{sag} The mesh has {solid.dofs:,} unknowns.")
    figure, axes = style.panels(2, titled=True)
    for stress, ax, left in zip(STRESSES, axes, (0.08, 0.58), strict=True):
        contours.plan(result, stress, ax).set_position((left, 0.16, 0.335, 0.74))
    caption = f"Plan of the {end_name(result.case, result.end)} at mid-adhesive, not to scale."
    yield Picture("plan", figure, f"{caption} Dashed contours are negative. A cross marks the largest value.")
    figure = style.side_by_side([partial(contours.width, result, stress) for stress in STRESSES])
    yield Picture("width", figure, "The stresses across the plate's width, at the x where the mean of each peaks.")
    yield tables.solid_table(result, solid)


def _along_the_plate(result: Result) -> Iterator[Block]:
    case = result.case
    yield Heading("Along the plate")
    for end in case.plate_ends:
        has_data = any(match.at_own_load and len(match.distances(end, *STRESSES)) for match in result.matches)
        if end != curves.shown_end(result) and (has_data or not (case.is_symmetric or case.loads.pull)):
            yield _close_up(result, end, "other-end")
    caption = "Shear and peel along the whole plate. The x axis is stretched where they peak."
    caption += " The grey band belongs to the fixed support." * (len(case.plate_ends) == 1)
    figure = style.side_by_side([partial(curves.stress, result, stress, whole=True) for stress in STRESSES], 4, _LOW)
    yield Picture("whole-plate", figure, caption)
    plots = [curves.plate_force, curves.plate_strain]
    caption = "The plate's axial force, and the strain of its outer face since bonding."
    if not case.loads.pull:
        plots.append(curves.deflection)
        caption += " FE reads the deflection at mid-depth, and includes shear deformation."
    few = result.with_few_models
    caption += " One built-in formula is drawn; profiles.csv has all." * (few is not result)
    name = "force-strain" if case.loads.pull else "force-deflection"
    yield Picture(name, style.side_by_side([partial(plot, few) for plot in plots], 4, _LOW), caption)


def _formulas_in_detail(result: Result) -> Iterator[Block]:
    yield Heading("The formulas: scores and notes")
    yield from filter(None, (tables.score_table(result), tables.midspan_table(result.with_few_models)))
    names: dict[str, list[str]] = {}
    for name, profile in result.models.items():
        for note in profile.notes:
            names.setdefault(note, []).append(name)
    shared = simplifications(result.case)
    yield Bullets([f"{', '.join(models)}. {note}" for note, models in names.items() if note not in shared])
    yield from [Paragraph(_CRACKED)] if result.cracked else ()


def _finite_elements(result: Result, fe: Solution) -> Iterator[Block]:
    yield Heading("The FE solution and its mesh")
    half = " The case is symmetric, so one half was solved." if result.case.is_symmetric else ""
    yield Paragraph(
        f"FE is in plane stress, with {fe.element} elements and {fe.dofs:,} unknowns.{half} The estimated error of the "
        f"mid-adhesive stresses is {percent(fe.estimated_error)} of their peaks. "
        f"The tolerance is {percent(fe.tolerance)}."
    )
    yield from filter(None, [None if tables.places_differ(result) else tables.places_table(result, positions=True)])
    caption = (
        "The three paths through the adhesive. Within a quarter of its thickness from a singular corner, the stresses "
        "on the interfaces depend on the mesh and are not drawn."
    )
    yield Picture("paths", style.side_by_side([partial(curves.paths, result, s) for s in STRESSES], 5, _LOW), caption)
    figure, axes = style.panels(2, height=2.1, titled=True)
    for stress, ax, left in zip(STRESSES, axes, (0.075, 0.575), strict=True):
        contours.contours(result, stress, ax).set_position((left, 0.17, 0.345, 0.72))
    caption = "The stresses at the plate end. Dashed contours are negative. White discs cover the singular corners."
    yield Picture("contours", figure, caption)
    figure, axes = style.panels(2, height=2.1)
    for zoom, ax in zip((0.08, 1.0), axes, strict=True):
        contours.mesh(result, ax, zoom=zoom)
    yield Picture("mesh", figure, "The mesh at the plate end, from afar and close up. The plate is the darkest part.")


def _command(result: Result) -> str:
    """The command that repeats the run. What only Python can give is named in a comment."""
    unsaid = [model.name for model in result.chosen if model.is_users and not getattr(model, "source", "")]
    unsaid += [] if "--overlay" in result.options else [overlay.name for overlay in result.overlays[:MOST_SETS]]
    command = shlex.join(["bondline", "compare", "case.toml", *result.options])
    command += f"  # and from Python: {listed(unsaid)}" if unsaid else ""
    return "".join(letter if letter.isprintable() else " " for letter in command)


@style.house_style()
def page(result: Result) -> Page:
    blocks: list[Block] = [Paragraph(" ".join(finding(result)), lead=True)]
    if result.matches:
        blocks += [Heading("Your data"), *gauge_blocks(result.matches, result.overlay_zero, result.cracks_above)]
    blocks += _peak_stresses(result)
    first_figure = next((place for place, block in enumerate(blocks) if isinstance(block, Picture)), 0)
    blocks.insert(first_figure + 1, Bullets(result.warnings, warning=True))
    blocks += [Paragraph(cracking(result))] if result.first_crack or result.cracked else ()
    blocks += _in_three_dimensions(result, result.fe3d) if result.fe3d else ()
    blocks += _along_the_plate(result) if result.fe or result.models else ()
    blocks += the_beam(result.case)
    appendix = [
        *(_formulas_in_detail(result) if result.models or result.cracked else ()),
        *(_finite_elements(result, result.fe) if result.fe else ()),
        *closing(result.case, _command(result), [f"{model.name}: {model.citation}" for model in result.chosen]),
    ]
    return Page(title_of(result.case), "Interface stresses by FE and by formula", blocks, appendix)


def data_files(result: Result) -> dict[str, Content]:
    solutions = {"fields.vtu": result.fe, "fields-3d.vtu": result.fe3d}
    fields = {name: atomic.produced(solved.fields.write, ".vtu") for name, solved in solutions.items() if solved}
    return {"profiles.csv": csv_text(as_columns(result)), **fields}
