"""Any text as ASCII that every LaTeX compiles, pdfLaTeX included, with no package."""

import re
import unicodedata


def _commands(form: str, table: str) -> dict[str, str]:
    """From entries such as "±pm": a sign, then the name of its command."""
    return {entry[0]: form % entry[1:] for entry in table.split()}


_MATH = (
    "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ɛvarepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda μmu "
    "µmu νnu ξxi πpi ϖvarpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta "
    "∆Delta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ±pm ∓mp ×times ÷div ·cdot ⋅cdot ∙cdot •bullet "
    "≈approx ∼sim ≃simeq ≡equiv ∝propto ≤leq ≥geq ⩽leq ⩾geq ≪ll ≫gg ≠neq ∞infty ∫int ∑Sigma ∏Pi ∂partial ∇nabla "
    "√surd ∈in ⊥perp ∥parallel ∠angle ⌀oslash ∅emptyset ℓell ¬neg →rightarrow ←leftarrow ↔leftrightarrow "
    "⇒Rightarrow ↑uparrow ↓downarrow ▲uparrow ▼downarrow ✓surd"
)
_TEXT = (
    r"\textbackslash ~textasciitilde ^textasciicircum …ldots †dag ‡ddag §S ¶P £pounds €texteuro ©copyright "
    "®textregistered ‰textperthousand ¡textexclamdown ¿textquestiondown ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi"
)
# These are not in LaTeX's default font encoding, so they name one that has them.
_T1 = "ðdh ÐDH þth ÞTH đdj ĐDJ ŋng ŊNG «guillemotleft »guillemotright ‹guilsinglleft ›guilsinglright „quotedblbase"
# Brackets and stars are braced, since the \\ that ends the row above would take them as its options.
_SIGNS = (
    {sign: rf"\{sign}" for sign in "&%$#_{}"}
    | {sign: f"{{{sign}}}" for sign in "[]*"}
    | {sign: f"${sign}$" for sign in "<>|"}
    | {'"': "''", "–": "--", "—": "---", "‘": "`", "’": "'", "“": "``", "”": "''", "‐": "-", "⁄": "/"}
    | {"°": r"$^\circ$", "′": "$'$", "″": "$''$", "‴": "$" + "'" * 3 + "$", "⁗": "$" + "'" * 4 + "$", "−": "$-$"}
    | dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
    | _commands(r"$\%s$", _MATH)
    | _commands(r"\%s{}", _TEXT)
    | _commands(r"\UseTextSymbol{T1}{\%s}", _T1)
)
_ABOVE = _commands(r"\%s", "\u0300` \u0301' \u0302^ \u0303~ \u0304= \u0306u \u0307. \u0308\" \u030ar \u030bH \u030cv")
_BELOW = _commands(r"\%s", "\u0323d \u0326textcommabelow \u0327c \u0331b") | {"\u0328": r"\UseTextAccent{T1}{\k}"}


def _accented(letter: str, marks: list[str]) -> str:
    """TeX cannot stack accents, so a second one, as in Vietnamese, is raised over the letter."""
    above = [_ABOVE[mark] for mark in marks if mark in _ABOVE]
    text = rf"\{letter}" if letter in "ij" and above else _sign(letter)
    for command in [*above[:1], *(_BELOW[mark] for mark in marks[:2] if mark in _BELOW)]:
        text = f"{command}{{{text}}}"
    height = 1.1 if letter.isupper() else 0.5
    return "".join(rf"\makebox[0pt][l]{{\raisebox{{{height}ex}}{{{command}{{}}}}}}" for command in above[1:2]) + text


def _or_else(character: str, stand_in: str) -> str:
    """XeLaTeX and LuaLaTeX print the character itself, if their font has it."""
    symbols = "".join(rf"\symbol{{{ord(each)}}}" for each in character)
    return rf"\ifdefined\Umathchar{symbols}\else{{}}{stand_in}\fi{{}}"


def _sign(character: str) -> str:
    """`character` may have accents after it."""
    if character in _SIGNS or not character.isprintable():
        return _SIGNS.get(character, "" if unicodedata.category(character) == "Cf" else " ")
    if character.isascii():
        return character
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if marks and letter.isalpha() and (letter.isascii() or letter in _SIGNS):
        text = _accented(letter, marks)
        return text if all(mark in _ABOVE | _BELOW for mark in marks) else _or_else(character, text)
    if len(character) > 1:
        return "".join(map(_sign, character))
    simple = unicodedata.normalize("NFKC", character)
    if simple != character:
        place = re.match("<(super|sub)>", unicodedata.decomposition(character))
        if place:
            return rf"\text{place[1]}script{{{escaped(simple)}}}"
        if "⁄" in simple:
            return r"\," + escaped(simple)  # Without the space, 1½ would read 11/2.
        return escaped(simple)
    return _or_else(character, f"{{[}}U+{ord(character):04X}{{]}}")


def escaped(text: str) -> str:
    """Text that LaTeX prints as it stands. For a character that its fonts lack, pdfLaTeX prints the code point."""
    text = re.sub(r"(?<![\w)\]-])-(?=\.?\d)", "−", unicodedata.normalize("NFC", text))
    return "".join(map(_sign, re.findall(r"[^\W\d_][\u0300-\u036f]*|.", text, re.DOTALL)))
