"""The PyVista viewer: without a display, in a real window, and without OpenGL."""

import os
import subprocess
import time

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.image import imread
from support import BONDLINE, FILLET, cfrp, linux_only, tool

import fem
from comparisons.drawing.fields import FIELDS, colour_range, end_window, notches_of
from comparisons.drawing.marks import ANCHOR, COLOURS, WRAP
from comparisons.studies.view.opening import opened_bond
from comparisons.studies.view.sights import sight
from comparisons.studies.view.sizes import checked_size
from meshes.fields import FieldMesh


def test_the_colour_range_ignores_the_singular_corner():
    ranges = []
    for tolerance in (1e-3, 1e-4):
        fields = fem.solve(cfrp(), tolerance).fields
        peel = FIELDS["peel"].of(fields)
        ranges.append(colour_range(fields, peel, end_window(fields))[1])
        assert peel.max() > 3 * ranges[-1]
    assert ranges[0] == pytest.approx(ranges[1], rel=0.1)


def test_a_plate_on_top_is_the_mirror_image_with_the_same_shear():
    cantilever = {"beam.ends": ["free", "fixed"], "plate.end_distance": [900, 0]}
    under, over = (fem.solve(cfrp(cantilever, FILLET, {"plate.face": face}), 0.01) for face in ("bottom", "top"))
    left, right, bottom, top = end_window(under.fields)
    assert end_window(over.fields) == pytest.approx((left, right, 300 - top, 300 - bottom))
    for solution, level in ((under, -1), (over, 301)):
        fields = solution.fields
        point = np.hypot(*(fields.points - [30, level]).T).argmin()
        shear = solution.mid_adhesive.shear(fields.points[point, 0])
        assert FIELDS["shear"].of(fields)[point] == pytest.approx(shear, rel=0.02)
    seen = sight(over.fields, "governing")
    assert {name: place[1] for name, place in seen.names.items() if name != "beam"} == {"plate": 304, "adhesive": 301}
    assert (seen.words, sight(over.fields, "right").words) == ("governing plate end", "right fixed end")


@pytest.mark.parametrize("face", ["bottom", "top"])
def test_notches_are_found_in_a_file_and_the_one_that_governs_is_shown(face, tmp_path):
    notches = [{"at": 100, "depth": 90}, {"at": 1400, "depth": 60}]
    solution = fem.solve(cfrp({"beam.notches": notches, "plate.face": face}), 0.02)
    solution.fields.write(tmp_path / "notched.vtu")
    fields = FieldMesh.read(tmp_path / "notched.vtu")
    assert np.array(notches_of(fields)) == pytest.approx(np.array([[-200, 90], [1100, 60]]))
    assert solution.mid_adhesive.governing_notch == 1 and opened_bond(fields) is None
    seen = sight(fields, "governing")
    (left, bottom, _), (right, top, _) = seen.corners
    assert seen.words == "notch" and (left + right) / 2 == pytest.approx(1100)
    assert all(bottom < solution.case.upright(y) < top for y in (-6, 60))


def test_a_notch_that_does_not_govern_is_shown_on_request(cli):
    fields = fem.solve(cfrp({"beam.notches": [{"at": 100, "depth": 20}]}), 0.02).fields
    assert [sight(fields, end).words for end in ("governing", "notch")] == ["governing plate end", "notch"]
    assert "beam.notches" in cli("view", "beam.toml", "--end", "notch", "--screenshot", "view.png").err


@pytest.fixture(scope="module")
def solid():
    return fem.solve_3d(cfrp({"plate.width": 50}), 0.05)


def test_the_solid_is_opened_at_the_middle_of_the_adhesive(solid):
    fields = solid.fields
    corners = fields.points[cells := sight(fields, "left").surface.cells]
    near = corners[:, :, 2].mean(axis=1) > 0
    assert (corners[near, :, 1].min(), corners[~near, :, 1].min()) == pytest.approx((-1, -6))
    x, _, z = fields.points[laid_open := np.unique(cells[near & np.isclose(corners[:, :, 1], -1).all(axis=1)])].T
    assert (x.min(), z.min(), z.max()) == pytest.approx((0, 0, 25))
    (point,) = laid_open[(z == 0) & (x == x[np.abs(x - 10).argmin()])]
    assert FIELDS["shear"].of(fields)[point] == pytest.approx(solid.centre.shear(fields.points[point, 0]), rel=0.02)


@linux_only
def test_a_screenshot_of_the_solid(cli, tmp_path, solid):
    tool("Xvfb")
    solid.fields.write(tmp_path / "solid.vtu")
    assert cli("view", "solid.vtu", "--3d", "--screenshot", "view.png").status == 0
    picture = imread(tmp_path / "view.png")[:680]
    assert np.mean(picture[..., 0] - picture[..., 2] > 0.15) > 0.05
    fem.solve(cfrp(), 0.01).fields.write(tmp_path / "plane.vtu")
    assert "results of plane stress" in cli("view", "plane.vtu", "--3d", "--screenshot", "view.png").err


@linux_only
def test_a_screenshot_of_a_case_or_a_vtu_needs_no_display(cli, tmp_path, monkeypatch):
    tool("Xvfb")  # where that is installed, so is Mesa
    monkeypatch.delenv("DISPLAY", raising=False)
    cli("export", "beam.toml", "--to", "beam.vtu")
    pictures = []
    for source in ("beam.toml", "beam.vtu"):
        assert cli("view", source, "--screenshot", "view.png", "--edges").status == 0
        pictures.append(imread(tmp_path / "view.png"))
    assert np.array_equal(*pictures) and np.mean(pictures[0][..., 0] - pictures[0][..., 2] > 0.15) > 0.2  # much red
    assert "--screenshot" in cli("view", "beam.vtu").err


def has_colour(picture, colour):
    """Which pixels have exactly this colour."""
    return (np.abs(picture[..., :3] - to_rgb(colour)) < 0.01).all(axis=-1)


@linux_only
def test_a_long_beam_fills_its_picture_and_shows_its_repairs(cli, tmp_path):
    tool("Xvfb")
    wrap = "beam.wraps=[{start=3000, end=6000, thickness=0.3, E=230e3, strength=3500}]"
    changes = ["--set", "beam.span=12000", "--set", wrap, "--set", "plate.anchors={length=600, capacity=5e4}"]
    run = cli("view", "beam.toml", *changes, "--end", "whole", "--size", "2200", "--screenshot", "view.png")
    assert run.status == 0 and "plate.anchors" in run.err and "beam.wraps" in run.err
    picture = imread(tmp_path / "view.png")
    assert picture.shape[1] == 2200 and picture.shape[0] < 450
    # The span takes 2000 pixels, after a margin of 100.
    wrapped, anchored = (np.flatnonzero(has_colour(picture[:250], COLOURS[k]).any(axis=0)) for k in (WRAP, ANCHOR))
    assert (wrapped.min(), wrapped.max()) == pytest.approx((600, 1100), abs=5)
    assert (anchored.min(), anchored.max(), len(anchored)) == pytest.approx((150, 2050, 200), abs=8)


@pytest.mark.parametrize("size", ["big", "100", "1600x50", "1600x", "9000x900", "-800"])
def test_a_bad_size_is_refused(cli, size):
    run = cli("view", "beam.toml", "--screenshot", "view.png", f"--size={size}")
    assert run.status == 2 and "--size" in run.err


def test_a_size_is_a_width_or_a_pair():
    assert [checked_size(size) for size in (900, "1600 x 500", (1600, 500))] == [(900, None), (1600, 500), (1600, 500)]


def test_other_files_are_refused(cli, tmp_path):
    (tmp_path / "a.vtu").write_text("<VTKFile")
    (tmp_path / "photo.png").write_bytes(b"mine")
    assert "not a readable VTU" in cli("view", "a.vtu", "--screenshot", "a.png").err
    assert "photo.png exists" in cli("view", "beam.toml", "--screenshot", "photo.png").err


@linux_only
def test_without_opengl_the_package_is_named(cli, tmp_path, monkeypatch):
    for name in ("libOSMesa.so", "libOSMesa.so.6", "libOSMesa.so.8", "libEGL.so", "libEGL.so.1"):
        (tmp_path / name).write_text("not a library")
    monkeypatch.setenv("LD_LIBRARY_PATH", str(tmp_path))
    monkeypatch.delenv("DISPLAY", raising=False)
    status, _, err = cli("view", "beam.toml", "--screenshot", "view.png")
    assert status == 2 and "libosmesa6" in err and not (tmp_path / "view.png").exists()
    assert subprocess.run([*BONDLINE, "compare", "beam.toml"], capture_output=True).returncode == 0
    assert 'id="contours"' in (tmp_path / "beam-compare" / "report.html").read_text(encoding="utf-8")


@linux_only
def test_the_keys_in_a_real_window(cli):
    xdotool, xvfb = (
        tool("xdotool"),
        [tool("Xvfb"), "-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", "1280x800x24"],
    )
    with subprocess.Popen(xvfb, stdout=subprocess.PIPE, text=True) as server:
        environment = os.environ | {"DISPLAY": f":{server.stdout.readline().strip()}"}

        def send(*words):
            return subprocess.run([xdotool, *words], env=environment, capture_output=True, text=True).returncode

        def wait_for(title):
            deadline = time.monotonic() + 90
            while send("search", "--name", f"^Bondline: {title}$"):
                assert time.monotonic() < deadline and viewer.poll() is None, title
                time.sleep(0.1)

        viewer = subprocess.Popen([*BONDLINE, "view", "beam.toml"], env=environment)
        try:
            wait_for("shear, governing plate end")
            send("mousemove", "400", "300")
            for key, title in (
                ("n", "peel, governing plate end"),
                ("Right", "peel, right plate end"),
                ("m", "peel, right plate end, mesh"),
                ("a", "peel, whole beam, mesh"),
                ("d", "peel, whole beam, deformed x 50, mesh"),
            ):
                send("key", key)
                wait_for(title)
            send("key", "q")
            assert viewer.wait(60) == 0
        finally:
            viewer.kill()
            server.terminate()
