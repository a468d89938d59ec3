"""The list of commands. Each imports what it runs, so that none waits for another's libraries."""

import sys
from collections.abc import Callable

from cyclopts import App, CycloptsError, Parameter

import bondline
from comparisons.console.terminal import complain
from comparisons.studies.accuracy_map.command import accuracy_map
from comparisons.studies.check.command import check
from comparisons.studies.compare.command import compare
from comparisons.studies.converge.command import converge
from comparisons.studies.debond.command import debond
from comparisons.studies.export.command import export
from comparisons.studies.failure.command import failure
from comparisons.studies.fatigue.command import fatigue
from comparisons.studies.identify.command import identify
from comparisons.studies.new.command import new
from comparisons.studies.reproduce.command import reproduce
from comparisons.studies.sweep.command import sweep
from comparisons.studies.view.command import view

app = App(
    name="bondline",
    help="Beams with a glued-on plate: interface stresses, failure load, fatigue life and design check.",
    version=bondline.__version__,
    default_parameter=Parameter(negative=(), json_list=False),
    suppress_keyboard_interrupt=False,
)
_COMMANDS: list[Callable[..., object]] = [
    new,
    compare,
    failure,
    fatigue,
    check,
    identify,
    converge,
    sweep,
    debond,
    reproduce,
    view,
    export,
    accuracy_map,
]
for _place, _command in enumerate(_COMMANDS):
    app.command(_command, sort_key=_place)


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
