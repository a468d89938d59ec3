"""Each model's ratio to FE by family and kind of load, and the inputs that drive it."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from analytic.calibration import shape_groups
from analytic.fitted_range import FAMILIES
from bondline import Case, InputError
from bondline.curve import Array

from ..compared.comparison import ALL_MODELS, CALIBRATED
from ..compared.scores import STRESSES, Stress
from ..files.formats import stamped
from ..progress import Progress
from ..text import Table, spread
from .beams import LOADS, sample, solved

GROUP_NAMES = {"A": "Ea·b2 / E1·b1", "B": "Ea / E2", "C": "t2 / ta", "D": "h / ta", "E": "Ea / G2", "F": "a / h"}
_FEWEST, _MOST = 8, 100_000


@dataclass(frozen=True, eq=False)
class Cell:
    """One family under one kind of load. A ratio is negative if the signs differ, and NaN for no number."""

    family: str
    load: str
    ratios: dict[str, dict[Stress, Array]]
    """By model and stress."""
    groups: dict[str, Array]
    """The logarithms of the dimensionless groups."""

    def drivers(self, model: str, stress: Stress) -> dict[str, float]:
        """By what factor the ratio changes as each group goes from its 5th to its 95th percentile, in a power law."""
        X = np.column_stack([*self.groups.values(), np.ones(len(self.ratios[model][stress]))])
        powers = np.linalg.lstsq(X, np.log(np.abs(self.ratios[model][stress])))[0]
        spans = (np.ptp(np.percentile(values, [5, 95])) for values in self.groups.values())
        return {
            name: float(np.exp(power * span)) for name, power, span in zip(self.groups, powers, spans, strict=False)
        }

    def calibration(self) -> dict[str, float]:
        """How `calibrated` fares on the beams that it gives a number for, by the worse of its two peaks."""
        errors = np.abs(np.array(list(self.ratios[CALIBRATED].values())) - 1).max(axis=0)
        known = errors[np.isfinite(errors)]
        shares = {"in_range": len(known) / len(errors), "within_5_percent": float(np.mean(known <= 0.05))}
        return shares | {"error_95": float(np.percentile(known, 95)), "worst": float(known.max())}


@dataclass(frozen=True, eq=False)
class AccuracyMap:
    beams: int
    seed: int
    cells: tuple[Cell, ...]

    def to_dict(self) -> dict[str, Any]:
        cells = [
            {
                "family": cell.family,
                "load": cell.load,
                "solved": len(cell.groups["A"]),
                "percentiles_5_50_95": {
                    model: {stress: np.nanpercentile(values, [5, 50, 95]) for stress, values in both.items()}
                    for model, both in cell.ratios.items()
                },
                "calibrated": cell.calibration(),
            }
            for cell in self.cells
        ]
        return stamped({"beams": self.beams, "seed": self.seed, "cells": cells})

    def save(self, folder: str | os.PathLike[str], figures: Iterable[str] = ()) -> None:
        from ..reports import accuracy
        from ..reports.page import save

        save(accuracy.page(self), self.to_dict(), folder, "accuracy-map", figures)


def _groups(case: Case) -> dict[str, float]:
    found = shape_groups(case) | {"F": float(np.log(case.plate_start / case.beam.section.depth))}
    return {name: found[name] for name in GROUP_NAMES}


def accuracy_map(folder: Path, beams: int, seed: int, jobs: int | None, progress: Progress) -> AccuracyMap:
    """Solve the sample, one resumable sweep for each family and kind of load."""
    if not _FEWEST <= beams <= _MOST:
        raise InputError(f"must be from {_FEWEST} to {_MOST:,}", "beams", beams)
    cells: list[Cell] = []

    def overall(done: int, _: int) -> None:
        progress(len(cells) * beams + done, len(FAMILIES) * len(LOADS) * beams)

    for family in FAMILIES:
        for load in LOADS:
            found = solved(
                sample(family, load, beams, seed), folder / f"{family}-{load}", list(ALL_MODELS), jobs, overall
            )
            peaks = {
                name: np.array([row[name] for _, row in found], dtype=float) for name in found[0][1] if ".peak_" in name
            }
            ratios = {m: {s: peaks[f"{m}.peak_{s}"] / peaks[f"fe.peak_{s}"] for s in STRESSES} for m in ALL_MODELS}
            groups = [_groups(case) for case, _ in found]
            cells.append(
                Cell(family, load, ratios, {name: np.array([each[name] for each in groups]) for name in GROUP_NAMES})
            )
    return AccuracyMap(beams, seed, tuple(cells))


def ratio_table(cell: Cell) -> Table:
    rows = [[model, *(spread(values) for values in both.values())] for model, both in cell.ratios.items()]
    return Table([f"{cell.family}, {cell.load}", "Shear / FE", "Peel / FE"], rows)


def calibration_table(result: AccuracyMap) -> Table:
    rows = [
        [cell.family, cell.load, *(f"{value:.1%}" for value in cell.calibration().values())] for cell in result.cells
    ]
    caption = "The calibrated model, by the worse of its two peaks, on the beams within its range."
    return Table(["Family", "Load", "In range", "Within 5%", "95th percentile", "Worst"], rows, caption, "llrrrr")
