"""The manual's examples run, its links lead somewhere, and its worked numbers are what the product gives."""

import ast
import re
import runpy
import shlex

import matplotlib
import pytest
from support import ROOT

from bondline import tested

PAGES = {path.name: path for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}
BLOCK = re.compile(r"^```(sh|python|toml|csv) ?(\S*)\n(.*?)^```", re.DOTALL | re.MULTILINE)


def text_of(name):
    return PAGES[name].read_text(encoding="utf-8")


@pytest.mark.parametrize("name", [name for name in PAGES if BLOCK.search(text_of(name))])
def test_the_examples_run(name, cli, tmp_path, capsys):
    (tmp_path / "beam.toml").unlink()
    matplotlib.use("agg")
    names = {}
    for language, file, code in BLOCK.findall(text_of(name)):
        if file:
            (tmp_path / file).write_text(code, encoding="utf-8")
        elif language == "python":
            exec(code, names)
            for line in capsys.readouterr().out.splitlines():
                assert not line.startswith("|") or line in text_of(name)
        else:
            for program, *arguments in map(shlex.split, code.splitlines()):
                run = cli(*arguments)
                assert (program, run.status) == ("bondline", 0), run.err


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    for target, anchor in re.findall(r"\]\(([\w./-]+)#?([\w-]*)\)", text_of(name)):
        text = (PAGES[name].parent / target).read_text(encoding="utf-8")
        assert not anchor or anchor in [
            heading.lower().replace(" ", "-") for heading in re.findall(r"^#+ (.*)", text, re.M)
        ]


def test_the_table_of_what_works_with_what_is_that_of_the_declarations():
    script = runpy.run_path(str(ROOT / "scripts" / "coverage_table.py"))
    assert script["page"]() == text_of("coverage.md"), "run scripts/coverage_table.py"


def codes_in_the_source():
    """The first argument of every `Note(...)` that is written out."""
    for package in ("bondline", "analytic", "meshes", "fem", "comparisons"):
        for path in (ROOT / package).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                is_note = isinstance(node, ast.Call) and getattr(node.func, "id", None) == "Note"
                if is_note and isinstance(node.args[0], ast.Constant):
                    yield node.args[0].value


def test_the_manual_lists_each_code_once():
    listed = re.findall(r"^\| `([a-z0-9-]+)` \|", text_of("notes.md"), re.MULTILINE)
    assert sorted(listed) == sorted(set(codes_in_the_source()))


def test_the_table_against_tests_has_the_stored_figures():
    rows = re.findall(r"^\|([^|]*)\|[ \d]*\| [*`]+([\w-]+)[*`]+ \| (\d\.\d\d .*) \|$", text_of("validation.md"), re.M)
    assert len(rows) > 20
    group = None
    for name, method, figures in rows:
        group = name.strip().lower() or group
        stored = tested.scatter(group, method.lower())
        assert figures == f"{stored.mean:.2f} | {stored.cov:.2f} | {stored.unsafe:.0%}", (group, method)
