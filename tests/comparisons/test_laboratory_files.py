"""Logs of machines and instruments, in the layouts that laboratories save. The numbers are made up."""

import csv
import io
import random

import numpy as np
import pint
import pytest

from bondline import InputError
from bondline.notes import codes
from comparisons import LoadCurve, Overlay, read_measurements, read_overlay, read_overlays
from comparisons.tables.case_rows import read_case_rows

X = [20, 60, 150]
LEVELS = [(10e3, X, [11e-6, 16e-6, 24e-6]), (20e3, X, [21e-6, 32e-6, 48e-6])]
GAUGES = "10,11,16,24\n20,21,32,48\n"
TIMED = "1,0.4,10,11,16,24\n2,0.8,20,21,32,48\n"
LOAD, SAG = [0, 10e3, 40e3, 120e3, 90e3], [0, 0.38, 3, 17.5, 19]


def log(form, part=slice(None)):
    """A row for each point of the curve. The stroke `w` has the give of the rig in it."""
    points = list(enumerate(zip(LOAD, SAG, strict=True)))[part]
    return "".join(form.format(t=t, n=p, kn=p / 1e3, d=d, w=d + p / 1e5) + "\n" for t, (p, d) in points)


def labview(units, names, body):
    each = len(units.split(","))
    settings = {"Samples": "2", "Date": "2025/03/04", "Time": "10:00:00", "X_Dimension": "Time"}
    lines = ["LabVIEW Measurement,", "Separator,Tab", "Decimal_Separator,.", "***End_of_Header***", f"Channels,{each}"]
    lines += [key + f",{value}" * each for key, value in settings.items()] + [f"Y_Unit_Label,{units},"]
    lines += ["X0" + ",0.0E+0" * each, "Delta_X" + ",1.0" * each, "***End_of_Header***", f"X_Value,{names},Comment"]
    return ("\n".join(lines) + "\n" + body).replace(",", "\t")


def fibre(*scans):
    settings = "Test name:,B4\nGage Pitch (mm):,2.6\nSensor Type:,Strain\nUnits:,microstrain\nx-axis units:,m\n-----\n"
    rows = "Gage/Segment Name,,,A,,B\nTare,,strain,3.5,-1.2,0.4\nx-axis,,,0.02,0.06,0.15\n"
    rows += "".join(f"2025-03-04 10:00:{k:02}.500000,measurement,strain,{scan}\n" for k, scan in enumerate(scans))
    return (settings + rows).replace(",", "\t")


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "test.txt").write_text(text, encoding="utf-8")
        return tmp_path / "test.txt"

    return save


def levels(table, **options):
    return [(each.load, each.x.tolist(), each.strain.tolist()) for each in read_overlays(table, **options)]


LOGS = {
    "instron": 'Results Table 1\n,Maximum Force,Width\n,(kN),(mm)\n"1","20.0","150"\n\n'
    "Time,Displacement,Force,SG1 (20 mm),SG2 (60 mm),SG3 (150 mm)\n(s),(mm),(kN),(%),(%),(%)\n"
    '"1.0","0.4","10.0","0.0011","0.0016","0.0024"\n"2.0","0.8","20.0","0.0021","0.0032","0.0048"\n',
    "mts": "MTS793|MPT|ENU|1|2|.|/|:|1|0|0|A\n\nData Acquisition,,,Time:,2.01,Sec,3/4/2025 10:00:00 AM\n"
    "Running Time,Axial Displacement,Axial Force,SG 20 mm,SG 60 mm,SG 150 mm\nSec,mm,kN,ue,ue,ue\n" + TIMED,
    "position is the stroke": "Time (s),Position (mm),Load (kN),ε at 20 mm (µε),ε at 60 mm (µε),ε at 150 mm (µε)\n"
    + TIMED,
    "catman": "catman ASCII export\nZeit 1 - Standardmessrate;Weg;Kraft;DMS_20mm;DMS_60mm;DMS_150mm\n"
    "s;mm;kN;µm/m;µm/m;µm/m\nCH=0;CH=1;CH=2;CH=3;CH=4;CH=5\n" + TIMED.replace(",", ";").replace(".", ","),
    "labview": labview(
        "kN,Strain,Strain,Strain",
        "Load,SG1 (20 mm),SG2 (60 mm),SG3 (150 mm)",
        "0,10,11e-6,16e-6,24e-6\n1,20,21e-6,32e-6,48e-6\n",
    ),
    "units over the names": "sec,mm,kN,µε,µε,µε\nTime,Stroke,Load cell,A (20 mm),B (60 mm),C (150 mm)\n" + TIMED,
    "positions as headings": "Strain in µε\nLoad (kN),20 mm,60 mm,150 mm\n" + GAUGES,
    "positions after x": "F (kN),x=20 (µε),x = 60 (µε),x = 150 (µε)\n" + GAUGES,
    "positions under the names": "Load (kN),SG1,SG2,SG3\nPosition (cm),2,6,15\n,µε,µε,µε\n" + GAUGES,
    "positions with units under the names": "Load (kN),A,B,C\nPosition,2 cm,6 cm,15 cm\n,µε,µε,µε\n" + GAUGES,
    "positions under the gauges' sizes": "Load (kN),A (5 mm),B (10 mm),C (5 mm)\nx (mm),20,60,150\n,µε,µε,µε\n"
    + GAUGES,
    "positions over the names": "x (mm),20,60,150\nLoad (kN),SG1 (µε),SG2 (µε),SG3 (µε)\n" + GAUGES,
    "positions under their heading": "Strains in µε\n,Distance (mm),,\nLoad (kN),20,60,150\n" + GAUGES,
    "a row for each level": "Strain (µε)\nx (mm),20,60,150\n10 kN,11,16,24\n20 kN,21,32,48\n",
    "rows that name their unit": "x (m),0.02,0.06,0.15\nstrain at 10 kN (µε),11,16,24\nstrain at 20 kN (µε),21,32,48\n",
    "loads with their unit": "Load,A (20 mm) [µε],B (60 mm) [µε],C (150 mm) [µε]\n10 kN,11,16,24\n20 kN,21,32,48\n",
    "gauges in two units": "P (kN),A (20 mm),B (60 mm),C (150 mm)\n,µε,%,µε\n10,11,0.0016,24\n20,21,0.0032,48\n",
    "a thermometer among them": "Load (kN),A 20 mm (µε),B 60 mm (µε),C 150 mm (µε),T1 20 mm (°C)\n"
    + GAUGES.replace("\n", ",21.5\n"),
    "positions repeat at each load": "Time (s),Force (kN),Position (mm),Strain (µε)\n"
    + "".join(f"{p / 1e3},{p / 1e3},{x},{e * 1e6:.0f}\n" for p, xs, es in LEVELS for x, e in zip(xs, es, strict=True)),
}


@pytest.mark.parametrize("name", LOGS)
def test_gauges_at_load_levels(saved, name):
    assert levels(saved(LOGS[name])) == LEVELS
    assert set(codes(read_overlays(saved(LOGS[name]))[0].notes)) <= {"other-table"}


def test_loads_that_were_logged_as_negative(saved):
    path = saved("Load (kN),A 20 mm (µε),B 60 mm (µε),C 150 mm (µε)\n-10,11,16,24\n-20,21,32,48\n")
    assert levels(path, flip="load") == LEVELS and levels(path, flip="load", loads="20 kN") == LEVELS[1:]
    assert [each.name for each in read_overlays(path, flip="load")] == ["test, 10 kN", "test, 20 kN"]


def test_gauges_are_given_their_positions(saved):
    path = saved("Time (s),Position (mm),Force (kN),A (µε),B (µε),C (µε)\n" + TIMED)
    with pytest.raises(InputError, match=r'no column for x.*"Position \(mm\)".*stroke.*strain=4@20'):
        read_overlays(path)
    assert levels(path, columns={"strain": "A@20+5@60+C@150"}) == LEVELS


def test_one_force_beside_positions_is_the_load_unless_it_runs_along_the_plate(saved):
    form = "x (mm),Force (kN),strain (µε)\n20,{},21\n60,{},32\n150,{},48\n"
    assert levels(saved(form.format(20, 20, 20))) == levels(saved(form.format(19.9, 20, 20.1))) == LEVELS[1:]
    found = read_overlay(saved(form.format(1, 3, 7)))
    assert found.load is None and found.notes[0].code == "unused-column"
    assert read_overlay(saved("x,Force (kN),shear\n1,40,2\n5,40,1\n")).load == 40e3


def test_a_row_of_units_holds_for_every_column(saved):
    found = read_overlay(saved(labview("cm,Strain", "Position,Strain", "0,2,21e-6\n1,6,32e-6\n2,15,48e-6\n")))
    assert (found.x.tolist(), found.strain.tolist()) == LEVELS[1][1:]
    with pytest.raises(InputError, match='unknown unit "Volts"'):
        read_overlay(saved(labview("cm,Volts", "Position,Strain", "0,2,0.001\n1,6,0.002\n")))


@pytest.mark.parametrize("place", [0, 2, 3])
def test_image_correlation_has_no_peel_and_loses_points(saved, place):
    rows = [f"{x},1.5,0.1,{e},-1e-05,0.012,{7 * x}\n" for x, e in zip(*LEVELS[1][1:], strict=True)]
    rows.insert(place, "0,0,0,0,0,-1,620\n")
    path = saved('"X", "Y", "Z", "exx", "eyy", "sigma", "x"\n' + "".join(rows))
    found = read_overlay(path, columns={"x": "X", "strain": "exx"})
    assert (found.x.tolist(), found.strain.tolist(), found.peel) == (*LEVELS[1][1:], None)
    assert found.notes[0].code == "lost-point"
    with pytest.raises(InputError, match=r'"exx", "eyy", "sigma".*--overlay-columns'):
        read_overlay(path, columns={"x": "X"})


def test_only_the_named_quantities_are_read_and_the_load(saved):
    found = read_overlay(saved("x,tau,sigma,Load (kN),strain (%)\n1,2,3,40,0.01\n"), columns={"shear": "tau"})
    assert (found.shear.tolist(), found.peel, found.strain, found.load) == ([2], None, None, 40e3)


def test_the_scans_of_a_fibre(saved):
    assert levels(saved(fibre("21,32,48"))) == [(None, *LEVELS[1][1:])]
    path = saved(fibre("nan,nan,nan", "11,16,24", "15,20,30", "21,32,48"))
    assert levels(path, scans="2,last", loads="10 kN,20 kN") == LEVELS
    assert [each.name for each in read_overlays(path, scans=[2, 4])] == ["test, scan 2", "test, scan 4"]
    for options, words in [
        ({}, "has 4 scans.*--overlay-scans"),
        ({"scans": "5"}, "has only 4 scans"),
        ({"scans": "0"}, "numbers from 1"),
        ({"scans": "1,2", "loads": [1e4]}, "one load for each scan"),
    ]:
        with pytest.raises(InputError, match=words):
            read_overlays(path, **options)


def test_levels_of_a_long_log_come_from_the_loading_and_keep_their_own_loads(saved):
    loads = [*np.arange(0, 50.01, 0.125), *np.arange(50, 0, -0.1)]
    rows = (f"{load:g},{load * (1 + (k > 400)):g},{2 * load:g},{load / 10:g}\n" for k, load in enumerate(loads))
    path = saved("Load (kN),SG1 (20 mm) [µε],SG2 (60 mm) [µε],Deflection (mm)\n" + "".join(rows))
    assert levels(path, loads="12.3 kN,40 kN") == [(p * 1e3, X[:2], [p / 1e6, p / 5e5]) for p in (12.25, 40)]
    assert levels(path, scans=81) == [(10e3, X[:2], [10e-6, 20e-6])]
    *gauges, curve = read_measurements(path)
    assert [each.load for each in gauges] == [10e3, 20e3, 30e3, 40e3, 50e3]
    assert gauges[0].notes[0].code == "some-levels"
    assert (len(curve.load), curve.peak_load) == (len(loads), 50e3)
    with pytest.raises(InputError, match="no reading within 5% of 80 kN"):
        read_overlays(path, loads="80 kN")


MTS = "Data Acquisition\t\t\tTime:\t4.1\tSec\nAxial Force\tTime\tAxial Displacement\tMid-span LVDT\nN\tSec\tmm\tmm\n"
CURVES = {
    "plain": "Load (kN),Midspan deflection (mm)\n" + log("{kn},{d}"),
    "the stroke first": "Position (mm),Load (kN),Deflection (mm)\n" + log("{w},{kn},{d}"),
    "bluehill": 'Specimen label,"B1"\nWidth,"150",mm\n\nTime,Extension,Flexure load,Centre deflection\n'
    + "(s),(mm),(N),(mm)\n"
    + log('"{t}","{w}","{n}","{d}"'),
    "wavematrix": '"Total Time (s)","Position(8800 (0,1):Position) (mm)","Load(8800 (0,1):Load) (kN)","δ (mm)",\n'
    + log("{t},{w},{kn},{d},"),
    "mts, in pages": "".join(MTS + log("{n}\t{t}\t{w}\t{d}", part) + "\n" for part in (slice(3), slice(3, 5))),
    "zwick": '"Probe 1";"Probe 1";"Probe 1"\n"Standardweg";"Standardkraft";"Durchbiegung"\n"mm";"N";"mm"\n'
    + log("{w};{n};{d}").replace(".", ","),
    "labview": labview("kN,mm,mm", "Force,Stroke,Mid-span displacement", log("{t},{kn},{w},{d}")),
    "clock times": "Time,Load cell [kN],deflection_mm\n" + log("10:00:0{t},{kn},{d}"),
    "mid-span among others": "Load (kN),Deflection (mm),Support LVDT (mm),Deflection at mid-span (mm)\n"
    + log("{kn},{w},0.1,{d}"),
    "units in a title": "Units: kN, mm\nLoad  Deflection\n" + log("{kn}  {d}"),
    "volts beside the load": "Load (V),Load (kN),Deflection (mm)\n" + log("{t},{kn},{d}"),
    "a remark between rows": "Load (kN),Deflection (mm)\n" + log("{kn},{d}").replace("\n90", "\ncrack\n90"),
    "a numbered transducer": "Load kN,LVDT 1 mm\n" + log("{kn},{d}"),
    "names with numbers": "Time  1 - rate 2\tKraft\tWeg Mitte\tT 1 x=50 mm\ns\tkN\tmm\t°C\n"
    + log("{t}\t{kn}\t{d}\t20"),
    "a gap": "P (kN),δ (mm)\n5,--\n" + log("{kn},{d}"),
}


@pytest.mark.parametrize("name", CURVES)
def test_a_curve_is_the_deflection_and_not_the_stroke(saved, name):
    (curve,) = read_measurements(saved(CURVES[name]))
    assert (curve.load.tolist(), curve.deflection.tolist()) == (LOAD, SAG)
    assert (curve.name, curve.x, curve.stroke) == ("test", None, False)
    with pytest.raises(InputError, match="bondline failure"):
        read_overlays(saved(CURVES[name]))


@pytest.mark.parametrize("name", ["Position", "Displacement", "Crosshead travel", "Extension"])
def test_a_stroke_alone_is_taken_with_a_warning_from_its_own_zero(saved, name):
    text = f"{name} (mm),Load (kN)\n" + "".join(f"{52 - d},{-p / 1e3}\n" for p, d in zip(LOAD, SAG, strict=True))
    (curve,) = read_measurements(saved(text), flip="load")
    np.testing.assert_allclose([curve.load, curve.deflection], [LOAD, SAG], atol=1e-12)
    assert curve.stroke and curve.notes[0].code == "stroke"
    assert read_measurements(saved(text))[0].notes[-1].code == "negative-values"


def test_slips_and_deflections_at_positions(saved):
    (curve,) = read_measurements(saved("Force (N),Free end slip (mm),Loaded end slip (mm)\n" + log("{n},0,{d}")))
    assert (curve.slip.tolist(), curve.deflection) == (SAG, None)
    path = saved("Load (kN),Deflection at 0.8 m (mm),LVDT2 (1500 mm) [mm]\n" + log("{kn},{d},{w}"))
    assert [curve.x for curve in read_measurements(path, origin=300)] == [500, 1200]
    assert read_measurements(path)[0].notes[0].code == "assumed-position"
    (curve,) = read_measurements(saved("x (cm),Load (kN),Deflection (mm)\n" + log("90,{kn},{d}")))
    assert (curve.deflection.tolist(), curve.x) == (SAG, 900)
    path = saved("Ch1,Ch2,Ch3\n" + log("{kn},{w},{d}"))
    (curve,) = read_measurements(path, columns={"load": "Ch1 (kN)", "deflection": "3@700"})
    assert (curve.load.tolist(), curve.deflection.tolist(), curve.x) == (LOAD, SAG, 700)


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ("Load,Position,Deflection", r"has no unit.*load=\(kN\)"),
        ("Load (kN),LVDT 1 (mm),LVDT 2 (mm)", "could each be deflection"),
        ("Load 1 (kN),Load 2 (kN),Deflection (mm)", "could each be load"),
        ("Load per jack (kN),Position (mm),Deflection (mm)", '"Load per jack.*--overlay-columns'),
        ("Load (kN),Quarter-span deflection (mm),Crack width (mm)", "--overlay-columns"),
        ("Time (s),Position (mm),Strain (%)", "stroke"),
        ("Jack (kN),SG1 (20 mm) (µε),SG2 (60 mm) (µε)", 'did not use column 1 "Jack'),
        ("Load (kN),Time (s),Dial gauge (0.01 mm)", "0.01 mm"),
        ("Load (kN),Time (s),Mid-span deflection (0.1 mm)", "0.1 mm"),
        ("Load (kN),Time (s),Mid-span deflection (1/1000 in)", "1/1000 in"),
        ("Load (kN),Time (s),Deflection at 1/4 span (mm)", "--overlay-columns"),
    ],
)
def test_a_log_that_is_unclear_is_refused(saved, header, words):
    with pytest.raises(InputError, match=words):
        read_measurements(saved(f"{header}\n" + log("{kn},{w},{d}")))


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("x,Load,strain (µε)\n20,40,21\n60,40,32\n", "unused-column"),
        ("x,shear (kN),strain (µε)\n20,4,21\n60,4,32\n", "unused-column"),
        ("Specimen,x,shear\nB1,20,2\nB2,60,1\n", "unused-column"),
        ("x,shear,Unit\n20,2,kPa\n60,1,kPa\n", "unused-column"),
        ("Load (kN),A 20 mm (µε),B 60 mm (µε),C (µε)\n" + GAUGES, "unused-column"),
        ("Load (kN),A 20 mm (µε),B 60 mm (µε),C 90 mm (µε)\n" + GAUGES + "15,18,25,40\n", "after-the-peak"),
        ("Load (kN),SG1 20 mm (µε),SG2 60 mm (µε),Steel 150 mm (µε)\n" + GAUGES, "mixed-gauges"),
        ("Load (kN),SG1 (5 mm) (µε),SG2 (5 mm) (µε),SG3 (5 mm) (µε)\n" + GAUGES, "repeated-positions"),
        ("P (kN),1 cm from support (µε),5 cm from support (µε),9 cm from support (µε)\n" + GAUGES, "other-origin"),
        ("Strain (µε)\n,Distance from support (mm),,\nLoad (kN),20,60,150\n" + GAUGES, "other-origin"),
        ("x,10 kN (µε),20 kN per jack (µε)\n20,1,2\n", "unused-column"),
        ("x,10 kN (µε),20 kN (µε)\n,x10,x10\n20,1,2\n", "factor-in-heading"),
        ("Loads are per jack\nx,10 kN (µε),20 kN (µε)\n20,1,2\n", "part-of-load"),
        ("x,0 kN (µε),20 kN (µε)\n20,300,321\n60,0,32\n", "not-zeroed"),
    ],
)
def test_what_could_change_the_answer_draws_a_warning(saved, text, code):
    assert read_overlays(saved(text))[0].notes[0].code == code


@pytest.mark.parametrize("zero", [0, 300])
def test_a_long_log_is_questioned_only_if_its_gauges_were_not_zeroed(saved, zero):
    rows = "".join(f"{0.1 + k},{zero + 5 * k},{9 * k}\n" for k in range(100))
    first, *others = read_overlays(saved("Load (kN),SG1 20 mm (µε),SG2 60 mm (µε)\n" + rows), loads=["50 kN"])
    assert (first.load, others) == (50.1e3, [])
    assert codes(first.notes) == (["not-zeroed"] if zero else [])


@pytest.mark.parametrize("load", ["2*Left", "Left+Right", "1.5*1 + 0.5*2"])
def test_the_loads_of_two_jacks_are_added_up(saved, load):
    path = saved("Left (kN),Right (N),Dial,SG 20 mm (µε)\n5,5000,40,11\n10,10000,90,21\n")
    *gauges, curve = read_measurements(path, columns={"load": load, "deflection": "0.01*Dial (mm)", "strain": "4"})
    assert [each.load for each in gauges] == curve.load.tolist() == [10e3, 20e3]
    assert curve.deflection.tolist() == [0.4, 0.9] and '0.01 times column 3 "Dial" in mm' in curve.reading[0]
    with pytest.raises(InputError, match="not for strain"):
        read_measurements(path, columns={"load": load, "strain": "2*4"})
    with pytest.raises(InputError):
        read_measurements(path, columns={"load": "Left+Rihgt", "deflection": "Dial"})


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ("104,\n", "peak-not-on-curve"),
        ("9999,11\n", "logger-code"),
        ("Second cycle\n0,0.5\n95,12\n", "several-curves"),
    ],
)
def test_what_could_change_a_curve_draws_a_warning(saved, rows, code):
    assert code in codes(read_measurements(saved("Load (kN),Deflection (mm)\n0,0\n90,10\n" + rows))[0].notes)


def test_notes_beside_a_curve_are_passed_over_and_an_idle_option_is_not_reported(saved):
    path = saved("Load (kN),Deflection (mm)\n0,0,,Highest,90\n12,0.5,first crack\n90,10\n")
    (curve,) = read_measurements(path, flip=["slip"], origin=100)
    assert (curve.load.tolist(), curve.deflection.tolist()) == ([0, 12e3, 90e3], [0, 0.5, 10])
    assert len(curve.reading) == 1


@pytest.mark.parametrize(
    "name", ["F/2 (kN)", "Load P/2 (kN)", "Load/2 [kN]", "Load (kN) / 2", "0.5F (kN)", "Load (kN),Deflection\nper jack"]
)
def test_a_share_of_the_load_is_not_taken_for_the_total(saved, name):
    path = saved(f"{name},{'mm' if 'jack' in name else 'Deflection (mm)'}\n0,0\n6,1\n")
    with pytest.raises(InputError, match=r'"load=2\*1"'):
        read_measurements(path)
    assert read_measurements(path, columns={"load": "2*1"})[0].peak_load == 12e3


POSITIONS = {
    1200: ["SG2 (1.200 mm)", "SG2 (1,200 m)", "SG2 (1.200 m)", "SG2 1 200 mm", "SG at 1\u202f200 mm", "SG2 (1'200 mm)"],
    200: ["SG 2 200 mm", "SG_2_200mm", "SG 2/200 mm", "SG2 (5 mm) at 200 mm", "SG2 y=5 mm x=200 mm", "SG2 x=0,2 [m]"],
    190.5: ["SG2 (7 1/2 in)", "SG2 (7-1/2 in)", "SG2 (7½ in)", "SG 2 7 1/2 in", "SG2 x=7,5 inches"],
    12.7: ["SG2 (1/2 in)", "SG2 (.5 in)"],
    457.2: ["SG2 (1 ft 6 in)", "SG2 (1'-6\")"],
}


@pytest.mark.parametrize(("name", "x"), [(name, x) for x, names in POSITIONS.items() for name in names])
def test_a_position_in_a_heading_is_read_whole_and_shown(saved, name, x):
    found = read_overlay(saved(f"Load (kN);SG1 (50 mm) [µε];{name} [µε]\n60,5;90;200\n"))
    assert found.x.tolist() == [50, x] and f"x = 50, {x} mm" in found.reading[0]


@pytest.mark.parametrize(
    "name", ["SG (1.200 mm)", "SG 1 200 mm", "SG 7 1/2 in", "SG (50-100 mm)", "SG (L/2+100 mm)", "SG (5 mm) 200 mm"]
)
def test_a_position_in_doubt_is_refused_until_it_is_given(saved, name):
    path = saved(f"Load (kN);SG (50 mm) [µε];{name} [µε]\n60;90;200\n")
    with pytest.raises(InputError, match="--overlay-columns strain=2@50"):
        read_overlays(path)
    assert read_overlay(path, columns={"strain": "2@50 mm+3@1.200 m"}).x.tolist() == [50, 1200]


@pytest.mark.parametrize(
    ("name", "load"),
    [
        *((name, 12500) for name in ("12.500 N", "12 500 N", "strain 12 500 N", "12.500 kN", "12.5 kN", "ε-12,5 kN")),
        ("1.200 kN", 1.2e6),
    ],
)
def test_a_load_in_a_heading_is_read_whole(saved, name, load):
    assert read_overlay(saved(f"x (mm);{name} (µε)\n20;1,5\n")).load == load


@pytest.mark.parametrize("name", ["12.500 N", "12 500 N", "strain at 12 500 N"])
def test_a_load_that_opens_a_row_is_read_whole(saved, name):
    assert read_overlay(saved(f"Strain (µε)\nx (mm);20;60\n{name};1,5;2\n")).load == 12500


@pytest.mark.parametrize(
    ("unit", "cells"), [("mm", ["12,7", "1.270"]), ("mm", ["12,7", "1 270"]), ("in", ["1/2", "50"])]
)
def test_positions_read_the_same_along_a_row_and_down_a_column(saved, unit, cells):
    along = f"Strain (µε)\nx ({unit});{';'.join(cells)}\n10 kN;1,5;2\n"
    down = f"x ({unit});10 kN (µε)\n{cells[0]};1,5\n{cells[1]};2\n"
    assert levels(saved(along)) == levels(saved(down)) == [(10e3, [12.7, 1270], [1.5e-6, 2e-6])]


@pytest.mark.parametrize("between", [" ", " - ", "/", "_"])
def test_the_digits_of_a_name_are_no_part_of_a_load(saved, between):
    path = saved(f"x,S12{between}100 kN,S12{between}200 kN\n20,1,2\n")
    assert [(each.load, each.shear[0]) for each in read_overlays(path)] == [(1e5, 1), (2e5, 2)]


def test_the_mean_of_repeats_with_empty_cells_is_no_test(saved):
    rows = "B1,80,104\nB2,30,75\n,,77\nAverage B2,30,76\nB3,50,not failed\n"
    found = read_case_rows(saved("Name,plate.width,test.failure_load (kN)\n" + rows))
    assert found.labels["Name"] == ["B1", "B2", "", "B3"] and found.rows[-1] == {"plate.width": "50.0 "}
    assert codes(found.notes) == ["summary-row", "no-measured-load", "empty-cells"]
    assert "line 6" in found.notes[1] and "line 4" in found.notes[2]


def test_the_means_in_a_table_of_tests_are_no_tests(saved):
    rows = "A1,1,30\nA2,1,32\nSeries A mean,1,31\nSD,,1.4\nB1,2,40\nB2,2,43\nAverage of B,,41.5\n"
    found = read_case_rows(saved("Name,plate.thickness,test.failure_load (kN)\n" + rows + "C mean,3,50\nMean,,36\n"))
    assert found.labels["Name"] == ["A1", "A2", "B1", "B2", "C mean"] and "lines 4, 5, 8, 10" in found.notes[0]


@pytest.mark.parametrize(
    "text",
    [
        "Load (kN),Position (mm),,\n,20,60,150\n" + GAUGES,
        "x (mm),Load (kN),\n,10,20\n20,11,21\n60,16,32\n150,24,48\n",
        "x (mm),Load,\n,10 kN,20 kN\n20,11,21\n60,16,32\n150,24,48\n",
    ],
)
def test_a_heading_may_span_a_row_of_positions_or_loads(saved, text):
    assert levels(saved("Strains in microstrain\n" + text)) == LEVELS


def test_settings_over_a_profile_are_no_positions(saved):
    titles = "Plate 50 mm,CFRP 1.2 mm\nPosition (mm),800,1600\n"
    assert levels(saved(titles + "x,10 kN (µε),20 kN (µε)\n20,11,21\n60,16,32\n150,24,48\n")) == LEVELS


def test_bare_words_of_the_case_are_labels_in_a_table_of_tests(saved):
    found = read_case_rows(saved("test,law,strength,Plate width,bond.shear_strength\nA,Lu,3,50,4\n"))
    assert found.keys == ("bond.shear_strength",) and list(found.labels) == ["test", "law", "strength", "Plate width"]
    assert found.notes[0].code == "label-like-key" and "strength, Plate width" in found.notes[0]


def test_the_units_of_a_table_of_tests_are_read_whole_or_questioned(saved):
    header, units, row = "name,beam.span,test.failure_load\n", ",m,kN\n", "a,3,100\n"
    for text in (header + units + row, units + header + row):
        assert read_case_rows(saved(text)).rows == [{"beam.span": "3.0 m", "test.failure_load": "100.0 kN"}]
    found = read_case_rows(saved("Units: kN, m\n" + header + row))
    assert found.rows[0]["beam.span"] == "3.0 " and found.notes[0].code == "units-in-title"


class Frame:
    """As much of a DataFrame as is needed."""

    def __init__(self, columns):
        self.columns, self._cells = list(columns), columns

    def __getitem__(self, name):
        return np.array(self._cells[name])


@pytest.mark.parametrize("kind", [dict, Frame])
def test_columns_in_memory(kind):
    assert levels(kind({"x (cm)": [2, 6, 15], "10 kN (µε)": [11, 16, 24], "20 kN (µε)": [21, 32, 48]})) == LEVELS
    (curve,) = read_measurements(kind({"load": [*LOAD, 5], "deflection": [*SAG, np.nan]}))
    assert (curve.load.tolist(), curve.deflection.tolist()) == (LOAD, SAG)
    found = read_case_rows(kind({"name": ["a", "b"], "plate.thickness (cm)": [0.2, np.nan], "loads.udl": [1, 2]}))
    assert found.rows == [{"plate.thickness": "0.2 cm", "loads.udl": "1.0 "}, {"loads.udl": "2.0 "}]
    assert found.labels == {"name": ["a", "b"]}
    with pytest.raises(InputError, match="equally long"):
        read_overlays(kind({"x": [1, 2], "shear": [1]}))


def test_pint_quantities_are_converted_and_masked_values_left_out():
    u = pint.get_application_registry()
    x = np.ma.array([2, 6, 9, 15], mask=[0, 0, 1, 0]) * u.cm
    shear = u.Quantity(np.ma.array([1500.0, 9999, 9999, 700], mask=[0, 1, 1, 0]), "kPa")
    for found in (
        Overlay("a", x, shear, load=20 * u.kN),
        read_overlay({"x": x, "shear": shear, "load": 20 * u.kN}),
    ):
        np.testing.assert_allclose([found.x, found.shear, [found.load] * 3], [X, [1.5, np.nan, 0.7], [20e3] * 3])
    curve = LoadCurve("a", np.array([1, 2, 3, 4]) * u.kN, x, x=1 * u.m)
    np.testing.assert_allclose([curve.load, curve.deflection, [curve.x] * 3], [[1e3, 2e3, 4e3], X, [1e3] * 3])
    with pytest.raises(InputError, match="a: shear: must be a stress"):
        Overlay("a", X, np.ones(3) * u.kN)


def gauge_table(rng):
    xs, loads = (
        sorted(rng.sample(range(5, 900), rng.randint(2, 6))),
        sorted(rng.sample(range(5, 90), rng.randint(1, 4))),
    )
    strain = {(x, p): round(rng.uniform(-50, 3000), 1) for x in xs for p in loads}
    return rng.choice(
        [
            [["x (mm)", *(f"{p} kN (µε)" for p in loads)], *([x, *(strain[x, p] for p in loads)] for x in xs)],
            [["Load (kN)", *(f"SG ({x} mm) [µε]" for x in xs)], *([p, *(strain[x, p] for x in xs)] for p in loads)],
            [["x", "Force", "Strain"], ["mm", "kN", "µε"], *([x, p, strain[x, p]] for p in loads for x in xs)],
        ]
    )


def curve_table(rng):
    rows = [
        [k / 2, round(1.1 * k, 2), round(rng.uniform(0, 120), 2), round(0.97 * k, 2)] for k in range(rng.randint(3, 40))
    ]
    return [["Time (s)", "Position (mm)", "Load (kN)", "Deflection (mm)"], *rows]


def table_of_tests(rng):
    rows = [
        [f"B{k}", round(rng.uniform(1, 4), 2), rng.randint(20, 60), round(rng.uniform(9, 200), 1)] for k in range(6)
    ]
    return [["specimen", "plate.thickness", "beam.concrete.strength", "test.failure_load (kN)"], *rows]


def saved_otherwise(rows, rng):
    """With another separator, decimal mark, quoting and line end, and with titles and empty rows."""
    comma, width = rng.random() < 0.5, len(rows[0])
    rows = [
        [str(cell).replace(".", ",") if comma and not isinstance(cell, str) else cell for cell in row] for row in rows
    ]
    for _ in range(rng.randint(0, 3)):
        rows.insert(rng.randint(0, len(rows)), rng.choice([[], [""] * width]))
    titles = [
        ["Load test of beam B2, 4 March 2025"],
        ["Operator", "A. N."],
        ["Span", 2400, "mm"],
        ["2025"],
        ["test.csv"],
    ]
    titles += [
        ["Date", "04.03.2025", "10:15"],
        ["# Load-deflection and strain"],
        ["Load cell", "500 kN"],
        ["Series", 3, 12],
    ]
    rows[:0] = [
        [*title, *[""] * rng.choice([0, width - len(title)])] for title in rng.sample(titles, rng.randint(0, 3))
    ]
    text, quoting = io.StringIO(), rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(text, delimiter=rng.choice(",;\t"), quoting=quoting, lineterminator=rng.choice("\n\r")).writerows(rows)
    return text.getvalue()


@pytest.mark.parametrize("make", [gauge_table, curve_table, table_of_tests])
def test_a_table_reads_the_same_however_it_was_saved(saved, make, seeds=range(60)):
    def numbers(text):
        if make is table_of_tests:
            return read_case_rows(saved(text))[:3]
        keys = ("name", "x", "load", "strain", "deflection")
        return [
            [np.ravel(getattr(each, key, None)).tolist() for key in keys] for each in read_measurements(saved(text))
        ]

    for seed in seeds:
        rows = make(rng := random.Random(seed))
        plain, other = "\n".join(",".join(map(str, row)) for row in rows), saved_otherwise(rows, rng)
        assert numbers(other) == numbers(plain), other
