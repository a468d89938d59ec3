"""The list of commands. Each imports what it runs, so that none waits for another's libraries."""

import sys
from importlib import import_module
from importlib.util import find_spec

from cyclopts import App, CycloptsError, Parameter

import bondline
from comparisons.console.terminal import complain

app = App(
    name="bondline",
    help="Beams with a glued-on plate: interface stresses, failure load, fatigue life and design check.",
    version=bondline.__version__,
    default_parameter=Parameter(negative=(), json_list=False),
    suppress_keyboard_interrupt=False,
)
_COMMANDS = [
    "new",
    "compare",
    "failure",
    "fatigue",
    "check",
    "identify",
    "converge",
    "sweep",
    "debond",
    "reproduce",
    "view",
    "export",
    "accuracy_map",
]
for _place, _name in enumerate(_COMMANDS):
    if find_spec(f"comparisons.studies.{_name}") and find_spec(f"comparisons.studies.{_name}.command"):
        app.command(getattr(import_module(f"comparisons.studies.{_name}.command"), _name), sort_key=_place)


def run(arguments: list[str]) -> int | None:
    """One command's exit status; None after an error, which it has reported."""
    try:
        status = app(arguments, exit_on_error=False, print_error=False, result_action="return_value")
        sys.stdout.flush()
    except CycloptsError as error:
        complain("error", f"{error} See --help.")
    except bondline.BondlineError as error:
        complain("error", str(error))
    except MemoryError:
        complain("error", "out of memory; try a larger --tolerance or a coarser mesh")
    else:
        return status or 0
    return None
