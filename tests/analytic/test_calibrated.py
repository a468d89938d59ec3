"""The fitted model on beams that it has not seen."""

import math
import re

import numpy as np
import pytest
from support import REFERENCES, ROOT, TAPER, cfrp, reference_case

import analytic
import fem
from bondline.notes import codes
from bondline.profile import STRESSES
from comparisons.studies.accuracy_map.beams import BEAMS, SEED, sample


@pytest.mark.parametrize(
    "name", ["cfrp-udl", "cfrp-thermal", "cfrp-combined", "cfrp-off-centre-load", "gfrp-udl", "ipe300-cfrp"]
)
def test_within_five_percent_of_ngsolve(name):
    fitted, expected = analytic.calibrated(reference_case(name)), REFERENCES[name]["fe"]["mid_adhesive"]
    assert (fitted.peak_shear, fitted.peak_peel) == pytest.approx(
        (expected["peak_shear"], expected["peak_peel"]), rel=0.05
    )
    assert fitted.notes[0].code == "fitted-to-fe"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"adhesive.material.E": 100}, "adhesive E (MPa) is 100"),
        ({"beam.material.E": 200e3}, "beam E (MPa)"),
        (TAPER, "taper"),
        ({"adhesive.gaps": [{"start": 900, "end": 950}]}, "gaps"),
        ({"adhesive.material.creep": 0.5}, "creep"),
        ({"adhesive.material.shrinkage": 1e-3}, "shrinkage"),
        ({"beam.material.shrinkage": 1e-4}, "shrinkage"),
        ({"loads.moisture_change": 0.01}, "moisture"),
        ({"loads.temperature_profile": {"height": [0, 300], "change": [0, 9]}}, "profile"),
        ({"loads.udl": 0}, "no strain"),
        ({"plate.prestress": -20e3}, "cancel"),
        ({"beam.bars": [{"area": 400, "height": 40}]}, "bars"),
        ({"beam.bearings": {"length": 50, "overhang": 100}}, "bearings"),
        ({"beam.ends": ["fixed", "pinned"]}, "fixed end"),
        ({"plate.face": "top"}, "top face"),
        ({"plate.material": {"inner": {"E": 1e5, "nu": 0.3}, "outer": {"E": 2e5, "nu": 0.3}, "exponent": 1}}, "graded"),
        ({"beam.section": {"shape": "layers", "layers": [{"width": 200, "thickness": 300}]}}, "rectangles"),
        ({"loads.points": [{"force": 1e4, "at": 310}]}, "point load"),
        ({"loads.points": [{"force": 1e4, "at": 700, "over": 1200}]}, "spread"),
    ],
)
def test_outside_its_range_it_gives_no_number_and_says_why(changes, words):
    fitted = analytic.calibrated(cfrp(changes))
    assert (fitted.peak_shear, fitted.peak_peel) == (None, None) and words in fitted.notes[0]


def test_the_manual_is_enough_to_program_it():
    case, text = reference_case("cfrp-combined"), (ROOT / "docs" / "calibrated.md").read_text(encoding="utf-8")
    base, x = analytic.solve(case, "high-order"), np.linspace(0, 2, 41)
    kappa, k = 150 / (30000 * 4.5e8), math.sqrt(2000 / 2.7 * 8e7 / 400)
    names = {"shear": base.shear(2 * x), "peel": base.peel(2 * x), "T": base.shear(1), "P": base.peel(0)}
    names |= {"S": 2000 * (-12e-6 * 20 - kappa * 50 * 300 * 2700 / 2), "V": k * kappa * 60000 * 300}
    names |= {"Q": k * kappa * 50 * 300**2, "x": x, "e": np.exp(-5 * x), "w": x * np.exp(-2.5 * x)}
    names |= {
        "r": 1 - names["e"],
        "A": 15**-0.5,
        "B": math.log(0.6),
        "C": math.log(2),
        "D": math.log(0.75),
        "E": 0.052**0.5,
    }
    names |= {"F": 0.0025**0.25, "G": 0.02**0.5, "H": 0, "L": 0.1, "N": 0, "Z": math.exp(-3)}
    terms = re.search(r"```terms\nshear \+= (.*?)peel  \+= (.*?)```", text, re.DOTALL).groups()
    shear, peel = (names[s] + eval(" ".join(each.split()), names) for s, each in zip(STRESSES, terms, strict=True))
    fitted = analytic.calibrated(case)
    assert (fitted.peak_shear, fitted.peak_peel) == pytest.approx((shear.max(), peel.max()))


CARBON = {"E1": 165e3, "E2": 9e3, "G12": 4.5e3, "nu12": 0.3, "alpha1": 0.5e-6, "alpha2": 30e-6}
STEEL = {"E": 205e3, "nu": 0.3, "alpha": 12e-6}


@pytest.mark.parametrize(("plate", "thickness"), [(CARBON, 1.4), (STEEL, 5)])
@pytest.mark.parametrize(("alpha", "udl"), [(20e-6, 0), (70e-6, 0), (45e-6, 50)])
def test_cooling_with_ordinary_adhesives(plate, thickness, alpha, udl):
    changes = {"plate.material": plate, "plate.thickness": thickness, "beam.material.alpha": 10e-6}
    changes |= {"adhesive.material": {"E": 4500, "nu": 0.35, "alpha": alpha}}
    case = cfrp(changes, {"loads": {"udl": udl, "temperature_change": -25}})
    fitted, fe = analytic.calibrated(case), fem.solve(case, 3e-3).mid_adhesive
    assert fitted.peak_peel == pytest.approx(fe.peak_peel, rel=0.05)
    # A steel plate hardly pulls, so without a load the shear is small. The model then claims less.
    claims_less = plate is STEEL and not udl and "small-shear" in codes(fitted.notes)
    assert fitted.peak_shear == pytest.approx(fe.peak_shear, rel=0.1 if claims_less else 0.05)


def test_loads_that_cancel_each_other_get_a_note():
    case = sample("concrete", "combined", BEAMS, SEED)[298]
    fitted, fe = analytic.calibrated(case), fem.solve(case, 3e-3).mid_adhesive
    assert fitted.peak_peel == pytest.approx(fe.peak_peel, rel=0.5)  # no worse than the note says
    assert fitted.notes[1].code == "loads-cancel"
    assert analytic.calibrated(case.with_values({"loads.temperature_change": 0})).notes[1:] == ()


def test_each_end_has_its_peaks_and_a_load_factor_scales_them():
    case = reference_case("cfrp-off-centre-load")
    fitted, fe = analytic.calibrated(case.with_values({"loads.factor": -2})), fem.solve(case, 3e-3).mid_adhesive
    for end, peaks in fe.ends.items():
        found = fitted.ends[end].peak_shear, fitted.ends[end].peak_peel
        assert found == pytest.approx((-2 * peaks.peak_shear, -2 * peaks.peak_peel), rel=0.05)
