"""What the result of every study can do: save its report, and show itself at a prompt and in a notebook."""

import os
import textwrap
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, ClassVar

from bondline.arguments import explained
from comparisons.files.folder import Content, Folder
from comparisons.files.formats import json_text
from comparisons.text import Table, counted

if TYPE_CHECKING:
    from bondline.notes import Note

    from .page import Page

_LONGEST_HEADLINE = 200
"""In characters. It keeps a repr within three lines of a terminal."""


class Reported:
    """The base of a study's public class. It goes first among the bases, so that its repr replaces a dataclass's.

    The study supplies `_command`, `_page`, `_headline` and `_short_tables`, besides its `warnings` and its `to_dict`.
    It imports its report inside `_page`, since a run with --json needs no matplotlib.
    """

    _command: ClassVar[str]
    """The command whose results the folder holds."""

    warnings: "tuple[Note, ...]"

    if TYPE_CHECKING:

        def to_dict(self) -> dict[str, Any]: ...

    def _page(self) -> "Page":
        """The report."""
        raise NotImplementedError

    def _headline(self) -> str:
        """The main finding, in a sentence or two."""
        raise NotImplementedError

    def _short_tables(self) -> Iterable[Table | None]:
        """The one or two tables that a notebook shows. None stands for a table that this result does not have."""
        raise NotImplementedError

    def _data_files(self) -> Mapping[str, Content]:
        """The files that are saved beside report.html and results.json, by name."""
        return {}

    @explained
    def save(self, folder: str | os.PathLike[str], figures: Iterable[str] = (), tables: Iterable[str] = ()) -> None:
        """Write report.html, results.json and the study's other files, as its command does.

        Args:
            folder: Where to write. A file that is not Bondline's own is never overwritten.
            figures: The formats in which to save each figure too: "svg", "pdf" or "png".
            tables: The formats in which to save each table too: "csv" or "tex".
        """
        files = self._page().files(figures, tables)
        files["results.json"] = json_text(self.to_dict())
        files.update(self._data_files())
        Folder(folder, self._command).write(files)

    def __repr__(self) -> str:
        text = textwrap.shorten(self._headline(), _LONGEST_HEADLINE, placeholder=" ...")
        if self.warnings:
            text += f" ({counted(len(self.warnings), 'warning')})"
        return f"<{type(self).__name__}: {text}>"

    def _repr_html_(self) -> str:
        from .page import notebook_html

        return notebook_html(self._headline(), self._short_tables(), self.warnings)
