"""A results folder. A hidden list of checksums tells Bondline's own files from a user's, which are never touched."""

import hashlib
import json
import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from bondline import BondlineError

from . import atomic

_LIST, _FORMAT = ".bondline-files.json", 1
Content = str | bytes | Callable[[], Iterable[bytes]]
"""A function gives a large file piece by piece, and is called twice."""


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _pieces(content: Content) -> Iterable[bytes]:
    if isinstance(content, str):
        return [content.encode(errors="replace")]
    return [content] if isinstance(content, bytes) else content()


def _checksum_of(content: Content) -> str:
    digest = hashlib.sha256()
    for piece in _pieces(content):
        digest.update(piece)
    return digest.hexdigest()


class Folder:
    """The output of one command. Writing replaces what an earlier run of that command left."""

    def __init__(self, path: str | os.PathLike[str], command: str) -> None:
        self.path, self.command = Path(path), command

    def _listed(self) -> dict[str, list[str]]:
        """The checksums that each of our files may have."""
        try:
            stored = json.loads((self.path / _LIST).read_bytes())
            command, files = stored["command"], {name: list(sums) for name, sums in stored["files"].items()}
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            return {}
        files = {name: sums for name, sums in files.items() if (self.path / name).exists()}
        if files and command != self.command:
            raise BondlineError(f"{self.path} holds the results of `bondline {command}`; choose another folder")
        return files

    def _is_ours(self, name: str, listed: Mapping[str, list[str]]) -> bool:
        path = self.path / name
        inside = path.resolve().is_relative_to(self.path.resolve())
        return inside and path.is_file() and not path.is_symlink() and _checksum(path) in listed.get(name, ())

    def _list(self, files: Mapping[str, list[str]]) -> None:
        atomic.write(
            self.path / _LIST, json.dumps({"format": _FORMAT, "command": self.command, "files": files}).encode()
        )

    def check(self, names: Iterable[str] = ("report.html", "results.json")) -> None:
        """Refuse now what `write` would refuse later."""
        atomic.check_writable(self.path)
        with atomic.explained(self.path):
            listed = self._listed()
            for name in names:
                if os.path.lexists(self.path / name) and not self._is_ours(name, listed):
                    raise atomic.not_ours(self.path / name)

    def claim(self, name: str) -> None:
        """Mark the folder as this command's while it holds a file that the command keeps itself."""
        self._list(self._listed() | {name: []})

    def write(self, files: Mapping[str, Content]) -> None:
        """Write every file, or none if one would replace a user's."""
        self.check(files)
        sums, listed = {name: [_checksum_of(content)] for name, content in files.items()}, self._listed()
        # Old and new checksums both count until the end, so that an interrupted run can be repeated.
        self._list({name: listed.get(name, []) + sums.get(name, []) for name in listed | sums})
        for name, content in files.items():
            with atomic.replacing(self.path / name) as file:
                file.writelines(_pieces(content))
        for name in listed.keys() - files.keys():
            with suppress(OSError):
                if self._is_ours(name, listed):
                    (self.path / name).unlink()
        self._list(sums)
