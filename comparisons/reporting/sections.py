"""The sections that every report of a case has."""

import platform
from collections.abc import Iterator, Sequence
from importlib import metadata
from typing import Any

from matplotlib.figure import Figure

import bondline
from bondline import Case
from comparisons.drawing.sketch import section, sketch
from comparisons.drawing.style import WIDTH
from comparisons.text import Table, unit_of

from .page import Block, Bullets, Heading, Listing, Paragraph, Picture

_LIBRARIES = ("scikit-fem", "gmsh", "numpy", "scipy")
ELASTIC_LIMITS = (
    "All materials are linear elastic: nothing cracks or yields. Damage and creep only lower the moduli.",
    "The bond is perfect, except where a gap or a crack is stated. An elastic peak is not a failure load; "
    "bondline failure computes that.",
    "Unless a result is marked 3D, FE is in plane stress, so nothing varies across the width. The real beam can differ "
    "markedly under a narrow plate, a wide flange or a temperature change; bondline compare --3d solves it.",
    "The stresses on the two interfaces are unbounded at the plate end and have no peak. The formulas are compared "
    "with the middle of the adhesive, where FE is finite.",
    "An estimated error is that of the mesh alone. It covers neither these idealisations nor the inputs.",
)
_MOST_ROWS = 8


def title_of(case: Case) -> str:
    return case.title.strip() or "Plated beam"


def _words(key: str, value: Any) -> str:
    if isinstance(value, dict):
        parts = ((name, _words(name, item), isinstance(item, dict)) for name, item in value.items() if item != [])
        return ", ".join(f"{name} = ({text})" if nested else f"{name} = {text}" for name, text, nested in parts)
    items, unit = value if isinstance(value, list) else [value], unit_of(key)
    if isinstance(items[0], dict):
        return "; ".join(_words(key, item) for item in items)
    if isinstance(items[0], str):
        return " / ".join(items)
    return " / ".join(f"{item:.6g}" for item in items) + " " * (unit not in ("", "°")) + unit


def _rows(path: str, value: Any) -> Iterator[list[str]]:
    """A table inside a value, such as a layer or a grading's face, has a row of its own."""

    def is_tables(item: Any) -> bool:
        return isinstance(item, list) and 0 < len(item) <= _MOST_ROWS and isinstance(item[0], dict)

    if is_tables(value):
        yield from ([f"{path}.{k}", _words("", item)] for k, item in enumerate(value))
        return
    items = value.items() if isinstance(value, dict) else ()
    inner = {name: item for name, item in items if isinstance(item, dict) or is_tables(item)}
    if rest := {name: item for name, item in items if name not in inner} if inner else [value]:
        yield [path, _words(path, rest if inner else value)]
    for name, item in inner.items():
        yield from _rows(f"{path}.{name}", item)


def _inputs(case: Case) -> Table:
    parts = {part: table for part, table in case.to_dict().items() if isinstance(table, dict)}
    rows = [
        row
        for part, table in parts.items()
        for key, value in table.items()
        if value or key in ("end_distance", "factor", "reference_temperature")
        for row in _rows(f"{part}.{key}", value)
    ]
    return Table(["Input", "Value"], rows, "The inputs. What is not listed is zero, absent or at its default.", "ll")


def the_beam(case: Case, heading: str = "") -> Iterator[Block]:
    """The sketch of a case and the table of its inputs."""
    figure = Figure((WIDTH, 2.5))
    side = sketch(case, figure.add_axes((0, 0, 0.78, 1)))
    section(case, figure.add_axes((0.79, 0, 0.21, 1)))
    figure.set_figheight(max(2.5, 0.78 * WIDTH * side.get_data_ratio()))
    remarks = " Damage zones are cross-hatched." * bool(case.beam.damage_zones)
    remarks += " Two dots stand for all the bars at a height." * bool(case.beam.bars)
    remarks += " The loads act on the beam, not on the plate." * (case.plate.face == "top")
    yield Heading(heading or ("The joint" if case.loads.pull else "The beam"))
    yield Picture("sketch", figure, f"Side view and section, in mm. Adhesive and plate are not to scale.{remarks}")
    yield _inputs(case)


def _installed(name: str) -> str | None:
    try:
        return f"{name} {metadata.version(name)}"
    except metadata.PackageNotFoundError:  # the formulas need no Gmsh
        return None


def versions() -> Paragraph:
    libraries = ", ".join(filter(None, map(_installed, _LIBRARIES)))
    return Paragraph(
        f"Computed by Bondline {bondline.__version__} with Python {platform.python_version()}, {libraries}."
    )


def closing(
    case: Case, command: str, references: Sequence[str], limits: Sequence[str] = ELASTIC_LIMITS
) -> Iterator[Block]:
    """The end of an appendix: the limits, the references, and all that is needed to repeat the run."""
    yield from (Heading("Limits of the analysis"), Bullets(limits))
    if references:
        yield Heading("References")
        yield Bullets(references)
    yield Heading("Repeating this run")
    yield versions()
    yield Listing(f"# Save as case.toml and run: {command}\n{bondline.dump_case(case)}")
