"""What the report of every kind of sweep has: its opening, the scatter of a sample, and its end."""

from collections.abc import Iterable, Iterator, Sequence

from comparisons.drawing import style
from comparisons.labels import reference
from comparisons.reporting.page import Block, Bullets, Heading, Page, Paragraph, Picture
from comparisons.reporting.sections import closing, the_beam, title_of
from comparisons.text import command_words

from . import wording
from .results import FinishedSweep
from .scatter import Spread
from .scatter_figures import sweep_histogram, sweep_importance

_MOST_HISTOGRAMS = 4
_FLAGS = ("failure", "3d", "tolerance", "solver", "cell", "step")
"""The settings of a job that are options of the same name."""


def section(heading: str, blocks: Iterable[Block]) -> list[Block]:
    """Return the blocks under their heading, or nothing if there are none."""
    found = list(blocks)
    if not found:
        return []
    return [Heading(heading), *found]


def warnings(sweep: FinishedSweep) -> Bullets:
    return Bullets(sweep.warnings, warning=True)


def _scatter_picture(sweep: FinishedSweep, spread: Spread, name: str) -> Picture:
    outcome = spread.outcome
    figure, (left, right) = style.panels(2, height=max(2.7, 0.36 * min(9, len(spread.shares) + 1)))
    sweep_histogram(sweep, left, result=outcome.column)
    caption = f"The {outcome.label} in {spread.draws:,} draws."
    if len(spread.shares) > 1:
        sweep_importance(sweep, right, result=outcome.column)
        caption += " On the right is the share of its variance that each input causes by itself."
    else:
        right.remove()
    return Picture(name, figure, caption)


def of_scatter(sweep: FinishedSweep) -> Iterator[Block]:
    """Yield the statistics and the histograms, if the inputs were drawn from distributions."""
    scatter = sweep.scatter
    if not (scatter and scatter.main):
        return
    yield wording.scatter_table(scatter.main)
    for count, spread in enumerate(scatter.main[:_MOST_HISTOGRAMS], 1):
        yield _scatter_picture(sweep, spread, f"scatter-{count}")
    yield wording.distribution_table(sweep, scatter)


def _scatter_of_others(sweep: FinishedSweep) -> list[Block]:
    if not sweep.scatter:
        return []
    others = [spread for spread in sweep.scatter.results.values() if not spread.outcome.is_main]
    return section("The scatter by the other formulas", [wording.scatter_table(others)] if others else [])


def _on_formulas(sweep: FinishedSweep) -> Iterator[Block]:
    if sweep.sample.on_formulas:
        yield Paragraph("These are examples from single cases.")
        yield Bullets(sweep.sample.on_formulas)


def _command(sweep: FinishedSweep) -> str:
    settings = sweep.sample.settings
    options = command_words({f"--{name}": settings.get(name) for name in _FLAGS})
    words = ["bondline sweep case.toml", *options, "--rows FILE --out DIR"]
    return f"{' '.join(words)}, with the varied columns of results.csv as FILE"


def framed(
    sweep: FinishedSweep, kind: str, blocks: Iterable[Block], appendix: Iterable[Block], limits: Sequence[str]
) -> Page:
    """Return the page. The base case, the limits and the references follow the given appendix."""
    problems = wording.problems(sweep)
    body = [*blocks, *section("Why some cases are not ok", [Bullets(problems)] if problems else [])]
    last = "The file results.csv holds every case, with all its notes."
    if len(sweep.sample.rows) < sweep.count:
        last = f"The figures against the inputs show a random {len(sweep.sample.rows):,} of the cases. {last}"
    references = [reference(name, citation) for name, citation in sweep.sample.citations.items()]
    end = [
        *_scatter_of_others(sweep),
        *appendix,
        *section("Notes on the formulas", _on_formulas(sweep)),
        *section("What was read", [Bullets(sweep.reading)] if sweep.reading else []),
        *the_beam(sweep.case, "The base case"),
        *closing(sweep.case, _command(sweep), references, limits),
    ]
    return Page(title_of(sweep.case), kind, [*body, Paragraph(last)], end)
