"""Quantities with units, converted to N, mm, MPa, °C and degrees."""

import math
import numbers
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from bondline import limits
from bondline.errors import InputError

from .numerals import split_fraction, split_number
from .textfiles import as_typed


@dataclass(frozen=True)
class Kind:
    """A physical dimension, with the unit that plain numbers are in."""

    name: str
    unit: str
    example: str


LENGTH = Kind("a length", "mm", "12 in")
AREA = Kind("an area", "mm²", "3.39 cm²")
FORCE = Kind("a force", "N", "100 kN")
LINE_LOAD = Kind("a force per length", "N/mm", "50 kN/m")
STRESS = Kind("a stress", "MPa", "30 GPa")
TOUGHNESS = Kind("an energy per area", "N/mm", "500 J/m²")
INTENSITY = Kind("a stress intensity", "MPa·√mm", "10 MPa·√m")
EXPANSION = Kind("an expansion per degree", "1/K", "12e-6 /°C")
TEMPERATURE = Kind("a temperature", "°C", "68 °F")
TEMPERATURE_CHANGE = Kind("a temperature change", "K", "36 °F")
ANGLE = Kind("an angle", "°", "45°")
RATIO = Kind("a plain number", "", "30 %")

# Every short name that is read, in any letter case, as engineers mean it: "mpa" is never a millipascal, nor "lb" a
# mass. pint would take any prefix, and "TN" for teranewtons, so it is asked only about names that are spelled out.
_SPELLINGS = {
    **{name.lower(): name for name in ("mm", "cm", "dm", "km", "um", "N", "daN", "kN", "kgf", "tf")},
    **{name.lower(): name for name in ("Pa", "kPa", "MPa", "GPa", "TPa", "psi", "ksi", "Mpsi", "J", "kJ")},
    **{name: name for name in ("inch", "ft", "foot", "feet", "yd", "yard", "thou", "lbf", "kip", "bar", "ppm")},
    **dict.fromkeys(["m", "meter", "metre"], "m"),
    **dict.fromkeys(["μm", "micron", "microns"], "um"),
    **dict.fromkeys(["in", "inches"], "inch"),
    **dict.fromkeys(["μin", "uin"], "microinch"),
    **dict.fromkeys(["mil", "mils"], "thou"),
    **dict.fromkeys(["lb", "lbs"], "lbf"),
    **dict.fromkeys(["kips", "klbf"], "kip"),
    **dict.fromkeys(["°c", "degc", "c", "oc", "celsius"], "delta_degC"),
    **dict.fromkeys(["°f", "degf", "f", "fahrenheit"], "delta_degF"),
    **dict.fromkeys(["k", "°k", "degk", "kelvin"], "kelvin"),
    **dict.fromkeys(["microstrain", "microstrains", "με", "μɛ", "μe", "ue", "uε", "μstrain", "ustrain"], "ppm"),
    **{"%": "percent", "msi": "Mpsi", "kpsi": "ksi", "joule": "J"},
}
_BY_CASE = ("MN", "mJ")
"""In another letter case these would be other units, so they are read only as they stand."""
_SPELLED_OUT = 6
"""A name with at least this many letters is no abbreviation, and may be left to pint."""
_ALIASES = {"klf": "kip/ft", "k/ft": "kip/ft", "plf": "lbf/ft", "psf": "lbf/ft2", "ksf": "kip/ft2", "‰": "mm/m"}
_ALIASES |= (
    dict.fromkeys(["gn/m2", "gn/m^2"], "GPa") | dict.fromkeys("'′’", "ft") | dict.fromkeys(['"', "''", "″", "”"], "in")
)
_ZERO_CELSIUS = {"delta_degC": 0.0, "delta_degF": 32.0, "kelvin": 273.15}
_DEGREES = {"°": 1.0, "deg": 1.0, "degree": 1.0, "degrees": 1.0, "rad": 180 / math.pi}
_TYPOGRAPHY = str.maketrans(
    dict(zip("¹²³⁴⁵⁶⁹⁻º˚·⋅∙•×", "1234569-°°*****", strict=True))
    | {"℃": "°C", "℉": "°F", "㎜": "mm", "㎝": "cm", "㎛": "um", "㎪": "kPa", "㎫": "MPa", "㎬": "GPa", "㎟": "mm2"}
)
_FACTOR = re.compile(r"\s*([*/.-]?)\s*(°?[^\W\d]+|%)(?:(?:\^|\*\*)?([+-]?\d)(?!\d))?")
_HALF = r"(?:\^|\*\*)?\(?(?:0[.,]5|1/2|½)\)?"
_STRESS_TIMES_ROOT = (
    re.compile(r"(?P<stress>.+?)[\s*.-]*(?:√|sqrt)\s*\(?(?P<length>[a-z]+)\)?", re.IGNORECASE),
    re.compile(rf"(?P<stress>.+?)[\s*.-]+(?P<length>[a-z]+){_HALF}", re.IGNORECASE),
)
_FORCE_OVER_POWER = re.compile(
    r"(?P<force>[a-z]+)(?:/(?P<over>[a-z]+)\^?\(?|[\s*.]+(?P<times>[a-z]+)\^?\(?-)(?:1[.,]5|3/2)\)?", re.IGNORECASE
)
_POWER_OF_TEN = re.compile(r"[x*]?\s*(?:10\^?|1?e)(-\d\d?)\s*\*?", re.IGNORECASE)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _name(typed: str) -> str | None:
    """Return pint's name for one unit, or None if it is not known."""
    if typed in _BY_CASE:
        return typed
    if typed.casefold() == "mn":
        raise InputError(f'"{typed}" is ambiguous; write MN, kN or N')
    if typed.casefold() in _SPELLINGS:
        return _SPELLINGS[typed.casefold()]
    return typed if len(typed) >= _SPELLED_OUT else None


def _factors(unit: str) -> list[tuple[str | None, int]]:
    """Split a unit into pint's names and their powers, so that pint never evaluates the user's text.

    As on data sheets, all that follows a solidus divides: µm/m·K is µm/(m·K).
    """
    text = _ALIASES.get(unit.casefold(), unit)
    text = re.sub(r"(?<=/)\s*\((.*)\)$", r"\1", text)  # the brackets of "/(m·K)"
    text = re.sub(r"^1\s*(?=/)|\.(?=/|$)", "", text)  # the 1 of "1/K", and the points of "in./in."
    text = re.sub(r"(°|deg)\.?\s+", r"\1", text)  # the space in "deg C"
    text = text.replace("per ", "/")
    text = re.sub(r"/(mm|cm|m|in)(?=[KCF]$|deg)", r"/\1*", text)  # the product in "µm/mK"
    factors, position, dividing = [], 0, False
    while position < len(text):
        match = _FACTOR.match(text, position)
        if not match:
            raise InputError(f'cannot read the unit "{unit}"')
        operator, power = match[1], int(match[3] or 1)
        if operator == "/":
            dividing, power = True, -power
        elif dividing:
            power = -abs(power)
        factors.append((_name(match[2]), power))
        position = match.end()
    return factors


def _intensity_scale(unit: str) -> float | None:
    """Return one such unit in MPa·√mm. It is a stress times the root of a length, or written as in N/mm^1.5."""
    for pattern in _STRESS_TIMES_ROOT:
        match = pattern.fullmatch(unit)
        if match:
            return conversion(match["stress"], STRESS)[1] * math.sqrt(conversion(match["length"], LENGTH)[1])
    match = _FORCE_OVER_POWER.fullmatch(unit)
    if match:
        return conversion(match["force"], FORCE)[1] / conversion(match["over"] or match["times"], LENGTH)[1] ** 1.5
    return None


@lru_cache(maxsize=256)
def conversion(unit: str, kind: Kind) -> tuple[float, float]:
    """Return (zero, scale) such that (value − zero)·scale is in the kind's own unit."""
    unit = as_typed(unit).translate(_TYPOGRAPHY).strip()
    wrong = InputError(f'must be {kind.name}, such as "{kind.example}"; "{unit}" is not a unit of that')
    unknown = InputError(f'unknown unit "{unit}"; give {kind.name}, such as "{kind.example}"')
    if unit in ("", kind.unit):
        return 0.0, 1.0
    if kind is ANGLE:
        if unit.casefold() not in _DEGREES:
            raise wrong
        return 0.0, _DEGREES[unit.casefold()]
    if kind is INTENSITY:
        try:
            scale = _intensity_scale(unit)
        except InputError:
            raise wrong from None
        if scale is None:
            raise wrong
        return 0.0, scale
    power = _POWER_OF_TEN.match(unit)
    if power and kind in (EXPANSION, RATIO):
        return 0.0, float(f"1e{power[1]}") * conversion(unit[power.end() :], kind)[1]
    factors = _factors(unit)
    if any(name is None for name, _ in factors):
        raise unknown
    zero, target = 0.0, kind.unit
    if kind is TEMPERATURE:
        if len(factors) != 1 or factors[0][0] not in _ZERO_CELSIUS:
            raise wrong
        zero, target = _ZERO_CELSIUS[factors[0][0]], "K"
    import pint

    registry = _registry()
    try:
        product: Any = math.prod((registry.Quantity(1.0, name) ** power for name, power in factors), start=1.0)
        return zero, float(product.to(target).magnitude)
    except pint.DimensionalityError:
        raise wrong from None
    except (pint.PintError, ValueError, ArithmeticError, AssertionError):
        raise unknown from None


def _angle(text: str) -> tuple[float, str]:
    """0/90 is no fraction, and 0,90 no decimal: they are plies. Only 22,5 and its like are surely one angle."""
    number, unit = split_number(text)
    if "," in text and number % 15 != 7.5:
        raise InputError('is ambiguous: several plies, or a decimal comma? Write plies as "[0/90]", a decimal as 0.9')
    return number, unit


def _has_unit(value: object) -> bool:
    """Whether a value carries a unit, which numpy would drop without a word. A pandas column has it in its dtype."""
    if hasattr(value, "iloc"):
        return hasattr(getattr(value, "dtype", None), "units")
    return hasattr(value, "units") or hasattr(value, "unit")


def _magnitude(value: Any, kind: Kind) -> Any:
    """Return a pint quantity, of any registry, in the kind's own unit."""
    if hasattr(value, "iloc"):
        value = value.pint.quantity
    if not hasattr(value, "m_as"):
        in_unit = f" in {kind.unit}" if kind.unit else ""
        raise InputError(f"has a unit that cannot be read; give plain numbers{in_unit}")
    try:
        if kind is TEMPERATURE_CHANGE:  # 20 °C warmer is not 293 K warmer
            value = value - type(value)(0, value.units)
        return value.m_as({TEMPERATURE: "degC", ANGLE: "degree", INTENSITY: "MPa*mm**0.5"}.get(kind, kind.unit))
    except TypeError:  # as pint's DimensionalityError is
        raise InputError(
            f'must be {kind.name}, such as "{kind.example}"; {value.units} is not a unit of that'
        ) from None


def items(values: Iterable[Any]) -> list[Any]:
    """Return the items of a list or an array, each with its unit or its mask if it has one."""
    found = list(values)
    if _has_unit(values) and not all(map(_has_unit, found)):
        raise InputError("has a unit that cannot be read; give plain numbers")
    return found


def _without_round_off(converted: float) -> float:
    """Keep fourteen digits of a converted value, so that "0.3 m" is the same case as 300."""
    return float(f"{converted:.14g}")


def _from_text(text: str, kind: Kind) -> float:
    """Read a number with or without a unit."""
    if len(text) > limits.QUANTITY_CHARACTERS:
        raise InputError(f"is longer than {limits.QUANTITY_CHARACTERS} characters")
    if kind is ANGLE:
        number, unit = _angle(text)
    else:
        number, unit = split_fraction(text) or split_number(text)
    if not unit:
        return number
    zero, scale = conversion(unit, kind)
    return _without_round_off((number - zero) * scale)


def _unwrapped(value: Any, kind: Kind) -> object:
    """Take a number out of a pint quantity or a NumPy scalar. Anything else is returned as it is."""
    has_unit = _has_unit(value)
    if has_unit:
        value = _magnitude(value, kind)
    if np.ma.is_masked(value):
        raise InputError(f"is masked; it must be {kind.name}")
    if isinstance(value, np.ndarray):
        value = value[()]
    if has_unit and isinstance(value, float):
        return _without_round_off(value)
    return value


def quantity(value: object, kind: Kind) -> float:
    """Return a number, a string with a unit or a pint quantity as a finite float in the kind's own unit."""
    if isinstance(value, str):
        value = _from_text(value, kind)
    elif not isinstance(value, float | int):
        value = _unwrapped(value, kind)
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(f'must be {kind.name}: a number, or text such as "{kind.example}"')
    if not abs(cast(float, value)) <= limits.LARGEST:
        raise InputError(f"must be a finite number, at most {limits.LARGEST:g} in size")
    return float(value)


def named_quantity(value: object, kind: Kind, key: str) -> float:
    """As `quantity`, with errors that name the key or option."""
    try:
        return quantity(value, kind)
    except InputError as error:
        raise InputError(error.problem, key, value) from None


def _numbers(values: Any, kind: Kind) -> NDArray[np.float64]:
    if _has_unit(values):
        values = _magnitude(values, kind)
    if isinstance(values, str):
        return np.asarray(quantity(values, kind))
    if isinstance(values, list | tuple):
        return np.array([item if isinstance(item, float) else _numbers(item, kind) for item in values], dtype=float)
    if np.ma.isMaskedArray(values):
        present = ~np.ma.getmaskarray(values)
        filled = np.full(values.shape, np.nan)
        filled[present] = _numbers(np.ma.getdata(values)[present], kind)
        return filled
    array = np.asarray(values)
    if array.ndim and array.dtype.kind in "OU":
        return _numbers(array.tolist(), kind)
    if array.dtype.kind in "fiu" or values is None or isinstance(values, numbers.Number):
        return array.astype(float, casting="unsafe" if array.dtype.kind == "O" else "same_kind", copy=False)
    raise TypeError


def quantities(values: object, kind: Kind, key: str) -> NDArray[np.float64]:
    """Return an array of any shape in the kind's own unit, from numbers, strings with units or pint quantities.

    What is masked or None becomes NaN. Errors name the key.
    """
    if type(values) is np.ndarray and values.dtype == np.float64:
        return values
    try:
        return _numbers(values, kind)
    except InputError as error:
        raise InputError(error.problem, key) from None
    except (TypeError, ValueError):
        problem = f'must be {kind.name} or an array of them: numbers, or text such as "{kind.example}"'
        raise InputError(problem, key) from None


def positions(x: object) -> NDArray[np.float64]:
    """`quantities` for the argument x of a curve or a diagram, in mm."""
    return np.asarray(x) if isinstance(x, float) else quantities(x, LENGTH, "x")
