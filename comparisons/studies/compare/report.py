"""The report and the files of `bondline compare`."""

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
from comparisons.text import NOTHING, Table, listed, number, percent
from fem import Solution, Solution3D

from . import contours, curves
from .data import as_columns
from .result import Result
from .tables import check_table, ends_table, peak_table, score_table
from .wording import coinciding, cracking, finding, largest_in_3d, mesh_error

_SIGNS = "Shear is positive where it builds up tension in the plate as x grows; peel is positive in tension."
_CRACKED = (
    "The cracked section is the bound on the other side from the uncracked FE beam: sections stay plane, the plate "
    "does not slip, and layers softer than 60 GPa carry no tension. It has the case's temperature, prestress and "
    "uniform damage, and with a redundant support the moments of the uncracked beam. It does not hold near a plate end."
)


def _close_up(result: Result, end: End, name: str, remark: str = "") -> Picture:
    figure = style.side_by_side([partial(curves.stress, result, stress, end=end) for stress in STRESSES])
    aside = end != result.end and end == curves.shown_end(result)
    reason = f", where your data are; the scores are those of the {result.end} end" * aside
    return Picture(name, figure, f"Shear and peel near the {end} plate end{reason}. {remark}")


def in_three_dimensions(result: Result, solid: Solution3D) -> Iterator[Block]:
    yield Heading("The beam in 3D")
    yield Paragraph(
        f"Hexahedra with {solid.dofs:,} unknowns; {mesh_error(solid)}. {largest_in_3d(result, solid)} "
        f"The deflection at mid-span is {number(solid.midspan_deflection)} mm."
    )
    figure, axes = style.panels(2, titled=True)
    for stress, ax, left in zip(STRESSES, axes, (0.08, 0.58), strict=True):
        contours.plan(result, stress, ax).set_position((left, 0.16, 0.335, 0.74))
    caption = f"Plan of the {result.end} plate end at mid-adhesive, not to scale. A cross marks the largest value."
    yield Picture("plan", figure, caption)
    figure = style.side_by_side([partial(contours.width, result, stress) for stress in STRESSES])
    yield Picture("width", figure, "Across the plate's width, at the x where the mean of each stress peaks.")
    rows = [
        [f"{end} end, {line}", *map(number, (peaks.peak_shear, peaks.peak_peel, peaks.tensile_peel))]
        for line, profile in (("mean across the width", solid.mean), ("centre line", solid.centre))
        for end, peaks in profile.ends.items()
    ]
    yield Table(["FE 3D", "Shear MPa", "Peel MPa", "Tensile peel MPa"], rows)


def _shares(fe: Solution) -> Table:
    peaks = fe.mid_adhesive.peak_shear, fe.mid_adhesive.peak_peel
    rows = []
    for load, parts in fe.load_shares.items():
        shares = (
            f"{part / peak:.1%}" if abs(peak) > fe.stress_floor else NOTHING
            for part, peak in zip(parts, peaks, strict=True)
        )
        rows.append(
            [load, *(cell for part, share in zip(parts, shares, strict=True) for cell in (number(part), share))]
        )
    places = (f"x = {at:.5g} mm" for at in (fe.mid_adhesive.peak_shear_at, fe.mid_adhesive.peak_peel_at))
    caption = "What each kind of load adds where FE's shear ({}) and peel ({}) are largest.".format(*places)
    return Table(["Load", "Shear (MPa)", "Share of peak", "Peel (MPa)", "Share of peak"], rows, caption)


def finite_elements(result: Result, fe: Solution) -> Iterator[Block]:
    yield Heading("The FE solution")
    half = " The case is symmetric and was solved as a half." if result.case.is_symmetric else ""
    yield Paragraph(
        f"Plane stress, {fe.element} elements, {fe.dofs:,} unknowns.{half} The mesh's estimated error in mid-adhesive "
        f"shear and peel, anywhere along the plate, is {percent(fe.estimated_error)} of their peaks; "
        f"the tolerance is {percent(fe.tolerance)}."
    )
    yield _shares(fe)
    caption = (
        "The three paths through the adhesive. Within a quarter of its thickness of a singular corner, stresses on "
        "the interfaces depend on the mesh and are not drawn."
    )
    yield Picture("paths", style.side_by_side([partial(curves.paths, result, s) for s in STRESSES], 3), caption)
    figure, axes = style.panels(2, height=2.1, titled=True)
    for stress, ax, left in zip(STRESSES, axes, (0.075, 0.575), strict=True):
        contours.contours(result, stress, ax).set_position((left, 0.17, 0.345, 0.72))
    caption = "Stresses at the plate end. The white discs cover the singular corners, which the colour range ignores."
    yield Picture("contours", figure, caption)
    figure, axes = style.panels(2, height=2.3)
    for zoom, ax in zip((0.08, 1.0), axes, strict=True):
        contours.mesh(result, ax, zoom=zoom)
    caption = "The mesh at the plate end, from afar and close up: beam grey, adhesive yellow, plate blue."
    yield Picture("mesh", figure, caption)


def _stresses(result: Result) -> Iterator[Block]:
    yield Heading("Interface stresses")
    for end in result.case.plate_ends:
        data = any(match.at_own_load and len(match.distances(end, *STRESSES)) for match in result.matches)
        if end != curves.shown_end(result) and (data or not result.case.is_symmetric):
            yield _close_up(result, end, "other-end")
    caption = "Shear and peel along the whole plate. The x axis is stretched towards each plate end."
    caption += " The grey band belongs to the fixed support." * (len(result.case.plate_ends) == 1)
    figure = style.side_by_side([partial(curves.stress, result, stress, whole=True) for stress in STRESSES])
    yield Picture("whole-plate", figure, caption)
    if result.fe and (table := score_table(result)).rows:
        yield table
    notes: dict[str, list[str]] = {}
    for name, profile in result.models.items():
        for note in profile.notes:
            notes.setdefault(note, []).append(name)
    shared = simplifications(result.case)
    yield Bullets([f"{', '.join(names)}. {note}" for note, names in notes.items() if note not in shared])


def _response(result: Result) -> Iterator[Block]:
    case, bound = result.case, result.cracked
    yield Heading("Plate force, strain and deflection")
    if bound:
        yield Paragraph(f"{cracking(result)} {_CRACKED}".strip())
    caption = (
        "Axial force in the plate; the strain of its outer face since bonding, with its own bending and expansion; "
        "and deflection, which FE reads at mid-depth and with shear deformation."
    )
    plots = [partial(plot, result) for plot in (curves.plate_force, curves.plate_strain, curves.deflection)]
    yield Picture("force-deflection", style.side_by_side(plots), caption)
    profiles = {"FE": result.fe.mid_adhesive} if result.fe else {}
    profiles |= {" = ".join(names): result.models[names[0]] for names in coinciding(result)}
    tip = "free" in case.beam.ends
    rows = [
        [
            name,
            number(p.midspan_plate_force / 1000),
            number(float(p.plate_strain(case.midspan)) * 1e6 if p.plate_strain else None),
            *map(number, [p.midspan_deflection, *[p.tip_deflection] * tip]),
        ]
        for name, p in profiles.items()
    ]
    if bound and bound.midspan_plate_force is not None and bound.midspan_plate_strain is not None:
        values = bound.midspan_plate_force / 1000, bound.midspan_plate_strain * 1e6, *[None] * (1 + tip)
        rows.append(["cracked section", *map(number, values)])
    header = ["At mid-span", "Plate force (kN)", "Plate strain (microstrain)", "Deflection (mm)"]
    yield Table(header + ["Tip deflection (mm)"] * tip, rows)


def _command(result: Result) -> str:
    """What only Python can give is named in a comment."""
    unsaid = [model.name for model in result.chosen if model.is_users and not getattr(model, "source", "")]
    unsaid += [overlay.name for overlay in result.overlays if "--overlay" not in result.options][:MOST_SETS]
    command = shlex.join(["bondline", "compare", "case.toml", *result.options])
    command += f"  # and from Python: {listed(unsaid)}" if unsaid else ""
    return "".join(letter if letter.isprintable() else " " for letter in command)


@style.house_style()
def page(result: Result) -> Page:
    fe, curved = result.fe, bool(result.fe or result.models)
    blocks = [
        Paragraph(" ".join(finding(result)), lead=True),
        *gauge_blocks(result.matches, result.overlay_zero, result.first_crack_factor),
        *([_close_up(result, curves.shown_end(result), "near-end", _SIGNS)] if curved else ()),
        Bullets(result.warnings, warning=True),
        peak_table(result),
        *([ends_table(result, fe, positions=True)] if fe else ()),
        *([Heading("Your model" + "s" * (len(result.checks) > 1))] if result.checks else ()),
        *(check_table(result, name) for name in result.checks),
        *(in_three_dimensions(result, result.fe3d) if result.fe3d else ()),
        *the_beam(result.case),
        *([*_stresses(result), *_response(result)] if curved else ()),
    ]
    appendix = [
        *(finite_elements(result, fe) if fe else ()),
        *closing(result.case, _command(result), [f"{model.name}: {model.citation}" for model in result.chosen]),
    ]
    return Page(title_of(result.case), "Interface stresses by FE and by formula", blocks, appendix)


def data_files(result: Result) -> dict[str, Content]:
    solutions = {"fields.vtu": result.fe, "fields-3d.vtu": result.fe3d}
    fields = {name: atomic.produced(solved.fields.write, ".vtu") for name, solved in solutions.items() if solved}
    return {"profiles.csv": csv_text(as_columns(result)), **fields}
