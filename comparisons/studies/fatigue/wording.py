"""A fatigue life in sentences and tables."""

from bondline.beam.places import place_on_span
from comparisons.text import NOTHING, Cell, Marked, MPa_root_m, Table, number, percent, short
from comparisons.variants.wording import heading_of, value_text

from .result import ASSUMPTIONS, FatigueOutcome, Life, Lives

TRUST = ASSUMPTIONS[0]
_LIMITS = {"bond": "bond", "other_bond": "bond", "net_section": "net section", "plate": "plate"}
# From this many cycles on, a life is written with an exponent.
_MANY = 1e12


def cycles_text(cycles: float) -> str:
    """Write a number of cycles to three digits, such as "3,500,000"."""
    if cycles >= _MANY or cycles < 1:
        return f"{cycles:.3g}"
    return f"{float(f'{cycles:.3g}'):,.0f}"


def loose_label(lives: Lives) -> str:
    """Name the life with a loose plate, for a legend or a table."""
    more = " more" if lives.case.adhesive.gaps else ""
    return f"plate loose over {short(lives.loose_length)} mm{more}"


def _fate(life: Life) -> str:
    """Say what the crack does, after "it"."""
    if life.cycles is not None:
        return f"takes {cycles_text(life.cycles)} cycles"
    if life.stops_at == life.depth[0]:
        if life.range[0] == 0:
            return "does not grow, as no repeated load opens it"
        return "does not grow, as its range of K is below the threshold"
    return f"stops at {short(life.stops_at, 3)} mm"


def headline(lives: Lives) -> str:
    """Give the life with the plate, and then that without it."""
    case, plated, bare = lives.case, lives.plated, lives.unplated
    notch = case.beam.notches[plated.notch]
    name = f"notch of {short(notch.depth)} mm at {place_on_span(case, notch.at)}"
    goal = f"to reach {short(plated.depth[-1])} mm"
    opening = "The" if case.is_control else "With the plate, the"
    if plated.cycles is None:
        first = f"{opening} {name} {_fate(plated)}."
    else:
        first = f"{opening} {name} {_fate(plated)} {goal}."
    if case.is_control:
        return first
    subject = "it"
    if bare.notch != plated.notch:
        subject = f"the notch at {place_on_span(case, case.beam.notches[bare.notch].at)}"
    second = f"Without the plate {subject} {_fate(bare)}"
    if plated.cycles and bare.cycles:
        return f"{first} {second}, so the plate multiplies the life by {number(plated.cycles / bare.cycles, 3)}."
    if bare.cycles:
        return f"{first} {second} {goal}."
    if bare.stops_at == plated.stops_at and bare.notch == plated.notch:
        return f"{first} The same holds without the plate."
    return f"{first} {second}."


def loose_effect(lives: Lives) -> str:
    """Say what a loose length does to the life. It is empty if there is none."""
    loose, sound = lives.loose, lives.plated
    if not loose:
        return ""
    opening = f"With the {loose_label(lives)}"
    if loose.cycles and sound.cycles:
        change = loose.cycles / sound.cycles - 1
        direction = "shorter" if change <= 0 else "longer"
        share = "over 99%" if change < -0.99 else f"{abs(change):.0%}"
        return f"{opening}, the life is {share} {direction}: {cycles_text(loose.cycles)} cycles."
    return f"{opening}, the crack {_fate(loose)}."


def _cycles_cell(life: Life | None) -> str:
    if not life:
        return NOTHING
    return "never" if life.cycles is None else cycles_text(life.cycles)


def _passed_cell(life: Life) -> Cell:
    """Name the strengths of the case that are passed before the life ends."""
    names = dict.fromkeys(_LIMITS[passed.limit] for passed in life.passed if not passed.assumed)
    return Marked(", ".join(names), "bad") if names else ""


def life_table(lives: Lives) -> Table:
    """Return a row for each of the lives."""
    beams = [("without the plate", lives.unplated)]
    if not lives.case.is_control:
        beams.insert(0, ("with the plate", lives.plated))
    if lives.loose:
        beams.insert(1, (loose_label(lives), lives.loose))
    rows = []
    for name, life in beams:
        ranges = MPa_root_m(life.range[0], 3), MPa_root_m(life.range[-1], 3)
        rows.append([name, _cycles_cell(life), percent(life.estimated_error, 1), *ranges, _passed_cell(life)])
    header = ["Beam", "Cycles", "Error", "First ΔK", "Last ΔK", "Past its strength"]
    caption = "ΔK is the range of the stress intensity, in MPa·√m. The error is that of mesh and integration."
    return Table(header, rows, caption, "lrrrrl").without_empty_columns()


def variant_table(outcome: FatigueOutcome) -> Table | None:
    """Return a row for each variant, or None if nothing was varied."""
    if not outcome.variants:
        return None
    units = {key: outcome.units.get(key, "") for key in outcome.variants[0].values}
    rows = []
    for variant in outcome.variants:
        values = [value_text(key, variant.values[key], unit) for key, unit in units.items()]
        gain = variant.cycles / variant.unplated_cycles if variant.cycles and variant.unplated_cycles else None
        lives = map(_cycles_cell, (variant.plated, variant.loose, variant.unplated))
        rows.append([*values, *lives, number(gain, 3), _passed_cell(variant.plated)])
    header = [heading_of(key, unit) for key, unit in units.items()]
    header += ["Cycles", "Loose", "Unplated", "Gain", "Past its strength"]
    caption = "The gain is the life with the plate over that without it."
    if any(variant.loose for variant in outcome.variants):
        caption += f' "Loose" is the life with the {loose_label(outcome)}.'
    return Table(header, rows, caption, "l".rjust(len(header), "r")).without_empty_columns()
