"""What a heading says: which quantity, in what unit, at what load or position."""

import re
from functools import lru_cache
from typing import NamedTuple

from .cells import FORCE_UNIT, MICROSTRAIN, UNIT, is_unit


def _among(key: str, others: str) -> str:
    """A pattern for a key word among other words that do not change its meaning. A factor, as in F/2, does."""
    unscaled = r"(?!.*(?:(?<!\bl)[/÷*×^] ?(?!2 span)\d|\d[.,]\d|\b10+ ?[*×]))"
    return rf"{unscaled}(?:(?:{others})[\W_]*)*(?:{key})(?:[\W_]*(?:{others}))*[.)\]]?"


_STRESS = r"(?:(?:interfacial|interface|adhesive|measured|bond)[ _])?(?:{})(?:[ _]stress)?"
_TENSOR = r"(?:\w+\.)+s(?:gp)?{0}|(?:cauchy )?stress tensor.*[ ,]{0}[ -]component"
_GAUGED = r"(?:(?:measured|plate|[cgab]?frp|laminate|axial|longitudinal|gauge|gage)[ _])*"
_FROM = r"(?:x|dist(?:ance|\.)?|position),? from (?:the )?"
_MACHINE = r"machine|actuator|axial|standard|compress(?:ive|ion)|tensile|flexur(?:e|al)|bending|test|ch(?:annel)?|\d"
_SAG = "deflections?|defl|δ|durchbiegung|flèche|flecha|freccia"
_SHIFT = "displacement|displ?|verschiebung|weg(?=.*mitte)|déplacement|desplazamiento"
_MIDDLE, _METER = "mid(?:dle)?|cent(?:re|er|ral)|tip|l/2|(?:feld)?mitte", "lvdt|dial(?: gau?ge)?|transducer|laser"
_SAG_WORDS = rf"{_SAG}|{_SHIFT}|{_METER}|measured|vertical|beam|span|net|mean|average|at|the|\d"
# For each role, its plain names, then those that count only where no column has a plainer one.
_NAMES = {
    "x": (
        r"x|(?:true )?distance(?: from (?:the )?(?:plate )?end)?|position",
        r"(?:x|dist(?:ance)?|pos(?:ition)?)(?:[ _.]?\d|[ _](?:[a-h]|shear|peel))|s|"
        r"xg|x[ _-]?(?:loc(?:ation)?|coord(?:inate)?|pos(?:ition)?|axis)|dist\.?|"
        r"(?:coord[.:-] ?)?coord?1|(?:arc )?length|cln\dx|(?:gau?ge )?(?:position|location)|(?:x|distance) along .*|"
        rf"true distance .*|{_FROM}(?:(?:plate |[cgab]?frp |laminate |strip )?end|(?:left )?end of (?:the )?plate)",
        rf"{_FROM}.*(?:support|bearing|end|mid.?span|cent(?:re|er)|load).*",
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
    "strain": (rf"{_GAUGED}(?:strains?|ε|eps(?:ilon)?|{MICROSTRAIN})(?:[ _]?(?:xx?|p|f))?",),
    "plate_force": (r"(?:plate|[cgab]?frp)[ _](?:axial[ _])?force|axial[ _]force",),
    "deflection": (r"(?:(?:measured|vertical|beam)[ _])?deflections?",),
    "load": (
        r"(?:(?:total|applied)[ _])?load(?:[ _](?:level|p))?|p",
        _among("load|force|kraft|last|charge|carga|carico|fuerza|forza|f", f"{_MACHINE}|total|applied|pull|[pf]"),
        _among("load[ _]?cell|kraftmessdose", f"{_MACHINE}|load|force"),
    ),
    # The roles from here on are those of a machine's log.
    "stroke": (_among(f"stroke|position|{_SHIFT}|extension|travel|crosshead|weg", f"{_MACHINE}|crosshead|traversen"),),
    "midspan": (rf"(?=.*(?:{_MIDDLE})){_among(f'{_SAG}|{_SHIFT}|{_METER}', f'{_SAG_WORDS}|{_MIDDLE}')}",),
    "transducer": (_among(f"{_SAG}|{_SHIFT}|{_METER}", _SAG_WORDS),),
    "slip": (_among("slip|schlupf|glissement", rf"{_METER}|measured|global|relative|plate|[cg]?frp|loaded|end|at|\d"),),
    "time": (r"(?:\w+[ _])?(?:time|zeit|temps|tiempo)(?:stamp|\b.*)",),
    "label": (r"(?:node|elem(?:ent)?)(?:[ _]?(?:label|number|id|no\.?))?|record|scan|index|x_value|no\.?|#",),
}
DEFLECTIONS = ("midspan", "deflection", "transducer")
_REMARK = re.compile(r"\s*(?:\((?:[^():]|\([^():]*\))*:[^()]*\)|\([xyz]\d*\)|@\s*(?:loc \d|(?:\d+: )?[\w.]+=.*))", re.I)
# A number is taken whole, with its groups of digits, its fraction or its sum, so that it is read whole or refused.
# After a word, as in "SG 1 200 mm", the first digits are the number of the channel.
_CHANNEL = r"(?:(?<=[^\W\d][ #])|(?<=\w[-_])|(?<=[^\W\d][ .][ #]))(?<!\b[aA]t[ _])(?<!\bfor )(?<!\bunder )\d+"
_CHANNEL += r"(?: (?!0\d\d|\d{3} ?(?:N|lb))|/(?!\d+ ?in)| ?[-+] ?)[\d¼-¾⅐-⅞]"
_DIGITS = r"(?:[1-9]\d{0,2}(?:[ '’]\d{3}(?!\d))+|\d+|(?<![\w.])(?=\.\d))(?:[.,]\d+)*(?:[eE][+-]?\d+)?"
_NUMBER = rf"(?!{_CHANNEL})(?>(?:\d+ ?)?[¼-¾⅐-⅞]|{_DIGITS}(?:(?: ?[-+±/x×*] ?| to | (?=\d+/)){_DIGITS})*)"
_LOAD = re.compile(
    rf"(?:(?<![a-z])(?:at|for|under)[ _]|@\s*)?(?:(?<![a-z])(?:(?:total )?load|[pf])[ _]*[=:]?\s*)?(?<![\d.,])(?<!\d-)"
    r"(?!(?<=[a-z]/)2(?![\d.,])|\d+-|(?<=[a-z])\d+[-+/ ]+\d)"  # The 2 of F/2 and the 12 of S12 are no part of a load.
    rf"((?:(?<![^\W\d_])-)?{_NUMBER})[ _]?\[?({FORCE_UNIT})\]?(?![a-z/·*.:]| m\b)",
    re.IGNORECASE,
)
# A position has a unit of length, as in "SG1 (20 mm)", or is marked, as in "x = 20". 0.01 mm is a dial's division.
_DIVISION = r"(?:0[.,](?:1|0+[125])|1/10+|(?<=\b1/)10+) ?(?:mm|in)"
_LENGTH = r""" ?(?:[cm]?m|[CM]M|met(?:er|re)s?|inch(?:es)?|in(?! (?!from)[^(\[])|ft|feet|["″])(?![^\W_]|/)"""
_AT = re.compile(
    rf"(\b[xX] ?= ?)?(?(1)|(?<![yzYZ]=)(?<![yzYZ] = )(?!{_DIVISION}))((?:(?<![\w-])-)?(?<![^\W_])(?<![.,^])"
    rf"(?:\d+ ?(?:ft|['′])[ -]*)?{_NUMBER}(?:{_LENGTH}|(?(1)(?: ?[(\[]{_LENGTH}[)\]](?= ?[(\[])|\b)|(?!))))"
)
_BEFORE = re.compile(r"(\bat|@) ?$")
_BRACKETS = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]")
_TRAILING = rf"(?i)(.+?)(?: in |[ _,/]+)({UNIT})"
_WITHIN = re.compile(r"(?<![^\W_])(?<![\d/] )(?<!/)([cmµμu]m|ft|[kmg]?pa|[kp]si)(?![^\W_]|/)", re.IGNORECASE)


class Heading(NamedTuple):
    """`load` and the position `at` are as written, such as "40 kN". `rank` is 0 for a role's plain name."""

    name: str
    unit: str
    role: str | None
    rank: int
    load: str = ""
    at: str = ""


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


@lru_cache(maxsize=1024)
def _quantity(text: str) -> Heading:
    """The meaning of a heading from which any load or position has been taken out."""
    rest = _REMARK.sub("", re.sub(r"[(\[][\s,]*[)\]]", "", text))
    name, unit = _parts(" ".join(rest.split()).strip(" _,:@"))
    name = name.strip(" _,:@-")
    known = name or (unit if re.fullmatch(MICROSTRAIN, unit, re.IGNORECASE) else "")
    found = [
        (k, role) for role, tiers in _NAMES.items() for k, each in enumerate(tiers) if re.fullmatch(each, known, re.I)
    ]
    rank, role = found[0] if found else (1, "x") if re.search(r"\(X\d*\)$", text) else (0, None)  # Origin's "A(X)"
    return Heading(name, unit, role, rank)


def heading(text: str) -> Heading:
    text = " ".join(text[:200].split())
    if load := _LOAD.search(text):
        text = text.replace(load[0], " ")
    found = _quantity(text)
    if lengths := list(_AT.finditer(text)):  # of several, the marked one counts, or else they are refused together
        marked = [each for each in lengths if each[1]] or [e for e in lengths if _BEFORE.search(text[: e.start()])]
        at = (marked or lengths)[0]
        placed = _quantity(_BEFORE.sub("", text[: at.start()]) + " " + text[at.end() :])
        placed = placed._replace(at=" or ".join(each[2] for each in marked or lengths))
        numbered = placed.role == "transducer" and re.search(r"\w \d mm$", text)  # as in "LVDT 1 mm"
        found = found if numbered or placed.role in ("x", "shear", "peel") else placed
    return found._replace(load=f"{load[1]} {load[2]}" if load and found.role != "load" else "")
