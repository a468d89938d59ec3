"""How a formula gives its load, or says that it does not cover a case."""

from collections.abc import Iterable

from analytic.protocol import Capacity, Value
from bondline.notes import Note, gathered

HELD_ALONE = Note("held-loads-fail", "The held loads alone reach the formula's limit.")


def not_applicable(reason: str, key: str | None = None) -> Capacity:
    """Return no load, and the reason."""
    return Capacity(None, notes=(Note("not-applicable", reason, key),))


def within_limits(
    load: float,
    mode: str,
    working: Iterable[Value],
    breaches: Iterable[Note] = (),
    remarks: Iterable[Note] = (),
) -> Capacity:
    """Return a load (N). Any of the `breaches` puts the case outside the formula's validity, and `remarks` do not."""
    breaches = tuple(breaches)
    notes = gathered(breaches, remarks)
    if load == 0:
        notes = (*notes, HELD_ALONE)
    return Capacity(float(load), mode, notes, outside=bool(breaches), working=tuple(working))


def kilonewtons(name: str, force: float) -> Value:
    """Return a line of the working for a force in N."""
    return Value(name, float(force) / 1e3, "kN")


def kilonewton_metres(name: str, moment: float) -> Value:
    """Return a line of the working for a moment in N·mm."""
    return Value(name, float(moment) / 1e6, "kN·m")
