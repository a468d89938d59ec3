"""What a sweep's report draws."""

import numpy as np
import pytest
from support import cfrp

import analytic
import comparisons
import fem
from comparisons.reporting.page import Page, Picture
from comparisons.studies.sweep.stresses.peaks import ratios
from comparisons.text import Table
from comparisons.variants.wording import heading_of


@pytest.fixture
def blocks(tmp_path, monkeypatch):
    """A sweep's figures by name, its tables, and its rows."""

    def run(case, vary, **options):
        pages = []
        monkeypatch.setattr(Page, "files", lambda page, *_: pages.append(page) or {})
        result = comparisons.sweep(case, vary, out=tmp_path, jobs=1, tolerance=0.01, **options)
        figures = {block.name: block.figure for block in pages[0].blocks if isinstance(block, Picture)}
        return figures, [block for block in pages[0].blocks if isinstance(block, Table)], list(result.rows())

    return run


def test_one_key_gives_the_stresses_of_each_value_and_a_named_logarithmic_axis(blocks):
    figures, _, _ = blocks(cfrp(), {"adhesive.material.E": "1:4 GPa:3:log"}, models=[])
    assert next(iter(figures)) == "stresses"
    assert [text.get_text() for text in figures["stresses"].legends[0].texts] == ["1000 MPa", "2000 MPa", "4000 MPa"]
    x, peel = figures["stresses"].axes[1].lines[2].get_data()
    assert peel == pytest.approx(fem.solve(cfrp({"adhesive.material.E": 4000})).mid_adhesive.peel(x), abs=0.03)
    ax = figures["peaks"].axes[0]
    assert (ax.get_xscale(), ax.get_xlabel()) == ("log", "Adhesive modulus E (MPa)")


def test_peaks_are_continuous_where_the_governing_end_changes_sides(blocks):
    case = cfrp({"loads": {"points": [{"force": 1e5, "at": 1500}]}})
    figures, _, rows = blocks(case, {"loads.points.0.at": "1300:1700:4"}, models=["hao-2012"])
    assert [row["fe.peak_shear"] > 0 for row in rows] == [True, True, False, False]
    for line in figures["peaks"].axes[0].lines:
        assert line.get_ydata().min() > 0 and line.get_ydata() == pytest.approx(line.get_ydata()[::-1], rel=0.01)
    left, right = (line.get_ydata() for line in figures["ends"].axes[0].lines)
    assert (np.diff(left) < 0).all() and (np.diff(right) > 0).all()


def test_a_ratio_is_taken_at_the_plate_end_and_not_at_a_damage_zone(blocks):
    case = cfrp({"beam.damage_zones": [{"start": 1400, "end": 1600, "height": 150, "damage": 0.9}]})
    _, tables, (row,) = blocks(case, {"plate.thickness": [4]}, models=["smith-teng-2001"])
    plain = analytic.solve(cfrp(), "smith-teng-2001").peak_shear / fem.solve(cfrp()).mid_adhesive.peak_shear
    assert abs(row["fe.peak_shear"]) > 1.3 * row["fe.left.peak_shear"]
    assert float(tables[0].rows[0][1].split()[0]) == pytest.approx(plain, abs=0.02)


@pytest.mark.parametrize(
    ("key", "heading"),
    [
        ("loads.points.1.force", "Point load 2 force (N)"),
        ("beam.section.layers.0.material.E", "Beam layer 1 modulus E (MPa)"),
        ("loads.temperature_change", "Temperature change (°C)"),
        ("plate.taper.end_thickness", "Plate taper end thickness (mm)"),
        ("loads.factor", "Load factor"),
    ],
)
def test_keys_have_names(key, heading):
    assert heading_of(key) == heading


def test_a_ratio_of_the_other_sign_is_negative():
    rows = [
        {"fe.governing_end": "left", "fe.left.peak_peel": -2.0, "mine.left.peak_peel": peel} for peel in (1.0, -3.0)
    ]
    assert ratios(rows, "mine", "peel").tolist() == [-0.5, 1.5]
