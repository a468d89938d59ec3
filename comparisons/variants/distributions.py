"""A key that scatters: `normal(mean, deviation)` or `lognormal(mean, deviation)`."""

import math
import re
from dataclasses import dataclass
from statistics import NormalDist

from bondline import InputError
from bondline.reading import units
from bondline.reading.keys import kind_of
from bondline.reading.lists import split_list

from .typed_units import unit_in

_CALL = re.compile(r"\s*(?P<name>[a-z][a-z_ -]*?)\s*\((?P<arguments>.*)\)\s*(?P<unit>[^(),;]*)", re.IGNORECASE)
_FORM = "write normal(MEAN, DEVIATION) or lognormal(MEAN, DEVIATION), such as normal(30 GPa, 3 GPa)"
_SMALLEST_PROBABILITY = 2.0**-31
"""Half the spacing of SciPy's Sobol points. A point may be exactly 0, where the quantile is infinite."""
_LARGEST_COV = 100


@dataclass(frozen=True)
class Distribution:
    """The mean and the standard deviation are those of the value itself, also if it is lognormal."""

    name: str
    mean: float
    deviation: float

    def at(self, probability: float) -> float:
        """Return the value below which this share of the draws lies.

        The logarithm of a lognormal value is normal, with σ² = ln(1 + (deviation / mean)²) and μ = ln(mean) − σ²/2.
        """
        z = NormalDist().inv_cdf(max(probability, _SMALLEST_PROBABILITY))
        if self.name == "normal":
            value = self.mean + self.deviation * z
        else:
            sigma = math.sqrt(math.log1p((self.deviation / self.mean) ** 2))
            value = self.mean * math.exp(sigma * z - sigma**2 / 2)
        return float(f"{value:.12g}")


def is_distribution(key: str, text: str) -> bool:
    """Tell whether the text is meant as a distribution, be it a valid one or not."""
    return key != "title" and _CALL.fullmatch(text) is not None


def typed_arguments(key: str, text: str) -> tuple[str, str]:
    """Return the mean and the deviation as text, each with the unit that is meant for it.

    As in a list, a unit at the end belongs to both numbers.
    """
    call = _CALL.fullmatch(text)
    assert call
    arguments = split_list(call["arguments"])
    if len(arguments) != 2:
        raise InputError(f"needs two numbers; {_FORM}", key, text)
    mean, deviation = arguments
    shared_unit = call["unit"].strip()
    if shared_unit:
        if unit_in(mean) or unit_in(deviation):
            raise InputError("has units both inside and after the brackets", key, text)
        return f"{mean} {shared_unit}", f"{deviation} {shared_unit}"
    if bool(unit_in(mean)) == bool(unit_in(deviation)):
        return mean, deviation
    # In normal(1, 10 %) the mean is hardly 1 %, and in normal(30 GPa, 3) the deviation is hardly 3 MPa.
    kind = kind_of(key)
    if unit_in(deviation) and kind is not units.RATIO:
        return f"{mean} {unit_in(deviation)}", deviation
    if kind and unit_in(mean) == kind.unit != "":
        return mean, deviation
    raise InputError("is ambiguous: give the mean and the deviation each its unit, or neither", key, text)


def read_distribution(key: str, text: str) -> Distribution:
    """Read a distribution, with its mean and deviation in the case file's own unit."""
    name = re.sub("[ _-]", "", text.partition("(")[0]).casefold()
    if name not in ("normal", "lognormal"):
        raise InputError(f"is no distribution that is known; {_FORM}", key, text)
    kind = kind_of(key)
    if kind is None:
        raise InputError("is not a number, so it takes a list and no distribution", key, text)
    typed_mean, typed_deviation = typed_arguments(key, text)
    if unit_in(typed_deviation) == "%" and kind is not units.RATIO:
        raise InputError(f"the deviation must be {kind.name}, and not a share of the mean", key, text)
    mean = units.named_quantity(typed_mean, kind, key)
    if kind is units.TEMPERATURE:  # a deviation of 9 °F is 5 K, and not −12.8 °C
        kind = units.TEMPERATURE_CHANGE
    deviation = units.named_quantity(typed_deviation, kind, key)
    if deviation <= 0:
        raise InputError("the deviation must be greater than 0", key, text)
    if name == "lognormal" and mean <= 0:
        raise InputError("a lognormal value is always positive, so its mean must be greater than 0", key, text)
    if name == "lognormal" and deviation > _LARGEST_COV * mean:
        raise InputError(f"the deviation must be at most {_LARGEST_COV} times the mean; check their units", key, text)
    return Distribution(name, mean, deviation)
