"""The viewer on the results of a failure analysis."""

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.image import imread
from support import example, linux_only, tool

import comparisons
from bondline import InputError
from comparisons.drawing.marks import COLOURS, WRAP
from comparisons.studies.view.sights import sight
from comparisons.studies.view.sources import loaded

PULL = example("pull-test", {"plate.end_distance": [160, 40]})
SHEET = {"start": 100, "end": 500, "thickness": 0.2, "E": 230e3, "strength": 3500}


@pytest.fixture(scope="module")
def pulled():
    return comparisons.failure(PULL)


@pytest.mark.parametrize(
    ("options", "key"),
    [({"three_d": True, "failure": True}, "--3d"), ({"load": "1 MN"}, "--load"), ({"field": "cracks"}, "--field")],
)
def test_refusals_name_their_option(pulled, tmp_path, options, key):
    with pytest.raises(InputError, match=key):
        comparisons.view(pulled, screenshot=tmp_path / "view.png", **options)


def test_it_looks_at_the_loaded_end_of_a_pull_test(pulled):
    fe = pulled.fe
    for fields, words in ((fe.fields(fe.failure_step), "opened bond"), (fe.fields(0), "governing plate end")):
        seen = sight(fields, "governing")
        assert seen.words == words and seen.corners[0, 0] < PULL.plate_length < seen.corners[1, 0]


def test_a_saved_series_has_its_case_and_its_notes_and_opens_without_them(pulled, tmp_path):
    pulled.save(tmp_path)
    source = loaded(tmp_path / "fields.pvd", False, True)
    assert source.case == PULL and [note.code for note in source.warnings] == [note.code for note in pulled.warnings]
    (tmp_path / "results.json").write_text("[]")
    bare = loaded(tmp_path / "fields.pvd", False, True)
    assert bare.case is None and bare.series == source.series


@linux_only
def test_a_control_beam_shows_its_wrap_and_more_cracks_at_a_higher_load(tmp_path):
    tool("Xvfb")  # Where that is installed, so is Mesa.
    wraps = [SHEET, SHEET | {"start": 1500, "end": 1900}]
    result, red = comparisons.failure(example("reinforced-beam", {"plate.width": 0, "beam.wraps": wraps})), []
    for load in ("20 kN", None):
        comparisons.view(result, screenshot=tmp_path / "cracks.png", load=load, size=(1100, 400))
        picture = imread(tmp_path / "cracks.png")[:300, :, :3]
        red.append(np.sum(picture[..., 0] - picture[..., 1] > 0.4))
    assert red[1] > 2 * red[0] + 500
    # The beam, 2200 mm long with its overhangs, takes 1000 pixels after a margin of 50.
    wrapped = np.flatnonzero((np.abs(picture - to_rgb(COLOURS[WRAP])) < 0.01).all(axis=-1).any(axis=0))
    assert (wrapped.min(), wrapped.max()) == pytest.approx((50 + 200 / 2.2, 50 + 2000 / 2.2), abs=4)
    with pytest.raises(InputError, match="control beam"):
        comparisons.view(result, screenshot=tmp_path / "cracks.png", end="left")
