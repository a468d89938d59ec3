"""Each model's ratio to FE by family and kind of load, and the inputs that drive it."""

import math
import os
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np

from analytic.users.choosing import BUILT_IN, Choice, chosen_models
from bondline import Case, InputError, SolveError
from bondline.arguments import explained
from bondline.curve import Array
from bondline.profile import STRESSES
from comparisons.progress import Progress, silent

from . import data, peaks, stored
from .beams import BEAMS, CELLS, SEED, fingerprint, in_3d, sample
from .result import GROUP_NAMES, Cell, Ratios, Result

_FEWEST, _MOST = 8, 100_000


class AccuracyMap(Result):
    """Every model against FE, over a sample of beams."""

    def to_dict(self) -> dict[str, Any]:
        """What `bondline accuracy-map --json` prints."""
        return data.as_dict(self)

    @explained
    def save(self, folder: str | os.PathLike[str], figures: Iterable[str] = (), tables: Iterable[str] = ()) -> None:
        """Write report.html, results.json, and the worst beams of each of your models into worst/.

        Args:
            folder: Where to write. A file that is not Bondline's own is never overwritten.
            figures: The formats in which to save each figure too: "svg", "pdf" or "png".
            tables: The formats in which to save each table too: "csv" or "tex".
        """
        from . import report

        report.page(self).save(folder, "accuracy-map", self.to_dict(), figures, data.case_files(self), tables=tables)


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


def _told(name: str, faults: peaks.Faults, total: int) -> Iterator[str]:
    for kind, many in faults.counts.items():
        yield f"{name} {kind} {many:,} of the {total:,} cases, such as: {faults.reasons[kind]}"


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
    folder, users = Path(folder), [model for model in chosen_models(models) if model.is_users]
    samples = [sample(family, load, beams, seed) for family, load in CELLS]
    warnings, shipped = [], []
    if (beams, seed, recompute) == (BEAMS, SEED, False):
        known = stored.shipped()
        shipped = [known[mark] for mark in map(fingerprint, samples) if mark in known]
        if len(shipped) < len(CELLS):
            shipped = []
            warnings.append("This installation draws other beams than those whose peaks ship, so they were solved.")

    solids = [in_3d(load, cases) if three_d else [] for (_, load), cases in zip(CELLS, samples, strict=True)]
    solves = 0 if shipped else beams + max(map(len, solids))
    per_cell, cells = solves + beams * len(users), list[Cell]()
    total, faults = len(CELLS) * per_cell, {model.name: peaks.Faults() for model in users}

    def after(steps: int) -> Progress:
        return lambda done, _: progress(len(cells) * per_cell + steps + done, total)

    for k, ((family, load), cases) in enumerate(zip(CELLS, samples, strict=True)):
        solved = shipped[k] if shipped else peaks.solved(cases, folder / f"{family}-{load}", jobs, after(0))
        if solids[k] and not shipped:
            solved = peaks.with_3d(solved, cases, solids[k], folder / f"{family}-{load}-3d", jobs, after(beams))
        steps = (after(solves)(done, total) for done in count(1))
        own = {m.name: peaks.model_peaks(m, cases, solved.right, faults[m.name], steps.__next__) for m in users}
        cells.append(_cell((family, load), cases, solved, {name: found / solved.fe for name, found in own.items()}))
        warnings += solved.warnings
    warnings += [text for name, each in faults.items() for text in _told(name, each, len(CELLS) * beams)]
    if missing := len(CELLS) * beams - sum(len(cell.cases) for cell in cells):
        warnings.append(f"{missing:,} cases are left out, for which FE gave no peaks within its tolerance.")
    return AccuracyMap(beams, seed, tuple(cells), (*users, *BUILT_IN.values()), bool(shipped), tuple(warnings))
