"""`bondline export`."""

import json
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from comparisons.console import options as o
from comparisons.console import terminal
from comparisons.files.formats import plain


def export(
    case: o.CaseFile,
    /,
    *,
    to: Path,
    settings: o.Settings = None,
    element: o.Element = None,
    size: o.Size = None,
    as_json: Annotated[bool, Parameter(name="--json")] = False,
) -> None:
    """Write the case for another program.

    Parameters
    ----------
    to
        An Abaqus or CalculiX deck (.inp), a Gmsh mesh (.msh), or the solved fields (.vtu).
    as_json
        Print the file's name and the warnings as JSON.
    """
    from . import study

    beam = o.read_case(case, settings)
    warnings = study.export(beam, to, element=element, size=size)
    terminal.warn(warnings)
    if as_json:
        print(json.dumps(plain({"file": str(to), "warnings": warnings})))
    else:
        print(f"Wrote {to}")
