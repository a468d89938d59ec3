"""A user's data beside FE, in sentences and tables."""

from collections.abc import Iterator, Sequence

import numpy as np

from bondline.beam.places import millimetres, place_caption, place_header
from bondline.profile import STRESSES
from comparisons.tables.overlay import file_of
from comparisons.text import NOTHING, Cell, Marked, Table, kN, listed, number, percent, ratio

from .levels import Zero, held_loads
from .matches import Match, PeakPair
from .scores import largest

SHOWN = {
    "strain": ("Plate strain", "µε", 1e6),
    "shear": ("Shear", "MPa", 1.0),
    "peel": ("Peel", "MPa", 1.0),
    "plate_force": ("Plate force", "kN", 1e-3),
    "deflection": ("Deflection", "mm", 1.0),
}
"""Each quantity's name, the unit in which it is shown, and the factor to that unit."""
_IN_A_TABLE = {"strain": "microstrain", "plate_force": "force kN", "deflection": "deflection mm"}
MOST_SETS = 8
"""Of data, in the console and in a figure."""


def a_few(matches: Sequence[Match]) -> list[Match]:
    """Return the first, the last and some evenly between."""
    if not matches:
        return []
    return [matches[k] for k in np.unique(np.linspace(0, len(matches) - 1, MOST_SETS).round().astype(int))]


def _from_to(lowest: str, highest: str) -> str:
    return lowest if lowest == highest else f"{lowest} to {highest}"


def gauge_verdict(matches: Sequence[Match]) -> Iterator[str]:
    """Yield a sentence for each quantity, on how the user's largest value compares with FE's."""
    for quantity, (name, _, _) in SHOWN.items():
        scores = [match.scores[quantity] for match in matches if quantity in match.scores]
        scores = [score for score in scores if score.peak_ratio is not None]
        if not scores:
            continue
        ratios, errors = [score.peak_ratio or 0 for score in scores], [score.error or 0 for score in scores]
        largest_is = (
            f"Your largest {name.lower()} is {_from_to(ratio(min(ratios), 2), ratio(max(ratios), 2))} times FE's"
        )
        if any(score.opposite_sign for score in scores):
            largest_is += ", with the other sign"
        apart = _from_to(percent(min(errors)), percent(max(errors)))
        yield f"{largest_is}. Over all points, the two differ by {apart}."


def readings(matches: Sequence[Match]) -> list[str]:
    """What was read from the files."""
    return list(dict.fromkeys(line for match in matches for line in match.overlay.reading))


def _first_of_each_file(matches: Sequence[Match]) -> list[Match]:
    """The first set of a file carries the file's remarks, and its other load levels were read like it."""
    files = [file_of(match.overlay) for match in matches]
    return [match for k, match in enumerate(matches) if files.index(files[k]) == k]


def assumptions(matches: Sequence[Match], zero: Zero) -> str:
    """At which load the data are compared, and from which zero."""
    case, sentences = matches[0].case, []
    held = listed(held_loads(case)) if held_loads(case) else ""
    if any(match.overlay.load is not None for match in matches):
        total = f"({kN(case.total_load)} kN in total)"
        if case.statics.udl and case.statics.points:
            sentences.append(f"The case's point and uniform loads {total} are scaled to each level.")
        else:
            sentences.append(f"The case's load {total} is scaled to each level.")
        if held:
            sentences.append(f"The levels do not scale {held}.")
    if any(match.given.keys() & {"strain", "deflection"} for match in matches):
        if case.is_control:
            sentences.append("The gauges are taken as zeroed before loading.")
        elif not held:
            sentences.append("The gauges are taken as zeroed at bonding.")
        elif zero == "unloaded":
            sentences.append(f"The gauges are taken as zeroed just before loading, so they leave out {held}.")
        else:
            sentences.append(f"The gauges are taken as zeroed at bonding, so they include {held}.")
            sentences.append("If they were zeroed just before loading, give --overlay-zero unloaded.")
    return " ".join(sentences)


def _data_rows(match: Match, first_crack: float) -> Iterator[list[Cell]]:
    for quantity, values in match.given.items():
        row: list[Cell] = [match.overlay.name, _IN_A_TABLE.get(quantity, f"{quantity} MPa")]
        score, scale, known = match.scores.get(quantity), SHOWN[quantity][2], values[np.isfinite(values)]
        if score and score.peak is not None and score.fe_peak is not None:
            row += [number(score.peak * scale), number(score.fe_peak * scale)]
            row += [ratio(score.peak_ratio, 2), percent(score.error)]
            yield [*row, Marked("cracked", "caution") if match.ratio > first_crack else ""]
        elif not match.fe and len(known):
            yield [*row, number(largest(known) * scale), NOTHING, NOTHING, NOTHING, ""]


def data_table(matches: Sequence[Match], first_crack: float = np.inf) -> Table | None:
    """The largest value of each set beside FE's. A set above the factor `first_crack` is marked as cracked."""
    rows = [row for match in matches for row in _data_rows(match, first_crack)]
    if not rows:
        return None
    caption = ""
    if any(match.fe for match in matches):
        caption = "FE is its largest value at your points and load."
        caption += " The error is the relative root mean square difference."
    if any(match.scores.keys() & set(STRESSES) for match in matches):
        caption += " FE's own peak may lie between your points."
    header = ["Your data", "Quantity", "Largest", "FE", "/ FE", "Error", ""]
    return Table(header, rows, caption, "llrrrrl").without_empty_columns()


def _peak_pairs(match: Match) -> list[PeakPair]:
    return list(match.pairs.ends.values()) if match.pairs else []


def _pair_row(match: Match, pair: PeakPair) -> list[Cell]:
    on_span = " to ".join(millimetres(x + match.case.plate_start) for x in pair.between)
    on_plate = " to ".join(millimetres(x) for x in pair.between)
    over_fe = NOTHING if pair.share is None or not pair.fe else ratio(pair.gauges / pair.fe, 2)
    shears = [number(pair.gauges, 3), number(pair.fe, 3), over_fe, number(pair.true_peak, 3)]
    return [match.overlay.name, on_span, on_plate, *shears, percent(pair.share)]


def pair_table(matches: Sequence[Match]) -> Table | None:
    """Return the shear between neighbouring gauges, at each plate end that has some."""
    rows = [_pair_row(match, pair) for match in matches for pair in _peak_pairs(match)]
    if not rows:
        return None
    case = matches[0].case
    caption = (
        "The shear between two gauges is E·t·Δε/Δx, and FE's strains are reduced in the same way. The last column is "
        f"the share of FE's true peak that gauges at these places can show. {place_caption(case)}"
    )
    header = ["Gauge pairs", *place_header(case), "Shear MPa", "FE", "/ FE", "True peak", "Seen"]
    return Table(header, rows, caption, "lllrrrrr")


def gauge_summary(matches: Sequence[Match], zero: Zero, first_crack: float = np.inf) -> list[str | Table]:
    """Return the console's part on the user's data: their table, what was read, and what is assumed."""
    if not matches:
        return []
    shown = a_few(matches)
    lines = [*readings(_first_of_each_file(matches)), assumptions(matches, zero)]
    shares = [pair.share for match in shown for pair in _peak_pairs(match) if pair.share is not None]
    if shares:
        seen = f"Gauges at these places can show at most {percent(max(shares))} of FE's peak shear"
        lines.append(f"{seen}. The report has the shear between them.")
    if len(shown) < len(matches):
        lines.append(f"The table has {len(shown)} of the {len(matches)} sets; the report has all.")
    return [part for part in (data_table(shown, first_crack), "\n".join(lines).strip()) if part]
