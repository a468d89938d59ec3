"""Which formulas stand out in a figure.

Ten formulas on one plot cannot be read. FE, the user's data and formulas, and a few built-in formulas stand in front,
each with its own look and its entry in the legend. The others lie faint behind them, and share one entry.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from comparisons.labels import formula_label

from . import style

_MOST_WITHOUT_FADING = 4
"""So many built-in formulas can be told apart. Whoever names a few with --models sees them all."""
_IN_FRONT = 3
_IN_FRONT_BESIDE_USERS = 2
# The most used formula of each kind, the closest to FE or to tests, and then one of another theory.
_PREFERRED = (
    *("smith-teng-2001", "high-order", "hao-2012"),
    *("aci-440", "cnr-dt-200-mean", "section-full-bond", "cnr-dt-200"),
)
FAINT: dict[str, Any] = {"color": "#c3c9d0", "linewidth": 0.8, "linestyle": "-", "marker": "", "zorder": 1.6}
_OUTSIDE: dict[str, Any] = {
    "linestyle": "none",
    "marker": "o",
    "markersize": 9,
    "markerfacecolor": "none",
    "markeredgecolor": style.GREY,
    "markeredgewidth": 0.8,
    "zorder": 2.6,
}


def in_front(names: Sequence[str], users: Sequence[str] = (), first: Iterable[str] = ()) -> list[str]:
    """The formulas among `names` that stand out, in their order. Those in `first` go before the usual choice."""
    built_in = [name for name in names if name not in users]
    if len(built_in) <= _MOST_WITHOUT_FADING:
        return list(names)
    ranked = [name for name in dict.fromkeys([*first, *_PREFERRED, *built_in]) if name in built_in]
    room = _IN_FRONT_BESIDE_USERS if users else _IN_FRONT
    return [name for name in names if name in users or name in ranked[:room]]


def formula_looks(
    names: Sequence[str], users: Sequence[str] = (), first: Iterable[str] = ()
) -> dict[str, dict[str, Any]]:
    """For each formula, the keywords of `Axes.plot`, with its "label". `users` names the user's own formulas.

    Pass only one of several formulas that coincide. A curve's "gid" is its formula's name, so a faint one can be found.
    """
    front = in_front(names, users, first)
    looks = {}
    for name in names:
        if name in users:
            look = style.own_look(list(users).index(name)) | {"label": name}
        elif name in front:
            look = style.model_look(name, faint=bool(users)) | {"label": formula_label(name)}
        else:
            look = FAINT | {"label": style.OTHER_FORMULAS}
        looks[name] = look | {"gid": name}
    return looks


def mark_outside(ax: Axes, x: ArrayLike, y: ArrayLike) -> None:
    """Draw a ring round each point that lies outside its formula's range. The legend explains the rings."""
    if np.size(x):
        ax.plot(x, y, label=style.OUTSIDE_RANGE, **_OUTSIDE)
