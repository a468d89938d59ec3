"""A report's tables as CSV and as LaTeX."""

import csv
import re
import shutil
import subprocess

import pytest

from comparisons.reporting.latex import escaped
from comparisons.reporting.page import Heading, Page
from comparisons.text import Marked, Table

NAME = r"[a]_b & 50% \input{x} $#~^"
TABLE = Table(
    ["Model", "τ (N/mm²)", "Off"], [[NAME, "-0.0650", Marked("+5.2%", "bad")], ["=1+1", "-", "-1e-09"]], "A&B"
)


def files(table):
    return Page("Title", "kind", [Heading("../Peaks: é"), table]).files(tables=["csv", "TEX"])


def test_numbers_stay_numbers_and_text_stays_text_in_csv():
    _, *rows = csv.reader(files(TABLE)["tables/01-peaks.csv"].splitlines())
    assert rows == [[NAME, "-0.0650", "+5.2%"], ["'=1+1", "", "-1e-09"]]


def test_our_signs_are_ascii_in_csv_and_users_words_stay():
    text = files(Table(["τ (N/mm²)", "Strain (µε)"], [["20 °C", "Béton Δοκός 梁"]]))["tables/01-peaks.csv"]
    assert text.splitlines() == ["tau (N/mm2),Strain (microstrain)", "20 degC,Béton Δοκός 梁"]


def test_latex_prints_users_text_as_it_stands():
    text = files(TABLE)["tables/01-peaks.tex"]
    name = r"{[}a{]}\_b \& 50\% \textbackslash{}input\{x\} \$\#\textasciitilde{}\textasciicircum{}"
    assert rf"{name} & $-$0.0650 & +5.2\% \tabularnewline" in text
    assert r"$\tau$ (N/mm\textsuperscript{2})" in text and r"\caption{A\&B}" in text and "{lrr}" in text


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("Wąs ð«", r"W\UseTextAccent{T1}{\k}{a}s \UseTextSymbol{T1}{\dh}\UseTextSymbol{T1}{\guillemotleft}"),
        ("ễ", r"\makebox[0pt][l]{\raisebox{0.5ex}{\~{}}}\^{e}"),
        ("⌀ϕ∆", r"$\oslash$$\phi$$\Delta$"),
        ("u\u0308 ü í x\u0304", r"\"{u} \"{u} \'{\i} \={x}"),
        ("1½", r"1\,1/2"),
        ("梁", r"\ifdefined\Umathchar\symbol{26753}\else{}{[}U+6881{]}\fi{}"),
    ],
)
def test_latex_spells_what_pdflatex_cannot_read(text, printed):
    assert escaped(text) == printed


def test_any_text_makes_an_ascii_table_that_compiles(tmp_path):
    """It is compiled only where pdfLaTeX is installed."""
    signs = "".join(map(chr, [*range(0x530), *range(0x1E00, 0x2400), 0x6881, 0x1F600]))
    rows = [[signs[k : k + 8], "ą"] for k in range(0, len(signs), 8)]
    text = files(Table(["«", "ð"], rows, "Nguyễn 梁"))["tables/01-peaks.tex"]
    assert text.isascii()
    if shutil.which("pdflatex"):
        opening = r"\documentclass{article}\usepackage{longtable}\begin{document}"
        (tmp_path / "paper.tex").write_text(f"{opening}\n{text}" + r"\end{document}")
        run = subprocess.run(["pdflatex", "-halt-on-error", "paper"], cwd=tmp_path, capture_output=True, input=b"")
        assert run.returncode == 0, run.stdout[-500:]


def test_a_wide_table_wraps_to_the_line_and_a_long_one_breaks():
    text = files(Table(["Input", "Value"], [["key", "many words " * 20]] * 50))["tables/01-peaks.tex"]
    assert sum(map(float, re.findall(r"([\d.]+)\\linewidth", text))) == pytest.approx(1, abs=0.002)
    assert r"\begin{longtable}" in text and text.count(r"\raggedright key") == 50


@pytest.mark.parametrize("command", ["compare --no-fe", "sweep --no-fe --jobs 1 --vary loads.udl=1,2"])
def test_every_table_of_a_report_is_saved(cli, tmp_path, command):
    assert cli(*command.split(), "beam.toml", "--tables", "csv,tex", "--out", "out").status == 0
    count = (tmp_path / "out" / "report.html").read_text(encoding="utf-8").count("<table>")
    assert [len(list(tmp_path.glob(f"out/tables/*.{kind}"))) for kind in ("csv", "tex")] == [count, count] != [0, 0]
    assert "allowed: csv, tex" in cli(*command.split(), "beam.toml", "--tables", "xls").err
