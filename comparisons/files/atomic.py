"""Writing a file so that it is either whole or absent."""

import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from bondline import BondlineError


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn the system's refusal to write into an error that names the place."""
    try:
        yield
    except OSError as error:
        raise BondlineError(f"{path}: cannot be written: {error.strerror or error}") from None


def _draft(folder: Path) -> Path:
    return folder / f".bondline-{os.urandom(6).hex()}.part"


def check_writable(folder: Path) -> None:
    """Refuse, before any work is done, a folder that could not be made or written."""
    with explained(folder):
        existing = next(place for place in (folder.absolute(), *folder.absolute().parents) if place.exists())
        if not existing.is_dir():
            raise BondlineError(f"{folder}: cannot be written: {existing} is a file, not a folder")
        probe = _draft(existing)  # tempfile would retry for hours where Windows denies access
        probe.touch(exist_ok=False)
        probe.unlink()


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A new file that takes the place of `path` once it is complete."""
    draft = _draft(path.parent)
    with explained(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            with suppress(OSError):
                draft.unlink()


def write(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)


def write_new(path: Path, content: bytes) -> None:
    """Write a file that users go on to edit, and so never in place of another."""
    if os.path.lexists(path):
        raise BondlineError(f"{path} exists already; choose another name")
    write(path, content)


def produced(writer: Callable[[Path], object], suffix: str) -> bytes:
    """The bytes from a library that can only write to a path."""
    with explained(Path(tempfile.gettempdir())), tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"content{suffix}")
        writer(path)
        return path.read_bytes()


def not_ours(path: Path) -> BondlineError:
    return BondlineError(f"{path} exists and is not Bondline's unchanged output; move it or choose another name")
