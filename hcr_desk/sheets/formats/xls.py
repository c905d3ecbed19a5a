"""Excel 97-2003 workbooks, by xlrd, which unlike calamine reports error cells and hidden rows."""

import io
import struct
from collections.abc import Iterator
from typing import Any

import xlrd
from xlrd.biffh import unpack_string, unpack_unicode

from assessment_core.language import tr
from hcr_desk.sheets.formats.looks import Look, words_in_format
from hcr_desk.sheets.formats.printed import without_codes
from hcr_desk.sheets.formats.size import within_limit
from hcr_desk.sheets.grid import Cell, Fault, Sheet
from hcr_desk.sheets.problems import Code, Unreadable

_BEGIN, _END, _HEADER, _FOOTER = 0x809, 0x0A, 0x14, 0x15


def read_xls(content: bytes, *, password_message: str) -> list[Sheet]:
    try:
        # On demand, xlrd keeps the records, among which are the page headers that it passes over.
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise Unreadable(Code.PASSWORD, password_message) from error
        if "Can't find workbook" in str(error):
            raise Unreadable(
                Code.NOT_A_SPREADSHEET, tr("This is an Office document, but not a spreadsheet.")
            ) from error
        raise
    found = (
        Look(words_in_format(_format_of(book, style)), bool(book.font_list[style.font_index].struck_out))
        for style in book.xf_list
    )
    looks = {number: look for number, look in enumerate(found) if look}
    return within_limit(_sheet(sheet, book.datemode, looks) for sheet in book.sheets())


def _printed(book: Any, number: int) -> Iterator[str]:
    at, depth = book._sh_abs_posn[number], 0
    while book.biff_version >= 50 and at + 4 <= len(book.mem):
        kind, size = struct.unpack_from("<2H", book.mem, at)
        depth += (kind == _BEGIN) - (kind == _END)  # a chart lies within its sheet
        if not depth:
            return
        if kind in (_HEADER, _FOOTER) and size and depth == 1:
            body = book.mem[at + 4 : at + 4 + size]
            yield unpack_unicode(body, 0) if book.biff_version >= 80 else unpack_string(body, 0, book.encoding)
        at += 4 + size


def _format_of(book: Any, style: Any) -> str:
    found = book.format_map.get(style.format_key)
    return str(found.format_str or "") if found else ""


def _sheet(source: Any, datemode: int, looks: dict[int, Look]) -> Sheet:
    sheet = Sheet(
        source.name,
        [[_value(cell, datemode) for cell in row] for row in source.get_rows()],
        [(top, left, bottom - 1, right - 1) for top, bottom, left, right in source.merged_cells],
        {row for row, about in source.rowinfo_map.items() if about.hidden},
        hidden=bool(source.visibility),
        epoch_1904=bool(datemode),
        hidden_columns={column for column, about in source.colinfo_map.items() if about.hidden},
        comments={spot: note.text for spot, note in source.cell_note_map.items()},
        printed=without_codes(_printed(source.book, source.number)) if source.book.mem else [],
    )
    for row, cells in enumerate(source.get_rows() if looks else ()):
        for column, cell in enumerate(cells):
            if cell.xf_index in looks:
                looks[cell.xf_index].put_on(sheet, (row, column))
    return sheet


def _value(cell: Any, datemode: int) -> Cell:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Fault(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    value: Cell = cell.value
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_000_000:
        moment = xlrd.xldate_as_datetime(cell.value, datemode)
        value = moment.date() if cell.value == int(cell.value) else moment
    return value
