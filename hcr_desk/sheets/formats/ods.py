"""OpenDocument spreadsheets."""

import zipfile
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from hcr_desk.sheets.formats.size import MOST_ROWS, require_extent
from hcr_desk.sheets.formats.values import Marks, load_values
from hcr_desk.sheets.grid import NO_STORED_VALUE, Sheet

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def read_ods(content: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    marks: dict[str, Marks] = {}
    name, row, widest, epoch_1904 = "", 0, 0, False
    with archive.open("content.xml") as stream:
        for event, element in iterparse(stream, ("start", "end")):
            if event == "start":
                if element.tag == _TABLE + "table":
                    name, row, widest = element.attrib[_TABLE + "name"], 0, 0
                    marks[name] = Marks()
            elif element.tag == _TABLE + "null-date":
                epoch_1904 = element.get(_TABLE + "date-value", "").startswith("1904")
            elif element.tag == _TABLE + "table-row":
                rows = range(row, row + int(element.get(_TABLE + "number-rows-repeated", 1)))
                if width := _mark_row(element, rows[:MOST_ROWS], marks[name]):
                    widest = max(widest, width)
                    require_extent(rows.stop, widest, name)
                row = rows.stop
                element.clear()
    return load_values(content, marks, epoch_1904=epoch_1904)


def _mark_row(element: Element, rows: range, marks: Marks) -> int:
    """Returns how far the row's content reaches."""
    column = width = 0
    for cell in element:
        repeated = int(cell.get(_TABLE + "number-columns-repeated", 1))
        down, across = (int(cell.get(f"{_TABLE}number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down > 1 or across > 1:
            marks.merged.append((rows.start, column, rows.start + down - 1, column + across - 1))
        formula = cell.get(_TABLE + "formula")
        if formula or cell.get(_TYPE):
            width = column + repeated
        if cell.get(_CALC_TYPE) == "error" or (formula and not cell.get(_TYPE) and not len(cell)):
            require_extent(rows.stop, width)
            text = "".join(cell.itertext()) or NO_STORED_VALUE
            marks.faults.update({(row, at): text for row in rows for at in range(column, width)})
        column += repeated
    if width and element.get(_TABLE + "visibility", "visible") != "visible":
        marks.hidden_rows.update(rows)
    return width
