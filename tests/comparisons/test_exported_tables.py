"""Tables in the layouts of other programs. The numbers are made up, and the same in each."""

import numpy as np
import pytest

from bondline import InputError
from comparisons import read_overlay

X, SHEAR, PEEL = [0.5, 3, 20, 100], [2, 2.25, 1.38, 0.33], [1.6, 0.93, -0.2, -0.02]
KSI = 6.894757293168


def rows(form, length=1, stress=1, part=slice(None)):
    found = enumerate(zip(X, SHEAR, PEEL, strict=True), 1)
    return "".join([form.format(n=n, x=x / length, t=t / stress, s=s / stress) + "\n" for n, (x, t, s) in found][part])


def field(names, form, summary=""):
    return (
        "*"
        * 80
        + "\nField Output Report, written Tue Mar  3 10:15:00 2026\n\nSource 1\n---------\n\n   ODB: C:/a 1.odb\n"
        "   Step: Step-1\n   Frame: Increment      1: Step Time =    1.000\n\nLoc 1 : Nodal values from source 1\n\n"
        'Output sorted by column "Node Label".\n\nField Output reported at nodes for part: GLUE-1\n'
        f"   Computation algorithm: EXTRAPOLATE_COMPUTE_AVERAGE\n   Averaged at nodes\n\n{names}\n{'-' * 60}\n"
        f"{rows(form)}\n{summary}"
    )


def comsol(header, form, unit="mm", comma=False, **scales):
    lines = {"Model": "a.mph", "Version": "COMSOL 6.2.0.290", "Date": '"Mar 3 2026, 10:15"', "Dimension": 2, "Nodes": 4}
    lines |= {"Expressions": 2, "Description": '"Stress tensor, xy-component"'} | (
        {"Length unit": unit} if unit else {}
    )
    opening = "".join(f"% {key},{v}\n" if comma else f"% {key + ':':20}{v}\n" for key, v in lines.items())
    return f"{opening}% {header}\n{rows(form, **scales)}"


BANNER = (
    "1\n ***** ANSYS - ENGINEERING ANALYSIS SYSTEM  RELEASE 2023 R1   23.1     *****\n"
    " 00000000  VERSION=WINDOWS x64   10:15:00  MAR 03, 2026 CP=      0.516\n\n Beam 2 with 4 mm plate\n\n"
)
PATH = " PRINT ALONG PATH DEFINED BY LPATH COMMAND.  DSYS=  0\n\n  ***** PATH VARIABLE SUMMARY *****\n\n"
STEP = "  LOAD STEP=     1  SUBSTEP=     1\n   TIME=    1.0000      LOAD CASE=   0\n\n"
NODAL = f"  ***** POST1 NODAL STRESS LISTING *****\n{STEP}    NODE     SX           SY           SXY\n"
EXTREMES = "".join(
    f"\n {w} VALUES\n NODE   1   2   3\n VALUE  0.0000  1.6000  2.2500\n" for w in ("MINIMUM", "MAXIMUM")
)
FIRST, REST, TOUCHING = slice(2), slice(2, None), " {x:11.5E}{t:12.5E}{s:12.5E}"
WIDE = "{x:<25}{t:<25}{s:<25}"
BY_NUMBER = {"x": 1, "shear": 2, "peel": 3}
FILES = {
    "abaqus field, stacked heading": field(
        "            Node     COORD.COOR1     COORD.COOR2           S.S22           S.S12\n"
        "           Label          @Loc 1          @Loc 1          @Loc 1          @Loc 1",
        "{n:16}{x:16}             -1.{s:16.3E}{t:16}",
        "  Minimum  0.5  -1.  -200.E-03  0.33\n     At Node  1  1  3  4\n\n       Total  123.5  -4.  2.31  5.96\n",
    ),
    "abaqus field, integration points": field(
        "   Element Label  Int     COORD.COOR1         S.Mises           S.S22           S.S12\n"
        "                   Pt          @Loc 1          @Loc 1          @Loc 1          @Loc 1",
        "               7{n:5}{x:16}              9.{s:16}{t:16}",
        "  Maximum  100.  9.  1.6  2.25\n   At Element  7  7  7  7\n       Int Pt  4  1  1  2\n",
    ),
    "abaqus field, a table for each variable": "".join(
        field(f"      Node Label{name:>16}\n                          @Loc 1", "{n:16}" + form)
        for name, form in [("S.S12", "{t:16}"), ("COORD.COOR1", "{x:16}"), ("S.S22", "{s:16}")]
    ),
    "abaqus field as csv": "ODB Name, Step, Frame, Part Instance Name, Node Label, X, Y, Section Name, Material Name, "
    "Section Point,   S-S22,   S-S12\n"
    + rows('C:/a.odb, Step-1, "Increment 1: Step Time = 1.000", GLUE-1, {n}, {x}, -1., "s", "m", , {s}, {t}'),
    "abaqus xy, with extremes": "\n   X    path-S12    path-S22\n\n"
    + rows("  {x}  {t}  {s}")
    + "\n  MINIMUM  0.33  -0.2\n  AT X =  100.  20.\n  TOTAL  5.96  2.31\n",
    "abaqus appended, among other curves": (
        "".join(
            f"\n   X     {name}\n\n{rows('  {x}  ' + v)}\n"
            for name, v in [("_temp_1", "{t}"), ("U2", "1."), ("my peel", "{s}")]
        ),
        {"shear": "_temp_1", "peel": "my peel"},
    ),
    "abaqus in SI": (
        "  X   S12   S22\n" + rows("{x} {t} {s}", 1000, 1e-6),
        {"x": "X (m)", "shear": "(Pa)", "peel": "3 [Pa]"},
    ),
    "ansys path, paged, numbers that touch": "".join(
        f"{BANNER}{PATH}      S           SXY         SY\n{rows(TOUCHING, part=part)}" for part in (FIRST, REST)
    ),
    "ansys path, variables over two tables": f"{PATH}  S   YG   ZG\n{rows('{x} -1.0 0.0')}{PATH}  S   SY   SXY\n"
    + rows("{x} {s} {t}"),
    "ansys path, own labels": (
        "".join(f"\f{PATH}  S   TXY   PEELY\n{rows(TOUCHING, part=p)}".replace("E-0", "E-00") for p in (FIRST, REST)),
        {"shear": "txy", "peel": "PEELY"},
    ),
    "ansys nodes and stresses": " LIST ALL SELECTED NODES.   DSYS=      0\n\n   NODE   X   Y   Z   THXY\n"
    + rows("{n} {x} -1.0 0.0 0.00")
    + "".join(NODAL + rows("{n:8}  0.0000   {s:12.5E}{t:12.5E}", part=part) for part in (FIRST, REST))
    + EXTREMES,
    "ansys element table": f" PRINT ELEMENT TABLE ITEMS PER ELEMENT\n\n    STAT     CURRENT     CURRENT     CURRENT\n"
    f"    ELEM     X           SXY         SY\n{rows('{n:8}' + TOUCHING)}{EXTREMES.replace('NODE', 'ELEM')}",
    "ansys workbench": "Node Number\tX Location (m)\tY Location (m)\tShear Stress (Pa)\tNormal Stress (Pa)\n"
    + rows("{n}\t{x:.4e}\t-1.e-003\t{t:.4e}\t{s:.4e}", 1000, 1e-6).replace(".", ","),
    "fortran doubles": "x shear peel\n" + rows(TOUCHING).replace("E", "D").replace("0-", "0 -"),
    "comsol in SI": comsol("X   solid.sGpxy (N/m^2)   solid.sGpyy (N/m^2)", WIDE, "m", length=1000, stress=1e-6),
    "comsol csv": comsol("x,y,solid.sxy (kPa),solid.syy (kPa)", "{x},0,{t},{s}", "cm", True, length=10, stress=1e-3),
    "comsol, two parameters": comsol(
        "x                       solid.sxy (MPa) @ t=1 s, q=50 kN/m solid.syy (MPa) @ t=1 s, q=50 kN/m", WIDE
    ),
    "comsol, one of several parameters": (
        comsol("x   solid.sxy (MPa) @ 1: q=1 solid.sxy (MPa) @ 2: q=2 solid.syy (MPa) @ 2: q=2", "{x} 9 {t} {s}"),
        {"shear": "solid.sxy (MPa) @ 2: q=2", "peel": 4},
    ),
    "comsol table": comsol(
        "Arc length (µm)  Stress tensor, xy-component (GPa) Stress tensor, yy-component (GPa)",
        WIDE,
        "",
        length=1e-3,
        stress=1e3,
    ),
    "webplotdigitizer, named sets": "Shear (kPa),,Peel (kPa),\nX,Y,X,Y\n" + rows("{x},{t},{x},{s}", stress=1e-3),
    "webplotdigitizer, default sets": (
        "Default Dataset,,Dataset 1,\nX,Y,X,Y\n" + rows("{x},{t},{x},{s}"),
        {"shear": "Default Dataset", "peel": "Dataset 1"},
    ),
    "webplotdigitizer, commas for both": (rows("{x}; {t}; {s}").replace(".", ",").replace(";", ","), BY_NUMBER),
    "webplotdigitizer, semicolons": (rows("{x}; {t}; {s}").replace(".", ","), BY_NUMBER),
    "origin, all label rows": "\tA(X)\tB(Y)\tC(Y)\nLong Name\tDistance\tShear\tPeel\nUnits\tin\tksi\tksi\n"
    "Comments\t\t1\t2\nF(x)=\n" + rows("{n}\t{x}\t{t}\t{s}", 25.4, KSI),
    "origin, own names": ("Weg;T;S\ncm;ksi;ksi\nReihe A;Balken;Balken\n" + rows("{x};{t};{s}", 10, KSI), BY_NUMBER),
    "origin, comments over units": "x,shear,peel\nline,top,top\nm,GPa,GPa\n" + rows("{x},{t},{s}", 1000, 1000),
    "origin, spaces": "Distance Shear Peel\ncm kPa kPa\ngauge line of the beam A\n" + rows("{x} {t} {s}", 10, 1e-3),
    "origin, units alone": ("cm\tkPa\tkPa\n" + rows("{x}\t{t}\t{s}", 10, 1e-3), BY_NUMBER),
    "toa5, as wide as its first row": (
        '"TOA5","rig","CR1000X","1234","Std.05","CPU:a.CR1X","4711","T"\n'
        '"TIMESTAMP","RECORD","Batt","PTemp","Pos","Ch(1)","Ch(2)","Flag"\n'
        '"TS","RN","Volts","Deg C","cm","ksi","ksi",""\n'
        '"","","Min","Smp","Smp","Avg","Avg","Smp"\n'
        + rows('"2026-03-03 10:15:0{n}",{n},12.5,"NAN",{x},{t},{s},0', 10, KSI),
        {"x": "Pos", "shear": "Ch(1)", "peel": "Ch(2)"},
    ),
    "logger with settings": "Model;GL 240\nStart;03.03.2026;10:15:00\nRange;10;10\n\n"
    "No.;Date;Time;Position;Shear;Peel\n"
    ";;;[cm];[kPa];[kPa]\nFactor;;;1;2,1;2,1\n"
    + rows("{n};D;10:15:0{n};{x:+};{t:+};{s:+}", 10, 1e-3).replace(".", ",").replace("D", "03.03.2026"),
    "logger with spaces": "Timestamp  x [cm]  shear [MPa]  peel [MPa]\n"
    + rows("2026-03-03 10:15:0{n} {x} {t} {s}", 10),
    "comsol, header with spaces over tabs": comsol(
        "x   solid.sxy (kPa)   solid.syy (kPa)", "{x}\t{t}\t{s}", stress=1e-3
    ),
    "comsol, units in the description": (
        "% Description,Stress tensor (kPa)\n% Length unit,m\n% X,Height,Height\n" + rows("{x},{t},{s}", 1000, 1e-3),
        BY_NUMBER,
    ),
    "ansys with its units": "  LENGTH   = INCHES (IN)\n  PRESSURE = PSI (LBF/IN**2)\n\n  S  SXY  SY\n"
    + rows("{x} {t} {s}", 25.4, KSI / 1000),
    "origin, markup": "x\t\\g(t)\t\\g(s)\\-(y)\n\\g(m)m\tN/cm\\+(2)\tkPa\n" + rows("{x}\t{t}e1\t{s}e2", 1e-3, 0.1),
    "origin, an x for each": (
        "Dist A,T,Dist B,S\ncm,,mm\n" + rows("{x},{t},{x}e1,{s}", 10),
        {"x": 1, "shear": 2, "peel": 4},
    ),
    "labview": "Y_Unit_Label\tcm\tksi\tksi\nX0\t0.0\t0.0\t0.0\n***End_of_Header***\nX_Value\tPosition\tShear\tPeel\n"
    + rows("{n}\t{x}\t{t}\t{s}", 10, KSI),
    "units within names": ("x {cm},S12_kPa_a,peel <kPa>\n" + rows("{x},{t},{s}", 10, 1e-3), BY_NUMBER),
    "a neighbour's unit is its own": "x,Length (m),Shear stress (kPa),peel\n" + rows("{x},3,{t}e3,{s}"),
    "gauges by name and by number": "gauge,x,shear,peel\n" + rows("{n},{x},{t},{s}").replace("1,", "G1,", 1),
    "units in a title": "Units: m, kPa\nx,shear,peel\n" + rows("{x},{t},{s}", 1000, 1e-3),
    "units in a sentence": "# Distances in cm and stresses in ksi\n# x shear peel\n" + rows("{x} {t} {s}", 10, KSI),
    "units in the cells": "x,shear,peel\n" + rows("{x} cm,{t} MPa,{s}", 10),
    "line breaks in quotes": '"Distance\n(cm)","Shear\nstress (MPa)",peel,note\n' + rows('{x},{t},{s},"a\n1,2,3"', 10),
    "a remark between rows": "x,shear,peel\n"
    + rows("{x},{t},{s}", part=FIRST)
    + "gauge moved\n"
    + rows("{x},{t},{s}", part=REST),
    "full-width": "ｘ，ｓｈｅａｒ（ＭＰａ），peel\u00a0\n"
    + rows("{x}，\u00a0{t}，{s}").replace("2", "２").replace("-", "−"),
}


def read(tmp_path, text, columns=None):
    (tmp_path / "data.txt").write_text(text, encoding="utf-8")
    return read_overlay(tmp_path / "data.txt", columns=columns)


@pytest.mark.parametrize("name", FILES)
def test_the_same_curves_from_each_program(tmp_path, name):
    found = read(tmp_path, *([FILES[name]] if isinstance(FILES[name], str) else FILES[name]))
    np.testing.assert_allclose([found.x, found.shear, found.peel], [X, SHEAR, PEEL], rtol=1e-9)


@pytest.mark.parametrize("x", [1, 3, "1+3", "X"])
def test_each_set_keeps_its_own_x_though_one_is_named(tmp_path, x):
    found = read(tmp_path, "a,,b,\nX,Y,X,Y\n1,2,3,4\n,,5,6\n", {"x": x, "shear": 2, "peel": 4})
    np.testing.assert_equal([found.x, found.shear, found.peel], [[1, 3, 5], [2, np.nan, np.nan], [np.nan, 4, 6]])


def test_numbers_that_touch_and_exponents_without_an_e(tmp_path):
    found = read(tmp_path, "S SXY SY\n0.10000E-010.20000E+01-12345.\n2.0-0.5 0.12345-100\n")
    np.testing.assert_equal([found.x, found.shear, found.peel], [[0.01, 2], [2, -0.5], [-12345, 0.12345e-100]])


def test_the_reading_tells_columns_units_points_and_skipped_rows(tmp_path):
    found = read(tmp_path, "Pos (cm),T,shear\n1,20,2\n2,20,--\nloose wire\n3,20,1\nMean,20,1.5\n", {"x": "pos"})
    assert found.reading == (
        'data.txt: read 2 points of shear from column 3 "shear" (no unit: taken as MPa), with x from column 1 '
        '"Pos (cm)" in cm; 1 more without a value.',
        'data.txt: skipped line 6 ("Mean 20 1.5"): summary.',
        'data.txt: skipped line 4 ("loose wire"): text among the numbers.',
        "data.txt: columns not used: T.",
    )
    assert found.notes == found.reading[1:3]


@pytest.mark.parametrize(
    ("text", "columns", "code"),
    [
        ("x shear\n" + rows("{x} {t}") * 2, None, "repeated-positions"),
        ("x,shear\nPoll,dyn/cm2\n1,2\n", None, "unknown-unit"),
        ("x,shear\n1,2\n2,-9999\n", None, "logger-code"),
        ("1,2,3,4\n5,6,7,8\n", {"x": 1, "shear": 2, "peel": 4}, "unused-column"),
    ],
)
def test_what_may_be_misread_draws_a_warning(tmp_path, text, columns, code):
    assert read(tmp_path, text, columns).notes[0].code == code


def test_one_load_over_stresses_is_a_remark(tmp_path):
    assert read(tmp_path, "x,shear\n,50 kN\n1,2\n").load is None


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (NODAL + rows("{n} 0.0 {s} {t}"), "no positions"),
        (
            " stresses (elem, integ.pnt.,sxx,syy,sxy) for set A and time 0.1E+01\n\n" + rows("{n} 1 0.0 {s} {t}"),
            "no positions",
        ),
        (FILES["abaqus field, stacked heading"] * 2, "second table"),
        ((PATH + "  S   SXY\n" + rows("{x} {t}")) * 2, "second table"),
        ("x,shear\n1,2\n5,1\nsecond run\n1,3\n5,2\n", "second table"),
        (PATH + "  S   XG   SXY\n" + rows("{x} 30{n} {t}"), '"S" and "XG" could each be x'),
        (comsol("x   solid.sxy (MPa) @ q=1 solid.sxy (MPa) @ q=2", WIDE), "could each be shear"),
        (comsol("x   y   solid.sxy", WIDE, "nm"), 'unknown unit "nm"'),
        (
            "".join(
                f"for part: {p}\nNode  X  S12\n" + rows("{n} {x} {t}", part=k) for p, k in [("A", FIRST), ("B", REST)]
            ),
            "second table",
        ),
        ("x\tshear\ncm\tmV\n1\t2\n", 'unknown unit "mV"'),
        ("x\tshear\ncm\tkN\n1\t2\n", "must be a stress"),
        ("x (m),shear\ncm,MPa\n1,2\n", "given as m and as cm"),
        ("x shear peel\n(kPa) (kPa)\n1 2 3\n", "give every column a unit"),
        ("x shear peel\n1 2 3\n4 5\n", "line 3 is ambiguous"),
        ('x,shear,note\n1,2,"open\n3,4,\n', "line 2 opens a quotation mark"),
        ('x,shear,note\n1,2,"\n3,4,"\n', "line 2 opens a quotation mark"),
    ],
)
def test_what_cannot_be_told_is_refused_with_its_cause(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, text)
