"""Excel 97-2003 workbooks, by xlrd, which unlike calamine reports error cells and hidden rows."""

import io
from typing import Any

import xlrd

from hcr_desk.sheets.grid import Cell, Fault, Sheet
from hcr_desk.sheets.problems import Code, Unreadable


def read_xls(content: bytes, *, password_message: str) -> list[Sheet]:
    try:
        book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise Unreadable(Code.PASSWORD, password_message) from error
        if "Can't find workbook" in str(error):
            raise Unreadable(Code.NOT_A_SPREADSHEET, "This is an Office document, but not a spreadsheet.") from error
        raise
    return [
        Sheet(
            sheet.name,
            [[_value(cell, book.datemode) for cell in row] for row in sheet.get_rows()],
            [(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells],
            {row for row, about in sheet.rowinfo_map.items() if about.hidden},
            hidden=bool(sheet.visibility),
            epoch_1904=bool(book.datemode),
        )
        for sheet in book.sheets()
    ]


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
