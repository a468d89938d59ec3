"""Stacking sequences: a list of angles, or shorthand such as [0/90]s, [±45]2s and [0_2/90]."""

import re

from bondline import limits
from bondline.errors import InputError

from . import units
from .schema import as_list
from .textfiles import as_typed

_HELP = 'write angles as [0, 90, 90, 0], or shorthand such as "[0/90]s", "[±45]2s" or "[0_2/90]"'
_COUNT_HELP = 'write a repeat count as in "[0_2/90]" or "[±30_2]s"'
_BAR_HELP = 'an overbar marks the one middle ply of a symmetric stack, as in "[0/90̅]s"; or list every ply'
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉ₛₜº˚", "0123456789st°°")
# How each sign is typed or pasted, in the order in which they are replaced.
_SPELLINGS = {
    r"([₀-₉]+)": r"_\1 ",
    r"\\(?:overline|bar)\s*\{([^}]*)\}": r"\1¯",
    r"(\d)[\u0304\u0305](?=\d)": r"\1",
    r"(?<![\d°])[¯‾](-?[\d.]+)": r"\1¯",
    r"[\u0304\u0305‾]": "¯",
    r"\+/?-|\\pm": "±",
    r"-/?\+|\\mp": "∓",
    r"\^\{?\\circ|deg": "°",
    r"sym(?:m|metric)?\b": "s",
    r"[{}$]": " ",
}
_PLY = re.compile(r"(?P<sign>[±∓+-]?)(?P<angle>\d+(?:\.\d+)?)(?P<mark>[°¯]*)(?:_(?P<count>\d+))?", re.ASCII)
_CLOSING = re.compile(r"[\])]_?(\d*)(s*)t?", re.ASCII)


def _repeated(plies: list[float], count: str | int) -> list[float]:
    times = int(count or 1)
    if times < 1:
        raise InputError("a repeat count must be 1 or more")
    if len(plies) * times > limits.PLIES:
        raise InputError(f"has more than {limits.PLIES} plies, the limit")
    return plies * times


def _plies(ply: re.Match[str]) -> list[float]:
    """Pasting turns a subscript into a digit, and 30₂ into 302. Past 90°, only a round angle is taken as one."""
    digits, angle = ply["angle"], float(ply["angle"])
    if re.match(r"0\d", digits):
        raise InputError(f"is ambiguous: an angle has a leading zero; {_COUNT_HELP}")
    if angle > 90 and digits.isdigit() and "°" not in ply["mark"] and (angle > 360 or (angle % 15 and angle % 10)):
        raise InputError(f"is ambiguous: {digits} may be {digits[:2]}° repeated; {_COUNT_HELP}, or the angle with °")
    signs = {"±": (1, -1), "∓": (-1, 1), "-": (-1,)}.get(ply["sign"], (1,))
    return _repeated([sign * angle + 0.0 for sign in signs], ply["count"])


def _sequence(text: str, position: int, depth: int) -> tuple[list[float], int, bool]:
    """Read plies and bracketed groups from `position` on. Also says where they end, and if on an overbar."""
    plies: list[float] = []
    while True:
        if text.startswith(("[", "("), position) and depth < 10:
            group, position, halved = _sequence(text, position + 1, depth + 1)
            match = _CLOSING.match(text, position)
            if not match:
                raise InputError(_HELP)
            if halved and (match[1] or match[2] != "s"):
                raise InputError(_BAR_HELP)
            group, barred = _repeated(group, match[1]), False
            for _ in match[2]:
                group = _repeated(group + group[::-1][halved:], 1)
        else:
            match = _PLY.match(text, position)
            if not match:
                raise InputError(_HELP)
            group, barred = _plies(match), "¯" in match["mark"]
        plies, position = _repeated(plies + group, 1), match.end()
        if barred and (len(group) > 1 or not text.startswith(("]", ")"), position)):
            raise InputError(_BAR_HELP)
        if not text.startswith(("/", ",", ";"), position):
            return plies, position, barred
        position += 1


def _shorthand(text: str) -> list[float]:
    if len(text) > limits.LAYUP_CHARACTERS:
        raise InputError(f"is longer than {limits.LAYUP_CHARACTERS} characters")
    text = text.lower()
    for typed, meant in _SPELLINGS.items():
        text = re.sub(typed, meant, text)
    text = text.translate(_SUBSCRIPTS)
    if re.search(r"\d\s+\d", text) or ("," in text and re.search("[/;]", text)):
        raise InputError(_HELP)
    text = re.sub(r"\s", "", text)
    plies, position, _ = _sequence(text, 0, 0)
    if position != len(text):
        raise InputError(_HELP)
    return plies


def ply_angles(value: object) -> tuple[float, ...]:
    """Ply angles in degrees, from the adhesive outward. A lone angle is one ply."""
    if isinstance(value, str) and re.search(r"[\[(/;±∓_₀-₉]|\+-|-\+|,\D|,.*,", as_typed(value)):
        value = _shorthand(as_typed(value))
    elif isinstance(value, str | int | float) or getattr(value, "ndim", 1) == 0:
        value = [value]
    angles = tuple(units.quantity(item, units.ANGLE) for item in as_list(value, limits.PLIES, "plies"))
    if not angles:
        raise InputError("must have at least one ply")
    if max(map(abs, angles)) > 360:
        raise InputError("angles must lie between -360 and 360 degrees")
    return angles
