"""What the terminal and a notebook show of a comparison. The report has the rest."""

from bondline.profile import STRESSES
from comparisons.scoring.wording import gauge_summary
from comparisons.text import Table

from . import peak_tables, tables, wording
from .result import ComparisonOutcome


def _at_the_plates_end(result: ComparisonOutcome) -> str | Table:
    """Return the table of every formula's peaks, or a few sentences where they are not what the user came for."""
    if not result.fe or result.own or result.fe3d:
        return peak_tables.peak_table(result)
    if result.notch is not None:
        return wording.at_the_plates_end(result, result.fe)
    has_only_gauges = result.matches and not any(match.given.keys() & set(STRESSES) for match in result.matches)
    if has_only_gauges and not result.has_few_models:
        return " ".join(wording.verdict_on_formulas(result))
    return peak_tables.peak_table(result)


def summary(result: ComparisonOutcome) -> list[str | Table]:
    """Return what the terminal prints."""
    parts = [
        result.case.title,
        " ".join(wording.headline(result)),
        *gauge_summary(result.matches, result.overlay_zero, result.cracks_above),
        tables.positions_table(result),
        peak_tables.notch_table(result),
        peak_tables.own_at_notches_table(result),
        _at_the_plates_end(result),
        "\n".join(wording.refereed(result)),
    ]
    if peak_tables.places_differ(result):
        parts.append(peak_tables.places_table(result))
    parts += [peak_tables.share_table(result), tables.fibres_table(result)]
    if result.fe3d:
        parts.append(wording.largest_in_3d(result, result.fe3d))
    parts.append(wording.cracking(result))
    return [part for part in parts if part]


def notebook_tables(result: ComparisonOutcome) -> list[Table | None]:
    """Return the tables of the place that governs, and that of the beam's fibres."""
    shown = [peak_tables.notch_table(result), peak_tables.own_at_notches_table(result)]
    if result.notch is None:
        shown.append(peak_tables.peak_table(result))
    return [*shown, tables.fibres_table(result)]
