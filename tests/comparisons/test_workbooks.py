"""A workbook is read as the user sees it."""

import re
import zipfile

import openpyxl
import pytest
from openpyxl.chart import LineChart
from openpyxl.styles import Font

from bondline import InputError
from comparisons import read_measurements, read_overlay
from comparisons.tables.case_rows import read_case_rows

SHEAR = [["x (mm)", "shear"], [20, 1.5], [60, 1.1], [150, 0.7]]


@pytest.fixture
def saved(tmp_path):
    def save(rows, change=lambda sheet: None, replacements=()):
        """`replacements` are patterns in the XML, for what openpyxl would not write."""
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        change(book.active)
        book.save(tmp_path / "plain.xlsx")
        with zipfile.ZipFile(tmp_path / "plain.xlsx") as old, zipfile.ZipFile(tmp_path / "book.xlsx", "w") as new:
            for name in old.namelist():
                text = old.read(name).decode()
                for pattern, other in replacements:
                    text = re.sub(pattern, other, text)
                new.writestr(name, text)
        return tmp_path / "book.xlsx"

    return save


def test_hidden_rows_and_columns_are_left_out_and_counted(saved):
    def hide(sheet):
        sheet.row_dimensions[2].hidden = sheet.row_dimensions[4].hidden = True
        sheet.column_dimensions.group("C", "D", hidden=True)

    found = read_overlay(saved([["x", "shear", "tau", "peel"], *([k, k, 9, 9] for k in range(4))], hide))
    assert (found.shear.tolist(), found.peel) == ([1, 3], None)
    assert "2 hidden or filtered rows" in found.notes[0] and "hidden columns C, D" in found.notes[1]
    cases = read_case_rows(saved([["name", "plate.thickness"], *([f"B{k}", k] for k in range(4))], hide))
    assert cases.labels == {"name": ["B1", "B3"]} and "2 hidden or filtered rows" in cases.notes[0]


@pytest.mark.parametrize(
    ("stored", "number_format"),
    [
        (1.5e6, '0.00,, "MPa"'),
        (1.5e6, r"#,##0.0,\ \k\P\a;[Red]-#,##0.0,\ \k\P\a"),
        (1500, "0.00,_ ;-0.00,_ "),
        (1.5e6, '[<1000]0" Pa";[<1000000]0.0," kPa";0.0,," MPa"'),
        (1500, '#,##0 "kPa"'),
        (1.5, '0.000,"k"'),
        (1.5, "0"),
        (1.5, "0.00E+00"),
    ],
)
def test_a_number_is_scaled_as_its_format_shows_it(saved, stored, number_format):
    path = saved([SHEAR[0], [20, stored]], lambda sheet: setattr(sheet["B2"], "number_format", number_format))
    assert read_overlay(path).shear.tolist() == [1.5]


def test_a_load_is_shown_in_kilonewtons(saved):
    def change(sheet):
        for cell in ("A2", "A3"):
            sheet[cell].number_format = '0.0, "kN"'

    (curve,) = read_measurements(saved([["Load", "Deflection (mm)"], [0, 0], [12345, 0.4]], change))
    assert curve.load.tolist() == [0, 12345]
    found = read_case_rows(saved([["test.failure_load (kN)"], [107500]], change))
    assert found.rows == [{"test.failure_load": "107.5 kN"}]


def test_sheets_are_numbered_by_their_tabs(saved):
    def change(sheet):
        book = sheet.parent
        book.create_chartsheet("Plot", 0).add_chart(LineChart())
        book.copy_worksheet(sheet).sheet_state = "hidden"
        book.copy_worksheet(sheet)["B2"] = 9
        book.move_sheet(book.worksheets[1], -2)

    path = saved(SHEAR, change)
    assert [read_overlay(path, sheet=sheet).shear[0] for sheet in (2, 3, "Sheet Copy")] == [1.5, 9, 1.5]
    with pytest.raises(InputError, match='"Plot" is a chart'):
        read_overlay(path, sheet=1)


def test_a_zero_that_awaits_calculation_is_refused(saved):
    rows, stored = [["name", "loads.udl"], ["a", "=60-20"]], [(r"<v ?/>|<v></v>", "<v>0</v>")]
    with pytest.raises(InputError, match=r"line 2.*never calculated; open the workbook"):
        read_case_rows(saved(rows, replacements=stored))
    calculated = saved(rows, replacements=[*stored, (' fullCalcOnLoad="1"', "")])
    assert read_case_rows(calculated).rows == [{"loads.udl": "0.0 "}]
    assert read_case_rows(saved(rows, replacements=[(stored[0][0], "<v>40</v>")])).notes[0].code == "stale-formulas"


def test_strict_ooxml(saved):
    strict = [
        ("schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml"),
        ("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument"),
    ]
    assert read_overlay(saved(SHEAR, replacements=strict)).shear.tolist() == [1.5, 1.1, 0.7]


def test_empty_formats_and_huge_merged_ranges_make_no_cells(saved):
    def change(sheet):
        sheet["XFD900000"].font = sheet.parent.create_sheet("notes")["Z300000"].font = Font(bold=True)

    merged = [("</sheetData>", '</sheetData><mergeCells><mergeCell ref="D1:XFC1048576"/></mergeCells>')]
    assert read_overlay(saved(SHEAR, change, merged)).shear.tolist() == [1.5, 1.1, 0.7]


def test_a_damaged_sheet_is_named_as_that(saved):
    with pytest.raises(InputError, match="workbook that opens"):
        read_overlay(saved(SHEAR, replacements=[("</sheetData>", "")]))


@pytest.mark.parametrize(
    ("key", "stored", "number_format", "shown"),
    [
        ("plate.thickness", 0.4, '"t = "0.0" cm"', "t = 0.4 cm"),
        ("plate.thickness", 0.4, r"0.0\ \c\m;[Red]-0.0\ \c\m", "0.4 cm"),
        ("plate.thickness", "4", '@" cm"', "4 cm"),
        ("plate.thickness", 4, '_(* #,##0.00_);_(* \\(#,##0.00\\);_(* "-"??_);_(@_)', "4"),
        ("loads.udl", 5, '0.0" t/m"', "5 t/m"),
        ("loads.udl", -5, '+0.0" kN/m";-0.0" kN/m"', "-5 kN/m"),
        ("loads.reference_temperature", 293, '0" K"', "293 K"),
        ("loads.reference_temperature", 68, "0°F", "68 °F"),
        ("beam.span", 2500, '0.0," m; clear"', "2.5 m; clear"),
        ("beam.damage", 0.2, "0%", "20%"),
    ],
)
def test_a_cell_is_read_as_its_shown_text_is(saved, key, stored, number_format, shown):
    path = saved([["name", key], ["A", stored]], lambda sheet: setattr(sheet["B2"], "number_format", number_format))
    assert read_case_rows(path).rows == read_case_rows({"name": ["A"], key: [shown]}).rows


def test_a_return_in_a_wrapped_heading_is_decoded(saved):
    path = saved([["xRETURN(cm)", "shearRETURN(kPa)"], [2, 1500]], replacements=[("RETURN", "_x000D_\n")])
    found = read_overlay(path)
    assert (found.x.tolist(), found.shear.tolist()) == ([20], [1.5])
