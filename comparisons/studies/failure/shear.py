"""The shear check as part of the verdict.

The cracking analysis misses the diagonal crack, and `fem` may not use a formula. So the two meet here: the beam fails
at the lower of FE's load and the Model Code's.
"""

from collections.abc import Iterator
from dataclasses import replace

from analytic.formulas.strength.shear import MEAN_OVER_CODE, MODE, ShearLimit, shear_limit
from bondline import Case, InputError, Note, tested
from bondline.beam.places import place_on_span
from comparisons.text import kN
from fem.beam.failure import DEBOND, Event, Failure

from .stages import step_at

_ON_THE_PEAK = frozenset({"early-peak", "unconverged-end", "anchor-after-peak", "below-bare-beam", "shear-in-fe"})
"""The codes of FE's notes on its own peak. They mean nothing if the beam fails in shear before that."""


def _trust() -> str:
    scatter = tested.scatter(tested.SHEAR, "mc2010-shear")
    return (
        f"This is a best estimate: it is {MEAN_OVER_CODE:g} times the shear resistance of Model Code 2010, a factor"
        f" that is calibrated on {scatter.tests} tested beams, whose coefficient of variation is {scatter.cov:.2f}."
    )


def governs(limit: ShearLimit | None, fe: Failure | None) -> bool:
    """Return whether the shear check gives the verdict of this solution."""
    return limit is not None and fe is not None and (fe.mode, fe.factor) == (MODE, limit.factor)


def _ended_by_shear(fe: Failure, limit: ShearLimit) -> Failure:
    """Return the solution with the shear failure as its verdict. The path stays whole, but later events are void."""
    shear = Event(MODE, limit.factor, step_at(fe, limit.factor), limit.at - fe.case.plate_start)
    earlier, later = [], []
    last_step = min(shear.step + 1, fe.failure_step)
    for event in fe.events:
        # The load may fall again after its peak, so an event's factor alone does not say when it happens.
        if event.step <= last_step and event.factor <= shear.factor:
            earlier.append(event)
        else:
            later.append(event._replace(beyond_model=True))
    first_damage = fe.first_damage
    if first_damage is not None and first_damage > limit.factor:
        first_damage = None
    void = set(_ON_THE_PEAK)
    if not any(DEBOND in event.name for event in earlier):
        void.add("partial-debonding")
    return replace(
        fe,
        factor=limit.factor,
        mode=MODE,
        failure_step=shear.step,
        events=(*earlier, shear, *later),
        first_damage=first_damage,
        assumptions=(_trust(), *fe.assumptions[1:]),
        warnings=tuple(note for note in fe.warnings if note.code not in void),
    )


def _before_repair(case: Case) -> Case:
    """Return the case without its wraps. A control beam keeps its own."""
    return case if case.is_control else case.with_values({"beam.wraps": []})


def check_precracking(case: Case) -> None:
    """Refuse a precracking load under which the bare beam would have failed in shear."""
    earlier = case.loads.precracking
    if earlier is None:
        return
    limit = shear_limit(case.with_values({"loads": earlier.to_dict(), "beam.wraps": []}), plated=False)
    if limit and limit.factor < 1:
        problem = f"is too much for the bare beam, which fails in shear at {limit.factor:.0%} of it"
        raise InputError(problem, "loads.precracking")


def limited_by_shear(fe: Failure) -> Failure:
    """Return the solution with the loads of the repaired and of the bare beam each held to its shear check."""
    bare = shear_limit(_before_repair(fe.case), plated=False)
    if bare and fe.unplated_factor is not None and bare.factor < fe.unplated_factor:
        fe = replace(fe, unplated_factor=bare.factor, unplated_mode=MODE)
    limit = shear_limit(fe.case)
    if limit and limit.factor < fe.factor:
        fe = _ended_by_shear(fe, limit)
    return fe


def shear_notes(case: Case, limit: ShearLimit | None, fe: Failure | None) -> Iterator[Note]:
    """Yield the check's own notes if it bears on the verdict, and a warning if that passes the code's value."""
    if limit is None or fe is None:
        return
    if not governs(limit, fe):
        if fe.factor <= limit.code_factor:
            return
        yield Note(
            "past-shear-code-value",
            f"The failure load is above {kN(limit.code_factor * case.total_load)} kN, where the section at"
            f" {place_on_span(case, limit.at)} reaches its shear resistance by Model Code 2010. Tested beams carry"
            f" {MEAN_OVER_CODE:g} times that on average, but this one may fail in shear first.",
        )
    yield from limit.notes
