"""Redraw the README's three pictures, each a figure of a report. Run: python scripts/readme_pictures.py"""

import shutil
import tempfile
from pathlib import Path

import bondline
import comparisons

ROOT = Path(__file__).parents[1]


def example(name: str) -> bondline.Case:
    return bondline.load_case(ROOT / "comparisons" / "examples" / f"{name}.toml")


if __name__ == "__main__":
    pictures = {
        "stresses": (comparisons.compare(example("gfrp-udl")), "near-end"),
        "failure": (comparisons.failure(example("reinforced-beam")), "load-path"),
        "formulas": (comparisons.accuracy_map(), "concrete-load"),
    }
    for name, (result, figure) in pictures.items():
        with tempfile.TemporaryDirectory() as folder:
            result.save(folder, figures=["svg"])
            shutil.copy(Path(folder, "figures", f"{figure}.svg"), ROOT / "docs" / f"{name}.svg")
