"""The sections that every report of a case has."""

import math
import platform
from collections.abc import Iterator, Sequence
from importlib import metadata
from typing import Any

from matplotlib.figure import Figure

import bondline
from bondline import Case
from bondline.reading import units
from bondline.reading.keys import kind_of
from comparisons.drawing.sketch import section, sketch
from comparisons.drawing.style import WIDTH
from comparisons.text import Table, short, unit_of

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
"""A longer list of tables, such as of many point loads, shares one row."""
_READERS_UNITS: dict[units.Kind | None, tuple[float, str]] = {
    units.FORCE: (1e3, "kN"),
    units.LINE_LOAD: (1.0, "kN/m"),
    units.INTENSITY: (math.sqrt(1e3), "MPa·√m"),
    units.EXPANSION: (1e-6, "µε/°C"),
}
"""The size and the name of the unit that people read, where it is not the case file's own."""
_LISTED_AT_ZERO = ("end_distance", "factor", "reference_temperature", "width")


def title_of(case: Case) -> str:
    return case.title.strip() or "Plated beam"


def _words(key: str, value: Any) -> str:
    """Write one value of a case on one line, with its unit."""
    if isinstance(value, dict):
        parts = []
        for name, item in value.items():
            if isinstance(item, dict):
                parts.append(f"{name} = ({_words(name, item)})")
            elif item != []:
                parts.append(f"{name} = {_words(name, item)}")
        return ", ".join(parts)
    items = value if isinstance(value, list) else [value]
    if isinstance(items[0], dict):
        return "; ".join(_words(key, item) for item in items)
    if isinstance(items[0], str):
        return " / ".join(items)
    size, unit = _READERS_UNITS.get(kind_of(key), (1.0, unit_of(key)))
    numbers = " / ".join(short(item / size, 6) for item in items)
    if unit in ("", "°"):
        return numbers + unit
    return f"{numbers} {unit}"


def _is_few_tables(value: Any) -> bool:
    return isinstance(value, list) and 0 < len(value) <= _MOST_ROWS and isinstance(value[0], dict)


def _rows(path: str, value: Any) -> Iterator[list[str]]:
    """Yield the rows of one value. A table inside it, such as a layer or a grading's face, has a row of its own."""
    if _is_few_tables(value):
        for index, item in enumerate(value):
            yield [f"{path}.{index}", _words("", item)]
    elif isinstance(value, dict):
        inner = {name: item for name, item in value.items() if isinstance(item, dict) or _is_few_tables(item)}
        rest = {name: item for name, item in value.items() if name not in inner}
        if rest:
            yield [path, _words(path, rest)]
        for name, item in inner.items():
            yield from _rows(f"{path}.{name}", item)
    else:
        yield [path, _words(path, value)]


def _inputs(case: Case) -> Table:
    parts = {part: table for part, table in case.to_dict().items() if isinstance(table, dict)}
    rows = [
        row
        for part, table in parts.items()
        for key, value in table.items()
        if value or key in _LISTED_AT_ZERO
        for row in _rows(f"{part}.{key}", value)
    ]
    return Table(["Input", "Value"], rows, "The inputs. What is not listed is zero, absent or at its default.", "ll")


def sketch_picture(case: Case) -> Picture:
    """Return the side view and the section of a case, side by side."""
    figure = Figure((WIDTH, 2.5))
    side = sketch(case, figure.add_axes((0, 0, 0.78, 1)))
    section(case, figure.add_axes((0.79, 0, 0.21, 1)))
    figure.set_figheight(max(2.5, 0.78 * WIDTH * side.get_data_ratio()))
    sentences = ["Side view and section, in mm."]
    if not case.is_control:
        sentences.append("Adhesive and plate are not to scale.")
    if case.beam.damage_zones:
        sentences.append("Damage zones are cross-hatched.")
    if case.beam.bars:
        sentences.append("Two dots stand for all the bars at a height.")
    if case.plate.face == "top" and not case.is_control:
        sentences.append("The loads act on the beam, not on the plate.")
    return Picture("sketch", figure, " ".join(sentences))


def the_beam(case: Case, heading: str = "") -> Iterator[Block]:
    """Yield the sketch of a case and the table of its inputs."""
    yield Heading(heading or ("The joint" if case.loads.pull else "The beam"))
    yield sketch_picture(case)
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
