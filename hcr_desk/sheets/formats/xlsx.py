"""xlsx and xlsm workbooks.

The sheet's XML is searched as bytes: parsing it a second time would take longer than the whole import.
"""

import posixpath
import re
import zipfile
from collections.abc import Iterator

from defusedxml.ElementTree import fromstring

from assessment_core.language import tr
from hcr_desk.sheets.formats.looks import Look, words_in_format
from hcr_desk.sheets.formats.packing import LINKS, WORKBOOK, zipped
from hcr_desk.sheets.formats.printed import without_codes
from hcr_desk.sheets.formats.size import MOST_CELLS, MOST_ROWS, require_extent
from hcr_desk.sheets.formats.strays import MOST_STRAYS, first_far_column
from hcr_desk.sheets.formats.values import Marks, load_values, part_paths
from hcr_desk.sheets.grid import NO_STORED_VALUE, Sheet, Spot, column_index, spot_of
from hcr_desk.sheets.problems import Code, Unreadable

_TRUE = ("1", "true")
_ADDRESS = re.compile(rb"""\sr=["']([A-Z]*)(\d+)["']""")
_FILLED_PAST_Z = re.compile(rb'<c r="([A-Z]{2,3})(\d+)"[^>/]*><[vfi].*?</c>', re.DOTALL)


def read_xlsx(content: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    book = fromstring(archive.read(WORKBOOK))
    paths, looks = part_paths(archive, LINKS), _looks(archive)
    # Programs that cannot calculate store 0 for each formula and ask Excel to work them out on opening.
    uncalculated = any(entry.get("fullCalcOnLoad") in _TRUE for entry in book.iterfind("{*}calcPr"))
    marks, cleaned = {}, {}
    for entry in book.iterfind("{*}sheets/{*}sheet"):
        path = paths[next(value for key, value in entry.attrib.items() if key.endswith("}id"))]
        name, xml = entry.attrib["name"], archive.read(path)
        if prefix := re.search(rb"<(\w+:)sheetData", xml[:100_000]):
            xml = xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
        columns = {column_index(letters.decode()) for letters in set(re.findall(rb'r="([A-Z]{2,3})\d', xml))}
        xml, strays = _without_strays(xml, columns)
        if strays:
            cleaned[path] = xml
        _require_size(xml, name, max(columns, default=25) + 1)
        marks[name] = _marks(xml, name, uncalculated=uncalculated)
        marks[name].looks, marks[name].strays = dict(_styled_cells(xml, looks)), strays
        marks[name].comments = dict(_comments(archive, path))
        marks[name].printed = _printed(xml)
    if cleaned:
        content = zipped({name: cleaned.get(name) or archive.read(name) for name in archive.namelist()})
    epoch_1904 = any(entry.get("date1904") in _TRUE for entry in book.iterfind("{*}workbookPr"))
    return load_values(content, marks, epoch_1904=epoch_1904)


def _comments(archive: zipfile.ZipFile, sheet_path: str) -> Iterator[tuple[Spot, str]]:
    folder, name = posixpath.split(sheet_path)
    links, names = f"{folder}/_rels/{name}.rels", archive.namelist()
    for link in fromstring(archive.read(links)) if links in names else ():
        path = posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
        if link.get("Type", "").endswith("/comments") and path in names:
            for comment in fromstring(archive.read(path)).iterfind("{*}commentList/{*}comment"):
                if spot := spot_of(comment.get("ref", "")):
                    yield spot, "".join(comment.itertext())


def _printed(xml: bytes) -> list[str]:
    after_cells = xml[max(0, xml.rfind(b"</sheetData>")) :]
    found = re.finditer(rb"<((?:odd|even|first)(?:Header|Footer))(?:\s[^>/]*)?>.*?</\1>", after_cells, re.DOTALL)
    return without_codes(fromstring(one[0]).text or "" for one in found)


def _spot(tag: bytes) -> Spot | None:
    address = _ADDRESS.search(tag)
    return (int(address[2]) - 1, column_index(address[1].decode())) if address else None


def _without_strays(xml: bytes, columns: set[int]) -> tuple[bytes, list[Spot]]:
    """They must go before calamine, which holds a sheet as a full rectangle. `columns` are those past Z."""
    far = first_far_column({25, *columns})
    if far is None:
        return xml, []
    cells = [cell for cell in _FILLED_PAST_Z.finditer(xml) if column_index(cell[1].decode()) >= far]
    if len(cells) > MOST_STRAYS:
        return xml, []
    edges = [0, *(edge for cell in cells for edge in cell.span()), len(xml)]
    kept = b"".join(xml[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))
    return kept, [(int(cell[2]) - 1, column_index(cell[1].decode())) for cell in cells]


def _looks(archive: zipfile.ZipFile) -> dict[int, Look]:
    """The styles that mean something, by number."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = fromstring(archive.read("xl/styles.xml"))
    formats = {one.get("numFmtId"): one.get("formatCode", "") for one in styles.iterfind("{*}numFmts/{*}numFmt")}
    struck = {
        str(number)
        for number, font in enumerate(styles.iterfind("{*}fonts/{*}font"))
        if any(line.get("val", "1") in _TRUE for line in font.iterfind("{*}strike"))
    }
    found = (
        Look(words_in_format(formats.get(style.get("numFmtId"), "")), style.get("fontId") in struck)
        for style in styles.iterfind("{*}cellXfs/{*}xf")
    )
    return {number: look for number, look in enumerate(found) if look}


def _styled_cells(xml: bytes, looks: dict[int, Look]) -> Iterator[tuple[Spot, Look]]:
    numbers = "|".join(map(str, looks)).encode()
    for found in re.finditer(rb"""<c(?:\s[^>]*?)?\ss=["'](""" + numbers + rb""")["'][^>/]*>""", xml) if looks else ():
        if spot := _spot(found[0]):
            yield spot, looks[int(found[1])]


def _marks(xml: bytes, name: str, *, uncalculated: bool) -> Marks:
    marks = Marks()
    for tag in re.findall(rb"""<col\s[^>]*?hidden=["'](?:1|true)["'][^>]*>""", xml[: xml.find(b"<sheetData")]):
        ends = [int(number) for number in re.findall(rb"""\s(?:min|max)=["'](\d{1,5})""", tag)]
        marks.hidden_columns.update(range(min(ends) - 1, max(ends)) if ends else ())
    for tag in re.findall(rb"""<row\s[^>]*?hidden=["'](?:1|true)["'][^>]*>""", xml) if b"hidden=" in xml else ():
        if address := _ADDRESS.search(tag):
            marks.hidden_rows.add(int(address[2]) - 1)
    for left, top, right, bottom in re.findall(rb"""<mergeCell ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)""", xml):
        marks.merged.append((int(top) - 1, column_index(left.decode()), int(bottom) - 1, column_index(right.decode())))
    for tag, text in _faults(xml, uncalculated=uncalculated):
        if not (spot := _spot(tag)):
            raise Unreadable(
                Code.DAMAGED, tr("Sheet '{sheet}' has a formula with no result. Save it again in Excel.", sheet=name)
            )
        marks.faults[spot] = text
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


def _require_size(xml: bytes, name: str, columns: int) -> None:
    """Judges by the cells themselves, since the size that a sheet declares is often wrong."""
    last = _ADDRESS.search(xml, max(0, xml.rfind(b"<row ")))
    rows = max(int(last[2]) if last else 0, xml.count(b"</row>"))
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
