"""Single output files. Each ends with its own checksum, so that only an unchanged one is ever overwritten."""

import hashlib
import os
import zlib
from pathlib import Path

from . import atomic

_COMMENTS = {".inp": b"** %b\n", ".msh": b"$Comments\n%b\n$EndComments\n", ".vtu": b"<!-- %b -->\n"}
_PNG_END = 12


def _sealed(content: bytes, suffix: str) -> bytes:
    words = b"Bondline output, SHA-256 " + hashlib.sha256(content).hexdigest().encode()
    if suffix in _COMMENTS:
        return content + _COMMENTS[suffix] % words
    chunk = b"tEXtComment\0" + words
    return (
        content[:-_PNG_END] + (len(chunk) - 4).to_bytes(4) + chunk + zlib.crc32(chunk).to_bytes(4) + content[-_PNG_END:]
    )


def check(path: Path) -> None:
    """Refuse a place that cannot be written, or a file that is not our unchanged output."""
    atomic.check_writable(path.parent)
    if not os.path.lexists(path):
        return
    suffix = path.suffix.lower()
    with atomic.explained(path):
        data = path.read_bytes() if path.is_file() and not path.is_symlink() else b""
    end = len(data) - (0 if suffix in _COMMENTS else _PNG_END)
    if _sealed(data[: end - len(_sealed(b"", suffix))] + data[end:], suffix) != data:
        raise atomic.not_ours(path)


def write(path: Path, content: bytes) -> None:
    """Write an Abaqus deck, a Gmsh mesh, a VTU file or a PNG picture."""
    check(path)
    atomic.write(path, _sealed(content, path.suffix.lower()))
