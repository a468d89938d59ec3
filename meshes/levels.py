"""The levels in the beam's depth at which something changes. They run from the bonded face inward."""

import math
from itertools import pairwise

from bondline import Case


def bar_bands(case: Case) -> list[tuple[float, float]]:
    """Return from y to y for each bar: a hundredth of its cover thick, which changes its bending stiffness by 1e-5."""
    bands = []
    for bar in case.beam.bars:
        y = case.upright(bar.height)
        half = min(y, case.beam.section.depth - y) / 200
        bands.append((y - half, y + half))
    return bands


def profile_kinks(case: Case) -> list[float]:
    """Return the y at which the temperature profile changes its slope inside the beam."""
    heights = case.loads.temperature_profile.height if case.loads.temperature_profile else ()
    return [case.upright(height) for height in heights if 0 < height < case.beam.section.depth]


def interfaces(case: Case, at: float) -> list[float]:
    """Return the depths at which the width or the material changes, in the section at `at` on the span."""
    depth, beam = case.beam.section.depth, case.beam
    step = 1e-9 * depth
    found = {
        lower.top
        for lower, upper in pairwise(case.layers)
        if not math.isclose(lower.width, upper.width) or lower.constants != upper.constants
    }
    for zone in beam.damage_zones:
        if zone.height < depth - step and beam.damage_at(at, zone.height) != beam.damage_at(at, zone.height + step):
            found.add(case.upright(zone.height))
    return sorted(found)
