"""A debond study in sentences and a table."""

import math

from comparisons.text import Cell, Marked, Table, number, percent

from .result import Result

_CAUTION = "This is a linear-elastic estimate, not a design check. For the failure load, run bondline failure."


def _other_end(other: Result) -> str:
    factor = f", and its load factor is {number(other.least_factor, 3)}" if 0 < other.least_factor < math.inf else ""
    return f"The {other.end} end releases at most {number(max(other.energy_release_rate))} N/mm{factor}."


def finding(result: Result) -> list[str]:
    rate, length = max(zip(result.energy_release_rate, result.length, strict=True))
    sentences = [f"The {result.end} plate end is the worse."] if result.other_end else []
    place = "there" if result.other_end else f"from the {result.end} plate end"
    sentences.append(f"Of these cracks {place}, that of {length:g} mm releases most: {number(rate)} N/mm.")
    if result.toughness is not None:
        least = result.least_factor
        if least == math.inf:
            reached = "is not reached, and no mechanical load acts on this end"
        elif least == 0:
            reached = "is reached even without the mechanical load"
        else:
            load, length = least * result.case.total_load, result.length[result.load_factor.index(least)]
            reached = (
                f"is first reached at {number(least, 3)} times the mechanical load ({number(load / 1000, 3)} kN),"
                f" by the crack of {length:g} mm, with the other loads held"
            )
        sentences.append(f"A toughness of {result.toughness:g} N/mm {reached}.")
    if result.still_rising:
        sooner = "releases more" if result.toughness is None else "reaches the toughness at a lower load"
        sentences.append(f"G is still rising at {max(result.length):g} mm, so a longer crack probably {sooner}.")
    sentences += [_other_end(result.other_end)] if result.other_end else []
    return sentences + [_CAUTION] * (result.toughness is not None)


def table(result: Result) -> Table:
    """The worse end first."""
    rows, both, tough = [], len(result.ends) > 1, result.toughness is not None
    for each in result.ends:
        for k, length in enumerate(each.length):
            overlap: Cell = Marked("faces overlap", "bad") if each.faces_overlap[k] else ""
            values = number(each.energy_release_rate[k]), percent(each.estimated_error[k]), number(each.beam_theory[k])
            rows.append(
                [*[each.end] * both, f"{length:g}", *values, *[number(each.load_factor[k], 3)] * tough, overlap]
            )
    header = ["Length mm", "G N/mm", "Mesh error", "Beam theory", *["Load factor"] * tough]
    return Table([*["End"] * both, *header, ""], rows, align="l" * both + "r" * len(header) + "l")
