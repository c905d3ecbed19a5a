"""Web pages, which accounting programs often save under the name .xls."""

from typing import Any

import lxml.html

from hcr_desk.sheets.formats.size import require_extent
from hcr_desk.sheets.grid import Sheet


def read_html(text: str) -> list[Sheet]:
    page = lxml.html.document_fromstring(text.encode(), lxml.html.HTMLParser(encoding="utf-8"))
    for line_break in page.iter("br"):
        line_break.tail = " " + (line_break.tail or "")
    # One sheet, as Excel shows it, so that row numbers agree. Text outside the tables may state the units.
    sheet = Sheet("", [])
    covered: set[tuple[int, int]] = set()
    loose = (
        "//body//text()[normalize-space()][not(ancestor::td or ancestor::th or ancestor::script or ancestor::style)]"
    )
    for element in page.xpath(f"//tr[not(.//table)] | {loose}"):
        row = len(sheet.rows)
        sheet.rows.append([])
        if isinstance(element, str):
            sheet.put(row, 0, str(element))
            continue
        if "display:none" in element.get("style", "").replace(" ", "").lower() or "hidden" in element.attrib:
            sheet.hidden_rows.add(row)
        column = 0
        for cell in element.xpath("td|th"):
            while (row, column) in covered:
                column += 1
            down, across = _span(cell, "rowspan"), _span(cell, "colspan")
            require_extent(row + down, column + across)
            sheet.put(row, column, str(cell.text_content()))
            if down > 1 or across > 1:
                sheet.merged.append((row, column, row + down - 1, column + across - 1))
                covered.update((row + r, column + c) for r in range(1, down) for c in range(across))
            column += across
    return [sheet]


def _span(cell: Any, name: str) -> int:
    value = cell.get(name, "").strip()
    return min(max(1, int(value)), 1000) if value.isdecimal() else 1
