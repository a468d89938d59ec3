"""The report of `bondline failure`."""

import shlex
from collections.abc import Iterator
from functools import partial

from matplotlib.figure import Figure

from comparisons.drawing import style
from comparisons.reporting.page import Block, Bullets, Heading, Page, Paragraph, Picture
from comparisons.reporting.sections import closing, the_beam, title_of
from comparisons.scoring.figures import gauge_blocks

from . import figures, wording
from .result import Result
from .stages import last_step

_METHODS = {
    "cohesive": (
        "Beam, adhesive and plate are elastic and in plane stress. The plane at the middle of the adhesive is rigid"
        " until its shear and its tensile peel together reach their strengths. Then it softens linearly, and each pure"
        " mode uses up its toughness. The faces never overlap and have no friction. The equilibrium path is followed"
        " through any snap-back, and the debonding load is the highest load on it."
    ),
    "cracking": (
        "The concrete is a mesh of small square cells in plane stress, which crack in tension and crush in compression."
        " The bars yield and slip, the stirrups are smeared over the cells, and the plate slips on its bond law. The"
        " beam first carries the loads before bonding without the plate. Then the displacement of the loads is raised"
        " in steps until the beam fails."
    ),
}
_LIMITS = {
    "cohesive": (
        "Only the bond fails. The analysis stops being valid where the beam or the plate yields, cracks or buckles.",
        "Nothing varies across the width, and the load is applied once. Fatigue and ageing are not modelled.",
        "The load depends mostly on the toughnesses of the bond, so it is only as good as they are.",
    ),
    "cracking": (
        "The cell size is part of the model, so there is no mesh error. bondline converge --failure shows its effect.",
        "The positions of the cracks depend on a small seeded scatter of the tensile strength. A real beam has others.",
        "Nothing varies across the width, and the load is applied once. Fatigue and ageing are not modelled.",
    ),
}


def _path(result: Result) -> Picture:
    """A reinforced beam shows its slip only beside a measured one."""
    with_slip = result.analysis == "cohesive" or any(match.quantity == "slip" for match in result.curves)
    quantities = ["slip"] * with_slip + ["deflection"]
    figure = style.side_by_side([partial(figures.load_path, result, each) for each in quantities], 4)
    caption = "The way to failure. Displacements count from the start of loading."
    return Picture("load-path", figure, caption + " Your test has the open markers." * bool(result.curves))


def _cracks(result: Result) -> Picture:
    case, steps = result.case, sorted({result.fe.failure_step, last_step(result.fe)})
    slenderness = case.beam.section.depth / (case.beam.span + case.beam.section.depth)
    figure = Figure((style.WIDTH, len(steps) * (min(1.4 * style.WIDTH * slenderness, 2.5) + 0.7)), layout="constrained")
    for step, (ax,) in zip(steps, figure.subplots(len(steps), squeeze=False), strict=True):
        figures.crack_pattern(result, step, ax).label_outer()
    caption = "The cracks at failure" + ", and a little later, when the mechanism shows" * (len(steps) > 1)
    return Picture("cracks", figure, f"{caption}. A thicker line is a wider crack.")


def _stages(result: Result) -> Picture:
    if result.analysis == "cracking":
        quantities = "strain", "shear"
        caption = "The plate's strain and the interface shear. The grey lines are the beam that does not crack."
    elif result.case.loads.pull:
        quantities, caption = ("shear", "strain"), "The shear and the plate's strain. The plate is pulled to the right."
    else:
        quantities, caption = ("shear", "peel"), "The stresses at the middle of the adhesive, where the debond starts."
    plots = [partial(figures.bond_stages, result, each) for each in quantities]
    return Picture("stages", style.side_by_side(plots, 5), caption)


def _formulas(result: Result) -> Iterator[Block]:
    if result.models:
        yield from (Heading("The formulas"), wording.model_table(result), Bullets(wording.model_notes(result)))


def _body(result: Result) -> Iterator[Block]:
    """The user's test comes first. Then a checker needs the inputs, or the curve and the cracks of a concrete beam."""
    path, events, cracking = _path(result), wording.event_table(result), result.analysis == "cracking"
    path_first = cracking or bool(result.curves)
    gauges = list(gauge_blocks(result.gauges, result.overlay_zero))
    tables = list(filter(None, map(wording.curve_table, result.curves)))
    yield from [wording.situation_table(result)] if result.situations else ()
    yield from [path] if path_first else ()
    yield from gauges[:1]
    yield from [_cracks(result)] if cracking else ()
    yield from (*tables, *gauges[1:], Bullets([line for match in result.curves for line in match.curve.reading]))
    inputs = [*the_beam(result.case), wording.bond_table(result)]
    yield from () if cracking else inputs
    yield Heading("The way to failure")
    yield from (events, *[path] * (not path_first), _stages(result), *_formulas(result))
    yield from inputs if cracking else ()
    yield from (Heading("The method"), Paragraph(_METHODS[result.analysis]), Bullets(wording.trust(result)))


@style.house_style()
def page(result: Result) -> Page:
    lead = [wording.verdict(result), *wording.about_the_test(result), *wording.findings(result), wording.MEAN_VALUES]
    blocks = [Paragraph(" ".join(lead), lead=True), Bullets(result.warnings, warning=True), *_body(result)]
    command = shlex.join(["bondline", "failure", "case.toml", *result.options])
    references = [f"{model.name}: {model.citation}" for model in result.chosen]
    appendix = list(closing(result.case, command, references, _LIMITS[result.analysis]))
    return Page(title_of(result.case), "Failure load", blocks, appendix)
