"""A user's data beside FE, in sentences and tables."""

from collections.abc import Iterator, Sequence

import numpy as np

from bondline.profile import STRESSES
from comparisons.text import NOTHING, Cell, Marked, Table, listed, number, percent, ratio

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
    """The first, the last and some evenly between."""
    return [matches[k] for k in np.unique(np.linspace(0, len(matches) - 1, MOST_SETS).round().astype(int)) if matches]


def gauge_verdict(matches: Sequence[Match]) -> Iterator[str]:
    """A sentence for each quantity, on how the user's largest value compares with FE's."""
    for quantity, (name, _, _) in SHOWN.items():
        scores = [score for match in matches if (score := match.scores.get(quantity)) and score.peak_ratio is not None]
        if not scores:
            continue
        ratios, errors = sorted(s.peak_ratio or 0 for s in scores), sorted(s.error or 0 for s in scores)
        times = " to ".join(dict.fromkeys(f"{each:.2f}" for each in (ratios[0], ratios[-1])))
        sign = ", with the other sign" * any(score.opposite_sign for score in scores)
        apart = " to ".join(dict.fromkeys(map(percent, (errors[0], errors[-1]))))
        yield f"Your largest {name.lower()} is {times} times FE's{sign}. Over all points, the two differ by {apart}."


def readings(matches: Sequence[Match]) -> list[str]:
    """What was read from the files."""
    return list(dict.fromkeys(line for match in matches for line in match.overlay.reading))


def _first_of_each_file(matches: Sequence[Match]) -> list[Match]:
    """The first set of a file carries the file's remarks, and its other load levels were read like it."""
    files = [match.overlay.reading and match.overlay.reading[0].partition(": ")[0] for match in matches]
    return [match for k, match in enumerate(matches) if files.index(files[k]) == k]


def assumptions(matches: Sequence[Match], zero: Zero) -> str:
    """At which load the data are compared, and from which zero."""
    case, sentences = matches[0].case, []
    held = listed(names) if (names := held_loads(case)) else ""
    if any(match.overlay.load is not None for match in matches):
        loads = "point and uniform loads" if case.statics.udl and case.statics.points else "load"
        scaled = f"The case's {loads} ({number(case.total_load / 1000)} kN in total)"
        sentences.append(f"{scaled} {'is' if loads == 'load' else 'are'} scaled to each level.")
        sentences += [f"The levels do not scale {held}."] * bool(held)
    if any(match.given.keys() & {"strain", "deflection"} for match in matches):
        if not held:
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
        score, scale = match.scores.get(quantity), SHOWN[quantity][2]
        if score and score.peak is not None and score.fe_peak is not None:
            row += [number(score.peak * scale), number(score.fe_peak * scale)]
            row += [ratio(score.peak_ratio, 2), percent(score.error)]
            yield [*row, Marked("cracked", "caution") if match.ratio > first_crack else ""]
        elif not match.fe and len(known := values[np.isfinite(values)]):
            yield [*row, number(largest(known) * scale), NOTHING, NOTHING, NOTHING, ""]


def data_table(matches: Sequence[Match], first_crack: float = np.inf) -> Table | None:
    """The largest value of each set beside FE's. A set above the factor `first_crack` is marked as cracked."""
    if not (rows := [row for match in matches for row in _data_rows(match, first_crack)]):
        return None
    caption = "FE is its largest value at your points and load. The error is the relative root mean square difference."
    if any(match.scores.keys() & set(STRESSES) for match in matches):
        caption += " FE's own peak may lie between your points."
    header = ["Your data", "Quantity", "Largest", "FE", "/ FE", "Error", ""]
    return Table(header, rows, caption * any(bool(match.fe) for match in matches), "llrrrrl").without_empty_columns()


def _peak_pairs(match: Match) -> list[PeakPair]:
    return list(match.pairs.ends.values()) if match.pairs else []


def pair_table(matches: Sequence[Match]) -> Table | None:
    """The shear between neighbouring gauges, at each plate end that has some."""
    rows = [
        [
            match.overlay.name,
            "{:.5g} to {:.5g}".format(*pair.between),
            number(pair.gauges, 3),
            number(pair.fe, 3),
            NOTHING if pair.share is None or not pair.fe else ratio(pair.gauges / pair.fe, 2),
            number(pair.true_peak, 3),
            percent(pair.share),
        ]
        for match in matches
        for pair in _peak_pairs(match)
    ]
    caption = (
        "The shear between two gauges is E·t·Δε/Δx, and FE's strains are reduced in the same way. The last column is "
        "the share of FE's true peak that gauges at these places can show."
    )
    header = ["Gauge pairs", "x mm", "Shear MPa", "FE", "/ FE", "True peak", "Seen"]
    return Table(header, rows, caption, "llrrrrr") if rows else None


def gauge_summary(matches: Sequence[Match], zero: Zero, first_crack: float = np.inf) -> list[str | Table]:
    """The console's part on the user's data: their table, what was read, and what is assumed."""
    if not matches:
        return []
    shown = a_few(matches)
    notes = [*readings(_first_of_each_file(matches)), assumptions(matches, zero)]
    if shares := [pair.share for match in shown for pair in _peak_pairs(match) if pair.share is not None]:
        seen = f"Gauges at these places can show at most {percent(max(shares))} of FE's peak shear"
        notes.append(f"{seen}. The report has the shear between them.")
    notes += [f"The table has {len(shown)} of the {len(matches)} sets; the report has all."] * (shown != list(matches))
    return [part for part in (data_table(shown, first_crack), "\n".join(notes).strip()) if part]
