"""The report of `bondline debond`."""

import numpy as np

from comparisons.drawing import style
from comparisons.reporting.page import Bullets, Heading, Page, Paragraph, Picture
from comparisons.reporting.sections import closing, the_beam, title_of
from comparisons.text import command_words
from fem.elastic.solver import DEFAULT_TOLERANCE

from .result import ReleaseRates
from .wording import finding, table

_METHOD = (
    "The crack runs along the beam-adhesive interface from one plate end, and through its fillet if there is one. "
    "G is the energy released per bonded area, by the J-integral, with opening and sliding taken together. Unlike the "
    "corner stress it converges with the mesh. The beam-theory estimate compares the bare beam with the composite "
    "section at the crack tip, and leaves out shear force and local deformation."
)


def _rates(result: ReleaseRates) -> Picture:
    figure, (ax,) = style.panels(1, legend_rows=3 if result.other_end else 1)
    for each, filling in zip(result.ends, (None, "white"), strict=False):
        order = np.argsort(each.length)
        end = f", {each.end} end" if result.other_end else ""
        length, rates, theory = np.array([each.length, each.energy_release_rate, each.beam_theory])[:, order]
        ax.plot(length, rates, marker="o", markerfacecolor=filling, label=f"FE{end}", **style.FE)
        ax.plot(length, theory, marker="s", markerfacecolor=filling, label=f"beam theory{end}", **style.look(0))
    if result.toughness is not None and result.toughness < 3 * max(result.energy_release_rate):
        ax.axhline(result.toughness, label="toughness", **style.look(1))
    if max(result.length) > 10 * min(result.length):
        style.logarithmic(ax, "x")
    ax.set_ylim(bottom=0)
    style.labelled(ax, "Crack length (mm)", "Energy release rate G (N/mm)")
    return Picture(
        "release-rate",
        style.legend_below(figure, [ax], 2 if result.other_end else 3),
        "The energy release rate under all the loads.",
    )


@style.house_style()
def page(result: ReleaseRates) -> Page:
    lengths = dict.fromkeys(f"{length:.12g}" for each in result.ends for length in each.length)
    options = {
        "--lengths": ",".join(lengths),
        "--end": None if result.other_end else result.end,
        "--tolerance": None if result.tolerance == DEFAULT_TOLERANCE else result.tolerance,
        "--toughness": result.toughness,
    }
    command = " ".join(["bondline debond case.toml", *command_words(options)])
    blocks = [
        Paragraph(" ".join(finding(result)), lead=True),
        Bullets(result.warnings, warning=True),
        _rates(result),
        table(result),
        *the_beam(result.case),
    ]
    appendix = [Heading("Method"), Paragraph(_METHOD), *closing(result.case, command, [])]
    return Page(title_of(result.case), "The force driving a debond", blocks, appendix)
