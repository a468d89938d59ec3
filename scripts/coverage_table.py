"""Write docs/coverage.md from the declarations of the methods.

Run: python scripts/coverage_table.py
"""

from collections.abc import Iterator, Mapping
from pathlib import Path

from analytic.formulas import fitted_range
from analytic.formulas import scope as stress_formulas
from analytic.formulas.design import aci_440
from analytic.formulas.strength import scope as strength_formulas
from bondline.beam.coverage import Coverage
from bondline.beam.features import Feature
from comparisons.studies.export.study import DECK
from comparisons.studies.fatigue.study import FATIGUE
from comparisons.studies.identify import notes as identify
from comparisons.text import capitalised
from fem.cohesive import scope as cohesive
from fem.cracking import scope as cracking
from fem.elastic.coverage import PLANE_STRESS
from fem.fracture import RELEASE_RATE
from fem.solid.solver import SOLID

PAGE = Path(__file__).parents[1] / "docs" / "coverage.md"

INTRODUCTION = """\
# What works with what

Each method declares what it makes of every feature that a case can have. `scripts/coverage_table.py` makes this page
from those declarations. Every method takes the plain beam: a simply supported rectangle under a uniform load, with a
centred plate of its own width underneath.

| Entry | Meaning |
|---|---|
| yes | The method describes the feature. It may still refuse a value that it cannot take, and then says why |
| · | The feature does not change the method's result |
| note | The method leaves the feature out, and its output says so |
| no | An analysis refuses the case and names the key. A formula gives no result, and names the key |
"""

ANALYSES = {
    "`compare`": PLANE_STRESS,
    "`--3d`": SOLID,
    "`debond`": RELEASE_RATE,
    "deck": DECK,
    "cohesive": cohesive.COVERAGE,
    "cracking": cracking.COVERAGE,
    "`fatigue`": FATIGUE,
    "`identify`": identify.COVERAGE,
    "`check`": aci_440.COVERAGE,
}
ON_ANALYSES = """\
`converge`, `sweep`, `view` and an exported VTU file are like `compare`. The deck is that of `export`. `failure`
[chooses](failure.md#which-analysis-you-get) between the cohesive and the cracking analysis."""

FORMULAS = {
    "stresses": stress_formulas.BEAM,
    "calibrated": fitted_range.COVERAGE,
    "elastic beam": strength_formulas.ELASTIC_BEAM,
    "pull test": strength_formulas.PULL_TEST,
    "bare section": strength_formulas.BARE_SECTION,
    "plated section": strength_formulas.DEBONDING_STRAIN,
    "plate end": strength_formulas.PLATE_END_SHEAR,
    "shear": strength_formulas.SHEAR,
}
ON_FORMULAS = """\
The first two columns are for the [formulas of the stresses](formulas.md) in a beam, and the others for the
[formulas of the failure load](failure.md#the-formulas). "Plated section" is `section-full-bond`, `aci-440` and both
of CNR. "Plate end" is `smith-teng-2002`."""


def entry(coverage: Coverage, feature: Feature) -> str:
    if feature in coverage.ignores:
        return "note"
    if feature in coverage.covers:
        return "yes"
    return "no" if coverage.refuses(feature) else "·"


def table(methods: Mapping[str, Coverage]) -> Iterator[str]:
    yield f"| Feature | {' | '.join(methods)} |"
    yield "|---" * (1 + len(methods)) + "|"
    for feature in Feature:
        entries = [entry(coverage, feature) for coverage in methods.values()]
        yield f"| {capitalised(feature.words)} | {' | '.join(entries)} |"


def page() -> str:
    analyses = ["## The analyses", "", ON_ANALYSES, "", *table(ANALYSES)]
    formulas = ["## The formulas", "", ON_FORMULAS, "", *table(FORMULAS)]
    return "\n".join([INTRODUCTION, *analyses, "", *formulas, ""])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
