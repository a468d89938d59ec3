"""Reading and writing case files."""

import json
import os
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from . import limits
from .arguments import explained
from .beam.case import Case
from .errors import InputError
from .reading.overrides import overridden
from .reading.textfiles import as_typed, read_text

# Outside its strings, a file may have full-width characters and the spaces of a word processor.
_UNQUOTED = re.compile(r"""(#.*|"{3}[\s\S]*?"{3}|'{3}[\s\S]*?'{3}|"(?:\\.|[^"\\\n])*"|'[^'\n]*')|[^\0-\x7f]+""")
_SLIPS = (
    (r"=\s*[+-]?\d+,\d", 'a bare number needs a decimal point, not a decimal comma: write 0.35, or "0,35" in quotes'),
    (r"[“”„‘’]", 'use straight quotes, "like these"'),
    (r"layup\s*=\s*\[", 'shorthand needs quotes, such as "[0/90]s"'),
    (
        r"=\s*[+-]?[\d.]+(?:e[+-]?\d+)?\s*(?!e[+-]?\d)[^\s\d.,}\]#]",
        'a value with a unit needs quotes, such as "30 GPa"',
    ),
    (r"=\s*[+-]?\.\d", "write a zero before the decimal point"),
)


def _syntax_error(text: str, error: Exception) -> InputError:
    place = re.search(r"at line (\d+)", str(error))
    if not place:
        return InputError(f"is not valid TOML: {str(error)[:100]}")
    line = text.split("\n")[int(place[1]) - 1].strip()[:200]
    hint = next((hint for pattern, hint in _SLIPS if re.search(pattern, line, re.IGNORECASE)), None)
    return InputError(f"line {place[1]}: {line}: {hint or f'not valid TOML: {error}'}")


def parse_case(text: str, source: str, values: Mapping[str, Any] | None = None) -> Case:
    """A case from the text of a case file; errors name `source`."""
    try:
        try:
            data = tomllib.loads(_UNQUOTED.sub(lambda part: part[1] or as_typed(part[0]), text))
        except (ValueError, RecursionError) as error:
            raise _syntax_error(text, error) from None
        return Case.from_dict(overridden(data, values or {}))
    except InputError as error:
        raise error.within(source) from None
    except RecursionError:
        raise InputError("is nested too deeply to be a case", source=source) from None


@explained
def load_case(path: str | os.PathLike[str], values: Mapping[str, Any] | None = None) -> Case:
    """Read a case file.

    Args:
        path: The TOML file.
        values: New values by dotted key, such as {"plate.thickness": 6}. None removes a key.

    Returns:
        The case, with every quantity in N, mm, MPa, °C and degrees.
    """
    return parse_case(read_text(Path(path), limits.CASE_FILE_BYTES).text, str(path), values)


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_toml, value)) + "]"
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f")
    return repr(value).removesuffix(".0")


@explained
def dump_case(case: Case) -> str:
    """Write a case as the text of a case file.

    Args:
        case: The case.

    Returns:
        TOML in N, mm, MPa, °C and degrees, which reads back as the same case.
    """
    lines = []
    for key, value in case.to_dict().items():
        if isinstance(value, dict):
            lines += ["", f"[{key}]", *(f"{name} = {_toml(item)}" for name, item in value.items() if item != [])]
        else:
            lines.append(f"{key} = {_toml(value)}")
    return "\n".join(lines) + "\n"
