"""The Python manual, cell by cell, in a real Jupyter kernel."""

import os
import re

import pytest
from jupyter_client import KernelManager
from support import ROOT, linux_only, tool

EXAMPLES = ROOT / "comparisons" / "examples"
MODEL = """
import numpy as np
decay = 20

def from_a_cell(case, x):
    if case.plate.thickness == 3:
        raise KeyError("c7")
    return case.plate.thickness * np.exp(-x / decay), None

def run():
    vary, models = {"plate.thickness": [2, 3, 4]}, [from_a_cell, "kerboua"]
    return comparisons.sweep(case, vary, models=models, with_fe=False, jobs=1, report=False, out="from-a-cell")
"""


@pytest.fixture
def cell(tmp_path):
    """Runs code as a cell, and returns what the notebook would show, by MIME type."""
    places = {name: str(tmp_path / ".jupyter") for name in ("IPYTHONDIR", "JUPYTER_RUNTIME_DIR")}
    environment = {name: value for name, value in os.environ.items() if name not in ("MPLBACKEND", "DISPLAY")}
    manager = KernelManager(ip="127.0.0.1")
    manager.start_kernel(cwd=str(tmp_path), env=environment | places | {"PYTHONPATH": str(ROOT)})
    client = manager.client()
    client.start_channels()

    def run(code):
        shown = {}

        def collect(message):
            content = message["content"]
            shown.update(content.get("data", {}))
            if message["msg_type"] == "stream":
                shown[content["name"]] = shown.get(content["name"], "") + content["text"]
            elif message["msg_type"] == "error":
                shown["error"] = f"{content['ename']}: {content['evalue']}"

        client.execute_interactive(code, output_hook=collect, timeout=600)
        return shown

    try:
        client.wait_for_ready(timeout=120)
        yield run
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def test_the_manual_and_a_model_from_a_cell(cell):
    text, kinds = (ROOT / "docs" / "python.md").read_text(encoding="utf-8"), set()
    for code in re.findall(r"^```python\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        shown = cell(code)
        assert not shown.keys() & {"error", "stderr"}, (code, shown)
        kinds |= shown.keys()
    assert "image/png" in kinds
    assert "<table" in cell("comparisons.compare(case, with_fe=False)")["text/html"]
    assert len(cell("analytic.solve(case, 'kerboua')")["text/plain"]) < 500

    assert cell(MODEL) == {}
    assert cell("[row['from_a_cell.peak_shear'] for row in run().rows()]") == {"text/plain": "[2.0, None, 4.0]"}
    assert "line 6: KeyError" in cell(f"{MODEL}\nrun().warnings")["text/plain"]  # the same cell again goes on
    assert "source of the model from_a_cell has changed" in cell("decay = 21\nrun()")["error"]


def test_a_case_and_its_solutions_show_a_picture_or_a_table_with_their_warnings(cell):
    assert cell(f"import bondline; case = bondline.load_case({str(EXAMPLES / 'steel-girder.toml')!r})") == {}
    shown = cell("case.with_values({'title': '<b>mine', 'adhesive.material.E': 3})")
    assert shown.keys() == {"text/plain", "text/html"}
    for expected in ('<img src="data:image/png', "&lt;b&gt;mine", ">unlikely-value<"):
        assert expected in shown["text/html"]

    shown = cell("import fem; solution = fem.solve(case.with_values({'loads.precracking': {'udl': 5}})); solution")
    peak = cell("print(f'{solution.mid_adhesive.peak_shear:#.4g}', end='')")["stdout"]
    assert f">{peak}</td>" in shown["text/html"] and ">left-out<" in shown["text/html"]
    assert len(shown["text/plain"]) < 200

    cell("import comparisons; study = comparisons.failure(case, tolerance=0.05)")
    sweep = "comparisons.sweep(case, {'plate.thickness': [2, 3]}, with_fe=False, jobs=1, report=False, out='swept')"
    for code in ("study", "study.fe", sweep):
        shown = cell(code)
        assert "<table" in shown["text/html"] and len(shown["text/plain"]) < 600, code


@linux_only
def test_the_viewer_draws_under_the_cell(cell):
    tool("Xvfb")  # Where that is installed, so is Mesa.
    cell(f"import bondline, comparisons; case = bondline.load_case({str(EXAMPLES / 'cfrp-udl.toml')!r})")
    shown = cell("comparisons.view(case.with_values({'plate.anchors': {'length': 100, 'capacity': 5e4}}))")
    assert "image/png" in shown and ">left-out<" in shown["text/html"]
    assert "no display" in cell("comparisons.view(case, window=True)")["error"]
