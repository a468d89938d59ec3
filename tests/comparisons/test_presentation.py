"""What all studies share for presentation: labels, numbers, places, emphasis, and the base of their results."""

import io
import json
from dataclasses import dataclass

import pytest
from matplotlib.figure import Figure
from support import example

from analytic.formulas.models import CITATIONS, MODELS
from analytic.formulas.strength.catalogue import FORMULAS
from bondline import Note
from bondline.beam import places
from comparisons import labels, text
from comparisons.console import terminal
from comparisons.drawing import emphasis, style
from comparisons.reporting.page import Bullets, Page
from comparisons.reporting.reported import Reported


def test_every_built_in_formula_has_a_label_of_its_own():
    found = [labels.FORMULA_LABELS[name] for name in (*CITATIONS, *FORMULAS)]
    assert len(set(found)) == len(found)


def test_labels_are_a_readers_words_and_a_users_formula_keeps_its_name():
    assert labels.formula_label("smith-teng-2001") == "Smith and Teng (2001)"
    assert labels.formula_label("my_model-2024") == "my_model-2024"
    assert labels.quantity_label("plate_corner_peel") == "peel at the plate's corner"
    assert labels.quantity_label("shear_at_2.5") == "shear at x = 2.5 mm"
    assert labels.quantity_label("peak_shear") == "peak shear"


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        (text.ratio(100.4), "100"),
        (text.ratio(-2345.6), "-2346"),
        (text.ratio(float("inf")), "-"),
        (text.short(100, 2), "100"),
        (text.short(0.250), "0.25"),
        (text.short(1e-10), "1e-10"),
        (text.number(12_000_000), "12000000"),
        (text.kN(454_800), "454.8"),
        (text.kNm(399.2e6), "399.2"),
        (text.kN_per_m(50), "50.00"),
        (text.MPa_root_m(316.228), "10.00"),
        (text.counted(1200, "case"), "1,200 cases"),
    ],
)
def test_numbers(written, expected):
    assert written == expected


def test_a_place_is_named_from_the_support_and_from_the_plates_end():
    case = example("cfrp-udl", {"beam.span": 10_000, "plate.end_distance": 1500})
    assert places.place(case, 3500) == "5,000 mm from the left support (3,500 mm from the plate's left end)"
    assert places.place_on_span(case, 1480) == "1,480 mm from the left support (20 mm before the plate's left end)"
    assert places.place_cells(case, -1e-12) == ["1,500", "0"]
    assert "block" in places.place(example("pull-test"), 10)


def test_a_few_formulas_stand_in_front_and_the_rest_share_one_entry():
    ax = Figure().subplots()
    for look in emphasis.formula_looks(["mine", *MODELS], users=["mine"], first=["kerboua"]).values():
        ax.plot([0, 1], [0, 1], **look)
    emphasis.mark_outside(ax, [], [])
    style.legend_inside(ax)
    entries = [entry.get_text() for entry in ax.get_legend().get_texts()]
    assert entries == ["mine", "Smith and Teng (2001)", "Kerboua et al.", "other formulas"]
    assert len(ax.lines) == 1 + len(MODELS)


def test_a_few_chosen_formulas_all_stand_in_front():
    chosen = ["kerboua", "hao-2010", "chergui-2019", "tounsi-2009"]
    assert emphasis.in_front(chosen) == chosen


@pytest.mark.parametrize(("encoding", "unit"), [("utf-8", "MPa·√m"), ("cp1252", "MPa*m^0.5"), ("ascii", "MPa*m^0.5")])
def test_a_terminal_without_a_sign_gets_it_spelled_out(monkeypatch, encoding, unit):
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    monkeypatch.setattr("sys.stdout", stream)
    terminal.show("K is 7 MPa·√m.", text.Table(["K MPa·√m"], [["7"]]))
    stream.seek(0)
    assert stream.read().count(unit) == 2


def test_a_wide_table_breaks_its_headings_before_its_rows(capsys):
    header = ["Event", "Load kN", "kN/m", "M kN·m", "On the span mm", "On the plate mm"]
    row = ["intermediate-crack debonding", "333.3", "111.1", "125.0", "1,467", "1,267"]
    terminal.show(text.Table(header, [row]))
    lines = capsys.readouterr().out.strip().splitlines()
    assert " ".join(lines[-1].split()) == " ".join(row) and max(map(len, lines)) <= terminal.WIDTH


@dataclass(frozen=True)
class Findings:
    load: float
    warnings: tuple

    def to_dict(self):
        return {"load": self.load}


class Study(Reported, Findings):
    _command = "study"

    def _page(self):
        return Page("Title", "Study", [Bullets(self.warnings, warning=True)])

    def _headline(self):
        return f"It fails at {text.kN(self.load)} kN."

    def _short_tables(self):
        return [text.Table(["Load"], [["<12>"]]), None]

    def _data_files(self):
        return {"more.csv": "a,b\n"}


def test_a_study_saves_its_files_and_shows_its_warnings_with_their_codes(tmp_path):
    study = Study(12e3, (Note("hot-adhesive", "Too hot."),))
    study.save(tmp_path)
    assert json.loads((tmp_path / "results.json").read_text()) == {"load": 12e3}
    assert (tmp_path / "more.csv").read_text() == "a,b\n"
    assert repr(study) == "<Study: It fails at 12.00 kN. (1 warning)>"
    assert "&lt;12&gt;" in study._repr_html_()
    for html in (study._repr_html_(), (tmp_path / "report.html").read_text(encoding="utf-8")):
        assert 'Too hot. <code class="note-code">hot-adhesive</code>' in html
