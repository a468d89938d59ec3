"""What a reader calls each formula and quantity. Legends, tables and headlines use it; JSON and CSV keep the names."""

import re
from collections.abc import Iterable

FORMULA_LABELS = {
    # For the stresses.
    "smith-teng-2001": "Smith and Teng (2001)",
    "tounsi-2006": "Tounsi (2006)",
    "kerboua": "Kerboua et al.",
    "tounsi-2009": "Tounsi et al. (2009)",
    "brahim-2025": "Brahim et al. (2025)",
    "daouadji-2016": "Daouadji et al. (2016)",
    "chergui-2019": "Chergui et al. (2019)",
    "hao-2010": "Hao et al. (2010)",
    "hao-2012": "Hao et al. (2012)",
    "coupled-exact": "Coupled, exact",
    "high-order": "High-order theory",
    "calibrated": "Calibrated to FE",
    "shear-lag": "Shear lag (Volkersen)",
    # For the failure load.
    "principal-stress": "Principal stress",
    "energy-balance": "Energy balance",
    "shear-cohesive": "Softening bond in shear",
    "chen-teng-2001": "Chen and Teng (2001)",
    "fib-14": "fib Bulletin 14",
    "section-unplated": "Section without the plate",
    "section-full-bond": "Section with full bond",
    "aci-440": "ACI 440.2R-17",
    "cnr-dt-200": "CNR-DT 200",
    "cnr-dt-200-mean": "CNR-DT 200, mean",
    "smith-teng-2002": "Smith and Teng (2002)",
    "mc2010-shear": "Model Code 2010, shear",
}

_QUANTITY_LABELS = {
    "corner_peel": "peel at the beam's corner",
    "plate_corner_peel": "peel at the plate's corner",
    "tensile_peel": "largest tensile peel",
    "principal": "largest principal stress",
    "peak_shear_at": "position of the peak shear",
    "peak_peel_at": "position of the peak peel",
    "midspan_deflection": "deflection at mid-span",
    "tip_deflection": "deflection at the tip",
    "midspan_plate_force": "plate force at mid-span",
    "midspan_plate_strain": "plate strain at mid-span",
    "stress_intensity": "stress intensity K",
    "mid_adhesive": "mid-adhesive",
    "beam_adhesive": "beam–adhesive interface",
    "adhesive_plate": "adhesive–plate interface",
}
_STRESS_AT_A_POSITION = re.compile(r"(shear|peel)_at_(.+)")


def formula_label(name: str) -> str:
    """A built-in formula is named as a paper would cite it. A user's formula keeps its own name."""
    return FORMULA_LABELS.get(name, name)


def formulas_label(names: Iterable[str]) -> str:
    """Formulas that give the same curve share one label."""
    return " = ".join(formula_label(name) for name in names)


def reference(name: str, citation: str) -> str:
    """An entry of a report's references. It links the label to the name that `--models` and the JSON use."""
    label = formula_label(name)
    if label == name:
        return f"{name}: {citation}"
    return f"{label}, called {name} in the data: {citation}"


def quantity_label(name: str) -> str:
    """The words for a quantity or a path of the JSON, as they stand within a sentence."""
    if name in _QUANTITY_LABELS:
        return _QUANTITY_LABELS[name]
    at_a_position = _STRESS_AT_A_POSITION.fullmatch(name)
    if at_a_position:
        stress, x = at_a_position.groups()
        return f"{stress} at x = {x} mm"
    return name.replace("_", " ")
