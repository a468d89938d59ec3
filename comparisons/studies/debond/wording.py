"""A debond study in sentences and a table."""

import math

from bondline.beam.places import place
from comparisons.text import Cell, Marked, Table, kN, number, percent, short
from meshes.options import Crack

from .result import ReleaseRates

_CAUTION = "This is a linear-elastic estimate, not a design check. For the failure load, run bondline failure."


def _largest_rate(rates: ReleaseRates) -> str:
    rate, length = max(zip(rates.energy_release_rate, rates.length, strict=True))
    tip = place(rates.case, Crack(length, rates.end == "right").tip(rates.case))
    origin = "there" if rates.other_end else f"from the {rates.end} plate end"
    return f"Of these cracks {origin}, that of {length:g} mm releases most: {number(rate)} N/mm. Its tip is at {tip}."


def _toughness(rates: ReleaseRates) -> str:
    opening, least = f"A toughness of {short(rates.toughness, 6)} N/mm", rates.least_factor
    if least == math.inf:
        return f"{opening} is not reached, and no mechanical load acts on this end."
    if least == 0:
        return f"{opening} is reached even without the mechanical load."
    load, length = least * rates.case.total_load, rates.length[rates.load_factor.index(least)]
    return (
        f"{opening} is first reached at {number(least, 3)} times the mechanical load ({kN(load, 3)} kN),"
        f" by the crack of {length:g} mm, with the other loads held."
    )


def _other_end(other: ReleaseRates) -> str:
    text = f"The {other.end} end releases at most {number(max(other.energy_release_rate))} N/mm"
    if 0 < other.least_factor < math.inf:
        text += f", and its load factor is {number(other.least_factor, 3)}"
    return text + "."


def finding(rates: ReleaseRates) -> list[str]:
    """Return what the study found, sentence by sentence."""
    sentences = []
    if rates.other_end:
        sentences.append(f"The {rates.end} plate end is the worse.")
    sentences.append(_largest_rate(rates))
    if rates.toughness is not None:
        sentences.append(_toughness(rates))
    if rates.still_rising:
        sooner = "releases more" if rates.toughness is None else "reaches the toughness at a lower load"
        sentences.append(f"G is still rising at {max(rates.length):g} mm, so a longer crack probably {sooner}.")
    if rates.other_end:
        sentences.append(_other_end(rates.other_end))
    if rates.toughness is not None:
        sentences.append(_CAUTION)
    return sentences


def table(rates: ReleaseRates) -> Table:
    """Return a row for each crack, the worse end first."""
    rows = []
    for each in rates.ends:
        for k, length in enumerate(each.length):
            overlap: Cell = Marked("faces overlap", "bad") if each.faces_overlap[k] else ""
            rows.append(
                [
                    each.end if rates.other_end else "",
                    f"{length:g}",
                    number(each.energy_release_rate[k]),
                    percent(each.estimated_error[k]),
                    number(each.beam_theory[k]),
                    number(each.load_factor[k], 3),
                    overlap,
                ]
            )
    header = ["End", "Length mm", "G N/mm", "Mesh error", "Beam theory", "Load factor", ""]
    return Table(header, rows, align="lrrrrrl").without_empty_columns()
