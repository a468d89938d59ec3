"""The tables of a case as they are seen from behind. Every key with a position along the span must be here."""

from typing import TypeVar

from .loads import BeforeBonding, Loads, PointLoad, Precracking
from .parts import Adhesive, Beam, DamageZone, Gap, Notch, Plate
from .repairs import Wrap

_Point = TypeVar("_Point", PointLoad, Notch)
_Stretch = TypeVar("_Stretch", DamageZone, Gap, Wrap)
_Loading = TypeVar("_Loading", Loads, BeforeBonding, Precracking)


def _image(at: float, span: float) -> float:
    return max(span - at, 0.0)


def _points(items: tuple[_Point, ...], span: float) -> tuple[_Point, ...]:
    return tuple(item.model_copy(update={"at": _image(item.at, span)}) for item in items)


def _stretches(items: tuple[_Stretch, ...], span: float) -> tuple[_Stretch, ...]:
    return tuple(
        item.model_copy(update={"start": _image(item.end, span), "end": _image(item.start, span)}) for item in items
    )


def _loading(loads: _Loading, span: float) -> _Loading:
    return loads.model_copy(update={"points": _points(loads.points, span)})


def mirrored_beam(beam: Beam) -> Beam:
    """Return the beam with its supports, damage zones, notches and wraps turned round."""
    changes = {
        "ends": beam.ends[::-1],
        "damage_zones": _stretches(beam.damage_zones, beam.span),
        "notches": _points(beam.notches, beam.span),
        "wraps": _stretches(beam.wraps, beam.span),
    }
    return beam.model_copy(update=changes)


def mirrored_adhesive(adhesive: Adhesive, span: float) -> Adhesive:
    """Return the adhesive with its gaps turned round."""
    return adhesive.model_copy(update={"gaps": _stretches(adhesive.gaps, span)})


def mirrored_plate(plate: Plate) -> Plate:
    """Return the plate with its end distances swapped."""
    if not isinstance(plate.end_distance, tuple):
        return plate
    return plate.model_copy(update={"end_distance": plate.end_distance[::-1]})


def mirrored_loads(loads: Loads, span: float) -> Loads:
    """Return the loads with all their points turned round."""
    earlier: dict[str, BeforeBonding | Precracking] = {}
    if loads.before_bonding:
        earlier["before_bonding"] = _loading(loads.before_bonding, span)
    if loads.precracking:
        earlier["precracking"] = _loading(loads.precracking, span)
    return _loading(loads, span).model_copy(update=earlier)
