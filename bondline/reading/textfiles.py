"""The one place that turns a user's file into text."""

import codecs
from pathlib import Path
from typing import NamedTuple

from bondline.errors import InputError
from bondline.notes import Note

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_TYPED = str.maketrans(
    {code + 0xFEE0: code for code in range(0x21, 0x7F)}  # full-width letters, digits and signs
    | dict.fromkeys([0xA0, *range(0x2000, 0x200B), 0x202F, 0x205F, 0x3000], " ")
    | dict.fromkeys([0xAD, *range(0x200B, 0x2010), 0x2060, 0xFEFF], "")
    | dict.fromkeys([0x2010, 0x2011, 0x2012, 0x2013, 0x2212], "-")
)


def as_typed(text: str) -> str:
    """Full-width characters, special spaces and minus signs as a plain keyboard has them. Subscripts stay."""
    return text if text.isascii() else text.translate(_TYPED)


class Text(NamedTuple):
    """A file's text with Unix line ends, and what had to be assumed to read it."""

    text: str
    notes: tuple[Note, ...]


def _encoding(raw: bytes) -> str:
    for mark, name in _MARKS:
        if raw.startswith(mark):
            return name
    head = raw[:400]
    if head.count(0) > len(head) / 4:  # UTF-16 without a mark: every other byte of Latin text is zero
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return "utf-8"


def read_bytes(path: Path, most_bytes: int) -> bytes:
    try:
        with path.open("rb") as file:
            raw = file.read(most_bytes + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", source=str(path)) from None
    if len(raw) > most_bytes:
        raise InputError(f"is larger than {most_bytes / 1e6:g} MB, the limit", source=str(path))
    return raw


def decoded(raw: bytes, path: Path) -> Text:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; anything else as Windows-1252."""
    notes: tuple[Note, ...] = ()
    try:
        text = raw.decode(_encoding(raw))
    except UnicodeDecodeError:
        text = raw.decode("cp1252", errors="replace")
        doubt = f"{path} is not Unicode and was read as Windows-1252; if letters look wrong, save it as UTF-8"
        notes = (Note("not-unicode", doubt),)
    if "\0" in text:
        raise InputError("is not a text file; save it as plain text or CSV", source=str(path))
    return Text(text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a"), notes)


def read_text(path: Path, most_bytes: int) -> Text:
    return decoded(read_bytes(path, most_bytes), path)
