"""Writing files so that each is whole, and so that several are replaced together or not at all."""

import os
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from bondline import BondlineError


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn the system's refusal to write into an error that names the place."""
    try:
        yield
    except OSError as error:
        problem = f"{path}: cannot be written: {error.strerror or error}"
        # Windows will not replace a file that is open in Excel.
        if isinstance(error, PermissionError) and os.path.isfile(path):  # noqa: PTH113 (this one never raises)
            problem += f". If {path.name} is open in another program, close it and try again"
        raise BondlineError(problem) from None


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
def _scratch(folder: Path) -> Iterator[Path]:
    """A free name, under which nothing is left afterwards."""
    path = _draft(folder)
    try:
        yield path
    finally:
        with suppress(OSError):
            path.unlink()


@contextmanager
def drafted(path: Path, pieces: Iterable[bytes]) -> Iterator[Path]:
    """A complete, hidden file beside `path`, ready to take its place."""
    with _scratch(path.parent) as draft:
        with explained(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            with draft.open("xb") as file:
                file.writelines(pieces)
                file.flush()
                os.fsync(file.fileno())
        yield draft


def _put(draft: Path | None, path: Path) -> None:
    with explained(path):
        if draft:
            draft.replace(path)
        else:
            path.unlink(missing_ok=True)


def replace_all(drafts: Mapping[Path, Path | None]) -> None:
    """Put each draft in its place, or remove the file where there is none. If one fails, the others are put back."""
    with ExitStack() as copies, ExitStack() as undo:
        for path, draft in drafts.items():
            with explained(path):
                old = Path(shutil.copy2(path, copies.enter_context(_scratch(path.parent)))) if path.exists() else None
            _put(draft, path)
            undo.callback(_put, old, path)
        undo.pop_all()


def write(path: Path, content: bytes) -> None:
    with drafted(path, [content]) as draft:
        _put(draft, path)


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
