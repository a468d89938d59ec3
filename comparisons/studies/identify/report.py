"""The report of `bondline identify`."""

import shlex
from functools import partial

from comparisons.drawing import style
from comparisons.reporting.page import Block, Bullets, Heading, Listing, Page, Paragraph, Picture
from comparisons.reporting.sections import closing, the_beam, title_of

from . import figures, wording
from .result import ASSUMPTIONS, IdentifiedLaw

_METHOD = (
    "The plate and the block are taken as bars, with the bond law between them. For a law of straight pieces, that"
    " gives the load, the slip and the plate's strain exactly. The points of the law are moved until these states lie"
    " nearest to the readings, by least squares. The law starts as a triangle, and gains a point only while that lowers"
    " the misfit by more than noise would. FE then solves the joint in plane stress with the law, as a check."
)


def _law(result: IdentifiedLaw) -> Picture:
    caption = (
        "The law, and your record reduced by differences. Those points scatter, and the fit does not use them: it uses"
        " the readings themselves."
    )
    if any(points.from_gauges for points in result.points):
        caption += " Two gauges give the mean shear between them, which rounds off the corners of the law."
    return Picture("bond-law", style.side_by_side([partial(figures.bond_law, result)], 4), caption)


def _test(result: IdentifiedLaw) -> Picture:
    record, plots = result.found.fit.record, []
    if any(series.is_slip for series in record):
        plots.append(partial(figures.pull_curve, result))
    if not all(series.is_slip for series in record):
        plots.append(partial(figures.pull_strains, result))
    caption = "The readings that were fitted, beside the joint solved with the law."
    return Picture("test", style.side_by_side(plots, 3), caption)


@style.house_style()
def page(result: IdentifiedLaw) -> Page:
    blocks: list[Block] = [
        Paragraph(" ".join([wording.finding(result), *wording.details(result), ASSUMPTIONS[0]]), lead=True),
        Bullets(result.warnings, warning=True),
        _law(result),
        Listing(result.bond_table),
        _test(result),
        wording.record_table(result),
        Bullets(result.reading),
        *the_beam(result.case),
        Heading("The method"),
        Paragraph(_METHOD),
    ]
    command = shlex.join(["bondline", "identify", "case.toml", *result.options])
    return Page(title_of(result.case), "Bond law", blocks, list(closing(result.case, command, [], ASSUMPTIONS)))
