"""Our own words in ASCII, for CSV files: Excel misreads UTF-8 without a BOM, and other programs misread a BOM."""

import re
import unicodedata
from collections.abc import Iterable

_SIGNS = {"°C": "degC", "°F": "degF", "°": "deg", "µε": "microstrain", "με": "microstrain", "µ": "u", "Δ": "d"}
_SIGNS |= {"×": "x", "·": "*", "⋅": "*", "±": "+-", "∓": "-+", "≥": ">=", "≤": "<=", "≈": "~", "≠": "!=", "√": "sqrt"}
_SIGNS |= {"−": "-", "–": "-", "—": "-", "‘": "'", "’": "'", "′": "'", "“": '"', "”": '"', "⁄": "/", "λ": "lambda"}
_SIGNS |= {"∫": "integral ", "∞": "inf", "→": "->", "↑": "^", "▲": "^", "↓": "v", "▼": "v", "†": "+", "‡": "++"}
_SIGNS |= {"√m": "m^0.5", "√mm": "mm^0.5"}


def _spelled(found: re.Match[str]) -> str:
    """Spell out one sign. One that has no spelling stays."""
    sign = found[0]
    if sign in _SIGNS:
        return _SIGNS[sign]
    name = unicodedata.name(sign, "")
    if name.startswith("GREEK"):
        return name.split()[-1].lower()
    parts = (part for part in unicodedata.normalize("NFKD", sign) if not unicodedata.combining(part))
    simple = "".join(_SIGNS.get(part, part) for part in parts)
    return simple if simple.isascii() else sign


def in_ascii(text: str, users_text: Iterable[object] = ()) -> str:
    """Our text with its signs spelled out. Whatever it quotes of `users_text` stays as it is."""
    if text.isascii():
        return text
    kept = sorted((each for each in users_text if isinstance(each, str) and not each.isascii()), key=len, reverse=True)
    parts = re.split(f"({'|'.join(map(re.escape, kept))})", text) if kept else [text]
    parts[::2] = [re.sub(r"°[CF]|√mm?\b|[µμ]ε|[^\x00-\x7f]", _spelled, part) for part in parts[::2]]
    return "".join(parts)
