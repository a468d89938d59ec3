"""Running a user's code, so that whatever goes wrong is told with their file and line."""

import inspect
import numbers
import sys
import traceback
from collections.abc import Callable, Iterable
from functools import partial
from types import FrameType
from typing import Any

import numpy as np

from analytic.protocol import ModelError, OutsideRange
from bondline import Case, InputError
from bondline.curve import Array
from bondline.notes import Note
from bondline.reading import units

from .fingerprints import is_users_file

Function = Callable[[Case, Array], Any]
"""(case, x) -> (shear, peel)."""
_ABSURD = 1e15
"""No stress in MPa and no load in N is this large, so such a value has overflowed."""


def innermost(function: object) -> Any:
    """Return the plain function inside partials, decorators and callable objects."""
    inner = inspect.unwrap(function)  # type: ignore[arg-type]
    if isinstance(inner, partial):
        return innermost(inner.func)
    return inner if inspect.isroutine(inner) else type(inner).__call__


def definition(function: object) -> str:
    code = getattr(innermost(function), "__code__", None)
    return f"{code.co_filename}, line {code.co_firstlineno}" if code else "compiled code"


def _users_line(frames: Iterable[tuple[FrameType, int]], function: object = None) -> str | None:
    """Name the file and line of the deepest frame that is the user's."""
    own = getattr(getattr(innermost(function), "__code__", None), "co_filename", None)
    places = [(frame.f_code.co_filename, line) for frame, line in frames]
    # Libraries, too, make code from strings.
    users = [(file, line) for file, line in places if file == own or (is_users_file(file) and file != "<string>")]
    if not users:
        return None
    file, line = users[-1]
    return f"{file}, line {line}"


def described(error: BaseException, default: str, function: object = None) -> str:
    """Say where the user's code raised the error, and what it says, on one line."""
    place = _users_line(traceback.walk_tb(error.__traceback__), function) or default
    text = str(error)
    if isinstance(error, SyntaxError) and error.lineno:
        place, text = f"{error.filename}, line {error.lineno}", error.msg
    if isinstance(error, SystemExit):
        return f"{place}: it called sys.exit({text})"
    kind = "outside its range" if isinstance(error, NotImplementedError) else type(error).__name__
    return f"{place}: {kind}: {' '.join(text.split())[:300]}".rstrip(":. ")


def _without_unit(values: object, kind: units.Kind, what: str) -> Any:
    """Convert a pint quantity to Bondline's own unit, and leave all else. A ValueError says that the unit is wrong."""
    items = values if isinstance(values, list | tuple) else [values]
    if not any(hasattr(each, "units") for each in items):
        return values
    try:
        return units.quantities(values, kind, what)
    except InputError as error:
        raise ValueError(f"{what} {error.problem}") from None


def _checked(values: object, what: str, x: Array) -> Array:
    """Return one stress as an array like x. A ValueError says what is wrong with it."""
    if values is None:
        raise ValueError(f"its {what} is None")
    values = _without_unit(values, units.STRESS, f"its {what}")
    try:
        array = np.ma.filled(values, np.nan) if np.ma.isMaskedArray(values) else np.asarray(values)
    except (ValueError, TypeError):
        array = np.array(None)
    if array.dtype.kind == "c":
        raise ValueError(f"its {what} is complex; return its .real if that is meant")
    if array.dtype.kind not in "fiu":
        raise ValueError(f"its {what} is not an array of numbers")
    if array.shape != x.shape:
        raise ValueError(f"its {what} has the shape {array.shape}, and x has the shape {x.shape}")
    bad = np.flatnonzero(~(np.abs(array) < _ABSURD))
    if len(bad):
        value = array[bad[0]]
        fault = "is NaN" if np.isnan(value) else f"overflows ({value:.3g})"
        raise ValueError(f"its {what} {fault} at x = {x[bad[0]]:.6g} mm")
    return array.astype(float)


def takes(function: Callable[..., Any], count: int) -> bool:
    """Return whether the function can be called with so many arguments. Compiled code may not tell, and then passes."""
    try:
        inspect.signature(function, follow_wrapped=False).bind(*range(count))
    except ValueError:
        return True
    except TypeError:
        return False
    return True


def _called(function: Callable[..., Any], *arguments: object) -> tuple[Any, list[tuple[str, str]]]:
    """Return the function's result, and the place and kind of NumPy's first floating-point faults on the way to it."""
    faults: list[tuple[str, str]] = []

    def record(kind: str, _: int) -> None:
        if len(faults) < 10:
            frames = reversed(list(traceback.walk_stack(sys._getframe(1))))
            faults.append((_users_line(frames, function) or definition(function), kind))

    try:
        with np.errstate(all="call", under="ignore", call=record):
            return function(*arguments), faults
    except (Exception, SystemExit) as error:
        kind = OutsideRange if isinstance(error, NotImplementedError) else ModelError
        raise kind(described(error, definition(function), function)) from error


def _bad_result(problem: object, function: object, faults: list[tuple[str, str]]) -> ModelError:
    """Return the error for a result that cannot be used. The first floating-point fault is its likely cause."""
    if not faults:
        return ModelError(f"{definition(function)}: {problem}")
    place, kind = faults[0]
    return ModelError(f"{place}: {kind}, and {problem}")


def failure_load(function: Callable[[Case], Any], case: Case) -> float:
    """Return the function's load (N). None, like NotImplementedError, means that the case is outside its range."""
    result, faults = _called(function, case)
    if result is None:
        raise OutsideRange(f"{definition(function)}: it returned None, so it gives no load for this case")
    try:
        result = _without_unit(result, units.FORCE, "its load")
    except ValueError as error:
        raise _bad_result(error, function, []) from None
    if isinstance(result, np.ndarray) and result.size == 1 and not np.ma.is_masked(result):
        result = result.item()
    if isinstance(result, bool) or not isinstance(result, numbers.Real):
        raise _bad_result(f"it must return one number, the load in N, not {_kind_of(result)}", function, faults)
    if not 0 <= result < _ABSURD:  # type: ignore[operator]
        raise _bad_result(f"its load is {result!s:.20} N; it must be finite and not negative", function, faults)
    return float(result)


def stresses(function: Function, case: Case, x: Array, notes: list[Note]) -> Array:
    """Return shear and peel as two rows. A peel of None becomes NaN. An overflow without a trace goes into `notes`."""
    try:
        result, faults = _called(function, case, x.copy())
    except ModelError:
        if takes(function, 1) and not takes(function, 2):
            raise ModelError(
                f"{definition(function)}: it must take (case, x) and return (shear, peel). A function of the case"
                " alone gives a failure load, and is for `failure` and `sweep --failure`"
            ) from None
        raise
    try:
        is_pair = isinstance(result, tuple | list) or (isinstance(result, np.ndarray) and result.ndim == 2)
        if not is_pair or len(result) != 2:
            raise ValueError(f"it must return the pair (shear, peel), not {_kind_of(result)}; peel may be None")
        shear = _checked(result[0], "shear", x)
        peel = np.full(x.shape, np.nan) if result[1] is None else _checked(result[1], "peel", x)
    except ValueError as error:
        raise _bad_result(error, function, faults) from None
    for place, kind in faults:
        if kind == "overflow":
            notes.append(Note("formula-overflow", f"{place}: overflow, although the stresses are finite."))
    return np.array([shear, peel])


def _kind_of(result: object) -> str:
    if isinstance(result, np.ndarray):
        return f"one array of the shape {result.shape}"
    if isinstance(result, tuple | list):
        return f"{len(result)} values"
    return type(result).__name__.removesuffix("Type")
