"""`bondline accuracy-map`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from comparisons.console import options as o
from comparisons.console import terminal


def accuracy_map(
    *,
    model_files: o.ModelFiles = None,
    recompute: bool = False,
    three_d: Annotated[bool, Parameter(name="--3d")] = False,
    beams: int = 1024,
    seed: int = 0,
    jobs: int | None = None,
    output: o.OutputOptions = o.DEFAULT_OUTPUT,
) -> None:
    """Every model against FE over a sample of realistic beams. Yours too, with --model.

    FE's peaks for the default sample ship with Bondline. Solving a sample takes minutes, and goes on if it was stopped.

    Parameters
    ----------
    recompute
        Solve the default sample afresh.
    three_d
        When solving, also solve up to 208 of the cases in 3D.
    beams
        Beams in each of the two families; each is solved under four kinds of load.
    seed
        The sample's seed.
    jobs
        Worker processes (default: one per core).
    """
    from . import study, wording

    # The solved cases need a folder, so there is one even with --json.
    folder = output.out or Path("accuracy-map")
    destination = replace(output, out=folder).checked("accuracy-map")
    models = o.read_models(None, model_files) or ()
    with terminal.progress_bar("cases") as progress:
        result = study.accuracy_map(
            folder, beams, seed, jobs, progress, models=models, recompute=recompute, three_d=three_d
        )
    destination.publish(result, wording.summary(result))
