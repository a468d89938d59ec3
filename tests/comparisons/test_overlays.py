"""Users' tables, as they save them."""

import numpy as np
import pytest
from support import cfrp

import comparisons
from bondline import InputError
from comparisons import Overlay, read_overlay

CLEAN = "x,shear,peel\n0.5,1.76,1.641\n10,1.858,-0.065\n1200,0,0.001\n"
ABAQUS = """

                    X                 S12               S22

                  500.E-03            1.76              1.641
                   10.                1.858           -65.E-03
                    1.2E+03           0.                1.E-03

       MAXIMUM                        1.858             1.641
"""
SAME = {
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs and decimal commas": CLEAN.replace(",", "\t").replace(".", ","),
    "spaces and decimal commas": CLEAN.replace(",", "  ").replace(".", ","),
    "quoted decimal commas": 'x,shear,peel\n"0,5","1,76","1,641"\n10,"1,858","-0,065"\n1200,0,"0,001"\n',
    "title and blank rows": "Essai n° 3, 2024,,\n,,\n\n" + CLEAN.replace("\n10", "\n\n,,\n10") + ",,\n",
    "a year as the title": "2024\n" + CLEAN,
    "excel's separator line": "sep=;\n" + CLEAN.replace(",", ";"),
    "names and case": CLEAN.replace("x,shear,peel", "Distance , TAU,Normal stress"),
    "comment header": "# " + CLEAN.replace(",", " "),
    "units": "X [m],τ (kPa),sigma_GPa\n0.0005,1760,0.001641\n0.01,1858,-0.000065\n1.2,0,0.000001\n",
    "a row of units": "x;shear;peel\ncm;N/mm²;[MPa]\n0,05;1,76;1,641\n1;1,858;-0,065\n120;0;0,001\n",
    "spaces with units": "x (mm) shear (MPa) peel (MPa)\n" + CLEAN.replace(",", " ").partition("\n")[2],
    "other columns": "gauge,peel,note,x,shear\nG1,1.641,,0.5,1.76\nG2,-0.065,re-glued,10,1.858\nG3,0.001,,1200,0\n",
    "grouped thousands": CLEAN.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
    "abaqus": ABAQUS,
    "abaqus, wrapped names": " " * 36
    + "S:S12 (Avg:        S:S22 (Avg:\n"
    + ABAQUS.lstrip("\n").replace("S12   ", "75%) A").replace("S22", "75%) A"),
    "a spreadsheet's summary": CLEAN + "\nMax,1.858,1.641\n",
    "pairs side by side": "x,shear,,x,peel\n0.5,1.76,,0.5,1.641\n10,1.858,,10,-0.065\n1200,0,,1200,0.001\n",
    "abaqus curve names": ABAQUS.replace("S12  ", "S:S12 PI: BEAM-1  ").replace("S22", "path-S22"),
    "abaqus, a table each": "X  S12\n0.5 1.76\n10 1.858\n1200 0\n\nX  S22\n0.5 1.641\n10 -0.065\n1200 0.001\n",
}


def read(tmp_path, text, encoding="utf-8", **options):
    (tmp_path / "mesures é.csv").write_bytes(text.encode(encoding))
    overlay = read_overlay(tmp_path / "mesures é.csv", **options)
    return [None if values is None else values.tolist() for values in (overlay.x, overlay.shear, overlay.peel)]


@pytest.mark.parametrize("name", SAME)
def test_the_same_numbers_however_they_were_saved(tmp_path, name):
    assert read(tmp_path, SAME[name]) == [[0.5, 10, 1200], [1.76, 1.858, 0], [1.641, -0.065, 0.001]]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252", "cp1250"])
def test_encodings(tmp_path, encoding):
    assert read(tmp_path, SAME["title and blank rows"].replace("\n", "\r\n"), encoding) == read(tmp_path, CLEAN)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x,shear\n0,5,1,76\n", "4 values under 2 headings"),
        ("x\tshear\n1,200\t2,409\n", "the comma may mean"),
        ("x;shear\n0,5;1.76\n", "decimal point"),
        ("x;shear\n1.200;2\n", "group thousands"),
        ("x,distance,shear\n1,2,3\n", "could each be x"),
        ("x,shear,tau\n1,2,3\n", '"shear" and "tau"'),
        ("x,shear\n1,2\n\nx,shear\n1,3\n", "second table"),
        ("1,2\n3,4\n", "no header"),
        ("x,load\n1,2\n", "no column for shear or peel"),
        ("x,shear strain,sigma_x\n1,2,3\n", "no column for shear or peel"),
        ("x (kN),shear\n1,2\n", "must be a length"),
        ("x,shear\n1,2\n3,4O\n5,6\n", "line 3"),
        ("x,shear\n1,2\n,4\n", "line 3"),
        ("x,shear\n1,1e999\n", "finite"),
        ("", "no rows"),
        ("PK\x03\x04\x00\x00" + "a" * 400, "not a text file"),
    ],
)
def test_an_unclear_file_gets_its_cause(tmp_path, text, words):
    with pytest.raises(InputError, match="mesures é") as error:
        read(tmp_path, text)
    assert words in str(error.value)


def test_options_and_gaps(tmp_path):
    text = "pos (m),A,B\n0.31,-1,\n0.35,NoValue,2\n"
    x, shear, peel = read(
        tmp_path, text, columns={"x": "POS", "shear": "a", "peel": "3"}, origin="0.3 m", flip=["shear"]
    )
    np.testing.assert_equal([x, shear, peel], [[10, 50], [1, np.nan], [np.nan, 2]])


def test_each_stress_keeps_its_own_x(tmp_path):
    found = read(tmp_path, "x,shear,x,peel\n5,2,1,3\n20,1.5,,\n")
    np.testing.assert_equal(found, [[5, 20, 1], [2, 1.5, np.nan], [np.nan, np.nan, 3]])


@pytest.mark.parametrize(
    ("shift", "length", "stress", "code"),
    [(0, 1e-3, 1, "x-in-metres"), (300, 1, 1, "other-origin"), (0, 1, 1e6, "check-unit")],
)
def test_another_frame_or_unit_is_noticed(shift, length, stress, code):
    x, fe = np.array([1.0, 2, 5, 10, 20, 50, 100]), comparisons.compare(cfrp(), models=[]).fe.mid_adhesive
    overlay = Overlay("mine", x * length + shift, fe.shear(x) * stress, fe.peel(x) * stress)
    warnings = comparisons.compare(cfrp(), overlays=[overlay]).warnings
    assert {warning.code for warning in warnings} - {"concrete-cracked"} == {code}


def test_an_origin_needs_its_unit_where_x_is_not_in_mm(tmp_path):
    with pytest.raises(InputError, match="ambiguous beside x in m"):
        read(tmp_path, "x (m),shear\n0.31,1\n", origin="0.3")


def test_overlays_are_scored_and_a_reversed_sign_is_noticed(cli, tmp_path):
    (tmp_path / "ngsolve.txt").write_text("X S12\n301 -2.40225\n302 -2.40879\n310 -1.8579\n350 -0.733943\n")
    command = ("compare", "beam.toml", "--json", "--overlay", "ngsolve.txt", "--overlay-origin", "300")
    assert cli(*command).json["warning_codes"] == ["reversed-sign", "concrete-cracked"]
    run = cli(*command, "--overlay-flip", "shear")
    (overlay,) = run.json["overlays"]
    assert (overlay["name"], overlay["x"], overlay["peel"]) == ("ngsolve", [1, 2, 10, 50], None)
    assert run.json["warning_codes"] == ["concrete-cracked"]
    assert overlay["scores"]["shear"]["error"] < 1e-3
    assert overlay["scores"]["shear"]["peak_ratio"] == pytest.approx(1, rel=1e-3)


def test_a_long_overlay_keeps_the_report_small(tmp_path):
    x = np.linspace(0, 2400, 100_000)
    noisy = np.random.default_rng(0).normal(size=(2, len(x)))
    comparisons.compare(cfrp(), overlays=[Overlay("_noise $", x, *noisy)]).save(tmp_path)
    assert (tmp_path / "report.html").stat().st_size < 3e6
