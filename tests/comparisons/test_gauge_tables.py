"""Strains by load level, in text files and in workbooks; and the rows of a sweep."""

import datetime
import zipfile

import numpy as np
import openpyxl
import pytest

import comparisons
from bondline import InputError
from comparisons import read_overlay, read_overlays
from comparisons.tables.case_rows import read_case_rows

LEVELS = [(40e3, [10, 50], [120e-6, 350e-6]), (80e3, [10, 50], [240e-6, 700e-6])]
BODY = "10,120,240\n50,350,700\n"


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "gauges.csv").write_text(text, encoding="utf-8")
        return tmp_path / "gauges.csv"

    return save


def workbook(path, change=lambda sheet: None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(sheet)
    book.save(path / "book.xlsx")
    return path / "book.xlsx"


def levels(path, **options):
    return [(each.load, each.x.tolist(), each.strain.tolist()) for each in read_overlays(path, **options)]


@pytest.mark.parametrize(
    "text",
    [
        "x (mm),40 kN (µε),80 kN (µε)\n" + BODY,
        "x,strain at 40 kN [µm/m],strain at 80 kN [µm/m]\n" + BODY,
        "x_mm,strain_40kN_microstrain,strain_80kN_microstrain\n" + BODY,
        "x,ε (×10⁻⁶) @ P=40 kN,ε (×10⁻⁶) @ P=80 kN\n" + BODY,
        "x,microstrain (40 kN),microstrain (80 kN)\n" + BODY,
        "Position,40 kN,80 kN\nmm,ue,ue\n" + BODY,
        "x,Strain,Strain\nmm,µε,µε\n,40 kN,80 kN\n" + BODY,
        "x (mm),Strain (µε),\n,40 kN,80 kN\n" + BODY,
        ",Strain (µε),\nx (mm),40 kN,80 kN\n" + BODY,
        "Beam B2, failed at 120 kN; strains in µε\nx,40 kN,0.08 MN\n" + BODY,
        "Strain (µε)\n,Load (kN),\nx,40,80\n" + BODY,
        "x,strain (µε),strain (µε)\nLoad (kN),40,80\n" + BODY,
        "Gauge,x,40 kN (µε),80 kN (µε)\nSG1,10,120,240\nSG2,50,350,700\n",
        "x,40 kN (%),80 kN (%)\n10,0.012,0.024\n50,0.035,0.07\n",
        "x,40 kN,80 kN\n10,0.012%,0.024%\n50,0.035%,0.07%\n",
        "x,40 kN,80 kN\n10,1.2e-4,2.4e-4\n50,3.5e-4,7e-4\n",
        "x;40,0 kN (‰);80,0 kN (‰)\n10;0,12;0,24\n50;0,35;0,7\n",
        "x (mm) 40 kN (µε) 80 kN (µε)\n" + BODY.replace(",", " "),
        "40 kN,,80 kN,\nx,strain (µε),x,strain (µε)\n10,120,10,240\n50,350,50,700\n",
        "P = 40 kN\nx,microstrain\n10,120\n50,350\nP = 80 kN\nx,microstrain\n10,240\n50,700\n",
        "Load (kN),x,strain (µε)\n40,10,120\n,50,350\n80,10,240\n80,50,700\n",
        "Load (kN),SG1 (10 mm),SG2 (5 cm)\n,µε,µε\n0,0,0\n40,120,350\n80,240,700\n",
    ],
)
def test_each_load_level_is_an_overlay(saved, text):
    assert levels(saved(text)) == LEVELS


def test_levels_by_name(saved):
    path = saved("x,40 kN,80 kN\n" + BODY)
    assert levels(path, columns={"strain": "(microstrain)"}) == levels(path, columns={"strain": "2+3 (µε)"}) == LEVELS
    one = read_overlay(path, columns={"strain": "80 kN (µε)"})
    assert (one.name, one.load) == ("gauges, 80 kN", 80e3)
    with pytest.raises(InputError, match="2 load levels; read it with read_overlays"):
        read_overlay(path, columns={"strain": "(µε)"})


def test_plate_force_and_deflection(saved):
    found = read_overlay(saved("x (m),Plate force (kN),Deflection (in),strain\n1,30,-0.5,0.001\n"), flip="deflection")
    np.testing.assert_equal(
        [found.x, found.plate_force, found.deflection, found.strain], [[1e3], [3e4], [12.7], [1e-3]]
    )
    assert found.load is found.shear is None


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x,strain\n10,350\n", "scale of its strains is unclear"),
        ("x,strain\n10,0.035\n", "scale of its strains is unclear"),
        ("x,40 kN,80 kN\n" + BODY, "scale of its strains is unclear"),
        ("x,strain (%)\n10,350\n", "no plate bears"),
        ("x,40 kN (MPa),80 kN (MPa)\n" + BODY, "must be a strain"),
        ("x,strain (µε),strain (µε)\n" + BODY, "could each be strain"),
        ('x,"40,000 N (µε)"\n10,120\n', "the comma may mean"),
        ("x,concrete strain (µε),shear strain (µε)\n" + BODY, "no column for"),
    ],
)
def test_unclear_strains_are_refused(saved, text, words):
    with pytest.raises(InputError, match=words):
        read_overlays(saved(text))


def test_unclear_strains_do_not_cost_the_stresses_beside_them(saved):
    found = read_overlay(saved("x,shear,strain\n10,2,350\n"))
    assert (found.shear.tolist(), found.strain) == ([2], None) and found.notes[0].code == "unused-column"


def test_a_workbook_with_titles_merged_cells_formats_and_dates(tmp_path):
    def change(sheet):
        for cells in ("A1:D1", "A3:A4", "B3:B4", "C3:D3"):
            sheet.merge_cells(cells)
        for cell in ("C4", "D4", "C5", "C6", "D5", "D6"):
            sheet[cell].number_format = '0 "kN"' if "4" in cell else "0.00%"

    day = datetime.datetime(2026, 3, 3, 10, 15)
    rows = [["Test 3, 2026"], [], ["Read", "x (m)", "Strain (%)"], [None, None, 40, 80]]
    rows += [[day, 0.01, 120e-6, 240e-6], [day, "0,05", 350e-6, 700e-6], ["Max", None, "=MAX(C5:C6)", "=MAX(D5:D6)"]]
    path = workbook(tmp_path, change, Notes=[["Cast", day], ["Cubes", 31.5, 33.0]], Gauges=rows)
    note = read_overlays(path)[0].notes[0]
    assert levels(path) == LEVELS and note.code == "summary-row" and '"Gauges"' in note and "line 7" in note


def test_the_choice_of_sheet(tmp_path, saved):
    path = workbook(tmp_path, B1=[["x", "shear"], [1.234, 2]], B2=[["x", "shear"], [1, 3]])
    assert [read_overlay(path, sheet=sheet).shear[0] for sheet in ("b2", 1, "2")] == [3, 2, 3]
    for file, sheet, words in [
        (path, None, '"B1", "B2"; choose'),
        (path, "B3", "allowed: B1, B2"),
        (saved(""), 1, "no workbook"),
    ]:
        with pytest.raises(InputError, match=words):
            read_overlay(file, sheet=sheet)


def test_a_formula_gives_the_value_that_the_spreadsheet_stored(tmp_path):
    path = workbook(tmp_path, Data=[["x", "shear"], [1, "=A2*2.5"], [2, '=IF(A3>1,"",1)']])
    with pytest.raises(InputError, match=r"line 2.*never calculated"):
        read_overlay(path)
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(tmp_path / "saved.xlsx", "w") as new:
        for name in old.namelist():
            text = old.read(name).decode().replace("<v />", "<v></v>").replace("<v/>", "<v></v>")
            new.writestr(name, text.replace("<v></v>", "<v>2.5</v>", 1).replace('r="B3"', 'r="B3" t="str"'))
    np.testing.assert_equal(read_overlay(tmp_path / "saved.xlsx").shear, [2.5, np.nan])


def test_sweep_rows_keep_labels_and_drop_what_is_no_case(saved):
    text = (
        'Beam,ｐｌａｔｅ.thickness,"loads.udl\n(kN/m)",Spec. no,Remarks\nＢ１,２,10\u00a0,1.1,"cracked,\n4,5"\n'
        "Max,4,20,1.2,\nControl,,,,\nTotal,6,30,,\nMean,3,15,,\nSource: the test report,,,,\n"
    )
    found = read_case_rows(saved(text))
    assert found.rows == [{"plate.thickness": f"{t}.0 ", "loads.udl": f"{5 * t}.0 kN/m"} for t in (2, 4)] + [{}]
    assert found.labels == {
        "Beam": ["Ｂ１", "Max", "Control"],
        "Spec. no": ["1.1", "1.2", ""],
        "Remarks": ["cracked,\n4,5", "", ""],
    }
    assert "3 rows of plate.thickness (mm), loads.udl (kN/m)" in found.reading[0] and found.notes == found.reading[1:]
    assert [note.code for note in found.notes[:2]] == ["summary-row", "text-row"]
    assert "lines 7, 8" in found.notes[0] and "line 9" in found.notes[1]


def test_a_layup_is_no_decimal_number(saved):
    assert read_case_rows(saved("plate.layup;plate.thickness\n0,90;2,5\n")).rows[0]["plate.layup"] == "0,90"


def test_sweep_rows_from_a_workbook(tmp_path):
    def change(sheet):
        sheet.merge_cells("B2:B3")
        sheet["C2"].number_format = "0%"

    rows = [["Name", "plate.thickness", "beam.damage (%)"], [7, 1.234, 0.3], ["B", None, 20], ["Sum", "=SUM(B2:B3)"]]
    found = read_case_rows(workbook(tmp_path, change, Notes=[["About"]], Cases=rows))
    assert found.rows == [{"plate.thickness": "1.234 ", "beam.damage": f"{share}.0 %"} for share in (30, 20)]
    assert found.labels == {"Name": ["7", "B"]}


def test_other_instruments_among_the_gauges_are_not_read_as_strain(tmp_path):
    text = "Load (kN),SG1 (10 mm),SG2 (30 mm),D1 (1000 mm),Concrete top (900 mm)\n,µε,µε,mm,µε\n10,10,18,0.45,-80\n"
    (tmp_path / "a.csv").write_text(text + "20,20,36,0.9,-160\n", encoding="utf-8")
    first, _ = comparisons.read_overlays(tmp_path / "a.csv")
    assert first.x.tolist() == [10, 30] and "SG1 (10 mm), SG2 (30 mm)" in first.reading[0]


@pytest.mark.parametrize("origin", ["beam end", "right end", "support"])
def test_a_distance_from_elsewhere_is_a_position_whose_origin_is_questioned(saved, origin):
    path = saved(f"Distance from {origin} (mm),strain (%)\n310,0.01\n330,0.02\n")
    assert read_overlay(path).x.tolist() == [310, 330] and read_overlay(path).notes[0].code == "other-origin"
    moved = read_overlay(path, origin=300)
    assert (moved.x.tolist(), moved.notes) == ([10, 30], ())
