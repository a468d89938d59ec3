"""Logs with one fault put in, and tables of specimens that lack a part. The numbers are made up."""

import numpy as np
import pytest
from support import example

from bondline import InputError
from bondline.notes import codes
from comparisons import read_measurements
from comparisons.tables.case_rows import read_case_rows

SAG = np.linspace(0, 16, 200)
LOAD = np.interp(SAG, [0, 0.8, 9.5, 16], [0, 24, 88, 109])


@pytest.fixture
def saved(tmp_path):
    def save(columns):
        """The first row of numbers is line 2."""
        text = columns
        if not isinstance(columns, str):
            rows = zip(*columns.values(), strict=True)
            cells = ([cell if isinstance(cell, str) else f"{cell:.3f}" for cell in row] for row in rows)
            text = "\n".join(",".join(row) for row in [list(columns), *cells])
        (tmp_path / "test.csv").write_text(text, "utf-8")
        return tmp_path / "test.csv"

    return save


def spoilt(values, rows, reading):
    return [reading if row in rows else value for row, value in enumerate(values)]


@pytest.mark.parametrize(
    ("column", "rows", "reading", "code", "lines"),
    [
        ("Load (kN)", [25], 150, "spike", "line 27"),
        ("Load (kN)", [150, 151], 0, "spike", "lines 152, 153"),
        ("Load (kN)", [199], 150, "spike", "line 201"),
        ("Load (kN)", range(60, 110), 0, "dropout", "lines 62 to 111"),
        ("Load (kN)", [80], 9.9e37, "logger-code", "line 82"),
        ("Load (kN)", [80], "#VALUE!", "error-cell", "line 82"),
        ("Load (kN)", [80], "", "missing-reading", "line 82"),
        ("Deflection (mm)", [0], 50, "spike", "line 2"),
        ("Deflection (mm)", [70], 9, "spike", "line 72"),
        ("Deflection (mm)", range(100, 122), -7.5, "dropout", "lines 102 to 123"),
        ("Deflection (mm)", range(140, 200), 0, "dropout", "lines 142 to 201"),
        ("Deflection (mm)", range(140, 200), SAG[139], "dropout", "lines 142 to 201"),
        ("Deflection (mm)", range(135, 200), -1e6, "logger-code", "lines 137 to 201"),
        ("Deflection (mm)", [9, 40], -9999, "logger-code", "lines 11, 42"),
        ("Deflection (mm)", [9], 32767, "logger-code", "line 11"),
        ("Deflection (mm)", [9], "OVER", "error-cell", "line 11"),
    ],
)
def test_a_faulty_reading_is_left_out_and_named_by_its_line(saved, column, rows, reading, code, lines):
    columns = {"Load (kN)": LOAD, "Deflection (mm)": SAG}
    (curve,) = read_measurements(saved(columns | {column: spoilt(columns[column], rows, reading)}))
    assert curve.load == pytest.approx(1e3 * np.delete(LOAD, list(rows)), abs=0.51)
    assert curve.deflection == pytest.approx(np.delete(SAG, list(rows)), abs=5.1e-4)
    assert [
        f"{lines} " in note.replace(",", " ", lines.count(",") == 0) for note in curve.notes if note.code == code
    ] == [True]


def test_a_spike_is_found_in_a_typed_table_and_in_a_gauge(saved):
    (curve,) = read_measurements(saved("Load (kN),Slip (mm)\n0,0\n10,0.1\n20,0.2\n300,0.3\n40,0.4\n50,0.5\n"))
    assert (curve.peak_load, codes(curve.notes)) == (50e3, ["spike"])
    gauges = {
        "Load (kN)": LOAD,
        "A 20 mm (µε)": spoilt(10 * LOAD, [199], -1e6),
        "B 60 mm (µε)": spoilt(20 * LOAD, [70], 0),
    }
    middle, last = read_measurements(saved(gauges), scans="71,last")
    assert np.isnan([middle.strain[1], last.strain[0]]).all() and set(codes(middle.notes)) == {"logger-code", "spike"}


@pytest.mark.parametrize("shift", [-5, 5])
def test_a_jump_that_stays_is_kept_and_named(saved, shift):
    (curve,) = read_measurements(saved({"Load (kN)": LOAD, "Deflection (mm)": SAG + shift * (SAG > 8)}))
    assert len(curve.load) == 200 and codes(curve.notes) == ["sensor-jump"] and "line 102" in curve.notes[0]


def test_a_peak_without_a_value_is_questioned(saved):
    (curve,) = read_measurements(saved("Load (kN),Deflection (mm)\n0,0\n50,4.7\n90,10.9\n#VALUE!,14.6\n"))
    assert set(codes(curve.notes)) == {"error-cell", "peak-not-on-curve"}


@pytest.mark.parametrize("seed", range(8))
def test_noise_cracks_cycles_and_the_final_fall_are_no_faults(saved, seed):
    random = np.random.default_rng(seed)
    cracks = 4 * sum(np.where(at < SAG, np.exp(at - SAG), 0) for at in random.uniform(1, 12, 5))
    order = np.r_[0:90, 90:0:-9, 0:90:9, [90] * 30, 90:200]
    load = np.append((LOAD - cracks)[order], [40, 39, 39, 39, 39]) + random.normal(0, 0.15 * seed, len(order) + 5)
    sag = np.append(SAG[order], [19, 19.1, 19.2, 19.3, 19.4]) + random.normal(0, 0.02 * seed, len(order) + 5)
    (curve,) = read_measurements(saved({"Load (kN)": load, "Deflection (mm)": sag}))
    assert curve.notes == () and len(curve.load) == len(load)


@pytest.mark.parametrize("held", [3, 20])
@pytest.mark.parametrize("unloads", [False, True])
def test_a_load_in_stages_is_no_fault_even_if_the_deflection_lags(saved, held, unloads):
    stages = np.arange(10.0, 90, 10)
    load = np.repeat(np.ravel([np.zeros(8), stages], "F") if unloads else stages, held)
    noise = np.random.default_rng(held).normal(0, 1, (2, len(load)))
    sag = np.append(load[0], load[:-1]) / 8
    (curve,) = read_measurements(
        saved({"Load (kN)": load + 0.05 * noise[0], "Deflection (mm)": sag + 0.005 * noise[1]})
    )
    assert curve.notes == ()


def test_rows_in_which_the_whole_logger_drops_out_are_left_out(saved):
    blank = range(90, 96)
    (curve,) = read_measurements(saved({"Load (kN)": spoilt(LOAD, blank, 0), "Deflection (mm)": spoilt(SAG, blank, 0)}))
    assert len(curve.load) == 194 and set(codes(curve.notes)) == {"dropout"}


@pytest.mark.parametrize(("start", "sign", "found"), [(-22, 1, []), (22, -1, ["negative-values"])])
def test_a_deflection_is_judged_by_the_way_it_moves(saved, start, sign, found):
    (curve,) = read_measurements(saved({"Load (kN)": LOAD, "Deflection (mm)": start + sign * SAG}))
    assert codes(curve.notes) == found


@pytest.mark.parametrize(
    "expression",
    [
        "0.5*Front+0.5*Back",
        "(Front + Back)/2",
        "Front/2+Back/2 (mm)",
        "mean(Front, Back)",
        "Mid-span-Seat-1",
        "4 - 0.5*(Seat-1+Seat-2)",
        "-Seat-2+Mid-span",
    ],
)
def test_sensors_are_averaged_and_subtracted(saved, expression):
    sensors = {"Front (mm)": 1.1 * SAG, "Back (mm)": 0.9 * SAG, "Mid-span (mm)": 1.2 * SAG}
    path = saved({"Load (kN)": LOAD} | sensors | {"Seat-1 (mm)": 0.2 * SAG, "Seat-2 (mm)": 0.2 * SAG})
    (curve,) = read_measurements(path, columns={"deflection": expression})
    assert curve.deflection == pytest.approx(SAG, abs=2e-3) and curve.notes == ()


def test_a_plain_sum_of_sensors_is_refused(saved):
    path = saved({"Load (kN)": LOAD, "Front (mm)": SAG, "Back (mm)": SAG})
    with pytest.raises(InputError, match=r"0.5\*2\+0.5\*3"):
        read_measurements(path, columns={"deflection": "Front+Back"})


def cases_of(path):
    return [example("reinforced-beam").with_values(row) for row in read_case_rows(path).rows]


def test_a_level_of_bars_may_be_absent(saved):
    rows = "A,-,-,226\nB,0,170,226\nC,101,160,226\nD,101,160,none\nE,0,,0\n"
    cases = cases_of(saved("Specimen,beam.bars.1.area,beam.bars.1.height,beam.bars.0.area\n" + rows))
    assert [[bar.height for bar in case.beam.bars] for case in cases] == [[30], [30], [30, 160], [160], []]


def test_a_size_that_is_not_known_is_no_absent_part(saved):
    found = read_case_rows(saved("Specimen,beam.stirrups.area\nA,n/a\nB,-\n"))
    assert found.rows[0] == {"beam.stirrups.area": "n/a"} and "no beam.stirrups in line 3" in found.reading[0]


def test_wraps_anchors_stirrups_and_the_plate_may_be_absent(saved):
    wrap = ",".join(f"beam.wraps.0.{key}" for key in ("start", "end", "thickness", "E (GPa)", "strength"))
    header = (
        f"Name,plate.width,plate.thickness,plate.anchors.length,plate.anchors.capacity (kN),beam.stirrups.area,{wrap}\n"
    )
    rows = "control,0,0,-,-,0,-,-,-,-,-\nplain,80,1.4,0,0,101,0,0,0,0,0\nall,80,1.4,200,50,101,0,400,0.2,230,3500\n"
    control, plain, full = cases_of(saved(header + rows))
    assert control.is_control and control.beam.stirrups is None and not control.beam.wraps
    assert (plain.plate.thickness, plain.plate.anchors, plain.beam.wraps) == (1.4, None, ())
    assert (full.plate.anchors.capacity, full.beam.wraps[0].E) == (50e3, 230e3)


def test_a_notch_may_be_absent(saved):
    rows = read_case_rows(saved("beam.notches.0.at (m),beam.notches.0.depth\n2,0\n2,20\n")).rows
    sound, cracked = (example("steel-girder").with_values(row) for row in rows)
    assert sound.beam.notches == () and (cracked.beam.notches[0].at, cracked.beam.notches[0].depth) == (2000, 20)


@pytest.mark.parametrize("heading", ["test.failure lod", "test.failure-laod (kN)", "bond.shear strenght"])
def test_a_misspelt_key_gets_a_suggestion(saved, heading):
    with pytest.raises(InputError, match="did you mean"):
        read_case_rows(saved(f"Name,plate.width,{heading}\nA,60,96\n"))


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_notes_beside_the_cases_are_left_out(saved, delimiter):
    text = "Name,plate.width\nA,60,,[1],First report\nB,80\n,,,[2],12 May\n".replace(",", delimiter)
    found = read_case_rows(saved(text))
    assert found.labels == {"Name": ["A", "B"]} and codes(found.notes) == ["side-note"]
    with pytest.raises(InputError, match="decimal commas"):
        read_case_rows(saved("plate.thickness,Name\n1,5,A\n"))
