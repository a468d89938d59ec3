"""How a formula says that it does not cover a case."""

from collections.abc import Mapping

from analytic.protocol import Capacity

HELD_ALONE = "The held loads alone reach the formula's limit."


def not_applicable(reason: str) -> Capacity:
    """No load, and the reason."""
    return Capacity(None, notes=(reason,))


def within_limits(load: float, mode: str, breaches: Mapping[str, object], *remarks: str) -> Capacity:
    """A load (N), with each sentence of `breaches` whose value is true. Those put the case outside the validity."""
    found = [sentence for sentence, applies in breaches.items() if applies]
    return Capacity(float(load), mode, (*found, *remarks, *[HELD_ALONE] * bool(load == 0)), outside=bool(found))
