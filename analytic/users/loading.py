"""`--model FILE[:FUNCTION]`: the one place where Bondline runs a file of the user's."""

import ast
import importlib
import inspect
import os
import sys
from contextlib import redirect_stdout
from pathlib import Path
from types import ModuleType

from analytic.protocol import Model
from bondline import InputError
from bondline.arguments import explained
from bondline.errors import choices

from .calling import described
from .fingerprints import OUR_PACKAGES, is_users_file, is_users_module
from .functions import UserModel


def _split(given: str) -> tuple[Path, str | None]:
    """What follows the last colon is a function only if it is a name, which C:\\mine.py's is not."""
    file, colon, name = given.rpartition(":")
    if colon and name.isidentifier() and not os.path.isfile(given):  # noqa: PTH113 (Path's raises for odd names)
        return Path(os.path.expanduser(file)), name  # noqa: PTH111
    return Path(os.path.expanduser(given)), None  # noqa: PTH111


def _imported_names(path: Path) -> set[str]:
    """Return the top-level names that a file imports. One that cannot be parsed gets its error when it runs."""
    try:
        tree = ast.parse(path.read_bytes())
    except (OSError, SyntaxError, ValueError):
        return set()
    modules = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            modules += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            modules.append(node.module)
    return {module.partition(".")[0] for module in modules}


def _refuse_namesakes(path: Path, seen: set[Path]) -> None:
    """Refuse a model, or a helper of it, that imports a file beside it which has the name of one of our packages."""
    for name in sorted(_imported_names(path)):
        for helper in (path.with_name(f"{name}.py"), path.with_name(name) / "__init__.py"):
            if helper in seen or not helper.is_file() or not is_users_file(str(helper)):
                continue
            if name in OUR_PACKAGES:
                problem = (
                    f"imports {name}, which is both your {helper} and a package of Bondline. Python can load only one"
                    f" of them; rename yours, for example to my_{name}"
                )
                raise InputError(problem, source=str(path))
            seen.add(helper)
            if helper.parent == path.parent:
                _refuse_namesakes(helper, seen)


def _run(path: Path, text: bytes) -> tuple[ModuleType, list[bytes]]:
    """The module, and the text of the user's files that it imported.

    All are then forgotten, so that the next model's helpers of the same name are its own.
    """
    module, folder = ModuleType(f"bondline_model_{path.stem}".replace(".", "_")), str(path.resolve().parent)
    module.__file__ = str(path.resolve())
    before, settings = set(sys.modules), (sys.argv, sys.dont_write_bytecode)
    sys.modules[module.__name__] = module
    sys.path.insert(0, folder)
    sys.argv, sys.dont_write_bytecode = [str(path)], True
    importlib.invalidate_caches()
    try:
        with redirect_stdout(sys.stderr):
            exec(compile(text, str(path), "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        problem = described(error, str(path))
        if isinstance(error, SystemExit):
            problem += '; put what runs as a script under if __name__ == "__main__":'
        raise InputError(problem) from error
    finally:
        sys.argv, sys.dont_write_bytecode = settings
        sys.path[:] = [*(entry for entry in sys.path if entry != folder), folder]
        new = [name for name in sorted(set(sys.modules) - before) if is_users_module(sys.modules[name])]
        beside = [name for name in new if Path(str(sys.modules[name].__file__)).is_relative_to(folder)]
        files = [Path(str(sys.modules.pop(name).__file__)) for name in beside]
    return module, [file.read_bytes() for file in files if str(file) != module.__file__]


@explained
def load_model(given: str | os.PathLike[str]) -> Model:
    """Load a model of your own from a Python file.

    Args:
        given: "FILE.py:NAME", where NAME is a function or a `Variant`. Without it, the file's own name is taken.
    """
    path, name = _split(os.fspath(given))
    if path.suffix.lower() != ".py":
        raise InputError("must be FILE.py or FILE.py:FUNCTION; built-in models go in --models", "--model", str(given))
    try:
        text = path.read_bytes()
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}", source=str(path)) from None
    _refuse_namesakes(path, seen={path})
    module, helpers = _run(path, text)
    name = name or function_name(path)
    found = vars(module).get(name)
    if isinstance(found, Model):
        return found
    if not callable(found) or isinstance(found, type):
        own = [
            key for key, item in vars(module).items() if inspect.isfunction(item) and item.__globals__ is vars(module)
        ]
        new = f"write def {name}(case, x) for the stresses, or def {name}(case) for a failure load"
        advice = f"name one as {path}:FUNCTION; {choices(name, own)}" if own else new
        raise InputError(f"has no function {name}; {advice}", source=str(path))
    return UserModel(found, name, f"{path}:{name}", (text, *helpers))


def function_name(path: Path) -> str:
    """my-model.py holds my_model."""
    return "".join(letter if f"_{letter}".isidentifier() else "_" for letter in path.stem)
