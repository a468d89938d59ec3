"""The report of `bondline failure`."""

import shlex
from collections.abc import Iterator
from functools import partial

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from comparisons.drawing import style
from comparisons.reporting.page import Block, Bullets, Heading, Page, Paragraph, Picture
from comparisons.reporting.sections import closing, the_beam, title_of
from comparisons.scoring.figures import gauge_blocks

from . import figures, wording
from .result import FailureOutcome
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
        " in steps until the beam fails."
    ),
}
_LIMITS = (
    "Nothing varies across the width.",
    "The load is applied once, and for a short time. Fatigue, creep and ageing are not modelled.",
    "bondline converge --failure shows how the load moves when the analysis is refined.",
)


def _path(result: FailureOutcome) -> Picture:
    """A reinforced beam shows its slip only beside a measured one."""
    with_slip = result.analysis == "cohesive" or any(match.quantity == "slip" for match in result.curves)
    quantities = ["slip"] * with_slip + ["deflection"]
    figure = style.side_by_side([partial(figures.load_path, result, each) for each in quantities], 4)
    caption = "The way to failure. Displacements count from the start of loading."
    return Picture("load-path", figure, caption + " Your test has the open markers." * bool(result.curves))


def _cracks(result: FailureOutcome) -> Picture:
    case, steps = result.case, sorted({result.fe.failure_step, last_step(result.fe)})
    slenderness = case.beam.section.depth / (case.beam.span + case.beam.section.depth)
    figure = Figure((style.WIDTH, len(steps) * (min(1.4 * style.WIDTH * slenderness, 2.5) + 0.7)), layout="constrained")
    for step, (ax,) in zip(steps, figure.subplots(len(steps), squeeze=False), strict=True):
        figures.crack_pattern(result, ax, step=step).label_outer()
    caption = "The cracks at failure" + ", and a little later, when the mechanism shows" * (len(steps) > 1)
    return Picture("cracks", figure, f"{caption}. A thicker line is a wider crack.")


def _cracked_stages(result: FailureOutcome) -> Picture:
    """The shear swings at every crack, so each load has a panel of its own."""
    steps, figure = few_steps(result.fe), Figure((style.WIDTH, 4.1))
    margins = {"left": 0.09, "right": 0.97, "bottom": 0.21, "top": 0.97, "wspace": 0.24, "hspace": 0.18}
    grid = figure.add_gridspec(len(steps), 2, **margins)
    strain, shears = figure.add_subplot(grid[:, 0]), list[Axes]()
    figures.bond_stages(result, "strain", strain)
    for row, step in enumerate(steps[::-1]):
        shears.append(ax := figure.add_subplot(grid[row, 1], sharey=shears[0] if shears else None))
        figures.bond_stages(result, "shear", ax, steps=[step])
        load = f"{wording.kN(result.fe.path.factor[step] * result.case.total_load)} kN"
        ax.set_ylabel("Shear\n(MPa)")
        ax.text(1.01, 0.5, load, transform=ax.transAxes, rotation=270, va="center", fontsize=9)
        if step != steps[0]:
            ax.set_xlabel("")
            ax.tick_params(labelbottom=False)
    limit = 2 * result.fe.bond.shear_strength  # an elastic peak far above it would flatten all else
    shears[0].set_ylim(max(shears[0].get_ylim()[0], -limit), min(shears[0].get_ylim()[1], limit))
    caption = "Left: the plate's strain. Right: the interface shear at each load, which changes sign at each crack."
    caption += " The wide grey lines are the elastic beam, which does not crack."
    caption += " The beam is symmetric, so its left half is shown." * result.case.is_symmetric
    return Picture("stages", style.legend_below(figure, [strain, *shears], 5), caption)


def _stages(result: FailureOutcome) -> Picture:
    if result.analysis == "cracking":
        return _cracked_stages(result)
    if result.case.loads.pull:
        quantities, caption = ("shear", "strain"), "The shear and the plate's strain. The plate is pulled to the right."
    else:
        quantities, caption = ("shear", "peel"), "The stresses at the middle of the adhesive, where the debond starts."
    plots = [partial(figures.bond_stages, result, each) for each in quantities]
    return Picture("stages", style.side_by_side(plots, 5), caption)


def _formulas(result: FailureOutcome) -> Iterator[Block]:
    if result.models:
        yield from (Heading("The formulas"), wording.model_table(result), Bullets(wording.model_notes(result)))


def _body(result: FailureOutcome) -> Iterator[Block]:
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
    inputs = [*the_beam(result.case), *map(Paragraph, filter(None, [wording.bond_sources(result)]))]
    yield from () if cracking else inputs
    yield Heading("The way to failure")
    yield from (events, *[path] * (not path_first and last_step(result.fe) > 0), _stages(result), *_formulas(result))
    yield from inputs if cracking else ()
    yield from (Heading("The method"), Paragraph(_METHODS[result.analysis]), Bullets(wording.trust(result)))


@style.house_style()
def page(result: FailureOutcome) -> Page:
    lead = [wording.verdict(result), *wording.about_the_test(result), *wording.findings(result), wording.MEAN_VALUES]
    blocks = [Paragraph(" ".join(lead), lead=True), Bullets(result.warnings, warning=True), *_body(result)]
    command = shlex.join(["bondline", "failure", "case.toml", *result.options])
    references = [f"{model.name}: {model.citation}" for model in result.chosen]
    appendix = list(closing(result.case, command, references, _LIMITS))
    return Page(title_of(result.case), "Failure load", blocks, appendix)
