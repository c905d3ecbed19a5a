"""Excel 2003 XML, which accounting programs often save under the name .xls."""

import re
from datetime import datetime, time
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring

from hcr_desk.sheets.formats.looks import Look, words_in_format
from hcr_desk.sheets.formats.printed import without_codes
from hcr_desk.sheets.formats.size import MOST_COLUMNS, require_extent, within_limit
from hcr_desk.sheets.grid import NO_STORED_VALUE, Cell, Fault, Sheet

NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"


def read_xml2003(text: str) -> list[Sheet]:
    # The text is decoded already, so the encoding that it declares no longer holds.
    book = fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text).strip())
    looks: dict[str, Look] = {}
    for style in book.iterfind("{*}Styles/{*}Style"):
        parent = looks.get(_get(style, "Parent"), Look())
        formats = [words_in_format(_get(one, "Format")) for one in style.iterfind("{*}NumberFormat")]
        lines = [_get(font, "StrikeThrough") == "1" for font in style.iterfind("{*}Font")]
        looks[_get(style, "ID")] = Look(formats[0] if formats else parent.words, lines[0] if lines else parent.struck)
    epoch_1904 = book.find("{*}ExcelWorkbook/{*}Date1904") is not None
    return within_limit(_sheet(one, looks, epoch_1904=epoch_1904) for one in book.iterfind("{*}Worksheet"))


def _get(element: Element, name: str) -> str:
    return element.get(f"{{{NAMESPACE}}}{name}") or element.get(name, "")


def _position(element: Element, following: int) -> int:
    """An element follows the one before it, unless it gives its own number."""
    return max(int(_get(element, "Index") or 0) - 1, following)


def _sheet(element: Element, looks: dict[str, Look], *, epoch_1904: bool) -> Sheet:
    hidden = element.findtext("{*}WorksheetOptions/{*}Visible", "").endswith("Hidden")
    sheet = Sheet(_get(element, "Name"), [], hidden=hidden, epoch_1904=epoch_1904)
    set_up = element.iterfind("{*}WorksheetOptions/{*}PageSetup/*")
    sheet.printed = without_codes(text for one in set_up for key, text in one.items() if key.endswith("Data"))
    column_styles: dict[int, str] = {}
    column = row = 0
    for about in element.iterfind("{*}Table/{*}Column"):
        first = _position(about, column)
        column = min(first + 1 + int(_get(about, "Span") or 0), MOST_COLUMNS)
        column_styles |= dict.fromkeys(range(first, column), _get(about, "StyleID"))
        sheet.hidden_columns.update(range(first, column) if _get(about, "Hidden") == "1" else ())
    for line in element.iterfind("{*}Table/{*}Row"):
        row, column = _position(line, row), 0
        if _get(line, "Hidden") == "1":
            sheet.hidden_rows.add(row)
        for cell in line.iterfind("{*}Cell"):
            column = _position(cell, column)
            down, across = int(_get(cell, "MergeDown") or 0), int(_get(cell, "MergeAcross") or 0)
            if (value := _value(cell)) != "":
                require_extent(row + 1, column + 1, sheet.name)
                sheet.put(row, column, value)
                style = _get(cell, "StyleID") or _get(line, "StyleID") or column_styles.get(column, "")
                looks.get(style, Look()).put_on(sheet, (row, column))
            if (comment := cell.find("{*}Comment")) is not None:
                sheet.comments[row, column] = "".join(comment.itertext()).strip()
            if down or across:
                sheet.merged.append((row, column, row + down, column + across))
            column += 1 + across
        row += 1 + int(_get(line, "Span") or 0)
    return sheet


def _value(cell: Element) -> Cell:
    data = cell.find("{*}Data")
    if data is None:
        return Fault(NO_STORED_VALUE) if _get(cell, "Formula") else ""
    kind, text = _get(data, "Type"), "".join(data.itertext())
    try:
        if kind == "Number":
            return float(text)
        if kind == "DateTime":
            moment = datetime.fromisoformat(text.strip())
            return moment.date() if moment.time() == time() else moment
    except ValueError:
        return text  # the cell's own error then names its row
    if kind == "Boolean":
        return text == "1"
    return Fault(text) if kind == "Error" else text
