"""What a heading says: which quantity, in what unit, at what load."""

import re
from functools import lru_cache
from typing import NamedTuple

from .cells import FORCE_UNIT, MICROSTRAIN, UNIT, is_unit

_STRESS = r"(?:(?:interfacial|interface|adhesive|measured|bond)[ _])?(?:{})(?:[ _]stress)?"
_TENSOR = r"(?:\w+\.)+s(?:gp)?{0}|(?:cauchy )?stress tensor.*[ ,]{0}[ -]component"
_GAUGED = r"(?:(?:measured|plate|[cgab]?frp|laminate|axial|longitudinal|gauge|gage)[ _])*"
# For each role, its plain names, then those that count only where no column has a plain one.
_NAMES = {
    "x": (
        r"x|(?:true )?distance(?: from (?:the )?(?:plate )?end)?|position",
        r"(?:x|dist(?:ance)?|pos(?:ition)?)(?:[ _.]?\d|[ _](?:[a-h]|shear|peel))|s|"
        r"xg|x[ _-]?(?:loc(?:ation)?|coord(?:inate)?|pos(?:ition)?)|dist\.?|"
        r"(?:coord[.:-] ?)?coord?1|(?:arc )?length|cln\dx|(?:gau?ge )?(?:position|location)|distance along .*|"
        r"true distance .*|(?:distance|position) from (?:the )?"
        r"(?:(?:plate |[cgab]?frp |laminate |strip )?end|(?:left )?end of (?:the )?plate)",
    ),
    # ABAQUS names a curve after its variable, with the step or the path around it.
    "shear": (
        _STRESS.format(r"shear|(?:tau|τ)(?:[ _]?xy)?|(?:s[:.,] ?)?sxy") + r"|(?:.*[^a-z\d])?s12(?:[^a-z\d].*)?",
        _TENSOR.format("xy") + r"|(?:sigma|σ)[ _]?xy|s_xy",
    ),
    "peel": (
        _STRESS.format(r"peel(?:ing)?|normal|(?:sigma|σ)(?:[ _]?(?:yy?|n))?|(?:s[:.,] ?)?syy")
        + r"|(?:.*[^a-z\d])?s22(?:[^a-z\d].*)?",
        _TENSOR.format("yy") + "|s_?yy?",
    ),
    "strain": (rf"{_GAUGED}(?:strains?|ε|eps(?:ilon)?|{MICROSTRAIN})(?:[ _]?(?:xx?|p|f))?", "(?!)"),
    "plate_force": (r"(?:plate|[cgab]?frp)[ _](?:axial[ _])?force|axial[ _]force", "(?!)"),
    "deflection": (r"(?:(?:measured|vertical|beam|mid-?span)[ _])?deflections?", "(?!)"),
    "load": (r"(?:(?:total|applied)[ _])?load(?:[ _](?:level|p))?|p", "(?!)"),
    "label": (r"(?:node|elem(?:ent)?)(?:[ _]?(?:label|number|id|no\.?))?|record|scan|index|no\.?|#", "(?!)"),
}
_REMARK = re.compile(r"\s*(?:\([^():]*:[^()]*\)|\([xyz]\d*\)|@\s*(?:loc \d|(?:\d+: )?[\w.]+=.*))", re.IGNORECASE)
_LOAD = re.compile(
    rf"(?:(?<![a-z])(?:at|for|under)[ _]|@\s*)?(?:(?<![a-z])(?:(?:total )?load|[pf])[ _]*[=:]?\s*)?"
    rf"(?<![\d.,])(?<!\d-)(-?\d+(?:[.,]\d+)*(?:e[+-]?\d+)?)[ _]?\[?({FORCE_UNIT})\]?(?![a-z/·*.:]| m\b)",
    re.IGNORECASE,
)
_BRACKETS = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]")
_TRAILING = rf"(?i)(.+?)(?: in |[ _,/]+)({UNIT})"
_WITHIN = re.compile(r"(?<![^\W_])(?<![\d/] )(?<!/)([cmµμu]m|ft|[kmg]?pa|[kp]si)(?![^\W_]|/)", re.IGNORECASE)
# Origin's markup for Greek letters, superscripts and subscripts.
_MARKUP = {
    r"\\g\(m\)": "µ",
    r"\\g\(e\)": "ε",
    r"\\g\(t\)": "τ",
    r"\\g\(s\)": "σ",
    r"\\\+\((.*?)\)": r"^\1",
    r"\\[-ib]\((.*?)\)": r"\1",
}


class Heading(NamedTuple):
    """`load` is as it was written, such as "40 kN". `rank` is 0 for a role's plain name and 1 for a lesser one."""

    name: str
    unit: str
    load: str
    role: str | None
    rank: int


def name_and_unit(text: str) -> tuple[str, str]:
    """The two parts of "x (mm)" or "x [mm]"."""
    match = re.fullmatch(rf"(.*?){_BRACKETS.pattern}", text[:200])
    return (match[1], match[2].strip()) if match else (text, "")


def _parts(text: str) -> tuple[str, str]:
    if is_unit(text):
        return "", text.strip("()[]")
    name, unit = (text, "") if re.search(r"\w\(\d+\)$", text) else name_and_unit(text)  # a logger's Strain(1)
    if not is_unit(unit) and (inner := [found for found in _BRACKETS.finditer(text) if is_unit(found[1])]):
        return text.replace(inner[-1][0], ""), inner[-1][1]
    trailing = None if unit else re.fullmatch(_TRAILING, text)
    within = None if unit else _WITHIN.search(text)  # as in S12_kPa_path1
    return (trailing[1], trailing[2]) if trailing else (name, within[1] if within else unit)


def without_markup(text: str) -> str:
    for markup, plain in _MARKUP.items() if "\\" in text else ():
        text = re.sub(markup, plain, text)
    return text


@lru_cache(maxsize=1024)
def heading(text: str) -> Heading:
    text = " ".join(text[:200].split())
    load = _LOAD.search(text)
    rest = re.sub(r"[(\[]\s*[)\]]", "", text.replace(load[0], " ")) if load else text
    name, unit = _parts(" ".join(_REMARK.sub("", rest).split()).strip(" _,:@"))
    name = name.strip(" _,:@-")
    known = name or (unit if re.fullmatch(MICROSTRAIN, unit, re.IGNORECASE) else "")
    roles = ((role, k) for k in (0, 1) for role, names in _NAMES.items() if re.fullmatch(names[k], known, re.I))
    role, rank = next(roles, ("x", 1) if re.search(r"\(X\d*\)$", text) else (None, 0))  # Origin's "A(X)"
    return Heading(name, unit, f"{load[1]} {load[2]}" if load else "", role, rank)
