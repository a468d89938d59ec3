"""The report of `bondline failure`."""

import shlex
from collections.abc import Iterator
from functools import partial

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from comparisons.drawing import style
from comparisons.drawing.repairs import repair_entries
from comparisons.labels import reference
from comparisons.reporting.page import Block, Bullets, Heading, Page, Paragraph, Picture
from comparisons.reporting.sections import closing, the_beam, title_of
from comparisons.scoring.figures import gauge_blocks
from comparisons.text import kN

from . import figures, tables, wording
from .cracks import crack_pattern
from .result import FailureOutcome
from .shear import governs
from .stages import few_steps, last_step

_METHODS = {
    "cohesive": (
        "The plane at the middle of the adhesive is rigid until its shear and its tensile peel together reach their"
        " strengths. Then it softens, and each pure mode uses up its toughness. Its two faces never overlap. The"
        " equilibrium path is followed through any snap-back, and the mesh is refined until the load settles."
    ),
    "cracking": (
        "The concrete is a mesh of small square cells in plane stress, which crack in tension and crush in compression."
        " The bars yield and slip, the stirrups are smeared over the cells, and the plate slips on its bond law. The"
        " beam first carries any load before bonding without the plate. Then the displacement of the loads is raised"
        " in steps until the beam fails. The cells miss a diagonal crack, so every section is also checked in shear by"
        " Model Code 2010, and the lower load is the verdict."
    ),
}
_LIMITS = (
    "Nothing varies across the width.",
    "The load is applied once, and for a short time. Fatigue, creep and ageing are not modelled.",
    "bondline converge --failure shows how the load moves when the analysis is refined.",
)


def _load_path(result: FailureOutcome) -> Picture:
    """A reinforced beam shows its slip only beside a measured one."""
    fe = result.solution
    quantities = ["deflection"]
    measures_slip = any(match.quantity == "slip" for match in result.curves)
    if measures_slip or not (fe.has_cracks or fe.case.is_control):
        quantities.insert(0, "slip")
    figure = style.side_by_side([partial(figures.load_path, result, each) for each in quantities], 4)
    caption = "The way to failure. Displacements count from the start of loading."
    if result.curves:
        caption += " Your test has the open markers."
    return Picture("load-path", figure, caption)


def _cracks(result: FailureOutcome) -> Picture:
    fe, beam = result.solution, result.case.beam
    in_shear = governs(result.shear, fe)
    steps = [fe.failure_step]
    caption = "The cracks at failure"
    if last_step(fe) > fe.failure_step and not in_shear:
        steps.append(last_step(fe))
        caption += ", and later, when the mechanism shows"
    caption += ". A thicker line is a wider crack."
    if in_shear:
        caption += " The dashed line is the section that fails the shear check. FE does not show its diagonal crack."
    slenderness = beam.section.depth / (beam.span + beam.section.depth)
    inches_each = min(1.4 * style.WIDTH * slenderness, 2.5) + 0.9
    figure = Figure((style.WIDTH, len(steps) * inches_each), layout="constrained")
    for step, (ax,) in zip(steps, figure.subplots(len(steps), squeeze=False), strict=True):
        crack_pattern(result, ax, step=step).label_outer()
    entries = repair_entries(result.case)
    if entries:
        figure.legend(handles=entries, loc="outside lower center", ncols=len(entries))
    return Picture("cracks", figure, caption)


def _cracked_stages(result: FailureOutcome) -> Picture:
    """The shear swings at every crack, so each load has a panel of its own."""
    fe = result.solution
    steps, figure = few_steps(fe), Figure((style.WIDTH, 4.1))
    margins = {"left": 0.09, "right": 0.97, "bottom": 0.25, "top": 0.97, "wspace": 0.24, "hspace": 0.18}
    grid = figure.add_gridspec(len(steps), 2, **margins)
    strain = figures.bond_stages(result, "strain", figure.add_subplot(grid[:, 0]))
    shears: list[Axes] = []
    for row, step in enumerate(reversed(steps)):
        ax = figure.add_subplot(grid[row, 1], sharey=shears[0] if shears else None)
        shears.append(figures.bond_stages(result, "shear", ax, steps=[step]))
        load = f"{kN(fe.path.factor[step] * result.case.total_load)} kN"
        ax.set_ylabel("Shear\n(MPa)")
        ax.text(1.01, 0.5, load, transform=ax.transAxes, rotation=270, va="center", fontsize=9)
        if step != steps[0]:
            ax.set_xlabel("")
            ax.tick_params(labelbottom=False)
    low, high = shears[0].get_ylim()
    limit = 2 * fe.bond.shear_strength  # An elastic peak far above it would flatten all else.
    shears[0].set_ylim(max(low, -limit), min(high, limit))
    caption = "Left: the plate's strain. Right: the interface shear at each load, which changes sign at each crack."
    if result.case.is_symmetric:
        caption += " The beam is symmetric, so its left half is shown."
    return Picture("stages", style.legend_below(figure, [strain, *shears], 3), caption)


def _stages(result: FailureOutcome) -> Picture:
    if result.solution.has_cracks:
        return _cracked_stages(result)
    if result.case.loads.pull:
        quantities, caption = ("shear", "strain"), "The shear and the plate's strain. The plate is pulled to the right."
    else:
        quantities, caption = ("shear", "peel"), "The stresses at the middle of the adhesive, where the bond is worst."
    plots = [partial(figures.bond_stages, result, each) for each in quantities]
    return Picture("stages", style.side_by_side(plots, 5), caption)


def _inputs(result: FailureOutcome) -> Iterator[Block]:
    yield from the_beam(result.case)
    sources = wording.bond_sources(result) if result.fe else ""
    if sources:
        yield Paragraph(sources)


def _formulas(result: FailureOutcome) -> Iterator[Block]:
    table = tables.model_table(result)
    if table and result.models:
        yield Heading("The formulas")
        yield table
        yield Bullets(wording.model_notes(result))


def _working(result: FailureOutcome) -> list[Block]:
    working = list(tables.working_tables(result))
    return [Heading("The working of the formulas"), *working] if working else []


def _opening(result: FailureOutcome, path: Picture | None) -> Iterator[Block]:
    """Yield what a reader looks for first: the situations, their own test, and the cracks of a concrete beam."""
    situations = tables.situation_table(result)
    if situations:
        yield situations
    if path:
        yield path
    gauges = list(gauge_blocks(result.gauges, result.overlay_zero))
    yield from gauges[:1]
    if result.solution.has_cracks:
        yield _cracks(result)
    yield from filter(None, map(tables.curve_table, result.curves))
    yield from gauges[1:]
    yield Bullets([line for match in result.curves for line in match.curve.reading])


def _body(result: FailureOutcome) -> Iterator[Block]:
    """A concrete beam leads with its curve and its cracks. For any other case a checker needs the inputs first."""
    fe, path = result.solution, _load_path(result)
    leads_with_path = fe.has_cracks or bool(result.curves)
    yield from _opening(result, path if leads_with_path else None)
    if not fe.has_cracks:
        yield from _inputs(result)
    yield Heading("The way to failure")
    yield tables.event_table(result)
    stresses = tables.stress_table(result)
    if stresses:
        yield stresses
    if not leads_with_path and last_step(fe) > 0:
        yield path
    if not fe.case.is_control:
        yield _stages(result)
    yield from _formulas(result)
    if fe.has_cracks:
        yield from _inputs(result)
    yield Heading("The method")
    yield Paragraph(_METHODS[fe.analysis])
    yield Bullets(wording.trust(fe))


@style.house_style()
def page(result: FailureOutcome) -> Page:
    """Lay out the report. Without FE the working of the formulas is its main part, and else it is in the appendix."""
    lead = [wording.verdict(result), *wording.about_the_test(result), *wording.findings(result)]
    blocks: list[Block] = [Paragraph(" ".join(lead), lead=True), Bullets(result.warnings, warning=True)]
    appendix: list[Block] = []
    if result.fe:
        blocks += _body(result)
        appendix += _working(result)
    else:
        blocks += [*_formulas(result), *_working(result), *_inputs(result)]
    command = shlex.join(["bondline", "failure", "case.toml", *result.options])
    references = [reference(model.name, model.citation) for model in result.chosen]
    appendix += closing(result.case, command, references, _LIMITS)
    return Page(title_of(result.case), "Failure load", blocks, appendix)
