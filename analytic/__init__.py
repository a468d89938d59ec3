"""Closed-form models of the interface stresses."""

from . import models
from .calibration import calibrated
from .solution import Peaks, solve

MODELS: tuple[str, ...] = tuple(models.MODELS)
"""The names that `solve` takes."""

__all__ = ["MODELS", "Peaks", "calibrated", "solve"]
