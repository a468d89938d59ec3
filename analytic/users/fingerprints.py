"""A digest of what a user's function computes: its code, and the values and helpers that the code can reach."""

import dis
import functools
import hashlib
import importlib.util
import site
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from types import CodeType, FunctionType, MethodType, ModuleType

import numpy as np

OUR_PACKAGES = ("bondline", "analytic", "meshes", "fem", "comparisons")
_DEEPEST = 60
"""Values are followed through this many levels, which stays well inside Python's limit on recursion."""


@functools.cache
def is_users_file(file: str) -> bool:
    """Whether code is from neither Python, an installed library nor Bondline. A notebook's cell is the user's."""
    installed = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
    roots = [*map(Path, installed), *(Path(__file__).parents[2] / name for name in OUR_PACKAGES)]
    if file.startswith("<"):
        return not file.startswith("<frozen")
    return not any(Path(file).resolve().is_relative_to(root.resolve()) for root in roots)


def is_users_module(module: object) -> bool:
    file = vars(module).get("__file__") if isinstance(module, ModuleType) else None
    return isinstance(file, str) and file.endswith(".py") and is_users_file(file)


def _is_users_class(kind: type) -> bool:
    module = sys.modules.get(kind.__module__)
    return module is None or kind.__module__ == "__main__" or is_users_module(module)


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _late_imports(code: CodeType) -> Iterator[bytes]:
    """The user's own files that the code imports when it runs."""
    for step in dis.get_instructions(code):
        if step.opname == "IMPORT_NAME":
            with suppress(ImportError, ValueError, OSError):
                spec = importlib.util.find_spec(step.argval.partition(".")[0])
                if spec and spec.has_location and spec.origin and is_users_file(spec.origin):
                    yield Path(spec.origin).read_bytes()


def _of_function(function: FunctionType) -> list[object]:
    cells = []
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # not yet bound
            cells.append(cell.cell_contents)
    names = sorted(set(_names(function.__code__)))
    used = {name: function.__globals__[name] for name in names if name in function.__globals__}
    return [function.__code__, function.__defaults__, function.__kwdefaults__, cells, used, vars(function)]


def _parts(value: object) -> list[object] | str:
    """What a value is made of, or its text if it is simple."""
    match value:
        case None | bool() | int() | float() | complex() | str() | bytes() | np.generic() | range() | Path():
            return repr(value)
        case np.ndarray() if value.dtype != object:
            return [value.dtype.str, value.shape, hashlib.sha256(value.tobytes()).hexdigest()]
        case CodeType():
            return [value.co_code, value.co_consts, value.co_names, *_late_imports(value)]
        case FunctionType() if is_users_file(value.__code__.co_filename):
            return _of_function(value)
        case functools.partial():
            return [value.func, value.args, value.keywords]
        case MethodType():
            return [value.__func__, value.__self__]
        case property():
            return [value.fget]
        case ModuleType() | type():
            users = _is_users_class(value) if isinstance(value, type) else is_users_module(value)
            own = {name: item for name, item in vars(value).items() if name[:2] != "__" or callable(item)}
            return [own, getattr(value, "__bases__", ())] if users else value.__name__
        case Mapping():
            return [part for pair in value.items() for part in pair]
        case list() | tuple() | np.ndarray():
            return list(value)
        case set() | frozenset():
            return sorted(value, key=repr)
    # A library's function may wrap the user's, and its object (an interpolator, say) may hold their data.
    held = [getattr(value, name, None) for name in ("__qualname__", "__wrapped__")]
    return [type(value), *held, {} if isinstance(value, FunctionType) else getattr(value, "__dict__", {})]


def fingerprint(*values: object) -> str:
    """Return a digest of the values. It is the same in every process, for the same version of Python."""
    digest = hashlib.sha256()
    seen: dict[int, tuple[int, object]] = {}

    def visit(value: object, depth: int) -> None:
        if id(value) in seen:
            digest.update(f"again {seen[id(value)][0]};".encode())
            return
        parts = _parts(value)
        if isinstance(parts, str):
            digest.update(f"{parts};".encode(errors="replace"))
        elif depth < _DEEPEST:
            if not isinstance(value, tuple | frozenset):  # whether equal constants are one object is chance
                seen[id(value)] = len(seen), value
            digest.update(f"{len(parts)}(".encode())
            for part in parts:
                visit(part, depth + 1)

    visit(values, 0)
    return digest.hexdigest()[:16]
