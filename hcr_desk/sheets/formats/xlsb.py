"""Binary workbooks. Record numbers and layouts are those of Microsoft's MS-XLSB specification."""

import struct
import zipfile
from collections.abc import Iterator

from xlrd import error_text_from_code

from hcr_desk.sheets.formats.looks import Look, words_in_format
from hcr_desk.sheets.formats.printed import without_codes
from hcr_desk.sheets.formats.size import MOST_COLUMNS, require_extent
from hcr_desk.sheets.formats.values import Marks, load_values, part_paths
from hcr_desk.sheets.grid import Sheet

_ROW, _CELL_ERROR, _FORMULA_ERROR, _PROPERTIES, _SHEET, _MERGE = 0, 3, 11, 153, 156, 176
_FONT, _FORMAT, _STYLE, _COLUMNS, _CELL_STYLES_BEGIN = 43, 44, 47, 60, 617
_HEADER_FOOTER, _NO_TEXT = 479, b"\xff" * 4
_STRUCK, _HIDDEN = 0x08, 0x01
_FILLED_CELLS = range(2, 12)
_ZERO_HEIGHT = 0x10


def read_xlsb(content: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    paths = part_paths(archive, "xl/_rels/workbook.bin.rels")
    marks, epoch_1904 = {}, False
    looks = _looks(archive.read("xl/styles.bin")) if "xl/styles.bin" in archive.namelist() else {}
    for kind, body in _records(archive.read("xl/workbook.bin")):
        if kind == _PROPERTIES:
            epoch_1904 = bool(body[0] & 1)
        elif kind == _SHEET:
            link, after = _text(body, 8)
            name, _ = _text(body, after)
            marks[name] = _marks(archive.read(paths[link]), name, looks)
    return load_values(content, marks, epoch_1904=epoch_1904)


def _looks(data: bytes) -> dict[int, Look]:
    """The styles that mean something, by number."""
    formats: dict[int, str] = {}
    struck: list[bool] = []
    styles: list[Look] = []
    for kind, body in _records(data):
        if kind == _FORMAT:
            formats[struct.unpack_from("<H", body)[0]] = _text(body, 2)[0]
        elif kind == _FONT:
            struck.append(bool(body[2] & _STRUCK))
        elif kind == _CELL_STYLES_BEGIN:
            styles = []  # those before were named styles, which cells do not count by
        elif kind == _STYLE:
            number_format, font = struct.unpack_from("<2H", body, 2)
            styles.append(Look(words_in_format(formats.get(number_format, "")), font < len(struck) and struck[font]))
    return {number: look for number, look in enumerate(styles) if look}


def _marks(data: bytes, name: str, looks: dict[int, Look]) -> Marks:
    marks = Marks()
    row = rows = columns = 0
    for kind, body in _records(data):
        if kind == _ROW:
            (row,) = struct.unpack_from("<I", body)
            if body[11] & _ZERO_HEIGHT:
                marks.hidden_rows.add(row)
        elif kind in _FILLED_CELLS:
            (column,) = struct.unpack_from("<I", body)
            rows, columns = max(rows, row + 1), max(columns, column + 1)
            if look := looks.get(int.from_bytes(body[4:7], "little")):
                marks.looks[row, column] = look
            if kind in (_CELL_ERROR, _FORMULA_ERROR):
                marks.faults[row, column] = error_text_from_code.get(body[8], "#ERROR")
        elif kind == _COLUMNS and body[16] & _HIDDEN:
            first, last = struct.unpack_from("<2I", body)
            marks.hidden_columns.update(range(first, min(last, MOST_COLUMNS) + 1))
        elif kind == _MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", body)
            marks.merged.append((top, left, bottom, right))
        elif kind == _HEADER_FOOTER:
            marks.printed += without_codes(_texts(body, 2))
    require_extent(rows, columns, name)
    return marks


def _texts(body: bytes, at: int) -> Iterator[str]:
    while at + 4 <= len(body):
        text, at = ("", at + 4) if body.startswith(_NO_TEXT, at) else _text(body, at)
        yield text


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(data):
        kind, at = _number(data, at)
        size, at = _number(data, at)
        yield kind, data[at : at + size]
        at += size


def _number(data: bytes, at: int) -> tuple[int, int]:
    """Seven bits a byte, lowest first; the top bit says that more follow."""
    value = 0
    for shift in (0, 7, 14, 21):
        value |= (data[at] & 0x7F) << shift
        at += 1
        if data[at - 1] < 0x80:
            break
    return value, at


def _text(body: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * struct.unpack_from("<I", body, at)[0]
    return body[at + 4 : end].decode("utf-16-le"), end
