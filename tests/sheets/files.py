"""Three trips, and ways of writing them to a file."""

import io
import struct
import zipfile
from datetime import date

import openpyxl
import pytest

from hcr_desk.returns.model.context import Context
from hcr_desk.returns.model.options import Habits, Options
from hcr_desk.returns.reading import read_return
from hcr_desk.sheets.formats.detect import read_sheets

HEAD = ["Vessel", "Departure date", "Return date", "Catch (kg)"]
TRIPS = [
    ["Ñandú", date(2024, 3, 2), date(2024, 3, 8), 1200.5],
    ["Ñandú", date(2024, 3, 10), date(2024, 3, 17), 1500],
    ["Gull", date(2024, 3, 20), date(2024, 3, 26), 800],
]
A, B, C = (trip[:3] for trip in TRIPS)


def read(content, **options):
    return read_return(read_sheets(content), Options(**options), Habits(), Context(today=date(2025, 1, 1)))


def problems(reading):
    return [str(problem.code) for problem in reading.problems]


def assert_clean(reading, *warnings):
    assert problems(reading) == list(warnings), reading.problems
    found = [
        [trip.vessel, trip.departed, trip.returned, pytest.approx(trip.catch_kg, abs=0.01)] for trip in reading.trips
    ]
    assert found == TRIPS


def xlsx(rows=None, merge=(), edit=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, cells in (sheets or {"Data": rows}).items():
        sheet = book.create_sheet(name)
        for row in cells:
            sheet.append(row)
        for span in merge:
            sheet.merge_cells(span)
    if edit:
        edit(book)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def delimited(rows, separator=",", encoding="utf-8", end="\r\n"):
    def cell(value):
        text = "" if value is None else str(value)
        return f'"{text}"' if separator in text else text

    return "".join(separator.join(map(cell, row)) + end for row in rows).encode(encoding)


def rezipped(content, name, change):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as new:
        for member in old.namelist():
            data = old.read(member)
            if member == name:
                assert change(data) != data
                data = change(data)
            new.writestr(member, data)
    return out.getvalue()


def xlsb(rows, hidden=(), epoch_1904=False):
    """A minimal binary workbook, since no free program writes one. Dates are plain serials; '#' is an error cell."""

    def record(kind, body=b""):
        def number(value):
            return bytes([value]) if value < 128 else bytes([value & 127 | 128, value >> 7])

        return number(kind) + number(len(body)) + body

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def cell(column, value):
        start = struct.pack("<II", column, 0)
        if isinstance(value, date):
            value = (value - (date(1904, 1, 1) if epoch_1904 else date(1899, 12, 30))).days
        if value == "#":
            return record(3, start + b"\x07")
        return record(6, start + text(value)) if isinstance(value, str) else record(5, start + struct.pack("<d", value))

    data = b"".join(
        record(0, struct.pack("<IIHBBBI", at, 0, 300, 0, 0x10 * (at in hidden), 0, 0))
        + b"".join(cell(*pair) for pair in enumerate(row))
        for at, row in enumerate(rows)
    )
    extent = record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1))
    schemas = "http://schemas.openxmlformats.org"

    def links(kind, target):
        link = f'<Relationship Id="rId1" Type="{schemas}/officeDocument/2006/relationships/{kind}" Target="{target}"/>'
        return f'<Relationships xmlns="{schemas}/package/2006/relationships">{link}</Relationships>'

    sheets = record(143) + record(156, struct.pack("<II", 0, 1) + text("rId1") + text("Data")) + record(144)
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{schemas}/package/2006/content-types">'
        '<Default Extension="bin" ContentType="application/vnd.ms-excel.sheet.binary.macroEnabled.main"/></Types>',
        "_rels/.rels": links("officeDocument", "xl/workbook.bin"),
        "xl/_rels/workbook.bin.rels": links("worksheet", "worksheets/sheet1.bin"),
        "xl/workbook.bin": record(131)
        + record(153, struct.pack("<II", epoch_1904, 0) + text(""))
        + sheets
        + record(157, bytes(26))
        + record(132),
        "xl/worksheets/sheet1.bin": record(129) + extent + record(145) + data + record(146) + record(130),
    }
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return out.getvalue()
