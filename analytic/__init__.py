"""Closed-form models of the interface stresses."""

from .formulas import models
from .formulas.calibration import calibrated
from .formulas.high_order import LayerProfile
from .formulas.joint import Joint
from .formulas.solution import Variant, solve
from .protocol import ModelError, Peaks
from .users.loading import load_model

MODELS: tuple[str, ...] = tuple(models.MODELS)
"""The names that `solve` takes for a beam. For a pull test it takes `shear-lag`."""

__all__ = ["MODELS", "Joint", "LayerProfile", "ModelError", "Peaks", "Variant", "calibrated", "load_model", "solve"]
