"""The sketch and the table of inputs, with every kind of beam."""

from importlib import metadata

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from support import FILLET, cfrp

from comparisons.drawing.marks import ANCHOR, COLOURS, NOTCH, WRAP
from comparisons.drawing.repairs import draw_repairs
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


SHEET = {"start": 300, "end": 900, "height": 200, "thickness": 0.3, "E": 230e3, "strength": 3500}
REPAIRED = {
    "beam.wraps": [SHEET],
    "beam.notches": [{"at": 1200, "depth": 60}],
    "plate.anchors": {"length": 150, "capacity": 5e4},
    "loads.precracking": {"udl": 12},
}


def boxes(ax, kind):
    """The left, bottom, right and top of each anchor or wrap, in the axes' own data."""
    found = [patch for patch in ax.patches if to_hex(patch.get_facecolor()) == COLOURS[kind]]
    return [tuple(patch.get_window_extent().transformed(ax.transData.inverted()).extents) for patch in found]


def test_notches_anchors_and_wraps_are_drawn_where_they_are():
    ax, inputs = drawn(REPAIRED)
    named = {"notch: 60 deep at 1200", "anchor: 150 long, 50 kN", "U-wrap: 300 to 900", "precracked under 12 kN/m"}
    assert named <= set(words(ax)) and "capacity = 50 kN" in inputs["plate.anchors"]
    assert np.array(boxes(ax, ANCHOR))[:, ::2] * 3000 == pytest.approx(np.array([[300, 450], [2550, 2700]]))
    ((left, _, right, top),) = boxes(ax, WRAP)
    assert np.array([left, right, top]) * 3000 == pytest.approx([300, 900, 200])
    (notch,) = (line for line in ax.lines if line.get_color() == COLOURS[NOTCH] and len(line.get_xdata()) == 2)
    ends = (notch.get_transform() - ax.transData).transform(notch.get_xydata())
    assert ends * 3000 == pytest.approx(np.array([[1200, 0], [1200, 60]]))


def test_a_plate_on_top_has_its_repairs_on_top_and_no_anchor_in_the_wall():
    case = cfrp(REPAIRED, {"beam.ends": ["free", "fixed"], "plate.face": "top", "plate.end_distance": [900, 0]})
    ax = Figure().subplots()
    draw_repairs(ax, case, 10)
    assert boxes(ax, ANCHOR) == [pytest.approx((0, 300, 150, 314.5))]
    assert boxes(ax, WRAP) == [pytest.approx((-600, 100, 0, 312))]
    assert ax.lines[0].get_xydata().tolist() == [[300, 300], [300, 240]]


def test_a_control_beam_has_no_plate():
    ax, _ = drawn(REPAIRED, {"plate.width": 0})
    assert not [text for text in words(ax) if text.startswith(("plate", "anchor"))]
    colours = {to_hex(patch.get_facecolor()) for axes in ax.figure.axes for patch in axes.patches}
    assert not colours & {PART_COLOURS["plate"], PART_COLOURS["adhesive"]}
    assert boxes(ax, WRAP)[0][0] == pytest.approx(0.1)
