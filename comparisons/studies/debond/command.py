"""`bondline debond`."""

from typing import Annotated

from cyclopts import Parameter

from comparisons.console import options as o
from comparisons.console import terminal


def debond(
    case: o.CaseFile,
    /,
    *,
    settings: o.Settings = None,
    lengths: str | None = None,
    end: str = "governing",
    toughness: str | None = None,
    tolerance: Annotated[float, Parameter(help="The mesh's error allowed in the energy release rate.")] = 1e-3,
    output: o.OutputOptions = o.DEFAULT_OUTPUT,
) -> None:
    """The energy release rate of a crack between beam and adhesive, from the worse plate end.

    Parameters
    ----------
    lengths
        Crack lengths in mm, such as 1,10,50 (default: 1 to 100, and past a taper, a fillet or a gap).
    end
        The plate end to crack: left, right, or governing (both are solved, and the worse is reported).
    toughness
        In N/mm, or with a unit: also find the factor on the mechanical load that reaches it.
    """
    from . import study, wording

    beam, destination = o.read_case(case, settings), output.checked("debond", case.stem)
    with terminal.progress_bar("cracks") as progress:
        result = study.debond(beam, lengths, end=end, toughness=toughness, tolerance=tolerance, progress=progress)
    destination.publish(result, [beam.title, wording.table(result), " ".join(wording.finding(result))])
