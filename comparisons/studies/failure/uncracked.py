"""The beam as `compare` sees it, without cracks. The figures of a cracking beam show it behind their own curves."""

from typing import NamedTuple

import fem
from bondline import BondlineError, Case, Profile
from comparisons.scoring.levels import combined, held_loads, scaled

_TOLERANCE = 0.01
"""That is finer than the width of a line."""


class UncrackedBeam(NamedTuple):
    """The elastic solutions at mid-adhesive under all the loads, and under the held ones if there are any."""

    loaded: Profile
    held: Profile | None

    def at(self, factor: float) -> Profile:
        """Return the solution at a factor on the scaled loads."""
        terms = [(factor, self.loaded)]
        if self.held:
            terms.append((1 - factor, self.held))
        return combined(terms)


def solve_uncracked(case: Case) -> UncrackedBeam | None:
    """Solve the elastic beam. It is None for a case that has no such solution, such as a control beam."""
    try:
        loaded = fem.solve(case, _TOLERANCE).mid_adhesive
        held = fem.solve(scaled(case, 0), _TOLERANCE).mid_adhesive if held_loads(case) else None
    except BondlineError:
        return None
    return UncrackedBeam(loaded, held)
