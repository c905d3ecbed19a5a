import io
import random
import re
import subprocess
import unicodedata
import zipfile
from pathlib import Path

import pytest
from msoffcrypto.format.ooxml import OOXMLFile
from openpyxl.comments import Comment
from openpyxl.styles import Font
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from hcr_desk.desk.uploads import load
from hcr_desk.sheets.formats.detect import read_sheets
from hcr_desk.sheets.problems import Unreadable
from tests.office import libreoffice, needs_libreoffice
from tests.sheets.files import HEAD, TRIPS, A, B, C, assert_clean, delimited, problems, read, rezipped, xlsb, xlsx

CLEAN = [HEAD, *TRIPS]
SHEET = "xl/worksheets/sheet1.xml"
GRADED = [[*HEAD[:3], "90/110 (kg)", "110/130 (kg)"], [*A, 1000, 200.5], [*B, 1000, 500], [*C, 800, 0]]


def refusal(content):
    with pytest.raises(Unreadable) as caught:
        read_sheets(content)
    return caught.value.code


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "mac_roman"]
)
def test_text_in_any_encoding_and_separator(separator, encoding):
    assert_clean(read(delimited(CLEAN, separator, encoding)))


@pytest.mark.parametrize("end", ["\n", "\r"])
def test_line_ends_and_a_declared_separator(end):
    assert_clean(read(b"sep=;" + end.encode() + delimited(CLEAN, ";", end=end)))


def test_a_stray_byte_or_split_accents_do_not_change_the_names():
    assert_clean(read(delimited(CLEAN) + b"Prepared by \xe9\r\n"))
    assert_clean(read(unicodedata.normalize("NFD", delimited(CLEAN).decode()).encode()))


def test_a_web_page_saved_as_xls():
    page = """<html><body><h1>Landings</h1><table>
      <tr><th rowspan=2>Vessel<th colspan=2>Date<th rowspan=2>Catch<br>(kg)</tr><tr><th>Departure<th>Return</tr>
      <tr><td rowspan=2>&Ntilde;and&uacute;<td>2024-03-02<td>2024-03-08<td>1,200.5</tr>
      <tr><td>2024-03-10<td>2024-03-17<td>&nbsp;1,500</tr>
      <tr style="display: none"><td><b>Gull</b><td>2024-03-20<td>2024-03-26<td>800</tr></table>"""
    assert_clean(read(page.encode()), "hidden-rows")


@pytest.mark.parametrize("name", ["return.csv", "return.xls", "return.xlsm", "return"])
def test_the_format_is_told_by_content(office, name):
    (office.folder / name).write_bytes(xlsx(CLEAN))
    assert office.take(office.folder / name)["catch_kg"] == 3500.5


@pytest.mark.parametrize("epoch_1904", [False, True])
def test_binary_workbooks(epoch_1904):
    assert_clean(read(xlsb(CLEAN, hidden=[2], epoch_1904=epoch_1904)), "hidden-rows")
    assert problems(read(xlsb([*GRADED[:3], [*C, 800, "#"]], epoch_1904=epoch_1904))) == ["cell-error"]


@needs_libreoffice
def test_libreoffice_agrees_that_our_binary_sample_is_a_workbook(tmp_path):
    (tmp_path / "a.xlsb").write_bytes(xlsb(CLEAN, hidden=[2]))
    assert_clean(read(libreoffice(tmp_path, "xlsx", tmp_path / "a.xlsb")[0].read_bytes()), "hidden-rows")


@needs_libreoffice
@pytest.mark.parametrize("kind", ["xlsx", "xlsm", "xls", "ods"])
def test_workbooks_saved_by_libreoffice(tmp_path, kind):
    def hide(book):
        book.active.row_dimensions[4].hidden = True

    samples = {
        "merged": xlsx([HEAD, TRIPS[0], [None, *B[1:], "=1000+500"], TRIPS[2]], merge=["A2:A3"], edit=hide),
        "error": xlsx([*GRADED[:3], [*C, 800, "=1/0"]]),
        "mac": xlsx(
            [HEAD, [A[0], 43891, 43897, 1200.5], *TRIPS[1:]],
            edit=lambda book: setattr(book, "epoch", CALENDAR_MAC_1904),
        ),
    }
    for name, content in samples.items():
        (tmp_path / f"{name}.xlsx").write_bytes(content)
    merged, error, mac = (
        read(path.read_bytes()) for path in libreoffice(tmp_path, kind, *(tmp_path / f"{n}.xlsx" for n in samples))
    )
    assert_clean(merged, "hidden-rows")
    assert [(p.code, p.place) for p in error.problems] == [("cell-error", "sheet 'Data', row 4, column E")]
    assert_clean(mac)


@pytest.mark.parametrize("value", ["=700+100", "#REF!"])
def test_an_uncalculated_formula_or_an_error_is_never_zero(value):
    assert problems(read(xlsx([*GRADED[:3], [*C, 0, value]]))) == ["cell-error"]


def test_a_placeholder_zero_for_a_formula_is_never_zero():
    content = rezipped(
        xlsx([*CLEAN[:3], [*C, "=700+100"]]), SHEET, lambda xml: re.sub(rb"</f><v ?/?>(</v>)?", b"</f><v>0</v>", xml)
    )
    assert problems(read(content)) == ["cell-error"]


@pytest.mark.parametrize("size", [b"A1", b"A1:B2", b"A1:XFD1048576"])
def test_a_wrong_declared_size(size):
    assert_clean(read(rezipped(xlsx(CLEAN), SHEET, lambda xml: xml.replace(b"A1:D4", size))))


def test_formatting_at_the_sheet_s_edge_is_harmless_and_a_value_there_is_named():
    assert_clean(read(xlsx(CLEAN, edit=lambda book: setattr(book.active["XFD1048576"], "font", Font(bold=True)))))
    reading = read(xlsx(CLEAN, edit=lambda book: book.active.cell(90_000, 16_384, "x")))
    assert_clean(reading, "not-read")
    assert "XFD90000" in reading.problems[0].message


def test_the_size_limits(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(50_000_001)
    assert "larger than 50 MB" in load(tmp_path / "big.csv").problems[0].message
    assert refusal(b"a,b\n" * 1_000_002) == "too-large"
    assert refusal(xlsx(CLEAN, edit=lambda book: book.active.cell(1_000_002, 1, "x"))) == "too-large"
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/workbook.xml", "w") as part,
    ):
        for _ in range(501):
            part.write(bytes(1_000_000))
    assert refusal(packed.getvalue()) == "too-large"


def test_a_password():
    locked = io.BytesIO()
    OOXMLFile(io.BytesIO(xlsx(CLEAN))).encrypt("secret", locked)
    assert refusal(locked.getvalue()) == "password-protected"


def test_a_file_open_in_excel(tmp_path, monkeypatch):
    path = tmp_path / "march.xlsx"
    path.write_bytes(xlsx(CLEAN))
    (tmp_path / "~$march.xlsx").write_bytes(b"owner")
    assert "unsaved changes are not" in load(path).problems[0].message
    assert load(tmp_path / "~$march.xlsx").problems[0].code == "file-in-use"

    def locked(*_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(Path, "open", locked)
    assert "open in Excel" in load(path).problems[0].message


@pytest.mark.parametrize(
    "content", [b"%PDF-1.7 a,b\nc,d", b"\x89PNG\r\n", random.Random(1).randbytes(3000), b"A letter.\n"]
)
def test_other_kinds_of_file(content):
    assert refusal(content) == "not-a-spreadsheet"


def test_a_file_cut_short():
    whole = xlsx(CLEAN)
    assert {refusal(whole[:length]) for length in range(10, len(whole) - 30, 211)} == {"file-damaged"}


def test_a_stray_quotation_mark_cannot_swallow_trips():
    assert (
        refusal(delimited([[*HEAD, "Note"], [*TRIPS[0], '"torn net'], [*TRIPS[1], ""], [*TRIPS[2], ""]]))
        == "file-damaged"
    )


@pytest.mark.parametrize("extra", [[], ["Note"]])
def test_an_unquoted_thousands_comma_is_not_read_as_one_kg(extra):
    content = delimited([HEAD + extra, *([*trip, *[""] * len(extra)] for trip in TRIPS)]).replace(b"1500", b"1,500")
    assert problems(read(content)) == ["ragged-row"]


def styled(book):
    book.active["D2"].number_format = '0.0" lb"'
    book.active["A4"].font = Font(strike=True)


def test_a_unit_in_a_format_a_strike_and_a_comment_are_seen_in_xlsx():
    def edit(book):
        styled(book)
        book.active["B3"].comment = Comment("void", "clerk")

    (sheet,) = read_sheets(xlsx(CLEAN, edit=edit))
    assert (sheet.shown, sheet.struck, sheet.comments) == ({(1, 3): "lb"}, {(3, 0)}, {(2, 1): "void"})


@needs_libreoffice
@pytest.mark.parametrize("kind", ["xls", "ods", "fods"])
def test_a_unit_in_a_format_and_a_strike_are_seen_in_other_formats(tmp_path, kind):
    (source := tmp_path / "styled.xlsx").write_bytes(xlsx(CLEAN, edit=styled))
    subprocess.run(
        ["soffice", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--convert-to", kind, source],
        cwd=tmp_path,
        check=True,
        capture_output=True,
    )
    (sheet,) = read_sheets(source.with_suffix(f".{kind}").read_bytes())
    assert (sheet.shown, sheet.struck) == ({(1, 3): "lb"}, {(3, 0)})


def test_a_unit_in_a_format_and_a_strike_are_seen_in_xml_and_web_pages():
    xml = """<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
      xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Styles><Style ss:ID="a"><Font ss:StrikeThrough="1"/>
      <NumberFormat ss:Format="0\\ &quot;lb&quot;"/></Style></Styles><Worksheet ss:Name="S"><Table><Row>
      <Cell ss:Index="2" ss:StyleID="a"><Data ss:Type="Number">5</Data></Cell></Row></Table></Worksheet></Workbook>"""
    (sheet,) = read_sheets(xml.encode())
    assert (sheet.shown, sheet.struck) == ({(0, 1): "lb"}, {(0, 1)})
    (sheet,) = read_sheets(b"<html><table><tr><td>a<td><s>5 lb</s></table>")
    assert (sheet.rows, sheet.struck) == ([["a", "5 lb"]], {(0, 1)})
