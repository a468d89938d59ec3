"""`bondline reproduce`."""

from comparisons.console import options as o
from comparisons.console import terminal


def reproduce(paper: str | None = None, /, *, output: o.OutputOptions = o.DEFAULT_OUTPUT) -> None:
    """Recompute the tables and redraw the figures of the five papers.

    Parameters
    ----------
    paper
        hao-2012, daouadji-2016, chergui-2019, brahim-2025 or kerboua (default: all).
    """
    from . import study, wording

    destination = output.checked("reproduce")
    with terminal.progress_bar("tables and figures") as progress:
        result = study.reproduce(paper, progress=progress)
    destination.publish(result, [wording.finding(result), wording.tally(result)])
