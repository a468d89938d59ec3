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
from comparisons.text import Table, listed, number

from . import curves, data_tables, points
from .data import as_columns
from .peak_tables import check_table, ends_table, peak_table, score_table
from .report_3d import in_three_dimensions
from .report_fe import finite_elements
from .result import Result
from .wording import coinciding, cracking, finding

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


def _data(result: Result) -> Iterator[Block]:
    if not result.matches:
        return
    yield Heading("Your data")
    yield Bullets(data_tables.readings(result))
    plain = "They are drawn with the curves, and scored in the tables of the models."
    yield Paragraph(data_tables.assumptions(result) or plain)
    apart = [m for m in result.matches if not m.at_own_load or "strain" in m.given]
    held = [
        q
        for q in ("strain", *STRESSES, "plate_force", "deflection")
        if any(q in m.given or (q == "shear" and m.pairs) for m in apart)
    ]
    for start in range(0, len(held), 2):
        figure = style.side_by_side([partial(points.gauges, result, quantity) for quantity in held[start : start + 2]])
        caption = "Your data as open markers, each with the solution at its own load in the same colour."
        if "shear" in held[start : start + 2] and any(match.pairs for match in apart):
            caption += " Shear from strain is E·t·Δε/Δx between neighbours: compare it with the crosses, not the line."
        caption += f" At most {data_tables.MOST_LEVELS} sets are drawn." * (len(apart) > data_tables.MOST_LEVELS)
        yield Picture("gauges" + f"-{start // 2 + 1}" * bool(start), figure, caption)
    yield from filter(None, (data_tables.data_table(result, result.matches), data_tables.pair_table(result.matches)))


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
    unsaid += [overlay.name for overlay in result.overlays if "--overlay" not in result.options][
        : data_tables.MOST_LEVELS
    ]
    command = shlex.join(["bondline", "compare", "case.toml", *result.options])
    command += f"  # and from Python: {listed(unsaid)}" if unsaid else ""
    return "".join(letter if letter.isprintable() else " " for letter in command)


@style.house_style()
def page(result: Result) -> Page:
    fe, curved = result.fe, bool(result.fe or result.models)
    blocks = [
        Paragraph(" ".join(finding(result)), lead=True),
        *([_close_up(result, curves.shown_end(result), "near-end", _SIGNS)] if curved else ()),
        Bullets(result.warnings, warning=True),
        peak_table(result),
        *([ends_table(result, fe, positions=True)] if fe else ()),
        *([Heading("Your model" + "s" * (len(result.checks) > 1))] if result.checks else ()),
        *(check_table(result, name) for name in result.checks),
        *_data(result),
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
