"""Tables in Word files, PDFs and mails; files in zip folders and mails; what a sheet has on paper."""

import io
import json
import struct
import zipfile

import pypdf
import pytest
from openpyxl.comments import Comment
from PIL import Image
from pypdf.annotations import Text
from reportlab.pdfgen.canvas import Canvas

from hcr_desk.desk.intake.inbox import uploads_at
from hcr_desk.sheets.formats.detect import read_sheets
from hcr_desk.sheets.formats.packing import zipped
from hcr_desk.sheets.formats.rtf import unpacked
from hcr_desk.sheets.grid import text_of
from tests.office import ROOT, Office, libreoffice, needs_libreoffice
from tests.sheets.documents import (
    compound,
    docx,
    html_table,
    mail,
    outlook_parts,
    paragraph,
    pdf,
    word_table,
    word_text,
)
from tests.sheets.files import xlsx

FOLDER = ROOT / "tests" / "cases" / "returns-2"
HEAD = ["Vessel", "Departure", "Return", "Ice", "Catch (kg)"]
ROWS = [
    HEAD,
    ["Lady Mira II", "2024-03-01", "2024-03-10", "", "12,950.5"],
    ["Gull", "2024-03-02", "2024-03-08", "40", "800"],
    ["Sea Star of Hope", "2024-03-12", "2024-03-15", "", "2100"],
]
FULL = [[*row[:3], row[4]] for row in ROWS]
CSV = b"Vessel,Departure,Return,Catch (kg)\nGull,2024-03-01,2024-03-10,3000\n"
GRID = ("GRID", (0, 0), (-1, -1), 0.5, "black")
STYLES = {
    "ruled": [GRID],
    "unruled": [],
    "figures on the right": [("ALIGN", (1, 1), (-1, -1), "RIGHT")],
    "centred header": [("ALIGN", (0, 0), (-1, 0), "CENTER"), ("ALIGN", (3, 1), (-1, -1), "RIGHT")],
    "rules between columns": [("BOX", *GRID[1:]), ("LINEAFTER", *GRID[1:])],
    "frame": [("BOX", *GRID[1:]), ("LINEBELOW", *GRID[1:])],
}


def grid(content):
    (sheet,) = read_sheets(content)
    rows = ([text_of(cell) for cell in row] for row in sheet.rows)
    return [row[: max(at for at, cell in enumerate(row) if cell) + 1] for row in rows if any(row)]


@pytest.fixture
def dropped(tmp_path):
    def drop(name, content):
        (tmp_path / name).write_bytes(content)
        uploads = uploads_at(tmp_path / name)
        assert all(read_sheets(one.content) == one.sheets for one in uploads if one.sheets)
        return uploads

    return drop


@pytest.mark.parametrize(
    "name", ["word-table.docx", "pdf-table.pdf", "mail-body.eml", "zipped.zip", "forwarded-mail.eml"]
)
def test_a_case_imports_with_no_flags(tmp_path, name):
    case = next(one for one in json.loads((FOLDER / "expected.json").read_bytes()) if one["file"] == name)
    office = Office(tmp_path, "A", "B")
    office.today = "2026-12-01"
    said = str(office.take(FOLDER / name, processor="A")["problems"])
    assert {month: list(office.figures(month)) for month in case["totals"]} == case["totals"]
    assert ("Check its rows and columns" in said) == (name in ("pdf-table.pdf", "mail-body.eml"))


@pytest.mark.parametrize("widths", [None, [110, 90, 90, 70, 110]])
@pytest.mark.parametrize("style", STYLES)
def test_a_pdf_keeps_its_cells_and_the_text_around_them(style, widths):
    title, note = "Landings of seabob at the wharf in March 2024, as weighed", "Gull landed 300 kg more on 9 March."
    assert grid(pdf(ROWS, STYLES[style], widths, [title], [paragraph(note)])) == [[title], *ROWS, [note]]


@pytest.mark.parametrize("repeat", [0, 1])
@pytest.mark.parametrize("style", STYLES)
def test_a_column_that_is_empty_on_later_pages_shifts_nothing(style, repeat):
    rows = [*ROWS, *([f"Boat {number}", "2024-03-01", "2024-03-10", "", str(900 + number)] for number in range(90))]
    found = grid(pdf(rows, STYLES[style], repeat=repeat))
    assert [row for row in found if row != HEAD] == rows[1:]
    assert found.count(HEAD) == (3 if repeat else 1)


@pytest.mark.parametrize("level", ["TOP", "MIDDLE", "BOTTOM"])
@pytest.mark.parametrize("style", ["ruled", "unruled"])
def test_a_name_that_wraps_stays_one_name(style, level):
    rows = [[paragraph(row[0]), *row[1:]] for row in ROWS]
    assert grid(pdf(rows, [*STYLES[style], ("VALIGN", (0, 0), (-1, -1), level)], [72, 80, 80, 50, 80])) == ROWS


@pytest.mark.parametrize("style", ["ruled", "unruled"])
def test_a_header_over_two_columns_of_a_pdf(style):
    rows = [["Vessel", "Dates", "", "Catch"], ["", "Out", "In", "(kg)"], *FULL[1:]]
    spanned = [*STYLES[style], ("SPAN", (1, 0), (2, 0)), ("ALIGN", (1, 0), (2, 0), "CENTER")]
    content = pdf(rows, spanned, [100, 80, 80, 80])
    assert (grid(content), read_sheets(content)[0].merged) == (rows, [(0, 1, 0, 2)])


def test_a_pdf_whose_text_is_turned():
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(pdf(ROWS, [GRID])))
    writer.pages[0].rotate(90).transfer_rotation_to_content()
    writer.write(turned := io.BytesIO())
    assert grid(turned.getvalue()) == ROWS


def test_a_text_file_that_starts_like_a_mail_is_none():
    assert read_sheets(b"From: a@alpha.example,,,\nSubject: March,,,\n\n" + CSV)[0].cautions == []


def test_a_struck_row_in_a_pdf():
    rows = [*ROWS[:3], [paragraph("<strike>Sea Star</strike>"), *ROWS[3][1:]]]
    assert read_sheets(pdf(rows, [GRID], [90] * 5))[0].struck == {(3, 0)}


def scan(unseen=()):
    canvas = Canvas(out := io.BytesIO())
    canvas.drawInlineImage(Image.new("L", (20, 20)), 0, 0, 500, 700)
    for row, cells in enumerate(unseen):
        for column, cell in enumerate(cells):
            canvas.drawString(100 * column, 600 - 20 * row, cell, mode=3)
    canvas.save()
    return out.getvalue()


@pytest.mark.parametrize(
    "content", [scan(), scan(FULL), b"\xff\xd8\xff\xe0", b"II*\0", mail(files={"a.pdf": scan()})], ids=range(5)
)
def test_a_scan_is_refused_with_the_way_to_type_it_in(dropped, content):
    ((problem,),) = (one.problems for one in dropped("file", content))
    assert problem.blocks and "scan or photo" in problem.message and "Returns, Type in a trip" in problem.message


def test_a_pdf_with_a_scanned_page_a_password_or_no_end(dropped):
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(pdf(ROWS)))
    writer.append(io.BytesIO(scan()))
    writer.add_annotation(0, Text(rect=(5, 5, 9, 9), text="Gull is void"))
    writer.write(both := io.BytesIO())
    (upload,) = dropped("a.pdf", both.getvalue())
    assert "on page 2" in upload.problems[1].message and upload.sheets[0].printed == ["Gull is void"]
    writer.encrypt("secret")
    writer.write(locked := io.BytesIO())
    assert dropped("a.pdf", locked.getvalue())[0].problems[0].code == "password-protected"
    assert "cut short" in dropped("a.pdf", pdf(ROWS)[:-60])[0].problems[0].message


def test_a_word_file_with_merges_notes_and_changes():
    changed = "<w:p><w:del><w:r><w:delText>700</w:delText></w:r></w:del><w:ins><w:r><w:t>800</w:t></w:r></w:ins></w:p>"
    noted = '<w:p><w:r><w:t>Gu</w:t></w:r><w:r><w:t>ll</w:t><w:commentReference w:id="1"/></w:r></w:p>'
    rows = [
        ["Vessel", '<w:tcPr><w:gridSpan w:val="2"/></w:tcPr>' + word_text("Dates"), "Catch (kg)"],
        ['<w:tcPr><w:vMerge w:val="restart"/></w:tcPr>' + noted, "2024-03-01", "2024-03-04", changed],
        ["<w:tcPr><w:vMerge/></w:tcPr><w:p/>", "2024-03-06", "2024-03-09", word_text("950") + word_text("300")],
    ]
    comment = f'<w:comment w:id="1">{word_text("void")}</w:comment>'
    content = docx("March", word_table([[word_table(rows)]]), "Regards", header1="In lb", comments=comment)
    assert grid(content) == [
        ["March"],
        ["Vessel", "Dates", "", "Catch (kg)"],
        ["Gull", "2024-03-01", "2024-03-04", "800"],
        ["", "2024-03-06", "2024-03-09", "950; 300"],
        ["Regards"],
    ]
    (sheet,) = read_sheets(content)
    assert (sheet.merged, sheet.printed, sheet.comments) == ([(1, 1, 1, 2), (2, 0, 3, 0)], ["In lb"], {(2, 0): "void"})
    assert "tracked changes" in sheet.cautions[0]


def test_a_table_in_a_mails_html_within_a_frame():
    html = f"<table><tr><td><p>Weights in <b>kg</b></p>{html_table(ROWS)}</td></tr><tr><td>Regards</td></tr></table>"
    assert grid(mail("See below", html)) == [["Landings"], ["Weights in kg"], *ROWS, ["Regards"]]


@pytest.mark.parametrize(
    ("rows", "line"),
    [
        (ROWS, "{:18}{:12}{:12}{:>5}{:>12}"),
        (ROWS, "> {:18}{:12}{:12}{:5}{:12}"),
        (ROWS, "| {} | {} | {} | {} | {} |"),
        (ROWS, "{}\t{}\t{}\t{}\t{}"),
        (ROWS, '{},{},{},{},"{}"'),
        (FULL, "{}   {}   {}   {}"),
        (FULL, "{}\t\t{}\t{}\t{}"),
    ],
)
def test_a_table_in_a_mails_plain_text(rows, line):
    table = "\n".join(line.format(*row) for row in rows)
    assert grid(mail(f"Good day\n\n{table}\n-----\nRegards")) == [["Landings"], ["Good day"], *rows, ["Regards"]]


def test_every_file_in_a_zip_is_offered_or_named(dropped):
    inner = mail(files={"b.zip": zipped({"b.csv": CSV})})
    files = {
        "c.pdf": pdf(ROWS),
        "x/a.csv": CSV,
        "y/a.csv": CSV,
        "m.eml": inner,
        "readme.txt": b"Hello",
        "__MACOSX/._a": b"",
    }
    uploads = dropped("all.zip", zipped(files))
    assert [one.name for one in uploads] == ["x - a.csv", "y - a.csv", "b.csv", "c.pdf"]
    assert [one.sender for one in uploads] == ["", "", "clerk@alpha.example", ""]
    assert all("also holds readme.txt." in one.problems[-1].message for one in uploads)


def test_a_command_takes_the_spreadsheet_and_names_a_table_beside_it(tmp_path):
    office, path = Office(tmp_path, "Alpha"), tmp_path / "a.eml"
    path.write_bytes(mail(html=html_table([["Tel", "2234567"], ["Fax", "+592 223 4568"]]), files={"a.csv": CSV}))
    assert "also" not in str(office.take(path, "--dry-run")["problems"])
    path.write_bytes(mail(html=html_table(ROWS), files={"a.csv": CSV, "b.pdf": pdf(ROWS)}))
    assert "also a table in b.pdf and a.eml" in str(office.take(path)["problems"])
    assert office.figures("2024-03") == (3000, 10)


def test_the_limits_of_a_container(dropped):
    content = zipped({"a.csv": CSV})
    for _ in range(4):
        content = zipped({"a.zip": content})
    assert dropped("a.zip", content)[0].sheets
    for files in ({"a.zip": content}, {f"{number}.csv": CSV for number in range(101)}):
        assert dropped("a.zip", zipped(files))[0].problems[0].code == "too-large"
    assert dropped("a.zip", zipped({"a.csv": CSV}).replace(b"3000", b"8000"))[0].problems[0].code == "file-damaged"


def test_an_outlook_mail_with_a_workbook_and_a_forwarded_table(dropped):
    inner = outlook_parts({"0037": "April", "0C1F": "a@alpha.example"}, {"1013": html_table(ROWS).encode()})
    content = compound(outlook_parts({"5D01": "b@beta.example"}, files={"Mär.xlsx": xlsx(FULL)}, forwarded=inner))
    book, text = dropped("a.msg", content)
    assert (book.name, book.sender, grid(book.content)) == ("Mär.xlsx", "b@beta.example", FULL)
    assert (text.sender, grid(text.content)) == ("a@alpha.example", [["April"], *ROWS])
    assert dropped("a.msg", content[:-900])[0].problems[0].code == "file-damaged"


def test_an_outlook_mail_whose_html_is_only_in_its_rtf(dropped):
    cells = ("".join(rf"{{\*\htmltag148 <td>}}\htmlrtf {{x\htmlrtf0 {c}\htmlrtf }}\htmlrtf0 " for c in r) for r in ROWS)
    rows = "".join(r"{\*\htmltag96 <tr>}" + row for row in cells)
    rtf = (r"{\rtf1\fromhtml1{\fonttbl{\f0 Arial;}}Jos\'e9{\*\htmltag96 <table>}" + rows + "}").encode()
    packed = struct.pack("<2I4sI", len(rtf) + 12, len(rtf), b"MELA", 0) + rtf
    (upload,) = dropped("a.msg", compound(outlook_parts(data={"1009": packed})))
    assert grid(upload.content) == [["José"], *ROWS]


def test_packed_rtf():
    packed = "2d0000002b0000004c5a4675f1c5c7a703000a007263706731323542320af32068656c090020627705b06c647d0a800fa0"
    assert unpacked(bytes.fromhex(packed)) == b"{\\rtf1\\ansi\\ansicpg1252\\pard hello world}\r\n"


@pytest.mark.parametrize("entry", ["xl/workbook.xml", "xl/worksheets/sheet1.xml"])
def test_an_entry_with_two_times_is_no_damage(entry):
    content = bytearray(xlsx(FULL))
    content[zipfile.ZipFile(io.BytesIO(content)).getinfo(entry).header_offset + 10] ^= 1
    assert grid(bytes(content)) == FULL


def on_paper(book):
    sheet = book.active
    sheet.oddHeader.left.text, sheet.oddHeader.right.text = '&"Arial,Bold"&14Live weight, in lb', "Salt && Sons"
    sheet.oddFooter.center.text = "Page &P"
    sheet["A2"].comment = Comment("void", "Clerk")
    sheet.merged_cells.add("D2:D3")


def test_page_headers_and_footers_are_plain_text():
    assert read_sheets(xlsx(FULL, edit=on_paper))[0].printed == ["Live weight, in lb", "Salt & Sons", "Page"]


@needs_libreoffice
@pytest.mark.parametrize("kind", ["ods", "fods", "xls"])
def test_headers_comments_and_merges_in_other_formats(tmp_path, kind):
    (tmp_path / "a.xlsx").write_bytes(xlsx(FULL, edit=on_paper))
    (sheet,) = read_sheets(libreoffice(tmp_path, kind, tmp_path / "a.xlsx")[0].read_bytes())
    assert (sheet.printed, sheet.comments) == (["Live weight, in lb", "Salt & Sons", "Page"], {(1, 0): "void"})
    assert (text_of(sheet.cell(1, 0)), sheet.merged) == ("Lady Mira II", [(1, 3, 2, 3)])
