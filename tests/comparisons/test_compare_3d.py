"""`bondline compare --3d`."""

import json

import pytest
from matplotlib.figure import Figure
from support import cfrp

import comparisons
from bondline import dump_case
from bondline.notes import codes
from comparisons import plots
from meshes.fields import FieldMesh

CARBON = {"E1": 165000, "E2": 10000, "G12": 5000, "nu12": 0.3}
STRIP_ON_SLAB = {
    "beam.section": {"shape": "rectangle", "width": 1000, "depth": 200},
    "adhesive": {"thickness": 1.5, "material": {"E": 11000, "nu": 0.35}},
    "plate": {"width": 50, "thickness": 1.2, "end_distance": 300, "material": CARBON},
}
# NGSolve 6.2, order 4 on graded hexahedra, good to 1%.
MEAN = {"shear": 1.55887, "peel": 1.51614}


def test_a_strip_on_a_slab_is_scored_against_the_solid(cli, tmp_path):
    (tmp_path / "slab.toml").write_text(dump_case(cfrp(STRIP_ON_SLAB)))
    assert "width-effect" in cli("compare", "slab.toml", "--json").json["warning_codes"]
    status, out, err = cli("compare", "slab.toml", "--3d", "--tolerance", "0.03")
    assert status == 0 and err.count("3D: 0 of") == 1 and "--3d" not in err and max(map(len, out.splitlines())) <= 80
    folder = tmp_path / "slab-compare"
    data = json.loads((folder / "results.json").read_text())
    solid, smith = data["fe3d"], data["models"]["smith-teng-2001"]
    (row,) = (line.split() for line in out.splitlines() if line.startswith("Smith and Teng"))
    for stress, expected in MEAN.items():
        assert solid["mean"][f"peak_{stress}"] == pytest.approx(expected, rel=0.03)
        ratio = solid["ratios"]["smith-teng-2001"][stress]
        assert ratio == pytest.approx(smith[f"peak_{stress}"] / expected, rel=0.03) and f"{ratio:.2f}" in row
        assert abs(solid["largest"][stress]["value"]) >= solid["mean"][f"peak_{stress}"]
        assert len(solid["centre"][stress]) == len(data["x"])
    page = (folder / "report.html").read_text(encoding="utf-8")
    assert all(words in page for words in ('<figure id="plan"', '<figure id="width"', "case.toml --3d"))
    assert FieldMesh.read(folder / "fields-3d.vtu").points.shape[1] == 3


def test_a_heated_beam_is_sent_to_3d_and_the_papers_beam_is_not(cli):
    heated = cli(
        "compare",
        "beam.toml",
        "--json",
        "--set",
        "loads.temperature_change=40",
        "--set",
        "adhesive.material.alpha=5e-5",
    )
    assert heated.json["fe3d"] is None and "width-effect" in heated.json["warning_codes"]
    result = comparisons.compare(cfrp(), models=[])
    assert "width-effect" not in codes(result.warnings)
    for plot in (plots.plan, plots.width):
        assert "three_d=True" in plot(result, ax=Figure().subplots()).texts[0].get_text()
