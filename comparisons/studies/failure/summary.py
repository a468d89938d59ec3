"""What `bondline failure` prints: the verdict and what bears on this case. The report has the rest."""

from comparisons.scoring.wording import gauge_summary
from comparisons.text import Table

from . import tables, wording
from .result import FailureOutcome


def _of_the_formulas_alone(result: FailureOutcome) -> list[str | Table | None]:
    return [
        tables.model_table(result, brief=True),
        "\n".join(wording.model_notes(result, brief=True)),
        *tables.working_tables(result),
    ]


def _of_fe(result: FailureOutcome) -> list[str | Table | None]:
    parts: list[str | Table | None] = [
        " ".join([*wording.about_the_test(result), *wording.findings(result)]),
        tables.situation_table(result),
        tables.event_table(result, brief=True),
        tables.stress_table(result),
        tables.model_table(result, brief=True),
        "\n".join(wording.model_notes(result, brief=True)),
    ]
    for match in result.curves:
        parts += [tables.curve_table(match), "\n".join(match.curve.reading)]
    parts += gauge_summary(result.gauges, result.overlay_zero)
    return [*parts, wording.bond_sources(result), result.solution.assumptions[0]]


def for_the_terminal(result: FailureOutcome) -> list[str | Table]:
    """Return the paragraphs and tables in their order."""
    body = _of_fe(result) if result.fe else _of_the_formulas_alone(result)
    return [part for part in (result.case.title, wording.verdict(result), *body) if part]
