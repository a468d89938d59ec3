"""`failure --vary`: a few variants of one case, from the worst to the best."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from bondline import Case, InputError, Note, SolveError
from bondline.beam.idle import no_effect
from bondline.notes import gathered
from comparisons.progress import Progress
from comparisons.variants.few import few_variants, notes_of_variants
from comparisons.variants.plans import Vary
from comparisons.variants.wording import variant_text

from .analyses import Fineness, check_loaded, solve_failure
from .prediction import Models, Prediction, beside, models_for


class Situation(NamedTuple):
    """One of the variants of a case. If it could not be solved, `error` says why, and there is no factor."""

    values: dict[str, Any]
    factor: float | None = None
    load: float | None = None
    mode: str | None = None
    error: str | None = None
    moment: float | None = None
    warnings: tuple[Note, ...] = ()
    """The notes that this variant gets when it is solved alone."""


@dataclass(frozen=True)
class Situations:
    """The solved variants. `worst` is the prediction of the first row, which has the lowest factor."""

    worst: Prediction
    rows: tuple[Situation, ...]
    units: Mapping[str, str]
    """The unit in which the values of each key were typed."""
    warnings: tuple[Note, ...]
    """Those of the worst variant, and those that only others have, each with the names of its variants."""


def _of_unsolved(rows: Sequence[Situation], units: Mapping[str, str]) -> Iterator[Note]:
    for row in rows:
        if row.error:
            text = f"With {variant_text(row.values, units)} there is no result, and that may be the worst: {row.error}."
            yield Note("unsolved-situation", text)


def solve_situations(case: Case, vary: Vary, models: Models, fineness: Fineness, progress: Progress) -> Situations:
    """Solve each variant. One that is refused, or whose path is lost, costs only its own row."""
    changes, units = few_variants(vary, advice="; use sweep --failure")
    cases = [case.with_values(values) for values in changes]
    for variant in cases:
        check_loaded(variant)

    worst: Prediction | None = None
    solved: list[Situation] = []
    unsolved: list[Situation] = []
    for done, (values, variant) in enumerate(zip(changes, cases, strict=True)):
        progress(done, len(cases))
        try:
            fe = solve_failure(variant, fineness)
        except (InputError, SolveError) as error:
            unsolved.append(Situation(values, error=str(error)))
            continue
        found = beside(variant, fe, models_for(variant, models))
        # Only the worst solution is kept, because each may take a gigabyte.
        if all(fe.factor < (row.factor or 0) for row in solved):
            worst = found
        solved.append(Situation(values, fe.factor, fe.load, fe.mode, moment=found.moment, warnings=found.warnings))
    progress(len(cases), len(cases))
    if worst is None:
        first = unsolved[0]
        raise SolveError(f"no situation was solved; with {variant_text(first.values, units)}: {first.error}")

    rows = (*sorted(solved, key=lambda row: row.factor or 0), *unsolved)
    warnings = gathered(
        _of_unsolved(rows, units),
        [no_effect(cases, key, failure=True) for key in changes[0]],
        worst.warnings,
        notes_of_variants(((row.values, row.warnings) for row in rows), units, worst.warnings),
    )
    return Situations(worst, rows, units, warnings)
