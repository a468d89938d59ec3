"""Fit the `calibrated` model to FE, and rewrite its coefficients, and their listing and accuracy in the docs.

Run: python scripts/fit_calibrated.py FOLDER    (the folder keeps the solved beams, so a second run is quick)

FE is linear, so one solve of a beam gives its stresses under every mix of load, prestress and temperature.
Terms are added in turn, each the one that lowers the error most, until the fit is good enough.
The accuracy is measured on beams of another seed.
"""

import json
import math
import sys
from itertools import combinations_with_replacement
from pathlib import Path

import numpy as np

import fem
from analytic.formulas import calibration
from analytic.formulas.calibration import SHAPES, STATIONS
from analytic.formulas.fitted_range import FAMILIES
from analytic.formulas.joint import Joint
from bondline import Case, Isotropic
from bondline.curve import Array
from bondline.profile import STRESSES
from comparisons.studies.accuracy_map.beams import TOLERANCE, sample
from fem.beam import recovery

ROOT = Path(__file__).parents[1]
FITTED, TESTED = (512, 1), (256, 3)  # beams in each family, and the seed
GOAL, MOST_TERMS = 0.03, 45
BEAM_ALPHA, UNIT = 11e-6, 1e-3
# Load factor, prestrain, temperature change, and the expansions of plate and adhesive: each is drawn from its range.
NONE, FRP, STEEL, EPOXY = (0, 0), (-1.5e-6, 9e-6), (10e-6, 13e-6), (20e-6, 70e-6)
MIXES = {
    "Load": ((1, 1), NONE, NONE, NONE, NONE),
    "Prestress": (NONE, (1e-3, 1e-3), NONE, NONE, NONE),
    "Temperature, adhesive without expansion": (NONE, NONE, (30, 30), FRP, NONE),
    "Temperature, FRP plate": (NONE, NONE, (30, 30), FRP, EPOXY),
    "Temperature, plate that expands like steel": (NONE, NONE, (30, 30), STEEL, EPOXY),
    "Load, prestress and heating, FRP plate": ((1, 1), (0, 1e-3), (0, 40), FRP, EPOXY),
    "Load and cooling, FRP plate": ((1, 1), NONE, (-40, 0), FRP, EPOXY),
    "Load and heating or cooling, plate that expands like steel": ((1, 1), NONE, (-40, 40), STEEL, EPOXY),
}
Terms = dict[str, float]


def loaded(beam: Case, factor: float, prestrain: float, heating: float, plate: float, glue: float) -> Case:
    return beam.with_values(
        {
            "loads.factor": factor,
            "plate.prestress": prestrain * beam.plate_section.axial_stiffness,
            "loads.temperature_change": heating,
            "beam.material.alpha": BEAM_ALPHA,
            "plate.material.alpha" + "1" * (not isinstance(beam.plate.material, Isotropic)): plate,
            "adhesive.material.alpha": glue,
        }
    )


def unit_stresses(beam: Case) -> Array:
    """(load, stress, x) under the beam's load, a free strain of the adhesive, and one of the plate.

    x runs over the stations, and on to the middle. The map's beams have their larger stresses at the left.
    """
    case = loaded(beam, 1, UNIT, 10, BEAM_ALPHA, BEAM_ALPHA + UNIT / 10)
    field, near = fem.solve(case, TOLERANCE)._field, STATIONS * case.adhesive.thickness
    assert [load.name for load in field.loads] == ["mechanical", "thermal", "prestress"]
    x = np.concatenate([near, np.geomspace(near[-1], case.plate_length / 2, 60)])
    paths = (recovery.path_stresses(case, field.combined(factors), "mid_adhesive") for factors in np.eye(3))
    return np.array([[path.shear(x), path.peel(x)] for path in paths])


def mixed(folder: Path, count: int, seed: int) -> tuple[list[list[Case]], Array]:
    """Each beam under each mix, and FE's stresses by (beam, mix, stress, x)."""
    beams = [beam for family in FAMILIES for beam in sample(family, "load", count, seed)]
    if not (file := folder / f"{count}-{seed}.npy").exists():
        folder.mkdir(parents=True, exist_ok=True)
        np.save(file, [unit_stresses(beam) for beam in beams])
    low, high = np.moveaxis(np.array(list(MIXES.values())), 2, 0)
    drawn = np.random.default_rng(seed).uniform(low, high, (len(beams), *low.shape))
    factor, prestrain, heating, plate, glue = np.moveaxis(drawn, 2, 0)
    shares = [factor, (glue - BEAM_ALPHA) * heating / UNIT, (prestrain + (BEAM_ALPHA - plate) * heating) / UNIT]
    cases = [[loaded(beam, *mix) for mix in mixes] for beam, mixes in zip(beams, drawn.tolist(), strict=True)]
    return cases, np.einsum("lbm,blsx->bmsx", shares, np.load(file))


def peak(curves: Array) -> Array:
    return np.take_along_axis(curves, np.abs(curves).argmax(axis=-1)[..., None], -1)[..., 0]


def best_term(gram: Array, wanted: Array, chosen: list[int]) -> int:
    """The one that lowers the squared error most."""
    shadows = np.linalg.solve(gram[np.ix_(chosen, chosen)], gram[chosen])
    rest = gram.diagonal() - (gram[chosen] * shadows).sum(axis=0)
    gain = (wanted - wanted[chosen] @ shadows) ** 2 / (np.abs(rest) + 1e-30)
    return int(np.argmax(gain * (rest > 1e-7 * gram.diagonal())))


def candidates(stress: str, loads: dict[str, Array]) -> dict[str, Array]:
    """Each load times each shape. The shear's are all zero at the plate's end, as it is."""
    found = {stress: loads[stress]} | {f"{stress}*{shape}": loads[stress] * SHAPES[shape] for shape in "xew"}
    for name in "TPSVQ":
        found |= {name: loads[name]} if stress == "peel" else {}
        found |= {f"{name}*{shape}": loads[name] * SHAPES[shape] for shape in ("xew" if stress == "peel" else "xrw")}
    return found


def select(stress: str, loads: dict[str, Array], groups: dict[str, Array], fe: Array) -> Terms:
    """Least squares near each peak, until 95% of every mix is within the goal. Arrays run by (beam, mix, x)."""
    curves, ones = candidates(stress, loads), np.ones(len(fe))
    products = [term for degree in range(3) for term in combinations_with_replacement(groups, degree)]
    X, Y = (
        np.stack(list(curves.values()), -1),
        np.array([math.prod(map(groups.get, p), start=ones) for p in products]).T,
    )
    peaks, fe = peak(fe)[..., None], fe[..., : len(STATIONS)]
    # Where the adhesive's own stress cancels the rest, no fit has a small relative error.
    gross = np.abs(peak(loads[stress]))[..., None] + np.abs(peak(fe - loads[stress]))[..., None]
    trust = np.minimum(1, np.abs(peaks) / gross / 0.6) * (np.abs(peak(fe)[..., None] / peaks) > 0.97)
    near = 0.02 + np.abs(fe / peaks) ** 30
    weights = near / np.linalg.norm(near, axis=2, keepdims=True) * trust / np.abs(peaks)
    chosen, errors = list[int](), np.zeros(peaks.shape)
    while True:
        pressed = weights * np.clip(errors / GOAL, 1, 9) ** 0.5  # the worst cases count more
        rows, rest = (X * pressed[..., None]).reshape(len(fe), -1, len(curves)), (fe - loads[stress]) * pressed
        gram = np.einsum("bij,bk,bl->ikjl", rows.mT @ rows, Y, Y, optimize=True).reshape(
            X.shape[-1] * len(products), -1
        )
        wanted = ((rest.reshape(len(fe), 1, -1) @ rows)[:, 0].T @ Y).ravel()
        for _ in range(5):
            chosen.append(best_term(gram, wanted, chosen))
        for _ in range(4 * len(chosen)):  # each term in turn must prove itself again
            chosen = [*chosen[1:], best_term(gram, wanted, chosen[1:])]
        fitted = np.zeros(len(wanted))
        fitted[chosen] = np.linalg.solve(gram[np.ix_(chosen, chosen)], wanted[chosen]).round(4)
        found = loads[stress] + np.einsum("bmxi,bi->bmx", X, Y @ fitted.reshape(len(curves), -1).T)
        errors = np.abs(np.abs(peak(found)[..., None] / peaks) - 1) * trust
        worst = np.percentile(errors, 95, axis=0).ravel()
        print(stress, len(chosen), "terms:", *(f"{each:.1%}" for each in worst))
        if worst.max() <= GOAL or len(chosen) >= MOST_TERMS:
            names = ["*".join([curve, *product]) for curve in curves for product in products]
            return {names[k]: float(fitted[k]) for k in sorted(chosen, key=names.__getitem__)}


def fit(cases: list[list[Case]], fe: Array) -> dict[str, Terms]:
    ends = [[calibration.load_stresses(Joint.of(case))[0][0] for case in mixes] for mixes in cases]
    loads = {name: np.array([[end[name] for end in mixes] for mixes in ends]) for name in ends[0][0]}
    shapes = [calibration.groups(mixes[0]) for mixes in cases]
    groups = {name: np.array([each[name] for each in shapes]) for name in shapes[0]}
    return {stress: select(stress, loads, groups, fe[:, :, k]) for k, stress in enumerate(STRESSES)}


def accuracy(cases: list[list[Case]], fe: Array) -> str:
    """By the worse of the two peaks at the left end, in size."""
    lines = ["| Loads | In range | Within 5% | 95th percentile | Worst | Other sign |", "|---|---|---|---|---|---|"]
    for k, name in enumerate(MIXES):
        ends = [calibration.calibrated(mixes[k]).ends.get("left") for mixes in cases]
        known = [end is not None for end in ends]
        ratios = np.array([(end.peak_shear, end.peak_peel) for end in ends if end]) / peak(fe[known, k])
        errors = np.abs(np.abs(ratios) - 1).max(axis=1)
        shares = np.mean(known), np.mean(errors <= 0.05), np.percentile(errors, 95), errors.max()
        cells = (f"{share:.1%}" for share in (*shares, np.mean(ratios.min(axis=1) < 0)))
        lines.append(f"| {' | '.join([name, *cells])} |")
    return "\n".join(lines)


def listing(fits: dict[str, Terms]) -> str:
    lines = []
    for stress, terms in fits.items():
        words = [f"{value:+.4f}*{term}" for term, value in terms.items()]
        lines.append(
            f"{stress:5} += " + "\n         ".join(" ".join(words[k : k + 6]) for k in range(0, len(words), 6))
        )
    return "\n".join(lines)


def replaced(text: str, start: str, end: str, new: str) -> str:
    first = text.index(start)
    return text[:first] + new + text[text.index(end, first + len(start)) :]


def main(folder: Path) -> None:
    fits = fit(*mixed(folder, *FITTED))
    (ROOT / "analytic/formulas/calibration.json").write_text(json.dumps(fits, indent=1) + "\n", encoding="utf-8")
    print(table := accuracy(*mixed(folder, *TESTED)))
    page = ROOT / "docs" / "calibrated.md"
    text = replaced(page.read_text(encoding="utf-8"), "```terms\n", "\n```", f"```terms\n{listing(fits)}")
    page.write_text(replaced(text, "| Loads | In range", "\n\n", table), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
