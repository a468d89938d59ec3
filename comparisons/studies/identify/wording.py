"""A bond law in sentences and tables."""

from comparisons.text import Table, counted, kN, number, percent, ratio, short

from .result import ASSUMPTIONS, IdentifiedLaw


def finding(result: IdentifiedLaw) -> str:
    """State the strength and the toughness."""
    strength, toughness = number(result.strength, 3), number(result.toughness, 3)
    if result.found.is_whole:
        return f"The bond has a strength of {strength} MPa and a toughness of {toughness} N/mm."
    return (
        f"The record shows only a part of the bond law: up to {number(result.found.reach, 3)} mm of slip, with a"
        f" highest shear of {strength} MPa and an area of {toughness} N/mm."
    )


def details(result: IdentifiedLaw) -> list[str]:
    """Return sentences on how well the law is known, and on what it gives for this joint."""
    found = result.found
    sentences = []
    if found.is_whole:
        strength, toughness = percent(found.strength_error, 1), percent(found.toughness_error, 1)
        sentences.append(
            f"The standard errors of the fit are {strength} in the strength and {toughness} in the toughness."
        )
    if result.fe:
        sentences.append(
            f"With this law FE gives {kN(result.fe.load)} kN, and the record reaches {kN(found.tested_load)} kN, which"
            f" is {ratio(found.tested_load / result.fe.load, 2)} times that."
        )
    if found.is_whole:
        sentences.append(f"A bond longer than {number(found.effective_length, 3)} mm adds at most 2% to the load.")
    return sentences


def law_table(result: IdentifiedLaw) -> Table:
    rows = [[short(slip), short(shear)] for slip, shear in zip(*result.law, strict=True)]
    return Table(
        ["Slip mm", "Shear MPa"], rows, "The points of the law. The slip includes the adhesive's own shear.", "rr"
    )


def record_table(result: IdentifiedLaw) -> Table:
    fit = result.found.fit
    rows = []
    for series, misfit in zip(fit.record, fit.misfits, strict=True):
        quantity = "slip" if series.is_slip else counted(series.values.shape[1], "gauge")
        rows.append([series.name, quantity, str(len(series.load)), kN(series.peak_load), percent(misfit, 2)])
    caption = (
        "Long records are averaged into fewer readings. The misfit is a root mean square, over the largest reading."
    )
    return Table(["Your data", "Quantity", "Readings", "Highest kN", "Misfit"], rows, caption, "llrrr")


def summary(result: IdentifiedLaw) -> list[str | Table]:
    """Return what the terminal shows. The table to paste comes last."""
    return [
        " ".join([finding(result), *details(result), ASSUMPTIONS[0]]),
        record_table(result),
        "\n".join(result.reading),
        "Paste this into a case file, in the place of bond.shear_strength and bond.shear_toughness:",
        result.bond_table,
    ]
