"""The names that laboratories and programs give to their columns, and the role that each name stands for.

A name is compared in lower case, with spaces for underscores. To teach the reader a new name, add it to a list here.
"""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from .cells import is_microstrain

DEFLECTIONS = ("midspan", "deflection", "transducer")
"""The roles that can give a deflection, from the surest to the least sure."""


def _words(text: str) -> tuple[str, ...]:
    """Split a list of words and phrases at its commas."""
    return tuple(word.strip().casefold() for word in text.split(","))


def _optional(words: Iterable[str]) -> tuple[str, ...]:
    return ("", *words)


def _phrases(*parts: Iterable[str], joined_by: Iterable[str] = (" ",)) -> set[str]:
    """Return every phrase that takes one word from each part, in order."""
    return {joint.join(filter(None, words)) for words in product(*parts) for joint in joined_by}


@lru_cache(maxsize=4096)
def _consists_of(name: str, keys: tuple[str, ...], others: tuple[str, ...]) -> bool:
    """Tell whether a name is one of the `keys`, among any of the `others`.

    Punctuation between the words is passed over, and they may run together, as in "Standardkraft".
    """
    if not name:
        return not keys

    def after(word: str) -> str:
        return re.sub(r"^\W+(?=\w)|^[.)\]]$", "", name.removeprefix(word))

    if any(name.startswith(key) and _consists_of(after(key), (), others) for key in keys):
        return True
    return any(name.startswith(word) and _consists_of(after(word), keys, others) for word in others)


_DIGITS = tuple("0123456789")
_TIGHT_OR_SPACED = ("", " ")

# Positions along the plate.
_FROM_THE_END = _optional(_words("from end, from the end, from plate end, from the plate end"))
_PLAIN_X = {"x", "position"} | _phrases(("distance", "true distance"), _FROM_THE_END)
_X_STEMS = _words("x, dist, distance, pos, position")
_OTHER_X = (
    set(_words("s, xg, dist, dist., length, arc length"))
    | _phrases(_X_STEMS, _DIGITS, joined_by=("", " ", "."))
    | _phrases(_X_STEMS, [*"abcdefgh", "shear", "peel"])
    | _phrases(["x"], _words("loc, location, coord, coordinate, pos, position, axis"), joined_by=("", " ", "-"))
    | _phrases(_optional(("coord.", "coord:", "coord-")), ("coor1", "coord1"), joined_by=_TIGHT_OR_SPACED)
    | _phrases(_optional(("gauge", "gage")), ("position", "location"))
    | {f"cln{digit}x" for digit in _DIGITS}  # COMSOL's cut lines
)
_DISTANCES = _phrases(_words("x, dist, dist., distance, position"), ("", ","), joined_by=("",))
_PLATE_ENDS = _phrases(_optional(_words("plate, frp, cfrp, gfrp, afrp, bfrp, laminate, strip")), ["end"])
_PLATE_ENDS |= _phrases(_optional(["left"]), ["end of"], _optional(["the"]), ["plate"])
_OTHER_ORIGINS = _words("support, bearing, end, midspan, mid span, mid-span, centre, center, load")

# Stresses in the adhesive.
_OF_THE_BOND = _optional(_words("interfacial, interface, adhesive, measured, bond"))
_SOLVER_PREFIXES = _optional(("s:", "s.", "s,"))
_SHEARS = {"shear"} | _phrases(("tau", "τ"), ("", "xy"), joined_by=_TIGHT_OR_SPACED)
_SHEARS |= _phrases(_SOLVER_PREFIXES, ["sxy"], joined_by=_TIGHT_OR_SPACED)
_PEELS = {"peel", "peeling", "normal"} | _phrases(("sigma", "σ"), ("", "y", "yy", "n"), joined_by=_TIGHT_OR_SPACED)
_PEELS |= _phrases(_SOLVER_PREFIXES, ["syy"], joined_by=_TIGHT_OR_SPACED)
_PLAIN_SHEAR = _phrases(_OF_THE_BOND, _SHEARS, ("", "stress"))
_PLAIN_PEEL = _phrases(_OF_THE_BOND, _PEELS, ("", "stress"))
_OTHER_SHEAR = {"s xy"} | _phrases(("sigma", "σ"), ["xy"], joined_by=_TIGHT_OR_SPACED)
_OTHER_PEEL = _phrases(["s"], ("y", "yy"), joined_by=_TIGHT_OR_SPACED)

# The plate.
_COMPOSITES = _words("frp, cfrp, gfrp, afrp, bfrp")
_BEFORE_A_STRAIN = (*_COMPOSITES, *_words("measured, plate, laminate, axial, longitudinal, gauge, gage"))
_STRAINS = _words("strain, strains, ε, eps, epsilon")
_STRAIN_SUBSCRIPTS = _optional(_words("x, xx, p, f"))
_PLATE_FORCES = {"axial force"} | _phrases(("plate", *_COMPOSITES), ("", "axial"), ["force"])

# A testing machine and its instruments.
_PLAIN_DEFLECTIONS = _phrases(_optional(_words("measured, vertical, beam")), ("deflection", "deflections"))
_PLAIN_LOADS = {"p"} | _phrases(_optional(("total", "applied")), ["load"], _optional(("level", "p")))
_LOADS = _words("load, force, kraft, last, charge, carga, carico, fuerza, forza, f")
_LOAD_CELLS = _words("load cell, loadcell, kraftmessdose")
_MACHINE = _DIGITS + _words(
    "machine, actuator, axial, standard, compressive, compression, tensile, flexure, flexural, bending, test, ch,"
    " channel"
)
_SAGS = _words("deflection, deflections, defl, δ, durchbiegung, flèche, flecha, freccia")
_DISPLACEMENTS = _words("displacement, disp, displ, verschiebung, déplacement, desplazamiento")
_INSTRUMENTS = _words("lvdt, dial, dial gauge, dial gage, transducer, laser")
_STROKES = _DISPLACEMENTS + _words("stroke, position, extension, travel, crosshead, weg")
_MOVEMENTS = _SAGS + _DISPLACEMENTS + _INSTRUMENTS
_AROUND_A_MOVEMENT = _MOVEMENTS + _DIGITS + _words("measured, vertical, beam, span, net, mean, average, at, the")
_MIDDLES = _words("mid, middle, centre, center, central, tip, l/2, mitte, feldmitte")
_SLIPS = _words("slip, schlupf, glissement")
_AROUND_A_SLIP = _INSTRUMENTS + _DIGITS + _words("measured, global, relative, plate, frp, cfrp, gfrp, loaded, end, at")
_TIMES = _phrases(_words("time, zeit, temps, tiempo"), ("", "stamp"), joined_by=("",))
_LABELS = set(_words("record, scan, index, x value, no, no., #")) | _phrases(
    _words("node, elem, element"), _optional(_words("label, number, id, no, no.")), joined_by=_TIGHT_OR_SPACED
)

_SHARE_OF_THE_SPAN = re.compile(r"\bl/|/ ?2 span")
_FACTOR = re.compile(r"[/÷*×^] ?\d|\d[.,]\d|\b10+ ?[*×]")


def _among(name: str, keys: tuple[str, ...], others: tuple[str, ...]) -> bool:
    """Tell whether a name is a key word among words that do not change its meaning. A factor, as in F/2, does."""
    has_factor = _FACTOR.search(_SHARE_OF_THE_SPAN.sub(" ", name))
    return not has_factor and _consists_of(name, keys, others)


def _origin(name: str) -> str:
    """Return what a name such as "distance from the support" is measured from, or nothing for any other name."""
    distance, _, origin = name.partition(" from ")
    return origin.removeprefix("the ") if distance in _DISTANCES else ""


def _is_other_x(name: str) -> bool:
    is_along = name.startswith(("x along ", "distance along ", "true distance "))
    return name in _OTHER_X or is_along or _origin(name) in _PLATE_ENDS


def _is_x_from_elsewhere(name: str) -> bool:
    return any(place in _origin(name) for place in _OTHER_ORIGINS)


def _is_abaqus_stress(name: str, variable: str) -> bool:
    """ABAQUS names a curve after its variable, with the step or the path around it."""
    return variable in re.split(r"[^a-z\d]", name)


def _is_comsol_stress(name: str, axes: str) -> bool:
    """COMSOL writes "solid.sxy", "solid.sGpxy" or "Stress tensor, xy-component"."""
    physics, _, variable = name.rpartition(".")
    if physics and variable in (f"s{axes}", f"sgp{axes}"):
        return all(part.isalnum() for part in physics.split("."))
    is_tensor = name.removeprefix("cauchy ").startswith("stress tensor")
    return is_tensor and re.split("[ ,-]", name)[-2:] == [axes, "component"]


def _is_strain(name: str) -> bool:
    words = name.split(" ")
    while len(words) > 1 and words[0] in _BEFORE_A_STRAIN:
        del words[0]
    stems = (" ".join(words).removesuffix(subscript).rstrip() for subscript in _STRAIN_SUBSCRIPTS)
    return any(stem in _STRAINS or is_microstrain(stem) for stem in stems)


def _is_midspan(name: str) -> bool:
    """The German "Weg" is the machine's stroke, unless it is that of the "Mitte"."""
    travel = ("weg",) if "mitte" in name else ()
    at_the_middle = any(word in name for word in _MIDDLES)
    return at_the_middle and _among(name, _MOVEMENTS + travel, _AROUND_A_MOVEMENT + _MIDDLES + travel)


def _is_time(name: str) -> bool:
    """One word may come first, as in "Running time", and anything may follow."""
    opening = re.split(r"[^\w ]", name)[0]
    return not _TIMES.isdisjoint(opening.split()[:2])


class Meaning(NamedTuple):
    """A column's role. A higher `rank` than 0 counts only where no column has a plainer name for that role."""

    role: str | None
    rank: int = 0


# The first rule that fits a name gives its meaning.
_RULES: list[tuple[Meaning, Callable[[str], bool]]] = [
    (Meaning("x"), lambda name: name in _PLAIN_X),
    (Meaning("x", 1), _is_other_x),
    (Meaning("x", 2), _is_x_from_elsewhere),
    (Meaning("shear"), lambda name: name in _PLAIN_SHEAR or _is_abaqus_stress(name, "s12")),
    (Meaning("shear", 1), lambda name: name in _OTHER_SHEAR or _is_comsol_stress(name, "xy")),
    (Meaning("peel"), lambda name: name in _PLAIN_PEEL or _is_abaqus_stress(name, "s22")),
    (Meaning("peel", 1), lambda name: name in _OTHER_PEEL or _is_comsol_stress(name, "yy")),
    (Meaning("strain"), _is_strain),
    (Meaning("plate_force"), lambda name: name in _PLATE_FORCES),
    (Meaning("deflection"), lambda name: name in _PLAIN_DEFLECTIONS),
    (Meaning("load"), lambda name: name in _PLAIN_LOADS),
    (Meaning("load", 1), lambda name: _among(name, _LOADS, (*_MACHINE, "total", "applied", "pull", "p", "f"))),
    (Meaning("load", 2), lambda name: _among(name, _LOAD_CELLS, (*_MACHINE, "load", "force"))),
    (Meaning("stroke"), lambda name: _among(name, _STROKES, (*_MACHINE, "crosshead", "traversen"))),
    (Meaning("midspan"), _is_midspan),
    (Meaning("transducer"), lambda name: _among(name, _MOVEMENTS, _AROUND_A_MOVEMENT)),
    (Meaning("slip"), lambda name: _among(name, _SLIPS, _AROUND_A_SLIP)),
    (Meaning("time"), _is_time),
    (Meaning("label"), lambda name: name in _LABELS),
]


def meaning_of(name: str) -> Meaning:
    """Look up a column's name, from which its unit and any load or position have been taken out."""
    plain = name.casefold().replace("_", " ")
    return next((meaning for meaning, fits in _RULES if fits(plain)), Meaning(None))
