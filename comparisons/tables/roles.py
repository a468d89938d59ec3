"""Which columns of a table are read, and as what.

The user's names come first. Any other role is guessed only if heading and unit agree and the table's shape fits.
A table with a column of positions is a profile. One without is a log, which has a row for each moment of a test.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise

from bondline import InputError, Note

from .cells import FORCE_UNIT, MICROSTRAIN, Stored, is_force, is_gap, is_unit
from .headers import PLAIN_VALUE, SHARE, Column
from .headings import heading
from .naming import in_unit, named_columns, rivals, split_off_unit
from .numeric import Table
from .overlay import QUANTITIES
from .request import Request
from .scales import AT_CURE, SOLVER_STRAIN, unit_of
from .vocabulary import DEFLECTIONS

Pick = Callable[[str, list[Column]], list[Column]]
_GAUGE = re.compile(r"(sg|gau?ges?|readings?|values?|test|measured|exp\w*\.?)\W*\d*", re.IGNORECASE)
_NOT_ON_THE_PLATE = re.compile(r"lvdt|dial|defl|displ|slip|crack|concrete|rebar|\bbars?\b|stirrup|temp|extenso", re.I)
_MAY_BE_STROKE = re.compile(r"pos(ition)?\W*\d?|distance|length|s", re.IGNORECASE)
_FACTOR = re.compile(r"(?<!\w)[x×*] ?(?:10+|0[.,]0*1)(?![\w.,^⁻-]| [a-z])|\bquarter\b|\bL ?/ ?[3-9]\b", re.IGNORECASE)
_QUALIFIER = re.compile(r"(specimen|beam|sample|test|units?|zero|offset|tare)( (id|name|no\.?))?", re.IGNORECASE)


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
    if own.place + 1 == len(table.columns):
        return []
    after_own = table.columns[own.place + 1]
    twins = []
    for column, after in pairwise(table.columns):
        if after.place not in taken or column.place in taken or any(column.place == x.place for x in xs):
            continue
        is_like_x = column.role == "x" or (own.name and _stem(column) == _stem(own))
        own_opens_a_set = after_own.place in taken or after_own.role in QUANTITIES or after_own.name == after.name
        if is_like_x and own_opens_a_set:
            twins.append(replace(column, use="x", units=column.units or own.units))
    return twins


def own_x(table: Table, column: Column) -> Column:
    """Return the x that stands between a quantity and the one before; failing that, the last to its left."""
    left = [x for x in table.used_as("x") if x.place < column.place]
    near = table.used_as("x")
    if left:
        start = max((each.place for each in table.used_as(*QUANTITIES) if each.place < left[-1].place), default=-1)
        near = [x for x in left if x.place > start]
        each_opens_a_set = near[-1].place - near[0].place >= 2 * (len(near) - 1)
        if each_opens_a_set and len(set(map(_stem, near))) == 1:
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
    loads: list[Column] = []
    if not any(column.load for column in found):
        # A force that changes from point to point may be the plate's.
        totals = [each for each in table.having("load") if table.is_in_steps(each) or not (each.rank or stresses)]
        loads = pick("load", [each for each in totals if table.numbers(each)])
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
        is_fraction = re.match(r"\d+/|[¼-¾⅐-⅞]", column.at)
        may_be_thousands = not numbered and re.match(r"\d{3}(?!\d)", column.at)
        if digits and (is_fraction or may_be_thousands):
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


def _doubts_on_read_columns(table: Table, request: Request) -> Iterator[Note]:
    """Yield notes on guessed columns that may be elsewhere than on the plate, or scaled."""
    if not table.used_as("x") and "strain" not in request.named:
        by_words = {
            "".join(re.findall(r"[^\W\d_]{2,}", heading(gauge.name).name.casefold())): gauge
            for gauge in table.used_as("strain")
        }
        if len(by_words) > 1:
            names = " and ".join(f'"{gauge.name}"' for gauge in list(by_words.values())[:4])
            cure = "if some are not, name the others, as in strain=2+3"
            yield Note("mixed-gauges", f"took {names} alike for gauges on the plate; {cure}")
    for column in table.columns:
        if column.use and column.use not in request.named:
            text = "; ".join(column.names)
            factor = _FACTOR.search(text) or SHARE.search(text)
            if factor:
                yield Note("factor-in-heading", f'took no account of "{factor[0]}" in the heading of {column}')
    if "load" not in request.named and any(each.load or each.use == "load" for each in table.columns):
        share = SHARE.search(" ".join(table.prose[:100]))
        if share and "/" not in share[0]:
            cure = 'see --overlay-columns "load=2*NAME"'
            yield Note("part-of-load", f'took its loads for totals, though a title says "{share[0]}"; {cure}')


def _why_it_could_matter(table: Table, column: Column, request: Request) -> str:
    """Return the end of a sentence on an unread column that may change the answer, or nothing for any other."""
    number = column.place + 1
    is_strain = column.role == "strain" or _has_unit(column, MICROSTRAIN)
    if (column.role == "load" or _has_unit(column, FORCE_UNIT)) and "load" not in request.named:
        cure = f'give --overlay-columns load={number}, and if it is half of that, "load=2*{number}"'
        return f"; if it is the total load, {cure}"
    if is_strain and not column.at and not table.used_as("x") and not table.having("x"):
        cure = f"if it is 20 mm from the plate's end, give --overlay-columns strain={number}@20"
        return f", a gauge with no position; {cure}"
    if column.load and (column.role is None or is_strain) and any(each.load for each in table.used_as("strain")):
        return "; if it holds strains at that total load, add it to --overlay-columns strain="
    if _QUALIFIER.fullmatch(column.name) and (_changes(table, column) or is_unit(table.cells(column)[0])):
        return ", which may set the rows apart or change their values"
    return ""


class _Picker:
    """Gives each use the columns that the user named, or else the guesses with a fitting unit and the plainest name."""

    def __init__(self, table: Table, request: Request) -> None:
        self.table, self.request = table, request
        self.named = {
            role: named_columns(table, role, wanted)
            for role, wanted in request.named.items()
            if split_off_unit(wanted)[0]  # it may give the unit alone
        }
        self.claimed = [column.place for columns in self.named.values() for column in columns]
        if len(set(self.claimed)) < len(self.claimed):
            raise InputError("is ambiguous: one column would serve twice; see --overlay-columns")
        self.misfits: dict[int, Note] = {}
        """By place, the guesses whose unit does not suit their name."""

    def __call__(self, use: str, guesses: list[Column]) -> list[Column]:
        if use in self.named:
            return [replace(column, use=use, role=use) for column in self.named[use]]
        names_a_quantity = self.named.keys() - {"x", "load"}
        if names_a_quantity and use not in ("x", "load", *self.request.named):
            return []
        found = []
        for guess in guesses:
            if guess.place in self.claimed:
                continue
            column = in_unit(replace(guess, use=use), self.request.named.get(use, ""))
            try:
                unit_of(self.table, column)
            except InputError as error:
                if guess.role or guess.load:
                    self.misfits[guess.place] = Note("unused-column", f"left out {error}")
                continue
            found.append(column)
        best = min((column.rank for column in found), default=0)
        return [column for column in found if column.rank == best]


def _as_load_curve(table: Table, found: list[Column]) -> list[Column]:
    """A deflection at one position under a changing load is a load curve, and no profile."""
    if [column.use for column in found] != ["deflection", "x", "load"]:
        return found
    deflection, x, load = found
    if _changes(table, x) or not _changes(table, load):
        return found
    return [replace(deflection, at=f"{table.cells(x)[0]} {unit_of(table, x)[0]}"), load]


def with_uses(table: Table, request: Request) -> Table:
    """Return the table with a use for each column that is read, and with doubts about the others."""
    pick = _Picker(table, request)
    strokes = [x for x in table.having("x") if x.place not in pick.claimed and _is_stroke(table, x)]
    table = table.with_columns(replace(x, role="stroke") for x in strokes)
    xs = pick("x", [x for x in table.having("x") if table.numbers(x)])
    found = _of_profile(table, request, pick, xs) if xs else _of_log(table, request, pick)
    if request.curves:
        found = _as_load_curve(table, found)
    table = table.with_columns(found)
    if len(table.used_as("load")) > 1 and "load" not in pick.named:
        raise rivals("load", table.used_as("load"))

    doubts: list[Note] = []
    if not table.used_as("load"):
        doubts += [Note("stroke", f"took {x} for the machine's stroke") for x in strokes]
    doubts += pick.misfits.values()
    doubts += _doubts_on_read_columns(table, request)
    for column in table.used_as(None):
        if column.place in pick.misfits or (column.role == "load" and not found):
            continue
        reason = _why_it_could_matter(table, column, request)
        if reason:
            doubts.append(Note("unused-column", f"did not use {column}{reason}"))
    return replace(table, doubts=tuple(doubts))
