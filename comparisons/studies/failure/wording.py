"""A failure study in sentences and tables."""

from collections.abc import Iterator

from bondline.beam.bond import GIVEN, LU
from bondline.beam.concrete import is_concrete
from comparisons.scoring.wording import gauge_summary, gauge_verdict
from comparisons.text import NOTHING, Cell, Marked, Table, listed, number, percent, ratio
from comparisons.variants.wording import variant_text

from .measured import CurveMatch
from .prediction import ignored_cracking
from .result import FailureOutcome

MEAN_VALUES = "The loads are mean values without safety factors, unless noted."
_IN_THE_CONSOLE = 3
_CLAUSES = ("plate yields", "beam reaches its strength")
"""The modes that are worded as what happens, not as a way to fail."""
_BOND = {"shear_strength": "MPa", "shear_toughness": "N/mm", "tensile_strength": "MPa", "tensile_toughness": "N/mm"}


def kN(load: float | None) -> str:
    return NOTHING if load is None else number(load / 1e3)


def verdict(result: FailureOutcome) -> str:
    """One sentence."""
    fe, subject = result.fe, "joint" if result.case.loads.pull else "beam"
    what = f"the {fe.mode}" if fe.mode in _CLAUSES else f"the {subject} fails by {fe.mode}"
    when = f"at {kN(fe.load)} kN, which is {number(fe.factor, 3)} times the load in the case"
    sentence = f"{what} {when if fe.factor else 'under the held loads alone, before any load is raised'}."
    sentence = "if its concrete does not crack, " * bool(ignored_cracking(fe.case, fe.load)) + sentence
    if situations := result.situations:
        solved = sum(not each.error for each in situations)
        among = f"{solved} situations" + " that were solved" * (solved < len(situations))
        return f"In the worst of the {among}, with {variant_text(situations[0].values)}, {sentence}"
    return sentence[0].upper() + sentence[1:]


def about_the_test(result: FailureOutcome) -> Iterator[str]:
    """What the user brought, against FE."""
    if result.test_ratio and result.case.test:
        yield f"The test failed at {kN(result.case.test.failure_load)} kN, {result.test_ratio:.2f} times FE's load."
    if found := result.toughness:
        if found.value:
            yield f"FE reproduces the test with bond.shear_toughness = {number(found.value, 3)} N/mm."
        else:
            yield "No shear toughness reproduces the test."
        yield from filter(None, [found.remark])
    for match in result.curves:
        if match.peak_ratio and abs(match.peak_ratio - (result.test_ratio or 0)) > 0.01:
            peak = f"{kN(match.curve.peak_load)} kN, {match.peak_ratio:.2f} times FE's load"
            yield f'Your curve "{match.curve.name}" rises to {peak}.'
    yield from gauge_verdict(result.gauges)


def findings(result: FailureOutcome) -> Iterator[str]:
    """What an engineer asks next: the plate's gain, and the stresses that were not checked."""
    bare, earlier = result.unplated_load, result.case.statics_at_bonding.total
    if (gain := result.gain) is not None:
        effect = f"the plate adds {gain:.0%}" if gain > 0 else "the plate adds nothing"
        yield f"The bare beam carries {kN(bare)} kN, so {effect}."
    elif bare == 0:
        yield "The bare beam fails under the held loads alone."
    if earlier:
        counted = " The plate's gain is that of the whole moment." * bool(gain and gain > 0)
        yield f"Every load here comes on top of the {kN(earlier)} kN that the beam carries at bonding.{counted}"
    if (damage := getattr(result.fe, "equivalent_damage", None)) is not None:
        yield f"When the plate is bonded, the beam has lost the stiffness of an equivalent damage φ = {damage:.2f}."
    yield from _unchecked_stresses(result)


def _unchecked_stresses(result: FailureOutcome) -> Iterator[str]:
    """The cohesive analysis gives them. No key sets a limit on the stress of concrete."""
    beam, plate, fe = result.case.beam, result.case.plate, result.fe
    stresses, keys = [], []
    if (stress := getattr(fe, "beam_stress", None)) and not beam.strength:
        stresses.append(f"{number(stress, 3)} MPa in the {'block' if result.case.loads.pull else 'beam'}")
        keys += ["beam.strength"] * (not is_concrete(result.case))
    if (stress := getattr(fe, "plate_stress", None)) and not (plate.strength or plate.yield_strength):
        stresses.append(f"{number(stress, 3)} MPa in the plate")
        keys.append("plate.strength")
    if stresses:
        yield f"At failure the stress reaches {listed(stresses)}."
    if keys:
        yield f"It is checked only if you give {listed(keys)}."


def trust(result: FailureOutcome) -> list[str]:
    """How far to trust the load, then what it assumes."""
    by_lu = result.analysis == "cohesive" and result.fe.bond.sources["shear_toughness"] == LU
    error = result.fe.estimated_error
    own = {
        f"The estimated error of FE's load is {percent(error)}.": error is not None,
        f"Pull tests scatter by about 30% around the law of {LU}.": by_lu,
    }
    return [*filter(own.get, own), *result.fe.assumptions]


def event_table(result: FailureOutcome) -> Table:
    fe, rows = result.fe, []
    for event in fe.events:
        governs = event.name == fe.mode and event.factor == fe.factor
        name: Cell = Marked(event.name, "strong") if governs else event.name
        remark: Cell = Marked("beyond the model", "caution") if event.beyond_model else "governs" if governs else ""
        remark = remark or "under the held loads" * (not event.factor)
        x = NOTHING if event.x is None else f"{event.x + 0:.0f}"
        rows.append([name, kN(event.factor * result.case.total_load), number(event.factor), x, remark])
    caption = "x runs from the plate's left end."
    caption += " The beam is symmetric, so each event also has its mirror image." * fe.case.is_symmetric
    return Table(["Event", "Load kN", "Factor", "x mm", ""], rows, caption, "lrrrl")


def model_notes(result: FailureOutcome) -> list[str]:
    """Each note once, after the names of the formulas that it is about."""
    names: dict[str, list[str]] = {}
    for name, found in result.models.items():
        for note in found.notes:
            names.setdefault(note, []).append(name)
    notes = [f"{', '.join(each)}: {note}" for note, each in names.items()]
    if result.analysis == "cohesive" and "debonding" not in result.fe.mode and result.models:
        notes.append("The built-in formulas give the load at which the plate comes off, and that does not govern here.")
    return notes


def model_table(result: FailureOutcome) -> Table:
    """FE and the test, then the formulas. The modes are left out where they are all the same."""
    fe, tested = result.fe, result.case.test and result.case.test.failure_load
    rows: list[list[Cell]] = [[Marked("FE", "strong"), kN(fe.load), "", fe.mode, ""]]
    rows += [[Marked("your test", "strong"), kN(tested), ratio(result.test_ratio, 2), "", ""]] if tested else []
    for name, found in result.models.items():
        remark = "no load" if found.load is None else Marked("outside", "caution") if found.outside else ""
        rows.append([name, kN(found.load), ratio(result.ratio(name), 2), found.mode, remark])
    caption = "A formula marked as outside is used beyond what it was made for." * any(
        found.outside and found.load is not None for found in result.models.values()
    )
    if result.analysis == "cohesive" and "debonding" in fe.mode:
        rows = [[*row[:3], "", row[4]] for row in rows]
    return Table(["Method", "Load kN", "/ FE", "Mode", ""], rows, caption, "lrrll").without_empty_columns()


def situation_table(result: FailureOutcome) -> Table:
    rows: list[list[Cell]] = [
        [variant_text(each.values), kN(each.load), number(each.factor), each.mode or Marked("no result", "bad")]
        for each in result.situations
    ]
    return Table(["Situation", "Load kN", "Factor", "Mode"], rows, "All that follows is for the first row.", "lrrl")


def bond_sources(result: FailureOutcome) -> str:
    """The keys of the bond that the case leaves to a published law."""
    law, sentences = result.fe.bond, []
    used = [key for key in _BOND if key in law.sources and (result.analysis == "cohesive" or "shear" in key)]
    for source in dict.fromkeys(law.sources[key] for key in used if law.sources[key] != GIVEN):
        keys = [key for key in used if law.sources[key] == source]
        values = listed(f"{key.replace('_', ' ')} {number(getattr(law, key), 3)} {_BOND[key]}" for key in keys)
        sentences.append(f"{values} ({source.replace('(', '').replace(')', '')})")
    return f"The bond has {'; '.join(sentences)}." if sentences else ""


def place_of(match: CurveMatch) -> str:
    """Where FE is compared with a curve, if that is not the usual place."""
    if match.under_the_loads:
        return " under the loads"
    return f" at x = {match.curve.x:g} mm" if match.curve.x is not None and match.quantity == "deflection" else ""


def curve_table(match: CurveMatch) -> Table | None:
    rows = [
        [kN(load), number(measured, 3), number(fe, 3), ratio(measured / fe if fe else None, 2)]
        for load, measured, fe in match.points
    ]
    caption = f"{match.curve.name}: the {match.word}{place_of(match)} when the load is first reached."
    caption += f" Up to the last of these loads, the curves differ by {percent(match.error)} (root mean square)."
    caption += f" A reading of {number(match.offset, 3)} mm is taken as zero." * bool(match.offset)
    if match.quantity == "slip" and match.fe.analysis == "cohesive":
        caption += " FE's slip is that of the bond plane alone. A gauge also sees the elastic give around it."
    if match.quantity == "slip" and not match.fe.case.loads.pull:
        caption += " FE's is taken where its debond starts, which may be far from your gauge."
    return Table(["Load kN", f"Your {match.word} mm", "FE", "/ FE"], rows, caption, "rrrr") if rows else None


def summary(result: FailureOutcome) -> list[str | Table]:
    """What the command prints."""
    parts = [
        result.case.title,
        verdict(result),
        " ".join([*about_the_test(result), *findings(result)]),
        situation_table(result) if result.situations else None,
        event_table(result),
        model_table(result) if result.models else None,
        "\n".join(model_notes(result)),
        *(part for match in result.curves for part in (curve_table(match), "\n".join(match.curve.reading))),
        *gauge_summary(result.gauges, result.overlay_zero),
        bond_sources(result),
        " ".join([MEAN_VALUES, *trust(result)[:_IN_THE_CONSOLE], "The report lists all that is assumed."]),
    ]
    return [part for part in parts if part]
