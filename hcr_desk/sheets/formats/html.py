"""Web pages, which accounting programs often save under the name .xls."""

import email
import email.policy
import re
from typing import Any

import lxml.html

from assessment_core.language import tr
from hcr_desk.sheets.formats.delimited import decode
from hcr_desk.sheets.formats.looks import Look, words_in_format
from hcr_desk.sheets.formats.size import require_extent
from hcr_desk.sheets.grid import Sheet
from hcr_desk.sheets.problems import Code, Unreadable


def has_table(text: str) -> bool:
    return bool(re.search(r"<table[\s>]", text, re.IGNORECASE))


def read_mhtml(content: bytes) -> list[Sheet]:
    """A web archive holds a page for each sheet, and their styles and names in further parts."""
    pages, styles = [], ""
    for part in email.message_from_bytes(content, policy=email.policy.default).walk():
        payload = part.get_payload(decode=True)
        if isinstance(payload, bytes) and part.get_content_type() == "text/css":
            styles += decode(payload)[0]
        elif isinstance(payload, bytes) and part.get_content_type() == "text/html":
            pages.append((str(part.get("Content-Location", "")), decode(payload)[0]))
    names = [name for _, page in pages for name in re.findall(r"<x:Name>([^<]*)</x:Name>\s*<x:WorksheetS", page)]
    # Excel adds a frame, and a strip of tabs that is itself a table.
    tables = [page for place, page in pages if has_table(page) and "<frameset" not in page and "tabstrip" not in place]
    if not tables:
        raise Unreadable(Code.NOT_A_SPREADSHEET, tr("This is a mail or a web archive with no table in it."))
    sheets = [read_html(page, styles)[0] for page in tables]
    for number, sheet in enumerate(sheets if len(sheets) > 1 else ()):
        sheet.name = names[number] if len(names) == len(sheets) else f"Sheet{number + 1}"
    return sheets


def read_html(text: str, styles: str = "") -> list[Sheet]:
    page = lxml.html.document_fromstring(text.encode(), lxml.html.HTMLParser(encoding="utf-8"))
    classes = dict(re.findall(r"\.([\w-]+)\s*\{([^{}]*)\}", styles + "".join(page.xpath("//style/text()"))))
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
            _look(cell, element, classes).put_on(sheet, (row, column))
            if down > 1 or across > 1:
                sheet.merged.append((row, column, row + down - 1, column + across - 1))
                covered.update((row + r, column + c) for r in range(1, down) for c in range(across))
            column += across
    return [sheet]


def _look(cell: Any, row: Any, classes: dict[str, str]) -> Look:
    own = [row, *cell.iter("*")]
    rules = [one.get("style", "") for one in own]
    rules += [classes.get(name, "") for one in own for name in one.get("class", "").split()]
    style = ";".join(rules)
    # Excel and LibreOffice each keep the number format in their own way.
    excel = re.search(r"""mso-number-format:\s*("[^"]*"|'[^']*')""", style)
    code = re.sub(r"\\(.)", r"\1", excel[1][1:-1].replace("\\0022", '"')) if excel else ""
    code = code or cell.get("sdnum", "").split(";", 2)[-1]
    return Look(words_in_format(code), "line-through" in style or any(one.tag in ("s", "strike", "del") for one in own))


def _span(cell: Any, name: str) -> int:
    value = cell.get(name, "").strip()
    return min(max(1, int(value)), 1000) if value.isdecimal() else 1
