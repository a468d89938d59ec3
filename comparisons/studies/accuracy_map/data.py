"""The map as JSON, and the worst beams as case files."""

import re
from typing import Any

import numpy as np

from bondline import dump_case
from bondline.profile import STRESSES
from comparisons.files.formats import stamped

from .result import Cell, FinishedMap, Miss, Ratios, percentiles


def worst_files(result: FinishedMap, model: str) -> dict[str, Miss]:
    """By file name. A name that is no safe file name gives way to the model's number."""
    stem = model if re.fullmatch(r"\w[\w.-]{0,60}", model, re.ASCII) else f"({result.users.index(model) + 1})"
    return {f"worst/{stem}.{number}.toml": miss for number, miss in enumerate(result.worst(model), 1)}


def case_files(result: FinishedMap) -> dict[str, str]:
    return {
        name: dump_case(miss.case.with_values({"title": f"A {miss.family} beam of the accuracy map: {miss.load}"}))
        for model in result.users
        for name, miss in worst_files(result, model).items()
    }


def _spreads(ratios: Ratios) -> dict[str, Any]:
    return {stress: percentiles(values) for stress, values in ratios.items()}


def _cell(cell: Cell) -> dict[str, Any]:
    in_3d = {
        "solved": int(np.isfinite(cell.solid["shear"]).sum()),
        "over_plane_stress_5_50_95": _spreads(cell.solid),
        "percentiles_5_50_95": {model: _spreads(cell.in_3d(model)) for model in cell.ratios},
    }
    return {
        "family": cell.family,
        "load": cell.load,
        "solved": len(cell.cases),
        "percentiles_5_50_95": {model: _spreads(both) for model, both in cell.ratios.items()},
        "calibrated": cell.calibration(),
        "fe3d": in_3d if in_3d["solved"] else None,
    }


def _ranking(result: FinishedMap, user: str | None = None) -> dict[str, Any]:
    return {stress: [each._asdict() for each in result.ranking(stress, user)] for stress in STRESSES}


def _users(result: FinishedMap, model: str) -> dict[str, Any]:
    return {
        "answered": int(np.isfinite(result.pooled(model)["shear"]).sum()),
        "ranking": _ranking(result, model),
        "drivers": [
            {"family": cell.family, "load": cell.load} | {stress: cell.drivers(model, stress) for stress in STRESSES}
            for cell in result.cells
        ],
        "worst": [
            {"file": name, "family": miss.family, "load": miss.load} | dict(zip(STRESSES, miss.ratios, strict=True))
            for name, miss in worst_files(result, model).items()
        ],
    }


def as_dict(result: FinishedMap) -> dict[str, Any]:
    return stamped(
        {
            "beams": result.beams,
            "seed": result.seed,
            "cells": [_cell(cell) for cell in result.cells],
            "shipped": result.shipped,
            "ranking": _ranking(result),
            "your_models": {model: _users(result, model) for model in result.users},
            "warnings": result.warnings,
        }
    )
