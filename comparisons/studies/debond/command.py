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
    as_json: o.Json = False,
    out: o.Out = None,
    figures: o.Figures = None,
    tables: o.Tables = None,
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

    beam, output = o.read_case(case, settings), o.Output("debond", case.stem, as_json, out, figures, tables)
    with terminal.progress_bar("cracks") as progress:
        result = study.debond(beam, lengths, end=end, toughness=toughness, tolerance=tolerance, progress=progress)
    output.deliver(result, result.warnings, [beam.title, wording.table(result), " ".join(wording.finding(result))])
