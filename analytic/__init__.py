"""Closed-form models of the interface stresses."""

from . import models
from .solution import solve

MODELS: tuple[str, ...] = tuple(models.MODELS)
"""The names that `solve` takes."""

__all__ = ["MODELS", "solve"]
