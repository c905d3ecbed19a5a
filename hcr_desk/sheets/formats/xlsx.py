"""xlsx and xlsm workbooks.

The sheet's XML is searched as bytes: parsing it a second time would take longer than the whole import.
"""

import re
import zipfile
from collections.abc import Iterator

from defusedxml.ElementTree import fromstring

from hcr_desk.sheets.formats.size import MOST_CELLS, MOST_ROWS, require_extent
from hcr_desk.sheets.formats.values import Marks, load_values, part_paths
from hcr_desk.sheets.grid import NO_STORED_VALUE, Sheet, column_index
from hcr_desk.sheets.problems import Code, Unreadable

_TRUE = ("1", "true")
_ADDRESS = re.compile(rb"""\sr=["']([A-Z]*)(\d+)["']""")


def read_xlsx(content: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    book = fromstring(archive.read("xl/workbook.xml"))
    paths = part_paths(archive, "xl/_rels/workbook.xml.rels")
    # Programs that cannot calculate store 0 for each formula and ask Excel to work them out on opening.
    uncalculated = any(entry.get("fullCalcOnLoad") in _TRUE for entry in book.iterfind("{*}calcPr"))
    marks = {}
    for entry in book.iterfind("{*}sheets/{*}sheet"):
        link = next(value for key, value in entry.attrib.items() if key.endswith("}id"))
        name = entry.attrib["name"]
        marks[name] = _marks(archive.read(paths[link]), name, uncalculated=uncalculated)
    epoch_1904 = any(entry.get("date1904") in _TRUE for entry in book.iterfind("{*}workbookPr"))
    sheets = load_values(content, marks, epoch_1904=epoch_1904)
    if "xl/styles.xml" in archive.namelist():
        formats = fromstring(archive.read("xl/styles.xml")).iterfind("{*}numFmts/{*}numFmt")
        shown = [words for entry in formats for words in re.findall(r'"([^"]+)"', entry.get("formatCode", ""))]
        for sheet in sheets:
            sheet.formats = shown
    return sheets


def _marks(xml: bytes, name: str, *, uncalculated: bool) -> Marks:
    if prefix := re.search(rb"<(\w+:)sheetData", xml):
        xml = xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
    _require_size(xml, name)
    marks = Marks()
    for tag in re.findall(rb"""<row\s[^>]*?hidden=["'](?:1|true)["'][^>]*>""", xml) if b"hidden=" in xml else ():
        if address := _ADDRESS.search(tag):
            marks.hidden_rows.add(int(address[2]) - 1)
    for left, top, right, bottom in re.findall(rb"""<mergeCell ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)""", xml):
        marks.merged.append((int(top) - 1, column_index(left.decode()), int(bottom) - 1, column_index(right.decode())))
    for tag, text in _faults(xml, uncalculated=uncalculated):
        address = _ADDRESS.search(tag)
        if not address:
            raise Unreadable(Code.DAMAGED, f"Sheet '{name}' has a formula with no result. Save it again in Excel.")
        marks.faults[int(address[2]) - 1, column_index(address[1].decode())] = text
    return marks


def _faults(xml: bytes, *, uncalculated: bool) -> Iterator[tuple[bytes, str]]:
    """The opening tag and the text of each cell that holds an error or a formula with no result."""
    for found in re.finditer(rb"<f[ >/]", xml):
        start = xml.rfind(b"<c", 0, found.start())
        tag = xml[start : xml.index(b">", start)]
        value = re.search(rb"<v[^>]*>([^<]+)<|<is>", xml[found.start() : xml.index(b"</c>", found.start())])
        empty_text = not uncalculated and re.search(rb"""t=["']str["']""", tag)
        if (value is None and not empty_text) or (uncalculated and value and value[1] == b"0"):
            yield tag, NO_STORED_VALUE
    for found in re.finditer(rb"""t=["']e["']""", xml):
        start = xml.rfind(b"<", 0, found.start())
        if xml.startswith(b"<c ", start):
            value = re.search(rb"<v>([^<]+)<", xml[start : xml.find(b"</c>", start)])
            yield xml[start : xml.index(b">", start)], value[1].decode(errors="replace") if value else "#ERROR"


def _require_size(xml: bytes, name: str) -> None:
    """Judges by the cells themselves, since the size that a sheet declares is often wrong."""
    last = _ADDRESS.search(xml, max(0, xml.rfind(b"<row ")))
    rows = max(int(last[2]) if last else 0, xml.count(b"</row>"))
    columns = max((column_index(c.decode()) + 1 for c in set(re.findall(rb'r="([A-Z]{2,3})\d', xml))), default=26)
    if rows <= MOST_ROWS and rows * columns <= MOST_CELLS:
        return
    # Formatting alone often reaches the sheet's edge, so count only the cells that hold something.
    filled = rb"""<c\s[^>]*?r=["']([A-Z]+)(\d+)["'][^>/]*><[vfi]"""
    end = max(xml.rfind(mark) for mark in (b"</v>", b"</is>", b"</f>"))
    final = _ADDRESS.search(xml, max(0, xml.rfind(b"<c ", 0, max(0, end))))
    rows = int(final[2]) if final else rows
    require_extent(rows, 1, name)
    widest = max((found[1] for found in re.finditer(filled, xml)), key=lambda c: (len(c), c), default=b"A")
    require_extent(rows, column_index(widest.decode()) + 1, name)
