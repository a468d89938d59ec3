"""The sketch and the table of inputs, with every kind of beam."""

from importlib import metadata

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from support import FILLET, cfrp

from comparisons.drawing.style import PART_COLOURS
from comparisons.reporting.sections import the_beam, versions

SLAB = {"width": 600, "thickness": 100, "material": {"E": 20e3, "nu": 0.2}}
LAB = {
    "beam.section": {"shape": "layers", "layers": [{"width": 200, "thickness": 200}, SLAB]},
    "beam.bars": [{"area": 402, "height": 40}],
    "beam.bearings": {"length": 80, "overhang": 150},
    "loads.points": [{"force": 5e4, "at": at} for at in (0, 1400, 1500, 1700)],
    "loads.factor": 2,
}


def drawn(*changes):
    _, picture, table = the_beam(cfrp(*changes))
    FigureCanvasAgg(picture.figure).draw()
    return picture.figure.axes[0], dict(table.rows)


def test_labels_have_the_factored_loads_and_touch_nothing():
    ax, inputs = drawn(LAB)
    labels = {text.get_text(): text.get_window_extent() for text in ax.texts if "kN" in text.get_text()}
    assert list(labels)[-1] == "q = 100 kN/m,   load factor 2 included" and "100 kN at 1500" in labels
    arrows = [segment[:, 1].max() for lines in ax.collections for segment in lines.get_segments()]
    assert min(box.y0 for box in labels.values()) > ax.transData.transform((0, max(arrows)))[1]
    assert [box.count_overlaps(labels.values()) for box in labels.values()] == [1] * 5
    assert [text.get_text() for text in ax.get_legend().texts] == ["E = 30 GPa", "E = 20 GPa", "bars: 402 mm² at 40"]
    assert inputs["beam.bars.0"].startswith("area = 402 mm², height = 40 mm, E = 200000 MPa")
    assert inputs["beam.section.layers.1"].endswith("material = (E = 20000 MPa, nu = 0.2)")
    assert drawn({"loads.factor": 0})[1]["loads.factor"] == "0"


def test_a_plate_on_top_that_runs_into_the_wall():
    ax, _ = drawn(FILLET, {"beam.ends": ["free", "fixed"], "plate.face": "top", "plate.end_distance": [900, 0]})
    (bond,) = (patch.get_xy() for patch in ax.patches if to_hex(patch.get_facecolor()) == PART_COLOURS["adhesive"])
    assert bond[:, 1].min() == pytest.approx(300 / 3000) and bond[:, 0].min() < 0.3 and bond[:, 0].max() == 1
    assert [patch.get_x() for patch in ax.patches if patch.get_hatch()] == [1]


def test_a_library_that_is_not_installed_is_not_listed(monkeypatch):
    real = metadata.version
    monkeypatch.setattr(metadata, "version", lambda name: real(name.replace("gmsh", "absent-gmsh")))
    assert "gmsh" not in versions().text and "numpy" in versions().text


def words(ax):
    return [text.get_text() for text in (*ax.texts, *(ax.get_legend().texts if ax.get_legend() else ()))]


def test_gaps_and_the_load_at_bonding_show_without_colour():
    dead = {"udl": 5, "points": [{"force": 2e4, "at": 900}]}
    ax, _ = drawn({"loads.before_bonding": dead, "adhesive.gaps": [{"start": 600, "end": 900}]})
    assert {"before bonding (dashed): 5 kN/m, 20 kN at 900", "no adhesive: 600 to 900"} <= set(words(ax))
    (gap,) = (patch for patch in ax.patches if to_hex(patch.get_facecolor()) == "#000000" and patch.get_fill())
    assert (gap.get_x(), gap.get_width()) == pytest.approx((0.2, 0.1))
    assert sum(lines.get_linestyle()[0][1] is not None for lines in ax.collections) == 2


@pytest.mark.parametrize(("held", "side"), [("near", 1), ("far", 0)])
def test_a_pull_test_has_its_base_its_held_face_and_its_force(held, side):
    ax, _ = drawn({"loads": {"pull": {"force": 1e4, "held": held}, "factor": 2}})
    assert {"20 kN", "slides on a rigid base", "block 3000"} <= set(words(ax))
    assert ax.texts[words(ax).index("held")].get_position()[0] == pytest.approx(side, abs=0.06)
