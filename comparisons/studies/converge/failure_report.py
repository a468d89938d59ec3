"""The report of `bondline converge --failure`."""

from functools import partial

from matplotlib.axes import Axes

from comparisons.drawing import style
from comparisons.reporting.page import Block, Bullets, Page, Paragraph, Picture
from comparisons.reporting.sections import closing, the_beam, title_of

from .failure_loads import SETTINGS, Refinements
from .failure_wording import finding, table


def _paths(study: Refinements, setting: str, ax: Axes) -> None:
    """Draw the load path of each run. The deflection shows cracking best, and the slip shows a debond."""
    by_deflection = study.default.has_cracks or study.case.is_control
    for number, run in enumerate(study.runs):
        if run.setting != setting or not run.fe:
            continue
        moved = run.fe.path.deflection if by_deflection else run.fe.path.slip
        loads = run.fe.path.factor * study.case.total_load / 1e3
        if run.fe is study.default:
            ax.plot(moved - moved[0], loads, label="FE, default", **style.FE)
        else:
            label = f"FE, {SETTINGS[setting].words} {SETTINGS[setting].at(run.value)}"
            ax.plot(moved - moved[0], loads, label=label, **style.family_look(number))
    by_shear = [run.fe for run in study.runs if run.fe and run.is_by_shear_check]
    if by_shear:
        ax.axhline(by_shear[0].load / 1e3, label="shear check", color=style.GREY, **style.CRACKED)
    style.labelled(ax, "Deflection (mm)" if by_deflection else "Slip (mm)", "Load (kN)")


def _command(study: Refinements) -> str:
    words = ["bondline converge case.toml --failure"]
    for setting, runs in study.series.items():
        values = [f"{run.value:.12g}" for run in runs if run.fe is not study.default]
        if values:
            words.append(f"--{setting}s {','.join(values)}")
    return " ".join(words)


@style.house_style()
def page(study: Refinements) -> Page:
    figure = style.side_by_side([partial(_paths, study, setting) for setting in study.series], 5)
    blocks: list[Block] = [
        Paragraph(" ".join(finding(study)), lead=True),
        Bullets(study.warnings, warning=True),
        Picture("load-paths", figure, "The load path of each run. Only one setting differs from the default."),
        *(table(study, setting) for setting in study.series),
    ]
    appendix = [*the_beam(study.case), *closing(study.case, _command(study), [], study.default.assumptions)]
    return Page(title_of(study.case), "Refinement of the failure load", blocks, appendix)
