"""Which columns of a table are read, and as what.

The user's names come first. Any other role is guessed only if heading and unit agree and the table's shape fits.
A table with a column of positions is a profile. One without is a log, which has a row for each moment of a test.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from bondline import InputError

from .cells import FORCE_UNIT, MICROSTRAIN, Stored, is_force, is_gap, is_unit
from .headers import PLAIN_VALUE, SHARE, Column
from .headings import heading, name_and_unit
from .numeric import Table
from .overlay import QUANTITIES
from .request import Request
from .scales import AT_CURE, SOLVER_STRAIN, unit_of
from .vocabulary import DEFLECTIONS

Pick = Callable[[str, list[Column]], list[Column]]
_GAUGE = re.compile(r"(sg|gau?ges?|readings?|values?|test|measured|exp\w*\.?)\W*\d*", re.IGNORECASE)
_NOT_ON_THE_PLATE = re.compile(r"lvdt|dial|defl|displ|slip|crack|concrete|rebar|\bbars?\b|stirrup|temp|extenso", re.I)
_MAY_BE_STROKE = re.compile(r"pos(ition)?\W*\d?|distance|length|s", re.IGNORECASE)
_TERM = re.compile(r"\s*(?:(\d*\.?\d+)\s*\*\s*)?(.*?)\s*(?:@\s*(.*?)\s*)?")
_FACTOR = re.compile(r"(?<!\w)[x×*] ?(?:10+|0[.,]0*1)(?![\w.,^⁻-]| [a-z])|\bquarter\b|\bL ?/ ?[3-9]\b", re.IGNORECASE)
_QUALIFIER = re.compile(r"(specimen|beam|sample|test|units?|zero|offset|tare)( (id|name|no\.?))?", re.IGNORECASE)


def rivals(role: str, columns: list[Column]) -> InputError:
    names = " and ".join(f'"{column.name}"' if column.name else str(column) for column in columns[:4])
    cure = f"name one by its heading or number, as in --overlay-columns {role}={columns[0].place + 1}"
    cure += f", or add them up with load={columns[0].place + 1}+{columns[1].place + 1}" * (role == "load")
    return InputError(f"is ambiguous: {names} could each be {role}; {cure}")


def _called(table: Table, wanted: str) -> list[Column]:
    """By number; else by its own heading, as typed or in any letter case; else by any other that stands over it."""
    if wanted.isdecimal() and 1 <= int(wanted[:9]) <= len(table.columns):
        return [table.columns[int(wanted) - 1]]

    def answers(name: str, fold: Callable[[str], str]) -> bool:
        forms = (name, name_and_unit(name)[0], heading(name).name)
        return fold(wanted).replace(" ", "") in [fold(form).replace(" ", "") for form in forms]

    for depth, fold in ((1, str.strip), (1, str.casefold), (None, str.casefold)):
        if found := [column for column in table.columns if any(answers(name, fold) for name in column.names[:depth])]:
            return found
    return []


def _in_unit(column: Column, wanted: str) -> Column:
    """With the unit that ends what the user typed, if there is one."""
    return replace(column, units=tuple(filter(None, (*column.units, name_and_unit(wanted)[1]))))


def _typed(at: str | None) -> str | None:
    """In an option, a point is decimal, whatever the file's mark."""
    return Stored(at) if at and not re.search("[,/]", at) else at


def _named(table: Table, role: str, wanted: str) -> list[Column]:
    """`wanted` is headings or numbers joined by +, then perhaps a unit. Each may be written as 2*NAME or NAME@20."""
    if found := _called(table, wanted):
        parts = [found]
    else:
        terms = [_TERM.fullmatch(term) for term in name_and_unit(wanted)[0].split("+")]
        parts = [
            [replace(_in_unit(c, wanted), at=_typed(at) or c.at, times=float(times or 1)) for c in _called(table, name)]
            for times, name, at in (term.groups() for term in terms if term)
        ]
    if role not in ("load", "deflection", "slip") and any(column.times != 1 for part in parts for column in part):
        raise InputError(f"takes a factor only for a load, a deflection or a slip, not for {role}", "--overlay-columns")
    if role == "load" and (twice := [part for part in parts if len(part) > 1]):
        raise rivals(role, twice[0])
    return [column for part in parts for column in part] * all(parts)


def _has_unit(column: Column, pattern: str) -> bool:
    return any(re.fullmatch(pattern, unit, re.IGNORECASE) for unit in column.units)


def _changes(table: Table, column: Column) -> bool:
    return len({cell for cell in set(table.cells(column)) if not is_gap(cell)}) > 1


def _is_stroke(table: Table, x: Column) -> bool:
    """Beside a time or a changing load, "Position" is the actuator's, unless each load level repeats the positions."""
    is_profile = table.having("shear", "peel") or any(column.load for column in table.columns)
    if is_profile or not _MAY_BE_STROKE.fullmatch(heading(x.name).name):
        return False
    for load in table.having("load", None):
        if (_has_unit(load, FORCE_UNIT) or (load.role and len(load.name) > 1)) and not table.is_steady(load):
            pairs = {(row.cells[x.place], row.cells[load.place] or row.line) for row in table.rows}
            return not (table.is_in_steps(load) and len(pairs) == len(table.rows) >= 1.5 * len(set(table.cells(x))))
    gauges = {column.at for column in table.columns} - {""}
    return len(gauges) > 1 or any(_changes(table, time) for time in table.having("time"))


def _is_strain(column: Column) -> bool:
    """Headed by a load alone, or a gauge's reading in microstrain."""
    name = heading(column.name).name
    gauge = _has_unit(column, MICROSTRAIN) and _GAUGE.fullmatch(name)
    return column.role is None and bool(gauge or (column.load and PLAIN_VALUE.fullmatch(name)))


def _is_peel(table: Table, column: Column) -> bool:
    """Among strains, a bare sigma is the uncertainty of an image correlation."""
    bare = not column.units and heading(column.name).name.casefold() in ("sigma", "σ", "normal")
    strains = (each.role == "strain" or _is_strain(each) or SOLVER_STRAIN.search(each.name) for each in table.columns)
    return not bare or bool(table.having("shear")) or not any(strains)


def _stem(column: Column) -> str:
    """The name of an x, without what tells it from its twins."""
    return re.sub(r"[ _.]?\d$|[ _]\w$", "", heading(column.name).name.casefold())


def _twins(table: Table, xs: list[Column], quantities: list[Column]) -> list[Column]:
    """Side by side, each set has its own x just before it, even if the user has named only one x."""
    own, taken = xs[0], [column.place for column in quantities]
    return [
        replace(column, use="x", units=column.units or own.units)
        for after in table.columns[own.place + 1 : own.place + 2]
        for column in table.columns
        if column.place + 1 in taken and column.place not in (*taken, *(x.place for x in xs))
        if column.role == "x" or (own.name and _stem(column) == _stem(own))
        if after.place in taken or after.role in QUANTITIES or after.name == table.columns[column.place + 1].name
    ]


def own_x(table: Table, column: Column) -> Column:
    """The x that stands between a quantity and the one before; failing that, the last to its left."""
    left = [x for x in table.used_as("x") if x.place < column.place]
    start = max((each.place for each in table.used_as(*QUANTITIES) if left and each.place < left[-1].place), default=-1)
    near = [x for x in left if x.place > start] or table.used_as("x")
    if left and len(set(map(_stem, near))) == 1 and near[-1].place - near[0].place >= 2 * (len(near) - 1):
        return near[-1]
    if len(near) > 1 and len({(x.units, *table.cells(x)) for x in near}) > 1:
        raise rivals("x", near)
    return near[0]


def _of_profile(table: Table, request: Request, pick: Pick, xs: list[Column]) -> list[Column]:
    guesses = {role: table.having(role) for role in QUANTITIES}
    guesses["peel"] = [column for column in guesses["peel"] if _is_peel(table, column)]
    guesses["strain"] += [replace(column, rank=int(not column.load)) for column in table.columns if _is_strain(column)]
    picks = {role: pick(role, columns) for role, columns in guesses.items()}
    stresses = bool(picks["shear"] or picks["peel"])
    for role, columns in picks.items():
        if len({column.load for column in columns}) < len(columns):
            if role in request.named or role in ("shear", "peel") or not stresses:
                raise rivals(role, columns)
            columns.clear()  # the stresses beside them are still good
    found = [column for columns in picks.values() for column in columns]
    # A force that changes from point to point may be the plate's.
    loads = [each for each in table.having("load") if table.is_in_steps(each) or not (each.rank or stresses)]
    loads = [] if any(column.load for column in found) else pick("load", list(filter(table.numbers, loads)))
    if "load" not in request.named:
        loads = [load for load in loads if unit_of(table, load)[0] or any(map(is_force, table.cells(load)[:9]))]
    return found and [*found, *xs, *_twins(table, xs, found), *loads]


def _check_channels(columns: list[Column]) -> None:
    """In "SG 1 200 mm", the 1 is a channel only if each gauge has its own number. Before a fraction it is in doubt."""
    placed = [column for column in columns if column.at and not isinstance(column.at, Stored)]
    before = [re.search(r"(?<![^\W_])(?<!\d\.)\d+[ -]$", column.name.partition(column.at)[0]) for column in placed]
    names = [heading(column.name).name for column in placed] if any(before) else []
    numbered = len(set(names)) == len(names) and all(re.search(r"\d", name) for name in names)
    for column, digits in zip(placed, before, strict=True):
        if digits and re.match(r"\d+/|[¼-¾⅐-⅞]" + r"|\d{3}(?!\d)" * (not numbered), column.at):
            problem = f"is ambiguous: it may be at {column.at} or at {digits[0]}{column.at}"
            raise InputError(f"{problem}; {AT_CURE}", str(column))


def _of_log(table: Table, request: Request, pick: Pick) -> list[Column]:
    forces = [replace(each, rank=1) for each in table.having("plate_force") if each.name.lower().startswith("axial")]
    loads = pick("load", [column for column in table.having("load") + forces if table.numbers(column)])
    gauges = [each for each in table.having(None, "strain") if not _NOT_ON_THE_PLATE.search(" ".join(each.names))]
    found = [gauge for gauge in pick("strain", [each for each in gauges if each.at]) if gauge.at]
    if request.curves and loads and len(table.rows) > 1:
        unplaced = ([column for column in table.having(role) if not column.at] for role in DEFLECTIONS)
        placed = [column for column in table.having(*DEFLECTIONS) if column.at]
        found += pick("deflection", next(filter(None, unplaced), []) + placed) + pick("slip", table.having("slip"))
        found = found or pick("deflection", table.having("stroke"))[:1]
    for use in ("strain", "deflection"):
        _check_channels([column for column in found if column.use == use])
    return found and found + loads


def _could_matter(table: Table, unread: list[Column], request: Request) -> Iterator[str]:
    """Sentences on columns that may be elsewhere or scaled, and on unread ones that may change the answer."""
    gauges = [] if table.used_as("x") or "strain" in request.named else table.used_as("strain")
    kinds = {"".join(re.findall(r"[^\W\d_]{2,}", heading(each.name).name.casefold())): each for each in gauges}
    if len(kinds) > 1:
        names = " and ".join(f'"{each.name}"' for each in list(kinds.values())[:4])
        yield f"took {names} alike for gauges on the plate; if some are not, name the others, as in strain=2+3"
    for column in (each for each in table.columns if each.use and each.use not in request.named):
        if words := _FACTOR.search(text := "; ".join(column.names)) or SHARE.search(text):
            yield f'took no account of "{words[0]}" in the heading of {column}'
    guessed = "load" not in request.named and any(each.load or each.use == "load" for each in table.columns)
    if guessed and (words := SHARE.search(" ".join(table.prose[:100]))) and "/" not in words[0]:
        yield f'took its loads for totals, though a title says "{words[0]}"; see --overlay-columns "load=2*NAME"'
    for column in unread:
        number, strain = column.place + 1, column.role == "strain" or _has_unit(column, MICROSTRAIN)
        if (column.role == "load" or _has_unit(column, FORCE_UNIT)) and "load" not in request.named:
            cure = f'give --overlay-columns load={number}, and if it is half of that, "load=2*{number}"'
            yield f"did not use {column}; if it is the total load, {cure}"
        elif strain and not column.at and not table.used_as("x") and not table.having("x"):
            cure = f"if it is 20 mm from the plate's end, give --overlay-columns strain={number}@20"
            yield f"did not use {column}, a gauge with no position; {cure}"
        elif column.load and (column.role is None or strain) and any(each.load for each in table.used_as("strain")):
            yield f"did not use {column}; if it holds strains at that total load, add it to --overlay-columns strain="
        elif _QUALIFIER.fullmatch(column.name) and (_changes(table, column) or is_unit(table.cells(column)[0])):
            yield f"did not use {column}, which may set the rows apart or change their values"


def with_uses(table: Table, request: Request) -> Table:
    """The table, with a use for each column that is read, and with doubts about the others."""
    own = {role: _named(table, role, wanted) for role, wanted in request.named.items() if name_and_unit(wanted)[0]}
    claimed = [column.place for columns in own.values() for column in columns]
    if len(set(claimed)) < len(claimed):
        raise InputError("is ambiguous: one column would serve twice; see --overlay-columns")
    strokes = [x for x in table.having("x") if x.place not in claimed and _is_stroke(table, x)]
    table = table.with_columns(replace(x, role="stroke") for x in strokes)
    misfits: dict[int, str] = {}

    def pick(use: str, guesses: list[Column]) -> list[Column]:
        """The columns that the user named; else those of the guesses with a fitting unit and the plainest name."""
        if use in own or (use not in ("x", "load", *request.named) and own.keys() - {"x", "load"}):
            return [replace(column, use=use, role=use) for column in own.get(use, [])]
        found = []
        for guess in (guess for guess in guesses if guess.place not in claimed):
            try:
                unit_of(table, column := _in_unit(replace(guess, use=use), request.named.get(use, "")))
                found.append(column)
            except InputError as error:
                misfits.update({guess.place: f"left out {error}"} if guess.role or guess.load else {})
        best = min((column.rank for column in found), default=0)
        return [column for column in found if column.rank == best]

    xs = pick("x", [x for x in table.having("x") if table.numbers(x)])
    found = _of_profile(table, request, pick, xs) if xs else _of_log(table, request, pick)
    uses = [column.use for column in found]
    if request.curves and uses == ["deflection", "x", "load"] and _changes(table, found[2]) > _changes(table, xs[0]):
        # One position under a changing load is a load curve.
        found = [replace(found[0], at=f"{table.cells(xs[0])[0]} {unit_of(table, xs[0])[0]}"), found[2]]
    table = table.with_columns(found)
    if len(table.used_as("load")) > 1 and "load" not in own:
        raise rivals("load", table.used_as("load"))
    unread = [each for each in table.used_as(None) if each.place not in misfits and (found or each.role != "load")]
    doubts = [f"took {x} for the machine's stroke" for x in strokes if not table.used_as("load")]
    return replace(table, doubts=(*doubts, *misfits.values(), *_could_matter(table, unread, request)))
