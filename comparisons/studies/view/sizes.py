"""The size of the viewer's picture, in pixels. A strip under the beam holds the caption, and grows with the width."""

import re
from collections.abc import Sequence

from bondline import InputError

USUAL_WIDTH, USUAL_HEIGHT = 1280, 800
_STRIP = 112
"""The strip's height at the usual width."""
MARGIN = 1.1
"""The picture is so much larger than what it shows."""
_LOWEST_PICTURE = 110
"""At the usual width, this leaves a slender beam room to deflect."""
_NARROWEST, _LARGEST = 640, 8000
"""A narrower caption cannot be read, and software rendering fails on larger pictures."""

Size = tuple[int, int | None]
"""A width and a height. Without a height, the picture is as high as it needs to be."""


def strip_height(width: int) -> int:
    return round(_STRIP * width / USUAL_WIDTH)


def checked_size(size: str | int | Sequence[int] | None) -> Size:
    """Read a width such as 2400, or a width and a height such as "1600x500"."""
    if size is None:
        return USUAL_WIDTH, None
    text = "x".join(map(str, size)) if isinstance(size, tuple | list) else str(size)
    found = re.fullmatch(r"\s*([0-9]{1,6})\s*(?:[xX×,]\s*([0-9]{1,6})\s*)?", text)
    if not found:
        raise InputError(
            "must be a width in pixels, such as 2400, or a width and a height, such as 1600x500", "--size", size
        )
    width = int(found[1])
    if not _NARROWEST <= width <= _LARGEST:
        raise InputError(f"must have a width of {_NARROWEST} to {_LARGEST} pixels", "--size", size)
    if found[2] is None:
        return width, None
    height, lowest = int(found[2]), 2 * strip_height(width)
    if not lowest <= height <= _LARGEST:
        raise InputError(f"must have a height of {lowest} to {_LARGEST} pixels at this width", "--size", size)
    return width, height


def fitted_height(width: int, extent: tuple[float, float]) -> int:
    """Return the height that frames a sight of this extent, with its caption. It is at most the usual shape's."""
    scale, (wide, high) = width / USUAL_WIDTH, extent
    picture = width * high / wide + _LOWEST_PICTURE * scale
    return min(round(picture) + strip_height(width), round(USUAL_HEIGHT * scale))
