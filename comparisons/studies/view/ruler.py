"""A length scale that follows the zoom."""

import math
from typing import Any

from vtkmodules.vtkRenderingAnnotation import vtkAxisActor2D

_START, _LEVEL, _LONGEST = 0.47, 0.6, 0.16


def round_length(most: float) -> float:
    """The longest of 1, 2 or 5 times a power of ten that fits."""
    power = 10.0 ** math.floor(math.log10(most))
    return next(step * power for step in (5, 2, 1) if step * power <= most * (1 + 1e-9))


class Ruler:
    """Drawn in `strip`, for the parallel projection of `picture`. Positions are shares of the strip.

    `zoom` enlarges its type and its lines.
    """

    def __init__(self, picture: Any, strip: Any, zoom: float) -> None:
        self.picture, self.bar = picture, vtkAxisActor2D()
        self.bar.SetLabelVisibility(False)
        self.bar.SetAdjustLabels(False)
        self.bar.SetNumberOfLabels(2)
        self.bar.GetProperty().SetColor(0, 0, 0)
        self.bar.GetProperty().SetLineWidth(2 * zoom)
        self.bar.SetTickLength(round(5 * zoom))
        self.bar.SetUseFontSizeFromProperty(True)
        text = self.bar.GetTitleTextProperty()
        text.SetColor(0, 0, 0)
        text.SetFontSize(round(15 * zoom))
        for switch in (text.SetBold, text.SetItalic, text.SetShadow):
            switch(False)
        strip.AddViewProp(self.bar)
        picture.AddObserver("StartEvent", self._fit)

    def _fit(self, *_: object) -> None:
        width, height = self.picture.GetSize()
        across = 2 * self.picture.GetActiveCamera().GetParallelScale() * max(width, 1) / max(height, 1)
        length = round_length(_LONGEST * across)
        self.bar.SetPoint1(_START + length / across, _LEVEL)
        self.bar.SetPoint2(_START, _LEVEL)
        self.bar.SetTitle(f"{length:g} mm")
