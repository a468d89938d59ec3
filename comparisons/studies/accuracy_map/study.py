"""Each model's ratio to FE by family and kind of load, and the inputs that drive it."""

import math
import os
from collections.abc import Iterable
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from analytic.users.choosing import BUILT_IN, Choice, chosen_models
from bondline import Case, InputError, Note, SolveError
from bondline.arguments import explained
from bondline.curve import Array
from bondline.notes import gathered
from bondline.profile import STRESSES
from comparisons.progress import Progress, silent
from comparisons.reporting.reported import Reported
from comparisons.text import Table

from . import data, peaks, stored, wording
from .beams import BEAMS, CELLS, SEED, fingerprint, in_3d, sample
from .result import GROUP_NAMES, Cell, FinishedMap, Ratios

if TYPE_CHECKING:
    from comparisons.reporting.page import Page

_FEWEST, _MOST = 8, 100_000


class AccuracyMap(Reported, FinishedMap):
    """Every model against FE, over a sample of beams. `save` also writes the worst beams of your models into worst/."""

    _command = "accuracy-map"

    def to_dict(self) -> dict[str, Any]:
        """Return what `bondline accuracy-map --json` prints."""
        return data.as_dict(self)

    def _page(self) -> "Page":
        from . import report

        return report.page(self)

    def _headline(self) -> str:
        return wording.finding(self)

    def _short_tables(self) -> list[Table]:
        return wording.rankings(self)

    def _data_files(self) -> dict[str, str]:
        return data.case_files(self)


def _groups(case: Case) -> list[float]:
    """In the order of `GROUP_NAMES`."""
    section, plate, beam, glue = case.beam.section, case.plate, case.beam_constants, case.adhesive_constants
    ply, ta, heating = plate.material.constants(), case.adhesive.thickness, case.loads.temperature_change
    bending = float(case.statics.moment(case.plate_start)) * section.centroid / (beam.E1 * section.second_moment)
    mismatch = plate.prestress / (ply.E1 * plate.width * plate.thickness) + (beam.alpha1 - ply.alpha1) * heating
    ratios = (
        glue.E1 * plate.width / (beam.E1 * section.width),
        glue.E1 / ply.E1,
        plate.thickness / ta,
        section.depth / ta,
        glue.E1 / ply.G12,
        case.plate_start / section.depth,
        1 + abs((glue.alpha1 - beam.alpha1) * heating) / max(abs(bending + mismatch), 1e-12),
    )
    return [math.log(ratio) for ratio in ratios]


def _cell(place: tuple[str, str], cases: list[Case], solved: peaks.Solved, users: dict[str, Array]) -> Cell:
    """Without the beams that FE did not solve to the tolerance."""
    good = np.isfinite(solved.fe).all(axis=1)
    if not good.any():
        raise SolveError(f"FE solved none of the {place[0]} beams; their results.csv says why")

    def by_stress(values: Array) -> Ratios:
        return dict(zip(STRESSES, values[good].T, strict=True))

    cases = [cases[k] for k in np.flatnonzero(good)]
    groups = dict(zip(GROUP_NAMES, np.array([_groups(case) for case in cases]).T, strict=True))
    ratios = {name: by_stress(values) for name, values in (users | solved.ratios).items()}
    return Cell(*place, cases, ratios, groups, by_stress(solved.solid))


def _shipped_for(samples: list[list[Case]]) -> list[peaks.Solved]:
    """Return the shipped peaks of each cell, or none if any cell's beams are not the shipped ones."""
    known = stored.shipped()
    marks = [fingerprint(cases) for cases in samples]
    if not all(mark in known for mark in marks):
        return []
    return [known[mark] for mark in marks]


@explained
def accuracy_map(
    folder: str | os.PathLike[str] = "accuracy-map",
    beams: int = BEAMS,
    seed: int = SEED,
    jobs: int | None = None,
    progress: Progress = silent,
    *,
    models: Iterable[Choice] | Choice = (),
    recompute: bool = False,
    three_d: bool = False,
) -> AccuracyMap:
    """Judge the built-in models, and your own, against FE over a sample of realistic beams.

    FE's peaks for the default sample ship with Bondline, some of them in 3D too. Any other sample is solved first.

    Args:
        folder: Where a sample is solved. A run that was stopped goes on from there.
        beams: The number of beams in each of the two families, from 8 to 100,000.
        seed: The seed of the sample.
        jobs: The number of worker processes. The default is one for each core.
        progress: Is called with the number of steps that are done and their total.
        models: Your own models: functions of `(case, x)`, variants, or what `analytic.load_model` returns.
        recompute: Whether to solve the default sample again.
        three_d: Whether to solve up to 208 of the cases in 3D too, when a sample is solved.

    Returns:
        Each model's peaks over FE's, by family of beams and kind of load.
    """
    if not _FEWEST <= beams <= _MOST:
        raise InputError(f"must be from {_FEWEST} to {_MOST:,}", "beams", beams)
    folder = Path(folder)
    users = [model for model in chosen_models(models) if model.is_users]
    samples = [sample(family, load, beams, seed) for family, load in CELLS]
    warnings: list[Note] = []
    shipped = []
    if (beams, seed) == (BEAMS, SEED) and not recompute:
        shipped = _shipped_for(samples)
        if not shipped:
            text = "This installation draws other beams than those whose peaks ship, so they were solved."
            warnings.append(Note("map-solved-afresh", text))

    solids = [in_3d(load, cases) if three_d else [] for (_, load), cases in zip(CELLS, samples, strict=True)]
    solves = 0 if shipped else beams + max(map(len, solids))
    steps_per_cell = solves + beams * len(users)
    all_steps = len(CELLS) * steps_per_cell
    faults = {model.name: peaks.Faults() for model in users}
    cells: list[Cell] = []

    def after(steps: int) -> Progress:
        """Return the progress of a task that starts so many steps into the present cell."""
        return lambda done, _: progress(len(cells) * steps_per_cell + steps + done, all_steps)

    for k, ((family, load), cases) in enumerate(zip(CELLS, samples, strict=True)):
        if shipped:
            solved = shipped[k]
        else:
            solved = peaks.solved(cases, folder / f"{family}-{load}", jobs, after(0))
            if solids[k]:
                solved = peaks.with_3d(solved, cases, solids[k], folder / f"{family}-{load}-3d", jobs, after(beams))
        ticks = (after(solves)(done, all_steps) for done in count(1))
        own = {}
        for model in users:
            found = peaks.model_peaks(model, cases, solved.right, faults[model.name], ticks.__next__)
            own[model.name] = found / solved.fe
        cells.append(_cell((family, load), cases, solved, own))
        warnings += solved.warnings

    all_cases = len(CELLS) * beams
    for name, of_model in faults.items():
        warnings += of_model.notes(name, all_cases)
    missing = all_cases - sum(len(cell.cases) for cell in cells)
    if missing:
        text = f"{missing:,} cases are left out, for which FE gave no peaks within its tolerance."
        warnings.append(Note("cases-not-ok", text))
    return AccuracyMap(beams, seed, tuple(cells), (*users, *BUILT_IN.values()), bool(shipped), gathered(warnings))
