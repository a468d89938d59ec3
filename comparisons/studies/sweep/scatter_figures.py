"""The plots of a sample from distributions. Each draws one panel."""

from typing import Any

from matplotlib.axes import Axes

from bondline.arguments import explained
from bondline.errors import pick
from comparisons.drawing import style
from comparisons.text import capitalised, number
from comparisons.variants.wording import title_of

from .results import FinishedSweep
from .scatter import Spread
from .wording import governing_fractile

_MOST_INPUTS = 8
_BARS: dict[str, Any] = {"facecolor": "#c9d6e3", "edgecolor": style.GREY, "linewidth": 0.7}
_NEEDED = "This needs results from distributions"


def _chosen(sweep: FinishedSweep, result: str | None) -> Spread | None:
    if not (sweep.scatter and sweep.scatter.results):
        return None
    spreads = sweep.scatter.results
    if result is None:
        return next(iter(spreads.values()))
    return spreads[pick(result, spreads, "result")]


@explained
def sweep_histogram(sweep: FinishedSweep, ax: Axes | None = None, *, result: str | None = None) -> Axes:
    """Plot how a result of a sweep scatters, with its mean and the fractile on the dangerous side.

    Args:
        sweep: What `comparisons.sweep` returned for `samples` from distributions.
        ax: The axes to draw on. The default is new ones.
        result: Its column in results.csv, such as "fe.peak_peel". The default is FE's failure load or peak shear.

    Returns:
        The axes.
    """
    spread, ax = _chosen(sweep, result), style.axes_or_new(ax)
    if not spread:
        return style.lacking(ax, _NEEDED)
    outcome = spread.outcome
    counts, edges = spread.histogram
    edges = edges / outcome.scale
    ax.bar(edges[:-1], counts, edges[1:] - edges[:-1], align="edge", **_BARS)
    for (name, estimate), dashes in ((("mean", spread.mean), "-"), (governing_fractile(spread), "--")):
        value = estimate.value / outcome.scale
        label = f"{name}, {number(value, 3)} {outcome.unit}"
        ax.axvline(value, ymax=0.78, color="black", linestyle=dashes, linewidth=1.5, label=label)
    ax.set_ylim(0, 1.35 * counts.max())  # the legend stands above the bars
    ax.locator_params(axis="y", integer=True)
    style.legend(ax, [ax], loc="upper right")
    return style.labelled(ax, f"{capitalised(outcome.label)} ({outcome.unit})", "Draws")


@explained
def sweep_importance(sweep: FinishedSweep, ax: Axes | None = None, *, result: str | None = None) -> Axes:
    """Plot the share of a result's variance that each input causes by itself.

    Args:
        sweep: What `comparisons.sweep` returned for `samples` from distributions.
        ax: The axes to draw on. The default is new ones.
        result: Its column in results.csv, such as "fe.peak_peel". The default is FE's failure load or peak shear.

    Returns:
        The axes.
    """
    spread, ax = _chosen(sweep, result), style.axes_or_new(ax)
    if not spread:
        return style.lacking(ax, _NEEDED)
    if not spread.shares:
        return style.lacking(ax, "This needs more draws, and a result that scatters")
    shown = list(spread.shares.items())[:_MOST_INPUTS]
    names = [title_of(key) for key, _ in shown]
    shares = [share for _, share in shown]
    names.append("The rest, and inputs acting together")
    shares.append(max(0.0, 1 - sum(shares)))
    # The names stand over the bars. As tick labels, they would need a margin that the caller's axes may lack.
    for place, (name, share) in enumerate(zip(names, shares, strict=True)):
        ax.barh(place, 100 * share, 0.35, **_BARS)
        ax.text(1, place - 0.22, f"{name}: {share:.0%}", va="bottom", fontsize="small")
    ax.set(xlim=(0, 100), ylim=(len(names) - 0.6, -0.8), yticks=[])
    style.labelled(ax, "Share of the variance (%)", capitalised(spread.outcome.label))
    ax.grid(False)
    return ax
