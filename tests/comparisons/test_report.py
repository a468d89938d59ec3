"""The report in a real browser, and the plots from Python."""

import html
import os
import re
import shlex
import subprocess
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from matplotlib.figure import Figure
from support import ALL_LOADS, FILLET, I_BEAM, TAPER, cfrp, tool

import analytic
import comparisons
from comparisons import plots
from comparisons.drawing import style
from comparisons.reporting.page import Page, Picture
from comparisons.reporting.sections import the_beam

TITLE = "<script>document.title='run'</script> $x_1$ & 50%"
GAUGES = comparisons.Overlay("gauges", [10, 50], strain=[2e-5, 6e-5])
# The page is opened in a frame, so that a script of the test's own can measure it.
FRAME = """<link rel="icon" href="data:,"><iframe src="report.html" width="1000" height="800"></iframe><pre></pre>
<script>
function outside(text) {
  const box = text.ownerSVGElement.getBoundingClientRect(), own = text.getBoundingClientRect();
  return own.left < box.left - 1 || own.right > box.right + 1 || own.top < box.top - 1 || own.bottom > box.bottom + 1;
}
onload = () => {
  const page = frames[0].document, all = selector => [...page.querySelectorAll(selector)];
  const folded = page.body.innerText;
  all("details").forEach(fold => fold.open = true);
  document.querySelector("pre").textContent = [
    "title=" + page.title, "scripts=" + page.scripts.length,
    "figures=" + all("figure svg").filter(svg => svg.getBoundingClientRect().height > 100).length,
    "requests=" + frames[0].performance.getEntriesByType("resource").length,
    "overflow=" + (page.documentElement.scrollWidth > page.documentElement.clientWidth),
    "cut=" + all("svg text").filter(outside).map(text => text.textContent),
    "folded=" + !folded.includes("scikit-fem"), page.body.innerText].join("\\n");
}</script>"""


def in_chromium(folder):
    """What the frame measured, the browser's log, and the paths that it asked the server for."""
    asked = []

    class Handler(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            asked.append(self.path)

    (folder / "frame.html").write_text(FRAME)
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-sync"
    flags += " --disable-component-update --enable-logging=stderr --dump-dom"
    flags += " --no-sandbox" if hasattr(os, "geteuid") and os.geteuid() == 0 else ""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}/frame.html"
        command = [tool("chromium"), *flags.split(), f"--user-data-dir={folder / 'profile'}", address]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120)
        server.shutdown()
    return html.unescape(re.search(r"<pre>(.*?)</pre>", done.stdout, re.DOTALL)[1]), done.stderr, asked


def test_the_report_stands_alone_in_chromium(tmp_path):
    overlay = comparisons.Overlay("<b>$a_$</b>", [1, 20], shear=[11, 7])
    points = {"loads.points": [{"force": 5e4, "at": 100}]}
    result = comparisons.compare(cfrp(ALL_LOADS, points, {"title": TITLE, "beam.section": I_BEAM}), overlays=[overlay])
    result.save(tmp_path)
    seen, log, asked = in_chromium(tmp_path)
    assert seen.splitlines()[:6] == [f"title={TITLE}", "scripts=0", "figures=9", "requests=0", "overflow=false", "cut="]
    assert seen.splitlines()[6] == "folded=true"
    assert asked == ["/frame.html", "/report.html"] and ":CONSOLE" not in log
    assert f"peak shear of {result.fe.mid_adhesive.ends[result.end].peak_shear:#.4g} MPa" in seen
    for words in (
        "<b>$a_$</b>",
        "The closest formula for shear",
        "beyond its paper",
        "prestress",
        "scikit-fem",
        "span = 3000",
    ):
        assert words in seen
    assert (tmp_path / "report.html").stat().st_size < 3e6


def test_the_case_in_the_report_repeats_the_run(cli, tmp_path):
    cli("new", "model")
    (tmp_path / "my data.csv").write_text("x,tau\n305,-2\n")
    options = [
        "--model",
        "mine.py",
        "--end",
        "right",
        "--at",
        "-1,5",
        "--tolerance",
        "0.01",
        "--overlay",
        "my data.csv",
    ]
    options += ["--overlay-origin", "300", "--overlay-flip", "shear", "--overlay-zero", "unloaded"]
    first = cli(
        "compare",
        "beam.toml",
        "--set",
        "plate.thickness=3",
        "--element",
        "Q8",
        "--models",
        "kerboua",
        *options,
        "--json",
        "--out",
        "a",
    )
    page = (tmp_path / "a" / "report.html").read_text(encoding="utf-8")
    listing = html.unescape(re.search(r"<pre>(.*?)</pre>", page, re.DOTALL)[1])
    (tmp_path / "case.toml").write_text(listing)
    assert cli(*shlex.split(listing.splitlines()[0].partition("run: bondline ")[2]), "--json").json == first.json


@pytest.fixture(scope="module")
def result():
    return comparisons.compare(cfrp(FILLET, TAPER), tolerance=0.01, overlays=[GAUGES])


PLOTS = "contours deflection gauges mesh paths plate_force plate_strain section sketch stress"


@pytest.mark.parametrize("name", PLOTS.split())
def test_each_plot_takes_and_returns_axes(result, name):
    ax = Figure().subplots()
    assert getattr(plots, name)(result.case if name in ("sketch", "section") else result, ax=ax) is ax
    assert ax.has_data() and (not ax.axison or ("(mm)" in ax.get_xlabel() and ax.get_ylabel().endswith(")")))


def test_coinciding_models_are_one_curve_and_keep_their_colour(result):
    def looks(comparison):
        lines = plots.stress(comparison, "peel", Figure().subplots()).lines
        return {line.get_label(): line.get_color() for line in lines}

    few = comparisons.compare(cfrp(), models=["tounsi-2006", "kerboua", "hao-2012"], with_fe=False)
    together, alone = looks(few), looks(comparisons.compare(cfrp(), models=["kerboua"], with_fe=False))
    assert len(set(together.values())) == len(together) == 2
    assert together["Tounsi (2006) = Kerboua et al."] == alone["Kerboua et al."]
    assert looks(result)["Hao et al. (2012)"] == together["Hao et al. (2012)"]


def test_a_notebook_shows_the_table(result):
    assert (
        result._repr_html_().count("<tr>") == len(analytic.MODELS) + 2
        and "Smith and Teng (2001)" in result._repr_html_()
    )


def test_the_table_of_inputs_has_the_keys_of_service_and_strength():
    changes = {
        "loads.before_bonding": {"udl": 5},
        "loads.temperature_profile": {"height": [0, 300], "change": [0, 15]},
        "loads.moisture_change": "1 %",
        "adhesive.gaps": [{"start": 500, "end": 540}],
        "beam.material.creep": 2,
        "beam.concrete.strength": 30,
        "bond.shear_toughness": 0.7,
        "test.failure_load": "50 kN",
    }
    *_, table = the_beam(cfrp(changes))
    rows = dict(table.rows)
    assert rows["loads.before_bonding"] == "udl = 5 kN/m" and rows["loads.moisture_change"] == "0.01"
    assert rows["loads.temperature_profile"] == "height = 0 / 300 mm, change = 0 / 15 °C"
    assert rows["adhesive.gaps.0"] == "start = 500 mm, end = 540 mm" and rows["beam.material"].endswith("creep = 2")
    assert (rows["beam.concrete"], rows["bond.shear_toughness"]) == ("strength = 30 MPa", "0.7 N/mm")
    assert rows["test.failure_load"] == "50 kN"


def test_no_two_curves_differ_by_colour_alone():
    formulas = {str(look): look for look in map(style.model_look, analytic.MODELS)}.values()
    users = [style.own_look(k) for k in range(4)]
    for looks in ([style.FE, style.FE_3D, *formulas, *users], [style.FE, *map(style.family_look, range(12))]):
        assert len({(look.get("linestyle"), look.get("marker")) for look in looks}) == len(looks)


def test_a_curve_without_points_can_be_drawn():
    def plot(ax):
        ax.plot([0, 1], [float("nan")] * 2, label="a formula without peel", **style.own_look(0))

    picture = Picture("empty", style.side_by_side([plot]), "")
    assert "a formula without peel" in Page("", "", [picture]).files()["report.html"]
