"""How a notebook shows the values of the layers below: a case as its sketch, and a solution as a short table.

They reach `html` through `bondline.display`. The result of a study shows itself, through `Reported`.
"""

from collections.abc import Mapping
from functools import singledispatch

from bondline import Case, Profile
from bondline.beam.advice import case_warnings
from bondline.beam.places import place_caption, place_cells, place_header
from comparisons.drawing.style import house_style
from comparisons.reporting.page import notebook_html, notebook_picture
from comparisons.reporting.sections import sketch_picture
from comparisons.text import MPa_root_m, Table, kN, number, percent, short
from fem import Solution, Solution3D
from fem.beam.failure import Failure


@singledispatch
def html(value: object) -> str:
    """Return the HTML that a notebook shows for the value."""
    raise TypeError(f"a notebook has no view of a {type(value).__name__}")


@html.register
def _case(case: Case) -> str:
    with house_style():
        return notebook_picture(case.title, sketch_picture(case), case_warnings(case))


def _peaks(case: Case, profiles: Mapping[str, Profile]) -> Table:
    """The main values of each profile. Its key is the words that follow the name of a stress."""
    nowhere = place_cells(case, None)
    rows = []
    for where, profile in profiles.items():
        rows.append([f"Peak shear{where} (MPa)", number(profile.peak_shear), *place_cells(case, profile.peak_shear_at)])
        rows.append([f"Peak peel{where} (MPa)", number(profile.peak_peel), *place_cells(case, profile.peak_peel_at)])
    profile = next(iter(profiles.values()))
    rows.append(["Plate force at mid-span (kN)", kN(profile.midspan_plate_force), *nowhere])
    if profile.tip_deflection is None:
        rows.append(["Deflection at mid-span (mm)", number(profile.midspan_deflection), *nowhere])
    else:
        rows.append(["Deflection at the tip (mm)", number(profile.tip_deflection), *nowhere])
    caption = f"The stresses are those in the middle of the adhesive. {place_caption(case)}"
    return Table(["", "FE", *place_header(case)], rows, caption)


def _notches(solution: Solution) -> Table | None:
    case = solution.case
    rows = [
        [
            f"{short(notch.depth)} mm deep",
            *place_cells(case, notch.at - case.plate_start),
            *map(MPa_root_m, (notch.stress_intensity, notch.unplated)),
            *map(number, (notch.peak_shear, notch.peak_peel)),
        ]
        for notch in solution.notches
    ]
    header = ["Notch", *place_header(case), "K MPa·√m", "K without the plate", "Shear MPa", "Peel MPa"]
    return Table(header, rows) if rows else None


def _accuracy(solution: Solution | Solution3D) -> str:
    return f"with {solution.dofs:,} unknowns. The mesh's estimated error is {percent(solution.estimated_error)}."


@html.register
def _solution(solution: Solution) -> str:
    tables = [_peaks(solution.case, {"": solution.mid_adhesive}), _notches(solution)]
    return notebook_html(f"Elastic FE in plane stress, {_accuracy(solution)}", tables, solution.warnings)


@html.register
def _solid(solution: Solution3D) -> str:
    profiles = {", mean across the width": solution.mean, " on the centre line": solution.centre}
    return notebook_html(
        f"Elastic FE in 3D, {_accuracy(solution)}", [_peaks(solution.case, profiles)], solution.warnings
    )


@html.register
def _failure(failure: Failure) -> str:
    case = failure.case
    rows = [
        [event.name, kN(event.factor * case.total_load), *place_cells(case, event.x)]
        for event in failure.events
        if not event.beyond_model
    ]
    events = Table(["Event", "Load kN", *place_header(case)], rows, place_caption(case))
    headline = " ".join([f"Failure at {kN(failure.load)} kN: {failure.mode}.", *failure.assumptions[:1]])
    return notebook_html(headline, [events], failure.warnings)
