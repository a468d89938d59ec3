"""`bondline new`."""

import keyword
from importlib import resources
from pathlib import Path

from analytic.users.choosing import TAKEN
from analytic.users.loading import function_name
from bondline import Case, InputError
from bondline.casefile import parse_case
from comparisons.examples import TEMPLATE, example_text
from comparisons.files import atomic


def _new_model(file: Path) -> None:
    name = function_name(file)
    if file.suffix.lower() != ".py" or not name.isidentifier() or keyword.iskeyword(name) or name.casefold() in TAKEN:
        raise InputError(f"{file}: a model's file is named after its function, such as mine.py or smith_2027.py")
    text = resources.files(__package__).joinpath("model.py.txt").read_text(encoding="utf-8")
    atomic.write_new(file, text.replace("mine.py", file.name).replace("def mine", f"def {name}").encode())
    print(f'Wrote {file}. Edit it, then run: bondline compare CASE.toml --model "{file}"')


def _next_command(case: Case) -> str:
    """Return the command that the case's tables are for."""
    if case.design:
        return "check"
    if case.fatigue:
        return "fatigue"
    if case.bond or case.beam.concrete:
        return "failure"
    return "compare"


def new(name: str = TEMPLATE, file: Path | None = None, /) -> None:
    """Write a commented case file, a packaged example or a model of your own. It never overwrites.

    Parameters
    ----------
    name
        A file such as beam.toml, the word model, or an example: cfrp-combined, cfrp-udl, gfrp-udl, ipe300-cfrp,
        steel-plate-four-point, lab-beam, cast-iron, composite, cantilever, continuous, graded or bridge-girder.
        For `bondline failure`: steel-girder, pull-test, reinforced-beam or anchored-beam. For `bondline fatigue`:
        cracked-girder. For `bondline check`: design-check.
    file
        The file for the example (default: its name with .toml; case.toml for the template, mine.py for a model).
    """
    if file is None and Path(name).suffix.lower() == ".py":
        name, file = "model", Path(name)
    if name.casefold() == "model":
        _new_model(file or Path("mine.py"))
        return
    if file is None and (Path(name).suffix or Path(name).name != name):
        name, file = TEMPLATE, Path(name)
    try:
        text = example_text(name)
    except InputError as error:
        raise InputError(f"{error}. A new file's name ends in .toml") from None
    file = file or Path("case.toml" if name == TEMPLATE else f"{name.lower()}.toml")
    atomic.write_new(file, text.encode())
    print(f'Wrote {file}. Edit it, then run: bondline {_next_command(parse_case(text, name))} "{file}"')
