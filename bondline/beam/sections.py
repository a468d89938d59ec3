"""Beam sections, each a stack of rectangular layers from the soffit up."""

from collections.abc import Mapping
from itertools import accumulate
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple, Self

from pydantic import BeforeValidator, PlainValidator, field_validator, model_validator

from bondline import limits
from bondline.errors import InputError, choices, pick
from bondline.reading.schema import Size, Table, as_list, folded

from .materials import Solid


class Band(NamedTuple):
    """A part of the section between two heights (mm). `gap` is the hollow between its two halves."""

    name: str
    bottom: float
    top: float
    width: float
    material: Solid | None = None
    """None for the beam's own."""
    gap: float = 0.0


class Section(Table):
    """What all sections share. Properties are in mm, and of the shape alone."""

    shape: str

    if TYPE_CHECKING:

        @property
        def width(self) -> float: ...

        @property
        def depth(self) -> float: ...

    @field_validator("shape")
    @classmethod
    def _own_shape(cls, shape: str) -> str:
        return pick(shape, [cls.model_fields["shape"].default], "shape")

    @property
    def bands(self) -> tuple[Band, ...]:
        """From the soffit up."""
        raise NotImplementedError

    def _moment(self, power: int, origin: float) -> float:
        """∫ b(y)·(y − origin)^power dy, y from the soffit."""
        n = power + 1
        return sum(part.width * ((part.top - origin) ** n - (part.bottom - origin) ** n) / n for part in self.bands)

    @property
    def area(self) -> float:
        return self._moment(0, 0.0)

    @property
    def centroid(self) -> float:
        """Height of the centroid above the soffit."""
        return self._moment(1, 0.0) / self.area

    @property
    def second_moment(self) -> float:
        return self._moment(2, self.centroid)


class Layer(Table):
    """One rectangle of a layered section.

    Attributes:
        width: In mm.
        thickness: In mm.
        material: Its own, if it is not the beam's.
    """

    width: Size
    thickness: Size
    material: Solid | None = None


class LayeredSection(Section):
    """Any stack of rectangles on one centre line.

    Attributes:
        layers: From the soffit up.
    """

    shape: str = "layers"
    layers: Annotated[tuple[Layer, ...], BeforeValidator(lambda value: as_list(value, limits.LAYERS, "layers"))]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.layers:
            raise InputError("must have at least one layer", "layers")
        return self

    @property
    def width(self) -> float:
        return max(layer.width for layer in self.layers)

    @property
    def depth(self) -> float:
        return self.bands[-1].top

    @property
    def bands(self) -> tuple[Band, ...]:
        # Fourteen digits drop the round-off, so that 10.7, 278.6 and 10.7 are 300 deep.
        levels = [0.0, *(float(f"{top:.14g}") for top in accumulate(layer.thickness for layer in self.layers))]
        return tuple(
            Band(f"layer_{k + 1}", levels[k], levels[k + 1], layer.width, layer.material)
            for k, layer in enumerate(self.layers)
        )


class NamedSection(Section):
    """A short way to write layers."""

    width: Size
    depth: Size

    @property
    def layers(self) -> tuple[Band, ...]:
        raise NotImplementedError

    @property
    def bands(self) -> tuple[Band, ...]:
        return self.layers


class Rectangle(NamedSection):
    """A solid rectangle.

    Attributes:
        width: In mm.
        depth: In mm.
    """

    shape: str = "rectangle"

    @property
    def layers(self) -> tuple[Band, ...]:
        return (Band("beam", 0.0, self.depth, self.width),)


def _check_walls(section: Section, key: str, flanges: int, webs: int) -> None:
    thickness = getattr(section, key)
    if flanges * thickness >= section.depth:
        raise InputError(f"must be below {section.depth / flanges:g}, to leave a web", key, thickness)
    if limits.exceeds(webs * thickness, section.width):
        raise InputError(f"must be at most {section.width / webs:g}, to fit the width", key, thickness)


def _two_flanges(section: Section, flange: float, web: float, gap: float = 0.0) -> tuple[Band, ...]:
    return (
        Band("bottom_flange", 0.0, flange, section.width),
        Band("web", flange, section.depth - flange, web, gap=gap),
        Band("top_flange", section.depth - flange, section.depth, section.width),
    )


class ISection(NamedSection):
    """A doubly symmetric I, without root fillets.

    Attributes:
        width: In mm.
        depth: In mm.
        flange_thickness: In mm.
        web_thickness: In mm.
    """

    shape: str = "I"
    flange_thickness: Size
    web_thickness: Size

    @model_validator(mode="after")
    def _check(self) -> Self:
        _check_walls(self, "flange_thickness", flanges=2, webs=0)
        _check_walls(self, "web_thickness", flanges=0, webs=1)
        return self

    @property
    def layers(self) -> tuple[Band, ...]:
        return _two_flanges(self, self.flange_thickness, self.web_thickness)


class TSection(NamedSection):
    """A T with its flange on top and the plate under its web.

    Attributes:
        width: In mm.
        depth: In mm.
        flange_thickness: In mm.
        web_thickness: In mm.
    """

    shape: str = "T"
    flange_thickness: Size
    web_thickness: Size

    @model_validator(mode="after")
    def _check(self) -> Self:
        _check_walls(self, "flange_thickness", flanges=1, webs=0)
        _check_walls(self, "web_thickness", flanges=0, webs=1)
        return self

    @property
    def layers(self) -> tuple[Band, ...]:
        under = self.depth - self.flange_thickness
        return Band("web", 0.0, under, self.web_thickness), Band("top_flange", under, self.depth, self.width)


class BoxSection(NamedSection):
    """A hollow rectangle with one wall thickness.

    Attributes:
        width: In mm.
        depth: In mm.
        wall_thickness: In mm.
    """

    shape: str = "box"
    wall_thickness: Size

    @model_validator(mode="after")
    def _check(self) -> Self:
        _check_walls(self, "wall_thickness", flanges=2, webs=2)
        return self

    @property
    def layers(self) -> tuple[Band, ...]:
        return _two_flanges(self, self.wall_thickness, 2 * self.wall_thickness, self.width - 2 * self.wall_thickness)


_SHAPES: dict[str, type[Section]] = {
    "rectangle": Rectangle,
    "I": ISection,
    "T": TSection,
    "box": BoxSection,
    "layers": LayeredSection,
}


def _section(value: Any) -> Section:
    if isinstance(value, Section) and type(value) in _SHAPES.values():
        return value
    if not isinstance(value, Mapping):
        raise InputError('must be a table such as { shape = "rectangle", width = 200, depth = 300 }')
    shape = next((item for key, item in value.items() if folded(key) == "shape"), None)
    if shape is None:
        raise InputError(f"is missing; allowed: {', '.join(_SHAPES)}", "shape")
    for name, kind in _SHAPES.items():
        if folded(name) == folded(shape):
            return kind.model_validate(value)
    raise InputError(f"unknown shape; {choices(str(shape), _SHAPES)}", "shape", shape)


AnySection = Annotated[Section, PlainValidator(_section)]
