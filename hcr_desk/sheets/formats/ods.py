"""OpenDocument spreadsheets, zipped or flat."""

import io
import zipfile
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring, iterparse

from hcr_desk.sheets.formats.looks import Look
from hcr_desk.sheets.formats.packing import zipped
from hcr_desk.sheets.formats.printed import plain
from hcr_desk.sheets.formats.size import MOST_COLUMNS, MOST_ROWS, require_extent
from hcr_desk.sheets.formats.values import Marks, load_values
from hcr_desk.sheets.grid import NO_STORED_VALUE, Sheet

MIME_TYPE = "application/vnd.oasis.opendocument.spreadsheet"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_NUMBER = "{urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0}"
_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_COMMENT = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}annotation"
_FIELDS = {_TEXT + name for name in ("page-number", "page-count", "sheet-name", "date", "time", "title", "file-name")}
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_MANIFEST = b'<manifest:manifest xmlns:manifest="urn:oasis:names:tc:opendocument:xmlns:manifest:1.0"/>'


class _Styles:
    """A style may name a number format, and a parent whose look it shares."""

    def __init__(self) -> None:
        self._words: dict[str, str] = {}
        self._cells: dict[str, Element] = {}
        self._known: dict[str, Look] = {}
        self._pages: dict[str, list[str]] = {}

    def learn(self, element: Element) -> None:
        name = element.get(_STYLE + "name", "")
        if element.tag == _STYLE + "style":
            self._cells[name] = element
        elif element.tag == _STYLE + "master-page":
            shown = (part for part in element if part.get(_STYLE + "display") != "false")
            self._pages[name] = plain(_words(line) for part in shown for line in part.iter(_TEXT + "p"))
        elif element.tag in (_NUMBER + "number-style", _NUMBER + "currency-style"):
            words = " ".join("".join(element.itertext()).strip(" \n\t()-").split())
            positive = next((one.get(_STYLE + "apply-style-name", "") for one in element.iter(_STYLE + "map")), "")
            self._words[name] = self._words.get(positive, words if any(map(str.isalpha, words)) else "")

    def printed(self, table_style: str) -> list[str]:
        style = self._cells.get(table_style)
        return list(self._pages.get("" if style is None else style.get(_STYLE + "master-page-name", "Default"), ()))

    def look(self, name: str) -> Look:
        if name not in self._known:
            self._known[name] = Look()  # ends a loop of parents
            if (style := self._cells.get(name)) is not None:
                parent = self.look(style.get(_STYLE + "parent-style-name", ""))
                lines = (one.get(_STYLE + "text-line-through-style") for one in style.iter(_STYLE + "text-properties"))
                line, number_format = next(lines, None), style.get(_STYLE + "data-style-name")
                words = self._words.get(number_format, "") if number_format else parent.words
                self._known[name] = Look(words, line != "none" if line else parent.struck)
        return self._known[name]


def _words(element: Element) -> str:
    if element.tag in _FIELDS:
        return ""
    if element.tag in (_TEXT + "s", _TEXT + "tab", _TEXT + "line-break"):
        return " "
    return (element.text or "") + "".join(_words(child) + (child.tail or "") for child in element)


def read_flat_ods(content: bytes) -> list[Sheet]:
    packed = zipped({"mimetype": MIME_TYPE.encode(), "META-INF/manifest.xml": _MANIFEST, "content.xml": content})
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        return read_ods(packed, archive)


def read_ods(content: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    marks: dict[str, Marks] = {}
    styles = _Styles()
    column_looks: list[Look] = []
    name, row, widest, epoch_1904 = "", 0, 0, False
    for element in fromstring(archive.read("styles.xml")).iter() if "styles.xml" in archive.namelist() else ():
        styles.learn(element)
    with archive.open("content.xml") as stream:
        for event, element in iterparse(stream, ("start", "end")):
            if event == "start":
                if element.tag == _TABLE + "table":
                    name, row, widest, column_looks = element.attrib[_TABLE + "name"], 0, 0, []
                    marks[name] = Marks(printed=styles.printed(element.get(_TABLE + "style-name", "")))
            elif element.tag == _TABLE + "null-date":
                epoch_1904 = element.get(_TABLE + "date-value", "").startswith("1904")
            elif element.tag == _TABLE + "table-column":
                count = min(int(element.get(_TABLE + "number-columns-repeated", 1)), MOST_COLUMNS - len(column_looks))
                if element.get(_TABLE + "visibility", "visible") != "visible":
                    marks[name].hidden_columns.update(range(len(column_looks), len(column_looks) + count))
                column_looks += [styles.look(element.get(_TABLE + "default-cell-style-name", ""))] * count
            elif element.tag == _TABLE + "table-row":
                rows = range(row, row + int(element.get(_TABLE + "number-rows-repeated", 1)))
                if width := _mark_row(element, rows[:MOST_ROWS], marks[name], styles, column_looks):
                    widest = max(widest, width)
                    require_extent(rows.stop, widest, name)
                row = rows.stop
                element.clear()
            elif not marks:
                styles.learn(element)
    return load_values(content, marks, epoch_1904=epoch_1904)


def _mark_merge_and_comment(cell: Element, row: int, column: int, marks: Marks) -> None:
    down, across = (int(cell.get(f"{_TABLE}number-{way}-spanned", 1)) for way in ("rows", "columns"))
    if down > 1 or across > 1:
        marks.merged.append((row, column, row + down - 1, column + across - 1))
    if (comment := cell.find(_COMMENT)) is not None:
        marks.comments[row, column] = "\n".join(map(_words, comment.iter(_TEXT + "p")))


def _mark_row(element: Element, rows: range, marks: Marks, styles: _Styles, column_looks: list[Look]) -> int:
    """Returns how far the row's content reaches."""
    column = width = 0
    for cell in element:
        repeated = int(cell.get(_TABLE + "number-columns-repeated", 1))
        _mark_merge_and_comment(cell, rows.start, column, marks)
        formula = cell.get(_TABLE + "formula")
        if formula or cell.get(_TYPE):
            width = column + repeated
            require_extent(rows.stop, width)
            style = cell.get(_TABLE + "style-name")
            for at in range(column, min(width, len(column_looks)) if style is None else width):
                if look := column_looks[at] if style is None else styles.look(style):
                    marks.looks.update({(row, at): look for row in rows})
        if cell.get(_CALC_TYPE) == "error" or (formula and not cell.get(_TYPE) and not len(cell)):
            text = "".join(cell.itertext()).strip() or NO_STORED_VALUE
            marks.faults.update({(row, at): text for row in rows for at in range(column, width)})
        column += repeated
    if width and element.get(_TABLE + "visibility", "visible") != "visible":
        marks.hidden_rows.update(rows)
    return width
