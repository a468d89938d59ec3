"""Distributions of the models' peaks over FE's."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from bondline.curve import Array
from bondline.profile import STRESSES, Stress

from . import style


def distributions(ratios: Mapping[str, Mapping[Stress, Array]], users: Sequence[str] = ()) -> Figure:
    """Ratios by model and stress, as one bar per model: median, quartiles, 5th and 95th percentile."""
    figure, axes = style.panels(2, height=0.4 + 0.24 * len(ratios))
    for stress, ax, left in zip(STRESSES, axes, (0.16, 0.59), strict=True):
        box = ax.get_position()
        ax.set_position((left, box.y0, 0.385, box.height))
        for row, (name, both) in enumerate(ratios.items()):
            if len(known := both[stress][np.isfinite(both[stress])]):
                low, lower, median, upper, high = np.percentile(known, [5, 25, 50, 75, 95])
                colour = style.own_look(users.index(name))["color"] if name in users else "#9aa5b1"
                ax.hlines([row, row], [low, lower], [high, upper], colors=colour, linewidths=[1.2, 7])
                ax.plot(median, row, "o", color="white", markeredgecolor="black", markersize=5)
        ax.axvline(1, color="black", linewidth=0.9)
        ax.set_yticks(range(len(ratios)), list(ratios) if stress == "shear" else [""] * len(ratios))
        for name, label in zip(ratios, ax.get_yticklabels(), strict=True):
            label.set_fontweight("bold" if name in users else "normal")
        ax.set_ylim(len(ratios) - 0.5, -0.5)
        style.labelled(ax, f"Peak {stress} / FE", "")
    return figure
