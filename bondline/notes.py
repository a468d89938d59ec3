"""Notes: what a user must know about a result, in words for people and with a code for programs."""

from collections.abc import Iterable
from typing import Self


class Note(str):
    """A warning or a remark. It is text, so it prints as it reads.

    The words may change in any release. Programs and tests go by the code, which stays.

    Attributes:
        code: What kind of note it is, such as "hot-adhesive". The manual lists the codes.
        key: The dotted key of the case that it is about, or None.
    """

    code: str
    key: str | None

    def __new__(cls, code: str, text: str, key: str | None = None) -> Self:
        note = super().__new__(cls, text)
        note.code = code
        note.key = key
        return note

    def __reduce__(self) -> tuple[type[Self], tuple[str, str, str | None]]:
        return type(self), (self.code, str(self), self.key)

    def reworded(self, text: str) -> "Note":
        """Return the same note in other words, such as with the name of its file in front."""
        return Note(self.code, text, self.key)


def as_note(text: str) -> Note:
    """Return a note as it is. Plain text, which only a user's own code gives, gets the code "user-note"."""
    if isinstance(text, Note):
        return text
    return Note("user-note", text)


def gathered(*groups: Iterable[str | None]) -> tuple[Note, ...]:
    """Join groups of notes into one list, in their order. Repeats and None are left out."""
    found: dict[str, Note] = {}
    for group in groups:
        for text in group:
            if text:
                found.setdefault(text, as_note(text))
    return tuple(found.values())


def codes(notes: Iterable[str]) -> list[str]:
    """Return the code of each note, in the same order."""
    return [as_note(note).code for note in notes]
