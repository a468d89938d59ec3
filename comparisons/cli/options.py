"""The options that several commands share, and what they mean."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Protocol

from cyclopts import Parameter

import comparisons
from bondline import Case, InputError, limits
from bondline.casefile import parse_case
from bondline.lists import split_list
from bondline.overrides import parse_value, split_assignment
from bondline.textfiles import read_text

from ..files.folder import Folder
from ..files.formats import figure_formats, json_text
from ..text import Table
from . import terminal

if TYPE_CHECKING:
    from ..compared.overlays import Overlay

CaseFile = Annotated[Path, Parameter(help="The case file; `bondline new` writes one.")]
Settings = Annotated[list[str] | None, Parameter(name="--set", help="KEY=VALUE: change the case. Repeatable.")]
Json = Annotated[bool, Parameter(name="--json", help="Print JSON alone; write no file unless --out is given.")]
Out = Annotated[Path | None, Parameter(help="The folder for the report and the results.")]
Figures = Annotated[str | None, Parameter(help="Also save every figure as svg, pdf and/or png, such as svg,pdf.")]
At = Annotated[
    str | None, Parameter(allow_leading_hyphen=True, help="Positions X,X,... in mm from the plate's left end.")
]
Models = Annotated[str | None, Parameter(help="Models A,B,... (default: all).")]
NoFe = Annotated[bool, Parameter(name="--no-fe", help="The formulas alone.")]
Tolerance = Annotated[float, Parameter(help="The FE error allowed, relative to the peaks.")]
Element = Annotated[str | None, Parameter(help="A fixed mesh's element: Q4 (CPS4), Q8 (CPS8), Q9, or P3 to P10.")]
Size = Annotated[str | None, Parameter(help="A fixed mesh's element size at the plate ends, in mm.")]


class Result(Protocol):
    def to_dict(self) -> dict[str, Any]: ...

    def save(self, folder: Path, figures: Iterable[str]) -> None: ...


def items(text: str | None) -> list[str] | None:
    return None if text is None else split_list(text)


def read_case(path: Path, settings: list[str] | None) -> Case:
    values = {key: parse_value(value) for key, value in (split_assignment(text, "--set") for text in settings or ())}
    text, notes = read_text(path, limits.CASE_FILE_BYTES)
    case = parse_case(text, str(path), values)
    terminal.warn(notes)
    return case


def read_overlays(files: list[Path], columns: list[str], origins: list[str], flips: list[str]) -> list["Overlay"]:
    """An option given once holds for every file; given as often as there are files, each has its own."""

    def each(option: str, given: list[str], default: str) -> list[str]:
        if given and (not files or len(given) not in (1, len(files))):
            raise InputError("needs --overlay, and goes once or once for each file", f"--overlay-{option}")
        return given if len(given) == len(files) else (given or [default]) * len(files)

    overlays = []
    for file, names, origin, flip in zip(
        files, each("columns", columns, ""), each("origin", origins, "0"), each("flip", flips, ""), strict=True
    ):
        pairs = re.split(r",(?=\s*\w+\s*=)", names) if names else []
        named = dict(split_assignment(pair, "--overlay-columns", "x=Distance,shear=S12") for pair in pairs)
        flipped = [name for name in items(flip) or () if name != "none"]
        overlays.append(comparisons.read_overlay(file, columns=named, origin=origin, flip=flipped))
    return overlays


class Output:
    """Where a command's result goes. The folder is checked first, so that no work is wasted."""

    def __init__(self, command: str, stem: str, as_json: bool, out: Path | None, figures: str | None) -> None:
        self.as_json, self.figures = as_json, figure_formats(items(figures) or ())
        self.folder = out or (None if as_json else Path(f"{stem}-{command}".lstrip("-")))
        if self.folder:
            Folder(self.folder, command).check()
        elif self.figures:
            raise InputError("with --json, figures need --out", "--figures")

    def deliver(self, result: Result, warnings: Iterable[str], summary: Sequence[str | Table]) -> None:
        """Files go first: they are then whole even if the reader of standard output has left."""
        if self.folder:
            result.save(self.folder, self.figures)
        terminal.warn(warnings)
        if self.as_json:
            print(json_text(result.to_dict()), end="")
        else:
            terminal.show(*summary)
            print(f"Report and results: {self.folder}")
