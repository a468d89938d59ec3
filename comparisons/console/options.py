"""The options that several commands share, and what they mean."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Protocol

from cyclopts import Parameter

from analytic import load_model
from analytic.users.choosing import Choice, built_in
from bondline import Case, InputError, limits
from bondline.casefile import parse_case
from bondline.reading.lists import split_list
from bondline.reading.overrides import parse_value, split_assignment
from bondline.reading.textfiles import read_text
from comparisons.files.folder import Folder
from comparisons.files.formats import figure_formats, json_text, table_formats
from comparisons.text import Table

from . import terminal

CaseFile = Annotated[Path, Parameter(help="The case file; `bondline new` writes one.")]
Settings = Annotated[list[str] | None, Parameter(name="--set", help="KEY=VALUE: change the case. Repeatable.")]
Json = Annotated[bool, Parameter(name="--json", help="Print JSON alone; write no file unless --out is given.")]
Out = Annotated[Path | None, Parameter(help="The folder for the report and the results.")]
Figures = Annotated[str | None, Parameter(help="Also save every figure as svg, pdf and/or png, such as svg,pdf.")]
Tables = Annotated[str | None, Parameter(help="Also save every table as csv and/or tex (LaTeX), such as csv,tex.")]
At = Annotated[
    str | None, Parameter(allow_leading_hyphen=True, help="Positions X,X,... in mm from the plate's left end.")
]
Models = Annotated[str | None, Parameter(help="Models A,B,... (default: all).")]
ModelFiles = Annotated[
    list[str] | None, Parameter(name="--model", help="Your own formula, as FILE.py or FILE.py:FUNCTION. Repeatable.")
]
NoFe = Annotated[bool, Parameter(name="--no-fe", help="The formulas alone.")]
Tolerance = Annotated[float, Parameter(help="The FE error allowed, relative to the peaks.")]
Element = Annotated[str | None, Parameter(help="A fixed mesh's element: Q4 (CPS4), Q8 (CPS8), Q9, or P3 to P10.")]
Size = Annotated[str | None, Parameter(help="A fixed mesh's element size at the plate ends, in mm.")]
Solver = Annotated[str | None, Parameter(help="The solver for plane stress: tuned, or scikit-fem, which is slower.")]
Vary = Annotated[
    list[str] | None, Parameter(help="KEY=VALUES, such as plate.thickness=1.2,2.4: solve each of them. Repeatable.")
]


class Publishable(Protocol):
    """The result of a study."""

    @property
    def warnings(self) -> Sequence[str]: ...

    def to_dict(self) -> dict[str, Any]: ...

    def save(self, folder: Path, figures: Iterable[str], tables: Iterable[str]) -> None: ...


def items(text: str | None) -> list[str] | None:
    return None if text is None else split_list(text)


def read_models(names: str | None, files: list[str] | None, case: Case | None = None) -> list[Choice] | None:
    """`models=` from --model and --models. The user's come first, then the named built-in ones, or all that fit."""
    if not files:
        return None if names is None else [*split_list(names)]
    return [*map(load_model, files), *(built_in(case) if names is None else split_list(names))]


def read_case(path: Path, settings: list[str] | None) -> Case:
    values = {key: parse_value(value) for key, value in (split_assignment(text, "--set") for text in settings or ())}
    text, notes = read_text(path, limits.CASE_FILE_BYTES)
    case = parse_case(text, str(path), values)
    terminal.warn(notes)
    return case


class Output:
    """Where a command's result goes. The folder is checked first, so that no work is wasted."""

    def __init__(
        self, command: str, stem: str, as_json: bool, out: Path | None, figures: str | None, tables: str | None = None
    ) -> None:
        self.as_json, self.figures = as_json, figure_formats(items(figures) or ())
        self.tables = table_formats(items(tables) or ())
        self.folder = out or (None if as_json else Path(f"{stem}-{command}".lstrip("-")))
        if self.folder:
            Folder(self.folder, command).check()
        elif self.figures or self.tables:
            kind = "figures" if self.figures else "tables"
            raise InputError(f"with --json, {kind} need --out", f"--{kind}")

    def publish(self, result: Publishable, summary: Sequence[str | Table]) -> None:
        """Save the result, show its warnings, and print its JSON or else the `summary`.

        The files go first. They are then whole even if the reader of standard output has left.
        """
        if self.folder:
            result.save(self.folder, self.figures, self.tables)
        terminal.warn(result.warnings)
        if self.as_json:
            print(json_text(result.to_dict()), end="")
        else:
            terminal.show(*summary)
            print(f"Report and results: {self.folder}")


@Parameter(name="*")
@dataclass(frozen=True, kw_only=True)
class OutputOptions:
    """The options --json, --out, --figures and --tables, which every command with a report takes."""

    as_json: Json = False
    out: Out = None
    figures: Figures = None
    tables: Tables = None

    def checked(self, command: str, stem: str = "") -> Output:
        """Refuse now what could not be written later. Without --out, the folder is called STEM-COMMAND."""
        return Output(command, stem, self.as_json, self.out, self.figures, self.tables)


DEFAULT_OUTPUT = OutputOptions()
