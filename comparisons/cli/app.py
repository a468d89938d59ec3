"""The list of commands. Each imports what it runs, so that none waits for another's libraries."""

from collections.abc import Callable

from cyclopts import App, Parameter

import bondline

from .handover import export, new, view
from .many_cases import accuracy_map, reproduce, sweep
from .one_case import compare, converge, debond

app = App(
    name="bondline",
    help="Interface stresses in plated beams: converged finite elements beside the closed-form models.",
    version=bondline.__version__,
    default_parameter=Parameter(negative=(), json_list=False),
    suppress_keyboard_interrupt=False,
)
_COMMANDS: list[Callable[..., object]] = [new, compare, converge, sweep, debond, reproduce, view, export, accuracy_map]
for _place, _command in enumerate(_COMMANDS):
    app.command(_command, sort_key=_place)
