"""Distributions of the models' peaks over FE's."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from bondline.curve import Array
from bondline.profile import STRESSES, Stress
from comparisons.labels import formula_label

from . import style

_LETTER = 0.0083
"""The width of a letter, as a share of the figure's."""


def distributions(ratios: Mapping[str, Mapping[Stress, Array]], users: Sequence[str] = ()) -> Figure:
    """Ratios by model and stress, as one bar per model: median, quartiles, 5th and 95th percentile."""
    figure, axes = style.panels(2, height=0.4 + 0.24 * len(ratios))
    labels = [formula_label(name) for name in ratios]
    margin = min(0.02 + _LETTER * max(map(len, labels), default=0), 0.45)
    width = (0.93 - margin) / 2
    for stress, ax, left in zip(STRESSES, axes, (margin, margin + width + 0.045), strict=True):
        box = ax.get_position()
        ax.set_position((left, box.y0, width, box.height))
        for row, (name, both) in enumerate(ratios.items()):
            known = both[stress][np.isfinite(both[stress])]
            if len(known):
                low, lower, median, upper, high = np.percentile(known, [5, 25, 50, 75, 95])
                colour = style.own_look(users.index(name))["color"] if name in users else "#9aa5b1"
                ax.hlines([row, row], [low, lower], [high, upper], colors=colour, linewidths=[1.2, 7])
                ax.plot(median, row, "o", color="white", markeredgecolor="black", markersize=5)
        ax.axvline(1, color="black", linewidth=0.9)
        ax.set_yticks(range(len(ratios)), labels)
        for name, label in zip(ratios, ax.get_yticklabels(), strict=True):
            label.set_fontweight("bold" if name in users else "normal")
        ax.set_ylim(len(ratios) - 0.5, -0.5)
        style.labelled(ax, f"Peak {stress} / FE", "")
    axes[1].tick_params(labelleft=False)
    return figure
