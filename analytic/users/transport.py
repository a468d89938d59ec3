"""Sending models to the workers that a sweep starts, which may not see the user's files.

What is packed is code. It goes from a running sweep to its own workers, and is never stored.
"""

import base64
import io
import json
import marshal
import pickle
import sys
import threading
from types import CodeType
from typing import Any

from bondline import InputError, __version__
from bondline.errors import SetupError

from .fingerprints import is_users_file, is_users_module

_REGISTRY = threading.Lock()
_VERSIONS = f"Bondline {__version__} on Python {sys.version_info.major}.{sys.version_info.minor}"


def by_value(recipe: tuple[Any, ...]) -> bytes:
    """A class and its arguments, with the user's own modules included rather than named."""
    import cloudpickle

    class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, value: object) -> Any:
            """cloudpickle drops the name of the code's file, which a message about the model must give."""
            if isinstance(value, CodeType):
                return marshal.loads, (marshal.dumps(value),)
            return super().reducer_override(value)

    with _REGISTRY:
        known = cloudpickle.list_registry_pickle_by_value()
        users = [
            module
            for name, module in list(sys.modules.items())
            if is_users_module(module) and module.__name__ == name and name not in known
        ]
        for module in users:
            cloudpickle.register_pickle_by_value(module)
        try:
            file = io.BytesIO()
            Pickler(file).dump(recipe)
            return pickle.dumps(([path for path in sys.path if is_users_file(path)], file.getvalue()))
        except Exception as error:
            raise InputError(f"the model {recipe[2]} cannot be sent to the workers: {error}") from None
        finally:
            for module in users:
                cloudpickle.unregister_pickle_by_value(module)


def restored(data: bytes) -> Any:
    """The user's folders go last on the path, for a function that imports a helper only when it runs."""
    folders, recipe = pickle.loads(data)
    sys.path += [folder for folder in folders if folder not in sys.path]
    kind, *arguments = pickle.loads(recipe)
    return kind(*arguments)


def packed(value: object) -> str:
    """Any value that holds models, as one line of text. It opens with the versions that can read it."""
    return json.dumps([_VERSIONS, base64.b64encode(pickle.dumps(value)).decode()])


def unpacked(text: str) -> Any:
    """The versions are checked first, since bytecode from another Python can crash the process."""
    versions, data = json.loads(text)
    if versions != _VERSIONS:
        raise SetupError(f"a worker has {_VERSIONS}, and the sweep has {versions}; use the same everywhere")
    try:
        return pickle.loads(base64.b64decode(data))
    except Exception as error:
        raise SetupError(f"a worker cannot load your model: {type(error).__name__}: {error}") from None
