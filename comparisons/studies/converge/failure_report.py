"""The report of `bondline converge --failure`."""

from functools import partial

from matplotlib.axes import Axes

from comparisons.drawing import style
from comparisons.reporting.page import Block, Bullets, Page, Paragraph, Picture
from comparisons.reporting.sections import closing, the_beam, title_of

from .failure_loads import Refinements
from .failure_wording import finding, table


def _paths(study: Refinements, setting: str, ax: Axes) -> None:
    """The slip shows a debond best, and the deflection shows cracking."""
    quantity = "slip" if study.default.analysis == "cohesive" else "deflection"
    first = sum(len(study.series[other]) for other in list(study.series)[: list(study.series).index(setting)])
    for k, run in enumerate(study.series[setting], first):
        if not (fe := run.fe):
            continue
        moved, loads = getattr(fe.path, quantity), fe.path.factor * study.case.total_load / 1e3
        name = f"{setting} {run.value:.3g}" + " mm" * (setting != "tolerance")
        label, look = ("default", style.FE) if fe is study.default else (name, style.family_look(k))
        ax.plot(moved - moved[0], loads, label=label, **look)
    style.labelled(ax, f"{quantity.capitalize()} (mm)", "Load (kN)")


@style.house_style()
def page(study: Refinements) -> Page:
    figure = style.side_by_side([partial(_paths, study, setting) for setting in study.series], 5)
    blocks: list[Block] = [
        Paragraph(" ".join(finding(study)), lead=True),
        Bullets(study.warnings, warning=True),
        Picture("load-paths", figure, "The load path of each run. Only one setting differs from the default."),
        *(table(study, setting) for setting in study.series),
    ]
    values = {s: [run.value for run in runs if run.fe is not study.default] for s, runs in study.series.items()}
    options = "".join(f" --{s}s {','.join(f'{value:.12g}' for value in each)}" for s, each in values.items() if each)
    command = f"bondline converge case.toml --failure{options}"
    appendix = [*the_beam(study.case), *closing(study.case, command, [], study.default.assumptions)]
    return Page(title_of(study.case), "Refinement of the failure load", blocks, appendix)
